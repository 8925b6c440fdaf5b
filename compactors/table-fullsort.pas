{ The table compactor with Quicksort of its whole break table. It is the variant in Figure 10 of
  Cohen and Nicolau (1983), and differs from table only in the sort. They timed Quicksort on random
  numbers. A pseudo-random pivot makes as many comparisons as that, whatever order the table is in.

  Invariant: that of the break table, below.
  Space: a mark bit per cell, and two words for each bit of an address.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against table-fullsort.c. }
unit TableFullSort; { fpc -Un, as a unit cannot have its file's name }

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
{$i builtin/hash-table.inc}
{$i builtin/adjust-pointers.inc}
{$i builtin/swap-words.inc}

procedure SwapEntries(One, Other: Address); inline;
begin
  SwapWords(One, Other);
  SwapWords(One + 1, Other + 1)
end;

{ Puts the entry at Pivot in its place among those from Lower to Upper, and returns that place. The
  key after Upper is larger than all of theirs. }
function Partition(Lower, Upper, Pivot: Address): Address; inline;
var
  Key, Left, Right: Address;
begin
  SwapEntries(Lower, Pivot);
  Key := M[Lower];
  Left := Lower;
  Right := Upper + EntryWords;
  repeat
    {@ NPART + NEXCH in total } repeat
      {@ NSCANUP in total } Left := Left + EntryWords
    until M[Left] >= Key;
    repeat
      {@ NSCANDOWN in total } Right := Right - EntryWords
    until M[Right] <= Key;
    if Left < Right then
      {@ NEXCH in total } SwapEntries(Left, Right)
  until Left > Right;
  SwapEntries(Lower, Right);
  Partition := Right
end;

{ The shorter part is sorted first, so that few are pending. }
procedure Quicksort; inline;
const
  Stride = Tag div 89 * 55 or 1; { near the golden section, which scatters its multiples }
var
  Pending: array[0..63] of Address; { pairs of Lower and Upper }
  Count, Seed, Lower, Upper, Middle: Address;
begin
  M[Top] := Stop;
  Seed := 0;
  Pending[0] := First;
  Pending[1] := Top - EntryWords;
  Count := 2;
  repeat
    {@ NPART + 1 } Count := Count - 2;
    Lower := Pending[Count];
    Upper := Pending[Count + 1];
    while Lower < Upper do
    begin
      {@ NPART } Seed := (Seed + Stride) and (Tag - 1);
      Middle := Partition(Lower, Upper, Lower + Seed mod (Upper - Lower + 2) shr 1 shl 1);
      if Middle - Lower < Upper - Middle then
      begin
        {@ NSHORT } Pending[Count] := Middle + EntryWords;
        Pending[Count + 1] := Upper;
        Upper := Middle - EntryWords
      end
      else
      begin
        Pending[Count] := Lower;
        Pending[Count + 1] := Middle - EntryWords;
        Lower := Middle + EntryWords
      end;
      Count := Count + 2
    end
  until Count = 0
end;

procedure Compact;
var
  Block: Address;
begin
{$i builtin/table-first-phase.inc}
  Quicksort;
  BuildHashTable;
  AdjustPointers
end;

{$i builtin/mark-header.inc}

end.
