/* Who is fastest where, as one symbol goes through a range.
 *
 * The range is cut into segments where a contender passes into another piece, and those into cells
 * wherever two times are equal, one has a pole, or a condition changes. In a cell nothing changes,
 * so one point decides. Cuts are exact for quotients of polynomials, and are found by search where
 * there are functions such as log2. Times that go in steps are compared at whole numbers. */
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
    const Condition *condition; /* that fails, */
    const char *reason;         /* or else this */
} Exclusion;

#define NO_VALUE "its formula has no value"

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
    MEETING_POLE,  /* as CROSS, but by way of a pole or a jump within one formula */
    MEETING_JUMP   /* `after` is the faster from this point on: the next whole number, or piece */
} MeetingKind;

typedef struct {
    MeetingKind kind;
    Boundary at;
    size_t before, after;
    double time;       /* of both; NaN at a pole or jump */
    bool changes_lead; /* the fastest of all changes here, from `before` to `after` */
} Crossover;

typedef struct {
    DerivationList contenders;
    const Piecewise *pieces; /* by contender */
    Range range;
    bool is_whole;     /* the stretches leave out what lies between some whole numbers */
    bool has_steps;    /* some were compared one whole number after another */
    bool is_cut_short; /* after so many */
    size_t changes;    /* of order among those */
    bool is_exact;     /* else the search is numeric, and may miss close crossovers */
    double searched_from, searched_to; /* how far a numeric search followed the range */
    VECTOR(Stretch) stretches;    /* ascending; they cover the range, but for those two flags */
    VECTOR(Crossover) crossovers; /* ascending; of every pair */
} Comparison;

/* The formulas must have no symbol but the range's (see require_only_symbols). Conditions with
 * other symbols are taken to hold. NULL after reporting an error. */
const Comparison *comparison_of(const Workspace *work, DerivationList contenders, Range range);

/* A sentence on how the crossovers were found, and whether some may be missed. */
const char *comparison_method(const Workspace *work, const Comparison *comparison);

/* "1 to 26.1247", or "7" for one point. */
const char *stretch_text(const Workspace *work, const Stretch *stretch);

/* "0.25" or "1/3" if it is exact and short, else six digits; "infinity" at an open end. */
const char *point_text(const Workspace *work, Boundary point);
bool point_is_shown_exactly(const Workspace *work, Boundary point);

#endif
