procedure MoveWords(Source, Destination, Words: Address); inline;
var
  I: longint;
begin
  for I := 0 to Words - 1 do
    {@ SIZEC } M[Destination + I] := M[Source + I]
end;
