"""`check` against the compiler's own ways: the text that it reads, the calls that it makes, and the
folders that it can search. Expected values are what the programs print under plain fpc."""
from harness import Case

LOOP = "for i := 1 to 100 do s := s + 1;"
# Prints how often F was called.
CALLS = """%s var calls, k, i: longint; b: boolean; a: array[0..9] of longint;
function F: longint; begin calls := calls + 1; F := 1 end;
procedure Open(const x: array of longint); begin end;
begin
  calls := 0; i := 0;
  while i * i < 25 do begin i := i + 1; %s end;
  writeln(calls)
end.
"""


def summing(body, head=""):
    return f"{head}\nvar i, s: longint;\nbegin s := 0;\n{body}\nwriteln('s=', s) end.\n"


class Directives(Case):
    def check(self, text, *arguments, status=0):
        return self.tool("check", self.write("p.pas", text), *arguments, status=status).stderr

    def test_debugging_is_off_for_the_program_and_its_units(self):
        self.write("u.pas", "unit u; interface const K = {$ifopt D+} 50 {$else} 7 {$endif};\n"
                            "implementation end.")
        body = "{$ifopt D+}" + LOOP + "{$endif}{$ifopt D-}s := s + K;{$endif}"
        self.assertIn("s=7\n", self.check(summing(body, "uses u;")))
        self.assertIn("s=100\n", self.check(summing(body, "{$D+} uses u;")))

    def test_a_branch_that_the_compiler_takes_alone_is_an_error(self):
        for body in ("{$if N > 5}" + LOOP + "{$endif}", "{$if N < 5}" + LOOP + "{$endif}",
                     "{$if N < 5}s := 1;{$elseif N < 20}s := 2;(*$else*)s := 3;(*$endif*)"):
            with self.subTest(body):
                text = summing(body, "const N = 3;")
                self.check(text, "--set", "N=4")
                self.assertRegex(self.check(text, "--set", "N=9", status=1),
                                 r"p.pas:4:\d+: error: .*takes another branch")

    def test_a_mode_that_was_guessed_and_changes_the_text_is_named(self):
        text = summing("{$if sizeof(integer) = 4}" + LOOP + "{$endif}",
                       "procedure P(k: longint = 1); begin end;")
        self.assertIn("--mode objfpc", self.check(text, status=1))
        self.assertIn("s=100\n", self.check(text, "--mode", "objfpc"))

    def test_a_file_without_a_name_needs_iso(self):
        text = "program p(output); var f: text; k: integer;\n" \
               "begin rewrite(f); writeln(f, 7); reset(f); read(f, k); writeln('k=', k:1) end."
        self.assertRegex(self.check(text, status=1), "(?s)p.pas:2:.*not assigned.*--mode iso")
        self.assertIn("k=7\n", self.check(text, "--mode", "iso"))


class Calls(Case):
    def test_a_repeated_or_dropped_call_gives_no_counts(self):
        for head, statement, calls in (("{$mode iso}", "k := F mod 3", 10), ("", "a[F] += 1", 10),
                                       ("", "Open(a[F..2])", 10), ("", "k := F mod 1", 0),
                                       ("", "b := F in []", 0)):
            with self.subTest(statement):
                done = self.tool("check", self.write("p.pas", CALLS % (head, statement)), status=1)
                self.assertRegex(done.stderr, rf"(?m)^ *{calls}$")
                self.assertIn("did not follow the flow graph", done.stderr)

    def test_a_call_that_is_made_once_is_counted(self):
        report = self.json("check", self.write("p.pas", CALLS % ("", "k := F mod 3 + sizeof(F)")))
        self.assertEqual(report["operations"]["CALLOH"], "5")


class Folders(Case):
    ODD = 'a"b:c;d*e\\f $FPCTARGET'

    def test_any_name_for_the_source_the_working_folder_and_tmpdir(self):
        self.folder = self.folder / self.ODD
        for name in ("source/sub", "tmp" + self.ODD, "lib" + self.ODD):
            (self.folder / name).mkdir(parents=True)
        self.write("source/k.inc", "const K = 3;")
        self.write("source/sub/near.pas", "unit near; interface {$i ../k.inc} implementation end.")
        self.write(f"lib{self.ODD}/far.pas",
                   "unit far; interface function G: longint; implementation\n"
                   "function G: longint; begin G := 4 end; end.")
        self.write("source/sub/n.inc", "const N = 5;")
        program = self.write("source/sub/p.pas", summing("for i := 1 to N do s := s + K * G;",
                                                         "uses near, far; {$i n.inc}"))
        env = {"TMPDIR": str(self.folder / ("tmp" + self.ODD))}
        library = ("-I", "lib" + self.ODD)
        self.assertIn("s=60\n", self.tool("check", program, *library, env=env).stderr)
        self.tool("infer", program, "--vary", "N=1:4", *library, env=env)
        self.tool("calibrate", "--seconds", "0.01", "-o", "host.csv", env=env)
        self.assertIn("ASSIGN", (self.folder / "host.csv").read_text())
