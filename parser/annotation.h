/* Annotations, read from comments and attached to the places that they describe.
 *
 * Each place has one spelling in the tree. What is said of a loop's body or header hangs on the
 * loop, with that part, wherever the comment stood; so "per entry" always has PART_BODY. A
 * probability hangs on an arm of an if or case, on a right operand, or on a loop with PART_BODY.
 * What is said of a routine hangs on its body. The sentence on a header and a body gives two
 * annotations. */
#ifndef PARSER_ANNOTATION_H
#define PARSER_ANNOTATION_H

#include "parser/formula/formula.h"
#include "support/source.h"

typedef enum {
    ANNOTATION_PER_CALL,
    ANNOTATION_IN_TOTAL,
    ANNOTATION_PER_ENTRY,
    ANNOTATION_PROBABILITY,
    ANNOTATION_COST,       /* always PART_SELF */
    ANNOTATION_EXTRA_COST, /* always PART_SELF */
    ANNOTATION_UNIFORM     /* always PART_SELF, of a statement */
} AnnotationKind;

typedef enum {
    /* The statement or operand itself: for a loop its arrivals, for a labelled statement the
     * arrivals at the label, by goto too. A short count before a loop's body is PART_SELF of that
     * body, which is the same flow as PART_BODY of the loop. */
    PART_SELF,
    PART_BODY,  /* the body of the loop that it hangs on */
    PART_HEADER /* the test of the loop that it hangs on */
} AnnotationPart;

typedef struct Annotation {
    AnnotationKind kind;
    AnnotationPart part;
    FormulaNode *formula;    /* of a range, its lower end */
    FormulaNode *upper;      /* of a range, and else NULL */
    FormulaNode *drawn;      /* the name that is uniform in the range, and else NULL */
    Span span;               /* the whole comment */
    struct Annotation *next; /* on the same node, in the order of the text */
} Annotation;

/* Whether it says how often a place runs, with a formula or a range. */
bool annotation_is_count(const Annotation *annotation);

/* Whether it is a count whose two ends are written differently, and so fixes no flow. */
bool annotation_is_open_range(const Annotation *annotation);

#endif
