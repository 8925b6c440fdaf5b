{ Bubble sort at the costs of Knuth's MIX program, on his sixteen keys (The Art of Computer
  Programming, 5.2.2). Sort takes 8A + 7B + 8C + 1 units.
    A  passes
    B  exchanges
    C  comparisons of keys }
program BubbleOnMix;
const N = 16;
var key: array[1..N] of longint =
  (503, 87, 512, 61, 908, 170, 897, 275, 653, 426, 154, 509, 612, 677, 765, 703);

procedure Sort;
var j, bound, last, item: longint;
{@ cost 1 } begin
  bound := N;
  repeat
    {@ A } {@ cost 8 } last := 0;
    for j := 1 to bound - 1 do
      {@ C } {@ cost 8 } if key[j] > key[j + 1] then
      {@ B } {@ cost 7 } begin
        item := key[j];
        key[j] := key[j + 1];
        key[j + 1] := item;
        last := j
      end;
    bound := last
  until last = 0
end;

begin
  Sort
end.
