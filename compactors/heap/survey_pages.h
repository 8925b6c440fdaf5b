/* The survey of the to-space's pages, for the parallel and the concurrent Compressor. Like the rest
 * of the survey it reads the unmarked words, and neither the bitmaps nor the compactors' tables. */
#ifndef COMPACTORS_HEAP_SURVEY_PAGES_H
#define COMPACTORS_HEAP_SURVEY_PAGES_H

#include "compactors/heap/survey.h"

/* X(name, meaning): what filling some pages takes. A formula calls one worker's share NAME_W. */
#define PAGE_PARAMETERS(X)                                                                         \
    X(NPAGE, "pages")                                                                              \
    X(NPIECE, "cells, or pieces of cells")                                                         \
    X(NWORD, "words")                                                                              \
    X(NFIELD, "pointers")                                                                          \
    X(NAP, "non-nil pointers")                                                                     \
    X(NHEAD, "pieces that do not start their cell")                                                \
    X(NTAIL, "pieces that do not end their cell")                                                  \
    X(NCUTLOW, "pieces that start after their cell's fourth word")                                 \
    X(NCUTHIGH, "pieces that end before their cell's header and pointers do")                      \
    X(NGAP, "words of the mark bitmap that end in garbage between two cells of a page")

#define PAGE_ENUMERATOR(name, meaning) SHARE_##name,
typedef enum { PAGE_PARAMETERS(PAGE_ENUMERATOR) SHARE_PARAMETERS } ShareParameter;

typedef struct {
    uint64_t of[SHARE_PARAMETERS];
} PageShare;

extern const ParameterInfo share_parameters[SHARE_PARAMETERS];

typedef struct {
    PageShare *items; /* one for each page */
    size_t count;
    uint64_t first_cells, ranks, blocks_back; /* NFIRST, NRANK and NBACK */
} PageSurvey;

/* The heap must have been marked. */
PageSurvey survey_pages(Arena *arena, const Heap *heap);

/* The sum over the pages first, first + step, and so on. */
PageShare page_survey_share(const PageSurvey *pages, size_t first, size_t step);

#endif
