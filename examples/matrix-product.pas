{ The product of an L by M matrix and an M by N matrix. Every count follows from the bounds. }
program MatrixProduct;
const L = 4; M = 5; N = 6;
var
  a: array[1..L, 1..M] of longint;
  b: array[1..M, 1..N] of longint;
  c: array[1..L, 1..N] of longint;
  i, j: longint;

procedure Multiply;
var i, j, k, sum: longint;
begin
  for i := 1 to L do
    for j := 1 to N do
    begin
      sum := 0;
      for k := 1 to M do
        sum := sum + a[i, k] * b[k, j];
      c[i, j] := sum
    end
end;

begin
  for i := 1 to L do
    for j := 1 to M do a[i, j] := i + j;
  for i := 1 to M do
    for j := 1 to N do b[i, j] := i - j;
  Multiply;
  writeln(c[L, N])
end.
