/* Keeping a comment's annotations until the resolver places them. */
#include "parser/pascal/reader.h"

void comment_read(Reader *reader, const Token *comment)
{
    const ReadAnnotations found =
        annotations_read(reader->arena, comment->span, comment->inside, reader->diagnostics);
    for (size_t i = 0; i < found.count; i++) {
        const Comment kept = {.annotation = found.items[i].annotation,
                              .form = found.items[i].form,
                              .next_token = reader->token_count,
                              .may_be_prose = found.items[i].may_be_prose};
        VECTOR_PUSH(reader->scratch, reader->comments, kept);
    }
}
