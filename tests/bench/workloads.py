"""Generated inputs of any size. Each Pascal program is one that Free Pascal compiles."""
import random
from typing import Iterable

VARIABLES = "var a: array [0..99] of integer; s, t: integer;\n"


def program(declarations: Iterable[str], statements: Iterable[str]) -> str:
    return f"program big;\n{VARIABLES}{''.join(declarations)}begin\n{''.join(statements)}end.\n"


def routine(number: int, last: str) -> str:
    """Ten lines with two open flows."""
    return (f"procedure p{number};\nvar i: integer;\nbegin\n"
            f"  i := a[{number % 100}];\n"
            f"  while a[i] < s do begin\n"
            f"    if a[i] > t then\n"
            f"      s := s - a[i] * {number % 7 + 2};\n"
            f"    i := a[i + 1] end;\n"
            f"  {last}\nend;\n")


def many_routines(size: int) -> str:
    return program((routine(n, "t := t + i") for n in range(size)), (f"  p{n};\n" for n in range(size)))


def call_chain(size: int) -> str:
    return program((routine(n, f"p{n - 1}" if n else "t := i") for n in range(size)), [f"  p{size - 1}\n"])


def huge_routine(size: int) -> str:
    return program([], (f"  if a[{n % 100}] > s then s := s + 1 else t := t - 1;\n"
                        f"  while a[t] < s do t := a[t];\n" for n in range(size)))


def dense_gotos(size: int) -> str:
    """Every statement has a label, and may jump to any other."""
    chance = random.Random(size)
    labels = "label " + ",\n".join(f"l{n}" for n in range(size)) + ";\n"
    jumps = (f"l{n}: s := a[s]; if s > t then goto l{chance.randrange(size)};\n" for n in range(size))
    return "{$goto on}\n" + program([labels], jumps)


def called_with_size(bodies: list[str]) -> str:
    """Routines with a parameter n, which the main program gives a constant's value."""
    routines = (f"procedure p{number}(n: integer);\nvar i, j: integer;\nbegin\n{body}end;\n"
                for number, body in enumerate(bodies))
    calls = (f"  p{number}(size);\n" for number in range(len(bodies)))
    return program(["const size = 30000;\n", *routines], calls)


def triangle(first: int) -> str:
    return f"  for i := {first} to n do\n    for j := i to n do\n      s := s + a[j];\n"


def few_pieces(size: int) -> str:
    """Proved counts, whose formulas change at four values of n."""
    return called_with_size([triangle(number % 4 * 10) for number in range(size)])


def many_pieces(size: int) -> str:
    """Each routine's formula changes at a value of its own."""
    return called_with_size([triangle(number) for number in range(size)])


def searches(size: int) -> str:
    """Loops that stop at a bound or on the data, so that they have a worst case."""
    return called_with_size([f"  i := {number % 4};\n"
                             f"  while (i < n) and (a[i] < s) do begin\n"
                             f"    if a[i] > t then\n"
                             f"      s := s - a[i] * {number % 7 + 2};\n"
                             f"    i := i + 1 end;\n" for number in range(size)])


def c_functions(size: int) -> str:
    """Each has a loop that is proved, and two open flows."""
    functions = (f"void p{number}(int n)\n{{\n"
                 f"    for (int i = 0; i < n; i++)\n"
                 f"        if (a[i] > t)\n"
                 f"            s -= a[i] * {number % 7 + 2};\n"
                 f"    while (a[t] < s)\n"
                 f"        t = a[t + 1];\n}}\n" for number in range(size))
    calls = (f"    p{number}(argc);\n" for number in range(size))
    return f"int a[100], s, t;\n{''.join(functions)}int main(int argc, char **argv)\n{{\n{''.join(calls)}}}\n"


def long_sum(size: int) -> str:
    return "T := " + " +\n".join(f"x{n}" for n in range(size)) + ";\n"
