{ Lisp 2 without combining adjacent garbage. It is the variant in Figure 9 of Cohen and Nicolau
  (1983): all three passes step over every garbage cell.

  Invariant: a cell's first word, its link, is nil unless the cell is marked; after the first pass
  it is the cell's new address.
  Space: one word per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against lisp2-nocombine.c. }
unit Lisp2NoCombine; { fpc -Un, as a unit cannot have its file's name }

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

{$define NVISITED := NC}
{$i builtin/cell.inc}
{$i builtin/link.inc}
{$i builtin/lisp2-update.inc}
{$i builtin/move-cell.inc}

procedure Compact;
var
  P, Following, NewAddress: Address;
begin
  { First pass: give each marked cell its new address. }
  P := Start;
  NewAddress := Start;
  while P <> Stop do
  begin
    {@ NC } if Marked(P) then
    begin
      {@ NMC } M[P] := NewAddress;
      NewAddress := NewAddress + Size(P)
    end;
    P := Next(P)
  end;

{$i builtin/lisp2-last-passes.inc}
end;

{$i builtin/mark-link.inc}

end.
