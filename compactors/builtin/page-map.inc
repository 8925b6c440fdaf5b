{ The cell that holds a live word. Starts has its bits in the opposite order to Bits, so that the
  lowest bit is the nearest start below. }
function CellAt(Source: Address): Address; inline;
var
  P, Behind: Address;
begin
  P := Source; { inlined by Free Pascal 3.2, a change to Source would reach the caller's }
  Behind := Starts[P shr BlockShift] shr (BitMask - (P and BitMask));
  while Behind = 0 do
  begin
    {@ NBACK in total } P := (P or BitMask) - (BitMask + 1);
    Behind := Starts[P shr BlockShift]
  end;
  CellAt := P - BsfDWord(Behind)
end;

{ The word of a block that moves to NewAddress. }
function SourceOf(Block, NewAddress: Address): Address; inline;
var
  I: longint;
  Rest: Address;
begin
  Rest := Bits[Block];
  for I := Offsets[Block] + 1 to NewAddress do
    {@ NRANK in total } Rest := Rest and (Rest - 1);
  SourceOf := (Block shl BlockShift) + BsfDWord(Rest)
end;

{ Gives each block its offset, and each page its first cell and that cell's new address. A page is
  no smaller than a block, so a block starts at most one. }
procedure MapPages; inline;
var
  Block: longint;
  NewAddress, Boundary, Source, Cell, CellEnd: Address;
begin
  NewAddress := ToStart;
  Boundary := ToStart;
  Cell := Null;
  CellEnd := Null;
  Pages := 0;
  for Block := Start shr BlockShift to (Stop - 1) shr BlockShift do
  begin
    {@ NBLK } Offsets[Block] := NewAddress;
    NewAddress := NewAddress + PopCnt(Bits[Block]);
    if NewAddress > Boundary then
    begin
      {@ NPAGE } Source := SourceOf(Block, Boundary);
      if Source >= CellEnd then
      begin
        {@ NFIRST } Cell := CellAt(Source);
        CellEnd := Next(Cell)
      end;
      PageStart[Pages] := Boundary;
      FirstCell[Pages] := Cell;
      FirstMoved[Pages] := Boundary - (Source - Cell);
      Pages := Pages + 1;
      Boundary := Boundary + PageWords
    end
  end;
  PageStart[Pages] := NewAddress
end;

procedure ClearMarks; inline;
var
  Block: longint;
begin
  for Block := Start shr BlockShift to (Stop - 1) shr BlockShift do
  begin
    {@ NBLK } Bits[Block] := 0;
    Starts[Block] := 0
  end
end;
