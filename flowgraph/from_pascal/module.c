#include "flowgraph/from_pascal/module.h"

#include "flowgraph/from_pascal/lowering.h"
#include "parser/pascal/pascal.h"

#include <strings.h>

static int find_routine(const Module *module, const char *name)
{
    const Program *program = module->syntax;
    const Routine *found = name                                ? program_find_routine(program, name)
                           : program->kind == PROGRAM_COMPLETE ? program->main
                                                               : NULL;
    for (int i = 0; !name && !found && i < program->routines.count; i++)
        if (program->routines.items[i]->body && !program->routines.items[i]->parent)
            found = program->routines.items[i];
    return found ? found->id : NO_ROUTINE;
}

static bool has_constant(const Module *module, const char *name)
{
    const Program *program = module->syntax;
    for (int i = 0; i < program->declarations.count; i++) {
        const Declaration *declaration = program->declarations.items[i];
        if (declaration->kind == DECLARATION_CONSTANT && strcasecmp(declaration->name, name) == 0)
            return true;
    }
    return false;
}

static bool takes_a_routine(const Routine *routine)
{
    for (int i = 0; i < routine->signature.parameters.count; i++)
        if (routine->signature.parameters.items[i]->type->kind == TYPE_ROUTINE)
            return true;
    return false;
}

/* A unit that ours uses may use ours in turn. */
static void declare_routines(Lowering *lowering)
{
    const Program *program = lowering->program;
    for (int i = 0; i < program->routines.count; i++) {
        const Routine *routine = program->routines.items[i];
        lowering->has_routine_values |= routine->body && routine->is_used_as_value;
        if (!routine->body)
            continue;
        lowering->routines[i] = builder_add_routine(
            &lowering->builder,
            (RoutineGraph){.name = routine->name,
                           .name_span = routine->name_span,
                           .parent =
                               routine->parent ? lowering->routines[routine->parent->id] : NULL,
                           .body = &lowering->constructs[routine->body->id],
                           .syntax = routine,
                           .is_used_as_value = routine->is_used_as_value,
                           .is_exposed = routine->is_exported && program->uses.count,
                           .takes_a_routine = takes_a_routine(routine)});
    }
}

static void resolve_names(Lowering *lowering, FlowGraph *graph, const FormulaNode *node)
{
    for (int i = 0; i < node->operands.count; i++)
        resolve_names(lowering, graph, node->operands.items[i]);
    const Storage *named =
        node->declaration ? storage_of_declaration(lowering, node->declaration) : NULL;
    if (named && node->declaration->kind != DECLARATION_RESULT)
        keymap_put(lowering->builder.arena, &graph->annotated_names, (uintptr_t)node,
                   named->variable);
}

static void resolve_annotation(Lowering *lowering, FlowGraph *graph, const Annotation *annotation)
{
    resolve_names(lowering, graph, annotation->formula);
    if (annotation->upper)
        resolve_names(lowering, graph, annotation->upper);
}

static void resolve_annotations(Lowering *lowering, FlowGraph *graph)
{
    for (size_t i = 0; i < graph->claims.count; i++)
        resolve_annotation(lowering, graph, graph->claims.items[i].annotation);
    for (size_t i = 0; i < graph->ranges.count; i++)
        resolve_annotation(lowering, graph, graph->ranges.items[i].annotation);
    for (size_t i = 0; i < graph->draws.count; i++)
        resolve_annotation(lowering, graph, graph->draws.items[i].annotation);
    for (size_t i = 0; i < graph->charges.count; i++)
        if (!graph->charges.items[i].operation)
            resolve_names(lowering, graph, graph->charges.items[i].stated->formula);
}

static FlowGraph *lower(const Module *module, Arena *arena, int entry, GraphOptions options,
                        Diagnostics *diagnostics)
{
    const Program *program = module->syntax;
    const size_t statements = (size_t)program->statement_count;
    const size_t expressions = (size_t)program->expression_count;
    Arena *scratch = arena_new();
    Lowering lowering = {
        .program = program,
        .entry = program->routines.items[entry],
        .options = options,
        .routines = ARENA_ARRAY(scratch, RoutineGraph *, (size_t)program->routines.count),
        .constructs = ARENA_ARRAY(arena, Construct, statements),
        .storage = ARENA_ARRAY(scratch, Storage *, (size_t)program->declarations.count),
        .values = ARENA_ARRAY(scratch, const Instruction *, expressions)};
    lowering.builder = builder_begin(arena, program->source, diagnostics, lower_body, &lowering);
    FlowGraph *graph = lowering.builder.graph;
    graph->syntax = program;
    graph->construct_count = (uint32_t)statements;
    graph->is_whole_run = program->kind == PROGRAM_COMPLETE && lowering.entry == program->main;
    VECTOR_RESERVE(arena, graph->charges, expressions / 2 + statements);
    VECTOR_RESERVE(arena, graph->blocks, statements * 2);
    VECTOR_RESERVE(arena, graph->writes, statements);
    VECTOR_RESERVE(arena, graph->variables, (size_t)program->declarations.count);
    declare_routines(&lowering);
    declare_variables(&lowering);
    graph = builder_finish(&lowering.builder, lowering.routines[entry]);
    if (graph)
        resolve_annotations(&lowering, graph);
    arena_free(scratch);
    return graph;
}

static FlowGraph *lower_once(const Module *module, Arena *arena, int entry, GraphOptions options,
                             Diagnostics *diagnostics)
{
    FlowGraph *graph = lower(module, arena, entry, options, diagnostics);
    program_free_nodes((Program *)module->syntax);
    return graph;
}

const Module *pascal_module(Arena *arena, const Source *source, ReadOptions options,
                            Diagnostics *diagnostics)
{
    const Program *program = pascal_parse_with(arena, source, options, diagnostics);
    if (!program)
        return NULL;
    Module *module = ARENA_NEW(arena, Module);
    *module = (Module){.source = source,
                       .syntax = program,
                       .find_routine = find_routine,
                       .lower = options.is_read_once ? lower_once : lower,
                       .has_constant = has_constant};
    for (int i = 0; i < program->routines.count; i++)
        if (program->routines.items[i]->body)
            VECTOR_PUSH(arena, module->routine_names, program->routines.items[i]->name);
    for (int i = 0; i < program->tested_constants.count; i++) {
        const Expression *name = program->tested_constants.items[i];
        VECTOR_PUSH(arena, module->tested_constants,
                    (TestedConstant){name->text, name->span, NULL});
    }
    return module;
}
