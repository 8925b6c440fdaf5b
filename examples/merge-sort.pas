{ Merge sort. The upper half is copied backwards, so that each half stops the other's index. The
  recursion needs no annotation: its counts depend on N alone.
    B  keys taken from the upper end }
program MergeSort;
const N = 16; Seed = 1;
var key, spare: array[1..N] of longint; i, state: longint;

procedure Merge(first, middle, last: longint);
var i, j, k: longint;
begin
  for i := first to middle do spare[i] := key[i];
  for j := middle + 1 to last do spare[last + middle + 1 - j] := key[j];
  i := first;
  j := last;
  for k := first to last do
    if spare[j] < spare[i] then
    {@ B in total } begin
      key[k] := spare[j];
      j := j - 1
    end
    else
    begin
      key[k] := spare[i];
      i := i + 1
    end
end;

procedure SortPart(first, last: longint);
var middle: longint;
begin
  if first < last then
  begin
    middle := (first + last) div 2;
    SortPart(first, middle);
    SortPart(middle + 1, last);
    Merge(first, middle, last)
  end
end;

procedure Sort;
begin
  SortPart(1, N)
end;

begin
  state := Seed;
  for i := 1 to N do
  begin
    state := (75 * state + 74) mod 65537;
    key[i] := state mod 1000
  end;
  Sort;
  for i := 1 to N do write(key[i]:4);
  writeln
end.
