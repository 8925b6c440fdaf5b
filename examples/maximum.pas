{ The greatest of N keys. Among distinct keys in random order, key i is the greatest so far with
  probability 1/i, so the maximum changes H(N) - 1 times on average. }
program Maximum;
const N = 100; Seed = 1;
var key: array[1..N] of longint; i, state: longint;

function Greatest: longint;
var i, best: longint;
begin
  best := key[1];
  for i := 2 to N do
    if key[i] > best then
      {@ probability 1/i } best := key[i];
  Greatest := best
end;

begin
  state := Seed;
  for i := 1 to N do
  begin
    state := (75 * state + 74) mod 65537;
    key[i] := state
  end;
  writeln(Greatest)
end.
