#!/usr/bin/env python3
"""Runs the cmocka programs and Python test files under tests/, several at a time."""
import argparse
import os
import re
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

TESTS = Path(__file__).resolve().parent
# A sanitizer's report must not look like the status of bad input.
SANITIZER_OPTIONS = {"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1",
                     "TSAN_OPTIONS": "exitcode=99:halt_on_error=1"}


class Outcome(NamedTuple):
    passed: int
    failed: int
    skipped: int
    report: str


def number(pattern: str, output: str) -> int:
    return sum(int(found) for found in re.findall(pattern, output, re.MULTILINE))


def tally(test: Path, output: str) -> tuple[int, int, int]:
    if test.suffix == ".c":
        return (number(r"^\[  PASSED  \] (\d+) test", output),
                number(r"^\[  FAILED  \] (\d+) test", output),
                number(r"^\[  SKIPPED \] (\d+) test", output))
    failed = number(r"^FAILED \(.*?failures=(\d+)", output) + number(r"^FAILED \(.*?errors=(\d+)", output)
    skipped = number(r"^(?:OK|FAILED) \(.*?skipped=(\d+)", output)
    return max(0, number(r"^Ran (\d+) test", output) - failed - skipped), failed, skipped


def fixed_addresses() -> list[str]:
    """A command prefix, where there is one: older TSans cannot start under newer kernels' random layouts."""
    prefix = ["setarch", "-R"]
    works = shutil.which(prefix[0]) and not subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode
    return prefix if works else []


def run(test: Path, build: Path, prefix: list[str]) -> Outcome:
    name = test.relative_to(TESTS.parent)
    command = ([*prefix, str(build / name.with_suffix(""))] if test.suffix == ".c" else
               [sys.executable, "-B", "-m", "unittest", "discover", "-s", str(test.parent), "-p", test.name])
    environment = {**os.environ, **SANITIZER_OPTIONS, "TIMEFORMULA_BUILD": str(build), "PYTHONPATH": str(TESTS)}
    start = time.monotonic()
    try:
        done = subprocess.run(command, cwd=TESTS.parent, env=environment, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                              errors="replace", timeout=1200, check=False)
    except (OSError, subprocess.TimeoutExpired) as error:
        return Outcome(0, 1, 0, f"FAIL {name}: {error}")
    passed, failed, skipped = tally(test, done.stdout)
    if done.returncode or failed or not passed + skipped:
        return Outcome(passed, max(failed, 1), skipped, f"FAIL {name}\n{done.stdout}")
    left = f"; {skipped} skipped" if skipped else ""
    return Outcome(passed, 0, skipped, f"ok   {name} ({passed} in {time.monotonic() - start:.1f} s{left})")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, action="append", help="a build folder; may be repeated")
    parser.add_argument("--threads", type=Path, help="a build under TSan, for the programs in tests/threads")
    parser.add_argument("--all", action="store_true", help="also the tests that need heavy packages")
    parser.add_argument("pattern", nargs="?", default="", help="run only files whose path has this")
    options = parser.parse_args()
    if options.all:
        os.environ["TIMEFORMULA_TEST_ALL"] = "1"
    tests = [test for test in sorted(TESTS.glob("*/test_*"))
             if test.suffix in (".c", ".py") and options.pattern in str(test.relative_to(TESTS.parent))]
    passed = failed = skipped = 0
    builds = options.build or ([] if options.threads else [TESTS.parent / "build"])
    suites: list[tuple[Path, list[Path], list[str]]] = [(build, tests, []) for build in builds]
    if options.threads:
        suites.append((options.threads, [test for test in tests if test.match("threads/*.c")], fixed_addresses()))
    for build, chosen, prefix in suites:
        print(f"Testing {build}", flush=True)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for outcome in pool.map(run, chosen, repeat(build.resolve()), repeat(prefix)):
                print(outcome.report, flush=True)
                passed, failed, skipped = passed + outcome.passed, failed + outcome.failed, skipped + outcome.skipped
    if skipped:
        print(f"{skipped} skipped" + ("" if options.all else ": `make setup test-all` installs their tools and runs them"))
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or passed == 0)


if __name__ == "__main__":
    sys.exit(main())
