#include "plots/chart/time_axis.h"

#include "formulas/suited_unit.h"
#include "plots/chart/scale.h"
#include "plots/chart/study.h"

#include <math.h>

enum { TICKS = 8 };

/* The top of a linear axis, and the middle of a logarithmic one. */
static double typical_time(const Chart *chart)
{
    const Axis axis = (chart->kind == CHART_BARS ? scale_across : scale_upward)(chart, TICKS).axis;
    return axis.logarithmic ? sqrt(axis.low) * sqrt(axis.high)
                            : fmax(fabs(axis.low), fabs(axis.high));
}

static void convert(Chart *chart, double factor, const char *unit)
{
    chart->y.unit = unit;
    chart->y.low *= factor;
    chart->y.high *= factor;
    for (size_t i = 0; i < chart->series.count; i++)
        for (size_t k = 0; k < chart->series.items[i]->points.count; k++)
            chart->series.items[i]->points.items[k].y *= factor;
}

static void count_in_multiples(Chart *chart, double time)
{
    static const struct {
        const char *name;
        double size;
    } multiples[] = {{"millions", 1e6}, {"billions", 1e9}, {"trillions", 1e12}};
    for (size_t i = 0; i < COUNT_OF(multiples); i++) {
        const char *name = multiples[i].name, *unit = chart->y.unit;
        if (time >= 2 * multiples[i].size && time < 2000 * multiples[i].size)
            convert(chart, 1 / multiples[i].size,
                    unit ? arena_printf(chart->arena, "%s of %s", name, unit) : name);
    }
}

void chart_suit_time_axis(Chart *chart, Unit own)
{
    if (chart->kind == CHART_MAP)
        return;
    const double time = typical_time(chart);
    const SuitedUnit suited = unit_suiting_time(own, time);
    if (suited.unit != own)
        convert(chart, suited.factor, unit_for_people(suited.unit));
    else if ((own == UNIT_NONE || own == UNIT_CYCLES) && !chart->y.logarithmic)
        count_in_multiples(chart, time);
}
