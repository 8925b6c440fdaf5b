{ The break table. Compacted cells end at Free, the table runs from First up to Top, and words from
  Scan on have not moved; Free <= First <= Top <= Scan. An entry is a block's old address and the
  free words below it. It is added once the block has moved and the hole after it is found, so there
  is always room for one more entry, which is what rolling needs. The guard is a garbage cell, the
  hole after the last block, followed by a marked word. }
var
  FirstHole: Address; { nothing below it moves }
  Free, First, Top, Scan: Address;
  Entries: Address;

{$define NPASSED := NGC + 1}
{$i move-words.inc}
{$i after-garbage.inc}

procedure FindFirstHole; inline;
begin
  FirstHole := Start;
  while Marked(FirstHole) do
    {@ NLC } FirstHole := Next(FirstHole);
  Free := FirstHole;
  Scan := AfterGarbage(FirstHole);
  First := Scan;
  Top := Scan
end;

procedure SlideWords(Words: Address); inline;
begin
  MoveWords(Scan, Free, Words);
  Free := Free + Words;
  Scan := Scan + Words
end;

{ Moves entries from the front of the table to the highest free words, as many as fit. }
procedure Roll; inline;
var
  Words: Address;
begin
  Words := Top - First;
  if Top + Words <= Scan then
  begin
    {@ NWHOLE in total } MoveWords(First, Scan - Words, Words);
    First := Scan - Words;
    Top := Scan
  end
  else
  begin
    Words := Scan - Top;
    Words := Words - Words mod EntryWords;
    MoveWords(First, Top, Words);
    First := First + Words;
    Top := Top + Words
  end
end;

{ Fills the space under the table, rolls it, and returns how many of the words are left to move. }
function FillAndRoll(Words: Address): Address; inline;
var
  Gap: Address;
begin
  Gap := First - Free;
  SlideWords(Gap);
  Roll;
  FillAndRoll := Words - Gap
end;

procedure CopyEntry(Source, Destination: Address); inline;
begin
  M[Destination] := M[Source];
  M[Destination + 1] := M[Source + 1]
end;
