/* The operations of the cost model, as macros that perform them and count them.
 *
 * Each compactor is compiled twice. With COUNT_OPERATIONS every macro also adds one to its tally,
 * so a count cannot drift from the code; without it the macros are bare C. They expect the
 * `const Store *s` to be in scope. Whatever a compactor does outside them is free in the cost
 * model: naming a variable, a constant or a field, and passing an argument.
 *
 * A build that watches something else may define the hooks PERFORM, OUTCOME and ACCESS itself. */
#ifndef COMPACTORS_OPERATIONS_H
#define COMPACTORS_OPERATIONS_H

#include "compactors/store.h"

#include <stdbool.h>

#ifdef COUNT_OPERATIONS
/* A function, because two increments of one counter in an expression would be undefined. */
static inline void tally_add(uint64_t *counter, uint64_t amount)
{
    *counter += amount;
}
#define VARIANT(name) name##_counting
#define PERFORM(operation) tally_add(&s->tally->operations[COUNT_##operation], 1)
#define MEASURE(step, amount) tally_add(&s->tally->steps[MEASURED_##step], amount)
#else
#define MEASURE(step, amount) ((void)s)
#endif

/* The name of an external function in this build. */
#ifndef VARIANT
#define VARIANT(name) name##_plain
#endif
#ifndef PERFORM
#define PERFORM(operation) ((void)s)
#endif
/* Every test that decides a jump, and the location of every array element read or written. */
#ifndef OUTCOME
#define OUTCOME(test) (test)
#endif
#ifndef ACCESS
#define ACCESS(location) (location)
#endif

#define ADD(a, b) (PERFORM(ADDITION), (Word)((a) + (b)))
#define SUB(a, b) (PERFORM(SUBTRACT), (Word)((a) - (b)))
#define MOD(a, b) (PERFORM(DIVIDE), (Word)((a) % (b)))
#define SHL(a, b) (PERFORM(SHIFT), (Word)((Word)(a) << (b)))
#define SHR(a, b) (PERFORM(SHIFT), (Word)((a) >> (b)))
#define BITAND(a, b) (PERFORM(BITAND), (Word)((a) & (b)))
#define BITOR(a, b) (PERFORM(BITOR), (Word)((a) | (b)))
#if HEAP_WORD_BITS == 16
#define POPCNT(a) (PERFORM(POPCNT), (Word)__builtin_popcount(a))
#define LOWEST_BIT(a) (PERFORM(BSFDWORD), (Word)__builtin_ctz(a))
#else
#define POPCNT(a) (PERFORM(POPCNT), (Word)__builtin_popcountl(a))
#define LOWEST_BIT(a) (PERFORM(BSFDWORD), (Word)__builtin_ctzl(a))
#endif

#define COND(comparison) (PERFORM(COND), (comparison))
#define NOT(a) (PERFORM(NEGATION), !(a))
#define AND(a, b) (PERFORM(AND), OUTCOME(a) && (b))
#define OR(a, b) (PERFORM(OR), OUTCOME(a) || (b))

/* A declaration `Word x = ASSIGN(...)` is an assignment too. */
#define ASSIGN(value) (PERFORM(ASSIGN), (value))
#define ELEMENT(array, index) (*(PERFORM(SUB1), ACCESS(&(array)[index])))
#define M(address) ELEMENT(s->m, address)

#define IF(test) if (PERFORM(IFOH), OUTCOME(test))
#define WHILE(test) while (PERFORM(WHILEOH), OUTCOME(test))
/* Pascal's repeat loop is do { ... } while (!UNTIL(test)). */
#define UNTIL(test) (PERFORM(REPEATOH), !OUTCOME(!(test)))
#define BREAK                                                                                      \
    PERFORM(GOTOOH);                                                                               \
    break

/* As in Pascal, the bounds are evaluated once. `last` may be first - 1, even when first is 0. */
#define FOR(index, first, last)                                                                    \
    for (Word index = (first), index##_end = (Word)((last) + 1);                                   \
         OUTCOME(index != index##_end) && (PERFORM(FOROH), true); index++)
#define FOR_DOWN(index, first, last)                                                               \
    for (Word index = (first), index##_end = (Word)((last)-1);                                     \
         OUTCOME(index != index##_end) && (PERFORM(FOROH), true); index--)

#endif
