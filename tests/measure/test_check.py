"""`check` from the command line. Expected counts are worked out from each program's text."""
import json
import os
import signal
import subprocess
from pathlib import Path

from harness import PROGRAM, Case

HALVING = """program Halving;
const N = 40;
var i, steps: longint;
begin
  i := N; steps := 0;
  while i > 1 do
  {@ %s } begin
    i := i div 2;
    {@ %s } steps := steps + 1
  end;
  writeln('steps=', steps)
end.
"""

# The two conditional statements run %d times and %d times, and nothing but a run can tell.
TWO_COUNTS = """var i, s: longint;
begin
  for i := 1 to 100 do
  begin
    if i * i <= sqr(%d) then
      {@ %s } s := 1;
    if i * i <= sqr(%d) then
      {@ %s } s := 2
  end
end.
"""

ENDLESS = "var i: longint;\nbegin\n  i := 1; writeln('started'); flush(output);\n" \
          "  while i * i > 0 do i := i * i\nend.\n"


class Checking(Case):
    def setUp(self):
        super().setUp()
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()

    def check(self, text, *arguments, **options):
        """Whatever happens, no temporary file may be left."""
        done = self.tool("check", self.write("p.pas", text), "--format", "json", *arguments,
                         env={"TMPDIR": str(self.scratch)}, **options)
        self.assertEqual(list(self.scratch.iterdir()), [])
        self.errors = done.stderr
        return json.loads(done.stdout) if done.stdout else None

    def results(self, report):
        return [annotation["result"] for annotation in report["annotations"]]


class Annotations(Checking):
    def test_true_counts_hold_and_the_output_stays_apart(self):
        report = self.check(HALVING % ("floor(log2(N))", "K"))
        self.assertEqual(report["operations"], {"ADDITION": "5", "ASSIGN": "12", "COND": "6",
                                                "DIVIDE": "5", "WHILEOH": "6", "WRITELN": "1"})
        self.assertEqual(report["predicted"], report["operations"])
        self.assertEqual((report["solved"], self.results(report)), ({"K": "5"}, ["holds", "solves"]))
        self.assertEqual(self.errors, "steps=5\n")

    def test_set_changes_a_constant_in_the_run(self):
        self.assertEqual(self.check(HALVING % ("K", "K"), "--set", "N=2^10")["solved"], {"K": "10"})
        self.assertIsNone(self.check(HALVING % ("K", "K"), "--set", "N=1/2", status=1))
        self.assertIn("cannot be given the value", self.errors)

    def test_a_false_count_is_found_even_if_it_contradicts_another(self):
        for false in ("6", "-N", "N/7"):
            report = self.check(HALVING % (false, "5"), status=3)
            self.assertEqual(self.results(report), ["false", "holds"])
            self.assertRegex(self.errors, r"p\.pas:7:\d+: error: .* but the run counted 5")

    def test_a_parameter_that_is_set_is_tested(self):
        self.check(HALVING % ("K", "K"), "--set", "K=4", status=3)

    def test_the_one_false_count_is_blamed_though_it_comes_first(self):
        text = HALVING.replace("i := i div 2", "{@ K } i := i div 2") % ("K + 1", "K")
        report = self.check(text, status=3)
        self.assertEqual((self.results(report), report["solved"]),
                         (["false", "solves", "holds"], {"K": "5"}))

    def test_equations_that_are_not_linear(self):
        self.assertEqual(self.check(TWO_COUNTS % (45, "M*(M-1)/2", 63, "2^K - 1"))["solved"],
                         {"M": "10", "K": "6"})
        self.check(TWO_COUNTS % (44, "M*(M-1)/2", 62, "2^K - 1"), status=3)
        self.assertEqual(self.errors.count("no whole value"), 2)

    def test_what_cannot_be_checked_is_said(self):
        report = self.check(TWO_COUNTS % (12, "X*Y", 3, "floor(Z/2)"))
        self.assertEqual((self.results(report), report["solved"]), (["unchecked", "solves"], {}))
        self.assertRegex(self.errors, r"p\.pas:6:\d+: warning: this count could not be checked")

    def test_a_probability_gives_its_deviation(self):
        report = self.check(TWO_COUNTS % (30, "probability 1/4", 60, "probability P"))
        self.assertEqual((report["annotations"][0]["deviation"], report["solved"]),
                         ("5", {"P": "0.6"}))

    def test_a_number_that_is_read_is_seen_and_not_solved(self):
        text = ("var n, i: longint;\nbegin\n  readln(n); i := n;\n"
                "  while i * 2 > 1 do {@ %s } i := i - abs(i div i)\nend.\n")
        self.assertEqual(self.results(self.check(text % "n", stdin="7\n")), ["holds"])
        self.check(text % "n + 1", "--input", self.write("in.txt", "7\n"), status=3)

    def test_a_field_of_the_same_name_hides_a_variable_only_within_a_with(self):
        text = ("var n, i: longint; r: record n: longint end;\n"
                "procedure Ask; begin readln(n) end;\n"
                "begin r.n := 99; %s; i := n;\n"
                "  while i * 2 > 1 do {@ %s } i := i - abs(i div i)\nend.\n")
        self.check(text % ("with r do i := n; Ask", "n + 1"), stdin="7\n", status=3)
        self.assertIn("n was 7 in the run", self.errors)
        self.assertEqual(self.check(text % ("with r do Ask", "n"), stdin="7\n")["solved"], {"n": "7"})

    def test_a_variable_that_had_to_be_solved_for_gets_a_warning(self):
        text = ("var n, i: longint;\nbegin readln(n); n := n + 1; i := n;\n"
                "  while i > 0 do {@ %s + 1 } i := i div 2\nend.\n")
        self.check(text % "n", stdin="7\n")
        self.assertRegex(self.errors, r"p\.pas:3:\d+: warning: this count was not tested: 'n'")
        self.check(text % "N", stdin="7\n")
        self.assertEqual(self.errors, "")

    def test_an_empty_range_is_no_false_count(self):
        report = self.check("var n, i, s: longint;\nbegin readln(n);\nfor i := 1 to n do s := 1;\n"
                            "for i := 1 to n + 5 do s := 2\nend.", "--input-text=-3")
        self.assertEqual(report["operations"]["FOROH"], "2")

    def test_a_machine_prices_the_counts(self):
        table = self.write("m.csv", "operation,time (us)\nASSIGN,2\nFOROH,3\n")
        report = self.check("var i, s: longint; begin for i := 1 to 4 do s := i end.",
                            "--machine", table, "--unit", "ns")
        self.assertEqual((report["time"], report["unit"]), ("20000", "ns"))


class Entry(Checking):
    def test_only_the_entry_counts_and_each_call_has_its_own_values(self):
        text = """var s: longint;
function Twice(k: longint): longint; begin Twice := 2 * k end;
function Down(n: longint): longint;
begin
  if n > 0 then {@ %s in total } exit(Down(n - 1) + Twice(n));
  Down := 0
end;
begin s := Twice(1) + Down(3); s := Twice(2); s := Down(4) + Down(3); s := Twice(3) end.
"""
        report = self.check(text % "n", "--entry", "Down")
        self.assertEqual(report["operations"], {
            "ADDITION": "10", "ASSIGN": "23", "CALLOH": "20", "COND": "13", "GOTOOH": "10",
            "IFOH": "13", "MULT": "10", "SUBTRACT": "10"})
        self.assertEqual((report["calls"], report["solved"], self.results(report)), (3, {}, ["holds"]))
        self.check(text % "3", "--entry", "Down", status=3)
        self.assertIn("in call 2 of 'Down'", self.errors)

    def test_calls_whose_cost_is_stated_are_not_counted_again(self):
        report = self.check("""var s, i: longint;
procedure Step; begin s := s + 1 end;
procedure Steps; begin Step; Step end;
begin
  for i := 1 to 3 do begin {@ cost 5 } Steps; Step; {@ cost 1 } while s < 0 do Step end
end.""")
        self.assertEqual(report["operations"],
                         {"ADDITION": "3", "ASSIGN": "3", "CALLOH": "3", "FOROH": "3"})
        self.assertIn("18", report["time"])

    def test_calls_beyond_the_room_for_them_are_said_to_be_unchecked(self):
        report = self.check("var s, j: longint;\nprocedure P(n: longint); var i: longint;\n"
                            "begin for i := 1 to n do s := i end;\n"
                            "begin for j := 1 to 5000 do P(j) end.",
                            "--entry", "P")
        self.assertEqual(report["operations"]["FOROH"], str(5000 * 5001 // 2))
        self.assertIn("904 of the 5000 calls of 'P' are counted but not checked", self.errors)

    def test_an_entry_that_is_never_called(self):
        self.check("procedure P; begin end; begin end.", "--entry", "P", status=1)
        self.assertIn("never called 'P'", self.errors)


class Texts(Checking):
    def test_names_dangling_else_labels_and_directives(self):
        report = self.check("""{$mode tp}{$R+}{$Q+}{$I-}program tf0_counters;
label 1;
var tf0_count, int64, i: byte; f: text;
begin
  assign(f, 'missing'); reset(f);
  for i := 1 to 6 do
    if odd(i) then if i > 1 then tf0_count := 1 else{$ifdef NEVER} halt{$else} int64 := 1{$endif}
    else case i of 2: ; 4: 1: int64 := 0; end;
  writeln(IOResult)
end.""")
        self.assertEqual((report["operations"]["ASSIGN"], report["operations"]["CASEOH"]), ("4", "3"))
        self.assertTrue(self.errors.endswith("2\n"))

    def test_modes_are_tried_in_turn(self):
        for routine in ("function F: longint; begin result := 1 end;",
                        "function F: longint; var F: longint; begin result := 1 end;",
                        "procedure G(procedure h); begin end; function F: integer; begin F := 1 end;"):
            self.assertEqual(self.check(routine + " begin writeln(F) end.")["operations"]["ASSIGN"], "1")

    def test_includes_units_encoding_and_relative_files(self):
        self.write("body.inc", "if odd(i) then s := s + Three\n")
        self.write("mine.pas", "unit mine; interface const Three = 3; implementation end.")
        self.write("data.txt", "5\n")
        text = ("uses mine;\r\nvar i, n, s: longint; f: text;\r\nbegin\r\n"
                "assign(f, 'data.txt'); reset(f); read(f, n);\r\n"
                "for i := 1 to n do begin {$i body.inc} end;\r\nwriteln(s, ' ', ord('\xe9'))\r\nend.")
        self.assertEqual(self.check(text.encode("latin-1"))["operations"]["ADDITION"], "3")
        self.assertEqual(self.errors, "9 233\n")
        self.assertEqual({path.name for path in self.folder.iterdir()},
                         {"body.inc", "mine.pas", "data.txt", "p.pas", "scratch"})

    def test_full_boolean_changes_the_run_too(self):
        text = ("var i: longint; function F: boolean; begin write('f'); F := true end;\n"
                "begin for i := 1 to 4 do if (i > 3) and F then end.").encode("utf-16")
        self.assertEqual((self.check(text)["operations"]["CALLOH"], self.errors), ("1", "f"))
        self.assertEqual((self.check(text, "--full-boolean")["operations"]["CALLOH"], self.errors),
                         ("4", "ffff"))

    def test_calls_through_variables_that_share_their_targets(self):
        report = self.check("""type F = function(x: longint): longint; var s: longint;
function A(x: longint): longint; begin if x < 0 then halt; A := x + 1 end;
function B(x: longint): longint; begin if x < 0 then halt; B := x * x end;
function Both(g: F): longint; begin Both := g(1) - g(2) end;
begin s := Both(@A); s := Both(@B); s := Both(@B) end.""")
        self.assertEqual([report["operations"][name] for name in ("ADDITION", "MULT", "SUBTRACT", "CALLOH")],
                         ["2", "4", "3", "9"])


class Endings(Checking):
    def test_a_halt_keeps_its_counts(self):
        report = self.check("var i: longint;\nprocedure P; begin if i = 3 then\nhalt(7) end;\n"
                            "begin for i := 1 to 9 do P end.")
        self.assertEqual((report["operations"]["FOROH"], report["halt_line"], report["exit_status"]),
                         ("3", 3, 7))
        self.assertRegex(self.errors, r"p\.pas:3:1: warning: the program halted here")

    def test_a_halt_in_one_of_two_calls_that_no_probe_tells_apart(self):
        report = self.check("var i: longint;\n"
                            "function F(k: longint): longint; begin if k = 3 then halt; F := k end;\n"
                            "begin i := F(0); while F(i) < 9 do i := F(i + 1) end.")
        self.assertEqual([report["operations"][name] for name in ("WHILEOH", "ADDITION", "ASSIGN")],
                         ["3", "3", "9"])

    def test_a_compile_error_is_at_the_users_line_and_column(self):
        self.check("var i: longint;\nbegin\n  if i > 0 then i := 'text'\nend.", status=1)
        self.assertRegex(self.errors, r"p\.pas:3:22: error: Free Pascal: Incompatible types")

    def test_a_run_time_error_gives_no_counts(self):
        for heading, number in (("", 200), ("uses sysutils;", 217)):
            self.assertIsNone(self.check(heading + "var i: longint;\nbegin i := 0;\n"
                                         "  writeln(1 div i)\nend.", status=1))
            self.assertRegex(self.errors, rf"p\.pas:3:3: error: .*run-time error {number}")

    def test_an_end_that_is_not_in_the_text_gives_no_counts(self):
        self.write("stops.pas", "unit stops; interface procedure Stop; implementation\n"
                                "procedure Stop; begin halt end; end.")
        self.assertIsNone(self.check("uses stops; begin Stop; writeln end.", status=1))
        self.assertIn("outside its own text", self.errors)

    def test_a_call_back_from_a_unit_gives_no_false_counts(self):
        self.write("calls.pas", "unit calls; interface type P = procedure; procedure Run(f: P);\n"
                                "implementation procedure Run(f: P); begin f end; end.")
        self.check("uses calls; var s: longint; procedure A; begin s := 1 end;\n"
                   "begin A; Run(@A) end.", status=1)
        self.assertIn("cannot be recovered", self.errors)

    def test_timeout(self):
        self.assertIsNone(self.check(ENDLESS, "--timeout", "0.1", status=1))
        self.assertIn("--timeout", self.errors)

    def test_an_interrupt_leaves_no_process_or_file(self):
        with subprocess.Popen([PROGRAM, "check", self.write("p.pas", ENDLESS)], cwd=self.folder,
                              stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                              env={**os.environ, "TMPDIR": str(self.scratch)}) as process:
            while process.stderr.readline() not in ("started\n", ""):
                pass
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
            running = children.read_text().split() if children.exists() else []
            process.send_signal(signal.SIGTERM)
            self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assertEqual([pid for pid in running if Path("/proc", pid).exists()], [])
        self.assertEqual(list(self.scratch.iterdir()), [])

    def test_what_cannot_be_run(self):
        self.check("procedure P; begin end;", status=1)
        self.assertIn("has no main program", self.errors)
        done = self.tool("check", self.write("q.pas", "begin end."), status=1, env={"PATH": "/none"})
        self.assertIn("fp-compiler", done.stderr)
        done = self.tool("check", self.write("f.tf", "T := 1;"), status=1)
        self.assertIn("formula file", done.stderr)
