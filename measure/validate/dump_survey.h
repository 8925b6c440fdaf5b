/* All that the compactors' formulas need to know of a real heap. */
#ifndef MEASURE_VALIDATE_DUMP_SURVEY_H
#define MEASURE_VALIDATE_DUMP_SURVEY_H

#include "compactors/dump/dump.h"
#include "formulas/heap_file.h"
#include "measure/validate/validate.h"

typedef struct {
    const Dump *dump;
    ParameterValues surveyed;
    ParameterValues measured; /* in a run of each compactor that has such steps */
    ParameterValues paper;    /* alpha, beta and CLUSTERING, which no compactor's formula uses */
    RefusalList refusals, collect_refusals; /* the second of those that can still compact it */
    HeapMap map;
} DumpSurvey;

/* NULL after reporting errors. */
const DumpSurvey *survey_dump(const Workspace *work, const Dump *dump, Word workers);

#endif
