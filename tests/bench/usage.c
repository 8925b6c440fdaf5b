/* usage FILE COMMAND...: runs the command, and writes its CPU seconds and peak bytes to FILE.
 *
 * A child's peak memory starts at its parent's, so the parent must be as small as this; and
 * time(1) rounds to 10 ms, which is longer than some of the runs. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
enum { MEMORY_UNIT = 1 };
#else
enum { MEMORY_UNIT = 1024 };
#endif

static double seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char **argv)
{
    const pid_t child = argc > 2 ? fork() : -1;
    if (child == 0) {
        execvp(argv[2], argv + 2);
        perror(argv[2]);
        _exit(127);
    }
    int status = 0;
    struct rusage used;
    if (child < 0 || waitpid(child, &status, 0) < 0 || getrusage(RUSAGE_CHILDREN, &used) != 0)
        return 1;
    FILE *file = fopen(argv[1], "w");
    if (!file)
        return 1;
    fprintf(file, "%f %ld\n", seconds(used.ru_utime) + seconds(used.ru_stime),
            used.ru_maxrss * MEMORY_UNIT);
    return fclose(file) != 0 || status != 0;
}
