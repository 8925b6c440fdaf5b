"""Cycles that simavr counts, by means that share nothing with `clock`; and a formula's values."""
import re
from fractions import Fraction
from pathlib import Path
from typing import Any

from accuracy import ROOT, run
from harness import evaluate


class Stopwatch:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        run("cc", "-O1", "-o", folder / "entry_cycles", ROOT / "tests/bench/avr/entry_cycles.c",
            "-lsimavr")

    def cycles(self, files: list[Path], entry: str, chip: str, flags: list[str]) -> list[int]:
        """Of each call. The first file defines the entry."""
        wrapper, firmware = self.folder / "wrapper.c", self.folder / "firmware.elf"
        wrapper.write_text(f'#include "{files[0]}"\n'
                           f"__typeof__({entry}) {entry} __attribute__((noinline, noclone));\n")
        run("avr-gcc", f"-mmcu={chip}", "-w", "-o", firmware, wrapper, *files[1:], *flags, "-lm")
        [address] = re.findall(rf"^(\w+) [tT] {entry}$", run("avr-nm", firmware), re.M)
        printed = run(self.folder / "entry_cycles", chip, firmware, address)
        return [int(number) for number in re.findall(r"cycles=(\d+)", printed)]


def value_of(pieces: list[dict[str, Any]], values: dict[str, Fraction]) -> Fraction:
    """The first piece whose conditions hold, or else the last. KeyError for a name with no value."""
    for piece in pieces[:-1]:
        if all(evaluate(condition, **values) for condition in piece["conditions"]):
            return Fraction(evaluate(piece["formula"], **values))
    return Fraction(evaluate(pieces[-1]["formula"], **values))


def source_values(fitted: dict[str, Any], call: dict[str, Any]) -> dict[str, Fraction]:
    """What the source's names in one result stand for in a call from the runs of another."""
    known = {flow["name"]: 0 for flow in fitted["open"]} | call["counts"] | call["paths"]
    return {name: Fraction(value) for name, value in known.items()
            if name not in fitted["machine_flows"]}
