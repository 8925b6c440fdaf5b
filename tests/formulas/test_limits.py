"""The limits of docs/limits.md on formulas and commands, each from just below and just above."""
import itertools
import math
import os
import random
import re
from fractions import Fraction

from harness import Case


def names(count, letter="x"):
    return "(" + "+".join(f"{letter}{i}" for i in range(count)) + ")"


class Formulas(Case):
    def derive(self, formula, status=0):
        return self.tool("derive", "-", "--format", "tf", stdin=f"T := {formula};", status=status)

    def edge(self, below, above, words):
        self.derive(below)
        self.assertIn(words, self.derive(above, status=1).stderr)

    def test_the_power_that_the_manual_names(self):
        text = self.derive("(a+b+c+d+e+f)^30").stdout
        self.assertEqual(text.count(" + ") + 1, math.comb(35, 5))
        self.assertIn(f" {math.factorial(30) // 120**6}*a^5*b^5*c^5*d^5*e^5*f^5 ", text)

    def test_a_large_formula_passes_through_definitions_at_no_cost(self):
        chain = "".join(f"S{i} := S{i + 1} + 0; " for i in range(40))
        self.assertIn("a^20", self.derive(f"S0; {chain} S40 := (a+b+c+d+e+f)^20").stdout)

    def test_terms(self):
        # A square of 1,999 names has 1,999,000 terms, and work ends before they are all made.
        self.assertIn("limit on work", self.derive(names(1999) + "^2", status=1).stderr)
        self.assertIn("2000000 terms", self.derive(names(2000) + "^2", status=1).stderr)

    def test_degree(self):
        self.edge("x^10000", "x^10001", "10000 in the degree")
        self.edge("x^5000*x^5000", "x^5000*x^5001", "10000 in the degree")

    def test_digits(self):
        self.edge("9" * 100000, "1" + "0" * 100000, "100000 digits")
        self.edge("1/(9*10^99999)", "1/10^99999/10", "100000 digits")
        self.edge("factorial(25205)", "factorial(25206)", "100000 digits")
        self.edge("fib(478498)", "fib(478499)", "100000 digits")

    def test_nested_functions(self):
        self.edge(*("ln(" * n + "x" + ")" * n for n in (100, 101)), "100 nested functions")

    def test_nested_sums(self):
        def nest(depth):
            term = "popcount(" + "+".join(f"i{k}" for k in range(depth)) + ")"
            for k in range(depth):
                term = f"sum({term}, i{k}, 1, N)"
            return term
        self.edge(nest(8), nest(9), "8 nested sums")

    def test_names_inside_a_function(self):
        # Written out, F(k) has 2^(k + 1) - 1 names and functions.
        chain = "F0 := x; " + "".join(f"F{k + 1} := mod(F{k}, F{k} + 1); " for k in range(20))
        self.edge(f"0*F19; {chain}", f"0*F20; {chain}", "2000000 names inside one function")

    def test_text(self):
        def copies(count):
            return f"{'n' * 10**6}*{names(count)}"
        self.assertGreater(len(self.derive(copies(104)).stdout), 104 * 10**6)
        self.assertIn("100 megabytes of text", self.derive(copies(105), status=1).stderr)

    def test_harmonic_numbers(self):
        self.assertNotIn("H(", self.derive("H(10000)").stdout)
        self.assertIn("H(10001)", self.derive("H(10001)").stdout)


class Commands(Case):
    SIZED = ("program p; const A = 1; B = 1; C = 1; D = 1; E = 1; F = 1; G = 1; var i, s: longint;\n"
             "begin s := 0; for i := 1 to A + B + C + D + E + F + G do s := s + 1 end.")

    def test_compare_takes_64_cubics(self):
        draw = random.Random(11)
        cubics = [[draw.randint(-10**k, 10**k) for k in (5, 5, 4, 3)] for _ in range(65)]
        files = [self.write(f"c{i}.tf", "T := " + "+".join(f"({c})*N^{k}" for k, c in enumerate(cubic)))
                 for i, cubic in enumerate(cubics)]
        text = self.tool("compare", *files[:64], "--vary", "N=-100:100", "--format", "csv").stdout
        rows = [row.split(",") for row in text.splitlines()[1:]]
        self.assertGreater(len(rows), 2)
        for row in rows:
            middle = (Fraction(row[0]) + Fraction(row[1])) / 2
            times = [sum(c * middle**k for k, c in enumerate(cubic)) for cubic in cubics[:64]]
            self.assertEqual(row[2], files[times.index(min(times))])
        self.tool("compare", *files, "--vary", "N=-100:100", status=2)

    def test_plot_takes_120_combinations(self):
        self.write("t.tf", "T := N*a + b;")
        for first, second, status in (12, 10, 0), (11, 11, 2):
            done = self.tool("plot", "t.tf", "--vary", "N=1:2", "-o", "t.csv",
                             "--each", "a=" + ",".join(map(str, range(first))),
                             "--each", "b=" + ",".join(map(str, range(second))), status=status)
        self.assertIn("120", done.stderr)

    def test_a_stacked_chart_has_12_parts(self):
        for count in 12, 13:
            self.write("m.csv", "name,time (us)\n" + "".join(f"OP{i},{i + 1}\n" for i in range(count)))
            self.write("t.tf", f"T := N*{names(count, 'OP')};")
            self.tool("plot", "t.tf", "--machine", "m.csv", "--vary", "N=1:2", "--by", "operation", "-o", "t.csv")
            text = (self.folder / "t.csv").read_text()
            self.assertEqual((len(set(re.findall(r"OP\d+", text))), "2 others" in text),
                             (12, False) if count == 12 else (11, True))

    def test_ranges_of_options(self):
        """A value that is accepted gets as far as a missing file or folder, which is status 1."""
        self.write("p.pas", self.SIZED)
        self.write("file", "")
        cases = [(["figures", "--machine", "missing.csv", "-o", "out", "--cells"], (1000, 10**7), (999, 10**7 + 1)),
                 (["validate", "--time", "--machine", "missing.csv", "--repeats"], (1000,), (1001,)),
                 (["calibrate", "--flags=-Cpnone", "-o", "t.csv", "--seconds"], (3600,), (3601,)),
                 (["infer", "missing.pas", "--vary", "A=1:5", "--runs"], (1000,), (1001,))]
        for command, inside, outside in cases:
            for value in inside + outside:
                with self.subTest(command[0], value=value):
                    self.tool(*command, value, status=1 if value in inside else 2)

    def test_infer_varies_6_names(self):
        options = [f"--vary={name}=1:2" for name in "ABCDEFG"]
        self.tool("infer", "missing.pas", *options[:6], status=1)
        self.assertIn("6", self.tool("infer", "missing.pas", *options, status=2).stderr)

    def test_infer_fits_degree_8(self):
        for degree in 8, 9:
            self.write("p.pas", "program p; var n, k, s: int64;\nbegin read(n); s := 0;\n"
                       f"k := {'*'.join('n' * degree)} + 2000000;\n"
                       "while (k xor s) <> 0 do\nbegin s := s + 1 end end.")
            text = self.tool("infer", "p.pas", "--input-text", "{N}", "--vary", "N=-5:5").stdout
            self.assertEqual("N^8" in text, degree == 8, text)
            self.assertNotIn("N^9", text)

    def test_check_keeps_4096_calls_apart(self):
        self.write("p.pas", "program p; var n, s: longint;\n"
                   "procedure q(k: longint); var i: longint; begin for i := 1 to k do s := 1 end;\n"
                   "begin read(n); for n := n downto 1 do q(n) end.")
        warnings = [self.tool("check", "p.pas", "--entry", "q", "--input-text", count).stderr
                    for count in (4096, 4097)]
        self.assertEqual(["not checked" in text for text in warnings], [False, True], warnings)

    def test_a_box_of_a_graph(self):
        def drawn(statements):
            self.write("p.pas", "program p; var x: longint;\nbegin\n" + ";\n".join(statements) + "\nend.")
            return self.tool("flows", "p.pas", "--format", "dot").stdout
        self.assertNotIn("...", drawn(["x := 1"] * 12))
        self.assertIn("...", drawn(["x := 1"] * 13))
        self.assertNotIn("...", drawn(["x := " + "0" * 43]))
        self.assertIn("...", drawn(["x := " + "0" * 44]))


class Report(Case):
    def page(self, source, *options, name="t.tf"):
        text = self.tool("report", self.write(name, source), *options, "-o", "-").stdout
        return re.sub(r"<(style|script)>.*?</\1>", "", text, flags=re.S)

    def program(self, statements):
        return self.page("program p; var x: longint;\nbegin\n" + ";\n".join(statements) + "\nend.", name="p.pas")

    def test_long_sums_are_rounded(self):
        for length in 150, 151:
            formula = "n" * (length - len("/7 + 1")) + "/7 + 1"
            self.assertEqual("&asymp;" in self.page(f"T := {formula};"), length > 150)

    def test_long_formulas_are_text(self):
        for count in 300, 301:
            self.assertEqual("<code>T = </code>" in self.page(f"T := {names(count)};"), count > 300)

    def test_open_flows_are_cut(self):
        for count in 200, 201:
            page = self.program(["read(x); if x > 0 then x := 1"] * count)
            self.assertEqual("1 more" in page, count > 200)

    def test_conditions_are_cut(self):
        """Each arm's count must lie between 0 and 1, which makes two conditions."""
        for count in 100, 101:
            page = self.program([f"read(x); if x > 0 then {{@ A{i} }} x := 1" for i in range(count)])
            conditions = re.search(r"<h3>Conditions</h3>.*?</ul>", page, flags=re.S)[0]
            self.assertEqual(conditions.count("<li"), 200)
            self.assertEqual("2 more" in page, count > 100)

    def test_breakdowns_are_cut(self):
        for count in 200, 201:
            self.write("m.csv", "name,time (us)\n" + "".join(f"OP{i},1\n" for i in range(count)))
            page = self.page(f"T := {names(count, 'OP')};", "--machine", "m.csv")
            self.assertEqual("1 more" in page, count > 200)

    def test_large_flow_graphs_are_left_out(self):
        """An if has three blocks. A stand-in for Graphviz spares the test its time."""
        self.write("dot", "#!/bin/sh\ncat > /dev/null\necho '<svg/>'\n")
        (self.folder / "dot").chmod(0o755)
        drawn = []
        for count in 332, 333:
            self.write("p.pas", "program p; var x: longint;\nbegin\n" + "if x > 0 then x := 1;\n" * count + "end.")
            self.tool("report", "p.pas", "-o", "p.html", env={"PATH": f"{self.folder}:{os.environ['PATH']}"})
            drawn.append("The flow graph of" in (self.folder / "p.html").read_text())
        self.assertEqual(drawn, [True, False])

    def test_names_and_the_search_for_values(self):
        """The time is negative at the first value that N is given."""
        for count in 60, 61:
            page = self.page(f"T := N - 5000 + {names(count - 1)}/1000;")
            self.assertEqual(int(re.search(r"N = (\d+)", page)[1]) > 5000, count <= 60)

    def test_long_listings_keep_lines_with_counts(self):
        for count in 4000, 4001:
            page = self.page("program p; var x: longint;\n{ remark }" + "\n" * (count - 2) + "begin x := 1 end.",
                             name="p.pas")
            self.assertEqual("{ remark }" in page, count <= 4000)

    def test_names_and_sliders(self):
        for count in 80, 81:
            self.assertEqual("There are no sliders" in self.page(f"T := {names(count)};"), count > 80)

    def test_terms_and_sliders(self):
        terms = [f"a^{i}*b^{j}*c^{k}" for i, j, k in itertools.product(range(28), repeat=3)]
        for count in 20000, 20001:
            page = self.page("T := " + "+".join(terms[:count]), "--set=a=1", "--set=b=1", "--set=c=1")
            self.assertEqual("There are no sliders" in page, count > 20000)
