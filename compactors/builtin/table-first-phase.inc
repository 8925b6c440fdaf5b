  FindFirstHole;
  while Scan < Stop do
  begin
    {@ NBT } Block := Scan;
    repeat
      {@ NMC - NLC } SlideCell
    until not Marked(Scan);
    AddEntry(Block)
  end;
  Settle;
