#!/usr/bin/env python3
"""Holds means against the enumeration of random programs: soak_means.py SEED COUNT."""
import collections
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from test_random_means import try_seed  # noqa: E402


def main(first: int, count: int) -> bool:
    outcomes = collections.Counter({"faults": 0})
    for seed in range(first, first + count):
        try:
            outcomes.update(try_seed(seed))
        except AssertionError as fault:
            outcomes["faults"] += 1
            print(fault, flush=True)
    for outcome, times in sorted(outcomes.items()):
        print(f"{times:7} {outcome}")
    return outcomes["faults"] > 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
