{ A break table with numbered entries, no sort, and a hash table. As at the end of section 2.2 of
  Cohen and Nicolau (1983), a third word in each entry is its final place in the table. So the table
  may roll freely, and its order is restored in linear time.

  Invariant: that of the break table, below.
  Space: a mark bit per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against table-indexed.c. }
unit TableIndexed; { fpc -Un, as a unit cannot have its file's name }

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

const
  EntryWords = 3;

{$define NMOVED := NMC * SIZEC - NLW + NROLLW_IX}
{$define NROLL := NROLL_IX}
{$define NWHOLE := NWHOLE_IX}
{$define NPROBE := NPROBE_IX}
{$define NUPPER := NUPPER_IX}
{$i builtin/cell.inc}
{$i builtin/header.inc}
{$i builtin/break-table.inc}
{$i builtin/slide-block.inc}
{$i builtin/hash-table.inc}
{$i builtin/adjust-pointers.inc}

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

{$i builtin/swap-words.inc}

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

{$i builtin/mark-header.inc}

end.
