#include "measure/instrument/pascal/run_time_errors.h"

#include "support/files.h"

#include <stdlib.h>
#include <string.h>

enum { FILE_NOT_ASSIGNED = 102 };

static const char *error_meaning(int status)
{
    static const struct {
        int status;
        const char *meaning;
    } errors[] = {
        {2, "file not found"},
        {3, "path not found"},
        {5, "access denied"},
        {100, "read past the end of a file"},
        {FILE_NOT_ASSIGNED, "file not assigned"},
        {103, "file not open"},
        {106, "the input is not a number"},
        {200, "division by zero"},
        {201, "range check"},
        {202, "stack overflow"},
        {203, "out of memory"},
        {204, "invalid pointer"},
        {205, "floating-point overflow"},
        {207, "invalid real value"},
        {215, "arithmetic overflow"},
        {216, "invalid memory access"},
        {217, "unhandled exception"},
        {227, "assertion failed"},
    };
    for (size_t i = 0; i < COUNT_OF(errors); i++)
        if (errors[i].status == status)
            return errors[i].meaning;
    return "raised by the program";
}

/* Reads the "line 8 of name.pas" that ends a line of a trace. */
static Span place_in_trace(const PascalCopy *copy, const char *trace)
{
    const char *line = strstr(trace, " line ");
    if (!line)
        return NOWHERE;
    char *rest;
    const unsigned long number = strtoul(line + strlen(" line "), &rest, 10);
    const char *name = starts_with(rest, " of ") ? path_base(rest + strlen(" of ")) : "";
    for (size_t i = 0; i < copy->files.count; i++) {
        const PascalFile *file = &copy->files.items[i];
        if (file->original && strcmp(name, file->name) == 0 && number >= 1 &&
            number <= file->original->line_count) {
            Span span = source_line(file->original, (uint32_t)number);
            span.start += (uint32_t)strspn(span.source->text + span.start, " \t");
            return span;
        }
    }
    return NOWHERE;
}

RunTimeError pascal_run_time_error(Arena *arena, const CountedProgram *program, const char *trace,
                                   int status)
{
    const PascalCopy *copy = program->files;
    const bool may_be_iso =
        status == FILE_NOT_ASSIGNED && copy->program->dialect == DIALECT_DEFAULT;
    return (RunTimeError){
        place_in_trace(copy, trace),
        arena_printf(arena, "stopped with run-time error %d (%s)", status, error_meaning(status)),
        may_be_iso ? "ISO Pascal opens a file that has no name; for that, give --mode iso" : NULL};
}
