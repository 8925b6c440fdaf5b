#include "parser/pascal/misspelling.h"

#include "support/nearest.h"

#include <limits.h>

/* A repair convinces if reading then goes on for so many more tokens. */
enum { CONVINCING_TOKENS = 20, MOST_TRIALS = 40, MOST_TOKENS_IN_TRIALS = 5000000 };

static bool is_reserved(const Name *name)
{
    return name->word == WORD_PLAIN && name->token;
}

void trial_see_token(Reader *reader, Token *token)
{
    Trial *trial = reader->trial;
    if (trial->keyword && token->ordinal == trial->replaced) {
        token->name = names_intern(&reader->names, trial->keyword);
        token->kind = token->name->token;
    } else if (!trial->keyword && token->name && !is_reserved(token->name) && token->text[1]) {
        VECTOR_PUSH(reader->scratch, trial->names, *token);
    }
}

static bool is_near(const char *word, const char *keyword)
{
    Nearest nearest = nearest_to(word);
    nearest_offer(&nearest, keyword);
    return nearest.best != NULL;
}

static int tokens_read_with(const Reader *reader, const Token *word, const char *keyword)
{
    Arena *arena = arena_new();
    Trial trial = {.replaced = word->ordinal, .keyword = keyword, .failed_at = INT_MAX};
    read_on_trial(arena, reader, &trial);
    arena_free(arena);
    return trial.failed_at;
}

bool report_misspelling(Reader *reader)
{
    Trial plain = {.failed_at = INT_MAX};
    read_on_trial(reader->scratch, reader, &plain);
    if (plain.failed_at == INT_MAX)
        return false;
    int trials = 1 + MOST_TOKENS_IN_TRIALS / (plain.failed_at + 1);
    int farthest = plain.failed_at + CONVINCING_TOKENS;
    const Token *misspelt = NULL;
    const char *meant = NULL;
    trials = trials < MOST_TRIALS ? trials : MOST_TRIALS;
    for (size_t i = plain.names.count; i-- > 0 && trials > 0 && farthest < INT_MAX;) {
        const Token *word = &plain.names.items[i];
        for (size_t j = 0; !word->name->is_declared && j < reader->names.all.count; j++) {
            const Name *keyword = reader->names.all.items[j];
            if (!keyword->word && !keyword->token) /* the vocabulary comes first */
                break;
            if (!is_reserved(keyword) || !is_near(word->text, keyword->text) || trials-- <= 0)
                continue;
            const int reached = tokens_read_with(reader, word, keyword->text);
            if (reached > farthest) {
                farthest = reached;
                misspelt = word;
                meant = keyword->text;
            }
        }
    }
    if (misspelt)
        reader_stop(reader, misspelt->span, "'%s' is not a keyword; did you mean '%s'?",
                    misspelt->text, meant);
    return misspelt != NULL;
}
