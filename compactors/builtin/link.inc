function Marked(P: Address): boolean; inline;
begin
  Marked := M[P] <> Null
end;
