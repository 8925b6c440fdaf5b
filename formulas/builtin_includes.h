/* The built-in compactors share their Pascal, in compactors/builtin/. It is put together before it
 * is parsed, so that what `list` prints compiles alone, and has the line numbers of every listing.
 *
 * Two directives are carried out and dropped, each on a line of its own. {$i FILE} stands for the
 * shared file of that base name. {$define NAME := TEXT} replaces the word NAME from there on, even
 * in annotations, where the counts of a shared routine differ from one compactor to another. */
#ifndef FORMULAS_BUILTIN_INCLUDES_H
#define FORMULAS_BUILTIN_INCLUDES_H

#include "support/embedded.h"
#include "support/text.h"

/* An include that is not built in is left for the parser to report. */
Text builtin_expanded(Arena *arena, const EmbeddedFile *file);

#endif
