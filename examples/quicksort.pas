{ Quicksort, with the last key of each part as its pivot. Kirchhoff's law gives the 2A + 1 calls
  of SortPart.
    A  partitions
    B  keys found to be less than their pivot
    C  comparisons of keys }
program Quicksort;
const N = 16; Seed = 1;
var key: array[1..N] of longint; i, state: longint;

procedure Exchange(i, j: longint); inline;
var item: longint;
begin
  item := key[i];
  key[i] := key[j];
  key[j] := item
end;

procedure SortPart(first, last: longint);
var j, split, pivot: longint;
begin
  if first < last then
  {@ A in total } begin
    pivot := key[last];
    split := first;
    for j := first to last - 1 do
      {@ C in total } if key[j] < pivot then
      {@ B in total } begin
        Exchange(split, j);
        split := split + 1
      end;
    Exchange(split, last);
    SortPart(first, split - 1);
    SortPart(split + 1, last)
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
