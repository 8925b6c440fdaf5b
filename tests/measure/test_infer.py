"""`infer` from the command line. The loops are written so that nothing proves their counts: they test reals."""
from harness import Case

PAIRS = """program Pairs;
const N = 5;
label 1;
var i, j, s: longint;
begin
  for i := 1 to N do
  begin
    for j := 1 to N do
      if (i / j < 1) and (frac(j / 1) = 0) then s := 1;
    if frac(i / 2) = 0 then ;
    if frac(1 / i) > 0 then 1: s := 2
  end; { café }
  i := 1;
  while i / N < 1 do i := i * 2
end.
"""


class Infer(Case):
    def formulas(self, text, *arguments):
        return [flow["formula"] for flow in self.json("infer", self.write("p.pas", text), *arguments)["flows"]]

    def test_the_copy_derives_with_no_open_flow_and_holds_at_another_size(self):
        original = PAIRS.replace("\n", "\r\n").encode("latin-1")
        done = self.tool("infer", self.write("p.pas", original), "--vary", "N=2:10", "-o", "copy.pas")
        self.assertIn("fitted, not proved", done.stdout)
        self.assertEqual((self.folder / "p.pas").read_bytes(), original)
        self.assertIn(b"{ caf\xe9 }\r\n", (self.folder / "copy.pas").read_bytes())
        self.assertEqual(self.json("derive", "copy.pas")["open"], [])
        report = self.json("check", "copy.pas", "--set", "N=37")
        self.assertEqual([(found["result"], found["counted"]) for found in report["annotations"]],
                         [("holds", str(count)) for count in (666, 666, 18, 36, 6)])

    def test_two_numbers_in_the_input(self):
        text = ("var m, n, i, s: longint;\nbegin readln(m, n);\n"
                "for i := 1 to m * n * 2 do if frac(i / 2) > 0 then s := 1 end.")
        self.assertEqual(self.formulas(text, "--vary", "m=1:5", "--vary", "n=1:1000", "--runs", 20,
                                       "--input-text", "{m} {n}"), ["m*n"])

    def test_a_constant_that_was_not_varied_is_named(self):
        text = ("const M = 3; var n, i, s: longint;\nbegin readln(n);\n"
                "for i := 1 to M * n * 2 do if frac(i / 2) > 0 then s := 1 end.")
        done = self.tool("infer", self.write("p.pas", text), "--vary", "n=1:6", "--input-text", "{n}")
        self.assertIn("{@ 3*n in total }", done.stdout)
        self.assertIn("built into the formulas: M.", done.stdout)

    def test_recursion_and_an_entry(self):
        text = ("var n: longint; procedure Move(k: longint);\n"
                "begin if k > 0.5 then begin Move(k - 1); Move(k - 1) end end;\n"
                "begin readln(n); Move(n) end.")
        self.assertEqual(self.formulas(text, "--vary", "k=1:8", "--entry", "Move", "--input",
                                       self.write("in.txt", "{k}\n")), ["2^k - 1"])

    def test_nothing_fits_the_primes(self):
        text = ("var n, i, j, s: longint; begin readln(n);\nfor i := 2 to n do begin j := 2;\n"
                "while i mod j <> 0 do inc(j); if j = i then s := 1 end end.")
        done = self.tool("infer", self.write("p.pas", text), "--vary", "n=2:30", "--input-text", "{n}")
        self.assertEqual(done.stdout.count("nothing fits exactly"), 2)

    def test_a_failed_run_names_its_point(self):
        text = "var n: longint; begin readln(n); if 6 div (n - 4) > 0.5 then writeln end."
        done = self.tool("infer", self.write("p.pas", text), "--vary", "n=1,2,4,8", "--input-text",
                         "{n}", status=1)
        self.assertIn("in the run with n = 4", done.stderr)

    def test_bad_usage(self):
        source = self.write("p.pas", PAIRS)
        (self.folder / "link.pas").symlink_to(source)
        for arguments in (["--vary", "N=2:9", "-o", source], ["--vary", "N=2:9", "-o", "link.pas"], [],
                          ["--vary", "N=0.5:9"], ["--vary", "N=3,2"], ["--vary", "N=1:5"] * 2):
            self.tool("infer", source, *arguments, status=2)
        self.assertEqual((self.folder / source).read_text(), PAIRS)
        self.assertIn("not a numeric constant", self.tool("infer", source, "--vary", "s=1:5", status=1).stderr)
