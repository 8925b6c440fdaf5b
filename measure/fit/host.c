/* Linux names its processor in /proc/cpuinfo; elsewhere the architecture must do. */
#include "measure/fit/host.h"

#include "support/files.h"

#include <string.h>
#include <sys/utsname.h>
#include <time.h>

enum { CPUINFO_LIMIT = 4 << 20 };

const char *host_processor(Arena *arena)
{
    struct utsname system;
    const char *architecture = uname(&system) >= 0 ? system.machine : "unknown";
    Text info = text_new(arena);
    const char *line =
        file_read("/proc/cpuinfo", CPUINFO_LIMIT, &info) ? strstr(info.chars, "model name") : NULL;
    const char *name = line ? strchr(line, ':') : NULL;
    if (!name)
        return arena_strdup(arena, architecture);
    name += strspn(name, ": \t");
    return arena_printf(arena, "%.*s (%s)", (int)strcspn(name, "\n"), name, architecture);
}

double host_thread_nanoseconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}
