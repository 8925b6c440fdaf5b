/* Functions of n whose calls of visit are derived, and then counted in a run. The count of each
 * exact_ function must be proved. That of an open_ function may stay open, but must not be wrong. */
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void visit(void);
/* The driver's. They write `shared`, call `reset`, and write through the pointer. */
void change_shared(void);
void call_reset(void);
void halve(int *number);

int shared;
static int hidden;

void reset(void) { hidden = 2; }

#define TRUE 1
#define FALSE 0
#define LARGER(a, b) ({ __typeof__(a) a_ = (a), b_ = (b); a_ > b_ ? a_ : b_; })
#define TWICE(statement) do { statement; statement; } while (0)
#define likely(test) __builtin_expect(!!(test), 1)

/* ---- Parts of a for, and operators that only the text tells apart ---- */

void exact_no_first_part(int n) { int i = 0; for (; i < n; i++) visit(); }
void exact_no_test(int n) { for (int i = 0;; i++) { if (i >= n) break; visit(); } }
void exact_no_step(int n) { for (int i = 0; i < n;) { visit(); i += 2; } }
void exact_only_test(int n) { for (; n > 0;) { visit(); --n; } }
void exact_only_step(int n) { for (;; n--) { if (n <= 0) return; visit(); } }
void exact_only_first_part(int n) { for (int i = n;;) { if (i-- < 1) break; visit(); } }
void exact_pre_decrement(int n) { while (--n > 0) visit(); }
void exact_comma(int n) { int i = 0; while (visit(), i++ < n) ; }
void exact_assignment_in_test(int n) { int i = 0; while ((i = i + 3) <= n) visit(); }
void exact_chained(int n) { int i, j; for (i = j = n; i + j > 0; i--) visit(); }
void exact_complement(int n) { for (int i = ~n; i < 0; i++) visit(); }
void exact_negation(int n) { for (int i = -n; !(i > n); i++) visit(); }
void exact_statement_expression(int n) { for (int i = 0, m = LARGER(n, 5); i < m; i++) visit(); }
void exact_macro_of_statements(int n) { for (int i = 0; i < n; i++) TWICE(visit()); }
void exact_expected(int n) { for (int i = 0; likely(i < n); i++) visit(); }
void exact_elvis(int n) { for (int i = n ?: 4; i > 0; i--) visit(); }
void exact_truth_as_number(int n) { for (int i = (n > 2 && n < 9) + (n == 3); i > 0; i--) visit(); }
void exact_short_circuit(int n) { for (int i = 0; i < n; i++) (void)(i < 3 || (visit(), 0)); }
void exact_choice_of_calls(int n) { for (int i = 0; i < n; i++) i % 3 ? visit() : (void)0; }
void exact_flag(int n) { int done = FALSE; while (!done) { visit(); if (--n <= 0) done = TRUE; } }
void exact_unevaluated(int n) { (void)sizeof(n++); __typeof__(n--) m = n; while (m-- > 0) visit(); }
void exact_varying_size(int n) { char a[(visit(), n + 1)]; a[0] = 0; (void)a; }
void exact_generic(int n) { for (int i = _Generic(n, int: n, default: 1.5); i > 0; i--) visit(); }
void exact_chosen(int n) { for (int i = __builtin_choose_expr(0, 1, n); i > 0; i--) visit(); }
void exact_absolute(int n) { for (int i = abs(n - 5); i > 0; i--) visit(); }

/* ---- Jumps ---- */

void exact_continue_in_do(int n) { int i = 0; do { if (i > 2) continue; visit(); } while (++i < n); }
void exact_goto(int n) { again: if (n > 0) { visit(); n--; goto again; } }
void exact_default_first(int n)
{
    for (int i = 0; i < n; i++)
        switch (i) {
        default: visit(); __attribute__((fallthrough));
        case 1: case 2: visit(); break;
        case 4 ... 6: continue;
        }
}
void exact_local_labels(int n)
{
    ({ __label__ out; if (n > 3) goto out; visit(); out:; });
    ({ __label__ out; if (n > 7) goto out; visit(); out:; });
}
void open_duff(int n)
{
    int rounds = (n + 3) / 4;
    switch (n % 4) {
    case 0: do { visit();
    case 3:      visit();
    case 2:      visit();
    case 1:      visit();
            } while (--rounds > 0);
    }
}
void open_into_a_loop(int n) { int i = 0; if (n & 1) goto in; for (; i < n; i++) { visit(); in: visit(); } }
static _Noreturn void stop(void) { exit(0); }
void exact_no_return(int n) { for (int i = 0; i < n; i++) { if (i == 5) stop(); visit(); } visit(); }

/* ---- Widths and conversions ---- */

void exact_truncating(int n) { for (int i = (3 - n) / 2; i < 0; i++) visit(); }
void exact_remainder(int n) { for (int i = (3 - n) % 4; i < 0; i++) visit(); }
void exact_to_bool(int n) { bool b = n; for (int i = 0; i < b + b; i++) visit(); }
void exact_promoted(int n) { unsigned char a = 200; for (int i = 390; i < a + a; i++) visit(); (void)n; }
void exact_large_unsigned(int n) { for (uint64_t i = UINT64_MAX; i > UINT64_MAX - 3; i--) visit(); (void)n; }
void open_unsigned_comparison(int n) { for (int i = -1; i < (unsigned)n; i++) visit(); }
void open_unsigned_countdown(int n) { for (unsigned i = n - 1; i < (unsigned)n; i--) visit(); }
void open_unsigned_post_decrement(int n) { size_t i = n; while (i--) visit(); }
void open_narrowed(int n) { for (signed char c = n; c > 0; c--) visit(); }
void open_narrow_update(int n) { uint8_t c = 100; c += n; c *= 2; while (c--) visit(); }
void open_mixed_update(int n) { int i = -8; i /= 2u; for (i %= 5; i < n; i++) visit(); }
void open_real_update(int n) { int i = n; i *= 0.5; while (i-- > 0) visit(); }
void open_bool_step(int n) { bool b = 0; for (int i = 0; i < n; i++) { b--; if (b) visit(); } }
void open_bit_field(int n) { struct { unsigned b : 3; } s; for (int i = (s.b = n); i > 0; i--) visit(); }
void open_stepped_bit_field(int n) { struct { unsigned b : 2; } s = {0}; int i = (s.b += n); while (i--) visit(); }
void open_bit_shifted_out(int n) { volatile int never = 0; for (unsigned u = 1; u; u <<= 5) if (never) return; visit(); }
static void if_negative(short data, int value) { if (data < 0) return; if (value < 0) visit(); }
void open_narrowed_beside_data(int n) { static unsigned long wide = 0x1E85A7B05; static short data[1]; if_negative(data[0], wide); }
static void narrow(unsigned value) { if_negative(0, value); }
void open_narrowed_data(int n) { static unsigned data[1] = {0x90000000}; narrow(data[0]); }
void exact_mask_shifted_out(int n) { while (n-- > 0) for (uint32_t m = 1; m; m <<= 3) visit(); }
void exact_byte_shifted_out(int n) { uint8_t m = 3; do visit(); while (m <<= 1); }
void exact_shift_register(int n) { uint8_t r = 1; do { r = r >> 1 ^ (-(r & 1) & 0xB8); visit(); } while (r != 1); }
void open_mask_set_on_the_way(int n) { for (uint8_t m = 1; m; m <<= 1) { visit(); if (m == n) m = 64; } }
static void if_sum_wraps(unsigned x) { unsigned y = x + 500000000u; if (y < x) visit(); }
void open_sum_of_data_wraps(int n) { static unsigned data[1] = {4000000000u}; if_sum_wraps(data[0]); }
void exact_bit_of_an_odd_counter(int n) { for (int i = 1; i < 4; i += 2) if ((i & 6) % 4 == 2) visit(); }
void open_wide(int n) { for (__int128 i = 0; i < n; i++) visit(); }
void open_real(int n) { for (float x = 0; x < n; x += 0.5f) visit(); }

/* ---- Pointers as counters ---- */

static long cells[1000];
struct triple { int a, b, c; };

static void sweep(const long *from, const long *to) { while (from < to) { visit(); from++; } }
static void sweep_array(long items[], int count) { for (long *p = items; p != items + count; ++p) visit(); }

void exact_pointer_passed(int n) { sweep(cells, cells + n); }
void exact_array_parameter(int n) { sweep_array(cells, n); }
void exact_pointer_down(int n) { for (long *p = &cells[n]; p > cells; p -= 2) visit(); }
void exact_pointer_difference(int n) { long *p = cells, *q = &p[n]; for (long i = q - p; i > 0; i--) visit(); }
void exact_bytes(int n) { for (char *p = (char *)cells; p < (char *)(cells + n); p++) visit(); }
void exact_allocated(int n)
{
    struct triple *items = malloc(1000 * sizeof *items);
    for (struct triple *p = items; p < items + n; p++)
        visit();
    free(items);
}
void open_back_from_bytes(int n)
{
    long *end = (long *)((char *)cells + n * sizeof(long));
    for (long *p = cells; p < end; p++)
        visit();
}
void open_part_of_an_element(int n)
{
    struct triple *start = (struct triple *)cells, *end = (struct triple *)((char *)start + 4 * n);
    for (struct triple *p = start; p < end; p++)
        visit();
}
void open_rows(int n) { static int m[300][3]; for (int *p = m[0]; p < m[n]; p++) visit(); }
void open_two_arrays(int n) { static long other[2]; long *p = n > 2 ? cells : other; if (p == cells) visit(); }
void open_null(int n) { long *p = n > 2 ? cells : NULL; if (p) visit(); if (p == NULL) TWICE(visit()); }

/* ---- What else may write a bound ---- */

struct range { int low, high; };
static void over(struct range r) { for (int i = r.low; i < r.high; i++) visit(); }
static int next_hidden(void) { return ++hidden; }
static void set(int *place, int value) { *place = value; }

void exact_fields(int n) { struct range r = {1, n}, s; s = r; s.high++; over(s); }
void exact_designated(int n) { struct range r = {.high = n, .low = 2}; over(r); }
void exact_static_counter(int n) { static int i; int m = 0; for (i = 0; i < n; i++) m++; while (m--) visit(); }
void open_aliased(int n) { int *p = &n; for (int i = 0; i < n; i++) { visit(); *p -= 1; } }
void open_passed_by_address(int n) { set(&n, 3); while (n--) visit(); }
void open_lent(int n) { halve(&n); while (n--) visit(); }
void open_copied_over(int n) { int three = 3; memcpy(&n, &three, sizeof n); while (n--) visit(); }
void open_field_aliased(int n) { struct range r = {0, n}; ((int *)&r.low)[1] = 2; over(r); }
void open_union(int n) { union { int i; unsigned char c; } u; u.i = n; u.c = 3; while (u.i--) visit(); }
void open_anonymous_union(int n) { struct { union { int a, b; }; } s; s.a = n; s.b = 2; while (s.a--) visit(); }
void open_struct_overwritten(int n) { struct range r = {0, n}; r = (struct range){1, 3}; over(r); }
void open_braces_left_out(int n) { struct { int a[2], b; } s = {1, 2, n}; while (s.b--) visit(); }
void open_designated_then_next(int n) { struct triple t = {.b = 1, n}; while (t.c--) visit(); while (t.b--) visit(); }
void open_external(int n) { shared = n; change_shared(); for (int i = shared; i > 0; i--) visit(); }
void open_called_back(int n) { hidden = n; call_reset(); for (int i = hidden; i > 0; i--) visit(); }
void open_volatile(int n) { volatile int m = n; while (m-- > 0) visit(); }
void open_unordered(int n) { hidden = n; for (int i = hidden + next_hidden(); i > 0; i--) visit(); }
static void first_times(int a, int b) { (void)b; while (a-- > 0) visit(); }
void open_unordered_arguments(int n) { hidden = n; first_times(hidden, next_hidden()); }
void open_unordered_statements(int n) { hidden = n; first_times(({ int h = hidden; h; }), next_hidden()); }
void open_assembly(int n) { __asm__("" : "=r"(n) : "0"(3)); while (n--) visit(); }
void exact_assembly_input(int n) { for (int i = 0; i < n; i++) { __asm__ volatile("" ::"r"(i)); visit(); } }
static int compare(const void *a, const void *b) { hidden = 1; return a < b; }
void open_sorted(int n) { hidden = n; qsort(cells, 2, sizeof *cells, compare); for (int i = hidden; i--;) visit(); }

/* ---- Pointers to functions ---- */

static void once(int n) { (void)n; visit(); }
static void many(int n) { while (n-- > 0) visit(); }
static void apply(void (*f)(int), int n) { (*f)(n); }

void exact_function_passed(int n) { apply(many, n); }
void exact_function_chosen(int n) { void (*f)(int) = n > 3 ? once : &many; f(n); }
void open_function_table(int n) { static void (*const table[])(int) = {once, many}; table[n & 1](n); }
