"""What the end-to-end tests share: the program under test, a scratch folder, and the values of formulas."""
import decimal
import functools
import json
import math
import operator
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

# Marks a test or a class that needs a package which only `make setup test-all` installs.
heavy = unittest.skipUnless(os.environ.get("TIMEFORMULA_TEST_ALL"), "left to make test-all")


def whole(number):
    if number.denominator != 1:
        raise ValueError(f"{number} is not a whole number")
    return number.numerator


def approximate(compute, *numbers):
    """An irrational value to 100 digits, so that rounding it or comparing it comes out right."""
    with decimal.localcontext() as context:
        context.prec = 100
        return Fraction(compute(*(decimal.Decimal(n.numerator) / n.denominator for n in numbers)))


def power(base, exponent):
    if exponent.denominator == 1 or base == 0:
        return Fraction(base ** (exponent.numerator if exponent.denominator == 1 else exponent))
    root = approximate(pow, base, Fraction(1, exponent.denominator))
    near = root.limit_denominator(base.denominator)
    return (near if near ** exponent.denominator == base else root) ** exponent.numerator


def logarithm(number, base):
    if number <= 0 or base <= 0 or base == 1:
        raise ValueError(f"log({number}, {base})")
    value = approximate(lambda x, b: x.ln() / b.ln(), number, base)
    near = value.limit_denominator(64)
    return near if number ** near.denominator == base ** near.numerator else value


def fibonacci(n):
    this, following = 0, 1
    for _ in range(abs(whole(n))):
        this, following = following, this + following
    return -this if n < 0 and n % 2 == 0 else this


def binomial(n, k):
    return math.prod((n - i) / (i + 1) for i in range(whole(k))) if k >= 0 else 0


def snapped(number):
    """A product of approximate roots may be meant for a whole number."""
    return round(number) if abs(number - round(number)) < Fraction(1, 10 ** 80) else number


FUNCTIONS = {
    "floor": lambda x: math.floor(snapped(x)), "ceil": lambda x: math.ceil(snapped(x)),
    "min": min, "max": max, "mod": operator.mod,
    "log": logarithm, "log2": lambda x: logarithm(x, Fraction(2)),
    "ln": lambda x: approximate(decimal.Decimal.ln, x), "sqrt": lambda x: power(x, Fraction(1, 2)),
    "h": lambda n: sum(Fraction(1, i) for i in range(1, whole(n) + 1)),
    "factorial": lambda n: math.factorial(whole(n)), "binomial": binomial, "fib": fibonacci,
    "popcount": lambda n: bin(whole(n)).count("1"),
}
RELATIONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt,
             "=": operator.eq, "<>": operator.ne}


class Formula:
    """Parses the formula language by recursive descent, to a function of the names' values."""

    def __init__(self, text):
        self.tokens = re.findall(r"[\d.]+(?:e[-+]?\d+)?|\w+|[<>]=|<>|\S", text.lower())[::-1]
        self.value = self.binary(self.terms, RELATIONS)
        if self.tokens:
            raise SyntaxError(f"unexpected {self.tokens[-1]!r} in {text!r}")

    def take(self, *choices):
        return self.tokens.pop() if self.tokens and self.tokens[-1] in choices else None

    def binary(self, operand, operators):
        first, rest = operand(), []
        while sign := self.take(*operators):
            rest.append((operators[sign], operand()))
        return lambda names: functools.reduce(lambda left, step: step[0](left, step[1](names)), rest, first(names))

    def terms(self):
        return self.binary(self.factors, {"+": operator.add, "-": operator.sub})

    def factors(self):
        return self.binary(self.signed, {"*": operator.mul, "/": operator.truediv})

    def signed(self):
        if self.take("-"):
            operand = self.signed()
            return lambda names: -operand(names)
        base = self.primary()
        exponent = self.signed() if self.take("^") else None
        return (lambda names: power(base(names), exponent(names))) if exponent else base

    def primary(self):
        word = self.tokens.pop()
        if word == "(":
            [inner] = self.arguments()
            return inner
        if word[0].isdigit() or word[0] == ".":
            return lambda names: Fraction(word)
        if not self.take("("):
            return lambda names: Fraction(names[word])
        if word == "sum":
            return self.finite_sum()
        function, arguments = FUNCTIONS[word], self.arguments()
        return lambda names: Fraction(function(*(argument(names) for argument in arguments)))

    def arguments(self):
        found = [self.terms()]
        while self.take(","):
            found.append(self.terms())
        if not self.take(")"):
            raise SyntaxError("expected ')'")
        return found

    def finite_sum(self):
        term = self.terms()
        _, index, _ = (self.tokens.pop() for _ in range(3))
        first, last = self.arguments()
        return lambda names: Fraction(sum(term({**names, index: i})
                                          for i in range(math.ceil(first(names)), math.floor(last(names)) + 1)))


def evaluate(formula, /, **values):
    """Python's own value of a formula, or the truth of a condition such as "N - 1 >= 0".

    It is exact wherever each function's value is rational. Raises KeyError for an unbound name.
    """
    return Formula(formula).value({name.lower(): value for name, value in values.items()})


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
