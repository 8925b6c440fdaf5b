{ Gaussian elimination without pivoting, then back substitution. Column N + 1 is the right-hand
  side. Every count follows from the bounds, and from the arguments of ReduceRow. }
program Gauss;
const N = 8;
var
  a: array[1..N, 1..N + 1] of real;
  x: array[1..N] of real;
  i, j: longint;

procedure ReduceRow(row, pivot: longint);
var j: longint; factor: real;
begin
  factor := a[row, pivot] / a[pivot, pivot];
  for j := pivot + 1 to N + 1 do
    a[row, j] := a[row, j] - factor * a[pivot, j]
end;

procedure Solve;
var i, j, k: longint; sum: real;
begin
  for k := 1 to N - 1 do
    for i := k + 1 to N do
      ReduceRow(i, k);
  for i := N downto 1 do
  begin
    sum := a[i, N + 1];
    for j := i + 1 to N do
      sum := sum - a[i, j] * x[j];
    x[i] := sum / a[i, i]
  end
end;

begin
  { A dominant diagonal needs no pivoting. The solution is all ones. }
  for i := 1 to N do
  begin
    for j := 1 to N do a[i, j] := 1;
    a[i, i] := N + 1;
    a[i, N + 1] := 2 * N
  end;
  Solve;
  for i := 1 to N do write(x[i]:6:2);
  writeln
end.
