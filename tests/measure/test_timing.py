"""calibrate and validate --time. Nothing here depends on how long anything took."""
import re
import shutil
import statistics
import unittest

from harness import ROOT, Case

SMALL = ("validate", "--time", "--cells", 300, "--repeats", 1, "--alpha", "0.3,0.7", "--beta", 0.9)


class Calibrate(Case):
    @unittest.skipUnless(shutil.which("fpc"), "needs Free Pascal")
    def test_the_table_covers_the_cost_model(self):
        result = self.json("calibrate", "--seconds", 0, "--flags", "-Cr -Co", "-o", "mine.csv")
        names = re.findall(r"^    OPERATION_(\w+),", (ROOT / "flowgraph/operation.h").read_text(), re.M)
        self.assertGreater(len(names), 30)
        self.assertLessEqual({*names, "MISPREDICT", "TAKEN", "CACHEMISS"}, set(result["costs"]))
        # The inner loop of Rotation ends 20 times, and the outer one once.
        rotation = next(row for row in result["rows"] if row["source"] == "Rotation")
        self.assertEqual(rotation["counts"]["LOOPEXIT"], 21)
        table = (self.folder / "mine.csv").read_text()
        for fact in ("processor: ", "compiler: Free Pascal ", "flags: -Cr -Co\n", "error: median"):
            self.assertIn(f"\n# {fact}", table)
        derived = self.json("derive", "compressor", "--with", "paper", "--machine", "mine.csv")
        self.assertEqual((derived["missing"], derived["unit"]), ([], "ns"))

    def test_says_what_to_install(self):
        done = self.tool("calibrate", "-o", "mine.csv", status=1, env={"PATH": str(self.folder)})
        self.assertIn("fp-compiler", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])


class ValidateTime(Case):
    def test_sums_up_its_own_runs(self):
        result = self.json(*SMALL, "lisp2", "morris", "-o", "chart.csv", "--save-table", "c.csv")
        runs = result["runs"]
        self.assertEqual([(run["compactor"], run["alpha"]) for run in runs],
                         [("lisp2", 0.3), ("lisp2", 0.7), ("morris", 0.3), ("morris", 0.7)])
        errors = [abs(run["predicted"] / run["measured"] - 1) for run in runs]
        self.assertAlmostEqual(result["error"]["median"], statistics.median(errors))
        clear = [(a, b) for a in runs for b in runs
                 if a["alpha"] == b["alpha"] and b["measured"] > 1.1 * a["measured"]]
        self.assertEqual((result["pairs"], result["pairs_right"]),
                         (len(clear), sum(a["predicted"] < b["predicted"] for a, b in clear)))
        self.assertIn("morris", (self.folder / "chart.csv").read_text())
        self.assertEqual(self.json("derive", "table", "--machine", "c.csv")["missing"], [])

    def test_a_given_table_prices_what_the_c_counts(self):
        for run in self.json(*SMALL, "jonkers", "--machine", "pdp10")["runs"]:
            self.assertAlmostEqual(run["predicted"], run["pdp10"])
        self.assertIn("memmoves", self.tool(*SMALL, "jonkers", "--machine", "pdp10").stdout)

    def test_refuses_what_it_cannot_do(self):
        self.assertIn("needs --time", self.tool("validate", "--repeats", 3, status=2).stderr)
        self.assertIn("cannot be used", self.tool(*SMALL, "--details", status=2).stderr)
        self.assertIn("cycles", self.tool(*SMALL, "--machine", "avr", status=1).stderr)
        self.write("short.csv", "time-variable,time (ns)\nASSIGN,1\n")
        self.assertRegex(self.tool(*SMALL, "--machine", "short.csv", status=1).stderr,
                         r"short\.csv has no time for .*SUB1.*add a row for each\n$")

    def test_a_dash_prints_the_table(self):
        self.assertIn("\nMISPREDICT,", self.tool(*SMALL, "--save-table", "-").stdout)
        self.assertEqual(list(self.folder.iterdir()), [])
