"""What we cannot see is not taken for harmless. Each program prints its passes under Free Pascal."""
import subprocess

from harness import Case

UNIT = """unit {name};
interface
type Span = record low, size: longint end; Hook = procedure;
var shared: longint; pending: Hook; kept: ^longint;
procedure Fire; procedure Grow(var x: longint); procedure Keep(var x: longint); procedure Poke;
function Peek(x: longint): longint;
implementation
procedure Fire; begin shared := 7; if assigned(pending) then pending end;
procedure Grow(var x: longint); begin x := x + 5 end;
procedure Keep(var x: longint); begin kept := @x end;
procedure Poke; begin kept^ := 8 end;
function Peek(x: longint): longint; begin Peek := x end;
end.
"""
HEAD = """{{$mode objfpc}}
uses {unit}, sysutils;
var size, hop, i: longint; s: string; r: Span; a: array[1..20] of longint; wide: longbool; d, e: array of longint;
procedure Raise9; begin size := 9 end;
procedure Lend(var x: longint); begin Keep(x) end;
procedure Each(const v: array of longint); var j: longint; begin for j := 0 to high(v) do write('.') end;
"""
UP_TO_SIZE = "for i := 1 to size do write('.')"

# Read naively, each has another count than its run.
HIDDEN = {
    "field_of_a_units_record": f"size := 2; r.size := 0; with r do begin size := 9; {UP_TO_SIZE} end; {UP_TO_SIZE}",
    "callback": f"pending := @Raise9; size := 2; Fire; {UP_TO_SIZE}",
    "units_variable": "shared := 2; Fire; for i := 1 to shared do write('.')",
    "var_parameter": f"size := 2; Grow(size); {UP_TO_SIZE}",
    "kept_address": f"Keep(size); size := 2; Poke; {UP_TO_SIZE}",
    "kept_in_an_earlier_pass": f"for hop := 1 to 2 do begin size := 2; if hop = 2 then Poke; {UP_TO_SIZE}; Keep(size) end",
    "kept_by_a_callee": f"Lend(size); size := 2; Poke; {UP_TO_SIZE}",
    "part_of_an_array": "Each(slice(a, 3)); Each(a[2..5])",
    "copy_of_a_part": "setlength(d, 9); e := copy(d, 0, 4); Each(e)",
    "length_byte": "s := 'abcdef'; i := 0; s[i] := #2; for i := 1 to length(s) do write('.')",
    "filled_string": "s := 'abcdef'; fillchar(s, 1, 2); for i := 1 to length(s) do write('.')",
    "shortened_string": "s := 'abcdef'; delete(s, 1, 3); for i := 1 to length(s) do write('.')",
    "moved_bytes": f"size := 2; i := 6; move(i, size, sizeof(i)); {UP_TO_SIZE}",
    "converted_text": f"size := 2; val('5', size, i); {UP_TO_SIZE}",
    "library_result": f"size := 2; TryStrToInt('6', size); {UP_TO_SIZE}",
    "wide_truth": "wide := true; for i := 1 to ord(wide) + 3 do write('.')",
}


class Effects(Case):
    def compile_with(self, unit, folder):
        (self.folder / folder).mkdir(exist_ok=True)
        self.write(f"{folder}/{unit}.pas", UNIT.format(name=unit))
        choice = "".join(f"'{name}': begin {body} end;\n" for name, body in HIDDEN.items())
        self.write("all.pas", f"{HEAD.format(unit=unit)}begin case paramstr(1) of\n{choice}end end.")
        subprocess.run(["fpc", f"-Fu{folder}", "all.pas"], cwd=self.folder, check=True, capture_output=True)

    def assert_right_or_open(self, unit):
        for name, body in HIDDEN.items():
            with self.subTest(name):
                dots = len(subprocess.check_output(["./all", name], cwd=self.folder))
                self.write("p.pas", f"{HEAD.format(unit=unit)}begin {body} end.")
                result = self.json("derive", "p.pas")
                count = result["operations"].get("WRITE", "0")
                self.assertTrue(count == str(dots) or any(flow["name"] in count for flow in result["open"]),
                                f"{count} for {dots}")

    def test_with_a_unit_that_we_cannot_find(self):
        self.compile_with("faraway", "elsewhere")
        self.assert_right_or_open("faraway")

    def test_with_a_unit_beside_the_source(self):
        self.compile_with("nearby", ".")
        self.assert_right_or_open("nearby")

    def test_a_units_interface_shows_what_is_harmless(self):
        self.write("nearby.pas", UNIT.format(name="nearby"))
        self.write("p.pas", f"uses nearby; var size, i: longint;\nbegin size := 2; i := Peek(size); {UP_TO_SIZE} end.")
        self.assertEqual(self.json("derive", "p.pas")["operations"]["WRITE"], "2")

    def test_calls_before_a_loan_are_harmless(self):
        self.write("p.pas", f"uses faraway; var size, i: longint;\nbegin size := 2; Fire; {UP_TO_SIZE}; Keep(size) end.")
        self.assertEqual(self.json("derive", "p.pas")["operations"]["WRITE"], "2")
