#!/usr/bin/env python3
"""Clocks firmware routines and the serial compactors on an AVR, and holds each formula against the
cycles that simavr counts on other data, at up to three times the sizes that were fitted.

The routines of firmware/later/ were written after the method was settled, and are reported apart.
"""
import argparse
import contextlib
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from accuracy import ROOT, run, tool, verdict
from avr_cycles import Stopwatch, source_values, value_of
from bench_avr import ALGORITHMS, COMMON, SUPPORT
from harness import evaluate

FIRMWARE = ROOT / "tests/bench/firmware"
TARGETS = {"-Os": 0.9, "-O2": 0.75}
# Each compactor, and the files with the routines that it shares.
COMPACTORS = {"cheney": "", "compressor": "", "haddon-waite": "breaktable", "jonkers": "",
              "jonkers-tuned": "", "lisp2": "", "lisp2-nocombine": "lisp2", "lisp2-tuned": "lisp2",
              "meurer": "", "morris": "", "morris-headers": "", "table": "breaktable",
              "table-fullsort": "breaktable table", "table-indexed": "breaktable table",
              "two-finger": ""}
HEAP_SIZES, LARGER_HEAPS, HEAPS_OF_A_SIZE = range(3, 25, 3), (36, 54, 72), 9
PATH_FLOW = re.compile(r"_(FIRST|LAST|FROM|AFTER)(_|$)")


class Subject(NamedTuple):
    group: str
    entry: str
    files: list[Path]
    chip: str
    flags: list[str]
    fitted: list[int]
    larger: list[int]


class Outcome(NamedTuple):
    group: str
    is_exact: bool  # it says so, and gives the cycles of every call
    has_paths: bool  # it needs flows of paths, besides derive's
    needs_library: bool  # a routine of the library takes a time that depends on its data
    is_false: bool  # it says so, and misses a call that meets its conditions
    is_out_of_bounds: bool  # such a call lies outside its best and worst case
    remark: str


def routines(group: str, folder: Path) -> list[Subject]:
    return [Subject(group, path.stem, [path], "atmega328p", [], list(range(21)), [21, 40, 60])
            for path in sorted(folder.glob("*.c"))]


def compactors(folder: Path, names: list[str]) -> list[Subject]:
    generator, counting = folder / "heaps", folder / "counting.o"
    if names:
        run("cc", *COMMON, "-DCOUNT_OPERATIONS", "-r", "-o", counting, *ALGORITHMS)
        run("cc", *COMMON, "-o", generator, "tests/bench/avr/heaps.c", counting, *ALGORITHMS,
            *SUPPORT)
    subjects = []
    for name in names:
        heaps, entry = folder / name, f"{name.replace('-', '_')}_plain"
        heaps.mkdir(exist_ok=True)
        (heaps / "1").write_text(run(generator, name, HEAPS_OF_A_SIZE, *HEAP_SIZES))
        (heaps / "2").write_text(run(generator, name, HEAPS_OF_A_SIZE // 2, *LARGER_HEAPS))
        files = [ROOT / f"compactors/{stem}.c" for stem in (name, *COMPACTORS[name].split())]
        subjects.append(Subject("compactors", entry, [*files, ROOT / "tests/bench/avr/compact.c"],
                                "atmega1284p", [*COMMON, f"-DROUTINE={entry}", f"-I{heaps}",
                                                "-DHEAPS=<SEED>"],
                                list(HEAP_SIZES), list(LARGER_HEAPS)))
    return subjects


def clock(subject: Subject, level: str, sizes: list[int], seed: int) -> dict[str, Any]:
    return tool("clock", *subject.files, "--entry", subject.entry, "--target", subject.chip,
                f"--cflags={' '.join([level, *subject.flags])} -DSEED={seed}",
                "--input-text", f"{{SIZE}} {seed}", "--vary", f"SIZE={','.join(map(str, sizes))}")


def is_within_cases(fitted: dict[str, Any], call: dict[str, Any]) -> bool:
    """A case in a flow of the machine, or in a value that no count reveals, promises nothing."""
    values = source_values(fitted, call)
    for key, sign in (("best_pieces", -1), ("worst_pieces", 1)):
        with contextlib.suppress(KeyError, ValueError):
            if sign * (value_of(fitted[key], values) - int(call["measured"])) < 0:
                return False
    return True


def meets_conditions(fitted: dict[str, Any], call: dict[str, Any]) -> bool:
    """A condition on a value that the counts do not reveal is no excuse."""
    for condition in fitted["conditions"]:
        with contextlib.suppress(KeyError, ValueError):
            if not evaluate(condition, **source_values(fitted, call)):
                return False
    return True


def judge(subject: Subject, level: str, stopwatch: Stopwatch) -> Outcome:
    fitted = clock(subject, level, subject.fitted, 1)
    # The second run is only for the source's counts. The cycles must be those counted apart.
    calls = clock(subject, level, subject.larger, 2)["runs"]
    counted = {cycles for size in subject.larger for cycles in stopwatch.cycles(
        subject.files, subject.entry, subject.chip,
        [level, *subject.flags, f"-DSIZE={size}", "-DSEED=2"])}
    if counted != {call["measured"] for call in calls}:
        sys.exit(f"{subject.entry} at {level}: clock and simavr count different cycles")
    covered = [call for call in calls if meets_conditions(fitted, call)]
    try:
        missed = [call for call in calls if fitted["exact"] and
                  value_of(fitted["pieces"], source_values(fitted, call)) != call["measured"]]
    except (KeyError, ValueError):
        return Outcome(subject.group, False, False, False, False, False,
                       "in values that no count reveals")
    paths = [flow["name"] for flow in fitted["open"] if PATH_FLOW.search(flow["name"])]
    remark = (f"open: {' '.join(fitted['machine_flows'])}" if not fitted["exact"] else
              f"wrong in {len(missed)} calls" if missed else
              f"exact with {' '.join(paths)}" if paths else "exact")
    return Outcome(subject.group, fitted["exact"] and not missed, bool(paths),
                   any(not name.startswith("BRANCH_") for name in fitted["machine_flows"]),
                   any(call in covered for call in missed),
                   not all(is_within_cases(fitted, call) for call in covered), remark)


def report(level: str, outcomes: list[Outcome]) -> None:
    share = sum(outcome.is_exact for outcome in outcomes) / len(outcomes)
    print(f"AVR at {level}: {share:.0%} of {len(outcomes)} are exact "
          f"{verdict(TARGETS[level], share >= TARGETS[level])}; "
          f"{sum(outcome.is_false for outcome in outcomes)} are called exact and are not; "
          f"{sum(outcome.is_out_of_bounds for outcome in outcomes)} leave their best or worst case")
    for group in dict.fromkeys(outcome.group for outcome in outcomes):
        own = [outcome for outcome in outcomes if outcome.group == group]
        exact = [outcome for outcome in own if outcome.is_exact]
        print(f"  {group}: {len(exact)} of {len(own)}, of which "
              f"{sum(not outcome.has_paths for outcome in exact)} in derive's names alone; "
              f"{sum(outcome.needs_library for outcome in own)} others are open in the library")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="a pattern for the routines' names")
    parser.add_argument("--level", choices=[level[1:] for level in TARGETS])
    options = parser.parse_args()
    if not shutil.which("avr-gcc"):
        sys.exit("this needs gcc-avr, avr-libc and libsimavr-dev")
    is_sound = True
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        stopwatch = Stopwatch(folder)
        subjects = [subject for subject in (*routines("firmware", FIRMWARE),
                                            *routines("written later", FIRMWARE / "later"))
                    if re.search(options.only, subject.entry)]
        subjects += compactors(folder, [name for name in COMPACTORS if re.search(options.only, name)])
        for level in [f"-{options.level}"] if options.level else TARGETS:
            outcomes = []
            for subject in subjects:
                outcomes.append(judge(subject, level, stopwatch))
                is_wrong = outcomes[-1].is_false or outcomes[-1].is_out_of_bounds
                is_sound &= not is_wrong
                print(f"  {level} {subject.entry:22} {'UNSOUND, ' * is_wrong}{outcomes[-1].remark}",
                      flush=True)
            report(level, outcomes)
    sys.exit(0 if is_sound else 1)


if __name__ == "__main__":
    main()
