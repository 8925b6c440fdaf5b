/* A program that is to be clocked, on any processor: its flows as `derive` names them, how to build
 * it at each size, and what those names stand for in a counted call. */
#ifndef MEASURE_CLOCK_CLOCKED_PROGRAM_H
#define MEASURE_CLOCK_CLOCKED_PROGRAM_H

#include "formulas/expansion.h"
#include "measure/check/variation.h"

typedef struct {
    const Workspace *work;
    const Input *subject;
    const Bindings *bindings;
    const FlowGraph *graph;
    FlowOptions flow_options;
    const Flows *flows;
    bool is_mean; /* some annotation holds only on average */

    Variation variation;
    AdjustableList constants;
    VECTOR(Watch) watches;
    VECTOR(const Expr *) watched; /* the symbol of each watch */
    VECTOR(const Expr *) names;   /* that have had a value in some call */
    Expansion *expansion;
    bool is_contradicted; /* a run has disagreed with the flows */
} ClockedProgram;

/* Make it before the varied names are read, so that symbols are spelled as `derive` spells them.
 * Both report their failure. */
ClockedProgram *clocked_program_new(const Workspace *work, const Input *subject,
                                    DeriveOptions options, const Bindings *bindings);
bool clocked_program_vary(ClockedProgram *program, Variation variation);

/* The constants of a point, and the watches. False after reporting. */
bool clocked_program_options(const ClockedProgram *program, const long *point,
                             CounterOptions *options);

/* The numbers that the symbols stand for in a call that was counted with those options: constants,
 * parameters, open flows, and as far as the counts give them the names in annotations. NULL after
 * reporting that the call's counts are not those of the flows. */
Substitution *clocked_program_values(ClockedProgram *program, const long *point,
                                     const CountedCall *call);

/* Replaces each of these flows' constants that is not varied, since the code was compiled for its
 * value, and applies the user's definitions. NULL after reporting. */
Expansion *clocked_program_expansion(const ClockedProgram *program, const Flows *flows);

/* The piece of the flows that has these values, or for NULL the usual one, as far as `only` needs
 * it decided. */
const Piece *clocked_piece(const Flows *flows, Expansion *expansion, Substitution *values,
                           ExprList only);

#endif
