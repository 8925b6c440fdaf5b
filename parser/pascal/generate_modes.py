#!/usr/bin/env python3
"""Asks the Free Pascal on the PATH what it predefines in each mode, and prints modes.c:

    python3 parser/pascal/generate_modes.py > parser/pascal/modes.c
"""
import functools
import re
import string
import subprocess
import tempfile
import textwrap
from pathlib import Path

DIALECTS = {"fpc": "FPC", "objfpc": "OBJFPC", "delphi": "DELPHI", "delphiunicode": "DELPHI",
            "tp": "TURBO", "iso": "ISO", "extendedpascal": "ISO", "macpas": "MACPAS"}
LETTERS = string.ascii_uppercase


def messages(text: str, *options: str) -> str:
    """What fpc says of a program, which it reads without assembling it."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.pas").write_text(text)
        return subprocess.run(["fpc", "-s", "-l-", "-v0", *options, "probe.pas"], cwd=folder,
                              capture_output=True, text=True, check=True).stdout


def symbols(mode: str) -> dict[str, str]:
    """Each symbol that is defined, with its value or ""."""
    defined: dict[str, str] = {}
    for line in messages("begin end.", "-vc", f"-M{mode}").splitlines():
        if match := re.search(r"Macro defined: (\w+)", line):
            defined[match[1]] = ""
        elif match := re.search(r"Macro (\w+) set to (\w+)", line):
            defined[match[1]] = match[2]
        elif match := re.search(r"Macro undefined: (\w+)", line):
            defined.pop(match[1], None)
    return defined


def set_all(sign: str) -> str:
    return "".join(f"{{${letter}{sign}}}\n" for letter in LETTERS)


@functools.cache
def switches_on(head: str = "", body: str = "") -> set[str]:
    """The switches that {$ifopt} finds on, after these directives."""
    tests = "".join(f"{{$ifopt {letter}+}}{{$info on:{letter}}}{{$endif}}\n" for letter in LETTERS)
    return set(re.findall(r"on:(\w)", messages(f"{head} begin {body}\n{tests} end.", "-vi")))


def literal(words: list[str], indent: str) -> str:
    lines = textwrap.wrap(" ".join(words), 95 - len(indent)) or [""]
    return f' "\n{indent}"'.join(lines).join('""')


def joined(letters: set[str]) -> str:
    return "".join(sorted(letters))


def words_of(defined: dict[str, str]) -> list[str]:
    return sorted(f"{name}={value}" if value else name for name, value in defined.items())


def mode_row(mode: str, own: dict[str, str]) -> str:
    # Mac Pascal has no {$ifopt}, so nothing there can tell.
    directive = "{$mode %s}" % ("fpc" if mode == "macpas" else mode)
    letters = {"turns_on": switches_on(set_all("-") + directive),
               "turns_off": switches_on(set_all("+")) - switches_on(set_all("+") + directive)}
    fields = [f'.name = "{mode}"', f".dialect = DIALECT_{DIALECTS[mode]}",
              f".symbols = {literal(words_of(own), ' ' * 16)}",
              *(f'.{name} = "{joined(value)}"' for name, value in letters.items())]
    return "    {" + ",\n     ".join(fields) + "},\n"


def generate() -> str:
    by_mode = {mode: symbols(mode) for mode in DIALECTS}
    common = {name: value for name, value in by_mode["fpc"].items()
              if all(defined.get(name) == value for defined in by_mode.values())}
    rows = "".join(mode_row(mode, {name: value for name, value in defined.items()
                                   if name not in common})
                   for mode, defined in by_mode.items())
    settable = switches_on(set_all("+")) - switches_on(set_all("-"))
    anywhere = switches_on(body=set_all("+")) - switches_on(body=set_all("-"))
    target = subprocess.run(["fpc", "-iVTPTO"], capture_output=True, text=True, check=True).stdout
    return (f"/* Written by generate_modes.py, from Free Pascal {target.strip()}. */\n"
            '#include "parser/pascal/modes.h"\n\n#include <stddef.h>\n\n// clang-format off\n'
            f"const char fpc_symbols[] =\n    {literal(words_of(common), '    ')};\n\n"
            f'const char fpc_switches[] = "{joined(switches_on())}";\n'
            f'const char fpc_settable_switches[] = "{joined(settable)}";\n'
            f'const char fpc_global_switches[] = "{joined(settable - anywhere)}";\n\n'
            f"const Mode fpc_modes[] = {{\n{rows}    {{.name = NULL}}}};\n// clang-format on\n")


if __name__ == "__main__":
    print(generate(), end="")
