{ Binary search in the keys 3, 6, ..., 3N.
    C  keys looked at, at most floor(log2(N)) + 1
    S  1 if the search succeeds, and 0 if it fails
    L  steps to the left }
program BinarySearch;
const N = 1000; Wanted = 1983;
var key: array[1..N] of longint; i: longint;

function Find(item: longint): longint;
var first, last, middle: longint;
begin
  first := 1;
  last := N;
  while first <= last do
  {@ C } begin
    middle := (first + last) div 2;
    if key[middle] = item then
      {@ S } exit(middle);
    if item < key[middle] then
      {@ L } last := middle - 1
    else
      first := middle + 1
  end;
  Find := 0
end;

begin
  for i := 1 to N do key[i] := 3 * i;
  writeln(Find(Wanted))
end.
