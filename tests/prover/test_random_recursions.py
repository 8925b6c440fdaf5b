"""Random recursions: what `derive` predicts, against what each tallies of itself under Free Pascal."""
import collections
import json
import random
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE), str(HERE.parent)]

from harness import PROGRAM, evaluate
from random_recursions import MOST_MARKS, generate

SEEDS = range(40)
DATA = "var data: array[0..7] of longint;\n"
ENDLESS, TOO_LONG = "endless", "long"
TALLYING = """{$mode objfpc}
uses sysutils;
var tally: array[1..%(marks)d] of int64; steps, depth, seed, n, m, i: longint;
%(data)s
procedure Count(mark: longint);
begin inc(tally[mark]); inc(steps); if steps > 300000 then raise Exception.Create('long') end;
procedure Enter;
begin inc(depth); if depth > 20000 then raise Exception.Create('endless') end;
%(cases)s
begin
  for i := 0 to 7 do data[i] := i mod 3;
  while not seekeof do begin
    read(seed, n, m); steps := 0; depth := 0; fillchar(tally, sizeof(tally), 0);
    try
      case seed of %(calls)s end;
      for i := 1 to %(marks)d do write(tally[i], ' ');
      writeln
    except on failure: Exception do writeln(failure.Message) end
  end
end.
"""


def run(folder, *arguments, stdin=""):
    return subprocess.run(arguments, cwd=folder, input=stdin, capture_output=True, text=True, timeout=300)


def points_of(seed):
    choose = random.Random(seed).randint
    return [(choose(-3, 1), choose(-2, 3)), (choose(1, 4), choose(0, 3)), (choose(5, 9), choose(1, 4)),
            (choose(10, 17), choose(-1, 6)), (choose(18, 140), choose(0, 9))]


def tallying_case(seed):
    text = re.sub(r"\bV(\d+)", r"Count(\1)", generate(seed))
    text = text.replace("{enter}", "Enter;").replace("{leave}", "; dec(depth)").replace("exit", "dec(depth); exit")
    return f"procedure Case{seed}(n0, m0: longint);\n{text}begin Start(n0, m0) end;\n"


def own_tallies(folder, seeds):
    """For each seed and point, the count of each mark, or why the run was stopped."""
    (folder / "tallying.pas").write_text(TALLYING % {
        "marks": MOST_MARKS, "data": DATA, "cases": "".join(map(tallying_case, seeds)),
        "calls": " ".join(f"{seed}: Case{seed}(n, m);" for seed in seeds)})
    built = run(folder, "fpc", "-v0", "tallying.pas")
    assert built.returncode == 0, built.stdout
    runs = [(seed, point) for seed in seeds for point in points_of(seed)]
    lines = run(folder, "./tallying", stdin="\n".join(f"{seed} {n} {m}" for seed, (n, m) in runs)).stdout.splitlines()
    assert len(lines) == len(runs)
    return {key: line if line in (ENDLESS, TOO_LONG) else {f"V{i}": int(word) for i, word in enumerate(line.split(), 1)}
            for key, line in zip(runs, lines)}


def derive(folder, *settings, may_fail=False):
    done = run(folder, PROGRAM, "derive", "plain.pas", "--entry", "Start", "--format", "json", *settings)
    if may_fail and done.returncode == 1 and "error: condition" in done.stderr:
        return None
    assert done.returncode == 0, f"{settings}: {done.stderr}"
    return json.loads(done.stdout)


def hold_counts(derived, tally, values):
    """Every count that has no open flow in it must be the tally's. Returns how many there were.

    Roots are evaluated to 100 digits.
    """
    held = 0
    for mark, count in tally.items():
        try:
            predicted = evaluate(derived["operations"].get(mark, "0"), **values)
        except KeyError:
            continue
        assert abs(predicted - count) < 1e-50, f"{mark} at {values}: {predicted}, but the tally is {count}"
        held += count > 0
    return held


def conditions_hold(derived, values):
    """Those about open flows are passed over."""
    for condition in derived["conditions"]:
        try:
            if not evaluate(condition, **values):
                return False
        except KeyError:
            pass
        except (ValueError, ZeroDivisionError):
            return False
    return True


def hold(folder, seed, tallies):
    """Raises AssertionError, or says what kind of answer there was and how many counts it gave."""
    text = generate(seed)
    limit = int(re.search(r"LIMIT = (\d+)", text)[1])
    (folder / "plain.pas").write_text(DATA + text)
    general, held = derive(folder), 0
    for n, m in points_of(seed):
        tally, values = tallies[seed, (n, m)], {"n": n, "m": m, "LIMIT": limit}
        if tally == TOO_LONG:
            continue
        settings = [word for name, value in values.items() for word in ("--set", f"{name}={value}")]
        bound = derive(folder, *settings, may_fail=tally == ENDLESS)
        is_covered = not general.get("definitions") and conditions_hold(general, values)
        if tally == ENDLESS:
            assert not bound or bound["open"], f"it does not end at {values}, but has counts"
            assert general["open"] or not is_covered, f"it does not end at {values}, where its conditions hold"
            continue
        held += hold_counts(bound, tally, {})
        held += hold_counts(general, tally, values) if is_covered else 0
    return "open" if general["open"] else "a recurrence" if general.get("definitions") else "closed", held


class RandomRecursions(unittest.TestCase):
    def test_counts_agree_with_the_programs_own_tally(self):
        kinds = collections.Counter()
        with tempfile.TemporaryDirectory() as name:
            tallies = own_tallies(Path(name), SEEDS)
            for seed in SEEDS:
                with self.subTest(seed=seed):
                    kind, held = hold(Path(name), seed, tallies)
                    kinds[kind] += held > 0
        self.assertGreater(kinds["closed"], 3, kinds)
        self.assertGreater(kinds["a recurrence"], 3, kinds)
