/* Any bytes through one of the readers, and on to a printed formula or a compacted heap. */
#ifndef TESTS_FUZZ_READERS_H
#define TESTS_FUZZ_READERS_H

#include <stdbool.h>
#include <stddef.h>

/* `reader` is "pascal", "formulas", "machine", "hprof", "ruby" or "heap". True if the bytes were
 * accepted. Aborts if they
 * are refused with no error or accepted with one, or if what we write of them does not read back.
 */
bool fuzz_read(const char *reader, const char *bytes, size_t length);

#endif
