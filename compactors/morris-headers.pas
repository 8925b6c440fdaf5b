{ Morris as Cohen and Nicolau (1983) time it: pointers to headers only, and a size at each cell's
  end. So the pass up goes straight to a cell's pointers (section 2.3), and the pass down straight
  to its header (section 4). That pass also moves, and leaps each garbage block.

  Invariant: a marked cell's first word heads a thread, the list of the fields that are waiting for
  its new address. The pass up deals with the pointers to the same cell or a higher one. Cells slide
  to the high addresses, so a pointer that is still below its cell's old address has yet to be
  threaded. The guard is a garbage cell followed by a marked word.
  Space: a mark bit, one more bit and a size field per cell. The marker counts the live words.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against morris-headers.c. }
unit MorrisHeaders; { fpc -Un, as a unit cannot have its file's name }

interface

{$i builtin/store.inc}
  EndSize: array of Address; { a small field of each word; a cell's last word has its size there }
  LiveWords: Address;

procedure Compact;
procedure Collect;

implementation

{$define NPASSED := NGC + 1}
{$i builtin/cell.inc}
{$i builtin/header.inc}
{$i builtin/after-garbage.inc}
{$i builtin/unthread.inc}

procedure Thread(Field, Target: Address); inline;
begin
  M[Field] := M[Target];
  M[Target] := Field
end;

{ The test also rejects nil. }
procedure ThreadForward(P: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } if M[I] >= P then
      {@ NFP - NIAP + NSP in total } Thread(I, M[I])
end;

procedure PassUp; inline;
var
  P, NewAddress, Hole: Address;
begin
  P := Start;
  NewAddress := Stop - LiveWords;
  repeat
    {@ NBT + 1 } while Marked(P) do
    begin
      {@ NMC } ThreadForward(P);
      Update(P, NewAddress);
      NewAddress := NewAddress + Size(P);
      P := Next(P)
    end;
    Hole := P;
    P := AfterGarbage(P);
    EndSize[P - 1] := P - Hole
  until P > Stop
end;

{ The cell at P was at OldAddress. }
procedure ThreadBackward(P, OldAddress: Address); inline;
var
  I: longint;
begin
  for I := P + 3 to P + 2 + M[P + 2] do
    {@ NPC } if M[I] < OldAddress then
      {@ NBP + NMC * (NPC - NAPC) in total } if M[I] <> Null then
        {@ NBP in total } Thread(I, M[I])
end;

{ Highest word first, so Destination may overlap Source from above. }
procedure MoveUp(Source, Destination, Words: Address); inline;
var
  I: longint;
begin
  for I := Words - 1 downto 0 do
    {@ SIZEC } M[Destination + I] := M[Source + I]
end;

procedure PassDown; inline;
var
  P, NewAddress, Words: Address;
begin
  P := Stop + 3 - EndSize[Stop + 2];
  NewAddress := Stop;
  while P > Start do
  begin
    {@ NMC + NBT } Words := EndSize[P - 1];
    P := P - Words;
    if Marked(P) then
    begin
      {@ NMC } EndSize[NewAddress - 1] := Words;
      NewAddress := NewAddress - Words;
      Update(P, NewAddress);
      Unmark(P);
      MoveUp(P, NewAddress, Words);
      ThreadBackward(NewAddress, P)
    end
  end
end;

procedure Compact;
var
  I: longint;
begin
  for I := 1 to Roots do
    {@ NIP } if M[I] <> Null then
      {@ NIAP } Thread(I, M[I]);
  PassUp;
  PassDown
end;

{$i builtin/mark-stack.inc}

procedure Reach(P: Address); inline;
begin
  if M[P] >= UnmarkedHeader then
  begin
    {@ NMC in total } M[P] := M[P] - (UnmarkedHeader - MarkedHeader);
    LiveWords := LiveWords + Size(P);
    Push(P)
  end
end;

{$i builtin/scan-cell.inc}
{$i builtin/mark.inc}

procedure Collect;
begin
  LiveWords := 0;
  Mark;
  Compact
end;

end.
