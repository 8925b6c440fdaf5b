"""Constants that are defined by others, against what Free Pascal makes of the same text."""
import random
import re
import subprocess

from harness import Case, evaluate

BASES = "A", "B", "C"


def expression(chance, names, depth):
    """Divisors and shifts are kept in range, so that every expression compiles for all values."""
    if depth == 0 or chance.random() < 0.15:
        return chance.choice([*names, *names, str(chance.randrange(10))])
    left, right = (expression(chance, names, depth - 1) for _ in range(2))
    divisor = chance.choice([str(chance.randrange(1, 8)), f"(-{chance.randrange(1, 8)})", f"(abs({right}) + 1)"])
    return chance.choice([
        f"({left} + {right})", f"({left} - {right})", f"({left} * {chance.choice(BASES)})", f"(-{left})",
        f"({left} div {divisor})", f"({left} div {divisor})", f"({left} mod {divisor})",
        f"({left} and {right})", f"({left} or {right})", f"({left} xor {right})", f"(not ({left} - {chance.choice(BASES)}))",
        f"(abs({left}) shr {chance.randrange(4)})", f"(abs({left}) shl {chance.randrange(4)})",
        f"abs({left})", f"sqr({chance.choice(BASES)})", f"succ({left})", f"pred({left})",
        f"ord({left} < {right})", f"ord({left} = {right})", f"ord(odd({left}))",
        f"byte({left})", f"shortint({left})", f"(ord(chr(ord('a') + abs({left}) mod 26)) - 100)"])


def definitions(seed, count):
    chance, lines = random.Random(seed), []
    for k in range(count):
        earlier = [f"K{j}" for j in range(max(0, k - 2), k) if k % 4]
        text = ""
        while not re.search("[A-Z]", text):
            text = expression(chance, [*BASES, *earlier], 2)
        lines.append(f"K{k} = {text};")
    return "\n".join(lines)


def heading(values):
    return "const " + " ".join(f"{name} = {value};" for name, value in zip(BASES, values)) + "\n"


class Constants(Case):
    COUNT = 48
    OFFSET = 10 ** 15

    def values_under_fpc(self, values, defined):
        self.write("printing.pas", f"{heading(values)}{defined}\nbegin\n"
                   + "".join(f"writeln(K{k});\n" for k in range(self.COUNT)) + "end.")
        subprocess.run(["fpc", "printing.pas"], cwd=self.folder, check=True, capture_output=True)
        return [int(word) for word in subprocess.check_output(["./printing"], cwd=self.folder).split()]

    def values_derived(self, declared, defined, values):
        """Each constant is the bound of a loop that starts far below it."""
        self.write("counting.pas", f"{heading(declared)}{defined}\nvar i: int64;\nbegin\n"
                   + "".join(f"for i := {1 - self.OFFSET} to K{k} do Visit{k};\n" for k in range(self.COUNT)) + "end.")
        settings = [word for name, value in zip(BASES, values) for word in ("--set", f"{name}={value}")]
        result = self.json("derive", "counting.pas", *settings)
        named = {}  # a constant in which the bases cancel stays a name
        for name in sorted(result["constants"], key=lambda name: int(name[1:])):
            named[name] = evaluate(result["constants"][name], **named)
        return [evaluate(result["operations"][f"VISIT{k}"], **named) for k in range(self.COUNT)]

    def test_random_definitions_have_the_values_that_fpc_gives_them(self):
        for seed in range(6):
            chance, defined = random.Random(seed), definitions(seed, self.COUNT)
            declared, others = ([chance.randrange(-9, 10) for _ in BASES] for _ in range(2))
            for values in declared, others:
                with self.subTest(seed=seed, values=values):
                    expected = [value + self.OFFSET for value in self.values_under_fpc(values, defined)]
                    self.assertEqual(self.values_derived(declared, defined, values), expected)

    def test_an_integer_that_is_given_a_fraction_gets_a_warning(self):
        self.write("p.pas", "procedure P(n: longint); var i: longint; begin for i := 1 to n do Visit end;")
        self.assertIn("p.pas:1:13: warning: n is an integer", self.tool("derive", "p.pas", "--set", "n=2.5").stderr)
        self.assertEqual(self.tool("derive", "p.pas", "--set", "n=6/2").stderr, "")

    def test_a_mean_may_be_a_fraction(self):
        self.write("p.pas", "procedure P; begin while More do {@ K } Visit end;")
        self.assertEqual(self.tool("derive", "p.pas", "--set", "K=2.5").stderr, "")

    def test_an_assumption_is_a_mean_only_where_counts_are_linear_in_it(self):
        self.write("half.tf", "n := 5/2;")
        for bound, warns in ("n", False), ("n * n", True):
            self.write("p.pas", f"procedure P(n: longint); var i: longint; begin for i := 1 to {bound} do Visit end;")
            self.assertEqual("is an integer" in self.tool("derive", "p.pas", "--with", "half.tf").stderr, warns)

    def test_a_value_too_large_for_its_type_gets_a_warning(self):
        self.write("p.pas", "procedure P(n: byte); var i: byte; begin for i := 1 to n do Visit end;")
        self.assertIn("its type cannot hold", self.tool("derive", "p.pas", "--set", "n=256").stderr)
        self.assertEqual(self.tool("derive", "p.pas", "--set", "n=255").stderr, "")
