{ What a generated program tallies about itself: each line and each operation as it happens.
  It shares nothing with the product. The totals go to standard error at the end. }
unit tally;
{$mode objfpc}

interface

type Operation = (opASSIGN, opSUB1, opADDITION, opSUBTRACT, opMULT, opDIVIDE, opCOND, opAND, opOR,
  opNEGATION, opIFOH, opCASEOH, opWHILEOH, opREPEATOH, opFOROH, opGOTOOH, opCALLOH, opDEREF,
  opHALT, opREADLN, opWRITELN);

var Active, IsIso: boolean;

function Tick(kind: Operation): boolean;
function Line(number: longint): boolean;
function Number(kind: Operation; value: longint): longint;
function Remainder(dividend, divisor: longint): longint;
function Truth(kind: Operation; value: boolean): boolean;
procedure Called(isEntry: boolean);

implementation

var
  operations: array[Operation] of int64;
  lines: array[1..20000] of int64;
  kind: Operation;
  i: longint;

function Tick(kind: Operation): boolean;
begin
  if Active then inc(operations[kind]);
  result := true
end;

function Line(number: longint): boolean;
begin
  if Active then inc(lines[number]);
  result := true
end;

function Number(kind: Operation; value: longint): longint;
begin
  Tick(kind);
  result := value
end;

function Remainder(dividend, divisor: longint): longint;
begin
  result := Number(opDIVIDE, dividend mod divisor);
  if IsIso and (result < 0) then inc(result, divisor)
end;

function Truth(kind: Operation; value: boolean): boolean;
begin
  Tick(kind);
  result := value
end;

procedure Called(isEntry: boolean);
begin
  Tick(opCALLOH);
  Active := Active or isEntry
end;

finalization
  for kind in Operation do
    if operations[kind] > 0 then writeln(stderr, kind, ' ', operations[kind]);
  for i := low(lines) to high(lines) do
    if lines[i] > 0 then writeln(stderr, i, ' ', lines[i]);
  flush(stderr)
end.
