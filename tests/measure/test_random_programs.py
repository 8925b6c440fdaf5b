#!/usr/bin/env python3
"""Random programs: what `derive` predicts, what `check` counts, and what each tallies of itself.

To try more of them: tests/measure/test_random_programs.py FIRST_SEED COUNT. With FIRST_SEED alone
it prints that program.
"""
import collections
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent)]

from harness import PROGRAM, evaluate
from random_programs import generate

SEEDS = range(24)


class Mismatch(AssertionError):
    pass


class Refused(Exception):
    """Free Pascal fails on a few programs, as when a label is in a loop that it removes."""


def run(folder, *arguments, stdin=""):
    return subprocess.run(arguments, cwd=folder, input=stdin, capture_output=True, text=True,
                          timeout=300)


def require(condition, message):
    if not condition:
        raise Mismatch(message)


def differences(found, expected):
    return {key: (found.get(key), expected.get(key)) for key in {*found, *expected}
            if found.get(key) != expected.get(key)}


def own_tally(folder, program):
    """The program's output, and its counts by line and by operation."""
    (folder / "tallying.pas").write_text(program.tallying)
    built = run(folder, "fpc", "-v0", f"-M{program.mode}", "-Sg", "-Fatally", f"-Fu{HERE}", "-FU.",
                "tallying.pas")
    if built.returncode:
        raise Refused(built.stdout)
    done = run(folder, "./tallying", stdin=program.input)
    require(done.returncode == 0, done.stdout)
    counts = dict(line.split() for line in done.stderr.splitlines())
    return (done.stdout, {int(key): count for key, count in counts.items() if key.isdigit()},
            {key[2:]: count for key, count in counts.items() if not key.isdigit()})


def hold_check(folder, program):
    output, lines, operations = own_tally(folder, program)
    entry = ["--entry", program.entry] if program.entry else []
    done = run(folder, PROGRAM, "check", "plain.pas", "--format", "json", *entry,
               stdin=program.input)
    if program.entry and "never called" in done.stderr and not lines:
        return None
    if done.returncode == 1 and run(folder, "fpc", f"-M{program.mode}", "-Sg", "plain.pas").returncode:
        raise Refused(done.stderr)
    require(done.returncode == 0, f"check: {done.stderr}")
    require(output in done.stderr, "the counted program wrote something else")
    result = json.loads(done.stdout)
    counted = {}
    for place in result["lines"]:
        if place["line"] in program.counted_lines:
            counted.setdefault(place["line"], place["counted"])
    wrong = differences({line: count for line, count in counted.items() if count != "0"}, lines)
    require(not wrong, f"check's lines against the tally: {wrong}")
    wrong = differences(result["operations"], operations)
    require(not wrong, f"check's operations against the tally: {wrong}")
    return result


def hold_derive(folder, program, counted):
    """The formula is derived in symbols. Then only the constants, the input, the values that the
    program computes once and the open flows are put in, and all other counts must follow."""
    entry = ["--entry", program.entry] if program.entry else []
    done = run(folder, PROGRAM, "derive", "plain.pas", "--format", "json", *entry)
    require(done.returncode == 0, f"derive: {done.stderr}")
    derived = json.loads(done.stdout)
    known = {**program.values, **counted["solved"],
             **{flow["name"]: flow["counted"] for flow in counted["open"]}}
    values = {name.lower(): value for name, value in known.items() if value is not None}
    try:
        if not all(evaluate(condition, **values) for condition in derived["conditions"]):
            return "check and the tally agree; a condition that derive states is not met"
        counts = {name: evaluate(count, **values) for name, count in derived["operations"].items()}
    except KeyError:
        return "check and the tally agree; derive has a symbol that the run does not give"
    wrong = differences({name: str(count) for name, count in counts.items() if count},
                        counted["operations"])
    require(not wrong, f"derive against the tally: {wrong}")
    return "all three agree"


def hold(folder, seed):
    """Raises Mismatch, or says how far the comparison went."""
    program = generate(seed)
    (folder / "plain.pas").write_text(program.plain)
    counted = hold_check(folder, program)
    if not counted:
        return "the entry is never called"
    if counted["calls"] > 1:
        return "check and the tally agree over several calls"
    return hold_derive(folder, program, counted)


class RandomPrograms(unittest.TestCase):
    def test_derive_and_check_agree_with_the_programs_own_tally(self):
        outcomes = []
        with tempfile.TemporaryDirectory() as folder:
            for seed in SEEDS:
                with self.subTest(seed=seed):
                    outcomes.append(hold(Path(folder), seed))
        agreed = sum(outcome.startswith("all three") for outcome in outcomes)
        self.assertGreater(agreed, len(SEEDS) // 2, outcomes)


def survey(first, count):
    outcomes = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, first + count):
            try:
                outcomes[hold(Path(folder), seed)] += 1
            except Refused:
                outcomes["Free Pascal does not compile it"] += 1
            except (Mismatch, subprocess.TimeoutExpired) as failure:
                outcomes["MISMATCH"] += 1
                print(f"seed {seed}: {failure}", flush=True)
    for outcome, times in outcomes.most_common():
        print(f"{times:6} {outcome}")
    return outcomes["MISMATCH"] > 0


if __name__ == "__main__":
    if len(sys.argv) == 2:
        print(generate(int(sys.argv[1])).plain)
    else:
        sys.exit(survey(int(sys.argv[1]), int(sys.argv[2])))
