"""Best and worst cases, held against runs on every small input and on random data."""
import collections
import contextlib
import io
import math
import re
import subprocess

import soak_bands
from harness import ROOT, Case, evaluate

SAMPLES = ROOT / "tests/prover/extremes.pas"
ENTRIES = re.findall(r"^procedure (\w+)\(n: \w+\);", SAMPLES.read_text(), re.MULTILINE)
LARGEST = 6
# For these the bound may be short of what the runs do: the data cannot do all that its tests allow.
ONLY_SOUND = {("RecursiveSift", "worst"), ("Borders", "worst"), ("Merge", "worst"), ("MergeSort", "best"), ("MergeSort", "worst"), ("Quicksort", "best"), ("Quicksort", "worst")}
EVERY_INPUT = """{$mode objfpc}
var visits: longint;
procedure Visit; begin inc(visits) end;
%s
type Sample = procedure(n: longint);
procedure Search(name: string; routine: Sample);
var n, code, rest, place, codes, least, most: longint;
begin
  codes := 1;
  for n := -1 to %d do
  begin
    least := maxlongint; most := 0;
    for code := 0 to codes - 1 do
    begin
      rest := code;
      for place := 0 to 15 do begin a[place] := rest mod 3; rest := rest div 3 end;
      visits := 0; routine(n);
      if visits < least then least := visits;
      if visits > most then most := visits
    end;
    writeln(name, ' ', n, ' ', least, ' ', most);
    codes := 3 * codes
  end
end;
begin %s end.
"""
OPEN = """procedure Walk(n: longint);
var i: longint;
begin
  for i := 1 to n do
  begin
    p := head;
    while p <> nil do
    %s begin
      if %s then Visit;
      p := p^.next
    end
  end
end;
"""


class Extremes(Case):
    def bound(self, file, case, *options):
        return self.json("derive", file, "--case", case, *options)

    def visits(self, text, case, *options):
        result = self.bound(self.write("sample.pas", text), case, *options)
        self.assertEqual(result["open"], [])
        return result["operations"].get("VISIT", "0")

    def test_bounds_are_the_extremes_of_all_small_inputs(self):
        text = SAMPLES.read_text().replace("(n: integer)", "(n: longint)")
        calls = ";".join(f"Search('{name}', @{name})" for name in ENTRIES)
        subprocess.run(["fpc", "-v0", "-l-", self.write("all.pas", EVERY_INPUT % (text, LARGEST, calls))], cwd=self.folder, check=True)
        counted = collections.defaultdict(dict)
        for line in subprocess.run([self.folder / "all"], capture_output=True, text=True, check=True).stdout.splitlines():
            name, n, least, most = line.split()
            counted[name, "best"][int(n)], counted[name, "worst"][int(n)] = int(least), int(most)
        for (name, case), counts in counted.items():
            result = self.bound(SAMPLES, case, "--entry", name, "--pieces")
            for n, count in counts.items():
                with self.subTest(name=name, case=case, n=n):
                    self.assertEqual(result["open"], [])
                    piece, = (one for one in result["pieces"] if all(soak_bands.holds(c, (n, 0)) for c in one["conditions"]))
                    bound = evaluate(piece["operations"].get("VISIT", "0"), n=n)
                    if (name, case) in ONLY_SOUND or (name, case, n) == ("SetOnce", "worst", -1):
                        self.assertTrue(bound >= count if case == "worst" else bound <= count, (bound, count))
                    else:
                        self.assertEqual(bound, count)

    def test_sorts_have_knuths_comparisons(self):
        """The Art of Computer Programming, 5.2.2 and 5.3.1."""
        def at(name, case, n):
            return int(self.bound(SAMPLES, case, "--entry", name, "--set", f"n={n}")["operations"]["VISIT"])
        self.assertEqual([at("MergeSort", "worst", n) for n in (2, 5, 8, 12, 17)], [1, 8, 17, 33, 54])
        self.assertEqual(at("Quicksort", "worst", 100), 4950)
        self.assertEqual(at("Quicksort", "best", 7), 6 + 2 + 2)

    def test_every_bare_example_has_a_worst_case_of_the_textbooks_order(self):
        ratios = {"binary-search": (1, 1.2), "heapsort": (2, 2.3), "merge-sort": (2, 2.3), "sieve": (2, 2.3),
                  **dict.fromkeys(("bubble", "insertion", "selection", "quicksort"), (3.9, 4.1))}
        for file in sorted((ROOT / "examples").glob("*.pas")):
            with self.subTest(file.name):
                result = self.bound(self.write(file.name, re.sub(r"\{@[^}]*\}", "", file.read_text())), "worst")
                self.assertEqual(result["open"], [])
                if file.stem in ratios:
                    small, large = (evaluate(result["operations"]["COND"], N=n) for n in (512, 1024))
                    self.assertTrue(ratios[file.stem][0] < large / small < ratios[file.stem][1], float(large / small))

    def test_random_runs_lie_in_their_bands(self):
        with contextlib.redirect_stdout(io.StringIO()):
            faults, tally = soak_bands.soak(1, 16)
            faults += [fault for seed in (296, 412, 3431, 3930, 4775, 22454, 200222, 301685, 403192) for fault in soak_bands.soak(seed, 1)[0]]  # each had a fault
        self.assertEqual(faults, [])
        self.assertGreater(tally["bounds held"], 500)

    def test_a_loop_with_no_bound_is_named_and_bounds_what_is_in_it(self):
        file = self.write("walk.pas", OPEN % ("", "p^.key > 0"))
        result = self.bound(file, "worst")
        self.assertEqual([flow["name"] for flow in result["open"]], ["WHILE_7"])
        self.assertEqual(result["operations"]["VISIT"], "WHILE_7")
        self.assertEqual([loop["line"] for loop in result["unbounded"]], [7])
        self.assertIn("only data ends it", result["unbounded"][0]["reason"])
        self.assertEqual(self.bound(file, "best")["open"], [])
        self.assertEqual(self.bound(file, "worst", "--set", "WHILE_7=40", "--set", "n=3")["operations"]["VISIT"], "40")

    def test_ranges_supply_the_rest(self):
        for annotation, best, worst in (("{@ 2..5 per entry }", 20, 50), ("{@ 1..i per entry }", 10, 55),
                                        ("{@ n..3*n }", 10, 30), ("{@ 4..K in total }", 4, 17)):
            with self.subTest(annotation):
                found = [self.visits(OPEN % (annotation, "true"), case, "--set", "n=10", "--set", "K=17") for case in ("best", "worst")]
                self.assertEqual(found, [str(best), str(worst)])

    def test_a_range_on_an_arm_limits_the_loop_in_it(self):
        text = "procedure P(n: longint); var i, j: longint; begin for i := 1 to n do if Rare(i) then {@ 1..3 } for j := 1 to n do Visit end;"
        self.assertEqual([self.visits(text, case, "--set", "n=10") for case in ("best", "worst")], ["10", "30"])

    def test_means_are_no_bounds(self):
        text = "procedure P(n: longint); var i: longint; begin for i := 1 to n do if Coin(i) then {@ probability 1/2 } Visit end;"
        self.assertEqual([self.visits(text, case) for case in ("best", "worst")], ["0", "n"])
        text = "procedure P(n: longint); var i, v: longint; begin {@ v uniform in 1..n } v := Pick(n); for i := 1 to v do Visit end;"
        self.assertEqual([self.visits(text, case, "--set", "n=9") for case in ("best", "worst")], ["1", "9"])

    def test_a_machine_bounds_the_whole_time(self):
        file = self.write("arms.pas", "procedure P(n: longint); var i: longint; begin for i := 1 to n do if Coin(i) then Left else Right end;")
        machine = self.write("costs.csv", "name,time\nLEFT,3\nRIGHT,5\nCOIN,0\nIFOH,0\nFOROH,1\n")
        best, worst = (self.bound(file, case, "--machine", machine) for case in ("best", "worst"))
        self.assertEqual((best["formula"], worst["formula"]), ("4*n", "6*n"))
        self.assertEqual((worst["operations"]["LEFT"], worst["operations"]["RIGHT"]), ("n", "n"))
        self.assertEqual((worst["case"], worst["reached"], worst["operations_reached"]["FOROH"]), ("worst", "yes", "always"))

    def test_a_counter_that_wraps_round_has_no_bound(self):
        text = "procedure P; var b: byte; begin b := 0; while b < %d do begin Visit; if Coin() then b := b + 1 else b := b + 9 end end;"
        self.assertEqual(self.visits(text % 200, "worst"), "200")
        self.assertTrue(self.bound(self.write("wraps.pas", text % 250), "worst")["unbounded"])

    def test_a_loop_that_cannot_end_has_no_bound(self):
        text = "procedure P; var j: longint; begin j := 1; while j <> 0 do begin Visit; if Coin() then inc(j) end end;"
        self.assertEqual(self.bound(self.write("endless.pas", text), "worst")["operations"]["VISIT"], "WHILE_1")

    def test_a_wide_counter_that_must_wrap_round_does_not_hide_what_follows(self):
        for start, test, step in (("1", "u <> 0", "u := u shl 5"), ("5", "u < 20", "dec(u)")):
            text = f"procedure P; var u: cardinal; begin u := {start}; while {test} do {step}; if Coin() then Visit end;"
            with self.subTest(step):
                self.assertEqual(self.bound(self.write("wraps.pas", text), "worst")["operations"]["VISIT"], "1")

    def test_the_piece_that_is_printed_is_for_large_sizes(self):
        search = """procedure P(n, m: longint); var i, j: longint; begin for i := 0 to n - m do
            begin j := 0; while (j < m) and (text[i + j] = word[j]) do begin Visit; inc(j) end; if j = m then exit end end;"""
        self.assertEqual(evaluate(self.visits(search, "worst"), n=10, m=3), 8 * 3)
        shell = """procedure P(n: longint); var gap, i, j: longint; begin gap := n div 2; while gap > 0 do
            begin for i := gap to n - 1 do begin j := i - gap; while (j >= 0) and (a[j] > a[i]) do j := j - gap end; gap := gap div 2 end end;"""
        for condition in self.bound(self.write("shell.pas", shell), "worst")["conditions"]:
            self.assertTrue(soak_bands.holds(condition, (100, 0)), condition)

    def test_a_worst_case_with_no_closed_form_is_a_recurrence(self):
        text = """procedure Common(n, m: longint); begin if (n <= 0) or (m <= 0) then Visit
            else if a[n] = b[m] then Common(n - 1, m - 1) else begin Common(n - 1, m); Common(n, m - 1) end end;"""
        self.assertEqual(self.visits(text, "worst", "--set", "n=9", "--set", "m=6"), str(math.comb(15, 6)))
        text = """procedure Select(n: longint); var i: longint; begin if (n <= 4) or (a[n] = 0) then exit;
            for i := 1 to n do Visit; Select(n div 5); Select(7 * n div 10) end;"""
        self.assertEqual(self.visits(text, "worst", "--set", "n=25"), str(25 + 5 + 17 + 11 + 7))

    def test_unsigned_data_may_wrap_round_but_a_size_does_not(self):
        file = self.write("wraps.c", """unsigned u[99]; void Visit(void);
            void Sum(void) { unsigned x = u[0], y = x + 500000000u; if (y < x) Visit(); }
            void Hash(void) { unsigned x = 7; for (int i = 0; i < 40; i++) { unsigned y = x; if (u[i]) x = 5 * x + 1; if (x < y) Visit(); } }
            void Find(unsigned long n) { for (unsigned long low = 0, middle; low < n;)
                { Visit(); middle = (low + n) / 2; if (u[middle]) low = middle + 1; else n = middle; } }""")
        for entry, worst in (("Sum", 1), ("Hash", 40), ("Find", 4)):
            with self.subTest(entry):
                self.assertEqual(evaluate(self.bound(file, "worst", "--entry", entry)["operations"]["VISIT"], n=15), worst)

    def test_an_arm_that_is_skipped_tells_nothing(self):
        """With x > 0 no run gets to the test of `stop`, but `continue` goes round it."""
        text = """var a, b: array[0..99] of longint; procedure P; var j, x, stop: longint; begin stop := 1; j := 0;
            repeat Visit; x := a[j]; inc(j, 1 + (b[j] and 1));
              if x > 0 then begin stop := b[0]; if b[j] > 0 then continue; if x > 0 then exit end;
              if stop > 0 then exit
            until j >= 10 end;"""
        self.assertEqual(self.visits(text, "worst"), "10")

    def test_flows_shows_each_places_bound(self):
        rows = self.json("flows", SAMPLES, "--entry", "FoundFlag", "--case", "worst", "--set", "n=8")["flows"]
        self.assertEqual({row["count"] for row in rows if row["counts"] == "loop body"}, {"8"})

    def test_plain_derive_points_to_the_cases(self):
        self.assertIn("--case worst", self.tool("derive", SAMPLES, "--entry", "FoundFlag").stdout)
