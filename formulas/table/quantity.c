#include "formulas/table/quantity.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"

static size_t prefix_length(const char *text, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (starts_with(text, *prefixes))
            return strlen(*prefixes);
    return 0;
}

#define PREFIX_LENGTH(text, ...) prefix_length((text), (const char *const[]){__VA_ARGS__, NULL})

static const char *after_spaces(const char *at)
{
    while (csv_space_length(at))
        at += csv_space_length(at);
    return at;
}

static const char *read_sign(const char *at, Text *digits)
{
    const size_t minus = PREFIX_LENGTH(at, "-", "−", "⁻");
    text_add(digits, minus ? "-" : "");
    return at + (minus ? minus : *at == '+');
}

/* ---- Digits and their marks ---- */

static size_t mark_length(const char *at)
{
    return csv_space_length(at) + PREFIX_LENGTH(at, ",", ".", "'", "’", "_");
}

static const char *end_of_digits(const char *at)
{
    at += strspn(at, DIGITS);
    while (mark_length(at) && isdigit((unsigned char)at[mark_length(at)]))
        at += mark_length(at) + strspn(at + mark_length(at), DIGITS);
    return at + (*at == '.');
}

/* The last comma or point, unless it also comes earlier. */
static const char *find_decimal_mark(const char *start, const char *end)
{
    const char *last = NULL;
    for (const char *at = start; at < end; at++)
        last = *at == ',' || *at == '.' ? at : last;
    return last && !memchr(start, *last, (size_t)(last - start)) ? last : NULL;
}

/* Returns where the digits end, or NULL if they are no number. */
static const char *read_digits(const char *start, Quantity *quantity, Text *digits)
{
    const char *end = end_of_digits(start), *mark = find_decimal_mark(start, end);
    if (!isdigit((unsigned char)start[start == mark]))
        return NULL;
    for (const char *at = start; at < end; at += mark_length(at) ? mark_length(at) : 1) {
        if (at == mark || !mark_length(at))
            text_add_char(digits, (char)(at == mark ? '.' : *at));
        else if (*start == '0' || strspn(at + mark_length(at), DIGITS) != 3)
            return NULL;
        else if (*at == ',' || *at == '.')
            quantity->group_mark = *at;
    }
    quantity->decimal_mark = (char)(mark ? *mark : '\0');
    quantity->may_be_group = mark && mark > start && mark - start <= 3 && *start != '0' &&
                             end - mark == 4 && strspn(mark + 1, DIGITS) == 3;
    return end;
}

static const char *read_exponent_digits(const char *at, Text *digits)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const char *start = at = read_sign(at, digits);
    for (size_t digit = 0; digit < COUNT_OF(raised); digit++) {
        if (*at == DIGITS[digit] || starts_with(at, raised[digit])) {
            text_add_char(digits, DIGITS[digit]);
            at += *at == DIGITS[digit] ? 1 : strlen(raised[digit]);
            digit = SIZE_MAX; /* and so from 0 again */
        }
    }
    return at > start ? at : NULL;
}

/* What may follow the digits: "e-3", "× 10^-3", "^10" or "/3". NULL if it is cut short. */
static const char *read_scale(const char *at, Text *digits)
{
    const char *sign = after_spaces(at);
    const size_t times = PREFIX_LENGTH(sign, "×", "x", "·", "*");
    const char *ten = after_spaces(sign + times);
    if (times && starts_with(ten, "10") && !isdigit((unsigned char)ten[2])) {
        text_add_char(digits, 'e');
        return read_exponent_digits(ten + 2 + (ten[2] == '^'), digits);
    }
    if (!*at || !strchr("eE^/", *at) || !at[1] || !strchr(DIGITS "+-\xE2", at[1]))
        return at;
    text_add_char(digits, *at);
    if (*at != '/')
        return read_exponent_digits(at + 1, digits);
    const size_t length = strspn(at + 1, DIGITS ".");
    text_add_bytes(digits, at + 1, length);
    return length ? at + 1 + length : NULL;
}

/* ---- What follows a number ---- */

static const char *find_spread(const char *at)
{
    while (*at && !PREFIX_LENGTH(at, "±", "+/-", "+-", "(±", "(+/-"))
        at++;
    return at;
}

/* A unit stands before the spread, or else after it. False for any other text. */
static bool read_unit(Arena *arena, const char *at, Quantity *quantity)
{
    at = after_spaces(at);
    const char *end = find_spread(at);
    if (at == end && *at) {
        at = after_spaces(end_of_digits(at + strcspn(at, DIGITS)));
        at = after_spaces(at + strspn(at, "%)"));
        end = at + strlen(at);
    }
    while (end > at && end[-1] == ' ')
        end--;
    if (at == end)
        return true;
    const char *unit = arena_strndup(arena, at, (size_t)(end - at));
    quantity->unit = written_unit(arena, unit);
    quantity->is_rate = !quantity->unit.unit && !strchr(unit, ' ') && is_unit_of_rate(arena, unit);
    return quantity->unit.unit || quantity->is_rate;
}

Quantity quantity_read(Arena *arena, const char *text)
{
    Quantity quantity = {0};
    if (!PREFIX_LENGTH(text, "-", "−", "+", ".", ",") && !isdigit((unsigned char)*text))
        return quantity;
    const size_t whole = strspn(text, DIGITS);
    if (whole && text[whole] == 'm' && isdigit((unsigned char)text[whole + 1])) {
        quantity.minutes = arena_strndup(arena, text, whole);
        text += whole + 1;
    }
    Text digits = text_new(arena);
    const char *end = read_digits(read_sign(text, &digits), &quantity, &digits);
    const char *rest = end ? read_scale(end, &digits) : NULL;
    if (!rest || !read_unit(arena, rest, &quantity) || (quantity.minutes && strcmp(rest, "s") != 0))
        return (Quantity){0};
    quantity.may_be_group &= rest == end && !quantity.minutes;
    quantity.digits = digits.chars;
    return quantity;
}

bool is_quantity(Arena *arena, const char *text)
{
    return quantity_read(arena, text).digits != NULL;
}

bool cell_is_quantity(Arena *arena, CsvRow row, size_t column)
{
    return column < row.count && is_quantity(arena, row.items[column].text);
}

Quantity quantity_as_grouped(Arena *arena, Quantity quantity)
{
    const size_t whole = strcspn(quantity.digits, ".");
    quantity.digits =
        arena_printf(arena, "%.*s%s", (int)whole, quantity.digits, quantity.digits + whole + 1);
    return quantity;
}

const Expr *quantity_value(const Workspace *work, Quantity quantity)
{
    Algebra *algebra = work->algebra;
    if (!quantity.digits)
        return NULL;
    const char *sign = quantity.digits + strcspn(quantity.digits, "/^");
    const Expr *left = expr_decimal(
        algebra, arena_strndup(work->arena, quantity.digits, (size_t)(sign - quantity.digits)));
    if (left && quantity.minutes)
        return expr_add(
            algebra, left,
            expr_mul(algebra, expr_ratio(algebra, 60, 1), expr_decimal(algebra, quantity.minutes)));
    if (!left || !*sign)
        return left;
    const Expr *right = expr_decimal(algebra, sign + 1);
    if (*sign == '^')
        return right && *quantity.digits != '-' ? expr_pow(algebra, left, right) : NULL;
    return right && !expr_is_zero(right) ? expr_div(algebra, left, right) : NULL;
}
