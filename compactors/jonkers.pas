{ Jonkers: pointers threaded through each cell's first word, in two passes. It follows Figure 5 of
  Cohen and Nicolau (1983).

  Invariant: a marked cell's first word heads a thread, the list of the fields that are waiting for
  its new address. The list ends with the word's own content, which its tag tells from an address.
  Space: a mark bit, and one more bit per cell.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against jonkers.c. }
unit Jonkers;

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

{$define NVISITED := NC}
{$i builtin/cell.inc}
{$i builtin/header.inc}
{$i builtin/jonkers-thread.inc}
{$i builtin/thread-fields.inc}
{$i builtin/unthread.inc}
{$i builtin/move-cell.inc}

procedure Compact;
var
  P, Following, NewAddress: Address;
begin
  { First pass: update the pointers from below, and thread every pointer. }
  ThreadRoots;
  P := Start;
  NewAddress := Start;
  repeat
    {@ NC } if Marked(P) then
    begin
      {@ NMC } Update(P, NewAddress);
      ThreadChildren(P);
      NewAddress := NewAddress + Size(P)
    end;
    P := Next(P)
  until P = Stop;

{$i builtin/jonkers-second-pass.inc}
end;

{$i builtin/mark-header.inc}

end.
