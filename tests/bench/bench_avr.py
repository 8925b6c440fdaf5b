#!/usr/bin/env python3
"""Counts the C compactors' cycles on a simulated ATmega1284P, and predicts each from the others.

With --table formulas/builtin/avr.csv it regenerates the built-in machine `avr`.
"""
import argparse
import csv
import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from accuracy import (ROOT, Point, by_name, median_error, run, summary, tool, verdict,
                      worst_error)

HERE = ROOT / "tests/bench/avr"
# Not the tuned variants, which would flatter a fit that leaves out only their twins.
COMPACTORS = ("compressor haddon-waite jonkers lisp2 lisp2-nocombine meurer morris table "
              "table-indexed two-finger").split()
BUILT_IN = sorted(path.stem for path in (ROOT / "compactors").glob("*.pas"))
ALGORITHMS = [f"compactors/{name}.c" for name in [*BUILT_IN, "breaktable"]]
SUPPORT = [*(f"compactors/heap/{name}.c" for name in "heap generate mark survey survey_pages verify".split()),
           "compactors/marking.c", "compactors/registry.c",
           *(f"support/{name}.c" for name in "arena map random vector".split())]
COMMON = ["-std=gnu11", "-I.", "-DHEAP_WORD_BITS=16"]
# The firmware inlines every helper, as the Pascal does. The passes that are turned off remove and
# move operations, so that a loop no longer does what its text says.
FLAGS = ("-O1 -flto -fno-ivopts -fno-tree-loop-optimize -fno-move-loop-invariants -fno-tree-fre "
         "-fno-tree-dominator-opts -fno-tree-ch")
OPTIONAL = "TAKEN,LOOPEXIT,VARSHIFT"
# Cells; then the least and most words, and the least and most pointers, of a cell.
SHAPES = [(1000, (5, 5, 2, 2)), (650, (3, 12, 0, 4))]
ALPHAS, BETAS = (0.1, 0.3, 0.5, 0.7, 0.9), (0.3, 0.9)
KERNEL_SIZES = (400, 1000, 2000)
TARGET_MEDIAN, TARGET_WORST = 0.05, 0.10

Row = dict[str, str]


def build_simulator(folder: Path) -> Path:
    counting, simulator = folder / "counting.o", folder / "simulate"
    run("cc", *COMMON, "-DCOUNT_OPERATIONS", "-r", "-o", counting, *ALGORITHMS)
    run("cc", *COMMON, "-o", simulator, HERE / "simulate.c", counting, *ALGORITHMS, *SUPPORT,
        "-lsimavr")
    return simulator


class Bench:
    def __init__(self, folder: Path, flags: str) -> None:
        self.firmware = folder / "firmware.elf"
        self.simulator = build_simulator(folder)
        self.compiler = ["avr-gcc", "-mmcu=atmega1284p", *COMMON, *flags.split()]
        self.objects: list[Path] = []
        for source in [*(f"compactors/{name}.c" for name in [*COMPACTORS, "breaktable"]),
                       str(HERE / "kernels.c")]:
            self.objects.append(folder / f"{Path(source).stem}.o")
            run(*self.compiler, "-c", "-o", self.objects[-1], source)

    def link(self, routine: str) -> None:
        run(*self.compiler, f"-DROUTINE={routine}", "-o", self.firmware, HERE / "firmware.c",
            *self.objects)

    def simulate(self, source: str, *arguments: object) -> Row:
        printed = run(self.simulator, self.firmware, *arguments)
        return {"source": source, **dict(re.findall(r"(\w+)=(\S+)", printed))}

    def compactor(self, name: str, seed: int) -> list[Row]:
        self.link(f"{name.replace('-', '_')}_plain")
        return [self.simulate(name, name, cells, alpha, beta, *shape, seed)
                for cells, shape in SHAPES for alpha in ALPHAS for beta in BETAS]

    def kernel(self, name: str) -> list[Row]:
        self.link(f"kernel_{name}")
        return [self.simulate(f"{HERE / 'kernels.pas'}:{name}", size) for size in KERNEL_SIZES]


def write_timings(path: Path, rows: list[Row]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list({name: None for row in rows for name in row}))
        writer.writeheader()
        writer.writerows(rows)


def points_of(rows: list[dict[str, Any]], prediction: str) -> list[Point]:
    return [Point(row["source"], row["measured"], row[prediction])
            for row in rows if row["source"] in COMPACTORS]


def report(points: list[Point]) -> None:
    median, worst = median_error(points), worst_error(points)
    print(f"AVR, {len(points)} runs, each compactor left out of its fit: "
          f"median error {median:.1%} {verdict(TARGET_MEDIAN, median <= TARGET_MEDIAN)}, "
          f"worst {worst:.1%} {verdict(TARGET_WORST, worst <= TARGET_WORST)}")
    groups = by_name(points)
    cycles = {name: statistics.mean(point.measured for point in groups[name]) for name in groups}
    for name in sorted(groups, key=cycles.__getitem__):
        print(f"  {name:16} {cycles[name]:8.0f} cycles  {summary(groups[name])}")


def save_table(fitted: Path, path: Path, flags: str, points: list[Point]) -> None:
    version = run("avr-gcc", "-dumpversion").strip()
    rows = [line for line in fitted.read_text().splitlines() if not line.startswith("#")]
    path.write_text("\n".join([
        "# An ATmega1284P with 16-bit words, fitted to the compactors and kernels under simavr",
        "# processor: ATmega1284P",
        f"# compiler: avr-gcc {version}",
        f"# flags: {flags}",
        f"# error: {summary(points)}, each compactor left out",
        "# command: tests/bench/bench_avr.py --table formulas/builtin/avr.csv",
        *rows, ""]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flags", default=FLAGS, help="for avr-gcc (%(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="chooses the heaps")
    parser.add_argument("--table", type=Path, help="write the fitted table")
    parser.add_argument("--timings", type=Path, help="keep the file that `fit` reads")
    options = parser.parse_args()
    if not shutil.which("avr-gcc"):
        sys.exit("this needs gcc-avr, avr-libc, simavr, libsimavr-dev and libelf-dev")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        bench = Bench(folder, options.flags)
        kernels = re.findall(r"^KERNEL\((\w+)\)", (HERE / "kernels.c").read_text(), re.M)
        timings = (options.timings or folder / "timings.csv").resolve()
        write_timings(timings, [*(row for name in COMPACTORS
                                  for row in bench.compactor(name, options.seed)),
                                *(row for name in kernels for row in bench.kernel(name))])
        result = tool("fit", timings, "--optional", OPTIONAL, "--with", HERE / "ties.tf",
                      "-o", folder / "table.csv")
        points = points_of(result["rows"], "source_left_out")
        report(points)
        print(f"  with nothing left out: {summary(points_of(result['rows'], 'fitted'))}")
        if options.table:
            save_table(folder / "table.csv", options.table, options.flags, points)


if __name__ == "__main__":
    main()
