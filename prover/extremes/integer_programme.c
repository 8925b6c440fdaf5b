#include "prover/extremes/integer_programme.h"

#include "prover/floors.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

#include <isl/aff.h>
#include <isl/constraint.h>
#include <isl/ctx.h>
#include <isl/local_space.h>
#include <isl/options.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <isl/val_gmp.h>
#include <math.h>

enum { MOST_PARAMETERS = 8, ISL_OPERATIONS = 400000, SMALL_COEFFICIENT = 8 };

/* The set has the objective as its first dimension, and then the unknowns. */
typedef struct {
    Envelopes *envelopes;
    Algebra *algebra;
    const IntegerProgramme *programme;
    const Expr *parameters[MOST_PARAMETERS]; /* symbols, and whole formulas that are no lines */
    size_t parameter_count;
    isl_space *space;
    Value result;
    const Expr *formula; /* of the piece that is being read back, */
    Region where;        /* and its region */
} Translation;

/* ---- To isl ---- */

static isl_val *val_of(const Translation *self, const Expr *number)
{
    mpq_t value;
    mpq_init(value);
    expr_get_mpq(number, value);
    isl_val *val =
        isl_val_from_gmp(isl_space_get_ctx(self->space), mpq_numref(value), mpq_denref(value));
    mpq_clear(value);
    return val;
}

static isl_aff *add_parameter(Translation *self, isl_aff *aff, const Expr *expr, const Expr *factor)
{
    size_t index = 0;
    while (index < self->parameter_count && !expr_equal(self->parameters[index], expr) &&
           !expr_is_zero(expr_add(self->algebra, self->parameters[index], expr)))
        index++;
    if (index == MOST_PARAMETERS)
        return isl_aff_free(aff);
    if (index == self->parameter_count)
        self->parameters[self->parameter_count++] = expr;
    if (!expr_equal(self->parameters[index], expr))
        factor = expr_neg(self->algebra, factor);
    return isl_aff_add_coefficient_val(aff, isl_dim_param, (int)index, val_of(self, factor));
}

/* The terms that are whole multiples of a symbol stay apart. All the others are one parameter. */
static isl_aff *add_formula(Translation *self, isl_aff *aff, const Expr *formula)
{
    Algebra *algebra = self->algebra;
    const Expr *rest = formula;
    for (size_t i = 0; expr_is_polynomial(formula) && i < expr_term_count(formula); i++) {
        const Expr *term = expr_term(algebra, formula, i),
                   *factor = expr_term_coefficient(formula, i);
        const Expr *base = expr_div(algebra, term, factor);
        if (!expr_is_integer(factor) || !(expr_is_one(base) || expr_is_symbol(base)))
            continue;
        aff = expr_is_one(base) ? isl_aff_add_constant_val(aff, val_of(self, factor))
                                : add_parameter(self, aff, base, factor);
        rest = expr_sub(algebra, rest, term);
    }
    if (expr_is_number(rest))
        return isl_aff_add_constant_val(aff, val_of(self, rest));
    return add_parameter(self, aff, rest, expr_one());
}

/* NULL if it takes too many parameters. */
static isl_aff *aff_of(Translation *self, const Expr *line)
{
    isl_aff *aff = isl_aff_zero_on_domain(isl_local_space_from_space(isl_space_copy(self->space)));
    const Lines *unknowns = &self->programme->unknowns;
    for (size_t i = 0; i < unknowns->count; i++) {
        ExprList parts = {0};
        if (!expr_coefficients(self->algebra, line, unknowns->items[i], &parts) || parts.count != 2)
            continue;
        aff =
            isl_aff_set_coefficient_val(aff, isl_dim_in, (int)i + 1, val_of(self, parts.items[1]));
        line = parts.items[0];
    }
    return add_formula(self, aff, line);
}

/* A row that cannot be written is left out. */
static isl_set *half_space(Translation *self, const Expr *row)
{
    isl_aff *aff = aff_of(self, row);
    return aff ? isl_set_from_basic_set(isl_basic_set_from_constraint(isl_inequality_from_aff(aff)))
               : isl_set_universe(isl_space_copy(self->space));
}

static isl_set *feasible_set(Translation *self, const Expr *objective)
{
    const IntegerProgramme *programme = self->programme;
    isl_aff *gap = isl_aff_set_coefficient_si(aff_of(self, objective), isl_dim_in, 0, -1);
    isl_set *set =
        isl_set_from_basic_set(isl_basic_set_from_constraint(isl_equality_from_aff(gap)));
    for (size_t i = 0; i < programme->rows.count; i++)
        set = isl_set_intersect(set, half_space(self, programme->rows.items[i]));
    for (size_t i = 0; i < programme->gates.count; i++) {
        const Gate gate = programme->gates.items[i];
        isl_set *open = half_space(self, expr_sub(self->algebra, gate.gate, expr_one()));
        isl_set *shut = half_space(self, expr_neg(self->algebra, gate.gated));
        set = isl_set_intersect(set, isl_set_union(open, shut));
    }
    return set;
}

static isl_set *context_set(Translation *self)
{
    isl_set *set = isl_set_universe(isl_space_copy(self->space));
    for (const Constraint *at = self->programme->where.last; at; at = at->before)
        if (has_no_atoms(at->expr))
            set = isl_set_intersect(set, half_space(self, at->expr));
    return isl_set_params(set);
}

/* ---- From isl ---- */

static const Expr *number_of(Translation *self, isl_val *val)
{
    mpq_t value;
    mpq_init(value);
    if (isl_val_is_rat(val) != isl_bool_true || isl_val_get_num_gmp(val, mpq_numref(value)) < 0 ||
        isl_val_get_den_gmp(val, mpq_denref(value)) < 0) {
        self->result.why = "it has no bound";
        mpq_set_ui(value, 0, 1);
    }
    const Expr *number = expr_from_mpq(self->algebra, value);
    mpq_clear(value);
    isl_val_free(val);
    return number;
}

static const Expr *expr_of(Translation *self, isl_aff *aff)
{
    Algebra *algebra = self->algebra;
    const Expr *sum = number_of(self, isl_aff_get_constant_val(aff));
    for (size_t i = 0; i < self->parameter_count && !self->result.why; i++)
        sum = expr_add(
            algebra, sum,
            expr_mul(algebra, self->parameters[i],
                     number_of(self, isl_aff_get_coefficient_val(aff, isl_dim_param, (int)i))));
    for (int i = 0; !self->result.why && i < isl_aff_dim(aff, isl_dim_div); i++) {
        const Expr *factor = number_of(self, isl_aff_get_coefficient_val(aff, isl_dim_div, i));
        if (!expr_is_zero(factor))
            sum = expr_add(algebra, sum,
                           expr_mul(algebra, factor,
                                    floor_of(&self->envelopes->solver->domains,
                                             expr_of(self, isl_aff_get_div(aff, i)))));
    }
    isl_aff_free(aff);
    return sum;
}

static isl_stat read_constraint(isl_constraint *constraint, void *context)
{
    Translation *self = context;
    const bool is_equality = isl_constraint_is_equality(constraint) == isl_bool_true;
    const Expr *expr = expr_of(self, isl_constraint_get_aff(constraint));
    isl_constraint_free(constraint);
    for (int side = 0; side <= is_equality && !self->result.why; side++) {
        const Expr *row = side ? expr_neg(self->algebra, expr) : expr;
        self->where = split_by_sign(self->envelopes, self->where, row).yes;
    }
    return self->result.why ? isl_stat_error : isl_stat_ok;
}

static isl_stat read_region(isl_basic_set *set, void *context)
{
    Translation *self = context;
    self->where = self->programme->where;
    const isl_stat status = isl_basic_set_foreach_constraint(set, read_constraint, self);
    isl_basic_set_free(set);
    if (status == isl_stat_ok)
        self->result = bound_either(self->envelopes, EXTREME_WORST, self->result,
                                    bound_in(self->envelopes, self->where, self->formula));
    return self->result.why ? isl_stat_error : status;
}

static isl_stat read_piece(isl_set *set, isl_aff *aff, void *context)
{
    Translation *self = context;
    self->formula = expr_of(self, aff);
    set = isl_set_compute_divs(set);
    const isl_stat status =
        self->result.why ? isl_stat_error : isl_set_foreach_basic_set(set, read_region, self);
    isl_set_free(set);
    return status;
}

/* isl's cuts grow with the coefficients, and each of its operations then takes longer. */
static unsigned long operations_allowed(Algebra *algebra, const IntegerProgramme *programme)
{
    for (size_t i = 0; i < programme->rows.count; i++) {
        for (size_t j = 0; j < programme->unknowns.count; j++) {
            ExprList parts = {0};
            if (expr_coefficients(algebra, programme->rows.items[i], programme->unknowns.items[j],
                                  &parts) &&
                parts.count == 2 &&
                fabs(expr_to_double(algebra, parts.items[1])) > SMALL_COEFFICIENT)
                return ISL_OPERATIONS / 16;
        }
    }
    return ISL_OPERATIONS;
}

Value programme_maximum(Envelopes *envelopes, const IntegerProgramme *programme,
                        const Expr *objective)
{
    isl_ctx *isl = memory_or_exit(isl_ctx_alloc());
    isl_options_set_on_error(isl, ISL_ON_ERROR_CONTINUE);
    isl_ctx_set_max_operations(isl, operations_allowed(envelopes->solver->algebra, programme));
    Translation self = {envelopes, envelopes->solver->algebra, programme,
                        .space = isl_space_set_alloc(isl, MOST_PARAMETERS,
                                                     (unsigned)programme->unknowns.count + 1)};
    isl_set *set = feasible_set(&self, objective);
    isl_set *context = context_set(&self);
    const unsigned used = (unsigned)self.parameter_count;
    set = isl_set_remove_dims(set, isl_dim_param, used, MOST_PARAMETERS - used);
    context = isl_set_remove_dims(context, isl_dim_param, used, MOST_PARAMETERS - used);
    isl_pw_aff *maximum = isl_set_dim_max(isl_set_intersect_params(set, isl_set_copy(context)), 0);
    maximum = isl_pw_aff_gist_params(isl_pw_aff_coalesce(maximum), context);
    if (isl_pw_aff_foreach_piece(maximum, read_piece, &self) != isl_stat_ok)
        self.result = (Value){.why = "it has no bound"};
    isl_pw_aff_free(maximum);
    isl_space_free(self.space);
    isl_ctx_free(isl);
    return self.result;
}
