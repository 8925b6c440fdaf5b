{ Haddon and Waite: a rolling break table, a full sort, and binary search. As in their paper of
  1967, blocks of live cells slide down, and the table rolls ahead of them through the freed space.

  Invariant: compacted cells end at Free, the table runs from First up to Top, and words from Scan
  on have not moved; Free <= First <= Top <= Scan. An entry is a block's old address and the free
  words below it. It is added once the block has moved and the hole after it is found, so there is
  always room for one more entry, which is what rolling needs. The guard is a garbage cell, the hole
  after the last block, followed by a marked word.
  Space: a mark bit per cell.

  Every helper is inline: a macro, as in the paper. docs/assumptions.md defines the names in the
  counts, and `timeformula validate` holds them against haddon-waite.c. }
unit HaddonWaite; { fpc -Un, as a unit cannot have its file's name }

interface

type
  Address = cardinal;

var
  M: array of Address; { roots at 1..Roots, cells from Start up to Stop, then the guard }
  Roots, Start, Stop: Address;

procedure Compact;

implementation

const
  Tag = 1 shl 29; { the top three bits of a word are its tag }
  MarkedHeader = 2 * Tag;
  UnmarkedHeader = 3 * Tag;
  EntryWords = 2;

var
  FirstHole: Address; { nothing below it moves }
  Free, First, Top, Scan: Address;
  Entries: Address;

function Marked(P: Address): boolean; inline;
begin
  Marked := M[P] < UnmarkedHeader
end;

procedure Unmark(P: Address); inline;
begin
  M[P] := M[P] + (UnmarkedHeader - MarkedHeader)
end;

function Size(P: Address): Address; inline;
begin
  Size := M[P + 1]
end;

function Next(P: Address): Address; inline;
begin
  Next := P + Size(P)
end;

procedure MoveWords(Source, Destination, Words: Address); inline;
var
  I: longint;
begin
  for I := 0 to Words - 1 do
    {@ NMC * SIZEC - NLW + NROLLW_HW in total } M[Destination + I] := M[Source + I]
end;

function AfterGarbage(P: Address): Address; inline;
begin
  repeat
    {@ NGC + 1 in total } P := Next(P)
  until Marked(P);
  AfterGarbage := P
end;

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
    {@ NWHOLE_HW in total } MoveWords(First, Scan - Words, Words);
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

procedure AddEntry(Block: Address); inline;
var
  Distance: Address;
begin
  Distance := Scan - Free;
  Scan := AfterGarbage(Scan);
  M[Top] := Block;
  M[Top + 1] := Distance;
  Top := Top + EntryWords
end;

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
    {@ NROLL_HW in total } Words := FillAndRoll(Words);
  SlideWords(Words)
end;

procedure CopyEntry(Source, Destination: Address); inline;
begin
  M[Destination] := M[Source];
  M[Destination + 1] := M[Source + 1]
end;

{ Sinks an entry from Parent in the binary heap that ends with the entry at Last. }
procedure Sift(Bias, Parent, Last, Key, Distance: Address); inline;
var
  Child: Address;
begin
  Child := Parent + Parent - Bias;
  while Child <= Last do
  begin
    {@ NSIFT_HW in total }
    if (Child < Last) and {@ NPAIR_HW in total } (M[Child] < M[Child + EntryWords]) then
      {@ NRIGHT_HW in total } Child := Child + EntryWords;
    if M[Child] < Key then
      {@ NEARLY_HW in total } break;
    CopyEntry(Child, Parent);
    Parent := Child;
    Child := Parent + Parent - Bias
  end;
  M[Parent] := Key;
  M[Parent + 1] := Distance
end;

{ Heapsort of the entries from First up to Finish: it needs no stack. }
procedure Sort(Finish: Address); inline;
var
  Bias, Last, Parent, Key, Distance: Address;
begin
  Bias := First - EntryWords;
  Last := Finish - EntryWords;
  Parent := First + (Finish - First) shr 2 shl 1;
  while Parent > First do
  begin
    {@ NBTHALF in total } Parent := Parent - EntryWords;
    Sift(Bias, Parent, Last, M[Parent], M[Parent + 1])
  end;
  while Last >= First do
  begin
    {@ NBT in total } Key := M[Last];
    Distance := M[Last + 1];
    CopyEntry(First, Last);
    Last := Last - EntryWords;
    Sift(Bias, First, Last, Key, Distance)
  end
end;

{ Binary search. Entries before number Lower are at or below Target, and from Upper on above it. }
function Relocated(Target, Lower, Upper: Address): Address; inline;
var
  Middle: Address;
begin
  while Lower < Upper do
  begin
    {@ NPROBE_HW in total } Middle := (Lower + Upper) shr 1;
    if M[First + Middle + Middle] <= Target then
      {@ NUPPER_HW in total } Lower := Middle + 1
    else
      Upper := Middle
  end;
  Relocated := Target - M[First + Lower + Lower - 1]
end;

{ The test also rejects nil. }
procedure Adjust(Field: Address); inline;
begin
  if M[Field] >= FirstHole then
    {@ NAP - NLP in total } M[Field] := Relocated(M[Field], 0, Entries)
end;

procedure AdjustRoots; inline;
var
  I: longint;
begin
  for I := 1 to Roots do
    {@ NIP } Adjust(I)
end;

procedure AdjustChildren(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } Adjust(I)
end;

procedure AdjustPointers; inline;
var
  P: Address;
begin
  AdjustRoots;
  P := Start;
  while P <> Free do
  begin
    {@ NMC } Unmark(P);
    AdjustChildren(P);
    P := Next(P)
  end
end;

procedure Compact;
var
  Block: Address;
begin
  FindFirstHole;
  while Scan < Stop do
  begin
    {@ NBT } Block := Scan;
    SlideBlock;
    AddEntry(Block)
  end;
  Sort(Top);
  Entries := (Top - First) shr 1;
  AdjustPointers
end;

end.
