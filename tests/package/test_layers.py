"""Data flows one way: each folder includes only the folders that it may use."""
import re
import unittest

from harness import ROOT

ANALYSIS = {"symbolic", "parser", "flowgraph", "kirchhoff", "prover"}
# Besides these, a folder may use itself and support/.
MAY_USE = {
    "support": set(),
    "symbolic": set(),
    "parser": set(),
    "compactors": set(),
    "flowgraph": {"parser"},
    "kirchhoff": {"flowgraph", "symbolic"},
    "prover": {"kirchhoff", "flowgraph", "parser", "symbolic"},
    "formulas": ANALYSIS,
    "plots": {"formulas", "symbolic"},
    "measure": ANALYSIS | {"formulas", "compactors"},
    "cli": ANALYSIS | {"formulas", "compactors", "plots", "measure"},
}
# A language's syntax tree is known only to its parser, its lowering and the instrumenter.
MAY_SEE_TREE = {"parser/pascal/": ("parser/pascal/", "flowgraph/from_pascal/", "measure/instrument/pascal/"),
                "parser/c/": ("parser/c/", "flowgraph/from_c/", "measure/instrument/c/")}


def includes_of(file):
    return re.findall(r'^\s*#\s*include "([^"]+)"', file.read_text(encoding="utf-8"), re.MULTILINE)


def files_in(folder):
    return {str(file.relative_to(ROOT)): file for file in sorted((ROOT / folder).rglob("*.[chyl]"))}


def all_included(file, seen):
    for header in includes_of(file):
        if header not in seen and (ROOT / header).exists():
            seen.add(header)
            all_included(ROOT / header, seen)
    return seen


class Layers(unittest.TestCase):
    def test_includes_point_the_right_way(self):
        wrong = []
        for folder, others in MAY_USE.items():
            self.assertTrue(files_in(folder), folder)
            for name, file in files_in(folder).items():
                wrong += [f"{name} includes {header}" for header in includes_of(file)
                          if ".." in header or header.split("/")[0] not in others | {folder, "support"}]
        self.assertEqual(wrong, [])

    def test_no_syntax_tree_is_seen_past_the_lowering(self):
        for tree, readers in MAY_SEE_TREE.items():
            seers = {name for folder in MAY_USE for name, file in files_in(folder).items()
                     if any(header.startswith(tree) for header in all_included(file, set()))}
            self.assertEqual({name for name in seers if not name.startswith(readers)}, set())
            self.assertTrue(seers)

    def test_the_provers_modules_form_no_circle(self):
        uses = {}
        for name, file in {**files_in("prover"), **files_in("kirchhoff")}.items():
            uses.setdefault(name[:-2], set()).update(header[:-2] for header in includes_of(file))
        uses["prover/region"].remove("prover/normal_form")  # it asks regions for the signs of denominators
        while leaves := [name for name, used in uses.items() if not (used - {name}) & uses.keys()]:
            uses = {name: used for name, used in uses.items() if name not in leaves}
        self.assertEqual(uses, {})

    def test_every_folder_of_code_has_a_rule(self):
        self.assertEqual({file.relative_to(ROOT).parts[0] for file in ROOT.rglob("*.c")} - {"build", "tests", "examples"}, set(MAY_USE))
