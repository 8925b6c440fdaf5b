/* Scopes: making declarations, binding names to them, and looking names up. */
#include "parser/pascal/resolver.h"

#include <string.h>

#include "parser/list.h"
#include "support/nearest.h"

/* Keeps the search for misspellings from growing with the square of the program. */
enum { MOST_SPELLING_COMPARISONS = 1000000 };

void scope_open(Resolver *resolver)
{
    resolver->scope++;
}

void scope_close(Resolver *resolver)
{
    while (resolver->bindings.count > 0 &&
           VECTOR_LAST(resolver->bindings)->scope == resolver->scope) {
        const Binding *binding = VECTOR_POP(resolver->bindings);
        binding->name->binding = binding->outer;
    }
    resolver->scope--;
}

static Declaration *declaration_add(Resolver *resolver, const char *name)
{
    Declaration *declaration = ARENA_NEW(resolver->arena, Declaration);
    declaration->id = resolver->program->declarations.count;
    declaration->name = name;
    LIST_APPEND(resolver->arena, resolver->program->declarations, declaration);
    return declaration;
}

Declaration *declaration_new(Resolver *resolver, DeclarationKind kind, const Expression *name,
                             const Type *type)
{
    Declaration *declaration = declaration_add(resolver, name->text);
    declaration->kind = kind;
    declaration->span = name->span;
    declaration->type = type ? type : type_of(resolver, STANDARD_UNKNOWN);
    return declaration;
}

Binding *scope_bind(Resolver *resolver, Name *name, Declaration *declaration, int position)
{
    Binding *binding = ARENA_NEW(resolver->scratch, Binding);
    *binding = (Binding){.declaration = declaration,
                         .name = name,
                         .outer = name->binding,
                         .scope = resolver->scope,
                         .position = position};
    name->binding = binding;
    VECTOR_PUSH(resolver->scratch, resolver->bindings, binding);
    return binding;
}

void report_duplicate(Resolver *resolver, Span span, const Declaration *first)
{
    report_error(resolver->diagnostics, span, "'%s' is declared twice", first->name);
    report_note(resolver->diagnostics, first->span, "the first is here");
}

Binding *scope_declare(Resolver *resolver, Declaration *declaration, int position)
{
    Name *name = names_intern(resolver->names, declaration->name);
    const Binding *rival = name->binding;
    if (rival && rival->scope == resolver->scope &&
        (declaration->kind != DECLARATION_ROUTINE ||
         rival->declaration->kind != DECLARATION_ROUTINE))
        report_duplicate(resolver, declaration->span, rival->declaration);
    declaration->owner = resolver->routine;
    return scope_bind(resolver, name, declaration, position);
}

Binding *scope_declare_local(Resolver *resolver, Declaration *declaration, int position)
{
    DeclarationList *locals =
        resolver->routine ? &resolver->routine->locals : &resolver->program->globals;
    LIST_APPEND(resolver->arena, *locals, declaration);
    return scope_declare(resolver, declaration, position);
}

static uint64_t member_key(const Type *type, const Name *name)
{
    return key_of_pair((uint32_t)type->members.items[0]->id, name->id);
}

void member_add(Resolver *resolver, Type *type, Name *name, Declaration *member)
{
    const Declaration *rival = member_find(resolver, type, name);
    if (rival && type->kind == TYPE_RECORD)
        report_duplicate(resolver, member->span, rival);
    LIST_APPEND(resolver->arena, type->members, member);
    keymap_put(resolver->scratch, &resolver->members, member_key(type, name), member);
}

Declaration *member_find(const Resolver *resolver, const Type *type, const Name *name)
{
    return type->members.count > 0 ? keymap_get(&resolver->members, member_key(type, name)) : NULL;
}

Declaration *scope_builtin(Resolver *resolver, Name *name)
{
    if (name->predefined && !name->builtin) {
        name->builtin = declaration_add(resolver, name->text);
        predefined_describe(resolver->arena, name, resolver->program->dialect, name->builtin);
    }
    return name->builtin;
}

static Meaning lookup_within(Resolver *resolver, Name *name, int position, int deepest_scope)
{
    Binding *later = NULL;
    for (Binding *binding = name->binding; binding; binding = binding->outer) {
        if (binding->scope > deepest_scope)
            continue;
        if (binding->position <= position)
            return (Meaning){.name = name, .declaration = binding->declaration, .binding = binding};
        later = later ? later : binding;
    }
    if (later && (resolver->is_sketch || !name->predefined))
        return (Meaning){.name = name, .declaration = later->declaration, .binding = later};
    return (Meaning){.name = name, .declaration = scope_builtin(resolver, name)};
}

/* How many of the records of the with statements, from the outermost, have no field so named. */
static size_t records_without(const Resolver *resolver, const Name *name)
{
    if (name_is(name, "true") || name_is(name, "false"))
        return resolver->with_records.count;
    for (size_t i = resolver->indexes.count; i-- > 0;)
        if (resolver->indexes.items[i].name == name)
            return resolver->indexes.items[i].with_count;
    return 0;
}

Meaning scope_lookup(Resolver *resolver, Name *name, int position)
{
    size_t unknown = 0; /* the innermost record whose fields are not known, counted from 1 */
    Meaning meaning = {0};
    for (size_t i = resolver->with_records.count; !meaning.name && i-- > 0;) {
        const Expression *record = resolver->with_records.items[i];
        Declaration *field = member_find(resolver, record->type, name);
        if (field)
            meaning = (Meaning){.name = name, .declaration = field, .with_record = record};
        else if (!unknown && record->type->members.count == 0)
            unknown = i + 1;
    }
    if (!meaning.name)
        meaning = lookup_within(resolver, name, position, resolver->scope);
    meaning.may_be_field = unknown && unknown > records_without(resolver, name);
    return meaning;
}

/* The unit that a node names, as in system.write; else NULL. */
static const Declaration *unit_named(Resolver *resolver, const Expression *node)
{
    if (node->kind != EXPRESSION_NAME || !node->name->binding)
        return NULL;
    const Declaration *found = scope_lookup(resolver, node->name, node->first_token).declaration;
    return found && found->kind == DECLARATION_UNIT ? found : NULL;
}

bool scope_meaning(Resolver *resolver, Expression *node, Meaning *meaning)
{
    if (node->kind == EXPRESSION_NAME) {
        *meaning = scope_lookup(resolver, node->name, node->first_token);
        return true;
    }
    const Declaration *unit =
        node->kind == EXPRESSION_FIELD ? unit_named(resolver, node->left) : NULL;
    if (!unit)
        return false;
    node->kind = EXPRESSION_NAME;
    node->left = NULL;
    Binding *imported =
        keymap_get(&resolver->imports, key_of_pair((uint32_t)unit->id, node->name->id));
    if (imported)
        *meaning = (Meaning){
            .name = node->name, .declaration = imported->declaration, .binding = imported};
    else if (unit->name == resolver->program->name)
        *meaning = lookup_within(resolver, node->name, node->first_token, GLOBAL_SCOPE);
    else
        *meaning =
            (Meaning){.name = node->name, .declaration = scope_builtin(resolver, node->name)};
    return true;
}

Meaning meaning_of_function(Meaning result)
{
    Binding *binding = result.binding;
    while (binding->declaration->kind != DECLARATION_ROUTINE)
        binding = binding->outer;
    result.declaration = binding->declaration;
    result.binding = binding;
    return result;
}

/* Inside "with r do" for an imported r, any name may be a field. */
static bool may_be_unknown_field(const Resolver *resolver)
{
    for (size_t i = 0; i < resolver->with_records.count; i++)
        if (resolver->with_records.items[i]->type->members.count == 0)
            return true;
    return false;
}

/* Most undeclared names are imports if there can be any, so only a very near miss counts then. */
static size_t slips_tolerated(const Resolver *resolver, const char *word)
{
    enum { SHORT_WORD = 4, LETTERS_PER_SLIP = 6 };
    if (resolver->program->uses_unknown_unit)
        return strlen(word) > SHORT_WORD;
    return 1 + strlen(word) / LETTERS_PER_SLIP;
}

static void warn_if_misspelled(Resolver *resolver, const Expression *use)
{
    if (resolver->is_sketch || may_be_unknown_field(resolver) ||
        resolver->spelling_comparisons > MOST_SPELLING_COMPARISONS)
        return;
    Nearest nearest = nearest_to(use->text);
    for (size_t i = 0; i < resolver->names->all.count; i++) {
        const Name *name = resolver->names->all.items[i];
        const Declaration *known = name->binding ? name->binding->declaration : NULL;
        if (!name_is(name, use->text) &&
            (known ? known->kind != DECLARATION_UNIT : name->predefined && strlen(use->text) > 3))
            nearest_offer(&nearest, known && name_is(name, known->name) ? known->name : name->text);
    }
    resolver->spelling_comparisons += resolver->names->all.count;
    if (nearest.best && nearest.distance <= slips_tolerated(resolver, use->text))
        report_warning(resolver->diagnostics, use->span, "'%s' is not declared%s", use->text,
                       nearest_hint(resolver->scratch, &nearest));
}

Declaration *scope_undeclared(Resolver *resolver, Name *name, const Expression *use)
{
    if (!name->undeclared) {
        name->undeclared = declaration_new(resolver, DECLARATION_UNDECLARED, use, NULL);
        if (!use->left && !name->predefined) /* a member of something unknown cannot be judged */
            warn_if_misspelled(resolver, use);
    }
    return name->undeclared;
}
