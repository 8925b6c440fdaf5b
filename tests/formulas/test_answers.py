"""Breakdowns, leading terms, sensitivities and exports."""
import csv
import math
import re
import shutil
import subprocess
from fractions import Fraction

from harness import Case, evaluate, heavy

PROGRAM = """program Two;
const N = 10;
var i, s: integer;
procedure Step;
begin s := s * 2 end;
begin
  s := 1;
  for i := 1 to N do
    Step
end.
"""


class Breakdowns(Case):
    def rows(self, by, *arguments):
        self.write("a.pas", PROGRAM)
        return self.json("derive", "a.pas", "--machine", "pdp10", "--by", by, *arguments)["breakdown"]

    def test_largest_first_with_times_from_table_2(self):
        for by, key, expected in [
            ("operation", "name", [("MULT", "26.9"), ("FOROH", "20.2"), ("ASSIGN", "13.31"), ("CALLOH", "0")]),
            ("routine", "name", [("Step", "39"), ("Two", "21.41")]),
            ("line", "line", [(5, "39"), (8, "20.2"), (7, "1.21"), (9, "0")]),
        ]:
            rows = self.rows(by, "--set", "N=10")
            self.assertEqual([(row[key], evaluate(row["time"])) for row in rows],
                             [(name, Fraction(time)) for name, time in expected])
            self.assertAlmostEqual(sum(row["share"] for row in rows), 1)

    def test_symbolic_times_are_ordered_but_have_no_share(self):
        self.assertEqual([(row["name"], row["count"], row["share"]) for row in self.rows("routine")],
                         [("Step", "N", None), ("Two", "1", None)])

    def test_csv(self):
        text = self.tool("derive", "-", "--machine", "pdp10", "--format", "csv", stdin="T := 2*MULT + 1;").stdout
        self.assertEqual([(row["operation"], row["time"]) for row in csv.DictReader(text.splitlines())],
                         [("MULT", "5.38"), ("(other)", "1")])

    def test_a_formula_file_has_no_lines(self):
        self.assertIn("formula file", self.tool("derive", "-", "--by", "line", stdin="T := 1;", status=1).stderr)

    def test_text_names_its_premises_and_wraps_a_formula_that_reads_back(self):
        formula = " + ".join(f"{i}/7*x{i}" for i in range(1, 300))
        text = self.tool("derive", "-", "--machine", "pdp10", "--with", "paper",
                         stdin=f"T := ({formula})*ASSIGN;").stdout
        self.assertIn("Machine: pdp10 (us)\nAssumptions: paper\n", text)
        self.assertIn("(299 terms)", text)
        self.assertLessEqual(max(map(len, text.split("Time (us):")[1].splitlines())), 100)
        again = self.json("derive", "-", stdin=f"T := {text.split('Time (us):')[1]} - 1.21*({formula});")
        self.assertEqual(again["formula"], "0")


class Growth(Case):
    def test_leading_term_even_of_a_name_that_is_set(self):
        result = self.json("derive", "-", "--leading", "n", stdin="T := 3*M^2 + N*log2(N); M := 2*N + 1; N := 5;")
        self.assertEqual(evaluate(result["leading"]["term"], n=10), 1200)

    def test_no_leading_term(self):
        done = self.tool("derive", "-", "--leading", "N", stdin="T := N^k + N;", status=1)
        self.assertIn("cannot tell", done.stderr)

    def test_sensitivities(self):
        result = self.json("derive", "-", "--sensitivity", "--set", "N=10", "--set", "MULT=2", "--set", "K=3",
                           stdin="T := M*MULT + 100*K/3; M := N^2;")
        self.assertEqual([(row["name"], evaluate(row["slope"]), round(3 * row["elasticity"], 9))
                          for row in result["sensitivity"]],
                         [("N", 40, 4), ("MULT", 100, 2), ("K", Fraction(100, 3), 1)])


class Exports(Case):
    FORMULA = "T := lambda^2/3 + int*log2(E)/(1 + time_formula) + H(int) + 2^int + floor(E/3) + max(E, 1/2);"
    VALUES = (8, 3, 5, 1)  # E, int, lambda, time_formula
    EXPECTED = 25 / 3 + 3 * 3 / 2 + 11 / 6 + 8 + 2 + 8

    def export(self, language, formula=FORMULA):
        (self.folder / "x*").mkdir(exist_ok=True)
        return self.tool("derive", self.write("x*/*\n coding: no \\", formula), "--format", language).stdout

    def run_tool(self, *arguments):
        if not shutil.which(arguments[0]):
            self.skipTest(f"no {arguments[0]}")
        return subprocess.run(arguments, cwd=self.folder, capture_output=True, text=True, check=True,
                              timeout=120, stdin=subprocess.DEVNULL).stdout

    def python_function(self, formula):
        names = {}
        exec(self.export("python", formula).encode(), names)
        return names["time_formula"]

    def test_python(self):
        self.assertAlmostEqual(self.python_function(self.FORMULA)(*self.VALUES), self.EXPECTED)

    def test_python_with_a_long_sum(self):
        function = self.python_function("T := (" + "+".join(f"x{i}" for i in range(5000)) + ")/(y + 1);")
        self.assertEqual(function(*[1] * 5001), 2500)

    def test_c(self):
        self.write("t.c", self.export("c") + "#include <stdio.h>\n"
                   f'int main(void) {{ printf("%.12f", time_formula{self.VALUES}); }}\n')
        self.run_tool("cc", "-Wall", "-Werror", "t.c", "-o", "t", "-lm")
        self.assertAlmostEqual(float(self.run_tool(str(self.folder / "t"))), self.EXPECTED)

    @heavy
    def test_maxima(self):
        self.write("t.mac", self.export("maxima") + 'print("value", float(ev(subst(map("=", '
                   f"[E, int, lambda_, time_formula_], {list(self.VALUES)}), time_formula), nouns)))$\n")
        output = self.run_tool("maxima", "--very-quiet", "--batch-string", 'batchload("t.mac")$')
        self.assertTrue(math.isclose(float(re.search(r"value +([\d.]+)", output)[1]), self.EXPECTED))

    def test_latex(self):
        lines = self.export("latex", "T := alpha^2/beta;").splitlines()
        self.assertEqual([line for line in lines if not line.startswith("%")],
                         [r"\[ T = \frac{{\alpha}^{2}}{\beta} \]"])

    def test_a_formula_file_reads_back(self):
        self.assertEqual(self.json("derive", "-", stdin=self.export("tf"))["formula"],
                         self.json("derive", "-", stdin=self.FORMULA)["formula"])
