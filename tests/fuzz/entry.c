/* libFuzzer's entry. FUZZ_READER in the environment chooses the reader. */
#include "tests/fuzz/readers.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    fuzz_read(getenv("FUZZ_READER"), (const char *)bytes, length);
    return 0;
}
