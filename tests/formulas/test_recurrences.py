"""Recurrences in formula files, against Python's own recursion and Maxima's solve_rec."""
import csv
import functools
import json
import math
import random
import re
import subprocess
from fractions import Fraction

from harness import Case, evaluate, heavy


def recursive(rule):
    """A function from rule(itself, *arguments)."""
    function = functools.cache(lambda *arguments: rule(function, *arguments))
    return function


# The clauses, the same in Python, and where it is known from a book, the closed form.
TEXTBOOK = [
    ("T(n) := 0 if n <= 0; T(n) := T(n - 1) + n;", lambda t, n: t(n - 1) + n if n > 0 else 0, "n*(n + 1)/2"),
    ("T(n) := 0 if n <= 0; T(n) := 2*T(n - 1) + 1;", lambda t, n: 2 * t(n - 1) + 1 if n > 0 else 0, "2^n - 1"),
    ("T(n) := 1 + T(n - 1) + T(n - 2) if n >= 2; T(n) := 1;",
     lambda t, n: 1 + t(n - 1) + t(n - 2) if n >= 2 else 1, "2*fib(n + 1) - 1"),
    ("T(n) := 0 if n <= 0; T(n) := T(floor(n/2)) + 1 + mod(n, 2);",
     lambda t, n: t(n // 2) + 1 + n % 2 if n > 0 else 0, "floor(log2(n)) + 1 + popcount(n)"),
    ("T(n) := 0 if n < 1; T(n) := T(n/2) + 1 if mod(n, 2) = 0; T(n) := T((n - 1)/2) + 2;",
     lambda t, n: t(n // 2) + 1 + n % 2 if n > 0 else 0, "floor(log2(n)) + 1 + popcount(n)"),
    *((f"T(n) := 0 if n <= 1; T(n) := T(floor(n/2)) + T({rest}) + n;",
       lambda t, n: t(n // 2) + t(n - n // 2) + n if n > 1 else 0, "n*ceil(log2(n)) - 2^ceil(log2(n)) + n")
      for rest in ("ceil(n/2)", "n - floor(n/2)", "floor((n + 1)/2)")),
    ("T(n) := M(1, n); M(a, b) := 0 if a >= b;"
     "M(a, b) := M(a, floor((a + b)/2)) + M(floor((a + b)/2) + 1, b) + b - a + 1;",
     lambda t, n: t(n // 2) + t(n - n // 2) + n if n > 1 else 0, "n*ceil(log2(n)) - 2^ceil(log2(n)) + n"),
    ("T(n) := 1 if n <= 1; T(n) := 3*T(floor(n/2));", lambda t, n: 3 * t(n // 2) if n > 1 else 1, "3^floor(log2(n))"),
    ("T(n) := 1 if n <= 0; T(n) := n*T(n - 1);", lambda t, n: n * t(n - 1) if n > 0 else 1, "factorial(n)"),
    ("T(n) := 1 + sum(T(i), i, 0, n - 1);", lambda t, n: 1 + sum(map(t, range(n))), "2^n"),
    ("T(n) := 1 + P(n - 1) if n > 0; T(n) := 0; P(n) := 2*T(n - 1) if n > 0; P(n) := 0;",
     lambda t, n: 1 + 2 * t(n - 2) if n > 0 else 0, None),
    ("T(n) := 0 if n <= 1; T(n) := n - 1 + sum(T(i - 1) + T(n - i), i, 1, n)/n;",
     lambda t, n: n - 1 + Fraction(2, n) * sum(map(t, range(n))) if n > 1 else 0, "2*(n + 1)*H(n) - 4*n"),
    ("T(n) := 0 if n <= 1; T(n) := n - 1 + sum(T(i - 1), i, 1, n)/n;",
     lambda t, n: n - 1 + Fraction(1, n) * sum(map(t, range(n))) if n > 1 else 0, "2*n - 2*H(n)"),
    ("T(n) := 1 if n <= 0; T(n) := (4*n - 2)/(n + 1)*T(n - 1);",
     lambda t, n: math.comb(2 * n, n) // (n + 1) if n > 0 else 1, "factorial(2*n)/factorial(n)^2/(n + 1)"),
    ("T(n) := 1 if n <= 1; T(n) := 2*T(n/2) + n;", lambda t, n: 2 * t(Fraction(n) / 2) + n if n > 1 else 1,
     "n*ceil(log2(n)) + 2^ceil(log2(n))"),
    ("T(n) := U(0, n); U(i, n) := 0 if i >= n; U(i, n) := U(i + 1, n) + i;", lambda t, n: sum(range(n)), "n*(n - 1)/2"),
]

UNEVEN = "T(n) := T(floor(n/5)) + T(floor(7*n/10)) + n if n > 4; T(n) := 0;"
uneven = recursive(lambda t, n: t(n // 5) + t(7 * n // 10) + n if n > 4 else 0)
# Two functions that call each other, one inside a sum, and a parameter: no solver applies.
TANGLE = """Time := lambda(N) + 2*U(N, 1);
lambda(n) := 1 if n <= 0 or n = 3;
lambda(n) := mod(lambda(n - 1)^2 + U(n - 1, 0), 101) + K;
U(n, int) := int if n < 2 and n <> -5;
U(n, int) := mod(sum(lambda(i)*K, i, n - 2, n), 7) + U(floor(n/2), int);
"""


def tangle(size, k):
    first = recursive(lambda t, n: 1 if n <= 0 or n == 3 else (t(n - 1)**2 + second(n - 1, 0)) % 101 + k)
    second = recursive(lambda u, n, x: x if n < 2 else sum(first(i) * k for i in range(n - 2, n + 1)) % 7 + u(n // 2, x))
    for n in range(size):
        first(n)
    return first(size) + 2 * second(size, 1)


def in_floats(formula):
    return eval(formula.replace("^", "**"), {"n": 16.0, "Theta_T": 1, "ln": math.log, "log2": math.log2})


class Recurrences(Case):
    def derive(self, text, *options):
        return self.json("derive", self.write("t.tf", text), *options)

    def values(self, text, calls):
        """The exact values of several calls, from one run."""
        terms = " + ".join(f"x{i}*({call})" for i, call in enumerate(calls))
        formula = self.derive(f"All := {terms};\n{text}")["formula"]
        zeros = {f"x{i}": 0 for i in range(len(calls))}
        return [evaluate(formula, **{**zeros, name: 1}) for name in zeros]

    def error(self, text, *options):
        return self.tool("derive", self.write("t.tf", text), *options, status=1).stderr

    def assert_solution(self, result, function, sizes):
        """The formula is right wherever its conditions hold, which is at most of the sizes."""
        held = [n for n in sizes if all(evaluate(c.removesuffix(" >= 0"), n=n) >= 0 for c in result["conditions"])]
        self.assertGreater(2 * len(held), len(sizes), result)
        calls = [re.sub(r"\bn\b", f"({n})", result["formula"]) for n in held]
        self.assertEqual(self.values("\n".join(result["definitions"]), calls), [function(n) for n in held], result)


class Solving(Recurrences):
    def test_the_textbook(self):
        for text, rule, closed in TEXTBOOK:
            with self.subTest(text):
                result = self.derive(text)
                self.assertEqual(result["definitions"], [])
                self.assertNotIn("sum(", result["formula"])
                self.assert_solution(result, recursive(rule), range(-2, 40))
                sizes = range(-2, 12)
                self.assertEqual(self.values(text, [f"T({n})" for n in sizes]), list(map(recursive(rule), sizes)))
                if closed:
                    self.assertEqual(result["formula"], self.derive(f"T := {closed};")["formula"])

    def test_two_arguments(self):
        pascal = "C(n, 0) := 1; C(n, n) := 1; C(n, k) := C(n - 1, k - 1) + C(n - 1, k);"
        self.assertEqual(self.derive(pascal)["formula"], "binomial(n, k)")
        self.assertEqual(self.values(pascal, ["C(1000, 400)"]), [math.comb(1000, 400)])
        lattice = "L(n, m) := 1 if n <= 0; L(n, m) := 5 if m < 2; L(n, m) := L(n - 1, m) + L(n, m - 1) + 2;"
        paths = recursive(lambda t, n, m: 1 if n <= 0 else 5 if m < 2 else t(n - 1, m) + t(n, m - 1) + 2)
        result = self.derive(lattice)
        self.assertEqual(sorted(result["conditions"]), ["m - 2 >= 0", "n - 1 >= 0"])
        for n in range(1, 7):
            for m in range(2, 7):
                self.assertEqual(evaluate(result["formula"], n=n, m=m), paths(n, m))

    def test_powers_of_the_base_alone(self):
        book = "T(1) := 1; T(n) := 2*T(n/2) + n;"
        self.assertEqual(self.derive(book)["formula"], "n*log2(n) + n")
        self.assertEqual(self.values(book, ["T(1024)"]), [11 * 1024])
        self.assertIn("never reaches a base case", self.error(book, "--set", "n=1000"))

    def random_recurrence(self, pick):
        """The clauses and the same in Python; each kind has a closed form."""
        start, low = pick.randint(1, 6), pick.randint(-3, 3)
        base = pick.choice([f"{low}", f"{low}", f"{low} + n"])
        toll = pick.choice(["0", "1", "n", "3*n - 2", "n^2", "2^n", "n*3^n", "mod(n, 2)", "floor(n/3)"])
        linear = pick.choice(["0", "1", "n", "2*n - 1"])
        a, b, root, other = pick.randint(1, 4), pick.randint(2, 4), pick.choice([-2, -1, 1, 2, 3]), pick.choice([1, 2])
        step = pick.choice([
            f"{a}*T(n - {pick.randint(1, 4)}) + {toll}",
            f"({root + other})*T(n - 1) - ({root * other})*T(n - 2) + {toll}",
            f"T(n - {other}) + T(n - {2 * other}) + {linear}",
            f"{a}*T(n - 1) + {b}*T(n - 2) + {linear}",
            f"{a}*(n + {b})*T(n - 1) + {linear}",
            f"{a}*sum(T(i), i, 0, n - 1) + {toll}",
            f"{other}*sum(T(n - i), i, 1, n)/n + {linear}",
            f"{a}*T(floor(n/{b})) + {b}",
            f"{a}*T(ceil((n - 1)/2) - 1) + 1",
            f"T(floor(n/2)) + {pick.choice(['n', 'mod(n, 2)', 'floor(n/2) + 3'])}",
            f"{other}*(T(floor((n - 1)/2)) + T(ceil((n - 1)/2))) + {linear}",
            f"T(floor(n/3)) + T(floor((n + 1)/3)) + T(floor((n + 2)/3)) + {linear}"])
        start += "(n + 2)/3" in step
        code = re.sub(r"sum\((.*), i, (.*), (.*?)\)(?=/| \+)", r"sum(\1 for i in range(\2, int(\3) + 1))", step)
        names = {"floor": math.floor, "ceil": math.ceil, "mod": lambda x, y: x % y}
        function = recursive(lambda t, n: eval((code if n >= start else base).replace("^", "**"),
                                               {**names, "T": t, "n": Fraction(n)}))
        return f"T(n) := {base} if n < {start}; T(n) := {step};", function

    def test_random_recurrences(self):
        pick = random.Random(15)
        for _ in range(40):
            text, function = self.random_recurrence(pick)
            with self.subTest(text):
                result = self.derive(text)
                self.assertEqual(result["definitions"], [])
                self.assert_solution(result, function, range(0, 45, 1))

    @heavy
    def test_against_maxima(self):
        pick, cases = random.Random(16), []
        for _ in range(10):
            r, s, first, second = pick.choice([-1, 1, 2]), pick.choice([1, 3]), pick.randint(0, 4), pick.randint(0, 4)
            toll = pick.choice(["0", "1", "n", "5^n"])
            cases += [(f"{s + 1}*T(n - 1) + {toll}", [first]), (f"({r + s})*T(n - 1) - ({r * s})*T(n - 2)", [first, second])]
        cases += [("n*T(n - 1)", [3]), ("T(n - 1) + T(n - 2)", [2, 1]), ("2*T(n - 1) + T(n - 2)", [0, 1])]
        self.write("t.mac", "display2d: false$ linel: 10000$ load(solve_rec)$\n" + "".join(
            f"s: solve_rec(t[n] = {re.sub(r'T[(](.*?)[)]', lambda call: f't[{call[1]}]', step)}, t[n], "
            + ", ".join(f"t[{i}] = {value}" for i, value in enumerate(firsts))
            + ')$ print("value", ratsimp(expand(subst(25, n, rhs(s)))))$\n' for step, firsts in cases))
        output = subprocess.run(["maxima", "--very-quiet", "--batch-string", 'batchload("t.mac")$'], cwd=self.folder,
                                capture_output=True, text=True, check=True).stdout
        values = re.findall(r"value +(\S+)", output)
        self.assertEqual(len(values), len(cases), output[-500:])
        for (step, firsts), value in zip(cases, values):
            result = self.derive("".join(f"T({i}) := {first};" for i, first in enumerate(firsts)) + f"T(n) := {step};")
            self.assertEqual(result["definitions"], [])
            self.assertEqual(self.values("", [re.sub(r"\bn\b", "25", result["formula"])]), [Fraction(value)], step)

    def test_parameters_are_bound_inside_definitions(self):
        text = "Time := T(N); T(n) := ASSIGN if n <= K; T(n) := T(n - 1) + n*COND;"
        result = self.derive(text)
        self.assertEqual((result["operations"]["ASSIGN"], result["conditions"]), ("1", ["N - K >= 0"]))
        self.assertEqual(evaluate(result["operations"]["COND"], N=10, K=7), 8 + 9 + 10)
        self.assertEqual(self.derive(text, "--set", "N=3", "--set", "K=7")["operations"], {"ASSIGN": "1"})
        priced = self.derive(UNEVEN.replace("+ n if", "+ n*COND if"), "--machine", "pdp10")
        self.assertEqual(self.values("\n".join(priced["definitions"]), [priced["formula"].replace("(n)", "(99)")]),
                         [Fraction("1.3") * uneven(99)])


class Unsolved(Recurrences):
    SIZES = [-1, 0, 1, 3, 4, 10, 57, 20000]

    def export(self, language):
        return self.tool("derive", self.write("t.tf", TANGLE), "--format", language).stdout

    def run_tool(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout[-1000:] + done.stderr[-2000:])
        return done.stdout

    def test_it_reads_back(self):
        result = self.derive(TANGLE)
        for text in ("\n".join([f"R := {result['formula']};", *result["definitions"]]), self.export("tf")):
            for n in self.SIZES:
                self.assertEqual(self.derive(text, f"--set=N={n}", "--set=K=3")["formula"], str(tangle(n, 3)))
        self.assertIn("\nDefinitions:\n  T(n) := ", self.tool("derive", self.write("t.tf", UNEVEN)).stdout)

    def test_an_argument_does_not_capture_a_parameter(self):
        result = self.derive("R := T(N); K := n; " + UNEVEN.replace("+ n if", "+ n*K if"))
        self.assertEqual(self.derive("\n".join(["R := T(50);", *result["definitions"]]))["formula"], f"{uneven(50)}*N")

    def test_large_arguments(self):
        self.assertEqual(self.values(UNEVEN, ["T(10^18)"]), [uneven(10**18)])
        value = 1
        for n in range(1, 10**6 + 1):
            value = (value * value + n) % 1009
        self.assertEqual(self.values("T(0) := 1; T(n) := mod(T(n - 1)^2 + n, 1009);", ["T(10^6)"]), [value])
        self.assertEqual(self.values(TEXTBOOK[0][0], ["T(10^18)"]), [10**18 * (10**18 + 1) // 2])

    def test_python(self):
        names = {}
        exec(self.export("python"), names)
        self.assertEqual([names["time_formula"](3, n) for n in self.SIZES], [tangle(n, 3) for n in self.SIZES])

    def test_c(self):
        self.write("t.c", self.export("c") + "#include <stdio.h>\nint main(void) {\n"
                   + "".join(f'printf("%.0f\\n", time_formula(3, {n}));\n' for n in self.SIZES) + "}\n")
        self.run_tool("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "t.c", "-o", "t", "-lm")
        self.assertEqual(self.run_tool(str(self.folder / "t")).split(), [str(tangle(n, 3)) for n in self.SIZES])

    @heavy
    def test_maxima(self):
        sizes = self.SIZES[:-1]
        self.write("t.mac", "display2d: false$\n" + self.export("maxima")
                   + f'for n in {sizes} do print("value", ev(time_formula, N = n, K = 3, nouns))$\n')
        output = self.run_tool("maxima", "--very-quiet", "--batch-string", 'batchload("t.mac")$')
        self.assertEqual(re.findall(r"value +(\S+)", output), [str(tangle(n, 3)) for n in sizes], output)

    @heavy
    def test_latex(self):
        latex = self.export("latex")
        self.assertEqual(latex.count("\\mbox{otherwise}"), 2)
        self.write("t.tex", f"\\documentclass{{article}}\\begin{{document}}\n{latex}\\end{{document}}\n")
        self.run_tool("pdflatex", "-halt-on-error", "-interaction=batchmode", "t.tex")

    @heavy
    def test_the_report(self):
        page = self.tool("report", self.write("t.tf", TANGLE), "-o", "-").stdout
        self.assertIn("<mtext>otherwise</mtext>", page)
        self.write("t.js", "function startSliders(settings, [formula]) {\n"
                   f"for (const n of {json.dumps(self.SIZES)}) console.log(formula(...settings.variables.map(\n"
                   "({name}) => name === 'N' ? n : 3)).time); }\n"
                   + page[page.rindex("startSliders("):page.rindex("</script>")])
        self.assertEqual(self.run_tool("node", "t.js").split(), [str(tangle(n, 3)) for n in self.SIZES])

    def test_plot_and_compare(self):
        self.tool("plot", self.write("t.tf", TANGLE), "--set=K=3", "--vary", "N=0:3000", "-o", "t.csv")
        rows = list(csv.reader(line for line in (self.folder / "t.csv").read_text().splitlines() if line[:1].isdigit()))
        self.assertGreater(len(rows), 50)
        for row in rows[::len(rows) // 20]:
            self.assertEqual(float(row[-1]), tangle(math.floor(float(row[0])), 3), row)
        text = self.tool("compare", self.write("a.tf", UNEVEN), self.write("b.tf", "T := 1000;"), "--vary", "n=10:1000").stdout
        self.assertRegex(text, rf"\b{next(n for n in range(1000) if uneven(n) > 1000)}\b")

    def test_orders_of_growth(self):
        for step, leading in [("T(floor(n/5)) + T(floor(7*n/10)) + n", "10*n"),
                              ("2*T(floor(n/2)) + n", "n*log2(n)"),
                              ("7*T(ceil(n/2) - 1) + n^2", "Theta_T*n^log2(7)"),
                              ("T(floor(n/2)) + T(floor(n/4)) + 1", f"Theta_T*n^{math.log2((1 + 5**0.5) / 2):.4f}"),
                              ("T(floor(n/3)) + T(floor(2*n/3)) + n", "n*ln(n)/(ln(3)/3 + 2*ln(3/2)/3)"),
                              ("T(n - 1) + T(n - 2) + T(n - 3) + n", "Theta_T*1.839287^n")]:
            term = self.derive(f"T(n) := 1 if n <= 2; T(n) := {step};", "--leading", "n")["leading"]["term"]
            self.assertAlmostEqual(in_floats(term) / in_floats(leading), 1, 9, term)


class Reading(Recurrences):
    def test_conditions(self):
        tests = {"x = 1": 2, "x == 1": 2, "x <> 1": 5, "x != 1": 5, "x ≠ 1": 5, "x < 1": 1, "x <= 1": 3, "x ≤ 1": 3,
                 "x > 1": 4, "x ≥ 1": 6, "0 < x < 2": 6, "(x < 1) OR (x > 1)": 5, "x = 0 or x > 0 and x < 1.5": 3,
                 "(x = 0 or x > 0) and (x + 1)*2 > 2": 6}
        text = "".join(f"f{i}(x) := 0; f{i}(x) := 1 if {test};" for i, test in enumerate(tests))
        self.assertEqual(self.values(text, [f"f{i}(0) + 2*f{i}(1) + 4*f{i}(3/2)" for i in range(len(tests))]),
                         list(tests.values()))

    def test_keywords_stay_names(self):
        text = "R := if + and*f(or); if := 1; and := 2; or := 3; f(if) := if if if > or or if = or; f(otherwise) := 0 otherwise;"
        self.assertEqual(self.derive(text)["formula"], "7")

    def test_functions_have_names_of_their_own(self):
        self.assertEqual(self.derive("T := T(3) + H(3); T(x) := x^2; H(n) := 2*H(n - 1) + 1 if n > 0; H(n) := 0;")["formula"], "16")

    def test_a_plain_name_may_have_conditions(self):
        text = "X := N^2; X := 0 if N <= 1;"
        self.assertEqual([self.derive(text, f"--set=N={n}")["formula"] for n in (1, 3)], ["0", "9"])

    def test_the_entry(self):
        self.assertEqual(self.derive("f(x) := c*x; c := 3;")["formula"], "3*x")
        self.assertEqual(self.derive("f(x) := c*x; c := 3; Time := f(2);")["formula"], "6")

    def test_errors(self):
        for text, options, message in [
                ("R := T(N);\nT(n) := T(n - 1) + 1;", [], "never reaches a base case"),
                ("R := T(N);\nT(n) := 0 if n <= 0; T(n) := T(n + 1);", [], "t.tf:2:1: error: T never reaches a base case"),
                ("R := T(N);\nT(0) := 0; T(n) := T(n - 2) + 1;", ["--set=N=7"], "t.tf:1:6: error: T(7) never reaches"),
                ("R := T(9); T(0) := 0; T(n) := T(ceil(n/2));", [], "T(1) needs itself"),
                ("R := T(3); T(n) := T(n - 2) if n > 0; T(0) := 1;", [], "no definition holds for T(-1)"),
                ("T(n) := 1;\nT(m) := 2;", [], "t.tf:2:1: error: T is defined twice without 'if'"),
                ("T(n) := 1 if n > 0; T(n, m) := 2;", [], "another number of arguments"),
                ("R := T(1, 2); T(n) := n;", [], "T takes 1 argument"),
                ("T(n + 1) := T(n);", [], "must be a name or a number"),
                ("T(n) := 1 if n;", [], "a comparison"),
                ("A := T(1); T(n) := A;", [], "circular definition")]:
            with self.subTest(text):
                error = self.error(text, *options)
                self.assertIn(message, error)
                self.assertRegex(error, r"^t\.tf:\d+:\d+: error")
