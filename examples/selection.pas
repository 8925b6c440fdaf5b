{ Straight selection sort. The N(N - 1)/2 comparisons follow from the bounds.
    B  times that a search finds a new least key }
program Selection;
const N = 16; Seed = 1;
var key: array[1..N] of longint; i, state: longint;

procedure Sort;
var i, j, least, item: longint;
begin
  for i := 1 to N - 1 do
  begin
    least := i;
    for j := i + 1 to N do
      if key[j] < key[least] then
        {@ B } least := j;
    item := key[i];
    key[i] := key[least];
    key[least] := item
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
