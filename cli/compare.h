/* What `compare` has found out, and the forms that it is shown in. */
#ifndef CLI_COMPARE_H
#define CLI_COMPARE_H

#include "cli/command.h"
#include "formulas/compare/comparison.h"

typedef struct {
    const Derivation *first, *second;
    const Expr *expr; /* the first's time less the second's */
} Difference;

typedef struct {
    DerivationList contenders;
    VECTOR(Difference) differences; /* of every pair */
    const Comparison *comparison;   /* NULL if nothing is varied */
    DerivationList ranking;         /* fastest first; empty unless all the times are numbers */
    const char *each;               /* the value of --each's name here, or NULL */
} Standings;

/* One for each value of --each, or just one. */
typedef struct {
    const char *name; /* of --each, or NULL */
    VECTOR(Standings) cases;
} Contest;

NameList standings_labels(Arena *arena, const Standings *standings, Contenders contenders);

/* "condition N >= 1 fails", or that the formula has no value. */
const char *exclusion_text(const Context *context, Exclusion exclusion);

/* The recurrences that the times apply, in any piece. */
NameList standings_definitions(const Context *context, const Standings *standings);

void contest_as_text(Context *context, const Contest *contest);
void contest_as_json(Context *context, const Contest *contest);
void contest_as_csv(Context *context, const Contest *contest);

#endif
