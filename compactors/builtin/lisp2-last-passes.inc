  { Second pass: replace each pointer by its target's link. }
  UpdateRoots;
  P := Start;
  repeat
    {@ NVISITED } if Marked(P) then
      {@ NMC } UpdateChildren(P);
    P := Next(P)
  until P = Stop;

  { Third pass: unmark and move. A move can overwrite the cell's old size. }
  P := Start;
  repeat
    {@ NVISITED } Following := Next(P);
    if Marked(P) then
    begin
      {@ NMC } NewAddress := M[P];
      M[P] := Null;
      MoveWords(P, NewAddress, Size(P))
    end;
    P := Following
  until P = Stop
