#!/usr/bin/env python3
"""timeformula beside its peers, and beside itself on ten times the input; see docs/limits.md.

Arguments choose among the parts: figure7, product, large, scaling. A cost is that of a whole process
with its children: user plus system time, and peak resident memory, with output to a file. Jobs that
are compared run in turn, for up to 15 rounds, and the fastest run of each counts. The answers are checked.
"""
import csv
import json
import re
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Callable, NamedTuple, Union

import workloads
from harness import PROGRAM, ROOT, evaluate

HERE = Path(__file__).resolve().parent
MOST_ROUNDS, LEAST_ROUNDS, ENOUGH_SECONDS = 15, 3, 4
PAPER = ["--machine", "pdp10", "--with", "paper", "--unit", "s"]
FORMATS = ["text", "json", "csv", "latex", "maxima", "python", "c", "tf"]
Word = Union[str, Path]
Command = list[Word]


class Cost(NamedTuple):
    seconds: float
    peak: int
    output: str


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.usage = self.compile("cc", "usage.c")

    def compile(self, compiler: str, source: str, *libraries: str) -> Path:
        binary = self.folder / Path(source).stem
        subprocess.run([compiler, "-O2", "-o", str(binary), str(HERE / source), *libraries], check=True)
        return binary

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def once(self, *command: Word) -> Cost:
        with open(self.folder / "output", "w+", encoding="utf-8") as output:
            subprocess.run([self.usage, "used", *command], cwd=self.folder, stdin=subprocess.DEVNULL,
                           stdout=output, check=True)
            output.seek(0)
            seconds, peak = (self.folder / "used").read_text().split()
            return Cost(float(seconds), int(peak), output.read())

    def best(self, *commands: Command) -> list[Cost]:
        rounds: list[list[Cost]] = []
        while len(rounds) < LEAST_ROUNDS or (
                len(rounds) < MOST_ROUNDS and sum(run.seconds for runs in rounds for run in runs) < ENOUGH_SECONDS):
            rounds.append([self.once(*command) for command in commands])
        return [min(runs) for runs in zip(*rounds)]

    def maxima(self, script: str) -> Command:
        self.write("job.mac", f"display2d: false$ linel: 100000$ ratprint: false$\n{script}\n")
        return ["maxima", "--very-quiet", '--batch-string=batchload("job.mac")$']

    def derive(self, name: str, text: str, *options: str) -> Command:
        return [PROGRAM, "derive", self.write(name, text), "--machine", "pdp10", *options]


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"wrong answer: {what}")


def show(name: str, cost: Cost, remark: str = "") -> None:
    print(f"  {name:36}{cost.seconds:9.4f} s{cost.peak / 1e6:7.0f} MB   {remark}".rstrip(), flush=True)


def speed_beside(ours: Cost, peer: Cost) -> str:
    ratio = peer.seconds / ours.seconds
    return f"{ratio:.1f} times faster" if ratio >= 1 else f"{1 / ratio:.1f} times slower"


def show_peer(name: str, peer: Cost, ours: Cost) -> None:
    show(name, peer, f"timeformula is {speed_beside(ours, peer)}")


def figure7(bench: Bench) -> None:
    print("Figure 7, bound and simplified: we start from the Pascal, Maxima from the formula.")
    print("The aim is to be 50 times faster.")
    formula = json.loads(bench.once(PROGRAM, "derive", "lisp2", "--format", "json").output)["formula"]
    with open(ROOT / "formulas/builtin/pdp10.csv", encoding="utf-8") as table:
        times = [f"{row[0]}: {row[1]}" for row in csv.reader(table) if row[-1] == "Table II"]
    paper = re.sub(r"\{.*?\}|\(\*.*?\*\)|//[^\n]*", "", (ROOT / "formulas/builtin/paper.tf").read_text(),
                   flags=re.DOTALL)
    definitions = dict(re.findall(r"(\w+)\s*:=\s*([^;]+);", paper))
    needed = [name for name in definitions if re.search(rf"\b{name}\b", formula)]
    for name in needed:  # grows until it has all that they refer to
        needed += [word for word in re.findall(r"\w+", definitions[name]) if word in definitions.keys() - needed]
    bindings = "$ ".join(times + [f"{name}: {definitions[name]}" for name in needed])
    ours, peer = bench.best([PROGRAM, "derive", "lisp2", *PAPER],
                            bench.maxima(f"T: {formula}$ {bindings}$ print(ratsimp(ev(T, infeval)/10^6))$"))
    bound = json.loads(bench.once(PROGRAM, "derive", "lisp2", *PAPER, "--format", "json").output)["formula"]
    point = {"alpha": Fraction(2, 7), "beta": Fraction(3, 11)}
    require(evaluate(peer.output.strip().splitlines()[-1], **point) == evaluate(bound, **point), "Figure 7")
    show("timeformula", ours)
    show_peer("Maxima", peer, ours)


def product(bench: Bench) -> None:
    print("f*(f + 1) for f = (1 + x + y + z + t)^15, printed. The aim is at most twice FLINT's time.")
    base = "(1+x+y+z+t)^15"
    terms, largest = 46376, "1370874167589326400"  # 34!/(30! 4!), and 30!/6!^5

    def checked(name: str, cost: Cost) -> Cost:
        text = re.sub(r"[\s\\]", "", cost.output)
        require(largest in text and text.count("+") >= terms - 1, name)
        return cost

    source = bench.write("product.tf", f"P := f*(f + 1); f := {base};")
    ours, flint = bench.best([PROGRAM, "derive", source, "--format", "tf"],
                             [bench.compile("cc", "product_flint.c", "-lflint", "-lgmp")])
    show("timeformula", checked("timeformula", ours))
    show_peer("FLINT", checked("FLINT", flint), ours)
    form = f"Symbols x,y,z,t;\nLocal f = {base};\n.sort\nDrop f;\nLocal p = f*(f+1);\nPrint;\n.end\n"
    slow_peers: dict[str, Command] = {
        "FORM": ["form", "-q", bench.write("job.frm", form)],
        "Maxima": bench.maxima(f"f: rat({base})$ print(string(ratexpand(f*(f+1))))$"),
        "GiNaC": [bench.compile("c++", "product_ginac.cpp", "-lginac", "-lcln")]}
    for name, command in slow_peers.items():
        show_peer(f"{name}, run once", checked(name, bench.once(*command)), ours)


def large(bench: Bench) -> None:
    text = workloads.many_routines(20000)
    print(f"{len(text.splitlines())} lines of Pascal in 20000 routines, with 40000 open flows, to a bound formula.")
    print("The aim is to be 5 times faster than the compiler's front half, in half its memory.")
    derive = bench.derive("big.pas", text)
    peer, *costs = bench.best(["fpc", "-s", "big.pas"], *([*derive, "--format", name] for name in FORMATS))
    require(len(json.loads(costs[FORMATS.index("json")].output)["open"]) == 40000, "open flows")
    show("fpc -s", peer)
    for name, ours in zip(FORMATS, costs):
        show(f"timeformula, as {name}", ours, f"{speed_beside(ours, peer)}, in {ours.peak / peer.peak:.0%} of its memory")


class Shape(NamedTuple):
    make: Callable[[int], str]
    size: int
    open_per_part: int  # flows that stay open for each unit of size
    options: tuple[str, ...] = ()
    extension: str = "pas"


WORST = ("--case", "worst")
SHAPES = [Shape(workloads.many_routines, 2000, 2), Shape(workloads.huge_routine, 2000, 2),
          Shape(workloads.call_chain, 2000, 2), Shape(workloads.dense_gotos, 2000, 1),
          Shape(workloads.long_sum, 10000, 0, extension="tf"), Shape(workloads.c_functions, 500, 2, extension="c"),
          Shape(workloads.many_pieces, 400, 0), Shape(workloads.few_pieces, 400, 0, ("--pieces",)),
          Shape(workloads.searches, 100, 0, WORST), Shape(workloads.many_routines, 500, 1, WORST),
          Shape(workloads.huge_routine, 500, 1, WORST)]


def scaling(bench: Bench) -> None:
    print("Ten times the input, as JSON. The aim is at most 12 times the time and the memory.")
    for shape in SHAPES:
        name = " ".join([shape.make.__name__.replace("_", " "), *shape.options])
        sizes = shape.size, 10 * shape.size
        small, big = bench.best(*(bench.derive(f"input{size}.{shape.extension}", shape.make(size), *shape.options,
                                               "--format", "json") for size in sizes))
        for size, cost in zip(sizes, (small, big)):  # giving up would be quick too
            require(len(json.loads(cost.output)["open"]) == shape.open_per_part * size, f"open flows of {name}")
        show(f"{name}, {sizes[0]}", small)
        show(f"{name}, {sizes[1]}", big,
             f"{big.seconds / small.seconds:.1f} times the time, {big.peak / small.peak:.1f} times the memory")


def main() -> None:
    parts = {part.__name__: part for part in (figure7, product, large, scaling)}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        for name in sys.argv[1:] or parts:
            parts[name](bench)


if __name__ == "__main__":
    main()
