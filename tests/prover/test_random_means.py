"""Seeded programs with uniform values and probabilities, against the enumeration of all their runs.

soak_means.py tries more seeds.
"""
import collections
import functools
import json
import random
import re
import subprocess
from fractions import Fraction

from harness import PROGRAM, Case

VARIABLES = ["n", "d", "e", "i", "j"]
LONGEST_LOOP = 40


class NoMean(Exception):
    """Some run draws from an empty range, or goes on for too long."""


def expression(dice, names):
    a, b = dice.choice(names), dice.choice(names)
    return dice.choice([a, a, a, f"{a} + 1", f"{a} - 1", f"{a} + {b}", f"{a} - {b}", f"{a} * {b}", "2", "n", f"{a} div 2"])


def draw(dice, names):
    a = dice.choice(names)
    return ("draw", dice.choice("de"), *dice.choice([("1", "n"), ("0", "2"), ("0", "n"), (a, f"{a} + 2"), ("1", a), (a, "n")]))


def statement(dice, names, depth, in_loop):
    inner = functools.partial(block, dice, names, depth - 1, in_loop)
    kind = dice.choice(["visit", "draw", "draw", "set", "step"] + ["if", "coin", "for", "for", "shrink", "call"] * (depth > 0)
                       + ["break"] * in_loop)
    test = f"{dice.choice(names)} {dice.choice(['<', '<=', '=', '>'])} {expression(dice, names)}"
    index = "j" if "i" in names else "i"
    if kind == "draw":
        return draw(dice, names)
    if kind in ("set", "step"):
        target = dice.choice("de")
        return ("set", target, expression(dice, names) if kind == "set" else f"{target} + {dice.choice(['1', 'd'])}")
    if kind == "if":
        return ("if", test, inner(), inner())
    if kind == "coin":
        return ("coin", inner(), inner())
    if kind == "break":
        return dice.choice([("if", test, [("break",)], []), ("coin", [("break",)], [])])
    if kind == "for" and "j" not in names:
        return ("for", index, dice.choice(["1", "d"]), expression(dice, names), block(dice, names + [index], depth - 1, True))
    if kind == "shrink":
        step = dice.choice([("draw", "e", "0", "e - 1"), ("coin", [("set", "e", "e - 1")], [("set", "e", "e div 2")])])
        return ("while", "e > 0", [("for", "j", "1", "e", [("visit",)]) if "i" not in names else ("visit",), step])
    if kind == "call":
        return ("if", "n > 1", [("draw", "d", "1", "n - 1"), ("call", dice.choice(["d", "n - d"]))], [])
    return ("visit",)


def block(dice, names, depth, in_loop):
    return [statement(dice, names, depth, in_loop) for _ in range(dice.randint(1, 2))]


def program_of(seed):
    dice, names = random.Random(seed), VARIABLES[:3]
    return [("set", "d", "1"), ("set", "e", "n"), draw(dice, names), *block(dice, names, 2, False),
            ("for", "i", "1", expression(dice, names), [("visit",)])]


def text_of(statements):
    def one(kind, *parts):
        forms = {"visit": "Visit", "break": "break", "call": "R({0})", "set": "{0} := {1}",
                 "draw": "{{@ {0} uniform in {1}..{2} }} {0} := Any", "if": "if {0} then {1} else {2}",
                 "coin": "if Coin then {{@ probability 1/3 }} {0} else {1}", "for": "for {0} := {1} to {2} do {3}",
                 "while": "while {0} do {1}"}
        return forms[kind].format(*(part if isinstance(part, str) else text_of(part) for part in parts))
    return "begin\n" + ";\n".join(one(*each) for each in statements) + "\nend"


@functools.cache
def compiled(formula):
    return compile(re.sub(r"(\w) div 2", r"int(\1 / 2)", formula.replace(" = ", " == ")), "", "eval")


def value(formula, state):
    return eval(compiled(formula), dict(zip(VARIABLES, state)))


def with_value(state, name, number):
    return tuple(number if own == name else old for own, old in zip(VARIABLES, state))


class Enumeration:
    """Carries the probability of each state through the statements, and adds up the visits."""

    def __init__(self, mean_of_call):
        self.visits, self.mean_of_call, self.broken = Fraction(0), mean_of_call, collections.Counter()

    def run(self, statements, states):
        states = collections.Counter(states)
        for kind, *parts in statements:
            before, states = states, collections.Counter()
            for state, chance in before.items():
                states.update(getattr(self, "do_" + kind)(state, chance, *parts))
        return states

    def do_visit(self, state, chance):
        self.visits += chance
        return {state: chance}

    def do_call(self, state, chance, argument):
        self.visits += chance * self.mean_of_call(value(argument, state))
        return {state: chance}

    def do_break(self, state, chance):
        self.broken[state] += chance
        return {}

    def do_set(self, state, chance, name, formula):
        if abs(value(formula, state)) > 10 * LONGEST_LOOP:
            raise NoMean
        return {with_value(state, name, value(formula, state)): chance}

    def do_draw(self, state, chance, name, low, high):
        values = range(value(low, state), value(high, state) + 1)
        if not 0 < len(values) <= LONGEST_LOOP:
            raise NoMean
        return {with_value(state, name, each): chance / len(values) for each in values}

    def do_if(self, state, chance, test, then, otherwise):
        return self.run(then if value(test, state) else otherwise, {state: chance})

    def do_coin(self, state, chance, then, otherwise):
        return self.run(then, {state: chance / 3}) + self.run(otherwise, {state: 2 * chance / 3})

    def do_for(self, state, chance, index, first, last, body):
        outer, self.broken, states = self.broken, collections.Counter(), collections.Counter({state: chance})
        if value(last, state) - value(first, state) > LONGEST_LOOP:
            raise NoMean
        for number in range(value(first, state), value(last, state) + 1):
            states = self.run([("set", index, str(number)), *body], states)
        states, self.broken = states + self.broken, outer
        return self.run([("set", index, "0")], states)

    def do_while(self, state, chance, test, body):
        done, states = collections.Counter(), {state: chance}
        while states:
            done.update({each: share for each, share in states.items() if not value(test, each)})
            states = self.run(body, {each: share for each, share in states.items() if value(test, each)})
        return done


def try_seed(seed):
    """The outcome at each of a few sizes: "exact", "open", "refused" or "no mean". Asserts that none is wrong."""
    statements = program_of(seed)
    integer = "smallint" if seed % 4 == 3 else "longint"
    source = f"procedure R(n: {integer});\nvar d, e, i, j: {integer};\n{text_of(statements)};\n"

    @functools.cache
    def mean(n):
        enumeration = Enumeration(mean)
        enumeration.run(statements, {(n, 0, 0, 0, 0): Fraction(1)})
        return enumeration.visits

    for n in (1, 2, 4):
        try:
            expected = mean(n)
        except NoMean:
            yield "no mean"
            continue
        done = subprocess.run([PROGRAM, "derive", "-", "--set", f"n={n}", "--format", "json"], input=source,
                              capture_output=True, text=True, timeout=300)
        assert done.returncode in (0, 1), f"seed {seed}\n{source}{done.stderr}"
        try:
            found = Fraction(json.loads(done.stdout)["operations"].get("VISIT", "0"))
        except ValueError:
            yield "refused" if done.returncode else "open"
            continue
        assert found == expected, f"seed {seed}, n = {n}: {found}, not {expected}\n{source}"
        yield "exact"


class RandomMeans(Case):
    def test_no_mean_is_wrong_and_most_are_found(self):
        outcomes = collections.Counter(outcome for seed in range(15) for outcome in try_seed(seed))
        self.assertGreater(outcomes["exact"], 2 * (outcomes["open"] + outcomes["refused"]))
