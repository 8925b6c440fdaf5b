"""What the tests of charts and reports share."""
import csv
import shutil
import unittest
from xml.etree import ElementTree

from harness import Case

PAPER = ("--machine", "pdp10", "--with", "paper", "--unit", "s")
needs_gnuplot = unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is not on PATH")

# Each would do something in gnuplot or HTML if it were not kept as text.
AWKWARD = "`touch ran` @a 'b' \"c\" d_e^f %s%d {g} \\n <b>&amp;"


def lisp2_seconds(alpha, beta):
    """Figure 7 under Table II and section 4's assumptions, as Maxima simplifies it."""
    return -2.265 * alpha**2 + (11.935 + 1.604 * beta) * alpha + 2.21302197


def svg_texts(document):
    return ["".join(node.itertext()).strip()
            for node in ElementTree.fromstring(document).iter("{http://www.w3.org/2000/svg}text")]


class ChartCase(Case):
    def formula(self, name, text):
        return self.write(name, f"T := {text};\n")

    def table(self, name):
        with open(self.folder / name, encoding="utf-8", newline="") as file:
            return list(csv.reader(file))

    def columns(self, name):
        """The heading of each series in a chart's data, to its values by x; None in a gap."""
        heading, *rows = self.table(name)
        return {title: {float(row[0]): float(row[i]) if row[i] else None for row in rows}
                for i, title in enumerate(heading) if i}

    def data(self, *arguments):
        self.messages = self.tool("plot", *arguments, "-o", "data.csv").stderr
        return self.columns("data.csv")

    def texts(self, *arguments):
        self.tool("plot", *arguments, "-o", "chart.svg")
        return svg_texts((self.folder / "chart.svg").read_bytes())
