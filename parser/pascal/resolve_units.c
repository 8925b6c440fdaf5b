/* Units: the declarations of the interfaces that units.c has read, and the names that a uses clause
 * brings in. A later unit in the clause hides an earlier one. */
#include "parser/pascal/resolver.h"

#include <string.h>

#include "parser/list.h"

static Declaration *bind_unit(Resolver *resolver, const char *text, Span span)
{
    Expression name = {.text = text, .span = span};
    Declaration *unit = declaration_new(resolver, DECLARATION_UNIT, &name, NULL);
    scope_bind(resolver, names_intern(resolver->names, text), unit, 0);
    return unit;
}

/* Each file has its own dialect, and uses its own part of the library. */
static void forget_library(Resolver *resolver)
{
    for (size_t i = 0; i < resolver->names->all.count; i++) {
        Name *name = resolver->names->all.items[i];
        name->predefined = NULL;
        name->builtin = name->undeclared = NULL;
    }
    predefined_use_unit(resolver->names, "system");
    if (resolver->program->dialect == DIALECT_MACPAS)
        predefined_use_unit(resolver->names, "macpas");
}

/* A routine stays in sight, as the library's may only overload it. */
static bool use_library_unit(Resolver *resolver, const char *unit)
{
    const char *dot = strrchr(unit, '.'); /* Delphi's System.SysUtils */
    unit = dot ? dot + 1 : unit;
    const bool is_known = predefined_use_unit(resolver->names, unit);
    for (size_t i = 0; is_known && i < resolver->bindings.count; i++) {
        Binding *binding = resolver->bindings.items[i];
        if (!predefined_is_from(binding->name, unit))
            continue;
        if (binding->declaration->kind == DECLARATION_ROUTINE)
            binding->is_overload = true;
        else
            binding->name->binding = NULL;
    }
    return is_known;
}

static void bind_exports(Resolver *resolver, const Unit *unit, const Declaration *named)
{
    for (size_t i = 0; i < unit->exports.count; i++) {
        const Binding *exported = unit->exports.items[i];
        Binding *binding = scope_bind(resolver, exported->name, exported->declaration, 0);
        binding->is_overload = exported->is_overload;
        keymap_put(resolver->scratch, &resolver->imports,
                   key_of_pair((uint32_t)named->id, exported->name->id), binding);
    }
}

static void use_units(Resolver *resolver, ExpressionList uses)
{
    Program *program = resolver->program;
    forget_library(resolver);
    for (int i = 0; i < uses.count; i++) {
        const Unit *unit = map_get(&resolver->units->by_name, uses.items[i]->text);
        Declaration *named = declaration_new(resolver, DECLARATION_UNIT, uses.items[i], NULL);
        LIST_APPEND(resolver->arena, program->uses, named);
        resolver->scope = UNIT_SCOPE - uses.count + i;
        if (unit && unit->is_resolved)
            bind_exports(resolver, unit, named);
        else if (!use_library_unit(resolver, named->name))
            program->uses_unknown_unit = true;
    }
    resolver->scope = UNIT_SCOPE;
    bind_unit(resolver, "system", NOWHERE)->is_predefined = true;
    for (int i = 0; i < uses.count; i++)
        scope_bind(resolver, uses.items[i]->name, program->uses.items[i], 0);
}

/* An operator with no body is a time-variable, so it needs a name that formulas can spell. */
static const char *spelled_out(Arena *arena, const char *name)
{
    static const char *const words[][2] = {{"+", "plus"},
                                           {"-", "minus"},
                                           {"*", "times"},
                                           {"/", "over"},
                                           {"**", "power"},
                                           {":=", "assign"},
                                           {"=", "equal"},
                                           {"<>", "unequal"},
                                           {"<", "less"},
                                           {"<=", "at_most"},
                                           {">", "greater"},
                                           {">=", "at_least"},
                                           {"><", "symmetric_difference"}};
    for (size_t i = 0; strchr(name, ' ') && i < COUNT_OF(words); i++)
        if (strcmp(name, operator_routine_name(arena, words[i][0])) == 0)
            return operator_routine_name(arena, words[i][1]);
    return name;
}

/* The unit's own code may change a variable before the program starts. */
static void mark_imported(Arena *arena, Declaration *declaration)
{
    declaration->is_imported |= !declaration->is_predefined;
    if (declaration->kind == DECLARATION_VARIABLE)
        declaration->initial = NULL;
    if (declaration->kind == DECLARATION_ROUTINE) {
        declaration->routine->is_exported = false;
        declaration->name = declaration->routine->name = spelled_out(arena, declaration->name);
    }
}

static void close_scopes(Resolver *resolver, Unit *unit)
{
    for (size_t i = 0; i < resolver->bindings.count; i++)
        if (resolver->bindings.items[i]->scope == GLOBAL_SCOPE)
            VECTOR_PUSH(resolver->scratch, unit->exports, resolver->bindings.items[i]);
    while (resolver->bindings.count > 0)
        VECTOR_POP(resolver->bindings)->name->binding = NULL;
}

/* The program lends the unit its lists of declarations and routines, so that ids stay dense. */
static void resolve_interface(Resolver *resolver, Unit *unit)
{
    Program *program = resolver->program;
    Program own = {.dialect = unit->dialect,
                   .name = unit->name,
                   .declarations = program->declarations,
                   .routines = program->routines,
                   .expression_count = program->expression_count};
    Diagnostics quiet = diagnostics_silenced(resolver->diagnostics);
    Resolver inner = {.arena = resolver->arena,
                      .scratch = resolver->scratch,
                      .diagnostics = &quiet,
                      .program = &own,
                      .names = resolver->names,
                      .units = resolver->units,
                      .members = resolver->members,
                      .spelling_comparisons = SIZE_MAX};
    use_units(&inner, unit->uses);
    bind_unit(&inner, own.name, NOWHERE);
    scope_open(&inner);
    declare_items(&inner, unit->interface->items);
    list_routines(&inner);
    close_scopes(&inner, unit);
    for (int i = program->declarations.count; i < own.declarations.count; i++)
        mark_imported(resolver->arena, own.declarations.items[i]);
    unit->is_resolved = quiet.errors == 0;
    program->declarations = own.declarations;
    program->routines = own.routines;
    program->expression_count = own.expression_count;
    resolver->members = inner.members;
    resolver->has_operators |= inner.has_operators;
}

void resolve_units(Resolver *resolver, ExpressionList uses)
{
    Program *program = resolver->program;
    for (size_t i = 0; i < resolver->units->in_order.count; i++) {
        Unit *unit = resolver->units->in_order.items[i];
        if (unit->interface)
            resolve_interface(resolver, unit);
        if (!unit->is_resolved)
            report_warning(resolver->diagnostics, unit->first_use,
                           "the interface of '%s' cannot be read from %s, so its names are unknown",
                           unit->name, unit->path);
    }
    use_units(resolver, uses);
    if (program->name)
        bind_unit(resolver, program->name, program->heading);
}
