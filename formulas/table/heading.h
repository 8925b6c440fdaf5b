/* What the heading of a column says that it holds, judged by its words alone. */
#ifndef FORMULAS_TABLE_HEADING_H
#define FORMULAS_TABLE_HEADING_H

#include "formulas/machine/unit.h"
#include "formulas/workspace.h"

/* Those from HOLDS_COUNT on may be times, each more surely than the one before. */
typedef enum {
    HOLDS_NOTES,
    HOLDS_UNITS,       /* "unit" */
    HOLDS_RATE,        /* "MB/s", "MHz", "throughput" */
    HOLDS_SPREAD,      /* "stddev (ms)" */
    HOLDS_COUNT,       /* "iterations" */
    HOLDS_UNKNOWN,     /* "N" */
    HOLDS_SIDE_TIME,   /* "max (ms)", "p99", "system (s)" */
    HOLDS_LIKELY_TIME, /* "mean", "cost", "ms" */
    HOLDS_TIME,        /* "CPU time", "PDP-10 (us)" */
    HOLDS_THE_TIME     /* "time (ms)", "elapsed (s)" */
} Contents;

/* A unit as it was written: minutes are 60 seconds, and picoseconds 1/1000 of a nanosecond. */
typedef struct {
    Unit unit;
    long times, over;
} WrittenUnit;

typedef struct {
    const char *name; /* "time (ms)" is "time" */
    Contents contents;
    WrittenUnit unit;
    const char *per; /* "byte" in "ns/byte"; NULL if there is none, or it is one run or call */
    bool is_scaled;  /* "N (thousands)" */
} Heading;

Heading heading_read(Arena *arena, const char *text);

/* Whether it speaks of a time, a rate or a spread. */
bool heading_names_measure(Heading heading);

/* The unit that is all of the text, such as "sec", "min" or "ns/op"; or one of UNIT_NONE. */
WrittenUnit written_unit(Arena *arena, const char *text);

/* Whether the text is a unit such as "MB/s" or "GHz". */
bool is_unit_of_rate(Arena *arena, const char *text);

/* Whether a word, in any case, is in a list that single spaces part. */
bool word_is_among(const char *word, const char *list);

#endif
