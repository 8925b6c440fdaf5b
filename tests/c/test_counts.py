"""Holds the counts that are derived for programs/*.c against runs of what the C compiler makes of them."""
import re
import subprocess
from fractions import Fraction
from pathlib import Path

from harness import Case, evaluate

PROGRAMS = Path(__file__).parent / "programs"
SIZES = [0, 1, 2, 3, 4, 6, 9, 20, 130, 257]
DRIVER = """
#include <stdio.h>
#include <stdlib.h>
#include "%s"
#ifndef visit
void visit(void) { putchar('.'); }
void change_shared(void) { shared = 5; }
void call_reset(void) { reset(); }
#endif
void halve(int *number) { *number /= 2; }
int main(int count, char **words)
{
    void (*const functions[])(int) = {%s};
    functions[atoi(words[1])](atoi(words[2]));
}
"""


class Counts(Case):
    def build(self, name, operation):
        self.source, self.operation = PROGRAMS / name, operation
        self.functions = re.findall(r"^void ((?:exact|whole|open)_\w+)\(int n\)", self.source.read_text(), re.MULTILINE)
        self.assertGreater(len(self.functions), 20)
        self.write("driver.c", DRIVER % (self.source, ", ".join(self.functions)))
        subprocess.run(["cc", "-w", "-o", "driver", "driver.c"], cwd=self.folder, check=True)

    def run_of(self, function, n):
        done = subprocess.run([self.folder / "driver", str(self.functions.index(function)), str(n)],
                              capture_output=True, check=True)
        return len(done.stdout)

    def test_no_count_is_wrong_and_the_exact_ones_are_proved(self):
        self.build("counted.c", "VISIT")
        for function in self.functions:
            with self.subTest(function):
                self.check(function)

    def test_bounds_in_memory(self):
        self.build("memory.c", "PUTCHAR")
        for function in self.functions:
            with self.subTest(function):
                self.check(function)
                self.check(function, "-DWHOLE")

    def check(self, function, *options):
        result = self.json("derive", self.source, "--entry", function, "--pieces", *options)
        covered = 0
        for n in SIZES:
            for piece in result["pieces"]:
                try:
                    if not all(evaluate(condition, n=Fraction(n)) for condition in piece["conditions"]):
                        continue
                    count = evaluate(piece["operations"].get(self.operation, "0"), n=Fraction(n))
                except KeyError:  # an open flow
                    continue
                self.assertEqual(count, self.run_of(function, n), f"n = {n}")
                covered += 1
        if function.startswith("exact_") or (function.startswith("whole_") and options):
            self.assertEqual(covered, len(SIZES), result)
