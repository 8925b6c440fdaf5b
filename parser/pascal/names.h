/* Interned names. Each stage keeps what it knows of a name in the name itself, so a word is hashed
 * once, by the scanner. */
#ifndef PARSER_PASCAL_NAMES_H
#define PARSER_PASCAL_NAMES_H

#include "parser/pascal/declaration.h"
#include "support/map.h"
#include "support/vector.h"

/* Words with a meaning in some places only. Elsewhere they are names, as in ISO Pascal. */
typedef enum {
    WORD_PLAIN,
    WORD_INFIX,   /* a keyword after an operand: shl, xor, absolute */
    WORD_PREFIX,  /* a keyword before a name: uses, out, threadvar */
    WORD_HEADING, /* a keyword at the start of the text */
    WORD_UNIT_PART,
    WORD_OTHERWISE,
    WORD_BITPACKED,
    WORD_OPERATOR,
    WORD_EXPORTS,
    WORD_MODIFIER, /* a calling convention or hint, of no consequence here */
    WORD_INLINE,
    WORD_OVERLOAD,
    WORD_BODILESS,
    WORD_IS,
    WORD_CLASS_TYPE,
    WORD_CLASS_MEMBER,
    WORD_HELPER,
    WORD_GENERIC,
    WORD_EXCEPTION,
    WORD_ASM
} Word;

typedef struct Name {
    const char *text; /* as first written */
    uint32_t id;

    Word word;
    int token; /* a plain word with one is reserved; another is this token where it is a keyword */

    bool is_defined; /* by {$define} */
    Span macro;      /* the text after its ":=", or nowhere */

    bool is_declared;           /* anywhere in the text read so far */
    const Expression *constant; /* its latest definition as a constant, for {$if} */
    bool is_tested;             /* as a constant, by an {$if} */

    struct Binding *binding;             /* the innermost of the scopes being resolved */
    const struct Predefined *predefined; /* NULL if its unit is not used */
    Declaration *builtin;                /* made from `predefined` at the first use */
    Declaration *undeclared;
} Name;

typedef struct {
    Arena *arena;   /* for the texts, which the tree keeps */
    Arena *scratch; /* for the rest */
    Map by_text;
    VECTOR(Name *) all;
} Names;

Names names_new(Arena *arena, Arena *scratch);
Name *names_intern(Names *names, const char *text);

/* Interns the first word of a list separated by spaces, and steps over it. NULL at the end. */
Name *names_take_word(Names *names, const char **list);

/* The name under which an operator is overloaded, such as "operator +". */
const char *operator_routine_name(Arena *arena, const char *sign);

/* Compares with a word in any letter case. The name may be NULL. */
bool name_is(const Name *name, const char *word);

#endif
