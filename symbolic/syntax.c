/* The table of languages. Every H below is the same algorithm: the recurrence moves the argument up
 * to where the Euler-Maclaurin series is accurate, so it also takes a mean that is no integer. */
#include "symbolic/syntax.h"

#define CALL(name)                                                                                 \
    {                                                                                              \
        name "(", ", ", ")"                                                                        \
    }
#define CALLS(prefix, ln, min, max)                                                                \
    {                                                                                              \
        CALL(prefix "log2"), CALL(prefix ln), CALL(prefix "floor"), CALL(prefix "ceil"),           \
            CALL(min), CALL(max), CALL(prefix "sqrt"), CALL("H")                                   \
    }
#define INFIX                                                                                      \
    .plus = " + ", .minus = " - ", .negate = "-", .times = "*", .beside = "*",                     \
    .whole = {"", "", ""}, .brackets = {"(", "", ")"}, .number = {"", "", ""},                     \
    .fraction = {"", "/", ""}
#define SERIES(log) log "(x) + 0.5772156649015329 + 0.5/x - (1 - (0.1 - s/21)*s)*s/12"

static const Syntax FORMULA = {INFIX, .power = {"", "^", ""},
                               .calls = CALLS("", "ln", "min", "max")};

#define LATEX_CALL(name)                                                                           \
    {                                                                                              \
        name "\\left(", ", ", "\\right)"                                                           \
    }

static const Syntax LATEX = {.plus = " + ",
                             .minus = " - ",
                             .negate = "-",
                             .times = " \\cdot ",
                             .beside = "\\,",
                             .whole = {"", "", ""},
                             .brackets = {"\\left(", "", "\\right)"},
                             .number = {"", "", ""},
                             .fraction = {"\\frac{", "}{", "}"},
                             .power = {"{", "}^{", "}"},
                             .calls = {LATEX_CALL("\\log_2"),
                                       LATEX_CALL("\\ln"),
                                       {"\\left\\lfloor ", "", "\\right\\rfloor "},
                                       {"\\left\\lceil ", "", "\\right\\rceil "},
                                       LATEX_CALL("\\min"),
                                       LATEX_CALL("\\max"),
                                       {"\\sqrt{", "", "}"},
                                       {"H_{", "", "}"}},
                             .stacks = true};

#define MATHML_FENCE(left, right)                                                                  \
    {                                                                                              \
        "<mrow><mo>" left "</mo>", "<mo>,</mo>", "<mo>" right "</mo></mrow>"                       \
    }
#define MATHML_CALL(name)                                                                          \
    {                                                                                              \
        "<mrow>" name "<mo>&#x2061;</mo><mrow><mo>(</mo>", "<mo>,</mo>",                           \
            "<mo>)</mo></mrow></mrow>"                                                             \
    }
#define MATHML_PAIR(tag)                                                                           \
    {                                                                                              \
        "<" tag "><mrow>", "</mrow><mrow>", "</mrow></" tag ">"                                    \
    }

static const Syntax MATHML = {.plus = "<mo>+</mo>",
                              .minus = "<mo>&#x2212;</mo>",
                              .negate = "<mo>&#x2212;</mo>",
                              .times = "<mo>&#x22C5;</mo>",
                              .beside = "<mo lspace=\"0\" rspace=\"0.17em\">&#x2062;</mo>",
                              .whole = {"<mrow>", "", "</mrow>"},
                              .brackets = MATHML_FENCE("(", ")"),
                              .number = {"<mn>", "", "</mn>"},
                              .fraction = MATHML_PAIR("mfrac"),
                              .power = MATHML_PAIR("msup"),
                              .calls = {MATHML_CALL("<msub><mi>log</mi><mn>2</mn></msub>"),
                                        MATHML_CALL("<mi>ln</mi>"),
                                        MATHML_FENCE("&#x230A;", "&#x230B;"),
                                        MATHML_FENCE("&#x2308;", "&#x2309;"),
                                        MATHML_CALL("<mi>min</mi>"),
                                        MATHML_CALL("<mi>max</mi>"),
                                        {"<msqrt>", "", "</msqrt>"},
                                        {"<msub><mi>H</mi><mrow>", "", "</mrow></msub>"}},
                              .stacks = true};

/* The keywords, constants and aliases of Maxima, and the option variables that have a value. */
static const char MAXIMA_WORDS[] =
    " H abconvtest absboxchar activecontexts algdelta algebraic algepsilon algexact aliases all "
    "alt_format_prompt and announce_rules_firing appendfile arrays assume_pos assume_pos_pred "
    "assumescalar backsubst berlefact bessel_reduce besselexpand beta_args_sum_to_integer "
    "beta_expand bftorat bftrunc block bothcoeff boxchar breakup cauchysum cflength combineflag "
    "compgrind constant context contexts current_let_rule_package debugmode default_* "
    "define_variable demoivre dependencies derivabbrev derivative derivsubst detout dispflag "
    "display2d display_format_internal disptime distribute_over do doallmxops domain domx* "
    "dontfactor doscmx* dot0nscsimp dot0simp dot1simp dotassoc dotconstrules dotdistrib "
    "dotexptsimp dotident dotscrules ecm_* ef_coeff_* else elseif erf_representation erfflag "
    "error error_size error_syms errormsg expand_polynomials expintexpand expintrep expon "
    "exponentialize expop exptdispflag exptisolate exptsubst facexpand factlim factor_max_* "
    "factorflag factorial_expand factors_only false fast_bfloat_* features file_* find_root_* "
    "float float2bf float_approx_equal_tolerance floatwidth for fortfloat fortindent fortspaces "
    "fpprec fpprintprec from functions gamma_expand gammalim gcd genindex gensumnum "
    "geomview_command gf_* globalsolve gnuplot_* go gradefs grind grindswitch halfangles help "
    "homog_hack hypergeometric_representation ibase if ifactor_verbose in in_netmath inchar ind "
    "inf infeval infinity inflag infolists intanalysis integrate_use_rootsof integration_* "
    "intfaclim invert_by_adjoint_size_limit invert_method isolate_wrt_times keepfloat "
    "known_index_properties labels lambda leftjust let_rule_packages letrat letvarsimp "
    "lhospitallim liflag limitdomain limsubst linechar linel linenum linsolve_params linsolvewarn "
    "lispdisp listarith listconstvars listdummyvars lmxchar load_pathname loadprint log2 logabs "
    "logarc logconcoeffp logexpand lognegint logsimp m1pbranch macroexpansion macros manual_demo "
    "maperror mapprint matrix_element_* maxapply* maxfpprintprec maxima_* maxmin_effort maxnegex "
    "maxposex maxpsi* maxtaydiff maxtayorder mdebug_print_length mgnuplot_command minf "
    "mode_check* mode_declare modulus multiplicities mx0simp myoptions nalgfac negdistrib "
    "negsumdispflag next niceindicespref nointegrate nolabels norepeat not noundisp numer "
    "numer_pbranch obase off on opproperties opsubst optimprefix optimwarn optionset or outchar "
    "packagefile parsewindow partswitch pfeformat plot_options pointbound pois1 poislim poisz "
    "pollard_* polyfactor powerdisp prederror prefer_d prefer_gamma_incomplete prefer_whittaker "
    "primep_number_of_tests prod programmode prompt props psexpand pstream psubst radexpand "
    "radsubstflag ratalgdenom ratcoeff ratdenomdivide ratepsilon ratexpand ratfac ratmx ratnum "
    "ratprint ratsimpexpons ratvars ratvarswitch ratweights ratwtlvl realonly refcheck "
    "report_synerr_* resultant return rmxchar rootsconmode rootsepsilon rot rules save_primes "
    "savedef savefactors scalarmatrixp setcheck setcheckbreak share_testsuite_files show_openplot "
    "showtime signbfloat simp simpproduct simpsum solvedecomposes solveexplicit solvefactors "
    "solvenullwarn solveradcan solvetrigwarn sparse sqrtdispflag stardisp step strdisp stringdisp "
    "structures sublis_apply_lambda subnumsimp subst sumexpand sumsplitfact taylor_* taylordepth "
    "testsuite_files then thru timer timer_devalue tlimswitch tr_* trace trace2f1 "
    "trace_max_indent trace_safety translate translate_fast_arrays transrun trigexpand* "
    "triginverses trigsign true ttyoff und unless use_fast_arrays useminmax values vect_cross "
    "verbose while xmaxima_plot_command zerobern zn_* ";

static const Syntax MAXIMA = {
    INFIX, .power = {"", "^", ""},
    .calls = {CALL("log2"), CALL("log"), CALL("floor"), CALL("ceiling"), CALL("min"), CALL("max"),
              CALL("sqrt"), CALL("H")},
    .reserved = MAXIMA_WORDS,
    .helpers = {[FUNCTION_LOG2] = "log2(x) := log(x)/log(2)$\n",
                [FUNCTION_HARMONIC] =
                    "maxpsiposint: 10001$\n"
                    "H(x) := if not constantp(x) or (integerp(x) and x <= 10000)\n"
                    "  then psi[0](x + 1) + %gamma\n"
                    "  elseif float(x) < 64 then H(float(x) + 1) - 1/(x + 1)\n"
                    "  else block([s: 1/(x*x)], " SERIES("log") ")$\n"}};

static const Syntax PYTHON = {
    INFIX,
    .power = {"", "**", ""},
    .calls = CALLS("math.", "log", "min", "max"),
    .uses_doubles = true,
    .reserved = " False None True and as assert async await break class continue def del elif else "
                "except finally for from global if import in is lambda nonlocal not or pass raise "
                "return try while with yield math min max H ",
    .imports = "import math\n",
    .helpers = {[FUNCTION_HARMONIC] =
                    "\n\ndef H(x):\n"
                    "    \"\"\"The harmonic number.\"\"\"\n"
                    "    if 0 <= x < 64 and x % 1 == 0:\n"
                    "        return H(x - 1) + 1/x if x else 0\n"
                    "    if x < 64:\n"
                    "        return H(x + 1) - 1/(x + 1) if x > -1 else math.nan\n"
                    "    s = 1/(x*x)\n"
                    "    return " SERIES("math.log") "\n"}};

static const Syntax C = {
    INFIX,
    .power = CALL("pow"),
    .calls = CALLS("", "log", "fmin", "fmax"),
    .power_is_call = true,
    .uses_doubles = true,
    .integer_suffix = ".0",
    .reserved =
        " alignas alignof asm auto bool break case char const constexpr continue default do "
        "double else enum extern false float for goto if inline int long nullptr register "
        "restrict return short signed sizeof static static_assert struct switch "
        "thread_local true typedef typeof typeof_unqual union unsigned void volatile while "
        "main linux unix errno stdin stdout stderr math_errhandling log2 log floor ceil "
        "fmin fmax sqrt pow H NAN INFINITY NULL EOF BUFSIZ MAXFLOAT RAND_MAX HUGE* FP_* "
        "M_* MATH_* EXIT_* SEEK_* ",
    .imports = "#include <math.h>\n",
    .helpers = {[FUNCTION_HARMONIC] = "\n/* The harmonic number. */\n"
                                      "static double H(double x)\n{\n"
                                      "    if (x >= 0 && x < 64 && x == floor(x))\n"
                                      "        return x > 0 ? H(x - 1) + 1/x : 0;\n"
                                      "    if (x < 64)\n"
                                      "        return x > -1 ? H(x + 1) - 1/(x + 1) : NAN;\n"
                                      "    const double s = 1/(x*x);\n"
                                      "    return " SERIES("log") ";\n}\n"}};

static const Syntax JAVASCRIPT = {
    INFIX,
    .power = CALL("Math.pow"),
    .calls = CALLS("Math.", "log", "Math.min", "Math.max"),
    .power_is_call = true,
    .uses_doubles = true,
    .reserved = " arguments await break case catch class const continue debugger default delete do "
                "else enum eval export extends false finally for function if implements import in "
                "instanceof interface let new null package private protected public return static "
                "super switch this throw true try typeof undefined var void while with yield "
                "Infinity Math NaN H ",
    .helpers = {[FUNCTION_HARMONIC] =
                    "function H(x) {\n"
                    "  if (x >= 0 && x < 64 && x % 1 === 0) return x ? H(x - 1) + 1/x : 0;\n"
                    "  if (x < 64) return x > -1 ? H(x + 1) - 1/(x + 1) : NaN;\n"
                    "  const s = 1/(x*x);\n"
                    "  return " SERIES("Math.log") ";\n}\n"}};

const Syntax *syntax_of(ExprSyntax syntax)
{
    static const Syntax *const ALL[] = {
        [SYNTAX_FORMULA] = &FORMULA,      [SYNTAX_LATEX] = &LATEX,   [SYNTAX_MATHML] = &MATHML,
        [SYNTAX_MAXIMA] = &MAXIMA,        [SYNTAX_PYTHON] = &PYTHON, [SYNTAX_C] = &C,
        [SYNTAX_JAVASCRIPT] = &JAVASCRIPT};
    return ALL[syntax];
}
