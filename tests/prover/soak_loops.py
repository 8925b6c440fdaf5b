#!/usr/bin/env python3
"""Holds `derive` against the tallies of random programs under Free Pascal.

soak_loops.py SEED COUNT tries that many programs; with SEED alone it prints one. Each is derived once
in symbols, which is held against every run that meets its conditions, and with --set for some runs,
in whichever region they lie. Where flows stay open, some values of them must give all the counts.
"""
import collections
import contextlib
import json
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent)]

from harness import PROGRAM, Formula
from random_loops import Program, generate

BATCH, RUNS_SET, SLOW_SECONDS = 250, 2, 2
DRIVER = """{$mode objfpc}{$goto on} uses sysutils, math;
var tally: array[0..999] of longint; ticks, noise: longint; kept: ansistring;
procedure Tick(mark: longint); begin inc(tally[mark]); inc(ticks); if ticks > 30000 then abort end;
procedure Keep(name: string; value: int64); begin if length(kept) < 200 then kept := format('%s%s %d,', [kept, name, value]) end;
procedure Resize(var d: TBytes; size: int64); begin if size > 9999 then abort; setlength(d, size) end;
function random(limit: longint): longint; begin noise := (noise * 75 + 74) mod 65537; result := noise shr 3 mod limit end;
type Sample = procedure(n, m: longint);
procedure Run(program_: Sample; seed, n, m: longint);
var mark: longint;
begin
  fillchar(tally, sizeof(tally), 0); ticks := 0; kept := ''; noise := abs(seed + 7 * n + m) mod 65536;
  try program_(n, m) except exit end;
  write(seed, ' ', n, ' ', m, ';', kept, ';');
  for mark := 0 to 999 do if tally[mark] > 0 then write('V', mark, '_ ', tally[mark], ',');
  writeln
end;
"""


class Run(NamedTuple):
    sizes: dict[str, int]
    kept: dict[str, int]  # values that loops leave in variables
    counts: dict[str, int]


class Fault(Exception):
    pass


def runs_of(folder: Path, programs: dict[int, Program]) -> dict[int, list[Run]]:
    """Those that end, and without an error. All the programs are compiled as one."""
    text, calls = DRIVER, ""
    for seed, program in programs.items():
        own = re.sub(r"V(\d+)_;", r"Tick(\1);", program.declarations)
        own = re.sub(r"{Keep\((\w+)\)}", r"Keep('\1', \1);", own).replace("setlength(", "Resize(")
        sizes = "".join(f"Run(@P{seed}, {seed}, {n}, {m}); " for n, m in dict.fromkeys(program.sizes))
        text += f"procedure P{seed}(n, m: longint);\n{own}begin Main(n, m) end;\nprocedure All{seed}; begin {sizes} end;\n"
        calls += f"All{seed};\n"
    (folder / "batch.pas").write_text(f"{text}begin\n{calls}end.")
    built = subprocess.run(["fpc", "-v0", "-O-", "batch.pas"], cwd=folder, capture_output=True, text=True, check=False)
    if built.returncode:
        refused = {int(re.findall(r"procedure P(\d+)", "\n".join(text.split("\n")[:int(line)]))[-1])
                   for line in re.findall(r"\((\d+),\d+\) Error: Can't determine which overloaded", built.stdout)}
        if not refused:
            raise RuntimeError(built.stdout)
        return runs_of(folder, {seed: program for seed, program in programs.items() if seed not in refused})
    runs = collections.defaultdict(list)
    done = subprocess.run(["./batch"], cwd=folder, capture_output=True, text=True, check=True, timeout=60)
    for line in done.stdout.splitlines():
        head, *rest = line.split(";")
        seed, n, m = map(int, head.split())
        kept, counts = ({name: int(value) for name, value in map(str.split, part.split(",")[:-1])} for part in rest)
        runs[seed].append(Run({"n": n, "m": m}, kept, counts))
    return runs


def seconds_used() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def derive(folder: Path, program: Program, values: dict[str, int], outcomes: collections.Counter[str], *options: str) -> Any:
    """None if it declines because something overflows."""
    arguments = [word for name, value in values.items() for word in ("--set", f"{name}={value}")]
    arguments += [] if program.reads_sizes else ["--entry", "Main"]
    before = seconds_used()
    done = subprocess.run([str(PROGRAM), "derive", "one.pas", "--format", "json", *arguments, *options], cwd=folder,
                          capture_output=True, text=True, timeout=300, check=False)
    if seconds_used() - before > SLOW_SECONDS and PROGRAM.parent.name != "sanitize":
        raise Fault(f"slow: {seconds_used() - before:.1f} s with {values}")
    if done.returncode == 1 and "overflow" in done.stderr:
        outcomes["runs declined for overflow"] += 1
        return None
    if done.returncode:
        errors = [line for line in done.stderr.splitlines() if "error" in line.lower()]
        raise Fault(f"status {done.returncode} with {values}: {errors[:1]}")
    return json.loads(done.stdout)


def is_solvable(rows: list[list[Fraction]]) -> bool:
    """Each row is a constant and then coefficients, and is to add up to 0."""
    while rows:
        row = rows.pop()
        column = next((i for i in range(1, len(row)) if row[i]), None)
        if column is not None:
            rows = [[a - b * other[column] / row[column] for a, b in zip(other, row)] for other in rows]
        elif row[0]:
            return False
    return True


def is_linear(count: str, flows: list[str]) -> bool:
    """Printed counts are expanded, so a name inside parentheses is an argument or an exponent."""
    return not any(found[0] in flows and (count.count("(", 0, found.start()) > count.count(")", 0, found.start())
                                          or "^" in count[max(found.start() - 1, 0):found.end() + 1])
                   for found in re.finditer(r"\w+", count))


class Derived:
    def __init__(self, result: Any) -> None:
        self.names = [flow["name"].lower() for flow in result["open"]]
        self.flows = [flow["name"].lower() for flow in result["open"] if flow["counts"]]
        self.counts = {name: Formula(count) for name, count in result["operations"].items() if re.fullmatch(r"V\d+_", name)}
        self.nonlinear = {name for name, count in result["operations"].items() if not is_linear(count.lower(), self.flows)}
        self.texts = [text for text in result["conditions"] if not set(re.findall(r"\w+", text.lower())) & set(self.flows)]
        self.has_conditions_on_flows = len(self.texts) < len(result["conditions"])
        self.conditions = [Formula(text) for text in self.texts]

    def knows_conditions(self, values: dict[str, int]) -> bool:
        return all(set(re.findall(r"\b[a-z]\w*\b(?!\()", text.lower())) <= set(values) for text in self.texts)

    def applies(self, values: dict[str, int]) -> bool:
        try:
            return all(condition.value(values) for condition in self.conditions)
        except (KeyError, ValueError, ArithmeticError):
            return False

    def hold(self, values: dict[str, int], run: Run, how: str) -> None:
        """A count with a symbol that the run gives no value, or not linear in the open flows, is passed over."""
        rows, wrong = [], {}
        at_zero = {**values, **dict.fromkeys(self.flows, 0)}
        for name in {*self.counts, *run.counts} - self.nonlinear:
            count = self.counts.get(name, Formula("0")).value
            try:
                constant = count(at_zero)
            except KeyError:
                continue
            except (ValueError, ArithmeticError) as error:
                raise Fault(f"WRONG {how} {values}: {name} has no value: {error}") from None
            rows.append([constant - run.counts.get(name, 0)] + [count({**at_zero, flow: 1}) - constant for flow in self.flows])
            if rows[-1][0] and not any(rows[-1][1:]):
                wrong[name] = f"{constant}, not {run.counts.get(name, 0)}"
        if not is_solvable(rows):
            raise Fault(f"WRONG {how} {values}: {wrong or 'no values of the open flows give the counts'}")


def hold_in_its_piece(folder: Path, program: Program, derived: Derived, values: dict[str, int], run: Run, how: str,
                      outcomes: collections.Counter[str]) -> None:
    """A boundary may lie in the open flows, whose values the run does not tell. Then one of the pieces must fit."""
    try:
        derived.hold(values, run, how)
        return
    except Fault:
        result = derive(folder, program, values, outcomes, "--pieces") if derived.has_conditions_on_flows else None
        pieces = [Derived({**result, **piece}) for piece in result["pieces"]] if result else []
        for piece in pieces if len(pieces) > 1 else []:
            with contextlib.suppress(Fault):
                if piece.applies(values) and piece.has_conditions_on_flows:
                    piece.hold(values, run, how)
                    outcomes["of those runs, in a piece that the open flows decide"] += 1
                    return
        raise


def hold(folder: Path, program: Program, runs: list[Run], outcomes: collections.Counter[str], most_set: int) -> None:
    (folder / "one.pas").write_text(program.text())
    result = derive(folder, program, {}, outcomes)
    general = result and Derived(result)
    if general and {"n", "m"} & set(general.names):
        outcomes["programs left out, since n or m is listed as the name of a later value"] += 1
        return
    for run in runs:
        if general and general.applies(run.sizes):
            hold_in_its_piece(folder, program, general, run.sizes, run, "in symbols at", outcomes)
            outcomes["runs held against the formula in symbols"] += 1
    for run in runs[:most_set]:
        values = run.sizes
        result = derive(folder, program, values, outcomes)
        wanted = {flow["name"]: run.kept[flow["name"]] for flow in (result["open"] if result else []) if flow["name"] in run.kept}
        if wanted:
            values = {**values, **wanted}
            result = derive(folder, program, values, outcomes)
        derived = result and Derived(result)
        if derived and derived.applies(values):
            hold_in_its_piece(folder, program, derived, values, run, "with --set", outcomes)
            outcomes["runs held against --set, " + ("some flows open" if derived.names else "all counted")] += 1
        elif derived and derived.knows_conditions(values):
            raise Fault(f"a listed condition is false with {values}: {result['conditions']}")
        elif derived:
            outcomes["runs whose formula depends on a value that was not recorded"] += 1


def faults(first: int, count: int, outcomes: collections.Counter[str]) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        for start in range(first, first + count, BATCH):
            programs = {seed: generate(seed) for seed in range(start, min(start + BATCH, first + count))}
            runs = runs_of(Path(name), programs)
            for seed, program in programs.items():
                outcomes["programs" if runs[seed] else "programs left out, since fpc refuses them or no run ends"] += 1
                if not runs[seed]:
                    continue
                try:
                    hold(Path(name), program, runs[seed][seed % 2:] or runs[seed], outcomes, RUNS_SET)
                except (Fault, subprocess.TimeoutExpired) as fault:
                    yield f"seed {seed}: {fault}"


def main(first: int, count: int) -> bool:
    outcomes: collections.Counter[str] = collections.Counter({"faults": 0})
    with contextlib.suppress(KeyboardInterrupt):  # what was done so far is still reported
        for fault in faults(first, count, outcomes):
            outcomes["faults"] += 1
            print(fault, flush=True)
    for outcome, times in sorted(outcomes.items()):
        print(f"{times:7} {outcome}")
    return outcomes["faults"] > 0


if __name__ == "__main__":
    if len(sys.argv) == 2:
        print(generate(int(sys.argv[1])).text())
    else:
        sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
