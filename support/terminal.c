#include "support/terminal.h"

#include "support/signals.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_capable_terminal(FILE *stream)
{
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

bool terminal_has_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    return is_capable_terminal(stream) && !(refusal && *refusal);
}

void terminal_put(FILE *stream, const char *message)
{
    const int descriptor = fileno(stream);
    if (descriptor != STDERR_FILENO) {
        fputs(message, stream);
        return;
    }
    while (*message) {
        const ssize_t put = write_briefly(descriptor, message, strlen(message));
        if (put < 0 || (put == 0 && signal_pending(SIGNALS_THAT_END)))
            return;
        message += put;
    }
}

void progress_show(const char *label, size_t done, size_t total)
{
    if (!is_capable_terminal(stderr))
        return;
    Arena *arena = arena_new();
    terminal_put(stderr, arena_printf(arena, "\r%s (%zu of %zu)\033[K", label, done, total));
    arena_free(arena);
}

void progress_clear(void)
{
    if (is_capable_terminal(stderr))
        terminal_put(stderr, "\r\033[K");
}

size_t unprintable_length(const char *bytes, size_t length)
{
    const unsigned char *at = (const unsigned char *)bytes;
    if (at[0] < ' ' || at[0] == 0x7F)
        return 1;
    if (length >= 2 && at[0] == 0xC2 && (at[1] & 0xE0) == 0x80)
        return 2;
    return length >= 3 && at[0] == 0xEF && at[1] == 0xBF && (at[2] & 0xFE) == 0xBE ? 3 : 0;
}

void terminal_add_printable(Text *text, const char *bytes, size_t length)
{
    size_t added = 0;
    for (size_t i = 0; i < length;) {
        const bool is_layout = bytes[i] == '\t' || bytes[i] == '\n';
        const size_t unprintable = is_layout ? 0 : unprintable_length(bytes + i, length - i);
        if (unprintable) {
            text_add_bytes(text, bytes + added, i - added);
            text_add_char(text, '?');
            added = i + unprintable;
        }
        i += unprintable ? unprintable : 1;
    }
    if (added < length)
        text_add_bytes(text, bytes + added, length - added);
}
