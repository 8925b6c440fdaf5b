"""The man page and the completion say what --help says, and the package has the program's version."""
import re
import subprocess

from harness import PROGRAM, ROOT, Case


class Described(Case):
    def commands(self):
        listed = self.tool("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        return [line.split()[0] for line in listed.splitlines()]

    def complete(self, line):
        script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  '_timeformula "$1" "${@: -1}" "${@: -2:1}"; printf "%s\\n" "${COMPREPLY[@]}"')
        done = subprocess.run(["bash", "-c", script, ROOT / "cli/completion.bash", PROGRAM, *line.split(" ")],
                              cwd=self.folder, capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        return set(filter(None, done.stdout.splitlines()))

    def test_the_man_page_has_every_line_of_help(self):
        page = subprocess.run(["sh", ROOT / "cli/man-page.sh", PROGRAM], capture_output=True, check=True)
        shown = subprocess.run(["groff", "-k", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=500n"],
                               input=page.stdout, capture_output=True, check=True)
        self.assertEqual(shown.stderr, b"")
        text = " ".join(shown.stdout.decode().split())
        for command in self.commands():
            for line in self.tool(command, "--help").stdout.splitlines():
                self.assertIn(" ".join(re.sub("^(Usage|Options):", "", line).split()), text)

    def test_completion_offers_every_command_and_option(self):
        self.assertEqual(self.complete(""), {*self.commands(), "--help", "--version"})
        for command in self.commands():
            options = re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.tool(command, "--help").stdout, re.M)
            self.assertEqual(self.complete(f"{command} --"), set(options))

    def test_completion_offers_values_built_ins_and_files(self):
        self.write("list sort.pas", "")
        for line, expected in [("derive lis", {"lisp2", "lisp2-nocombine", "lisp2-tuned", "list sort.pas"}),
                               ("derive x --unit ", {"s", "ms", "us", "ns"}),
                               ("derive x --format = js", {"json"}),
                               ("derive x --machine pd", {"pdp10"}),
                               ("derive x --with p", {"paper"}),
                               ("derive x -o l", {"list sort.pas"}),
                               ("derive x --set ", set()),
                               ("list pap", {"paper"})]:
            self.assertEqual(self.complete(line), expected, line)

    def test_the_package_has_the_version_of_the_program(self):
        name, version = self.tool("--version").stdout.split()
        self.assertTrue((ROOT / "debian/changelog").read_text().startswith(f"{name} ({version})"))
