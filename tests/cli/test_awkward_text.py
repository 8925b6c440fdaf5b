"""Users' text stays text in every form of chart, and folders may have any name."""
import base64
import csv
import os
import re
import subprocess
from xml.etree import ElementTree

from harness import Case

TEXTS = ["a]]>b", "]]]>>", "<![CDATA[x]]>", "<!-- a", "&amp; &#65; &#x41;", "a\ufffeb\uffffc\x85d", "a\n1\x1b[0m",
         "\\U+0041 \\n \\", "{/Bold x}^2_3 ~a", "%s %n", "\"q\" 'q' `q` @q $q", "é€𝛼 #1;2"]
FOLDER = "a \"b\": c; *? 'd'\n$e `f` ]]>"
RANGE = ("--machine", "pdp10", "--vary", "N=1:9")
PASCAL = "procedure P(N: integer); var i: integer; begin for i := 1 to N do {@ cost ASSIGN } write('%s') end;"


def shown(text):
    """What a reader sees: no invisible characters, and runs of spaces as one."""
    return " ".join(re.sub("[\0-\x1f\x7f-\x9f\ufffe\uffff]", " ", text.replace("\u200b", "")).split())


def svg_texts(svg):
    return [shown("".join(text.itertext())) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


class AwkwardText(Case):
    def pictures(self, page):
        found = re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", (self.folder / page).read_text())
        return [svg_texts(base64.b64decode(picture)) for picture in found]

    def test_titles_legends_and_bars_in_svg(self):
        for text in TEXTS:
            with self.subTest(text):
                name = self.write(text.replace("/", "") + ".tf", "T := N*ASSIGN;")
                self.write("b.tf", "T := 9*ASSIGN;")
                for kind in RANGE, ("--machine", "pdp10", "--set", "N=2", "--by", "operation"):
                    texts = svg_texts(self.tool("plot", name, "b.tf", *kind, "--title", text, "--format", "svg").stdout)
                    self.assertIn(shown(text), texts)
                    self.assertIn(shown(name), texts)

    def test_the_other_forms(self):
        title = " ".join(TEXTS)
        name = self.write(title.replace("/", "") + ".tf", "T := N*ASSIGN;")
        common = ("plot", name, self.write("b.tf", "T := 9*ASSIGN;"), *RANGE, "--title", title)
        for output, start in ("c.png", b"\x89PNG"), ("c.pdf", b"%PDF"):
            self.assertEqual(self.tool(*common, "-o", output).stderr, "")
            self.assertTrue((self.folder / output).read_bytes().startswith(start))
        self.assertNotIn("\x1b", self.tool(*common).stdout)
        self.tool(*common, "-o", "c.csv")
        with open(self.folder / "c.csv", newline="", encoding="utf-8") as data:
            self.assertEqual(next(csv.reader(data)), ["N", f"{name} (µs)", "b.tf (µs)"])

    def test_a_script_draws_the_file_of_its_own_name(self):
        self.write("a.tf", "T := N*ASSIGN;")
        for stem in [text.replace("/", "") for text in TEXTS] + [os.fsdecode(b"latin \xe9")]:
            with self.subTest(ascii(stem)):
                self.tool("plot", "a.tf", *RANGE, "-o", stem + ".gp")
                subprocess.run(["gnuplot"], input=(self.folder / (stem + ".gp")).read_bytes(), cwd=self.folder, check=True)
                self.assertIn("N", svg_texts((self.folder / (stem + ".svg")).read_bytes()))

    def test_the_pictures_of_a_report(self):
        for text in TEXTS:
            with self.subTest(text):
                name = self.write(text.replace("/", "") + ".pas", PASCAL % re.sub("['\n]", "", text))
                self.tool("report", name, *RANGE, "--title", text, "-o", "page.html")
                pictures = self.pictures("page.html")
                self.assertTrue(any(shown(name) in line for texts in pictures for line in texts))
                self.assertTrue(any("write('" in line for texts in pictures for line in texts))

    def test_in_and_with_a_folder_of_any_name(self):
        self.folder = self.folder / FOLDER
        self.folder.mkdir()
        source = self.folder / self.write("p.pas", PASCAL % "x")
        env = {"TMPDIR": str(self.folder), "HOME": str(self.folder), "PWD": str(self.folder)}
        for form in "svg", "png", "pdf", "gp":
            self.tool("plot", source, *RANGE, "-o", self.folder / f"c.{form}", env=env)
        (self.folder / "c.svg").unlink()
        subprocess.run(["gnuplot", "c.gp"], cwd=self.folder, check=True)
        self.assertIn("N", svg_texts((self.folder / "c.svg").read_bytes()))
        self.tool("report", source, *RANGE, "-o", self.folder / "page.html", env=env)
        self.assertTrue(any("write('x')" in " ".join(texts) for texts in self.pictures("page.html")))
        dot = self.tool("flows", source, "--format", "dot").stdout.encode()
        self.assertIn("write('x')", " ".join(svg_texts(subprocess.check_output(["dot", "-Tsvg"], input=dot, cwd=self.folder))))
        self.tool("figures", "--cells", "1000", "-o", self.folder / FOLDER, env=env)
        self.assertIn("alpha", " ".join(svg_texts((self.folder / FOLDER / "figure8.svg").read_bytes())))
