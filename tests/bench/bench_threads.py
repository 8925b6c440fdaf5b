#!/usr/bin/env python3
"""The parallel Compressor's speed-up on the clock, beside that of its formulas; the concurrent one's pause."""
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TIMEFORMULA_BUILD", ROOT / "build"))
CELLS = 2_000_000


def output(*command: object) -> str:
    return subprocess.run([str(word) for word in command], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def counted(workers: int) -> dict[str, float]:
    report = output(BUILD / "timeformula", "validate", "compressor-parallel", "--cells", CELLS,
                    "--threads", workers, "--format", "json")
    return dict(json.loads(report)["runs"][0]["threads"]["pdp10_seconds"])


def main() -> None:
    cores = os.cpu_count() or 1
    with tempfile.TemporaryDirectory() as folder:
        timer = Path(folder) / "threads"
        output("cc", "-O2", "-I.", "-o", timer, "tests/bench/threads.c", BUILD / "libtimeformula.a",
               "-ljansson", "-lisl", "-lgmp", "-lm", "-pthread")
        print(f"compressor-parallel, {CELLS} cells, {cores} cores: speed-up over its own work on one thread")
        print("threads  static: formula  clock   dynamic: at least  counted  clock   over compressor: clock")
        for workers in sorted({cores, *(2**i for i in range(cores.bit_length()))}):
            model = counted(workers)
            clock = {name: float(value) for name, value in re.findall(r"(\w+)=(\S+)", output(timer, CELLS, workers))}
            print(f"{workers:7}{model['work'] / model['static']:17.2f}{clock['one'] / clock['static']:7.2f}"
                  f"{model['work'] / model['bound']:20.2f}{model['work'] / model['dynamic']:9.2f}"
                  f"{clock['one'] / clock['dynamic']:7.2f}{clock['serial'] / clock['dynamic']:25.2f}", flush=True)
    print(f"compressor-concurrent: a pause of {1e3 * clock['pause']:.1f} ms, where compressor stops for "
          f"{1e3 * clock['serial']:.1f} ms")
    for barrier in ("userfaultfd", "mprotect"):
        if barrier in clock:
            print(f"  the whole run behind {barrier}, with its mutator: {1e3 * clock[barrier]:.1f} ms")


if __name__ == "__main__":
    main()
