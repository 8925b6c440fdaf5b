{ Each pass of the outer loop is a thread. A worker takes every Workers-th page. Under dynamic
  claiming its next page comes from an atomic addition to a shared counter, which counts the same. }
procedure Work(First, Last: Address); inline;
var
  Worker: longint;
  Page: Address;
begin
  for Worker := First to Last do
  begin
    {@ THREADS in total } Page := Worker - 1;
    while Page < Pages do
    begin
      {@ NPAGE in total } FillPage(Page, FirstCell[Page]);
      Page := Page + Workers
    end
  end
end;
