{ Copies the table up against Scan, highest word first, which keeps its order. }
procedure Lift; inline;
var
  I: longint;
  Distance: Address;
begin
  Distance := Scan - Top;
  for I := Top - 1 downto First do
    {@ NLIFTW in total } M[I + Distance] := M[I];
  First := First + Distance;
  Top := Scan
end;

procedure SlideCell; inline;
var
  Words: Address;
begin
  Words := Size(Scan);
  while Free + Words > First do
    if Free + Words + (Top - First) <= Scan then
      {@ NLIFT in total } Lift
    else
      {@ NROLL in total } Words := FillAndRoll(Words);
  SlideWords(Words)
end;

{ Moves the table down to the compacted cells, which leaves the free space in one piece. }
procedure Settle; inline;
var
  Words: Address;
begin
  Words := Top - First;
  MoveWords(First, Free, Words);
  First := Free;
  Top := Free + Words
end;
