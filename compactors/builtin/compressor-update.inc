const
  BlockShift = 5;
  BitMask = 31;

procedure Update(Field: Address); inline;
var
  Target, Block, Below: Address;
begin
  if M[Field] <> Null then
  begin
    {@ NAP in total } Target := M[Field];
    Block := Target shr BlockShift;
    Below := (Address(1) shl (Target and BitMask)) - 1;
    M[Field] := Offsets[Block] + PopCnt(Bits[Block] and Below)
  end
end;

{$i update-fields.inc}
