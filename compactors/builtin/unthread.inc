procedure Update(P, NewAddress: Address); inline;
var
  Link, Rest: Address;
begin
  Link := M[P];
  while Link < MarkedHeader do
  begin
    {@ NAP in total } Rest := M[Link];
    M[Link] := NewAddress;
    Link := Rest
  end;
  M[P] := Link
end;
