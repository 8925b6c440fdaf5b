/* An example: a value for every name that some formulas leave free, for shares, charts and sliders.
 *
 * A constant starts from the value by which the prover chose its piece (prover/sample.h), a Greek
 * letter from 1/2, a cost from 1, and any other name from 100. */
#ifndef FORMULAS_EXAMPLE_H
#define FORMULAS_EXAMPLE_H

#include "formulas/piecewise.h"

typedef enum {
    UNKNOWN_REQUESTED, /* named by --vary or --each, or chosen to vary */
    UNKNOWN_PARAMETER,
    UNKNOWN_OPEN_FLOW,
    UNKNOWN_COST /* always 1 */
} UnknownKind;

typedef struct {
    const Expr *symbol, *value;
    UnknownKind kind;
    const Range *range; /* NULL, or the closed one that a requested name may move in */
} Unknown;

typedef struct {
    VECTOR(Unknown) unknowns;
    Substitution *values;
} Example;

enum { USUAL_SIZE = 100 };

Example example_new(const Workspace *work);
/* Both keep the value of a name that has one. The second takes the names of the time and of the
 * piece's boundaries. */
void example_add(const Workspace *work, Example *example, Unknown unknown);
void example_add_names(const Workspace *work, Example *example, const Derivation *derivation);
/* The same for the other names of an expression. None is taken for an open flow. */
void example_add_names_of(const Workspace *work, Example *example, const Derivation *derivation,
                          const Expr *expr);
void example_set(Example *example, size_t index, const Expr *value);

/* How many conditions fail, and times are negative or astronomical. */
size_t example_faults(const Workspace *work, const Example *example, DerivationList derivations);
/* Lowers the open flows to 10. Then, while there are faults, one name at a time tries a few other
 * values, unless there are too many names. */
void example_meet_conditions(const Workspace *work, Example *example, DerivationList derivations);

/* So many quarters of the way along a closed range: a whole number, if it has whole ends and room
 * for one between them. */
const Expr *value_along(Algebra *algebra, Range range, long quarters);

/* NaN if it has no value there. */
double example_evaluate(const Workspace *work, const Example *example, const Expr *expr);
/* Whether the derivation's conditions hold there. */
bool example_suits(const Workspace *work, const Example *example, const Derivation *derivation);
/* "N = 100" for each name but the costs, with or without the requested ones. */
NameList example_settings(const Workspace *work, const Example *example, bool with_requested);
bool example_has_costs(const Example *example);

#endif
