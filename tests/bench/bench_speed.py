#!/usr/bin/env python3
"""timeformula beside its peers, and beside itself on ten times the input; see docs/speed.md.

Arguments choose among the parts: figure7, product, large, scaling. The answers are checked.
"""
import csv
import json
import re
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, Union

import workloads
from harness import PROGRAM, ROOT, evaluate

HERE = Path(__file__).resolve().parent
MOST_RUNS, ENOUGH_SECONDS = 15, 5
PAPER = ["--machine", "pdp10", "--with", "paper", "--unit", "s"]
Word = Union[str, Path]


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

    def best(self, *command: Word) -> Cost:
        runs = [self.once(*command)]
        while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < ENOUGH_SECONDS:
            runs.append(self.once(*command))
        return min(runs)

    def maxima(self, script: str) -> Cost:
        self.write("job.mac", f"display2d: false$ linel: 100000$ ratprint: false$\n{script}\n")
        return self.best("maxima", "--very-quiet", '--batch-string=batchload("job.mac")$')


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"wrong answer: {what}")


def show(name: str, cost: Cost, remark: str = "") -> None:
    print(f"  {name:24}{cost.seconds:9.4f} s{cost.peak / 1e6:7.0f} MB   {remark}".rstrip(), flush=True)


def verdict(is_met: bool, target: str) -> str:
    return f"(target {target}: {'met' if is_met else 'MISSED'})"


def show_peer(name: str, peer: Cost, ours: Cost, least: float) -> None:
    ratio = peer.seconds / ours.seconds
    show(name, peer, f"{ratio:.2f} times ours {verdict(ratio >= least, f'{least:.2g}')}")


def figure7(bench: Bench) -> None:
    print("Figure 7, bound and simplified: we start from the Pascal, Maxima from the formula")
    ours = bench.best(PROGRAM, "derive", "lisp2", *PAPER)
    show("timeformula", ours)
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
    peer = bench.maxima(f"T: {formula}$ {bindings}$ print(ratsimp(ev(T, infeval)/10^6))$")
    bound = json.loads(bench.once(PROGRAM, "derive", "lisp2", *PAPER, "--format", "json").output)["formula"]
    point = {"alpha": Fraction(2, 7), "beta": Fraction(3, 11)}
    require(evaluate(peer.output.strip().splitlines()[-1], **point) == evaluate(bound, **point), "Figure 7")
    show_peer("Maxima", peer, ours, 50)


def product(bench: Bench) -> None:
    print("f*(f + 1) for f = (1 + x + y + z + t)^15, printed")
    base = "(1+x+y+z+t)^15"
    terms, largest = 46376, "1370874167589326400"  # 34!/(30! 4!), and 30!/6!^5

    def checked(name: str, cost: Cost) -> Cost:
        text = re.sub(r"[\s\\]", "", cost.output)
        require(largest in text and text.count("+") >= terms - 1, name)
        return cost

    source = bench.write("product.tf", f"P := f*(f + 1); f := {base};")
    ours = checked("timeformula", bench.best(PROGRAM, "derive", source, "--format", "tf"))
    show("timeformula", ours)
    flint = bench.best(bench.compile("cc", "product_flint.c", "-lflint", "-lgmp"))
    show_peer("FLINT", checked("FLINT", flint), ours, 1 / 3)
    form = f"Symbols x,y,z,t;\nLocal f = {base};\n.sort\nDrop f;\nLocal p = f*(f+1);\nPrint;\n.end\n"
    show_peer("FORM", checked("FORM", bench.best("form", "-q", bench.write("job.frm", form))), ours, 10)
    maxima = bench.maxima(f"f: rat({base})$ print(string(ratexpand(f*(f+1))))$")
    show_peer("Maxima", checked("Maxima", maxima), ours, 10)
    ginac = bench.once(bench.compile("c++", "product_ginac.cpp", "-lginac", "-lcln"))
    show_peer("GiNaC", checked("GiNaC", ginac), ours, 10)


def large(bench: Bench) -> None:
    text = workloads.many_routines(20000)
    print(f"{len(text.splitlines())} lines in 20000 routines, with 40000 open flows, to a bound formula")
    command: list[Word] = [PROGRAM, "derive", bench.write("big.pas", text), "--machine", "pdp10"]
    with_counts = bench.best(*command, "--format", "json")
    require(len(json.loads(with_counts.output)["open"]) == 40000, "open flows")
    ours = bench.best(*command, "--format", "tf")
    show("timeformula", ours)
    peer = bench.best("fpc", "-s", "big.pas")
    show_peer("fpc -s", peer, ours, 5)
    print(f"  {'':48}{peer.peak / ours.peak:.2f} times our memory {verdict(peer.peak > ours.peak, '1')}")
    show("timeformula, as JSON", with_counts, f"{peer.seconds / with_counts.seconds:.2f} times faster than fpc")


def scaling(bench: Bench) -> None:
    print("Ten times the input")
    for shape, size in [(workloads.many_routines, 2000), (workloads.huge_routine, 2000),
                        (workloads.call_chain, 2000), (workloads.dense_gotos, 2000), (workloads.long_sum, 10000)]:
        name = shape.__name__.replace("_", " ")
        small, big = (bench.best(PROGRAM, "derive", bench.write("input", shape(n)), "--machine", "pdp10",
                                 "--format", "tf") for n in (size, 10 * size))
        time, memory = big.seconds / small.seconds, big.peak / small.peak
        show(f"{name}, {size}", small)
        show(f"{name}, {10 * size}", big, f"{time:.1f} times the time, {memory:.1f} times the memory "
             f"{verdict(max(time, memory) <= 13, '13')}")


def main() -> None:
    parts = {part.__name__: part for part in (figure7, product, large, scaling)}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        for name in sys.argv[1:] or parts:
            parts[name](bench)


if __name__ == "__main__":
    main()
