procedure AdjustRoots; inline;
var
  I: longint;
begin
  for I := 1 to Roots do
    {@ NIP } Adjust(I)
end;

procedure AdjustChildren(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } Adjust(I)
end;

procedure AdjustPointers; inline;
var
  P: Address;
begin
  AdjustRoots;
  P := Start;
  while P <> Free do
  begin
    {@ NMC } Unmark(P);
    AdjustChildren(P);
    P := Next(P)
  end
end;
