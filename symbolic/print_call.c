/* How the printers write functions and finite sums. */
#include "symbolic/writer.h"

enum { LARGEST_SCALE = 64 };

/* ---- Rounded logarithms and roots, in code ---- */

static void write_exact(const Writer *writer, ExactCall call, const Expr *argument,
                        const Expr *other)
{
    static const char *const NAMES[] = {"floor_log(", "ceil_log(", "floor_root(", "ceil_root("};
    writer->printer->called_exact[call] = true;
    writer->printer->called_exact[call < EXACT_FLOOR_ROOT ? EXACT_FLOOR_LOG : EXACT_FLOOR_ROOT] =
        true;
    put(writer, NAMES[call]);
    write_over_one_bar(writer, argument);
    put(writer, ", ");
    write_operand(writer, other, false);
    put(writer, ")");
}

/* (times * monomial + addend)/divisor, in integers, with a positive divisor. */
typedef struct {
    const Monomial *monomial;
    const Expr *times, *addend, *divisor;
} Line;

static bool is_modest(const Expr *integer)
{
    return is_small_integer(integer) && small_value(integer) <= LARGEST_SCALE &&
           small_value(integer) >= -LARGEST_SCALE;
}

/* (p*log(x, b) + s)/q is log(x^p * b^s, b^q). A negative p is mirrored, as floor(-y) = -ceil(y). */
static bool write_rounded_logarithm(const Writer *writer, Line line, bool up)
{
    Algebra *algebra = writer->algebra;
    ExprCall call;
    if (!get_logarithm(poly_of_monomial(algebra, line.monomial), &call) ||
        !expr_is_integer(call.second) || !is_modest(line.times) || !is_modest(line.divisor) ||
        !is_modest(line.addend))
        return false;
    const long sign = number_sign(line.times), times = sign * small_value(line.times);
    const Expr *positive =
        times > 1 ? expr_call(algebra, FUNCTION_MAX, call.first, ZERO) : call.first;
    const Expr *argument =
        expr_mul(algebra, quotient_power(algebra, positive, times),
                 quotient_power(algebra, call.second, sign * small_value(line.addend)));
    put(writer, sign < 0 ? "(-" : "");
    write_exact(writer, up == (sign > 0) ? EXACT_CEIL_LOG : EXACT_FLOOR_LOG, argument,
                quotient_power(algebra, call.second, small_value(line.divisor)));
    put(writer, sign < 0 ? ")" : "");
    return true;
}

/* The factor goes under the root. For integers s and q, (y + s)/q rounds as it does with y rounded.
 */
static bool write_rounded_root(const Writer *writer, Line line, bool up)
{
    Algebra *algebra = writer->algebra;
    const long order = root_order(line.monomial), sign = number_sign(line.times);
    if (!order || order > LARGEST_SCALE)
        return false;
    const Term root = {line.monomial, expr_mul(algebra, line.times, SMALL(sign))};
    const Expr *addend =
        up ? expr_add(algebra, line.addend, expr_sub(algebra, line.divisor, ONE)) : line.addend;
    const bool is_plain = line.divisor == ONE && addend == ZERO && sign > 0;
    const Wrap *wrap = &writer->syntax->whole_quotient;
    put(writer, is_plain ? "" : wrap->open);
    put(writer, sign < 0 ? "-" : "");
    write_exact(writer, up == (sign > 0) ? EXACT_CEIL_ROOT : EXACT_FLOOR_ROOT,
                quotient_power(algebra, poly_of_term(algebra, root), order), SMALL(order));
    if (is_plain)
        return true;
    if (addend != ZERO) {
        put(writer, number_sign(addend) < 0 ? " - " : " + ");
        spell_numeral(writer->printer, addend, writer->out);
    }
    put(writer, wrap->middle);
    spell_numeral(writer->printer, line.divisor, writer->out);
    put(writer, wrap->close);
    return true;
}

/* Returns false, and writes nothing, unless the argument is linear in one logarithm or root. */
static bool write_rounded_exactly(const Writer *writer, const Expr *argument, bool up)
{
    Algebra *algebra = writer->algebra;
    const Expr *addend = expr_constant_term(argument);
    if (!expr_is_polynomial(argument) || poly_count(argument) != 1U + (addend != ZERO))
        return false;
    const Term term = poly_term(argument, 0);
    const Expr *divisor = number_bottom(algebra, poly_content(algebra, argument));
    const Line line = {term.monomial, expr_mul(algebra, term.coefficient, divisor),
                       expr_mul(algebra, addend, divisor), divisor};
    return !algebra->status &&
           (write_rounded_logarithm(writer, line, up) || write_rounded_root(writer, line, up));
}

/* ---- Functions ---- */

void write_call(const Writer *writer, ExprCall call)
{
    const Syntax *syntax = writer->syntax;
    const Wrap *wrap = &syntax->calls[call.function];
    const bool rounds = call.function == FUNCTION_FLOOR || call.function == FUNCTION_CEIL;
    if (rounds && syntax->helpers &&
        write_rounded_exactly(writer, call.first, call.function == FUNCTION_CEIL))
        return;
    const Wrap bare = {"", "", syntax->factorial};
    if (call.function == FUNCTION_FACTORIAL && bare.close && expr_is_symbol(call.first))
        wrap = &bare;
    if (call.function == FUNCTION_LOG && syntax->base_first)
        call = (ExprCall){call.function, call.second, call.first};
    writer->printer->called[call.function] = true;
    put(writer, wrap->open);
    if (rounds)
        write_over_one_bar(writer, call.first);
    else
        write_operand(writer, call.first, false);
    if (call.second) {
        put(writer, wrap->middle);
        write_operand(writer, call.second, false);
    }
    put(writer, wrap->close);
}

/* ---- Finite sums ---- */

static void write_parameter(const Writer *writer, const Expr *symbol, const char *type,
                            size_t *count)
{
    put(writer, (*count)++ ? ", " : "");
    put(writer, type);
    spell_symbol(writer->printer, variable_of(symbol), writer->out);
}

/* What the sum uses from outside: symbols, and the indices of sums around it. */
static void write_parameters(const Writer *writer, const Variable *sum, const char *type)
{
    const ExprList symbols = expr_symbols(writer->algebra, sum->expr);
    size_t count = 0;
    for (size_t i = 0; i < symbols.count; i++)
        write_parameter(writer, symbols.items[i], type, &count);
    for (uint32_t level = 1; level <= MAX_NESTED_SUMS; level++)
        if (sum->atom->free_levels >> (level - 1) & 1)
            write_parameter(writer, writer->algebra->indices[level], type, &count);
    put(writer, !count && *type ? "void" : "");
}

/* The ends lie outside the index's scope, and may hold a sum of the same level. */
static void write_bound(const Writer *writer, const Atom *sum, const Expr *expr, const char *index)
{
    const char **name = &writer->printer->indices[sum->index->level], *outer = *name;
    *name = index;
    write_operand(writer, expr, false);
    *name = outer;
}

static void write_template(const Writer *writer, const char *template, const Variable *sum)
{
    const Atom *atom = sum->atom;
    const char *index = index_name(writer->printer, sum);
    for (const char *at = template; *at && !writer->algebra->status; at++) {
        if (*at != '$')
            text_add_char(writer->out, *at);
        else if (*++at == 't' || *at == 'i')
            write_bound(writer, atom, *at == 't' ? atom->term : atom->index->expr, index);
        else if (*at == 'f' || *at == 'l')
            write_operand(writer, *at == 'f' ? atom->call.first : atom->call.second, false);
        else if (*at == 'n')
            put(writer, keymap_get(&writer->printer->sum_names, sum->id));
        else
            write_parameters(writer, sum, *at == 'p' ? "double " : "");
    }
}

/* The sums inside it are defined on the way, and so come first. */
static void define_sum(const Writer *writer, const Variable *sum)
{
    ExprPrinter *printer = writer->printer;
    Arena *arena = writer->algebra->arena;
    keymap_put(arena, &printer->sum_names, sum->id,
               arena_printf(arena, "finite_sum%zu", ++printer->sum_count));
    Text definition = text_new(writer->scratch);
    Writer inner = *writer;
    inner.out = &definition;
    write_template(&inner, writer->syntax->sum_definition, sum);
    VECTOR_PUSH(arena, printer->sum_definitions, arena_strdup(arena, definition.chars));
}

void write_finite_sum(const Writer *writer, const Variable *sum)
{
    writer->printer->called[FUNCTION_SUM] = true;
    if (writer->syntax->sum_definition && !keymap_get(&writer->printer->sum_names, sum->id))
        define_sum(writer, sum);
    write_template(writer, writer->syntax->sum, sum);
}
