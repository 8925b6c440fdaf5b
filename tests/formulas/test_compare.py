"""Comparisons of formulas whose crossovers are known."""
import csv
import math
import random
from fractions import Fraction

from harness import Case, evaluate


class Compare(Case):
    def compare(self, formulas, vary, *arguments):
        names = [self.write(name, f"T := {text};") for name, text in zip("abcdef", formulas)]
        return self.json("compare", *names, "--vary", vary, *arguments)

    def assert_result(self, result, winners, crossovers):
        self.assertEqual(["".join(item["fastest"]) for item in result["intervals"]], winners)
        self.assertEqual([item["kind"] for item in result["crossovers"]], [kind for kind, _ in crossovers])
        for item, (_, at) in zip(result["crossovers"], crossovers):
            self.assertTrue(math.isclose(item["at"], at, rel_tol=1e-7), (item, at))

    def test_an_open_range_with_an_exact_root(self):
        result = self.compare(["N^2", "10*N + 11"], "N=1:")
        self.assert_result(result, ["a", "b"], [("cross", 11)])
        self.assertEqual((result["method"], result["crossovers"][0]["at_exact"]), ("exact", "11"))
        self.assertIsNone(result["intervals"][1]["to"])
        self.assertEqual(evaluate(result["differences"][0]["formula"], n=1), -20)
        self.assertAlmostEqual(result["intervals"][0]["lead"]["by"], 36)  # at N = 5

    def test_a_rational_root_that_is_rounded_is_marked(self):
        self.compare(["123456789013*x", "98765432111"], "x=0:1")
        self.assertIn("x ~ 0.8 ", self.tool("compare", "a", "b", "--vary", "x=0:1").stdout)

    def test_a_double_root_and_a_root_at_the_end(self):
        self.assert_result(self.compare(["1 + x*(x^2 - 2)^2", "1"], "x=0:2"), ["b"],
                           [("edge", 0), ("touch", math.sqrt(2))])

    def test_roots_closer_than_a_double_can_tell(self):
        result = self.compare(["(x^2 - 2)*(x^2 - 2 - 1/10^30) + 9", "9"], "x=0:2")
        self.assert_result(result, ["b", "a", "b"], [("cross", math.sqrt(2))] * 2)

    def test_three_meet_at_one_irrational_point(self):
        result = self.compare(["x^2", "2", "x^3 - 2*x + 2"], "x=1.2:2")
        self.assert_result(result, ["c", "b"], [("cross", math.sqrt(2))] * 3)
        self.assertEqual(sum(item["changes_lead"] for item in result["crossovers"]), 1)

    def test_a_pole_and_both_ends_open(self):
        self.assert_result(self.compare(["1/(x - 1)", "1"], "x=:"), ["a", "b", "a"], [("pole", 1), ("cross", 2)])

    def test_equal_formulas_tie(self):
        self.assert_result(self.compare(["x", "x", "x + 1"], "x=0:1"), ["ab"], [])

    def test_logarithms_go_numeric_and_say_so(self):
        result = self.compare(["8*N^2", "64*N*log2(N)"], "N=2:")  # Cormen et al., exercise 1.2-2
        self.assert_result(result, ["a", "b"], [("cross", 43.55926044)])
        self.assertEqual(result["method"], "numeric")
        self.assertIn("numeric", self.tool("compare", "a", "b", "--vary", "N=2:").stdout)

    def test_powers_that_overflow_a_double(self):
        self.assert_result(self.compare(["2^N", "N^2"], "N=1:"), ["b", "a", "b"], [("cross", 2), ("cross", 4)])

    def test_a_numeric_touch_and_a_close_pair(self):
        self.assert_result(self.compare(["x", "1 + ln(x)"], "x=0.3:7"), ["b"], [("touch", 1)])
        result = self.compare(["x", "1 + 1/10^8 + ln(x)"], "x=0.3:7")
        self.assertEqual([item["fastest"] for item in result["intervals"]], [["b"], ["a"], ["b"]])

    def test_harmonic_numbers(self):
        self.assert_result(self.compare(["H(n)", "11/6"], "n=1:100"), ["a", "b"], [("cross", 3)])

    def test_a_formula_without_a_value_is_left_out(self):
        result = self.compare(["sqrt(x - 1)", "5"], "x=0:2")
        self.assert_result(result, ["b", "a"], [])
        self.assertEqual(result["intervals"][0]["excluded"][0]["name"], "a")

    def test_a_machine_cost_is_varied_in_the_tables_unit(self):
        result = self.compare(["2*SUB1", "10*ASSIGN"], "SUB1=0:20", "--machine", "pdp10", "--unit", "s")
        self.assert_result(result, ["a", "b"], [("cross", 6.05)])

    def test_where_a_condition_fails(self):
        self.write("a.pas", "procedure P; begin while x do {@ N - 5 } y := 1 end;\n"
                            "procedure Q; begin while x do {@ 2*N } y := 1 end;")
        result = self.json("compare", "a.pas:P", "a.pas:Q", "--machine", "pdp10", "--vary", "N=0:9")
        self.assert_result(result, ["a.pas:Q", "a.pas:P"], [])
        self.assertEqual(result["intervals"][0]["excluded"],
                         [{"name": "a.pas:P", "reason": "condition N - 5 >= 0 fails"}])

    def test_open_flows_of_one_name_get_a_warning(self):
        self.write("a.pas", "procedure P; begin if x then y := 1 end;")
        self.write("b.pas", "procedure Q; begin if z then y := 2 end;")
        self.assertIn("is also an open flow of a.pas", self.tool("compare", "a.pas", "b.pas").stderr)

    def test_unbound_and_mistyped_names(self):
        self.write("a", "T := alpha*beta;")
        self.assertIn("--set beta=", self.tool("compare", "a", "a", "--vary", "alpha=0:1", status=1).stderr)
        self.assertIn("did you mean 'alpha'", self.tool("compare", "a", "a", "--vary", "alfa=0:1", status=1).stderr)

    def test_csv_and_a_ranking(self):
        self.compare(["3*N", "N + 4"], "N=0:5")
        text = self.tool("compare", "a", "b", "--vary", "N=0:5", "--format", "csv").stdout
        self.assertEqual([row[:3] for row in csv.reader(text.splitlines())][1:], [["0", "2", "a"], ["2", "5", "b"]])
        self.assertEqual(self.json("compare", "a", "b", "--set", "N=3")["ranking"], ["b", "a"])

    def test_each_value_of_a_second_name(self):
        each = ("--each", "k=2,0.5")
        cases = self.compare(["k*N", "6"], "N=0:20", *each)["cases"]
        self.assertEqual([(case["settings"], case["crossovers"][0]["at"]) for case in cases],
                         [(["k=2"], 3), (["k=0.5"], 12)])
        text = self.tool("compare", "a", "b", "--set", "N=4", *each, "--format", "csv").stdout
        self.assertEqual([row[:3] for row in csv.reader(text.splitlines())],
                         [["k", "source", "time"], ["2", "b", "6"], ["2", "a", "8"], ["0.5", "a", "2"], ["0.5", "b", "6"]])
        self.tool("compare", "a", "b", "--vary", "K=0:1", *each, status=2)

    def test_each_source_keeps_its_own_constants(self):
        self.write("a.pas", "program A; const N = 9; K = 4; var i, s: int64; begin for i := 1 to K*N do s := 0 end.")
        self.write("b.pas", "program B; const N = 5; J = 3; K = 4*J; M = 2*N; var i, s: int64;\n"
                            "begin for i := 1 to K + M do s := 0 end.")
        question = ("compare", "a.pas", "b.pas", "--machine", "pdp10", "--vary", "N=1:")
        self.assert_result(self.json(*question), ["a.pas", "b.pas"], [("cross", 6)])  # 4N = 12 + 2N
        self.assertIn("K=4 in a.pas; K=4*J, J=3 in b.pas", self.tool(*question).stdout)
        self.assert_result(self.json(*question, "--set", "K=3"), ["a.pas", "b.pas"], [("cross", 3)])

    def test_compactors_get_the_papers_experiment(self):
        short = self.json("compare", "lisp2", "morris", "--vary", "alpha=0:1")
        self.assertEqual(short, self.json("compare", "lisp2", "morris", "--vary", "alpha=0:1", "--machine", "pdp10",
                                          "--with", "paper", "--set", "beta=0.9"))
        cost = self.json("compare", "lisp2", "jonkers", "--vary", "SUB1=0:")
        self.assertEqual(cost["settings"], ["alpha=0.5", "beta=0.9"])
        self.assertEqual(self.json("compare", "lisp2", "morris", "--vary", "NC=9:")["assumptions"], ["paper"])
        self.assertIn("--with paper", self.tool("compare", "lisp2", "morris", "--vary", "NMC=0:9", status=1).stderr)
        self.assertIsNone(self.json("compare", "lisp2", "morris")["machine"])
        self.assertIn("--with paper", self.tool("derive", "lisp2", "--set", "alpha=0.5").stderr)

    def test_random_polynomials_against_evaluation(self):
        chance = random.Random(1983)
        for _ in range(25):
            formulas = [" + ".join(f"({chance.randint(-4, 4)})*x^{k}" for k in range(4)) for _ in range(4)]
            for interval in self.compare(formulas, "x=-3:3")["intervals"]:
                low, high = Fraction(interval["from"]), Fraction(interval["to"])
                for share in (Fraction(1, 997), Fraction(499, 997), Fraction(996, 997)):
                    times = [evaluate(text, x=low + share * (high - low)) for text in formulas]
                    self.assertEqual([name for name, time in zip("abcd", times) if time == min(times)],
                                     interval["fastest"], formulas)
