#!/usr/bin/env python3
"""How many loops stay open in the programs among Free Pascal's sources; see docs/loops.md.

FPCSRC may name the folder of those sources. BASELINE may name another build, such as release 1: then
only the programs that both can read are counted. Programs without a loop or with a class are left out.
"""
import collections
import json
import os
import re
import subprocess
import sys
from pathlib import Path

from harness import PROGRAM

SUFFIXES = {".pas", ".pp", ".lpr", ".dpr"}


def is_wanted(file: Path) -> bool:
    text = file.read_text(errors="replace") if file.suffix in SUFFIXES and file.is_file() else ""
    return bool(re.search(r"^\s*program\s", text, re.I | re.M) and re.search(r"\b(for|while|repeat)\b", text, re.I)
                and not re.search(r"=\s*class\b", text, re.I))


def open_loops(tool: Path, file: Path, *options: str) -> list[str] | None:
    """Their keywords; None if the program is refused."""
    done = subprocess.run([str(tool), "derive", str(file), "--format", "json", *options],
                          capture_output=True, text=True, errors="replace", check=False)
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{file}: status {done.returncode}")
    return None if done.returncode else [found[1].lower() for flow in json.loads(done.stdout)["open"]
                                         if (found := re.match(r"(FOR|WHILE|REPEAT)_", flow["name"]))]


def main(sources: Path, baseline: str | None) -> None:
    totals: dict[str, collections.Counter[str]] = collections.defaultdict(collections.Counter)
    programs = 0
    for file in filter(is_wanted, sorted(sources.rglob("*"))):
        found = {"baseline": open_loops(Path(baseline), file)} if baseline else {}
        found["as they are"] = open_loops(PROGRAM, file)
        units = file.parent.parent / "src"
        found["with -I for the package's units"] = (
            open_loops(PROGRAM, file, "-I", str(units)) if units.is_dir() else found["as they are"])
        if None not in found.values():
            programs += 1
            for label, loops in found.items():
                totals[label].update(loops)
    print(f"Open loops in {programs} programs of {sources}")
    for label, loops_by_kind in totals.items():
        print(f"{loops_by_kind.total():6} {label}: " + ", ".join(f"{count} {kind}" for kind, count in sorted(loops_by_kind.items())))


if __name__ == "__main__":
    folder = Path(os.environ.get("FPCSRC", "/usr/share/fpcsrc"))
    if not folder.is_dir():
        sys.exit(f"{folder} is missing: install fpc-source, or set FPCSRC")
    main(folder, os.environ.get("BASELINE"))
