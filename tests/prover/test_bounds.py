"""Counts by proof. Each program writes a dot per pass, and Free Pascal's run says how many there are."""
import re
import subprocess

from harness import Case, evaluate

HEAD = """{$mode objfpc}{$goto on}{$coperators on}
program Sample;
label 1, 2;
const N = 11; M = 4; Step = 3; Twice = 2 * N;
type Colour = (red, green, blue); Action = procedure;
var i, j, k, g, size: longint; p: ^longint; b: byte; c: char; hue: Colour; act: Action;
    a: array[3..N] of longint; d: array of longint; s: string;
"""
DOT = "write('.')"
ROW = f"procedure Row(n: longint); var j: longint; begin for j := 1 to n do {DOT} end;"
UP_TO_G = f"procedure Up; var j: longint; begin for j := 1 to g do {DOT} end;"
CUT = "procedure Cut(var x: longint); begin x := x - 1 end;"

PROVED = {
    "plain": f"for i := 2 to N do {DOT}",
    "downward": f"for i := N downto M do {DOT}",
    "empty": f"for i := 5 to 3 do {DOT}; {DOT}",
    "derived_constant": f"for i := 1 to Twice do {DOT}",
    "characters": f"for c := 'a' to 'f' do for hue := low(Colour) to high(Colour) do {DOT}",
    "array_bounds": f"for i := low(a) to high(a) do {DOT}; for i in a do {DOT}; for hue in Colour do {DOT}",
    "tetrahedron": f"for i := 1 to N do for j := i + 1 to N do for k := j + 1 to N do {DOT}",
    "square_bound": f"for i := 1 to N do for j := 1 to i * i do {DOT}",
    "hump": f"for i := 1 to N do for j := 1 to i * (N - i) do {DOT}",
    "doubling": f"for i := 0 to M do for j := 1 to 1 shl i do {DOT}",
    "half": f"for i := 1 to N div 2 do for j := i to N do {DOT}",
    "empties_late": f"for i := 1 to N do for j := i to N - i do {DOT}",
    "empties_early": f"for i := 1 to N do for j := 5 to i do {DOT}",
    "empties_deep": f"for i := 1 to N do for j := i + 2 to N do for k := j + 3 to N do {DOT}",
    "other_bound": f"for i := 1 to N do for j := i to M do {DOT}",
    "bound_read_once": f"g := N; for i := 1 to g do begin g := g - 1; {DOT} end",
    "while_up": f"i := 0; while i < N do begin {DOT}; i := i + 1 end",
    "while_by_three": f"i := 1; while i <= N do begin inc(i, 3); {DOT} end",
    "while_by_constant": f"i := 1; while N > i do begin i += Step; {DOT} end",
    "while_down": f"i := N; while not (i <= 0) do begin dec(i, 2); {DOT} end",
    "while_unequal": f"i := N; while i <> 0 do begin i := pred(i); {DOT} end",
    "while_never": f"i := 9; while i < 3 do begin inc(i); {DOT} end; {DOT}",
    "two_counters": f"i := 1; j := N; while i < j do begin inc(i); dec(j); {DOT} end",
    "repeat": f"i := 0; repeat inc(i); {DOT} until i >= N",
    "repeat_once": f"i := 9; repeat inc(i); {DOT} until i > 3",
    "repeat_once_for_this_n": f"i := N; repeat inc(i); {DOT} until i > M",
    "counter_after_step": f"i := 0; while i < N do begin inc(i); for j := 1 to i do {DOT} end",
    "counter_before_step": f"i := 0; while i < N do begin for j := 1 to i do {DOT}; inc(i) end",
    "nested_whiles": f"i := 1; while i <= N do begin j := i; repeat {DOT}; dec(j) until j = 0; inc(i) end",
    "inner_step_of_two": f"for i := 1 to N do begin j := 1; while j <= i do begin {DOT}; inc(j, 2) end end",
    "steps_in_steps": f"i := 0; while i < Twice do begin j := i; while j < Twice do begin for k := 1 to j div 2 do {DOT};"
                      "inc(j, 3) end; inc(i, 2) end",
    "half_of_index": f"for i := 1 to N do for j := 3 to i div 2 do for k := j to N do {DOT}",
    "counter_goes_on": f"i := 0; while i < M do inc(i, 3); while i < N do begin inc(i); {DOT} end",
    "tally_as_bound": f"g := 0; for i := 1 to M do g := g + 2; for i := 1 to g do {DOT}",
    "continue": f"for i := 1 to N do begin {DOT}; if odd(i) then continue; g := i end",
    "input": f"readln(size); for i := 1 to size do for j := i to size do {DOT}",
    "validated_input": f"repeat readln(size) until size > 0; for i := 1 to size do {DOT}",
    "set_length": f"setlength(d, N); for i := 0 to high(d) do {DOT}",
    "arguments": (ROW, "Row(N); Row(2); Row(-3); for i := 1 to M do Row(i * i)"),
    "empty_argument": (ROW, "Row(M - N); Row(M)"),
    "global": (UP_TO_G, "g := 3; Up; for i := 1 to N do begin g := i; Up end"),
    "initialiser": ("procedure Init; begin g := 6 end;" + UP_TO_G, "Init; Up"),
    "input_in_callee": ("procedure Ask(var x: longint); begin readln(x) end;" + ROW, "Ask(size); Row(size)"),
    "input_used_on_both_sides": (f"procedure Ask(var size: longint); var j: longint; begin readln(size); for j := 1 to size do {DOT} end;"
                                 + ROW, "Ask(size); Row(2 * size)"),
    "global_input_on_both_sides": (f"procedure Ask; var j: longint; begin readln(size); for j := 1 to size do {DOT} end;",
                                   f"Ask; for i := 2 to size do {DOT}"),
    "break_that_is_never_taken": f"for i := 1 to N do begin if a[3] > 0 then {{@ 0 }} break; for j := 1 to i do {DOT} end",
    "halt_that_is_never_taken": ("procedure Check(x: longint); begin if x > 99 then {@ 0 } halt end;",
                                 f"Check(1); for i := 1 to N do begin Check(i); {DOT} end; Check(2); {DOT}"),
    "error_path": (ROW, f"Row(N); if a[3] > 0 then {{@ 0 }} begin Row(a[4]); while a[5] > 0 do {DOT} end"),
    "open_array": (f"procedure All(const v: array of longint); var j: longint; begin for j := 0 to high(v) do {DOT} end;",
                   "All(a); All([1, 2]); All(a[4..N - 2])"),
    "constant_sets": f"for c in ['a'..'e', 'x'] do {DOT}; for i in [1, M..N] do {DOT}",
    "constant_strings": (f"procedure Each(w: string); begin for c in w do {DOT} end;",
                         f"Each('hello'); for c in 'it''s' do {DOT}"),
    "initialised_variable": ("var rounds: longint = 3;", f"for i := 1 to rounds do {DOT}"),
    "swap_of_others": ("procedure Swap(var x, y: longint); begin k := x; x := y; y := k end;",
                       f"Swap(i, j); for i := 4 to N do begin Swap(a[i], a[3]); {DOT} end"),
    "routine_argument": (f"procedure Dot; begin {DOT} end; procedure Other; begin end;"
                         "procedure Times(n: longint; f: Action); var j: longint; begin for j := 1 to n do f() end;",
                         "Times(N, @Dot); Times(M, @Other); Times(2, @Dot)"),
}

# Each has a count that its bounds, read naively, get wrong.
TRAPS = {
    "var_parameter": (CUT, f"g := N; Cut(g); for i := 1 to g do {DOT}"),
    "global_in_callee": ("procedure Less; begin dec(g) end;",
                         f"g := N; i := 0; while i < g do begin Less; inc(i); {DOT} end"),
    "pointer": f"g := N; p := @g; p^ := 2; for i := 1 to g do {DOT}",
    "alias": (f"procedure Both(var x: longint); var j: longint; begin g := N; x := 2; for j := 1 to g do {DOT} end;",
              "Both(g)"),
    "two_aliases": (f"procedure Both(var x, y: longint); var j: longint; begin x := N; y := 2; for j := 1 to x do {DOT} end;",
                    "Both(a[4], a[4])"),
    "callback": ("procedure Less; begin dec(g) end;", f"act := @Less; g := N; act(); for i := 1 to g do {DOT}"),
    "break": f"for i := 1 to N do begin if i = M then break; {DOT} end",
    "halt_in_callee": ("procedure Stop(x: longint); begin if x = M then halt end;",
                       f"for i := 1 to N do begin {DOT}; Stop(i) end"),
    "guard_on_index": f"for i := 1 to N do if odd(i) then for j := 1 to i do {DOT}",
    "guard_with_share": f"for i := 1 to N + 1 do if odd(i) then {{@ probability 1/2 }} for j := 1 to i do {DOT}",
    "mean_per_call": ("procedure Some(n: longint); var j: longint;"
                      f"begin if n > M then {{@ 1/2 }} for j := 1 to n do {DOT} end;", "Some(2); Some(N)"),
    "mean_per_entry": f"for i := 1 to N do while i > a[3] + M do {{@ (N - M)/N per entry }} begin inc(a[3]); for j := 1 to i do {DOT} end",
    "byte_that_wraps": f"g := 30 * N; b := g; for i := 1 to b do {DOT}",
    "guard_on_argument": (f"procedure Some(n: longint); var j: longint; begin if n > M then for j := 1 to n do {DOT} end;",
                          "Some(2); Some(N)"),
    "skipped_step": f"i := 0; g := 0; while i < N do begin {DOT}; inc(g); if g = 2 then continue; inc(i) end",
    "conditional_step": f"i := 0; while i < N do begin {DOT}; if i = 2 then inc(i); inc(i) end",
    "conditional_set": f"g := N; if a[3] = 0 then g := 2; for i := 1 to g do {DOT}",
    "later_write": f"g := 1; for i := 1 to M do begin for j := 1 to g do {DOT}; g := 2 * g end",
    "backward_goto": f"g := 2; 1: for i := 1 to g do {DOT}; g := g + 1; if g < 5 then goto 1",
    "forward_goto": f"g := 2; if a[3] = 0 then goto 2; g := N; 2: for i := 1 to g do {DOT}",
    "goto_into_loop": f"i := 0; if a[3] = 0 then goto 1; while i < N do begin {DOT}; 1: inc(i) end",
    "wraps": f"b := 250; while b < 255 do begin inc(b, 9); {DOT} end",
    "wraps_to_equality": f"b := 250; while b <> 0 do begin inc(b); {DOT} end",
    "string_cut_short": ("var brief: string[3]; var long: string[9];",
                         f"long := 'abcdefg'; brief := long; for i := 1 to length(brief) do {DOT}"),
    "test_behind_a_wrap": f"b := 4; while (b > 3) and (b < 30) do begin dec(b, 5); {DOT} end",
    "power_with_a_negative_exponent": f"g := 9; repeat g := g div 2 until g <= N - 10; for i := g to -g do {DOT}; {DOT}",
    "unsolved_second_test": f"g := N - 10; repeat {DOT}; g := g - g div 2 until (g <= 1) or not odd(g)",
    "counters_that_miss": f"b := 3; repeat {DOT}; dec(b) until b > N",
    "unsigned_quotient": f"b := N; {DOT}; if b < (b + b) div 2 - 20 then {DOT}",
    "unsigned_product": f"b := N; {DOT}; if b < b * b - 200 then {DOT}",
    "negative_against_an_unsigned_sum": f"b := N; g := M - N; {DOT}; if g < b + b then {DOT}",
    "narrow_cast": f"for i := 1 to byte(30 * N) do {DOT}",
    "negative_div": f"for i := (M - N) div 2 to 0 do {DOT}",
    "recursion": (f"procedure Down(n: longint); var j: longint; begin for j := 1 to n do {DOT}; if n > 0 then Down(n - 1) end;",
                  "Down(N)"),
    "read_twice": (f"procedure Ask; begin readln(size); for i := 1 to size do {DOT} end;", "Ask; Ask"),
    "repeat_that_empties": f"for i := 1 to N do begin j := i; repeat {DOT}; inc(j) until j > M end",
}


def parts_of(sample):
    return sample if isinstance(sample, tuple) else ("", sample)


def as_procedure(name, sample):
    """The sample as one procedure among many, with its own declarations renamed apart."""
    declarations, main = parts_of(sample)
    text = f"{declarations}\nprocedure {name}_; label 1, 2; begin {main} end;\n"
    for own in re.findall(r"(?:procedure|function|^var) (\w+)", declarations):
        text = re.sub(rf"\b{own}\b", f"{own}_{name}", text)
    return text


class Bounds(Case):
    def compile_all(self, samples):
        """One program that runs the sample named by its argument: linking each would be slow."""
        procedures = "".join(as_procedure(name, sample) for name, sample in samples.items())
        choice = "".join(f"'{name}': {name}_;\n" for name in samples)
        self.write("samples.pas", f"{HEAD}{procedures}begin case paramstr(1) of\n{choice}end end.")
        subprocess.run(["fpc", "samples.pas"], cwd=self.folder, check=True, capture_output=True)

    def dots_and_command(self, name, sample):
        self.write("sample.pas", HEAD + "%s\nbegin\n%s\nend.\n" % parts_of(sample))
        run = subprocess.run(["./samples", name], cwd=self.folder, input=b"7\n3\n", capture_output=True, timeout=60, check=True)
        return len(run.stdout), ["derive", "sample.pas", "--set", "N=11", "--set", "M=4", "--set", "Step=3", "--set", "size=7"]

    def test_proved_counts_are_those_of_a_run(self):
        self.compile_all(PROVED)
        for name, sample in PROVED.items():
            with self.subTest(name):
                dots, command = self.dots_and_command(name, sample)
                self.assertEqual(self.json(*command)["operations"]["WRITE"], str(dots))

    def test_traps_never_give_a_wrong_count(self):
        self.compile_all(TRAPS)
        for name, sample in TRAPS.items():
            with self.subTest(name):
                dots, command = self.dots_and_command(name, sample)
                result = self.json(*command)
                count = result["operations"]["WRITE"]
                reasons = [flow.get("reason") for flow in result["open"] if flow["name"] in count]
                self.assertTrue(count == str(dots) or any(reasons), f"{count} for {dots}")

    def test_constants_and_parameters_stay_symbolic(self):
        self.write("p.pas", "const N = 5; procedure P(m: integer); var i, j: integer;\n"
                            "begin for i := 2 to N do for j := 1 to m do Visit(i, j) end;")
        result = self.json("derive", "p.pas")
        self.assertEqual(evaluate(result["operations"]["VISIT"], N=8, m=3), 21)
        self.assertEqual(sorted(result["conditions"]), ["32767 - N >= 0", "N - 1 >= 0", "m >= 0"])
        self.assertEqual(self.json("derive", "p.pas", "--set", "N=0")["formula"], "0")

    def test_a_loop_that_is_never_reached_needs_no_range(self):
        self.write("p.pas", "procedure P(n: integer); var i, j: integer;\n"
                            "begin for i := 1 to n do for j := 2 to n do Visit(j) end;")
        self.assertEqual(self.json("derive", "p.pas", "--set", "n=0")["formula"], "0")

    def test_a_changed_parameter_leaves_its_name_to_what_is_passed(self):
        self.write("p.pas", "procedure P(n: longint); var i: longint; begin\n"
                            "while a[1] > 0 do n := a[2];\nfor i := 1 to n do Visit end;")
        self.assertEqual(self.json("derive", "p.pas", "--set", "n=5")["operations"]["VISIT"], "n_2")

    def test_what_is_shifted_right_is_listed_as_not_negative(self):
        self.write("p.pas", "procedure P(n, m: longint); begin if m <= n shr 1 then Visit end;")
        self.assertFalse(all(evaluate(one, n=-1, m=40) for one in self.json("derive", "p.pas")["conditions"]))

    def test_two_things_with_one_name_get_two_symbols(self):
        self.write("p.pas", "var n, i: integer; begin\nreadln(n); for i := 1 to n do First;\n"
                            "readln(n); for i := 1 to n do Second end.")
        counts = self.json("derive", "p.pas")["operations"]
        self.assertEqual((counts["FIRST"], counts["SECOND"]), ("n", "n_3"))

    def test_a_nest_past_the_limit_on_work_leaves_the_easy_loops_counted(self):
        nest = "".join(f"for i{k + 1} := 1 to i{k} do\n" for k in range(300))
        self.write("p.pas", f"procedure P(i0: integer); begin {nest} Deep; for j := 1 to i0 do Visit end;")
        result = self.json("derive", "p.pas")
        self.assertEqual(result["operations"]["VISIT"], "i0")
        self.assertEqual(result["operations"]["DEEP"], "FOR_300")

    def test_a_test_that_never_changes_gets_a_warning_unless_a_routine_is_not_shown(self):
        for body, warns in ("x := 1", True), ("Advance", False):
            self.write("p.pas", f"procedure P; begin while n > 0 do {{@ K }} {body} end;")
            self.assertEqual("cannot end" in self.tool("derive", "p.pas").stderr, warns)

    def test_many_paths_through_calls_end_quickly(self):
        levels = "".join(f"procedure P{k}(n: integer); begin P{k - 1}(n + 1); P{k - 1}(2 * n) end;\n" for k in range(1, 60))
        self.write("p.pas", f"procedure P0(n: integer); var i: integer; begin for i := 1 to n do Visit end;\n{levels}")
        self.assertEqual([flow["line"] for flow in self.json("derive", "p.pas", "--entry", "P59")["open"]], [1])
