"""The evaluator that the other tests trust, against values from the definitions."""
import unittest
from fractions import Fraction

from harness import evaluate


class Evaluator(unittest.TestCase):
    def test_values(self):
        for formula, value in [
                ("-2^2 + 2^-1 - 1 - 1", "-11/2"), ("2^3^2/4/2", 64), ("0.61*n + 1e-2", "611/100"), ("(8/27)^(2/3)", "4/9"),
                ("floor(-7/2)/ceil(5/2)", "-4/3"), ("min(N, 3, 4) + max(1/2, 0)", "7/2"), ("log2(1/8)", -3),
                ("log(1000, 10)", 3), ("log(8, 4)", "3/2"), ("floor(log2(2^80 - 1))", 79), ("ceil(log(3^50 + 1, 3))", 51),
                ("sqrt(9/4)", "3/2"), ("floor(sqrt(10^40 - 1))", 10**20 - 1), ("floor(1000*ln(2))", 693), ("H(3)", "11/6"),
                ("mod(-7, 3)", 2), ("factorial(5)", 120), ("binomial(N, 3)", 120), ("binomial(2, 3)", 0), ("fib(N)", 55),
                ("popcount(255)", 8), ("sum(sum(j, j, 1, i), i, 1, N)", 220), ("sum(1/i, i, 1, 0)", 0), ("sum + mod", 3)]:
            with self.subTest(formula):
                self.assertEqual(evaluate(formula, N=10, sum=1, mod=2), Fraction(value))

    def test_conditions(self):
        self.assertEqual([evaluate(f"N - 1 {relation} 0", N=1) for relation in (">=", ">", "=", "<>")], [True, False, True, False])

    def test_what_has_no_value(self):
        self.assertRaises(KeyError, evaluate, "M + 1", N=1)
        self.assertRaises(SyntaxError, evaluate, "1 2")
        self.assertRaises(ValueError, evaluate, "H(1/2)")
