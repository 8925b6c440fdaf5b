/* Calls of functions that have no body here: the system's, and those of files that we do not see.
 */
#include "flowgraph/from_c/lowering.h"

#include "support/text.h"

#include <string.h>

typedef enum {
    LIBRARY_PLAIN,    /* it calls nothing of ours */
    LIBRARY_INPUT,    /* its result comes from outside */
    LIBRARY_SIZED,    /* its last argument is a number of bytes */
    LIBRARY_STRING,   /* it runs through a string */
    LIBRARY_ABSOLUTE, /* abs */
    LIBRARY_FIRST,    /* a hint to the compiler, whose value is its first argument */
    LIBRARY_HALTS,
    LIBRARY_RETURNS_TWICE,
    LIBRARY_UNLISTED
} LibraryKind;

static LibraryKind kind_of(const char *name)
{
    static const char *const names[] = {
        [LIBRARY_PLAIN] =
            (" printf fprintf sprintf snprintf vprintf vfprintf vsprintf vsnprintf puts "
             "fputs putchar putc fputc getchar getc fgetc fgets fread fwrite fflush "
             "scanf fscanf sscanf malloc calloc realloc free alloca rand srand random "
             "time clock toupper tolower isdigit isalpha isspace va_start va_end "
             "va_copy __errno_location __ctype_b_loc "),
        [LIBRARY_INPUT] = " atoi atol atoll strtol strtoll strtoul strtoull ",
        [LIBRARY_SIZED] = " memcpy memmove memset memcmp memchr bzero bcopy strncpy strncmp ",
        [LIBRARY_STRING] =
            " strlen strnlen strcpy stpcpy strcat strncat strcmp strchr strrchr strdup ",
        [LIBRARY_ABSOLUTE] = " abs labs llabs ",
        [LIBRARY_FIRST] = " expect expect_with_probability assume_aligned ",
        [LIBRARY_HALTS] = " exit _exit _Exit quick_exit abort longjmp _longjmp siglongjmp ",
        [LIBRARY_RETURNS_TWICE] = (" setjmp _setjmp sigsetjmp __sigsetjmp getcontext swapcontext "
                                   "setcontext vfork ")};
    const bool is_builtin = starts_with(name, "__builtin_");
    name += is_builtin ? strlen("__builtin_") : 0;
    const size_t length = strlen(name);
    for (size_t kind = 0; kind < COUNT_OF(names) && length; kind++)
        for (const char *at = names[kind]; (at = strstr(at + 1, name));)
            if (at[-1] == ' ' && at[length] == ' ' && (kind != LIBRARY_FIRST || is_builtin))
                return (LibraryKind)kind;
    return is_builtin ? LIBRARY_PLAIN : LIBRARY_UNLISTED;
}

bool c_is_library(const CDeclaration *function)
{
    return function->is_in_system || kind_of(function->name) != LIBRARY_UNLISTED;
}

/* Such as sqrt: it is given no pointer, and gives a real. */
static bool is_mathematical(const CNode *call)
{
    for (size_t i = 0; i < call->list.count; i++)
        if (call->list.items[i]->type->kind > C_TYPE_REAL)
            return false;
    return call->type->kind == C_TYPE_REAL;
}

bool c_writes_only_arguments(const CNode *call)
{
    const CDeclaration *function = c_callee(call);
    return kind_of(function->name) != LIBRARY_UNLISTED ||
           (function->is_in_system && is_mathematical(call));
}

static const Instruction *absolute(CLowering *lowering, const CNode *call, const Instruction *value)
{
    Builder *builder = &lowering->builder;
    const Instruction *opposite =
        c_operate(lowering, C_SUBTRACT, call->type, call->span, emit_number(builder, 0), value);
    return emit_operation(builder, OP_MAX, opposite->type, call->span, value, opposite);
}

static void read_into_arguments(CLowering *lowering, const CNode *call)
{
    for (size_t i = 0; i < call->list.count; i++) {
        const CNode *place = c_scanned_place(call, i);
        if (place)
            c_write(lowering, c_storage_named(lowering, place),
                    emit(&lowering->builder, (Instruction){.opcode = OP_INPUT, .span = call->span}),
                    call->span);
    }
}

static void charge_call(CLowering *lowering, const CNode *call, const CDeclaration *function,
                        const Instruction *const *arguments)
{
    Builder *builder = &lowering->builder;
    const LibraryKind kind = kind_of(function->name);
    if (strcmp(function->name, "__builtin_unreachable") == 0)
        return;
    const char *name = c_charge_routine(lowering, function->name, call->span);
    if ((kind == LIBRARY_SIZED || kind == LIBRARY_STRING) && call->list.count)
        charge_by_length(builder, arena_printf(builder->arena, "%s_byte", name), call->span,
                         kind == LIBRARY_SIZED ? arguments[call->list.count - 1]
                                               : emit_unknown(builder, call->span, NULL));
}

const Instruction *c_call_undefined(CLowering *lowering, const CNode *call,
                                    const Instruction *const *arguments)
{
    Builder *builder = &lowering->builder;
    const CDeclaration *function = c_callee(call);
    const LibraryKind kind = kind_of(function->name);
    if (kind == LIBRARY_FIRST && call->list.count)
        return c_convert(lowering, arguments[0], call->list.items[0]->type, call->type, call->span);
    if (kind == LIBRARY_RETURNS_TWICE)
        report_error(builder->diagnostics, call->span,
                     "%s is not supported: how often it returns cannot be told from the text",
                     function->name + strspn(function->name, "_"));
    charge_call(lowering, call, function, arguments);
    if (kind == LIBRARY_UNLISTED &&
        (!function->is_in_system || (lowering->library_has_effects && !is_mathematical(call))))
        c_call_out(lowering, call->span);
    read_into_arguments(lowering, call);
    if (kind == LIBRARY_HALTS || function->never_returns)
        c_jump(lowering, block_of_escape(builder, builder->routine, NULL));
    if (kind == LIBRARY_ABSOLUTE && call->list.count == 1 && call->type->is_signed &&
        call->list.items[0]->type->size == call->type->size && call->list.items[0]->type->is_signed)
        return absolute(lowering, call, arguments[0]);
    return kind == LIBRARY_INPUT
               ? emit(builder, (Instruction){.opcode = OP_INPUT, .span = call->span})
               : emit_unknown(builder, call->span, NULL);
}
