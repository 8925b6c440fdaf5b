/* The value of an annotation's formula, at the place where it stands.
 *
 * A name in one is a symbol of that name, unless it is a constant, the index of a for loop around
 * it, a parameter, or a variable that is set only once: those have the values that bounds give
 * them. So a loop's counter or a tally that happens to share a symbol's name changes nothing. But
 * in an annotation that names a uniform value, every variable has its current value. */
#ifndef PROVER_READING_H
#define PROVER_READING_H

#include "prover/sums.h"

/* A name whose value has several cases stands in the formula as a symbol, until all is read. */
typedef struct {
    const Expr *symbol;
    Value value;
} StandIn;

typedef struct {
    Summer *summer;
    Interpreter *interpreter;
    Symbols *symbols;
    Diagnostics *diagnostics;
    const Annotation *annotation;
    const FormulaNode *formula; /* the annotation's own, unless it is changed to its upper end */
    bool follows_variables;     /* each has its current value, which is not settled */
    const Construct *statement; /* names have the values that they have before it */
    const Block *base;          /* the formula is for each execution of this */
    bool takes_means; /* a parameter that cannot be carried stands for its mean over the calls */
    bool is_on_body;  /* a cost that each call incurs once */
    OpenFlows means;
    VECTOR(StandIn) stand_ins;
    Value gathered; /* the marks of the names so far, or why one has no value */
} Reading;

Reading reading_at(Summer *summer, Diagnostics *diagnostics, const Annotation *annotation,
                   const Construct *statement, const Block *base);
Reading reading_of(Summer *summer, Diagnostics *diagnostics, const Claim *claim);

/* If an error was reported, `why` is empty. */
Value read_formula(Reading *reading);

/* The block for each execution of which a claim gives this count. */
const Block *claim_base(const Reading *reading, const Claim *claim, Value count);

/* Whether the means that were taken for parameters can stand for their values in this one. */
bool means_suffice(const Reading *reading, Value value);
/* Lists those means as the user's to give. */
void note_means(const Reading *reading);

#endif
