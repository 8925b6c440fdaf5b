/* A time-formula in floating point, with the tests of where it holds.
 *
 * A chart must not show a time where a condition fails, or join the two sides of a pole. Both are
 * tests: the formula's denominator is one more condition, that it is not zero. */
#ifndef PLOTS_CHART_SAMPLING_H
#define PLOTS_CHART_SAMPLING_H

#include "formulas/compare/comparison.h"
#include "symbolic/substitute.h"

/* A sum that is this small beside the sizes of its terms is zero, but for rounding. */
#define GATE_TOLERANCE 1e-12

typedef struct {
    const Expr *expr;
    Relation relation;
    ExprList terms; /* of its numerator */
    bool is_denominator;
} DomainTest;

typedef struct {
    Algebra *algebra;
    const Derivation *derivation;
    VECTOR(DomainTest) tests;
} Sampler;

/* Values for symbols. */
typedef struct {
    const SymbolValue *items;
    size_t count;
} SamplePoint;

/* Conditions that have other symbols than these are taken to hold. */
Sampler sampler_of(const Workspace *work, const Derivation *derivation, ExprList symbols);

bool domain_test_holds(const Sampler *sampler, const DomainTest *test, SamplePoint place);

/* The first test that fails, or NULL. */
const DomainTest *sampler_obstacle(const Sampler *sampler, SamplePoint place);

/* NaN where a test fails. */
double sampler_time(const Sampler *sampler, SamplePoint place);

typedef VECTOR(double) Samples;

typedef struct {
    Samples xs;
    Samples poles;
    Samples breaks; /* those of `xs` that stand for a zero between two others: they are gaps */
} Sweep;

/* Where to sample a formula of one symbol: evenly, at the whole numbers of a short range, and at
 * and between the places where a test changes. */
Sweep sampler_sweep(const Workspace *work, const Sampler *sampler, Range range, bool logarithmic);

bool samples_have(Samples samples, double x);
/* Adds those that it lacks, and sorts. */
void samples_merge(Arena *arena, Samples *samples, Samples more);

#endif
