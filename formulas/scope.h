/* Which definition holds for each name, and which names each definition uses.
 *
 * Every name that is defined, mentioned or looked up has an entry. Walks keep their own stack, so a
 * chain of definitions may be as long as a file. */
#ifndef FORMULAS_SCOPE_H
#define FORMULAS_SCOPE_H

#include "formulas/bindings.h"
#include "prover/flows.h"

enum { MOST_FUNCTIONS_REACHED = 200 };

typedef struct Entry Entry;
typedef VECTOR(Entry *) EntryList;

struct Entry {
    const char *name;
    const Definition *definition; /* the one that wins; NULL if there is none */
    EntryList uses;
    size_t use_count;
    bool is_summand;   /* its last use is as a term of a sum that is a whole definition */
    bool is_mentioned; /* by a definition, or as one that lost to another */
    bool is_follower;  /* the definition is a program's own, for a constant */
    /* A function reaches itself and those that it calls, at once or through others, as far as one
     * more than the limit. It uses the plain names of them all, so recursion is no circle. */
    EntryList reached;

    /* The state of a walk. */
    enum { WALK_NEW, WALK_OPEN, WALK_DONE } walk;
    size_t next_use;

    /* The expansion's. */
    bool is_time_variable;
    bool is_pending;               /* a long sum that is added up only as a part of its user */
    const Expr *meaning;           /* what replaces the name in counts */
    const Expr *cost;              /* a time-variable's plain time */
    struct Recurrence *recurrence; /* of a function */
    const Entry *failed; /* the definition, its own or one that it uses, that has no value */
};

typedef struct {
    Arena *arena;
    Algebra *algebra;
    Map by_name;
    EntryList entries;
    EntryList by_symbol; /* by id, with gaps: it saves hashing a name */
    EntryList stack;
    size_t function_count;
} Scope;

/* `own` are the subject's definitions. A constant of `flows`, which may be NULL, follows its
 * definition in the program if that uses a name which is bound, and it is not bound itself. Returns
 * NULL after reporting a circle. */
Scope *scope_new(const Workspace *work, DefinitionList own, const Bindings *bindings,
                 const Flows *flows);

Entry *scope_entry(Scope *scope, const char *name);
Entry *scope_entry_of(Scope *scope, const Expr *symbol);
/* NULL if no function has this name. */
Entry *scope_function(Scope *scope, const char *name);

/* Whether a formula or a value stands for it: false too for a name that is left free. */
bool entry_is_defined(const Entry *entry);

typedef void EntryVisitor(void *context, Entry *entry);

/* Visits the entry and all that it uses, each after its own uses, and once in the scope's life. */
void scope_visit(Scope *scope, Entry *root, EntryVisitor *visit, void *context);

#endif
