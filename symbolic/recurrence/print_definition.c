/* How the printers write applications, and the definitions that these need.
 *
 * A function is printed once for each list of values that its parameters have, with those values in
 * its clauses. Such an instance keeps one name in all printers. A value that has a bound symbol
 * cannot go into the clauses, and is passed as one more argument. */
#include "symbolic/recurrence/definition.h"
#include "symbolic/writer.h"

typedef struct Instance {
    Application general; /* at the function's own arguments */
    const char *name;
    ExprVector formals; /* those, and then the stand-ins for what is passed */
    ExprVector others;  /* the free symbols, which code passes too */
} Instance;

/* ---- Instances ---- */

static bool is_bound(Algebra *algebra, const Expr *value)
{
    const ExprList symbols = expr_symbols(algebra, value);
    for (size_t i = 0; i < symbols.count; i++)
        if (variable_of(symbols.items[i])->place)
            return true;
    for (size_t level = 1; level <= MAX_NESTED_SUMS; level++)
        if (algebra->indices[level] && expr_depends_on(value, algebra->indices[level]))
            return true;
    return false;
}

static const char *unused_name(Algebra *algebra, const char *wanted)
{
    const char *name = wanted;
    ExprFunction built_in;
    for (int i = 2; map_get(&algebra->instance_names, name) || expr_function_named(name, &built_in);
         i++)
        name = arena_printf(algebra->arena, "%s_%d", wanted, i);
    map_put(algebra->arena, &algebra->instance_names, name, name);
    return name;
}

/* Appends to `passed` what the call hands over, in the order of the instance's formals. */
static const Instance *instance_of(const Application *call, ExprVector *passed)
{
    Recurrence *function = call->function;
    Algebra *algebra = function->algebra;
    Instance instance = {.general = {function, {0}, NULL}};
    for (size_t i = 0; i < function->arguments.count; i++) {
        instance.general.arguments[i] = function->arguments.items[i];
        VECTOR_PUSH(algebra->arena, instance.formals, function->arguments.items[i]);
        VECTOR_PUSH(algebra->arena, *passed, call->arguments[i]);
    }
    const ExprList values = parameter_values(algebra, function->group, call->parameters);
    for (size_t i = 0; i < values.count; i++)
        if (is_bound(algebra, values.items[i])) {
            VECTOR_PUSH(algebra->arena, *passed, values.items[i]);
            values.items[i] = function->group->stand_ins.items[i];
            VECTOR_PUSH(algebra->arena, instance.formals, values.items[i]);
        }
    instance.general.parameters = list_pack(algebra, values.items, values.count);
    const size_t key = expr_symbol_id(application_atom(&instance.general));
    if (!keymap_get(&algebra->instances, key)) {
        const ExprList symbols = expr_symbols(algebra, instance.general.parameters);
        for (size_t i = 0; i < symbols.count; i++)
            if (!variable_of(symbols.items[i])->place)
                VECTOR_PUSH(algebra->arena, instance.others, symbols.items[i]);
        instance.name = unused_name(algebra, function->name);
        keymap_put(algebra->arena, &algebra->instances, key,
                   arena_copy(algebra->arena, &instance, sizeof instance));
    }
    return keymap_get(&algebra->instances, key);
}

/* ---- Applications ---- */

static void write_list(const Writer *writer, const Instance *instance, ExprVector given,
                       const char *prefix)
{
    const size_t others = writer->syntax->helpers ? instance->others.count : 0;
    for (size_t i = 0; i < given.count + others; i++) {
        const Expr *item =
            i < given.count ? given.items[i] : instance->others.items[i - given.count];
        put(writer, i ? writer->syntax->definitions->call.middle : "");
        put(writer, prefix);
        if (writer->syntax->uses_doubles)
            write_over_one_bar(writer, item);
        else
            write_operand(writer, item, false);
    }
}

static void write_head(const Writer *writer, const Instance *instance, ExprVector given)
{
    const DefinitionSyntax *syntax = writer->syntax->definitions;
    put(writer, syntax->prefix);
    spell_function(writer->printer, instance->name, writer->out);
    put(writer, syntax->call.open);
    write_list(writer, instance, given, "");
    put(writer, syntax->call.close);
}

static void note_instance(ExprPrinter *printer, const Instance *instance)
{
    if (map_get(&printer->applied_names, instance->name))
        return;
    map_put(printer->algebra->arena, &printer->applied_names, instance->name, instance);
    VECTOR_PUSH(printer->algebra->arena, printer->applied, instance);
}

/* JavaScript draws the report's charts, and so rounds as the other charts do. */
void write_application(const Writer *writer, const Variable *atom)
{
    Algebra *algebra = writer->algebra;
    Application call;
    ExprVector passed = {0};
    get_application(algebra, atom->expr, &call);
    if (!call.parameters) {
        for (size_t i = 0; i < call.function->arguments.count; i++)
            VECTOR_PUSH(writer->scratch, passed, call.arguments[i]);
        write_head(writer, &(Instance){.name = call.function->name}, passed);
        return;
    }
    const Instance *instance = instance_of(&call, &passed);
    for (size_t i = 0; i < call.function->arguments.count && i < passed.count; i++)
        if (writer->printer->style.syntax == SYNTAX_JAVASCRIPT &&
            !is_bound(algebra, passed.items[i]) && chart_rounds_down(&call, i))
            passed.items[i] = rounding(algebra, FUNCTION_FLOOR, passed.items[i]);
    note_instance(writer->printer, instance);
    write_head(writer, instance, passed);
}

/* ---- Clauses ---- */

static const Expr *close_call(const Application *call, void *parameters)
{
    Application closed = *call;
    closed.parameters = parameters;
    return call->parameters ? NULL : application_atom(&closed);
}

static const Expr *in_instance(const Instance *instance, const Expr *expr)
{
    return rewrite_applications(instance->general.function->algebra,
                                instantiate(&instance->general, expr), close_call,
                                (void *)instance->general.parameters);
}

/* Without the guards that the values of the parameters decide. */
static Clauses clauses_of(const Instance *instance)
{
    Algebra *algebra = instance->general.function->algebra;
    const Clauses all = instance->general.function->clauses;
    Clauses kept = {0};
    for (size_t i = 0; i < all.count && (!kept.count || VECTOR_LAST(kept).guards.count); i++) {
        const ClauseGuards guards = all.items[i].guards;
        ClauseGuards open = {ARENA_ARRAY(algebra->arena, ClauseGuard, guards.count), 0};
        bool may_hold = true;
        for (size_t j = 0; may_hold && j < guards.count; j++)
            may_hold = guards_add(algebra, &open,
                                  (ClauseGuard){in_instance(instance, guards.items[j].expr),
                                                guards.items[j].relation});
        if (may_hold)
            VECTOR_PUSH(algebra->arena, kept,
                        (Clause){open, in_instance(instance, all.items[i].formula)});
    }
    return kept;
}

/* The terms with an argument stand on the left, and the first of them is positive. */
static void write_guard(const Writer *writer, const Instance *instance, ClauseGuard guard)
{
    Algebra *algebra = writer->algebra;
    const Expr *left = expr_is_polynomial(guard.expr) ? ZERO : guard.expr;
    for (size_t i = 0; left == ZERO && i < instance->formals.count; i++)
        for (size_t j = 0; j < poly_count(guard.expr); j++)
            if (expr_depends_on(expr_term(algebra, guard.expr, j), instance->formals.items[i]))
                left = expr_add(algebra, left, expr_term(algebra, guard.expr, j));
    left = left == ZERO ? expr_sub(algebra, guard.expr, expr_constant_term(guard.expr)) : left;
    const bool is_mirrored = left != ZERO && number_sign(expr_term_coefficient(left, 0)) < 0;
    const Expr *sign = SMALL(is_mirrored ? -1 : 1);
    write_operand(writer, expr_mul(algebra, sign, left), false);
    put(writer, writer->syntax->definitions->relations[is_mirrored][guard.relation]);
    write_operand(writer, expr_mul(algebra, sign, expr_sub(algebra, left, guard.expr)), false);
}

static void write_subscripts(const Writer *writer, size_t count)
{
    for (size_t i = 0; i < count; i++)
        text_printf(writer->out, "%sat[%zu]", i ? ", " : "", i);
}

static void write_field(const Writer *writer, char field, const Instance *instance,
                        const Clause *clause)
{
    const size_t count = instance->formals.count + instance->others.count;
    if (field == 'h')
        write_head(writer, instance, instance->formals);
    else if (field == 'n')
        spell_function(writer->printer, instance->name, writer->out);
    else if (field == 'a' || field == 'p')
        write_list(writer, instance, instance->formals, field == 'p' ? "double " : "");
    else if (field == 'c')
        text_printf(writer->out, "%zu", count);
    else if (field == 'C')
        text_printf(writer->out, "%zu", instance->formals.count);
    else if (field == 's')
        write_subscripts(writer, count);
    else if (field == 'f' && clause)
        write_operand(writer, clause->formula, false);
    else if (field == '$')
        put(writer, "$");
    for (size_t i = 0; field == 'g' && clause && i < clause->guards.count; i++) {
        put(writer, i ? writer->syntax->definitions->conjunction : "");
        write_guard(writer, instance, clause->guards.items[i]);
    }
}

static const char *filled(ExprPrinter *printer, const char *template, const Instance *instance,
                          const Clause *clause)
{
    Algebra *algebra = printer->algebra;
    Text out = text_new(arena_new());
    const Writer writer = {printer,   algebra,      printer->syntax, &out,
                           out.arena, &(Powers){0}, false,           NULL};
    for (const char *at = template ? template : ""; *at; at++)
        if (*at == '$')
            write_field(&writer, *++at, instance, clause);
        else
            text_add_char(&out, *at);
    const char *text = arena_strdup(algebra->arena, out.chars);
    arena_free(out.arena);
    return text;
}

static void define(ExprPrinter *printer, const Instance *instance)
{
    Arena *arena = printer->algebra->arena;
    const DefinitionSyntax *syntax = printer->syntax->definitions;
    const Clauses clauses = clauses_of(instance);
    name_arguments(printer, (ExprList){instance->formals.items, instance->formals.count},
                   (ExprList){instance->others.items, instance->others.count});
    if (syntax->declaration)
        VECTOR_PUSH(arena, printer->declarations,
                    filled(printer, syntax->declaration, instance, NULL));
    if (syntax->begin)
        VECTOR_PUSH(arena, printer->definitions, filled(printer, syntax->begin, instance, NULL));
    for (size_t i = 0; i < clauses.count; i++) {
        const Clause *clause = &clauses.items[i];
        const char *template = clause->guards.count     ? syntax->guarded
                               : i && syntax->otherwise ? syntax->otherwise
                                                        : syntax->plain;
        VECTOR_PUSH(arena, printer->definitions, filled(printer, template, instance, clause));
    }
    if (syntax->undefined && (!clauses.count || VECTOR_LAST(clauses).guards.count))
        VECTOR_PUSH(arena, printer->definitions, syntax->undefined);
    if (syntax->end)
        VECTOR_PUSH(arena, printer->definitions, filled(printer, syntax->end, instance, NULL));
}

ExprLines expr_printer_definitions(ExprPrinter *printer)
{
    while (printer->defined_count < printer->applied.count && !printer->algebra->status)
        define(printer, printer->applied.items[printer->defined_count++]);
    return (ExprLines){printer->definitions.items, printer->definitions.count};
}

ExprLines expr_definitions(Algebra *algebra, ExprList exprs, PrintStyle style)
{
    ExprPrinter *printer = expr_printer_new(algebra, style);
    for (size_t i = 0; i < exprs.count; i++)
        if (expr_has_application(exprs.items[i]))
            expr_print(printer, exprs.items[i]);
    return expr_printer_definitions(printer);
}
