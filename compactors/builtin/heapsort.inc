{ Sinks an entry from Parent in the binary heap that ends with the entry at Last. }
procedure Sift(Bias, Parent, Last, Key, Distance: Address); inline;
var
  Child: Address;
begin
  Child := Parent + Parent - Bias;
  while Child <= Last do
  begin
    {@ NSIFT in total }
    if (Child < Last) and {@ NPAIR in total } (M[Child] < M[Child + EntryWords]) then
      {@ NRIGHT in total } Child := Child + EntryWords;
    if M[Child] < Key then
      {@ NEARLY in total } break;
    CopyEntry(Child, Parent);
    Parent := Child;
    Child := Parent + Parent - Bias
  end;
  M[Parent] := Key;
  M[Parent + 1] := Distance
end;

{ Heapsort of the entries from First up to Finish: it needs no stack. }
procedure Sort(Finish: Address); inline;
var
  Bias, Last, Parent, Key, Distance: Address;
begin
  Bias := First - EntryWords;
  Last := Finish - EntryWords;
  Parent := First + (Finish - First) shr 2 shl 1;
  while Parent > First do
  begin
    {@ NPARENT in total } Parent := Parent - EntryWords;
    Sift(Bias, Parent, Last, M[Parent], M[Parent + 1])
  end;
  while Last >= First do
  begin
    {@ NSORT in total } Key := M[Last];
    Distance := M[Last + 1];
    CopyEntry(First, Last);
    Last := Last - EntryWords;
    Sift(Bias, First, Last, Key, Distance)
  end
end;
