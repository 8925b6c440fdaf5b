/* The terms that stay in a formula as symbols: their names, meanings and ranges. */
#ifndef MEASURE_CLOCK_AVR_OPEN_TERMS_H
#define MEASURE_CLOCK_AVR_OPEN_TERMS_H

#include "measure/clock/avr/explanation.h"
#include "measure/clock/clock_formula.h"

/* `name`, or the first of name_2, name_3 and so on that nothing has. */
const Expr *open_term_new_symbol(const Workspace *work, const char *name);

/* Gives the term its symbol, if it has none. */
const Expr *open_term_symbol(const Workspace *work, CycleTerm *term);

/* The sum in the program's counts, with indicators. Terms get their symbols as they are needed. */
const Expr *term_sum_count(const Workspace *work, const Flows *flows, CycleTerms terms,
                           TermFactors sum);

ClockOpenFlow open_term_described(const Evidence *evidence, const Explanation *explanation,
                                  size_t index);

#endif
