/* Who is fastest where, as one symbol goes through a range.
 *
 * The range is cut wherever two times are equal, one has a pole, or a condition changes. Between
 * cuts nothing changes, so one point decides. Cuts are exact for quotients of polynomials, and are
 * found by search where there are functions such as log2. */
#ifndef FORMULAS_COMPARE_COMPARISON_H
#define FORMULAS_COMPARE_COMPARISON_H

#include "formulas/piecewise.h"

/* Values that a name takes in turn. */
typedef struct {
    const Expr *symbol;
    ExprList values; /* rationals; at least one */
} Series;

typedef struct {
    double value;      /* infinite at an open end */
    const Expr *exact; /* NULL unless it is known to be this rational */
} Boundary;

/* Indices into the list of derivations. */
typedef VECTOR(size_t) Contenders;

typedef struct {
    size_t contender;
    const Condition *condition; /* that fails; NULL where the formula has no value */
} Exclusion;

/* The greatest lead found in a stretch; in an endless one, the lead at one point of it. */
typedef struct {
    bool exists; /* there is somebody to lead */
    size_t runner_up;
    double at, time, runner_up_time;
} Lead;

typedef struct {
    Boundary from, to;
    Contenders fastest; /* several if they tie throughout; none if all are excluded */
    VECTOR(Exclusion) excluded;
    Lead lead;
} Stretch;

typedef enum {
    MEETING_CROSS, /* `before` is the faster below the point, and `after` above it */
    MEETING_TOUCH, /* equal at the point, and `before` is the faster on both sides */
    MEETING_EDGE,  /* equal at an end of where they can be compared; `before` is faster beside it */
    MEETING_POLE   /* as CROSS, but by way of a pole or a jump, where they differ */
} MeetingKind;

typedef struct {
    MeetingKind kind;
    Boundary at;
    size_t before, after;
    double time;       /* of both; NaN at a pole */
    bool changes_lead; /* the fastest of all changes here, from `before` to `after` */
} Crossover;

typedef struct {
    DerivationList contenders;
    Range range;
    bool is_exact; /* else the search is numeric, and may miss close crossovers */
    double searched_from, searched_to; /* how far a numeric search followed the range */
    VECTOR(Stretch) stretches;         /* ascending; they cover the range */
    VECTOR(Crossover) crossovers;      /* ascending; of every pair */
} Comparison;

/* The formulas must have no symbol but the range's (see require_only_symbols). Conditions with
 * other symbols are taken to hold. NULL after reporting an error. */
const Comparison *comparison_of(const Workspace *work, DerivationList contenders, Range range);

/* "0.25" or "1/3" if it is exact and short, else six digits; "infinity" at an open end. */
const char *point_text(const Workspace *work, Boundary point);
bool point_is_shown_exactly(const Workspace *work, Boundary point);

#endif
