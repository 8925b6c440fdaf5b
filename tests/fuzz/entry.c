/* libFuzzer's entries. FUZZ_READER in the environment chooses the reader. */
#include "tests/fuzz/readers.h"

#include "support/random.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);
size_t LLVMFuzzerCustomCrossOver(const uint8_t *host, size_t host_length, const uint8_t *donor,
                                 size_t donor_length, uint8_t *out, size_t room, unsigned seed);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    fuzz_read(getenv("FUZZ_READER"), (const char *)bytes, length);
    return 0;
}

/* The first place from `at` on that follows a semicolon or a line feed, else the end. */
static size_t next_break(const uint8_t *bytes, size_t length, size_t at)
{
    while (at > 0 && at < length && bytes[at - 1] != ';' && bytes[at - 1] != '\n')
        at++;
    return at < length ? at : length;
}

/* Grafts a whole statement or row into another input. Unlike a run of bytes, that usually still
 * parses, and so reaches the analysis. */
size_t LLVMFuzzerCustomCrossOver(const uint8_t *host, size_t host_length, const uint8_t *donor,
                                 size_t donor_length, uint8_t *out, size_t room, unsigned seed)
{
    Random random = {seed};
    const size_t place = next_break(host, host_length, random_below(&random, host_length + 1));
    const size_t start = next_break(donor, donor_length, random_below(&random, donor_length + 1));
    const size_t length = next_break(donor, donor_length, start + 2) - start;
    if (host_length + length > room)
        return 0;
    memcpy(out, host, place);
    memcpy(out + place, donor + start, length);
    memcpy(out + place + length, host + place, host_length - place);
    return host_length + length;
}
