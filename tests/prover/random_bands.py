"""Random routines of n and m whose loops and tests rest on data, which `Data` gives: 0 to 3 in a run,
and any value to timeformula. Every loop's body calls V0, and V1 to V3 stand anywhere."""
import random

VARIABLES = ("i", "j", "k", "t")
INDICES = ("p", "q", "r")
MARKS = ("V0", "V1", "V2", "V3")


class Writer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.name = f"R{seed}"
        self.room = self.random.randint(3, 9)  # for statements that are not fixed parts of a loop
        self.loops = self.random.choice((1, 1, 2, 2, 2, 3))
        self.indices: list[str] = []
        self.taken: list[str] = []  # the counters of the loops around
        self.depth = 0
        self.callee: str | None = None
        self.stepper: str | None = None  # a routine that raises its second argument

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def variable(self) -> str:
        free = [name for name in VARIABLES if name not in self.taken]
        return self.pick(*(free if free and self.chance(0.75) else VARIABLES))

    def limit(self) -> str:
        base = self.pick("n", "n", "n", "m", "5", *self.indices, *self.indices, self.pick(*VARIABLES))
        return self.pick(base, base, base, base, f"{base} - 1", f"{base} + 2", f"{base} div 2", f"n - {base}")

    def test(self) -> str:
        data = self.pick("(Data() > 1)", "(Data() = 0)", "(Data() <> 2)")
        if self.chance(0.65):
            return data
        known = f"({self.pick(*VARIABLES, *self.indices, 'm')} {self.pick('<', '<=', '>', '=', '<>')} {self.limit()})"
        return self.pick(known, known, f"({known} and {data})", f"({known} or {data})", f"odd({self.limit()})")

    def step(self, name: str, sign: str) -> str:
        if self.stepper and sign == "+":
            return f"{self.stepper}({self.limit()}, {name})"

        def by(*amounts: str) -> str:
            return f"{name} := {name} {sign} {self.pick(*amounts)}"
        return self.pick(by("1"), by("1"), by("1", "2", "3"), f"if {self.test()} then {by('1', '2')} else {by('1', '3')}",
                         by("1 - (Data() and 1)" if sign == "-" else "1 + (Data() and 1)"),
                         self.pick(by("1"), by("m", "2"), f"if {self.test()} then {by('1')}"))

    def simple(self) -> str:
        name, kind = self.variable(), self.random.random()
        if kind < 0.4:
            return self.pick(*MARKS[1:])
        if kind < 0.6:
            return self.pick(f"inc({name})", f"inc({name})", f"dec({name})", f"if {name} > 0 then dec({name})")
        if kind < 0.72:
            return f"{name} := {self.pick('0', self.limit(), self.limit(), 'Data()', 'Data() mod 3', f'{name} div 2')}"
        if kind < 0.8 and self.callee:
            return f"{self.callee}({self.limit()}, {self.limit()})"
        jump = self.pick("break", "break", "exit", "continue") if self.depth else "exit"
        return f"if {self.test()} then begin {self.pick('', 'V1;')} {jump} end"

    def statement(self) -> str:
        self.room -= 1
        if self.loops > 0 and self.chance(0.5 if self.depth else 0.8):
            return self.loop()
        if self.room > 0 and self.chance(0.3):
            return f"if {self.test()} then begin {self.block()} end else begin {self.block()} end"
        return self.simple()

    def block(self) -> str:
        return "; ".join(self.statement() for _ in range(self.random.randint(1, 2)) if self.room > 0)

    def body(self, *counters: str, last: str = "") -> str:
        self.depth += 1
        self.taken += counters
        parts = [self.block(), last]
        del self.taken[len(self.taken) - len(counters):]
        self.depth -= 1
        if self.chance(0.3):
            parts.reverse()
        return f"begin V0; {'; '.join(parts)} end"

    def counted(self) -> str:
        low, high = self.pick("1", "1", "0", self.limit()), self.limit()
        index = INDICES[len(self.indices)]
        self.indices.append(index)
        body = self.body()
        self.indices.pop()
        return f"for {index} := {self.pick(f'{low} to {high}', f'{low} to {high}', f'{high} downto {low}')} do {body}"

    def guarded(self, guard: str, body: str) -> str:
        guard = self.pick(guard, guard, guard, f"{guard} and {self.test()}", f"{self.test()} and {guard}")
        return self.pick(*[f"while {guard} do {body}"] * 3, f"repeat {body} until not ({guard})")

    def start(self, name: str, *values: str) -> str:
        return f"{name} := {self.pick(*values)}; " if self.chance(0.65) else ""

    def loop(self) -> str:
        self.loops -= 1
        x = self.variable()
        y = self.pick(*(name for name in VARIABLES if name != x))
        kind = self.pick("for", "for", "for", "up", "up", "down", "down", "ends", "merge", "halve", "double", "flag", "byte")
        if kind == "for":
            return self.counted()
        if kind == "up":
            guard = f"({x} {self.pick('<', '<', '<=', '<=', '<>')} {self.limit()})"
            return self.start(x, "0", "1", self.limit()) + self.guarded(guard, self.body(x, last=self.step(x, "+")))
        if kind == "down":
            step = self.pick(self.step(x, "-"), self.step(x, "-"), f"{x} := {x} div {self.pick('2', '2', '3')}")
            return self.start(x, self.limit()) + self.guarded(f"({x} > {self.pick('0', '0', '1')})", self.body(x, last=step))
        if kind == "ends":
            step = f"if {self.test()} then inc({x}) else begin {self.step(y, '-')} end"
            return f"{x} := 1; {y} := {self.limit()}; " + self.guarded(f"({x} < {y})", self.body(x, y, last=step))
        if kind == "merge":
            guard = f"(({x} <= n) {self.pick('and', 'and', 'or')} ({y} <= m))"
            step = f"if {self.test()} then inc({x}) else inc({y})"
            return self.start(x, "1") + self.start(y, "1") + self.guarded(guard, self.body(x, y, last=step))
        if kind == "halve":
            step = (f"h := ({x} + {y} + {self.pick('0', '0', '1')}) div 2; if {self.test()} "
                    f"then {x} := h + {self.pick('1', '1', '1', '0')} else {y} := h - {self.pick('1', '1', '0')}")
            guard = f"({x} {self.pick('<', '<=', '+ 1 <')} {y})"
            return f"{x} := {self.pick('0', '1', 'm')}; {y} := {self.limit()}; " + self.guarded(guard, self.body(x, y, last=step))
        if kind == "double":
            step = f"if {self.test()} then {x} := 2 * {x} else {x} := {self.pick('2', '2', '3')} * {x} + {self.pick('0', '1')}"
            return f"{x} := {self.pick('1', '1', '2', self.limit())}; " + self.guarded(f"({x} <= {self.limit()})", self.body(x, last=step))
        if kind == "flag":
            step = f"if {self.test()} then found := true else inc({x})"
            return "found := false; " + self.start(x, "1") + self.guarded(f"not found and ({x} <= {self.limit()})", self.body(x, last=step))
        step = f"if {self.test()} then b := byte(b + 1) else b := byte(b + {self.pick('2', '100')})"
        return f"b := {self.pick('0', '245')}; " + self.guarded(f"(b < {self.pick('n', '250', '255', '245 + m')})", self.body(last=step))

    def recursion(self, name: str) -> str:
        """On the range from n to m."""
        def call(first: str, last: str) -> str:
            return self.pick(*[f"{name}({first}, {last})"] * 3, f"if Data() > 0 then {name}({first}, {last})")
        split = self.pick("h := (n + m) div 2", "h := n + (m - n) div 2", "h := n; for p := n to m - 1 do begin V0; if Data() > 1 then inc(h) end")
        left, right = call("n", self.pick("h", "h - 1", "h - 1")), call("h + 1", "m")
        calls = self.pick(f"{left}; {right}", f"{left}; {right}", f"if Data() > 1 then begin {left} end else {right}",
                          call("n + 1", "m"), f"if Data() > 1 then begin {call('n + 2', 'm')} end else {call('n', 'm - 1')}")
        work = self.pick("V1", "if Data() = 0 then V2", "for p := n to m do begin V0; if Data() = 0 then break end", "if Data() = 0 then exit")
        return f"V0; if n {self.pick('<', '<', '<=')} m then begin {split}; {work}; {calls} end else V3"

    def routine(self, name: str, body: str, parameters: str = "n, m: longint") -> str:
        return (f"procedure {name}({parameters});\nvar i, j, k, t, h, p, q, r: longint; found: boolean; b: byte;\n"
                f"begin\n  i := 0; j := 1; k := n; t := 0;\n  {body}\nend;\n").replace("; ", ";\n  ")

    def program(self) -> str:
        text, kind = "", self.random.random()
        if kind < 0.2:
            inner = f"{self.name}Inner"
            self.loops, loops = 1, self.loops - 1
            text = self.routine(inner, self.recursion(inner) if kind < 0.1 else self.loop())
            self.callee, self.loops, self.room = inner, loops, 4
            return text + self.routine(self.name, f"{self.block()}; {inner}({self.pick('1', '0', 'm', 't')}, {self.limit()})")
        if kind < 0.28:
            self.loops, loops = self.random.randint(0, 1), max(1, self.loops - 1)
            text = self.routine(f"{self.name}Inner", f"{self.block()}; {self.step('m', '+')}", "n: longint; var m: longint")
            self.stepper, self.loops, self.room = f"{self.name}Inner", loops, 4
        return text + self.routine(self.name, f"{self.block()}; {self.block()}")


class StructureWriter(Writer):
    """Stacks, runs, counters that restart, and searches that backtrack, each with random flaws."""

    def extra(self) -> str:
        self.room = 1
        return self.pick("", self.pick(*MARKS[1:]), self.pick(*MARKS[1:]), self.simple())

    def restarting(self) -> str:
        guard = f"({self.pick('i < n', 'i <= n', 'i + m <= n', 'i - j < n')}) and ({self.pick('j < m', 'j <= m', 'j < 3', 'j < i', 'j <> m')})"
        go_on = self.pick("inc(j)", "inc(j)", "inc(i); inc(j)", "j := j + 2", "inc(j); dec(i)")
        restart = self.pick("inc(i); j := 0", "inc(i); j := 0", "i := i - j + 1; j := 0", "i := i + 2; j := 1", "inc(i); j := j div 2",
                            "j := 0", "found := true")
        body = f"begin V0; {self.extra()}; if {self.test()} then begin {go_on} end else begin {restart}; {self.extra()} end end"
        return f"found := false; j := {self.pick('0', '0', '1', 'm')}; " + self.guarded(self.pick(guard, guard, f"not found and {guard}"), body)

    def runs(self) -> str:
        scan = self.pick(self.guarded(f"(j {self.pick('<', '<', '<=', '<>')} n) and (Data() > 0)", f"begin V0; V1; {self.step('j', '+')} end"),
                         "h := Data() and 3; for q := 1 to h do begin V0; V1 end; j := j + h")
        return (f"while i < n do begin V0; j := i + {self.pick('1', '1', '0', '2')}; {scan}; {self.extra()}; "
                f"{self.pick('i := j', 'i := j', 'i := j + 1', 'i := j - 1', 'if Data() > 0 then i := j else inc(i)')} end")

    def pops(self, top: str) -> str:
        guard = self.pick(f"({top} > 0)", f"({top} <> 0)", f"({top} <> 0)", f"({top} >= 2)", f"({top} < n)")
        step = self.pick(f"dec({top})", f"dec({top})", f"dec({top})", f"{top} := {top} - 2", f"if Data() > 0 then dec({top})", f"inc({top})")
        return self.guarded(self.pick(guard, f"{guard} and (Data() > 0)"), f"begin V0; V1; {step} end")

    def stack(self) -> str:
        text, pop = "", self.pops("t")
        if self.chance(0.6):
            text = self.routine(f"{self.name}Inner", f"{self.pops('m')}; {self.extra()}", "n: longint; var m: longint")
            pop = f"{self.name}Inner({self.pick('n', 'm', 'Data()')}, t)"
        push = self.pick("inc(t)", "inc(t)", "t := t + 2", "if t < m then inc(t)", "dec(t)")
        turn = self.pick(f"{pop}; {push}", f"{push}; {pop}", f"if {self.test()} then begin {push} end else begin {pop} end")
        after = self.pick("", "", pop, pop.replace(", t)", ", k)"), "t := m; " + pop)
        return text + self.routine(self.name, f"t := {self.pick('0', '0', '0', 'm')}; for p := 1 to n do begin V0; {turn}; {self.extra()} end; {after}")

    def calls(self, names: list[str]) -> str:
        def call() -> str:
            plain = f"{self.pick(*names)}({self.pick('n - 1, m', 'n - 1, m', 'n - 2, m', 'n div 2, m', 'n - 1, m - 1', 'n, m - 1', 'n - 3, m + 1')})"
            return self.pick(plain, f"if {self.test()} then {plain}", f"if Data() > 0 then {plain}")
        looped = f"{self.pick(*names)}({self.pick('n - p', 'n - 1', 'p - 1')}, m)"
        body = self.pick(call(), f"{call()}; {call()}", f"if Data() > 1 then begin {call()} end else begin {call()}; V2; {call()} end",
                         f"for p := 1 to {self.pick('n', '2', 'm')} do begin V0; if Data() > 1 then {looped}; {self.extra()} end")
        guard = self.pick("n > 0", "n > 1", "(n > 0) and (m > 0)", "(n > 0) and (m > 0)", "n <> 0", "n > m")
        return f"V0; {self.extra()}; if {guard} then begin {body} end else V3"

    def heap(self, name: str) -> str:
        child = self.pick("2 * n + 1", "2 * n + 1", "2 * n", "n + 1")
        return f"V0; h := {child}; if (h + 1 < m) and (Data() > 1) then inc(h); if (h < m) and (Data() > 0) then {name}(h, m)"

    def program(self) -> str:
        kind = self.pick("restart", "restart", "runs", "stack", "stack", "stack", "calls", "calls", "calls", "heap")
        if kind == "stack":
            return self.stack()
        if kind in ("restart", "runs"):
            return self.routine(self.name, self.restarting() if kind == "restart" else self.runs())
        names = [f"{self.name}{role}" for role in ("Inner", "Other")[:2 if kind == "calls" and self.chance(0.4) else 1]]
        text = "".join(f"procedure {name}(n, m: longint); forward;\n" for name in names)
        text += "".join(self.routine(name, self.calls(names) if kind == "calls" else self.heap(name)) for name in names)
        arguments = self.pick("n, m", "n, m", "n div 2, 3") if kind == "calls" else self.pick("0, n", "1, n", "m, n")
        return text + self.routine(self.name, f"{names[0]}({arguments})")


def generate(seed: int) -> str:
    """Its entry is R<seed>."""
    return (StructureWriter if seed % 5 == 3 else Writer)(seed).program()
