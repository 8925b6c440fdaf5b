"""Seeded Pascal programs of loops in two sizes, n and m.

Each arm and loop body begins with a call of an undefined routine, V1, V2 and so on, so `derive` gives
its count as that of an operation. `random` stands for data.
"""
import random
import re
from typing import NamedTuple

WIDE = ["longint"] * 5 + ["int64"] * 2
NARROW = ["byte", "byte", "shortint", "smallint", "word", "longword", "0..200", "longint"]
RANGES = {"byte": (0, 255), "shortint": (-128, 127), "word": (0, 65535), "longword": (0, 2**32 - 1)}
DATA = "random(3) = 0"
SHARED = "g: longint; r: record top, size: longint end; d: array of byte; s: string;"
START = "g := 2; r.top := 0; r.size := m; setlength(d, 3); s := 'ab';"

BOUNDS = ["A"] * 12 + ["A + A", "A - A", "A + 1", "A - 1", "A - 2", "2 * A", "2 * A + 1", "A * A", "A div 2",
                       "(A + A) div 2", "A div 3", "A mod 3", "min(X, X)", "max(X, X)", "abs(A)", "A shr 1",
                       "1 shl (A and 3)", "A div (abs(A) + 1)", "pred(A)", "-A", "trunc(sqrt(abs(A)))", "round(sqrt(A))",
                       "trunc(A / 3)"]
GUARDS = ["A < B", "A <= B", "A > B", "A >= B", "A = B", "A <> B", "odd(A)", "not odd(A + A)", "A mod 2 = 0",
          "A mod 3 = 1", "A mod 4 <> 0", "A and 1 = 1", "A in [1, 3..5]", "2 * A > B", "A * A <= B",
          "abs(A - A) <= 2", "A mod (abs(A) + 1) = 0", "A div 2 < B", DATA]
# A counter W: its first values, its steps, and tests under which it goes on.
COUNTERS = [
    (["0", "1", "B"], ["W + 1", "W + 1", "W + 2", "W + 3", "succ(W)", "W + A", "(W + 1) mod 5", "min(int64(W) + 4, X)"],
     ["W < B", "W <= B", "W <> B", "W * W <= B", "sqr(W) < B", "W * (W + 1) < B", "2 * W < B", "W * W * W <= B",
      "W <= B div 2", "W < sqrt(A)", "A / 2 >= W", "W < B - W"]),
    (["B"], ["W - 1", "W - 1", "W - 2", "W - 7", "pred(W)", "W - A"], ["W > 0", "W >= B", "W > B", "W <> 0", "W <> B"]),
    (["1", "1", "2", "3", "A"], ["2 * W", "W * 3", "W shl 1", "W + W", "2 * W + 1", "3 * W + 1", "W * 10", "W * A", "W * W"],
     ["W < B", "W <= B", "2 * W <= B", "W < B div 3", "W * W < B", "B div W > 0"]),
    (["B"], ["W div 2", "W div 2", "W shr 1", "W div 3", "W div 10", "(W + 1) div 2", "(W - 1) div 2", "W - W div 2",
             "W shr 2", "W div A"], ["W > 0", "W > 1", "W <> 0", "W >= 2", "W > B", "W >= 10"]),
]
# Seeds from here on have more kinds of loop, so that each earlier seed keeps its program.
FIRST_SEED_WITH_ALL_KINDS = 300_000


class Program(NamedTuple):
    declarations: str  # of all that `Main(n, m)` needs
    size_type: str
    reads_sizes: bool
    sizes: list[tuple[int, int]]

    def text(self) -> str:
        main = f"var n, m: {self.size_type}; begin readln(n, m); Main(n, m) end.\n" if self.reads_sizes else ""
        return "{$mode objfpc}{$goto on} uses math;\n" + self.declarations + main


def with_names(text: str, **names: str) -> str:
    return re.sub(r"\b[A-Z]\b", lambda found: names.get(found[0], found[0]), text)


class Writer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.types = NARROW if self.chance(0.25) else WIDE
        self.size_type = self.pick([name for name in self.types if ".." not in name])
        self.wildness = self.pick([0.2, 0.5, 1])
        self.has_all_kinds = seed >= FIRST_SEED_WITH_ALL_KINDS
        self.marks = 0
        self.routines: list[str] = []
        self.begin_routine()

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def begin_routine(self) -> None:
        self.locals: list[str] = []
        self.labels: list[str] = []
        self.values = ["n", "m", "n"]

    def variable(self) -> str:
        self.locals.append(f"v{len(self.routines)}x{len(self.locals)}")
        return self.locals[-1]

    def label(self) -> str:
        self.labels.append(str(len(self.labels) + 1))
        return self.labels[-1]

    def mark(self) -> str:
        self.marks += 1
        return f"V{self.marks}_;"

    def fill(self, form: str, indices: list[str]) -> str:
        """A is a name, X the same widened, and B a bound."""
        def part(found: re.Match[str]) -> str:
            if found[0] == "B":
                bound = self.pick(BOUNDS) if self.chance(self.wildness) else self.pick(["A", "A", "A", "A - 1", "9"])
                return self.fill(bound if len(bound) == 1 else f"({bound})", indices)
            name = self.pick(self.values + indices * 2)
            return name if found[0] == "A" else f"int64({name})"
        return re.sub(r"\b[ABX]\b", part, form)

    def guard(self, indices: list[str]) -> str:
        form = self.pick(["G"] * 5 + ["(G) and (G)", "(G) or (G)"])
        return self.fill(re.sub("G", lambda _: self.pick(GUARDS), form), indices)

    def body(self, indices: list[str], depth: int, in_loop: bool = True) -> str:
        lines = [self.mark()]
        if self.chance(0.15 * self.wildness + 0.05):
            jump = self.pick(["exit"] + ["break", "break", "continue"] * in_loop)
            lines += [f"if {self.guard(indices)} then begin {self.mark()} {jump} end;", self.mark()]
        for _ in range(self.pick([[1, 1, 2], [0, 1, 1], [0, 0, 0, 1], [0]][min(depth, 3)])):
            lines.append(self.statement(indices, depth + 1, in_loop))
        return "\n".join(lines)

    def statement(self, indices: list[str], depth: int, in_loop: bool) -> str:
        if self.chance(0.2):
            return self.pick([self.branch, self.branch, self.case])(indices, depth, in_loop)
        kinds = [self.for_loop] * 5 + [self.counter_loop] * 7 + [self.resets,
            self.polynomial, self.tiles, self.two_indices, self.length, self.tally, self.assignment, self.call]
        kinds += [self.merge, self.follower, self.digits, self.race, self.shapes, self.curve,
                  self.scan] * self.has_all_kinds
        return self.pick(kinds)(indices, depth)

    def branch(self, indices: list[str], depth: int, in_loop: bool) -> str:
        text = f"if {self.guard(indices)} then begin\n{self.body(indices, depth, in_loop)} end"
        return text + (f"\nelse begin {self.body(indices, depth + 1, in_loop)} end;" if self.chance(0.4) else ";")

    def case(self, indices: list[str], depth: int, in_loop: bool) -> str:
        key = self.fill(self.pick(["A", "A mod 3", "A mod 7", "A - A", "A div 2"]), indices)
        arms = "".join(f"{labels}: begin {self.body(indices, depth + 1, in_loop)} end;\n"
                       for labels in self.random.sample(["0", "1, 6", "2..4"], 2))
        return f"case {key} of\n{arms}{self.pick(['', 'else ' + self.mark()])} end;"

    def for_loop(self, indices: list[str], depth: int) -> str:
        index = self.variable()
        span = self.fill(self.pick(["1 to B", "1 to B", "0 to B", "B to B", "B downto 1", "B downto B"]), indices)
        return f"for {index} := {span} do begin\n{self.body(indices + [index], depth)} end;"

    def loop(self, test: str, step: str, indices: list[str], depth: int) -> str:
        """One of the ways to repeat something while a test holds."""
        form = self.pick(["while"] * 5 + ["repeat"] * 2 + ["break", "exit", "flag", "goto", "goto out"])
        if self.chance(0.2):
            test = f"({test}) {self.pick(['and', 'and', 'or'])} ({self.guard(indices)})"
        mark, body = self.mark(), self.body(indices, depth, "goto" not in form)
        work = f"{mark}\n{body}\n{step}" if self.chance(0.7) else f"{mark}\n{step}\n{body}"
        if form == "while":
            return f"while {test} do begin\n{work} end;"
        if form == "repeat":
            return f"repeat\n{work}\nuntil not ({test});"
        if form == "flag":
            done = self.variable() + "done"
            self.locals[-1] = done
            raising = self.pick([f"if not ({test}) then {done} := true", f"{done} := not ({test})"])
            return f"{done} := false;\nwhile not {done} do begin\n{work}\n{raising} end;"
        if form == "goto":
            top = self.label()
            return f"{top}: {work}\nif {test} then goto {top};"
        if form == "goto out":
            top, out = self.label(), self.label()
            return f"{top}: if not ({test}) then goto {out};\n{work}\ngoto {top};\n{out}: ;"
        return f"while true do begin {self.mark()}\nif not ({test}) then {form};\n{work} end;"

    def counter_loop(self, indices: list[str], depth: int) -> str:
        counter = self.pick(["r.top", "g"]) if self.chance(0.12) else self.variable()
        start, step, test = (self.fill(self.pick(forms), indices).replace("W", counter) for forms in self.pick(COUNTERS))
        text = f"{counter} := {start};\n" + self.loop(test, f"{counter} := {step};", indices + [counter], depth)
        if self.chance(0.15):
            text += f" {{Keep({counter})}}" * counter.startswith("v") + "\n" + self.for_loop([counter] * 3, 3)
        return text

    def polynomial(self, indices: list[str], depth: int) -> str:
        total, step = self.variable(), self.variable()
        steps = [f"inc({total}, {step});", f"inc({step}, {self.pick('112')});"]
        self.random.shuffle(steps)
        test = self.fill(f"{total} {self.pick(['<', '<='])} B", indices)
        return f"{total} := {self.pick('01')}; {step} := {self.pick('013')};\n" + self.loop(
            test, " ".join(steps), indices + [step], depth)

    def resets(self, indices: list[str], depth: int) -> str:
        index, column = self.variable(), self.variable()
        step = self.pick(["inc(W); if W = L then W := 0", "if W >= L then W := 1 else inc(W)", "W := (W + 2) mod 5",
                          "if W > 0 then dec(W) else W := L", "W := 1 - W", "if W < L then inc(W, 2)"])
        text = (f"W := {self.pick(['0', '1', 'A'])};\nfor {index} := 1 to B do begin {self.mark()} {step};\n"
                f"if W = 1 then begin {self.mark()} end;\n")
        text = re.sub(r"\bL\b", self.pick("34m"), self.fill(text, indices)).replace("W", column)
        return f"{text}{self.body(indices + [column], depth + 1)} end;"

    def tiles(self, indices: list[str], depth: int) -> str:
        tile, index, width, size = self.variable(), self.variable(), self.pick(["2", "4", "5", "m"]), self.fill("A", indices)
        last = f"min(int64({tile} + {width} - 1), int64({size}))"
        return (f"{tile} := 1;\nwhile {tile} <= {size} do begin {self.mark()}\nfor {index} := {tile} to {last} do begin\n"
                f"{self.body(indices + [index], depth + 1)} end;\ninc({tile}, {width}) end;")

    def two_indices(self, indices: list[str], depth: int) -> str:
        left, right = self.variable(), self.variable()
        moves = [f"inc({left})", self.pick([f"dec({right})"] * 4 + [f"dec({right}, 2)", f"inc({left})", f"inc({right})",
                                                                   f"inc({left}); dec({right})"])]
        choice = self.pick([DATA, DATA, self.guard([left, right])])
        step = f"if {choice} then begin {self.mark()} {moves[1]} end\nelse begin {self.mark()} {moves[0]} end;"
        test = self.pick([f"{left} < {right}", f"{left} <= {right}", f"{left} <> {right}", f"{left} + 1 < {right}"])
        return self.fill(f"{left} := {self.pick(['0', '1', 'A'])}; {right} := B;\n", indices) + self.loop(
            test, step, indices, depth + 1)

    def length(self, indices: list[str], depth: int) -> str:
        start, test, step = self.pick([
            ("setlength(d, abs(B) mod 1000);", "length(d) > 0", "setlength(d, length(d) - 1);"),
            ("setlength(d, 1);", "length(d) < min(X, 300)", "setlength(d, 2 * length(d));"),
            ("s := '';", "length(s) < B", "s := s + 'x';"),
            ("s := 'abcdefg';", "length(s) > A", "delete(s, 1, 1);"),
            ("s := 'abcde';", "s <> ''", "delete(s, length(s), 1);")])
        index = self.variable()
        span = self.pick(["0 to high(d)", "1 to length(s)", "low(d) to length(d) div 2"])
        return (self.fill(start, indices) + "\n" + self.loop(self.fill(test, indices), step, indices, depth + 1) +
                f"\nfor {index} := {span} do begin {self.mark()} end;")

    def tally(self, indices: list[str], depth: int) -> str:
        index, tally = self.variable(), self.variable()
        step = self.pick(["inc(T)", "T := T + 1", "inc(T, 2)", "dec(T)"]).replace("T", tally)
        counting = self.pick([
            f"while random(5) > 0 do begin {self.mark()} {step} end;",
            f"repeat {self.mark()} {step} until random(4) = 0;",
            f"for {index} := 1 to {self.fill('B', indices)} do begin {self.mark()}\n"
            f"if {self.guard(indices + [index])} then begin {self.mark()} {step} end end;"])
        uses = "\n".join(self.for_loop([tally] * 4, depth + 1) for _ in range(self.pick([1, 2])))
        return f"{tally} := {self.pick('001')};\n{counting} {{Keep({tally})}}\n{uses}"

    def merge(self, indices: list[str], depth: int) -> str:
        left, right = self.variable(), self.variable()
        tests = [self.fill(f"{name} {self.pick(['<', '<='])} B", indices) for name in (left, right)]
        step = f"if {DATA} then begin {self.mark()} inc({left}) end else inc({right});"
        rests = "".join(f"\nwhile {test} do begin {self.mark()} inc({name}) end;" for test, name in zip(tests, (left, right)))
        return (f"{left} := {self.pick('01')}; {right} := {self.pick('01')};\n" + self.loop(
            f"({tests[0]}) and ({tests[1]})", step, indices, depth + 2) + f" {{Keep({left})}} {{Keep({right})}}{rests}")

    def scan(self, indices: list[str], depth: int) -> str:
        """Inner loops and arms step the counters too, and most test the bound first."""
        left, right = self.variable(), self.variable()
        test = f"{left} {self.pick(['<', '<', '<='])} {right}"
        steps = ""
        for _ in range(self.pick([1, 2, 2, 3])):
            guard = self.pick([test] * 6 + [f"{left} <= {right}", f"{left} + 1 < {right}", "true"])
            step = self.pick([f"inc({left})"] * 4 + [f"dec({right})"] * 3 + [f"inc({left}, 2)", f"inc({left}); dec({right})"])
            steps += self.pick(["while (G) and (random(3) > 0) do S;\n", "while (G) and (random(3) > 0) do S;\n", "if G then S;\n",
                                f"if {DATA} then if G then S;\n"]).replace("G", guard).replace("S", f"begin {self.mark()} {step} end")
        steps = self.pick([f"inc({left}); ", ""]) + steps
        return self.fill(f"{left} := {self.pick('01A')}; {right} := B;\n", indices) + self.loop(test, steps, indices, depth + 2)

    def follower(self, indices: list[str], depth: int) -> str:
        """A counter that is kept from pass to pass, and compared with the index."""
        index, counter = self.variable(), self.variable()
        step = self.pick(["while W < I do begin M inc(W) end", "while W < 2 * I - A do begin M inc(W) end",
                          "while W + I > A do begin M dec(W) end", "while (W > 0) and (W + I > A) do begin M dec(W) end",
                          "if W < I then begin M W := I + 1 end", "if W > I then begin M dec(W) end else W := 2 * I",
                          "if W + I < A then inc(W, 2) else begin M dec(W) end", "if W <= I * I then begin M W := I * I end"])
        text = f"W := {self.pick(['0', '1', '5', 'A'])};\nfor I := 1 to B do begin {self.mark()}\n{step};\n"
        text = with_names(self.fill(text, indices), W=counter, I=index, M=self.mark())
        return f"{text}{self.body(indices + [counter], depth + 1)} end;"

    def digits(self, indices: list[str], depth: int) -> str:
        counter, base = self.variable(), self.pick(["2", "2", "3", "10"])
        test = self.pick(["W mod L = 0", "(W > 0) and (W mod L = 0)", "(W mod L = 0) and (W > 1)", "not odd(W)", "W mod L = 1"])
        return self.fill(f"{counter} := B;\n", indices) + self.loop(
            test.replace("W", counter).replace("L", base), f"{counter} := {counter} div {base};", indices, depth + 1)

    def race(self, indices: list[str], depth: int) -> str:
        """Two counters that approach each other by different rules."""
        low, high, step = self.variable(), self.variable(), self.variable()
        rise = self.pick(["L := 2 * L", "L := 3 * L + 1", "inc(L, S * S)", "inc(L, S)", "inc(L)"])
        fall = self.pick(["H := H div 2", "dec(H)", "dec(H)", "dec(H, 3)", "dec(H, S)", "dec(H, A)", ""])
        start, test, steps = (with_names(self.fill(text, indices), L=low, H=high, S=step) for text in (
            f"L := {self.pick('112A')}; H := B; S := 1;\n", self.pick(["L < H", "L <= H", "L < H", "H * H > A", "H * (H + 1) >= 2 * A"]),
            f"{rise}; {fall}; inc(S);"))
        return start + self.loop(test, steps, indices + [step], depth + 1)

    def shapes(self, indices: list[str], depth: int) -> str:
        """Rows, squares and triangles of a side that is data in each pass."""
        index, side = self.variable(), self.variable()
        text = f"for {index} := 1 to {self.fill('B', indices)} do begin {self.mark()} {side} := random(7) - {self.pick('002')};\n"
        for _ in range(self.pick([2, 3, 4])):
            row, column = self.variable(), self.variable()
            span = self.pick([f"1 to {side}", f"1 to {row}", f"{row} + 1 to {side}", f"{row} to {side}", "1 to A", f"{index} to {side}"])
            text += (f"for {row} := 1 to {side}{self.pick(['', '', '', ' - 1'])} do begin {self.mark()}\n"
                     f"for {column} := {self.fill(span, indices)} do begin {self.body([column], depth + 3)} end end;\n")
            text += self.pick(["", "", "", "", f"inc({side});", f"if {DATA} then continue;", f"{side} := random(4);"])
        return text + " end;"

    def curve(self, indices: list[str], depth: int) -> str:
        row, column = self.variable(), self.variable()
        test = self.pick(["R * R + C * C <= B", "R * C <= B", "C * C > R + A", "C * C <= A * A - R * R", "1 shl (C and 7) < A - R"])
        test = with_names(self.fill(test, indices), R=row, C=column)
        return (self.fill(f"for {row} := {self.pick('01')} to B do begin {self.mark()}\n"
                          f"for {column} := 1 to B do begin {self.mark()}\n", indices) +
                f"if {test} then begin {self.body(indices + [column], depth + 2)} end end end;")

    def assignment(self, indices: list[str], depth: int) -> str:
        name = self.pick(["g", "r.size", "m", "n"])
        text = self.fill(self.pick([f"{name} := B;", f"inc({name});", f"if {self.guard(indices)} then {name} := B;"]), indices)
        self.values.append(name)
        return text + "\n" + self.for_loop(indices, depth + 1)

    def call(self, indices: list[str], depth: int) -> str:
        if not self.routines:
            return self.counter_loop(indices, depth)
        call = self.fill(f"R{self.random.randrange(len(self.routines))}(B, A)", indices)
        index = self.variable()
        return self.pick([f"{call};", f"{call};", f"for {index} := 1 to {call} do begin {self.mark()} end;"])

    def routine(self, heading: str, depth: int, first: str, last: str) -> str:
        self.begin_routine()
        body = "\n".join(self.statement([], depth, False) for _ in range(self.pick([1, 1, 1, 2])))
        labels = f"label {', '.join(self.labels)};\n" if self.labels else ""
        types = "".join(f"var {name}: {'boolean' if 'done' in name else self.pick(self.types)}; " for name in self.locals)
        return f"{heading}\n{labels}{types}\nbegin {first}\n{body}\n{last} end;\n"

    def size(self) -> int:
        least, most = RANGES.get(self.size_type, (-999, 999))
        choices = [-3, -1, 0, 0, 1, 1, 2, 3, 4, 5, 7, 8, 9, 12, 16, 17, 27, 40]
        return self.pick([size for size in choices + [100, 127, 200, 255] * (self.types is NARROW) if least <= size <= most])

    def program(self) -> Program:
        for number in range(self.pick([0, 0, 0, 1, 2])):
            self.routines.append(self.routine(f"function R{number}(n, m: {self.size_type}): longint;", 2, "result := 1;",
                                              self.pick(["result := n", "result := n div 2 + m", "inc(g)"])))
        main = self.routine(f"procedure Main(n, m: {self.size_type});", 1, START,
                            f"R{len(self.routines) - 1}(n, m)" if self.routines else "")
        sizes = [(self.pick([10, 16, 21, 33, 64]), self.pick([2, 3, 6, 11]))] + [(self.size(), self.size()) for _ in range(7)]
        return Program(f"var {SHARED}\n" + "".join(self.routines) + main, self.size_type, self.chance(0.3), sizes)


def generate(seed: int) -> Program:
    return Writer(seed).program()
