/* What appears only on a terminal: colour and progress. */
#ifndef SUPPORT_TERMINAL_H
#define SUPPORT_TERMINAL_H

#include "support/text.h"

#include <stdio.h>

/* True on a terminal that is not dumb, unless NO_COLOR is set. */
bool terminal_has_colour(FILE *stream);

/* Like fputs, but gives up on a full standard error if an interrupt is being held back. */
void terminal_put(FILE *stream, const char *message);

/* Shows "label (done of total)" in place on standard error, if that is a terminal. */
void progress_show(const char *label, size_t done, size_t total);
void progress_clear(void);

/* Adds a user's text with '?' for each control character that could steer a terminal. */
void terminal_add_printable(Text *text, const char *bytes, size_t length);

/* If the bytes start with a control character, or one that XML forbids, its length; else 0. */
size_t unprintable_length(const char *bytes, size_t length);

#endif
