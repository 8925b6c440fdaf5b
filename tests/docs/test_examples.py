"""Runs the examples in the manual, each page in its own folder that holds a copy of examples/.

A block whose info string has `file=NAME` is written to that file. In a `console` block, a line that
starts with `$ ` is a shell command, continued by a final backslash, and the lines after it are its
output and messages. A line `...` stands for any lines. A command may fail only if it shows why.

To run one page: PYTHONPATH=tests python3 tests/docs/test_examples.py -k plot
"""
import difflib
import os
import shutil
import subprocess
import unittest

from harness import BUILD, ROOT, Case, heavy
from pages import PAGES, blocks

ELISION = "..."


def commands(block):
    """Each command with its line and the output that is shown for it."""
    found = []
    for number, line in enumerate(block.lines, block.line + 1):
        if found and found[-1][1].endswith("\\"):
            found[-1][1] += "\n" + line
        elif line.startswith("$ "):
            found.append([number, line[2:], []])
        elif found:
            found[-1][2].append(line)
        else:
            raise AssertionError(f"line {number}: a console block must open with a command")
    return found


def trimmed(lines):
    return "\n".join(line.rstrip() for line in lines).rstrip().splitlines()


def matches(shown, actual):
    places = {0}
    for line in shown:
        if line.strip() == ELISION:
            places = set(range(min(places, default=len(actual) + 1), len(actual) + 1))
        else:
            places = {at + 1 for at in places if actual[at:at + 1] == [line]}
    return len(actual) in places


class Examples(Case):
    status = 0

    def run_command(self, place, command, shown):
        environment = {**os.environ, "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"}
        environment.pop("COLUMNS", None)
        # The first part lets `echo $?` show the status of the command before.
        done = subprocess.run(["bash", "-o", "pipefail", "-c", f"(exit {self.status}); {command}"],
                              cwd=self.folder, env=environment, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                              errors="replace", timeout=600)
        self.status, actual = done.returncode, trimmed(done.stdout.splitlines())
        if not matches(shown, actual):
            difference = difflib.unified_diff(shown, actual, "shown", "actual", lineterm="")
            self.fail("\n".join([f"{place}: $ {command}", *difference]))
        shows_why = any(line.strip() != ELISION for line in shown)
        self.assertIn(self.status, (0, 1, 2, 3) if shows_why else (0,),
                      f"{place}: $ {command}\n{done.stdout}")

    def run_page(self, page):
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        for block in blocks(page.read_text(encoding="utf-8")):
            for name in (word[len("file="):] for word in block.info if word.startswith("file=")):
                self.write(name, "".join(line + "\n" for line in block.lines))
            for line, command, shown in commands(block) if block.info[:1] == ["console"] else []:
                with self.subTest(line=line):
                    self.run_command(f"{page.relative_to(ROOT)}:{line}", command, trimmed(shown))


for each in PAGES:
    text = each.read_text(encoding="utf-8")
    if "```console" in text:
        mark = heavy if "--target atmega" in text else lambda test: test
        setattr(Examples, f"test_{each.stem}", mark(lambda self, page=each: self.run_page(page)))


class Matching(unittest.TestCase):
    def test_only_an_elision_skips_lines(self):
        for shown in ("a b c", "... c", "a ...", "a ... b c", "..."):
            self.assertTrue(matches(shown.split(), ["a", "b", "c"]), shown)
        for shown in ("", "a b", "b c", "... b", "x ...", "... c ... a", "a b c d"):
            self.assertFalse(matches(shown.split(), ["a", "b", "c"]), shown)


if __name__ == "__main__":
    unittest.main()
