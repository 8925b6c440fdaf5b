{ Jonkers: pointers threaded through each cell's first word, in two passes. It follows Figure 5 of
  Cohen and Nicolau (1983).

  Invariant: a marked cell's first word heads a thread, the list of the fields that are waiting for
  its new address. The list ends with the word's own content, which its tag tells from an address.
  Space: a mark bit, and one more bit per cell.

  Every helper is inline: a macro, as in the paper. docs/assumptions.md defines the names in the
  counts, and `timeformula validate` holds them against jonkers.c. }
unit Jonkers;

interface

type
  Address = cardinal;

var
  M: array of Address; { roots at 1..Roots, cells from Start up to Stop, then the guard }
  Roots, Start, Stop: Address;

procedure Compact;

implementation

const
  Null = 0;
  Tag = 1 shl 29; { the top three bits of a word are its tag }
  MarkedHeader = 2 * Tag;
  UnmarkedHeader = 3 * Tag;

function Marked(P: Address): boolean; inline;
begin
  Marked := M[P] < UnmarkedHeader
end;

procedure Unmark(P: Address); inline;
begin
  M[P] := M[P] + (UnmarkedHeader - MarkedHeader)
end;

function Size(P: Address): Address; inline;
begin
  Size := M[P + 1]
end;

function Next(P: Address): Address; inline;
begin
  Next := P + Size(P)
end;

procedure Thread(Field: Address); inline;
var
  Target: Address;
begin
  if M[Field] <> Null then
  begin
    {@ NAP in total } Target := M[Field];
    M[Field] := M[Target];
    M[Target] := Field
  end
end;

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

procedure MoveWords(Source, Destination, Words: Address); inline;
var
  I: longint;
begin
  for I := 0 to Words - 1 do
    {@ SIZEC } M[Destination + I] := M[Source + I]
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
      {@ NMC } Update(P, NewAddress);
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
      {@ NMC } Update(P, NewAddress);
      Unmark(P);
      MoveWords(P, NewAddress, Size(P));
      NewAddress := Next(NewAddress)
    end;
    P := Following
  until P = Stop
end;

end.
