/* The context: memory, failure and the limits on work. */
#include "symbolic/internal.h"

#include <stdlib.h>

Algebra *algebra_new(void)
{
    Arena *arena = arena_new();
    Algebra *algebra = ARENA_NEW(arena, Algebra);
    algebra->arena = arena;
    mpq_init(algebra->scratch);
    algebra_clear_failure(algebra);
    return algebra;
}

void algebra_free(Algebra *algebra)
{
    if (!algebra)
        return;
    memo_free(algebra->memo);
    mpq_clear(algebra->scratch);
    arena_free(algebra->arena);
}

bool algebra_failed(const Algebra *algebra)
{
    return algebra->status != ALGEBRA_OK;
}

AlgebraStatus algebra_status(const Algebra *algebra)
{
    return algebra->status;
}

const char *algebra_error(const Algebra *algebra)
{
    return algebra->error;
}

static int64_t full_allowance(const Algebra *algebra)
{
    return MAX_WORK + (int64_t)WORK_PER_INPUT * (int64_t)algebra->symbols.count;
}

void algebra_earn(Algebra *algebra)
{
    if (algebra->work_left < full_allowance(algebra))
        algebra->work_left += WORK_PER_INPUT;
}

void algebra_clear_failure(Algebra *algebra)
{
    algebra->status = ALGEBRA_OK;
    algebra->error = "";
    algebra->work_left = full_allowance(algebra);
}

static const Expr *fail(Algebra *algebra, AlgebraStatus status, const char *message)
{
    if (!algebra->status) {
        algebra->status = status;
        algebra->error = message;
    }
    return ZERO;
}

const Expr *algebra_undefined(Algebra *algebra, const char *message)
{
    return fail(algebra, ALGEBRA_UNDEFINED, message);
}

void algebra_begin_lenient(Algebra *algebra)
{
    algebra->leniency++;
}

const Expr *algebra_end_lenient(Algebra *algebra, const Expr *value)
{
    const Variable *left =
        --algebra->leniency || !algebra->has_undefined ? NULL : undefined_in(value);
    return left ? algebra_undefined(algebra, left->name) : value;
}

static bool take_failure(Algebra *algebra, AlgebraStatus status)
{
    if (algebra->status != status)
        return false;
    algebra->status = ALGEBRA_OK;
    algebra->error = "";
    return true;
}

bool algebra_take_undefined(Algebra *algebra)
{
    return take_failure(algebra, ALGEBRA_UNDEFINED);
}

bool algebra_take_limit(Algebra *algebra)
{
    return take_failure(algebra, ALGEBRA_LIMIT);
}

const Expr *algebra_too_large(Algebra *algebra, const char *what, long limit)
{
    if (algebra->status)
        return ZERO;
    return fail(algebra, ALGEBRA_LIMIT,
                arena_printf(algebra->arena, "formula too large: it passes the limit of %ld %s",
                             limit, what));
}

bool algebra_spend(Algebra *algebra, uint64_t work)
{
    if (work > (uint64_t)algebra->work_left)
        fail(algebra, ALGEBRA_LIMIT, "formula too large: simplifying it passes the limit on work");
    else
        algebra->work_left -= (int64_t)work;
    return !algebra->status;
}

bool algebra_has_room(Algebra *algebra)
{
    const size_t limit = ((size_t)MAX_MEGABYTES << 20) + BYTES_PER_NAME * algebra->symbols.count;
    if (arena_size(algebra->arena) + algebra->outside_bytes > limit)
        algebra_too_large(algebra, "megabytes of memory", (long)(limit >> 20));
    return !algebra->status;
}

void *algebra_alloc(Algebra *algebra, size_t size)
{
    algebra_has_room(algebra);
    return arena_alloc(algebra->arena, (size + 15) / 16 * 16);
}
