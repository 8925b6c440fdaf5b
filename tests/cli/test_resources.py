"""Results do not depend on the limit on the stack, and the end of memory is an ordinary error."""
import resource
import subprocess

from harness import PROGRAM, SANITIZED, Case, evaluate

KB = 1024
LEVELS = 4990
NOT_LOADED = 127  # the status when the shared libraries do not fit
OUT_OF_MEMORY = (1, "", "timeformula: error: out of memory\n")
DEEP = {
    "blocks": ("begin " * LEVELS + "x := x + 1" + " end" * LEVELS, 1),
    "sum": ("x := x" + " + x" * LEVELS, LEVELS),
    "brackets": ("x := " + "x + (" * (LEVELS // 2) + "x" + ")" * (LEVELS // 2), LEVELS // 2),
    "withs": ("with r do " * LEVELS + "x := x + 1", 1),
}


class Resources(Case):
    def limited(self, kind, size, *arguments):
        done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True, text=True, timeout=300,
                              preexec_fn=lambda: resource.setrlimit(kind, (size, size)))
        return done.returncode, done.stdout, done.stderr

    def deep(self, name):
        return self.write("deep.pas", f"var x: integer; r: record f: integer end; begin {DEEP[name][0]} end.")

    def test_the_deepest_programs_need_no_large_stack(self):
        for name, (_, additions) in DEEP.items():
            path = self.deep(name)
            self.assertEqual(evaluate(self.json("derive", path)["operations"]["ADDITION"]), additions)
            for command in "derive", "flows", "probes":
                with self.subTest(name, command=command):
                    self.assertEqual(self.limited(resource.RLIMIT_STACK, 128 * KB, command, path)[:2],
                                     (0, self.tool(command, path).stdout))

    def test_the_parser_does_not_blame_the_nesting_when_memory_ends(self):
        if SANITIZED:
            self.skipTest("the sanitizers reserve more address space than any limit allows")
        path = self.deep("withs")
        outcomes = [self.limited(resource.RLIMIT_AS, size * KB, "derive", path) for size in range(7000, 14000, 250)]
        self.assertEqual({outcome for outcome in outcomes if outcome[0] not in (0, NOT_LOADED)}, {OUT_OF_MEMORY})

    def test_each_limit_on_memory_gives_the_result_or_says_that_memory_ended(self):
        if SANITIZED:
            self.skipTest("the sanitizers reserve more address space than any limit allows")
        self.write("numbers.tf", "T := (13^8000*p + 5^9000*q + 2^9000*r)^10 + (2/7 + 17^250*y)^300;")
        self.write("comment.tf", "{" + "x" * 3000 * KB + "} T := 1;")
        self.write("comment.pas", "{" + "x" * 3000 * KB + "} var x: integer; begin x := 1 end.")
        self.write("names.tf", "T := " + " + ".join(f"a{i}" for i in range(20000)) + ";")
        for source in "numbers.tf", "comment.tf", "comment.pas", "names.tf":
            line = ("derive", source, "--format", "json")
            whole = self.tool(*line)
            outcomes = [self.limited(resource.RLIMIT_AS, size * KB, *line) for size in range(12000, 36000, 2000)]
            with self.subTest(source):
                self.assertIn(OUT_OF_MEMORY, outcomes)
                wrong = set(outcomes) - {OUT_OF_MEMORY, (0, whole.stdout, whole.stderr)}
                self.assertEqual([(status, errors[:200]) for status, _, errors in wrong], [])

    def test_small_inputs_need_little_memory(self):
        if SANITIZED:
            self.skipTest("the sanitizers reserve more address space than any limit allows")
        line = ("derive", "lisp2", "--machine", "pdp10", "--with", "paper")
        for kind in resource.RLIMIT_AS, resource.RLIMIT_DATA:
            self.assertEqual(self.limited(kind, 20000 * KB, *line), (0, self.tool(*line).stdout, ""))
