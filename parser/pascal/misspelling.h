/* A misspelt keyword reads as a name, so the grammar fails later, often on another line. It is
 * found by reading the text again with one likely word after another replaced. */
#ifndef PARSER_PASCAL_MISSPELLING_H
#define PARSER_PASCAL_MISSPELLING_H

#include "parser/pascal/reader.h"

/* One such reading, which ends at its first syntax error. */
typedef struct Trial {
    int replaced; /* the ordinal of the token that is read as `keyword` */
    const char *keyword;
    int failed_at;
    VECTOR(Token) names; /* those that were read, if `keyword` is NULL */
} Trial;

void trial_see_token(Reader *reader, Token *token);

/* At the first syntax error: reports a word that, as a keyword, would avoid it. False if none. */
bool report_misspelling(Reader *reader);

#endif
