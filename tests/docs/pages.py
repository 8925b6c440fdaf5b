"""The manual's pages, split into prose and fenced blocks."""
import re
from typing import NamedTuple

from harness import ROOT

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
FENCE = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^ *\2 *$", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    line: int
    info: list[str]
    lines: list[str]


def blocks(text: str) -> list[Block]:
    return [Block(text.count("\n", 0, fence.start()) + 1, fence[3].split(),
                  [line.removeprefix(fence[1]) for line in fence[4].splitlines()])
            for fence in FENCE.finditer(text)]


def prose(text: str) -> str:
    return FENCE.sub("", text)
