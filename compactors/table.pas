{ A break table rolled only when it must be, a prefix sort, and a hash table. It follows section 2.2
  of Cohen and Nicolau (1983). When the table is in a cell's way it is copied in order, and it is
  rolled only if the free space cannot hold both. So only its first entries need sorting.

  Invariant: compacted cells end at Free, the table runs from First up to Top, and words from Scan
  on have not moved; Free <= First <= Top <= Scan. An entry is a block's old address and the free
  words below it. It is added once the block has moved and the hole after it is found, so there is
  always room for one more entry, which is what rolling needs. The guard is a garbage cell, the hole
  after the last block, followed by a marked word.
  Space: a mark bit per cell.

  Every helper is inline: a macro, as in the paper. docs/assumptions.md defines the names in the
  counts, and `timeformula validate` holds them against table.c. }
unit Table;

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
    {@ NMC * SIZEC - NLW + NROLLW + 2 * NBT in total }
    M[Destination + I] := M[Source + I]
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
    {@ NSIFT in total }
    if (Child < Last) and {@ NPAIR in total } (M[Child] < M[Child + EntryWords]) then
      {@ NRIGHT in total } Child := Child + EntryWords;
    if M[Child] < Key then
      {@ NEARLY in total } break;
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
    {@ NPARENT in total } Parent := Parent - EntryWords;
    Sift(Bias, Parent, Last, M[Parent], M[Parent + 1])
  end;
  while Last >= First do
  begin
    {@ NSORT in total } Key := M[Last];
    Distance := M[Last + 1];
    CopyEntry(First, Last);
    Last := Last - EntryWords;
    Sift(Bias, First, Last, Key, Distance)
  end
end;

procedure SortPrefix; inline;
var
  Entry, Earlier, Largest: Address;
begin
  { Step 1: find the last entry that is below the one before it. }
  Entry := Top - EntryWords;
  while (Entry > First) and {@ NORDER + NDESC } (M[Entry - EntryWords] < M[Entry]) do
    {@ NORDER } Entry := Entry - EntryWords;
  if Entry > First then
  begin
    { Step 2: find the largest entry before it. }
    {@ NDESC } Largest := 0;
    Earlier := First;
    while Earlier <> Entry do
    begin
      {@ NBEFORE in total } if M[Earlier] > Largest then
        {@ NRECORD in total } Largest := M[Earlier];
      Earlier := Earlier + EntryWords
    end;
    { Step 3: find the first entry above that. The table's last one is, as it was never rolled. }
    while M[Entry] < Largest do
      {@ NSORT - NBEFORE in total } Entry := Entry + EntryWords;
    { Step 4. }
    Sort(Entry)
  end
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
    {@ NPROBE in total } Middle := (Lower + Upper) shr 1;
    if M[First + Middle + Middle] <= Target then
      {@ NUPPER in total } Lower := Middle + 1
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
    repeat
      {@ NMC - NLC } SlideCell
    until not Marked(Scan);
    AddEntry(Block)
  end;
  Settle;
  SortPrefix;
  BuildHashTable;
  AdjustPointers
end;

end.
