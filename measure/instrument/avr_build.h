/* Compiles a C program for an AVR with avr-gcc and the user's flags. */
#ifndef MEASURE_INSTRUMENT_AVR_BUILD_H
#define MEASURE_INSTRUMENT_AVR_BUILD_H

#include "measure/instrument/instrumenter.h"

/* Starts the names of the empty functions that a simulator is to watch: those of
 * builtin/counters.h, and "get", whose result is the next character of the standard input. */
#define AVR_PREFIX "timeformula_"

typedef struct {
    const Instrumentation *plan;
    const char *chip;
    const char *more_flag; /* or NULL */
} AvrBuild;

/* Both return the path of an ELF file in the plan's folder, or NULL after reporting. The first
 * compiles the user's own text, and only keeps the entry from being inlined or specialised. */
const char *avr_build_plain(Arena *arena, AvrBuild build, Diagnostics *diagnostics);
const char *avr_build_counted(Arena *arena, AvrBuild build, Diagnostics *diagnostics);

/* A program that `clock` needs for an AVR, and where to get it. */
typedef struct {
    const char *package;
    const char *task; /* "compile a.c" */
} AvrTool;

/* Collects what it prints. False after reporting that it is missing or has failed. */
bool avr_run_tool(AvrTool tool, const char *const *words, Text *output, Diagnostics *diagnostics);

#endif
