"""Text and pictures show times in a unit that suits them. Data keeps the table's, and --unit wins."""
from harness import Case


class SuitedUnits(Case):
    def setUp(self):
        super().setUp()
        self.write("m.csv", "operation,time (us)\nASSIGN,2\n")
        self.write("a.tf", "T := N*ASSIGN;")

    def text(self, command, *arguments):
        return self.tool(command, "a.tf", *arguments, "--machine", "m.csv").stdout

    def test_a_number_is_exact_and_then_rounded(self):
        self.assertIn("Time (s):\n  8.336072\nThat is about 8.34 s.", self.text("derive", "--set", "N=4168036"))
        self.assertIn("Time (ms):\n  50\n", self.text("derive", "--set", "N=25000"))
        self.assertIn("Time (ns):\n  20\n", self.text("derive", "--set", "N=1/100"))
        self.assertIn("Time (us):\n  2000\n", self.text("derive", "--set", "N=1000"))

    def test_data_and_a_chosen_unit_stay(self):
        self.assertIn("Time (us):\n  8000000\n", self.text("derive", "--set", "N=4*10^6", "--unit", "us"))
        result = self.json("derive", "a.tf", "--machine", "m.csv", "--set", "N=4*10^6")
        self.assertEqual((result["unit"], result["formula"]), ("us", "8000000"))
        self.assertIn("\n10000000,20000000\n", self.text("plot", "--vary", "N=0:10^7", "--format", "csv"))

    def test_a_formula_is_converted_unless_a_coefficient_would_be_tiny_or_a_cost_is_a_name(self):
        self.assertIn("Time (s):\n  2*x + 4\n", self.text("derive", "--set", "N=10^6*(x + 2)"))
        self.assertIn("Time (us):\n  2*x + 4000000\n", self.text("derive", "--set", "N=x + 2*10^6"))
        self.write("a.tf", "T := 10^6*(ASSIGN + COND);")
        self.assertIn("Time (us):", self.text("derive"))

    def test_fractions_among_decimals_are_rounded_too(self):
        self.assertIn("That is about 0.333333*x + 1.22\n", self.text("derive", "--set", "N=x/6 + 0.61"))

    def test_compare(self):
        self.write("b.tf", "T := 3*10^6*ASSIGN;")
        self.assertRegex(self.text("compare", "b.tf", "--vary", "N=0:10^7"), r"N = 3000000 +6 s ")
        self.assertRegex(self.text("compare", "b.tf", "--vary", "N=0:10^7", "--unit", "ms"), r" 6000 ms ")
        self.assertIn("a.tf - b.tf = -4\n", self.text("compare", "b.tf", "--set", "N=10^6"))

    def test_an_axis(self):
        chart = ("plot", "--vary", "N=0:10^7", "--format", "gp")
        self.assertRegex(self.text(*chart), r"(?s)\n10000000 20\n.*time \(s\)")
        self.assertRegex(self.text(*chart, "--unit", "ms"), r"(?s)\n10000000 20000\n.*time \(ms\)")
        self.write("m.csv", "operation,time (cycles)\nASSIGN,2\n")
        self.assertRegex(self.text(*chart), r"(?s)\n10000000 20\n.*time \(millions of cycles\)")
