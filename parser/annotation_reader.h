/* Reading annotations out of a comment, in any language. Placing them is up to the language. */
#ifndef PARSER_ANNOTATION_READER_H
#define PARSER_ANNOTATION_READER_H

#include "parser/annotation.h"
#include "support/vector.h"

typedef enum {
    COMMENT_SHORT,  /* {@ ... } */
    COMMENT_LOOP,   /* this loop is executed..., the loop header is executed... */
    COMMENT_BRANCH, /* this branch is executed... */
} CommentForm;

typedef struct {
    Annotation *annotation;
    CommentForm form;
    bool may_be_prose; /* so a failure to place it is only a warning */
} ReadAnnotation;

typedef VECTOR(ReadAnnotation) ReadAnnotations;

/* `comment` is all of it, and `inside` is that less its brackets. */
ReadAnnotations annotations_read(Arena *arena, Span comment, Span inside, Diagnostics *diagnostics);

/* Just past the bracket that closes the one at the start of the text; 0 if none does so soon. */
uint32_t find_prose_end(Span from_opening);

#endif
