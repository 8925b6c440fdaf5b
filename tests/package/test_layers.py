"""Data flows one way: each folder includes only the folders that it may use."""
import re
import unittest

from harness import ROOT

ANALYSIS = {"symbolic", "parser", "flowgraph", "kirchhoff"}
# Besides these, a folder may use itself and support/.
MAY_USE = {
    "support": set(),
    "symbolic": set(),
    "parser": set(),
    "compactors": set(),
    "flowgraph": {"parser"},
    "kirchhoff": {"flowgraph", "parser", "symbolic"},
    "formulas": ANALYSIS,
    "plots": {"formulas", "symbolic"},
    "measure": ANALYSIS | {"formulas", "compactors"},
    "cli": ANALYSIS | {"formulas", "compactors", "plots", "measure"},
}


class Layers(unittest.TestCase):
    def test_includes_point_the_right_way(self):
        wrong = []
        for folder, others in MAY_USE.items():
            files = sorted((ROOT / folder).rglob("*.[chyl]"))
            self.assertTrue(files, folder)
            for file in files:
                text = file.read_text(encoding="utf-8")
                for header in re.findall(r'^\s*#\s*include "([^"]+)"', text, re.MULTILINE):
                    if ".." in header or header.split("/")[0] not in others | {folder, "support"}:
                        wrong.append(f"{file.relative_to(ROOT)} includes {header}")
        self.assertEqual(wrong, [])

    def test_every_folder_of_code_has_a_rule(self):
        self.assertEqual({file.relative_to(ROOT).parts[0] for file in ROOT.rglob("*.c")} - {"build", "tests"}, set(MAY_USE))
