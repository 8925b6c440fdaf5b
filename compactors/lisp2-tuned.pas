{ Lisp 2 with the garbage loop of the table compactors. Figure 2 of Cohen and Nicolau (1983) adds
  each garbage cell's size to its block in memory. Here the block is passed, and its size written
  once. The other two passes are those of lisp2.

  Invariant: a cell's first word, its link, is nil unless the cell is marked; after the first pass
  it is the cell's new address. A marked guard cell at Stop ends the last run of garbage.
  Space: one word per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against lisp2-tuned.c. }
unit Lisp2Tuned; { fpc -Un, as a unit cannot have its file's name }

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

{$define NPASSED := NGC}
{$define NVISITED := NMC + NGB}
{$i builtin/cell.inc}
{$i builtin/link.inc}
{$i builtin/combine-garbage.inc}
{$i builtin/lisp2-update.inc}
{$i builtin/move-cell.inc}

procedure Compact;
var
  P, Following, NewAddress: Address;
begin
  { First pass: give each marked cell its new address, and make one cell of each garbage block. }
  P := Start;
  NewAddress := Start;
  while P <> Stop do
    {@ NMC + NGB } if Marked(P) then
    begin
      {@ NMC } M[P] := NewAddress;
      NewAddress := NewAddress + Size(P);
      P := Next(P)
    end
    else
      P := CombineGarbage(P);

{$i builtin/lisp2-last-passes.inc}
end;

{$i builtin/mark-link.inc}

end.
