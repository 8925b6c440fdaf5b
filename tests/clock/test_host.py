"""`clock` on this computer. Each program brings a clock_gettime of its own, which reads a counter that its
routine advances. So the true time is known exactly, and no test depends on the machine."""
from fractions import Fraction

from harness import Case, evaluate

C_CLOCK = """#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#define N 10
static long now;
int clock_gettime(clockid_t clock, struct timespec *time)
{
    time->tv_sec = now / 1000000000;
    time->tv_nsec = now % 1000000000;
    return 0;
}
"""
# It clears its data, so a repetition takes the same time only on restored memory.
C_SCAN = C_CLOCK + """static int clear(int *mark, int n)
{
    int found = 0;
    for (int i = 0; i < n; i++) {
        now += 30;
        if (mark[i]) {
            now += 70;
            mark[i] = 0;
            found++;
        }
    }
    return found;
}
int main(void)
{
    int mark[N], every;
    if (scanf("%d", &every) != 1)
        return 1;
    for (int i = 0; i < N; i++)
        mark[i] = i % every == 0;
    now += 123456;
    return clear(mark, N) != (N + every - 1) / every;
}
"""
PASCAL_CLOCK = """type Moment = record seconds, nanoseconds: int64 end;
var now: int64;
function Clock(which: longint; var time: Moment): longint; cdecl; public name 'clock_gettime';
begin time.seconds := 0; time.nanoseconds := now; Clock := 0 end;
"""
PASCAL_TOWER = "const N = 3;\n" + PASCAL_CLOCK + """var moves: longint;
function Tower(discs: longint; { a comment; with a semicolon }
               var moved: longint): longint;
begin
  Tower := 0;
  if discs > 0 then
  begin
    now := now + 500; inc(moved);
    Tower := Tower(discs - 1, moved) + 1 + Tower(discs - 1, moved)
  end
end;
begin
  now := 77777;
  if Tower(N, moves) <> moves then runerror(1)
end.
"""


class Host(Case):
    def clock(self, name, text, *arguments):
        return self.json("clock", self.write(name, text), "--seconds", 0, *arguments)

    def time_in(self, file, *options, **values):
        settings = [f"--set={name}={value}" for name, value in values.items()]
        return float(Fraction(self.json("derive", file, *options, *settings)["formula"]))

    def assert_near(self, value, expected, share=0.02):
        self.assertAlmostEqual(float(value), expected, delta=expected * share)

    def sized(self, body, *arguments, sizes="n=100:3000"):
        """A function of n, which the program reads."""
        text = C_CLOCK + f'void f(int n)\n{{\n{body}\n}}\nint main(void) {{ int n; scanf("%d", &n); f(n); }}\n'
        return self.clock("f.c", text, "--entry", "f", "--vary", sizes, "--input-text", "{n}", *arguments)

    def test_each_flow_gets_its_cost_and_the_file_is_a_source(self):
        result = self.clock("scan.c", C_SCAN, "--entry", "clear", "--vary", "N=100,400,1000", "--vary", "k=1,2,9",
                            "--input-text", "{k}", "--cflags=-O2", "-o", "scan.tf", "--chart", "scan.csv")
        for run in result["runs"]:
            n, k = run["values"]["N"], run["values"]["k"]
            self.assertEqual((run["measured"], run["repeated"]), (30 * n + 70 * -(-n // k), True))
        self.assertEqual([(flow["name"], flow["line"]) for flow in result["open"]], [("IF_17", 17)])
        self.assertEqual(result["tested"]["n"], {"least": 100, "most": 1000})
        self.assert_near(evaluate(result["formula"], n=5000, IF_17=100), 157000)
        self.assert_near(self.time_in("scan.tf", n=5000, IF_17=4000), 430000)
        self.assert_near(self.time_in("scan.tf", "--case", "best", n=5000), 150000)
        self.assert_near(self.time_in("scan.tf", "--case", "worst", "--unit", "us", n=5000), 500)
        self.assertIn("measured", (self.folder / "scan.csv").read_text())

    def test_a_recursive_pascal_function(self):
        result = self.clock("tower.pas", PASCAL_TOWER, "--entry", "Tower", "--vary", "N=2:6", "--fpcflags=-O2")
        self.assertEqual([(run["measured"], run["repeated"]) for run in result["runs"]],
                         [(500 * (2 ** n - 1), True) for n in range(2, 7)])
        self.assert_near(evaluate(result["formula"], discs=12), 500 * 4095)

    def test_a_whole_program(self):
        pascal = PASCAL_CLOCK + "var i, n: longint;\nbegin readln(n); for i := 1 to n do now := now + 9; halt end."
        c = C_CLOCK + "int main(int count, char **words)\n{ int n = atoi(words[1]); for (int i = 0; i < n; i++) now += 9; exit(0); }"
        for name, text, option in ("p.pas", pascal, "--input-text"), ("p.c", c, "--arg"):
            result = self.clock(name, text, "--vary", "n=10,20,30", option, "{n}")
            self.assertEqual([run["measured"] for run in result["runs"]], [90, 180, 270])

    def test_a_change_of_cost_gets_its_own_piece_and_a_warning(self):
        body = "int cost = 10 + 20 * (n > 1000);\nfor (int i = 0; i < n; i++) now += cost;"
        self.assertEqual(len(self.sized(body, "-o", "f.tf")["pieces"]), 2)
        self.assert_near(self.time_in("f.tf", n=500), 5000)
        self.assert_near(self.time_in("f.tf", n=12000), 360000, 0.05)
        done = self.tool("clock", "f.c", "--entry", "f", "--vary", "n=100:3000", "--input-text", "{n}", "--seconds", 0)
        self.assertRegex(done.stderr, r"warning: the cost per flow changes by \+\d\d\d% beyond n = 10\d\d")

    def test_sizes_with_other_counts_get_their_piece(self):
        self.sized("now += 500;\nfor (int i = 5; i < n; i++) now += 40;", "-o", "f.tf", sizes="n=0:14")
        for n in 0, 3, 5, 9, 100:
            self.assert_near(self.time_in("f.tf", n=n), 500 + 40 * max(0, n - 5))

    def test_mispredictions_are_used_where_they_help(self):
        body = """int taken = 0;
for (int i = 0; i < 1000; i++)
    if ((i * 7919u ^ 1) % 1000 < n) taken++;
now += 2000 + 15 * (1000 - abs(1000 - 2 * taken)) / 2;"""
        result = self.sized(body, sizes="n=0:1000")
        self.assertIn("min(", result["formula"])
        self.assertLess(result["error"]["worst"], 0.05)
        self.assert_near(evaluate(result["worst"], n=1), 9500, 0.05)
        self.assert_near(evaluate(result["best"], n=1), 2000, 0.05)

    def test_the_error_of_a_size_that_is_left_out_is_its_own(self):
        result = self.sized("now += 100 * n * (1 + (n == 8));\nfor (int i = 0; i < n; i++) continue;", sizes="n=1:16")
        self.assert_near(result["runs"][7]["left_out"], 800)
        self.assert_near(result["error"]["worst"], 0.5)
        self.assertLess(result["error"]["median"], 0.02)

    def test_a_call_that_writes_is_made_once_in_each_run(self):
        body = 'FILE *log = fopen("log", "a"); fputc(n, log); fclose(log); now += n;'
        result = self.sized(body, sizes="n=65:67")
        self.assertEqual([run["repeated"] for run in result["runs"]], [False] * 3)
        self.assertEqual((self.folder / "log").read_text().count("A"), 1 + result["rounds"])

    def test_many_calls_give_their_mean(self):
        text = C_CLOCK + ("void f(int n) { while (n-- > 0) now += 8; }\n"
                          'int main(void) { int m; scanf("%d", &m); for (int i = 0; i < 101; i++) f(m + i); }')
        result = self.clock("f.c", text, "--entry", "f", "--vary", "m=100:400", "--input-text", "{m}", "--runs", 4)
        self.assertEqual([run["measured"] for run in result["runs"]],
                         [8 * (run["values"]["m"] + 50) for run in result["runs"]])
        self.assert_near(evaluate(result["formula"], n=1000), 8000, 0.1)

    def test_failures_are_told_and_leave_nothing_behind(self):
        scratch = self.folder / "scratch"
        scratch.mkdir()
        for body, status, message in (("if (n == 2) for (;;) now++;", 1, "stopped at the --timeout"),
                                      ("if (n == 2) abort();", 1, "signal"),
                                      ("if (n > 1) /*@ 1 */ now++;", 3, "'timeformula check' shows which is false")):
            text = C_CLOCK + f'void f(int n) {{ {body} }}\nint main(void) {{ int n; scanf("%d", &n); f(n); }}'
            done = self.tool("clock", self.write("f.c", text), "--entry", "f", "--vary", "n=1:3", "--input-text", "{n}",
                             "--timeout", 1, "-o", "f.tf", status=status, env={"TMPDIR": str(scratch)})
            self.assertIn(message, done.stderr)
            self.assertIn("in the run with n = ", done.stderr)
            self.assertEqual((list(scratch.iterdir()), (self.folder / "f.tf").exists()), ([], False))

    def test_a_missing_compiler_is_named(self):
        done = self.tool("clock", self.write("t.pas", PASCAL_TOWER), "--entry", "Tower", "--vary", "N=2:4", status=1,
                         env={"CC": "no-such-cc"})
        self.assertIn("apt install gcc", done.stderr)

    def test_too_few_sizes_are_bad_usage(self):
        done = self.tool("clock", self.write("t.pas", PASCAL_TOWER), "--vary", "N=2:3", status=2)
        self.assertIn("at least 3 sizes", done.stderr)


class ClockedFiles(Case):
    CYCLES = "(* Clocked in cycles of 8000000 Hz. *)\nTime := 16*n + 8*IF_3;\nTime_best := 16*n;\nTime_worst := 24*n;\n"
    NANOSECONDS = "(* Clocked in ns. *)\nTime := 1000*n + 50000;\n"

    def test_the_clock_rate_gives_a_cycle_its_length(self):
        file = self.write("avr.tf", self.CYCLES)
        self.assertEqual([(result["unit"], result["formula"]) for result in
                          (self.json("derive", file, "--case", "worst", *unit) for unit in ([], ["--unit", "us"]))],
                         [("cycles", "24*n"), ("us", "3*n")])

    def test_files_are_compared_in_one_unit(self):
        files = self.write("host.tf", self.NANOSECONDS), self.write("avr.tf", self.CYCLES)
        result = self.json("compare", *files, "--vary", "n=0:100", "--case", "best")
        self.assertEqual((result["unit"], [found["at"] for found in result["crossovers"]]), ("ns", [50]))
        self.assertIn("cannot convert to cycles", self.tool("compare", *files[::-1], "--vary", "n=0:100", status=1).stderr)
