procedure AddEntry(Block: Address); inline;
var
  Distance: Address;
begin
  Distance := Scan - Free;
  Scan := AfterGarbage(Scan);
  M[Top] := Block;
  M[Top + 1] := Distance;
  Top := Top + EntryWords
end;
