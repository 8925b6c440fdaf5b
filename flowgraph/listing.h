/* The places in a program's text that have counts of their own, for printing in its margin. */
#ifndef FLOWGRAPH_LISTING_H
#define FLOWGRAPH_LISTING_H

#include "flowgraph/graph.h"

typedef struct {
    Span span;
    const Block *block;
    const char *what; /* "statement", "then", "implicit else", "loop test" */
    bool is_written;  /* false for an arm that the text leaves out, and for the fates of a call */
} ListedPlace;

typedef struct {
    const Source *source;
    /* In the order of the text. The first written one on a line has the line's count; another
     * statement on that line is listed only if it is in another block. */
    VECTOR(ListedPlace) places;
} ListedFile;

typedef VECTOR(ListedFile) Listing;

typedef enum {
    LIST_FOR_MARGIN, /* a count for every line, and for every arm and fate, written or not */
    LIST_STATEMENTS  /* only what does something, with a while's arrivals beside its tests */
} ListingKind;

/* The program's own file, then each included file that has statements of the run. */
Listing listing_of(Arena *arena, const FlowGraph *graph, ListingKind kind);

#endif
