/* The table of languages. */
#include "symbolic/syntax.h"

#define CALL(name)                                                                                 \
    {                                                                                              \
        name "(", ", ", ")"                                                                        \
    }
#define CALLS(prefix, ln, min, max)                                                                \
    CALL(prefix "log2"), CALL(prefix ln), CALL(prefix "floor"), CALL(prefix "ceil"), CALL(min),    \
        CALL(max), CALL(prefix "sqrt"), CALL("H")
/* Code gets long names for its helpers, which leaves the short ones to the user's symbols. */
#define HELPER_CALLS                                                                               \
    CALL("log_to_base"), CALL("floor_mod"), CALL("factorial_of"), CALL("binomial_of"),             \
        CALL("fibonacci_of"), CALL("popcount_of")
#define HELPER_WORDS                                                                               \
    "log_to_base floor_mod factorial_of binomial_of fibonacci_of popcount_of floor_log ceil_log "  \
    "floor_root ceil_root finite_sum* recurrence_* "
#define INFIX                                                                                      \
    .plus = " + ", .minus = " - ", .negate = "-", .times = "*", .beside = "*",                     \
    .whole = {"", "", ""}, .brackets = {"(", "", ")"}, .number = {"", "", ""},                     \
    .fraction = {"", "/", ""}

static const Syntax FORMULA = {INFIX, .power = {"", "^", ""},
                               .calls = {CALLS("", "ln", "min", "max"), CALL("log"), CALL("mod"),
                                         CALL("factorial"), CALL("binomial"), CALL("fib"),
                                         CALL("popcount")},
                               .sum = "sum($t, $i, $f, $l)", .definitions = &FORMULA_DEFINITIONS};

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
                                       {"H_{", "", "}"},
                                       {"\\log_{", "}\\left(", "\\right)"},
                                       LATEX_CALL("\\mathrm{mod}"),
                                       {"\\left(", "", "\\right)!"},
                                       {"{{", "}\\choose{", "}}"},
                                       {"F_{", "", "}"},
                                       LATEX_CALL("\\mathrm{popcount}")},
                             .sum = "\\left(\\sum_{$i=$f}^{$l} $t\\right)",
                             .factorial = "!",
                             .base_first = true,
                             .stacks = true,
                             .definitions = &LATEX_DEFINITIONS};

#define BREAKABLE_CALL(name)                                                                       \
    {                                                                                              \
        name "\\bigl(\\allowbreak ", ",\\allowbreak ", "\\allowbreak\\bigr)"                       \
    }

const Syntax BREAKABLE_LATEX = {
    .plus = " + ",
    .minus = " - ",
    .negate = "-",
    .times = "\\allowbreak \\cdot ",
    .beside = "\\,\\allowbreak ",
    .whole = {"", "", ""},
    .brackets = {"\\bigl(", "", "\\bigr)"},
    .number = {"", "", ""},
    .fraction = {"", "\\allowbreak \\big/", ""},
    .power = {"", "\\allowbreak \\uparrow ", ""},
    .calls = {BREAKABLE_CALL("\\log_2"),
              BREAKABLE_CALL("\\ln"),
              {"\\bigl\\lfloor\\allowbreak ", "", "\\allowbreak\\bigr\\rfloor "},
              {"\\bigl\\lceil\\allowbreak ", "", "\\allowbreak\\bigr\\rceil "},
              BREAKABLE_CALL("\\min"),
              BREAKABLE_CALL("\\max"),
              BREAKABLE_CALL("\\surd"),
              BREAKABLE_CALL("H"),
              BREAKABLE_CALL("\\log"),
              BREAKABLE_CALL("\\mathrm{mod}"),
              BREAKABLE_CALL("\\mathrm{factorial}"),
              BREAKABLE_CALL("\\mathrm{binomial}"),
              BREAKABLE_CALL("\\mathrm{fib}"),
              BREAKABLE_CALL("\\mathrm{popcount}")},
    .sum = "\\mathrm{sum}\\bigl($t,\\allowbreak $i,\\allowbreak $f,\\allowbreak $l\\bigr)",
    .definitions = &LATEX_DEFINITIONS};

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

static const Syntax MATHML = {
    .plus = "<mo>+</mo>",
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
              {"<msub><mi>H</mi><mrow>", "", "</mrow></msub>"},
              {"<mrow><msub><mi>log</mi><mrow>", "</mrow></msub><mo>&#x2061;</mo><mrow><mo>(</mo>",
               "<mo>)</mo></mrow></mrow>"},
              MATHML_CALL("<mi>mod</mi>"),
              {"<mrow><mrow><mo>(</mo>", "", "<mo>)</mo></mrow><mo>!</mo></mrow>"},
              {"<mrow><mo>(</mo><mfrac linethickness=\"0\"><mrow>", "</mrow><mrow>",
               "</mrow></mfrac><mo>)</mo></mrow>"},
              {"<msub><mi>F</mi><mrow>", "", "</mrow></msub>"},
              MATHML_CALL("<mi>popcount</mi>")},
    .sum = "<mrow><mo>(</mo><munderover><mo>&#x2211;</mo><mrow>$i<mo>=</mo>$f</mrow>"
           "<mrow>$l</mrow></munderover><mrow>$t</mrow><mo>)</mo></mrow>",
    .factorial = "<mo>!</mo>",
    .base_first = true,
    .stacks = true,
    .definitions = &MATHML_DEFINITIONS};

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
    "verbose while xmaxima_plot_command zerobern zn_* " HELPER_WORDS;

static const Syntax MAXIMA = {INFIX,
                              .power = {"", "^", ""},
                              .calls = {CALL("log2"),
                                        CALL("log"),
                                        CALL("floor"),
                                        CALL("ceiling"),
                                        CALL("min"),
                                        CALL("max"),
                                        CALL("sqrt"),
                                        CALL("H"),
                                        CALL("log_to_base"),
                                        CALL("mod"),
                                        CALL("factorial"),
                                        CALL("binomial_of"),
                                        {"fib(floor(", "", "))"},
                                        CALL("popcount_of")},
                              .whole_quotient = {"floor((", ")/", ")"},
                              .sum = "sum($t, $i, $f, $l)",
                              .reserved = MAXIMA_WORDS,
                              .helpers = &MAXIMA_HELPERS,
                              .definitions = &MAXIMA_DEFINITIONS};

static const Syntax PYTHON = {
    INFIX,
    .power = {"", "**", ""},
    .calls = {CALLS("math.", "log", "min", "max"), HELPER_CALLS},
    .whole_quotient = {"((", ")//", ")"},
    .sum = "finite_sum(lambda $i: $t, $f, $l)",
    .uses_doubles = true,
    .reserved = " False None True and as assert async await break class continue def del elif else "
                "except finally for from global if import in is lambda nonlocal not or pass raise "
                "return try while with yield math min max H " HELPER_WORDS,
    .imports = "import math\n",
    .helpers = &PYTHON_HELPERS,
    .definitions = &PYTHON_DEFINITIONS};

static const Syntax C = {
    INFIX,
    .power = CALL("pow"),
    .calls = {CALLS("", "log", "fmin", "fmax"), HELPER_CALLS},
    .whole_quotient = {"floor((", ")/", ")"},
    .sum = "$n($a)",
    .sum_definition = "\nstatic double $n($p)\n{\n"
                      "    double $n_total = 0;\n"
                      "    for (double $i = $f; $i <= $l; $i++)\n"
                      "        $n_total += $t;\n"
                      "    return $n_total;\n}\n",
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
        "M_* MATH_* EXIT_* SEEK_* " HELPER_WORDS,
    .imports = "#include <math.h>\n",
    .helpers = &C_HELPERS,
    .definitions = &C_DEFINITIONS};

static const Syntax JAVASCRIPT = {
    INFIX,
    .power = CALL("Math.pow"),
    .calls = {CALLS("Math.", "log", "Math.min", "Math.max"), HELPER_CALLS},
    .whole_quotient = {"Math.floor((", ")/", ")"},
    .sum = "finite_sum($i => $t, $f, $l)",
    .power_is_call = true,
    .uses_doubles = true,
    .reserved = " arguments await break case catch class const continue debugger default delete do "
                "else enum eval export extends false finally for function if implements import in "
                "instanceof interface let new null package private protected public return static "
                "super switch this throw true try typeof undefined var void while with yield "
                "Infinity Math NaN H " HELPER_WORDS,
    .helpers = &JAVASCRIPT_HELPERS,
    .definitions = &JAVASCRIPT_DEFINITIONS};

const Syntax *syntax_of(ExprSyntax syntax)
{
    static const Syntax *const ALL[] = {
        [SYNTAX_FORMULA] = &FORMULA,      [SYNTAX_LATEX] = &LATEX,   [SYNTAX_MATHML] = &MATHML,
        [SYNTAX_MAXIMA] = &MAXIMA,        [SYNTAX_PYTHON] = &PYTHON, [SYNTAX_C] = &C,
        [SYNTAX_JAVASCRIPT] = &JAVASCRIPT};
    return ALL[syntax];
}
