/* The routines of Free Pascal's system, crt, sysutils, math, strutils and dos units, as far as
 * analysis needs them: what each may write and what it returns. */
#ifndef PARSER_PASCAL_LIBRARY_H
#define PARSER_PASCAL_LIBRARY_H

#include <stdbool.h>
#include <stdint.h>

/* The routines that bear on flow, cost or counts. */
typedef enum {
    LIBRARY_NONE, /* not a library routine */
    LIBRARY_OTHER,
    LIBRARY_EXIT, /* its argument, if any, is the function's result */
    LIBRARY_BREAK,
    LIBRARY_CONTINUE,
    LIBRARY_HALT,
    LIBRARY_RUNERROR,
    LIBRARY_INC,
    LIBRARY_DEC,
    LIBRARY_READ,
    LIBRARY_READLN,
    LIBRARY_WRITE,
    LIBRARY_WRITELN,
    LIBRARY_LOW,
    LIBRARY_HIGH,
    LIBRARY_LENGTH,
    LIBRARY_SETLENGTH,
    LIBRARY_SIZEOF,
    LIBRARY_ORD,
    LIBRARY_CHR,
    LIBRARY_SUCC,
    LIBRARY_PRED,
    LIBRARY_ABS,
    LIBRARY_SQR,
    LIBRARY_ODD,
    LIBRARY_MIN,
    LIBRARY_MAX,
    LIBRARY_ADDR,
    LIBRARY_ASSIGNED,
    LIBRARY_ASSERT, /* it has no arguments unless {$C+} is on, as they are not evaluated */
    LIBRARY_NEW,
    LIBRARY_DISPOSE,
    LIBRARY_SETJMP,
    LIBRARY_LONGJMP
} LibraryId;

typedef struct {
    const char *name; /* in lower case */
    LibraryId id;
    uint32_t writes; /* bit i: it may assign to argument i; bit 31 stands for all later ones */
    bool is_folded;  /* the compiler evaluates it when its arguments are constants */
} Library;

#endif
