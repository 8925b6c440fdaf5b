#!/usr/bin/env python3
"""The time and memory of `survey` on dumps of a million objects and more, in each format."""
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from bench_validate import ROOT, measure

DUMPERS = ROOT / "tests/measure/dumps"
MILLION = 10**6
TARGET_SECONDS = 3


def dump_java(path: Path, objects: int) -> None:
    subprocess.run(["javac", "-d", path.parent, DUMPERS / "Garden.java"], check=True)
    subprocess.run(["java", "-XX:+UseSerialGC", "-Xmn1g", "-cp", path.parent, "Garden", path, str(objects // 6)],
                   check=True, stdout=subprocess.DEVNULL)


def dump_ruby(path: Path, objects: int) -> None:
    subprocess.run(["ruby", DUMPERS / "garden.rb", path, str(objects // 4)], check=True, stdout=subprocess.DEVNULL)


def dump_plain(path: Path, objects: int) -> None:
    """The worst case for the cache: objects in no order, and pointers to anywhere."""
    chance = random.Random(1)
    addresses = range(0x7F0000000000, 0x7F0000000000 + 64 * objects, 64)
    with path.open("w") as file:
        print("heap 8\nroot", *chance.sample(addresses, 100), file=file)
        for i in range(objects):
            print("object", addresses[i * 611953 % objects], chance.randrange(40, 65, 8),
                  *chance.choices(addresses, k=2), file=file)
        print("end", file=file)


def survey(name: str, dump: Callable[[Path, int], None], objects: int) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path, result = Path(folder, "dump.hprof"), Path(folder, "heap.json")
        dump(path, objects)
        _, processor, peak = measure("survey", str(path), "-o", str(result))
        cells, size = int(json.loads(result.read_text())["surveyed"]["NC"]), path.stat().st_size
    is_met = objects != MILLION or processor < TARGET_SECONDS
    target = f" (target {TARGET_SECONDS} s: {'met' if is_met else 'MISSED'})" if objects == MILLION else ""
    print(f"survey, {name}, {cells} objects in {size / 1e6:.0f} MB: {processor:.1f} s of processor{target}, "
          f"{peak / 1e6:.0f} MB, {peak / cells:.0f} bytes an object", flush=True)
    return is_met


def main() -> None:
    formats = {"Java": dump_java, "Ruby": dump_ruby, "plain text": dump_plain}
    met = [survey(name, dump, objects) for name, dump in formats.items() for objects in (MILLION, 3 * MILLION)]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
