"""report: the page as written, and as headless Chromium runs it."""
import base64
import html
import json
import os
import re
import shutil
import subprocess

from charts import AWKWARD, PAPER, ChartCase, lisp2_seconds, needs_gnuplot, svg_texts
from harness import evaluate, heavy

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
HOSTILE = "</script><script>window.ran = 1</script> <img src=x onerror=window.ran=1> <!-- \"`@_%"

SEARCH = """procedure Search(N: integer);
var i, found: integer;
begin
  found := 0;
  for i := 1 to N do
    if a[i] = key then
      found := found + 1
end;
"""

# Each page is loaded in a frame of a given width. `steps` runs inside it, and what it returns is
# written into the outer page for --dump-dom to print.
DRIVER = """<script>
const errors = [];
window.addEventListener("error", event => errors.push(event.message));
function slide(name, value) {
  const slider = document.querySelector(`input[data-name="${name}"]`);
  slider.value = value;
  slider.dispatchEvent(new Event("input"));
}
const times = () => [...document.querySelectorAll("#live-times td:nth-child(2)")].map(cell => cell.textContent);
window.addEventListener("load", () => {
  let result;
  try { result = (() => { %s })(); } catch (error) { errors.push(String(error)); }
  parent.postMessage(JSON.stringify({result, errors}), "*");
});
</script>"""
OUTER = """<iframe src="driven.html" width="%d" height="800"></iframe><pre id="answer"></pre>
<script>window.addEventListener("message", event => (answer.textContent = event.data));</script>"""


def plain(markup):
    return html.unescape(re.sub(r"<[^>]*>", " ", markup))


def pictures(page):
    return [base64.b64decode(data) for data in re.findall(r' src="data:image/svg\+xml;base64,([^"]*)"', page)]


class ReportCase(ChartCase):
    def report(self, *arguments, **options):
        self.messages = self.tool("report", *arguments, "-o", "page.html", **options).stderr
        return (self.folder / "page.html").read_text(encoding="utf-8")


@needs_gnuplot
class AsWritten(ReportCase):
    def test_compactors_with_no_options_get_the_papers_experiment(self):
        page = self.report("lisp2", "jonkers")
        self.assertIn("--machine pdp10 --with paper", self.messages)
        self.assertNotIn("example values", page)

    def test_a_program_with_no_machine_no_range_and_an_open_flow(self):
        page = self.report(self.write("search.pas", SEARCH))
        self.assertEqual(self.messages, "")
        [flow] = self.json("derive", "search.pas")["open"]
        self.assertRegex(page, rf'Open flows(?s:.*)<code>{flow["name"]}</code>.*href="#line-1-{flow["line"]}"')
        self.assertRegex(page, r'<div class="formula">.*<mi[^>]*>FOROH</mi>')
        # At N = 100 with 10 finds: 1 + 100 * (FOROH + IFOH + SUB1 + COND) + 10 * (ASSIGN + ADDITION).
        self.assertRegex(page, r'search.pas</a><td class="number">421\n')
        self.assertRegex(page, r'id="line-1-6" style="--heat:1.000"><b>N</b><i>71.3%</i>')
        self.assertLessEqual({"Example values: each unknown cost = 1.", "search.pas, worst", "search.pas, best"},
                             set(svg_texts(pictures(page)[0])))
        self.assertIn(f'Example values: {flow["name"]} = 10, each unknown cost = 1.', svg_texts(pictures(page)[1]))
        if shutil.which("dot"):
            self.assertIn(b"graphviz", pictures(page)[-1])

    def test_a_clocked_file_is_a_band(self):
        self.write("f.tf", "(* Clocked in ns. *)\nTime := 9*n + 2*IF_5; Time_best := 9*n; Time_worst := 11*n;")
        self.assertIn("f.tf, worst", svg_texts(pictures(self.report("f.tf"))[0]))
        self.assertIn("\n100,1100,900\n", self.tool("plot", "f.tf", "--vary", "n=0:100", "--format", "csv").stdout)

    def test_crossovers_machine_and_assumptions(self):
        self.write("m.csv", "operation,time (us),note\nASSIGN,2,estimate: by eye\nCOND,9,unused\n")
        self.write("sizes.tf", "K := 4*2;")
        text = plain(self.report(self.formula("a.tf", "N^2*ASSIGN"), self.formula("b.tf", "K*N*ASSIGN"),
                                 "--machine", "m.csv", "--with", "sizes.tf", "--vary", "N=1:20"))
        for phrase in ("At N = 8, b.tf overtakes a.tf", "1 to 8 a.tf", "8 to 20 b.tf", "estimate, by eye", "K := 4*2"):
            self.assertIn(phrase, text)

    def test_a_range_is_chosen_in_which_the_conditions_hold(self):
        self.write("p.pas", "procedure P; begin if a < b then {@ probability q } x := 1 end;")
        page = self.report("p.pas", "--machine", "pdp10")
        self.assertIn("Conditions", page)
        self.assertIn('"range": [0.0, 1.0]', page)
        self.assertNotIn("Gaps", " ".join(svg_texts(pictures(page)[0])))

    def test_with_nothing_to_vary_there_are_bars(self):
        page = self.report(self.formula("a.tf", "3*ASSIGN + COND"), "--machine", "pdp10")
        self.assertIn("4.93", svg_texts(pictures(page)[0]))

    def test_two_ranges_add_a_map(self):
        page = self.report(self.formula("a.tf", "x"), self.formula("b.tf", "y"), "--vary", "x=0:1", "--vary", "y=0:1")
        self.assertIn("The fastest, by x and y", svg_texts(pictures(page)[1]))

    def test_it_refers_to_nothing_outside(self):
        page = self.report(self.write("search.pas", SEARCH), "--machine", "pdp10")
        for address in re.findall(r'\b(?:src|srcset|href)="([^"]*)"', page):
            self.assertRegex(address, "^(data:|#)")
            if address.startswith("#"):
                self.assertIn(f'id="{address[1:]}"', page)

    def test_without_gnuplot_and_graphviz(self):
        page = self.report(self.write("search.pas", SEARCH), env={"PATH": str(self.folder)})
        self.assertIn("apt install gnuplot", self.messages)
        self.assertEqual(pictures(page), [])
        for phrase in ("made without gnuplot", "Graphviz", "found := found + 1"):
            self.assertIn(phrase, page)

    def test_mistakes(self):
        self.write("search.pas", SEARCH)
        self.assertIn("-o", self.tool("report", "search.pas", status=2).stderr)
        self.assertIn("would replace", self.tool("report", "search.pas", "-o", "search.pas", status=2).stderr)
        self.assertIn("'NN'", self.tool("report", "search.pas", "--vary", "NN=1:2", "-o", "a.html", status=1).stderr)
        self.assertFalse((self.folder / "a.html").exists())


@needs_gnuplot
@heavy
class InChromium(ReportCase):
    def drive(self, page, steps, width):
        self.write("driven.html", page.replace("<title>", DRIVER % steps + "<title>", 1))
        self.write("outer.html", OUTER % width)
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", f"--user-data-dir={self.folder / 'profile'}",
                 "--virtual-time-budget=5000", "--dump-dom"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")
        done = subprocess.run([CHROMIUM, *flags, (self.folder / "outer.html").as_uri()], capture_output=True,
                              encoding="utf-8", errors="replace", timeout=240, check=True)
        answer = json.loads(html.unescape(re.search(r'<pre id="answer">(.*?)</pre>', done.stdout, re.S)[1]))
        self.assertEqual(answer["errors"], [])
        return answer["result"]

    def test_sliders_cross_into_other_pieces(self):
        self.write("p.pas", "procedure P(n, m: longint); var i, j: longint;\n"
                            "begin for i := 1 to n do for j := i to m do Visit end;")
        page = self.report("p.pas", "--set", "FOROH=0", "--set", "m=4", "--vary", "n=10:30")
        self.assertRegex(page, r'(?s)id="times".*?class="number">10\n.*<h3>Pieces</h3>')
        result = self.drive(page, """
            const at = (name, value) => {
              const field = document.querySelector(`input[aria-label="${name}"]`);
              field.value = value;
              field.dispatchEvent(new Event("input"));
              return times()[0];
            };
            return [times()[0], at("n", 2), at("m", 1), at("m", -3), at("m", 50), at("n", -1)];""", width=900)
        self.assertEqual(list(map(float, result)), [4 + 3 + 2 + 1, 4 + 3, 1, 0, 50 + 49, 0])

    def test_sliders_agree_with_derive_on_a_phone(self):
        page = self.report("lisp2", "jonkers", *PAPER, "--vary", "alpha=0:1", "--each", "beta=0.9,0.3")
        result = self.drive(page, """
            const curve = () => document.querySelector("#live-chart path[stroke-width]").getAttribute("d");
            const first = times(), drawn = curve();
            slide("alpha", 0.25); slide("beta", 0.6); slide("SUB1", 4); slide("NC", 20000);
            const moved = times(), isRedrawn = curve() !== drawn;
            const field = document.querySelector('input[aria-label="alpha"]');
            field.value = 1.5;
            field.dispatchEvent(new Event("input"));
            const overfull = times()[0];
            document.getElementById("reset").click();
            const root = document.documentElement, chart = document.querySelector("img.chart");
            return {first, moved, isRedrawn, overfull, reset: times(), overflow: root.scrollWidth - root.clientWidth,
                    isNarrow: chart.currentSrc !== chart.src,
                    broken: [...document.images].filter(image => !image.naturalWidth).length};""", width=360)
        self.assertAlmostEqual(float(result["first"][0]), lisp2_seconds(0.5, 0.9), places=4)
        for name, shown in zip(("lisp2", "jonkers"), result["moved"], strict=True):
            derived = self.json("derive", name, *PAPER, "--set", "alpha=0.25", "--set", "beta=0.6",
                                "--set", "SUB1=4", "--set", "NC=20000")
            self.assertEqual(float(shown), float(f"{float(evaluate(derived['formula'])):.6g}"))
        self.assertEqual(result["reset"], result["first"])
        self.assertEqual([result[key] for key in ("isRedrawn", "overfull", "overflow", "isNarrow", "broken")],
                         [True, "does not hold", 0, True, 0])

    def test_one_chart_and_one_table_show_at_a_time(self):
        result = self.drive(self.report("lisp2", "jonkers"), """
            const shown = () => ["curves", "live-chart", "times", "live-times"]
              .filter(id => document.getElementById(id).getBoundingClientRect().height > 0);
            const first = shown(), seconds = times()[0];
            slide("alpha", 0.25);
            const moved = shown();
            document.getElementById("reset").click();
            return [first, moved, shown(), Number(seconds)];""", width=1000)
        self.assertEqual(result[:3], [["curves", "live-times"], ["live-chart", "live-times"], ["curves", "live-times"]])
        self.assertAlmostEqual(result[3], lisp2_seconds(0.5, 0.9), places=4)

    def test_users_text_stays_text(self):
        (self.folder / "<").mkdir()
        name = f"</script>{AWKWARD}\n{{{{model}}}}.pas"
        lines = ["procedure P(new: integer);", f"begin (* {HOSTILE} *)",
                 f"  for i := 1 to new do {{@ extra cost H(new)*ASSIGN }} writeln('{HOSTILE}')", "end;"]
        self.write(name, "\n".join(lines))
        note = HOSTILE.replace('"', '""')
        self.write("m.csv", f'operation,time (us),note\nFOROH,1,"{note}"\nWRITELN,2,\nASSIGN,6,\n')
        page = self.report(name, "--machine", "m.csv", "--title", HOSTILE, "--vary", "new=1:5")
        result = self.drive(page, """
            const texts = selector => [...document.querySelectorAll(selector)].map(node => node.textContent.trim());
            return {ran: window.ran ?? 0, scripts: document.scripts.length, title: document.title, times: times(),
                    label: texts("#live-times td:first-child"), heading: texts("#source-1 h2"),
                    lines: texts(".listing code"), notes: texts("#bindings td:last-child"),
                    broken: [...document.images].filter(image => !image.naturalWidth).length};""", width=1000)
        # At new = 3: 3 * (1 + 2 + 6 * 11/6).
        self.assertEqual(result, {"ran": 0, "scripts": 2, "title": HOSTILE, "times": ["42"], "label": [name],
                                  "heading": [name.replace("\n", " ")], "lines": [line.strip() for line in lines],
                                  "notes": [HOSTILE, "", ""], "broken": 0})
        self.assertIn(name.replace("\n", " "), svg_texts(pictures(page)[0]))
        self.assertFalse((self.folder / "ran").exists())
