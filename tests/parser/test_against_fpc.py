"""The reader's tables, held against the Free Pascal that is installed."""
import importlib.util
import re
import string
import subprocess

from harness import ROOT, Case

PASCAL = ROOT / "parser/pascal"
MODES = ["fpc", "objfpc", "delphi", "delphiunicode", "tp", "iso", "extendedpascal", "macpas"]
NEVER = ["WINDOWS", "CPU32", "DEBUG", "VER2", "ENDIAN_BIG", "NEEDCROSSBINUTILS"]
SYMBOLS = [f"{{$ifdef {name}}}" for name in sorted(
    {*re.findall(r"\b[A-Z][A-Z_0-9]{2,}\b", (PASCAL / "modes.c").read_text()), *NEVER,
     "UNICODE", *(f"FPC_{mode.upper()}" for mode in MODES)})]
SWITCHES = [f"{{$ifopt {letter}{sign}}}" for letter in string.ascii_uppercase for sign in "+-"]
VALUES = ["{$if FPC_FULLVERSION = 30202}", "{$if FPC_VERSION > 3}", "{$if FPC_STACKALIGNMENT = 16}",
          "{$if sizeof(integer) = 4}", "{$if sizeof(pointer) = 8}"]


class Compiling(Case):
    def fpc(self, text, *options):
        return subprocess.run(["fpc", "-s", "-l-", "-v0", *options, self.write("p.pas", text)],
                              cwd=self.folder, capture_output=True, text=True).stdout


class Conditions(Compiling):
    def agree(self, head, conditions, mode=None, body=""):
        """Each condition that holds makes fpc say its number, and makes us count a call."""
        tests = "".join(f"{condition}{{$info <{i}>}}P{i};{{$endif}}\n"
                        for i, condition in enumerate(conditions))
        routines = "".join(f"procedure P{i}; external 'c';\n" for i in range(len(conditions)))
        text = f"{head}\n{routines}begin {body}\n{tests}end."
        said = self.fpc(text, "-vi", *([f"-M{mode}"] if mode else []))
        self.assertNotRegex(said, "Error|Fatal")
        called = self.json("derive", "p.pas", *(["--mode", mode] if mode else []))["operations"]
        self.assertEqual({conditions[int(name[1:])] for name in called},
                         {conditions[int(i)] for i in re.findall(r"<(\d+)>", said)})

    def test_the_table_is_what_the_script_writes(self):
        spec = importlib.util.spec_from_file_location("modes", PASCAL / "generate_modes.py")
        script = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(script)
        self.assertEqual((PASCAL / "modes.c").read_text(), script.generate())

    def test_each_mode_by_directive_and_by_option(self):
        for mode in MODES:
            conditions = SYMBOLS + VALUES + (SWITCHES if mode != "macpas" else [])
            with self.subTest(mode):
                self.agree(f"{{$H+}}{{$mode {mode}}}", conditions)
                self.agree("", conditions, mode)

    def test_a_directive_overrides_the_option(self):
        self.agree("{$mode objfpc}", SYMBOLS + SWITCHES + VALUES, "delphiunicode")

    def test_switches_by_letter_by_name_and_by_mode_switch(self):
        every = "".join(f"{{${letter}+}}" for letter in string.ascii_uppercase)
        named = "".join(f"{{${name} on}}" for name in (
            "booleval assertions debuginfo longstrings typeinfo openstrings overflowchecks "
            "rangechecks typedaddress varstringchecks stackframes").split())
        for head, body in (("", ""), (every, ""), ("program p;" + every, ""), ("", every),
                           (named, ""), ("{$push}" + every, "{$pop}"), ("", "{$packenum 1}"),
                           ("{$Z1}{$minenumsize 4}", ""), ("{$Z2}", ""),
                           ("{$importeddata off}{$iochecks off}{$writeableconst off}", ""),
                           ("{$modeswitch ansistrings}", ""), ("{$modeswitch unicodestrings}", ""),
                           ("{$mode delphi}{$modeswitch ansistrings-}", ""),
                           ("{$mode delphi}{$modeswitch unicodestrings-}", "")):
            with self.subTest(head=head, body=body):
                self.agree(head, SWITCHES + ["{$ifdef UNICODE}"], body=body)


class Library(Compiling):
    BITS = {"FIRST": 1, "SECOND": 2, "THIRD": 4, "FOURTH": 8, "FIFTH": 16, "ALL": 2**32 - 1}

    def listed(self, unit):
        """The routines of a unit in predefined.c, with the arguments that each may write."""
        table = re.search(rf"{unit}_unit\[\] = {{(.*?)\n}};", (PASCAL / "predefined.c").read_text(),
                          re.S)[1]
        for kind, names, rest in re.findall(
                r'(ROUTINES|PROCEDURES|QUERIES|FOLDED|SPECIAL)\(((?:\s*"[^"]*")+),([^)]*)\)', table):
            mask = 0 if kind in ("QUERIES", "FOLDED") else eval(rest.split(",")[-1].strip(),
                                                                dict(self.BITS))
            yield from ((name, mask) for name in names.replace('"', " ").split())

    def test_no_var_or_out_parameter_is_taken_as_harmless(self):
        """Called with too many arguments, a routine has fpc list all its declarations."""
        found = 0
        for unit in ("system", "crt", "strings", "sysutils", "math", "strutils", "dos"):
            masks = dict(self.listed(unit))
            uses = "" if unit == "system" else f"uses {unit};"
            pending = list(masks)
            while pending:
                calls = "".join(f"{name}({'nil,' * 12}nil);\n" for name in pending)
                said = self.fpc(f"{uses} begin\n{calls}end.", "-Se9999")
                for name, parameters in re.findall(r"Found declaration: (\w+)\((.*)\)", said):
                    for place, parameter in enumerate(parameters.split(";")):
                        # What a file holds is never known.
                        if re.match(r"(var|out) (?!Text$|File$|TypedFile$)", parameter) and \
                                name.lower() in masks:
                            found += 1
                            with self.subTest(unit=unit, declaration=f"{name}({parameters})"):
                                self.assertTrue(masks[name.lower()] >> place & 1)
                # The compiler's own routines end the compilation, so go on after that line.
                stop = re.search(r"p.pas\((\d+),\d+\) Fatal", said)
                pending = pending[int(stop[1]) - 1:] if stop else []
        self.assertGreater(found, 100)
