{ Two-Finger: holes filled from the top, in one region for each size of cell. It follows section 3
  of Regenberg's "Mark-Compact Garbage Collection" (2002), and does not keep the order of cells.

  Invariant: in a region, every cell below the lower finger is live, and every live cell from the
  upper finger on has moved and left its new address in its first word.
  Space: a mark bit and one more bit per cell, and two words per region.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against two-finger.c. }
unit TwoFinger; { fpc -Un, as a unit cannot have its file's name }

interface

{$i builtin/store.inc}
  Regions: Address;
  RegionStart: array of Address; { Regions + 1 of them, the last being Stop }
  RegionTop: array of Address;   { the result: where each region's free space begins }

procedure Compact;
procedure Collect;

implementation

{$define NMOVED := NRW}
{$i builtin/cell.inc}
{$i builtin/header.inc}
{$i builtin/move-words.inc}

var
  FirstTop: Address; { no cell below it has moved }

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

{$i builtin/update-fields.inc}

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

{$i builtin/mark-header.inc}

end.
