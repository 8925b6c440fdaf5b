{ The run-time support of a counted program. Each tf_ becomes a prefix that the program lacks, and
  the settings come from tf_settings.inc: CounterCount, ValueCount, Capacity, ResultsPath, SeedPath.

  Counters run only between a call of the entry from outside and its end. Each such call leaves a
  row, and equal rows are kept once, with their number. The heap is not touched during the run. }
unit tf_counters;
{$mode fpc}{$R-}{$Q-}{$I-}{$S-}{$B-}{$optimization level2}

interface

type
  { In tf_hiding counters run, but the calls now being made are not in the graph. }
  tf_State = (tf_outside, tf_counting, tf_hiding, tf_hidden);
  { A tf_shared routine is in the graph, and is the target of hidden calls too. }
  tf_Kind = (tf_entry, tf_shared, tf_member, tf_stranger);

procedure tf_count(counter: longint);
function tf_pass(counter: longint): boolean;
function tf_enter(kind: tf_Kind): tf_State;
procedure tf_leave(saved: tf_State);
procedure tf_resume(saved: tf_State; kind: tf_Kind);
function tf_hide(hide: longint): boolean;
procedure tf_note(index: longint; value: int64; must_stay: longint);
procedure tf_note(index: longint; value: qword; must_stay: longint);
procedure tf_ending(place: longint);
{ Hides the system's, so that a run that is given a seed keeps to it. }
procedure Randomize;

implementation

uses lnfodwrf; { gives BackTraceStrFunc the line of an address }

{$i tf_settings.inc}

const
  Width = CounterCount + 2 * ValueCount; { a value follows its status }
  Slots = 2 * Capacity;
  Unseen = 0; Seen = 1; Changed = 2;

type
  Row = array[0..Width] of qword;

var
  state: tf_State;
  step: qword;
  current, total: Row;
  kept: array[1..Capacity] of record first, times: qword; cells: Row end;
  slot: array[0..Slots - 1] of longint;
  keptCount, ending: longint;
  calls, lost: qword;
  nextExit: codepointer;
  seeded: boolean;

procedure tf_count(counter: longint);
begin
  inc(current[counter], step)
end;

function tf_pass(counter: longint): boolean;
begin
  inc(current[counter], step);
  tf_pass := true
end;

procedure KeepRow;
var hash: qword; i: longint;
begin
  hash := 0;
  for i := 0 to Width - 1 do hash := RolQWord((hash xor current[i]) * 1099511628211, 29);
  i := hash mod Slots;
  while (slot[i] <> 0) and (CompareByte(kept[slot[i]].cells, current, SizeOf(Row)) <> 0) do
    i := (i + 1) mod Slots;
  if (slot[i] = 0) and (keptCount < Capacity) then
  begin
    inc(keptCount);
    slot[i] := keptCount;
    kept[keptCount].first := calls;
    kept[keptCount].cells := current
  end;
  if slot[i] = 0 then inc(lost) else inc(kept[slot[i]].times)
end;

procedure tf_leave(saved: tf_State);
var i: longint;
begin
  if (saved = tf_outside) and (state <> tf_outside) then
  begin
    inc(calls);
    KeepRow;
    for i := 0 to CounterCount - 1 do inc(total[i], current[i]);
    FillChar(current, SizeOf(current), 0)
  end;
  state := saved;
  step := ord(state in [tf_counting, tf_hiding])
end;

function StateWithin(caller: tf_State; kind: tf_Kind): tf_State;
begin
  if caller = tf_outside then
    if kind = tf_entry then StateWithin := tf_counting else StateWithin := tf_outside
  else if (caller = tf_hidden) or (kind = tf_stranger) or
          ((caller = tf_hiding) and (kind <> tf_member)) then StateWithin := tf_hidden
  else StateWithin := tf_counting
end;

function tf_enter(kind: tf_Kind): tf_State;
begin
  tf_enter := state;
  tf_leave(StateWithin(state, kind))
end;

procedure tf_resume(saved: tf_State; kind: tf_Kind);
begin
  tf_leave(StateWithin(saved, kind))
end;

function tf_hide(hide: longint): boolean;
begin
  if step <> 0 then
    if hide <> 0 then state := tf_hiding else state := tf_counting;
  tf_hide := true
end;

procedure tf_note(index: longint; value: int64; must_stay: longint);
var status: longint;
begin
  status := CounterCount + 2 * index;
  if state = tf_outside then exit;
  if current[status] = Unseen then
  begin
    current[status] := Seen;
    current[status + 1] := qword(value)
  end
  else if (must_stay <> 0) and (current[status + 1] <> qword(value)) then
    current[status] := Changed
end;

procedure tf_note(index: longint; value: qword; must_stay: longint);
begin
  tf_note(index, int64(value), must_stay);
  if (int64(value) < 0) and (state <> tf_outside) then
    current[CounterCount + 2 * index] := Changed
end;

{ Runs before the program's own exit procedures, which are not part of the run. }
procedure StopCounting;
begin
  ExitProc := nextExit;
  tf_leave(tf_outside)
end;

procedure tf_ending(place: longint);
begin
  if ending = 0 then
  begin
    nextExit := ExitProc;
    ExitProc := @StopCounting
  end;
  ending := place
end;

procedure WriteRow(var results: text; const cells: Row);
var i: longint;
begin
  for i := 0 to Width - 1 do write(results, cells[i], ' ');
  writeln(results)
end;

{ The first line is empty, or says where a run-time error happened. Numbers follow. }
procedure WriteResults;
var results: text; i: longint;
begin
  InOutRes := 0;
  assign(results, ResultsPath);
  rewrite(results);
  if RaiseList <> nil then writeln(results, '!', BackTraceStrFunc(RaiseList^.Addr))
  else if ErrorAddr <> nil then writeln(results, '!', BackTraceStrFunc(ErrorAddr))
  else writeln(results);
  writeln(results, ending, ' ', calls, ' ', lost, ' ', keptCount);
  WriteRow(results, total);
  for i := 1 to keptCount do
  begin
    write(results, kept[i].first, ' ', kept[i].times, ' ');
    WriteRow(results, kept[i].cells)
  end;
  close(results);
  InOutRes := 0
end;

procedure Randomize;
begin
  if not seeded then System.Randomize
end;

procedure ReadSeed;
var source: text;
begin
  assign(source, SeedPath);
  reset(source);
  seeded := IOResult = 0;
  if not seeded then exit;
  read(source, RandSeed);
  close(source)
end;

initialization
  ReadSeed
finalization
  WriteResults
end.
