#include "flowgraph/from_c/aliasing.h"

#include "flowgraph/from_c/lowering.h"

#include <string.h>

enum { BYTE = 1 << 1, POINTER = 1 << 17, REAL = 1 << 18, OTHER = 1 << 19 };

/* Of all the fields with one name, since each unit has its own copy of a type. */
typedef struct FieldUses {
    bool is_address_taken, is_punned;
} FieldUses;

typedef struct {
    Accesses writes;
    CDeclarationList callers;
} FunctionFacts;

struct Aliasing {
    Arena *arena;
    const CProgram *program;
    bool is_closed, ignores_types;
    Map fields;
    uint32_t punned_types; /* as in Access */
    KeyMap punned;         /* by CType */
    FunctionFacts *facts;  /* by CDeclaration.id */
    KeyMap writers;        /* by a hash of the access: a bool for each declaration */
    CDeclaration *surveyed;
};

static uint32_t bit_of(const CType *type)
{
    if (type->kind == C_TYPE_INTEGER || type->kind == C_TYPE_BOOL)
        return type->size > 0 && type->size <= 16 ? 1U << type->size : OTHER;
    return type->kind == C_TYPE_POINTER ? POINTER : type->kind == C_TYPE_REAL ? REAL : OTHER;
}

static FieldUses *uses_of(Aliasing *self, const char *field)
{
    FieldUses *uses = map_get(&self->fields, field);
    if (!uses)
        map_put(self->arena, &self->fields, field, uses = ARENA_NEW(self->arena, FieldUses));
    return uses;
}

Access access_to(Aliasing *self, AccessKind kind, const CType *type, const CDeclaration *variable,
                 const char *field)
{
    const bool is_private =
        variable && !variable->is_address_taken && (self->is_closed || !variable->is_external);
    return (Access){kind, is_private, bit_of(type), variable,
                    kind == ACCESS_FIELD ? uses_of(self, field) : NULL};
}

/* ---- Writes ---- */

static const CNode *array_of(const CNode *pointer)
{
    pointer = c_without_parentheses(pointer);
    return pointer->kind == C_CAST && pointer->left->type->kind == C_TYPE_ARRAY &&
                   have_one_layout(pointer->type->target, pointer->left->type->target)
               ? pointer->left
               : NULL;
}

static void add_scalars(Aliasing *self, Access whole, const CType *type, Accesses *writes)
{
    const CDeclaration *variable = whole.variable;
    if (type->kind == C_TYPE_ARRAY) {
        add_scalars(self, access_to(self, ACCESS_ELEMENT, type->target, variable, NULL),
                    type->target, writes);
    } else if (type->kind != C_TYPE_STRUCT) {
        whole.kind = whole.type == OTHER ? ACCESS_ANY : whole.kind;
        VECTOR_PUSH(self->arena, *writes, whole);
    }
    for (size_t i = 0; type->kind == C_TYPE_STRUCT && i < type->fields.count; i++) {
        const CDeclaration *field = type->fields.items[i];
        add_scalars(self, access_to(self, ACCESS_FIELD, field->type, variable, field->name),
                    field->type, writes);
    }
}

static void add_place(Aliasing *self, const CNode *place, Accesses *writes)
{
    place = c_without_parentheses(place);
    AccessKind kind = place->kind == C_NAME     ? ACCESS_VARIABLE
                      : place->kind == C_MEMBER ? ACCESS_FIELD
                      : place->kind == C_SUBSCRIPT
                          ? (array_of(place->left) ? ACCESS_ELEMENT : ACCESS_POINTEE)
                      : place->op == C_DEREFERENCE ? ACCESS_POINTEE
                                                   : ACCESS_ANY;
    const CNode *whole = place;
    while (whole && whole->kind != C_NAME) {
        const CType *record = whole->kind != C_MEMBER ? NULL
                              : whole->op             ? whole->left->type->target
                                                      : whole->left->type;
        if (record && (record->kind != C_TYPE_STRUCT || !whole->declaration ||
                       whole->declaration->is_overlaid))
            kind = ACCESS_ANY;
        whole = whole->kind == C_SUBSCRIPT ? array_of(whole->left)
                : record && !whole->op     ? whole->left
                                           : NULL;
        whole = whole ? c_without_parentheses(whole) : NULL;
    }
    const Access access =
        access_to(self, kind, place->type, whole ? whole->declaration : NULL, place->name);
    if (kind == ACCESS_ANY)
        VECTOR_PUSH(self->arena, *writes, access);
    else
        add_scalars(self, access, place->type, writes);
}

static bool is_null(const CNode *pointer)
{
    pointer = c_without_casts(pointer);
    return pointer->kind == C_NUMBER && !pointer->value;
}

/* A library function may write whatever it is given a pointer to. */
static void add_argument(Aliasing *self, const CNode *call, size_t index, Accesses *writes)
{
    const CNode *argument = call->list.items[index], *bare = c_without_casts(argument);
    if (argument->type->kind != C_TYPE_POINTER || argument->type->target->is_const ||
        is_null(argument) || bare->kind == C_LITERAL)
        return;
    if (c_scanned_place(call, index))
        add_place(self, c_scanned_place(call, index), writes);
    else if (bare->type->kind == C_TYPE_ARRAY && bare->kind != C_UNARY)
        add_place(self, bare, writes);
    else
        VECTOR_PUSH(self->arena, *writes, (Access){.kind = ACCESS_ANY});
}

void add_writes_of(Aliasing *self, const CNode *node, Accesses *writes)
{
    const CDeclaration *callee = node->kind == C_CALL ? c_callee(node) : NULL;
    if (callee && callee->body)
        return;
    if (callee && c_writes_only_arguments(node)) {
        for (size_t i = 0; i < node->list.count; i++)
            add_argument(self, node, i, writes);
    } else if (node->kind == C_CALL || node->kind == C_ASSEMBLY ||
               (node->kind == C_OPAQUE && node->list.count)) {
        VECTOR_PUSH(self->arena, *writes, (Access){.kind = ACCESS_ANY});
    } else if (c_is_write(node)) {
        add_place(self, node->left, writes);
    } else if (node->kind == C_DECLARATOR && node->declaration->kind == C_LOCAL) {
        const CDeclaration *variable = node->declaration;
        add_scalars(self, access_to(self, ACCESS_VARIABLE, variable->type, variable, NULL),
                    variable->type, writes);
    }
}

static bool is_punned(const Aliasing *self, Access access)
{
    const bool by_type = self->punned_types & access.type;
    return self->ignores_types ||
           (access.field ? access.field->is_punned || (access.field->is_address_taken && by_type)
                         : by_type);
}

static bool may_point_to(const Aliasing *self, Access pointee, Access other)
{
    if (pointee.kind != ACCESS_POINTEE)
        return false;
    if (!self->is_closed)
        return pointee.type == other.type || pointee.type == BYTE;
    return pointee.type == other.type && (!other.field || other.field->is_address_taken);
}

/* No other function can write it. */
static bool is_private_local(Access access)
{
    return access.is_private && access.variable && access.variable->kind != C_STATIC;
}

bool may_change(const Aliasing *self, Access write, Access read)
{
    const bool fields_differ = write.field && read.field && write.field != read.field;
    if (write.variable && read.variable)
        return write.variable == read.variable && (write.kind == ACCESS_ANY || !fields_differ);
    if (write.is_private)
        return false;
    if (write.kind == ACCESS_ANY)
        return !is_private_local(read);
    return !read.is_private && ((is_punned(self, write) && is_punned(self, read)) ||
                                (write.field && write.field == read.field) ||
                                may_point_to(self, write, read) || may_point_to(self, read, write));
}

static bool *find_writers(const Aliasing *self, Access read)
{
    const CDeclarationList functions = self->program->functions;
    bool *writes = ARENA_ARRAY(self->arena, bool, self->program->declarations.count);
    CDeclarationList pending = {0};
    for (size_t i = 0; i < functions.count; i++) {
        const uint32_t id = functions.items[i]->id;
        for (size_t j = 0; !writes[id] && j < self->facts[id].writes.count; j++) {
            const Access write = self->facts[id].writes.items[j];
            writes[id] = read.kind == ACCESS_ANY ? write.kind == ACCESS_ANY && !write.is_private
                                                 : may_change(self, write, read);
        }
        if (writes[id])
            VECTOR_PUSH(self->arena, pending, functions.items[i]);
    }
    while (pending.count) {
        const CDeclarationList callers = self->facts[VECTOR_POP(pending)->id].callers;
        for (size_t i = 0; i < callers.count; i++) {
            if (!writes[callers.items[i]->id])
                VECTOR_PUSH(self->arena, pending, callers.items[i]);
            writes[callers.items[i]->id] = true;
        }
    }
    return writes;
}

bool function_may_change(Aliasing *self, const CDeclaration *function, Access read)
{
    if (is_private_local(read))
        return false;
    const uint64_t key = hash_mix(hash_mix((uintptr_t)read.field) ^ (uintptr_t)read.variable) ^
                         key_of_pair(read.kind, read.type);
    bool *writers = keymap_get(&self->writers, key);
    if (!writers)
        keymap_put(self->arena, &self->writers, key, writers = find_writers(self, read));
    return writers[function->id];
}

/* ---- What the program does with its types ---- */

bool have_one_layout(const CType *first, const CType *second)
{
    bool agree = first->kind == second->kind && first->size == second->size &&
                 first->fields.count == second->fields.count;
    for (size_t i = 0; agree && first != second && i < first->fields.count; i++) {
        const CDeclaration *one = first->fields.items[i], *other = second->fields.items[i];
        agree = strcmp(one->name, other->name) == 0 && one->type == other->type;
    }
    return agree && (!first->target || have_one_layout(first->target, second->target));
}

static void pun(Aliasing *self, const CType *type)
{
    if (!type || type->kind == C_TYPE_FUNCTION || keymap_get(&self->punned, (uintptr_t)type))
        return;
    keymap_put(self->arena, &self->punned, (uintptr_t)type, type);
    self->punned_types |= bit_of(type);
    for (size_t i = 0; i < type->fields.count; i++) {
        uses_of(self, type->fields.items[i]->name)->is_punned = true;
        pun(self, type->fields.items[i]->type);
    }
    pun(self, type->target);
}

static bool is_call_of(const CNode *node, const char *const *names)
{
    const CDeclaration *callee = node->kind == C_CALL ? c_callee(node) : NULL;
    while (callee && *names && strcmp(callee->name, *names) != 0)
        names++;
    return callee && !callee->body && *names;
}

static void note_conversion(Aliasing *self, const CNode *cast)
{
    static const char *const allocators[] = {"malloc", "calloc", "realloc", NULL};
    const CType *from = cast->left->type, *to = cast->type;
    const CType *source = from->kind == C_TYPE_POINTER || from->kind == C_TYPE_ARRAY ? from->target
                                                                                     : NULL,
                *target = to->kind == C_TYPE_POINTER ? to->target : NULL;
    if (to->kind == C_TYPE_VOID || to->kind == C_TYPE_BOOL || is_null(cast) ||
        (source && target && have_one_layout(source, target)) ||
        is_call_of(c_without_parentheses(cast->left), allocators))
        return;
    pun(self, source);
    pun(self, target);
}

static void survey(void *context, CNode *node);

/* No pointer of another type comes back from these. */
static void survey_borrower(Aliasing *self, const CNode *call)
{
    for (size_t i = 0; i < call->list.count; i++) {
        CNode *argument = call->list.items[i];
        const bool is_untyped = argument->kind == C_CAST && argument->type->target &&
                                argument->type->target->kind == C_TYPE_VOID;
        survey(self, is_untyped ? argument->left : argument);
    }
}

static void note_writes(Aliasing *self, const CNode *node)
{
    if (!self->surveyed || node->kind == C_DECLARATOR)
        return;
    const CDeclaration *callee = node->kind == C_CALL ? c_callee(node) : NULL;
    if (callee && callee->body)
        VECTOR_PUSH(self->arena, self->facts[callee->id].callers, self->surveyed);
    Accesses *writes = &self->facts[self->surveyed->id].writes;
    const size_t before = writes->count;
    add_writes_of(self, node, writes);
    /* No caller sees the function's own variables. */
    while (writes->count > before && VECTOR_LAST(*writes).variable &&
           VECTOR_LAST(*writes).variable->kind != C_STATIC)
        writes->count--;
}

static void survey(void *context, CNode *node)
{
    static const char *const freers[] = {"free", "realloc", NULL};
    static const char *const fillers[] = {"memset", "memcpy", "memmove", NULL};
    Aliasing *self = context;
    const CNode *operand = node->op == C_ADDRESS ? c_without_parentheses(node->left) : NULL;
    if (operand && operand->kind == C_MEMBER)
        uses_of(self, operand->name)->is_address_taken = true;
    if (node->kind == C_CAST)
        note_conversion(self, node);
    if (node->kind == C_MEMBER) {
        const CType *record = node->op ? node->left->type->target : node->left->type;
        const bool is_nested = !c_field_of(record, node->name);
        if (record->kind == C_TYPE_UNION || is_nested)
            pun(self, record);
    }
    const CNode *call = node->kind == C_EXPRESSION && is_call_of(node->left, fillers) ? node->left
                        : is_call_of(node, freers)                                    ? node
                                                                                      : NULL;
    note_writes(self, call ? call : node);
    if (call)
        survey_borrower(self, call);
    else
        c_visit_parts(node, survey, self);
}

Aliasing *aliasing_of(Arena *arena, const CProgram *program, bool is_closed)
{
    Aliasing *self = ARENA_NEW(arena, Aliasing);
    *self = (Aliasing){arena, program, is_closed,
                       .facts = ARENA_ARRAY(arena, FunctionFacts, program->declarations.count)};
    for (size_t i = 0; !is_closed && i < program->units.count; i++)
        for (size_t j = 0; j < program->units.items[i]->flags.count; j++)
            self->ignores_types |=
                strcmp(program->units.items[i]->flags.items[j], "-fno-strict-aliasing") == 0;
    for (size_t i = 0; i < program->declarations.count; i++) {
        CDeclaration *declaration = program->declarations.items[i];
        self->surveyed = declaration->body ? declaration : NULL;
        if (declaration->body)
            survey(self, declaration->body);
        else if (declaration->kind == C_STATIC && declaration->initial)
            survey(self, declaration->initial);
    }
    return self;
}
