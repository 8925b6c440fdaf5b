"""Today's results against those of release 1, which is built from the history.

RELEASE_1_SEEDS=FIRST:END chooses the random programs; CI asks for a thousand.
"""
import functools
import json
import os
import subprocess
import sys
import unittest
import zlib

from harness import ROOT, SANITIZED, Case, evaluate

sys.path.append(str(ROOT / "tests/measure"))
from random_programs import generate

COMMIT = "ca90046"
RELEASE = ROOT / "build/release-1"
SEEDS = range(30) if SANITIZED else range(*map(int, os.environ.get("RELEASE_1_SEEDS", "0:60").split(":")))
COMPACTORS = ("lisp2 lisp2-nocombine haddon-waite table table-indexed morris jonkers meurer two-finger "
              "compressor").split()
PAPER = "--machine", "pdp10", "--with", "paper"


def has_history():
    return (ROOT / ".git").exists() and not subprocess.run(["git", "cat-file", "-e", COMMIT], cwd=ROOT).returncode


@functools.cache
def old_program():
    if not (RELEASE / "Makefile").exists():
        RELEASE.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x"], cwd=RELEASE, check=True,
                       input=subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT))
    plain = {name: value for name, value in os.environ.items() if name in ("PATH", "TMPDIR")}
    subprocess.run(["make", "-s", f"-j{os.cpu_count()}", "CFLAGS=-O0"], cwd=RELEASE, env=plain, check=True)
    return RELEASE / "build/timeformula"


def keys_of(data, path=""):
    """The paths to all keys, less those that are the program's own names."""
    if isinstance(data, list):
        return {key for item in data for key in keys_of(item, path)}
    if not isinstance(data, dict) or path.endswith(("operations", "costs", "constants", "solved")):
        return set()
    return {key for name, value in data.items() for key in (f"{path}.{name}", *keys_of(value, f"{path}.{name}"))}


def value_anywhere(formula):
    """At one arbitrary point, where two different formulas are most unlikely to agree."""
    values = {}
    while True:
        try:
            return evaluate(formula, **values)
        except KeyError as missing:
            name = missing.args[0]
            values[name] = 10 + zlib.crc32(name.removeprefix("given_").encode()) % 90


def names_of(result):
    return [flow["name"] for flow in result["open"]]


@unittest.skipUnless(has_history(), "this copy has no history to build release 1 from")
class Release1(Case):
    def old(self, *arguments, stdin=""):
        done = subprocess.run([old_program(), *map(str, arguments), "--format", "json"], cwd=self.folder,
                              input=stdin, capture_output=True, text=True, timeout=300)
        return None if done.returncode else json.loads(done.stdout)

    def is_the_same_formula(self, *source):
        """A script that gives every flow that was open must get the old formula, with none left."""
        old = self.old("derive", *source)
        new = self.json("derive", *source, *(f"--set={name}=given_{name}" for name in names_of(old)))
        self.assertEqual(names_of(new), [])
        return new["formula"] == old["formula"] or value_anywhere(new["formula"]) == value_anywhere(old["formula"])

    def test_the_compactors_keep_their_formulas(self):
        for name in COMPACTORS:
            for options in (), PAPER:
                with self.subTest(name, options=options):
                    self.assertTrue(self.is_the_same_formula(name, *options))

    def test_the_old_examples_keep_their_formulas_and_names(self):
        old_program()
        examples = sorted(RELEASE.glob("examples/*.pas"))
        self.assertEqual(len(examples), 14)
        for example in examples:
            for options in (), ("--machine", "pdp10"), ("--machine", "avr"):
                with self.subTest(example.name, options=options):
                    self.assertTrue(self.is_the_same_formula(example, *options))

    def test_json_keeps_its_keys(self):
        old_program()
        sort = RELEASE / "examples/insertion.pas"
        self.write("open.pas", "const N = 5; var i, c: longint;\nbegin for i := 1 to N do if random(2) = 0 then inc(c) end.")
        for command in (["list"], ["derive", "open.pas", "--machine", "pdp10"], ["flows", sort], ["probes", sort],
                        ["derive", "lisp2", *PAPER, "--by", "line", "--leading", "NC", "--sensitivity"],
                        ["derive", sort, "--by", "routine"], ["check", "open.pas"],
                        ["infer", "open.pas", "--vary", "N=1:6"], ["validate", "lisp2", "--cells", "200"],
                        ["compare", "lisp2", "morris", "table", *PAPER, "--set", "beta=0.9", "--vary", "alpha=0:1"]):
            with self.subTest(command):
                self.assertLessEqual(keys_of(self.old(*command)) or {"release 1 refuses"}, keys_of(self.json(*command)))

    def assert_is_right_for_the_run(self, source, program):
        """Release 1 may print a formula for a region that the program's own values do not lie in."""
        run = self.old("check", *source, stdin=program.input)
        if not run or run["calls"] != 1:
            return False
        known = {**program.values, **run["solved"], **{flow["name"]: flow["counted"] for flow in run["open"]}}
        settings = (f"--set={name}={value}" for name, value in known.items() if value is not None)
        result = self.json("derive", *source, *settings)
        if not all(count.isdigit() for count in result["operations"].values()):
            return False
        self.assertEqual(result["operations"], run["operations"])
        return True

    def test_random_programs_keep_their_formulas_and_names(self):
        undecided = 0
        for seed in SEEDS:
            with self.subTest(seed=seed):
                program = generate(seed)
                source = [self.write("p.pas", program.plain), *(["--entry", program.entry] if program.entry else [])]
                undecided += not (self.is_the_same_formula(*source) or self.assert_is_right_for_the_run(source, program))
        self.assertLessEqual(undecided, 1 + len(SEEDS) // 40)
