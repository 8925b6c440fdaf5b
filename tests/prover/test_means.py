"""Means from uniform values and probabilities, and ranges. Expected values are the textbooks', or are enumerated here."""
import itertools
from fractions import Fraction

from harness import Case, evaluate

HEAD = "var a: array[0..99] of integer; x: integer;\n"
LOCALS = "var d, e, i, j, l, r, s: integer;"
DRAW = "{@ d uniform in 1..n } d := random(n) + 1;"
PARTITION = """
function Split(first, last: integer): integer;
var j, place: integer;
begin
  place := first - 1;
  for j := first to last - 1 do begin Visit; if a[j] < a[last] then begin inc(place); Exchange end end;
  Split := place + 1
end;
"""
QUICKSORT = PARTITION + """
procedure Sort(first, last: integer);
var place: integer;
begin
  if first >= last then exit;
  {@ place uniform in first..last } place := Split(first, last);
  Sort(first, place - 1); Sort(place + 1, last)
end;
"""
FIND = """
function Find(n: integer): integer;
var i: integer;
begin for i := 1 to n do begin Visit; if a[i] = x then exit(i) end; Find := 0 end;
"""
PICK = "function Pick(n: integer): integer; var d: integer; begin {@ d uniform in 1..n } d := random(n) + 1; Pick := d end;"


def harmonic(n):
    return sum(Fraction(1, i) for i in range(1, n + 1))


def mean(values):
    values = list(values)
    return Fraction(sum(values), len(values))


def pairs(n):
    return itertools.product(range(1, n + 1), repeat=2)


def partitioned(keys):
    return [key for key in keys[:-1] if key < keys[-1]], [key for key in keys[:-1] if key > keys[-1]]


def exchanges(keys):
    return len(keys) > 1 and len(partitioned(keys)[0]) + sum(map(exchanges, partitioned(keys)))


def selection(keys, wanted):
    if len(keys) < 2:
        return 0
    return len(keys) - 1 + (wanted != keys[-1] and selection(partitioned(keys)[wanted > keys[-1]], wanted))


def orders(n):
    return [list(keys) for keys in itertools.permutations(range(1, n + 1))]


# The body of P(n), with what it calls if there is any, and its mean number of visits.
MEANS = {
    "a bound": (f"{DRAW} for i := 1 to d do Visit", lambda n: Fraction(n + 1, 2)),
    "a square, which is not the square of the mean":
        (f"{DRAW} e := d; for i := 1 to d do for j := 1 to e do Visit", lambda n: mean(d * d for d in range(1, n + 1))),
    "the larger of two": (f"{DRAW} {{@ e uniform in 1..n }} e := a[1]; if d < e then d := e; for i := 1 to d do Visit",
                          lambda n: mean(map(max, pairs(n)))),
    "a logarithm": (f"{DRAW} while d > 0 do begin Visit; d := d div 2 end", lambda n: mean(d.bit_length() for d in range(1, n + 1))),
    "a case": (f"{DRAW} case d of 1, 3: Visit; 2: begin Visit; Visit end end",
               lambda n: mean({1: 1, 2: 2, 3: 1}.get(d, 0) for d in range(1, n + 1))),
    "a count that names it": (f"{DRAW} while a[1] > 0 do {{@ d*d per entry }} Visit", lambda n: mean(d * d for d in range(1, n + 1))),
    "drawn in a callee": (PICK, "d := Pick(n); e := Pick(n); for i := 1 to d * e do Visit", lambda n: mean(d * e for d, e in pairs(n))),
    "a sum of dice": ("s := 0; for i := 1 to n do begin {@ d uniform in 1..6 } d := random(6) + 1; s := s + d end;"
                      "for i := 1 to s do Visit", lambda n: Fraction(7 * n, 2)),
    "a guard that implies another": (f"{DRAW} if d < n then if n > 1 then begin {{@ e uniform in 2..n }} e := a[1]; if e = 2 then "
                                     "for i := d to d do Visit end", lambda n: Fraction(n > 1, n)),
    "search by while": ("i := 1; {@ i uniform in 1..n } while a[i] <> x do begin Visit; inc(i) end", lambda n: Fraction(n - 1, 2)),
    "search by break": ("{@ i uniform in 1..n } for i := 1 to n do begin Visit; if a[i] = x then break end", lambda n: Fraction(n + 1, 2)),
    "search in a function": (FIND, "{@ d uniform in 1..n } d := Find(n)", lambda n: Fraction(n + 1, 2)),
    "search whose step comes first": ("function Seek: integer; var i: integer; begin i := 0; repeat inc(i); Visit until a[i] = x; Seek := i end;",
                                      "{@ d uniform in 1..n } d := Seek", lambda n: Fraction(n + 1, 2)),
    "search by its chances": ("for i := 1 to n do begin Visit; if a[i] = x then {@ probability 1/(n - i + 1) } break end",
                              lambda n: Fraction(n + 1, 2)),
    "search with a constant chance": ("for i := 1 to n do begin Visit; if a[i] = x then {@ probability 1/3 } break end",
                                      lambda n: sum(Fraction(2, 3) ** i for i in range(n))),
    "insertion sort": ("for i := 2 to n do begin j := i - 1; {@ j uniform in 0..i - 1 }"
                       "while (j > 0) and (a[j] > x) do begin Visit; dec(j) end end", lambda n: Fraction(n * (n - 1), 4)),
    "coupons": (f"for i := 1 to n do repeat Visit; {DRAW} until d >= i", lambda n: n * harmonic(n)),
    "rejection": ("repeat {@ d uniform in 0..n } d := random(n + 1) until d > 0; for i := 1 to d do Visit", lambda n: Fraction(n + 1, 2)),
    "shrinking": ("while n > 0 do begin Visit; {@ n uniform in 0..n - 1 } n := random(n) end", harmonic),
    "shrinking or staying": ("while n > 0 do begin Visit; {@ n uniform in 0..n } n := random(n + 1) end", lambda n: 1 + harmonic(n)),
    "a walk with a drift": ("", "while n > 0 do begin Visit; {@ d uniform in 1..3 } d := a[1]; if d = 1 then inc(n) else dec(n) end",
                            lambda n: 3 * n),
    "quicksort": (QUICKSORT, "Sort(1, n)", lambda n: 2 * (n + 1) * harmonic(n) - 4 * n),
    "the leaves of a search tree": (f"if n = 1 then Visit; if n > 1 then begin {DRAW} P(d - 1); P(n - d) end",
                                    lambda n: Fraction(n + 1, 3) if n > 1 else 1),
    "mutual recursion": ("procedure P(n: integer); forward; procedure Q(n: integer); begin P(n - 1) end;",
                         f"if n > 0 then begin Visit; {DRAW} Q(d) end", harmonic),
    "recursion by a coin": ("Visit; if n > 0 then if Coin then {@ probability 1/2 } P(n - 1)", lambda n: 2 - Fraction(1, 2 ** n)),
}

# These have no mean that follows from what is stated.
OPEN = {
    "a product with what may depend on it": f"{DRAW} e := a[d]; if d > 2 then for i := 1 to d * e do Visit",
    "a probability of a test that reads it": f"{DRAW} if a[d] > 0 then {{@ probability 1/2 }} for i := 1 to d do Visit",
    "a test with no probability": f"{DRAW} if a[1] > 0 then for i := 1 to d do Visit",
    "a share of an index": "for i := 1 to n do if a[i] > 0 then {@ probability 1/2 } for j := 1 to i do Visit",
    "a walk that may overshoot": "while n > 0 do begin Visit; {@ d uniform in -2..1 } d := a[1]; n := n + d end",
    "a mean for each entry": "for l := 1 to 2 do {@ 3 per entry } for i := 1 to a[l] do for j := 1 to i do Visit",
    "a search that may fail": (FIND, "{@ d uniform in 0..n } d := Find(n)"),
    "a search that has another caller": (FIND, "{@ d uniform in 1..n } d := Find(n); d := Find(n)"),
}


class Means(Case):
    def program(self, *parts, integer="integer"):
        *others, body = parts
        text = f"{HEAD}{''.join(others)}\nprocedure P(n: integer);\n{LOCALS}\nbegin {body} end;\n"
        return self.write("p.pas", text.replace("integer", integer))

    def derive(self, source, *options):
        return self.json("derive", source, "--entry", "P", *options)

    def count(self, source, operation="VISIT", **values):
        settings = [word for name, value in values.items() for word in ("--set", f"{name}={value}")]
        return Fraction(self.derive(source, *settings)["operations"].get(operation, "0"))

    def test_closed_forms(self):
        for name, (*parts, expected) in MEANS.items():
            with self.subTest(name):
                source = self.program(*parts, integer="longint")
                result = self.derive(source)
                self.assertEqual((result["open"], result["definitions"], result["mean"]), ([], [], True))
                for n in (5, 12):
                    self.assertTrue(all(evaluate(condition, n=n) for condition in result["conditions"]))
                    self.assertEqual(evaluate(result["operations"]["VISIT"], n=n), expected(n))
                self.assertEqual([self.count(source, n=n) for n in (1, 2)], [expected(1), expected(2)])

    def test_what_does_not_follow_stays_open(self):
        for name, parts in OPEN.items():
            with self.subTest(name):
                result = self.derive(self.program(*([parts] if isinstance(parts, str) else parts), integer="longint"))
                reasons = {flow["name"]: flow.get("reason") for flow in result["open"]}
                self.assertTrue([reason for flow, reason in reasons.items() if reason and flow in result["operations"]["VISIT"]], result)

    def test_the_pivots_place_counts_the_exchanges(self):
        source = self.program(QUICKSORT, "Sort(1, n)")
        self.assertEqual(self.count(source, "EXCHANGE", n=6), mean(map(exchanges, orders(6))))
        self.assertIn("32766 - n >= 0", self.derive(source)["conditions"])

    def test_a_recursive_entry_is_shown_for_a_large_range(self):
        result = self.json("derive", self.write("q.pas", HEAD + QUICKSORT), "--entry", "Sort")
        self.assertEqual(evaluate(result["operations"]["VISIT"], first=3, last=12), 22 * harmonic(10) - 40)

    def test_quickselect_for_one_rank(self):
        source = self.program(PARTITION, "l := 1; r := n; while l < r do begin {@ d uniform in l..r } d := Split(l, r);"
                              "if x < d then r := d - 1 else if x > d then l := d + 1 else break end")
        for rank in (1, 3):
            self.assertEqual(self.count(source, n=6, x=rank), mean(selection(keys, rank) for keys in orders(6)))

    def test_quickselect_for_a_uniform_rank(self):
        source = self.program(PARTITION, "if n > 1 then begin {@ d uniform in 1..n } d := Split(1, n);"
                              "if x < d then {@ probability (d - 1)/n } P(d - 1)"
                              "else if x > d then {@ probability (n - d)/(n - d + 1) } P(n - d) end")
        self.assertEqual(self.count(source, n=5), mean(selection(keys, rank) for keys in orders(5) for rank in keys))
        closed = self.derive(source)["operations"]["VISIT"]
        self.assertEqual(evaluate(closed, n=20), 3 * 20 + 13 - 8 * harmonic(20) * Fraction(21, 20))

    def test_a_probability_that_is_a_symbol(self):
        search = self.derive(self.program("for i := 1 to n do begin Visit; if a[i] = x then {@ probability q } break end"))
        self.assertNotIn("sum", search["operations"]["VISIT"])
        self.assertEqual(evaluate(search["operations"]["VISIT"], n=3, q=Fraction(1, 2)), Fraction(7, 4))
        self.assertEqual(self.count(self.program("repeat {@ probability 1 - q } Visit until a[1] = x"), q="1/6"), 6)

    def test_a_stated_cost(self):
        result = self.derive(self.program(f"{DRAW} {{@ cost d*d*W }} x := 1"), "--set", "n=3")
        self.assertIn("14*W/3", result["formula"])

    def test_a_mean_is_labelled(self):
        source = self.program(f"{DRAW} for i := 1 to d do Visit")
        self.assertIn("Mean time:", self.tool("derive", source).stdout)
        self.assertIn("mean", self.tool("derive", source, "--format", "python").stdout)
        self.assertIn("These counts are means.", self.tool("flows", source).stdout)
        self.assertIn("means", self.tool("derive", source, "--format", "csv").stderr)
        self.assertTrue(self.json("flows", source)["mean"])
        self.assertFalse(self.derive(self.program(f"{DRAW} for i := 1 to n do Visit"))["mean"])

    def test_an_empty_range_fails_a_condition(self):
        done = self.tool("derive", self.program(f"{DRAW} for i := 1 to d do Visit"), "--format", "json")
        self.assertIn("n - 1 >= 0", done.stdout)

    def test_bad_annotations(self):
        for text, message in (("y uniform in 1..n", "not an integer variable"), ("a uniform in 1..n", "not an integer variable"),
                              ("d + 1 uniform in 1..n", "a variable's name"), ("d uniform in n", "expected a range"),
                              ("d uniform in 3..2", "is empty"), ("d uniform in 1..n/2", "must be whole"),
                              ("probability 0..1", "only a count"), ("3..2", "is empty"), ("1..", "cannot read"),
                              ("1..2..3", "cannot read"), ("2..3", "below this range")):
            with self.subTest(text):
                done = self.tool("derive", self.program(f"{{@ {text} }} d := 1"), status=1)
                self.assertRegex(done.stderr, rf"p\.pas:\d+:\d+: error: .*{message}")

    def test_a_range_is_a_condition_on_an_open_flow(self):
        source = self.program("for i := 1 to n do while a[i] > 0 do {@ 1..i per entry } Visit")
        [flow] = self.derive(source)["open"]
        for passes, status in ((3, 1), (4, 0), (10, 0), (11, 1)):
            self.tool("derive", source, "--set", "n=4", "--set", f"{flow['name']}={passes}", status=status)

    def test_equal_ends_hold_in_every_entry(self):
        self.assertEqual(self.count(self.program("for l := 1 to 2 do begin {@ K..K per entry } for i := 1 to a[l] do "
                                                 "for j := 1 to i do Visit end"), K=4), 20)
        self.assertEqual(self.count(self.program("i := 0; repeat {@ n..n per entry } inc(i); for j := 1 to i do Visit "
                                                 "until a[i] = 0"), n=4), 10)
