"""What every command does alike: help, bad usage, and output that cannot be written."""
import os
import re
import subprocess

from harness import PROGRAM, Case


class Help(Case):
    def test_every_command_has_an_example_of_itself(self):
        commands = re.findall(r"^  (\w+)  +[A-Z]", self.tool("--help").stdout, re.M)
        self.assertLessEqual({"derive", "compare", "list"}, set(commands))
        for command in commands:
            text = self.tool(command, "--help").stdout
            self.assertIn(f"Example:\n  timeformula {command}", text)
            self.assertEqual(self.tool("help", command).stdout, text)

    def test_version(self):
        self.assertRegex(self.tool("--version").stdout, r"^timeformula \d+\.\d+\.\d+\n$")

    def test_list_names_the_built_ins_and_shows_one(self):
        listed = self.json("list")
        for kind, name in [("compactors", "lisp2"), ("machines", "pdp10"), ("assumptions", "paper")]:
            self.assertIn(name, [item["name"] for item in listed[kind]])
            self.assertIn(name, self.tool("list").stdout)
            self.assertEqual(self.json("list", kind), {"format": 1, kind: listed[kind]})
        self.assertIn("ASSIGN,1.21", self.tool("list", "pdp10").stdout)


class Usage(Case):
    def test_bad_usage_is_status_2_and_says_what_is_wrong(self):
        self.write("a.tf", "T := N;")
        for line, expected in [
            ("", "Usage:"),
            ("derve a.tf", "did you mean 'derive'"),
            ("derive a.tf --machin pdp10", "did you mean '--machine'"),
            ("derive a.tf --format jsn", "did you mean 'json'"),
            ("derive a.tf --by lines", "did you mean 'line'"),
            ("derive", "too few"),
            ("derive a.tf a.tf", "unexpected argument"),
            ("derive a.tf --set", "needs a value"),
            ("derive a.tf --set N", "NAME=EXPR"),
            ("derive a.tf --set 2=3", "NAME=EXPR"),
            ("derive a.tf --unit hours", "s|ms|us|ns"),
            ("derive a.tf --entry T --entry T", "twice"),
            ("derive a.tf --sensitivity=1", "takes no value"),
            ("derive a.tf --format c --by line", "one formula"),
            ("derive a.tf -o a.tf", "is an input"),
            ("compare a.tf a.tf --vary N", "NAME=LO:HI"),
            ("compare a.tf a.tf --vary N=2:1", "empty"),
            ("compare a.tf a.tf --vary N=x:1", "needs a number"),
        ]:
            with self.subTest(line):
                done = self.tool(*line.split(), status=2)
                self.assertIn(expected, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_mistyped_names_suggest_the_nearest(self):
        self.write("a.tf", "Total := N;")
        for line, meant in [("derive lsip2", "lisp2"), ("derive a.tf --machine pdp11", "pdp10"),
                            ("derive a.tf --with papr", "paper"), ("list moris", "morris"),
                            ("derive a.tf --entry Totl", "Total")]:
            self.assertIn(f"did you mean '{meant}'", self.tool(*line.split(), status=1).stderr)

    def test_equals_sign_and_end_of_options(self):
        self.write("-a.tf", "T := 2*N;")
        self.assertIn("  42\n", self.tool("derive", "--set=N=21", "--", "-a.tf").stdout)


class Output(Case):
    def run_into(self, descriptor):
        with os.fdopen(descriptor) as stream:
            return subprocess.run([PROGRAM, "list"], stdout=stream, stderr=subprocess.PIPE, text=True)

    def test_a_closed_pipe_ends_quietly(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = self.run_into(writer)
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_a_full_disk_is_an_error(self):
        if not os.path.exists("/dev/full"):
            self.skipTest("no /dev/full")
        done = self.run_into(os.open("/dev/full", os.O_WRONLY))
        self.assertEqual(done.returncode, 1)
        self.assertIn("cannot write to standard output", done.stderr)

    def test_an_extension_stands_for_the_format(self):
        for line, start in [("derive lisp2 -o a.json", "{"), ("derive lisp2 -o a.py", "#"), ("flows lisp2 -o a.dot", "digraph"),
                            ("derive lisp2 -o a.dot", "Entry"), ("derive lisp2 --format text -o a.json", "Entry")]:
            self.tool(*line.split())
            self.assertTrue((self.folder / line.split()[-1]).read_text().startswith(start), line)

    def test_a_failure_leaves_the_output_file_alone(self):
        self.write("out.txt", "before")
        self.tool("derive", "-", "-o", "out.txt", stdin="T := 1/0;", status=1)
        self.assertEqual((self.folder / "out.txt").read_text(), "before")
        self.assertEqual(self.tool("derive", "-", "-o", "out.txt", stdin="T := 77;").stdout, "")
        self.assertIn("77", (self.folder / "out.txt").read_text())
