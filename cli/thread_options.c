#include "cli/thread_options.h"

#include "cli/inputs.h"
#include "compactors/heap/heap.h"
#include "compactors/threads/parallel.h"

const Option option_threads = {
    .name = "--threads", .value = "P", .help = "Workers of compressor-parallel (4)"};
const Option option_barrier = {.name = "--barrier",
                               .value = "any|userfaultfd|mprotect",
                               .is_choice = true,
                               .help = "What protects the pages of compressor-concurrent (any)"};

bool read_workers(Context *context, Word *workers)
{
    long count = DEFAULT_WORKERS;
    const bool is_read = read_integer(context, &option_threads, 1, MOST_WORKERS, &count);
    *workers = (Word)count;
    return is_read;
}
