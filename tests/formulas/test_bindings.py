"""Definitions, machines and units, on formula files and on programs."""
from fractions import Fraction

from harness import Case, evaluate

LOOP = """program Sum;
const N = 10; M = 2*N;
var i, s: integer; a: array[1..M] of integer;
begin
  s := 0;
  for i := 1 to M do
    if a[i] > 0 then
      s := s + 1
end.
"""


class Definitions(Case):
    def derive(self, text, *arguments):
        return self.json("derive", self.write("a.tf", text), *arguments)

    def error(self, text, *arguments):
        return self.tool("derive", self.write("a.tf", text), *arguments, status=1).stderr

    def test_set_wins_over_with_which_wins_over_the_source_and_the_machine(self):
        self.write("w.tf", "ASSIGN := 2; K := 20;")
        self.write("v.tf", "K := 30;")
        for options, expected in [("", "12.1"), ("--with w.tf", "40"), ("--with w.tf --with v.tf", "60"),
                                  ("--set assign=3 --with w.tf", "60"), ("--set K=1 --set K=2", "2.42")]:
            result = self.derive("T := K*ASSIGN; K := 10;", "--machine", "pdp10", *options.split())
            self.assertEqual(evaluate(result["formula"]), Fraction(expected), options)

    def test_an_unbound_name_stays(self):
        self.assertEqual(evaluate(self.derive("T := a + b;", "--set", "a=1")["formula"], b=7), 8)

    def test_greek_names_and_any_order(self):
        result = self.derive("T := X*β; X := α + 1;", "--set", "ALPHA=2", "--set", "β=5")
        self.assertEqual(result["formula"], "15")

    def test_a_circle_is_shown(self):
        self.assertIn("a.tf:1:9: error: circular definition: A -> B -> C -> A",
                      self.error("T := 1; A := B; B := C + 1; C := A;"))
        self.assertIn("N -> N", self.error("T := N;", "--set", "N=N+1"))

    def test_a_name_defined_twice(self):
        self.assertIn("a.tf:2:1: error: t is defined twice", self.error("T := 1;\nt := 2;"))

    def test_a_long_chain_and_a_long_circle(self):
        chain = "".join(f"a{i} := a{i + 1} + 1;\n" for i in range(100000))
        self.assertEqual(self.derive(chain, "--set", "a100000=5")["formula"], "100005")
        self.assertLess(len(self.error(chain[:chain.index("a900 :=")], "--set", "a900=a0")), 1000)

    def test_a_long_running_sum(self):
        chain = "".join(f"s{i} := x{i} - s{i + 1};\n" for i in range(20000))
        terms = self.derive(chain)["formula"].replace("- ", "-").replace("+ ", "").split()
        self.assertEqual(set(terms), {"s20000"} | {"-" * (i % 2) + f"x{i}" for i in range(20000)})
        self.assertRegex(self.error(chain.replace("x9 ", "1/0 ")), "a.tf:10:.*division by zero")

    def test_limits_name_the_file(self):
        doubling = "".join(f"a{i} := log2(a{i + 1}) + sqrt(a{i + 1});\n" for i in range(60))
        squaring = "".join(f"a{i} := a{i + 1}*a{i + 1} + 1;\n" for i in range(60))
        for text in ["T := 9^9^9^9;", "T := (a+b+c+d+e+f)^5000;", doubling, squaring]:
            self.assertIn("a.tf", self.error(text))

    def test_division_by_zero_has_its_place(self):
        self.assertRegex(self.error("T := X;\nX := 1/N;", "--set", "N=0"), "a.tf:2:.*division by zero")

    def test_an_unused_setting_warns_with_the_nearest(self):
        self.write("a.tf", "T := alpha;")
        self.assertIn("did you mean 'alpha'", self.tool("derive", "a.tf", "--set", "alhpa=1").stderr)
        self.assertEqual(self.tool("derive", "a.tf", "--set", "alpha=1").stderr, "")

    def test_a_plain_time_keeps_its_count_and_a_definition_by_others_expands(self):
        text = "T := N*MULT + SUB1;"
        result = self.derive(text, "--set", "MULT=2*ADDITION+SUB1", "--set", "SUB1=4.5", "--set", "N=3")
        self.assertEqual(result["operations"], {"ADDITION": "6", "SUB1": "4"})
        self.assertEqual(evaluate(result["formula"], addition=1), 24)

    def test_what_belongs_to_no_operation(self):
        result = self.derive("T := 3*ASSIGN + 7 + K + max(COND, IFOH) + 2*COND*OR;", "--machine", "pdp10")
        self.assertEqual(result["operations"], {"ASSIGN": "3"})
        self.assertEqual(evaluate(result["other"], k=0), Fraction("9.938"))
        self.assertEqual(evaluate(result["formula"], k=0), Fraction("13.568"))

    def test_units(self):
        for unit, expected in [("s", "0.00121"), ("ms", "1.21"), ("us", "1210"), ("ns", "1210000")]:
            result = self.derive("T := 1000*ASSIGN;", "--machine", "pdp10", "--unit", unit)
            self.assertEqual((result["unit"], evaluate(result["formula"])), (unit, Fraction(expected)))
        self.assertIsNone(self.derive("T := ASSIGN;")["unit"])
        self.assertIn("needs --machine", self.error("T := ASSIGN;", "--unit", "s"))
        self.write("c.csv", "op,time (cycles)\nASSIGN,2\n")
        self.assertEqual(self.derive("T := ASSIGN;", "--machine", "c.csv")["unit"], "cycles")
        self.assertIn("cycle", self.error("T := ASSIGN;", "--machine", "c.csv", "--unit", "s"))

    def test_what_a_table_lacks_is_listed_and_stays(self):
        self.write("m.csv", "op,time (ns)\nASSIGN,2\nLOAD,3\n")
        result = self.derive("T := ASSIGN + MULT + LOAD;", "--machine", "m.csv")
        self.assertEqual((result["missing"], evaluate(result["formula"], mult=10)), (["MULT"], 15))
        self.assertEqual(result["operations"]["LOAD"], "1")
        self.assertIn("'MULT,TIME'", self.tool("derive", "a.tf", "--machine", "m.csv").stderr)

    def test_standard_input_of_either_kind(self):
        self.assertEqual(self.json("derive", "-", stdin="{ a := } (* b *) T := 5;")["formula"], "5")
        self.assertEqual(self.json("derive", "-", stdin=LOOP)["entry"], "Sum")


class Programs(Case):
    def derive(self, text, *arguments):
        return self.json("derive", self.write("a.pas", text), *arguments)

    def test_a_bound_flow_is_no_longer_open(self):
        [flow] = self.derive(LOOP)["open"]
        result = self.derive(LOOP, "--set", f"{flow['name']}=3", "--set", "M=8")
        self.assertEqual((result["open"], result["conditions"]), ([], []))
        self.assertEqual(result["operations"]["ASSIGN"], "4")

    def test_a_constant_follows_the_names_that_define_it(self):
        self.assertEqual(self.derive(LOOP)["constants"]["M"], "2*N")
        self.assertEqual(self.derive(LOOP, "--set", "N=7")["operations"]["FOROH"], "14")
        self.assertEqual(self.derive(LOOP, "--set", "N=7", "--set", "M=3")["operations"]["FOROH"], "3")
        self.assertEqual(self.derive(LOOP, "--set", "N=M/2")["operations"]["FOROH"], "M")

    def test_a_false_condition_is_an_error_at_its_line(self):
        [flow] = self.derive(LOOP)["open"]
        for count in (9, -1):
            done = self.tool("derive", "a.pas", "--set", f"{flow['name']}={count}", "--set", "M=8", status=1)
            self.assertRegex(done.stderr, r"a.pas:[78]:\d+: error: condition .* fails")

    def test_conditions_that_say_nothing_new_are_not_listed_but_are_tested(self):
        text = "procedure P; begin while a do {@ X } b; while a do {@ Y } b; while a do {@ Z } b end;"
        settings = ["--set", "X=(t-1)^2", "--set", "Y=2*t-6", "--set", "Z=t*(t-2)"]
        self.assertEqual(self.derive(text, *settings)["conditions"], ["t - 3 >= 0"])
        self.tool("derive", "a.pas", *settings, "--set", "t=2", status=1)
        settings = ["--set", "X=t", "--set", "Y=t^2*(t-1)", "--set", "Z=t-1/2"]  # Y allows t = 0
        self.assertEqual(len(self.derive(text, *settings)["conditions"]), 2)

    def test_a_false_condition_explains_a_division_by_zero(self):
        self.write("a.pas", "procedure P; begin {@ cost 1/N } x := 1;\n while a do {@ N - 1 } b end;")
        message = self.tool("derive", "a.pas", "--set", "N=0", status=1).stderr
        self.assertRegex(message, "a.pas:2:.*condition N >= 1 fails with N = 0")
        self.assertNotIn("division", message)

    def test_a_tolerance_forgives_that_much_and_no_more(self):
        text = "procedure P; begin repeat {@ N } a until b end;"
        self.assertEqual(self.derive(text)["conditions"], ["N - 1 >= 0"])
        self.assertEqual(self.derive(text, "--set", "TOLERANCE=1")["conditions"], ["N >= 0"])
        for tolerance, status in [("1", 0), ("0.9", 1), ("x", 1)]:
            done = self.tool("derive", "a.pas", "--set", "N=0", "--set", f"TOLERANCE={tolerance}", status=status)
            self.assertNotIn("warning", done.stderr)
        result = self.json("derive", "lisp2", "--machine", "pdp10", "--with", "paper", "--set", "alpha=0")
        self.assertEqual(result["formula"], "2213021.97")

    def test_stated_costs(self):
        result = self.derive("procedure P; begin {@ cost 2*MULT + K + 5 } x := 1; y := 2 end;")
        self.assertEqual(result["operations"], {"ASSIGN": "1", "MULT": "2"})
        self.assertEqual(evaluate(result["other"], k=1), 6)

    def test_a_flow_in_replaced_code_is_not_listed(self):
        result = self.derive("procedure P; begin {@ cost 5 } if a then b := 1 end;")
        self.assertEqual((result["open"], result["formula"]), ([], "5"))

    def test_a_machine_does_not_bind_a_count_that_shares_a_name(self):
        text = "procedure P; begin for (all i) do {@ Mult } x := x * i end;"
        result = self.derive(text, "--machine", "pdp10")
        self.assertEqual(evaluate(result["formula"], mult=100), 100 * Fraction("5.92"))  # 2.02+1.21+2.69

    def test_the_papers_polynomial(self):
        result = self.json("derive", "lisp2", "--machine", "pdp10", "--with", "paper", "--unit", "s")
        for alpha, beta in [(0, 0), (1, 0), (2, 0), (3, 5)]:
            expected = evaluate("-2.265*a^2 + (11.935 + 1.604*b)*a + 2.21302197", a=alpha, b=beta)
            self.assertEqual(evaluate(result["formula"], alpha=alpha, beta=beta), expected)
