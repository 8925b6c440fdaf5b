function AfterGarbage(P: Address): Address; inline;
begin
  repeat
    {@ NPASSED in total } P := Next(P)
  until Marked(P);
  AfterGarbage := P
end;
