/* As counted.c, for bounds in memory. It is derived alone, and as a whole program with -DWHOLE,
 * in which the counts of the whole_ functions must be proved too. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A call of unseen code would end what is known of memory, so visits are counted as output. */
#define visit() putchar('.')
void halve(int *number);
#ifdef WHOLE
void halve(int *number) { *number /= 2; }
int main(void) { return 0; }
#endif

struct list { int count; double *weights; int *keys; char name[300]; struct list *next; };
struct header { int words; };
struct object { int length; };
struct plain { int size; };
struct lent { int amount; };
union either { struct header header; short half; };
static double weights[300];
static int keys[300];
static struct list *current;

static void walk(const struct list *l) { for (int i = 0; i < l->count; i++) visit(); }
static void shorten(struct list *l) { l->count--; }
static void shorten_later(struct list *l) { shorten(l); }
static void weigh(struct list *l, int i) { l->weights[i] = i; l->name[i] = 0; }
static void merge(struct list *a, struct list *b) { for (int i = 0; i < a->count; i++) { visit(); b->count = 2; } }
static void move_on(void) { current = current->next; }
static int shortened(struct list *l) { return --l->count; }
static void times(int a, int b) { (void)b; while (a-- > 0) visit(); }
static void through(int *bound, int *out) { for (int i = 0; i < *bound; i++) { visit(); *out = 3; } }

void exact_passed(int n) { struct list l = {n}; walk(&l); walk(&l); }
void exact_set_through_pointer(int n) { struct list *l = malloc(sizeof *l); l->count = n; walk(l); free(l); }
void exact_other_types_written(int n) { struct list l = {n, weights}; for (int i = 0; i < l.count; i++) { weigh(&l, i); visit(); } }
void exact_counted_down(int n) { struct list l, *p = &l; p->count = n; while (p->count-- > 0) visit(); }
void exact_two_steps(int n) { struct list a, b, *p = &a; p->next = &b; p->next->count = n; walk(p->next); }
void exact_pointer_end(int n) { struct list l = {n, weights}, *p = &l; p->count = n; for (double *w = p->weights; w < p->weights + p->count; w++) visit(); }
void exact_address_taken(int n) { int *p = &n; for (int i = 0; i < n; i++) visit(); *p = 0; }
void exact_copied(int n) { struct list l = {.count = n}, *p = &l; int m = l.count; p->count = 0; while (m-- > 0) visit(); }
void exact_static_root(int n) { static struct list l; current = &l; current->count = n; for (int i = 0; i < current->count; i++) visit(); }
void exact_constant_struct(int n) { static const struct list l = {.name = "x", .count = 3}; for (int i = 0; i < n; i++) walk(&l); }
void exact_nested_constant(int n) { static const struct { struct plain p; int q, r; } c = {{2}, 3}; for (int i = c.r; i < n * c.p.size + c.q; i++) visit(); }
void exact_left_out_is_zero(int n) { struct list l = {.weights = weights}; for (int i = l.count; i < n; i++) visit(); }
static void spell(const struct list *l) { for (const char *c = l->name; c < l->name + l->count; c++) visit(); }
void exact_array_in_struct(int n) { struct list l = {n}; spell(&l); for (char *c = l.name + 3; c != l.name; c--) visit(); }
void whole_same_type_written(int n) { struct list l = {n, 0, keys}; for (int i = 0; i < l.count; i++) { l.keys[i] = 0; visit(); } walk(&l); }

void open_same_field(int n) { struct list l = {n}; merge(&l, &l); }
void open_callee_writes(int n) { struct list l = {n}; for (int i = 0; i < l.count; i++) { visit(); shorten_later(&l); } }
void open_callee_by_pointer(int n) { struct list l = {n}; void (*f)(struct list *) = shorten; f(&l); walk(&l); }
void open_pointer_moves(int n) { struct list a, b = {3}, *p = &a; p->count = n; p = &b; walk(p); }
void open_link_moves(int n) { struct list a, b, c = {3}, *p = &a; p->next = &b; p->next->count = n; a.next = &c; walk(p->next); }
void open_static_moves(int n) { struct list a, b = {3}; a.next = &b; current = &a; current->count = n; move_on(); walk(current); }
void open_overwritten(int n) { struct list a = {n}, b = {3}, *p = &a; *p = b; walk(&a); }
void open_cleared(int n) { struct list l = {n}; memset(&l, 0, sizeof l); walk(&l); }
void open_scanned(int n) { struct plain s = {n}, *p = &s; sscanf("3", "%d", &p->size); while (s.size-- > 0) visit(); }
void open_field_lent(int n) { struct lent s = {n}; halve(&s.amount); while (s.amount-- > 0) visit(); }
void open_pointees(int n) { through(&n, &n); }
void open_pointee_is_element(int n) { int *p = keys; *p = n; keys[0] = 3; for (int i = 0; i < *p; i++) visit(); }
void open_cast(int n) { struct header h = {n}; ((struct object *)&h)->length = 3; while (h.words-- > 0) visit(); }
void open_bytes(int n) { struct header h = {n}; void *p = &h; *(char *)p = 3; while (h.words-- > 0) visit(); }
void open_in_union(int n) { union either u; struct header *h = &u.header; h->words = n; u.half = 3; while (h->words-- > 0) visit(); }
void open_braces_left_out(int n) { static const struct { struct { int a, b; } s; int c; } k = {1, 2, 3}; for (int i = k.s.b + k.c; i < n; i++) visit(); }
void open_nested_designator(int n) { static const struct { struct plain p; } k = {.p.size = 2}; for (int i = k.p.size; i < n; i++) visit(); }
int first_name;
extern int second_name __attribute__((alias("first_name")));
void open_two_names(int n) { first_name = n; second_name = 3; for (int i = 0; i < first_name; i++) visit(); }
void open_array_moves(int n) { struct list a[2], *p = a + 1; char *c = p->name; p--; for (; c > p->name + n; c--) visit(); }
void open_unordered(int n) { struct list l = {n}; times(l.count, shortened(&l)); }
void open_initialised_again(int n)
{
    struct plain *p = NULL;
again:;
    struct plain s = {3};
    if (!p) { p = &s; p->size = n; goto again; }
    for (int i = 0; i < p->size; i++) visit();
}
