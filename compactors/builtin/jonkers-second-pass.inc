  { Second pass: update the other pointers, and move. A move can overwrite the cell's old size. }
  P := Start;
  NewAddress := Start;
  repeat
    {@ NVISITED } Following := Next(P);
    if Marked(P) then
    begin
      {@ NMC } Update(P, NewAddress);
      Unmark(P);
      MoveWords(P, NewAddress, Size(P));
      NewAddress := Next(NewAddress)
    end;
    P := Following
  until P >= Stop
