"""Every link and image in the manual leads to a file, and to a heading if it names one."""
import re
import unittest

from harness import ROOT
from pages import PAGES, prose


def anchors(page):
    headings = re.findall(r"^#+ +(.*)", prose(page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    text = re.sub(r"`[^`\n]*`", "", prose(page.read_text(encoding="utf-8")))
    found = re.findall(r'(?:\]\(|src=")([^)"\s]+)', text)
    return [link for link in found if not re.match(r"[a-z]+:", link)]


class Links(unittest.TestCase):
    def test_links_lead_somewhere(self):
        for page in PAGES:
            for link in links(page):
                with self.subTest(page=str(page.relative_to(ROOT)), link=link):
                    path, _, anchor = link.partition("#")
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists(), "no such file")
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_lists_every_page(self):
        listed = {(ROOT / link.partition("#")[0]).resolve() for link in links(ROOT / "README.md")}
        self.assertEqual([page.name for page in PAGES if page.parent != ROOT and page.resolve() not in listed], [])

    def test_every_image_is_shown(self):
        shown = {(page.parent / link).resolve() for page in PAGES for link in links(page)}
        self.assertEqual([image.name for image in ROOT.glob("docs/images/*") if image.resolve() not in shown], [])
