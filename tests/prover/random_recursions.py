"""Random recursive routines in Pascal. Each ends in `Start(n, m)`, and marks its places with calls of V1, V2, ...

Most reach their base; some do only for certain arguments, overflow a narrow type, or follow data.
"""
import random
from dataclasses import dataclass

MOST_MARKS = 60


@dataclass
class Shape:
    parameters: list
    goes_on: list  # tests
    calls: list  # lists of arguments, where i is the index of a loop
    looped_calls: list  # the loop's range, and the arguments
    sizes: list
    starts: list


SHAPES = [
    Shape(["n"], ["n > 0", "n > 1", "n >= 3", "n <> 0", "n > LIMIT", "n <> 1"],
          ["n - 1", "n - 1", "n - 1", "n - 2", "n - 3"],
          [("0 to n - 1", "i"), ("1 to n - 1", "n - i"), ("1 to n", "n - 1"), ("1 to n", "i - 1"),
           ("1 to 3", "n - i"), ("1 to LIMIT", "n - 1"), ("n - 1 downto 1", "i"), ("1 to n div 2", "n - 2*i")],
          ["n", "n - 2", "2*n + 1", "n*n", "n div 2"], ["n", "n", "n - 1", "m", "n + m"]),
    Shape(["n"], ["n > 1", "n > 1", "n > 0", "n > 3", "n > LIMIT", "n <> 0", "n <> 1"],
          ["n div 2", "n div 2", "n - n div 2", "(n + 1) div 2", "n div 3", "(n - 1) div 2", "2*n div 3",
           "n shr 1", "n - 1 - n div 2", "n div 4"],
          [("1 to 3", "n div 2"), ("1 to 7", "n div 2"), ("2 to 3", "n div i"), ("0 to 1", "(n + i) div 2")],
          ["n", "n - 1", "n div 2", "n*n", "n mod 3"], ["n", "n", "3*n", "n + m"]),
    Shape(["lo", "hi"], ["lo < hi", "lo < hi", "lo <= hi", "hi - lo > 1", "lo <> hi", "hi - lo >= LIMIT"],
          ["lo, (lo + hi) div 2", "(lo + hi) div 2 + 1, hi", "lo, (lo + hi) div 2 - 1", "lo + 1, hi", "lo, hi - 1",
           "lo + 1, hi - 1", "lo, lo + (hi - lo) div 2", "lo + (hi - lo) div 2 + 1, hi",
           "lo + (hi - lo + 1) div 3, hi"],
          [("lo to hi - 1", "lo, i"), ("lo to hi - 1", "i + 1, hi"), ("lo to hi", "lo + 1, hi")],
          ["hi - lo", "hi - lo + 1", "(hi - lo) div 2", "hi", "(lo + hi) div 2 - lo"],
          ["1, n", "0, n - 1", "m, n", "m, m + n"]),
    Shape(["n", "k"], ["(n > 0) and (k > 0)", "(k <> 0) and (k <> n)", "(k > 0) and (k < n)", "n > 0", "n > k",
                       "n + k > 0", "(n > 0) or (k > 0)"],
          ["n - 1, k", "n - 1, k", "n, k - 1", "n - 1, k - 1", "n - 1, k + 1", "n div 2, k", "k, n - 1", "n - 1, 2*k",
           "n - k, k", "k, n mod 3"],
          [("1 to k", "n - 1, k"), ("1 to k", "n - 1, i"), ("0 to k", "n - 1, k - i")],
          ["n", "k", "n + k", "n - k", "n*k"], ["n, m", "n, m", "n, 2", "n, 0", "n + m, m"]),
    Shape(["at", "top"], ["at < top", "at <= top", "at <> top", "at < 9", "2*at <= top"],
          ["at + 1, top", "at + 1, top", "at + 2, top", "2*at, top", "2*at + 1, top"],
          [("at to top", "at + 1, top"), ("at + 1 to top", "i, top"), ("1 to 2", "at + 1, top")],
          ["at", "top", "top - at"], ["1, n", "0, n", "m, n"]),
]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.shape = self.random.choice(SHAPES)
        self.type = self.random.choice(["longint"] * 6 + ["int64", "smallint", "shortint", "byte", "cardinal"])
        self.names = ["Ping", "Pong", "Pang"][:self.random.choice([1, 1, 1, 1, 2, 2, 3])]
        self.marks = 0

    def pick(self, *choices):
        return self.random.choice(choices)

    def mark(self):
        self.marks += 1
        return f"V{self.marks}"

    def work(self):
        size, variable = self.pick(*self.shape.sizes), self.pick(*self.shape.parameters)
        kind = self.random.randrange(10)
        if kind < 3:
            return f"for i := 1 to {size} do {self.mark()}"
        return [f"for i := 1 to {size} do for j := i to {size} do {self.mark()}",
                f"begin j := {size}; while j > 0 do begin {self.mark()}; j := j {self.pick('div 2', '- 2')} end end",
                f"if {self.pick(f'odd({variable})', f'{size} mod 3 = 0', f'{size} > 4', f'{size} = 2')} then {self.mark()}",
                f"if data[{variable} and 7] > 0 then {self.mark()}",
                f"Helper({size})", self.mark(), self.mark()][kind - 3]

    def call(self):
        name, arguments = self.pick(*self.names), self.pick(*self.shape.calls)
        variable = self.shape.parameters[0]
        kind = self.random.randrange(16)
        if kind < 3:
            span, looped = self.pick(*self.shape.looped_calls)
            return f"for i := {span} do begin {name}({looped}); {self.mark()} end"
        if kind < 6:
            test = self.pick(f"odd({variable})", f"{variable} > 5", f"data[{variable} and 7] > 0")
            other = self.pick(arguments, self.pick(*self.shape.calls))
            return f"if {test} then {name}({arguments}) else begin {self.mark()}; {name}({other}) end"
        return f"{name}({arguments})"

    def heading(self, name):
        return f"procedure {name}({', '.join(self.shape.parameters)}: {self.type});"

    def routine(self, name):
        test = self.pick(*self.shape.goes_on)
        parts = [self.call() for _ in range(self.pick(1, 1, 2, 2, 2, 3))] + [self.work() for _ in range(self.pick(0, 1, 2))]
        self.random.shuffle(parts)
        body = ";\n    ".join([self.mark(), *parts])
        text = self.pick(f"if {test} then begin\n    {body}\n  end else {self.mark()}",
                         f"if not ({test}) then begin {self.mark()}; exit end;\n    {body}")
        before = self.pick(self.mark(), self.mark(), self.work())
        return f"{self.heading(name)}\nvar i, j: longint;\nbegin {{enter}}\n  {before};\n  {text}\n{{leave}} end;"

    def start(self):
        call = f"Ping({self.pick(*self.shape.starts)})"
        return self.pick(call, call, call, call, f"{call}; {self.pick(*self.names)}({self.pick(*self.shape.starts)})",
                         f"for i := 1 to n do {call.replace('(n', '(i').replace(', n', ', i')}", f"if m > 1 then {call}")

    def program(self):
        return "\n".join([
            f"const LIMIT = {self.pick(1, 2, 4)};",
            f"procedure Helper(size: longint);\nvar i: longint;\nbegin for i := 1 to size do {self.mark()} end;",
            *(f"{self.heading(name)} forward;" for name in self.names[1:]),
            *map(self.routine, self.names),
            f"procedure Start(n, m: longint);\nvar i: longint;\nbegin {self.start()} end;\n"])


def generate(seed):
    """The text has the comments {enter} and {leave} at the ends of each recursive routine."""
    return Writer(seed).program()
