{$i mark-stack.inc}
{$i set-bits.inc}

procedure Reach(P: Address); inline;
begin
  if (Bits[P shr BlockShift] shr (P and BitMask)) and 1 = 0 then
  begin
    {@ NMC in total } SetBits(P, Next(P) - 1);
    Push(P)
  end
end;

{$i collect.inc}
