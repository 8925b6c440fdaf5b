{ The sieve of Eratosthenes.
    P  primes up to N
    M  multiples struck out, about N ln(ln(N)) }
program Sieve;
const N = 1000;
var struck: array[2..N] of boolean;

function CountPrimes: longint;
var i, multiple, found: longint;
begin
  for i := 2 to N do struck[i] := false;
  found := 0;
  for i := 2 to N do
    if not struck[i] then
    {@ P } begin
      found := found + 1;
      multiple := 2 * i;
      while multiple <= N do
      {@ M } begin
        struck[multiple] := true;
        multiple := multiple + i
      end
    end;
  CountPrimes := found
end;

begin
  writeln(CountPrimes)
end.
