"""Textbook recursions, from recursions.pas, against the textbook's formulas or a direct count."""
import math
import subprocess
import sys
from fractions import Fraction
from functools import cache

from harness import ROOT, Case, evaluate, fibonacci

SOURCE = ROOT / "tests" / "prover" / "recursions.pas"


def merges(n):
    """The comparisons of merge sort at worst: Knuth, volume 3, section 5.3.1."""
    levels = (n - 1).bit_length()
    return n * levels - 2 ** levels + 1


def strassen(n):
    return 0 if n == 1 else (n // 2) ** 2 + 7 * strassen(n // 2)


def hybrid(n):
    return n * n if n <= 8 else hybrid(n // 2) + hybrid(n - n // 2)


@cache
def stooge(n):
    return 1 if n < 3 else 1 + 3 * stooge(n - n // 3)


def both_ends(n):
    return n - 1 if n <= 2 else 2 + both_ends(n // 2) + both_ends(n - n // 2)


def euclid(m, n):
    return 1 + euclid(n, m % n) if n else 0


def sizes(*values):
    return [{"n": n} for n in values]


def pairs(first, second, *values):
    return [{first: a, second: b} for a, b in values]


# The entry, its number of Visits, and the points to try.
CLOSED = [
    ("Hanoi", lambda n: 2 ** n - 1, sizes(0, 1, 9)),
    ("Fibonacci", lambda n: fibonacci(Fraction(max(n, 0) + 1)) - 1, sizes(-4, 0, 1, 2, 30)),
    ("Permutations", lambda n: math.factorial(max(n, 0)), sizes(-1, 0, 1, 7)),
    ("Subsets", lambda n: 2 ** n, sizes(0, 1, 10)),
    ("Words", lambda n, letters: max(letters, 0) ** max(n, 0),
     pairs("n", "letters", (4, 3), (4, 1), (4, 0), (3, -2), (-1, 5), (0, 0))),
    ("Prefixes", lambda n, letters: sum(letters ** k for k in range(1, n + 1)),
     pairs("n", "letters", (4, 3), (4, 1), (4, 0), (-1, 5))),
    ("Pascal", lambda n, k: math.comb(n, k), pairs("n", "k", (0, 0), (5, 0), (5, 5), (9, 4))),
    ("Power", lambda n: n and n.bit_length() + bin(n).count("1") - 1, sizes(0, 1, 2, 15, 1000)),
    ("MinAndMax", both_ends, sizes(1, 2, 3, 6, 7, 64, 100)),
    ("Backtrack", lambda n: 3 ** n, sizes(0, 1, 6)),
    ("Chain", lambda i, j: (3 ** max(j - i, 0) - 1) // 2, pairs("i", "j", (1, 1), (3, 1), (-2, 6))),
    ("IsEven", lambda m: (m + 1) // 2, [{"m": m} for m in (0, 1, 6, 7)]),
    ("Towers", lambda n: 7 + sum(2 ** i - 1 for i in range(1, n + 1)), sizes(-1, 0, 6)),
    ("Nested", lambda n: sum(2 ** i - 1 for i in range(1, n + 1)), sizes(-1, 0, 6)),
    ("Climb", lambda i, top: max(top - i + 1, 0), pairs("i", "top", (0, 254), (9, 3))),
]
RECURRENCES = [
    ("Strassen", strassen, sizes(1, 2, 7, 64, 1000)),
    ("Hybrid", lambda n, CUTOFF: hybrid(n), pairs("n", "CUTOFF", (-3, 8), (8, 8), (9, 8), (1000, 8))),
    ("Digits", lambda n, WAYS: len(f"{n:o}") if n > 0 else 0, pairs("n", "WAYS", (0, 8), (7, 8), (4096, 8))),
    ("Stooge", lambda first, last: stooge(last - first + 1), pairs("first", "last", (4, 2), (-9, 9), (1, 500))),
    ("Walk", lambda node, n: max(n, 0), pairs("node", "n", (1, 0), (1, 1), (1, 100))),
    ("Indent", lambda n, depth: sum((depth + k) * 2 ** k for k in range(n + 1)), pairs("n", "depth", (0, 2), (6, 0))),
    ("Euclid", euclid, pairs("m", "n", (5, 0), (987, 610), (18, 48))),
]


class Recursions(Case):
    def derive(self, entry, source=SOURCE, **values):
        settings = [word for name, value in values.items() for word in ("--set", f"{name}={value}")]
        return self.json("derive", source, "--entry", entry, *settings)

    def visits(self, entry, source=SOURCE, **values):
        return int(self.derive(entry, source, **values)["operations"].get("VISIT", "0"))

    def reasons(self, entry, **values):
        return " ".join(flow.get("reason") or "" for flow in self.derive(entry, **values)["open"])

    def test_closed_forms_hold_within_their_conditions_and_values_that_are_set_everywhere(self):
        for entry, count, points in CLOSED:
            with self.subTest(entry):
                general = self.derive(entry)
                self.assertEqual((general["open"], general["definitions"]), ([], []))
                inside = [point for point in points if all(evaluate(one, **point) for one in general["conditions"])]
                self.assertTrue(inside)
                for point in inside:
                    self.assertEqual(evaluate(general["operations"]["VISIT"], **point), count(**point), point)
                for point in points:
                    self.assertEqual(self.visits(entry, **point), count(**point), point)

    def test_a_recurrence_without_a_closed_form_is_the_answer(self):
        for entry, count, points in RECURRENCES:
            with self.subTest(entry):
                self.assertEqual(self.derive(entry)["open"], [])
                for point in points:
                    self.assertEqual(self.visits(entry, **point), count(**point), point)

    def test_its_definitions_read_back_and_export(self):
        general = self.derive("Stooge")
        self.write("t.tf", "\n".join([f"Visits := {general['operations']['VISIT']};", *general["definitions"]]))
        far = self.json("derive", "t.tf", "--set", "first=1", "--set", "last=10^18")
        self.assertEqual(int(far["formula"]), stooge(10 ** 18))
        free = [word for name in general["operations"] for word in ("--set", f"{name}={int(name == 'VISIT')}")]
        code = self.tool("derive", SOURCE, "--entry", "Stooge", "--format", "python", *free).stdout
        done = subprocess.run([sys.executable, "-c", code + "print(time_formula(first=1, last=500))"],
                              capture_output=True, text=True)
        self.assertEqual(float(done.stdout), stooge(500), done.stderr)

    def test_a_listing_shows_the_definitions_that_it_uses(self):
        self.assertIn(":= 0 if n <= 2;", self.tool("flows", SOURCE, "--entry", "Stooge").stdout)

    def test_a_branch_on_data_stays_open_and_the_rest_is_exact(self):
        halves = self.derive("Halves", first=3, last=1002)
        self.assertEqual([flow["name"] for flow in halves["open"]], ["IF_68"])
        self.assertEqual(int(halves["operations"]["STEP"]), merges(1000))
        self.assertEqual(self.visits("EitherWay", n=12), 12)

    def test_loops_over_two_halves_add_up_in_closed_form(self):
        counts = self.json("derive", ROOT / "examples" / "merge-sort.pas", "--entry", "Sort")["operations"]
        for n in (1, 2, 11, 1000):
            self.assertEqual(evaluate(counts["FOROH"], N=n), 2 * (merges(n) + n - 1))

    def test_a_recursion_that_may_not_end_has_a_condition_and_no_count_outside_it(self):
        for entry, point in (("Hanoi", {"n": -1}), ("Pascal", {"n": 3, "k": 5}), ("Strassen", {"n": 0}),
                             ("Halves", {"first": -1, "last": 0}), ("Halves", {"first": 2, "last": 1})):
            with self.subTest(entry):
                self.assertFalse(all(evaluate(one, **point) for one in self.derive(entry)["conditions"]
                                     if "IF_" not in one and "log2" not in one))
                self.assertIn("must reach its base", self.reasons(entry, **point))
        self.assertIn("reach its base", self.reasons("Hybrid", n=5, CUTOFF=0))
        self.assertIn("reach its base", self.reasons("Digits", n=5, WAYS=1))

    def test_an_overflow_is_a_condition_or_a_reason(self):
        self.assertIn("254 - top >= 0", self.derive("Climb")["conditions"])
        self.assertIn("overflow", self.reasons("Climb", i=0, top=255))
        self.assertIn("overflow", self.reasons("Doubling", n=40, width=1))

    def test_what_cannot_be_counted_stays_open_with_its_reason(self):
        self.assertIn("the result of 'Ackermann'", self.reasons("Ackermann"))
        self.assertIn("cannot be shown to reach its base", self.reasons("Collatz"))
        self.assertIn("decides which calls", self.reasons("Search"))
        self.assertTrue(self.derive("Drift")["open"], "its depth is not always restored")

    def test_the_name_of_a_flow_that_is_now_proved_can_still_be_set(self):
        self.assertEqual(self.visits("Fibonacci", n=30, IF_13=6), 5)

    def test_annotations_are_summed_over_the_calls_unless_their_mean_is_given(self):
        self.write("s.pas", """procedure Sort(size: longint); begin Part(size) end;
            procedure Part(n: longint);
            begin
              while Unsorted do {@ n - 1 } Visit;
              if n > 1 then begin Part(n div 2); Part(n - n div 2); {@ cost n^2 } Merge end
            end;""")
        self.assertEqual(self.visits("Sort", "s.pas", size=1000), merges(1000))
        free = dict.fromkeys(self.derive("Part", "s.pas")["operations"], 0)
        self.assertEqual(int(self.derive("Part", "s.pas", n=8, **free)["formula"]), 64 + 2 * 16 + 4 * 4)
        self.assertEqual(self.visits("Sort", "s.pas", size=4, n=3), 2 * 7)

    def test_a_c_program_has_the_same_counts(self):
        self.write("sort.c", """void visit(void);
            void part(int lo, int hi) {
                if (lo >= hi) return;
                int mid = (lo + hi) / 2;
                part(lo, mid); part(mid + 1, hi);
                for (int i = lo; i < hi; i++) visit();
            }
            void sort(int n) { part(0, n - 1); }""")
        self.assertEqual(self.visits("sort", "sort.c", n=1000), merges(1000))
        self.assertTrue(self.derive("sort", "sort.c", n=2 ** 31 - 1)["open"], "lo + hi overflows")
