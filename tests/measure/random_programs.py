"""Seeded random Pascal programs that end, each written twice: plain, and tallying itself.

Both come from one text, in which <<...>> marks what only the tallying copy has, and ? stands for
the line's own number. A % is mod in the plain copy and a comma in the other, because in ISO mode
Free Pascal evaluates the left operand of mod twice.

Each statement and each right operand starts a line and is counted there.
Operations are tallied as they happen, by the unit in tally.pas, under the manual's cost model.

A program ends because whatever could undo a loop's progress (a jump back, recursion, a counter or
bound that is tampered with) first spends some of a global fuel. A function is called only where
the order of evaluation is defined.
"""
import random
import re
from dataclasses import dataclass, field, replace

MAX_NESTING = 4  # loops inside one another, through calls too
ARITHMETIC = {"+": "ADDITION", "-": "SUBTRACT", "*": "MULT", "div": "DIVIDE"}
HEADINGS = {"fpc": "", "iso": "", "delphi": "{$mode delphi}{$goto on}",
            "objfpc": "{$mode objfpc}{$modeswitch nonlocalgoto}{$goto on}{$R+}{$Q+}"}
LOCALS = "x, b, i0, i1, i2, i3, w0, w1, w2, w3"


def tick(*operations):
    return "".join(f"Tick(op{name}); " for name in operations)


def counted(text, before="", after=""):
    """A statement on a line of its own."""
    return f"\n<<begin Line(?); {before}>>{text}<<; {after} end>>"


def is_constant(text):
    return not re.search("[a-z]", text.replace("div", "").replace("mod", ""))


def binary(left, operator, right):
    text = f"({left} {operator} {right})"
    if is_constant(text):
        return text
    if operator == "mod":
        return f"<<Remainder>>({left} % {right})"
    return f"<<Number(op{ARITHMETIC[operator]}, >>{text}<<)>>"


def compare(left, operator, right):
    return f"<<Truth(opCOND, >>({left} {operator} {right})<<)>>"


def assign(target, value):
    return counted(f"{target} := {value}", after=tick("ASSIGN"))


def block(*statements):
    return " begin" + ";".join(statements) + "\nend"


def conditional(test, then, otherwise=None):
    if otherwise is not None and not then.startswith(" begin") and re.search(r"\bif\b", then):
        then = block(then)
    return counted(f"if {test} then{then}" + ("" if otherwise is None else f"\nelse{otherwise}"),
                   tick("IFOH"))


def with_fuel(statement):
    return conditional(compare("fuel", ">", 0),
                       block(assign("fuel", binary("fuel", "-", 1)), statement))


def jump(text):
    return counted(text, tick("GOTOOH"))


@dataclass
class Routine:
    name: str
    shape: str  # plain, function, var, higher (takes a routine), or main
    parent: "Routine" = None
    nesting: int = 0
    callees: list = field(default_factory=list)  # those that it may call without fuel
    far_label: int = None
    places: list = field(default_factory=list)  # (number, the for loops around it)
    gotos: list = field(default_factory=list)


@dataclass(frozen=True)
class Place:
    """What surrounds a statement."""
    routine: Routine
    depth: int = 0
    loops: tuple = ()  # "for" or "while"
    indices: tuple = ()  # of the for loops
    counters: tuple = ()
    for_ids: tuple = ()

    def inside(self, **changes):
        return replace(self, depth=self.depth + 1, **changes)


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.mode = self.pick("objfpc", "objfpc", "objfpc", "fpc", "iso", "delphi")
        self.has_far_gotos = self.mode in ("objfpc", "iso")
        self.has_entry = self.chance(0.2)
        self.constants = {"N": self.random.randint(0, 7), "M": self.random.randint(1, 5)}
        self.size = self.random.randint(0, 6)
        # Most programs lack most features, so that many of their counts can be proved.
        self.weights = {self.simple: 4, self.for_loop: 4, self.call: 3, self.if_statement: 2}
        for kind in (self.counter_loop, self.data_loop, self.case_statement, self.goto,
                     self.leave, self.tamper, self.recurse):
            self.weights[kind] = self.pick(0, 0, 1, 3)
        self.serial = 0
        self.routines = []

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def number(self):
        self.serial += 1
        return self.serial

    # ---- Expressions ----

    def size_atom(self, place):
        names = ["N", "N", "M", "size", "m0", "b", str(self.random.randint(0, 4))]
        names += ["k"] * 3 * (place.routine.shape != "main")
        return self.pick(*names, *place.indices * 3, *place.counters * 2)

    def size_value(self, place):
        """A small value: a bound or an argument."""
        atom = self.size_atom(place)
        if self.chance(0.55):
            return atom
        return self.pick(binary(atom, self.pick("+", "-"), self.pick(1, 1, 2)),
                         binary(atom, self.pick("+", "-"), 1),
                         binary(self.pick("N", "M"), "-", atom),
                         self.pick(binary(atom, "div", 2), binary(2, "*", atom)))

    def element(self, place):
        atom = self.pick("g0", "g1", "x", *place.indices)
        return f"a[<<Number(opSUB1, >>{binary(binary(atom, '*', atom), 'mod', 7)}<<)>>]"

    def value(self, place, depth=0):
        """Data, which is never constant."""
        if depth == 2 or self.chance(0.4):
            return self.pick("g0", "g1", "x", self.element(place), *place.indices)
        other = self.pick(self.value(place, 2), self.size_atom(place), str(self.pick(2, 3, 5)))
        return binary(self.value(place, depth + 1), self.pick("+", "+", "-", "*"), other)

    def comparison(self, place):
        operator = self.pick("<", "<=", "=", "<>", ">", ">=")
        functions = self.callable(place, ("function",))
        if functions and self.chance(0.3):
            return compare(self.call_of(self.pick(*functions), place), operator, 3)
        if place.indices and self.chance(0.4):
            return compare(self.pick(*place.indices), operator, self.size_value(place))
        return compare(binary(self.value(place, 1), "mod", 3), operator, 1)

    def test(self, place, depth=0):
        if depth == 2 or self.chance(0.6):
            return self.comparison(place)
        if self.chance(0.2):
            return f"<<(Tick(opNEGATION) and >>(not {self.test(place, depth + 1)})<<)>>"
        word = self.pick("and", "or")
        return (f"<<(Tick(op{word.upper()}) and >>({self.test(place, depth + 1)} {word}\n"
                f"<<(Line(?) and >>{self.test(place, depth + 1)}<<)>>)<<)>>")

    # ---- Calls ----

    def callable(self, place, shapes):
        return [callee for callee in place.routine.callees if callee.shape in shapes
                and len(place.loops) + callee.nesting <= MAX_NESTING]

    def call_of(self, callee, place):
        place.routine.nesting = max(place.routine.nesting, len(place.loops) + callee.nesting)
        extra = ""
        if callee.shape == "var":
            extra = ", " + self.pick("b", "m0", "x", "g0")
        elif callee.shape == "higher":
            extra = ", " + "@" * (self.mode in ("fpc", "objfpc")) + self.pick("Tiny", "Small")
        return f"{callee.name}({self.size_value(place)}{extra})"

    def call_statement(self, callee, place):
        if callee.shape == "function":
            return assign(self.pick("x", "g1"), self.call_of(callee, place))
        stops = self.has_entry and place.routine.shape == "main"
        return counted(self.call_of(callee, place), after="Active := false" * stops)

    def call(self, place):
        if place.routine.shape == "higher" and self.chance(0.6):
            return counted(f"f({self.size_value(place)})")
        callees = self.callable(place, ("plain", "function", "var", "higher"))
        return self.call_statement(self.pick(*callees), place) if callees else self.simple(place)

    def recurse(self, place):
        callees = [routine for routine in self.routines if routine is place.routine
                   or not (self.has_entry and routine is self.routines[-1])]
        if not callees:
            return self.simple(place)
        callee = replace(self.pick(*callees), nesting=0)
        return with_fuel(self.call_statement(callee, place))

    # ---- Statements ----

    def simple(self, place):
        if self.chance(0.15):
            word, operation = self.pick(("inc", "ADDITION"), ("dec", "SUBTRACT"))
            return counted(f"{word}(steps)", tick(operation, "ASSIGN"))
        if self.chance(0.1):
            test = self.pick("and", "or")
            left, right = (compare(self.value(place, 1), ">", 9) for _ in range(2))
            return counted(f"flag := {left} {test}\n<<(Line(?) and >>{right}<<)>>",
                           tick(test.upper(), "ASSIGN"))
        return assign(self.pick("g0", "g1", "x", self.element(place)),
                      binary(binary(self.value(place), "+", 7), "mod", 23))

    def tamper(self, place):
        """Changes something that a loop may depend on, by any of the ways to reach it."""
        targets = ["b", "m0", "size", *place.counters * 2]
        targets += ["k"] * (place.routine.shape != "main") + ["r"] * 4 * (place.routine.shape == "var")
        target, value = self.pick(*targets), str(self.random.randint(0, 5))
        ways = [assign(target, value), counted(f"Put({target}, {value})")]
        if self.mode != "iso":
            ways += [counted(f"p^ := {value}", tick("DEREF", "ASSIGN")),
                     block(assign("p", "@" + target),
                           counted(f"p^ := {value}", tick("DEREF", "ASSIGN")), assign("p", "@m0"))]
        if self.chance(0.2):
            return assign("b", binary(self.size_value(place), "mod", 6))
        return with_fuel(self.pick(*ways))

    def if_statement(self, place):
        inner = place.inside()
        return conditional(self.test(place), self.body(inner),
                           self.body(inner) if self.chance(0.4) else None)

    def case_statement(self, place):
        labels = self.pick(("0", "1"), ("0, 2", "1"), ("0..1", "2", "3"), ("2",))
        text = f"case {binary(self.value(place, 1), 'mod', 4)} of"
        text += ";".join(f"\n{label}:{self.body(place.inside())}" for label in labels)
        if self.chance(0.5):
            text += f";\nelse{self.statements(place.inside())}"
        return counted(text + self.pick("", ";") + "\nend", tick("CASEOH"))

    def deepen(self, place, kind, **changes):
        place.routine.nesting = max(place.routine.nesting, len(place.loops) + 1)
        return place.inside(loops=place.loops + (kind,), **changes)

    def for_loop(self, place):
        index = f"i{len(place.loops)}"
        low = self.pick("1", "1", "0", self.size_value(place))
        high = self.size_value(place)
        span = f"{low} to {high}" if self.chance(0.75) else f"{high} downto {low}"
        inner = self.deepen(place, "for", indices=place.indices + (index,),
                            for_ids=place.for_ids + (self.number(),))
        return counted(f"for {index} := {span} do<< begin {tick('FOROH')}>>{self.body(inner)}<< end>>")

    def loop(self, test, body):
        if self.chance(0.6):
            return counted(f"while <<Tick(opWHILEOH) and >>{test(True)} do begin{body}\nend")
        return counted(f"repeat{body}\nuntil <<Tick(opREPEATOH) and >>{test(False)}")

    def counter_loop(self, place):
        counter, step = f"w{len(place.loops)}", self.pick(1, 1, 1, 2, 3)
        rises = self.chance(0.65)
        start, limit = self.pick("0", "1", self.size_value(place)), self.size_value(place)
        if not rises:
            start, limit = limit, start
        goes_on, stops = self.pick(*([("<", ">="), ("<=", ">")] if rises else [(">", "<="), (">=", "<")]))
        advance = self.pick(
            assign(counter, binary(counter, "+" if rises else "-", step)),
            counted(f"{'inc' if rises else 'dec'}({counter}, {step})",
                    tick("ADDITION" if rises else "SUBTRACT", "ASSIGN")))
        steps_first = self.chance(0.25)
        body = self.statements(self.deepen(place, "while", counters=place.counters + (counter,)))
        body = f"{advance};{body}" if steps_first else f"{body};{advance}"
        return block(assign(counter, start), self.loop(
            lambda is_while: compare(counter, goes_on if is_while else stops, limit), body))

    def data_loop(self, place):
        body = assign("fuel", binary("fuel", "-", 1)) + ";" + self.statements(self.deepen(place, "while"))

        def test(is_while):
            word = "and" if is_while else "or"
            return (f"<<Tick(op{word.upper()}) and >>({compare('fuel', '>' if is_while else '<=', 0)} "
                    f"{word}\n<<(Line(?) and >>{self.test(place, 1)}<<)>>)")

        return self.loop(test, body)

    def leave(self, place):
        routine = place.routine
        ways = [jump("exit")] * (routine.shape != "main" or self.chance(0.2))
        if routine.shape == "function":
            value = binary(self.value(place, 1), "mod", 5)
            ways.append(counted(f"exit(<<Number(opASSIGN, >>{value}<<)>>)", tick("GOTOOH")))
        if place.loops:
            again = jump("continue")
            ways += [jump("break"), again if place.loops[-1] == "for" else with_fuel(again)] * 2
        if self.chance(0.3) or not ways:
            ways.append(counted("halt", tick("HALT")))
        way = self.pick(*ways)
        return way if place.depth > 1 and self.chance(0.3) else conditional(self.test(place), way)

    def goto(self, place):
        outer = [routine for routine in (place.routine.parent, self.main)
                 if routine and routine is not place.routine and routine.far_label]
        if outer and self.chance(0.4):
            return conditional(self.test(place), with_fuel(jump(f"goto {self.pick(*outer).far_label}")))
        number = self.number()
        place.routine.gotos.append((number, place.for_ids))
        return conditional(self.test(place), f"`goto {number}`")

    def statement(self, place):
        kinds = dict(self.weights)
        if len(place.loops) >= 3 or place.depth >= 4:
            kinds = {kind: weight for kind, weight in kinds.items()
                     if kind in (self.simple, self.call, self.tamper, self.leave, self.goto)}
        number = self.number()
        place.routine.places.append((number, place.for_ids))
        kind = self.random.choices(list(kinds), list(kinds.values()))[0]
        return f"`place {number}`{kind(place)}"

    def statements(self, place):
        return ";".join(self.statement(place) for _ in range(self.pick(1, 1, 2)))

    def body(self, place):
        if self.chance(0.04):
            return " "
        return self.statement(place) if self.chance(0.6) else block(self.statements(place))

    # ---- Routines ----

    def link_gotos(self, routine, text):
        """A goto may enter any statement but a for loop, so the graph can be irreducible."""
        labels = set()
        for number, loops in routine.gotos:
            target = self.pick(*(place for place, around in routine.places
                                 if around == loops[:len(around)]))
            labels.add(target)
            text = text.replace(f"`goto {number}`", with_fuel(jump(f"goto {target}")))
        text = re.sub(r"`place (\d+)`", lambda m: f"\n{m[1]}:" if int(m[1]) in labels else "", text)
        return text, labels

    def heading(self, routine):
        takes = "procedure f(k: longint)" if self.mode == "iso" else "f: Action"
        extra = {"var": "; var r: longint", "higher": f"; {takes}"}.get(routine.shape, "")
        if routine.shape == "function":
            return f"function {routine.name}(k: longint): longint;"
        return f"procedure {routine.name}(k: longint{extra});"

    def routine_body(self, routine, opening):
        """Returns its label declaration and its statements."""
        place = Place(routine)
        parts = [self.statement(place) for _ in range(self.random.randint(1, 3))]
        if routine.shape == "main":
            parts.insert(self.random.randint(0, len(parts)), self.call_statement(self.routines[-1], place))
        if routine.far_label:
            stop = "<< Active := false>>" * (self.has_entry and routine.shape == "main")
            parts.insert(self.random.randint(0, len(parts)), f"\n{routine.far_label}:{stop}")
        start = [assign("x", 1), assign("b", self.pick(2, 3, "N"))]
        if self.weights[self.goto]:
            start += [assign(f"w{i}", 0) for i in range(3)]
        text, labels = self.link_gotos(routine, ";".join(opening + start + parts))
        labels = sorted(labels | ({routine.far_label} if routine.far_label else set()))
        return f"\nlabel {', '.join(map(str, labels))};" if labels else "", text

    def routine_text(self, routine):
        nested = ""
        if not routine.parent and self.chance(0.25):
            routine.far_label = self.number() if self.has_far_gotos else None
            inner = Routine(routine.name + "Inner", "plain", routine, callees=list(routine.callees))
            nested = self.routine_text(inner)
            routine.callees = routine.callees + [inner] * 2
        opening = [assign(routine.name, binary("g0", "mod", 7))] * (routine.shape == "function")
        labels, body = self.routine_body(routine, opening)
        is_entry = self.has_entry and routine is self.routines[-1]
        return (f"\n{self.heading(routine)}{labels}\nvar {LOCALS}: longint;{nested}"
                f"\nbegin<< Called({is_entry});>>{body}\nend;")

    def helpers(self):
        loop = counted(f"for i := 1 to k do<< begin {tick('FOROH')}>>"
                       f"{assign('g1', binary(binary('g1', '+', 'i'), 'mod', 23))}<< end>>")
        return (f"\nprocedure Put(var r: longint; k: longint);"
                f"\nbegin<< Called(false);>>{assign('r', 'k')}\nend;"
                f"\nprocedure Tiny(k: longint);\nbegin<< Called(false);>>{assign('m0', 2)}\nend;"
                f"\nprocedure Small(k: longint);\nvar i: longint;"
                f"\nbegin<< Called(false);>>{loop}\nend;")

    def program(self):
        self.main = Routine("Main", "main")
        self.main.far_label = self.number() if self.has_far_gotos else None
        shapes = ["plain", "plain", "function", "function", "var", "higher"]
        count = self.random.randint(0, 3)
        self.routines = [Routine(f"R{i}", self.pick(*shapes)) for i in range(count)]
        self.routines.append(Routine("Top", "plain"))
        texts = []
        for i, routine in enumerate(self.routines):
            routine.callees = self.routines[:i]
            texts.append(self.routine_text(routine))
        self.main.callees = self.routines
        opening = [counted("readln(size)", tick("READLN")), assign("fuel", 12), assign("g0", 5),
                   assign("m0", self.pick(3, "M"))]
        opening += [assign("p", "@m0")] * (self.mode != "iso" and self.weights[self.tamper] > 0)
        labels, body = self.routine_body(self.main, opening)
        forwards = "".join(f"\n{self.heading(routine)} forward;" for routine in self.routines)
        constants = " ".join(f"{name} = {value};" for name, value in self.constants.items())
        return (f"{HEADINGS[self.mode]}program Generated(input, output);{labels}\nconst {constants}"
                + "\ntype Action = procedure(k: longint);" * (self.mode != "iso")
                + f"\nvar fuel, size, steps, m0, g0, g1, {LOCALS}: longint;"
                "\n  flag: boolean; p: ^longint; a: array[0..6] of longint;"
                + "\nprocedure OnlyInIsoMode(procedure f); begin end;" * (self.mode == "iso")
                + forwards + self.helpers() + "".join(texts)
                + f"\nbegin<< Active := {not self.has_entry}; IsIso := {self.mode == 'iso'};>>{body};"
                + counted("writeln('result ', g0, ' ', g1, ' ', steps, ' ', fuel)", tick("WRITELN"))
                + "\nend.\n")


@dataclass
class Generated:
    plain: str
    tallying: str
    mode: str
    entry: str  # None for the main program
    values: dict  # of the constants, and of the variable that is read
    input: str
    counted_lines: set


def generate(seed):
    generator = Generator(seed)
    text = generator.program()
    lines = re.sub("<<|>>", "", text).replace("%", ",").split("\n")
    return Generated(plain=re.sub("<<.*?>>", "", text).replace("%", "mod"),
                     tallying="\n".join(line.replace("?", str(number))
                                        for number, line in enumerate(lines, 1)),
                     mode=generator.mode, entry="Top" if generator.has_entry else None,
                     values={**generator.constants, "size": generator.size},
                     input=f"{generator.size}\n",
                     counted_lines={number for number, line in enumerate(lines, 1) if "?" in line})
