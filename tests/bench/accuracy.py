"""What the benchmarks of predicted time share: running tools, summing up errors, and a chart."""
import json
import os
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("TIMEFORMULA_BUILD", ROOT / "build")).resolve() / "timeformula"


class Point(NamedTuple):
    name: str
    measured: float
    predicted: float

    @property
    def error(self) -> float:
        return self.predicted / self.measured - 1


def run(*command: object, stdin: str = "") -> str:
    done = subprocess.run([str(word) for word in command], cwd=ROOT, input=stdin,
                          capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def tool(*arguments: object) -> dict[str, Any]:
    return json.loads(run(PROGRAM, *arguments, "--format", "json"))


def median_error(points: list[Point]) -> float:
    return statistics.median(abs(point.error) for point in points)


def worst_error(points: list[Point]) -> float:
    return max(abs(point.error) for point in points)


def summary(points: list[Point]) -> str:
    return f"median {median_error(points):.1%}, worst {worst_error(points):.1%}"


def verdict(target: float, is_met: bool) -> str:
    return f"(target {target:.0%}: {'met' if is_met else 'MISSED'})"


def by_name(points: list[Point]) -> dict[str, list[Point]]:
    groups: dict[str, list[Point]] = {}
    for point in points:
        groups.setdefault(point.name, []).append(point)
    return groups


def draw(path: Path, title: str, points: list[Point], band: float) -> None:
    """An SVG of each run's error, a row for each name, over the band that is the target."""
    groups = by_name(points)
    names = ", ".join(f"'{name}' {row}" for row, name in enumerate(groups))
    ratios = [1 - band, 1 + band, *(1 + point.error for point in points)]
    data = [f"{1 + point.error:.3f} {row}"
            for row, group in enumerate(groups.values()) for point in group]
    path.write_text(run("gnuplot", stdin="\n".join([
        f"set terminal svg size 800,{130 + 28 * len(groups)} dynamic noenhanced "
        "font 'sans-serif,13' background 'white'",
        f"set title '{title}'",
        f"set xlabel 'predicted over measured time; the band is {band:.0%} either way'",
        "set logscale x; set xtics (0.25, 0.5, 0.8, 1, 1.2, 2, 4, 8)" if worst_error(points) > 1
        else "set xtics 0.05",
        "set arrow from 1, graph 0 to 1, graph 1 nohead",
        f"set object rectangle from {1 - band}, graph 0 to {1 + band}, graph 1 behind "
        "fillcolor '#e4ecf4' fillstyle solid noborder",
        f"set yrange [{len(groups) - 0.5}:-0.5]; set ytics ({names}) scale 0",
        "set xtics nomirror; set border 1; set grid ytics linecolor '#cccccc'; unset key",
        f"set xrange [{0.95 * min(ratios)}:{1.05 * max(ratios)}]",
        "plot '-' with points pointtype 7 pointsize 0.6 linecolor '#0072b2'", *data, "e", ""])))
