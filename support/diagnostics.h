/* Messages to the user: "file:line:column: error: ...", then the line and a caret.
 *
 * Errors and warnings are each capped, so that one slip does not bury the first message. A note
 * belongs to the message before it, and is dropped with it. */
#ifndef SUPPORT_DIAGNOSTICS_H
#define SUPPORT_DIAGNOSTICS_H

#include "support/input_files.h"
#include "support/source.h"

#include <stdio.h>

#define NOWHERE ((Span){0})

enum { DIAGNOSTICS_LIMIT = 20 };

struct Diagnostics {
    FILE *stream; /* NULL counts the messages and prints none */
    bool colour;
    size_t errors, warnings;
    bool last_was_dropped;
    /* Whatever reads or writes a file is given a Diagnostics, so the record travels here. */
    InputFiles *inputs;
    bool refused_output; /* because it would have replaced one of them */
};

Diagnostics diagnostics_to(FILE *stream);
/* Prints nothing, but adds to the same record of inputs: for reading a file in silence. */
Diagnostics diagnostics_silenced(const Diagnostics *diagnostics);

void report_error(Diagnostics *diagnostics, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void report_warning(Diagnostics *diagnostics, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void report_note(Diagnostics *diagnostics, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
