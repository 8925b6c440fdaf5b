#!/usr/bin/env python3
"""How well `clock` predicts the examples at -O2 on this computer: each formula is held against times
that are taken afterwards, at sizes between those fitted and up to four times beyond them."""
import argparse
import statistics
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from accuracy import Point, by_name, draw, median_error, summary, tool, worst_error

BAND = 0.10


class Example(NamedTuple):
    file: str
    entry: str
    low: int
    high: int
    name: str = "N"
    options: str = ""
    tested: tuple[int, ...] = ()

    def sizes(self) -> tuple[int, ...]:
        between = (2 * self.low + self.high) // 3 + 1, (self.low + 2 * self.high) // 3 + 1
        return self.tested or (*between, 2 * self.high, 3 * self.high, 4 * self.high)


# crc32.c has no size to vary, and the examples at the costs of MIX repeat two of these.
EXAMPLES = [
    Example("examples/binary-search.pas", "Find", 1000, 100000),
    Example("examples/bubble.pas", "Sort", 100, 1000),
    Example("examples/euclid.pas", "Gcd", 1000, 100000000, options="--set M=2000000011"),
    Example("examples/gauss.pas", "Solve", 10, 60),
    # Two more discs are four times the work.
    Example("examples/hanoi.pas", "MoveTower", 6, 18, tested=(19, 20, 21)),
    Example("examples/heapsort.pas", "Sort", 1000, 15000),
    Example("examples/insertion.pas", "Sort", 100, 1500),
    Example("examples/matrix-product.pas", "Multiply", 10, 60, options="--set L=N --set M=N"),
    Example("examples/maximum.pas", "Greatest", 1000, 15000),
    Example("examples/merge-sort.pas", "Sort", 1000, 15000),
    Example("examples/quicksort.pas", "Sort", 1000, 15000),
    Example("examples/selection.pas", "Sort", 100, 1500),
    Example("examples/sieve.pas", "CountPrimes", 5000, 100000),
    Example("examples/cholesky.c", "cholesky", 10, 60),
    Example("examples/insertion.c", "sort", 100, 1500),
    Example("examples/mark-compact.c", "collect", 200, 3000, name="OBJECTS"),
]


def program_options(example: Example) -> list[str]:
    return [example.file, "--entry", example.entry, *example.options.split()]


def clock(example: Example, values: str, *more: object) -> dict[str, Any]:
    flags = "--cflags=-O2" if example.file.endswith(".c") else "--fpcflags=-O2"
    return tool("clock", *program_options(example), "--vary", f"{example.name}={values}", flags, *more)


def predicted(formula: Path, example: Example, run: dict[str, Any]) -> float:
    """At the counts of that run."""
    values = {example.name: run["values"][example.name], **run["counts"]}
    result = tool("derive", formula, *(f"--set={name}={value}" for name, value in values.items()))
    return float(result["value"])


def try_example(example: Example, folder: Path) -> tuple[list[Point], float]:
    formula, start = folder / "clocked.tf", time.monotonic()
    clock(example, f"{example.low}:{example.high}", "-o", formula)
    seconds = time.monotonic() - start
    runs = clock(example, ",".join(map(str, example.sizes())), "--seconds", 3)["runs"]
    return [Point(Path(example.file).name, run["measured"], predicted(formula, example, run))
            for run in runs], seconds


def whole_run(examples: list[Example]) -> list[Point]:
    with tempfile.TemporaryDirectory() as folder:
        results = [try_example(example, Path(folder)) for example in examples]
    points = [point for own, _ in results for point in own]
    for own, seconds in results:
        print(f"  {own[0].name:20} {seconds:4.1f} s ", *(f"{point.error:+5.0%}" for point in own))
    print(f"{len(points)} sizes: {summary(points)}; {sum(abs(point.error) > 3 * BAND for point in points)} are off "
          f"by over {3 * BAND:.0%}; the slowest program took {max(seconds for _, seconds in results):.0f} s", flush=True)
    return points


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="whole runs")
    parser.add_argument("--chart", type=lambda text: Path(text).resolve(), help="an SVG of the errors")
    options = parser.parse_args()
    print("clock on this computer, the examples at -O2, at sizes that were not fitted")
    runs = [whole_run(EXAMPLES) for _ in range(options.runs)]
    for label, measure in ("median", median_error), ("worst", worst_error):
        errors = [measure(points) for points in runs]
        print(f"{label} error in {len(runs)} runs: {min(errors):.1%} to {max(errors):.1%}, "
              f"in the middle {statistics.median(errors):.1%}")
    points = [point for own in runs for point in own]
    for name, own in by_name(points).items():
        print(f"  {name:20} {summary(own)}")
    if options.chart:
        draw(options.chart, "The examples at -O2, by clock", points, BAND)


if __name__ == "__main__":
    main()
