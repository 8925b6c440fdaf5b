"""Real heaps: `survey`, `validate --heap`, and what `compare` and `report` make of a survey."""
import json
import re
import struct
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path

from harness import PROGRAM, ROOT, Case, heavy

DUMPERS = ROOT / "tests/measure/dumps"
COMPACTORS = sorted(path.stem for path in (ROOT / "compactors").glob("*.pas"))

# Live: the first, third and fourth. The second and fifth are garbage, and point to each other.
PLAIN = """\
heap 8  # bytes in a word
root 0x1000 nil
object 0x1000 40 0x1050 0
object 0x1028 40 0x2000
object 0x1068 8 0x1068 0x1000
object 0x1050 24 0x1068
object 8192 100 0x1028
end
"""


def totals(survey):
    """The surveyed values, with the means multiplied out."""
    values = {name: Fraction(value) for name, value in survey["surveyed"].items()}
    return {name: value * values["NMC"] if name in ("SIZEC", "NPC", "NNP", "NAPC") else value
            for name, value in values.items()}


class DumpCase(Case):
    def survey(self, content):
        return self.json("survey", self.write("dump", content))

    def assert_totals(self, survey, **expected):
        self.assertEqual({name: totals(survey)[name] for name in expected}, expected)

    def assert_fault(self, content, offset, words):
        done = self.tool("survey", self.write("dump", content), "-o", "none.tf", status=1)
        self.assertRegex(done.stderr, rf"^(timeformula: error: dump,|dump:\d+:\d+: error:) at offset {offset}: .*{words}")
        self.assertFalse((self.folder / "none.tf").exists())

    def assert_predicts_the_runs(self, dump, left_out):
        """All that can take the dump validate on it, and its survey gives each the time that was counted."""
        result = self.json("validate", "--heap", dump)
        self.assertEqual(sorted(result["left_out"]), left_out)
        self.assertEqual(sorted([run["compactor"] for run in result["runs"]] + left_out), COMPACTORS)
        self.tool("survey", dump, "-o", "heap.tf")
        options = ["--with", "heap.tf", "--machine", "pdp10", "--unit", "s"]
        for entry, runs in (([], result["runs"]), (["--entry", "Collect"], [run["collect"] for run in result["runs"]])):
            for run in runs:
                derived = self.json("derive", run["compactor"], *entry, *options)
                self.assertAlmostEqual(derived["value"] / run["pdp10_seconds"]["counted"], 1, 12, run["compactor"])
        for name in left_out:
            self.assertGreater(self.json("derive", name, *options)["value"], 0)


class Plain(DumpCase):
    def test_the_survey_is_as_counted_on_paper(self):
        survey = self.survey(PLAIN)
        self.assert_totals(survey, NC=5, NMC=3, NGB=2, SIZEC=5 + 4 + 5, NPC=5, NAPC=4, NIP=2, NIAP=1, NSP=1, NBP=1)
        self.assertEqual([survey[key] for key in ("object_bytes", "words", "grown_cells", "added_words")],
                         [212, 5 + 5 + 4 + 5 + 13, 2, 1 + 4])

    def test_the_survey_closes_every_formula(self):
        self.assert_predicts_the_runs(self.write("dump", PLAIN), ["two-finger"])

    def test_two_finger_takes_equal_cells(self):
        cells = "".join(f"object {40 * i} 40 {40 * (i + 3) * (i < 97)}\n" for i in range(1, 100))
        self.assert_predicts_the_runs(self.write("dump", f"heap 8\nroot 80\n{cells}end"), [])

    def test_two_finger_is_priced_on_cells_grouped_by_size(self):
        """Of the three cells of five words the middle one is garbage, so the last must move."""
        self.assert_totals(self.survey(PLAIN), NREG=3, NRC=1, NRW=5, NRP=2)

    def test_interior_pointers_leave_out_those_that_cannot_take_them(self):
        text = "heap 4\nobject 4 16\nobject 20 32 {}\nroot 20\nend\n"
        to_data = self.json("validate", "--heap", self.write("dump", text.format(40)))["left_out"]
        to_header = self.json("validate", "--heap", self.write("dump", text.format(24)))["left_out"]
        self.assertIn("middle of a cell", to_data["jonkers"])
        self.assertEqual(set(to_header) - set(to_data), {"meurer"})
        self.assertNotIn("table", to_header)

    def test_objects_may_be_numbered(self):
        self.assert_totals(self.survey("heap 8\nroot 1\nobject 1 40 3\nobject 2 40\nobject 3 40 1\nend"), NMC=2, NINNER=0)

    def test_text_as_it_is_saved(self):
        expected = self.survey(PLAIN)
        for saved in (PLAIN.replace("\n", "\r\n") + "\x1a", PLAIN.replace("\n", "\r"), PLAIN.encode("utf-16"),
                      PLAIN.encode("utf-8-sig"), "\n# é\n" + PLAIN.upper().replace(" ", "\t").strip()):
            self.assertEqual(self.survey(saved), expected)
        self.assertEqual(self.json("survey", "-", stdin=PLAIN)["surveyed"], expected["surveyed"])

    def test_a_dump_may_be_larger_than_other_text(self):
        self.assert_totals(self.survey("#" * (129 << 20) + "\n" + PLAIN), NC=5)

    def test_a_pointer_to_no_object_is_nil_with_a_warning(self):
        done = self.tool("survey", self.write("dump", PLAIN.replace("0x1050 0", "0x1050 7")))
        self.assertRegex(done.stderr, "warning: .*taken as nil: 1")

    def test_faults(self):
        for old, new, place, words in (("heap 8", "heap 0", "0  #", "from 1 to"), ("heap", "pile", "pile", "no heap dump"),
                                       ("8192", "8l92", "8l92", "address"), ("100 0", "-1 0", "-1", "size"),
                                       ("nil", "0x1" + "0" * 16, "0x10000", "below 2"), ("root", "rot", "rot", "expected"),
                                       ("8192", "4096", "object 4096", "second object"),
                                       ("8192 100", f"8192 {2**64 - 1}", "object 8192", "limit"),
                                       ("end", "end\nroot 1", "root 1", "after 'end'")):
            text = PLAIN.replace(old, new)
            self.assert_fault(text, text.index(place), words)
        self.assert_fault(PLAIN[:-4], len(PLAIN) - 4, "cut short")
        self.assert_fault("heap 8\nend", 10, "without any object")
        self.assert_fault(b"\x1f\x8b\x08\0", 0, "gunzip")
        self.assertIn("dump:2:13: error", self.tool("survey", self.write("dump", PLAIN.replace("nil", "?")), status=1).stderr)


class Commands(DumpCase):
    def test_the_output_never_replaces_the_dump(self):
        done = subprocess.run([PROGRAM, "survey", self.write("dump", PLAIN), "-o", "./dump"], cwd=self.folder,
                              capture_output=True)
        self.assertNotEqual(done.returncode, 0)
        self.assertEqual((self.folder / "dump").read_text(), PLAIN)

    def test_a_name_cannot_end_a_comment(self):
        self.tool("survey", self.write("a*) NC := 7; (*\n}", PLAIN), "-o", "heap.tf")
        self.assertEqual(self.json("derive", self.write("t.tf", "T := NC;"), "--with", "heap.tf")["formula"], "5")

    def test_options_of_generated_heaps_are_refused(self):
        for option in (["--cells", 5], ["--alpha", 1], ["--time"]):
            self.tool("validate", "--heap", self.write("dump", PLAIN), *option, status=2)

    def test_a_refusal_fails_only_if_nothing_is_left(self):
        done = self.tool("validate", "two-finger", "lisp2", "--heap", self.write("dump", PLAIN))
        self.assertIn("two-finger is left out: it needs one region", done.stderr)
        self.tool("validate", "two-finger", "--heap", "dump", status=1)

    def test_compare_ranks_and_names_those_that_cannot_take_the_heap(self):
        self.tool("survey", self.write("dump", PLAIN.replace("0x1050 0", "0x1058 0")), "-o", "heap.tf")
        done = self.tool("compare", "table", "morris:Collect", "jonkers:Collect", "compressor", "--with", "heap.tf")
        self.assertIn("Fastest first", done.stdout)
        self.assertEqual(re.findall(r"warning: (\w+)\S* cannot take the heap of heap.tf: it (\w+ \w+)", done.stderr),
                         [("morris", "cannot mark"), ("jonkers", "takes no")])

    def test_the_example_survey_is_up_to_date(self):
        example, fresh = (ROOT / "examples/javac.tf").read_text(), self.tool("survey", self.write("dump", PLAIN)).stdout
        self.assertEqual(*(set(re.findall(r"^(\w+) :=", text, re.M)) for text in (example, fresh)))

    def test_the_report_maps_the_heap(self):
        self.tool("survey", self.write("dump", PLAIN), "-o", "<b>.tf")
        page = self.tool("report", "lisp2", "two-finger", "--with", "<b>.tf", "--machine", "pdp10", "-o", "-").stdout
        runs = re.findall(r'<rect x="\d+" y="0" width="(\d+)" height="[\d.]+" fill="(#\w+)"', page)
        self.assertEqual([int(width) // 2 for width, _ in runs], [5, 5, 4 + 5, 13])
        self.assertEqual([fill == runs[0][1] for _, fill in runs], [True, False, True, False])
        self.assertEqual(re.findall(r"<code>(\S+)</code> cannot take the heap of (\S+):", page),
                         [("two-finger", "&#60;b&#62;.tf")])
        self.assertNotIn('id="heap"', self.tool("report", "lisp2", "-o", "-").stdout)


class Hprof:
    """Writes what no Java here does: 4-byte identifiers, a class after its instances, and faults."""

    def __init__(self, size):
        self.size = size

    def id(self, *values):
        return b"".join(value.to_bytes(self.size, "big") for value in values)

    def file(self, *records):
        return b"JAVA PROFILE 1.0.2\0" + struct.pack(">IQ", self.size, 0) + b"".join(
            struct.pack(">BII", tag, 0, len(body)) + body for tag, body in records)

    def a_class(self, address, parent, static, types):
        return (b"\x20" + self.id(address) + bytes(4) + self.id(parent, 0, 0, 0, 0, 0) + bytes(4) +
                struct.pack(">HHBI", 1, 1, 10, 7) + struct.pack(">H", 1) + self.id(1) + b"\2" + self.id(static) +
                struct.pack(">H", len(types)) + b"".join(self.id(1) + bytes([each]) for each in types))

    def instance(self, address, its_class, fields):
        return b"\x21" + self.id(address) + bytes(4) + self.id(its_class) + struct.pack(">I", len(fields)) + fields

    def parts(self, step, parent=0):
        """Ten instances of an int and a pointer, `step` bytes apart. Every other one is on a list from a
        static field. Then a rooted array that points to the last, and six shorts."""
        cells = [0x1000 + step * i for i in range(10)]
        return [b"".join(self.instance(cell, 0x100, bytes(4) + self.id(cell + 2 * step if i < 8 else 0))
                         for i, cell in enumerate(cells)),
                b"\x22" + self.id(0x8000) + struct.pack(">II", 0, 2) + self.id(0x100, cells[9], 0) +
                b"\x23" + self.id(0x9008) + struct.pack(">IIB", 0, 6, 9) + bytes(12) + b"\x03" + self.id(0x8000) + bytes(8),
                self.a_class(0x100, 0x800, cells[0], [10]) + self.a_class(0x800, parent, 0, [2])]

    def segments(self, *parts):
        return self.file(*((0x1C, part) for part in parts), (0x2C, b""))


class WrittenHprof(DumpCase):
    def test_layouts_are_found_from_the_addresses(self):
        for size, step, word, words in ((4, 16, 4, "8 bytes$"), (8, 24, 4, "12 bytes and compressed"),
                                        (8, 32, 8, "16 bytes$"), (8, 16, 4, "8 bytes and compressed")):
            hprof = Hprof(size)
            survey = self.survey(hprof.segments(*hprof.parts(step)))
            self.assert_totals(survey, NC=14, NMC=2 + 6 + 1, NGB=5, NPC=2 * 4 + 6 + 2, NAPC=1 + 4 + 1, NIP=3)
            self.assertEqual(survey["word_bytes"], word)
            self.assertRegex(survey["read_as"], words)

    def test_one_record_is_as_good_as_segments(self):
        hprof = Hprof(4)
        self.assertEqual(self.survey(hprof.file((0x0C, b"".join(hprof.parts(16))))),
                         self.survey(hprof.segments(*hprof.parts(16))))

    def test_identifiers_that_are_no_addresses_get_a_warning(self):
        hprof = Hprof(4)
        done = self.tool("survey", self.write("dump", hprof.segments(*hprof.parts(1))))
        self.assertIn("do not look like addresses", done.stderr)

    def test_faults(self):
        hprof, first = Hprof(4), 31 + 9
        objects, arrays, classes = hprof.parts(16)
        whole = hprof.segments(objects, arrays, classes)
        self.assert_fault(whole[:-9], len(whole) - 9, "cut short")
        self.assert_fault(whole[:50], first, "cut short")
        self.assert_fault(Hprof(5).file(), 19, "4 or 8")
        self.assert_fault(hprof.segments(b"\x77" + objects), first, "0x77")
        self.assert_fault(hprof.segments(objects[:20], classes), first + 17, "record ends")
        self.assert_fault(hprof.segments(objects), first, "0x100 is not in the dump")
        self.assert_fault(hprof.segments(*hprof.parts(16, parent=0x100)), first, "without end")
        self.assert_fault(hprof.segments(hprof.instance(8, 0x100, bytes(4)), classes), first, "4 bytes of fields")
        self.assert_fault(hprof.segments(b"\x23" + bytes(12) + b"\3"), first + 13, "no Java type")


@heavy
class Java(DumpCase):
    """Two dumps of one program differ by what it planted, and by a few objects of the runtime's own."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.classes = Path(scratch.name)
        subprocess.run(["javac", "-d", cls.classes, DUMPERS / "Garden.java"], check=True)

    def dump(self, name, count, *options):
        done = subprocess.run(["java", "-Xint", "-Xmn200m", "-XX:+UseSerialGC", "-XX:-UseTLAB", *options, "-cp",
                               self.classes, "Garden", name, str(count)],
                              cwd=self.folder, check=True, capture_output=True)
        return self.json("survey", name), int(done.stdout)

    def test_what_the_program_planted_is_found(self):
        count = 10000
        for word, option in ((4, "-XX:+UseCompressedOops"), (8, "-XX:-UseCompressedOops")):
            (few, few_bytes), (many, many_bytes) = (self.dump(f"{word}-{n}.hprof", n, option) for n in (count, 2 * count))
            self.assertEqual(many["word_bytes"], word)
            # A reference has four pointers, of which its queue and a soft one's referent are not nil.
            for name, each in dict(NC=7, NMC=5, NGB=2, NPC=2 + 4 + 4 + 4, NAPC=1 + 1 + 2 + 3).items():
                self.assertAlmostEqual(totals(many)[name] - totals(few)[name], each * count, delta=50, msg=name)
            self.assertAlmostEqual(many["cleared"] - few["cleared"], count, delta=10)
            self.assertAlmostEqual(many["object_bytes"] - few["object_bytes"], many_bytes - few_bytes, delta=4000)

    def test_the_compactors_validate(self):
        self.dump("java.hprof", 100)
        self.assert_predicts_the_runs("java.hprof", ["two-finger"])
        whole = (self.folder / "java.hprof").read_bytes()
        self.assert_fault(whole[:len(whole) * 9 // 10], r"\d+", "cut short")


@heavy
class Ruby(DumpCase):
    def dump(self, name, count):
        done = subprocess.run(["ruby", DUMPERS / "garden.rb", name, str(count)], cwd=self.folder, check=True,
                              capture_output=True)
        return map(int, done.stdout.split())

    def test_the_survey_agrees_with_rubys_collector(self):
        alive, slots = self.dump("ruby.json", 10000)
        found = totals(self.json("survey", "ruby.json"))
        self.assertEqual(found["NC"], slots)
        self.assertAlmostEqual(found["NMC"], alive, delta=50)
        self.assertGreater(found["NGC"], 10000)

    def test_the_compactors_validate(self):
        self.dump("ruby.json", 100)
        self.assert_predicts_the_runs("ruby.json", ["two-finger"])
        whole = (self.folder / "ruby.json").read_bytes()
        line = whole.index(b"\n", len(whole) // 2) + 1
        for end in (line, line + 20):
            self.assert_fault(whole[:end], end, "cut short")

    def test_the_keys_of_later_versions(self):
        records = [dict(type="ROOT", root="vm", references=["0x50"]),
                   dict(address="0x9000", type="SHAPE", id=1, edges=2, memsize=40),
                   dict(address="0x28", type="NONE", slot_size=40),
                   dict(address="0x50", type="OBJECT", shape_id=5, slot_size=160, references=["0xf0"], memsize=999,
                        flags=dict(wb_protected=True, new=[dict(address="0x1", type=None), -1.5e-7]), **{"class": "0xf0"}),
                   dict(address="0xf0", type="CLASS", value='\\"address":', slot_size=640)]
        self.assert_totals(self.survey("\n".join(map(json.dumps, records))), NC=3, NMC=2, SIZEC=20 + 80, NAPC=2)

    def test_faults(self):
        root = '{"type":"ROOT", "references":["0x28"]}\n'
        for line, place, words in (('{"type":"A", "address":"40x"}', "40x", "an address"), ('{"type":"A"}', "{", "address"),
                                   ('{"type":"A" "address":40}', '"address', "','"), ("[]", "[", "'{'"),
                                   ('{"type":"A\n"}', "\n", "closing quote")):
            self.assert_fault(root + line, len(root) + line.index(place), words)
        self.assert_fault('{"a":' + "[" * 10**5, r"\d+", "nested")
        self.assert_fault('{"type":"A", "address":"0x28"}', 30, "without roots")
