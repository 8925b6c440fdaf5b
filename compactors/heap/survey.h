/* The parameters of a heap: those of Table I in Cohen and Nicolau, and those that the other
 * compactors need. The survey reads the words as they were before marking, and shares no code with
 * any compactor, so a prediction made from it owes nothing to the run that it predicts. */
#ifndef COMPACTORS_HEAP_SURVEY_H
#define COMPACTORS_HEAP_SURVEY_H

#include "compactors/heap/heap.h"

/* X(name, is a mean over the marked cells, meaning). Only pointers in roots and marked cells
 * count. */
#define SURVEY_PARAMETERS(X)                                                                       \
    X(NC, false, "cells")                                                                          \
    X(NMC, false, "marked cells")                                                                  \
    X(NGC, false, "garbage cells")                                                                 \
    X(NGB, false, "blocks of adjacent garbage cells")                                              \
    X(NMB, false, "blocks of adjacent marked cells")                                               \
    X(SIZEC, true, "words per marked cell")                                                        \
    X(NPC, true, "pointers per marked cell")                                                       \
    X(NNP, true, "nil pointers per marked cell")                                                   \
    X(NAPC, true, "non-nil pointers per marked cell")                                              \
    X(NAP, false, "non-nil pointers, roots included")                                              \
    X(NIP, false, "roots")                                                                         \
    X(NIAP, false, "non-nil roots")                                                                \
    X(NIPF, false, "roots outside the heap")                                                       \
    X(NFP, false, "pointers to a higher cell, and non-nil roots")                                  \
    X(NBP, false, "pointers to a lower cell")                                                      \
    X(NSP, false, "pointers into their own cell")                                                  \
    X(NSF, false, "pointers to a later word of their own cell")                                    \
    X(NSW, false, "pointers to their own word")                                                    \
    X(NBT, false, "marked blocks that follow garbage: break table entries")                        \
    X(NBTHALF, false, "half of NBT, rounded down")                                                 \
    X(NLC, false, "leading cells: marked, and below all garbage")                                  \
    X(NLW, false, "words of the leading cells")                                                    \
    X(NLP, false, "pointers to the leading cells")                                                 \
    X(NSLOT, false, "slots of the hash table")                                                     \
    X(NSHIFT, false, "address bits that the hash drops")                                           \
    X(NTIGHT, false, "1 if the free space limits the hash table")                                  \
    X(NIH, false, "interior headers pointed to, from below and from elsewhere counted apart")      \
    X(NWALK, false, "links passed to thread those interior headers")                               \
    X(NREG, false, "regions of equal cells")                                                       \
    X(NMEET, false, "regions with garbage just above their final top")                             \
    X(NRC, false, "marked cells above their region's final top, which Two-Finger moves")           \
    X(NRW, false, "words of those cells")                                                          \
    X(NRP, false, "pointers to those cells")                                                       \
    X(NHP, false, "pointers above the first region's final top")                                   \
    X(NBLK, false, "words of the mark bitmap")                                                     \
    X(NSKIP, false, "words of the mark bitmap that end in garbage")                                \
    X(NCROSS, false, "boundaries between words of the mark bitmap that fall inside marked cells")  \
    X(NHELD, false, "cells that are held: alive with no pointer to update")                        \
    X(NINNER, false, "pointers into the middle of a cell")                                         \
    X(THREADS, false, "workers of the parallel Compressor")                                        \
    X(NPAGE, false, "pages that the marked cells fill")                                            \
    X(NFIRST, false, "cells that hold the first word of a page")                                   \
    X(NRANK, false, "marked words below the pages' first words, in the same word of the bitmap")   \
    X(NBACK, false, "words of the bitmap from those first words back to their cells' starts")      \
    X(NCUT, false, "boundaries between pages that fall inside cells")                              \
    X(NCUTLOW, false, "those after a cell's fourth word")                                          \
    X(NCUTHIGH, false, "those before the end of a cell's header and pointers")                     \
    X(NGAP, false, "words of the mark bitmap that end in garbage between two cells of a page")

#define SURVEY_ENUMERATOR(name, is_mean, meaning) SURVEYED_##name,
typedef enum { SURVEY_PARAMETERS(SURVEY_ENUMERATOR) SURVEYED_PARAMETERS } SurveyedParameter;

typedef struct {
    const char *name;
    bool is_mean; /* its value is its total over NMC, or 0 if no cell is marked */
    const char *meaning;
} ParameterInfo;

extern const ParameterInfo surveyed_parameters[SURVEYED_PARAMETERS];

typedef struct {
    uint64_t totals[SURVEYED_PARAMETERS];
} Survey;

/* The heap must have been marked. */
Survey survey_heap(const Heap *heap);

/* The least that a compactor must support for the heap's live pointers. */
Targets survey_targets(const Heap *heap);

#endif
