"""Charts of programs whose time has several pieces."""
from charts import ChartCase

TRIANGLE = "procedure P(n, m: longint); var i, j: longint; begin for i := 1 to n do for j := i to m do Visit end;"
COSTS = ("--set", "VISIT=1", "--set", "FOROH=2")


def visits(n, m):
    return sum(1 for i in range(1, int(n) + 1) for _ in range(i, int(m) + 1))


def time(n, m):
    return 3 * visits(n, m) + 2 * max(n, 0)


class Bands(ChartCase):
    def test_open_flows_give_a_band(self):
        self.write("p.pas", "procedure P(n: longint); var i: longint; begin for i := 1 to n do if x then Visit end;")
        common = ("p.pas", "--set", "FOROH=2", "--set", "IFOH=0", "--vary", "n=-2:9")
        curves = self.data(*common, "--each", "VISIT=1,5")
        self.assertEqual(curves, {f"VISIT = {cost}, {edge}": {n: max(n, 0) * (2 + share * cost) for n in range(-2, 10)}
                                  for cost in (1, 5) for edge, share in (("worst", 1), ("best", 0))})
        self.tool("plot", *common, "--each", "VISIT=1,5", "-o", "band.gp")
        self.assertEqual((self.folder / "band.gp").read_text().count("filledcurves"), 2)
        self.tool("plot", *common, "--set", "VISIT=1", "--case", "worst", "-o", "edge.gp")
        self.assertIn("Case: worst", (self.folder / "edge.gp").read_text())

    def test_a_flow_without_a_bound_needs_a_value(self):
        self.write("p.pas", "procedure P(n: longint); var i: longint; begin for i := 1 to n do while x do y := 1 end;")
        self.assertIn("WHILE_1 has no value",
                      self.tool("plot", "p.pas", "--machine", "pdp10", "--vary", "n=1:9", status=1).stderr)


class Pieces(ChartCase):
    def setUp(self):
        super().setUp()
        self.write("p.pas", TRIANGLE)

    def test_a_curve_runs_through_every_piece_at_whole_numbers(self):
        curves = self.data("p.pas", *COSTS, "--vary", "n=-3:20", "--each", "m=10,-1")
        for curve, m in zip(curves.values(), (10, -1), strict=True):
            self.assertEqual(curve, {n: time(n, m) for n in range(-3, 21)})

    def test_a_time_of_zero_is_not_rounded_below_it(self):
        [curve] = self.data(self.formula("t", "7.845*n^2 + 5.195*n - 13.04"), "--vary", "n=1:9").values()
        self.assertEqual(curve[1], 0)

    def test_parts_do_too(self):
        parts = self.data("p.pas", *COSTS, "--set", "m=4", "--vary", "n=-1:9", "--by", "operation")
        self.assertEqual(parts["VISIT"], {n: visits(n, 4) for n in range(-1, 10)})

    def test_a_spike_in_a_long_range_is_sampled(self):
        self.write("s.pas", "procedure P(n: longint); begin if n = 7777 then Visit end;")
        [curve] = self.data("s.pas", "--set", "VISIT=1", "--set", "IFOH=0", "--set", "COND=0",
                            "--vary", "n=0:100000").values()
        self.assertEqual([curve[n] for n in (7776, 7777, 7778)], [0, 1, 0])

    def test_a_map(self):
        self.tool("plot", "p.pas", self.formula("flat", "40.5"), *COSTS, "--vary", "n=-2:12", "--vary", "m=-2:9",
                  "-o", "map.csv")
        cells = {(round(float(n)), round(float(m)), name) for n, m, name in self.table("map.csv")[1:]}
        self.assertEqual(cells, {(n, m, "p.pas" if time(n, m) < 40.5 else "flat")
                                 for n in range(-2, 13) for m in range(-2, 10)})

    def test_a_boundary_in_a_name_without_a_value_is_stated(self):
        self.write("q.pas", "procedure P(n, k: longint); var i: longint;\n"
                            "begin if k > 3 then for i := 1 to n do Visit end;")
        self.tool("plot", "q.pas", "--machine", "pdp10", "--set", "VISIT=1", "--vary", "n=1:9", "-o", "chart.gp")
        self.assertIn("Taken to hold: k >= 4", (self.folder / "chart.gp").read_text())
