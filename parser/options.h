/* How to read a program. */
#ifndef PARSER_OPTIONS_H
#define PARSER_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

/* What a compiler is told on its command line. Zeroed, it is told nothing. */
typedef struct {
    const char *mode;           /* one of PASCAL_MODES, which a {$mode} overrides; or NULL */
    const char *const *folders; /* for include files and units */
    size_t folder_count;
    bool is_confined;  /* no file is read outside the source's folder and `folders` */
    bool is_read_once; /* it is lowered once and not instrumented, so its tree can then be freed */
    bool full_boolean; /* the text starts under {$B+} */

    /* For C. */
    const char *const *definitions; /* NAME or NAME=VALUE */
    const char *const *flags;       /* each is split into words as by a shell */
    const char *const *more_files;  /* that are one program with the source */
    size_t definition_count, flag_count, more_file_count;
    const char *database; /* a compile_commands.json, or its folder; or NULL */
} ReadOptions;

#define PASCAL_MODES "fpc|objfpc|delphi|delphiunicode|tp|iso|extendedpascal|macpas"

#endif
