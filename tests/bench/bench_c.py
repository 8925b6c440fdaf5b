#!/usr/bin/env python3
"""What becomes of the loops in real C, and how long one entry takes beside gcc; see docs/c.md.

Our own sources are always measured. SQLITE may name sqlite3.c, and OCAML the folder runtime/ of a
configured OCaml. STRIDE=1 derives every function of SQLite with all that it reaches, which is slow.
"""
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import BUILD, PROGRAM, ROOT

OWN_FLAGS = f'-std=c11 -D_XOPEN_SOURCE=700 -DTIMEFORMULA_VERSION=\\"0\\" -I{ROOT} -I{BUILD}'
FOLDERS = "support symbolic parser flowgraph kirchhoff prover formulas compactors plots measure cli".split()
REFUSED = {"exit_after_call_on_large_stack"}  # by name, since it calls getcontext


def survey(tool: Path, label: str, files: list[Path], how: str, flags: str = "", stride: str = "1") -> bool:
    rows = [line.split() for file in files for line in subprocess.run(
        [str(tool), str(file), stride, how, flags], stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()]
    failed = [row[0] for row in rows if row[1] == "failed"]
    exact, bounded, still_open = (sum(int(row[column]) for row in rows if row[1] != "failed") for column in (2, 3, 4))
    print(f"{label}: {len(rows)} functions, {len(failed)} failed {' '.join(failed)}; "
          f"loops: {exact} exact, {bounded} bounded, {still_open} open", flush=True)
    return set(failed) <= REFUSED


def seconds(*command: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(folder: Path) -> bool:
    tool = folder / "c_loops"
    subprocess.run(["cc", "-O2", "-D_XOPEN_SOURCE=700", f"-I{ROOT}", "-o", str(tool), str(Path(__file__).with_name("c_loops.c")),
                    str(BUILD / "libtimeformula.a"), "-ljansson", "-lisl", "-lgmp", "-lm", "-pthread"], check=True)
    passed = True
    if ocaml := os.environ.get("OCAML"):
        passed &= survey(tool, "compact.c", [Path(ocaml, "compact.c")], "whole", "-DCAML_NAME_SPACE")
    if sqlite := os.environ.get("SQLITE"):
        passed &= survey(tool, "SQLite, each function alone", [Path(sqlite)], "alone")
    own = sorted(file for name in FOLDERS for file in (ROOT / name).rglob("*.c") if "builtin" not in file.parts)
    passed &= survey(tool, "timeformula", own, "whole", OWN_FLAGS)
    if sqlite:
        passed &= survey(tool, "SQLite, with callees", [Path(sqlite)], "whole", stride=os.environ.get("STRIDE", "40"))
        ours = seconds(str(PROGRAM), "derive", sqlite, "--entry", "sqlite3_exec")
        theirs = seconds("gcc", "-O0", "-c", sqlite, "-o", str(folder / "sqlite.o"))
        print(f"sqlite3_exec: {ours:.1f} s; gcc -O0 -c: {theirs:.1f} s")
    return passed


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
