procedure SlideBlock; inline;
var
  Finish, Words: Address;
begin
  Finish := Scan;
  repeat
    {@ NMC - NLC in total } Finish := Next(Finish)
  until not Marked(Finish);
  Words := Finish - Scan;
  while Free + Words > First do
    {@ NROLL in total } Words := FillAndRoll(Words);
  SlideWords(Words)
end;
