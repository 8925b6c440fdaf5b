"""Random nests of loops whose bounds are changed in every way that could mislead the analysis.

Each is derived once, in N and M, and run for several values with a counter in every arm and body.
Wherever the listed conditions hold, every count must be that of the run. TIMEFORMULA_NESTS sets how
many programs are tried, and TIMEFORMULA_FIRST_NEST the first seed.
"""
import os
import random
import re
import subprocess

from harness import Case, evaluate

HEAD = """{$mode objfpc}{$goto on}
{$ifdef RUN} var N, M: int64; {$else} const N = 7; M = 3; {$endif}
var tally: array[0..999] of int64; g, h: int64; p: ^int64; noise: longint;
{$ifdef RUN} procedure Watch(line: longint); begin if tally[line] > 20000 then halt(9) end; {$endif}
function Coin: boolean; begin noise := (noise * 75 + 74) mod 65537; Coin := odd(noise shr 3) end;"""


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines = HEAD.split("\n")
        self.counted = []
        self.callable = 0
        self.mischief = self.random.choice([0, 0.05, 0.15, 0.3])
        for number in range(self.random.randrange(4)):
            self.routine(f"procedure R{number}(a: int64; var b: int64);", ["a", "b"], "end;")
            self.callable += 1
        self.routine("procedure Main;", [], "end;")
        self.lines += ["var line: longint;", "begin {$ifdef RUN} readln(N, M); {$endif} Main;",
                       "{$ifdef RUN} for line := 0 to 999 do writeln(tally[line]) {$endif} end."]

    def routine(self, heading, parameters, end):
        self.variables = parameters + ["g", "h", "x", "y"]
        self.labels = [1, 2, 3]
        self.lines += [heading, "label 1, 2, 3; var i0, i1, i2, i3, w0, w1, w2, w3, x, y: int64;",
                       f"begin x := {self.atom(parameters)}; y := M; w0 := 0; w1 := 0; w2 := 0; w3 := 0;"]
        if not parameters:
            self.lines.append("g := N; h := 2; p := @" + self.random.choice(["tally[0]"] * 5 + ["g"]) + ";")
        self.block([], 0)
        self.lines.append("".join(f"{label}: ; " for label in self.labels) + end)

    def atom(self, names):
        return self.random.choice(["N", "M", str(self.random.randrange(5))] + names * 2)

    def bound(self, indices):
        names = indices * 2 + self.random.sample(self.variables, 2)
        form = self.random.choice(["A"] * 6 + ["A + A", "A - A", "A + 1", "A - 2", "2 * A", "A * A", "A div 2", "A mod 3"])
        return re.sub("A", lambda _: self.atom(names), form)

    def body(self, opening, indices, depth, closing="end;", first="", last=""):
        self.lines.append(opening)
        line = len(self.lines) + 1
        self.counted.append(line)
        self.lines += [f"inc(tally[{line}]); {{$ifdef RUN}} Watch({line}); {{$endif}}", first]
        self.block(indices, depth + 1)
        self.lines += [last, closing]

    def counter_loop(self, indices, depth):
        counter, step = f"w{depth}", self.random.choice([1, 1, 1, 2, 3])
        rises = self.random.random() < 0.6
        low, high = self.random.choice(["0", "1", self.bound(indices)]), self.bound(indices)
        start, limit = (low, high) if rises else (high, low)
        test = f"{counter} {self.random.choice(['<', '<=', '<', '<>'] if rises else ['>', '>='])} {limit}"
        stepping = {self.random.choice(["first", "last"]): f"{counter} := {counter} {'+' if rises else '-'} {step};"}
        self.lines.append(f"{counter} := {start};")
        if self.random.random() < 0.6:
            self.body(f"while {test} do begin", indices + [counter], depth, **stepping)
        else:
            self.body("repeat", indices + [counter], depth, f"until not ({test});", **stepping)

    def misdeed(self, indices):
        variable = self.random.choice(self.variables + [name for name in indices if name[0] == "w"])
        jumps = ["exit", f"goto {self.random.randint(1, 3)}"] + ["break", "continue"] * bool(indices)
        if self.labels and self.random.random() < 0.25 and not any(name[0] == "i" for name in indices):
            self.lines.append(f"{self.labels.pop()}: ;")
        elif self.random.random() < 0.4:
            self.body("if Coin then begin", indices, 9, self.random.choice(jumps) + " end;")
        else:
            self.lines.append(self.random.choice([f"inc({variable});", f"dec({variable});", "p^ := p^ + 1;"]))

    def block(self, indices, depth):
        for _ in range(self.random.randint(1, 3) if depth < 2 else self.random.randint(0, 1) if depth < 4 else 0):
            kind = self.random.random()
            if self.random.random() < self.mischief:
                self.misdeed(indices)
            if kind < 0.35:
                low, high = self.random.choice(["1", self.bound(indices)]), self.bound(indices)
                span = f"{low} to {high}" if self.random.random() < 0.7 else f"{high} downto {low}"
                self.body(f"for i{depth} := {span} do begin", indices + [f"i{depth}"], depth)
            elif kind < 0.55:
                self.counter_loop(indices, depth)
            elif kind < 0.63:
                self.body("if Coin then begin", indices, depth)
            elif kind < 0.75:
                self.lines.append(f"{self.random.choice(self.variables)} := {self.bound(indices)};")
            elif self.callable:
                self.lines.append(f"R{self.random.randrange(self.callable)}({self.bound(indices)}, {self.random.choice(self.variables)});")


class RandomNests(Case):
    def compare(self, seed):
        """Returns how many runs were compared."""
        writer = Writer(seed)
        self.write("nest.pas", "\n".join(writer.lines))
        subprocess.run(["fpc", "-dRUN", "nest.pas"], cwd=self.folder, check=True, capture_output=True)
        result = self.json("derive", "nest.pas")
        counts = {flow["line"]: flow["count"] for flow in reversed(self.json("flows", "nest.pas")["flows"])}
        compared = 0
        for n, m in ((7, 3), (8, 2), (4, 4), (2, 5), (1, 1), (0, 2), (-2, 1)):
            try:
                run = subprocess.run(["./nest"], cwd=self.folder, input=f"{n} {m}\n", capture_output=True, text=True, timeout=5)
            except subprocess.TimeoutExpired:
                break
            if run.returncode:
                continue
            tally = [int(word) for word in run.stdout.split()]
            if any(not re.match("IF|FOR|WHILE|REPEAT", flow["name"]) for flow in result["open"]):
                break
            names = {"N": n, "M": m, **{flow["name"]: tally[flow["line"] + 1] for flow in result["open"]}}
            if all(evaluate(condition, **names) for condition in result["conditions"]):
                compared += 1
                for line in writer.counted:
                    self.assertEqual(evaluate(counts.get(line, "0"), **names), tally[line], f"seed {seed}, N={n}, M={m}, line {line}")
        return compared

    def test_counts_are_those_of_a_run_wherever_the_conditions_hold(self):
        first, count = int(os.environ.get("TIMEFORMULA_FIRST_NEST", 0)), int(os.environ.get("TIMEFORMULA_NESTS", 30))
        compared = 0
        for seed in range(first, first + count):
            with self.subTest(seed):
                compared += self.compare(seed)
        print(f"{compared} runs compared")
        self.assertGreater(compared, count)
