/* The functions that exported code defines for itself.
 *
 * Every H is the same algorithm: the recurrence moves the argument up to where the Euler-Maclaurin
 * series is accurate, so it also takes a mean that is no integer. Each ceil_ helper uses its floor_
 * one. Maxima's are rules, which apply as soon as the arguments are numbers. A sum in JavaScript
 * gives up after as many terms as a chart's does, so that a slider cannot hang the page. */
#include "symbolic/syntax.h"

#define SERIES(log) log "(x) + 0.5772156649015329 + 0.5/x - (1 - (0.1 - s/21)*s)*s/12"
#define LN_FACTORIAL                                                                               \
    "  const lnFactorial = y => !(y > -1) ? NaN : y < 64\n"                                        \
    "    ? lnFactorial(y + 1) - Math.log(y + 1)\n"                                                 \
    "    : (y + 0.5)*Math.log(y) - y + 0.9189385332046728\n"                                       \
    "      + (1 - (1 - 2/(7*y*y))/(30*y*y))/(12*y);\n"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): each helper is several lines of text */
const Helpers MAXIMA_HELPERS = {
    .calls = {[FUNCTION_LOG2] = "log2(x) := log(x)/log(2)$\n",
              [FUNCTION_HARMONIC] = "maxpsiposint: 10001$\n"
                                    "H(x) := if not constantp(x) or (integerp(x) and x <= 10000)\n"
                                    "  then psi[0](x + 1) + %gamma\n"
                                    "  elseif float(x) < 64 then H(float(x) + 1) - 1/(x + 1)\n"
                                    "  else block([s: 1/(x*x)], " SERIES("log") ")$\n",
              [FUNCTION_LOG] = "log_to_base(x, b) := log(x)/log(b)$\n",
              [FUNCTION_BINOMIAL] =
                  "binomial_of_value(n, k) := if k <= -1 or (n > -1 and n - k <= -1) then 0\n"
                  "  else binomial(n, k)$\n"
                  "matchdeclare([%x, %y], numberp)$\n"
                  "tellsimpafter(binomial_of(%x, %y), binomial_of_value(%x, %y))$\n",
              [FUNCTION_POPCOUNT] =
                  "popcount_of_value(x) := block([n: floor(x), ones: 0],\n"
                  "  while n > 0 do (ones: ones + mod(n, 2), n: floor(n/2)), ones)$\n"
                  "matchdeclare([%x, %y], numberp)$\n"
                  "tellsimpafter(popcount_of(%x), popcount_of_value(%x))$\n"},
    .exact = {
        [EXACT_FLOOR_LOG] = "floor_log_value(x, b) := if x <= 0 then minf else block([k: 0],\n"
                            "  while b^k <= x do k: k + 1, while b^k > x do k: k - 1, k)$\n"
                            "matchdeclare([%x, %y], numberp)$\n"
                            "tellsimpafter(floor_log(%x, %y), floor_log_value(%x, %y))$\n",
        [EXACT_CEIL_LOG] = "ceil_log_value(x, b) := if x <= 0 then minf else -floor_log(1/x, b)$\n"
                           "matchdeclare([%x, %y], numberp)$\n"
                           "tellsimpafter(ceil_log(%x, %y), ceil_log_value(%x, %y))$\n",
        [EXACT_FLOOR_ROOT] = "floor_root_value(x, k) := if x < 0 then und else inrt(floor(x), k)$\n"
                             "matchdeclare([%x, %y], numberp)$\n"
                             "tellsimpafter(floor_root(%x, %y), floor_root_value(%x, %y))$\n",
        [EXACT_CEIL_ROOT] =
            "ceil_root_value(x, k) := if x = 0 then 0 else floor_root(ceiling(x) - 1, k) + 1$\n"
            "matchdeclare([%x, %y], numberp)$\n"
            "tellsimpafter(ceil_root(%x, %y), ceil_root_value(%x, %y))$\n"}};

const Helpers PYTHON_HELPERS = {
    .calls = {[FUNCTION_HARMONIC] = "\n\ndef H(x):\n"
                                    "    \"\"\"The harmonic number.\"\"\"\n"
                                    "    if 0 <= x < 64 and x % 1 == 0:\n"
                                    "        return H(x - 1) + 1/x if x else 0\n"
                                    "    if x < 64:\n"
                                    "        return H(x + 1) - 1/(x + 1) if x > -1 else math.nan\n"
                                    "    s = 1/(x*x)\n"
                                    "    return " SERIES("math.log") "\n",
              [FUNCTION_LOG] = "\n\ndef log_to_base(x, base):\n"
                               "    return math.log(x, base)\n",
              [FUNCTION_MOD] = "\n\ndef floor_mod(a, b):\n"
                               "    return a % b\n",
              [FUNCTION_FACTORIAL] =
                  "\n\ndef factorial_of(x):\n"
                  "    return math.gamma(x + 1) if x % 1 else math.factorial(int(x))\n",
              [FUNCTION_BINOMIAL] =
                  "\n\ndef binomial_of(n, k):\n"
                  "    if k <= -1 or (n > -1 and n - k <= -1 and k % 1):\n"
                  "        return 0\n"
                  "    if k % 1:\n"
                  "        return math.exp(math.lgamma(n + 1) - math.lgamma(k + 1)\n"
                  "                        - math.lgamma(n - k + 1))\n"
                  "    if n % 1:\n"
                  "        return math.prod((n - j)/(j + 1) for j in range(int(k)))\n"
                  "    n, k = int(n), int(k)\n"
                  "    return math.comb(n, k) if n >= 0 else (-1)**k*math.comb(k - n - 1, k)\n",
              [FUNCTION_FIB] = "\n\ndef fibonacci_of(x):\n"
                               "    a, b = 0, 1\n"
                               "    for _ in range(abs(math.floor(x))):\n"
                               "        a, b = (b, a + b) if x > 0 else (b - a, a)\n"
                               "    return a\n",
              [FUNCTION_POPCOUNT] =
                  "\n\ndef popcount_of(x):\n"
                  "    return bin(math.floor(x)).count(\"1\") if x >= 0 else math.nan\n",
              [FUNCTION_SUM] =
                  "\n\ndef finite_sum(term, first, last):\n"
                  "    return sum(term(first + k) for k in range(math.floor(last - first) + 1))\n"},
    .exact = {[EXACT_FLOOR_LOG] =
                  "\n\ndef floor_log(x, base):\n"
                  "    if x <= 0:\n"
                  "        return -math.inf\n"
                  "    top, bottom = x.as_integer_ratio()\n"
                  "    k = math.floor(math.log(top, base) - math.log(bottom, base)) + 1\n"
                  "    while bottom*base**max(k, 0) > top*base**max(-k, 0):\n"
                  "        k -= 1\n"
                  "    return k\n",
              [EXACT_CEIL_LOG] =
                  "\n\ndef ceil_log(x, base):\n"
                  "    k = floor_log(x, base)\n"
                  "    return k if x <= 0 or x*base**max(-k, 0) == base**max(k, 0) else k + 1\n",
              [EXACT_FLOOR_ROOT] = "\n\ndef floor_root(x, k):\n"
                                   "    if x < 0:\n"
                                   "        return math.nan\n"
                                   "    whole, root = math.floor(x), 0\n"
                                   "    for bit in range(whole.bit_length()//k, -1, -1):\n"
                                   "        if (root + 2**bit)**k <= whole:\n"
                                   "            root += 2**bit\n"
                                   "    return root\n",
              [EXACT_CEIL_ROOT] = "\n\ndef ceil_root(x, k):\n"
                                  "    root = floor_root(x, k)\n"
                                  "    return root + (root**k < x)\n"}};

const Helpers C_HELPERS = {
    .calls = {[FUNCTION_HARMONIC] = "\n/* The harmonic number. */\n"
                                    "static double H(double x)\n"
                                    "{\n"
                                    "    if (x >= 0 && x < 64 && x == floor(x))\n"
                                    "        return x > 0 ? H(x - 1) + 1/x : 0;\n"
                                    "    if (x < 64)\n"
                                    "        return x > -1 ? H(x + 1) - 1/(x + 1) : NAN;\n"
                                    "    const double s = 1/(x*x);\n"
                                    "    return " SERIES("log") ";\n"
                                                                "}\n",
              [FUNCTION_LOG] = "\nstatic double log_to_base(double x, double base)\n"
                               "{\n"
                               "    return log(x)/log(base);\n"
                               "}\n",
              [FUNCTION_MOD] = "\nstatic double floor_mod(double a, double b)\n"
                               "{\n"
                               "    const double rest = fmod(a, b);\n"
                               "    return rest*b < 0 ? rest + b : rest;\n"
                               "}\n",
              [FUNCTION_FACTORIAL] =
                  "\nstatic double factorial_of(double x)\n"
                  "{\n"
                  "    double value = 1;\n"
                  "    for (; x > 0 && x < 200 && x == floor(x); x--)\n"
                  "        value *= x;\n"
                  "    return x == 0 ? value : x > -1 ? exp(lgamma(x + 1)) : NAN;\n"
                  "}\n",
              [FUNCTION_BINOMIAL] =
                  "\nstatic double binomial_of(double n, double k)\n"
                  "{\n"
                  "    if (k <= -1 || (n > -1 && n - k <= -1 && k != floor(k)))\n"
                  "        return 0;\n"
                  "    if (k != floor(k))\n"
                  "        return exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1));\n"
                  "    if (n == floor(n) && n >= k && n - k < k)\n"
                  "        k = n - k;\n"
                  "    double value = 1;\n"
                  "    for (double j = 0; j < k && value != 0 && value < INFINITY; j++)\n"
                  "        value = value*(n - j)/(j + 1);\n"
                  "    return value;\n"
                  "}\n",
              [FUNCTION_FIB] = "\nstatic double fibonacci_of(double x)\n"
                               "{\n"
                               "    double a = 0, b = 1;\n"
                               "    for (double n = fabs(floor(x)); n > 0 && a < INFINITY; n--) {\n"
                               "        const double next = a + b;\n"
                               "        a = b;\n"
                               "        b = next;\n"
                               "    }\n"
                               "    return x < 0 && floor(x)/2 == floor(x/2) ? -a : a;\n"
                               "}\n",
              [FUNCTION_POPCOUNT] =
                  "\nstatic double popcount_of(double x)\n"
                  "{\n"
                  "    double ones = 0;\n"
                  "    for (x = floor(x); x > 0 && x < INFINITY; x = floor(x/2))\n"
                  "        ones += x - 2*floor(x/2);\n"
                  "    return x == 0 ? ones : NAN;\n"
                  "}\n"},
    .exact = {[EXACT_FLOOR_LOG] = "\nstatic double floor_log(double x, double base)\n"
                                  "{\n"
                                  "    if (x <= 0)\n"
                                  "        return -INFINITY;\n"
                                  "    const double k = round(log(x)/log(base));\n"
                                  "    double power = 1;\n"
                                  "    for (double j = fabs(k); j > 0 && power < INFINITY; j--)\n"
                                  "        power *= base;\n"
                                  "    return x < (k < 0 ? 1/power : power) ? k - 1 : k;\n"
                                  "}\n",
              [EXACT_CEIL_LOG] = "\nstatic double ceil_log(double x, double base)\n"
                                 "{\n"
                                 "    const double k = floor_log(x, base);\n"
                                 "    double power = 1;\n"
                                 "    for (double j = fabs(k); j > 0 && power < INFINITY; j--)\n"
                                 "        power *= base;\n"
                                 "    return x > (k < 0 ? 1/power : power) ? k + 1 : k;\n"
                                 "}\n",
              [EXACT_FLOOR_ROOT] = "\nstatic double floor_root(double x, double k)\n"
                                   "{\n"
                                   "    const double root = round(pow(x, 1/k));\n"
                                   "    double power = 1;\n"
                                   "    for (double j = 0; j < k; j++)\n"
                                   "        power *= root;\n"
                                   "    return power > x ? root - 1 : root;\n"
                                   "}\n",
              [EXACT_CEIL_ROOT] = "\nstatic double ceil_root(double x, double k)\n"
                                  "{\n"
                                  "    return x == 0 ? 0 : floor_root(ceil(x) - 1, k) + 1;\n"
                                  "}\n"}};

const Helpers JAVASCRIPT_HELPERS = {
    .calls = {[FUNCTION_HARMONIC] =
                  "function H(x) {\n"
                  "  if (x >= 0 && x < 64 && x % 1 === 0) return x ? H(x - 1) + 1/x : 0;\n"
                  "  if (x < 64) return x > -1 ? H(x + 1) - 1/(x + 1) : NaN;\n"
                  "  const s = 1/(x*x);\n"
                  "  return " SERIES("Math.log") ";\n"
                                                 "}\n",
              [FUNCTION_LOG] = "function log_to_base(x, base) {\n"
                               "  return Math.log(x)/Math.log(base);\n"
                               "}\n",
              [FUNCTION_MOD] = "function floor_mod(a, b) {\n"
                               "  const rest = a % b;\n"
                               "  return rest*b < 0 ? rest + b : rest;\n"
                               "}\n",
              [FUNCTION_FACTORIAL] =
                  "function factorial_of(x) {\n" LN_FACTORIAL "  let value = 1;\n"
                  "  for (; x > 0 && x < 200 && x === Math.floor(x); x--)\n"
                  "    value *= x;\n"
                  "  return x === 0 ? value : x > -1 ? Math.exp(lnFactorial(x)) : NaN;\n"
                  "}\n",
              [FUNCTION_BINOMIAL] =
                  "function binomial_of(n, k) {\n" LN_FACTORIAL
                  "  if (k <= -1 || (n > -1 && n - k <= -1 && k !== Math.floor(k)))\n"
                  "    return 0;\n"
                  "  if (k !== Math.floor(k))\n"
                  "    return Math.exp(lnFactorial(n) - lnFactorial(k) - lnFactorial(n - k));\n"
                  "  if (n === Math.floor(n) && n >= k && n - k < k)\n"
                  "    k = n - k;\n"
                  "  let value = 1;\n"
                  "  for (let j = 0; j < k && value !== 0 && value < Infinity; j++)\n"
                  "    value = value*(n - j)/(j + 1);\n"
                  "  return value;\n"
                  "}\n",
              [FUNCTION_FIB] =
                  "function fibonacci_of(x) {\n"
                  "  let a = 0, b = 1;\n"
                  "  for (let n = Math.abs(Math.floor(x)); n > 0 && a < Infinity; n--) {\n"
                  "    const next = a + b;\n"
                  "    a = b;\n"
                  "    b = next;\n"
                  "  }\n"
                  "  return x < 0 && Math.floor(x)/2 === Math.floor(x/2) ? -a : a;\n"
                  "}\n",
              [FUNCTION_POPCOUNT] =
                  "function popcount_of(x) {\n"
                  "  let ones = 0;\n"
                  "  for (x = Math.floor(x); x > 0 && x < Infinity; x = Math.floor(x/2))\n"
                  "    ones += x - 2*Math.floor(x/2);\n"
                  "  return x === 0 ? ones : NaN;\n"
                  "}\n",
              [FUNCTION_SUM] =
                  "function finite_sum(term, first, last) {\n"
                  "  const state = finite_sum, isOuter = !state.isBusy;\n"
                  "  if (isOuter) state.termsLeft = 262144;\n"
                  "  state.termsLeft -= Math.max(last - first, 0);\n"
                  "  if (!(state.termsLeft >= 0)) return NaN;\n"
                  "  state.isBusy = true;\n"
                  "  let total = 0;\n"
                  "  for (let k = 0; k <= last - first; k++) total += term(first + k);\n"
                  "  state.isBusy = !isOuter;\n"
                  "  return total;\n"
                  "}\n"},
    .exact = {[EXACT_FLOOR_LOG] = "function floor_log(x, base) {\n"
                                  "  if (x <= 0)\n"
                                  "    return -Infinity;\n"
                                  "  const k = Math.round(Math.log(x)/Math.log(base));\n"
                                  "  let power = 1;\n"
                                  "  for (let j = Math.abs(k); j > 0 && power < Infinity; j--)\n"
                                  "    power *= base;\n"
                                  "  return x < (k < 0 ? 1/power : power) ? k - 1 : k;\n"
                                  "}\n",
              [EXACT_CEIL_LOG] = "function ceil_log(x, base) {\n"
                                 "  const k = floor_log(x, base);\n"
                                 "  let power = 1;\n"
                                 "  for (let j = Math.abs(k); j > 0 && power < Infinity; j--)\n"
                                 "    power *= base;\n"
                                 "  return x > (k < 0 ? 1/power : power) ? k + 1 : k;\n"
                                 "}\n",
              [EXACT_FLOOR_ROOT] = "function floor_root(x, k) {\n"
                                   "  const root = Math.round(Math.pow(x, 1/k));\n"
                                   "  let power = 1;\n"
                                   "  for (let j = 0; j < k; j++)\n"
                                   "    power *= root;\n"
                                   "  return power > x ? root - 1 : root;\n"
                                   "}\n",
              [EXACT_CEIL_ROOT] = "function ceil_root(x, k) {\n"
                                  "  return x === 0 ? 0 : floor_root(Math.ceil(x) - 1, k) + 1;\n"
                                  "}\n"}};
/* NOLINTEND(bugprone-suspicious-missing-comma) */
