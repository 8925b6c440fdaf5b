{ The towers of Hanoi. One count is given, and Kirchhoff's law finds the 2^(N + 1) - 1 calls. }
program Hanoi;
const N = 10;
var height: array[1..3] of longint;

procedure MoveTower(discs, source, target, spare: longint);
begin
  if discs > 0 then
  {@ 2^N - 1 in total } begin
    MoveTower(discs - 1, source, spare, target);
    dec(height[source]);
    inc(height[target]);
    MoveTower(discs - 1, spare, target, source)
  end
end;

begin
  height[1] := N;
  height[2] := 0;
  height[3] := 0;
  MoveTower(N, 1, 3, 2);
  writeln(height[3])
end.
