#include "prover/extremes/arguments.h"

#include "prover/extremes/elimination.h"

/* In a recursion the arguments hold the very symbols that they replace, so those go aside first. */
Value bound_at_call(ProgramBounds *program, Extreme extreme, Value bound, const CallSite *site,
                    const Expr **culprit)
{
    Solver *solver = program->solver;
    const PlaceholderList used = placeholders_in(program->knowledge.placeholders, bound, false);
    const Expr *aside[MOST_PLACEHOLDERS], *failed = NULL;
    Question question = {site->block, ssa_loop_of(program->ssa, site->block), .given = NULL};
    for (size_t i = 0; i < used.count; i++) {
        aside[i] = value_as_expr(&program->operands, (Value){.why = "any"}, site->block);
        bound =
            value_substitute(solver, bound, used.items[i]->symbol, value_known(solver, aside[i]));
    }
    for (size_t i = 0; i < used.count; i++) {
        const Value argument = value_of_argument(&program->operands, used.items[i]->variable, site);
        const PlaceholderList in_it =
            placeholders_in(program->knowledge.placeholders, argument, false);
        bool is_plain = !argument.why;
        for (size_t j = 0; j < in_it.count; j++)
            is_plain &= is_steady(&program->knowledge, &question, in_it.items[j]->symbol);
        if (is_plain) {
            bound = value_substitute(solver, bound, aside[i], argument);
            continue;
        }
        *culprit = used.items[i]->symbol;
        question.given = facts_and_equal(&program->inequalities, question.given, aside[i],
                                         value_as_expr(&program->operands, argument, site->block));
    }
    bound = bound_made_steady(&program->envelopes, &program->knowledge, extreme,
                              bound_tidied(&program->envelopes, bound), question, &failed);
    for (size_t i = 0; i < used.count; i++)
        *culprit = aside[i] == failed ? used.items[i]->symbol : *culprit;
    return bound;
}
