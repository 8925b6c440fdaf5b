{ Marking, depth first. The stack holds the cells whose pointers are still to be followed. }
var
  Depth: Address;

procedure Push(P: Address); inline;
begin
  Stack[Depth] := P;
  Depth := Depth + 1
end;
