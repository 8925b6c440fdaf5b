#!/usr/bin/env python3
"""Random C programs: what `derive` predicts, what `check` counts, and what gcov counts.

    soak_c.py FIRST_SEED COUNT [nests|csmith]    compares so many of our own programs, and of Csmith's
    soak_c.py SEED nests|csmith                  prints one

A program that has no loop, overflows or does not end at once is not among the COUNT. The totals so far
are printed after each batch. Starting compilers and loading clang would take most of the time, so gcov's
counts come from one build for a batch, and commands go through tests/resident/.
"""
import collections
import itertools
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

import csmith
import random_c
from harness import BUILD, PROGRAM, ROOT, SANITIZED, evaluate
from test_random_programs import Mismatch, differences, require

SECONDS = 100 if SANITIZED else 10
BATCH = 50
MAKERS = {"nests": (lambda folder, seed: random_c.generate(seed), random_c.FILE_SCOPE_NAMES),
          "csmith": (csmith.generate, csmith.FILE_SCOPE_NAMES)}
# On these lines gcov counts the passes of a loop too, or nothing that is a statement.
NOT_COMPARED = re.compile(r"\s*([{}]|(for|while|do|EACH|STIR|case|default|static|int main)\b|\w+:)")
# Runs each program in a child, for at most 50 ms of processor time, and prints its status.
RUNNER = """
#include <stdio.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
static void run(int (*program)(void), const char *input)
{
    int status;
    if (fork() == 0) {
        freopen(input, "r", stdin);
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 50000}, NULL);
        __builtin_exit(program());
    }
    wait(&status);
    dprintf(1, "%d\\n", status);
}
"""


def run(folder, *arguments, **options):
    return subprocess.run(arguments, cwd=folder, capture_output=True, text=True, **options)


class Commands:
    """Runs timeformula on plain.c. A limit on processor time does not depend on the machine's load."""

    def __init__(self, folder):
        self.folder = folder

    def load(self, program):
        self.program = program
        (self.folder / "plain.c").write_text(program.text)

    def start(self, words):
        return run(self.folder, PROGRAM, *words, input=self.program.input,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS)))

    def run(self, command, *options):
        return self.start([command, "plain.c", "--entry", self.program.entry, "--format", "json", *options])

    def close(self):
        pass


class ResidentCommands(Commands):
    def __init__(self, folder):
        super().__init__(folder)
        subprocess.run(["cc", "-D_XOPEN_SOURCE=700", f"-I{ROOT}", "-o", folder / "resident",
                        ROOT / "tests/resident/resident.c",
                        "-Wl,--wrap=main,--wrap=input_load", BUILD / "cli/main.o", BUILD / "libtimeformula.a",
                        "-ljansson", "-lisl", "-lgmp", "-lm", "-pthread"], check=True)
        self.process = subprocess.Popen(["./resident", str(SECONDS)], cwd=folder, text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def ask(self, words):
        print(*words, sep="\t", file=self.process.stdin, flush=True)
        return int(self.process.stdout.readline())

    def load(self, program):
        super().load(program)
        (self.folder / "in").write_text(program.input)
        self.ask(["load", "plain.c"])

    def start(self, words):
        status = self.ask(words)
        return subprocess.CompletedProcess(words, status, *((self.folder / name).read_text() for name in ("out", "err")))

    def close(self):
        self.process.communicate()


def complaint(done):
    if done.returncode == -signal.SIGKILL:
        return f"no answer in {SECONDS} s"
    return f"status {done.returncode}: " + "; ".join(re.findall(r".*error: .*", done.stderr)[:3])


def gcov(folder, programs, names):
    """By seed, the counts of the lines of a plain build; but none for a program that overflows or does not end."""
    text = ""
    for seed, program in programs.items():
        (folder / f"{seed}.c").write_text(names.sub(rf"\g<0>_{seed}", program.text))
        (folder / f"{seed}.in").write_text(program.input)
        text += f'#include "{seed}.c"\n'
    calls = "".join(f'run(main_{seed}, "{seed}.in");' for seed in programs)
    (folder / "batch.c").write_text(f"{text}{RUNNER}int main(void) {{ {calls} }}\n")
    # To reuse the stack, gcc adds code at the end of a scope, which gcov counts on the scope's last line.
    run(folder, "gcc", "-w", "-O0", "-ftrapv", "-fstack-reuse=none", "--coverage", "batch.c", "-o", "batch", check=True)
    statuses = run(folder, "./batch", check=True).stdout.split()
    files = json.loads(run(folder, "gcov", "--json-format", "--stdout", "batch.gcda", check=True).stdout)["files"]
    lines = {file["file"]: {line["line_number"]: line["count"] for line in file["lines"]} for file in files}
    return {seed: lines[f"{seed}.c"] for seed, status in zip(programs, statuses, strict=True) if status == "0"}


def recount(commands, line):
    """gcov counts a line twice if code with no line of its own stands inside it, so a counter decides."""
    text = commands.program.text.split("\n")
    text[line - 1] = f"if (!++passes_) ; else {text[line - 1]}"
    (commands.folder / "again.c").write_text(
        'static long passes_; __attribute__((destructor)) static void tell_(void) { __builtin_printf("%ld", passes_); }'
        + "\n".join(["", *text]))
    require(not run(commands.folder, "gcc", "-w", "again.c", "-o", "again").returncode, f"gcov differs on line {line}")
    return int(run(commands.folder, "./again", input=commands.program.input).stdout)


def hold_check(commands, expected):
    """Its status is 3 if a count that it proves, with the constants known, is not the one counted."""
    done = commands.run("check")
    require(done.returncode == 0, f"check: {complaint(done)}")
    result = json.loads(done.stdout)
    wrong = [place for place in result["lines"]
             if None not in (place["predicted"], place["counted"]) and place["predicted"] != place["counted"]]
    require(not wrong, f"check's predictions against its counts: {wrong}")
    text = commands.program.text.split("\n")
    counted = {}
    for place in result["lines"]:
        line = place["line"]
        if place["file"] != "plain.c" or line not in expected or place["counted"] is None:
            continue
        if not NOT_COMPARED.match(text[line - 1]):
            counted.setdefault(line, int(place["counted"]))
    wrong = differences(counted, {line: count if count == expected[line] else recount(commands, line)
                                  for line, count in counted.items()})
    require(not wrong, f"check's lines against gcov's: {wrong}")
    return result, len(counted)


def derive(commands, *options):
    done = commands.run("derive", *options)
    if options and re.search("error: .*condition", done.stderr):
        return None
    require(done.returncode == 0, f"derive {' '.join(options)}: {complaint(done)}")
    return json.loads(done.stdout)


def counts_of(derived, values):
    """None if a condition is false or has no value, or a symbol or a recurrence has none."""
    is_met = False
    try:
        is_met = all(evaluate(condition, **values) for condition in derived["conditions"])
        return {name: evaluate(count, **values) for name, count in derived["operations"].items()} if is_met else None
    except KeyError:
        return None
    except (ValueError, ZeroDivisionError) as error:
        require(not is_met, f"a count has no value, though the conditions hold: {error}")
        return None


def hold_derive(commands, counted):
    """The formula is derived in symbols, and then given the values and the open flows of the run.
    If that gives no numbers, they are set, which must choose the right piece."""
    derived = derive(commands)
    unknown = {flow["name"] for flow in derived["open"]}
    known = {**{name: value for name, value in commands.program.values.items() if name not in unknown},
             **counted["solved"], **{flow["name"]: flow["counted"] for flow in counted["open"]}}
    values = {name: value for name, value in known.items() if value is not None}
    counts = counts_of(derived, values)
    if counts is None:
        derived = derive(commands, *(f"--set={name}={value}" for name, value in values.items()))
        if not derived:
            return "check and gcov agree; a condition that derive states is not met"
        counts = counts_of(derived, values)
    if counts is None:
        return "check and gcov agree; derive has a symbol that the run does not give"
    wrong = differences({name: str(count) for name, count in counts.items() if count}, counted["operations"])
    wrong = {name: pair for name, pair in wrong.items() if counted["operations"].get(name, 0) is not None}
    require(not wrong, f"derive against check: {wrong}")
    return "all three agree"


def hold(commands, program, expected):
    """Raises Mismatch, or says how far the comparison went and how many lines it took in."""
    commands.load(program)
    counted, lines = hold_check(commands, expected)
    return hold_derive(commands, counted), lines


def batch_of(maker, seeds):
    """The seed, the program and gcov's counts of each that is worth comparing."""
    generate, names = MAKERS[maker]
    with tempfile.TemporaryDirectory() as folder:
        programs = {seed: generate(folder, seed) for seed in seeds}
        programs = {seed: program for seed, program in programs.items() if "for (" in program.text}
        return [(seed, programs[seed], counts) for seed, counts in gcov(Path(folder), programs, names).items()]


def survey(commands, maker, first, count):
    outcomes, lines = collections.Counter(), 0
    for start in itertools.count(first, BATCH):
        for seed, program, expected in batch_of(maker, range(start, start + BATCH))[:count - outcomes.total()]:
            try:
                outcome, compared = hold(commands, program, expected)
            except Mismatch as failure:
                outcome, compared = "MISMATCH", 0
                print(f"{maker} {seed}: {failure}", flush=True)
            outcomes[outcome] += 1
            lines += compared
        print(f"{maker}, from seed {first} to {seed}: {outcomes.total()} programs, {lines} lines held against gcov:",
              dict(outcomes), flush=True)
        if outcomes.total() >= count:
            return outcomes["MISMATCH"] > 0


def main(folder, seed, count, *chosen):
    if count in MAKERS:
        return print(MAKERS[count][0](folder, int(seed)).text, end="")
    commands = (Commands if SANITIZED else ResidentCommands)(folder)
    failures = sum(survey(commands, maker, int(seed), int(count)) for maker in chosen or MAKERS)
    commands.close()
    return failures


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch), *sys.argv[1:]))
