procedure ThreadRoots; inline;
var
  I: longint;
begin
  for I := 1 to Roots do
    {@ NIP } Thread(I)
end;

procedure ThreadChildren(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } Thread(I)
end;
