"""The optional time-variables. Expected counts are worked out from the programs' texts."""
import shutil
import unittest

from harness import Case, evaluate

OPTIONAL = ("TAKEN", "MISPREDICT", "LOOPEXIT", "CHASE", "CACHEMISS", "VARSHIFT")
HEADING = """type Link = ^Node; Node = record key: integer; next: Link end;
var M: array[0..99] of integer; i, p, q, x: integer; head, at: Link;
function Size(cell: integer): integer; inline; begin Size := M[cell + 1] end;
procedure Run(N: integer);
begin
"""
BRANCH = "for i := 1 to N do if M[i] > 0 then {@ T } x := 1"


class Surcharges(Case):
    def setUp(self):
        super().setUp()
        self.write("all.csv", "name,time (ns)\n" + "".join(f"{name},1\n" for name in OPTIONAL))

    def derive(self, body, *options, **values):
        settings = [word for item in values.items() for word in ("--set", "%s=%s" % item)]
        self.write("run.pas", f"{HEADING}{body}\nend;\n")
        return self.json("derive", "run.pas:Run", *options, *settings)

    def counts(self, body, **values):
        operations = self.derive(body, "--machine", "all.csv", **values)["operations"]
        return {name: evaluate(count) for name, count in operations.items() if name in OPTIONAL}

    def test_only_rows_of_the_table_appear_and_other_counts_stay(self):
        plain = self.derive(BRANCH)["operations"]
        self.assertFalse(set(plain) & set(OPTIONAL))
        self.assertEqual(self.derive(BRANCH, "--machine", "pdp10")["operations"], plain)
        self.write("one.csv", "name,time (ns)\nLOOPEXIT,1\n")
        self.assertEqual(self.derive(BRANCH, "--machine", "one.csv")["operations"],
                         {**plain, "LOOPEXIT": "1"})

    def test_branches(self):
        self.assertEqual(self.counts(BRANCH, N=10, T=3), {"TAKEN": 17, "MISPREDICT": 3, "LOOPEXIT": 1})
        self.assertEqual(self.counts(BRANCH, N=10, T=8), {"TAKEN": 12, "MISPREDICT": 2, "LOOPEXIT": 1})
        self.assertEqual(self.counts(BRANCH, N=0, T=0), {"LOOPEXIT": 1})

    def test_each_operand_of_a_short_circuit_is_a_branch(self):
        body = "for i := 1 to N do if (x > 0) and {@ 9 } (p > 0) then {@ 4 } x := 1"
        self.assertEqual(self.counts(body, N=10)["MISPREDICT"], 1 + 4)

    def test_loops_and_cases(self):
        self.assertEqual(self.counts("repeat {@ 7 } x := x - 1 until x = 0"),
                         {"TAKEN": 6, "MISPREDICT": 1})
        body = "for i := 1 to 10 do case x of 1: {@ 2 } p := 1; 2: {@ 5 } p := 2 end"
        self.assertEqual(self.counts(body), {"TAKEN": 20, "MISPREDICT": 5, "LOOPEXIT": 1})

    def test_memory(self):
        for body, chases, misses in [
                ("p := p + Size(p)", 10, 0),
                ("begin q := M[p]; p := q end", 10, 10),
                ("at := at^.next", 10, 10),
                ("x := x + M[i]", 0, 0),
                ("x := M[M[i] + 1]", 0, 10),
                ("begin q := M[i]; M[q] := M[q] + 1 end", 0, 10)]:
            with self.subTest(body):
                counts = self.counts(f"for i := 1 to 10 do {body}")
                self.assertEqual((counts.get("CHASE", 0), counts.get("CACHEMISS", 0)), (chases, misses))

    def test_shifts(self):
        self.assertEqual(self.counts("x := (x shl 2) + (x shr p)"), {"VARSHIFT": 1})

    def test_a_stated_cost_replaces_them(self):
        self.assertEqual(self.counts("{@ cost 1 } " + BRANCH, N=10, T=3), {})

    def test_a_parameter_may_have_such_a_name(self):
        derived = self.derive(BRANCH.replace("T }", "Taken }"), "--machine", "all.csv", N=10, Taken=3)
        self.assertEqual((derived["operations"]["ASSIGN"], derived["operations"]["TAKEN_TIME"]),
                         ("3", "17"))

    def test_lines_add_up_to_the_whole(self):
        derived = self.derive(BRANCH, "--machine", "all.csv", "--by", "line", N=10, T=3, ASSIGN=0,
                              SUB1=0, COND=0, IFOH=0, FOROH=0)
        self.assertEqual(evaluate(derived["formula"]), 21)
        self.assertEqual(sum(evaluate(row["time"]) for row in derived["breakdown"]), 21)

    @unittest.skipUnless(shutil.which("fpc"), "needs Free Pascal")
    def test_check_counts_them(self):
        self.write("run.pas", "var i, x: integer; begin for i := 1 to 10 do if i > 7 then x := i end.")
        operations = self.json("check", "run.pas", "--machine", "all.csv")["operations"]
        self.assertEqual((operations["MISPREDICT"], operations["TAKEN"]), ("3", "17"))
