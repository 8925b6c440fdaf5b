"""Annotations as equations. Expected counts are sums that Python does itself."""
import re
from fractions import Fraction

from harness import Case, evaluate


class Annotations(Case):
    def derive(self, text, *options):
        return self.json("derive", self.write("p.pas", text), *options)

    def visits(self, text, *options, **values):
        settings = [word for name, value in values.items() for word in ("--set", f"{name}={value}")]
        result = self.derive(text, *options, *settings)
        self.assertEqual(result["open"], [])
        return evaluate(result["operations"]["VISIT"])

    def test_per_call_total_and_per_entry(self):
        text = "procedure Main; begin Walk; Walk; Walk end;\nprocedure Walk; begin while More do {@ %s } Visit end;"
        self.assertEqual(self.visits(text % "K", K=5), 15)
        self.assertEqual(self.visits(text % "K in total", K=5), 5)
        nested = "procedure P; begin while A do {@ 4 } while B do {@ K per entry } Visit end;"
        self.assertEqual(self.visits(nested, K=5), 20)

    def test_a_name_that_the_user_binds_is_not_a_variable_of_the_program(self):
        self.assertEqual(self.visits("var c: integer; begin c := 7; while More do {@ C } Visit end.", C=4), 4)
        text = "procedure P(a: integer); begin while More do {@ %s } Visit end; begin P(100); P(1) end."
        self.assertEqual(self.visits(text % "A", A=4), 8)
        self.assertEqual(self.visits(text % "A"), 101)
        self.assertEqual(self.visits(text % "a", a=4), 101)

    def test_a_probability_lies_between_0_and_1(self):
        self.write("p.pas", "procedure P; begin for i := 1 to N do if A then {@ probability 50 } Visit end;")
        self.assertIn("probability <= 1 fails", self.tool("derive", "p.pas", status=1).stderr)

    def test_a_recursion_in_an_else_arm_leaves_that_arm_open(self):
        text = "function F(n: integer): integer; begin if n = 0 then F := 1\nelse F := n * F(a[n]) end;"
        self.assertEqual([flow["name"] for flow in self.derive(text)["open"]], ["ELSE_2"])

    def test_values_that_set_annotations_against_bounds_get_a_warning(self):
        self.write("p.pas", "procedure P; begin for i := 1 to N do if c then {@ A } Visit else {@ B } Skip end;")
        command = ["derive", "p.pas", "--set", "N=10", "--set", "A=3", "--set"]
        self.assertIn("differs by 3", self.tool(*command, "B=4").stderr)
        self.assertNotIn("differs", self.tool(*command, "B=7").stderr)

    def test_a_probability_in_a_recursion_or_a_loop(self):
        tree = "procedure T; begin Visit; if Splits then {@ probability q } begin T; T end end;"
        self.assertEqual(self.visits(tree, q="1/3"), 3)  # n = 1 + 2qn
        self.assertIn("condition", self.tool("derive", "p.pas", "--set", "q=1/2", status=1).stderr)
        self.assertIn("condition", self.tool("derive", "p.pas", "--set", "q=2/3", status=1).stderr)
        self.assertEqual(self.visits("procedure P; begin while A do {@ probability 3/4 } Visit end;"), 3)

    def test_sums_over_an_index(self):
        text = "procedure P(n: integer); var i: integer; begin for i := 1 to n do while A do {@ %s } Visit end;"
        for count, term in (("i^2", lambda i: i * i), ("3^i", lambda i: 3 ** i), ("i*2^(n-i)", lambda i: i * 2 ** (9 - i)),
                            ("2/(i+1)", lambda i: Fraction(2, i + 1)), ("(i-1)/2 per entry", lambda i: Fraction(i - 1, 2))):
            with self.subTest(count):
                self.assertEqual(self.visits(text % count, n=9), sum(map(term, range(1, 10))))

    def test_a_probability_that_names_the_index_weighs_the_loops_under_it(self):
        text = ("procedure P(n: integer); var i, j: integer; begin for i := 1 to n do\n"
                "if A then {@ probability 1/i } Skip else for j := 1 to i do Visit end;")
        self.assertEqual(self.visits(text, n=9), sum(i - 1 for i in range(1, 10)))

    def test_a_parameter_is_carried_from_each_call(self):
        text = ("procedure Main; var i: integer; begin Sort(3); for i := 1 to N do Sort(i) end;\n"
                "procedure Sort(n: integer); begin while A do {@ n*(n-1)/4 } Visit end;")
        self.assertEqual(self.visits(text, N=5), sum(Fraction(n * (n - 1), 4) for n in (3, 1, 2, 3, 4, 5)))

    def test_a_parameter_that_cannot_be_carried_is_a_mean_or_not_used(self):
        text = ("procedure Main; begin Sort(x[1]); Sort(x[2]) end;\n"
                "procedure Sort(n: integer); begin while A do {@ %s } Visit end;")
        self.assertEqual([flow["name"] for flow in self.derive(text % "3*n")["open"]], ["n"])
        self.assertEqual(self.visits(text % "3*n", n=5), 30)
        self.assertEqual([flow["name"] for flow in self.derive(text % "n^2")["open"]], ["WHILE_2"])
        self.assertIn("not used", self.tool("derive", "p.pas").stderr)

    def test_a_tally_with_a_symbols_name_is_not_that_symbol(self):
        text = ("procedure P; var i, s: integer; begin s := 0;\n"
                "for i := 1 to 9 do begin s := s + 1; if A then {@ S } Visit end end;")
        self.assertEqual(self.visits(text, S=4), 4)

    def test_an_annotation_wins_over_bounds_with_a_warning(self):
        self.assertEqual(self.visits("procedure P; var i: integer; begin for i := 1 to 10 do {@ 12 } Visit end;"), 12)
        self.assertIn("differs by 2", self.tool("derive", "p.pas").stderr)

    def test_a_contradiction_names_its_lines_and_no_others(self):
        self.write("p.pas", "procedure P; begin\nwhile A do {@ N } begin\nif B then {@ K } Visit\n"
                            "else {@ N - K + 1 } Visit;\nif C then {@ 2 } Visit end end;")
        message = self.tool("derive", "p.pas", status=1).stderr
        self.assertEqual(sorted(set(re.findall(r"p\.pas:(\d+):", message))), ["2", "3", "4"])

    def test_annotations_that_agree_under_a_relation_give_a_condition(self):
        result = self.derive("procedure P; begin while A do {@ NC } if B then {@ NMC } Visit else {@ NGC } Skip end;")
        relation, = (text[:-len(" = 0")] for text in result["conditions"] if text.endswith(" = 0"))
        self.assertEqual(evaluate(relation, NC=7, NMC=3, NGC=4), 0)
        self.assertNotEqual(evaluate(relation, NC=7, NMC=3, NGC=5), 0)
        self.tool("derive", "p.pas", "--set", "NC=7", "--set", "NMC=3", "--set", "NGC=5", status=1)

    def test_a_negative_count_is_an_error_at_its_line(self):
        self.write("p.pas", "procedure P; begin while A do {@ 3 }\nif B then Visit end;")
        self.assertRegex(self.tool("derive", "p.pas", "--set", "IF_2=4", status=1).stderr, r"p\.pas:2:\d+: error: condition")
        self.write("p.pas", "procedure P; begin while A do {@ 3 }\nif B then {@ 4 } Visit end;")
        self.assertRegex(self.tool("derive", "p.pas", status=1).stderr, r"p\.pas:2:\d+: error: condition")

    def test_open_flows_are_as_few_as_the_decisions(self):
        result = self.derive("procedure P; begin\nif A and\nB then Q;\nrepeat Q until C;\ncase x of 1: Q;\n2: ; end end;\n"
                             "procedure Q; begin while D do Visit end;")
        self.assertEqual([flow["name"] for flow in result["open"]],
                         ["OPERAND_3", "IF_2", "REPEAT_4", "CASE_5", "CASE_6", "WHILE_7"])

    def test_long_chains_of_exits_add_up(self):
        count = 3000
        body = "".join(f"if A then exit; for i := 1 to 2 do Visit;\n" for _ in range(count))
        formula = self.derive(f"procedure P; var i: integer; begin {body} end;")["operations"]["VISIT"]
        weights = {int(line): int(weight) for weight, line in re.findall(r"(\d+)\*IF_(\d+)", formula)}
        self.assertEqual(weights, {line: 2 * (count + 1 - line) for line in range(1, count + 1)})
