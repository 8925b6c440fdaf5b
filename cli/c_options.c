#include "cli/c_options.h"

#include "flowgraph/from_c/module.h"

#include <string.h>
#include <strings.h>

const Option option_define = {.name = "--define",
                              .letter = "-D",
                              .value = "NAME=VALUE",
                              .help = "Define a macro of C",
                              .repeats = true};
const Option option_cflags = {.name = "--cflags",
                              .value = "FLAGS",
                              .help = "Flags for C, as a compiler takes them",
                              .repeats = true,
                              .may_be_empty = true};
const Option option_database = {.name = "--compile-commands",
                                .letter = "-p",
                                .value = "DIR",
                                .help = "Take each C file's flags from this folder's "
                                        "compile_commands.json"};

static bool takes_one_program(const Command *command)
{
    for (const Option *const *option = command->options; option && *option; option++)
        if (*option == &option_cflags)
            return command->most_operands == 1;
    return false;
}

bool gather_c_files(Context *context)
{
    NameList *operands = &context->operands;
    const char *database = option_value(context, &option_database);
    if (!takes_one_program(context->command))
        return true;
    if (database && !operands->count) {
        size_t count = 0;
        const char *const *files =
            c_files_of_database(context->arena, database, &count, context->diagnostics);
        if (!files)
            return false;
        for (size_t i = 0; i < count; i++)
            VECTOR_PUSH(context->arena, *operands, files[i]);
    }
    for (size_t i = 1; i < operands->count; i++)
        if (!ends_with(operands->items[i], ".c"))
            return true;
    for (size_t i = 1; i < operands->count; i++)
        VECTOR_PUSH(context->arena, context->more_files, operands->items[i]);
    operands->count -= context->more_files.count;
    return true;
}

void read_c_options(const Context *context, ReadOptions *reading)
{
    const NameList definitions = option_values(context, &option_define);
    const NameList flags = option_values(context, &option_cflags);
    reading->definitions = definitions.items;
    reading->definition_count = definitions.count;
    reading->flags = flags.items;
    reading->flag_count = flags.count;
    reading->more_files = context->more_files.items;
    reading->more_file_count = context->more_files.count;
    reading->database = option_value(context, &option_database);
}

void note_renamed_symbols(const Context *context, const Derivation *derivation)
{
    const FlowGraph *graph = derivation->graph;
    if (!graph || graph->language != LANGUAGE_C)
        return;
    for (size_t i = 0; i < derivation->flows->symbols.count; i++) {
        const ProgramSymbol own = derivation->flows->symbols.items[i];
        const char *name = own.variable->name, *symbol = expr_symbol_name(own.symbol);
        const char *rival = NULL;
        for (size_t j = 0; strcasecmp(name, symbol) != 0 && j < graph->variables.count; j++) {
            const Variable *other = graph->variables.items[j];
            if ((!other->owner || other->owner == graph->entry) &&
                strcasecmp(other->name, name) == 0 && strcmp(other->name, name) != 0)
                rival = other->name;
        }
        if (rival)
            report_note(context->diagnostics, own.variable->span,
                        "'%s' is called %s here, since formulas would not tell it from '%s'", name,
                        symbol, rival);
    }
}
