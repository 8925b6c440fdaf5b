{$i mark-stack.inc}

procedure Reach(P: Address); inline;
begin
  if M[P] = Null then
  begin
    {@ NMC in total } M[P] := P;
    Push(P)
  end
end;

{$i collect.inc}
