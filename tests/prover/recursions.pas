{ Textbook recursions. Each routine with a test in test_recursions.py is an entry; Visit is counted. }
const CUTOFF = 8; WAYS = 3;
var a: array[0..999] of longint;

procedure Hanoi(n, source, target, spare: integer);
begin
  if n = 0 then exit;
  Hanoi(n - 1, source, spare, target); Visit; Hanoi(n - 1, spare, target, source)
end;

function Fibonacci(n: longint): longint;
begin
  if n < 2 then Fibonacci := n
  else begin Visit; Fibonacci := Fibonacci(n - 1) + Fibonacci(n - 2) end
end;

procedure Permute(k, n: longint);
var i: longint;
begin
  if k > n then Visit
  else for i := k to n do begin Swap(a[k], a[i]); Permute(k + 1, n); Swap(a[k], a[i]) end
end;

procedure Permutations(n: longint);
begin Permute(1, n) end;

procedure Subsets(n: longint);
  procedure Choose(i: longint);
  begin
    if i = n then Visit
    else begin a[i] := 0; Choose(i + 1); a[i] := 1; Choose(i + 1) end
  end;
begin Choose(0) end;

procedure Words(n, letters: longint);
var i: longint;
begin
  if n <= 0 then Visit else for i := 1 to letters do Words(n - 1, letters)
end;

function Pascal(n, k: longint): longint;
begin
  if (k = 0) or (k = n) then begin Visit; Pascal := 1 end
  else Pascal := Pascal(n - 1, k - 1) + Pascal(n - 1, k)
end;

procedure Strassen(n: longint);
var i, j: longint;
begin
  if n = 1 then exit;
  for i := 1 to n div 2 do for j := 1 to n div 2 do Visit;
  for i := 1 to 7 do Strassen(n div 2)
end;

function Power(x: real; n: longint): real;
begin
  if n = 0 then Power := 1
  else if n mod 2 = 1 then begin Visit; Power := x * Power(x, n - 1) end
  else begin Visit; Power := Power(x * x, n div 2) end
end;

procedure Halves(first, last: integer);
var middle, i: integer;
begin
  if first = last then exit;
  middle := (first + last) div 2;
  Halves(first, middle); Halves(middle + 1, last);
  for i := first to last do if a[i] > 0 then Swap(a[i], a[first]) else Visit;
  for i := first to last - 1 do Step
end;

procedure Hybrid(n: longint);
var i: longint;
begin
  if n <= CUTOFF then for i := 1 to n * n do Visit
  else begin Hybrid(n div 2); Hybrid(n - n div 2) end
end;

procedure Digits(n: longint);
begin
  if n > 0 then begin Digits(n div WAYS); Visit end
end;

procedure Chain(i, j: longint);
var k: longint;
begin
  for k := i to j - 1 do begin Chain(i, k); Chain(k + 1, j); Visit end
end;

procedure Stooge(first, last: longint);
var third: longint;
begin
  Visit;
  if last - first < 2 then exit;
  third := (last - first + 1) div 3;
  Stooge(first, last - third); Stooge(first + third, last); Stooge(first, last - third)
end;

procedure Walk(node, n: longint);
begin
  if node <= n then begin Walk(2 * node, n); Visit; Walk(2 * node + 1, n) end
end;

procedure Indent(n, depth: longint);
var i: longint;
begin
  for i := 1 to depth do Visit;
  if n > 0 then begin Indent(n - 1, depth + 1); Indent(n - 1, depth + 1) end
end;

procedure Euclid(m, n: longint);
begin
  if n <> 0 then begin Visit; Euclid(n, m mod n) end
end;

function IsOdd(n: longint): boolean; forward;

function IsEven(m: longint): boolean;
begin
  if m = 0 then IsEven := true else begin Visit; IsEven := IsOdd(m - 1) end
end;

function IsOdd(n: longint): boolean;
begin
  if n = 0 then IsOdd := false else IsOdd := IsEven(n - 1)
end;

procedure EitherWay(n: longint);
begin
  if n <= 0 then exit;
  Visit;
  if (a[n] > 0) and (a[n] < 9) then begin Step; EitherWay(n - 1) end else EitherWay(n - 1)
end;

procedure Towers(n: longint);
var i: longint;
begin
  for i := 1 to n do Hanoi(i, 1, 2, 3);
  Hanoi(3, 1, 2, 3)
end;

procedure Nested(n: longint);
begin
  if n > 0 then begin Hanoi(n, 1, 2, 3); Nested(n - 1) end
end;

function Ackermann(m, n: longint): longint;
begin
  Visit;
  if m = 0 then Ackermann := n + 1
  else if n = 0 then Ackermann := Ackermann(m - 1, 1)
  else Ackermann := Ackermann(m - 1, Ackermann(m, n - 1))
end;

procedure Collatz(n: longint);
begin
  if n > 1 then
  begin Visit; if odd(n) then Collatz(3 * n + 1) else Collatz(n div 2) end
end;

procedure Search(first, last, key: longint);
var middle: longint;
begin
  if first > last then exit;
  middle := (first + last) div 2;
  Visit;
  if a[middle] < key then Search(middle + 1, last, key) else Search(first, middle - 1, key)
end;

procedure Climb(i, top: byte);
begin
  if i <= top then begin Visit; Climb(i + 1, top) end
end;

procedure Doubling(n, width: longint);
var i: longint;
begin
  for i := 1 to width do Visit;
  if n > 0 then Doubling(n - 1, 2 * width)
end;

procedure Prefixes(n, letters: longint);
var i: longint;
begin
  if n <= 0 then exit;
  for i := 1 to letters do begin Visit; Prefixes(n - 1, letters) end
end;

procedure Backtrack(n: longint);
var depth: longint;
  procedure Extend;
  var i: longint;
  begin
    if depth = n then Visit
    else for i := 1 to 3 do begin inc(depth); Extend; dec(depth) end
  end;
begin depth := 0; Extend end;

procedure Drift(n: longint);
var depth: longint;
  procedure Extend;
  begin
    if depth >= n then exit;
    Visit; inc(depth); Extend; Extend;
    if a[depth] > 0 then dec(depth)
  end;
begin depth := 0; Extend end;

procedure BothEnds(first, last: longint);
begin
  if first = last then exit;
  Visit;
  if last = first + 1 then exit;
  BothEnds(first, (first + last) div 2);
  BothEnds((first + last) div 2 + 1, last);
  Visit
end;

procedure MinAndMax(n: longint);
begin BothEnds(1, n) end;
