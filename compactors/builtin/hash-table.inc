var
  Dropped: Address; { the low bits of an address that the hash ignores }

procedure FillSlots(var Slot: Address; Last, Value: Address); inline;
begin
  while Slot <= Last do
  begin
    {@ NSLOT in total } M[Slot] := Value;
    Slot := Slot + 1
  end
end;

{ Fitch and Norman's table H, at Top. Slot K counts the entries below address K shl Dropped. It has
  between one and a half and three slots per entry, or fewer if the free space is short. }
procedure BuildHashTable; inline;
var
  I: longint;
  Limit, Room, Slot: Address;
begin
  Entries := (Top - First) shr 1;
  Limit := Entries + Entries + Entries;
  Room := Stop + 1 - Top;
  if Limit > Room then
    {@ NTIGHT } Limit := Room;
  Dropped := 0;
  while Stop shr Dropped > Limit do
    {@ NSHIFT } Dropped := Dropped + 1;
  Slot := Top;
  for I := 0 to Entries - 1 do
    {@ NBT } FillSlots(Slot, Top + M[First + I + I] shr Dropped, I);
  FillSlots(Slot, Top + Stop shr Dropped + 1, Entries)
end;

{$i binary-search.inc}

{ The test also rejects nil. }
procedure Adjust(Field: Address); inline;
var
  Target, Slot: Address;
begin
  if M[Field] >= FirstHole then
  begin
    {@ NAP - NLP in total } Target := M[Field];
    Slot := Top + Target shr Dropped;
    M[Field] := Relocated(Target, M[Slot], M[Slot + 1])
  end
end;
