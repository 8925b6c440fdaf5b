procedure Mark; inline;
var
  I: longint;
begin
  Depth := 0;
  for I := 1 to Roots do
    {@ NIP } if M[I] <> Null then
      {@ NIAP } Reach(M[I]);
  for I := 0 to HeldCells - 1 do
    {@ NHELD } Reach(Held[I]);
  while Depth > 0 do
  begin
    {@ NMC } Depth := Depth - 1;
    ScanCell(Stack[Depth])
  end
end;
