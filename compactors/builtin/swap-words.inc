procedure SwapWords(One, Other: Address); inline;
var
  Held: Address;
begin
  Held := M[One];
  M[One] := M[Other];
  M[Other] := Held
end;
