procedure Thread(Field: Address); inline;
var
  Target: Address;
begin
  if M[Field] <> Null then
  begin
    {@ NAP in total } Target := M[Field];
    M[Field] := M[Target];
    M[Target] := Field
  end
end;
