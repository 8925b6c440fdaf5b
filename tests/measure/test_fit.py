"""fit, on times that are computed here from known costs."""
import csv

from harness import Case, evaluate

# ASSIGN 2, COND 5 and FOROH 3 make Fill take 5N, Test 8N + N*IFOH, and Twice 7N.
LOOPS = """procedure Fill(N: integer); var i, x: integer;
begin for i := 1 to N do x := i end;
procedure Twice(N: integer); var i, x: integer;
begin for i := 1 to N do begin x := i; x := i end end;
procedure Test(N: integer); var i, x: integer;
begin for i := 1 to N do if x = i then {@ T } x := i end;
"""
FREE = "Time := A*ASSIGN + B*COND;"


class Fit(Case):
    def setUp(self):
        super().setUp()
        self.write("loops.pas", LOOPS)
        self.write("free.tf", FREE)

    def fit(self, text, *options):
        return self.json("fit", self.write("times.csv", text), *options)

    def refused(self, text, message, *options, status=1):
        done = self.tool("fit", self.write("times.csv", text), *options, status=status)
        self.assertIn(message, done.stderr)

    def test_recovers_costs_and_derive_reads_them(self):
        result = self.fit("source,N,time (us)\nloops.pas:Fill,10,50\nloops.pas:Fill,30,150\n"
                          "loops.pas:Twice,10,70\nloops.pas:Twice,20,140\n", "-o", "table.csv")
        self.assertEqual((result["costs"], result["not_apart"]), ({"ASSIGN": 2, "FOROH": 3}, []))
        self.assertAlmostEqual(result["errors"]["row_left_out"]["worst"], 0)
        derived = self.json("derive", "loops.pas:Twice", "--machine", "table.csv")
        self.assertEqual((evaluate(derived["formula"], N=100), derived["unit"]), (700, "us"))

    def test_noisy_nanoseconds_timed_in_seconds_are_no_exact_fit(self):
        for last, note in (("3.3", "standard error"), ("3", "exact fit")):
            times = f"source,A,B,time (s)\nfree.tf,1e9,0,1\nfree.tf,2e9,0,2\nfree.tf,3e9,0,{last}\n"
            self.assertIn(note, self.tool("fit", self.write("times.csv", times)).stdout)

    def test_errors_are_relative(self):
        # The least of (x/1 - 1)^2 + (100x/200 - 1)^2 is at 1.2; absolute errors would give 2.
        result = self.fit("source,A,B,time (s)\nfree.tf,1,0,1\nfree.tf,100,0,200\n")
        self.assertEqual(result["costs"], {"ASSIGN": 1.2})
        self.assertEqual([round(row["row_left_out"], 9) for row in result["rows"]], [2, 100])

    def test_a_source_has_no_part_in_its_own_prediction(self):
        self.write("other.tf", FREE)
        rows = "source,A,B,time (s)\nfree.tf,1,0,2\nfree.tf,0,1,5\nother.tf,2,1,{}\nother.tf,4,2,{}\n"
        for times in ((9, 18), (90, 700)):
            predicted = [row["source_left_out"] for row in self.fit(rows.format(*times))["rows"]]
            self.assertEqual([round(time, 9) for time in predicted[2:]], [9, 18])

    def test_names_what_cannot_be_told_apart(self):
        rows = "source,N,time (us)\nloops.pas:Fill,10,50\nloops.pas:Fill,30,150\n"
        result = self.fit(rows, "-o", "table.csv")
        self.assertEqual(result["not_apart"], ["ASSIGN", "FOROH"])
        self.assertEqual([(sorted(name.split(" + ")), round(time, 9))
                          for name, time in result["sums"].items()], [(["ASSIGN", "FOROH"], 5)])
        self.assertIn("cannot tell apart: ASSIGN, FOROH", self.tool("fit", "times.csv").stdout)
        derived = self.json("derive", "loops.pas:Fill", "--machine", "table.csv")
        self.assertEqual(derived["estimated"], ["ASSIGN", "FOROH"])

    def test_noise_does_not_tell_nearly_equal_counts_apart(self):
        rows = "".join(f"free.tf,{n},{n + 1},{7 * n * noise}\n" for n, noise in
                       ((1000, 1.02), (2000, 0.97), (4000, 1.01), (8000, 0.99), (9000, 1.03)))
        self.assertEqual(self.fit("source,A,B,time (s)\n" + rows)["not_apart"], ["ASSIGN", "COND"])

    def test_definitions_tie_and_pin_costs(self):
        rows = "source,N,time (us)\nloops.pas:Fill,10,60\nloops.pas:Fill,30,180\n"
        self.assertEqual(self.fit(rows, "--set", "FOROH=2*ASSIGN")["costs"], {"ASSIGN": 2, "FOROH": 4})
        self.assertEqual(self.fit(rows, "--set", "FOROH=1")["costs"], {"ASSIGN": 5, "FOROH": 1})

    def test_fits_mispredictions_on_request(self):
        rows = "".join(f"loops.pas,Test,100,{t},{800 + 2 * t + 11 * min(t, 100 - t)}\n"
                       for t in (0, 20, 50, 70, 100))
        result = self.fit("source,entry,N,T,time (ns)\n" + rows, "--optional", "mispredict")
        self.assertEqual((result["costs"]["MISPREDICT"], result["costs"]["ASSIGN"]), (11, 2))
        self.assertNotIn("MISPREDICT", self.json("fit", "times.csv")["costs"])

    def test_stated_names_are_fitted_and_constants_keep_their_values(self):
        self.write("disk.pas", "const N = 4; var i: integer;\n"
                               "begin for i := 1 to N do {@ cost SEEK + 1 } write(i) end.")
        result = self.fit("source,N,time (ms)\ndisk.pas,,36\ndisk.pas,10,90\n", "--set", "FOROH=0")
        self.assertEqual(result["costs"]["SEEK"], 8)

    def test_reads_what_spreadsheets_save(self):
        forms = ["Monday\r\n\r\nTime [µs];B;Program;A;Who\r\n2,5;0;free.tf;1;me\r\n5;1;free.tf;0;\r\n"
                 .encode("utf-16"),
                 "source\tparameters\ttime_us\nfree.tf\tA=1 B=0\t2.5\nfree.tf\tA=0 B=1\t5\n"]
        for form in forms:
            result = self.fit(form)
            self.assertEqual((result["costs"], result["unit"]), ({"ASSIGN": 2.5, "COND": 5}, "us"))

    def test_finds_sources_beside_the_timings(self):
        (self.folder / "runs").mkdir()
        self.write("runs/free.tf", "Time := 2*ASSIGN;")
        self.write("runs/times.csv", "source,time (s)\nfree.tf,6\n")
        self.assertEqual(self.json("fit", "runs/times.csv")["costs"], {"ASSIGN": 3})

    def test_charts_the_predictions(self):
        self.fit("source,A,B,time (s)\nfree.tf,1,0,1\nfree.tf,100,0,200\n", "--chart", "chart.csv")
        cells = {cell for row in csv.reader((self.folder / "chart.csv").read_text().split("\n")) for cell in row}
        self.assertLessEqual({"200", "100"}, cells)

    def test_bad_files_get_located_errors(self):
        heading = "source,A,B,time (s)\n"
        for text, message in [
                ("", "expected a heading"),
                ("A,time (s)\n1,2\n", "times.csv:1:1: error: expected a heading"),
                (heading, "no timings"),
                (heading + "free.tf,1,1,0\n", "times.csv:2:13: error: a time must be above 0"),
                (heading + "free.tf,1,1,fast\n", "'fast' is not a number"),
                (heading + "free.tf,1,1\n", "no time"),
                (heading + "free.tf,1,1,2,5\n", "more cells"),
                (heading + "free.tf,1,,2\n", "times.csv:2:1: error: free.tf needs a value for B"),
                (heading + "gone.pas,1,1,2\n", "gone.pas"),
                (heading + "free.tf,1e400,1,2\n", "too large"),
                (heading + "free.tf,0,0,2\n", "a fit needs"),
                ("source,A,a,time (s)\nfree.tf,1,1,2\n", "earlier column"),
                ("source,N,T,time (s)\nloops.pas:Test,5,9,1\n", "fails")]:
            with self.subTest(text):
                self.refused(text, message)

    def test_no_input_is_replaced(self):
        rows = "source,A,B,time (s)\nfree.tf,1,0,1\n"
        for name in ("times.csv", "free.tf"):
            self.refused(rows, "is an input", "-o", name, status=2)
        self.assertEqual((self.folder / "free.tf").read_text(), FREE)
