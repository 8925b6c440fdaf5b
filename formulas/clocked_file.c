#include "formulas/clocked_file.h"

#include <stdlib.h>
#include <string.h>

#define OPENING "(* Clocked in "
#define RATE " of "

enum { LONGEST_UNIT = 15 };

void clocked_file_add_unit(Text *out, ClockedUnit unit)
{
    text_printf(out, OPENING "%s", unit_name(unit.unit));
    if (unit.hertz)
        text_printf(out, RATE "%ld Hz", unit.hertz);
    text_add(out, ". *)\n");
}

ClockedUnit clocked_file_unit(const Source *source)
{
    const char *at = strstr(source->text, OPENING);
    if (!at)
        return (ClockedUnit){UNIT_NONE, 0};
    at += strlen(OPENING);
    const size_t length = strcspn(at, " .");
    char name[LONGEST_UNIT + 1] = "";
    memcpy(name, at, length < LONGEST_UNIT ? length : LONGEST_UNIT);
    at += length;
    const Unit unit = unit_named(name);
    char *end = NULL;
    const long hertz =
        unit == UNIT_CYCLES && starts_with(at, RATE) ? strtol(at + strlen(RATE), &end, 10) : 0;
    return (ClockedUnit){unit, hertz > 0 && starts_with(end, " Hz") ? hertz : 0};
}

const Expr *clocked_unit_factor(Algebra *algebra, ClockedUnit from, Unit to)
{
    if (from.unit == to || !from.hertz)
        return unit_factor(algebra, from.unit, to);
    const Expr *per_second = unit_factor(algebra, UNIT_S, to);
    return per_second ? expr_div(algebra, per_second, expr_integer(algebra, from.hertz)) : NULL;
}

const char *clocked_file_case(Arena *arena, const char *name, Extreme extreme)
{
    if (extreme == EXTREME_NONE)
        return name;
    return arena_printf(arena, "%s_%s", name, extreme == EXTREME_BEST ? "best" : "worst");
}
