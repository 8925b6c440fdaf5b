{ A break table rolled only when it must be, a prefix sort, and a hash table. It follows section 2.2
  of Cohen and Nicolau (1983). When the table is in a cell's way it is copied in order, and it is
  rolled only if the free space cannot hold both. So only its first entries need sorting.

  Invariant: that of the break table, below.
  Space: a mark bit per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against table.c. }
unit Table;

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

const
  EntryWords = 2;

{$define NMOVED := NMC * SIZEC - NLW + NROLLW + 2 * NBT}
{$i builtin/cell.inc}
{$i builtin/header.inc}
{$i builtin/break-table.inc}
{$i builtin/add-entry.inc}
{$i builtin/slide-cell.inc}
{$i builtin/heapsort.inc}
{$i builtin/hash-table.inc}
{$i builtin/adjust-pointers.inc}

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

procedure Compact;
var
  Block: Address;
begin
{$i builtin/table-first-phase.inc}
  SortPrefix;
  BuildHashTable;
  AdjustPointers
end;

{$i builtin/mark-header.inc}

end.
