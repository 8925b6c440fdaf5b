"""Machine tables and measured points as people and spreadsheets save them."""
import csv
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
            "time (us),note,name\n2.27,a,SUB1\n1.21,,ASSIGN\n", "kind,op,time (us)\nmemory,SUB1,2.27\nmemory,ASSIGN,1.21\n",
            "op,time\nSUB1,2.27 us\nASSIGN,1210 ns\n", "SUB1 2.27 us\nASSIGN 1.21 us\n", "op,time (us)\nSUB1,2.27\nASSIGN,1210,ns\n",
            "op,value,unit\nSUB1,2.27,us\nASSIGN,1210,ns\n", "op,time (us),unit\nSUB1,2.27,memory\nASSIGN,1.21,ALU\n",
            "op,Mops/s,stddev (us),min (us),mean (us)\nSUB1,0.4,0.1,2,2.27\nASSIGN,0.8,0.1,1,1.21\n",
            "| Operation | Time (µs) |\n| --- | --- |\n| `SUB1` | 2.27 ± 0.02 |\n| `ASSIGN` | 1.21 |\n",
            "op\ttime (us)\tnote\nSUB1\t\t2.27\nASSIGN\t1.21\ta\n", "op,latency (us),cycles\nSUB1,2.27,9\nASSIGN,1.21,5\n",
            "        time (us)  year\nSUB1         2.27  1983\nASSIGN       1.21  1983\n",
            "op,cost (us),source\nSUB1,2.27,2 cycles\nASSIGN,1.21,pages 1,2\n", "op\t\ttime (us)\nSUB1\t\t2.27\t\ta\nASSIGN\t\t1.21\n",
            "op,time (us)\nSUB1,2.27,two loads, one add\nASSIGN,1.21,3 cycles\n",
            *(f"op,{heading}\nSUB1,2.27\nASSIGN,1.21\n" for heading in
              ["us", "us/op", "time/us", "Z80 at 4 MHz (us)", "Mac SE (us)", "speed (us)", "min (us)", "mean ± sd (us)"]),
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

    def test_a_rate_or_a_spread_is_not_a_time(self):
        for heading, cell in [("speed (Mops/s)", "400"), ("MHz", "400"), ("ops per cycle", "4"), ("MIPS", "4"), ("rate (s^-1)", "4"),
                              ("stddev (ns)", "4"), ("time", "400 Mops/s"), ("ops/s,iterations", "4,100")]:
            with self.subTest(heading):
                self.write("m.csv", f"name,{heading}\nASSIGN,{cell}\n")
                self.assertIn("is not a time", self.tool("derive", "a.tf", "--machine", "m.csv", status=1).stderr)

    def test_one_of_two_machines_is_chosen(self):
        self.write("m.csv", "op,PDP-10 (us),VAX (ns)\nSUB1,2,3\nASSIGN,1,4\n")
        self.assertIn("--machine m.csv:2", self.tool("derive", "a.tf", "--machine", "m.csv", status=1).stderr)
        for column, expected in [("2", ("201", "us")), ("vax", ("304", "ns"))]:
            result = self.json("derive", "a.tf", "--machine", f"m.csv:{column}")
            self.assertEqual((result["formula"], result["unit"]), expected)

    def test_a_mark_that_may_part_thousands(self):
        self.write("m.csv", "op;time (us)\nSUB1;2,270\nASSIGN;1,210\n")
        self.assertIn("is read as 2.270", self.tool("derive", "a.tf", "--machine", "m.csv").stderr)
        rows = "op;time (us)\nSUB1;2,270\nASSIGN;950\n"
        self.assertIn("ambiguous", self.tool("derive", "a.tf", "--machine", self.write("m.csv", rows), status=1).stderr)
        for mark, total in [("comma", "1177"), ("point", "227950")]:
            self.write("m.csv", f"# decimal: {mark}\n{rows}")
            self.assertEqual(self.json("derive", "a.tf", "--machine", "m.csv")["formula"], total)

    def test_a_row_wider_than_its_heading(self):
        self.write("m.csv", "note,op,time (us)\na,SUB1,2.5,7\n")
        self.assertIn("more cells", self.tool("derive", "a.tf", "--machine", "m.csv", status=1).stderr)

    def test_a_number_beyond_the_heading_stays_a_note(self):
        self.write("m.csv", "op,time (us)\nSUB1,2.5,7\n")
        self.assertIn("taken for a note", self.tool("derive", "a.tf", "--machine", "m.csv").stderr)

    def test_a_misspelt_row(self):
        self.write("m.csv", CLEAN + "ADDITON,1\nORD,1\nSEEK,9\n")
        said = self.tool("derive", "a.tf", "--machine", "m.csv").stderr
        self.assertRegex(said, "m.csv:4:1: warning: ADDITON .* did you mean 'ADDITION'")
        self.assertEqual(said.count("warning"), 1)


class Points(Case):
    def plot(self, content, status=0):
        self.write("m.csv", "op,time (ms)\nASSIGN,1\n")
        return self.tool("plot", self.write("f.tf", "T := N*ASSIGN;"), "--machine", "m.csv", "--vary", "N=0:2000",
                         "--points", self.write("runs.csv", content), "--format", "csv", status=status)

    def points(self, content):
        heading, *rows = csv.reader(self.plot(content).stdout.splitlines())
        return {title.removesuffix(", measured (ms)"): {float(row[0]): float(row[i]) for row in rows if row[i]}
                for i, title in enumerate(heading) if "measured" in title}

    def test_only_times_are_drawn(self):
        for content in ["N,f (ms),stddev (ms),max (ms),rate (MB/s)\n10,12,1,14,5\n", "N,f\n10,0.012 s\n", "f (ms),size\n12,10\n",
                        "N,iterations,f,ops/s\n10,500,12,7\n", '{"benchmarks": [{"name": "f/10", "real_time": 12e3, "time_unit": "us"}]}']:
            with self.subTest(content):
                self.assertEqual(self.points(content), {"f": {10: 12}})

    def test_each_source_and_column_is_a_series(self):
        self.assertEqual(self.points("source,N,old (ms),new (ms)\nf,10,1,2\n,20,3,4\n"),
                         {"f, old": {10: 1, 20: 3}, "f, new": {10: 2, 20: 4}})

    def test_refusals(self):
        for content, message in [("N,MB/s\n10,5\n", "rate"), ("N,time (ms)\n10,1,5\n", "more cells"),
                                 ("N;time (ms)\n100;5\n1,000;50\n", "ambiguous")]:
            self.assertIn(message, self.plot(content, status=1).stderr)
