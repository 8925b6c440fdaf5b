"""Seeded C programs of loop nests and recursions, made of what is C's own.

A program is a nest of the templates below, one statement to a line. In a template:
  $i $j  new variables that stay small, which the statements inside may use in their own bounds
  $u $v  new names that they may not use
  $A $B  small signed expressions; $S a step; $T a signed type; $U an unsigned one; $C a condition
  BODY   statements that may break or continue; PART, statements that may if those around them may;
  PLAIN  statements that may not
"""
import random
import re
from typing import NamedTuple

PRELUDE = """\
void exit(int);
int scanf(const char *, ...);
void *memset(void *, int, __SIZE_TYPE__);
#define SIZE {}
enum {{ ROWS = {} }};
static const int K = {};
#define HALF (SIZE / 2)
#define MIN(x, y) ((x) < (y) ? (x) : (y))
#define MAX(x, y) ({{ int x_ = (x), y_ = (y); x_ > y_ ? x_ : y_; }})
#define EACH(i, from, to) for (int i = (from); i < (to); i++)
#define STIR(n) do {{ EACH(k_, 0, n) if (k_ & 1) data += k_; }} while (0)
#define TWICE(s) {{ s; s; }}
#define COUNT(array) (sizeof array / sizeof *array)
static unsigned data = {};
static int cells[40], limit = {}, last;
static volatile int port = 3;
static struct box {{ int size; unsigned bits : 3; }} box = {{4, 1}};
static void shrink(int *p)
{{
    --*p;
}}
static int below(int x, int y)
{{
    return x < y;
}}
"""
FILE_SCOPE_NAMES = re.compile(
    r"\b(ROWS|K|data|cells|limit|last|port|box|other|at|walk|sweep|shrink|below|again|part\d|work|main)\b")

COUNTED = [
    "for ($T $i = $A; $i < $B; $i++) {|BODY|}",
    "for ($T $i = $A; $i <= $B; $i += $S) {|BODY|}",
    "for ($T $i = $A; $i > $B; $i -= $S) {|BODY|}",
    "for (int $i = $A; $i >= 0; --$i) {|BODY|}",
    "for (int $i = 0, $j = $A; $i < $j; $i++, $j--) {|BODY|}",
    "for (int $i = 1; $i < $A; $i *= 2) {|BODY|}",
    "for (int $i = $A; $i; $i /= 2) {|BODY|}",
    "for (int $i = $A; $i > 0; $i >>= 1) {|BODY|}",
    "for (int $i = 0; $i * $i < $A; $i++) {|BODY|}",
    "for (int $i = 0; $i < $A; $i++) {|if ($C)|$i++;|BODY|}",
    "for (int $i = $A; ; $i++) {|if ($i >= $B)|break;|BODY|}",
    "for (int $i = 0; below($i, $A); $i++) {|BODY|}",
    "EACH($i, $A, $B) {|BODY|}",
]
WRAPPING = [
    "for ($U $u = $A & 15; $u-- > 0; ) {|BODY|}",
    "for ($U $u = $A; $u < 20; $u--) {|BODY|}",
    "for ($U $u = -$S; $u != ($A & 7); $u++) {|BODY|}",
    "for ($U $u = $A; $u > 3 && $u < 30; $u -= 5) {|BODY|}",
    "for ($U $u = 1; $u; $u <<= 5) {|PLAIN|}",
    "for ($U $u = $A; $u; $u >>= 7) {|BODY|}",
    "for (unsigned char $u = 250; $u > 9; $u += $S) {|BODY|}",
    "for (unsigned char $u = $A; $u % 64 != 1; $u += 13) {|data++;|}",
    "for (unsigned char $u = 0; $u < (unsigned char)($A); $u++) {|data++;|}",
    "for (signed char $u = 120; $u > 0; $u += $S) {|BODY|}",
    "for (int $i = $A; $i < 6u; $i++) {|BODY|}",
    "for (long $i = $A; $i < 6u; $i++) {|BODY|}",
    "for (int $i = 0; $i < $A - 2u && $i < 9; $i++) {|BODY|}",
    "for (int $i = $A; $i < COUNT(cells) / 8; $i++) {|BODY|}",
    "for (int $i = 0; $i < (signed char)(($A) * 37) / 16; $i++) {|BODY|}",
    "for (_Bool $u = $A; $u; $u--) {|BODY|}",
    "struct box $u;|for ($u.bits = $A; $u.bits; $u.bits++) {|BODY|}",
]
EFFECTS = [
    "int $i = $A;|while ($i++ < $B) {|BODY|}|for (int $j = 0; $j < $i; $j++)|data++;",
    "int $i = $A;|while (--$i > 0) {|BODY|}",
    "int $i = 0;|while (($i += $S) < $A) {|BODY|}",
    "int $i = $A;|do {|BODY|} while ($i-- > 0);",
    "int $i = 0, $j = 0;|while ($i++ < $A && $j++ < $B) {|BODY|}|while ($j--)|data++;",
    "int $i = 0, $j = 0;|while ($i++ < $A OR ++$j < $B) {|BODY|}",
    "int $i = 0, $j;|while ($j = $i++, $j < $A) {|BODY|}",
    "int $i = $A;|last = $C ? $i++ : $i--;|while ($i-- > 0) {|BODY|}",
    "int $i = $A;|last = sizeof($i++);|last = $C && $i--;|while ($i-- > 0) {|BODY|}",
    "int $i = 0;|while ($i < MIN($A, 30)) {|cells[$i++] = 1;|BODY|}",
]
POINTERS = [
    "for (int *$u = cells; $u < cells + SIZE; $u++) {|BODY|}",
    "for (int *$u = cells + 20, *$v = $u + ($A) % 9; $u < $v; $u += $S) {|BODY|}",
    "int *$u = &cells[ROWS + 1];|while (--$u != cells) {|BODY|}",
    "for (char *$u = (char *)cells; $u < (char *)(cells + K); $u += $S) {|BODY|}",
    "for (int *$u = cells, *$v = cells + SIZE; $v - $u > 1; $u++, $v--) {|BODY|}",
    "for (const char *$u = \"text\"; *$u; $u++) {|BODY|}",
]
ALIASES = [
    "int $j = $A, *$u = &$j;|for (int $i = 0; $i < $j; $i++) {|if ($C)|--*$u;|BODY|}",
    "int $j = $A;|for (int $i = 0; $i < $j; $i++) {|shrink(&$j);|BODY|}",
    "int $i, *$u = &$i;|for ($i = 0; $i < $A; $i++) {|*$u += 1;|BODY|}",
    "int $j = $A;|if ($C)|memset(&$j, 0, sizeof $j);|while ($j-- > 0) {|BODY|}",
    "union { int a, b; } $u;|$u.a = $A;|$u.b = $B;|for (int $i = 0; $i < $u.a; $i++) {|BODY|}",
    "struct box $u = {$A}, $v = $u;|$u.size = 1;|for (int $i = 0; $i < $v.size; $i++) {|BODY|}",
    "struct box $u = {$A}, *$v = &$u;|for (int $i = 0; $i < $u.size; $i++) {|$v->size--;|BODY|}",
    "for (int $i = 0; $i < limit; $i++) {|BODY|}",
    "for (int $i = 0; $i < box.size; $i++) {|BODY|}",
    "for (int $i = 0; $i < port; $i++) {|BODY|}",
    "static int $u = 2;|for (int $i = 0; $i < $u; $i++) {|BODY|}|$u = ($u + 1) % 5;",
    "static int $u;|while ($u < $A) {|$u++;|BODY|}",
]
# Of two pointers to one struct, or to its field, either may be the one that is written through.
MEMORY = [
    "struct box $u = {$A}, *$v = &$u;|$v->size = $B;|for (int $i = 0; $i < $v->size; $i++) {|BODY|}",
    "struct box $u = {$A}, *$v = $C ? &$u : &box;|for (int $i = 0; $i < $u.size; $i++) {|$v->size = 2;|BODY|}",
    "struct box $u = {$A};|int *$v = $C ? &$u.size : &last;|for (int $i = 0; $i < $u.size; $i++) {|*$v = 1;|BODY|}",
    "struct box $u = {$A};|char *$v = (char *)&$u;|for (int $i = 0; $i < ($u.size & 7); $i++) {|*$v = 2;|BODY|}",
    "struct box $u = {$A}, *$v = &$u;|$v->size = $B;|while ($v->size-- > 0) {|BODY|}",
    "struct box $u = {$A};|sweep(&$u, &box);|PART|sweep(&$u, &$u);|sweep(&$u, &box);",
    "struct box $u = {$A};|for (int $i = 0; $i < $u.size; $i++) {|BODY|walk(&$u);|}",
    "struct box $u = {$A};|walk(&$u);|if ($C)|$u = box;|walk(&$u);",
    "at->size = ($A) % 5;|for (int $i = 0; $i < at->size; $i++) {|BODY|}",
    "int $j = $A, *$u = &$j;|*$u = $B;|for (int $i = 0; $i < *$u; $i++) {|BODY|}",
]
MEMORY_PRELUDE = """\
static struct box other = {2}, *at = &other;
static void walk(const struct box *b)
{
    for (int i = 0; i < b->size; i++)
        data++;
}
static void sweep(struct box *b, struct box *c)
{
    for (int i = 0; i < b->size; i++)
        c->size = 3;
    at = at == &other ? &box : &other;
}
"""
JUMPS = [
    "int $i = $A;|$u:|if ($i < $B) {|$i++;|PART|goto $u;|}",
    "int $i = 0;|if ($C)|goto $u;|while ($i < $A) {|PLAIN|$u:|$i++;|}",
    "for (int $i = 0; $i < $A; $i++)|for (int $j = 0; $j < $B; $j++) {|if ($C)|goto $u;|BODY|}|$u:|data++;",
    "switch ($A) {|case 0:|PART|case 1:|case 2:|data++;|break;|default:|PART|case -1:|data += 2;|}",
    "switch (($A) & 3) {|case 0:|PART|break;|case 2 ... 3:|PART|}",
    "int $i = $A, $j = ($i + 3) / 4;|if ($i > 0)|switch ($i % 4) {|case 0:|do {|data++;|case 3:|PLAIN"
    "|case 2:|data++;|case 1:|data++;|} while (--$j > 0);|}",
    "do {|BODY|} while (0);",
    "if ($C) {|PART|}",
    "if ($C) {|PART|} else {|PART|}",
]
FAMILIES = [COUNTED, COUNTED, COUNTED, WRAPPING, WRAPPING, EFFECTS, POINTERS, ALIASES, MEMORY, JUMPS, JUMPS]
SIMPLE = ["data = data * 1103515245 + 12345;", "data += $A;", "cells[data % 40] = $A;", "STIR($A);",
          "TWICE(data++)", "last = $C;", "limit = ($A) % 6;", "box.size = ($A) % 5;", "port = ($A) % 4;"]
# $f is the function itself. Each ends for any small n and m.
RECURSIONS = [
    "if (n <= 0)|return 0;|PLAIN|return $f(n - $S, m) + 1;",
    "if (n < 2)|return 1;|PLAIN|last = $f(n / 2, m);|return $f(n - n / 2, m);",
    "PLAIN|return n > 0 ? $f(n >> 1, m) : 0;",
    "if (n < 2 OR n > 9)|return n;|return $f(n - 1, m) + $f(n - 2, m);",
    "if (n >= m)|return 0;|PLAIN|return $f(n + 1, m - 1);",
    "if ((unsigned)n > 12)|return 0;|PLAIN|return $f(n - 1, m);",
    "if (n-- > 0 && n < 6)|for (int $i = 0; $i < 2; $i++)|last = $f(n, m);|return 0;",
    "if (n > 0)|last = again($f, n - 1, m);|PLAIN|return 0;",
]
AGAIN = "static int again(int (*f)(int, int), int n, int m)\n{\n    return f(n, m);\n}\n"


class Program(NamedTuple):
    text: str
    entry: str
    input: str
    values: dict  # of the constants, and of the variables when the entry is called


class Scope(NamedTuple):
    names: tuple
    depth: int
    in_loop: bool = False


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.serial = 0
        self.functions = []

    def term(self, scope):
        return self.pick([self.pick(scope.names), scope.names[-1], self.pick(["SIZE", "ROWS", "K", "HALF"]),
                          str(self.random.randrange(7))])

    def expression(self, scope):
        shape = self.pick(["x"] * 10 + ["(x + y)", "(x - y)", "(x - 3)", "(x + 1)", "(2 * x)", "(-x)", "(x / 2)",
                                        "((x - y) / 3)", "(x % 3)", "(x >> 1)", "MIN(x, y)", "MAX(x, y)",
                                        "(x & 6)", "(~x + 9)", "(x + (x < y))"])
        return re.sub(r"\b[xy]\b", lambda _: self.term(scope), shape)

    def condition(self, scope):
        def comparison():
            return f"{self.term(scope)} {self.pick(['<', '<=', '>', '==', '!='])} {self.expression(scope)}"
        return self.pick([comparison(), comparison(), "data & 64", f"{self.term(scope)} % 2",
                          f"!({comparison()})", f"({comparison()} && data % 3)",
                          f"({comparison()} || {comparison()})", f"(unsigned){self.expression(scope)} < 4"])

    def call(self, scope):
        first, second = self.pick(self.functions), self.pick(self.functions)
        return self.pick([f"last = {first}($A, $B);", f"{first}($A, $B);", f"last = $C && {first}($A, $B);",
                          f"int (*$u)(int, int) = {first};|if ($C)|$u = {second};|last = $u($A, $B);",
                          f"static int (*const $u[])(int, int) = {{{first}, {second}}};|$u[data & 1]($A, $B);"])

    def statement(self, scope):
        chance = self.random.random()
        if chance < 0.12 and scope.in_loop:
            return self.fill("if ($C)|" + self.pick(["break;", "continue;"]), scope)
        if chance > 0.97:
            return self.fill("if ($C)|" + self.pick(["return 0;", "return 0;", "return 0;", "exit(0);"]), scope)
        if 0.12 < chance < 0.3 and self.functions and scope.depth > 0:
            template = self.call(scope)
        elif scope.depth > 0 and chance < 0.9:
            template = self.pick(self.pick(FAMILIES))
        else:
            template = self.pick(SIMPLE)
        lines = self.fill(template, scope)
        return ["{", *lines, "}"] if len(lines) > 1 else lines

    def statements(self, scope):
        return [line for _ in range(self.pick([1, 1, 2])) for line in self.statement(scope)]

    def fill(self, template, scope, function=""):
        self.serial += 1
        words = {letter: f"{letter}{self.serial}" for letter in "ijuv"}
        words.update(f=function, A=self.expression(scope), B=self.expression(scope), C=self.condition(scope),
                     S=self.pick("1123"), T=self.pick(["int", "int", "long", "short"]),
                     U=self.pick(["unsigned", "unsigned long", "unsigned short", "unsigned char"]))
        lines, names = [], scope.names
        for line in template.split("|"):
            if line in ("BODY", "PART", "PLAIN"):
                in_loop = line == "BODY" or (line == "PART" and scope.in_loop)
                lines += self.statements(Scope(names, scope.depth - 1, in_loop))
                continue
            names += tuple(words[letter] for letter in "ij" if f"${letter}" in line and words[letter] not in names)
            lines.append(re.sub(r"\$(\w)", lambda match: words[match[1]], line.replace(" OR ", " || ")))
        return lines

    def function(self, name, depth, may_recur):
        scope = Scope(("m", "n"), depth)
        if may_recur and self.random.random() < 0.6:
            lines = self.fill(self.pick(RECURSIONS), scope, name)
        else:
            lines = [*self.statements(scope), *self.statement(scope), "return 0;"]
        self.functions.append(name)
        return indented([f"static int {name}(int n, int m)", "{", *lines, "}"])


def indented(lines):
    text, depth, is_governed = "", 0, False
    for line in lines:
        depth -= line.startswith("}")
        text += "    " * (depth + is_governed) + line + "\n"
        depth += line.endswith("{")
        is_governed = depth > 0 and line.endswith(")") and not line.startswith("TWICE")
    return text


def generate(seed):
    writer = Writer(seed)
    below = writer.random.randrange
    values = {"SIZE": below(10), "ROWS": below(8), "K": below(6)}
    values.update(data=below(1000), limit=below(6))
    text = ""
    for number in range(below(3)):
        text += writer.function(f"part{number}", 1 + below(2), may_recur=True)
    text += writer.function("work", 2 + below(2), may_recur=below(5) == 0)
    uses_memory = re.search(r"\b(at|walk|sweep)\b", text)
    text = PRELUDE.format(*values.values()) + AGAIN + (MEMORY_PRELUDE if uses_memory else "") + text
    n, m = below(-2, 12), below(-1, 8)
    start = writer.pick([[f"int n = {n}, m = {m};"], ["int n, m;", 'scanf("%d %d", &n, &m);']])
    text += indented(["int main(void)", "{", *start, "work(n, m);", "return 0;", "}"])
    return Program(text, writer.pick(["main", "work", "work"]), f"{n} {m}\n", {**values, "n": n, "m": m, "box_size": 4})
