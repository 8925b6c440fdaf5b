{ The concurrent Compressor: a page is compacted when it is first touched. The program stops only
  while the tables of the parallel version are made and its roots are updated. It then runs on in a
  to-space whose pages are protected, while a collector sweeps over them.

  Invariant: the program holds only new addresses, and a page is opened only once it is complete.
  Whoever takes a page's first cell out of the table fills the page: the sweep, or the trap of an
  access. So each page is filled once, and the work is the same under every schedule.
  Space: three words per block, three per page, and a to-space as large as the live cells.

  Compact gives that work, without the system's cost of a trap or of opening a page. Pause gives the
  time for which the program is stopped. `timeformula list paper` defines the names in the counts, and
  `timeformula validate` holds them against real threads that run compressor-concurrent.c. }
unit CompressorConcurrent;

interface

{$i builtin/store.inc}
{$i builtin/page-tables.inc}

procedure Compact;
procedure Collect;
procedure Pause;

implementation

{$i builtin/cell.inc}
{$i builtin/compressor-update.inc}
{$i builtin/page-map.inc}
{$i builtin/page-totals.inc}
{$i builtin/page-fill.inc}

procedure Sweep; inline;
var
  Page: longint;
  Cell: Address;
begin
  for Page := 0 to Pages - 1 do
  begin
    { These two are one atomic exchange. }
    {@ NPAGE in total } Cell := FirstCell[Page];
    FirstCell[Page] := Null;
    if Cell <> Null then
      {@ NPAGE in total } FillPage(Page, Cell) { here, or else in a trap }
  end
end;

procedure Compact;
begin
  MapPages;
  UpdateRoots;
  Sweep;
  ClearMarks
end;

{$i builtin/mark-two-bitmaps.inc}

{ Its Update is the one above, with the counts of the roots alone. }
procedure Pause;

{$define NAP := NIAP}
{$i builtin/compressor-update.inc}

begin
  MapPages;
  UpdateRoots
end;

end.
