{ Heapsort. SiftDown is called floor(N/2) times to build the heap, and N - 1 times to empty it.
    L  levels looked at
    P  levels with a pair of children
    R  pairs whose right child is the greater
    M  keys moved up a level }
program Heapsort;
const N = 16; Seed = 1;
var key: array[1..N] of longint; i, state: longint;

procedure SiftDown(root, last: longint);
var child, item: longint;
begin
  item := key[root];
  while 2 * root <= last do
  {@ L in total } begin
    child := 2 * root;
    if (child < last) and {@ P in total } (key[child] < key[child + 1]) then
      {@ R in total } child := child + 1;
    if item >= key[child] then break;
    {@ M in total } key[root] := key[child];
    root := child
  end;
  key[root] := item
end;

procedure Sort;
var i, item: longint;
begin
  for i := N div 2 downto 1 do
    {@ floor(N/2) } SiftDown(i, N);
  for i := N downto 2 do
  begin
    item := key[1];
    key[1] := key[i];
    key[i] := item;
    SiftDown(1, i - 1)
  end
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
