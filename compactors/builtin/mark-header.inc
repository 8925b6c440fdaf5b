{$i mark-stack.inc}

procedure Reach(P: Address); inline;
begin
  if M[P] >= UnmarkedHeader then
  begin
    {@ NMC in total } M[P] := M[P] - (UnmarkedHeader - MarkedHeader);
    Push(P)
  end
end;

{$i collect.inc}
