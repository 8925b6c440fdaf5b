"""Machine tables as people and spreadsheets save them."""
from fractions import Fraction

from harness import Case, evaluate

CLEAN = "time-variable,time (us),note\nSUB1,2.27,a\nASSIGN,1.21\n"


class Tables(Case):
    def setUp(self):
        super().setUp()
        self.write("a.tf", "T := 100*SUB1 + ASSIGN;")

    def test_each_form_gives_the_clean_result(self):
        for content in [
            CLEAN, CLEAN.lower(), CLEAN.replace("(us)", "（us）"), CLEAN.rstrip(), CLEAN + "\x1a", CLEAN.replace("\n", "\r\n"),
            CLEAN.encode("utf-8-sig"), CLEAN.encode("utf-16"), CLEAN.replace("us", "µs").encode("cp1252"),
            CLEAN.replace(",", "\t"), CLEAN.replace(",", "\t\t"), CLEAN.replace(",", " , "),
            CLEAN.replace(",", "   "), CLEAN.replace("2.27", "227E-2"), CLEAN.replace("2.27", "227/100"),
            CLEAN.replace("2.27", "\u00a02.27\u00a0"), CLEAN.replace(",a", ',"a, ""b""\nc"'),
            CLEAN.replace(",", ";").replace(".", ","), "sep=|\n" + CLEAN.replace(",", "|"),
            "Times, as measured, in 1983\nBy us, too\n\n" + CLEAN.replace(",", ";").replace(".", ","),
            "Table II,,\n,,\n" + CLEAN + ",,\n\n", "# error: 3%,,\n" + CLEAN + "# the end\n",
            '"op","time (us)"\n"SUB1","2,27"\n"ASSIGN","1,210"\n',
            ",op,time_us\n,SUB1,2.27\n,ASSIGN,1.21\n",
            "Table II. Bindings\n\nTime-variable\tPDP-10 bindings (μ s)\nSUB1\t2.27\nASSIGN\t1.21",
        ]:
            with self.subTest(content):
                result = self.json("derive", "a.tf", "--machine", self.write("m.csv", content))
                self.assertEqual((evaluate(result["formula"]), result["unit"]), (Fraction("228.21"), "us"))

    def test_errors_name_the_line_and_the_cause(self):
        for row, cause in [("sub1,3", "duplicate"), ("MULT,-1", "negative"), ("MULT,−1", "negative"),
                           ("MULT,fast", "not a number"), ("MULT,1.2.3", "not a number"),
                           ("MULT,1/0", "not a number"), ("MULT,", "no time"), ("MULT,2,69", "ambiguous"),
                           ('MULT,"1,200"', "ambiguous"), ("two words,1", "name"), ('MULT,"2', "quote")]:
            with self.subTest(row):
                done = self.tool("derive", "a.tf", "--machine", self.write("m.csv", CLEAN + row), status=1)
                self.assertRegex(done.stderr, rf"m.csv:4:\d+: error: .*{cause}")

    def test_a_bad_first_row_is_not_taken_for_a_heading(self):
        self.write("m.csv", "op,time (us)\nNEXT,slow\nSUB1,1\n")
        self.assertIn("m.csv:2:", self.tool("derive", "a.tf", "--machine", "m.csv", status=1).stderr)

    def test_two_units(self):
        self.write("m.csv", "op,time (us)\n,s\nSUB1,1\n")
        self.assertIn("contradicts", self.tool("derive", "a.tf", "--machine", "m.csv", status=1).stderr)

    def test_an_empty_table(self):
        self.assertIn("no rows", self.tool("derive", "a.tf", "--machine", self.write("m.csv", ""), status=1).stderr)

    def test_a_unit_is_never_guessed(self):
        for heading in ["op,time\n", "op,time (?s)\n", "op,time (ì s)\n", "op,time (10 ns)\n", ""]:
            self.write("m.csv", heading + "SUB1,2\nASSIGN,1\n")
            self.assertIn("no unit", self.tool("derive", "a.tf", "--machine", "m.csv").stderr)
            result = self.json("derive", "a.tf", "--machine", "m.csv")
            self.assertEqual((result["formula"], result["unit"]), ("201", None))

    def test_estimates_and_facts_are_shown(self):
        self.write("m.csv", "# processor: KA10\n" + CLEAN.replace(",a", ",estimate: a guess"))
        self.assertEqual(self.json("derive", "a.tf", "--machine", "m.csv")["estimated"], ["SUB1"])
        self.assertIn("processor: KA10", self.tool("derive", "a.tf", "--machine", "m.csv").stdout)
