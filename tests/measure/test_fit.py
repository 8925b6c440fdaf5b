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


class FitCase(Case):
    def setUp(self):
        super().setUp()
        self.write("loops.pas", LOOPS)
        self.write("free.tf", FREE)

    def fit(self, text, *options):
        return self.json("fit", self.write("times.csv", text), *options)

    def refused(self, text, message, *options, status=1):
        done = self.tool("fit", self.write("times.csv", text), *options, status=status)
        self.assertIn(message, done.stderr)


class Fit(FitCase):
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
                ("A,B\n1,2\n", "times.csv:1:1: error: expected a heading"),
                ("A,time (s)\n1,2\n", "times.csv:2:1: error: this row names no source"),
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


class Timings(FitCase):
    """Every file that is read says that 100 assignments take 200 us, and 1000 take 2000."""

    def setUp(self):
        super().setUp()
        self.write("a.tf", "T := N*ASSIGN;")

    def assert_read(self, text, *options):
        with self.subTest(text):
            done = self.tool("fit", self.write("times.csv", text), *options, "--format", "csv")
            self.assertIn("time (us),note\nASSIGN,2,exact fit", done.stdout)
            self.assertEqual(done.stderr, "")

    def test_other_columns_are_not_the_time(self):
        for other in ["throughput (MB/s)", "ops/s", "items_per_second", "clock (MHz)", "rate [1/s]", "stddev (us)",
                      "std. dev. (us)", "time error (us)", "± (us)", "σ (us)", "time_sd_us", "min (us)", "max time (us)",
                      "p99 (us)", "iterations", "speedup", "cycles/s", "95% CI (us)", "system (s)"]:
            for time in ["CPU time (us)", "mean (us)", "sort [µs]"]:
                self.assert_read(f"N,{time},{other}\n100,200,7\n1000,2000,9\n", "a.tf")
            self.assert_read(f"{other},N,median (us)\n7,100,200\n9,1000,2000\n", "a.tf")

    def test_a_rate_or_a_spread_alone_is_refused(self):
        for heading, cell, cause in [("throughput (MB/s)", "5", "rate"), ("ops/ms", "5", "rate"), ("calls per second", "5", "rate"),
                                     ("result", "5 MB/s", "rate"), ("time (s)", "5 Hz", "rate"), ("stddev (s)", "5", "spread"),
                                     ("score,units", "5,ops/s", "rate"), ("error", "5 ms", "spread")]:
            with self.subTest(heading):
                self.refused(f"N,{heading}\n100,{cell}\n", f"a {cause} is not a time", "a.tf")

    def test_two_candidates_must_be_chosen_from(self):
        for first, second in [("mean (us)", "median (us)"), ("min (us)", "max (us)"), ("time (ms)", "time (us)")]:
            text = f"N,{first},{second}\n100,7,200\n1000,9,2000\n"
            self.refused(text, "--column", "a.tf")
            self.assert_read(text, "a.tf", "--column", second)
            self.assert_read(text, "a.tf", "--column", "3")
        self.refused(text, "no column 'best'", "a.tf", "--column", "best")
        self.assert_read("N,user (us),elapsed (us)\n100,7,200\n1000,9,2000\n", "a.tf")

    def test_a_parameter_may_be_named_like_a_statistic(self):
        for name in ("max", "iterations", "rate", "error", "S", "NS", "T"):
            self.write("b.tf", f"Whole := {name}*ASSIGN;")
            self.assert_read(f"{name},time (us)\n100,200\n1000,2000\n", "b.tf")

    def test_forms(self):
        for text in ["N,time\n100,200 us\n1000,2 ms\n", "N,time\n100,200 µsec\n1000,2000\n", "N,t/us\n1e2,200\n10^3,2×10³\n",
                     "N,time (us)\n100,200 ± 3\n1000,2.0 ± 0.1 ms\n", "N,value,unit\n100,200,us\n1000,0.002,s\n",
                     "N,CPU （us）\n-,-\n１００,200\n1000,2000\n", "N;time (us)\n100;200\n1.000;2.000,0\n",
                     "N,time\n,(us)\n100,200\n1000,2000\n", "N time (us)\n100 200\n1000 2000\n",
                     "N time\n100 200 us\n1000 2 ms\n", "# N\ttime (us)\n100\t200\n1000\t2000\n",
                     "| N | time (us) |\n|--:|--:|\n| 100 | **200** |\n| 1 000 | 2'000 |\n",
                     "┌──────┬───────────┐\n│ N    │ time (us) │\n├──────┼───────────┤\n│ 100  │ 200       │\n│ 1000 │ 2000      │\n└──────┴───────────┘\n",
                     "\\begin{tabular}{rr}\n$N$ & time ($\\mu$s) \\\\ \\hline\n100 & 200 \\\\\n1\\,000 & 2000 \\\\\n\\end{tabular}\n",
                     "   N   runs   time (us)   sd\n----   ----   ---------   --\n 100      5         200    3\n1000               2000    4\n",
                     "Host,zeus\nCores,4\nMemory,16\nN,time (us)\n100,200\nN,time (us)\n1000,2000\n",
                     "# decimal: point\nN;time (us)\n100;200\n1,000;2,000\n", "# decimal: comma\nN;time (us)\n100;200,000\n1.000;2.000\n",
                     'N,time (us)\n"1,000","2,000"\n"1,000,000","2,000,000"\n', "N,time (us),max (us)\n100,200,n/a\n1000,2000,9\n"]:
            self.assert_read(text, "a.tf")
        self.assertEqual(self.fit("N,time (min)\n30,1\n", "a.tf")["costs"], {"ASSIGN": 2})
        self.assertEqual(self.fit("N,real\n31,1m2.000s\n", "a.tf")["costs"], {"ASSIGN": 2})

    def test_what_can_be_read_in_two_ways_is_refused(self):
        for text, message in [("N,time (us),note\n100,1,212\n", "'1,212' is ambiguous"), ("N,time (us),note\n1,500,2.5\n", "ambiguous"),
                              ("N,time (us),stddev\n1000,11,066\n", "'11,066' is ambiguous"),
                              ("N,time (us),who\n10,70,me\n100,1,212\n", "ambiguous"), ("N time\n1 000 5\n", "more cells"),
                              ("N;time (us)\n100;1212\n1,000;11066\n", "'1,000' is ambiguous"), ("N;time (us)\n1.000;5\n", "ambiguous"),
                              ("N;time (us)\n100;2,5\n1,000;9,5\n", "ambiguous"), ("N\ttime (us)\n1\t950\n2\t1.912\n", "ambiguous"),
                              ("N,time\n1,900 ms\n2,1.8 s\n3,2.7\n", "has no unit"), ("N,time\n1,9 ms\n2,18 cycles\n", "cannot be"),
                              ("N (thousands),time (s)\n1,2\n", "scales"), ("N,time (s)\n4K,2\n", "'4K' is not a number")]:
            with self.subTest(text):
                self.refused(text, message, "a.tf")

    def test_a_constant_does_not_stand_in_for_a_cell_that_is_no_number(self):
        self.write("c.pas", "const N = 4; var i, x: integer; begin for i := 1 to N do x := i end.")
        self.refused("N,time (s)\n1K,2\n2K,4\n", "'1K' is not a number", "c.pas")

    def test_a_source_is_given_once(self):
        self.assert_read("source,N,time (us)\na.tf,100,200\n,1000,2000\n")
        self.assert_read("# source: a.tf\nN,time (us)\n100,200\n1000,2000\n")
        self.assert_read("program,N,time (us)\nmine,100,200\nmine,1000,2000\n", "a.tf")
        self.refused("source,N,time (us)\na.tf,100,200\n", "no row of times.csv is of 'free.tf'", "free.tf")
        self.refused("N,time (us)\n100,200\n", "is an input", "a.tf", "-o", "a.tf", status=2)

    def test_a_misnamed_column(self):
        self.write("b.tf", "T := FIXED + PERBLOCK*10000/(2*L);")
        said = self.tool("fit", self.write("t.csv", "length of element,time (s)\n1,2.87\n"), "b.tf", status=1).stderr
        self.assertIn("needs a value for L, which has no column", said)
        self.assertIn("'length of element', so it is unused", said)
        self.write("b.tf", "T := FIXED + EACH*N;")
        self.assertIn("no value: EACH, N;", self.tool("fit", "t.csv", "b.tf", status=1).stderr)

    def test_a_row_of_totals_is_left_out(self):
        self.assertEqual(len(self.fit("N,time (s)\n1,2\n2,4\nTotal,6\n", "a.tf")["rows"]), 2)

    def test_a_time_per_item_gets_a_warning(self):
        self.assertIn("times per key", self.tool("fit", self.write("t.csv", "N,ns/key\n1,2\n"), "a.tf").stderr)
