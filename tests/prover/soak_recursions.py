#!/usr/bin/env python3
"""Holds `derive` against the tallies of random recursions under Free Pascal.

soak_recursions.py SEED COUNT tries that many programs; with SEED alone it prints one.
"""
import collections
import subprocess
import sys
import tempfile
from pathlib import Path

from test_random_recursions import DATA, generate, hold, own_tallies

BATCH = 100


def survey(first, count):
    outcomes = collections.Counter()
    with tempfile.TemporaryDirectory() as name:
        for start in range(first, first + count, BATCH):
            seeds = range(start, min(start + BATCH, first + count))
            tallies = own_tallies(Path(name), seeds)
            for seed in seeds:
                try:
                    kind, held = hold(Path(name), seed, tallies)
                    outcomes.update({kind: 1, "counts compared": held})
                except (AssertionError, subprocess.TimeoutExpired) as failure:
                    outcomes["MISMATCH"] += 1
                    print(f"seed {seed}: {failure}", flush=True)
    for outcome, times in outcomes.most_common():
        print(f"{times:6} {outcome}")
    return outcomes["MISMATCH"] > 0


if __name__ == "__main__":
    if len(sys.argv) == 2:
        print(DATA + generate(int(sys.argv[1])))
    else:
        sys.exit(survey(int(sys.argv[1]), int(sys.argv[2])))
