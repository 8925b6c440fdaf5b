"""Formulas with several pieces, against counts that Python makes by running the same loops."""
import random
from fractions import Fraction

from harness import Case, evaluate

TRIANGLE = "for i := 1 to n do for j := i to m do Visit"
OFF_DIAGONAL = "for i := 1 to n do for j := 1 to m do if i <> j then Visit"
SPIKE = "for i := 1 to n do Visit; if n = 7 then for i := 1 to 100 do Visit"
WHEN_ODD = "if odd(n) then for i := 1 to n do Visit"
HALVING = "while n > 1 do begin n := n div 2; Visit end"
ONLY_VISITS = "operation,time (us)\nVISIT,1\n" + "".join(
    f"{name},0\n" for name in "ASSIGN ADDITION SUBTRACT MULT DIVIDE COND AND IFOH FOROH WHILEOH ODD".split())


def triangle(n, m):
    return sum(1 for i in range(1, n + 1) for _ in range(i, m + 1))


def random_nest(chance):
    """A guarded nest of two loops, and a function that counts its visits."""
    def bound(*names):
        return f"{chance.choice(names)} + {chance.randint(-2, 2)}".replace("+ -", "- ")
    ends = [bound("0", "m"), bound("n"), bound("0", "i"), bound("m", "n", "i", "5")]
    test = chance.choice([f"j {chance.choice(['<', '>='])} {bound('i', 'm', 'n')}", f"n > {bound('m', '3')}"])

    def count(n, m):
        names = {"n": n, "m": m}
        return sum(eval(test, {**names, "i": i, "j": j})
                   for i in range(eval(ends[0], names), eval(ends[1], names) + 1)
                   for j in range(eval(ends[2], {**names, "i": i}), eval(ends[3], {**names, "i": i}) + 1))
    return "for i := {} to {} do for j := {} to {} do if {} then Visit".format(*ends, test), count


class PiecesCase(Case):
    def setUp(self):
        super().setUp()
        self.visits = ("--machine", self.write("visits.csv", ONLY_VISITS))

    def program(self, body, name="p.pas", parameters="n, m"):
        return self.write(name, f"procedure P({parameters}: longint); var i, j: longint; begin {body} end;")


class Listing(PiecesCase):
    def assert_partition(self, pieces, count):
        for n in range(-3, 9):
            for m in range(-3, 9):
                holding = [piece for piece in pieces if all(evaluate(text, n=n, m=m) for text in piece["conditions"])]
                self.assertEqual([evaluate(piece["operations"].get("VISIT", "0"), n=n, m=m) for piece in holding],
                                 [count(n, m)], (n, m))

    def test_slivers_along_a_diagonal_are_merged(self):
        result = self.json("derive", self.program(OFF_DIAGONAL), "--pieces")
        self.assert_partition(result["pieces"], lambda n, m: max(n, 0) * max(m, 0) - max(min(n, m), 0))
        self.assertEqual([len(piece["conditions"]) for piece in result["pieces"]], [2, 1, 2, 2])
        self.assertTrue(result["pieces_complete"])

    def test_the_usual_piece_is_thick(self):
        conditions = self.json("derive", self.program(OFF_DIAGONAL))["conditions"]
        self.assertTrue(any(all(evaluate(text, n=n, m=m) for text in conditions) for n, m in ((50, 900), (900, 50))))

    def test_random_nests(self):
        chance = random.Random(14)
        for _ in range(12):
            body, count = random_nest(chance)
            with self.subTest(body):
                self.assert_partition(self.json("derive", self.program(body), "--pieces")["pieces"], count)

    def test_a_point_is_an_equation(self):
        pieces = self.json("derive", self.program(SPIKE), "--pieces")["pieces"]
        self.assertIn(["n - 7 = 0"], [piece["conditions"] for piece in pieces])
        self.assertIn("For n = 7:", self.tool("derive", "p.pas", "--pieces").stdout)

    def test_a_formula_file_is_one_piece(self):
        [piece] = self.json("derive", self.write("t.tf", "T := 2*N*ASSIGN;"), "--pieces")["pieces"]
        self.assertEqual((piece["conditions"], piece["operations"]), ([], {"ASSIGN": "2*N"}))
        self.tool("derive", "t.tf", "--pieces", "--format", "c", status=2)

    def test_the_limit_is_stated(self):
        names = [f"a{k}" for k in range(12)]
        self.program("; ".join(f"for i := 1 to {name} do Visit" for name in names), parameters=", ".join(names))
        self.assertFalse(self.json("derive", "p.pas", "--pieces")["pieces_complete"])
        self.assertIn("There are more", self.tool("derive", "p.pas", "--pieces").stdout)

    def test_conditions_read_as_people_write_them(self):
        for body, arguments, phrase in [
                ("while x do {@ n - 1 } Visit", (), "n >= 1"),
                ("for i := 1 to 10 do if x then {@ probability alpha } Visit", (), "0 <= alpha <= 1"),
                ("for i := 1 to n do for j := 2 to i do if x then {@ K } Visit", (), "0 <= K <= n^2/2 - n/2"),
                ("for i := 1 to n do for j := 2 to i do if x then {@ p*n*(n - 1)/2 } Visit", (),
                 "0 <= (n^2 - n)*p <= n^2 - n"),
                ("for i := 1 to n*n do if x then Visit", (), "IF_1 <= n^2"),
                ("while x do {@ 1 - 2*t } Visit", (), "t <= 1/2"),
                (WHEN_ODD, ("--pieces",), "mod(n, 2) = 1")]:
            self.assertIn(phrase, self.tool("derive", self.program(body), *arguments).stdout)


class OnePiece(PiecesCase):
    def test_the_leading_term_is_that_of_large_values(self):
        self.program(TRIANGLE)
        for setting in (("--set", "m=5000"), ("--set", "m=5000", "--set", "n=3")):
            leading = self.json("derive", "p.pas", *self.visits, *setting, "--leading", "n")["leading"]
            self.assertEqual(evaluate(leading["term"]), 5000 * 5001 // 2)
            self.assertFalse(all(evaluate(text, n=3) for text in leading["conditions"]))

    def test_a_slope_is_that_at_the_values(self):
        for n, m, slopes in [(20, 5, {"m": Fraction(11, 2)}), (5, 20, {"m": 5, "n": Fraction(31, 2)})]:
            rows = self.json("derive", self.program(TRIANGLE), *self.visits, "--set", f"n={n}", "--set", f"m={m}",
                             "--sensitivity")["sensitivity"]
            self.assertEqual({row["name"]: evaluate(row["slope"]) for row in rows if row["name"] in "nm"}, slopes)

    def test_listings_and_exports_name_their_piece(self):
        self.program("for i := 3 to n do Visit")
        self.assertIn("These counts are for n >= 2", self.tool("flows", "p.pas").stdout)
        self.assertIn("n >= 2", self.tool("flows", "p.pas", "--format", "csv").stderr)
        self.assertEqual(self.json("flows", "p.pas")["conditions"], ["n - 2 >= 0"])
        self.assertIn("Holds if n - 2 >= 0", self.tool("derive", "p.pas", "--format", "python").stdout)

    def test_fit_takes_each_row_in_its_own_piece(self):
        self.program(TRIANGLE)
        rows = [(n, m, 3 * triangle(n, m) + 2 * (n + triangle(n, m))) for n, m in ((2, 9), (9, 2), (5, 0), (4, 4))]
        self.write("t.csv", "source,n,m,time (us)\n" + "".join(f"p.pas,{n},{m},{time}\n" for n, m, time in rows))
        costs = self.json("fit", "t.csv")["costs"]
        self.assertEqual((round(costs["VISIT"], 6), round(costs["FOROH"], 6)), (3, 2))
        self.program("for i := 1 to 9 do if i < n then Visit")
        self.write("t.csv", "source,time (us)\np.pas,5\n")
        self.assertIn("are taken for n >= ", self.tool("fit", "t.csv").stderr)


class Edges(PiecesCase):
    def additions(self, text, *arguments):
        result = self.json("derive", self.write("e.pas", text), *arguments)
        values = {name: evaluate(value) for name, value in result["constants"].items()}
        self.assertTrue(all(evaluate(condition, **values) for condition in result["conditions"]))
        return evaluate(result["operations"].get("ADDITION", "0"), **values)

    def test_small_and_negative_sizes(self):
        text = "var k, i, j, c: longint; begin readln(k); for i := 2 to k do for j := k downto i do inc(c) end."
        for k in range(-2, 5):
            self.assertEqual(self.additions(text, "--set", f"k={k}"), sum(range(k)))

    def test_declared_constants_meet_the_conditions(self):
        for low, high in ((7, 3), (3, 7), (4, 4), (4, 3), (-2, -6)):
            text = (f"const L = {low}; H = {high}; var i, c: longint;\n"
                    "begin for i := L to H do inc(c); for i := H to L do inc(c); for i := L downto H do inc(c) end.")
            self.assertEqual(self.additions(text), len(range(low, high + 1)) + 2 * len(range(high, low + 1)))

    def test_an_index_that_cannot_hold_its_bound_is_declined(self):
        for index, fits, overflows in (("smallint", 30000, 70000), ("byte", 200, 300), ("shortint", 100, 200)):
            text = ("const N = 9; var a: array[1..N] of byte; c: longint;\n"
                    f"procedure Q(const x: array of byte); var i: {index};\n"
                    "begin for i := 0 to high(x) do inc(c) end; begin Q(a) end.")
            self.assertEqual(self.additions(text, "--set", f"N={fits}"), fits)
            [flow] = self.json("derive", "e.pas", "--set", f"N={overflows}")["open"]
            self.assertIn("overflow", flow["reason"])


class Comparing(PiecesCase):
    def compare(self, body, other, vary, *arguments):
        return self.json("compare", self.program(body, "a.pas"), self.write("b.tf", f"T := {other};"),
                         *self.visits, "--vary", vary, *arguments)

    def assert_winners(self, result, numbers, first, second):
        for n in numbers:
            times = {"a.pas": first(n), "b.tf": second(n)}
            found = [item["fastest"] for item in result["intervals"]
                     if (item["from"] is None or item["from"] <= n) and (item["to"] is None or n <= item["to"])]
            self.assertTrue(found, n)
            self.assertLessEqual({name for fastest in found for name in fastest},
                                 {name for name in times if times[name] == min(times.values())}, n)

    def meetings(self, result):
        return [(item["kind"], item["at"]) for item in result["crossovers"]]

    def test_crossovers_in_two_pieces(self):
        result = self.compare(TRIANGLE, "3*n + 16", "n=:", "--set", "m=10")
        self.assert_winners(result, range(-30, 30), lambda n: triangle(n, 10), lambda n: 3 * n + 16)
        self.assertEqual(([kind for kind, _ in self.meetings(result)], result["method"]), (["cross"] * 3, "exact"))
        self.assertEqual(len(result["sources"][0]["pieces"]), 3)

    def test_a_piece_of_one_point(self):
        result = self.compare(SPIKE, "50", "n=1:")
        self.assertEqual(self.meetings(result), [("jump", 7), ("jump", 8), ("cross", 50)])
        self.assertEqual([(item["from"], item["to"]) for item in result["intervals"]],
                         [(1, 6), (7, 7), (8, 50), (50, None)])
        self.assertEqual(self.meetings(self.compare(SPIKE, "107", "n=1:20")), [("touch", 7)])

    def test_a_name_that_is_no_integer(self):
        result = self.compare(SPIKE, "50", "share=0:1", "--set", "n=100*share")
        self.assertEqual(self.meetings(result), [("jump", 0.065), ("jump", 0.075), ("cross", 0.5)])

    def test_floors_are_compared_at_whole_numbers(self):
        result = self.compare("for i := 1 to n div 2 do Visit", "n/2 - 3/4", "n=0:1000")
        self.assertEqual((self.meetings(result), result["method"]), ([], "exact"))
        result = self.compare(HALVING, "n/8", "n=1:")
        self.assert_winners(result, range(1, 200), lambda n: n.bit_length() - 1, lambda n: Fraction(n, 8))
        self.assertEqual(result["method"], "numeric")

    def test_a_late_step_is_found(self):
        self.assertEqual(self.meetings(self.compare(HALVING, "25.5", "n=1:")), [("jump", 2**26)])

    def test_an_order_that_never_settles(self):
        self.assert_winners(self.compare(WHEN_ODD, "4", "n=0:40"), range(41), lambda n: n * (n % 2), lambda n: 4)
        text = self.tool("compare", "a.pas", "b.tf", *self.visits, "--vary", "n=0:").stdout
        self.assertIn("keeps changing", text)
        self.assertNotIn("none is missed", text)
        self.assertIn("only up to 10^15",
                      self.tool("compare", "a.pas", "b.tf", *self.visits, "--vary", "n=10^30:", status=1).stderr)

    def test_names_that_only_another_piece_has(self):
        self.write("c.pas", "const K = 30; procedure P(n: longint); var i: longint;\n"
                            "begin if n < 5 then for i := 1 to K do Visit; if n < 2 then while x do Visit end;")
        result = self.json("compare", "c.pas", self.write("b.tf", "T := 9;"), *self.visits, "--vary", "n=0:9")
        self.assertEqual([(item["to"], item["fastest"]) for item in result["intervals"]],
                         [(1, ["b.tf"]), (4, ["b.tf"]), (9, ["c.pas"])])
        self.assertEqual(result["intervals"][0]["excluded"][0]["reason"], "a value is needed for WHILE_2")

    def test_random_nests(self):
        chance = random.Random(1983)
        for _ in range(12):
            (body, count), m, slope = random_nest(chance), chance.randint(-1, 9), chance.randint(0, 4)
            with self.subTest(body, m=m, slope=slope):
                result = self.compare(body, f"{slope}*n + 1/2", "n=-6:25", "--set", f"m={m}")
                self.assert_winners(result, range(-6, 26), lambda n: count(n, m), lambda n: slope * n + 0.5)

    def test_a_recurrence_is_compared_and_shown(self):
        def time(n):
            return 0 if n <= 1 else time(n // 2) + time(n // 3) + n
        self.write("a.pas", "procedure P(n: longint); var i: longint;\n"
                            "begin if n > 1 then begin P(n div 2); P(n div 3); for i := 1 to n do Visit end end;")
        common = ("a.pas", self.write("b.tf", "T := 3*n + 1/2;"), *self.visits, "--set", "CALLOH=0", "--vary", "n=0:300")
        result = self.json("compare", *common)
        self.assert_winners(result, range(301), time, lambda n: 3 * n + 0.5)
        self.assertIn(result["definitions"][0], self.tool("compare", *common).stdout)
        self.write("r.tf", "Time := T(n); T(k) := 0 if k <= 1; T(k) := T(floor(k/2)) + T(floor(k/3)) + k;")
        self.assertEqual(self.meetings(self.json("compare", "r.tf", "b.tf", "--vary", "n=0:300")), self.meetings(result))
        self.tool("report", *common, "-o", "page.html")
        self.assertIn("<h3>Recurrences</h3>", (self.folder / "page.html").read_text())
