"""figures: each figure's data against the paper's formula, `derive`, or counted runs."""
import itertools

from charts import PAPER, ChartCase, lisp2_seconds, needs_gnuplot, svg_texts
from harness import evaluate

NAMES = ["figure8", "figure9", "figure10", "figure11", "figure12", "space-time", "all-compactors",
         "equal-terms", "cost-per-word"]
FOUR = ["lisp2", "table", "morris-headers", "jonkers"]
TUNED = ["lisp2-tuned", "table", "morris-headers", "jonkers-tuned"]


class Figures(ChartCase):
    def derived(self, name, *settings):
        options = [word for setting in settings for word in ("--set", setting)]
        return float(evaluate(self.json("derive", name, *PAPER, *options)["formula"]))

    @needs_gnuplot
    def test_the_papers_figures(self):
        listed = self.tool("figures", "-o", "new/figures").stdout.split()
        self.assertEqual(listed, [f"new/figures/{name}.svg" for name in NAMES])
        for name in NAMES:
            self.assertIn("Machine: pdp10", " ".join(svg_texts((self.folder / f"new/figures/{name}.svg").read_bytes())))
        data = {name: self.columns(f"new/figures/{name}.csv") for name in NAMES}
        lisp2 = lisp2_seconds(0.5, 0.9)

        self.assertAlmostEqual(data["figure8"]["lisp2, beta = 0.9 (s)"][0.5], lisp2)
        curves = [*(("figure8", name) for name in FOUR), *(("equal-terms", name) for name in TUNED),
                  ("figure10", "prefix sorted"), ("figure10", "all sorted")]
        for (figure, name), beta in itertools.product(curves, (0.3, 0.9)):
            runs = {x: y for x, y in data[figure][f"{name}, counted, beta = {beta} (s)"].items() if y}
            self.assertEqual(list(runs), [0.1, 0.3, 0.5, 0.7, 0.9])
            for alpha, time in runs.items():
                # The paper's own benchmarks were within 5 percent of its curves.
                self.assertAlmostEqual(time / data[figure][f"{name}, beta = {beta} (s)"][alpha], 1, delta=0.05)

        self.assertAlmostEqual(data["figure9"]["lisp2-nocombine, beta = 0.3 (s)"][0.25],
                               self.derived("lisp2-nocombine", "alpha=0.25", "beta=0.3"))
        self.assertEqual(data["figure10"]["prefix sorted, beta = 0.9 (s)"][0.5], data["figure8"]["table, beta = 0.9 (s)"][0.5])
        self.assertGreater(data["figure10"]["all sorted, beta = 0.9 (s)"][0.5], data["figure8"]["table, beta = 0.9 (s)"][0.5])
        self.assertAlmostEqual(data["figure11"]["jonkers, beta = 0.9 (s)"][20],
                               self.derived("jonkers", "alpha=0.5", "beta=0.9", "SIZEC=20", "NPC=5", "NC=25000"))
        for label, time in (("halved", "1.135"), ("doubled", "4.54")):
            self.assertAlmostEqual(data["figure12"][f"morris-headers, beta = 0.3, SUB1 {label} (s)"][0.5],
                                   self.derived("morris-headers", "alpha=0.5", "beta=0.3", f"SUB1={time}"))
        self.assertAlmostEqual(data["space-time"]["lisp2 × 1.25, beta = 0.9 (s)"][0.5], lisp2 * 5 / 4)
        self.assertEqual(len(data["all-compactors"]), 2 * len(self.json("list")["compactors"]))

        # With half of memory live, Lisp 2's cells fill 5/8 of it, and Cheney has no room left.
        for name, live, alpha in (("jonkers-tuned", 0.5, 0.5), ("lisp2-tuned", 0.5, 0.625), ("cheney", 0.275, 0.55)):
            time = self.derived(f"{name}:Collect", f"alpha={alpha}", "beta=0.9")
            self.assertAlmostEqual(data["cost-per-word"][f"{name}, beta = 0.9 (s)"][live], time / ((1 - alpha) * 0.5), places=5)
        self.assertFalse(data["cost-per-word"]["cheney, beta = 0.9 (s)"][0.5])

    def test_without_gnuplot_the_scripts_and_data_are_still_written(self):
        done = self.tool("figures", "-o", "out", "--cells", 1000, env={"PATH": str(self.folder)}, status=1)
        self.assertIn("apt install gnuplot", done.stderr)
        self.assertEqual({path.name for path in (self.folder / "out").iterdir()},
                         {f"{name}.{kind}" for name in NAMES for kind in ("gp", "csv")})

    def test_the_short_form_takes_an_entry_of_a_built_in(self):
        short = self.tool("plot", "lisp2:Collect", "--vary", "alpha=0:1", "-o", "short.csv")
        self.assertIn("--with paper", short.stderr)
        times, = self.columns("short.csv").values()
        self.assertAlmostEqual(times[0.5] / 1e6, self.derived("lisp2:Collect", "alpha=0.5", "beta=0.9"))

    def test_a_machine_that_lacks_rows_is_refused(self):
        self.write("m.csv", "operation,time (us)\nASSIGN,1\n")
        self.assertIn("SUB1", self.tool("figures", "-o", "out", "--machine", "m.csv", status=1).stderr)
        self.assertIn("-o DIR", self.tool("figures", status=2).stderr)
