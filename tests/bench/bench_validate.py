#!/usr/bin/env python3
"""The time of `validate` for all the compactors on a 5 by 2 grid, and its memory on large heaps."""
import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("TIMEFORMULA_BUILD", ROOT / "build")) / "timeformula"
GRID_TARGET_SECONDS = 10


def measure(*arguments: str) -> tuple[float, float, int]:
    """The seconds on the clock, seconds of processor and peak bytes of one run, which must pass."""
    start = time.monotonic()
    with subprocess.Popen([PROGRAM, *arguments], stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"{' '.join(arguments)} ended with status {child.returncode}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.monotonic() - start, usage.ru_utime + usage.ru_stime, peak


def main() -> None:
    seconds, processor, _ = measure("validate", "--alpha", "0.1,0.3,0.5,0.7,0.9", "--beta", "0.3,0.9")
    verdict = "met" if seconds < GRID_TARGET_SECONDS else "MISSED"
    print(f"validate, all compactors x 5 x 2 heaps of 100000 cells: {seconds:.1f} s, "
          f"{processor:.1f} s of processor (target {GRID_TARGET_SECONDS} s: {verdict})", flush=True)
    for cells in (10**6, 10**7):
        _, processor, peak = measure("validate", "lisp2", "table", "--cells", str(cells))
        print(f"validate lisp2 table, {cells} cells: {processor:.1f} s of processor, {peak / 1e6:.0f} MB, "
              f"{peak / cells:.0f} bytes a cell (the heap itself has 20)", flush=True)


if __name__ == "__main__":
    main()
