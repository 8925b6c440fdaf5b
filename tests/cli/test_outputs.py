"""No output replaces a file that the run read, and an open descriptor is written where it stands."""
import os
import socket
import subprocess

from harness import PROGRAM, Case

SOURCE = """program v;
const N = 10;
var i, x: integer;
procedure Sort; begin for i := 1 to N do {$i step.inc} end;
begin Sort end.
"""
CHART = "--machine pdp10 --vary N=1:9"


class Outputs(Case):
    def setUp(self):
        super().setUp()
        self.write("v.pas", SOURCE)
        self.write("step.inc", "x := {$i inner.inc}")
        self.write("inner.inc", "x + 1")
        self.write("a.tf", "T := N*ASSIGN;")
        self.write("with.tf", "N := 3;")
        self.write("table.csv", "name,time (us)\nASSIGN,1\nADDITION,2\nFOROH,3\nCALLOH,4\n")
        self.write("points.csv", "N,time (us)\n1,2\n2,4\n")
        self.write("timings.csv", "source,N,time (us)\na.tf,1,2\na.tf,2,4\na.tf,3,6\n")

    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def start(self, line, **streams):
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        return subprocess.run([PROGRAM, *line.split()], cwd=self.folder, text=True, timeout=300, **streams)

    def assert_refused(self, line, **streams):
        with self.subTest(line):
            before = self.contents()
            done = self.start(line, **streams)
            self.assertEqual(self.contents(), before)
            self.assertEqual(done.returncode, 2, done.stderr)
            self.assertEqual(done.stderr.count("is an input, and the output would replace it"), 1, done.stderr)

    def test_every_command_spares_the_source_and_its_includes(self):
        for command in ["derive", "flows", "report", f"plot {CHART} --format csv", f"compare a.tf {CHART}"]:
            for output in ["v.pas", "step.inc", "inner.inc"]:
                self.assert_refused(f"{command} v.pas:Sort -o {output}")
        self.assert_refused("infer v.pas --vary N=1:9 -o inner.inc")
        self.assert_refused("probes v.pas -o inner.inc")

    def test_files_named_by_options_and_by_other_files_are_spared(self):
        self.write("input.txt", "1\n")
        for line in ["derive a.tf --with with.tf -o with.tf",
                     "derive a.tf --machine table.csv -o table.csv",
                     f"plot a.tf {CHART} --machine table.csv -o table.csv",
                     f"plot a.tf {CHART} --points points.csv -o points.csv",
                     f"report a.tf {CHART} --points points.csv -o points.csv",
                     "fit timings.csv -o timings.csv", "fit timings.csv -o a.tf",
                     "fit timings.csv -o new.csv --chart timings.csv",
                     "infer v.pas --vary N=1:9 --input input.txt -o input.txt"]:
            self.assert_refused(line)

    def test_used_units_and_what_they_use_are_spared(self):
        (self.folder / "lib").mkdir()
        self.write("outer.pas", "unit outer; interface uses inner; {$i limit.inc} implementation end.")
        self.write("inner.pas", "unit inner; interface var x: integer; implementation end.")
        self.write("lib/limit.inc", "const Limit = 3;")
        self.write("user.pas", "uses outer; var i: integer; begin i := Limit end.")
        for output in "outer.pas", "inner.pas", "lib/limit.inc":
            self.assert_refused(f"derive user.pas -Ilib -o {output}")

    def test_files_that_only_the_compiler_reads_are_spared(self):
        for folder in ".", "odd;name":
            (self.folder / folder).mkdir(exist_ok=True)
            self.write(f"{folder}/u.pas", "unit u; interface procedure P; implementation uses w; {$i body.inc} end.")
            self.write(f"{folder}/w.pas", "unit w; interface implementation end.")
            self.write(f"{folder}/body.inc", "procedure P; begin end;")
            self.write(f"{folder}/m.pas", "uses u; const N = 3; var i: integer;\n"
                                          "begin P; i := 0; while random(1) + i < N do i := i + 1 end.")
            for output in "w.pas", "body.inc":
                self.assert_refused(f"infer {folder}/m.pas --vary N=1:4 -o {folder}/{output}")

    def test_a_heap_dump_is_spared(self):
        self.write("dump", "heap 8\nroot 64\nobject 64 32 0\nobject 96 32 64\nend\n")
        self.assert_refused("survey dump -o ./dump")
        with open(self.folder / "dump") as dump:
            self.assert_refused("survey - -o dump", stdin=dump)

    def test_a_table_in_the_folder_of_the_figures_is_spared(self):
        self.write("figure8.csv", self.tool("list", "pdp10").stdout)
        self.assert_refused("figures --machine figure8.csv --cells 1000 --format gp -o .")

    def test_a_file_is_known_under_any_name(self):
        (self.folder / "sub").mkdir()
        (self.folder / "soft").symlink_to("a.tf")
        (self.folder / "here").symlink_to(".")
        os.link(self.folder / "a.tf", self.folder / "hard")
        for name in ["./a.tf", "sub/../a.tf", self.folder / "a.tf", "soft", "here/a.tf", "hard"]:
            self.assert_refused(f"derive a.tf -o {name}")
            self.assert_refused(f"derive {name} -o a.tf")
        for name in ["-", "/dev/stdin"]:
            with open(self.folder / "a.tf") as source:
                self.assert_refused(f"derive {name} -o a.tf", stdin=source)
        with open(self.folder / "a.tf", "a") as source:
            self.assert_refused("derive a.tf -o /dev/stdout", stdout=source)

    def test_a_file_that_was_not_read_is_replaced_through_its_link(self):
        self.write("copy.tf", "T := N*ASSIGN;")
        for link, target in [("old", "copy.tf"), ("dangling", "new.txt")]:
            (self.folder / link).symlink_to(target)
            self.tool("derive", "a.tf", "-o", link)
            self.assertTrue((self.folder / link).is_symlink())
            self.assertEqual((self.folder / target).read_text(), self.tool("derive", "a.tf").stdout)
        (self.folder / "circle").symlink_to("circle")
        self.assertIn("cannot write circle", self.tool("derive", "a.tf", "-o", "circle", status=1).stderr)

    def test_a_descriptor_is_written_where_it_stands(self):
        result = self.tool("derive", "a.tf").stdout
        (self.folder / "link").symlink_to("/dev/stdout")
        for mode in "aw":
            for name, stream in [("/dev/stdout", "stdout"), ("link", "stdout"), ("/dev/stderr", "stderr"), ("/dev/fd/{}", None)]:
                with self.subTest(name, mode=mode):
                    self.write("log", "")
                    with open(self.folder / "log", mode + "b", buffering=0) as log:
                        log.write(b"before\n")
                        streams = {stream: log} if stream else {"pass_fds": [log.fileno()]}
                        self.start(f"derive a.tf -o {name.format(log.fileno())}", check=True, **streams)
                        log.write(b"after\n")
                    self.assertEqual((self.folder / "log").read_text(), f"before\n{result}after\n")

    def test_pipes_and_sockets_are_written(self):
        result = self.tool("derive", "a.tf").stdout
        self.assertEqual(self.tool("derive", "a.tf", "-o", "/dev/stdout").stdout, result)
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self.start("derive a.tf -o /dev/stdout", stdout=theirs, check=True)
            self.assertEqual(ours.recv(9999).decode(), result)
        os.mkfifo(self.folder / "fifo")
        with open(os.open(self.folder / "fifo", os.O_RDONLY | os.O_NONBLOCK)) as fifo:
            self.tool("derive", "a.tf", "-o", "fifo")
            self.assertEqual(fifo.read(), result)
