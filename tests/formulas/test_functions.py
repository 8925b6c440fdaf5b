"""The functions that counts need, through every command and export, against Python's own loops."""
import csv
import json
import math
import re
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

from harness import Case, heavy


def count_while(test):
    steps = 0
    while test(steps + 1):
        steps += 1
    return steps


def fib(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


def divisors(n):
    return sum(n // i for i in range(1, n + 1))


STEPS = {
    "floor(log(N, 10))": lambda n: len(str(n)) - 1,
    "ceil(log2(N))": lambda n: (n - 1).bit_length(),
    "ceil(log(N, 3))": lambda n: count_while(lambda k: 3**(k - 1) < n),
    "floor(log2(N)/2 + 1/2)": lambda n: n.bit_length() // 2,
    "floor(200 - 2*log(N, 3))": lambda n: 200 - count_while(lambda k: 3**(k - 1) < n * n),
    "floor(sqrt(N))": math.isqrt,
    "ceil(N^(1/3))": lambda n: next(k for k in range(round(n**(1 / 3)) - 2, n + 1) if k**3 >= n),
    "floor((sqrt(8*N + 1) - 1)/2)": lambda n: (math.isqrt(8 * n + 1) - 1) // 2,
    "ceil((5 - sqrt(2*N))/3)": lambda n: -((math.isqrt(2 * n) - 5) // 3),
    "popcount(N)": lambda n: bin(n).count("1"),
    "mod(-N, 7)": lambda n: -n % 7,
}
SMALL = {
    "factorial(N)": math.factorial,
    "fib(N) - fib(-N)": lambda n: 0 if n % 2 else 2 * fib(n),
    "binomial(2*N, N) + binomial(5, N) + binomial(-2, N) + binomial(N, 3 - N)":
        lambda n: math.comb(2 * n, n) + math.comb(5, n) + (-1)**n * (n + 1) + (n <= 3 and math.comb(n, 3 - n)),
    "max(0, floor(log2(N - 1)) + 1)": lambda n: max(n - 1, 0).bit_length(),
    "sum(floor(N/i), i, 1, N)": divisors,
    "sum(sum(mod(N*i, j), j, 1, i), i, 2, N)": lambda n: sum(n * i % j for i in range(2, n + 1) for j in range(1, i + 1)),
    "sum(popcount(i), i, 1, sum(floor(N/i), i, 1, N))": lambda n: sum(bin(i).count("1") for i in range(divisors(n) + 1)),
    "sum(2^floor(log(i, 3)), i, 1, N)": lambda n: sum(2**count_while(lambda k: 3**k <= i) for i in range(1, n + 1)),
}
REAL = {
    "factorial(N/4)": lambda n: math.gamma(n / 4 + 1),
    "binomial(N + 1/2, N/2)": lambda n: math.gamma(n + 1.5) / math.gamma(n / 2 + 1) / math.gamma(n / 2 + 1.5),
    "log(N + 1, 3) + log(5, N + 2)": lambda n: math.log(n + 1, 3) + math.log(5, n + 2),
}
NEAR_POWERS = [1, 2] + [n + d for n in (8, 125, 243, 1000, 5050, 2**20, 3**15, 10**6) for d in (-1, 0, 1)]
HUGE = [n + d for n in (2**48, 3**30, 10**15) for d in (-1, 0, 1)]
CASES = ([(formula, NEAR_POWERS + (HUGE if "200" not in formula else []), count) for formula, count in STEPS.items()]
         + [(formula, list(range(18)), count) for formula, count in {**SMALL, **REAL}.items()])
BEYOND_DOUBLES = [n + d for n in (2**120, 3**75, 10**36) for d in (-1, 0, 1)]


class Functions(Case):
    def run_tool(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        return done.stdout

    def export(self, language, formula, *options):
        return self.tool("derive", "-", "--format", language, *options, stdin=f"T := {formula};").stdout

    def assert_values(self, formula, sizes, count, values):
        self.assertEqual(len(values), len(sizes), formula)
        for size, value in zip(sizes, values):
            if formula in REAL:
                self.assertAlmostEqual(float(value) / count(size), 1, 9, (formula, size))
            else:
                self.assertLess(abs(Fraction(value) - count(size)), 1e-9, (formula, size))

    def test_exact_values_after_reading_back(self):
        for formula, sizes, count in CASES:
            if formula in REAL:
                continue
            text = self.json("derive", "-", stdin=f"T := {formula};")["formula"]
            sizes = sizes + (BEYOND_DOUBLES if formula in STEPS else [])
            whole = "+".join(f"x{i}*({re.sub(r'N', f'({n})', text)})" for i, n in enumerate(sizes))
            expected = "+".join(f"x{i}*({count(n)})" for i, n in enumerate(sizes))
            self.assertIn(":= 0;", self.export("tf", f"{whole} - ({expected})"), formula)

    def test_python(self):
        for formula, sizes, count in CASES:
            names = {}
            exec(self.export("python", formula), names)
            sizes = sizes + (BEYOND_DOUBLES if formula in STEPS else [])
            self.assert_values(formula, sizes, count, [names["time_formula"](n) for n in sizes])

    def one_formula(self):
        """Case k is the formula when its switch is 1; the others get a size at which they are defined."""
        return "+".join(f"s{k:02}*({formula.replace('N', f'n{k:02}')})" for k, (formula, _, _) in enumerate(CASES))

    def test_c(self):
        calls = [", ".join([str(n if j == k else 1) for j in range(len(CASES))] + [str(int(j == k)) for j in range(len(CASES))])
                 for k, (_, sizes, _) in enumerate(CASES) for n in sizes]
        self.write("t.c", self.export("c", self.one_formula()) + "#include <stdio.h>\nint main(void) {\n"
                   + "".join(f'printf("%.17g\\n", time_formula({call}));\n' for call in calls) + "}\n")
        self.run_tool("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "t.c", "-o", "t", "-lm")
        values = iter(self.run_tool(str(self.folder / "t")).split())
        for formula, sizes, count in CASES:
            self.assert_values(formula, sizes, count, [next(values) for _ in sizes])

    @heavy
    def test_maxima(self):
        cases = [(formula, sizes + (BEYOND_DOUBLES if formula in STEPS else []), count) for formula, sizes, count in CASES]
        self.write("t.mac", "display2d: false$ linel: 10000$\n" + "".join(
            self.export("maxima", formula) + f'for n in {sizes} do print("value", {"float" * (formula in REAL)}'
            "(ev(time_formula, N = n, nouns)))$\n" for formula, sizes, _ in cases))
        output = self.run_tool("maxima", "--very-quiet", "--batch-string", 'batchload("t.mac")$')
        values = re.findall(r"value +(\S+)", output)
        self.assertEqual(len(values), sum(len(sizes) for _, sizes, _ in cases), output[-500:])
        for formula, sizes, count in cases:
            self.assert_values(formula, sizes, count, [values.pop(0) for _ in sizes])

    @heavy
    def test_the_sliders_script(self):
        """At 2, the double sum is 0, so its switch is missing until the sliders free that size."""
        small = [f"--set=n{k:02}=2" for k, (formula, _, _) in enumerate(CASES) if "sum" in formula]
        page = self.tool("report", "-", "-o", "-", *small, stdin=f"T := {self.one_formula()};").stdout
        points = [{f"n{k:02}": n, f"s{k:02}": 1} for k, (_, sizes, _) in enumerate(CASES) for n in sizes]
        self.write("t.js", "function startSliders(settings, [formula]) {\n"
                   f"for (const point of {json.dumps(points)}) console.log(formula(...settings.variables.map(\n"
                   "({name}) => point[name] ?? (name[0] === 'n' ? 1 : 0))).time); }\n"
                   + page[page.rindex("startSliders("):page.rindex("</script>")])
        values = iter(self.run_tool("node", "t.js").split())
        for formula, sizes, count in CASES:
            self.assert_values(formula, sizes, count, [next(values) for _ in sizes])

    def test_mathml_is_well_formed(self):
        formula = "sum(mod(N, i), i, 1, N) + binomial(N, 20)*factorial(N) + fib(N)*popcount(N)*log(N, 3)"
        page = self.tool("report", "-", "-o", "-", "--vary", "N=1:9", stdin=f"T := {formula};").stdout
        texts = ["".join(ElementTree.fromstring(part).itertext()) for part in re.findall("<math.*?</math>", page)]
        text = re.sub("[\u2061\u2062]", "", "".join(texts))
        for words in "(\u2211i=1Nmod(N,i))", "(N20)N!", "FNlog3(N)popcount(N)":
            self.assertIn(words, text)

    def test_charts(self):
        for formula, count in {**SMALL, **REAL}.items():
            self.tool("plot", "-", "--vary", "N=0:10", "-o", "t.csv", stdin=f"T := {formula} + 100;")
            rows = {float(x): y for x, y in list(csv.reader((self.folder / "t.csv").read_text().splitlines()))[1:]}
            for n in range(11):
                self.assertAlmostEqual(float(rows[n]) / (count(n) + 100), 1, 8, (formula, n))

    def test_compare(self):
        self.write("sum.tf", "T := sum(floor(N/i), i, 1, N);")
        self.write("line.tf", "T := 2000.5;")
        first, second = self.json("compare", "sum.tf", "line.tf", "--vary", "N=1:")["intervals"]
        self.assertEqual((first["fastest"], second["fastest"]), (["sum.tf"], ["line.tf"]))
        self.assertAlmostEqual(first["to"], next(n for n in range(999) if divisors(n) > 2000))

    def test_the_words_stay_names(self):
        formula = "sum*mod + log*fib + factorial*binomial*popcount + sum(floor(sum/mod), mod, 1, i) + fib(fib)"
        values = dict(sum=30, mod=3, log=5, fib=7, factorial=2, binomial=4, popcount=6, i=30)
        expected = 90 + 35 + 48 + divisors(30) + 13
        self.assertIn(f":= {expected};", self.export("tf", formula, *(f"--set={k}={v}" for k, v in values.items())))
        names = {}
        exec(self.export("python", formula), names)
        self.assertEqual(names["time_formula"](**values), expected)

    def test_no_definition_reaches_an_index(self):
        self.assertIn(":= 61;", self.export("tf", "sum(k*i, K, 1, 4); i := sum(i, i, 1, 3) + 1/10; k := T"))

    def test_an_annotation_may_use_them(self):
        self.write("p.pas", "program p; const N = 50; var i, j: longint;\nbegin for i := 1 to N do begin j := i;\n"
                   "while j <= N do {@ sum(floor(N/i), i, 1, N) in total } j := j + i end end.")
        [found] = self.json("check", "p.pas")["annotations"]
        self.assertEqual((found["result"], found["counted"]), ("holds", str(divisors(50))))

    def test_infer(self):
        counts = {"N - popcount(N)": "k := 0; j := n; while j > 0 do begin j := j div 2; k := k + j end",
                  "fib(N)": "k := 0; j := 1; for i := 1 to n do begin j := j + k; k := j - k end",
                  "floor(sqrt(N))": "k := trunc(sqrt(n))",
                  "floor(log(N, 3))": "k := trunc(ln(n + 0.5)/ln(3))",
                  "sum(floor(N/i), i, 1, N)": "k := 0; for i := 1 to n do k := k + n div i"}
        self.write("p.pas", "program p; var n, i, j, k: longint;\nbegin read(n);\n" + "".join(
            f"{code};\nwhile k > 0.5 do k := k - 1;\n" for code in counts.values()) + "end.")
        flows = self.json("infer", "p.pas", "--input-text", "{N}", "--vary", "N=1:28")["flows"]
        self.assertLessEqual(set(counts), {flow["formula"] for flow in flows})

    def test_mistakes_are_located(self):
        for formula, message in [("log(N)", "1:6: error: log takes two arguments"),
                                 ("sum(i, 1, N)", "1:6: error: sum takes four arguments"),
                                 ("sum(i, 2*i, 1, N)", "1:13: error: the index of a sum must be a name"),
                                 ("1 + log(N, 1)", "1:10: error: logarithm to a base"),
                                 ("1 + mod(N, 0)", "1:10: error: division by zero"),
                                 ("1 + min(0, log2(0))", "1:17: error: logarithm of zero"),
                                 ("factorial(-1)", "1:6: error: factorial of a negative"),
                                 ("popcount(-1)", "1:6: error: popcount of a negative"),
                                 ("binomial(10^9, 10^8)", "100000 digits")]:
            self.assertIn(message, self.tool("derive", "-", stdin=f"T := {formula};", status=1).stderr)
