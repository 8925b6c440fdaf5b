{ Cheney: a copying collector, as the baseline for compaction. It copies the live cells, breadth
  first, to a second space, and never reads garbage. Copying is its marking, so Compact finds the
  live cells itself, and Collect does no more.

  Invariant: a cell that has been copied has its new address in its first word, which the tag tells
  from data. Copies below Scan point to copies; those from Scan up to Free still point to originals.
  Space: as much again as the heap.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against cheney.c. }
unit Cheney;

interface

{$i builtin/store.inc}
  ToStart: Address; { the second space: Stop - Start words of M, above the guard }

procedure Compact;
procedure Collect;

implementation

{$i builtin/cell.inc}
{$i builtin/move-cell.inc}

const
  DataTag = 1 shl 30; { a first word from here up is not an address }

var
  Free: Address;

procedure Evacuate(P: Address); inline;
begin
  if M[P] >= DataTag then
  begin
    {@ NMC in total } MoveWords(P, Free, Size(P));
    M[P] := Free;
    Free := Next(Free)
  end
end;

procedure Update(Field: Address); inline;
var
  Target: Address;
begin
  if M[Field] <> Null then
  begin
    {@ NAP in total } Target := M[Field];
    Evacuate(Target);
    M[Field] := M[Target]
  end
end;

{$i builtin/update-fields.inc}

procedure Compact;
var
  I: longint;
  Scan: Address;
begin
  Free := ToStart;
  UpdateRoots;
  for I := 0 to HeldCells - 1 do
    {@ NHELD } Evacuate(Held[I]);
  Scan := ToStart;
  while Scan <> Free do
  begin
    {@ NMC } UpdateChildren(Scan);
    Scan := Next(Scan)
  end
end;

procedure Collect;
begin
  Compact
end;

end.
