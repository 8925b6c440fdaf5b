{ Writes one page of the to-space and no word outside it, so a cell that lies across pages is moved
  in pieces. P is the page's first cell. }
procedure FillPage(Page, P: Address); inline;
var
  I: longint;
  Bottom, Top, NewAddress, Ahead, Distance, First, Past, Field, LastField: Address;
begin
  Bottom := PageStart[Page];
  Top := PageStart[Page + 1];
  NewAddress := FirstMoved[Page];
  repeat
    Ahead := Bits[P shr BlockShift] shr (P and BitMask);
    if Ahead <> 0 then
    begin
      {@ PIECES in total } P := P + BsfDWord(Ahead);
      Distance := NewAddress - P;
      First := NewAddress;
      Past := First + Size(P);
      Field := First + 3;
      LastField := First + 2 + M[P + 2];
      if First < Bottom then
      begin
        {@ HEADCUTS in total } First := Bottom;
        if Field < Bottom then
          {@ NCUTLOW in total } Field := Bottom
      end;
      if Past > Top then
      begin
        {@ TAILCUTS in total } Past := Top;
        if LastField >= Top then
          {@ NCUTHIGH in total } LastField := Top - 1
      end;
      for I := First to Past - 1 do
        {@ WORDS in total } M[I] := M[I - Distance];
      for I := Field to LastField do
        {@ FIELDS in total } Update(I);
      NewAddress := Past;
      P := Past - Distance
    end
    else
      {@ NGAP in total } P := (P or BitMask) + 1
  until NewAddress >= Top
end;
