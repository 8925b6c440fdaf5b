{ Sets the bits of the words from P to Last, a block at a time. }
procedure SetBits(P, Last: Address); inline;
const
  AllBits = $FFFFFFFF;
var
  Block, Mask: Address;
begin
  Block := P shr BlockShift;
  Mask := Address(Address(AllBits) shl (P and BitMask));
  while Block < Last shr BlockShift do
  begin
    {@ NCROSS in total } Bits[Block] := Bits[Block] or Mask;
    Block := Block + 1;
    Mask := AllBits
  end;
  Bits[Block] := Bits[Block] or Mask and (Address(AllBits) shr (BitMask - Last and BitMask))
end;
