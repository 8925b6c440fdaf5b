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
    DomainTest time; /* the formula with its terms */
} Sampler;

/* Values for symbols. */
typedef struct {
    const SymbolValue *items;
    size_t count;
} SamplePoint;

/* Of one piece, whose boundaries it does not test. Conditions that have other symbols than those of
 * the ranges are taken to hold. */
Sampler sampler_of(const Workspace *work, const Derivation *derivation, const Range *ranges,
                   size_t count);

bool domain_test_holds(const Sampler *sampler, const DomainTest *test, SamplePoint place);

/* The first test that fails, or NULL. */
const DomainTest *sampler_obstacle(const Sampler *sampler, SamplePoint place);

/* NaN where a test fails. */
double sampler_time(const Sampler *sampler, SamplePoint place);

/* A sampler for each piece that the ranges run through. */
typedef struct {
    Algebra *algebra;
    Piecewise piecewise;
    Sampler *by_piece;
} Samplers;

Samplers samplers_of(const Workspace *work, const Derivation *derivation, const Range *ranges,
                     size_t count);
/* NULL in a piece that has no time. */
const Sampler *samplers_at(const Samplers *samplers, SamplePoint place);
double samplers_time(const Samplers *samplers, SamplePoint place);
/* Whether the range's name is an integer, so that no formula holds between two pieces. */
bool samplers_need_whole(const Samplers *samplers, Range range);

typedef VECTOR(double) Samples;

typedef struct {
    Samples xs;
    Samples poles;
    Samples breaks; /* those of `xs` that stand for a zero between two others: they are gaps */
} Sweep;

/* Where to sample a formula of one symbol: evenly, at the whole numbers of a short range, and at
 * and between the places where a test or the piece changes. */
Sweep samplers_sweep(const Workspace *work, const Samplers *samplers, Range range,
                     bool logarithmic);

bool samples_have(Samples samples, double x);
/* Adds those that it lacks, and sorts. */
void samples_merge(Arena *arena, Samples *samples, Samples more);
/* The nearest whole numbers between the first and the last of sorted samples. */
Samples samples_made_whole(Arena *arena, Samples samples);

#endif
