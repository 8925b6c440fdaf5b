"""Include files and units: where they are sought, what is read of them, and the limits on reading."""
import os

from harness import Case


class Reading(Case):
    def write(self, name, content):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        return super().write(name, content)

    def passes(self, head, loop, *arguments):
        """The number of passes of a loop, or None if it is left open."""
        report = self.json("derive", self.write("src/p.pas", f"{head}\nbegin {loop} Step end."),
                           *arguments)
        count = report["operations"].get("STEP", "0")
        return int(count) if count.isdigit() else None

    def up_to(self, bound, head, *arguments):
        """The same for a loop from 1, with its constants' own values."""
        text = f"{head} var i: longint;\nbegin for i := 1 to {bound} do writeln end."
        report = self.json("check", self.write("src/p.pas", text), *arguments)
        self.assertEqual(report["open"], [])
        self.assertEqual(report["predicted"], report["operations"])
        self.assertEqual(report["solved"], {})
        return int(report["predicted"]["WRITELN"])

    def unit(self, path, interface, head="", implementation=""):
        name = os.path.basename(path).lower().split(".")[0]
        self.write(path, f"unit {name}; {head} interface {interface}\n"
                         f"implementation {implementation} end.")


class Includes(Reading):
    def derive(self, text, *arguments, status=0):
        return self.tool("derive", self.write("src/p.pas", text), *arguments, status=status)

    def test_folders_are_tried_in_order(self):
        for folder in ("src/path", "src", "one", "two"):
            self.write(f"{folder}/step.inc", f"From{folder.replace('/', '')}")
        for folder in ("src", "one", "two"):
            done = self.derive("begin {$i STEP} end.", "-Ione", "--include-dir=two")
            self.assertIn(f"FROM{folder.upper()}\n", done.stdout)
            (self.folder / folder / "step.inc").unlink()
        self.assertIn("FROMSRCPATH", self.derive("{$includepath PATH} begin {$i step} end.").stdout)
        self.assertIn("no folder 'three'", self.derive("begin end.", "-I", "three").stderr)

    def test_confinement_holds_against_every_way_out(self):
        self.write("src-private/key.inc", "Secret")
        self.write("src/sub/own.inc", "{$i ../sub/../last.inc}")
        self.write("src/last.inc", "Own")
        (self.folder / "src/link.inc").symlink_to("../src-private/key.inc")
        (self.folder / "src/door").symlink_to("../src-private")
        for directive in ("{$i ../src-private/key.inc}", r"{$i ..\src-private\KEY}", "{$i link}",
                          "{$i door/key}", f"{{$i '{self.folder}/src-private/key.inc'}}",
                          "{$includepath ../src-private}{$i key}", "{$includepath door}{$i key}"):
            with self.subTest(directive):
                text = f"begin {directive} end."
                self.assertIn("SECRET", self.derive(text).stdout)
                done = self.derive(text, "--confine", status=1)
                self.assertIn("--confine", done.stderr)
                self.assertNotIn("secret", (done.stdout + done.stderr).lower())
                self.assertIn("SECRET", self.derive(text, "--confine", "-I", "src-private").stdout)
        self.assertIn("OWN", self.derive("begin {$i sub/own} end.", "--confine").stdout)

    def test_confinement_holds_for_units_and_their_includes(self):
        self.unit("private/far.pas", "function F: longint;")
        self.write("private/f.inc", "function F: longint;")
        self.unit("src/near.pas", "{$i ../private/f.inc}")
        (self.folder / "src/linked.pas").symlink_to("../private/far.pas")
        for head in ("{$unitpath ../private} uses far;", "uses far in '../private/far.pas';",
                     "uses linked;", "uses near;"):
            with self.subTest(head):
                path = self.write("src/p.pas", head + "var k: longint; begin k := F end.")
                self.assertIn("F", self.json("derive", path)["operations"])
                self.assertNotIn("F", self.json("derive", path, "--confine")["operations"])

    def test_a_thousand_folders_and_includes(self):
        """A search of every folder for every file would pass the limit on tries."""
        for i in range(1000):
            self.write(f"src/d{i}/f{i}.inc", "Step;")
        head = "{$includepath %s}" % ";".join(f"d{i};none{i}" for i in range(1000))
        self.assertEqual(self.passes(head, "".join(f"{{$i f{i}}}" for i in range(1000))), 1001)

    def test_an_include_without_a_name_is_passed_over(self):
        self.assertEqual(self.passes("{$i}{$include }", ""), 1)


class Text(Reading):
    def test_a_real_that_ends_with_its_point_moves_nothing_after_it(self):
        self.assertEqual(self.passes("var r: real;", "r := 14.; r := 2.;{ a }{@ 1 } Step;(* b *)"), 2)

    def test_comments_do_not_nest_if_only_that_makes_sense(self):
        self.assertEqual(self.passes("", "{ off { too } Step; { and } "), 2)
        self.assertEqual(self.passes("", "{ off { too } Step; write('}');"), 2)
        self.assertEqual(self.passes("", "{ off { too } Step; }"), 1)

    def test_a_call_that_the_compiler_repeats_or_drops_gets_a_warning(self):
        head = "var a: array[0..9] of longint; k: longint; function F: longint; begin F := 1 end;"
        for mode, statement, warns in (("iso", "k := F mod 3", True), ("fpc", "k := F mod 3", False),
                                       ("fpc", "k := F mod 1", True), ("fpc", "a[F] += 1", True),
                                       ("fpc", "k += F", False), ("fpc", "Open(a[F..3])", True),
                                       ("fpc", "k := ord(F in [])", True)):
            with self.subTest(mode=mode, statement=statement):
                path = self.write("p.pas", f"{head} begin {statement} end.")
                self.assertEqual("counted once" in self.tool("derive", path, "--mode", mode).stderr,
                                 warns)

    def test_setting_a_constant_that_a_directive_tests_gets_a_warning(self):
        path = self.write("p.pas", "const N = 3; M = N + 1; K = 2; var i: byte; begin\n"
                                   "{$if M > 5} Step; {$endif} for i := K to N do Step end.")
        self.assertRegex(self.tool("derive", path, "--set", "n=9").stderr, "p.pas:2:1: warning.*'N'")
        self.assertEqual(self.tool("derive", path, "--set", "K=1").stderr, "")


class LibraryResults(Reading):
    def test_a_part_of_an_array_has_its_own_length(self):
        head = "var a: array[0..99] of byte; n: byte; procedure P(const x: array of byte); " \
               "var i: longint; begin for i := 0 to high(x) do Step end;"
        self.assertEqual(self.passes(head, "P(slice(a, 3));"), 3 + 1)
        self.assertEqual(self.passes(head, "P(a[5..8]);"), 4 + 1)
        for part in ("slice(a, n)", "a[5..n]", "copy(a, 0, n)"):
            self.assertIsNone(self.passes(head, f"read(n); P({part});"))


class Units(Reading):
    def test_constants_and_types_come_through_other_units(self):
        self.unit("lib/base.pp", "const Size = 4; type Index = 1..Size + 2;")
        self.unit("src/MID.PAS", "uses base; const Twice = 2 * Size; var a: array[Index] of byte;")
        self.assertEqual(self.up_to("Twice + high(a)", "uses Mid;", "-I", "lib"), 14)

    def test_the_compiler_is_led_to_the_same_unit(self):
        for value, folder in enumerate(("src", "one", "two"), 1):
            self.unit(f"{folder}/u.pas", f"const K = {value};")
        for value, folder in enumerate(("src", "one", "two"), 1):
            self.assertEqual(self.up_to("K", "uses u;", "-I", "one", "-I", "two"), value)
            (self.folder / folder / "u.pas").unlink()

    def test_a_later_unit_and_the_program_hide_a_name(self):
        self.unit("src/one.pas", "const K = 1; Red = 9;")
        self.unit("src/two.pas", "const K = 2;")
        self.assertEqual(self.up_to("K", "uses one, two;"), 2)
        self.assertEqual(self.up_to("K", "uses two, one;"), 1)
        self.assertEqual(self.up_to("10 * one.K + K", "uses one, two; const K = 3;"), 13)
        self.assertEqual(self.passes("uses crt, one;", "{$if Red = 9} Step; {$endif}"), 2)
        self.assertEqual(self.passes("uses one, crt;", "for i := 1 to Red do"), 4)

    def test_a_unit_has_its_own_mode_and_symbols(self):
        self.unit("src/wide.pas", "type T = integer; const K = {$ifdef Mine} 1 {$else} 5 {$endif};",
                  "{$mode objfpc}{$define Theirs}")
        head = "{$define Mine} uses wide; {$if (K <> 5) or defined(Theirs)} no {$endif}"
        self.assertEqual(self.up_to("100 * K + high(T) div 100000000 + maxint div 10000", head), 524)

    def test_headings_say_what_a_call_may_write(self):
        self.unit("src/u.pas", "procedure Look(k: longint); procedure Change(var k: longint);")
        head = "uses u; procedure P; var i, n: longint; begin n := 3; %s(n); " \
               "for i := 1 to n do Step end;"
        self.assertEqual(self.passes(head % "Look", "P;"), 4)
        self.assertIsNone(self.passes(head % "Change", "P;"))

    def test_a_unit_may_have_changed_its_variables(self):
        self.unit("src/u.pas", "var n: longint = 3;", implementation="initialization n := 5;")
        self.assertIsNone(self.passes("uses u; var i: longint;", "for i := 1 to n do"))

    def test_a_unit_that_cannot_be_read_is_unknown(self):
        self.unit("src/loop.pas", "uses loop; const K = 1;")
        self.assertEqual(self.passes("uses loop;", ""), 1)
        for interface in ("type T = class end;", "const K = 1; K = 2;", "const = ;"):
            self.unit("src/u.pas", interface)
            done = self.tool("derive", self.write("src/p.pas", "uses u; begin F(K) end."))
            self.assertIn("p.pas:1:6: warning: the interface of 'u' cannot be read", done.stderr)

    def test_each_operator_of_a_unit_is_a_time_variable(self):
        self.unit("u.pas", "type C = record x: real end; operator + (a, b: C) r: C; "
                           "operator - (a, b: C) r: C;")
        counts = self.json("derive", self.write("p.pas", "uses u; var a: C; begin a := a + a + a - a end."))
        self.assertEqual([counts["operations"][f"OPERATOR_{word}"] for word in ("PLUS", "MINUS")],
                         ["2", "1"])

    def test_only_the_interface_is_read(self):
        self.unit("src/u.pas", "const K = 2;", "{$mode objfpc}", "type T = class end;")
        self.assertEqual(self.up_to("K", "uses u;"), 2)

    def test_check_cannot_change_a_constant_of_a_unit(self):
        self.unit("src/u.pas", "const K = 2;")
        path = self.write("src/p.pas", "uses u; var i: byte; begin for i := 1 to K do write end.")
        self.assertIn("compiled as it is", self.tool("check", path, "--set", "K=3", status=1).stderr)

    def test_a_field_of_a_record_of_a_unit_hides_a_constant(self):
        self.unit("src/u.pas", "type R = record k: longint end;")
        head = "uses u; const k = 2; j = 3; var i: longint; t: R;"
        self.assertIsNone(self.passes(head, "read(t.k); with t do for i := 1 to k do"))
        self.assertEqual(self.passes(head, "with t do for i := 1 to j do", "--set", "j=5"), 5)


class Limits(Reading):
    def holds(self, make, limit, message, name="p.pas"):
        self.tool("derive", self.write(name, make(limit)))
        self.assertIn(message, self.tool("derive", self.write(name, make(limit + 1)), status=1).stderr)

    def test_size_of_a_file(self):
        self.holds(lambda n: "begin end.".ljust(n), 128 << 20, "128 MiB")

    def test_levels(self):
        """The body, the assignment and the innermost operand or statement are levels too."""
        for name, make in {
                "sum": lambda n: "begin x := a" + "+a" * (n - 3) + " end.",
                "blocks": lambda n: "begin " * (n - 1) + "end " * (n - 1) + ".",
                "else if": lambda n: "begin " + "if a then else " * (n - 2) + "end.",
                "calls": lambda n: "begin x := " + "-" * (1 - n % 2) + "f(" * ((n - 3) // 2) + "a"
                                   + ")" * ((n - 3) // 2) + " end.",
                "types": lambda n: "type T = " + "array of " * (n - 2) + "byte; begin end."}.items():
            with self.subTest(name):
                self.holds(make, 5000, "more than 5000 levels")

    def test_routines(self):
        self.holds(lambda n: "procedure P;" * n + "begin end;" * n + "begin end.", 200, "200 deep")

    def test_includes_and_macros_inside_one_another(self):
        for i in range(34):
            self.write(f"f{i + 1}.inc", f"{{$i f{i}}}" if i else "")
        self.holds(lambda n: f"begin {{$i f{n}}} end.", 32, "32 deep")
        macros = "{$macro on}" + "".join(f"{{$define m{i + 1} := m{i}}}" for i in range(34))
        self.holds(lambda n: f"{macros} begin m{n} end.", 32, "32 deep")

    def test_includes_and_macros_in_all(self):
        self.write("empty.inc", "")
        self.holds(lambda n: "{$macro on}{$define m := } begin {$i empty}" + "m " * (n - 1) + "end.",
                   50000, "50000 times")
        self.write("big.inc", " " * (1 << 20))
        self.write("byte.inc", " ")
        self.holds(lambda n: "begin " + "{$i big}" * (n >> 20) + "{$i byte}" * (n % (1 << 20))
                   + " end.", 16 << 20, "16 MiB")

    def test_folders_tried(self):
        """Every one of the folders has an entry like the file's name, and the last has the file."""
        for i in range(100):
            self.write(f"d{i}/" + ("f.inc" if i == 99 else "f.txt"), "")
        self.write("d0/g.inc", "")
        head = "{$includepath %s}" % ";".join(f"d{i}" for i in range(100))
        self.holds(lambda n: head + "{$i f}" * (n // 100) + "{$i g}" * (n % 100) + "begin end.",
                   200000, "200000 times")

    def test_conditions(self):
        def test(condition):
            return f"begin {{$if {condition}}} {{$endif}} end."
        self.holds(lambda n: test("(" * (n - 1) + "true" + ")" * (n - 1)), 100, "100 levels")
        self.holds(lambda n: test("0<1" + "+1" * (n - 2)), 10000, "10000 steps")

    def test_prose(self):
        self.holds(lambda n: "procedure P; begin for (all" + "x".rjust(n - 3) + ") do Step end;",
                   1000, "1000 bytes")
        for length, is_read in ((1000, True), (1001, False)):
            path = self.write("p.pas", "procedure P; begin { this loop is executed (%s) times } "
                                       "while a do Step end;" % "N".rjust(length))
            self.assertEqual("1000 bytes" not in self.tool("derive", path).stderr, is_read)

    def test_levels_of_a_formula(self):
        """The innermost operand is a level too."""
        for opening, closing in (("(a+", ")"), ("-", ""), ("1^", "")):
            with self.subTest(opening):
                self.holds(lambda n: f"T := {opening * (n - 1)}1{closing * (n - 1)};", 1000,
                           "1000", "f.tf")

    def test_units(self):
        def is_read(uses):
            path = self.write("p.pas", f"uses {uses}; begin end.")
            return "cannot be read" not in self.tool("derive", path).stderr
        for i in range(1, 102):
            self.unit(f"c{i}.pas", f"uses c{i - 1};" if i > 1 else "")
        self.assertEqual([is_read("c100"), is_read("c101")], [True, False])
        for i in range(1001):
            self.unit(f"u{i}.pas", "")
        self.assertEqual([is_read(",".join(f"u{i}" for i in range(n))) for n in (1000, 1001)],
                         [True, False])

    def test_errors_shown(self):
        for count, shown in ((20, 20), (21, 20)):
            path = self.write("p.pas", "begin\n" + "goto 1;\n" * count + "end.")
            self.assertEqual(self.tool("derive", path, status=1).stderr.count("has the label"), shown)
