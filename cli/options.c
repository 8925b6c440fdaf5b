/* The command line after the command's name. Options and operands may be mixed; a value follows
 * its option or an equals sign; "--" ends the options. Abbreviations are not accepted, so that a
 * new option cannot break a script. */
#include "cli/command.h"

#include "cli/c_options.h"
#include "support/nearest.h"

#include <string.h>

Status usage_error(Context *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(context->arena, format, arguments);
    va_end(arguments);
    report_error(context->diagnostics, NOWHERE, "%s", message);
    report_note(context->diagnostics, NOWHERE, "see 'timeformula %s%s--help'",
                context->command ? context->command->name : "", context->command ? " " : "");
    context->is_misused = true;
    return STATUS_BAD_USAGE;
}

NameList option_values(const Context *context, const Option *option)
{
    NameList values = {0};
    for (size_t i = 0; i < context->given.count; i++)
        if (strcmp(context->given.items[i].option->name, option->name) == 0)
            VECTOR_PUSH(context->arena, values, context->given.items[i].value);
    return values;
}

const char *option_value(const Context *context, const Option *option)
{
    const NameList values = option_values(context, option);
    return values.count ? values.items[0] : NULL;
}

bool option_given(const Context *context, const Option *option)
{
    return option_value(context, option) != NULL;
}

bool format_is(const Context *context, const char *format)
{
    return context->format && strcmp(context->format, format) == 0;
}

static NameList choices_of(Arena *arena, const char *choices)
{
    NameList list = {0};
    do {
        const size_t length = strcspn(choices, "|");
        VECTOR_PUSH(arena, list, arena_strndup(arena, choices, length));
        choices += length + (choices[length] == '|');
    } while (*choices);
    return list;
}

static int place_among(NameList choices, const char *value)
{
    for (size_t i = 0; i < choices.count; i++)
        if (strcmp(choices.items[i], value) == 0)
            return (int)i;
    return -1;
}

int option_choice(const Context *context, const Option *option, int fallback)
{
    const char *value = option_value(context, option);
    return value ? place_among(choices_of(context->arena, option->value), value) : fallback;
}

static bool check_choice(Context *context, const Option *option, const char *value)
{
    const NameList choices = choices_of(context->arena, option->value);
    if (place_among(choices, value) >= 0)
        return true;
    Nearest nearest = nearest_to(value);
    for (size_t i = 0; i < choices.count; i++)
        nearest_offer(&nearest, choices.items[i]);
    usage_error(context, "%s takes %s, not '%s'%s", option->name, option->value, value,
                nearest_hint(context->arena, &nearest));
    return false;
}

typedef struct {
    Context *context;
    VECTOR(const Option *) known;
    char *const *next, *const *end;
} Parser;

static const Option *find_option(const Parser *parser, const char *name)
{
    Context *context = parser->context;
    Nearest nearest = nearest_to(name);
    for (size_t i = 0; i < parser->known.count; i++) {
        const Option *option = parser->known.items[i];
        if (strcmp(option->name, name) == 0 || (option->letter && !strcmp(option->letter, name)))
            return option;
        nearest_offer(&nearest, option->name);
    }
    nearest_offer(&nearest, "--help");
    usage_error(context, "%s has no option '%s'%s", context->command->name, name,
                nearest_hint(context->arena, &nearest));
    return NULL;
}

static bool accept_option(Context *context, const Option *option, const char *value)
{
    if (!option->repeats && option->value && option_given(context, option)) {
        usage_error(context, "%s is given twice", option->name);
        return false;
    }
    VECTOR_PUSH(context->arena, context->given, (GivenOption){option, value});
    return !option->is_choice || check_choice(context, option, value);
}

static bool parse_option(Parser *parser, const char *argument)
{
    Context *context = parser->context;
    /* As for a compiler, the value may follow a capital letter directly: -Ilib. */
    const bool is_joined =
        argument[1] >= 'A' && argument[1] <= 'Z' && argument[2] && argument[2] != '=';
    const size_t length = is_joined ? 2 : strcspn(argument, "=");
    const Option *option = find_option(parser, arena_strndup(context->arena, argument, length));
    const char *value = argument[length] ? argument + length + !is_joined : NULL;
    if (!option)
        return false;
    if (option->value && !value && parser->next < parser->end)
        value = *parser->next++;
    if (option->value && (!value || (!*value && !option->may_be_empty)))
        usage_error(context, "%s needs a value: %s", option->name, option->value);
    else if (!option->value && value)
        usage_error(context, "%s takes no value", option->name);
    else
        return accept_option(context, option, value ? value : "");
    return false;
}

static bool asks_for_help(char *const *arguments, size_t count)
{
    for (size_t i = 0; i < count && strcmp(arguments[i], "--") != 0; i++)
        if (strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0)
            return true;
    return false;
}

static bool check_operands(Context *context)
{
    const Command *command = context->command;
    if (context->operands.count < command->least_operands)
        usage_error(context, "too few arguments; the usage is: timeformula %s %s", command->name,
                    command->usage);
    else if (context->operands.count > command->most_operands)
        usage_error(context, "unexpected argument '%s'; the usage is: timeformula %s %s",
                    context->operands.items[command->most_operands], command->name, command->usage);
    return !context->is_misused;
}

static bool parse_arguments(Parser *parser)
{
    Context *context = parser->context;
    bool only_operands = false;
    while (parser->next < parser->end) {
        const char *argument = *parser->next++;
        if (only_operands || argument[0] != '-' || !argument[1])
            VECTOR_PUSH(context->arena, context->operands, argument);
        else if (strcmp(argument, "--") == 0)
            only_operands = true;
        else if (!parse_option(parser, argument))
            return false;
    }
    return gather_c_files(context) && check_operands(context);
}

static const char *format_of_extension(const char *extension)
{
    static const char *const aliases[][2] = {
        {"tex", "latex"}, {"mac", "maxima"}, {"py", "python"}, {"gv", "dot"}};
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (strcmp(extension, aliases[i][0]) == 0)
            return aliases[i][1];
    return extension;
}

static const char *default_format(const Context *context)
{
    const NameList formats = choices_of(context->arena, context->command->formats);
    for (size_t i = 0; i < context->given.count; i++) {
        const GivenOption given = context->given.items[i];
        const char *dot = given.option->names_format ? strrchr(given.value, '.') : NULL;
        const int place = dot ? place_among(formats, format_of_extension(dot + 1)) : -1;
        if (place >= 0)
            return formats.items[place];
    }
    return formats.items[0];
}

bool options_parse(Context *context, char *const *arguments, size_t count)
{
    const Command *command = context->command;
    context->wants_help = asks_for_help(arguments, count);
    if (context->wants_help)
        return true;
    Parser parser = {.context = context, .next = arguments, .end = arguments + count};
    for (const Option *const *option = command->options; option && *option; option++)
        VECTOR_PUSH(context->arena, parser.known, *option);
    if (!command->formats)
        return parse_arguments(&parser);

    Option *format = ARENA_NEW(context->arena, Option);
    *format = (Option){.name = "--format", .value = command->formats, .is_choice = true};
    VECTOR_PUSH(context->arena, parser.known, format);
    if (!parse_arguments(&parser))
        return false;
    context->format = option_value(context, format);
    if (!context->format)
        context->format = default_format(context);
    return true;
}
