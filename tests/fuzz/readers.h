/* Any bytes through one of the three readers and on to a printed formula. */
#ifndef TESTS_FUZZ_READERS_H
#define TESTS_FUZZ_READERS_H

#include <stdbool.h>
#include <stddef.h>

/* `reader` is "pascal", "formulas" or "machine". True if the bytes gave a formula. Aborts if they
 * are refused with no error or accepted with one, or if what we write of them does not read back.
 */
bool fuzz_read(const char *reader, const char *bytes, size_t length);

#endif
