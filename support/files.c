#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Closes a descriptor, keeping the errno of an earlier failure. */
static bool close_after(int descriptor, bool succeeded)
{
    const int earlier = errno;
    const bool closed = close(descriptor) == 0;
    if (!succeeded)
        errno = earlier;
    return succeeded && closed;
}

static bool read_all(int descriptor, size_t limit, Text *bytes)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
        (size_t)status.st_size <= limit)
        text_reserve(bytes, (size_t)status.st_size); /* growing by steps would touch it thrice */
    char buffer[1 << 16];
    for (size_t total = 0; total <= limit;) {
        const ssize_t got = read(descriptor, buffer, sizeof buffer);
        if (got < 0 && errno == EINTR)
            continue;
        if (got <= 0)
            return got == 0;
        text_add_bytes(bytes, buffer, (size_t)got);
        total += (size_t)got;
    }
    errno = EFBIG;
    return false;
}

int file_open_input(const char *path, const Diagnostics *diagnostics)
{
    const bool is_file = strcmp(path, "-") != 0;
    const int descriptor =
        is_file ? open(path, O_RDONLY | O_CLOEXEC) : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    if (descriptor >= 0)
        input_files_add(diagnostics->inputs, descriptor, is_file ? path : "standard input");
    return descriptor;
}

bool file_read_input(const char *path, size_t limit, Text *bytes, const Diagnostics *diagnostics)
{
    const int descriptor = file_open_input(path, diagnostics);
    return descriptor >= 0 && close_after(descriptor, read_all(descriptor, limit, bytes));
}

bool file_read(const char *path, size_t limit, Text *bytes)
{
    return file_read_input(path, limit, bytes, &(Diagnostics){0});
}

bool descriptor_write(int descriptor, const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t put = write(descriptor, bytes + done, length - done);
        if (put >= 0)
            done += (size_t)put;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        else if (errno != EINTR)
            return errno == EPIPE;
    }
    return true;
}

static bool write_in_place(const char *path, const char *bytes, size_t length)
{
    const int descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, descriptor_write(descriptor, bytes, length));
}

static mode_t new_file_mode(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool write_by_rename(Arena *arena, const char *path, mode_t mode, const char *bytes,
                            size_t length)
{
    char *draft = arena_printf(arena, "%s/.timeformula-XXXXXX", path_folder(arena, path));
    const int descriptor = mkstemp(draft);
    if (descriptor < 0)
        return false;
    (void)fchmod(descriptor, mode); /* some file systems have no modes */
    if (close_after(descriptor, descriptor_write(descriptor, bytes, length)) &&
        rename(draft, path) == 0)
        return true;
    const int failure = errno;
    unlink(draft);
    errno = failure;
    return false;
}

static char *real_path(Arena *arena, const char *path)
{
    char *resolved = realpath(path, NULL);
    if (!resolved)
        return arena_strdup(arena, path);
    arena_defer(arena, free, resolved);
    return resolved;
}

/* The number of our own descriptor that a path such as /dev/fd/3 names, or -1. */
static int descriptor_named(Arena *arena, const char *path)
{
    const char *folder = path_folder(arena, path), *name = path_base(path);
    if (!*name || name[strspn(name, "0123456789")] ||
        !(file_is_same(folder, "/dev/fd") || file_is_same(folder, "/proc/self/fd")))
        return -1;
    const long number = strtol(name, NULL, 10);
    return number <= INT_MAX ? (int)number : -1;
}

/* Where a symbolic link points, or NULL if the path is not one. */
static const char *link_target(Arena *arena, const char *path)
{
    char target[PATH_MAX];
    const ssize_t length = readlink(path, target, sizeof target - 1);
    if (length < 0)
        return NULL;
    target[length] = '\0';
    return *target == '/' ? arena_strdup(arena, target)
                          : arena_printf(arena, "%s/%s", path_folder(arena, path), target);
}

/* Links are followed one at a time: /dev/stdout leads through a descriptor to the file that the
 * shell opened, perhaps to append to it, and that file must not be replaced. */
static bool write_file(Arena *arena, const char *path, const char *bytes, size_t length)
{
    const int descriptor = descriptor_named(arena, path);
    if (descriptor >= 0)
        return descriptor_write(descriptor, bytes, length);
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT) /* a circle of links ends here */
        return false;
    if (starts_with(real_path(arena, path_folder(arena, path)), "/proc/"))
        return write_in_place(path, bytes, length); /* another process's descriptor */
    const char *target = link_target(arena, path);
    if (target)
        return write_file(arena, target, bytes, length);
    if (!exists)
        return write_by_rename(arena, path, new_file_mode(), bytes, length);
    if (!S_ISREG(old.st_mode))
        return write_in_place(path, bytes, length);
    return access(path, W_OK) == 0 &&
           write_by_rename(arena, path, old.st_mode & 0777, bytes, length);
}

bool file_may_write(const char *path, Diagnostics *diagnostics)
{
    const char *name = input_files_find(diagnostics->inputs, path);
    if (!name)
        return true;
    report_error(diagnostics, NOWHERE, "%s is an input, and the output would replace it", path);
    if (strcmp(name, path) != 0)
        report_note(diagnostics, NOWHERE, "it was read as %s", name);
    diagnostics->refused_output = true;
    return false;
}

bool file_write(const char *path, const char *bytes, size_t length, Diagnostics *diagnostics)
{
    if (!file_may_write(path, diagnostics))
        return false;
    Arena *arena = arena_new();
    const bool written = write_file(arena, path, bytes, length);
    if (!written)
        report_error(diagnostics, NOWHERE, "cannot write %s: %s", path, strerror(errno));
    arena_free(arena);
    return written;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool file_is_same(const char *path, const char *other)
{
    struct stat first, second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool make_with_parents(Arena *arena, const char *path)
{
    struct stat found;
    if (stat(path, &found) == 0) {
        errno = ENOTDIR;
        return S_ISDIR(found.st_mode);
    }
    if (errno != ENOENT || !*path)
        return false;
    const char *parent = path_folder(arena, path);
    return strcmp(parent, path) != 0 && make_with_parents(arena, parent) &&
           (mkdir(path, 0777) == 0 || errno == EEXIST);
}

bool folder_make(const char *path, Diagnostics *diagnostics)
{
    Arena *arena = arena_new();
    const bool made = make_with_parents(arena, path);
    if (!made)
        report_error(diagnostics, NOWHERE, "cannot make the folder %s: %s", path, strerror(errno));
    arena_free(arena);
    return made;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    (void)remove(path);
    return 0;
}

static void remove_tree(void *path)
{
    enum { OPEN_FOLDERS = 16 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

const char *folder_make_temporary(Arena *arena, Diagnostics *diagnostics)
{
    const char *chosen = getenv("TMPDIR");
    const char *parent = real_path(arena, chosen && *chosen ? chosen : "/tmp");
    char *path = arena_printf(arena, "%s/timeformula-XXXXXX", parent);
    if (!mkdtemp(path)) {
        report_error(diagnostics, NOWHERE, "cannot make a temporary folder in %s: %s", parent,
                     strerror(errno));
        return NULL;
    }
    arena_defer(arena, remove_tree, path);
    return path;
}

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(Arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return arena_strdup(arena, ".");
    return arena_strndup(arena, path, slash == path ? 1 : (size_t)(slash - path));
}
