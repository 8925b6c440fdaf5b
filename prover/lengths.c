#include "prover/lengths.h"

const Expr *sum_lengths(Summer *summer, const Charge *charge, Equation *total)
{
    Interpreter *interpreter = summer->settler->forms->interpreter;
    Solver *solver = interpreter->solver;
    const Equation empty = {.span = charge->span, .block = charge->block, .constant = expr_zero()};
    *total = empty;
    budget_begin_question(&solver->budget);
    const Value length =
        settle(summer->settler, instruction_value(interpreter, charge->instruction), charge->block);
    if (!length.why && !sum_over(summer, total, charge->block, length))
        return value_varies(&interpreter->placeholders, length)
                   ? NULL
                   : value_in_one(summer, length, charge->span);
    budget_begin_question(&solver->budget);
    const Expr *mean =
        names_unused(&interpreter->symbols->names,
                     arena_printf(solver->arena, "BYTES_%u", span_line(charge->span)));
    symbols_note_unknown(interpreter->symbols, (OpenFlow){mean, charge->block, charge->span,
                                                          "the mean number of bytes in this call"});
    *total = empty;
    VECTOR_PUSH(solver->arena, total->terms, (Weighted){charge->block, mean});
    return mean;
}
