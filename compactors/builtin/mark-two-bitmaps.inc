{$i mark-stack.inc}
{$i set-bits.inc}

procedure Reach(P: Address); inline;
const
  TopBit = $80000000;
var
  Block: Address;
begin
  if (Bits[P shr BlockShift] shr (P and BitMask)) and 1 = 0 then
  begin
    {@ NMC in total } SetBits(P, Next(P) - 1);
    Block := P shr BlockShift;
    Starts[Block] := Starts[Block] or (Address(TopBit) shr (P and BitMask));
    Push(P)
  end
end;

{$i collect.inc}
