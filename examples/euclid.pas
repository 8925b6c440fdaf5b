{ Euclid's algorithm. Consecutive Fibonacci numbers are its worst case.
    T  divisions }
program Euclid;
const M = 987; N = 610;

function Gcd(u, v: longint): longint;
var rest: longint;
begin
  while v <> 0 do
  {@ T } begin
    rest := u mod v;
    u := v;
    v := rest
  end;
  Gcd := u
end;

begin
  writeln(Gcd(M, N))
end.
