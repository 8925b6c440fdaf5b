/* How each language writes a function that is defined by clauses.
 *
 * The memo of Python, C and JavaScript is one algorithm. A call that lies too deep is put off: the
 * calls around it are abandoned, it is worked out from the top, and they are tried again. */
#include "symbolic/syntax.h"

#define RELATIONS(least, above, most, below, equal, unequal)                                       \
    .relations = {{least, above, equal, unequal}, {most, below, equal, unequal}}
#define ASCII_RELATIONS(equal, unequal) RELATIONS(" >= ", " > ", " <= ", " < ", equal, unequal)
#define CODE_CALL .prefix = "recurrence_of_", .call = {"(", ", ", ")"}

const DefinitionSyntax FORMULA_DEFINITIONS = {.prefix = "",
                                              .call = {"(", ", ", ")"},
                                              ASCII_RELATIONS(" = ", " <> "),
                                              .conjunction = " and ",
                                              .guarded = "$h := $f if $g;",
                                              .plain = "$h := $f;"};

const DefinitionSyntax LATEX_DEFINITIONS = {
    .prefix = "",
    .call = {"(", ", ", ")"},
    RELATIONS(" \\geq ", " > ", " \\leq ", " < ", " = ", " \\neq "),
    .conjunction = "\\mbox{ and }",
    .guarded = "$h = $f \\quad\\mbox{if } $g",
    .otherwise = "$h = $f \\quad\\mbox{otherwise}",
    .plain = "$h = $f"};

#define MATHML_CLAUSE(rest) "<mrow>$h<mo>=</mo>$f" rest "</mrow>"
#define MATHML_GAP "<mspace width=\"1em\"/>"

const DefinitionSyntax MATHML_DEFINITIONS = {
    .prefix = "<mrow>",
    .call = {"<mo>&#x2061;</mo><mrow><mo>(</mo>", "<mo>,</mo>", "<mo>)</mo></mrow></mrow>"},
    RELATIONS("<mo>&#x2265;</mo>", "<mo>&gt;</mo>", "<mo>&#x2264;</mo>", "<mo>&lt;</mo>",
              "<mo>=</mo>", "<mo>&#x2260;</mo>"),
    .conjunction = "<mtext>&#xA0;and&#xA0;</mtext>",
    .guarded = MATHML_CLAUSE(MATHML_GAP "<mtext>if&#xA0;</mtext>$g"),
    .otherwise = MATHML_CLAUSE(MATHML_GAP "<mtext>otherwise</mtext>"),
    .plain = MATHML_CLAUSE("")};

const DefinitionSyntax MAXIMA_DEFINITIONS = {
    CODE_CALL,
    ASCII_RELATIONS(" = ", " # "),
    .conjunction = " and ",
    .begin = "$h := if every('numberp, firstn([$a], $C))\n"
             "  then recurrence_memo_$n[$a] else funmake('recurrence_of_$n, [$a])$$\n"
             "recurrence_memo_$n[$a] :=\n",
    .guarded = "  if $g then $f else\n",
    .plain = "  $f$$\n",
    .undefined = "  und$\n"};

const DefinitionSyntax PYTHON_DEFINITIONS = {
    CODE_CALL,
    ASCII_RELATIONS(" == ", " != "),
    .conjunction = " and ",
    .memo = "\n\ndef recurrence_memo(clauses, known={}, path=[]):\n"
            "    \"\"\"Remembers values, and puts off a call that lies too deep.\"\"\"\n"
            "    def value(*at):\n"
            "        if (clauses, at) in known:\n"
            "            return known[clauses, at]\n"
            "        if len(path) > 50:\n"
            "            raise RecursionError(clauses, at)\n"
            "        if path:\n"
            "            path.append(at)\n"
            "            known[clauses, at] = clauses(*at)\n"
            "            return known[clauses, path.pop()]\n"
            "        waiting = [(clauses, at)]\n"
            "        while waiting:\n"
            "            if len(waiting) > 100000:\n"
            "                raise ValueError(\"no base case is reached\")\n"
            "            path.append(at)\n"
            "            try:\n"
            "                known[waiting[-1]] = waiting[-1][0](*waiting[-1][1])\n"
            "                waiting.pop()\n"
            "            except RecursionError as deep:\n"
            "                if len(deep.args) != 2:\n"
            "                    raise\n"
            "                waiting.append(deep.args)\n"
            "            finally:\n"
            "                path.clear()\n"
            "        return known[clauses, at]\n"
            "    return value\n",
    .begin = "\n\n@recurrence_memo\ndef $h:\n",
    .guarded = "    if $g:\n        return $f\n",
    .plain = "    return $f\n",
    .undefined = "    return math.nan\n"};

const DefinitionSyntax C_DEFINITIONS = {
    CODE_CALL,
    ASCII_RELATIONS(" == ", " != "),
    .conjunction = " && ",
    .memo = "#include <stdlib.h>\n"
            "#include <string.h>\n"
            "\n/* Remembers values, and puts off a call that lies too deep. Not for threads. */\n"
            "static double recurrence_memo(double step(const double *), size_t count,\n"
            "                              const double *at)\n"
            "{\n"
            "    static struct call {\n"
            "        struct call *next, *caller;\n"
            "        double (*step)(const double *);\n"
            "        int is_known;\n"
            "        double value, at[];\n"
            "    } *table[1 << 18], *put_off;\n"
            "    static int depth;\n"
            "    const size_t size = count*sizeof *at;\n"
            "    unsigned long hash = 0;\n"
            "    for (size_t i = 0; i < size; i++)\n"
            "        hash = (hash*257 + ((const unsigned char *)at)[i]) % 262139;\n"
            "    struct call *call = table[hash];\n"
            "    while (call && (call->step != step || memcmp(call->at, at, size) != 0))\n"
            "        call = call->next;\n"
            "    if (call && call->is_known)\n"
            "        return call->value;\n"
            "    if (!call && !put_off && (call = calloc(1, sizeof *call + size))) {\n"
            "        memcpy(call->at, at, size);\n"
            "        call->step = step;\n"
            "        call->next = table[hash];\n"
            "        table[hash] = call;\n"
            "    }\n"
            "    if (!put_off && depth > 200)\n"
            "        put_off = call;\n"
            "    if (!call || put_off)\n"
            "        return NAN;\n"
            "    struct call *top = call;\n"
            "    for (int tries = 0; !call->is_known && tries < 40000; tries++) {\n"
            "        depth++;\n"
            "        top->value = top->step(top->at);\n"
            "        top->is_known = !put_off;\n"
            "        if (--depth)\n"
            "            break;\n"
            "        if (put_off)\n"
            "            put_off->caller = top;\n"
            "        top = put_off ? put_off : top->caller;\n"
            "        put_off = NULL;\n"
            "    }\n"
            "    return call->is_known ? call->value : NAN;\n"
            "}\n",
    .declaration = "\nstatic double recurrence_of_$n($p);\n",
    .begin = "\nstatic double recurrence_clauses_$n($p)\n{\n",
    .guarded = "    if ($g)\n        return $f;\n",
    .plain = "    return $f;\n",
    .undefined = "    return NAN;\n",
    .end = "}\n\nstatic double recurrence_step_$n(const double *at)\n{\n"
           "    return recurrence_clauses_$n($s);\n}\n"
           "\nstatic double recurrence_of_$n($p)\n{\n"
           "    return recurrence_memo(recurrence_step_$n, $c, (const double[]){$a});\n}\n"};

/* It gives up sooner than the others, so that a slider cannot hang the page. */
const DefinitionSyntax JAVASCRIPT_DEFINITIONS = {
    CODE_CALL,
    ASCII_RELATIONS(" === ", " !== "),
    .conjunction = " && ",
    .memo = "function recurrence_memo(clauses) {\n"
            "  const state = recurrence_memo, known = new Map();\n"
            "  let triesAllowed = 4000;\n"
            "  return (...at) => {\n"
            "    const key = at.join();\n"
            "    if (known.has(key)) return known.get(key);\n"
            "    const attempt = () => {\n"
            "      state.depth = (state.depth || 0) + 1;\n"
            "      const value = clauses(...at);\n"
            "      state.depth--;\n"
            "      if (!state.putOff) known.set(key, value);\n"
            "      return value;\n"
            "    };\n"
            "    if (!state.putOff && state.depth > 100) state.putOff = attempt;\n"
            "    if (state.depth) return state.putOff ? NaN : attempt();\n"
            "    if (known.size > 500000) known.clear();\n"
            "    const waiting = [attempt];\n"
            "    for (let tries = 0; waiting.length && tries < triesAllowed; tries++) {\n"
            "      waiting[waiting.length - 1]();\n"
            "      if (state.putOff) waiting.push(state.putOff); else waiting.pop();\n"
            "      state.putOff = null;\n"
            "    }\n"
            "    if (waiting.length) triesAllowed = Math.max(triesAllowed/4, 30);\n"
            "    return waiting.length ? NaN : known.get(key);\n"
            "  };\n"
            "}\n",
    .begin = "const recurrence_of_$n = recurrence_memo(($a) => {\n",
    .guarded = "  if ($g) return $f;\n",
    .plain = "  return $f;\n",
    .undefined = "  return NaN;\n",
    .end = "});\n"};
