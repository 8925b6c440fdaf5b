{ Morris: pointers threaded word by word, in a pass up and a pass down. It follows section 2.3 of
  Cohen and Nicolau (1983), and slides cells to the high addresses. A pointer may point to any word,
  so both passes visit every live word. The pass down also moves, and leaps each garbage block by an
  address that the pass up left in it.

  Invariant: a swapped word heads a thread, the list of the fields that are waiting for its new
  address; the list ends with the word's own content. The pass up threads only pointers to higher
  words, and leaves them updated and tagged as data. The pass down threads the rest.
  Space: two bits per word. The marker sets them, and counts the live words. The word below Start is
  untagged, and the guard is a garbage cell followed by a tagged word.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against morris.c. }
unit Morris;

interface

{$i builtin/store.inc}
  LiveWords: Address;

procedure Compact;
procedure Collect;

implementation

{$i builtin/cell.inc}

const
  DataTag = 1 shl 30; { an untagged word is garbage, and nil counts as data }
  PointerTag = 2 * DataTag;
  SwappedTag = 3 * DataTag;

procedure Thread(Field, Target: Address); inline;
begin
  M[Field] := M[Target];
  M[Target] := Field + SwappedTag
end;

{ Gives Value to the field at the head of a thread, and leaves the rest of it in Content. }
procedure Unthread(var Content: Address; Value: Address); inline;
var
  Field: Address;
begin
  Field := Content - SwappedTag;
  Content := M[Field];
  M[Field] := Value
end;

procedure PassUp; inline;
var
  P, TaggedAddress, Content, Target, Below: Address;
begin
  P := Start;
  TaggedAddress := Stop - LiveWords + DataTag;
  repeat
    {@ NBT + 1 } Content := M[P];
    while Content >= DataTag do
    begin
      while Content >= SwappedTag do
      begin
        {@ NFP + NSF } Unthread(Content, TaggedAddress);
        M[P] := Content
      end;
      if Content >= P + PointerTag then
      begin
        Target := Content - PointerTag;
        if Target = P then
          {@ NSW } M[P] := TaggedAddress
        else
          {@ NFP - NIAP + NSF } Thread(P, Target)
      end;
      {@ NMC * SIZEC } TaggedAddress := TaggedAddress + 1;
      P := P + 1;
      Content := M[P]
    end;
    Below := P - 1;
    repeat
      {@ NGC + 1 } P := Next(P)
    until M[P] >= DataTag;
    M[P - 1] := Below
  until P > Stop
end;

procedure PassDown; inline;
var
  P, NewAddress, Content: Address;
begin
  P := M[Stop + 2];
  NewAddress := Stop;
  while P >= Start do
  begin
    {@ NMB } Content := M[P];
    while Content >= DataTag do
    begin
      {@ NMC * SIZEC } NewAddress := NewAddress - 1;
      while Content >= SwappedTag do
        {@ NBP + NSP - NSF - NSW } Unthread(Content, NewAddress);
      if Content >= PointerTag then
        {@ NBP + NSP - NSF - NSW } Thread(NewAddress, Content - PointerTag)
      else
        M[NewAddress] := Content - DataTag;
      P := P - 1;
      Content := M[P]
    end;
    P := Content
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
  for I := 1 to Roots do
    {@ NIP } if M[I] <> Null then
      {@ NIAP } M[I] := M[I] - DataTag;
  PassDown
end;

{$i builtin/mark-stack.inc}

procedure Reach(P: Address); inline;
begin
  if M[P] < DataTag then
  begin
    {@ NMC in total } M[P] := M[P] + DataTag;
    Push(P)
  end
end;

{ Also tags every word after the first, and counts the cell's words. }
procedure ScanCell(P: Address); inline;
var
  I: longint;
  Words, LastPointer: Address;
begin
  Words := Size(P);
  LiveWords := LiveWords + Words;
  LastPointer := P + 2 + M[P + 2];
  M[P + 1] := Words + DataTag;
  M[P + 2] := M[P + 2] + DataTag;
  for I := P + 3 to LastPointer do
    {@ NPC } if M[I] <> Null then
    begin
      {@ NAPC } Reach(M[I]);
      M[I] := M[I] + PointerTag
    end
    else
      M[I] := DataTag;
  for I := LastPointer + 1 to P + Words - 1 do
    {@ SIZEC - NPC - 3 } M[I] := M[I] + DataTag
end;

{$i builtin/mark.inc}

procedure Collect;
begin
  LiveWords := 0;
  Mark;
  Compact
end;

end.
