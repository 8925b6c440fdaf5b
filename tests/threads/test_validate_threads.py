"""`validate` of the two Compressors that run on threads: span, bound, pause and traps."""
import csv
import io
import mmap

from harness import Case, evaluate

PARALLEL, CONCURRENT = "compressor-parallel", "compressor-concurrent"
PAGE = mmap.PAGESIZE // 4
SHAPES = [("--cells", "1"), ("--cells", "300", "--alpha", "0,1", "--roots", "0"),
          ("--cells", "4000", "--sizes", "3:40", "--pointers", "0:30", "--interior", "0.3", "--alpha", "0.1,0.9"),
          ("--cells", "30", "--sizes", "900:5000", "--pointers", "0:4000", "--roots", "70")]


def uneven_dump(pages):
    """Cells of a page each. Every other one is all pointers, and the rest are all data."""
    address = [0x10000 + 4 * PAGE * i for i in range(pages)]
    cells = [f"object {at} {4 * PAGE} " + f"{at} " * (PAGE - 3) * (i % 2) for i, at in enumerate(address)]
    return "\n".join(["heap 4", *cells, "root " + " ".join(map(str, address)), "end", ""])


class Threads(Case):
    def threads(self, *arguments, **options):
        return [run["threads"] for run in self.json("validate", *arguments, **options)["runs"]]

    def edited(self, name, old, new):
        text = self.tool("list", name).stdout
        self.assertEqual(text.count(old), 1)
        return self.write("edited.pas", text.replace(old, new))

    def test_any_number_of_workers_on_any_heap(self):
        for shape, workers in zip(SHAPES * 2, (1, 2, 3, 256, 9, 1, 64, 2)):
            for run in self.threads(PARALLEL, "--threads", str(workers), *shape):
                time = run["pdp10_seconds"]
                self.assertEqual((run["passed"], run["workers"]), (True, workers))
                self.assertLessEqual(time["work"] / workers, time["dynamic"])
                if workers == 1:
                    self.assertEqual(set(time.values()), {time["work"]})

    def test_the_mutator_on_any_heap(self):
        for shape in SHAPES:
            for first, second in zip(self.threads(CONCURRENT, *shape),
                                     self.threads(CONCURRENT, "--barrier", "mprotect", *shape)):
                self.assertTrue(second["passed"])
                self.assertEqual({**first, "barrier": "mprotect"}, second)

    def test_claiming_keeps_a_bound_that_a_static_partition_breaks(self):
        self.write("uneven.heap", uneven_dump(20))
        [run] = self.threads(PARALLEL, "--heap", "uneven.heap", "--threads", "2")
        share = {name: int(run["surveyed"][name]) for name in ("NPAGE_W", "NWORD_W", "NAP_W", "NHEAD_W")}
        self.assertEqual(share, dict(NPAGE_W=10, NWORD_W=10 * PAGE, NAP_W=10 * (PAGE - 3), NHEAD_W=0))
        self.assertEqual(run["busiest"], 2)
        time = run["pdp10_seconds"]
        self.assertLessEqual(time["dynamic"], time["bound"])
        self.assertGreater(time["static"], 1.4 * time["bound"])

    def test_a_survey_gives_the_span_and_the_pause_that_are_counted(self):
        self.write("uneven.heap", uneven_dump(7))
        self.tool("survey", "uneven.heap", "--threads", "3", "-o", "uneven.tf")
        for name, entry, key in ((PARALLEL, "Span", "static"), (CONCURRENT, "Pause", "pause")):
            [run] = self.threads(name, "--heap", "uneven.heap", "--threads", "3")
            derived = self.json("derive", name, "--entry", entry, "--with", "uneven.tf", "--machine", "pdp10")
            self.assertAlmostEqual(float(evaluate(derived["formula"])) / 1e6, run["pdp10_seconds"][key], 9)

    def test_the_papers_assumptions_give_them_too(self):
        for name, entry, key in ((PARALLEL, "Span", "static"), (CONCURRENT, "Pause", "pause")):
            [run] = self.threads(name)
            derived = self.json("derive", name, "--entry", entry, "--with", "paper", "--machine", "pdp10",
                                "--unit", "s", "--set", "alpha=0.5", "--set", "beta=0.9", "--set", f"PAGEWORDS={PAGE}")
            self.assertAlmostEqual(float(evaluate(derived["formula"])) / run["pdp10_seconds"][key], 1, delta=0.03)

    def test_a_wrong_span_fails_and_so_does_its_bound(self):
        self.edited(PARALLEL, "{@ NWORD_W in total }", "{@ NWORD_W/2 in total }")
        report = self.tool("validate", PARALLEL, "--source", "edited.pas", status=3).stdout
        self.assertIn("Span: MISMATCH", report)
        self.assertIn("the span is over its bound", report)

    def test_a_wrong_pause_fails(self):
        self.edited(CONCURRENT, "{@ NIAP in total }", "{@ NIAP/2 in total }")
        self.assertIn("Pause: MISMATCH", self.tool("validate", CONCURRENT, "--source", "edited.pas", status=3).stdout)

    def test_wrong_work_fails_under_every_schedule(self):
        self.edited(CONCURRENT, "{@ NGAP in total }", "{@ NGAP + 1 in total }")
        [run] = self.threads(CONCURRENT, "--source", "edited.pas", status=3)
        self.assertEqual(run["faults"], [f"{kind} schedule: the work is not as predicted" for kind in ("free", "scripted")])

    def test_csv_has_the_second_entry_and_the_traps(self):
        text = self.tool("validate", PARALLEL, CONCURRENT, "--cells", "9000", "--format", "csv").stdout
        rows = [row for row in csv.DictReader(io.StringIO(text)) if row["kind"] in ("Span", "Pause", "traps")]
        self.assertEqual({row["kind"] for row in rows if int(row["counted"]) > 0}, {"Span", "Pause", "traps"})
        self.assertEqual({row["difference"] for row in rows}, {"0"})

    def test_bad_options(self):
        for options in (("--threads", "0"), ("--threads", "257"), ("--threads", "1.5"), ("--barrier", "none"),
                        ("--threads", "2", "--time")):
            self.assertIn(options[0], self.tool("validate", PARALLEL, *options, status=2).stderr)
