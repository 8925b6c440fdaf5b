/* cmocka, with the headers that it needs before it. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "support/arena.h"

/* A test whose *state is an arena that is freed after it. */
#define ARENA_TEST(test) cmocka_unit_test_setup_teardown(test, arena_test_begin, arena_test_end)

static inline int arena_test_begin(void **state)
{
    *state = arena_new();
    return 0;
}

static inline int arena_test_end(void **state)
{
    arena_free(*state);
    return 0;
}

#endif
