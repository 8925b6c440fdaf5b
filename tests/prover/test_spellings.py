"""Loops as textbooks and students write them. Each must be counted, and as Free Pascal runs it."""
import collections
import json
import re
from fractions import Fraction

from harness import Case, evaluate
from random_loops import Program
from soak_loops import derive, hold, runs_of

VARIABLES = """var i, j, k, p, lo, hi: longint; b: byte; w: word; c: char; done, found: boolean; s: string;
d: array of byte; a: array[0..999] of longint; r: record top, size: longint end;
"""
SIZES = [(37, 5), (0, 3), (1, 1), (2, 7), (-3, 2), (16, 4), (100, 10), (9, 0)]

# V is the call that is counted.
SPELLINGS = {
    "doubling_a_parameter": "if n > 0 then while n < 1000 do begin V; n := 2 * n end",
    "digits_in_any_base": "if m > 1 then while n > 0 do begin V; n := n div m end",
    "powers_of_any_base": "if m > 1 then begin p := 1; while p <= n do begin V; p := p * m end end",
    "digits_until_zero": "while n <> 0 do begin V; n := n div 10 end",
    "shift_in_the_test": "k := 0; while (1 shl k) < n do begin V; inc(k) end",
    "shift_right_in_the_test": "k := 0; if n >= 0 then while n shr k > 0 do begin V; inc(k) end",
    "shifted_exponent": "for i := -2 to 3 do for j := 2 to 1 shl (i + 2) do V",
    "shift_by_a_sum": "if m >= -1 then for j := 3 to 1 shl (m + 1) do V",
    "power_by_squaring": "while n > 0 do begin if odd(n) then V; n := n div 2 end",
    "bits_by_mod": "while n > 0 do begin if n mod 2 = 1 then V; n := n shr 1 end",
    "shell_gaps": "k := n div 2; while k > 0 do begin for i := k + 1 to n do V; k := k div 2 end",
    "knuth_gaps": "k := 1; while k < n do k := 3 * k + 1; repeat k := k div 3; V until k <= 1",
    "merge_passes": "k := 1; while k < n do begin i := 0; while i < n do begin V; i := i + 2 * k end; k := 2 * k end",
    "n_log_n": "for i := 1 to n do begin j := 1; while j < n do begin V; j := j + j end end",
    "log_factorial": "for i := 1 to n do begin j := 1; while j <= i do begin V; j := j * 2 end end",
    "sift_down": "for i := n div 2 downto 1 do begin j := i; while 2 * j <= n do begin V; j := 2 * j end end",
    "butterflies": "k := 2; while k <= n do begin for i := 1 to n div k do for j := 1 to k div 2 do V; k := k shl 1 end",
    "up_then_down": "p := 1; while p < n do p := 2 * p; while p > 1 do begin V; p := p div 2 end",
    "logarithm_as_bound": "k := 0; while n > 1 do begin n := n div 2; inc(k) end; for i := 1 to k do V",
    "squaring": "i := 2; while i < n do begin V; i := i * i end",
    "triangular": "i := 0; k := 0; while k < n do begin inc(i); k := k + i; V end",
    "odd_numbers": "k := 1; while n >= k do begin n := n - k; k := k + 2; V end",
    "trial_division": "i := 3; while sqr(i) <= n do begin V; inc(i, 2) end",
    "root_by_division": "i := 1; while i <= n div i do begin V; inc(i) end",
    "sieve": "i := 2; while i * i <= n do begin j := i * i; while j <= n do begin V; j := j + i end; inc(i) end",
    "harmonic": "for i := 1 to n do for j := 1 to n div i do V",
    "divisors": "for i := 1 to n do if n mod i = 0 then V",
    "every_mth": "if m > 0 then for i := 1 to n do if i mod m = 0 then V",
    "leap_years": "for i := 1 to n do if (i mod 4 = 0) and ((i mod 100 <> 0) or (i mod 400 = 0)) then V",
    "chessboard": "for i := 1 to n do for j := 1 to m do if odd(i + j) then V",
    "border": "for i := 1 to n do for j := 1 to m do if (i = 1) or (i = n) or (j = 1) or (j = m) then V",
    "diagonals": "for i := 1 to n do for j := 1 to n do if (i = j) or (i + j = n + 1) then V",
    "diamond": "for i := -n to n do for j := 1 to n - abs(i) do V",
    "cases": "for i := 1 to n do case i mod 4 of 0, 2: V; 1: ; else V end",
    "set_of_indices": "for i := 1 to n do if i in [2, 5..9] then V",
    "tiles": "i := 0; while i < n do begin for j := i to min(i + 8, n) - 1 do V; i := i + 8 end",
    "tiles_by_if": "i := 1; while i <= n do begin hi := i + 3; if hi > n then hi := n; for j := i to hi do V; i := hi + 1 end",
    "tiles_of_any_width": "i := 0; if m > 0 then while i < n do begin for j := i to min(i + m, n) - 1 do V; inc(i, m) end",
    "chunks": "while n > 0 do begin k := min(n, 8); V; dec(n, k) end",
    "remainder_by_subtraction": "if m > 0 then while n >= m do begin V; n := n - m end",
    "reversal": "i := 1; j := n; while i < j do begin V; inc(i); dec(j) end",
    "flag": "i := 0; done := false; repeat inc(i); V; if i >= n then done := true until done",
    "flag_and_bound": "i := 1; found := false; while (i <= n) and not found do begin V; if i = m then found := true else inc(i) end",
    "toggle": "done := false; for i := 1 to n do begin done := not done; if done then V end",
    "column_counter": "k := 0; for i := 1 to n do begin inc(k); if k = 5 then begin V; k := 0 end end",
    "ring_index": "k := 0; for i := 1 to n do begin k := (k + 1) mod 4; if k = 0 then V end",
    "byte_that_wraps": "b := 250; while b <> 4 do begin V; inc(b) end",
    "byte_that_wraps_to_n": "b := 250; while b <> (n and 255) do begin V; inc(b) end",
    "word_round_to_zero": "w := 65500; repeat V; inc(w, 2) until w = 0",
    "root_as_bound": "if n >= 0 then for i := 2 to trunc(sqrt(n)) do V",
    "root_in_the_test": "i := 2; if n >= 0 then while i <= sqrt(n) do begin V; inc(i) end",
    "half_as_a_real": "i := 1; while i <= n / 2 do begin V; inc(i) end",
    "padding": "s := ''; while length(s) < n do begin V; s := s + ' ' end",
    "eating_a_string": "s := 'abcdef'; while length(s) > 0 do begin V; delete(s, 1, 1) end",
    "rounded_reals": "if n >= 0 then for i := trunc((m - 9) / 4) to round(sqrt(n)) + ceil(n / 3) + ceil(sqrt(n)) do V",
    "strictly_below_a_root": "i := 0; if n >= 0 then repeat V; inc(i) until i >= sqrt(n)",
    "deleting_from_the_middle": "s := 'abc' + 'defghi'; delete(s, n, 3); for i := 1 to length(s) do V",
    "letters": "c := 'a'; while c <= 'z' do begin V; c := succ(c) end",
    "growing_an_array": "setlength(d, 1); while length(d) < n do begin V; setlength(d, 2 * length(d)) end",
    "with_a_record": "r.size := n; with r do begin top := 0; while top < size do begin V; inc(top) end end",
    "pushes_and_pops": "r.top := 0; for i := 1 to n do inc(r.top); while r.top > 0 do begin V; dec(r.top) end",
    "tally_under_a_guard": "k := 0; for i := 1 to n do if i mod 3 = 0 then inc(k); for j := 1 to k do V",
    "either_end": "lo := 1; hi := n; while lo <= hi do begin V; if random(2) = 0 then lo := lo + 1 else hi := hi - 1 end",
    "either_end_by_two": "lo := 0; hi := n; while lo < hi do begin V; if random(2) = 0 then inc(lo, 2) else dec(hi, 2) end",
    "merge_by_sum": "i := 0; j := 0; while i + j < n do begin V; if random(2) = 0 then inc(i) else inc(j) end",
    "either_end_by_flag": "lo := 1; hi := n; repeat V; if random(2) = 0 then inc(lo) else dec(hi) until lo >= hi",
    "bubble_by_shrinking": "k := n; repeat for i := 1 to k - 1 do V; dec(k) until k <= 1",
    "merge_sort_from_below": "k := 1; while k < n do begin lo := 0; while lo < n - k do begin "
                             "for i := lo to min(lo + 2 * k, n) - 1 do V; lo := lo + 2 * k end; k := k * 2 end",
    "keeping_up_with_an_index": "j := 0; for i := 1 to n do while j < 2 * i do begin V; inc(j) end",
    "factors_of_two": "for i := 1 to n do begin j := i; while j mod 2 = 0 do begin V; j := j div 2 end end",
    "carries": "for i := 0 to n do begin j := i; while odd(j) do begin V; j := j shr 1 end end",
    "zeros_at_the_end": "if n > 0 then while n mod 10 = 0 do begin V; n := n div 10 end",
    "sum_of_squares": "i := 0; k := 0; while k < n do begin inc(i); k := k + i * i; V end",
    "doubling_against_halving": "i := 1; j := n; while i < j do begin V; i := i * 2; j := j div 2 end",
    "root_from_above": "i := n; if n >= 0 then while i * i > n do begin V; dec(i) end",
    "runs": "i := 1; while i <= n do begin V; inc(i); while (i <= n) and (random(2) = 0) do begin V; inc(i) end end",
    "partition": "i := 1; j := n; while i < j do begin while (i < j) and (random(2) = 0) do begin V; inc(i) end; "
                 "if i < j then begin V; dec(j) end end",
    "fibonacci_to_a_number": "i := 0; j := 1; while j < 1000 do begin V; k := i + j; i := j; j := k end",
    "circle": "for i := 1 to n do for j := 1 to n do if i * i + j * j <= n * n then V",
    "odometer": "i := 1; j := 1; while i <= n do begin V; inc(j); if j > m then begin j := 1; inc(i) end end",
    "last_of_every_m": "if m > 0 then for i := 1 to n do if i mod m = m - 1 then V",
    "third_of_every_m": "for i := 0 to n - 1 do if i mod m = 2 then for j := 1 to i do V",
}


def program_of(text):
    body = re.sub(r"\bV\b", "begin V1_; end", text)
    return Program(f"procedure Main(n, m: longint);\n{VARIABLES}begin\n{body}\nend;\n", "longint", False, SIZES)


class Spellings(Case):
    def test_each_is_counted_in_symbols_and_at_every_size(self):
        programs = dict(enumerate(map(program_of, SPELLINGS.values())))
        runs = runs_of(self.folder, programs)
        for number, name in enumerate(SPELLINGS):
            with self.subTest(name):
                outcomes = collections.Counter()
                hold(self.folder, programs[number], runs[number], outcomes, 3)
                result = derive(self.folder, programs[number], {}, outcomes)
                self.assertEqual([flow for flow in result["open"] if flow["name"] in re.findall(r"\w+", result["operations"].get("V1_", ""))], [])
                self.assertGreater(outcomes["runs held against the formula in symbols"], 0, result["conditions"])

    def test_what_stays_open_says_why_and_what_to_write(self):
        text = "procedure P; var x: longint; begin\nreadln(x); while x > 0 do LOOP begin\nif a[x] > 0 then ARM Visit; readln(x) end end;"
        self.write("p.pas", text.replace("LOOP", "").replace("ARM", ""))
        loop, arm = (flow["reason"] for flow in self.json("derive", "p.pas")["open"])
        self.assertIn("'x' is read on line 3", loop)
        self.assertIn("'a[x]' on line 3", arm)
        loop, arm = (re.search("{@.*}", reason)[0] for reason in (loop, arm))
        self.write("p.pas", text.replace("LOOP", loop).replace("ARM", arm))
        self.assertEqual(evaluate(self.json("derive", "p.pas")["operations"]["VISIT"], E=8, P=Fraction(1, 4)), 2)

    def test_a_merge_and_the_rests_of_both_lists_take_a_step_for_each_item(self):
        self.write("p.pas", """procedure Merge(n, m: longint); var i, j: longint; begin i := 0; j := 0;
            while (i < n) and (j < m) do begin Step; if a[i] < b[j] then inc(i) else inc(j) end;
            while i < n do begin Step; inc(i) end;
            while j < m do begin Step; inc(j) end end;""")
        self.assertEqual(evaluate(self.json("derive", "p.pas")["operations"]["STEP"], n=5, m=7), 12)

    def test_a_comparison_with_nil_is_quoted_whole(self):
        self.write("p.pas", "procedure P(q: pointer); begin if nil = q then Visit end;")
        self.assertIn("'nil = q'", self.json("derive", "p.pas")["open"][0]["reason"])

    def test_a_triangle_follows_from_the_row_and_the_square_of_the_same_data(self):
        self.write("p.pas", """procedure P(cases: longint); var c, i, j, n: longint; begin for c := 1 to cases do begin readln(n);
            for i := 1 to n do
              for j := 1 to n do Square;
            for i := 1 to n do for j := i + 1 to n do Triangle end end;""")
        result = self.json("derive", "p.pas")
        self.assertEqual([flow["name"] for flow in result["open"]], ["FOR_2", "FOR_3"])
        self.assertEqual(evaluate(result["operations"]["TRIANGLE"], FOR_2=3 + 5, FOR_3=9 + 25), 3 + 10)

    def test_powers_in_the_exponents_of_powers_do_not_exhaust_memory(self):
        self.write("p.pas", """procedure P(n: longint); var i: longint;
            begin i := 2; while i <= n do if i > n div 2 then i := 2 * i else i := 3 * i + 1 end;""")
        self.assertIn("WHILE_2", [flow["name"] for flow in self.json("derive", "p.pas")["open"]])

    def passes(self, step, *options, status=0):
        self.write("walk.pas", f"procedure Walk(n: longint); var i: longint;\n"
                               f"begin i := 0; while i < n do begin Visit; if Coin then {step} end end;")
        return self.tool("derive", "walk.pas", "--format", "json", *options, status=status)

    def test_a_random_walk_takes_its_distance_over_its_mean_step(self):
        for step, mean in [("{@ probability p } inc(i)", 12), ("{@ probability p } inc(i) else dec(i)", 18),
                           ("{@ probability 3/4 } inc(i) else dec(i)", 18), ("{@ probability p } inc(i, 2)", Fraction(20, 3))]:
            with self.subTest(step):
                count = json.loads(self.passes(step).stdout)["operations"]["VISIT"]
                self.assertEqual(evaluate(count, n=9, p=Fraction(3, 4)), mean)

    def test_a_walk_that_drifts_away_has_no_mean(self):
        self.assertIn("WHILE_2", json.loads(self.passes("{@ probability 1/3 } inc(i) else dec(i)").stdout)["operations"]["VISIT"])
        refusal = self.passes("{@ probability p } inc(i) else dec(i)", "--set", "p=1/3", "--set", "n=5", status=1)
        self.assertRegex(refusal.stderr, "condition .* fails")
