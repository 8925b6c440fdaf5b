{ Loops and recursions whose counts depend on the data in a[0..n]. test_extremes.py runs each
  routine on every small array, and holds its fewest and most Visits against --case. }
var a: array[0..99] of longint;

procedure FoundFlag(n: longint);
var i: longint; found: boolean;
begin
  i := 1; found := false;
  while not found and (i <= n) do
  begin
    Visit;
    if a[i] = 1 then found := true else inc(i)
  end
end;

procedure DoneFlag(n: longint);
var i: longint; done: boolean;
begin
  i := 0; done := false;
  repeat
    inc(i); Visit;
    if (i >= n) or (a[i] = 1) then done := true
  until done
end;

procedure VisitOnEitherWay(n: longint);
var i: longint;
begin
  for i := 1 to n do
    if a[i] = 1 then begin Visit; Visit; exit end else Visit
end;

procedure LeavesTwoLoops(n: longint);
var i, j: longint;
begin
  for i := 1 to n do
    for j := i + 1 to n do
    begin
      Visit;
      if a[i] > a[j] then exit
    end
end;

procedure CrossingArms(n: longint);
var i, j: longint;
begin
  for i := 1 to n do
    if a[i] > 0 then
      for j := 1 to i do Visit
    else
      for j := i to n do Visit
end;

procedure LowerBound(n: longint);
var low, high, middle: longint;
begin
  low := 0; high := n;
  while low < high do
  begin
    Visit;
    middle := low + (high - low) div 2;
    if a[middle] > 0 then high := middle else low := middle + 1
  end
end;

procedure Bracket(n: longint);
var low, high, middle: longint;
begin
  low := 0; high := n;
  while high - low > 1 do
  begin
    Visit;
    middle := (low + high) shr 1;
    if a[middle] > 0 then high := middle else low := middle
  end
end;

procedure BisectWithFlag(n: integer);
var first, last, middle: integer; found: boolean;
begin
  first := 1; last := n; found := false;
  while (first <= last) and not found do
  begin
    Visit;
    middle := (first + last) div 2;
    if a[middle] = 1 then found := true
    else if a[middle] < 1 then first := middle + 1
    else last := middle - 1
  end
end;

procedure SiftUp(n: longint);
var i: longint;
begin
  i := n;
  while (i > 1) and (a[i] > 0) do begin Visit; i := i div 2 end
end;

procedure Descend(n: longint);
var i: longint;
begin
  i := 1;
  while i <= n do
  begin
    Visit;
    if a[i] > 0 then i := 2 * i else i := 2 * i + 1
  end
end;

procedure Strides(n: longint);
var i: longint;
begin
  i := 0;
  while i < n do
  begin
    Visit;
    if a[i] > 0 then i := i + 3 else i := i + 2
  end
end;

procedure StrideFromData(n: longint);
var i: longint;
begin
  i := 0;
  while i < n do begin Visit; i := i + 1 + (a[i] and 1) end
end;

procedure FromBothEnds(n: longint);
var i, j: longint;
begin
  i := 1; j := n;
  while i < j do
  begin
    Visit;
    if a[i] > a[j] then inc(i)
    else if a[i] < a[j] then dec(j)
    else begin inc(i); dec(j) end
  end
end;

procedure Merge(n: longint);
var i, j, k: longint;
begin
  i := 1; j := 1; k := 0;
  while (i <= n) and (j <= 3) do
  begin
    Visit;
    if a[k] > 0 then inc(i) else inc(j);
    k := (k + 1) mod (n + 1)
  end
end;

procedure MergeWithTails(n: longint);
var i, j: longint;
begin
  i := 1; j := 1;
  while (i <= n) and (j <= n) do
  begin
    Visit;
    if a[i] > a[j - 1] then inc(i) else inc(j)
  end;
  while i <= n do begin Visit; inc(i) end;
  while j <= n do begin Visit; inc(j) end
end;

procedure Runs(n: longint);
var i: longint;
begin
  i := 1;
  while i <= n do
  begin
    Visit; inc(i);
    while (i <= n) and (a[i] > 0) do begin Visit; inc(i) end
  end
end;

procedure Window(n: longint);
var i, j: longint;
begin
  j := 1;
  for i := 1 to n do
    while (j <= i) and (a[i] > 0) do begin Visit; inc(j) end
end;

procedure MonotoneStack(n: longint);
var i, top: longint;
begin
  top := 0;
  for i := 1 to n do
  begin
    while (top > 0) and (a[i] > 0) do begin Visit; dec(top) end;
    inc(top)
  end
end;

procedure PopOrPush(n: longint);
var i, top: longint;
begin
  top := 0;
  for i := 1 to n do
    if a[i] > 0 then inc(top)
    else if top > 0 then begin Visit; dec(top) end
end;

procedure Phases(n: longint);
var i: longint;
begin
  i := 1;
  while (i <= n) and (a[i] > 0) do begin Visit; Visit; inc(i) end;
  while i <= n do begin Visit; inc(i) end
end;

procedure PhaseThenFor(n: longint);
var i, j: longint;
begin
  i := 1;
  while (i <= n) and (a[i] > 0) do begin Visit; inc(i) end;
  for j := i to n do Visit
end;

procedure Tally(n: longint);
var i, count: longint;
begin
  count := 0;
  for i := 1 to n do
    if a[i] > 0 then inc(count);
  for i := 1 to count do Visit
end;

procedure SetOnce(n: longint);
var i, limit: longint;
begin
  limit := a[0] mod 3;
  for i := 1 to limit do Visit
end;

procedure Borders(n: longint);
var i, k: longint;
begin
  k := 0;
  for i := 1 to n do
  begin
    while (k > 0) and (a[i] > 0) do begin Visit; k := k div 2 end;
    inc(k)
  end
end;

procedure HalveOrStep(n: longint);
begin
  while n > 0 do
  begin
    Visit;
    if a[n] > 0 then n := n div 2 else dec(n)
  end
end;

procedure SearchFrom(i, n: longint); forward;
procedure RecursiveSearch(n: longint);
begin
  SearchFrom(1, n)
end;

procedure SearchFrom(i, n: longint);
begin
  if i > n then exit;
  Visit;
  if a[i] <> 1 then SearchFrom(i + 1, n)
end;

procedure Halve(first, last: longint);
var middle: longint;
begin
  if first > last then exit;
  Visit;
  middle := (first + last) div 2;
  if a[middle] < 1 then Halve(middle + 1, last)
  else if a[middle] > 1 then Halve(first, middle - 1)
end;

procedure RecursiveBisect(n: longint);
begin
  Halve(1, n)
end;

procedure Heapify(i, size: longint);
var largest: longint;
begin
  Visit;
  largest := i;
  if (2 * i <= size) and (a[2 * i] > a[largest]) then largest := 2 * i;
  if (2 * i + 1 <= size) and (a[2 * i + 1] > a[largest]) then largest := 2 * i + 1;
  if largest <> i then Heapify(largest, size)
end;

procedure RecursiveSift(n: longint);
begin
  Heapify(1, n)
end;

procedure Advance(var i: longint);
begin
  if a[i] > 0 then inc(i) else inc(i, 2)
end;

procedure StepsInACall(n: longint);
var i: longint;
begin
  i := 0;
  while i < n do begin Visit; Advance(i) end
end;

function Partition(first, last: longint): longint;
var j, split, item: longint;
begin
  split := first;
  for j := first to last - 1 do
  begin
    Visit;
    if a[j] < a[last] then
    begin
      item := a[j]; a[j] := a[split]; a[split] := item;
      inc(split)
    end
  end;
  item := a[last]; a[last] := a[split]; a[split] := item;
  Partition := split
end;

procedure Part(first, last: longint);
var split: longint;
begin
  if first >= last then exit;
  split := Partition(first, last);
  Part(first, split - 1);
  Part(split + 1, last)
end;

procedure Quicksort(n: longint);
begin
  Part(1, n)
end;

procedure Halves(first, last: longint);
var i, j, middle: longint;
begin
  if first >= last then exit;
  middle := (first + last) div 2;
  Halves(first, middle);
  Halves(middle + 1, last);
  i := first; j := middle + 1;
  while (i <= middle) and (j <= last) do
  begin
    Visit;
    if a[i] <= a[j] then inc(i) else inc(j)
  end
end;

procedure MergeSort(n: longint);
begin
  Halves(1, n)
end;

procedure RunsByACopy(n: longint);
var i, j: longint;
begin
  i := 1;
  while i <= n do
  begin
    Visit;
    j := i + 1;
    while (j <= n) and (a[j] = a[i]) do begin Visit; inc(j) end;
    i := j
  end
end;

function IsEmpty(top: longint): boolean;
begin
  IsEmpty := top = 0
end;

procedure PopsUntilEmpty(n: longint);
var i, top: longint;
begin
  top := 0;
  for i := 1 to n do
  begin
    while not IsEmpty(top) and (a[i] > 0) do begin Visit; dec(top) end;
    inc(top)
  end
end;

procedure PopSeveral(var top: longint; wanted: longint);
begin
  while (top > 0) and (wanted > 0) do begin Visit; dec(top); dec(wanted) end
end;

procedure PopsInACall(n: longint);
var i, top: longint;
begin
  top := 0;
  for i := 1 to n do
    if a[i] = 0 then inc(top) else PopSeveral(top, 9 * a[i])
end;

procedure BoundedQueue(n: longint);
var head, tail, i: longint;
begin
  head := 0; tail := 0;
  if n > 0 then tail := 1;
  while head < tail do
  begin
    Visit;
    inc(head);
    for i := 1 to n do
      if (a[i] > 0) and (tail < n) then inc(tail)
  end
end;

procedure RestartsACounter(n: longint);
var i, j: longint;
begin
  i := 1; j := 1;
  while (i <= n) and (j <= 3) do
  begin
    Visit;
    if (j < 3) and (a[i] > 0) then inc(j) else begin inc(i); j := 1 end
  end
end;

procedure SinkFromZero(i, size: longint);
var child: longint;
begin
  child := 2 * i + 1;
  if child >= size then exit;
  Visit;
  if (child + 1 < size) and (a[child + 1] > a[child]) then inc(child);
  if a[child] > 0 then SinkFromZero(child, size)
end;

procedure HeapFromZero(n: longint);
begin
  SinkFromZero(0, n)
end;

procedure PrunedRabbits(n: longint);
begin
  Visit;
  if (n >= 2) and (a[n] > 0) then begin PrunedRabbits(n - 1); PrunedRabbits(n - 2) end
end;

procedure PrunedCuts(n: longint);
var i: longint;
begin
  Visit;
  for i := 1 to n do
    if a[i] > 0 then PrunedCuts(n - i)
end;

procedure Answer(size: longint); forward;

procedure Ask(n: longint);
begin
  Visit;
  if (n > 0) and (a[n] > 0) then Answer(n)
end;

procedure Answer(size: longint);
begin
  Ask(size - 1);
  if a[0] > 0 then Ask(size - 1)
end;

procedure Flushes(n: longint);
var i, j, held: longint;
begin
  held := 0;
  for i := 1 to n do
    if a[i] > 0 then inc(held)
    else
    begin
      for j := 1 to held do Visit;
      held := 0
    end
end;

procedure Gallops(n: longint);
var i: longint;
begin
  i := 1;
  while i <= n do
  begin
    Visit;
    if a[i] = 0 then exit;
    i := 2 * i
  end
end;

procedure LongerSteps(n: longint);
var step, i: longint;
begin
  i := 0; step := 1;
  while i < n do
  begin
    Visit;
    if a[step] = 0 then exit;
    inc(i, step); inc(step)
  end
end;
