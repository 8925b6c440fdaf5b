#!/usr/bin/env python3
"""How well real time is predicted on this computer: the C compactors, each from the others, and
the examples, from the table of `calibrate`, whose kernels they are not among."""
import argparse
import re
import statistics
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from accuracy import ROOT, Point, median_error, run, summary, tool, verdict, worst_error

TARGET_COMPACTORS, TARGET_PAIRS, TARGET_EXAMPLES, TARGET_SECONDS = 0.10, 0.90, 0.20, 40
RUNS = 25


class Example(NamedTuple):
    name: str
    entry: str
    sizes: tuple[str, str]
    # Calls in one timing, after one to warm up; 0 for a routine that uses up its input.
    calls: int = 0


# The two examples at the costs of MIX state their own times, so no table applies to them.
EXAMPLES = [
    Example("binary-search", "Find", ("N=1000", "N=100000"), 20000),
    Example("bubble", "Sort", ("N=500", "N=2000")),
    Example("euclid", "Gcd", ("M=987 N=610", "M=1836311903 N=1134903170"), 10000),
    Example("gauss", "Solve", ("N=100", "N=200")),
    Example("hanoi", "MoveTower", ("N=16", "N=20")),
    Example("heapsort", "Sort", ("N=5000", "N=50000")),
    Example("insertion", "Sort", ("N=1000", "N=4000")),
    Example("matrix-product", "Multiply", ("L=50 M=50 N=50", "L=150 M=150 N=150"), 2),
    Example("maximum", "Greatest", ("N=10000", "N=60000"), 20),
    Example("quicksort", "Sort", ("N=5000", "N=50000")),
    Example("selection", "Sort", ("N=1000", "N=3000")),
    Example("sieve", "CountPrimes", ("N=100000", "N=500000"), 2),
]

CLOCK = """var started, sink: int64; turn: longint;
function Microseconds: int64;
var now: TimeVal;
begin
  fpGetTimeOfDay(@now, nil);
  Microseconds := int64(now.tv_sec) * 1000000 + now.tv_usec
end;
"""


def timed_text(example: Example, size: str) -> str:
    """The example at that size, ending with its entry's call and the microseconds that took."""
    text = (ROOT / f"examples/{example.name}.pas").read_text()
    for name, value in re.findall(r"(\w+)=(\d+)", size):
        text = re.sub(rf"(?m)^(const.*\b{name} = )\d+", rf"\g<1>{value}", text, count=1)
    text = re.sub(r"(?m)^program \w+;", r"\g<0> uses BaseUnix, Unix;", text)
    declarations, main = text.rsplit("\nbegin\n", 1)
    found = re.search(rf"(writeln\()?({example.entry}\b(\([^()]*\))?)", main)
    assert found, f"{example.name} does not call {example.entry}"
    call = f"sink := {found[2]}" if found[1] else found[2]
    return (f"{declarations}\n{CLOCK}begin\n{main[:found.start()]}{call if example.calls else ''};\n"
            f"started := Microseconds;\nfor turn := 1 to {max(1, example.calls)} do {call};\n"
            "writeln(Microseconds - started)\nend.\n")


def compile_timed(folder: Path, example: Example, size: str, flags: str) -> Path:
    source = folder / f"timed{len(list(folder.glob('*.pas')))}.pas"
    source.write_text(timed_text(example, size))
    run("fpc", "-v0", *flags.split(), source)
    return source.with_suffix("")


def predicted_nanoseconds(example: Example, size: str, table: Path) -> float:
    settings = [word for setting in size.split() for word in ("--set", setting)]
    checked = tool("check", f"examples/{example.name}.pas", "--entry", example.entry,
                   "--machine", table, "--unit", "ns", *settings)
    return float(Fraction(checked["time"]))


def bench_examples(folder: Path, flags: str) -> None:
    table, start = folder / "table.csv", time.monotonic()
    errors = tool("calibrate", *(["--flags", flags] if flags else []), "-o", table)["errors"]
    seconds = time.monotonic() - start
    print(f"calibrate: {seconds:.0f} s (target {TARGET_SECONDS} s: "
          f"{'met' if seconds < TARGET_SECONDS else 'MISSED'}); median error on its kernels "
          f"{errors['fitted']['median']:.1%}, each left out {errors['source_left_out']['median']:.1%}")
    cases = [(example, size) for example in EXAMPLES for size in example.sizes]
    programs = [compile_timed(folder, example, size, flags) for example, size in cases]
    rounds = [[int(run(program)) for program in programs] for _ in range(RUNS)]
    points = [Point(example.name, 1000 * min(times) / max(1, example.calls),
                    predicted_nanoseconds(example, size, table))
              for (example, size), times in zip(cases, zip(*rounds))]
    median = median_error(points)
    print(f"examples under fpc {flags or 'with no flags'}, {len(points)} runs, by the calibrated "
          f"table: median error {median:.1%} "
          f"{verdict(TARGET_EXAMPLES, median <= TARGET_EXAMPLES)}, worst {worst_error(points):.1%}")
    for (_, size), point in zip(cases, points):
        print(f"  {point.name:15} {size:26} {point.measured / 1000:10.3f} us {point.error:+6.0%}")


def by_rescaled_pdp10(runs: list[dict[str, Any]]) -> list[Point]:
    """The table of 1983 times one factor, which is the median over the other compactors."""
    return [Point(run["compactor"], run["measured"], run["pdp10"] * statistics.median(
        other["measured"] / other["pdp10"] for other in runs
        if other["compactor"] != run["compactor"])) for run in runs]


def print_race(label: str, race: dict[str, Any], has_targets: bool = False) -> None:
    median, share = race["error"]["median"], race["pairs_right"] / race["pairs"]
    verdicts = [f" {verdict(TARGET_COMPACTORS, median <= TARGET_COMPACTORS)}",
                f" {verdict(TARGET_PAIRS, share >= TARGET_PAIRS)}"] if has_targets else ["", ""]
    print(f"compactors, {label}, each left out: median error {median:.1%}{verdicts[0]}, "
          f"worst {race['error']['worst']:.1%}\n"
          f"  the faster named in {share:.1%} of {race['pairs']} pairs{verdicts[1]}\n"
          f"  by the PDP-10's table, rescaled: {summary(by_rescaled_pdp10(race['runs']))}", flush=True)


def bench_compactors(charts: Path | None, large: bool) -> None:
    chart = ["-o", charts / "prediction-compactors.svg"] if charts else []
    # The model was chosen on the heaps of seed 1.
    race = tool("validate", "--time", "--seed", 2, *chart)
    print_race("100000 cells", race, has_targets=True)
    names = {run["compactor"] for run in race["runs"]}
    means = {name: [statistics.mean(run[key] for run in race["runs"] if run["compactor"] == name)
                    for key in ("measured", "memmove", "pdp10")] for name in names}
    for name, (measured, memmove, pdp10) in sorted(means.items(), key=lambda item: item[1]):
        print(f"  {name:16} {measured:6.2f} ms {measured / memmove:5.0f} memmoves "
              f"{pdp10 / 1000:6.1f} s on the PDP-10")
    if large:
        print_race("cells of 3 to 12 words",
                   tool("validate", "--time", "--seed", 2, "--sizes", "3:12", "--pointers", "0:4"))
        print_race("3 million cells", tool("validate", "--time", "--seed", 2, "--cells", 3000000,
                                           "--alpha", "0.1,0.5,0.9", "--repeats", 2))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["compactors", "examples"])
    parser.add_argument("--large", action="store_true", help="also mixed cells, and 3 million")
    parser.add_argument("--flags", action="append", help="for Free Pascal (none, and then -O2)")
    parser.add_argument("--charts", type=lambda text: Path(text).resolve(), help="a folder for them")
    options = parser.parse_args()
    if options.only != "examples":
        bench_compactors(options.charts, options.large)
    if options.only != "compactors":
        for flags in options.flags or ["", "-O2"]:
            with tempfile.TemporaryDirectory() as folder:
                bench_examples(Path(folder), flags)


if __name__ == "__main__":
    main()
