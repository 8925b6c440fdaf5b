{ Bubble sort. Each pass stops where the pass before it made its last exchange.
    A  passes
    B  exchanges, one for each inversion
    C  comparisons of keys }
program Bubble;
const N = 16; Seed = 1;
var key: array[1..N] of longint; i, state: longint;

procedure Sort;
var j, bound, last, item: longint;
begin
  bound := N;
  repeat
    {@ A } last := 0;
    for j := 1 to bound - 1 do
      {@ C } if key[j] > key[j + 1] then
      {@ B } begin
        item := key[j];
        key[j] := key[j + 1];
        key[j + 1] := item;
        last := j
      end;
    bound := last
  until last = 0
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
