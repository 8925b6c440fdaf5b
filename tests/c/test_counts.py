"""Holds the counts that are derived for counted.c against runs of what the C compiler makes of it."""
import re
import subprocess
from fractions import Fraction
from pathlib import Path

from harness import Case, evaluate

SOURCE = Path(__file__).parent / "programs/counted.c"
FUNCTIONS = re.findall(r"^void ((?:exact|open)_\w+)\(int n\)", SOURCE.read_text(), re.MULTILINE)
SIZES = [0, 1, 2, 3, 4, 6, 9, 20, 130, 257]
DRIVER = """
#include <stdio.h>
#include <stdlib.h>
#include "%s"
static long visits;
void visit(void) { visits++; }
void change_shared(void) { shared = 5; }
void call_reset(void) { reset(); }
void halve(int *number) { *number /= 2; }
static void report(void) { printf("%%ld", visits); }
int main(int count, char **words)
{
    void (*const functions[])(int) = {%s};
    atexit(report);
    functions[atoi(words[1])](atoi(words[2]));
}
"""


class Counts(Case):
    def run_of(self, function, n):
        done = subprocess.run([self.folder / "driver", str(FUNCTIONS.index(function)), str(n)],
                              capture_output=True, check=True)
        return int(done.stdout)

    def test_no_count_is_wrong_and_the_exact_ones_are_proved(self):
        self.write("driver.c", DRIVER % (SOURCE, ", ".join(FUNCTIONS)))
        subprocess.run(["cc", "-w", "-o", "driver", "driver.c"], cwd=self.folder, check=True)
        self.assertGreater(len(FUNCTIONS), 70)
        for function in FUNCTIONS:
            with self.subTest(function):
                self.check(function)

    def check(self, function):
        result = self.json("derive", SOURCE, "--entry", function, "--pieces")
        covered = 0
        for n in SIZES:
            for piece in result["pieces"]:
                try:
                    if not all(evaluate(condition, n=Fraction(n)) for condition in piece["conditions"]):
                        continue
                    count = evaluate(piece["operations"].get("VISIT", "0"), n=Fraction(n))
                except KeyError:  # an open flow
                    continue
                self.assertEqual(count, self.run_of(function, n), f"n = {n}")
                covered += 1
        if function.startswith("exact_"):
            self.assertEqual(covered, len(SIZES), result)
