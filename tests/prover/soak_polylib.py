#!/usr/bin/env python3
"""Holds the counts of random affine nests against PolyLib's Ehrhart polynomials.

soak_polylib.py SEED COUNT tries a tenth of COUNT nests. Each piece of `derive --pieces` must give
PolyLib's count at the points of a grid that it holds, and the pieces must cover the grid. The grid
reaches sizes that no run could count.
"""
import itertools
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent)]

from harness import PROGRAM, Formula

GRID = list(itertools.product([-4, 0, 1, 2, 3, 7, 12, 101, 1000], repeat=2))
# Reads the constraints on the indices, n and m, and then prints the count at each point that follows.
ORACLE = r"""#include <polylib/polylib64.h>
int main(void)
{
    Polyhedron *nest = Constraints2Polyhedron(Matrix_Read(), 1024);
    Enumeration *counts = Polyhedron_Enumerate(nest, Universe_Polyhedron(2), 1024, NULL);
    for (Value point[2]; scanf("%lld %lld", (long long *)point, (long long *)point + 1) == 2;)
        printf("count %lld\n", counts ? (long long)*compute_poly(counts, point) : 0);
    return 0;
}
"""
Line = dict[str, int]  # the constant is under "1"


def nest_of(seed: int) -> tuple[str, list[list[int]]]:
    """Its text, and its constraints as PolyLib's rows."""
    choose = random.Random(seed)
    indices = ["i", "j", "k"][:choose.choice([2, 2, 3])]

    def line(names: list[str]) -> Line:
        chosen = choose.sample(names, choose.choice([1, 1, 2]))
        return {**dict(zip(chosen, [choose.choice([1, 1, 1, 2]), -1])), "1": choose.randint(-2, 2)}

    def text(terms: Line) -> str:
        return " + ".join(f"({factor}) * {name}" for name, factor in terms.items())

    def at_most(low: Line, high: Line) -> list[int]:
        return [1] + [high.get(name, 0) - low.get(name, 0) for name in [*indices, "n", "m", "1"]]

    source, rows = "", []
    for depth, index in enumerate(indices):
        names = ["n", "m", *indices[:depth]]
        low, high = choose.choice([{"1": 1}, line(names)]), line(names)
        source += f"for {index} := {text(low)} to {text(high)} do\n"
        rows += [at_most(low, {index: 1}), at_most({index: 1}, high)]
    if choose.random() < 0.5:
        low, high = line(indices), line(["n", "m"])
        source += f"if {text(low)} <= {text(high)} then\n"
        rows.append(at_most(low, high))
    return f"procedure Nest(n, m: longint); var i, j, k: longint;\nbegin\n{source}Visit end;\n", rows


def counts_of(oracle: Path, rows: list[list[int]]) -> list[int] | None:
    """None if PolyLib gives up, as it does when its 64 bits overflow."""
    lines = [[len(rows), len(rows[0])], *rows, *GRID]
    done = subprocess.run([oracle], input="".join(" ".join(map(str, line)) + "\n" for line in lines),
                          capture_output=True, text=True, timeout=60, check=False)
    counts = [int(line.split()[1]) for line in done.stdout.splitlines() if line.startswith("count ")]
    return counts if len(counts) == len(GRID) and not done.stderr else None


def enumerated(rows: list[list[int]], n: int, m: int, outer: tuple[int, ...] = ()) -> int:
    """PolyLib miscounts a few degenerate nests, so the points themselves settle a dispute."""
    depth = len(rows[0]) - 4
    values = [sum(a * b for a, b in zip(row[1:], [*outer, *[0] * (depth - len(outer)), n, m, 1])) for row in rows]
    if len(outer) == depth:
        return min(values) >= 0
    low, high = values[2 * len(outer):][:2]
    return sum(enumerated(rows, n, m, (*outer, index)) for index in range(-low, high + 1))


def verdicts(first: int, count: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        oracle = Path(folder) / "oracle"
        subprocess.run(["cc", "-x", "c", "-", "-o", oracle, "-lpolylib64"], input=ORACLE, text=True, check=True)
        for seed in range(first, first + count):
            source, rows = nest_of(seed)
            done = subprocess.run([PROGRAM, "derive", "-", "--pieces", "--format", "json"], input=source,
                                  capture_output=True, text=True, timeout=300, check=False)
            expected = counts_of(oracle, rows)
            if done.returncode:
                yield f"WRONG: seed {seed}: {done.stderr}"
            elif expected is None:
                yield "PolyLib gives no count"
            else:
                yield verdict(seed, rows, json.loads(done.stdout), expected)


def verdict(seed: int, rows: list[list[int]], result: dict[str, list[dict]], expected: list[int]) -> str:
    if result["open"]:
        return "a flow stays open"
    pieces = [([Formula(text) for text in piece["conditions"]], Formula(piece["operations"].get("VISIT", "0")))
              for piece in result["pieces"]]
    for (n, m), count in zip(GRID, expected):
        point = {"n": n, "m": m}
        found = [formula.value(point) for conditions, formula in pieces if all(one.value(point) for one in conditions)]
        if set(found) != {count} and max(n, m) < 100 and set(found) == {enumerated(rows, n, m)}:
            return "PolyLib disagrees, and enumeration shows it to be mistaken"
        if set(found) != {count}:
            return f"WRONG: seed {seed} at {point}: {list(map(str, found))}, not {count}"
    return "agree"


if __name__ == "__main__":
    all_verdicts = list(verdicts(int(sys.argv[1]), int(sys.argv[2]) // 10))
    for one in sorted(set(all_verdicts)):
        print(f"{all_verdicts.count(one):7} {one}")
    sys.exit(any(one.startswith("WRONG") for one in all_verdicts))
