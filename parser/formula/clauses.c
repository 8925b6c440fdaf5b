/* Definitions with arguments or conditions: from the clauses as they are read, to functions. */
#include "parser/formula/reader.h"

#include "parser/list.h"
#include "support/map.h"
#include "support/text.h"

#include <strings.h>

enum { MOST_ALTERNATIVES = 64, MOST_COMPARISONS = 256 };

/* ---- Conditions ---- */

FormulaCondition formula_compare(FormulaReader *reader, FormulaNode *left, FormulaRelation relation,
                                 FormulaNode *right)
{
    const FormulaComparison comparison = {left, right, relation};
    FormulaConjunction *all = ARENA_NEW(reader->arena, FormulaConjunction);
    FormulaCondition condition = {0};
    LIST_APPEND(reader->arena, *all, arena_copy(reader->arena, &comparison, sizeof comparison));
    LIST_APPEND(reader->arena, condition, all);
    return condition;
}

static FormulaCondition too_long(FormulaReader *reader, Span span, FormulaCondition harmless)
{
    if (!reader->error.message)
        formula_fail(reader, span, "this condition is too long; split it into several definitions");
    return harmless;
}

FormulaCondition formula_either(FormulaReader *reader, Span span, FormulaCondition left,
                                FormulaCondition right)
{
    if (left.count + right.count > MOST_ALTERNATIVES)
        return too_long(reader, span, left);
    for (int i = 0; i < right.count; i++)
        LIST_APPEND(reader->arena, left, right.items[i]);
    return left;
}

FormulaCondition formula_both(FormulaReader *reader, Span span, FormulaCondition left,
                              FormulaCondition right)
{
    FormulaCondition product = {0};
    for (int i = 0; i < left.count * right.count; i++) {
        const FormulaConjunction *parts[] = {left.items[i / right.count],
                                             right.items[i % right.count]};
        if (i == MOST_ALTERNATIVES || parts[0]->count + parts[1]->count > MOST_COMPARISONS)
            return too_long(reader, span, right);
        FormulaConjunction *all = ARENA_NEW(reader->arena, FormulaConjunction);
        for (size_t side = 0; side < COUNT_OF(parts); side++)
            for (int j = 0; j < parts[side]->count; j++)
                LIST_APPEND(reader->arena, *all, parts[side]->items[j]);
        LIST_APPEND(reader->arena, product, all);
    }
    return product;
}

typedef void NodeVisitor(FormulaNode *node, void *context);

static void visit_condition(FormulaCondition condition, NodeVisitor *visit, void *context)
{
    for (int i = 0; i < condition.count; i++)
        for (int j = 0; j < condition.items[i]->count; j++) {
            visit(condition.items[i]->items[j]->left, context);
            visit(condition.items[i]->items[j]->right, context);
        }
}

/* ---- Clauses ---- */

static void bind_in(FormulaNode *node, void *name)
{
    formula_bind_name(node, name);
}

static bool has_kind(const FormulaNode *node, FormulaKind kind)
{
    for (int i = 0; i < node->operands.count; i++)
        if (has_kind(node->operands.items[i], kind))
            return true;
    return node->kind == kind;
}

/* A new name is bound. Any other argument, as in T(0) or C(n, n), is a value to be matched. */
static void bind_arguments(FormulaReader *reader, FormulaClause *clause)
{
    const FormulaList arguments = clause->arguments;
    for (int i = 0; i < arguments.count; i++) {
        FormulaNode *argument = arguments.items[i];
        if (argument->kind != FORMULA_NAME)
            continue;
        clause->names[i] = argument->text;
        for (int j = 0; j < arguments.count; j++)
            formula_bind_name(arguments.items[j], argument->text);
        formula_bind_name(clause->formula, argument->text);
        visit_condition(clause->condition, bind_in, (void *)argument->text);
    }
    for (int i = 0; i < arguments.count; i++)
        if (has_kind(arguments.items[i], FORMULA_NAME))
            formula_fail(reader, arguments.items[i]->span,
                         "an argument before ':=' must be a name or a number");
}

static bool is_general(const FormulaClause *clause)
{
    for (int i = 0; i < clause->arguments.count; i++)
        if (!clause->names[i])
            return false;
    return !clause->condition.count;
}

static void add_to_function(FormulaReader *reader, FormulaFunction *function, FormulaClause *clause)
{
    const FormulaClause *first = function->clauses.count ? function->clauses.items[0] : clause;
    const char *name = function->name;
    if (first->arguments.count != clause->arguments.count)
        formula_fail(reader, clause->name_span,
                     arena_printf(reader->arena, "%s has another number of arguments on line %u",
                                  name, span_line(first->name_span)));
    else if (is_general(clause) && function->general)
        formula_fail(reader, clause->name_span,
                     arena_printf(reader->arena,
                                  "%s is defined twice without 'if': here and on line %u", name,
                                  span_line(function->general->name_span)));
    else if (is_general(clause))
        function->general = clause;
    LIST_APPEND(reader->arena, function->clauses, clause);
}

static void add_clause(FormulaReader *reader, Map *functions, FormulaClause *clause)
{
    if (clause->arguments.count > FORMULA_MOST_ARGUMENTS) {
        formula_fail(reader, clause->name_span,
                     arena_printf(reader->arena, "a definition may have at most %d arguments",
                                  FORMULA_MOST_ARGUMENTS));
        return;
    }
    FormulaFunction *function = map_get(functions, clause->name);
    if (!function) {
        function = ARENA_NEW(reader->arena, FormulaFunction);
        function->name = clause->name;
        map_put(reader->arena, functions, clause->name, function);
        LIST_APPEND(reader->arena, reader->file->functions, function);
    }
    clause->names = ARENA_ARRAY(reader->arena, const char *, (size_t)clause->arguments.count);
    bind_arguments(reader, clause);
    add_to_function(reader, function, clause);
}

void formula_define(FormulaReader *reader, const FormulaNode *name, FormulaList arguments,
                    FormulaNode *formula, FormulaCondition condition)
{
    if (!arguments.count) {
        const FormulaDefinition plain = {name->text, name->span, formula};
        LIST_APPEND(reader->arena, *reader->file, arena_copy(reader->arena, &plain, sizeof plain));
    }
    if (!arguments.count && !condition.count)
        return;
    const FormulaClause clause = {name->text, name->span, arguments, NULL, formula, condition};
    LIST_APPEND(reader->arena, reader->clauses, arena_copy(reader->arena, &clause, sizeof clause));
}

/* ---- A plain name with conditions is a function of the names in them ---- */

typedef struct {
    FormulaReader *reader;
    FormulaList names;
    struct {
        FormulaClause **items;
        int count;
    } clauses;
    bool is_defined;
} Cases;

static void gather_names(FormulaNode *node, void *context)
{
    Cases *cases = context;
    bool is_new = node->kind == FORMULA_NAME && cases->names.count < FORMULA_MOST_ARGUMENTS;
    for (int i = 0; is_new && i < cases->names.count; i++)
        is_new = strcasecmp(cases->names.items[i]->text, node->text) != 0;
    if (is_new)
        LIST_APPEND(cases->reader->arena, cases->names,
                    formula_leaf(cases->reader, FORMULA_NAME, node->span, node->text));
    for (int i = 0; i < node->operands.count; i++)
        gather_names(node->operands.items[i], context);
}

/* Without any name, the function still needs one argument. */
static FormulaList copy_of_names(const Cases *cases, Span span, bool is_head)
{
    FormulaReader *reader = cases->reader;
    FormulaList copy = {0};
    for (int i = 0; i < cases->names.count; i++)
        LIST_APPEND(reader->arena, copy,
                    arena_copy(reader->arena, cases->names.items[i], sizeof(FormulaNode)));
    if (!copy.count)
        LIST_APPEND(reader->arena, copy,
                    formula_leaf(reader, is_head ? FORMULA_NAME : FORMULA_NUMBER, span, "0"));
    return copy;
}

static Map gather_cases(FormulaReader *reader)
{
    Map by_name = {0};
    for (int i = 0; i < reader->clauses.count; i++) {
        FormulaClause *clause = reader->clauses.items[i];
        if (clause->arguments.count)
            continue;
        if (!map_get(&by_name, clause->name))
            map_put(reader->arena, &by_name, clause->name,
                    arena_copy(reader->arena, &(Cases){.reader = reader}, sizeof(Cases)));
        Cases *cases = map_get(&by_name, clause->name);
        visit_condition(clause->condition, gather_names, cases);
        LIST_APPEND(reader->arena, cases->clauses, clause);
    }
    return by_name;
}

/* The function's name ends in an underscore, apart from one that the user may give arguments. */
static void turn_cases_into_functions(FormulaReader *reader, Map *functions)
{
    const Map by_name = gather_cases(reader);
    FormulaFile *file = reader->file;
    int kept = 0;
    for (int i = 0; by_name.count && i < file->count; i++) {
        FormulaDefinition *item = file->items[i];
        Cases *cases = map_get(&by_name, item->name);
        if (cases) {
            FormulaClause *clause = ARENA_NEW(reader->arena, FormulaClause);
            if (cases->clauses.count && cases->clauses.items[0]->formula == item->formula) {
                clause->condition = (*cases->clauses.items++)->condition;
                cases->clauses.count--;
            }
            clause->name = arena_printf(reader->arena, "%s_", item->name);
            clause->name_span = item->name_span;
            clause->arguments = copy_of_names(cases, item->name_span, true);
            clause->formula = item->formula;
            add_clause(reader, functions, clause);
            item->formula = formula_call(reader, item->name_span, clause->name,
                                         copy_of_names(cases, item->name_span, false));
            if (cases->is_defined)
                continue;
            cases->is_defined = true;
        }
        file->items[kept++] = item;
    }
    file->count = by_name.count ? kept : file->count;
}

/* ---- Entries ---- */

const char *formula_argument_name(Arena *arena, const FormulaFunction *function, int place)
{
    const FormulaClause *model = function->general;
    for (int i = 0; !model && i < function->clauses.count; i++) {
        model = function->clauses.items[i];
        for (int j = 0; model && j < model->arguments.count; j++)
            model = model->names[j] ? model : NULL;
    }
    return model ? model->names[place] : arena_printf(arena, "n%d", place + 1);
}

/* The definition "T(n)" := T(n). */
static FormulaDefinition *entry_for(FormulaReader *reader, const FormulaFunction *function)
{
    const FormulaClause *first = function->clauses.items[0];
    Text name = text_new(reader->arena);
    FormulaList arguments = {0};
    text_add(&name, function->name);
    for (int i = 0; i < first->arguments.count; i++) {
        const char *argument = formula_argument_name(reader->arena, function, i);
        text_printf(&name, "%s%s", i ? ", " : "(", argument);
        LIST_APPEND(reader->arena, arguments,
                    formula_leaf(reader, FORMULA_NAME, first->name_span, argument));
    }
    text_add(&name, ")");
    const FormulaDefinition entry = {
        name.chars, first->name_span,
        formula_call(reader, first->name_span, function->name, arguments)};
    return arena_copy(reader->arena, &entry, sizeof entry);
}

static bool calls_any(const FormulaNode *node, const Map *functions)
{
    for (int i = 0; i < node->operands.count; i++)
        if (calls_any(node->operands.items[i], functions))
            return true;
    return node->kind == FORMULA_CALL && map_get(functions, node->text);
}

/* A file that begins with a function is about the first definition that calls one, or else about
 * that function. */
static void put_default_first(FormulaFile *file, int plain_count, const Map *functions)
{
    if (!plain_count ||
        file->items[0]->name_span.start <= file->items[plain_count]->name_span.start)
        return;
    int chosen = 0;
    while (chosen < plain_count && !calls_any(file->items[chosen]->formula, functions))
        chosen++;
    FormulaDefinition *entry = file->items[chosen];
    for (; chosen > 0; chosen--)
        file->items[chosen] = file->items[chosen - 1];
    file->items[0] = entry;
}

void formula_finish_file(FormulaReader *reader)
{
    FormulaFile *file = reader->file;
    Map functions = {0};
    for (int i = 0; i < reader->clauses.count; i++)
        if (reader->clauses.items[i]->arguments.count)
            add_clause(reader, &functions, reader->clauses.items[i]);
    const int written = file->functions.count;
    turn_cases_into_functions(reader, &functions);
    const int plain_count = file->count;
    if (!written || reader->error.message)
        return;
    for (int i = 0; i < written; i++)
        LIST_APPEND(reader->arena, *file, entry_for(reader, file->functions.items[i]));
    put_default_first(file, plain_count, &functions);
}

bool formula_definition_is_named(const FormulaDefinition *definition, const char *name)
{
    const size_t length = strlen(name);
    return strncasecmp(definition->name, name, length) == 0 &&
           (!definition->name[length] || definition->name[length] == '(');
}
