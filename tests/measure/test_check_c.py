"""`check` and `infer` on C. Each expected count follows from the program's text."""
import json
import zlib

from harness import ROOT, Case
from test_examples import KEYS, inversions, records, states


def counted(report, line):
    return [int(place["counted"]) for place in report["lines"] if place["line"] == line]


class Counting(Case):
    def check(self, text, *options, **keywords):
        return self.json("check", self.write("a.c", text), *options, **keywords)

    def test_counters_stand_inside_macros(self):
        report = self.check("""#define THIRDS(n) for (int i = 0; i < n; i++) if (v = i, v % 3 == 0) f *= 2
volatile int v;
int main(void) {
    int f = 1;
    THIRDS(10);
    THIRDS(4);
    return f != 64;
}""")
        self.assertEqual((report["operations"]["MULT"], report["exit_status"]), ("6", 0))

    def test_a_jump_to_a_case_is_told_from_falling_into_it(self):
        report = self.check("""volatile int v, s;
int main(void) {
    for (v = 0; v < 10; v++)
        switch (v) {
        case 0: case 1:
            s++;
        case 2:
            s++;
            break;
        case 3 ... 6:
            s++;
        }
}""")
        self.assertEqual([counted(report, line)[0] for line in (6, 8, 11)], [2, 3, 4])

    def test_a_proof_is_not_false_if_a_value_that_is_not_seen_may_have_wrapped(self):
        report = self.check("""unsigned u[1] = {40000}; int d;
static void f(short s, int r) { if (s < 0 || r < 0) d++; }
static void g(unsigned p) { f(p, 8); for (unsigned i = 0; i < p / 256 && i < 3; i++) d++; }
int main(void) { g(u[0]); }""")
        self.assertEqual((report["holds"], report["operations"]["ADDITION"]), (True, "7"))

    def test_counters_change_no_type_and_no_value(self):
        report = self.check("""#include <stddef.h>
struct s { int x; } one = {1};
volatile int v = 1;
static int stop(int x) { if (x > 5) __builtin_exit(9); return x; }
int main(void) {
    int *p = v ? (int[]){4} : 0;
    int sum = (v ? &one : NULL)->x + (v ?: 7);
    sum += ({ if (v) v++; stop(v); });
    if (v) if (!v) sum = 0; else sum += *p;
#pragma GCC unroll 2
    for (int i = 0; i < v; i++) sum++;
    return sum;
}""")
        self.assertEqual(report["exit_status"], 1 + 1 + 2 + 4 + 2)

    def test_a_truth_value_is_counted(self):
        report = self.check("volatile int v, s;\nint main(void) { for (v = 0; v < 9; v++)\n s += v > 1 && v < 4; }")
        flows = {flow["name"]: flow["counted"] for flow in report["open"]}
        self.assertEqual(flows["OPERAND_3"], "7")
        self.assertIn(flows["FLOW_3"], ("2", "7"))  # either outcome may be the open one

    def test_each_call_of_the_entry_has_its_own_arguments(self):
        report = self.check("""int cells[9], step;
int add(const int *first, const int *last, unsigned n) {
    int s = 0;
    while (first < last)
        s += *first++;
    for (unsigned i = 0; i < n + step; i++)
        s--;
    return s;
}
int main(void) { for (step = 1; step < 4; step++) add(cells + 1, cells + 2 * step, 5); }""", "--entry", "add")
        self.assertEqual((report["calls"], counted(report, 5), counted(report, 7)), (3, [9], [21]))
        self.assertEqual(report["predicted"], report["operations"])

    def test_a_false_annotation_is_an_error_at_its_line(self):
        self.write("a.c", "volatile int v;\nint main(void) {\n  while (v < 5) /*@ 6 */ v++;\n}\n")
        self.assertRegex(self.tool("check", "a.c", status=3).stderr, r"a\.c:3:\d+: error: .* 6, .* 5")

    def test_what_a_library_calls_back_is_not_counted(self):
        report = self.check("""#include <stdlib.h>
volatile int v = 3;
static int key(int x) { for (int i = 0; i < v; i++)
    x++;
    return x; }
static int order(const void *a, const void *b) { return key(*(const int *)a) - key(*(const int *)b); }
int main(void) { int a[] = {3, 1, 2}; qsort(a, 3, sizeof *a, order); return key(0); }""")
        self.assertEqual(counted(report, 4), [3])

    def test_a_call_whose_cost_is_stated_is_not_counted(self):
        report = self.check("""volatile int v = 3;
static void spin(void) { for (int i = 0; i < v; i++)
    v = 3; }
int main(void) {
    spin();
    /*@ cost 7 */ spin();
    spin();
}""")
        self.assertEqual(counted(report, 3), [6])

    def test_endings(self):
        text = """#include <stdlib.h>
#include <unistd.h>
volatile int v;
static void step(void) { if (++v == 4) END; }
static void late(void) { step(); }
int main(void) { atexit(late); for (int i = 0; i < 9; i++)
    step(); }"""
        for ending in ("exit(2)", "_exit(2)"):
            report = self.check(text, f"-DEND={ending}")
            self.assertEqual((counted(report, 7), report["halt_line"], report["exit_status"]), ([4], 4, 2))
        self.assertIn("there are no counts", self.tool("check", "a.c", "-DEND=abort()", status=1).stderr)

    def test_threads_that_call_the_entry_are_counted_apart(self):
        report = self.check("""#include <pthread.h>
void *work(void *p) { for (volatile int i = 0; i < 100000; i++)
    p = 0;
    return p; }
int main(void) { pthread_t t[3];
    for (int i = 0; i < 3; i++) pthread_create(&t[i], 0, work, 0);
    for (int i = 0; i < 3; i++) pthread_join(t[i], 0); }""", "--entry", "work", "--cflags=-pthread")
        self.assertEqual((report["calls"], counted(report, 3)), (3, [300000]))


class Constants(Case):
    def test_a_new_value_reaches_types_strings_and_other_files(self):
        self.write("sizes.h", "#define N 3\n#define WIDE (N * \\\n 2)\nenum { ROWS = 1 + 1 };\n")
        self.write("b.c", '#include "sizes.h"\nint size(void) { return sizeof(char[N][ROWS]); }\n')
        self.write("a.c", """#include <stdio.h>
#include "sizes.h"
#define STRING(x) #x
#define SPELL(x) STRING(x)
static const short low = 0;
int size(void);
int main(void) {
    int s = 0;
    for (int i = low; i < N + WIDE + ROWS + MORE; i++)
        s++;
    printf("%s %d\\n", SPELL(N), size());
}""")
        settings = [word for setting in ("N=10", "WIDE=7", "ROWS=5", "low=-2", "MORE=100") for word in ("--set", setting)]
        done = self.tool("check", "a.c", "b.c", "-DMORE=1", *settings, "--format", "json")
        self.assertEqual(counted(json.loads(done.stdout), 10), [124])
        self.assertIn("10 50\n", done.stderr)
        self.assertIn("'low' cannot be given the value 40000",
                      self.tool("check", "a.c", "b.c", "-DMORE=1", "--set", "low=40000", status=1).stderr)

    def test_a_value_that_chooses_other_text_is_refused(self):
        self.write("a.c", "#define N 3\nint s;\nint main(void) {\n for (int i = 0; i < N; i++) s++;\n"
                          "#if N > 5\n s--;\n#endif\n}\n")
        self.tool("check", "a.c", "--set", "N=4")
        self.assertIn("another program", self.tool("check", "a.c", "--set", "N=6", status=1).stderr)

    def test_infer_writes_annotations_that_check_confirms(self):
        self.write("a.c", """#define N 10
volatile int v;
int main(void) {
    for (v = 0; v < N * N; v++)
        ;
    for (double x = 1; x < N; x *= 2)
        v++;
}
""")
        flows = self.json("infer", "a.c", "--vary", "N=2:10", "-o", "b.c")["flows"]
        self.assertEqual([flow["annotation"] for flow in flows],
                         ["/*@ N^2 in total */", "/*@ ceil(log2(N)) in total */"])
        report = self.json("check", "b.c", "--set", "N=100")
        self.assertEqual([(each["result"], each["counted"]) for each in report["annotations"]],
                         [("holds", "10000"), ("holds", "7")])

    def test_the_command_line_is_given_and_varied(self):
        self.write("a.c", "#include <stdlib.h>\nint main(int argc, char **argv) {\n"
                          " for (volatile int v = 0; v < atoi(argv[2]) * argc; )\n v++; }\n")
        self.assertEqual(counted(self.json("check", "a.c", "--arg", "-x y", "--arg", "5"), 4), [15])
        [flow] = self.json("infer", "a.c", "--arg", "-x", "--arg", "{n}0", "--vary", "n=1:5")["flows"]
        self.assertEqual(flow["formula"], "30*n")


class Compilers(Case):
    LOOP = "int main(void) { volatile int v = 0; while (v < 3)\n v++; }\n"

    def test_the_users_compiler_gets_the_users_flags(self):
        self.write("logged", '#!/bin/sh\necho "$@" >> log\nexec gcc "$@"\n')
        (self.folder / "logged").chmod(0o755)
        self.write("a.c", "#include <math.h>\n#include <stdlib.h>\n" + self.LOOP)
        done = self.tool("check", "a.c", "--cflags=-O2 -std=c89 -Wall -Werror -pedantic", env={"CC": "./logged -g"})
        self.assertEqual(done.stderr, "")
        self.assertRegex((self.folder / "log").read_text(), r"^-g .* -O2 -std=c89")

    def test_an_inline_function_is_counted_in_every_file(self):
        self.write("spin.h", "inline void spin(volatile int n) { while (n > 0)\n n--; }\n")
        self.write("a.c", '#include "spin.h"\nvoid other(void);\nint main(void) { spin(3); other(); }\n')
        self.write("b.c", '#include "spin.h"\nextern void spin(int);\nvoid other(void) { spin(4); }\n')
        for level in ("-O0", "-O2"):
            self.assertEqual(self.json("check", "a.c", "b.c", f"--cflags={level}")["operations"]["SUBTRACT"], "7")

    def test_clang_compiles_what_only_its_headers_say(self):
        self.write("a.c", "#include <stdatomic.h>\natomic_int n;\n"
                          "int main(void) { while (atomic_fetch_add(&n, 1) < 3)\n continue; }\n")
        done = self.tool("check", "a.c", "--format", "json", env={"CC": "gcc"})
        self.assertRegex(done.stderr, "warning: gcc .* compiled with .*clang")
        self.assertEqual(counted(json.loads(done.stdout), 4), [3])

    def test_what_cannot_be_built_says_why(self):
        for text, compiler, message in [("void f(void) {}\n", "cc", "no main function"),
                                        ("void gone(void);\nint main(void) { gone(); }\n", "cc", "(?s)not link.*gone"),
                                        (self.LOOP, "no-such-cc", "no-such-cc is not on the PATH")]:
            self.assertRegex(self.tool("check", self.write("a.c", text), env={"CC": compiler}, status=1).stderr, message)


def live_heap():
    """The parameters of the heap that examples/mark-compact.c fills."""
    numbers = iter(states(4000))
    objects = []
    for serial in range(200):
        fields, data = 1 + next(numbers) % 4, 1 + next(numbers) % 4
        objects.append((3 + fields + data, [next(numbers) % serial if serial and next(numbers) % 5 else None
                                            for _ in range(fields)]))
    live = set(range(196, 200))
    for serial in reversed(range(200)):
        live |= set(objects[serial][1]) - {None} if serial in live else set()
    fields = [field for serial in live for field in objects[serial][1]]
    return {"LIVE": len(live), "FIELDS": len(fields), "NULLS": fields.count(None),
            "WORDS": sum(objects[serial][0] for serial in live)}


def ones_shifted_out(message):
    """They are the quotient of a division of polynomials whose remainder zlib knows."""
    divisor, dividend = 0xEDB88320 << 1 | 1, int.from_bytes(message, "little") ^ 0xFFFFFFFF
    ones = 0
    for place in range(8 * len(message)):
        if dividend >> place & 1:
            dividend ^= divisor << place
            ones += 1
    assert dividend >> 8 * len(message) == zlib.crc32(message) ^ 0xFFFFFFFF
    return ones


class Examples(Case):
    def test_each_holds_and_gives_its_parameters(self):
        examples = {"mark-compact": ("collect", live_heap()),
                    "insertion": ("sort", {"n": 16, "B": inversions(KEYS), "A": records(KEYS)}),
                    "crc32": ("crc32", {"length": 9, "ONES": ones_shifted_out(b"123456789")}),
                    "cholesky": ("cholesky", {"n": 8})}
        self.assertEqual({path.stem for path in (ROOT / "examples").glob("*.c")}, set(examples))
        for name, (entry, parameters) in examples.items():
            with self.subTest(name):
                path = ROOT / "examples" / f"{name}.c"
                report = self.json("check", path, "--entry", entry)
                self.assertEqual({key: int(value) for key, value in report["solved"].items()}, parameters)
                self.assertEqual(report["predicted"], report["operations"])
                self.assertEqual(self.json("derive", path, "--entry", entry)["open"], [])
