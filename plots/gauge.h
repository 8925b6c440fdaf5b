/* A time-formula in floating point, with the tests of where it holds.
 *
 * A chart must not show a time where a condition fails, or join the two sides of a pole. Both are
 * gates: the formula's denominator is one more condition, that it is not zero. */
#ifndef PLOTS_GAUGE_H
#define PLOTS_GAUGE_H

#include "formulas/comparison.h"
#include "symbolic/substitute.h"

/* A sum that is this small beside the sizes of its terms is zero, but for rounding. */
#define GATE_TOLERANCE 1e-12

typedef struct {
    const Expr *expr;
    Relation relation;
    ExprList terms; /* of its numerator */
    bool is_denominator;
} Gate;

typedef struct {
    Algebra *algebra;
    const Derivation *derivation;
    VECTOR(Gate) gates;
} Gauge;

/* Values for symbols. */
typedef struct {
    const SymbolValue *items;
    size_t count;
} Place;

/* Conditions that have other symbols than these are taken to hold. */
Gauge gauge_of(const Workspace *work, const Derivation *derivation, ExprList symbols);

bool gate_holds(const Gauge *gauge, const Gate *gate, Place place);

/* The first gate that fails, or NULL. */
const Gate *gauge_obstacle(const Gauge *gauge, Place place);

/* NaN where a gate fails. */
double gauge_time(const Gauge *gauge, Place place);

typedef VECTOR(double) Samples;

typedef struct {
    Samples xs;
    Samples poles;
    Samples breaks; /* those of `xs` that stand for a zero between two others: they are gaps */
} Sweep;

/* Where to sample a formula of one symbol: evenly, at the whole numbers of a short range, and at
 * and between the places where a gate changes. */
Sweep gauge_sweep(const Workspace *work, const Gauge *gauge, Range range, bool logarithmic);

bool samples_have(Samples samples, double x);
/* Adds those that it lacks, and sorts. */
void samples_merge(Arena *arena, Samples *samples, Samples more);

#endif
