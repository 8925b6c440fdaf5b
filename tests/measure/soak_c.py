#!/usr/bin/env python3
"""Random C programs: what `derive` predicts, what `check` counts, and what gcov counts.

    soak_c.py FIRST_SEED COUNT [nests|csmith]    tries so many of our own programs, and of Csmith's
    soak_c.py SEED nests|csmith                  prints one

Ctrl-C ends a campaign with its figures so far.
"""
import collections
import json
import re
import resource
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent)]

import random_c
from harness import PROGRAM, SANITIZED, evaluate
from test_random_programs import Mismatch, differences, require

SECONDS = 100 if SANITIZED else 5
CSMITH_HEADERS = "-I/usr/include/csmith"
# On these lines gcov counts the passes of a loop too, or nothing that is a statement.
NOT_COMPARED = re.compile(r"\s*([{}]|(for|while|do|EACH|STIR|case|default|static|int main)\b|\w+:)")


def run(folder, *arguments, stdin=""):
    """A limit on processor time does not depend on the machine's load."""
    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (1, 1) if arguments[0] == "./plain" else (SECONDS, SECONDS))
    return subprocess.run(arguments, cwd=folder, input=stdin, capture_output=True, text=True, preexec_fn=limit)


def csmith(folder, seed):
    options = ["--no-argc", "--no-checksum", "--max-funcs", str(1 + seed % 5)]
    return random_c.Program(run(folder, "csmith", "--seed", str(seed), *options).stdout, "func_1", "", {})


MAKERS = {"nests": lambda folder, seed: random_c.generate(seed), "csmith": csmith}


def complaint(done):
    if done.returncode == -signal.SIGKILL:
        return f"no answer in {SECONDS} s"
    return f"status {done.returncode}: " + "; ".join(re.findall(r".*error: .*", done.stderr)[:3])


def gcov(folder, program):
    """The counts of the lines of a plain build, or None if it overflows or does not end at once."""
    built = run(folder, "gcc", "-w", "-O0", "-ftrapv", "--coverage", CSMITH_HEADERS, "plain.c", "-o", "plain")
    require(built.returncode == 0, built.stderr)
    (folder / "plain.gcda").unlink(missing_ok=True)
    if run(folder, "./plain", stdin=program.input).returncode:
        return None
    files = json.loads(run(folder, "gcov", "--json-format", "--stdout", "plain.gcda").stdout)["files"]
    [lines] = [file["lines"] for file in files if file["file"] == "plain.c"]
    return {line["line_number"]: line["count"] for line in lines}


def hold_check(folder, program, expected):
    """Its status is 3 if a count that it proves, with the constants known, is not the one counted."""
    done = run(folder, PROGRAM, "check", "plain.c", CSMITH_HEADERS, "--entry", program.entry, "--format", "json",
               stdin=program.input)
    require(done.returncode == 0, f"check: {complaint(done)}")
    result = json.loads(done.stdout)
    wrong = [place for place in result["lines"]
             if None not in (place["predicted"], place["counted"]) and place["predicted"] != place["counted"]]
    require(not wrong, f"check's predictions against its counts: {wrong}")
    text = program.text.split("\n")
    counted = {}
    for place in result["lines"]:
        line = place["line"]
        if place["file"] != "plain.c" or line not in expected or place["counted"] is None:
            continue
        if not NOT_COMPARED.match(text[line - 1]):
            counted.setdefault(line, int(place["counted"]))
    wrong = differences(counted, {line: expected[line] for line in counted})
    require(not wrong, f"check's lines against gcov's: {wrong}")
    return result, len(counted)


def derive(folder, program, *options):
    done = run(folder, PROGRAM, "derive", "plain.c", CSMITH_HEADERS, "--entry", program.entry, "--format", "json",
               *options)
    if options and re.search("error: .*condition", done.stderr):
        return None
    require(done.returncode == 0, f"derive {' '.join(options)}: {complaint(done)}")
    return json.loads(done.stdout)


def counts_of(derived, values):
    """None if a condition is false, or a symbol or a recurrence has no value."""
    try:
        if all(evaluate(condition, **values) for condition in derived["conditions"]):
            return {name: evaluate(count, **values) for name, count in derived["operations"].items()}
    except KeyError:
        pass
    return None


def hold_derive(folder, program, counted):
    """The formula is derived in symbols, and then given the values and the open flows of the run.
    If that gives no numbers, they are set, which must choose the right piece."""
    derived = derive(folder, program)
    unknown = {flow["name"] for flow in derived["open"]}
    known = {**{name: value for name, value in program.values.items() if name not in unknown},
             **counted["solved"], **{flow["name"]: flow["counted"] for flow in counted["open"]}}
    values = {name: value for name, value in known.items() if value is not None}
    counts = counts_of(derived, values)
    if counts is None:
        derived = derive(folder, program, *(f"--set={name}={value}" for name, value in values.items()))
        if not derived:
            return "check and gcov agree; a condition that derive states is not met"
        counts = counts_of(derived, values)
    if counts is None:
        return "check and gcov agree; derive has a symbol that the run does not give"
    wrong = differences({name: str(count) for name, count in counts.items() if count}, counted["operations"])
    wrong = {name: pair for name, pair in wrong.items() if counted["operations"].get(name, 0) is not None}
    require(not wrong, f"derive against check: {wrong}")
    return "all three agree"


def hold(folder, maker, seed):
    """Raises Mismatch, or says how far the comparison went and how many lines it took in."""
    program = MAKERS[maker](folder, seed)
    (folder / "plain.c").write_text(program.text)
    expected = gcov(folder, program)
    if expected is None:
        return "the program overflows, or runs for over a second", 0
    counted, lines = hold_check(folder, program, expected)
    return hold_derive(folder, program, counted), lines


def survey(maker, first, count):
    outcomes, lines = collections.Counter(), 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, first + count):
            try:
                outcome, compared = hold(Path(folder), maker, seed)
            except Mismatch as failure:
                outcome, compared = "MISMATCH", 0
                print(f"{maker} {seed}: {failure}", flush=True)
            except KeyboardInterrupt:
                break
            outcomes[outcome] += 1
            lines += compared
    for outcome, times in outcomes.most_common():
        print(f"{times:6} {maker}: {outcome}")
    print(f"{lines:6} {maker}: lines were held against gcov")
    return outcomes["MISMATCH"] > 0


if __name__ == "__main__":
    seed, count, *chosen = sys.argv[1:]
    if count in MAKERS:
        with tempfile.TemporaryDirectory() as scratch:
            print(MAKERS[count](Path(scratch), int(seed)).text, end="")
    else:
        sys.exit(sum(survey(maker, int(seed), int(count)) for maker in chosen or MAKERS))
