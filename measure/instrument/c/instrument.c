/* Besides counters, functions may get a frame, which tells the run-time support whether the code
 * now running is in the graph. The entry has one, and so has each function outside the graph, since
 * a library may call it back; if some calls are hidden, all have. */
#include "measure/instrument/c/instrument.h"

#include <string.h>

typedef struct {
    const Instrumentation *plan;
    Additions additions;
    KeyMap constructs;          /* by CNode */
    KeyMap unplaced;            /* by Block.id: a counter for a statement that starts there */
    KeyMap operands;            /* by CNode: its counter */
    const Construct *statement; /* being walked */
} Planner;

/* The call of a function of the run-time support, such as "count(%zu)". */
PRINTF_LIKE(2, 3) static char *support_call(const Planner *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *call = arena_vprintf(self->additions.arena, format, arguments);
    va_end(arguments);
    return arena_printf(self->additions.arena, "%s%s", self->additions.prefix, call);
}

static void add(Planner *self, const CNode *node, When when, const char *call)
{
    additions_add(&self->additions, node, when, call);
}

/* Nothing can follow the statement that gives a statement expression its value: "x; })". */
static bool can_follow(const Construct *statement)
{
    const CNode *node = statement->syntax;
    if (!node || !c_is_statement(node))
        return false;
    const CDeclaration *function = statement->start->owner->syntax;
    const char *next = function->unit->text + node->end;
    next += strspn(next, " \t\n");
    return node->kind != C_EXPRESSION || *next != '}' || next[1 + strspn(next + 1, " \t\n")] != ')';
}

/* ---- Counters ---- */

/* Where && or || gives a value, each outcome is a block that only stores its 0 or 1. */
static bool is_truth_value(const Block *block)
{
    const CNode *node = block->role == BLOCK_LINK && block->part ? block->part->syntax : NULL;
    const Instruction *store = block->last;
    return node && node->kind == C_BINARY && (node->op == C_AND || node->op == C_OR) && store &&
           store->opcode == OP_STORE && !store->previous && store->left->opcode == OP_NUMBER;
}

bool c_can_count(const Block *block)
{
    switch (block->role) {
    case BLOCK_ENTRY:
    case BLOCK_THEN:
    case BLOCK_ELSE:
    case BLOCK_CASE_ARM:
    case BLOCK_LOOP_BODY:
    case BLOCK_LOOP_TEST:
    case BLOCK_LABEL:
    case BLOCK_OPERAND:
        return true;
    case BLOCK_AFTER:
        return can_follow(block->statement);
    default:
        return is_truth_value(block);
    }
}

static void add_counter(Planner *self, const Block *block, char *counter)
{
    Arena *arena = self->additions.arena;
    const CNode *node = block->statement->syntax;
    if (!c_can_count(block))
        keymap_put(arena, &self->unplaced, block->id, counter);
    else if (is_truth_value(block))
        add(self, block->part->syntax, block->last->left->number ? WHEN_TRUE : WHEN_FALSE, counter);
    else if (block->role == BLOCK_OPERAND)
        keymap_put(arena, &self->operands, (uintptr_t)block->part->syntax, counter);
    else if (block->role == BLOCK_ENTRY)
        add(self, ((const CDeclaration *)block->owner->syntax)->body, WHEN_BEFORE, counter);
    else if (block->role == BLOCK_AFTER)
        add(self, node, WHEN_AFTER, counter);
    else if (block->role == BLOCK_CASE_ARM)
        add(self, node, WHEN_CHOSEN, counter);
    else if (node->kind == C_IF)
        add(self, node->test, block->role == BLOCK_THEN ? WHEN_TRUE : WHEN_FALSE, counter);
    else if (node->kind == C_SWITCH)
        add(self, node->body, WHEN_UNMATCHED, counter);
    else if (node->kind == C_CASE)
        add(self, c_after_cases(node), WHEN_BEFORE, counter);
    else if (block->role == BLOCK_LOOP_TEST && node->test)
        add(self, node->test, WHEN_BEFORE, counter);
    else
        add(self, node->body, WHEN_BEFORE, counter);
}

/* An arm of ?: is counted in the test, since (count, 0) would be no null pointer. */
static void count_operand(Planner *self, const CNode *node, const CNode *operand)
{
    const char *counter = operand ? keymap_get(&self->operands, (uintptr_t)operand) : NULL;
    if (counter && node->kind == C_CONDITIONAL && node->left)
        add(self, node->test, operand == node->left ? WHEN_TRUE : WHEN_FALSE, counter);
    else if (counter)
        add(self, operand, WHEN_BEFORE, counter);
}

static bool halts(const CNode *node)
{
    const CNode *callee = node->kind == C_CALL ? c_without_casts(node->left) : NULL;
    return callee && callee->kind == C_NAME && callee->declaration->never_returns;
}

/* Adds what only the tree can place. Of the statements that start with one block, the outermost
 * comes first, and takes its counter. */
static void add_in_tree(void *context, CNode *node)
{
    Planner *self = context;
    const Construct *around = self->statement;
    const Construct *own = keymap_get(&self->constructs, (uintptr_t)node);
    self->statement = own ? own : around;
    const char *counter = own ? keymap_get(&self->unplaced, own->start->id) : NULL;
    if (counter && *counter) {
        add(self, node, WHEN_BEFORE, counter);
        keymap_put(self->additions.arena, &self->unplaced, own->start->id, "");
    }
    count_operand(self, node, node->left);
    count_operand(self, node, node->right);
    if (halts(node))
        add(self, node, WHEN_BEFORE,
            support_call(self, "ending(%u)", ENDING_HALT + self->statement->id));
    c_visit_parts(node, add_in_tree, self);
    self->statement = around;
}

/* ---- Frames ---- */

static void add_frames(Planner *self)
{
    const FlowGraph *graph = self->plan->graph;
    const CProgram *program = graph->syntax;
    KeyMap reached = {0};
    for (size_t i = 0; i < graph->routines.count; i++)
        keymap_put(self->additions.arena, &reached, (uintptr_t)graph->routines.items[i]->syntax,
                   graph->routines.items[i]);
    for (size_t i = 0; i < program->functions.count; i++) {
        const CDeclaration *function = program->functions.items[i];
        const RoutineGraph *routine = keymap_get(&reached, (uintptr_t)function);
        if (routine ? routine == graph->entry || graph->hidden_calls.count
                    : !function->is_in_system)
            add(self, function->body, WHEN_CALLED,
                support_call(self, "enter(%s%s)", self->additions.prefix,
                             frame_kind(graph, routine)));
    }
}

/* All the calls of a statement say the same, as their order is the compiler's choice. */
static void announce_calls(Planner *self)
{
    const FlowGraph *graph = self->plan->graph;
    bool *hides = ARENA_ARRAY(self->additions.arena, bool, graph->construct_count);
    for (size_t i = 0; i < graph->hidden_calls.count; i++) {
        const CallSite *site = graph->hidden_calls.items[i];
        hides[site->call->statement->id] = true;
        add(self, site->part->syntax, WHEN_BEFORE, support_call(self, "hide(1)"));
    }
    for (size_t i = 0; graph->hidden_calls.count && i < graph->routines.count; i++) {
        for (size_t j = 0; j < graph->routines.items[i]->calls.count; j++) {
            const CallSite *site = graph->routines.items[i]->calls.items[j];
            if (!hides[site->call->statement->id])
                add(self, site->part->syntax, WHEN_BEFORE, support_call(self, "hide(0)"));
        }
    }
}

/* ---- Watches ---- */

bool c_can_watch(const FlowGraph *graph, Watch watch)
{
    const CDeclaration *variable = watch.variable->syntax;
    if (!variable || watch.variable->is_length || watch.variable->kind == VARIABLE_CONSTANT)
        return false;
    const CTypeKind kind = variable->type->kind;
    if (kind != C_TYPE_INTEGER && kind != C_TYPE_BOOL && kind != C_TYPE_POINTER)
        return false;
    if (!watch.after)
        return !variable->owner ||
               (variable->kind == C_PARAMETER && variable->owner == graph->entry->syntax);
    const RoutineGraph *routine = watch.after->start->owner;
    return routine->is_reached && watch.after->kind == CONSTRUCT_SIMPLE &&
           can_follow(watch.after) && (!variable->owner || variable->owner == routine->syntax);
}

/* A pointer's symbol counts in its elements. A variable at file scope may be hidden at the place,
 * or be another unit's, so it is read by a function at the end of its own. */
static void add_watch(Planner *self, Watch watch, size_t index)
{
    Arena *arena = self->additions.arena;
    const CDeclaration *variable = watch.variable->syntax;
    const char *value = variable->name;
    if (variable->type->kind == C_TYPE_POINTER) {
        const int64_t size = variable->type->target->size;
        value = arena_printf(arena, "(unsigned long)%s / %ld", value, size > 0 ? (long)size : 1);
    }
    const char *note =
        support_call(self, "note(%zu, %s, %s > 0, %d)", index, value, value, watch.after != NULL);
    if (!variable->owner) {
        const char *reader = support_call(self, "watch%zu", index);
        additions_append(&self->additions, variable->unit,
                         arena_printf(arena, "void %s(void) { %s; }", reader, note));
        note = arena_printf(arena, "({ void %s(void); %s(); })", reader, reader);
    }
    if (watch.after)
        add(self, watch.after->syntax, WHEN_AFTER, note);
    else
        add(self, ((const CDeclaration *)self->plan->graph->entry->syntax)->body, WHEN_BEFORE,
            note);
}

Additions c_plan_additions(Arena *arena, const Instrumentation *plan, const char *prefix)
{
    const FlowGraph *graph = plan->graph;
    Planner self = {.plan = plan, .additions = {.arena = arena, .prefix = prefix}};
    const Construct **constructs = constructs_by_id(arena, graph);
    for (size_t i = 0; i < graph->construct_count; i++)
        if (constructs[i] && constructs[i]->syntax)
            keymap_put(arena, &self.constructs, (uintptr_t)constructs[i]->syntax,
                       (void *)constructs[i]);
    add_frames(&self);
    announce_calls(&self);
    for (size_t i = 0; i < plan->counted.count; i++)
        add_counter(&self, plan->counted.items[i], support_call(&self, "count(%zu)", i));
    for (size_t i = 0; i < graph->routines.count; i++) {
        self.statement = graph->routines.items[i]->body;
        add_in_tree(&self, ((const CDeclaration *)graph->routines.items[i]->syntax)->body);
    }
    for (size_t i = 0; i < plan->options->watched.count; i++)
        add_watch(&self, plan->options->watched.items[i], i);
    return self.additions;
}
