"""The cost model and the shapes of control flow. Expected counts are worked out from the text."""
import subprocess

from harness import Case, evaluate

DECLARATIONS = """{$mode objfpc}{$coperators on}
const N = 4;
type Pair = record x, y: integer; row: array[1..3] of integer end;
var i, j: integer; r: real; ok: boolean; s: string; p: ^Pair; u, v: Pair; letters: set of char;
    a: array[1..9, 1..9] of integer;
function Plain: integer; begin Plain := 1 end;
function Macro(x: integer): integer; inline; begin Macro := x + 1 end;
"""

COSTS = {
    "i := 2 * N + 1": "ASSIGN",
    "a[i, j] := -a[j, i + 1]": "ASSIGN SUB1 SUB1 SUB1 SUB1 ADDITION SUBTRACT",
    "i := i div 2 + j mod 3 * i": "ASSIGN DIVIDE DIVIDE MULT ADDITION",
    "inc(a[i, 1], j)": "ASSIGN ADDITION SUB1 SUB1",
    "i -= j": "ASSIGN SUBTRACT",
    "i := (i and j) or not (i xor j shl 1)": "ASSIGN BITAND BITOR BITNOT BITXOR SHIFT",
    "ok := not ok xor (i < j)": "ASSIGN NEGATION XOR COND",
    "r := r * i - i / j": "ASSIGN REALMULT REALADD REALDIVIDE",
    "p^.x := u.y": "ASSIGN DEREF",
    "u := v": "ITEMCOPY " * 5,
    "s := s + 'x'": "STRINGOP STRINGOP",
    "ok := s[i] in letters + ['a']": "ASSIGN SUB1 SETIN SETOP",
    "i := Plain": "ASSIGN ASSIGN CALLOH",
    "i := Macro(j)": "ASSIGN ADDITION",
    "writeln(abs(i):j + 1)": "WRITELN ABS ADDITION",
    "with p^ do x := y": "ASSIGN DEREF",
    "{@ cost 2*MULT } i := Plain + j": "MULT MULT",
    "{@ extra cost MULT } i := j": "ASSIGN MULT",
    "{@ cost MULT } i := Plain; j := Plain": "MULT ASSIGN ASSIGN CALLOH",
    "for i := 1 to 3 do {@ cost i*MULT } j := i": "FOROH " * 3 + "MULT " * 6,
    "{@ cost 0 } if ok then i := 1": "",
}


class Graph(Case):
    def counts(self, text, *options):
        result = self.json("derive", self.write("p.pas", text), *options)
        self.assertEqual(result["open"], [])
        return {name: evaluate(count) for name, count in result["operations"].items()}

    def test_each_construct_has_its_cost(self):
        for statement, operations in COSTS.items():
            with self.subTest(statement):
                expected = {name: operations.split().count(name) for name in operations.split()}
                self.assertEqual(self.counts(f"{DECLARATIONS}begin {statement} end."), expected)

    def test_a_right_operand_runs_only_when_needed(self):
        text = "procedure P; begin while A do {@ 10 } if (x < y) or {@ 4 } (y < z) then {@ 7 } Visit end;"
        self.assertEqual(self.counts(text)["COND"], 14)
        self.assertEqual(self.counts(text, "--full-boolean")["COND"], 20)
        self.assertEqual(self.counts("{$B+}" + text)["COND"], 20)

    def test_a_halt_in_a_callee_cuts_its_callers_short(self):
        counts = self.counts("procedure Inner; begin if Bad then {@ 1 in total } halt; Survived end;\n"
                             "procedure Outer; begin Inner; Returned end;\n"
                             "begin while More do {@ 5 } Outer; Finished end.")
        self.assertEqual((counts["SURVIVED"], counts["RETURNED"], counts["WHILEOH"]), (4, 4, 5))
        self.assertNotIn("FINISHED", counts)

    def test_a_goto_out_of_a_recursion_lands_once(self):
        counts = self.counts("label 9;\nprocedure Dive; begin if Deep then {@ 1 in total } goto 9;\n"
                             "if More then {@ 6 in total } Dive; {@ 0 in total } Back end;\n"
                             "begin Dive; Missed; 9: Landed end.")
        self.assertEqual((counts["CALLOH"], counts["LANDED"]), (7, 1))
        self.assertNotIn("MISSED", counts)

    def test_an_irreducible_loop(self):
        counts = self.counts("label 1, 2; begin if A then {@ 1 } goto 2;\n"
                             "1: First; 2: Second; if B then {@ 8 } goto 1 end.")
        self.assertEqual((counts["FIRST"], counts["SECOND"], counts["GOTOOH"]), (8, 9, 9))

    def test_an_exit_inside_a_case(self):
        counts = self.counts("procedure P; begin case x of 1: {@ 2 in total } exit; 2: {@ 3 in total } Two end; Rest end;\n"
                             "var i: integer; begin for i := 1 to 9 do P end.")
        self.assertEqual((counts["CASEOH"], counts["REST"]), (9, 7))

    def test_a_case_over_a_whole_enumeration_has_no_other_arm(self):
        counts = self.counts("type T = (x, y); procedure P(t: T); begin case t of x: {@ 1/4 } A; y: B end end;")
        self.assertEqual(counts["B"] * 4, 3)

    def test_the_entrys_routine_parameter_is_a_time_variable(self):
        self.assertEqual(self.counts("procedure P(procedure f); begin f; f end;"), {"F": 2})

    def test_unreachable_code_has_count_0_and_one_warning(self):
        text = "procedure Die; begin halt end;\nbegin Die;\nSkipped; Skipped\nend."
        self.assertNotIn("SKIPPED", self.counts(text))
        self.assertRegex(self.tool("derive", "p.pas").stderr, r"\Ap\.pas:3:1: warning: .*unreachable.*\n.*\n.*\n\Z")

    def test_what_cannot_end_is_reported_and_left_open(self):
        for text in ("procedure P; begin\nwhile true do Visit end;", "procedure P; begin\nrepeat Visit until false end;",
                     "procedure P; label 1; begin\n1: Visit; goto 1 end;", "procedure P; begin Visit;\nP end;"):
            with self.subTest(text):
                self.assertRegex(self.tool("derive", self.write("p.pas", text)).stderr, r"p\.pas:2:\d+: warning: .* cannot end")
                self.assertEqual(len(self.json("derive", "p.pas")["open"]), 1)

    def test_flows_lists_implicit_arms_and_origins(self):
        self.write("p.pas", "procedure P; begin while A do {@ N }\nif B then\nVisit end;")
        flows = {flow["counts"]: flow for flow in self.json("flows", "p.pas")["flows"]}
        self.assertEqual([flows[what]["origin"] for what in ("loop body", "then", "implicit else")],
                         ["annotated", "open", "derived"])
        self.assertEqual(evaluate(flows["implicit else"]["count"], N=9, IF_2=2), 7)

    def test_probes_save_a_counter_in_each_callee(self):
        self.write("p.pas", "procedure P; begin if A then Q; Q end;\nprocedure Q; begin while B do Visit end;")
        self.assertEqual([(probe["line"], probe["column"]) for probe in self.json("probes", "p.pas")["probes"]],
                         [(1, 14), (1, 30), (2, 31)])

    def test_graphviz_shows_a_programs_text_as_text(self):
        self.write("p.pas", "begin if A then writeln('\"];\\N&lt;<b>') end.")
        dot = self.tool("flows", "p.pas", "--format", "dot").stdout
        picture = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, text=True, check=True).stdout
        self.assertIn("&quot;];\\N&amp;lt;&lt;b&gt;", picture)
