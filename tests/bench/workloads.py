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


def long_sum(size: int) -> str:
    return "T := " + " +\n".join(f"x{n}" for n in range(size)) + ";\n"
