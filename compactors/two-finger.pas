{ Two-Finger: holes filled from the top, in one region for each size of cell. It follows section 3
  of Regenberg's "Mark-Compact Garbage Collection" (2002), and does not keep the order of cells.

  Invariant: in a region, every cell below the lower finger is live, and every live cell from the
  upper finger on has moved and left its new address in its first word.
  Space: a mark bit and one more bit per cell, and two words per region.

  Every helper is inline: a macro, as in the paper. docs/assumptions.md defines the names in the
  counts, and `timeformula validate` holds them against two-finger.c. }
unit TwoFinger; { fpc -Un, as a unit cannot have its file's name }

interface

type
  Address = cardinal;

var
  M: array of Address; { roots at 1..Roots, cells from Start up to Stop, then the guard }
  Roots, Start, Stop: Address;
  Regions: Address;
  RegionStart: array of Address; { Regions + 1 of them, the last being Stop }
  RegionTop: array of Address;   { the result: where each region's free space begins }

procedure Compact;

implementation

const
  Tag = 1 shl 29; { the top three bits of a word are its tag }
  MarkedHeader = 2 * Tag;
  UnmarkedHeader = 3 * Tag;

var
  FirstTop: Address; { no cell below it has moved }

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

procedure MoveWords(Source, Destination, Words: Address); inline;
var
  I: longint;
begin
  for I := 0 to Words - 1 do
    {@ NRW in total } M[Destination + I] := M[Source + I]
end;

procedure FillHoles(Region: longint); inline;
var
  Lower, Upper, Words: Address;
begin
  Lower := RegionStart[Region];
  Upper := RegionStart[Region + 1];
  Words := Size(Lower);
  while Lower <> Upper do
  begin
    if not Marked(Lower) then
    begin
      repeat
        {@ NGC in total } Upper := Upper - Words
      until (Upper = Lower) or {@ NGC - NMEET in total } Marked(Upper);
      if Upper = Lower then
        {@ NMEET in total } break;
      {@ NRC in total } MoveWords(Upper, Lower, Words);
      M[Upper] := Lower
    end;
    {@ NMC in total } Lower := Lower + Words
  end;
  RegionTop[Region] := Lower
end;

{ The first test also rejects nil. The second tells a moved cell from one in a later region. }
procedure Update(Field: Address); inline;
var
  NewAddress: Address;
begin
  if M[Field] >= FirstTop then
  begin
    {@ NHP in total } NewAddress := M[M[Field]];
    if NewAddress < MarkedHeader then
      {@ NRP in total } M[Field] := NewAddress
  end
end;

procedure UpdateRoots; inline;
var
  I: longint;
begin
  for I := 1 to Roots do
    {@ NIP } Update(I)
end;

procedure UpdateChildren(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } Update(I)
end;

procedure UpdateRegion(Region: longint); inline;
var
  P, Top, Words: Address;
begin
  P := RegionStart[Region];
  Top := RegionTop[Region];
  Words := Size(P);
  while P <> Top do
  begin
    {@ NMC in total } Unmark(P);
    UpdateChildren(P);
    P := P + Words
  end
end;

procedure Compact;
var
  Region: longint;
begin
  for Region := 0 to Regions - 1 do
    {@ NREG } FillHoles(Region);
  FirstTop := RegionTop[0];
  UpdateRoots;
  for Region := 0 to Regions - 1 do
    {@ NREG } UpdateRegion(Region)
end;

end.
