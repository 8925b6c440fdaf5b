/* Hanging annotations on the nodes that they describe.
 *
 * Each knows the number of the token after it, and each node that of its first token, so the
 * resolver asks for a node's annotations as it passes, while the node's scope is open. Whatever no
 * node has asked for by the end is reported. */
#include "parser/pascal/resolver.h"

/* The index of the first comment that stands before this token or a later one. */
static size_t first_comment_from(const Resolver *resolver, int token)
{
    size_t low = 0, high = resolver->comments.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (resolver->comments.items[middle].next_token < token)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The next comment from *index that is still to be placed, up to the one before a token. */
static Comment *next_comment(const Resolver *resolver, size_t *index, int last_token)
{
    while (*index < resolver->comments.count) {
        Comment *comment = &resolver->comments.items[(*index)++];
        if (comment->next_token > last_token)
            break;
        if (!comment->is_taken)
            return comment;
    }
    return NULL;
}

static void resolve_formula(Resolver *resolver, FormulaNode *node, int position)
{
    for (int i = 0; i < node->operands.count; i++)
        resolve_formula(resolver, node->operands.items[i], position);
    if (node->kind != FORMULA_NAME)
        return;
    Meaning meaning = scope_lookup(resolver, names_intern(resolver->names, node->text), position);
    if (meaning.declaration && !meaning.declaration->is_predefined &&
        meaning.declaration->kind != DECLARATION_UNIT)
        node->declaration = meaning.declaration;
    else
        VECTOR_PUSH(resolver->scratch, resolver->free_names, node);
}

static void attach(Resolver *resolver, Comment *comment, Annotation **list)
{
    /* The last of each list is remembered, so that appending takes no walk. */
    Annotation *last = keymap_get(&resolver->last_annotations, (uintptr_t)list);
    *(last ? &last->next : list) = comment->annotation;
    keymap_put(resolver->scratch, &resolver->last_annotations, (uintptr_t)list,
               comment->annotation);
    comment->is_taken = true;
    FormulaNode *formulas[] = {comment->annotation->formula, comment->annotation->upper,
                               comment->annotation->drawn};
    for (size_t i = 0; i < COUNT_OF(formulas); i++)
        if (formulas[i])
            resolve_formula(resolver, formulas[i], comment->next_token);
}

static void attach_to_body(Resolver *resolver, Comment *comment, Statement *loop)
{
    if (comment->annotation->part == PART_SELF)
        comment->annotation->part = PART_BODY;
    attach(resolver, comment, &loop->annotations);
}

static void reject(Resolver *resolver, Comment *comment, const char *why)
{
    comment->is_taken = true;
    (comment->may_be_prose ? report_warning : report_error)(
        resolver->diagnostics, comment->annotation->span, "cannot place this annotation: %s", why);
}

static Statement *parent_of(const AnnotationSite *place)
{
    return place->parent ? place->parent->statement : NULL;
}

static bool is_in_compound(const AnnotationSite *place)
{
    const Statement *parent = parent_of(place);
    return parent && parent->kind == STATEMENT_COMPOUND;
}

/* The outermost statement that begins with this one. */
static const AnnotationSite *opened_by(const AnnotationSite *place)
{
    while (is_in_compound(place) && place->index == 0)
        place = place->parent;
    return place;
}

/* The loop that a place is the body of, or NULL. */
static Statement *loop_of(const AnnotationSite *place)
{
    Statement *parent = parent_of(place);
    return parent && statement_is_loop(parent) ? parent : NULL;
}

static bool is_arm(const AnnotationSite *place)
{
    const Statement *parent = parent_of(place);
    return parent && (parent->kind == STATEMENT_IF || parent->kind == STATEMENT_CASE);
}

/* The loop that a statement is, or begins with; else NULL. */
static Statement *leading_loop(Statement *statement)
{
    while (statement->kind == STATEMENT_LABELED || statement->kind == STATEMENT_WITH ||
           statement->kind == STATEMENT_COMPOUND)
        statement = statement->body ? statement->body : statement->statements.items[0];
    return statement_is_loop(statement) ? statement : NULL;
}

/* A few statements may prepare the loop that a sentence speaks of. */
static Statement *following_loop(const AnnotationSite *place)
{
    enum { MOST_SKIPPED = 100 };
    if (!is_in_compound(place))
        return leading_loop(place->statement);
    const StatementList siblings = place->parent->statement->statements;
    Statement *loop = NULL;
    for (int i = place->index; !loop && i < siblings.count && i <= place->index + MOST_SKIPPED; i++)
        loop = leading_loop(siblings.items[i]);
    return loop;
}

static void warn_of_two_loops(Resolver *resolver, const Comment *comment, const Statement *chosen)
{
    report_warning(resolver->diagnostics, comment->annotation->span,
                   "this annotation stands between two loops, and describes the one at line %u",
                   span_line(chosen->span));
}

static void place_loop_sentence(Resolver *resolver, Comment *comment, const AnnotationSite *place)
{
    Statement *opened = loop_of(opened_by(place));
    Statement *loop = opened ? opened : following_loop(place);
    if (!loop) {
        reject(resolver, comment, "it neither opens a loop's body nor has a loop after it");
        return;
    }
    const Annotation *earlier = loop->annotations;
    if (opened && statement_is_loop(place->statement) && earlier && earlier->part != PART_SELF &&
        earlier->span.start != comment->annotation->span.start)
        warn_of_two_loops(resolver, comment, loop);
    attach(resolver, comment, &loop->annotations);
}

/* Before a loop's body it describes that loop, and before any other loop, that one. */
static void place_per_entry(Resolver *resolver, Comment *comment, const AnnotationSite *place)
{
    Statement *opened = loop_of(opened_by(place));
    Statement *next = statement_is_loop(place->statement) ? place->statement : NULL;
    const bool is_body = opened && (!is_in_compound(place) || place->parent->statement->is_bare);
    Statement *loop = is_body || !next ? opened : next;
    if (!loop) {
        reject(resolver, comment, "'per entry' goes before a loop or its body");
        return;
    }
    if (opened && next && !loop_of(place))
        warn_of_two_loops(resolver, comment, loop);
    attach_to_body(resolver, comment, loop);
}

static void place_probability(Resolver *resolver, Comment *comment, const AnnotationSite *place)
{
    const AnnotationSite *top = opened_by(place);
    if (is_arm(top))
        attach(resolver, comment, &top->statement->annotations);
    else if (loop_of(top))
        attach_to_body(resolver, comment, loop_of(top));
    else
        reject(resolver, comment,
               "a probability goes after 'then', 'else', 'do', a case label, 'and' or 'or'");
}

/* Further down in an arm, the sentence could as well speak of an "if" that comes next. */
static void place_branch_sentence(Resolver *resolver, Comment *comment, const AnnotationSite *place)
{
    const AnnotationSite *top = opened_by(place);
    const StatementKind next = place->statement->kind;
    while (is_in_compound(top) && next != STATEMENT_IF && next != STATEMENT_CASE)
        top = top->parent;
    if (is_arm(top))
        attach(resolver, comment, &top->statement->annotations);
    else
        reject(resolver, comment, "it belongs at the start of an arm of an 'if' or 'case'");
}

void place_on_statement(Resolver *resolver, const AnnotationSite *place, int token)
{
    size_t index = first_comment_from(resolver, token);
    for (Comment *comment; (comment = next_comment(resolver, &index, token));) {
        if (comment->form == COMMENT_LOOP)
            place_loop_sentence(resolver, comment, place);
        else if (comment->annotation->kind == ANNOTATION_PER_ENTRY)
            place_per_entry(resolver, comment, place);
        else if (comment->form == COMMENT_BRANCH)
            place_branch_sentence(resolver, comment, place);
        else if (comment->annotation->kind == ANNOTATION_PROBABILITY)
            place_probability(resolver, comment, place);
        else
            attach(resolver, comment, &place->statement->annotations);
    }
}

static bool is_count(const Annotation *annotation)
{
    return annotation->kind == ANNOTATION_PER_CALL || annotation->kind == ANNOTATION_IN_TOTAL;
}

/* Just inside the operand's parentheses will do too. */
void place_on_operand(Resolver *resolver, Expression *operand)
{
    size_t index = first_comment_from(resolver, operand->first_token);
    const int last = operand->first_token + operand->parenthesized;
    for (Comment *comment; (comment = next_comment(resolver, &index, last));) {
        if (comment->form != COMMENT_LOOP &&
            (is_count(comment->annotation) || comment->annotation->kind == ANNOTATION_PROBABILITY))
            attach(resolver, comment, &operand->annotations);
        else
            reject(resolver, comment, "an operand takes a count or a probability");
    }
}

/* The last token that a comment about a whole routine can stand before. */
static int end_of_heading(const BlockSyntax *block)
{
    if (block->items.count == 0)
        return block->body->first_token;
    const Item *first = block->items.items[0];
    return (first->routine ? first->routine->first_token : first->names.items[0]->first_token) - 1;
}

/* A count or cost just before or after a routine's heading describes its body. */
void place_on_routine(Resolver *resolver, const RoutineSyntax *routine)
{
    size_t index = first_comment_from(resolver, routine->first_token);
    const int last = end_of_heading(routine->block);
    for (Comment *comment; (comment = next_comment(resolver, &index, last));) {
        const AnnotationKind kind = comment->annotation->kind;
        if (!comment->may_be_prose && kind != ANNOTATION_PER_ENTRY &&
            kind != ANNOTATION_PROBABILITY && kind != ANNOTATION_UNIFORM)
            attach(resolver, comment, &routine->block->body->annotations);
    }
}

void placement_finish(Resolver *resolver)
{
    for (size_t i = 0; i < resolver->free_names.count; i++) {
        FormulaNode *node = resolver->free_names.items[i];
        node->declaration = names_intern(resolver->names, node->text)->undeclared;
    }
    size_t index = 0;
    for (Comment *comment; (comment = next_comment(resolver, &index, INT32_MAX));)
        reject(resolver, comment,
               "it must stand just before a statement, or before the right operand of a Boolean "
               "'and' or 'or'");
}
