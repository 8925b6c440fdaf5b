#include "flowgraph/from_c/module.h"

#include "flowgraph/from_c/lowering.h"
#include "parser/c/c.h"

#include <string.h>
#include <strings.h>

static int find_function(const CProgram *program, const char *name,
                         int (*compare)(const char *, const char *))
{
    for (size_t i = 0; i < program->functions.count; i++)
        if (compare(program->functions.items[i]->name, name) == 0)
            return (int)i;
    return NO_ROUTINE;
}

static int find_routine(const Module *module, const char *name)
{
    const CProgram *program = module->syntax;
    const int exact = find_function(program, name ? name : "main", strcmp);
    if (exact != NO_ROUTINE || name)
        return exact != NO_ROUTINE ? exact : find_function(program, name, strcasecmp);
    for (size_t i = 0; i < program->functions.count; i++) {
        const CDeclaration *function = program->functions.items[i];
        if (function->span.source == function->unit->source)
            return (int)i;
    }
    return NO_ROUTINE;
}

static bool has_constant(const Module *module, const char *name)
{
    const CDeclarationList all = ((const CProgram *)module->syntax)->declarations;
    for (size_t i = 0; i < all.count; i++)
        if (c_is_named_constant(all.items[i]) && strcasecmp(all.items[i]->name, name) == 0)
            return true;
    return false;
}

/* Finds what code that we do not see may do to the code that we see. */
static void survey(CLowering *lowering, const CDeclaration *entry)
{
    const CProgram *program = lowering->program;
    bool runs_first = false, has_foreign_values = program->makes_function_pointers;
    lowering->is_closed =
        find_function(program, "main", strcmp) != NO_ROUTINE && !program->has_assembly;
    for (size_t i = 0; i < program->declarations.count; i++) {
        CDeclaration *one = program->declarations.items[i];
        if (one->kind == C_STATIC)
            lowering->library_has_effects |= !one->is_defined && !one->is_in_system;
        if (one->kind != C_FUNCTION)
            continue;
        lowering->values_may_halt |= !one->body && one->is_address_taken && one->never_returns;
        runs_first |= one->runs_unseen;
        has_foreign_values |=
            !one->body &&
            (one->is_address_taken || (one->type->target && c_is_function(one->type->target)));
        lowering->is_closed &= one->body || c_is_library(one);
        if (one->body && one->is_address_taken)
            VECTOR_PUSH(lowering->builder.arena, lowering->function_values, one);
    }
    lowering->library_has_effects |= lowering->function_values.count > 0 || !lowering->is_closed;
    const bool is_main = strcmp(entry->name, "main") == 0;
    lowering->sees_all_function_values = lowering->is_closed && is_main && !has_foreign_values;
    lowering->builder.graph->is_whole_run =
        is_main && !runs_first && !entry->is_called && !entry->is_address_taken;
}

static void declare_function(CLowering *lowering, const CDeclaration *function)
{
    Builder *builder = &lowering->builder;
    RoutineGraph *routine = builder_add_routine(
        builder, (RoutineGraph){.name = function->name,
                                .name_span = function->span,
                                .body = ARENA_NEW(builder->arena, Construct),
                                .syntax = function,
                                .is_used_as_value = function->is_address_taken,
                                .is_exposed = function->is_external && !lowering->is_closed});
    lowering->routines[function->id] = routine;
    const CType *result = function->type->target;
    if (result->kind != C_TYPE_VOID)
        routine->result =
            builder_add_variable(builder, (Variable){.type = c_scalar_of(lowering, result),
                                                     .kind = VARIABLE_LOCAL,
                                                     .name = function->name,
                                                     .span = function->span,
                                                     .owner = routine});
}

static void resolve_names(CLowering *lowering, const FormulaNode *node)
{
    if (!node)
        return;
    for (int i = 0; i < node->operands.count; i++)
        resolve_names(lowering, node->operands.items[i]);
    const CDeclaration *named = keymap_get(&lowering->program->annotated_names, (uintptr_t)node);
    if (named)
        keymap_put(lowering->builder.arena, &lowering->builder.graph->annotated_names,
                   (uintptr_t)node, c_storage_in_function(lowering, named)->variable);
}

static void resolve_annotations(void *lowering, CNode *node)
{
    for (const Annotation *at = node->annotations; at; at = at->next) {
        resolve_names(lowering, at->formula);
        resolve_names(lowering, at->upper);
    }
    c_visit_parts(node, resolve_annotations, lowering);
}

static FlowGraph *lower(const Module *module, Arena *arena, int entry, GraphOptions options,
                        Diagnostics *diagnostics)
{
    (void)options;
    const CProgram *program = module->syntax;
    const CDeclaration *function = program->functions.items[entry];
    CLowering lowering = {.program = program,
                          .routines =
                              ARENA_ARRAY(arena, RoutineGraph *, program->declarations.count),
                          .storage = ARENA_ARRAY(arena, CStorage *, program->declarations.count)};
    lowering.builder =
        builder_begin(arena, function->unit->source, diagnostics, c_lower_body, &lowering);
    lowering.builder.graph->language = LANGUAGE_C;
    lowering.builder.graph->syntax = program;
    survey(&lowering, function);
    for (size_t i = 0; i < program->functions.count; i++)
        declare_function(&lowering, program->functions.items[i]);
    FlowGraph *graph = builder_finish(&lowering.builder, lowering.routines[function->id]);
    for (size_t i = 0; graph && i < graph->routines.count; i++) {
        c_enter_memory(&lowering, graph->routines.items[i]);
        resolve_annotations(&lowering,
                            ((const CDeclaration *)graph->routines.items[i]->syntax)->body);
    }
    return graph;
}

static void add_tested(Arena *arena, Module *module, const CDeclaration *constant, Span span,
                       const char *use)
{
    VECTOR_PUSH(arena, module->tested_constants, (TestedConstant){constant->name, span, use});
}

const Module *c_module(Arena *arena, const Source *source, ReadOptions options,
                       Diagnostics *diagnostics)
{
    const CProgram *program = c_parse(arena, source, options, diagnostics);
    if (!program)
        return NULL;
    Module *module = ARENA_NEW(arena, Module);
    *module = (Module){.source = source,
                       .syntax = program,
                       .find_routine = find_routine,
                       .lower = lower,
                       .has_constant = has_constant};
    for (size_t i = 0; i < program->functions.count; i++)
        VECTOR_PUSH(arena, module->routine_names, program->functions.items[i]->name);
    for (size_t i = 0; i < program->tested_constants.count; i++) {
        const CNode *name = program->tested_constants.items[i];
        add_tested(arena, module, name->declaration, name->span, NULL);
    }
    for (size_t i = 0; i < program->sizing_constants.count; i++) {
        const CNode *name = program->sizing_constants.items[i];
        add_tested(arena, module, name->declaration, name->span, "a sizeof of this type");
    }
    for (size_t i = 0; i < program->declarations.count; i++) {
        const CDeclaration *one = program->declarations.items[i];
        if (one->is_case_label)
            add_tested(arena, module, one, one->span, "a constant in a case label");
    }
    return module;
}

const char *const *c_files_of_database(Arena *arena, const char *database, size_t *count,
                                       Diagnostics *diagnostics)
{
    const WordList files = c_database_files(arena, database, diagnostics);
    *count = files.count;
    return files.items;
}
