#include "cli/results/pieces_output.h"

#include "formulas/conditions.h"
#include "formulas/display.h"
#include "formulas/suited_unit.h"

void pieces_as_text(Context *context, const Piecewise *piecewise, Unit unit)
{
    const FormulaRegions regions = regions_of(context->work, piecewise);
    text_printf(&context->out, "\nPieces%s:\n",
                unit ? arena_printf(context->arena, " (%s)", unit_name(unit)) : "");
    for (size_t i = 0; i < regions.count; i++) {
        output_wrapped(
            &context->out, "  For ",
            arena_printf(context->arena, "%s:", region_phrase(context->work, &regions.items[i])));
        const Derivation *shown =
            derivation_shown_in(context->work, regions.items[i].derivation, unit);
        output_formula(&context->out, "    ", display_formula(context->work, shown));
    }
    if (!piecewise->is_complete)
        text_printf(&context->out,
                    "  There are more: the search stops at %d pieces, or sooner in a large "
                    "program.\n  Give some names values with --set.\n",
                    MOST_PIECES);
}

static json_t *region_json(const Context *context, const FormulaRegion *region)
{
    const Derivation *derivation = region->derivation;
    json_t *counts = json_object();
    for (size_t i = 0; i < derivation->operations.count; i++)
        json_object_set_new(counts, derivation->operations.items[i].name,
                            output_json_expr(context, derivation->operations.items[i].count));
    return json_pack(
        "{sososo}", "conditions",
        output_json_names(context, conditions_texts(context->work, region->conditions)), "formula",
        output_json_expr(context, derivation->formula), "operations", counts);
}

void pieces_as_json(const Context *context, const Piecewise *piecewise, json_t *object)
{
    const FormulaRegions regions = regions_of(context->work, piecewise);
    json_t *array = json_array();
    for (size_t i = 0; i < regions.count; i++)
        json_array_append_new(array, region_json(context, &regions.items[i]));
    json_object_set_new(object, "pieces", array);
    json_object_set_new(object, "pieces_complete", json_boolean(piecewise->is_complete));
}
