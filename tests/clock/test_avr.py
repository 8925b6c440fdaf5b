"""`clock --target`. Formulas are held against cycles that simavr counts in a program of its own, at sizes
and on data that `clock` did not see."""
import os
import shutil
import sys
from fractions import Fraction

from harness import ROOT, Case, evaluate, heavy

sys.path.insert(0, str(ROOT / "tests/bench"))
from avr_cycles import Stopwatch, value_of

HEAD = """#include <stdint.h>
#include <stdio.h>
#include <string.h>
#ifndef N
#define N 4
#endif
volatile int sink;
int a[70];
"""
SUM = HEAD + """static int sum(const int *p, int n)
{
    int s = 0;
    for (int i = 0; i < n; i++)
        s += p[i];
    return s;
}
"""
# It doubles every third element, or with EVERY each.
SCALE = HEAD + """#ifndef EVERY
#define EVERY 3
#endif
void scale(int *p, uint8_t n)
{
    for (uint8_t i = 0; i < n; i++)
        if (p[i] == 1)
            p[i] = 2 * sink;
}
int main(void)
{
    for (int i = 0; i < N; i++)
        a[i] = i % EVERY + 1;
    scale(a, N);
    for (;;) {}
}
"""


def calling(call, data="i"):
    return f"int main(void) {{ for (int i = 0; i < 70; i++) a[i] = {data}; {call}; return 0; }}\n"


def loop_over(statement, parameters=""):
    return HEAD + f"""int f(const int *p, int n{parameters})
{{
    int s = 0;
    for (int i = 0; i < n; i++)
        {statement};
    return s;
}}
"""


class Avr(Case):
    def arguments(self, text, entry, *more, chip="atmega328p", flags="-Os", vary="N=0:5"):
        return ("clock", self.write("p.c", text), "--entry", entry, "--target", chip, f"--cflags={flags}",
                "--vary", vary, *more)

    def clock(self, *arguments, **options):
        return self.json(*self.arguments(*arguments, **options))

    def cycles(self, text, entry, *flags, chip="atmega328p"):
        if not hasattr(self, "stopwatch"):
            self.stopwatch = Stopwatch(self.folder)
        return self.stopwatch.cycles([self.folder / self.write("other.c", text)], entry, chip, list(flags))

    def derived(self, *arguments, **values):
        settings = [word for name, value in values.items() for word in ("--set", f"{name}={value}")]
        return Fraction(self.json("derive", "f.tf", *arguments, *settings)["formula"])


@heavy
class Exact(Avr):
    def test_the_file_gives_cycles_cases_and_microseconds(self):
        result = self.clock(SCALE, "scale", "-o", "f.tf", "--hertz", "8000000", flags="-O1", vary="N=0:8")
        self.assertTrue(result["exact"])
        self.assertEqual([flow["name"] for flow in result["open"]], ["IF_15"])
        [some], [all_], [empty] = (self.cycles(SCALE, "scale", "-O1", *flags)
                                   for flags in (["-DN=60", "-DEVERY=4"], ["-DN=60", "-DEVERY=1"], ["-DN=0"]))
        [none] = self.cycles(SCALE.replace("+ 1;", "+ 2;"), "scale", "-O1", "-DN=60")
        self.assertEqual(self.derived(n=60, IF_15=15), some)
        self.assertEqual(self.derived(n=0, IF_15=0), empty)
        self.assertEqual(self.derived("--unit", "us", n=60, IF_15=15), Fraction(some, 8))
        self.assertEqual(self.derived("--case", "worst", n=60), all_)
        self.assertEqual(self.derived("--case", "best", n=60), none)

    def test_sizes_from_the_input_on_a_chip_with_long_addresses(self):
        text = SUM + calling('int n = N; scanf("%d", &n); sink = sum(a, n)')
        result = self.clock(text, "sum", "--input-text", "{K}", chip="atmega2560", flags="-O2", vary="K=-1:6")
        self.assertTrue(result["exact"])
        for n in (-5, 0, 1, 50):
            self.assertEqual([value_of(result["pieces"], {"n": n})],
                             self.cycles(SUM + calling("sink = sum(a, N)"), "sum", "-O2", f"-DN={n}",
                                         chip="atmega2560"))

    def test_a_constant_that_changes_the_code_has_pieces(self):
        text = HEAD.replace("#define N 4", "enum { M = 4, N = 4 };") + """int sum(void)
{
    int s = 0;
    for (int i = 0; i < N; i++)
        s += a[i];
    return s;
}
""" + calling("sink = sum()")
        result = self.clock(text, "sum", "-o", "f.tf", vary="N=1:10")
        self.assertTrue(result["exact"])
        for n in (1, 2, 4, 5, 30):
            self.assertEqual([self.derived(N=n)], self.cycles(text, "sum", "-Os", f"-DN={n}"))
        self.assertEqual(self.json("derive", "f.tf", "--set", "N=0")["formula"], "CYCLES")

    def test_a_call_without_effect_and_the_library(self):
        text = HEAD + "int f(int n) { return n + 1; }\nvoid g(uint8_t n) { memmove(a + 40, a, n); sink = 1; }\n"
        result = self.clock(text + calling("f(N)"), "f", vary="N=0:2")
        self.assertEqual([int(result["formula"])], self.cycles(text + calling("sink = f(N)"), "f", "-Os"))
        copying = text.replace("memmove", "memcpy") + calling("g(N)")
        self.assertEqual([evaluate(self.clock(copying, "g")["formula"], n=50)],
                         self.cycles(copying, "g", "-Os", "-DN=50"))

    def test_interrupts_take_none_of_the_time(self):
        ticking = "#include <avr/interrupt.h>\n" + SUM + "ISR(TIMER0_OVF_vect) { sink++; }\n"
        result = self.clock(ticking + calling("TCCR0B = 1; TIMSK0 = 1; sei(); sink = sum(a, 10 * N); cli()"), "sum")
        self.assertEqual([evaluate(result["formula"], n=65)],
                         self.cycles(SUM + calling("sink = sum(a, 65)"), "sum", "-Os"))

    def test_a_test_that_is_copied_into_two_arms(self):
        text = (ROOT / "tests/bench/firmware/crc8.c").read_text()
        folder = f"-I{ROOT}/tests/bench/firmware"
        result = self.clock(text, "crc8", folder, "--input-text", "{K} 1", flags="-O2", vary="K=0:4")
        self.assertTrue(result["exact"])
        fixed = text.replace("sink = crc8(bytes, size);", 'sink = crc8((const uint8_t *)"timeformula", 11);')
        crc, ones, last_ones = 0, 0, 0
        for byte in b"timeformula":
            crc ^= byte
            for bit in range(8):
                ones, last_ones = ones + crc % 2, last_ones + (crc % 2 if bit == 7 else 0)
                crc = crc >> 1 ^ (0x8C if crc % 2 else 0)
        self.assertEqual(evaluate(result["formula"], n=11, IF_10=ones, IF_10_LAST=last_ones),
                         self.cycles(fixed, "crc8", "-O2", folder, "-DSIZE=1", "-DSEED=1")[0])


@heavy
class NotExact(Avr):
    def open_flow(self, result):
        self.assertFalse(result["exact"])
        [name] = result["machine_flows"]
        [flow] = [flow for flow in result["open"] if flow["name"] == name]
        self.assertEqual(flow["line"], 13)
        return flow

    def test_a_sign_that_the_data_never_has_or_has_once(self):
        halving = loop_over("s += p[i] / 2")
        extremes = [self.cycles(halving + calling("sink = f(a, 50)", data), "f", "-Os")[0] for data in ("1", "-1")]
        for data, why in (("i", "in no run"), ("i - 1", "no source flow explains")):
            result = self.clock(halving + calling("sink = f(a, N)", data), "f")
            flow = self.open_flow(result)
            self.assertIn(why, flow["meaning"])
            self.assertEqual((flow["least"], flow["most"]), ("0", "n"))
            self.assertEqual([evaluate(result[case], n=50) for case in ("best", "worst")], sorted(extremes))

    def test_a_shift_whose_count_never_changed(self):
        shifting = loop_over("s ^= p[i] << k", ", uint8_t k")
        result = self.clock(shifting + calling("sink = f(a, N, 3)"), "f")
        self.assertEqual(self.open_flow(result)["most"], "15*n")
        self.assertEqual([evaluate(result["worst"], n=9)],
                         self.cycles(shifting + calling("sink = f(a, 9, 15)"), "f", "-Os"))

    def test_division_takes_a_cycle_for_each_one_of_the_quotient(self):
        dividing = loop_over("s += (unsigned)p[i] / k", ", unsigned k")
        result = self.clock(dividing + calling("sink = f(a, N, 7)", "5 * i * i"), "f")
        ones = sum(bin(400 * i // 3).count("1") for i in range(30))
        self.assertEqual([evaluate(result["formula"], n=30, **{self.open_flow(result)["name"]: ones})],
                         self.cycles(dividing + calling("sink = f(a, 30, 3)", "400 * i"), "f", "-Os"))

    def test_floats_are_open_by_routine(self):
        result = self.clock(loop_over("s += p[i] * 1.5f") + calling("sink = f(a, N)"), "f", vary="N=0:5")
        self.assertIn("CYCLES_MULSF3_13", result["machine_flows"])
        self.assertIn("CYCLES_MULSF3_13", result["worst"])

    def test_what_all_calls_had_in_common_is_a_condition(self):
        result = self.clock(SUM + calling("sink = sum(a, N)"), "sum", flags="-O2", vary="N=1:6")
        self.assertEqual(result["conditions"], ["n - 1 >= 0"])
        self.assertFalse(result["exact"])


@heavy
class Failures(Avr):
    def fails(self, text, message, *more, env=None, **options):
        scratch = self.folder / "scratch"
        scratch.mkdir(exist_ok=True)
        done = self.tool(*self.arguments(text, "f", "-o", "f.tf", *more, **options), status=1,
                         env={"TMPDIR": str(scratch), **(env or {})})
        self.assertIn(message, done.stderr)
        self.assertEqual(list(scratch.iterdir()), [])
        self.assertFalse((self.folder / "f.tf").exists())

    def test_programs_that_go_wrong(self):
        for body, message in (("for (;;) {}", "never returned"),
                              ("((void (*)(void))0)();", "crashed"),
                              ("*(volatile char *)0x4000 = 1;", "crashed"),
                              ("volatile char big[3000]; big[n] = 0;", "its stack ran into its data"),
                              ("static volatile char big[3000]; big[n] = 0;", "does not fit")):
            with self.subTest(body):
                self.fails(HEAD + f"void f(int n) {{ {body} }}\n" + calling("f(N)"), message)

    def test_a_loop_that_does_not_end_is_located(self):
        self.fails(HEAD + "void f(int n) { while (sink != n + 1) {} }\n" + calling("f(N)"),
                   "p.c:9:1: error: the program was stopped at the --timeout", "--timeout", "0.2")

    def test_an_entry_that_is_not_called_and_a_chip_that_simavr_lacks(self):
        text = HEAD + "void f(int n) { sink = n; }\n"
        self.fails(text + calling("sink = N"), "never called 'f'")
        self.fails(text + calling("f(N)"), "simavr has no atmega169", chip="atmega169")

    def test_a_missing_compiler_is_named_with_its_package(self):
        tools = self.folder / "tools"
        tools.mkdir()
        for name in ("cc", "as", "ld", "clang"):
            os.symlink(shutil.which(name), tools / name)
        self.fails("#define N 1\nvoid f(int n) {}\nint main(void) { f(N); }\n", "apt install gcc-avr avr-libc",
                   env={"PATH": str(tools)})


class Usage(Avr):
    def test_options_that_do_not_go_together(self):
        self.assertIn("name of an AVR", self.tool(*self.arguments("", "f", chip="x86"), status=2).stderr)
        self.assertIn("--seconds is for this computer",
                      self.tool(*self.arguments("", "f", "--seconds", "1"), status=2).stderr)
        self.assertIn("--hertz needs a --target",
                      self.tool("clock", "p.c", "--vary", "N=1:5", "--hertz", "1", status=2).stderr)
        pascal = self.write("p.pas", "program p; const N = 1; var i: integer; begin for i := 1 to N do end.")
        self.assertIn("needs a program in C",
                      self.tool("clock", pascal, "--vary", "N=1:5", "--target", "atmega8", status=2).stderr)
