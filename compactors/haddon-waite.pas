{ Haddon and Waite: a rolling break table, a full sort, and binary search. As in their paper of
  1967, blocks of live cells slide down, and the table rolls ahead of them through the freed space.

  Invariant: that of the break table, below.
  Space: a mark bit per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against haddon-waite.c. }
unit HaddonWaite; { fpc -Un, as a unit cannot have its file's name }

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

const
  EntryWords = 2;

{$define NMOVED := NMC * SIZEC - NLW + NROLLW_HW}
{$define NSORT := NBT}
{$define NPARENT := NBTHALF}
{$define NROLL := NROLL_HW}
{$define NWHOLE := NWHOLE_HW}
{$define NSIFT := NSIFT_HW}
{$define NPAIR := NPAIR_HW}
{$define NRIGHT := NRIGHT_HW}
{$define NEARLY := NEARLY_HW}
{$define NPROBE := NPROBE_HW}
{$define NUPPER := NUPPER_HW}
{$i builtin/cell.inc}
{$i builtin/header.inc}
{$i builtin/break-table.inc}
{$i builtin/add-entry.inc}
{$i builtin/slide-block.inc}
{$i builtin/heapsort.inc}
{$i builtin/binary-search.inc}

{ The test also rejects nil. }
procedure Adjust(Field: Address); inline;
begin
  if M[Field] >= FirstHole then
    {@ NAP - NLP in total } M[Field] := Relocated(M[Field], 0, Entries)
end;

{$i builtin/adjust-pointers.inc}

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

{$i builtin/mark-header.inc}

end.
