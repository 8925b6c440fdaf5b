{ The kernels that `timeformula calibrate` times. None of them is among the examples, by which the
  table is judged.

  They are small whole programs and not one operation repeated: a processor overlaps operations, so
  an operation has a useful cost only in company. Each works on data made at run time, does work in
  proportion to n or more, and returns a checksum of it. None overflows, so range checks may be
  on. The program reads a number of rounds, and prints a line for each call of RunKernel: name, n,
  microseconds, checksum. }
program Kernels;
uses BaseUnix, Unix;

const
  Size = 65536;
  Side = 128;
  Wide = 524288; { items of the table that scattered reads go to: 2 MB }
  KernelCount = 43;

type
  Link = ^Node;
  Node = record key: longint; next, left, right: Link end;
  Letters = set of char;
  Line = array[1..32] of longint;
  Person = record age, height, weight, score: longint end;

var
  data, small, work, spare: array[0..Size] of longint;
  reals, shares: array[0..Size] of real;
  flags: array[0..Size] of boolean;
  script: array[0..Size] of char;
  grid: array[0..Side, 0..Side] of longint;
  plate: array[0..Side, 0..Side] of real;
  table: array[0..Wide - 1] of longint;
  nodes: array[0..Size] of Node;
  lines: array[0..255] of Line;
  people: array[0..255] of Person;
  alphabets: array[0..63] of Letters;
  words: array[0..63] of string[31];
  column: array[1..8] of longint;
  root: Link;
  state: int64;

{ ---- Loops with few surprises ---- }

function PrefixSums(n: longint): int64;
var i, pass, sum: longint;
begin
  sum := 0;
  for pass := 1 to 16 do
    for i := 1 to n do
    begin
      sum := sum + small[i];
      work[i] := sum
    end;
  PrefixSums := work[n]
end;

function Reversal(n: longint): int64;
var pass, left, right, item: longint;
begin
  for pass := 1 to 25 do
  begin
    left := 1;
    right := n;
    while left < right do
    begin
      item := work[left];
      work[left] := work[right];
      work[right] := item;
      left := left + 1;
      right := right - 1
    end
  end;
  Reversal := work[1]
end;

function Rotation(n: longint): int64;
var i, pass, first: longint;
begin
  for pass := 1 to 20 do
  begin
    first := work[0];
    for i := 1 to n do work[i - 1] := work[i];
    work[n] := first
  end;
  Rotation := work[100]
end;

function LinearSearch(n: longint): int64;
var i, pass, found: longint;
begin
  found := 0;
  for pass := 1 to 20 do
  begin
    i := 0;
    while (i < n) and (data[i] <> -pass) do i := i + 1;
    found := found + i
  end;
  LinearSearch := found
end;

function Sentinel(n: longint): int64;
var i, pass, found: longint;
begin
  found := 0;
  work[n] := -1;
  for pass := 1 to 30 do
  begin
    i := pass;
    repeat i := i + 1 until work[i] < 0;
    found := found + i
  end;
  Sentinel := found
end;

function Outliers(n: longint): int64;
var i, pass, count: longint;
begin
  count := 0;
  for pass := 1 to 16 do
    for i := 1 to n do
      if data[i] < pass then
      begin
        count := count + 1;
        spare[count] := i
      end;
  Outliers := count
end;

function Smoothing(n: longint): int64;
var i, pass: longint;
begin
  for pass := 1 to 10 do
    for i := 1 to n - 1 do
      work[i] := (data[i - 1] + data[i] + data[i] + data[i + 1] - pass) shr 2;
  Smoothing := work[100]
end;

function Convolution(n: longint): int64;
var i, j, sum: longint;
begin
  for i := 16 to n do
  begin
    sum := 0;
    for j := 0 to 15 do sum := sum + small[j] * small[i - j];
    work[i] := sum
  end;
  Convolution := work[n]
end;

function Polynomial(n: longint): int64;
var i, pass, x: longint;
begin
  for pass := 1 to 10 do
    for i := 1 to n do
    begin
      x := small[i];
      work[i] := ((x * pass + 7) * x + pass) * x
    end;
  Polynomial := work[n]
end;

function Transposition(n: longint): int64;
var i, j, pass, item: longint;
begin
  for pass := 1 to n div 1024 + 1 do
    for i := 1 to Side do
      for j := 0 to i - 1 do
      begin
        item := grid[i, j];
        grid[i, j] := grid[j, i];
        grid[j, i] := item
      end;
  Transposition := grid[3, 5]
end;

function Paths(n: longint): int64;
var i, j, via: longint;
begin
  for via := 1 to n div 1024 do
    for i := 0 to Side do
      for j := 0 to Side do
        if grid[i, via] + grid[via, j] < grid[i, j] then
          grid[i, j] := grid[i, via] + grid[via, j];
  Paths := grid[3, 5]
end;

{ ---- Tests that data decide ---- }

function Partition(n: longint): int64;
var i, low, high: longint;
begin
  low := 0;
  high := 0;
  for i := 1 to n do
    if data[i] < 32768 then
    begin
      work[low] := data[i];
      inc(low)
    end
    else
    begin
      spare[high] := data[i];
      inc(high)
    end;
  Partition := low
end;

function Filter(n: longint): int64;
var i, pass, kept: longint;
begin
  for pass := 1 to 3 do
  begin
    kept := 0;
    for i := 1 to n do
    begin
      if data[i] shr pass and 7 <> 0 then continue;
      work[kept] := i;
      kept := kept + 1
    end
  end;
  Filter := kept
end;

function MergeSort(n: longint): int64;
var width, start, i, j, k: longint;
begin
  n := n div 4;
  width := 1;
  while width < n do
  begin
    start := 0;
    repeat
      i := start;
      j := start + width;
      for k := start to start + width + width - 1 do
        if (j = start + width + width) or (i < start + width) and (work[i] <= work[j]) then
        begin
          spare[k] := work[i];
          i := i + 1
        end
        else
        begin
          spare[k] := work[j];
          j := j + 1
        end;
      start := start + width + width
    until start = n;
    for k := 0 to n - 1 do work[k] := spare[k];
    width := width + width
  end;
  MergeSort := work[100]
end;

function Matching(n: longint): int64;
var start, length, total: longint;
begin
  total := 0;
  for start := 1 to n - 16 do
  begin
    length := 0;
    repeat
      if flags[start + length] <> flags[length] then break;
      length := length + 1
    until length = 16;
    total := total + length
  end;
  Matching := total
end;

function Subsequence(n: longint): int64;
var i, j, pass: longint;
begin
  for pass := 1 to n div 8192 do
    for i := 1 to Side do
      for j := 1 to Side do
        if script[i + pass * Side] = script[j] then
          grid[i, j] := grid[i - 1, j - 1] + 1
        else if grid[i - 1, j] > grid[i, j - 1] then
          grid[i, j] := grid[i - 1, j]
        else
          grid[i, j] := grid[i, j - 1];
  Subsequence := grid[Side, Side]
end;

function Logic(n: longint): int64;
var i, pass: longint;
begin
  for pass := 1 to 8 do
    for i := 2 to n do
      spare[i] := ord(not flags[i] xor flags[i - 1] xor odd(pass) xor flags[i - 2]);
  Logic := spare[n]
end;

function Interpreter(n: longint): int64;
var i, a, b: longint;
begin
  a := 1;
  b := 2;
  for i := 1 to n do
    case data[i] and 7 of
      0: a := b + i;
      1: b := i - data[i];
      2: a := a xor i;
      3: b := b + 1;
      4: a := -a
    else
      b := i shr 1
    end;
  Interpreter := a + b
end;

function Dispatch(n: longint): int64;
var i, pass, a: longint;
begin
  a := 1;
  for pass := 1 to 12 do
    for i := 1 to n do
      case data[i] of
        1: a := a + i;
        2: a := a - data[i];
        3: work[i] := a
      else
        a := a xor i
      end;
  Dispatch := a
end;

{ ---- Calls ---- }

function Twice(item: longint): longint;
begin
  Twice := item + item
end;

function Blend(first, second: longint): longint;
begin
  Blend := Twice(first) - Twice(second)
end;

function Nesting(n: longint): int64;
var i, pass: longint;
begin
  for pass := 1 to 3 do
    for i := 1 to n do work[i] := Blend(data[i], pass);
  Nesting := work[n]
end;

procedure Deposit(account, amount: longint);
begin
  work[account] := work[account] + amount
end;

function Calls(n: longint): int64;
var i, pass: longint;
begin
  for pass := 1 to 8 do
    for i := 1 to n do Deposit(i, pass);
  Calls := work[n]
end;

function IsSafe(row, place: longint): boolean;
var other: longint;
begin
  for other := 1 to row - 1 do
    if (column[other] = place) or (abs(column[other] - place) = row - other) then exit(false);
  IsSafe := true
end;

function Placements(row: longint): longint;
var place, count: longint;
begin
  if row > 8 then exit(1);
  count := 0;
  for place := 1 to 8 do
    if IsSafe(row, place) then
    begin
      column[row] := place;
      count := count + Placements(row + 1)
    end;
  Placements := count
end;

function Queens(n: longint): int64;
var i, count: longint;
begin
  count := 0;
  for i := 1 to n div 16384 do count := count + Placements(1);
  Queens := count
end;

{ ---- Arithmetic ---- }

function Digits(n: longint): int64;
var i, place, base, rest, sum: longint;
begin
  sum := 0;
  base := 9 + data[0] and 1;
  for i := 1 to n do
  begin
    rest := 100000 + i;
    for place := 1 to 4 do
    begin
      sum := sum + rest mod base;
      rest := rest div base
    end
  end;
  Digits := sum
end;

function Powers(n: longint): int64;
var i, modulus, power: longint;
begin
  modulus := 30011 + data[0] and 2;
  power := 1;
  for i := 1 to 3 * n do power := (power * 17 + i) mod modulus;
  Powers := power
end;

function Mixing(n: longint): int64;
var i, pass: longint; a, b: longword;
begin
  for pass := 1 to 8 do
    for i := 1 to n do
    begin
      a := data[i];
      b := (a shl 7) xor (a shr 3);
      work[i] := (b and not a) or (a shr pass) xor b
    end;
  Mixing := work[n]
end;

function Bits(n: longint): int64;
var i, pass, sum: longint;
begin
  sum := 0;
  for pass := 1 to 4 do
    for i := 1 to n do
      sum := sum + PopCnt(longword(data[i])) + BsfDWord(data[i] or 256);
  Bits := sum
end;

function Scaling(n: longint): int64;
var i, pass: longint; factor: real;
begin
  factor := reals[0];
  for pass := 1 to 12 do
    for i := 1 to n do shares[i] := factor * reals[i] * reals[i - 1];
  Scaling := trunc(1000 * shares[n])
end;

function Moments(n: longint): int64;
var i, pass: longint; sum, squares: real;
begin
  sum := 0;
  squares := 0;
  for pass := 1 to 10 do
    for i := 1 to n do
    begin
      sum := sum + reals[i];
      squares := squares + reals[i] * reals[i]
    end;
  Moments := trunc(squares - sum)
end;

function Relaxation(n: longint): int64;
var i, j, pass: longint;
begin
  for pass := 1 to n div 2048 do
    for i := 1 to Side - 1 do
      for j := 1 to Side - 1 do
        shares[j] := plate[i - 1, j] + plate[i + 1, j] + plate[i, j - 1] - plate[i, j + 1];
  Relaxation := trunc(100 * shares[5])
end;

function Ratios(n: longint): int64;
var i, pass: longint;
begin
  for pass := 1 to 8 do
    for i := 1 to n do shares[i] := reals[i] / reals[i - 1] / reals[pass];
  Ratios := trunc(100 * shares[n])
end;

function Roots(n: longint): int64;
var i, pass: longint;
begin
  for pass := 1 to 6 do
    for i := 1 to n do shares[i] := sqrt(sqr(reals[i]) + reals[pass]);
  Roots := trunc(100 * shares[n])
end;

{ ---- Memory ---- }

function Strides(n: longint): int64;
var p, pass, count: longint;
begin
  count := 0;
  for pass := 1 to 16 do
  begin
    p := pass;
    while p < n do
    begin
      p := p + 1 + data[p] and 3;
      count := count + 1
    end
  end;
  Strides := count
end;

function Gathering(n: longint): int64;
var i, pass: longint; sum: int64;
begin
  sum := 0;
  for pass := 1 to 4 do
    for i := 0 to 2 * n - 1 do sum := sum + table[table[i + pass * n]];
  Gathering := sum
end;

function Cycles(n: longint): int64;
var i, p: longint;
begin
  p := 0;
  for i := 1 to 2 * n do p := table[p];
  Cycles := p
end;

function Lists(n: longint): int64;
var pass: longint; sum: int64; p: Link;
begin
  sum := 0;
  for pass := 1 to 8 do
  begin
    p := nodes[Size - n].next;
    while p <> nil do
    begin
      sum := sum + p^.key;
      p := p^.next
    end
  end;
  Lists := sum
end;

function Trees(n: longint): int64;
var i, depth: longint; p: Link;
begin
  depth := 0;
  for i := 1 to n div 4 do
  begin
    p := root;
    while (p <> nil) and (p^.key <> data[i] + 1) do
    begin
      if data[i] < p^.key then p := p^.left else p := p^.right;
      depth := depth + 1
    end
  end;
  Trees := depth
end;

function Fields(n: longint): int64;
var i: longint; p: ^Person;
begin
  for i := 1 to 8 * n do
  begin
    p := @people[i and 255];
    p^.score := p^.age + p^.height - p^.weight + i
  end;
  Fields := people[7].score
end;

function Copies(n: longint): int64;
var i: longint;
begin
  for i := 1 to 2 * n do lines[i and 127] := lines[128 + data[i shr 1] and 127];
  Copies := lines[7][7]
end;

function Records(n: longint): int64;
var i: longint;
begin
  for i := 1 to 8 * n do people[i and 127] := people[255 - i and 127];
  Records := people[7].age
end;

{ ---- Sets and strings ---- }

function Unions(n: longint): int64;
var i: longint;
begin
  for i := 1 to n do
    alphabets[i and 31] := alphabets[32 + i and 31] + alphabets[i shr 5 and 63] * alphabets[40];
  Unions := ord('c' in alphabets[3])
end;

function Members(n: longint): int64;
var i, pass, count: longint;
begin
  count := 0;
  for pass := 1 to 8 do
    for i := 1 to n do count := count + ord(script[i] in alphabets[pass]);
  Members := count
end;

function Joining(n: longint): int64;
var i, count: longint; joined: string;
begin
  count := 0;
  for i := 1 to n div 2 do
  begin
    joined := words[i and 63] + words[i shr 6 and 63];
    if joined = words[5] then count := count + 1;
    count := count + length(joined)
  end;
  Joining := count
end;

function Cipher(n: longint): int64;
var i, pass: longint;
begin
  for pass := 1 to 12 do
    for i := 1 to n do script[i] := chr(ord(script[i]) xor pass);
  Cipher := ord(script[n])
end;

{ ---- The driver ---- }

function RunKernel(kernel, n: longint): int64;
begin
  case kernel of
    1: RunKernel := PrefixSums(n);
    2: RunKernel := Reversal(n);
    3: RunKernel := Rotation(n);
    4: RunKernel := LinearSearch(n);
    5: RunKernel := Sentinel(n);
    6: RunKernel := Outliers(n);
    7: RunKernel := Smoothing(n);
    8: RunKernel := Convolution(n);
    9: RunKernel := Polynomial(n);
    10: RunKernel := Transposition(n);
    11: RunKernel := Paths(n);
    12: RunKernel := Partition(n);
    13: RunKernel := Filter(n);
    14: RunKernel := MergeSort(n);
    15: RunKernel := Matching(n);
    16: RunKernel := Subsequence(n);
    17: RunKernel := Logic(n);
    18: RunKernel := Interpreter(n);
    19: RunKernel := Dispatch(n);
    20: RunKernel := Nesting(n);
    21: RunKernel := Calls(n);
    22: RunKernel := Queens(n);
    23: RunKernel := Digits(n);
    24: RunKernel := Powers(n);
    25: RunKernel := Mixing(n);
    26: RunKernel := Bits(n);
    27: RunKernel := Scaling(n);
    28: RunKernel := Moments(n);
    29: RunKernel := Relaxation(n);
    30: RunKernel := Ratios(n);
    31: RunKernel := Roots(n);
    32: RunKernel := Strides(n);
    33: RunKernel := Gathering(n);
    34: RunKernel := Cycles(n);
    35: RunKernel := Lists(n);
    36: RunKernel := Trees(n);
    37: RunKernel := Fields(n);
    38: RunKernel := Copies(n);
    39: RunKernel := Records(n);
    40: RunKernel := Unions(n);
    41: RunKernel := Members(n);
    42: RunKernel := Joining(n);
    43: RunKernel := Cipher(n)
  else
    RunKernel := 0
  end
end;

const
  Names: array[1..KernelCount] of string[15] = (
    'PrefixSums', 'Reversal', 'Rotation', 'LinearSearch', 'Sentinel', 'Outliers', 'Smoothing',
    'Convolution', 'Polynomial', 'Transposition', 'Paths', 'Partition', 'Filter', 'MergeSort',
    'Matching', 'Subsequence', 'Logic', 'Interpreter', 'Dispatch', 'Nesting', 'Calls', 'Queens',
    'Digits', 'Powers', 'Mixing', 'Bits', 'Scaling', 'Moments', 'Relaxation', 'Ratios', 'Roots',
    'Strides', 'Gathering', 'Cycles', 'Lists', 'Trees', 'Fields', 'Copies', 'Records', 'Unions',
    'Members', 'Joining', 'Cipher');

function Draw(bound: longint): longint;
begin
  state := state * 48271 mod 2147483647;
  Draw := state mod bound
end;

procedure Plant(var tree: Link; leaf: Link);
begin
  if tree = nil then tree := leaf
  else if leaf^.key < tree^.key then Plant(tree^.left, leaf)
  else Plant(tree^.right, leaf)
end;

{ The table is one cycle in random order, by Sattolo's shuffle. }
procedure MakeData;
var i, j, item: longint;
begin
  state := 1;
  for i := 0 to Size do
  begin
    data[i] := Draw(65536);
    small[i] := data[i] and 15;
    reals[i] := 1 + Draw(1000) / 1000;
    flags[i] := Draw(2) = 0;
    nodes[i].key := Draw(65536);
    if i < Size then nodes[i].next := @nodes[i + 1];
    if i < 2048 then Plant(root, @nodes[i])
  end;
  for i := 0 to Wide - 1 do table[i] := i;
  for i := Wide - 1 downto 1 do
  begin
    j := Draw(i);
    item := table[i];
    table[i] := table[j];
    table[j] := item
  end;
  for i := 0 to 63 do
    for j := 0 to 7 do words[i] := words[i] + chr(ord('a') + Draw(26))
end;

{ Puts back what kernels sort or overwrite, and brings the table as near as it will come. }
procedure Prepare;
var i, j: longint;
begin
  for i := 0 to Wide div 16 - 1 do spare[i] := table[16 * i];
  work := data;
  for i := 0 to 63 do alphabets[i] := [words[i][1], words[i][2], chr(ord('a') + i and 3)];
  for i := 0 to 255 do
  begin
    for j := 1 to 32 do lines[i][j] := data[i + j];
    people[i].age := data[i]
  end;
  for i := 0 to Size do script[i] := chr(ord('a') + data[i] and 3);
  for i := 0 to Side do
    for j := 0 to Side do
    begin
      grid[i, j] := 1000 + data[i * Side + j] and 1023;
      plate[i, j] := reals[i * Side + j]
    end
end;

function Microseconds: int64;
var now: TimeVal;
begin
  fpGetTimeOfDay(@now, nil);
  Microseconds := int64(now.tv_sec) * 1000000 + now.tv_usec
end;

procedure Time(kernel, n: longint);
var start, checksum: int64;
begin
  Prepare;
  start := Microseconds;
  checksum := RunKernel(kernel, n);
  start := Microseconds - start;
  writeln(Names[kernel], ' ', n, ' ', start, ' ', checksum)
end;

var rounds, turn, kernel: longint;

begin
  readln(rounds);
  MakeData;
  for turn := 1 to rounds do
  begin
    for kernel := 1 to KernelCount do Time(kernel, Size div 4);
    for kernel := 1 to KernelCount do Time(kernel, Size)
  end
end.
