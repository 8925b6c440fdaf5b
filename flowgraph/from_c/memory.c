/* Bounds that lie in memory: `v->len`, `*n`, or a variable whose address is taken.
 *
 * Each such access path that a function's loops depend on gets a variable in that function. It is
 * made unknown wherever the path, or a pointer on it, may be written. A path from a parameter or
 * from a static is one more parameter, which callers pass from paths of their own. */
#include "flowgraph/from_c/aliasing.h"
#include "flowgraph/from_c/lowering.h"

#include <string.h>

enum { MOST_PATHS = 48, MOST_PATHS_FOR_CALLEES = 24 };

typedef struct Path {
    const struct Path *parent;
    const CDeclaration *root;
    const char *field; /* of its parent; NULL for the root, and for what its parent points to */
    const CType *type;
    Access access;
    CStorage storage; /* it has a variable if it is followed; that of an array is its address */
} Path;

struct CMemory {
    CLowering *lowering;
    const CDeclaration *function;
    VECTOR(Path *) paths; /* each after its parent */
    size_t room;          /* how many there may be; 0 once they are all found */
    KeyMap bounds;        /* by CDeclaration.id: the variables that loops' headings name */
    const CNode *loop;    /* being searched */
};

static Aliasing *aliasing(CLowering *lowering)
{
    if (!lowering->aliasing)
        lowering->aliasing =
            aliasing_of(lowering->builder.arena, lowering->program, lowering->is_closed);
    return lowering->aliasing;
}

/* ---- Paths ---- */

/* Finds the path that is like the model, or adds it if there is room. */
static Path *path_like(CMemory *self, Path model)
{
    for (size_t i = 0; i < self->paths.count; i++) {
        Path *path = self->paths.items[i];
        if (path->parent == model.parent && path->root == model.root &&
            (!model.field || strcmp(path->field, model.field) == 0))
            return path;
    }
    if (self->paths.count >= self->room || model.type->is_volatile)
        return NULL;
    const AccessKind kind = model.field    ? ACCESS_FIELD
                            : model.parent ? ACCESS_POINTEE
                                           : ACCESS_VARIABLE;
    const CDeclaration *variable = model.field    ? model.parent->access.variable
                                   : model.parent ? NULL
                                                  : model.root;
    model.access = access_to(aliasing(self->lowering), kind, model.type, variable, model.field);
    Arena *arena = self->lowering->builder.arena;
    VECTOR_PUSH(arena, self->paths, arena_copy(arena, &model, sizeof model));
    return VECTOR_LAST(self->paths);
}

static Path *root_path(CMemory *self, const CDeclaration *variable)
{
    const bool is_variable =
        variable->kind == C_STATIC || variable->kind == C_LOCAL || variable->kind == C_PARAMETER;
    return is_variable && !variable->is_weak && !variable->has_other_name &&
                   !variable->is_in_system && !c_is_named_constant(variable)
               ? path_like(self, (Path){.root = variable, .type = variable->type})
               : NULL;
}

/* One step on: to a field, or for NULL through a pointer. */
static Path *path_after(CMemory *self, const Path *parent, const char *field)
{
    if (!parent || parent->type->kind != (field ? C_TYPE_STRUCT : C_TYPE_POINTER))
        return NULL;
    const CDeclaration *member = field ? c_field_of(parent->type, field) : NULL;
    if (field && (!member || member->is_overlaid))
        return NULL;
    return path_like(self, (Path){parent, parent->root, field,
                                  .type = field ? member->type : parent->type->target});
}

static Path *path_of(CMemory *self, const CNode *place);

static Path *pointee_of(CMemory *self, const CNode *pointer)
{
    pointer = c_without_parentheses(pointer);
    while (pointer->kind == C_CAST && have_one_layout(pointer->type, pointer->left->type))
        pointer = c_without_parentheses(pointer->left);
    return pointer->op == C_ADDRESS ? path_of(self, pointer->left)
                                    : path_after(self, path_of(self, pointer), NULL);
}

static Path *path_of(CMemory *self, const CNode *place)
{
    place = c_without_parentheses(place);
    if (place->type->is_volatile)
        return NULL;
    if (place->kind == C_NAME)
        return root_path(self, place->declaration);
    if (place->kind == C_MEMBER)
        return path_after(self,
                          place->op ? pointee_of(self, place->left) : path_of(self, place->left),
                          place->name);
    return place->op == C_DEREFERENCE ? pointee_of(self, place->left) : NULL;
}

/* The caller's path for one that its callee has from outside. */
static Path *path_passed(CMemory *self, const Path *path, const CDeclaration *callee,
                         const CNode *call)
{
    if (path->parent && (path->parent->parent || path->field || path->root->kind == C_STATIC))
        return path_after(self, path_passed(self, path->parent, callee, call), path->field);
    if (path->root->kind == C_STATIC)
        return root_path(self, path->root);
    for (size_t i = 0; i < callee->parameters.count && i < call->list.count; i++) {
        const CNode *argument = call->list.items[i];
        if (callee->parameters.items[i] == path->root &&
            argument->type->kind == path->root->type->kind)
            return path->parent ? pointee_of(self, argument) : path_of(self, argument);
    }
    return NULL;
}

static const char *name_of(Arena *arena, const Path *path)
{
    if (!path->parent)
        return c_name_in_formulas(arena, path->root->name);
    const char *start = name_of(arena, path->parent);
    return path->field ? arena_printf(arena, "%s_%s", start, c_name_in_formulas(arena, path->field))
           : path->type->kind == C_TYPE_STRUCT ? start
                                               : arena_printf(arena, "%s_value", start);
}

/* What storage.c follows needs no more. */
static bool has_storage(const Path *path)
{
    const CDeclaration *variable = path->access.variable;
    return variable && (!variable->is_address_taken || variable->type->is_const);
}

static void follow(CMemory *self, Path *path)
{
    CLowering *lowering = self->lowering;
    if (!path || path->storage.variable || has_storage(path))
        return;
    const bool is_array = path->field && path->type->kind == C_TYPE_ARRAY;
    const ScalarType type = is_array ? SCALAR_UNBOUNDED : c_scalar_of(lowering, path->type);
    if (type.kind != SCALAR_INTEGER)
        return;
    const Variable model = {.type = type,
                            .kind =
                                path->root->kind == C_LOCAL ? VARIABLE_LOCAL : VARIABLE_PARAMETER,
                            .is_field = path->parent != NULL,
                            .is_number = path->type->kind == C_TYPE_INTEGER,
                            .is_pointer = is_array || path->type->kind == C_TYPE_POINTER,
                            .name = name_of(lowering->builder.arena, path),
                            .span = path->root->span,
                            .owner = lowering->routines[self->function->id],
                            .syntax = path->parent ? NULL : path->root};
    path->storage = (CStorage){builder_add_variable(&lowering->builder, model), path->type, NULL};
}

/* ---- Which are followed ---- */

typedef struct {
    const CDeclaration *variable;
    bool is_found;
} WriteSearch;

static void find_write(void *context, CNode *node)
{
    WriteSearch *search = context;
    const CNode *place = c_is_write(node) ? c_without_parentheses(node->left) : node;
    search->is_found |= (node->kind == C_DECLARATOR || (place != node && place->kind == C_NAME)) &&
                        place->declaration == search->variable;
    if (!search->is_found)
        c_visit_parts(node, find_write, search);
}

/* Memory that a loop walks through is its data, and no bound. */
static void follow_place(CMemory *self, const CNode *place)
{
    const CNode *root = place;
    bool is_indirect = false;
    for (; root->kind != C_NAME && root->left; root = root->left)
        is_indirect |= root->op == C_DEREFERENCE;
    if (root->kind != C_NAME)
        return;
    if (root == place)
        keymap_put(self->lowering->builder.arena, &self->bounds, root->declaration->id, root);
    WriteSearch search = {root->declaration, false};
    if (is_indirect && self->loop)
        find_write(&search, (CNode *)self->loop);
    if (is_indirect ? !search.is_found : root->declaration->is_address_taken)
        follow(self, path_of(self, place));
}

static void follow_operands(void *context, CNode *node)
{
    if (node->kind == C_NAME || node->kind == C_MEMBER || node->op == C_DEREFERENCE) {
        if (node->type->kind == C_TYPE_INTEGER || node->type->kind == C_TYPE_POINTER ||
            (node->type->kind == C_TYPE_ARRAY && node->kind == C_MEMBER))
            follow_place(context, node);
    } else if (node->kind != C_SUBSCRIPT && node->op != C_ADDRESS && node->kind != C_STATEMENTS) {
        c_visit_parts(node, follow_operands, context);
    }
}

static bool is_exit_test(const CNode *statement)
{
    if (statement->kind != C_IF)
        return false;
    const CNode *last = statement->body, *test = c_without_parentheses(statement->test);
    while (last->kind == C_COMPOUND && last->list.count)
        last = VECTOR_LAST(last->list);
    return test->op >= C_LESS && test->op <= C_AT_LEAST &&
           (last->kind == C_BREAK || last->kind == C_RETURN || last->kind == C_GOTO);
}

static void search_loops(void *context, CNode *node)
{
    CMemory *self = context;
    const CNode *around = self->loop;
    self->loop = c_is_loop(node) ? node : around;
    CNode *const heading[] = {node->test, node->left, node->right};
    if (c_is_loop(node) || (around && is_exit_test(node)))
        for (size_t i = 0; i < COUNT_OF(heading); i++)
            if (heading[i])
                follow_operands(self, heading[i]);
    c_visit_parts(node, search_loops, self);
    self->loop = around;
}

static CMemory *memory_of(CLowering *lowering, const CDeclaration *function);

/* For what is copied to a variable in a loop's heading, and what a callee's loops depend on. */
static void search_sources(void *context, CNode *node)
{
    CMemory *self = context;
    const CNode *target = node->kind == C_ASSIGN ? c_without_parentheses(node->left) : node;
    CNode *source = node->kind == C_DECLARATOR                         ? node->left
                    : node->kind == C_ASSIGN && target->kind == C_NAME ? node->right
                                                                       : NULL;
    if (source && keymap_get(&self->bounds, target->declaration->id) &&
        (target->declaration->type->kind == C_TYPE_INTEGER || c_without_casts(source)->op == C_ADD))
        follow_operands(self, source);
    const CDeclaration *callee = node->kind == C_CALL ? c_callee(node) : NULL;
    const CMemory *inner = callee && callee->body ? memory_of(self->lowering, callee) : NULL;
    if (inner && inner->paths.count &&
        !function_may_change(aliasing(self->lowering), callee, (Access){.kind = ACCESS_ANY}))
        for (size_t i = 0; i < inner->paths.count; i++)
            if (inner->paths.items[i]->storage.variable)
                follow(self, path_passed(self, inner->paths.items[i], callee, node));
    c_visit_parts(node, search_sources, self);
}

static CMemory *memory_of(CLowering *lowering, const CDeclaration *function)
{
    Arena *arena = lowering->builder.arena;
    CMemory *self = keymap_get(&lowering->memories, function->id);
    if (self)
        return self;
    self = ARENA_NEW(arena, CMemory);
    *self = (CMemory){lowering, function, .room = MOST_PATHS};
    keymap_put(arena, &lowering->memories, function->id, self);
    search_loops(self, function->body);
    self->room = self->paths.count + MOST_PATHS_FOR_CALLEES;
    search_sources(self, function->body);
    self->room = 0;
    return self;
}

/* ---- While a function is lowered ---- */

void c_enter_memory(CLowering *lowering, const RoutineGraph *routine)
{
    CMemory *self = routine->is_reached ? memory_of(lowering, routine->syntax) : NULL;
    lowering->memory = self && self->paths.count ? self : NULL;
}

static const CNode *initial_of(const CLowering *lowering, const Path *path)
{
    if (!path->parent)
        return c_initial_of_static(lowering, path->root);
    return path->field ? c_initial_of_field(lowering, initial_of(lowering, path->parent),
                                            path->parent->type, path->field)
                       : NULL;
}

void c_initialise_memory(CLowering *lowering, Span span)
{
    const CMemory *self = lowering->memory;
    const FlowGraph *graph = lowering->builder.graph;
    const bool starts_run = graph->is_whole_run && graph->entry == lowering->builder.routine;
    for (size_t i = 0; self && i < self->paths.count; i++) {
        const Path *path = self->paths.items[i];
        if (!path->storage.variable)
            continue;
        if (path->type->kind == C_TYPE_ARRAY &&
            (path->root->kind == C_LOCAL || (starts_run && path->root->kind == C_STATIC)))
            c_write(lowering, &path->storage, NULL, span);
        else if (starts_run && path->root->kind == C_STATIC)
            c_write(lowering, &path->storage,
                    c_first_value(lowering, initial_of(lowering, path), path->type, span), span);
    }
}

static const CStorage *storage_of(const CLowering *lowering, const Path *path)
{
    return path && path->storage.variable && !lowering->unordered ? &path->storage : NULL;
}

const CStorage *c_memory_at(CLowering *lowering, const CNode *place)
{
    return lowering->memory ? storage_of(lowering, path_of(lowering->memory, place)) : NULL;
}

const CStorage *c_memory_of_field(CLowering *lowering, const CDeclaration *record,
                                  const char *field)
{
    CMemory *self = lowering->memory;
    return self ? storage_of(lowering, path_after(self, root_path(self, record), field)) : NULL;
}

const CStorage *c_storage_in_function(CLowering *lowering, const CDeclaration *variable)
{
    const CStorage *followed =
        lowering->memory ? storage_of(lowering, root_path(lowering->memory, variable)) : NULL;
    return followed ? followed : c_storage_of(lowering, variable);
}

static bool is_changed(CLowering *lowering, const Path *path, Accesses writes,
                       const CDeclaration *callee)
{
    if (path->type->kind == C_TYPE_STRUCT || path->type->kind == C_TYPE_ARRAY)
        return false;
    for (size_t i = 0; i < writes.count; i++)
        if (may_change(lowering->aliasing, writes.items[i], path->access))
            return true;
    return callee && callee->body && function_may_change(lowering->aliasing, callee, path->access);
}

void c_forget_written(CLowering *lowering, const CNode *node, const CStorage *set)
{
    const CMemory *self = lowering->memory;
    if (!self || !lowering->builder.current)
        return;
    Accesses writes = {0};
    add_writes_of(lowering->aliasing, node, &writes);
    const CDeclaration *callee = node->kind == C_CALL ? c_callee(node) : NULL;
    for (size_t i = 0; i < self->paths.count; i++) {
        const Path *path = self->paths.items[i];
        const Path *step = !path->storage.variable ? NULL
                           : &path->storage == set ? path->parent
                                                   : path;
        while (step && !is_changed(lowering, step, writes, callee))
            step = step->parent;
        if (step)
            c_write(lowering, &path->storage, NULL, node->span);
    }
}

static const CStorage *any_storage_of(CLowering *lowering, const Path *path)
{
    if (!path || !has_storage(path))
        return storage_of(lowering, path);
    return path->parent ? c_storage_of_field(any_storage_of(lowering, path->parent), path->field)
                        : c_storage_of(lowering, path->root);
}

void c_pass_memory(CLowering *lowering, const CNode *call, const CDeclaration *callee,
                   ArgumentList *arguments)
{
    Builder *builder = &lowering->builder;
    const CMemory *inner = builder->routine->is_reached ? memory_of(lowering, callee) : NULL;
    for (size_t i = 0; inner && i < inner->paths.count; i++) {
        const Path *formal = inner->paths.items[i];
        if (!formal->storage.variable)
            continue;
        const Instruction *value = NULL;
        for (size_t j = 0; !formal->parent && j < arguments->count; j++)
            if (arguments->items[j].parameter->syntax == formal->root)
                value = arguments->items[j].value;
        const CStorage *actual =
            !value && lowering->memory && !c_is_unordered(call)
                ? any_storage_of(lowering, path_passed(lowering->memory, formal, callee, call))
                : NULL;
        if (actual && scalar_equal(actual->variable->type, formal->storage.variable->type))
            value = emit_load(builder, actual->variable, call->span);
        if (value)
            VECTOR_PUSH(builder->arena, *arguments,
                        (Argument){formal->storage.variable, value, NULL});
    }
}
