procedure UpdateRoots; inline;
var
  I: longint;
begin
  for I := 1 to Roots do
    {@ NIP } Update(I)
end;

procedure UpdateChildren(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } Update(I)
end;
