{$i after-garbage.inc}

{ Makes one cell of the garbage block at Hole, and returns the address after it. }
function CombineGarbage(Hole: Address): Address; inline;
var
  Finish: Address;
begin
  Finish := AfterGarbage(Hole);
  M[Hole + 1] := Finish - Hole;
  CombineGarbage := Finish
end;
