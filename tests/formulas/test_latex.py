"""The LaTeX export, compiled by pdflatex without any package."""
import re
import subprocess

from harness import Case, heavy

LONG = "(" + "+".join(f"WM_{i}*alpha^{i}" for i in range(1, 25)) + ")"


@heavy
class Latex(Case):
    def pages(self, exports, options="10pt"):
        """Compiles them as one article, fails on an overfull box, and returns the number of pages."""
        self.write("t.tex", f"\\documentclass[{options}]{{article}}\\begin{{document}}\n"
                   + "\n".join(exports) + "\\end{document}\n")
        done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "t.tex"],
                              cwd=self.folder, capture_output=True, text=True, errors="replace")
        self.assertEqual(done.returncode, 0, done.stdout[-2000:])
        self.assertEqual(re.findall(r"Overfull.*", done.stdout), [])
        return int(re.search(r"\((\d+) pages?", done.stdout)[1])

    def export(self, formula):
        return self.tool("derive", "-", "--format", "latex", stdin=f"T := {formula};").stdout

    def test_an_overfull_box_is_noticed(self):
        with self.assertRaises(AssertionError):
            self.pages([r"\[ " + "W" * 40 + r" \]"])

    def test_compactors(self):
        exports = [self.tool("derive", name, *options, "--format", "latex").stdout
                   for name in ("lisp2", "table", "morris", "jonkers")
                   for options in ([], ["--with", "paper"], ["--with", "paper", "--machine", "pdp10"])]
        self.pages(exports)
        self.pages(exports, "12pt")

    def test_every_construct_breaks(self):
        shapes = ["X/(1 + X)", "1/X", "X/N", "N^(X/(1 + N))", "X^N", "X^(1/3)", "sqrt(X)", "floor(X/7)",
                  "ceil(N/X)", "H(X)", "log2(X)^2", "ln(X)", "min(X, N)", "max(N, X)", "log(X, 3)", "log(N, X)",
                  "mod(X, N)", "factorial(X)", "binomial(X, N)", "fib(X)", "popcount(X)",
                  "sum(floor(X/i), i, 1, N)", "sum(floor(N/i), i, X, 2*X)"]
        others = ["3^2000/7^900", "W" * 200, "a_" * 100, "*".join(f"x{i}" for i in range(200)),
                  "ln(" * 99 + "x" + ")" * 99, "sqrt(1 + " * 60 + "x" + ")" * 60,
                  "1/ln(" * 60 + "x" + ")" * 60, "x^" * 40 + "x"]
        self.pages([self.export(formula) for formula in [s.replace("X", LONG) for s in shapes] + others])

    def test_one_line_is_never_too_wide(self):
        self.pages([self.export("+".join(f"{letter}{i}" for i in range(count)))
                    for letter in ("W", "MMMMMM", "x") for count in range(1, 16)])

    def test_a_large_formula_goes_over_pages(self):
        export = self.export("(a+b+c+d+e+f)^14")
        self.assertEqual(export.count("+"), 11628 - 1)
        self.assertGreater(self.pages([export]), 20)
