/* Dozens of tokens may come next, so those that begin the same kind of phrase are named together,
 * as "an expression" or "a statement". */
#include "parser/pascal/syntax_error.h"

#include <string.h>

#include "parser/pascal/misspelling.h"
#include "parser/wording.h"

static const char operators[] =
    " '+' '-' '*' '/' ** div mod and or xor shl shr >< '(' '[' '^' '.' ";

/* If `witness` is expected, `summary` stands for all the `members`, or they go unsaid. */
static const struct {
    const char *witness, *summary, *members;
} groups[] = {
    {"record", "a type",
     " name integer real string nil not '(' '[' '@' '^' '+' '-' packed array set file record "
     "procedure function const type "},
    {"real", "an expression", " file name integer real string nil not '(' '[' '@' '^' '+' '-' "},
    {"goto", "a statement", " name integer '(' '@' goto begin if case while repeat for with "},
    {"label", "a declaration", " label const type var procedure function operator forward "},
    {"div", "an operator", operators},
    {"<>", NULL, " '=' <> '<' <= '>' >= in is "},
    {"+=", NULL, " += '(' '[' '^' '.' ':' "},
    {":=", NULL, " '(' '[' '^' '.' "},
    {"constref", "a parameter", " name const constref var out procedure function "},
};

static bool is_member(const char *members, const char *token)
{
    size_t length = strlen(token);
    for (const char *at = members; (at = strstr(at + 1, token));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static bool contains(const char *const *tokens, int count, const char *token)
{
    for (int i = 0; i < count; i++)
        if (strcmp(tokens[i], token) == 0)
            return true;
    return false;
}

/* NULL for a token that is not worth suggesting. */
static const char *spell(Arena *arena, const char *token)
{
    if (strcmp(token, "for (all)") == 0 || is_member(" otherwise forward absolute '<' ", token))
        return NULL;
    if (strcmp(token, "end of file") == 0)
        return "the end of the text";
    if (strcmp(token, "integer") == 0)
        return "a number";
    if (is_member(" name string ", token))
        return arena_printf(arena, "a %s", token);
    return token[0] == '\'' ? token : arena_printf(arena, "'%s'", token);
}

static int summarise(Arena *arena, const char *const *expected, int count, const char **phrases)
{
    bool *is_covered = ARENA_ARRAY(arena, bool, (size_t)count);
    /* A type's name could go on as the lower bound of a subrange, but it hardly ever does. */
    const bool follows_type =
        contains(expected, count, "..") && !contains(expected, count, "<>") &&
        (contains(expected, count, "';'") || contains(expected, count, "'='"));
    for (int i = 0; follows_type && i < count; i++)
        is_covered[i] = strcmp(expected[i], "..") == 0 || is_member(operators, expected[i]);
    int length = 0;
    for (size_t group = 0; group < COUNT_OF(groups); group++) {
        bool applies = false;
        for (int i = 0; i < count; i++)
            applies |= !is_covered[i] && strcmp(expected[i], groups[group].witness) == 0;
        for (int i = 0; applies && i < count; i++)
            is_covered[i] |= is_member(groups[group].members, expected[i]);
        if (applies && groups[group].summary)
            phrases[length++] = groups[group].summary;
    }
    for (int i = 0; i < count; i++)
        if (!is_covered[i] && (phrases[length] = spell(arena, expected[i])))
            length++;
    return length;
}

static const char *hint(const char *const *expected, int count, const char *found)
{
    if (strcmp(found, "else") == 0 && contains(expected, count, "goto"))
        return "; a ';' before 'else' ends the 'if'";
    if (strcmp(found, ":=") == 0 && contains(expected, count, "then"))
        return "; a comparison is written '='";
    return "";
}

void report_syntax_error(Reader *reader, const char *const *expected, int count, const char *found,
                         Span span)
{
    if (reader->trial) {
        reader->trial->failed_at = reader->token_count;
        reader->has_stopped = true;
        return;
    }
    const bool is_first = !reader->has_syntax_error && !reader->reads_interface_only;
    reader->has_syntax_error = true;
    if (is_first && report_misspelling(reader))
        return;
    Arena *arena = reader->scratch;
    const char **phrases = ARENA_ARRAY(arena, const char *, (size_t)count + 1);
    int length = summarise(arena, expected, count, phrases);
    report_error(reader->diagnostics, span, "%s%s", describe_mismatch(arena, phrases, length, span),
                 hint(expected, count, found));
    reader->has_stopped |= reader->diagnostics->errors > DIAGNOSTICS_LIMIT;
}
