/* Questions about lists of constraints, each an integer that is not negative. All the questions of
 * one inquiry share an allowance of work; past it, anything is possible and nothing is implied. */
#ifndef FORMULAS_CONSTRAINTS_H
#define FORMULAS_CONSTRAINTS_H

#include "prover/flows.h"

typedef VECTOR(const Expr *) ConstraintList;

typedef struct {
    Solver *solver;
    size_t spent; /* in constraints looked at; the caller may add work of its own */
} Inquiry;

Inquiry inquiry_about(const Flows *flows);
bool inquiry_is_spent(const Inquiry *inquiry);

bool constraints_have(ConstraintList list, const Expr *constraint);
/* A new list. */
ConstraintList constraints_and(Arena *arena, ConstraintList list, const Expr *constraint);

/* Whether some integers meet them and these two, either of which may be NULL. */
bool constraints_allow(Inquiry *inquiry, ConstraintList list, const Expr *first,
                       const Expr *second);
bool constraints_imply(Inquiry *inquiry, ConstraintList list, const Expr *constraint);
/* A new list, without those that follow from the rest. */
ConstraintList constraints_minimal(Inquiry *inquiry, ConstraintList list);

#endif
