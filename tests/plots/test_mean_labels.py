"""A mean is called one in comparisons, charts and reports."""
from harness import Case

SOURCE = """procedure Some(n: longint); var d, i, s: longint;
begin {@ d uniform in 1..n } d := n; for i := 1 to d do s := 1 end;
procedure All(n: longint); var i, s: longint;
begin for i := 1 to n do s := 1 end;
"""


class MeanLabels(Case):
    def test_each_command_says_which_is_a_mean(self):
        self.write("p.pas", SOURCE)
        arguments = ["p.pas:Some", "p.pas:All", "--machine", "pdp10", "--vary", "n=1:9"]
        note = "The times of p.pas:Some are means."
        self.assertIn(note, self.tool("compare", *arguments).stdout)
        self.assertEqual([source["mean"] for source in self.json("compare", *arguments)["sources"]], [True, False])
        self.tool("plot", *arguments, "-o", "chart.gp")
        self.assertIn(note, (self.folder / "chart.gp").read_text())
        self.tool("report", *arguments, "-o", "page.html")
        self.assertEqual((self.folder / "page.html").read_text().count("these counts are means"), 1)
