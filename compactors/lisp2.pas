{ Lisp 2: a forwarding address in each cell, in three passes. It follows Figure 2 of Cohen and
  Nicolau (1983), and its formula is their Figure 7.

  Invariant: a cell's first word, its link, is nil unless the cell is marked; after the first pass
  it is the cell's new address. A marked guard cell at Stop ends the last run of garbage.
  Space: one word per cell.

  Every helper is inline: a macro, as in the paper. docs/assumptions.md defines the names in the
  counts, and `timeformula validate` holds them against lisp2.c. }
unit Lisp2;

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

function Marked(P: Address): boolean; inline;
begin
  Marked := M[P] <> Null
end;

function Size(P: Address): Address; inline;
begin
  Size := M[P + 1]
end;

function Next(P: Address): Address; inline;
begin
  Next := P + Size(P)
end;

procedure Combine(P: Address); inline;
begin
  M[P + 1] := Size(P) + Size(Next(P))
end;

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
  { First pass: give each marked cell its new address, and make one cell of each garbage block. }
  P := Start;
  NewAddress := Start;
  while P <> Stop do
  begin
    {@ NMC + NGB } if Marked(P) then
    begin
      {@ NMC } M[P] := NewAddress;
      NewAddress := NewAddress + Size(P)
    end
    else
      while not Marked(Next(P)) do
        {@ NGC - NGB } Combine(P);
    P := Next(P)
  end;

  { Second pass: replace each pointer by its target's link. }
  UpdateRoots;
  P := Start;
  repeat
    {@ NMC + NGB } if Marked(P) then
      {@ NMC } UpdateChildren(P);
    P := Next(P)
  until P = Stop;

  { Third pass: unmark and move. A move can overwrite the cell's old size. }
  P := Start;
  repeat
    {@ NMC + NGB } Following := Next(P);
    if Marked(P) then
    begin
      {@ NMC } NewAddress := M[P];
      M[P] := Null;
      MoveWords(P, NewAddress, Size(P))
    end;
    P := Following
  until P = Stop
end;

end.
