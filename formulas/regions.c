#include "formulas/regions.h"

#include "formulas/conditions.h"
#include "formulas/implied.h"
#include "formulas/merging.h"
#include "prover/normal_form.h"

static void add_condition(Solver *solver, Area *area, Condition condition)
{
    condition.expr = expr_primitive(solver->algebra, condition.expr);
    if (condition.relation != RELATION_NOT_NEGATIVE || !is_of_integers(solver, condition.expr)) {
        VECTOR_PUSH(solver->arena, area->others, condition);
        return;
    }
    budget_begin_question(&solver->budget);
    VECTOR_PUSH(solver->arena, area->constraints,
                normal_form(solver, (Region){0}, condition.expr, NULL));
}

static Area area_of(const Workspace *work, Inquiry *inquiry, const BoundPiece *piece)
{
    Area area = {.derivation = piece->derivation};
    for (size_t i = 0; i < piece->boundaries.count; i++)
        add_condition(inquiry->solver, &area, (Condition){.expr = piece->boundaries.items[i]});
    const ListedConditions listed = conditions_worth_listing(work, piece->derivation);
    for (size_t i = 0; i < listed.count; i++)
        if (!listed.items[i]->is_boundary)
            add_condition(inquiry->solver, &area, *listed.items[i]);
    if (!constraints_allow(inquiry, area.constraints, NULL, NULL))
        return (Area){0};
    area.constraints = constraints_minimal(inquiry, area.constraints);
    return area;
}

static FormulaRegion region_of(const Workspace *work, const Area *area)
{
    ConditionSet set = condition_set_new(work->arena, work->algebra, 0);
    for (size_t i = 0; i < area->constraints.count; i++) {
        const Expr *expr = area->constraints.items[i];
        const bool is_zero = constraints_have(area->constraints, expr_neg(work->algebra, expr));
        condition_set_add(
            &set,
            (Condition){.expr = expr, .relation = is_zero ? RELATION_ZERO : RELATION_NOT_NEGATIVE});
    }
    for (size_t i = 0; i < area->others.count; i++)
        condition_set_add(&set, area->others.items[i]);
    mark_implied_conditions(work, set.list);
    FormulaRegion region = {.derivation = area->derivation};
    for (size_t i = 0; i < set.list.count; i++)
        if (!set.list.items[i].is_obvious)
            VECTOR_PUSH(work->arena, region.conditions, &set.list.items[i]);
    return region;
}

FormulaRegions regions_of(const Workspace *work, const Piecewise *piecewise)
{
    FormulaRegions regions = {0};
    const size_t count = piecewise->pieces.count;
    Area *areas = ARENA_ARRAY(work->arena, Area, count);
    Inquiry inquiry = {0};
    for (size_t i = 0; i < count; i++) {
        const BoundPiece *piece = &piecewise->pieces.items[i];
        if (piece->derivation && !piece->boundaries.count) {
            VECTOR_PUSH(work->arena, regions,
                        (FormulaRegion){piece->derivation,
                                        conditions_worth_listing(work, piece->derivation)});
        } else if (piece->derivation) {
            inquiry = inquiry.solver ? inquiry : inquiry_about(piece->derivation->flows);
            areas[i] = area_of(work, &inquiry, piece);
        }
    }
    if (inquiry.solver)
        areas_merge(&inquiry, areas, count);
    for (size_t i = 0; i < count; i++)
        if (areas[i].derivation)
            VECTOR_PUSH(work->arena, regions, region_of(work, &areas[i]));
    return regions;
}

const char *region_phrase(const Workspace *work, const FormulaRegion *region)
{
    const NameList phrases = conditions_phrased(work, region->conditions);
    return phrases.count ? names_joined(work->arena, phrases, phrases.count) : "all values";
}

bool is_negative_in_piece(const Workspace *work, const Derivation *derivation, const Expr *expr)
{
    if (expr_is_constant(expr))
        return expr_sign(work->algebra, expr) == SIGN_NEGATIVE;
    Inquiry inquiry = inquiry_about(derivation->flows);
    const Expr *opposite = expr_primitive(work->algebra, negation(work->algebra, expr));
    ConstraintList constraints = {0};
    for (size_t i = 0; i < derivation->conditions.count; i++) {
        const Condition *condition = &derivation->conditions.items[i];
        if (condition->is_boundary && expr_equal(condition->expr, opposite))
            return true;
        if (condition->is_boundary && is_of_integers(inquiry.solver, condition->expr))
            VECTOR_PUSH(work->arena, constraints, condition->expr);
    }
    return is_of_integers(inquiry.solver, expr) &&
           !constraints_allow(&inquiry, constraints, expr, NULL);
}
