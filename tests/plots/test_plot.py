"""plot: its numbers, gaps, pictures and messages."""
import math
import re
import subprocess

from charts import AWKWARD, PAPER, ChartCase, lisp2_seconds, needs_gnuplot, svg_texts

LOOP = """procedure P(N: integer);
var i, s: integer;
begin
  s := 0;
  while s < N do
    {@ N - 3 } s := s + 1
end;
"""
COSTS = "operation,time (us)\nASSIGN,2\nADDITION,3\nCOND,5\nWHILEOH,7\n"


class Numbers(ChartCase):
    def test_lisp2_follows_the_papers_formula(self):
        columns = self.data("lisp2", *PAPER, "--vary", "alpha=0:1", "--each", "beta=0.3,0.9")
        self.assertEqual(list(columns), ["beta = 0.3 (s)", "beta = 0.9 (s)"])
        for beta, curve in zip((0.3, 0.9), columns.values()):
            self.assertGreater(len(curve), 200)
            for alpha, time in curve.items():
                if alpha > 0:
                    self.assertAlmostEqual(time, lisp2_seconds(alpha, beta), places=8)

    def test_a_compactor_needs_no_options_and_data_can_be_piped(self):
        lines = self.tool("plot", "lisp2", "--vary", "alpha=0:1", "--format", "csv").stdout.splitlines()
        self.assertAlmostEqual(float(lines[-1].split(",")[1]), 1e6 * lisp2_seconds(1, 0.9), places=3)
        self.tool("plot", "lisp2", "--vary", "alpha=0:1", "--format", "csv", "-o", "a.svg", status=2)

    def test_an_axis_writes_its_numbers_in_one_way(self):
        script = self.tool("plot", self.formula("a.tf", "x"), "--vary", "x=0:12*10^6", "--format", "gp").stdout
        self.assertEqual(re.findall(r"['\"](\de\d|\d{7,})['\"]", script)[:2], ["2e6", "4e6"])

    def test_a_constant_keeps_its_declared_value(self):
        self.write("a.pas", "program A; const N = 9; K = 4; var i, s: integer; begin for i := 1 to K*N do s := 0 end.")
        question = ("a.pas", "--set", "FOROH=2", "--set", "ASSIGN=1", "--vary", "N=0:10")
        self.assertEqual(next(iter(self.data(*question).values()))[10], 4 * 10 * 3)
        self.assertIn("K=4 in a.pas", self.tool("plot", *question, "--format", "gp").stdout)

    def test_machines_share_the_first_ones_unit(self):
        self.write("a.csv", "operation,time (us)\nASSIGN,2\n")
        self.write("b.csv", "operation,time (ns)\nASSIGN,500\n")
        self.write("c.csv", "operation,time (cycles)\nASSIGN,1\n")
        common = (self.formula("f.tf", "N*ASSIGN"), "--vary", "N=0:10", "--machine", "a.csv")
        columns = self.data(*common, "--machine", "b.csv")
        self.assertEqual({title: curve[10] for title, curve in columns.items()},
                         {"a.csv (µs)": 20, "b.csv (µs)": 5})
        self.assertIn("cannot share an axis", self.tool("plot", *common, "--machine", "c.csv", status=1).stderr)
        self.assertIn("cannot share values of ASSIGN",
                      self.tool("plot", *common, "--machine", "b.csv", "--each", "ASSIGN=1,2", status=1).stderr)

    def test_a_cost_varies_in_the_machines_unit(self):
        self.write("a.csv", "operation,time (us)\nASSIGN,2\n")
        columns = self.data(self.formula("f.tf", "1000*ASSIGN"), "--machine", "a.csv", "--unit", "ms",
                            "--vary", "ASSIGN=1:4")
        self.assertEqual(self.table("data.csv")[0][0], "ASSIGN (µs)")
        self.assertEqual(columns["f.tf (ms)"][3], 3)

    def test_a_short_range_is_sampled_at_its_whole_numbers(self):
        curve = self.data(self.formula("f.tf", "floor(N/2)"), "--vary", "N=1:24")["f.tf"]
        self.assertEqual([curve[n] for n in range(1, 25)], [n // 2 for n in range(1, 25)])

    def test_a_logarithmic_axis_is_sampled_evenly_in_ratio(self):
        xs = list(self.data(self.formula("f.tf", "N"), "--vary", "N=1:10000", "--log", "xy")["f.tf"])
        for before, after in zip(xs, xs[1:]):
            self.assertAlmostEqual(after / before, 10 ** (4 / 200))

    def test_parts_by_operation(self):
        common = (self.write("p.pas", LOOP), "--machine", self.write("m.csv", COSTS), "--by", "operation")
        expected = {"WHILEOH (µs)": 7 * 8, "COND (µs)": 5 * 8, "ADDITION (µs)": 3 * 7, "ASSIGN (µs)": 2 * 8}
        columns = self.data(*common, "--vary", "N=3:10")
        self.assertEqual({title: curve[10] for title, curve in columns.items()}, expected)
        self.tool("plot", *common, "--set", "N=10", "-o", "bars.csv")
        self.assertEqual(self.table("bars.csv"), [["source", *expected], ["p.pas", *map(str, expected.values())]])

    def test_the_smallest_parts_are_drawn_as_one(self):
        self.write("m.csv", "operation,time (us)\n" + "".join(f"OP{i},{i}\n" for i in range(1, 16)))
        self.formula("f.tf", " + ".join(f"N*OP{i}" for i in range(1, 16)))
        columns = self.data("f.tf", "--machine", "m.csv", "--by", "operation", "--vary", "N=0:1")
        self.assertEqual(columns["4 others (µs)"][1], 1 + 2 + 3 + 4)
        self.assertEqual(sum(curve[1] for curve in columns.values()), 120)

    def test_every_cell_of_a_map_has_its_winner(self):
        self.tool("plot", self.formula("a.tf", "x^2"), self.formula("b.tf", "y"), self.formula("c.tf", "y + 1"),
                  "--vary", "x=0:1", "--vary", "y=0:1", "-o", "map.csv")
        heading, *cells = self.table("map.csv")
        self.assertEqual((heading, len(cells)), (["x", "y", "fastest"], 180 * 120))
        for x, y, winner in cells:
            self.assertEqual(winner, "a.tf" if float(x) ** 2 < float(y) else "b.tf")


class Gaps(ChartCase):
    def gaps(self, text, vary):
        curve = self.data(self.formula("f.tf", text), "--vary", vary)["f.tf"]
        return [x for x, time in curve.items() if time is None]

    def test_a_pole_between_samples(self):
        for text, pole in (("1/(3*x - 1)", 1 / 3), ("1/(2*x^2 - 1)^2", math.sqrt(0.5)),
                           ("log2(x + 1)/(7*x - 1)^2", 1 / 7)):
            [gap] = self.gaps(text, "x=0:1")
            self.assertAlmostEqual(gap, pole, places=10)

    def test_a_pole_that_only_a_search_finds(self):
        [gap] = self.gaps("1/(ln(x) - 1)", "x=1:5")
        self.assertAlmostEqual(gap, math.e, delta=0.02)

    def test_outside_a_functions_domain(self):
        gaps = self.gaps("sqrt(x - 1/2)", "x=0:1")
        self.assertEqual((len(gaps), max(gaps)), (100, 0.495))

    def test_where_a_condition_fails(self):
        common = (self.write("p.pas", LOOP), "--machine", self.write("m.csv", COSTS))
        for x, time in self.data(*common, "--vary", "N=0:10")["p.pas (µs)"].items():
            if x < 3:
                self.assertIsNone(time)
            else:
                self.assertAlmostEqual(time, 14 + 17 * (x - 3))
        self.tool("plot", *common, "--vary", "N=0:10", "-o", "chart.gp")
        self.assertIn("Gaps: where N >= 3 fails", (self.folder / "chart.gp").read_text())
        self.assertIn("everywhere, N >= 3 fails", self.tool("plot", *common, "--vary", "N=0:2", status=1).stderr)

    def test_a_pole_breaks_the_line_and_does_not_set_the_range(self):
        self.tool("plot", self.formula("f.tf", "1/(3*x - 1)^2"), "--vary", "x=0:1", "-o", "chart.gp")
        script = (self.folder / "chart.gp").read_text()
        self.assertRegex(script, r"\n0\.33 \S+\n\n0\.335 ")
        self.assertLess(float(re.search(r"set yrange \[.*:(.*)\]", script)[1]), 400)


class Measured(ChartCase):
    def points(self, content, *more):
        self.write("m.csv", "operation,time (ms)\nASSIGN,1\n")
        columns = self.data(self.formula("f.tf", "N*ASSIGN"), "--machine", "m.csv", "--vary", "N=0:100",
                            "--points", self.write("runs.csv", content), *more)
        return {title: {x: y for x, y in curve.items() if y is not None}
                for title, curve in columns.items() if "measured" in title}

    def test_as_people_save_them(self):
        expected = {"runs.csv, measured (ms)": {10: 12.5, 50: 48}}
        for content in ("N,time (ms)\n10,12.5\n50,48\n",
                        "Runs of Monday\n\nN;time [s];note\r\n50;0,048;warm\r\n10;0,0125;\r\n",
                        "N,time\n-,ms\n10,12.5\n50,48\n",
                        "seed\ttime (µs)\tn\n7\t12500\t10\n8\t48000\t50\n".encode("utf-16"),
                        '\ufeff"N","Time (ms)"\n"5",\n"10","12.5"\n,\n"50","4.8E1"\n'):
            with self.subTest(content):
                self.assertEqual(self.points(content), expected)
                self.assertEqual(self.messages, "")

    def test_several_series(self):
        expected = {"f, measured (ms)": {10: 1, 20: 3}, "g, measured (ms)": {10: 2}}
        self.assertEqual(self.points("N,f (ms),g (ms)\n10,1,2\n20,3,\n"), expected)
        self.assertEqual(self.points("source,N,time (ms)\nf,10,1\ng,10,2\nf,20,3\n"), expected)

    def test_guesses_and_losses_get_a_warning(self):
        self.assertEqual(self.points("size,time\n10,1\n200,3\n"), {"runs.csv, measured (ms)": {10: 1}})
        for warning in ("no column is headed 'N'", "taken to be in ms", "1 point is outside"):
            self.assertIn(warning, self.messages)

    def test_bad_files(self):
        common = ("plot", "lisp2", *PAPER, "--set", "beta=1", "--vary", "alpha=0:1", "--points", "runs.csv")
        for content, message in (("alpha,time (s)\n0.1,2\n0.2,fast\n", "runs.csv:3:5: error"),
                                 ("alpha,a (s),b (s)\n0.1,2,3 kg\n0.2,2,3\n", "runs.csv:2:7: error"),
                                 ("alpha,time (s)\n0.1,2\n,3\n", "no value of alpha"),
                                 ("alpha,time (cycles)\n0.1,2\n", "cannot be shown"), ("", "has no points")):
            self.write("runs.csv", content)
            self.assertIn(message, self.tool(*common, "-o", "out.csv", status=1).stderr)
        self.assertIn("would replace", self.tool(*common, "-o", "runs.csv", status=2).stderr)


class Messages(ChartCase):
    def test_unbound_names_are_listed(self):
        done = self.tool("plot", self.formula("f.tf", "x*width + depth"), "--vary", "x=0:1", "-o", "a.csv", status=1)
        for word in ("width", "depth", "--set"):
            self.assertIn(word, done.stderr)
        self.assertFalse((self.folder / "a.csv").exists())

    def test_bad_usage(self):
        self.formula("f.tf", "x + y")
        for arguments, message in (("", "needs --vary"), ("--vary x=0:1 -o a.jpg", ".svg"),
                                   ("--vary x=0:1 --log x", "above 0"), ("--vary x=0:1 --each x=1", "twice"),
                                   ("--vary x=0:1 --vary y=0:1", "only one"), ("--vary x=0:1e999", "too large"),
                                   ("--vary x=0:1 --vary y=0:1 --vary z=0:1", "at most twice")):
            self.assertIn(message, self.tool("plot", "f.tf", *arguments.split(), status=2).stderr)

    def test_without_gnuplot(self):
        common, nowhere = ("plot", self.formula("f.tf", "x"), "--vary", "x=0:1"), {"PATH": str(self.folder)}
        self.write("old.svg", "kept")
        for output in (("-o", "old.svg"), ()):
            self.assertIn("apt install gnuplot", self.tool(*common, *output, env=nowhere, status=1).stderr)
        self.assertEqual((self.folder / "old.svg").read_text(), "kept")
        for name in ("a.gp", "a.csv"):
            self.tool(*common, "-o", name, env=nowhere)
            self.assertIn("0.995", (self.folder / name).read_text())


@needs_gnuplot
class Pictures(ChartCase):
    def run_script(self, name):
        done = subprocess.run(["gnuplot", f"./{name}"], cwd=self.folder, capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")

    def test_axes_legend_machine_and_assumptions_are_named(self):
        texts = self.texts("lisp2", "jonkers", *PAPER, "--vary", "alpha=0:1", "--each", "beta=0.3,0.9")
        for text in ("alpha", "time (s)", "lisp2, beta = 0.3", "jonkers, beta = 0.9",
                     "Machine: pdp10. Assumptions: paper."):
            self.assertIn(text, texts)

    def test_png_and_pdf(self):
        for name, magic in (("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")):
            self.tool("plot", self.formula("f.tf", "x"), "--vary", "x=0:1", "-o", name)
            self.assertEqual((self.folder / name).read_bytes()[:4], magic)

    def test_each_kind_of_script_draws_its_picture_alone(self):
        self.write("m.csv", "operation,time (us)\nASSIGN,2\nCOND,3\n")
        self.formula("a.tf", "x*ASSIGN + y*COND")
        self.formula("b.tf", "y*ASSIGN + 2*COND/(x - 3)^2")
        for options in ("--vary x=1:5 --set y=2", "--vary x=1:5 --set y=2 --by operation --log y",
                        "--set x=1 --set y=2 --by operation", "--vary x=1:5 --vary y=1:5"):
            arguments = ("a.tf", "b.tf", "--machine", "m.csv", *options.split())
            self.tool("plot", *arguments, "-o", "alone.gp")
            self.run_script("alone.gp")
            self.assertEqual(svg_texts((self.folder / "alone.svg").read_bytes()), self.texts(*arguments))
            self.assertIn("a.tf", self.tool("plot", *arguments).stdout)

    def test_twenty_lines_differ_without_colour(self):
        values = ",".join(map(str, range(1, 21)))
        self.tool("plot", self.formula("f.tf", "k*x"), "--vary", "x=0:1", "--each", f"k={values}", "-o", "a.gp")
        looks = re.findall(r"keyentry .* dashtype (\S+) pointtype (\d+)", (self.folder / "a.gp").read_text())
        self.assertEqual(len(set(looks)), 20)

    def test_the_terminal_shows_a_rising_line(self):
        lines = self.tool("plot", self.formula("f.tf", "x"), "--vary", "x=0:1").stdout.splitlines()
        self.assertEqual(lines[-1], "  *  f.tf")
        places = [line.index("*") for line in lines[:-1] if "*" in line]
        self.assertGreater(len(places), 15)
        self.assertEqual(places, sorted(places, reverse=True))
        self.assertLessEqual(max(map(len, lines)), 80)

    def test_users_text_stays_text(self):
        name = self.formula(f"'{AWKWARD}\nx.tf", "x*ASSIGN")
        shown = name.replace("\n", " ")
        title = "</script> `touch ran` $HOME \\"
        texts = self.texts(name, "--vary", "x=0:1", "--set", "ASSIGN=1", "--title", title)
        self.assertIn(shown, texts)
        self.assertIn(title, texts)
        self.assertEqual(list(self.data(name, "--vary", "x=0:1", "--set", "ASSIGN=1")), [name])
        self.assertIn("%s%d `a`.tf", self.texts(self.formula("%s%d `a`.tf", "ASSIGN"), "--machine", "pdp10",
                                                "--by", "operation"))
        self.assertIn("&\u200b#x41", self.texts(name, "--vary", "x=0:1", "--set", "ASSIGN=1", "--title", "&#x41"))
        self.tool("plot", name, "--vary", "x=0:1", "--set", "ASSIGN=1", "-o", "|touch ran;`touch ran`.gp")
        self.run_script("|touch ran;`touch ran`.gp")
        self.assertIn(shown, svg_texts((self.folder / "|touch ran;`touch ran`.svg").read_bytes()))
        self.assertFalse((self.folder / "ran").exists())
