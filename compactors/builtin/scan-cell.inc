procedure ScanCell(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } if M[I] <> Null then
      {@ NAPC } Reach(M[I])
end;
