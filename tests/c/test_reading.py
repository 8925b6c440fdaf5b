"""C as users bring it: its costs, constants, annotations, files and flags, and what is refused."""
import json
import os
import shutil
from fractions import Fraction

from harness import Case, evaluate

VISIT = "void visit(void);\n"


class CCase(Case):
    def derive(self, text, *options, **more):
        return self.json("derive", self.write("f.c", text), *options, **more)

    def counts(self, text, *options, **values):
        operations = self.derive(text, *options)["operations"]
        exact = {name: Fraction(value) for name, value in values.items()}
        return {name: evaluate(count, **exact) for name, count in operations.items()}

    def error(self, text, *options):
        return self.tool("derive", self.write("f.c", text), *options, status=1).stderr


class Costs(CCase):
    def test_a_for_is_its_first_part_its_test_and_its_step(self):
        self.assertEqual(self.counts("void f(int n, int *a) { for (int i = 0; i < n; i++) a[i] += 2 * 3; }", n=10),
                         {"ASSIGN": 21, "WHILEOH": 11, "COND": 11, "ADDITION": 20, "SUB1": 10})

    def test_each_operator(self):
        text = """struct s { int x; double y[3]; };
            void f(struct s *p, struct s q, int i, double d) {
                i = -i * i / i % i << 1 & ~i | (i ^ i); d = d * d / d - d; p->x = !i; *p = q; }"""
        self.assertEqual(self.counts(text), {
            "ASSIGN": 3, "SUBTRACT": 1, "MULT": 1, "DIVIDE": 2, "SHIFT": 1, "BITAND": 1, "BITNOT": 1, "BITOR": 1,
            "BITXOR": 1, "REALMULT": 1, "REALDIVIDE": 1, "REALADD": 1, "NEGATION": 1, "DEREF": 2, "ITEMCOPY": 4})

    def test_control_and_calls(self):
        text = """static inline int twice(int x) { return x + x; }
            static int early(int x) { if (x > 0) return 1; return 0; }
            int main(void) { do switch (twice(1)) { case 2: break; } while (0); return early(1) ? 0 : assign(); }"""
        self.assertEqual(self.counts(text), {"ADDITION": 1, "CASEOH": 1, "REPEATOH": 1, "GOTOOH": 2, "CALLOH": 1,
                                             "IFOH": 2, "COND": 1, "ASSIGN": 2})

    def test_library_routines_by_their_length(self):
        text = """#include <string.h>
            void f(char *a, char *b, int n) { for (int i = 0; i < n; i++) memcpy(a, b, i);
                                              memset(a, 0, 8);
                                              strlen(a); }"""
        counts = self.counts(text, n=10, BYTES_4=7)
        self.assertEqual([counts[name] for name in ("MEMCPY", "MEMCPY_BYTE", "MEMSET_BYTE", "STRLEN", "STRLEN_BYTE")],
                         [10, 45, 8, 1, 7])

    def test_an_operator_after_a_no_break_space(self):
        text = "void f(int *a, int i) { *a\u00a0=\u2003i\u00a0<\u3000sizeof \"\u00a0\"; }"
        self.assertEqual(self.counts(text), {"DEREF": 1, "ASSIGN": 1, "COND": 1})

    def test_pointer_parameters_count_elements(self):
        self.assertEqual(self.counts("void f(long *p, long *end) { while (p != end) *p++ = 0; }", p=3, end=10)["DEREF"], 7)


class Constants(CCase):
    TEXT = VISIT + """#define N 100
        #define TWICE (2 * N)
        #define PAGE 4 * 1024
        enum { ROWS = 8, COLUMNS };
        static const int K = 7;
        int items[N];
        #define UP_TO(limit) for (int i = 0; i < (limit); i++) visit()
        void f(void) { UP_TO(TWICE); UP_TO(PAGE); UP_TO(COLUMNS * K); UP_TO(sizeof items / sizeof *items); UP_TO(D); }"""

    def test_they_stay_symbolic(self):
        self.assertEqual(self.counts(self.TEXT, "-DD=3", TWICE=1, PAGE=10, COLUMNS=10, K=10, N=1000, D=10000)["VISIT"], 11111)

    def test_they_keep_their_definitions(self):
        self.assertEqual(self.derive(self.TEXT, "-D", "D=3")["constants"],
                         {"N": "100", "TWICE": "2*N", "PAGE": "4096", "COLUMNS": "ROWS + 1", "K": "7", "D": "3"})

    def test_an_annotation_may_name_a_real_constant(self):
        result = self.derive(VISIT + "const double P = 0.25; void f(int *x) { if (*x) /*@ probability P */ visit(); }")
        self.assertEqual((result["operations"]["VISIT"], result["constants"]), ("P", {"P": "1/4"}))

    def test_part_of_a_macro_is_not_the_macro(self):
        text = VISIT + "#define M 2 + 3\nvoid f(void) { for (int i = 0; i < M * 10; i++) visit(); }"
        self.assertEqual(self.counts(text)["VISIT"], 32)

    def test_an_expression_that_starts_with_a_macro_is_not_the_macro(self):
        text = VISIT + "#define N (10)\n#define K 0\nvoid f(void) { for (int i = 0; i < N - K; i++) visit(); }"
        self.assertEqual(self.counts(text, N=7, K=2)["VISIT"], 5)

    def test_names_that_differ_only_in_case(self):
        self.write("f.c", VISIT + "#define N 5\nvoid f(int n) { for (int i = n; i < N; i++) visit(); }")
        done = self.tool("derive", "f.c", "--format", "json")
        self.assertEqual(evaluate(json.loads(done.stdout)["operations"]["VISIT"], n=2, N_2=9), 7)
        self.assertIn("f.c:2:9: note: 'N' is called N_2", done.stderr)

    def test_a_setting_that_the_text_cannot_follow_gets_a_warning(self):
        for use in "#if N > 3\n#endif", "struct s { int a[N]; }; int size = sizeof(struct s);":
            self.write("f.c", f"#define N 5\n{use}\nvoid f(void) {{ for (int i = 0; i < N; i++); }}")
            self.assertRegex(self.tool("derive", "f.c", "--set", "N=2").stderr, r"f\.c:2:\d+: warning: .*'N'")

    def test_a_setting_hides_no_condition_on_another_name(self):
        text = "int u; void f(int n) { for (int i = -n; i; i /= 2) while (u < 5) u++; }"
        result = self.derive(text, "--set", "n=10")
        holds_at_zero = all(evaluate(condition, u=Fraction(0)) for condition in result["conditions"])
        self.assertTrue(result["open"] or not holds_at_zero or "ADDITION" in result["operations"], result)

    def test_the_size_of_a_tile_keeps_its_value_unless_it_is_set(self):
        text = VISIT + """#define T 8
            void f(int n) { for (int t = 0; t < n; t += T) { visit(); for (int i = t; i < t + T && i < n; i++); } }"""
        self.assertEqual(self.counts(text, "--set", "n=100")["VISIT"], 13)
        self.assertEqual(self.counts(text, "--set", "n=100", "--set", "T=30")["VISIT"], 4)


class Annotations(CCase):
    def test_each_place(self):
        text = """void a(void), b(void), c(void), d(void), e(void), g(void); int h(void), k(void);
            #define WHILE_DATA while (*x) /*@ L per entry */
            /*@ extra cost SETUP */
            void f(int n, volatile int *x) {
                for (int i = 0; i < n; i++) {
                    if (*x && /*@ probability 1/2 */ h()) /*@ probability 1/4 */ a();
                    //@ i per entry
                    while (*x) b();
                    switch (*x) { case 1: /*@ probability 1/8 */ c(); case 2: case 3: /*@ 5 in total */ d(); }
                    *x = *x ? /*@ probability 3/4 */ k() : 0;
                }
                WHILE_DATA e();
                WHILE_DATA e();
                while (*x) { /* this loop is executed (2*n) times */ g(); }
            }"""
        result = self.derive(text)
        self.assertEqual(result["open"], [])
        self.assertIn("SETUP", result["formula"])
        self.assertEqual([evaluate(result["operations"][name], n=Fraction(16), L=3) for name in "HABCDKEG"],
                         [8, 4, 120, 2, 5, 12, 6, 32])

    def test_loopbound_in_both_forms(self):
        text = VISIT + """void f(volatile int *x) {
            _Pragma("loopbound min 3 max 3")
            while (*x) visit();
            #pragma loopbound min 2 max 10
            while (*x) visit();
            }"""
        self.assertEqual(self.counts(text, WHILE_6=4)["VISIT"], 7)
        self.assertEqual([self.counts(text, "--case", case)["VISIT"] for case in ("best", "worst")], [5, 13])
        self.assertIn("f.c:6:13: error", self.error(text.replace("min 2 max 10", "10")))

    def test_other_tools_comments_and_skipped_text_pass_in_silence(self):
        self.write("f.c", """/*@ requires n > 0;\n  @ ensures \\result >= 0;\n  @*/
            /*@{*/ //@}
            /*@brief Adds. */
            int f(/*@null@*/ int *p, int n) { /*@-nullderef@*/ /*@i@*/
                //@ loop invariant 0 <= n
                //@   && valid(p);
                //@ loop assigns n;
            #if 0
                /*@ 1 + */ it's not read
            #endif
                return "/*@ 1 + */"[n]; }""")
        self.assertEqual(self.tool("derive", "f.c").stderr, "")

    def test_a_bad_one_is_an_error_at_its_place(self):
        self.assertIn("f.c:2:8: error: cannot read", self.error("void f(void) {\n/*@ 1 +*/ ; }"))
        self.assertIn("f.c:2:1: error: cannot place", self.error("int f(int n) { return n +\n/*@ 1 */ 2; }"))

    def test_any_encoding_and_line_end(self):
        text = "/* é */\n" + VISIT + 'void f(char *x) { x = "é";\n  x = "éé"; if (*x)\u00a0/*@\u00a0K */ visit(); }\n'
        plain = text.replace("\u00a0", " ")
        for saved in (text.encode(), text.encode("utf-16"), plain.encode("cp1252"),
                      plain.replace("\n", "\r\n").encode("utf-8-sig"), plain.replace("\n", "\r").encode()):
            self.assertEqual(self.derive(saved)["operations"]["VISIT"], "K")


class Programs(CCase):
    def test_several_files_are_one_program(self):
        self.write("shared.h", VISIT + "static inline int half(int n) { return n / 2; }\nvoid work(int);")
        self.write("a.c", '#include "shared.h"\nstatic int own = 3;\nint main(void) { work(half(20) + own); }')
        self.write("b.c", '#include "shared.h"\nstatic int own = 4;\nvoid work(int n) { for (n *= own; n--;) visit(); }')
        self.assertEqual(self.json("derive", "b.c", "a.c")["operations"]["VISIT"], "52")
        self.assertIn("work", self.tool("flows", "a.c", "b.c").stdout)
        self.assertEqual(self.json("probes", "a.c", "b.c")["format"], 1)
        self.write("c.c", "\nvoid work(int n) {}")
        self.assertIn("c.c:2:6: error: 'work' is defined twice", self.tool("derive", "b.c", "c.c", status=1).stderr)
        self.tool("derive", "a.c", "b.pas", status=2)

    def test_a_pointer_may_lead_to_exit(self):
        result = self.derive("#include <stdlib.h>\n" + VISIT + "void f(void) { void (*end)(int) = exit; end(0); visit(); }")
        self.assertIn(result["open"][0]["name"], result["operations"]["VISIT"])

    def test_compile_commands(self):
        (self.folder / "build").mkdir()
        (self.folder / "my headers").mkdir()
        self.write("my headers/h.h", VISIT)
        self.write("f.c", "#include <h.h>\nvoid f(void) { for (int i = 0; i < sizeof TEXT; i++) visit(); }")
        command = 'gcc -I"../my headers" -DTEXT=\\"abc\\" -Werror -fconserve-stack -MD -MF made.d -o made.o -c ../f.c'
        self.write("build/compile_commands.json",
                   json.dumps([{"directory": str(self.folder / "build"), "file": "../f.c", "command": command}]))
        for files in ["f.c"], []:
            self.assertEqual(self.json("derive", *files, "-p", "build")["operations"]["VISIT"], "4")
        self.assertEqual(list(self.folder.rglob("made.*")), [])
        self.write("build/compile_commands.json", "[\n{,")
        self.assertIn("compile_commands.json:2:", self.tool("derive", "f.c", "-p", "build", status=1).stderr)

    def test_another_target_has_its_own_widths(self):
        text = "#include <stdint.h>\n" + VISIT + "void f(void) { for (uint32_t i = 65530; i < -1u; i++) visit(); }"
        self.assertEqual(self.counts(text)["VISIT"], 2**32 - 1 - 65530)
        self.assertEqual(self.counts(text, "--cflags=-mmcu=atmega328p -ffreestanding -Os")["VISIT"], 5)

    def test_standard_input_and_the_default_entry(self):
        self.write("h.h", "static int first(void) { return 1; }")
        self.assertEqual(self.json("derive", "-", stdin='#include "h.h"\nint second() {}\nint third() {}')["entry"], "second")

    def test_what_a_macro_makes_is_at_the_line_of_its_use(self):
        self.write("h.h", "#define DRAIN(p) \\\n while (*(p)) ++(p)")
        text = '#include "h.h"\nvoid f(int *p)\n{\n    DRAIN(p);\n}\n'
        self.assertEqual([(flow["name"], flow["line"]) for flow in self.derive(text)["open"]], [("WHILE_4", 4)])
        self.assertIn("f.c:4:5: error: indirection", self.error(text.replace("int *p", "int p")))

    def test_probes_takes_the_routine_after_a_colon(self):
        self.write("f.c", "void f(void) {}\nvoid g(void) {}")
        self.assertEqual(self.json("probes", "f.c:g")["entry"], "g")

    def test_the_commands_that_compare_and_draw(self):
        self.write("f.c", "void f(int n) { while (n-- > 0); }\nvoid g(int n) { for (int i = 0; i < 9; i++); }")
        common = "f.c:f", "f.c:g", "--machine", "pdp10", "--vary", "n=1:50"
        self.assertIn("f.c:g", self.tool("compare", *common).stdout)
        self.assertIn("f.c:g", self.tool("plot", *common, "--format", "csv").stdout)
        self.tool("report", *common, "-o", "page.html")
        self.assertIn("digraph", self.tool("flows", "f.c", "--format", "dot").stdout)


class Refusals(CCase):
    def test_what_is_not_modelled_is_refused_by_name_and_only_if_it_is_reached(self):
        text = """#include <setjmp.h>
            jmp_buf place; void drop(int *);
            void fine(void) { longjmp(place, 1); }
            void setjmp_(void) { setjmp(place); }
            void computed(void) { void *to = &&out; goto *to; out:; }
            void cleanup(void) { int x __attribute__((cleanup(drop))); }
            void asm_(void) { __asm__ goto("" :::: out); out:; }"""
        self.assertEqual(self.counts(text), {"LONGJMP": 1})
        for line, name in enumerate(["setjmp_", "computed", "cleanup", "asm_"], 4):
            self.assertRegex(self.error(text, "--entry", name), rf"f\.c:{line}:\d+: error: .*{name.strip('_')}.* not supported")

    def test_compile_errors(self):
        self.assertIn("f.c:2:12: error: use of undeclared identifier 'y'", self.error("int f(void) {\n    return y;\n}"))
        self.assertIn("f.c:1:10: error: 'absent.h' file not found", self.error('#include "absent.h"'))
        self.assertIn("no routine to analyse", self.error(""))
        self.assertIn("c77", self.error("void f(void) {}", "--cflags=-std=c77"))

    def test_a_misspelt_keyword_is_pointed_at(self):
        messages = self.error("void f(int n) {\n    whle (n > 0) { n--; }\n    n++; retrun;\n    fro(n)\n    n--;\n}")
        self.assertIn("f.c:2:5: note: did you mean 'while'?", messages)
        self.assertIn("f.c:3:10: note: did you mean 'return'?", messages)
        self.assertNotIn("'for'", messages)

    def test_without_clang_pascal_works_and_c_says_what_to_install(self):
        bare = {"PATH": str(self.folder), "TIMEFORMULA_CLANG": ""}
        self.assertIn("libclang1", self.tool("derive", self.write("f.c", "void f() {}"), env=bare, status=1).stderr)
        self.tool("derive", "lisp2", env=bare)


class Versions(CCase):
    def test_every_clang_that_is_installed_reads_alike(self):
        programs = [name for name in ["clang", *(f"clang-{version}" for version in (14, 19))] if shutil.which(name)]
        source = os.path.join(os.path.dirname(__file__), "programs/counted.c")
        self.write("all.c", f'#include "{source}"\nvoid all(int n) {{ exact_generic(n); exact_elvis(n); exact_fields(n);'
                            "exact_array_parameter(n); exact_local_labels(n); open_anonymous_union(n); exact_no_return(n); }")
        results = [self.json("derive", "all.c", env={"TIMEFORMULA_CLANG": program}) for program in programs]
        self.assertIn("VISIT", results[0]["operations"])
        self.assertEqual(results, results[:1] * len(results))
