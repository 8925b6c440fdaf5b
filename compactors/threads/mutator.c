/* The script is a walk over a copy of the old heap, written down in new addresses. */
#include "compactors/threads/mutator.h"

#include "support/random.h"
#include "support/vector.h"

#include <inttypes.h>

/* The upper limit keeps the pages that are opened out of turn within Linux's 65530 mappings. */
enum { LEAST_ACCESSES = 64, MOST_ACCESSES = 1 << 16 };

typedef struct {
    Arena *arena;
    const Heap *heap;
    Random random;
    Word *words;         /* the old heap, with the writes so far */
    Word *new_addresses; /* by cell / HEADER_WORDS */
    VECTOR(Word) live;
    VECTOR(Access) accesses;
} Walk;

/* Nil and the roots stay where they are. */
static Word moved(const Walk *walk, Word address)
{
    if (address < walk->heap->store.start)
        return address;
    const Word cell = heap_cell_at(walk->heap, address);
    return walk->new_addresses[cell / HEADER_WORDS] + (address - cell);
}

static Word read_word(Walk *walk, Word address, bool is_pointer)
{
    const Word value = walk->words[address], seen = is_pointer ? moved(walk, value) : value;
    VECTOR_PUSH(walk->arena, walk->accesses,
                (Access){moved(walk, address), seen, seen, false, is_pointer});
    return value;
}

static void write_word(Walk *walk, Word address, bool is_pointer, Word value)
{
    read_word(walk, address, is_pointer);
    Access *access = &VECTOR_LAST(walk->accesses);
    access->is_write = true;
    access->value = is_pointer ? moved(walk, value) : value;
    walk->words[address] = value;
}

static Word below(Walk *walk, size_t bound)
{
    return (Word)random_below(&walk->random, bound);
}

static Word any_cell(Walk *walk)
{
    return walk->live.items[below(walk, walk->live.count)];
}

/* Returns a pointer of the cell's, or nil. A write comes first, so that writes trap too. */
static Word visit_cell(Walk *walk, Word cell)
{
    const Word size = walk->words[cell + SIZE_FIELD], pointers = walk->words[cell + COUNT_FIELD];
    if (size > HEADER_WORDS && below(walk, 2)) {
        const Word field = below(walk, size - HEADER_WORDS);
        write_word(walk, cell + HEADER_WORDS + field, field < pointers,
                   field < pointers ? any_cell(walk) : below(walk, WORD_LIMIT));
    }
    read_word(walk, cell + SIZE_FIELD, false);
    read_word(walk, cell + COUNT_FIELD, false);
    if (size > HEADER_WORDS + pointers)
        read_word(walk, cell + size - 1, false);
    return pointers ? read_word(walk, cell + HEADER_WORDS + below(walk, pointers), true) : NIL;
}

static Word visit_root(Walk *walk)
{
    const Word root = 1 + below(walk, walk->heap->store.roots);
    const Word target = read_word(walk, root, true);
    write_word(walk, root, true, any_cell(walk));
    return target;
}

static void place_cells(Walk *walk, Arena *scratch)
{
    const Store *store = &walk->heap->store;
    Word address = store->to_start;
    for (Word cell = store->start; cell < store->stop; cell += walk->words[cell + SIZE_FIELD]) {
        if (walk->heap->flags[cell] & CELL_IS_LIVE) {
            VECTOR_PUSH(scratch, walk->live, cell);
            walk->new_addresses[cell / HEADER_WORDS] = address;
            address += walk->words[cell + SIZE_FIELD];
        }
    }
}

Script mutator_script(Arena *arena, const Heap *heap, uint64_t seed)
{
    const Store *store = &heap->store;
    Arena *scratch = arena_new();
    Walk walk = {arena,
                 heap,
                 {seed},
                 arena_copy(scratch, heap->unmarked, store->stop * sizeof(Word)),
                 .new_addresses = ARENA_ARRAY(scratch, Word, store->stop / HEADER_WORDS)};
    place_cells(&walk, scratch);
    const size_t length =
        LEAST_ACCESSES + (size_t)store->live_words / store->page_words * ACCESSES_PER_TURN;
    Word target = NIL;
    while (walk.live.count && walk.accesses.count < length && walk.accesses.count < MOST_ACCESSES) {
        if (target == NIL && store->roots)
            target = visit_root(&walk);
        target = visit_cell(&walk, target == NIL ? any_cell(&walk) : heap_cell_at(heap, target));
        if (below(&walk, 8) == 0) /* or it could circle in one page for ever */
            target = NIL;
    }
    arena_free(scratch);
    return (Script){walk.accesses.items, walk.accesses.count};
}

uint64_t script_traps(Script script, const Store *store)
{
    Arena *scratch = arena_new();
    bool *is_touched = ARENA_ARRAY(scratch, bool, store->live_words / store->page_words + 1);
    uint64_t traps = 0;
    for (size_t i = 0; i < script.count; i++) {
        if (script.items[i].address < store->to_start)
            continue;
        const size_t page = (script.items[i].address - store->to_start) / store->page_words;
        traps += !is_touched[page] && page >= i / ACCESSES_PER_TURN;
        is_touched[page] = true;
    }
    arena_free(scratch);
    return traps;
}

static volatile Word *word_at(const Mutator *mutator, Word address)
{
    const Store *store = mutator->store;
    return address < store->to_start ? &store->m[address]
                                     : &mutator->to_space[address - store->to_start];
}

static void expect_value(Mutator *mutator, const Access *access, bool is_undoing)
{
    const Word found = *word_at(mutator, access->address);
    if (found != access->value && !mutator->wrong) {
        mutator->wrong = access;
        mutator->found = found;
        mutator->is_lost_write = is_undoing;
    }
}

void mutator_access(Mutator *mutator, const Access *access)
{
    if (access->is_write)
        *word_at(mutator, access->address) = access->value;
    else
        expect_value(mutator, access, false);
}

void mutator_undo(Mutator *mutator, Script script)
{
    for (size_t i = script.count; i-- > 0;) {
        const Access *access = &script.items[i];
        if (access->is_write) {
            expect_value(mutator, access, true);
            *word_at(mutator, access->address) = access->before;
        }
    }
}

const char *mutator_fault(Arena *arena, const Mutator *mutator)
{
    const Access *access = mutator->wrong;
    if (!access)
        return NULL;
    const bool is_old = access->is_pointer && mutator->found >= mutator->store->start &&
                        mutator->found < mutator->store->stop;
    return arena_printf(
        arena, "the mutator %s: the word at %" PRIu64 " is %" PRIu64 " and should be %" PRIu64,
        mutator->is_lost_write ? "lost a write"
        : is_old               ? "saw an old pointer"
                               : "saw a wrong word",
        (uint64_t)access->address, (uint64_t)mutator->found, (uint64_t)access->value);
}
