{ The Compressor: new addresses from a mark bitmap, in one pass. The method is Kermany and
  Petrank's (2006), but their marker sets a cell's first and last bits. Here, as in Android's ART, it
  sets a bit for every live word. A block is the 32 words that one word of the bitmap covers.
  Garbage is never read.

  Invariant: a live word's new address is its block's offset, plus the number of bits set below it
  in the block. That needs nothing from the heap, so one pass can both update and move.
  Space: a word of bitmap and a word of offset per block.

  Every helper is inline: a macro, as in the paper. `timeformula list paper` defines the names in the
  counts, and `timeformula validate` holds them against compressor.c. }
unit Compressor;

interface

{$i builtin/store.inc}
  Bits, Offsets: array of Address; { by block }

procedure Compact;
procedure Collect;

implementation

{$i builtin/cell.inc}
{$i builtin/move-cell.inc}
{$i builtin/compressor-update.inc}

procedure Compact;
var
  Block: longint;
  P, NewAddress, Ahead, Words: Address;
begin
  NewAddress := Start;
  for Block := Start shr BlockShift to (Stop - 1) shr BlockShift do
  begin
    {@ NBLK } Offsets[Block] := NewAddress;
    NewAddress := NewAddress + PopCnt(Bits[Block])
  end;

  UpdateRoots;
  P := Start;
  NewAddress := Start;
  repeat
    Ahead := Bits[P shr BlockShift] shr (P and BitMask);
    if Ahead <> 0 then
    begin
      {@ NMC } P := P + BsfDWord(Ahead);
      Words := Size(P);
      UpdateChildren(P);
      MoveWords(P, NewAddress, Words);
      NewAddress := NewAddress + Words;
      P := P + Words
    end
    else
      {@ NSKIP } P := (P or BitMask) + 1
  until P >= Stop;

  for Block := Start shr BlockShift to (Stop - 1) shr BlockShift do
    {@ NBLK } Bits[Block] := 0
end;

{$i builtin/mark-bitmap.inc}

end.
