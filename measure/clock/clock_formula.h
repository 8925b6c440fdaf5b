/* The time of a compiled routine as a formula, from a cost for each block. */
#ifndef MEASURE_CLOCK_CLOCK_FORMULA_H
#define MEASURE_CLOCK_CLOCK_FORMULA_H

#include "formulas/cases.h"
#include "measure/clock/clocked_program.h"

typedef VECTOR(const Expr *) Boundaries; /* none is negative */

typedef struct {
    Boundaries boundaries;
    const Expr *formula;
} ClockPiece;

/* The first whose boundaries hold is the time, and the last is the time where none does. */
typedef VECTOR(ClockPiece) ClockPieces;

typedef VECTOR(Substitution *) CallValueList; /* from clocked_program_values */

/* A time in the counts of program->flows, such as clock_total gives, with any other symbols. The
 * last piece is the usual one, and before it come those in which some call had another time. None
 * after reporting an error. */
ClockPieces clock_pieces(const ClockedProgram *program, const Expr *time, CallValueList calls);

/* The sum of each weight times its block's count. */
const Expr *clock_total(const ClockedProgram *program, WeightedSum sum);

/* The flows for best and worst cases, which are solved anew. */
typedef struct {
    const ClockedProgram *program;
    const CaseAnalysis *analysis; /* NULL if the flows leave nothing to the data */
} ClockCases;

/* NULL after reporting an error. */
const ClockCases *clock_cases_new(const ClockedProgram *program);

/* The least or the most that the sum can be, plus `more`, which has no counts in it. A flow that
 * has no bound stays in the formula. */
ClockPieces clock_extreme(const ClockCases *cases, WeightedSum sum, const Expr *more,
                          Extreme extreme, CallValueList calls);

/* A symbol of the formula that the user has to give. */
typedef struct {
    const Expr *symbol;
    Span span;
    const char *meaning;      /* "then", "loop body" */
    const Expr *least, *most; /* its range, or NULL */
} ClockOpenFlow;

typedef struct {
    ClockedUnit unit;
    ClockPieces time, best, worst;
    VECTOR(ClockOpenFlow) open;
    NameList notes; /* sentences on how it was found, and where it holds */
} ClockFormula;

/* Lists the program's own open flows that the time has in it. */
void clock_formula_list_open(const ClockedProgram *program, ClockFormula *formula);

/* Whether its best or its worst case differs from its time. */
bool clock_formula_has_cases(const ClockFormula *formula);

#endif
