procedure Update(Field: Address); inline;
begin
  M[Field] := M[M[Field]]
end;

procedure UpdateRoots; inline;
var
  I: longint;
begin
  for I := 1 to Roots do
    {@ NIP } if M[I] <> Null then
      {@ NIAP } Update(I)
end;

procedure UpdateChildren(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } if M[I] <> Null then
      {@ NAPC } Update(I)
end;
