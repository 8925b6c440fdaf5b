#include "symbolic/recurrence/memo.h"

enum { MOST_CALLS = 3200000, CALLS_KEPT = 1100000, FIRST_BUCKETS = 64 };

struct Memo {
    Arena *arena;
    Call **buckets;
    size_t count, capacity;
    int searches; /* that are open */
};

void memo_free(struct Memo *memo)
{
    if (memo) {
        arena_free(memo->arena);
        *memo = (struct Memo){0};
    }
}

static void grow(struct Memo *memo)
{
    const size_t capacity = memo->capacity ? 4 * memo->capacity : FIRST_BUCKETS;
    Call **buckets = ARENA_ARRAY(memo->arena, Call *, capacity);
    for (size_t i = 0; i < memo->capacity; i++)
        for (Call *call = memo->buckets[i], *next = NULL; call; call = next) {
            next = call->next;
            call->next = buckets[call->hash & (capacity - 1)];
            buckets[call->hash & (capacity - 1)] = call;
        }
    memo->buckets = buckets;
    memo->capacity = capacity;
}

static bool has_keys(const Call *call, const Key *keys, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (call->keys[i].bits != keys[i].bits)
            return false;
    return true;
}

/* Neighbouring small integers share a line of the cache. */
static Call *find_call(struct Memo *memo, const Recurrence *function, const Call *instance,
                       const Key *keys, size_t count)
{
    uint64_t hash = (uint64_t)function->number + (instance ? instance->hash : 0);
    for (size_t i = 0; i < count; i++)
        hash = hash_mix(hash_mix(hash) + (keys[i].bits >> 8)) + (keys[i].bits >> 2 & 63);
    if (memo->count >= memo->capacity)
        grow(memo);
    Call **bucket = &memo->buckets[hash & (memo->capacity - 1)];
    for (Call *call = *bucket; call; call = call->next)
        if (call->function == function && call->instance == instance && has_keys(call, keys, count))
            return call;
    Call *call = arena_alloc(memo->arena, sizeof *call + count * sizeof *keys);
    *call = (Call){function, instance, NULL, *bucket, (uint32_t)hash, false};
    for (size_t i = 0; i < count; i++)
        call->keys[i] = keys[i];
    memo->count++;
    return *bucket = call;
}

Search search_begin(Algebra *algebra, const Group *group, const Key *parameters, bool is_exact)
{
    if (!algebra->memo)
        algebra->memo = ARENA_NEW(algebra->arena, struct Memo);
    struct Memo *memo = algebra->memo;
    if (!memo->searches && memo->count > CALLS_KEPT)
        memo_free(memo);
    if (!memo->arena)
        memo->arena = arena_new();
    memo->searches++;
    /* Estimates descend from another root than exact values, and so never meet them. */
    static const Call EXACT = {.hash = 0}, ESTIMATED = {.hash = 1};
    const Call *root = is_exact ? &EXACT : &ESTIMATED;
    return (Search){.algebra = algebra,
                    .scratch = arena_new(),
                    .values = memo->arena,
                    .instance = find_call(memo, group->members.items[0], root, parameters,
                                          group->parameters.count)};
}

void search_end(Search *search)
{
    for (size_t i = 0; i < search->stack.count; i++)
        search->stack.items[i]->is_waiting = false;
    search->algebra->memo->searches--;
    arena_free(search->scratch);
}

const void *search_need(Search *search, const Recurrence *function, const Key *arguments)
{
    struct Memo *memo = search->algebra->memo;
    if (search->state)
        return NULL;
    Call *call = find_call(memo, function, search->instance, arguments, function->arguments.count);
    if (call->value)
        return call->value;
    if (call->is_waiting) {
        search->state = SEARCH_CIRCULAR;
        search->circle = call;
    } else if (memo->count > MOST_CALLS || search->stack.count > MOST_CALLS) {
        search->state = SEARCH_TOO_LONG;
    } else {
        VECTOR_PUSH(search->scratch, search->stack, call);
    }
    return NULL;
}

const void *search_run(Search *search, const Recurrence *function, const Key *arguments,
                       Attempt *attempt, void *context)
{
    const void *value = search_need(search, function, arguments);
    while (search->stack.count && !search->state) {
        const size_t height = search->stack.count;
        Call *call = VECTOR_LAST(search->stack);
        call->is_waiting = true;
        value = call->value ? call->value : attempt(context, call);
        if (!search->state && search->stack.count == height) {
            search->state = value ? SEARCH_GOING : SEARCH_STOPPED;
            call->value = value;
            call->is_waiting = false;
            search->stack.count -= value != NULL;
        }
    }
    return search->state ? NULL : value;
}
