"""What the end-to-end tests share: the program under test, and a scratch folder to run it in."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TIMEFORMULA_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "timeformula"
SANITIZED = BUILD.name == "sanitize"


def evaluate(formula, **values):
    """The exact value of a formula without function calls, computed by Python."""
    known = {name.lower(): Fraction(value) for name, value in values.items()}

    def exact(match):
        word = match[0]
        return f"F('{word if word[0].isdigit() else known[word.lower()]}')"

    return eval(re.sub(r"[\w.]+", exact, formula).replace("^", "**"), {"F": Fraction})


class Case(unittest.TestCase):
    """A test that runs the program in its own empty folder, self.folder."""

    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        """Writes text or bytes in the folder, and returns the name."""
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def tool(self, *arguments, status=0, stdin="", env=None):
        """Runs timeformula, asserts its exit status, and returns the finished process."""
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, input=stdin,
                              env={**os.environ, **(env or {})}, capture_output=True,
                              encoding="utf-8", errors="replace", timeout=300)
        self.assertEqual(done.returncode, status, f"{arguments}\n{done.stdout}\n{done.stderr}")
        return done

    def json(self, *arguments, **options):
        """Runs timeformula with --format json, and returns what it printed."""
        return json.loads(self.tool(*arguments, "--format", "json", **options).stdout)
