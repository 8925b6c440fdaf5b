{ Lisp 2: a forwarding address in each cell, in three passes. It follows Figure 2 of Cohen and
  Nicolau (1983), and its formula is their Figure 7.

  Invariant: a cell's first word, its link, is nil unless the cell is marked; after the first pass
  it is the cell's new address. A marked guard cell at Stop ends the last run of garbage.
  Space: one word per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against lisp2.c. }
unit Lisp2;

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

{$define NVISITED := NMC + NGB}
{$i builtin/cell.inc}
{$i builtin/link.inc}
{$i builtin/lisp2-update.inc}
{$i builtin/move-cell.inc}

procedure Combine(P: Address); inline;
begin
  M[P + 1] := Size(P) + Size(Next(P))
end;

procedure Compact;
var
  P, Following, NewAddress: Address;
begin
  { First pass: give each marked cell its new address, and make one cell of each garbage block. }
  P := Start;
  NewAddress := Start;
  while P <> Stop do
  begin
    {@ NMC + NGB } if Marked(P) then
    begin
      {@ NMC } M[P] := NewAddress;
      NewAddress := NewAddress + Size(P)
    end
    else
      while not Marked(Next(P)) do
        {@ NGC - NGB } Combine(P);
    P := Next(P)
  end;

{$i builtin/lisp2-last-passes.inc}
end;

{$i builtin/mark-link.inc}

end.
