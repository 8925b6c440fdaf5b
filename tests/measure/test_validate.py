"""`validate` as users run it, and the built-in compactors' formulas."""
import csv
import io
import os
import re
import subprocess
from fractions import Fraction

from harness import BUILD, ROOT, SANITIZED, Case, evaluate

COMPACTORS = sorted(path.stem for path in (ROOT / "compactors").glob("*.pas"))


def differences(run):
    return {name: int(check["difference"]) for name, check in run["operations"].items()
            if check["difference"] != "0"}


class Formulas(Case):
    def test_lisp2_is_figure_7(self):
        values = dict(NMC=1009, NGC=701, NGB=307, SIZEC=11, NPC=5, NAPC=3, NIP=17, NIAP=13)
        figure7 = {
            "ADDITION": "8*NGC + 2*NMC*SIZEC + 13*NMC",
            "ASSIGN": "NAPC*NMC + 3*NGB + NGC + NIAP + NMC*SIZEC + 8*NMC + 4",
            "COND": "6*NGB + NGC + NIP + NMC*NPC + 6*NMC + 1",
            "FOROH": "NIP + NMC*NPC + NMC*SIZEC",
            "IFOH": "3*NGB + NIP + NMC*NPC + 3*NMC",
            "NEGATION": "NGC",
            "REPEATOH": "2*NGB + 2*NMC",
            "SUB1": "3*NAPC*NMC + 2*NGB + 6*NGC + 3*NIAP + NIP + NMC*NPC + 2*NMC*SIZEC + 12*NMC",
            "SUBTRACT": "NMC",
            "WHILEOH": "NGB + NGC + NMC + 1"}
        derived = self.json("derive", "lisp2")["operations"]
        self.assertEqual({name: evaluate(count, **values) for name, count in derived.items()},
                         {name: evaluate(count, **values) for name, count in figure7.items()})

    def test_paper_and_pdp10_leave_only_alpha_and_beta(self):
        self.assertGreaterEqual(len(COMPACTORS), 15)
        for name in COMPACTORS:
            result = self.json("derive", name, "--with", "paper", "--machine", "pdp10")
            names = set(re.findall(r"[A-Za-z]\w*", result["formula"])) - {"log2", "min", "max", "floor"}
            self.assertEqual((names, result["open"]), ({"alpha", "beta"}, []), name)

    def test_no_condition_fails_at_the_ends(self):
        points = [("0", "0"), ("1/10^9", "1"), ("1 - 1/10^9", "0"), ("1", "1")]
        for name in COMPACTORS:
            for alpha, beta in points:
                self.tool("derive", name, "--with", "paper", "--set", f"alpha={alpha}",
                          "--set", f"beta={beta}", "--set", "FULLSORT=" + beta)

    def test_units_compile(self):
        for name in COMPACTORS:
            subprocess.run(["fpc", "-Un", "-s", f"-FE{self.folder}", ROOT / f"compactors/{name}.pas"],
                           check=True, capture_output=True)
            self.write("alone.pas", self.tool("list", name).stdout)
            subprocess.run(["fpc", "-Un", "-s", "alone.pas"], cwd=self.folder, check=True, capture_output=True)


class Validate(Case):
    def test_lisp2_at_the_papers_size(self):
        result = self.json("validate", "lisp2", "--alpha", "0,0.2,0.7,1", "--beta", "0.3,0.9")
        self.assertEqual([(run["cells"], differences(run)) for run in result["runs"]], [(100000, {})] * 8)
        self.assertEqual(len(result["runs"][3]["operations"]), 10)

    def test_all_on_mixed_sizes(self):
        result = self.json("validate", "--cells", 2000, "--sizes", "3:20", "--pointers", "0:6", "--roots", 9)
        self.assertTrue(result["passed"])
        self.assertEqual(sorted(run["compactor"] for run in result["runs"]), COMPACTORS)
        measured = {run["compactor"] for run in result["runs"] if run["measured"]}
        self.assertEqual(measured, {"haddon-waite", "table", "table-indexed", "table-fullsort"})
        self.assertGreater(Fraction(result["runs"][0]["surveyed"]["SIZEC"]).denominator, 1)

    def test_text_shows_both_counts_and_labels_what_is_measured(self):
        text = self.tool("validate", "table", "--cells", 500).stdout
        self.assertRegex(text, r"SUB1 +(\d+) +\1 +0\n")
        self.assertRegex(text, r"measured .* model +error(.|\n)*NPROBE +\d+ +\d+ +[-+][\d.]+%")

    def test_a_grid_has_a_line_for_each_run(self):
        arguments = ["validate", "morris", "--cells", 50, "--alpha", "0,1/2,1"]
        self.assertEqual(len(re.findall(r"^morris .* exact$", self.tool(*arguments).stdout, re.M)), 3)
        self.assertEqual(self.tool(*arguments, "--details").stdout.count("SUB1"), 3)

    def test_csv_agrees_with_json(self):
        arguments = ["validate", "haddon-waite", "--cells", 300, "--seed", 7]
        rows = list(csv.DictReader(io.StringIO(self.tool(*arguments, "--format", "csv").stdout)))
        run = self.json(*arguments)["runs"][0]
        self.assertEqual({row["name"]: row["counted"] for row in rows},
                         {**{name: check["counted"] for name, check in run["operations"].items()},
                          **{name: str(step["value"]) for name, step in run["measured"].items()}})

    def test_seeds_choose_heaps(self):
        first, again, other = (self.json("validate", "jonkers", "--cells", 300, "--seed", seed)["runs"][0]["surveyed"]
                               for seed in (5, 5, 6))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_the_share_from_the_survey_is_the_time_without_measured_steps(self):
        for name in ("haddon-waite", "table", "jonkers"):
            run = self.json("validate", name, "--cells", 3000)["runs"][0]
            formula = self.json("derive", name, "--machine", "pdp10", "--unit", "s")["formula"]
            unmeasured = evaluate(formula, **run["surveyed"], **dict.fromkeys(run["measured"], 0))
            self.assertAlmostEqual(run["survey_share"], unmeasured / run["pdp10_seconds"]["counted"])

    def test_the_tolerance_decides_what_is_a_miss(self):
        for tolerance, missed in ((0.5, False), (0.0001, True)):
            result = self.json("validate", "table", "--cells", 3000, "--tolerance", tolerance)
            self.assertEqual((result["passed"], result["models_missed"]), (True, missed))

    def test_clustering_merges_blocks_as_the_assumptions_say(self):
        for clustering in (0, Fraction(1, 2), Fraction(9, 10)):
            run = self.json("validate", "lisp2", "--alpha", 0.3, "--clustering", clustering)["runs"][0]
            blocks = (1 - clustering) * Fraction(3, 10) * Fraction(7, 10) * 100000
            self.assertAlmostEqual(int(run["surveyed"]["NGB"]), blocks, delta=blocks / 15)
            self.assertAlmostEqual(int(run["surveyed"]["NMC"]), 30000, delta=2000)
            assumed = self.json("derive", self.write("blocks.tf", "T := NGB;"), "--with", "paper",
                                "--set", "alpha=0.3", "--set", f"CLUSTERING={clustering}")
            self.assertEqual(evaluate(assumed["formula"]), blocks)

    def test_collect_is_validated_too(self):
        arguments = ["validate", "--cells", 500, "--sizes", "3:40", "--pointers", "0:6", "--roots", 9]
        both, alone = self.json(*arguments)["runs"], self.json(*arguments, "--entry", "Collect")["runs"]
        for run, collect in zip(both, alone, strict=True):
            self.assertEqual((run["collect"]["operations"], differences(collect)), (collect["operations"], {}))
            marking = collect["pdp10_seconds"]["counted"] - run["pdp10_seconds"]["counted"]
            self.assertEqual(marking > 0, run["compactor"] != "cheney")

    def test_collect_cannot_mark_from_the_middle_of_a_cell(self):
        arguments = ["validate", "table", "--cells", 200, "--interior", 0.5]
        self.assertIn("Collect: not run", self.tool(*arguments).stdout)
        self.assertIn("cannot mark", self.tool(*arguments, "--entry", "Collect", status=1).stderr)

    def test_refusals(self):
        mixed = ["--cells", 200, "--sizes", "5:9"]
        done = self.tool("validate", "two-finger", *mixed, "--interleave", status=1)
        self.assertIn("two-finger needs one region for each size", done.stderr)
        done = self.tool("validate", "jonkers", *mixed, "--interior", 0.5, status=1)
        self.assertIn("no pointers into the middle", done.stderr)
        done = self.tool("validate", *mixed, "--interior", 0.5)
        self.assertEqual(re.findall(r"(\S+) is left out", done.stderr),
                         ["lisp2", "lisp2-nocombine", "jonkers", "two-finger", "lisp2-tuned",
                          "jonkers-tuned", "morris-headers", "cheney"])
        self.assertIn(f"in {len(COMPACTORS) - 8} runs", done.stdout)

    def test_bad_arguments(self):
        self.assertIn("did you mean 'jonkers'", self.tool("validate", "jonker", status=1).stderr)
        for arguments in (["--alpha", "1.5"], ["--alpha", "0.5,"], ["--beta", "x"], ["--cells", "0"],
                          ["--sizes", "2:5"], ["--sizes", "9:5"], ["--sizes", "5.5"], ["--pointers", "-1"],
                          ["--cells", "500000000"], ["--source", "x.pas"]):
            self.assertIn("error", self.tool("validate", *arguments, status=2).stderr)


class Mutations(Case):
    def altered(self, text, old, new):
        self.assertEqual(text.count(old), 1)
        return text.replace(old, new)

    def validate_source(self, text, status):
        return self.json("validate", "lisp2", "--cells", 400, "--source", self.write("mine.pas", text),
                         status=status)["runs"][0]

    def test_an_unaltered_copy_passes(self):
        self.assertTrue(self.validate_source(self.tool("list", "lisp2").stdout, 0)["passed"])

    def test_an_altered_annotation_fails(self):
        run = self.validate_source(self.altered(self.tool("list", "lisp2").stdout, "{@ NAPC } Update", "{@ NPC } Update"), 3)
        nil = Fraction(run["surveyed"]["NMC"]) * Fraction(run["surveyed"]["NPC"]) * Fraction(1, 10)
        wrong = differences(run)
        self.assertEqual(wrong, {"ASSIGN": wrong["ASSIGN"], "SUB1": 3 * wrong["ASSIGN"]})
        self.assertAlmostEqual(wrong["ASSIGN"], nil, delta=nil / 2)

    def test_a_missing_annotation_fails(self):
        run = self.validate_source(self.altered(self.tool("list", "lisp2").stdout, "{@ NAPC } Update", "Update"), 3)
        self.assertIn("IF_", run["operations"]["SUB1"]["predicted"])

    def run_mutant(self, file, old, new, *arguments, status):
        """Links the program again, with a changed file of the compactors in front of the library."""
        self.write(file, self.altered((ROOT / "compactors" / file).read_text(), old, new))
        subprocess.run([os.environ.get("CC", "cc"), *["-fsanitize=address,undefined"] * SANITIZED,
                        f"-I{ROOT}", "-DCOUNT_OPERATIONS", file, BUILD / "cli/main.o",
                        BUILD / "libtimeformula.a", "-ljansson", "-lisl", "-lgmp", "-lm", "-pthread", "-o", "mutant"],
                       cwd=self.folder, check=True)
        done = subprocess.run([self.folder / "mutant", "validate", *arguments], capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def run_with_altered_c(self, old, new):
        return self.run_mutant("lisp2.c", old, new, "lisp2", "--cells", "400", status=3).stdout

    def test_a_disabled_hash_lookup_is_not_as_predicted(self):
        """Each search now spans the whole table, at the same cost for a probe, so the counts still agree."""
        sound = self.tool("validate", "table")
        self.assertEqual(sound.stderr, "")
        self.assertIn("whose models hold within 5%", sound.stdout)
        done = self.run_mutant("breaktable.c", "target, M(slot), M(ADD(slot, 1))",
                               "target, 0 * M(slot), 0 * M(ADD(slot, 1)) + by.entries", "table", status=0)
        before, after = (int(re.search(r"NPROBE +(\d+)", run.stdout)[1]) for run in (sound, done))
        self.assertGreater(after, 15 * before)
        self.assertRegex(done.stderr, rf"warning: table .*NPROBE is {after} .*tolerance is 5%")
        self.assertRegex(done.stdout, r"NPROBE .*MISSED")
        self.assertNotRegex(done.stdout, "as predicted|Predicted equals")

    def test_an_altered_c_operation_fails(self):
        text = self.run_with_altered_c("M(p) = ASSIGN(NIL);", "M(p) = ASSIGN(SUB(p, p));")
        self.assertRegex(text, r"SUBTRACT +(\d+) +\d+ +-\1\n")
        self.assertIn("compacted correctly", text)

    def test_an_altered_marker_fails_collect_alone(self):
        marker = (ROOT / "compactors/marking.c").read_text()
        text = self.run_mutant("marking.c", marker, marker.replace("ASSIGN(", "0 * ASSIGN(0) + ASSIGN("), "lisp2",
                               "--cells", "400", status=3).stdout
        self.assertEqual(re.findall("Counts: (.*)", text), ["all as predicted", "MISMATCH"])

    def test_a_wrong_heap_fails_though_the_counts_agree(self):
        text = self.run_with_altered_c("M(p) = ASSIGN(NIL);", "M(p) = ASSIGN(p);")
        self.assertIn("all as predicted", text)
        self.assertIn("Heap: WRONG", text)
