#!/usr/bin/env python3
"""Holds --case best and --case worst against runs of random programs on random data.

soak_bands.py SEED COUNT tries that many programs; with SEED alone it prints one. Each is derived in
symbols, and held against every run in one of its pieces; every fourth, and any with a recurrence, is derived
with --set too. The marks have costs, so the whole time is held as well. A run that is cut short is held against the worst
case of V0, which every loop calls.
"""
import collections
import functools
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent)]

from harness import PROGRAM, Formula
from random_bands import MARKS, generate

BATCH = 250
COUNTED = (*MARKS, "time")
COSTS = {"V0": 1, "V1": 5, "V2": 2, "V3": 7}  # as the driver has them
POINTS = [(-1, 2), (0, 0), (1, 1), (2, 5), (3, -2), (4, 2), (5, 3), (7, 7), (8, 1), (12, 4), (17, 9), (6, 14)]
DRIVER = """{$mode objfpc}{$R+}{$Q+} uses sysutils, math;
var tally: array[0..4] of longint; mood: longint;
procedure V0; begin inc(tally[0]); if tally[0] > 3000 then abort end;
procedure V1; begin inc(tally[1]) end;
procedure V2; begin inc(tally[2]) end;
procedure V3; begin inc(tally[3]) end;
{ The extremes are most often met by data that is all alike, or nearly. }
function Data: longint; begin if (mood < 4) or (mood < 12) and (random(6) > 0) then result := mood mod 4 else result := random(4) end;
type Sample = procedure(n, m: longint);
procedure Run(routine: Sample; seed, n, m: longint);
var ended: boolean; round, mark, runs, endless: longint; least, most: array[0..4] of longint;
begin
  randseed := seed; runs := 0; endless := 0;
  for mark := 0 to 4 do begin least[mark] := maxlongint; most[mark] := 0 end;
  for round := 0 to 19 do
  begin
    fillchar(tally, sizeof(tally), 0); mood := round; ended := true;
    try routine(n, m) except on EAbort do ended := false; on EIntError do continue end;
    tally[4] := tally[0] + 5 * tally[1] + 2 * tally[2] + 7 * tally[3];
    if not ended then begin endless := tally[0]; continue end;
    inc(runs);
    for mark := 0 to 4 do begin least[mark] := min(least[mark], tally[mark]); most[mark] := max(most[mark], tally[mark]) end
  end;
  write(seed, ' ', n, ' ', m, ' ', runs, ' ', endless);
  for mark := 0 to 4 do write(' ', least[mark], ' ', most[mark]);
  writeln
end;
"""
Point = tuple[int, int]


class Runs(NamedTuple):
    """Of one program at one point."""
    ended: int
    extremes: dict[tuple[str, str], int]  # by case and by what is counted


def run_all(seeds: range, folder: Path) -> dict[int, dict[Point, Runs]]:
    calls = "".join(f"procedure Try{seed}; begin " + "".join(f"Run(@R{seed}, {seed}, {n}, {m});" for n, m in POINTS) + " end;\n"
                    for seed in seeds)
    main = "".join(f"Try{seed};\n" for seed in seeds)
    (folder / "runs.pas").write_text(DRIVER + "".join(map(generate, seeds)) + calls + f"begin\n{main}end.\n")
    subprocess.run(["fpc", "-v0", "-l-", "runs.pas"], cwd=folder, check=True)
    runs: dict[int, dict[Point, Runs]] = collections.defaultdict(dict)
    keys = [(case, name) for name in COUNTED for case in ("best", "worst")]
    for line in subprocess.run([folder / "runs"], capture_output=True, text=True, check=True).stdout.splitlines():
        seed, n, m, ended, cut_short, *counts = map(int, line.split())
        runs[seed][n, m] = Runs(ended, (dict(zip(keys, counts)) if ended else {}) | ({("worst", "V0"): cut_short} if cut_short else {}))
    return runs


parsed = functools.lru_cache(maxsize=4096)(Formula)


@functools.lru_cache(maxsize=1 << 16)
def value_at(formula: str, point: Point) -> Any:
    return parsed(formula).value({"n": point[0], "m": point[1]})


def holds(condition: str, point: Point) -> bool:
    try:
        return bool(value_at(condition, point))
    except (ValueError, ZeroDivisionError):  # a logarithm, outside the other conditions
        return False


@functools.lru_cache(maxsize=4096)
def has_open_name(formula: str) -> bool:
    return bool(re.search(r"[A-Z]\w*_\d|\b[A-Z]{3,}\b", formula) or re.search(r"\b[hjkt]\b", formula) and "sum(" not in formula)


def is_fault(error: str, runs_ended: int) -> bool:
    """Conditions may fail where no run ends."""
    return runs_ended > 0 or " fails" not in error


class Campaign:
    def __init__(self, folder: Path) -> None:
        self.file = folder / "sample.pas"
        self.tally: collections.Counter[str] = collections.Counter()
        self.costs = folder / "costs.csv"
        others = "ASSIGN ADDITION SUBTRACT MULT DIVIDE COND AND OR NEGATION IFOH WHILEOH REPEATOH FOROH GOTOOH CALLOH DATA ODD BITAND"
        self.costs.write_text("name,time (ns)\n" + "".join(f"{name},{COSTS.get(name, 0)}\n" for name in [*MARKS, *others.split()]))

    def derive(self, seed: int, case: str, *options: str) -> tuple[Any, str]:
        try:
            done = subprocess.run([PROGRAM, "derive", self.file, "--entry", f"R{seed}", "--case", case, "--machine", self.costs,
                                   "--format", "json", *options], capture_output=True, text=True, timeout=60, check=False)
        except subprocess.TimeoutExpired:
            return None, f"no {case} case within a minute"
        return (json.loads(done.stdout), "") if done.returncode == 0 else (None, f"status {done.returncode}: {done.stderr}")

    def faults_at(self, piece: Any, case: str, point: Point, runs: Runs) -> Iterator[str]:
        self.tally["runs held against their " + case + " case"] += runs.ended
        for name in COUNTED:
            formula = piece["formula"] if name == "time" else piece["operations"].get(name, "0")
            met = runs.extremes.get((case, name))
            if met is None or has_open_name(formula):
                self.tally["bounds left open"] += met is not None
                continue
            try:
                bound = value_at(formula, point)
            except (ValueError, ZeroDivisionError):
                yield f"{case} {name} at n, m = {point} is {formula}, which has no value"
                continue
            self.tally["bounds held"] += 1
            self.tally["bounds met by a run"] += bound == met
            if met > bound if case == "worst" else met < bound:
                yield f"{case} {name} at n, m = {point} is {formula} = {bound}, but a run has {met}"

    def faults(self, seed: int, runs: dict[Point, Runs]) -> Iterator[str]:
        self.file.write_text(generate(seed))
        for case in ("best", "worst"):
            general, error = self.derive(seed, case, "--pieces")
            if error:
                if is_fault(error, sum(one.ended for one in runs.values())):
                    yield error
                continue
            self.tally["programs with no open flow in the worst case"] += case == "worst" and not general["open"]
            for piece in general["pieces"]:
                for point in runs if not any(map(has_open_name, piece["conditions"])) else ():
                    if all(holds(condition, point) for condition in piece["conditions"]):
                        yield from self.faults_at(piece, case, point, runs[point])
            if seed % 4 == 0 or general.get("definitions"):
                point = POINTS[seed // 4 % len(POINTS)]
                result, error = self.derive(seed, case, "--set", f"n={point[0]}", "--set", f"m={point[1]}")
                if error and is_fault(error, runs[point].ended):
                    yield error
                elif result and not result["conditions"]:
                    yield from self.faults_at(result, case, point, runs[point])


def soak(first: int, count: int) -> tuple[list[str], collections.Counter[str]]:
    """The first fault of each program that has one, and what was tried."""
    found = []
    with tempfile.TemporaryDirectory() as name:
        campaign = Campaign(Path(name))
        for start in range(first, first + count, BATCH):
            seeds = range(start, min(start + BATCH, first + count))
            runs = run_all(seeds, Path(name))
            if start > first:
                print(f"{start - first} programs tried", flush=True)
            for seed in seeds:
                campaign.tally["programs"] += 1
                if fault := next(campaign.faults(seed, runs[seed]), None):
                    found.append(f"seed {seed}: {fault.strip()}")
                    print(found[-1], flush=True)
    return found, campaign.tally


def main() -> int:
    if len(sys.argv) == 2:
        print(generate(int(sys.argv[1])), end="")
        return 0
    found, tally = soak(int(sys.argv[1]), int(sys.argv[2]))
    print(*(f"{number} {what}" for what, number in tally.items()), f"{len(found)} faults", sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
