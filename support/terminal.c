#include "support/terminal.h"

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

void progress_show(const char *label, size_t done, size_t total)
{
    if (is_capable_terminal(stderr))
        fprintf(stderr, "\r%s (%zu of %zu)\033[K", label, done, total);
}

void progress_clear(void)
{
    if (is_capable_terminal(stderr))
        fputs("\r\033[K", stderr);
}

void terminal_add_printable(Text *text, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)bytes[i];
        const bool wide_control = byte == 0xC2 && i + 1 < length && (bytes[i + 1] & 0xE0) == 0x80;
        const bool control = (byte < ' ' && byte != '\t' && byte != '\n') || byte == 0x7F;
        text_add_char(text, (char)(control || wide_control ? '?' : bytes[i]));
        i += wide_control;
    }
}
