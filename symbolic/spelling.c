/* How the printers write names and numbers. A symbol keeps its name if the language allows it. If
 * not, it gains underscores until no keyword, no other symbol and no earlier renaming has that
 * name. */
#include "symbolic/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

enum { DOUBLE_DIGITS = 17, DOUBLE_BITS = 256, MOST_HALVINGS = 10 };

/* ---- Names ---- */

/* A prefix reserves no name that ends in an underscore, or renaming would never end. */
static bool is_reserved(const char *words, const char *name)
{
    const size_t length = strlen(name);
    for (const char *word = words; word && word[1]; word = strchr(word + 1, ' ')) {
        const size_t size = word[1] == name[0] ? strcspn(word + 1, " *") : 0;
        if (size && strncmp(word + 1, name, size) == 0 &&
            (word[size + 1] == '*' ? name[length - 1] != '_' : size == length))
            return true;
    }
    return false;
}

/* The name without anything that could be read as markup or code. */
static const char *identifier(const ExprPrinter *printer, const char *name)
{
    const bool starts_well =
        isalpha((unsigned char)*name) || (*name == '_' && !printer->syntax->reserved);
    if (printer->style.syntax == SYNTAX_FORMULA ||
        (starts_well && !name[strspn(name, NAME_CHARACTERS)]))
        return name;
    char *clean = arena_printf(printer->algebra->arena, "%s%s", starts_well ? "" : "v", name);
    for (char *at = clean; *at; at++)
        if (!strchr(NAME_CHARACTERS, *at))
            *at = '_';
    return clean;
}

static bool is_free_for(const ExprPrinter *printer, const Variable *symbol, const char *name)
{
    const Expr *owner = expr_find_symbol(printer->algebra, name);
    return (!owner || owner == symbol->expr) && !map_get(&printer->taken, name) &&
           !is_reserved(printer->syntax->reserved, name);
}

static const char *name_of(ExprPrinter *printer, const Variable *symbol)
{
    Arena *arena = printer->algebra->arena;
    if (symbol->level)
        return printer->indices[symbol->level] ? printer->indices[symbol->level] : symbol->name;
    const char *name = keymap_get(&printer->names, symbol->id);
    if (name)
        return name;
    if (printer->style.syntax == SYNTAX_FORMULA && !symbol->is_fresh && !printer->taken.count)
        return symbol->name;
    name = identifier(printer, symbol->name);
    while (!is_free_for(printer, symbol, name))
        name = arena_printf(arena, "%s_", name);
    keymap_put(arena, &printer->names, symbol->id, name);
    if (name != symbol->name || symbol->is_fresh)
        map_put(arena, &printer->taken, name, name);
    return name;
}

static bool is_in_use(ExprPrinter *printer, ExprList symbols, const char *name)
{
    for (size_t i = 0; i < symbols.count; i++)
        if (strcasecmp(name_of(printer, variable_of(symbols.items[i])), name) == 0)
            return true;
    for (size_t i = 0; i < COUNT_OF(printer->indices); i++)
        if (printer->indices[i] && strcmp(printer->indices[i], name) == 0)
            return true;
    return false;
}

const char *index_name(ExprPrinter *printer, const Variable *sum)
{
    static const char *const USUAL[] = {"i", "j", "k"};
    const ExprList symbols = expr_symbols(printer->algebra, sum->expr);
    for (size_t i = 0;; i++) {
        const char *name =
            i < COUNT_OF(USUAL) ? USUAL[i] : arena_printf(printer->algebra->arena, "i%zu", i + 1);
        if (!is_in_use(printer, symbols, name))
            return name;
    }
}

void name_arguments(ExprPrinter *printer, ExprList arguments, ExprList others)
{
    Arena *arena = printer->algebra->arena;
    for (size_t i = 0; i < arguments.count; i++) {
        const Variable *argument = variable_of(arguments.items[i]);
        const char *name = identifier(printer, argument->name);
        while (is_in_use(printer, others, name) ||
               is_in_use(printer, (ExprList){arguments.items, i}, name) ||
               is_reserved(printer->syntax->reserved, name))
            name = arena_printf(arena, "%s_", name);
        keymap_put(arena, &printer->names, argument->id, name);
    }
}

void expr_printer_reserve(ExprPrinter *printer, const char *identifier)
{
    const char *copy = arena_strdup(printer->algebra->arena, identifier);
    map_put(printer->algebra->arena, &printer->taken, copy, copy);
}

/* The letter's code point, or 0. */
static unsigned greek_letter(const char *name)
{
    static const char *const LETTERS[] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta", "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "",     "pi",   "rho",   "",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",  "omega"};
    for (unsigned i = 0; i < COUNT_OF(LETTERS); i++)
        if (strcmp(name, LETTERS[i]) == 0)
            return 0x3B1 + i;
    return 0;
}

static void spell_in_latex(const char *name, Text *out)
{
    if (greek_letter(name) || (!name[1] && *name != '_')) {
        text_printf(out, "%s%s", name[1] ? "\\" : "", name);
        return;
    }
    text_add(out, "\\mathit{");
    for (; *name; name++)
        text_printf(out, "%s%c", *name == '_' ? "\\" : "", *name);
    text_add(out, "}");
}

static void spell_name(const ExprPrinter *printer, const char *name, Text *out)
{
    if (printer->style.syntax == SYNTAX_LATEX)
        spell_in_latex(name, out);
    else if (printer->style.syntax != SYNTAX_MATHML)
        text_add(out, name);
    else if (greek_letter(name))
        text_printf(out, "<mi>&#x%X;</mi>", greek_letter(name));
    else
        text_printf(out, "<mi>%s</mi>", name);
}

void spell_symbol(ExprPrinter *printer, const Variable *symbol, Text *out)
{
    spell_name(printer, name_of(printer, symbol), out);
}

void spell_function(const ExprPrinter *printer, const char *name, Text *out)
{
    spell_name(printer, identifier(printer, name), out);
}

/* ---- Numbers ---- */

/* The length of what is left of a positive integer when its factors of five are counted out. */
static long bits_without_fives(mpz_srcptr value, long *fives)
{
    mp_limb_t word = mpz_getlimbn(value, 0);
    if (mpz_size(value) == 1) {
        for (*fives = 0; word % 5 == 0; word /= 5)
            ++*fives;
        return 64 - __builtin_clzl(word);
    }
    NumberView five;
    mpz_t rest;
    mpz_init(rest);
    *fives = (long)mpz_remove(rest, value, mpq_numref(number_view(SMALL(5), &five)));
    const long bits = (long)mpz_sizeinbase(rest, 2);
    mpz_clear(rest);
    return bits;
}

/* The places of the number's decimal, or -1 if that is endless, or as unnatural as that of 1/2^30.
 */
static long decimal_places(const Expr *number, long *fives)
{
    NumberView view;
    mpz_srcptr bottom = mpq_denref(number_view(number, &view));
    const long twos = (long)mpz_scan1(bottom, 0);
    if (bits_without_fives(bottom, fives) != twos + 1 || twos - *fives > MOST_HALVINGS)
        return -1;
    return twos > *fives ? twos : *fives;
}

/* N/2 and N^5/5 - N/30 stay fractions. Tenths are decimals, and so are fifths among decimals. */
bool suggests_decimals(const ExprPrinter *printer, const Expr *poly)
{
    if (printer->style.numbers != NUMBERS_NATURAL)
        return printer->style.numbers == NUMBERS_DECIMAL;
    bool all_end = true, has_fifths = false;
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Expr *coefficient = poly_term(poly, i).coefficient;
        long fives = 0;
        const long places = expr_is_integer(coefficient) ? 0 : decimal_places(coefficient, &fives);
        if (fives && places > 1)
            return true;
        all_end &= places >= 0;
        has_fifths |= fives > 0;
    }
    return all_end && has_fifths;
}

/* The significant digits to which a number is rounded; 0 if it is written exactly. The parts of a
 * fraction such as H(1000) would overflow a double. */
static int rounding_of(const ExprPrinter *printer, const Expr *number)
{
    NumberView view;
    if (expr_is_integer(number))
        return 0;
    if (printer->style.digits > 0)
        return printer->style.digits;
    mpq_srcptr value = number_view(number, &view);
    const size_t bits = mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2);
    return printer->syntax->uses_doubles && bits > DOUBLE_BITS ? DOUBLE_DIGITS : 0;
}

bool is_one_numeral(const ExprPrinter *printer, const Expr *number, bool decimals)
{
    long fives = 0;
    return expr_is_integer(number) || rounding_of(printer, number) ||
           (decimals && decimal_places(number, &fives) >= 0);
}

/* digits / 10^places, without zeros after the point. */
static void write_with_point(const char *digits, size_t places, const char *suffix, Text *out)
{
    size_t length = strlen(digits);
    for (; places && length && digits[length - 1] == '0'; places--)
        length--;
    const size_t whole = length > places ? length - places : 0;
    text_add_bytes(out, whole ? digits : "0", whole ? whole : 1);
    text_add(out, places ? "." : suffix);
    text_repeat(out, '0', places - (length - whole));
    text_add_bytes(out, digits + whole, length - whole);
}

/* round(|value| * 10^places) */
static void scale_by_ten(mpz_ptr scaled, mpq_srcptr value, size_t places)
{
    mpz_ui_pow_ui(scaled, 10, places);
    mpz_mul(scaled, scaled, mpq_numref(value));
    mpz_abs(scaled, scaled);
    mpz_mul_2exp(scaled, scaled, 1);
    mpz_add(scaled, scaled, mpq_denref(value));
    mpz_fdiv_q(scaled, scaled, mpq_denref(value));
    mpz_fdiv_q_2exp(scaled, scaled, 1);
}

static char *scaled_digits(const ExprPrinter *printer, mpq_srcptr value, size_t places,
                           Arena *arena)
{
    mpz_ptr scaled = mpq_numref(printer->algebra->scratch);
    scale_by_ten(scaled, value, places);
    return mpz_get_str(arena_alloc(arena, mpz_sizeinbase(scaled, 10) + 2), 10, scaled);
}

static size_t places_to_write(const ExprPrinter *printer, const Expr *number, Arena *arena)
{
    NumberView view;
    long fives = 0;
    const size_t digits = (size_t)rounding_of(printer, number);
    if (!digits)
        return (size_t)decimal_places(number, &fives);
    mpq_srcptr value = number_view(number, &view);
    const size_t ample = digits + mpz_sizeinbase(mpq_denref(value), 10);
    const size_t spare = strlen(scaled_digits(printer, value, ample, arena)) - digits;
    return spare < ample ? ample - spare : 0;
}

static void write_word(unsigned long value, Text *out)
{
    char digits[24], *at = digits + sizeof digits;
    do
        *--at = (char)('0' + value % 10);
    while (value /= 10);
    text_add_bytes(out, at, (size_t)(digits + sizeof digits - at));
}

void spell_numeral(const ExprPrinter *printer, const Expr *number, Text *out)
{
    const char *suffix = printer->syntax->integer_suffix ? printer->syntax->integer_suffix : "";
    text_add(out, printer->syntax->number.open);
    if (is_small_integer(number)) {
        write_word((unsigned long)labs(small_value(number)), out);
        text_add(out, suffix);
    } else {
        NumberView view;
        const size_t places = places_to_write(printer, number, out->arena);
        write_with_point(scaled_digits(printer, number_view(number, &view), places, out->arena),
                         places, suffix, out);
    }
    text_add(out, printer->syntax->number.close);
}
