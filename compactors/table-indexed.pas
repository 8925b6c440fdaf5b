{ A break table with numbered entries, no sort, and a hash table. As at the end of section 2.2 of
  Cohen and Nicolau (1983), a third word in each entry is its final place in the table. So the table
  may roll freely, and its order is restored in linear time.

  Invariant: compacted cells end at Free, the table runs from First up to Top, and words from Scan
  on have not moved; Free <= First <= Top <= Scan. An entry is a block's old address and the free
  words below it. It is added once the block has moved and the hole after it is found, so there is
  always room for one more entry, which is what rolling needs. The guard is a garbage cell, the hole
  after the last block, followed by a marked word.
  Space: a mark bit per cell.

  Every helper is inline: a macro, as in the paper. docs/assumptions.md defines the names in the
  counts, and `timeformula validate` holds them against table-indexed.c. }
unit TableIndexed; { fpc -Un, as a unit cannot have its file's name }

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
  EntryWords = 3;

var
  FirstHole: Address; { nothing below it moves }
  Free, First, Top, Scan: Address;
  Entries: Address;
  Dropped: Address; { the low bits of an address that the hash ignores }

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
    {@ NMC * SIZEC - NLW + NROLLW_IX in total } M[Destination + I] := M[Source + I]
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
    {@ NWHOLE_IX in total } MoveWords(First, Scan - Words, Words);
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
  M[Top + 2] := Top - First;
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
    {@ NROLL_IX in total } Words := FillAndRoll(Words);
  SlideWords(Words)
end;

procedure CopyEntry(Source, Destination: Address); inline;
begin
  M[Destination] := M[Source];
  M[Destination + 1] := M[Source + 1]
end;

procedure SwapWords(One, Other: Address); inline;
var
  Held: Address;
begin
  Held := M[One];
  M[One] := M[Other];
  M[Other] := Held
end;

{ Every swap puts one entry in its final place. An entry that is there is copied, less its third
  word, down to the compacted cells, which leaves the free space in one piece. }
procedure RestoreOrder; inline;
var
  Entry, Settled, Home: Address;
begin
  Entry := First;
  Settled := Free;
  while Entry <> Top do
  begin
    Home := First + M[Entry + 2];
    if Home <> Entry then
    begin
      {@ NSWAP_IX } SwapWords(Entry, Home);
      SwapWords(Entry + 1, Home + 1);
      SwapWords(Entry + 2, Home + 2)
    end
    else
    begin
      {@ NBT } CopyEntry(Entry, Settled);
      Settled := Settled + 2;
      Entry := Entry + EntryWords
    end
  end;
  First := Free;
  Top := Settled
end;

procedure FillSlots(var Slot: Address; Last, Value: Address); inline;
begin
  while Slot <= Last do
  begin
    {@ NSLOT in total } M[Slot] := Value;
    Slot := Slot + 1
  end
end;

{ Fitch and Norman's table H, at Top. Slot K counts the entries below address K shl Dropped. It has
  between one and a half and three slots per entry, or fewer if the free space is short. }
procedure BuildHashTable; inline;
var
  I: longint;
  Limit, Room, Slot: Address;
begin
  Entries := (Top - First) shr 1;
  Limit := Entries + Entries + Entries;
  Room := Stop + 1 - Top;
  if Limit > Room then
    {@ NTIGHT } Limit := Room;
  Dropped := 0;
  while Stop shr Dropped > Limit do
    {@ NSHIFT } Dropped := Dropped + 1;
  Slot := Top;
  for I := 0 to Entries - 1 do
    {@ NBT } FillSlots(Slot, Top + M[First + I + I] shr Dropped, I);
  FillSlots(Slot, Top + Stop shr Dropped + 1, Entries)
end;

{ Binary search. Entries before number Lower are at or below Target, and from Upper on above it. }
function Relocated(Target, Lower, Upper: Address): Address; inline;
var
  Middle: Address;
begin
  while Lower < Upper do
  begin
    {@ NPROBE_IX in total } Middle := (Lower + Upper) shr 1;
    if M[First + Middle + Middle] <= Target then
      {@ NUPPER_IX in total } Lower := Middle + 1
    else
      Upper := Middle
  end;
  Relocated := Target - M[First + Lower + Lower - 1]
end;

{ The test also rejects nil. }
procedure Adjust(Field: Address); inline;
var
  Target, Slot: Address;
begin
  if M[Field] >= FirstHole then
  begin
    {@ NAP - NLP in total } Target := M[Field];
    Slot := Top + Target shr Dropped;
    M[Field] := Relocated(Target, M[Slot], M[Slot + 1])
  end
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
  RestoreOrder;
  BuildHashTable;
  AdjustPointers
end;

end.
