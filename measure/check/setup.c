#include "measure/check/setup.h"

#include "flowgraph/effects.h"

const FlowGraph *setup_graph(const Workspace *work, const Input *subject, DeriveOptions options)
{
    if (!subject->program) {
        report_error(work->diagnostics, NOWHERE, "%s is a formula file, and only Pascal can be run",
                     subject->name);
        return NULL;
    }
    const Routine *entry = input_routine(work, subject, options.entry);
    if (!entry)
        return NULL;
    return flowgraph_build(work->arena, subject->program, entry,
                           (GraphOptions){.full_boolean = options.full_boolean}, work->diagnostics);
}

static bool is_adjustable(Effects *effects, const Declaration *declaration)
{
    const TypeKind type = declaration->type->kind;
    if (!declaration->initial || declaration->is_predefined ||
        (type != TYPE_INTEGER && type != TYPE_REAL))
        return false;
    return declaration->kind == DECLARATION_CONSTANT ||
           (declaration->kind == DECLARATION_VARIABLE &&
            (declaration->is_static || !declaration->owner) &&
            !effects_writes(effects, declaration)->all.count);
}

/* A constant that no count depends on goes by its own name, unless something else has that. */
AdjustableList setup_constants(const Workspace *work, const Flows *flows)
{
    const Program *program = flows->graph->program;
    Effects *effects = effects_of(work->arena, program);
    const Expr **symbols =
        ARENA_ARRAY(work->arena, const Expr *, (size_t)program->declarations.count);
    Map taken = {0};
    for (size_t i = 0; i < flows->symbols.count; i++) {
        const ProgramSymbol own = flows->symbols.items[i];
        symbols[own.declaration->id] = own.symbol;
        map_put(work->arena, &taken, expr_symbol_name(own.symbol), own.declaration);
    }
    for (int i = 0; i < program->globals.count; i++)
        if (is_adjustable(effects, program->globals.items[i]))
            map_put(work->arena, &taken, program->globals.items[i]->name,
                    program->globals.items[i]);
    AdjustableList constants = {0};
    for (int i = 0; i < program->declarations.count; i++) {
        const Declaration *declaration = program->declarations.items[i];
        const Declaration *holder = map_get(&taken, declaration->name);
        if (is_adjustable(effects, declaration) && (symbols[i] || !holder || holder == declaration))
            VECTOR_PUSH(work->arena, constants,
                        (Adjustable){declaration,
                                     symbols[i] ? symbols[i]
                                                : expr_symbol(work->algebra, declaration->name)});
    }
    return constants;
}

CounterOptions setup_counter(const Workspace *work, AdjustableList constants,
                             const Substitution *numbers, DeriveOptions options)
{
    CounterOptions counter = {.full_boolean = options.full_boolean};
    for (size_t i = 0; i < constants.count; i++) {
        const Expr *value = substitution_get(numbers, constants.items[i].symbol);
        if (value)
            VECTOR_PUSH(work->arena, counter.changes,
                        (ConstantChange){constants.items[i].declaration, value});
    }
    return counter;
}
