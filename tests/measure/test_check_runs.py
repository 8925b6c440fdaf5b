"""`check` on means, with and without --runs, on ranges, and against the best and worst cases."""
from fractions import Fraction

from harness import Case

DIE = """var i, d, s: longint;
begin
  %s
  {@ d uniform in 1..6 } d := %s;
  for i := 1 to d do s := s + 1;
  writeln('rolled')
end.
"""
COIN = "var i, s: longint;\nbegin\n  for i := 1 to %d do\n    if random(%d) = 0 then {@ probability %s } s := 1\nend.\n"
RANGE = """var i, j: longint; a: array[1..4] of longint = (1, 2, 0, 4);
begin
  for i := 1 to 4 do
  begin
    j := a[i];
    while j > 0 do {@ %s } dec(j)
  end
end.
"""
SEARCH = """var a: array[1..9] of longint = (1, 2, 3, 4, 5, 6, 7, 8, 9); s: longint;
procedure Find(n, key: longint); var i: longint;
begin for i := 1 to n do if a[i] = key then break end;
begin Find(3, 1); Find(9, 7) end.
"""


class Runs(Case):
    def check(self, text, *options, status=0):
        return self.json("check", self.write("p.pas", text), *options, status=status)

    def test_a_true_mean_fits_with_its_standard_error(self):
        result = self.check(DIE % ("randomize;", "random(6) + 1"), "--runs", 100)
        [mean] = result["annotations"]
        self.assertEqual((result["runs"], result["calls"], mean["result"], mean["predicted"]), (100, 100, "fits", "350"))
        self.assertAlmostEqual(mean["standard_error"], (35 / 12 / 100) ** 0.5, delta=0.03)

    def test_a_false_mean_fails_only_with_many_runs(self):
        source = self.write("p.pas", DIE % ("", "random(3) + 1"))
        self.assertEqual(self.json("check", source)["annotations"][0]["result"], "average")
        done = self.tool("check", source, "--runs", 50, status=3)
        self.assertRegex(done.stderr, r"p.pas:5:\d+: error: the mean is predicted as 3.5, but 50 runs counted .* standard error")
        self.assertEqual(done.stderr.count("rolled"), 1)

    def test_runs_that_are_all_alike_test_nothing(self):
        done = self.tool("check", self.write("p.pas", DIE % ("RandSeed := 7;", "random(3) + 1")), "--runs", 30)
        self.assertIn("no mean was tested", done.stderr)

    def test_probabilities(self):
        self.check(COIN % (100, 4, "1/4"), "--runs", 20)
        self.check(COIN % (100, 4, "1/3"), "--runs", 20, status=3)

    def test_a_rare_event_is_not_held_against_few_runs(self):
        self.assertTrue(self.check(COIN % (1, 1000, "1/1000"), "--runs", 20)["holds"])

    def test_a_run_that_fails_is_named(self):
        done = self.tool("check", self.write("p.pas", DIE % ("s := 1 div random(2);", "1")), "--runs", 50, status=1)
        self.assertRegex(done.stderr, r"that was run \d+ of 50")

    def test_bad_counts_of_runs(self):
        for runs in ("0", "-1", "1.5", "x"):
            self.assertIn("--runs", self.tool("check", self.write("p.pas", "begin end."), "--runs", runs, status=2).stderr)

    def test_a_range_is_held_against_the_run(self):
        found = self.check(RANGE % "0..i per entry")["annotations"]
        self.assertEqual([(end["relation"], Fraction(end["predicted"]), end["counted"], end["result"]) for end in found],
                         [("at least", 0, "7", "holds"), ("at most", 10, "7", "holds")])
        self.assertIn("at most 4, but the run counted 7", self.tool("check", self.write("p.pas", RANGE % "0..1 per entry"), status=3).stderr)
        self.assertIn("at least 8, but the run counted 7", self.tool("check", self.write("p.pas", RANGE % "8..9 in total"), status=3).stderr)
        self.assertEqual(self.check(RANGE % "0..K")["annotations"][1]["result"], "unchecked")

    def test_the_band_follows_each_calls_arguments(self):
        band = self.check(SEARCH, "--entry", "Find")["band"]
        self.assertEqual(band["FOROH"], {"best": "2", "worst": "12", "holds": True})

    def test_a_range_that_holds_only_in_total_breaks_the_band(self):
        source = self.write("p.pas", """var a: array[1..2] of longint = (4, 0); i, j, k, s: longint;
begin
  for k := 1 to 2 do
  begin
    s := 0;
    {@ 0..2 per entry } for i := 1 to a[k] do for j := 1 to i do s := 1
  end
end.
""")
        self.assertRegex(self.tool("check", source, status=3).stderr, r"the worst case of \w+ is \d+, but the run counted")
