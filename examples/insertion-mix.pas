{ Straight insertion at the costs of Knuth's MIX program, on his sixteen keys (The Art of Computer
  Programming, 5.2.1). Sort takes 9B + 10N - 3A - 9 units.
    B  inversions
    A  keys after the first that are less than all before them }
program InsertionOnMix;
const N = 16;
var key: array[1..N] of longint =
  (503, 87, 512, 61, 908, 170, 897, 275, 653, 426, 154, 509, 612, 677, 765, 703);

procedure Sort;
var i, j, item: longint;
begin
  {@ cost 1 } for j := 2 to N do
  {@ cost 7 } begin
    item := key[j];
    i := j - 1;
    repeat
      {@ B + N - 1 - A } {@ cost 3 } if item >= key[i] then break;
      {@ B } {@ cost 6 } key[i + 1] := key[i];
      i := i - 1
    until i = 0;
    key[i + 1] := item
  end
end;

begin
  Sort
end.
