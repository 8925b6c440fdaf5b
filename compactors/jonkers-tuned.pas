{ Jonkers with the garbage loop of the table compactors, and combining. Figure 5 of Cohen and
  Nicolau (1983) visits each garbage cell in both passes. Here the first pass makes one cell of each
  garbage block. The second pass is that of jonkers.

  Invariant: a marked cell's first word heads a thread, the list of the fields that are waiting for
  its new address. The list ends with the word's own content, which its tag tells from an address.
  The guard is a garbage cell followed by a marked word, and joins any garbage that ends the heap.
  Space: a mark bit, and one more bit per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against jonkers-tuned.c. }
unit JonkersTuned; { fpc -Un, as a unit cannot have its file's name }

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

{$define NPASSED := NGC + NGB - NBT}
{$define NVISITED := NMC + NGB}
{$i builtin/cell.inc}
{$i builtin/header.inc}
{$i builtin/combine-garbage.inc}
{$i builtin/jonkers-thread.inc}
{$i builtin/thread-fields.inc}
{$i builtin/unthread.inc}
{$i builtin/move-cell.inc}

procedure Compact;
var
  P, Following, NewAddress: Address;
begin
  { First pass: update the pointers from below, thread every pointer, and combine garbage. }
  ThreadRoots;
  P := Start;
  NewAddress := Start;
  repeat
    {@ NMC + NGB } if Marked(P) then
    begin
      {@ NMC } Update(P, NewAddress);
      ThreadChildren(P);
      NewAddress := NewAddress + Size(P);
      P := Next(P)
    end
    else
      P := CombineGarbage(P)
  until P >= Stop;

{$i builtin/jonkers-second-pass.inc}
end;

{$i builtin/mark-header.inc}

end.
