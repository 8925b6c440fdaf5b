{ The parallel Compressor: threads fill the pages of a second space. One thread first computes the
  blocks' offsets, as in the serial version, and a table of each page's first cell. For that the
  marker sets a second bit, in Starts, at the first word of each live cell.

  Invariant: a page's words depend only on the old heap and the tables, which no worker writes. So
  pages can be filled in any order, with no lock.
  Space: three words per block, three per page, and a to-space as large as the live cells.

  Compact gives the work of all threads together. Span gives the time from start to end, when each
  worker has a processor and takes every Workers-th page. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against real threads that run compressor-parallel.c. }
unit CompressorParallel;

interface

{$i builtin/store.inc}
{$i builtin/page-tables.inc}
  Workers, Busiest: Address; { they are numbered from 1 }

procedure Compact;
procedure Collect;
procedure Span;

implementation

{$i builtin/cell.inc}
{$i builtin/compressor-update.inc}
{$i builtin/page-map.inc}
{$i builtin/page-totals.inc}
{$i builtin/page-fill.inc}
{$i builtin/page-work.inc}

procedure Compact;
begin
  MapPages;
  UpdateRoots;
  Work(1, Workers);
  ClearMarks
end;

{$i builtin/mark-two-bitmaps.inc}

{ The serial steps and the busiest worker. Its routines are those above, with that worker's counts. }
procedure Span;

{$define NAP := NIAP + NAP_W}
{$define THREADS := 1}
{$define NPAGE := NPAGE_W}
{$define PIECES := NPIECE_W}
{$define HEADCUTS := NHEAD_W}
{$define TAILCUTS := NTAIL_W}
{$define NCUTLOW := NCUTLOW_W}
{$define NCUTHIGH := NCUTHIGH_W}
{$define WORDS := NWORD_W}
{$define FIELDS := NFIELD_W}
{$define NGAP := NGAP_W}
{$i builtin/compressor-update.inc}
{$i builtin/page-fill.inc}
{$i builtin/page-work.inc}

begin
  MapPages;
  UpdateRoots;
  Work(Busiest, Busiest);
  ClearMarks
end;

end.
