#!/usr/bin/env python3
"""Counts the C compactors' cycles on a simulated ATmega1284P, and predicts each from the others.

With --table formulas/builtin/avr.csv it regenerates the built-in machine `avr`.
"""
import argparse
import csv
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
HERE = ROOT / "tests/bench/avr"
PROGRAM = Path(os.environ.get("TIMEFORMULA_BUILD", ROOT / "build")).resolve() / "timeformula"
COMPACTORS = sorted(path.stem for path in (ROOT / "compactors").glob("*.pas"))
ALGORITHMS = [f"compactors/{name}.c" for name in [*COMPACTORS, "breaktable"]]
SUPPORT = [*(f"compactors/{name}.c" for name in "heap generate mark survey verify registry".split()),
           *(f"support/{name}.c" for name in "arena map random vector".split())]
COMMON = ["-std=gnu11", "-I.", "-DHEAP_WORD_BITS=16"]
FLAGS = "-O1 -flto"
OPTIONAL = "TAKEN,LOOPEXIT,VARSHIFT"
# Cells; then the least and most words, and the least and most pointers, of a cell.
SHAPES = [(1000, (5, 5, 2, 2)), (650, (3, 12, 0, 4))]
ALPHAS, BETAS = (0.1, 0.3, 0.5, 0.7, 0.9), (0.3, 0.9)
KERNEL_SIZES = (400, 1000, 2000)
TARGET_MEDIAN, TARGET_WORST = 0.05, 0.10

Row = dict[str, str]


def run(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], cwd=ROOT, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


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
        for source in [*ALGORITHMS, HERE / "kernels.c"]:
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


def fit(timings: Path, *options: object) -> dict[str, Any]:
    return json.loads(run(PROGRAM, "fit", timings, "--format", "json", *options))


def errors_of(result: dict[str, Any], names: list[str], key: str = "source_left_out") -> list[float]:
    return [abs(row[key] / row["measured"] - 1) for row in result["rows"] if row["source"] in names]


def summary(errors: list[float]) -> str:
    return f"median {statistics.median(errors):.1%}, worst {max(errors):.1%}"


def verdict(figure: float, target: float) -> str:
    return f"target {target:.0%}: {'met' if figure <= target else 'MISSED'}"


def report(result: dict[str, Any]) -> None:
    errors = errors_of(result, COMPACTORS)
    median, worst = statistics.median(errors), max(errors)
    print(f"AVR, {len(errors)} runs, each compactor left out of its fit: "
          f"median error {median:.1%} ({verdict(median, TARGET_MEDIAN)}), "
          f"worst {worst:.1%} ({verdict(worst, TARGET_WORST)})")
    cycles = {name: statistics.mean(row["measured"] for row in result["rows"]
                                    if row["source"] == name) for name in COMPACTORS}
    for name in sorted(COMPACTORS, key=cycles.__getitem__):
        print(f"  {name:16} {cycles[name]:8.0f} cycles  {summary(errors_of(result, [name]))}")
    print(f"  with nothing left out: {summary(errors_of(result, COMPACTORS, 'fitted'))}")


def save_table(fitted: Path, path: Path, flags: str, result: dict[str, Any]) -> None:
    version = run("avr-gcc", "-dumpversion").strip()
    rows = [line for line in fitted.read_text().splitlines() if not line.startswith("#")]
    path.write_text("\n".join([
        "# An ATmega1284P with 16-bit words, fitted to the compactors and kernels under simavr",
        "# processor: ATmega1284P",
        f"# compiler: avr-gcc {version}",
        f"# flags: {flags}",
        f"# error, source left out: {summary(errors_of(result, COMPACTORS))} over the compactors",
        "# command: tests/bench/bench_avr.py --table formulas/builtin/avr.csv",
        *rows, ""]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--flags", default=FLAGS, help="for avr-gcc (%(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="chooses the heaps")
    parser.add_argument("--table", type=Path, help="write the fitted table")
    parser.add_argument("--timings", type=Path, help="keep the file that `fit` reads")
    parser.add_argument("--chart", type=Path, help="draw predicted against counted cycles")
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
        result = fit(timings, "--optional", OPTIONAL, "--with", HERE / "ties.tf",
                     "-o", folder / "table.csv")
        report(result)
        if options.table:
            save_table(folder / "table.csv", options.table, options.flags, result)


if __name__ == "__main__":
    main()
