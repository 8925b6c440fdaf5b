{ Meurer: Jonkers with pointers to interior headers. It follows Algorithm 2 of "Fast garbage
  compaction with interior pointers". An interior header holds only its offset in the cell, so, as
  Meurer notes, Update need not look ahead for the cell's own header. Thread tests for nil.

  Invariant: a cell's thread lists first the fields that point to its first word; then, for each
  interior header pointed to, a tagged link to that header and the fields that point to it.
  Space: a mark bit and two more bits per cell, and the program's own interior headers.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against meurer.c. }
unit Meurer;

interface

{$i builtin/store.inc}

procedure Compact;
procedure Collect;

implementation

{$i builtin/cell.inc}
{$i builtin/header.inc}

const
  InteriorLink = Tag;
  InteriorHeader = 4 * Tag;

procedure Thread(Field: Address); inline;
var
  Target, Link: Address;
begin
  if M[Field] <> Null then
  begin
    {@ NAP in total } Target := M[Field];
    if M[Target] >= InteriorHeader then
    begin
      {@ NIH in total } Link := Target - (M[Target] - InteriorHeader);
      while M[Link] < InteriorLink do
        {@ NWALK in total } Link := M[Link];
      M[Field] := M[Link];
      M[Target] := Field;
      M[Link] := Target + InteriorLink
    end
    else
    begin
      M[Field] := M[Target];
      M[Target] := Field
    end
  end
end;

{$i builtin/thread-fields.inc}
{$i builtin/move-cell.inc}

{ Target starts as NewAddress, and follows the interior headers along the thread. }
procedure Update(P, NewAddress, Target: Address); inline;
var
  Link, Rest, Inner, Offset: Address;
begin
  Link := M[P];
  while Link < MarkedHeader do
    if Link < InteriorLink then
    begin
      {@ NAP in total } Rest := M[Link];
      M[Link] := Target;
      Link := Rest
    end
    else
    begin
      {@ NIH in total } Inner := Link - InteriorLink;
      Offset := Inner - P;
      Link := M[Inner];
      M[Inner] := Offset + InteriorHeader;
      Target := NewAddress + Offset
    end;
  M[P] := Link
end;

procedure Compact;
var
  P, Following, NewAddress: Address;
begin
  { First pass: update the pointers from below, and thread every pointer. }
  ThreadRoots;
  P := Start;
  NewAddress := Start;
  repeat
    {@ NC } if Marked(P) then
    begin
      {@ NMC } Update(P, NewAddress, NewAddress);
      ThreadChildren(P);
      NewAddress := NewAddress + Size(P)
    end;
    P := Next(P)
  until P = Stop;

  { Second pass: update the other pointers, and move. A move can overwrite the cell's old size. }
  P := Start;
  NewAddress := Start;
  repeat
    {@ NC } Following := Next(P);
    if Marked(P) then
    begin
      {@ NMC } Update(P, NewAddress, NewAddress);
      Unmark(P);
      MoveWords(P, NewAddress, Size(P));
      NewAddress := Next(NewAddress)
    end;
    P := Following
  until P = Stop
end;

{$i builtin/mark-stack.inc}

procedure Reach(P: Address); inline;
begin
  if M[P] >= InteriorHeader then
    {@ NINNER in total } P := P - (M[P] - InteriorHeader);
  if M[P] >= UnmarkedHeader then
  begin
    {@ NMC in total } M[P] := M[P] - (UnmarkedHeader - MarkedHeader);
    Push(P)
  end
end;

{$i builtin/collect.inc}

end.
