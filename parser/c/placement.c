/* Hanging annotations on the nodes that they describe, and resolving their names.
 *
 * A comment belongs to the node that begins with the token after it: where that token is written,
 * or where the macro that makes it is used. One in a macro is copied for each use. */
#include "parser/c/reader.h"

#include <string.h>
#include <strings.h>

typedef struct Site {
    CNode *node;
    const struct Site *parent;
    size_t index; /* in a compound statement */
} Site;

typedef struct {
    Reader *reader;
    const CDeclaration *function;
    VECTOR(const CDeclaration *) scope; /* the innermost last */
} Placer;

typedef struct {
    Placer *placer;
    const Site *site;
    size_t count;
} Descent;

/* ---- Names ---- */

static const CDeclaration *look_up(const Placer *placer, const char *name,
                                   int (*compare)(const char *, const char *))
{
    for (size_t i = placer->scope.count; i-- > 0;)
        if (compare(placer->scope.items[i]->name, name) == 0)
            return placer->scope.items[i];
    const CDeclarationList all = placer->reader->program->declarations;
    const CDeclaration *found = NULL;
    for (size_t i = 0; i < all.count; i++) {
        const CDeclaration *global = all.items[i];
        const bool is_own = global->unit == placer->reader->now.unit;
        if (!global->owner && global->kind != C_FUNCTION && compare(global->name, name) == 0 &&
            (is_own || (!found && (global->is_external || global->kind >= C_ENUMERATOR))))
            found = global;
    }
    return found;
}

/* A copy, since the names of a macro's annotation mean other things at each use. */
static FormulaNode *resolved(const Placer *placer, const FormulaNode *formula)
{
    Arena *arena = placer->reader->arena;
    if (!formula)
        return NULL;
    FormulaNode *copy = arena_copy(arena, formula, sizeof *formula);
    copy->operands.items = ARENA_ARRAY(arena, FormulaNode *, (size_t)formula->operands.count);
    for (int i = 0; i < formula->operands.count; i++)
        copy->operands.items[i] = resolved(placer, formula->operands.items[i]);
    if (formula->kind != FORMULA_NAME)
        return copy;
    const CDeclaration *named = look_up(placer, formula->text, strcmp);
    keymap_put(arena, &placer->reader->program->annotated_names, (uintptr_t)copy,
               named ? named : look_up(placer, formula->text, strcasecmp));
    return copy;
}

static void attach(const Placer *placer, const Annotation *annotation, CNode *node, bool is_on_body)
{
    Annotation *copy = arena_copy(placer->reader->arena, annotation, sizeof *annotation);
    copy->formula = resolved(placer, annotation->formula);
    copy->upper = resolved(placer, annotation->upper);
    copy->drawn = resolved(placer, annotation->drawn);
    copy->part = is_on_body && copy->part == PART_SELF ? PART_BODY : copy->part;
    Annotation **link = &node->annotations;
    while (*link)
        link = &(*link)->next;
    *link = copy;
}

/* ---- Places ---- */

static bool is_in_compound(const Site *site)
{
    return site->parent && site->parent->node->kind == C_COMPOUND;
}

/* The outermost statement that begins with this one. */
static const Site *opened_by(const Site *site)
{
    while (is_in_compound(site) && site->index == 0)
        site = site->parent;
    return site;
}

/* The loop that a statement is the body of, or NULL. */
static CNode *loop_of(const Site *site)
{
    CNode *parent = site->parent ? site->parent->node : NULL;
    return parent && c_is_loop(parent) && parent->body == site->node ? parent : NULL;
}

/* The node that stands for the arm that a statement is, or NULL. */
static CNode *arm_of(const Site *site)
{
    if (site->parent && site->parent->node->kind == C_IF)
        return site->node;
    while (site->parent && site->parent->node->kind == C_CASE)
        site = site->parent;
    return site->node->kind == C_CASE ? site->node : NULL;
}

static CNode *leading_loop(CNode *statement)
{
    while (statement->kind == C_LABEL || (statement->kind == C_COMPOUND && statement->list.count))
        statement = statement->body ? statement->body : statement->list.items[0];
    return c_is_loop(statement) ? statement : NULL;
}

/* A few statements may prepare the loop that a sentence speaks of. */
static CNode *following_loop(const Site *site)
{
    CNode *loop = leading_loop(site->node);
    const CNodeList siblings = is_in_compound(site) ? site->parent->node->list : (CNodeList){0};
    for (size_t i = site->index + 1; !loop && i < siblings.count; i++)
        loop = leading_loop(siblings.items[i]);
    return loop;
}

/* Each of these returns NULL, or why it could not. */
static const char *place_on_statement(const Placer *placer, ReadAnnotation read, const Site *site)
{
    const AnnotationKind kind = read.annotation->kind;
    CNode *opened = loop_of(opened_by(site)), *arm = arm_of(opened_by(site)), *chosen = site->node;
    const char *why = NULL;
    bool is_on_body = false;
    if (read.form == COMMENT_LOOP) {
        chosen = opened ? opened : following_loop(site);
        why = "it neither opens a loop's body nor has a loop after it";
    } else if (kind == ANNOTATION_PER_ENTRY) {
        chosen = c_is_loop(site->node) && !loop_of(site) ? site->node : opened;
        if (opened && chosen != opened)
            report_warning(placer->reader->diagnostics, read.annotation->span,
                           "this annotation stands between two loops, and describes the one at "
                           "line %u",
                           span_line(chosen->span));
        is_on_body = true;
        why = "'per entry' goes before a loop or its body";
    } else if (read.form == COMMENT_BRANCH) {
        chosen = arm;
        why = "it belongs at the start of an arm of an 'if' or 'switch'";
    } else if (kind == ANNOTATION_PROBABILITY) {
        chosen = arm ? arm : opened;
        is_on_body = !arm;
        why = "a probability goes at the start of an arm or a loop's body, or after '&&', '||', "
              "'?' or ':'";
    }
    if (chosen)
        attach(placer, read.annotation, chosen, is_on_body);
    return chosen ? NULL : why;
}

static const char *place_on_operand(const Placer *placer, ReadAnnotation read, const Site *site)
{
    const AnnotationKind kind = read.annotation->kind;
    if (read.form == COMMENT_LOOP || (kind != ANNOTATION_PER_CALL && kind != ANNOTATION_IN_TOTAL &&
                                      kind != ANNOTATION_PROBABILITY))
        return "an operand takes a count or a probability";
    attach(placer, read.annotation, site->node, false);
    return NULL;
}

static void reject(const Reader *reader, const Comment *comment, const char *why)
{
    (comment->read.may_be_prose ? report_warning
                                : report_error)(reader->diagnostics, comment->read.annotation->span,
                                                "cannot place this annotation: %s", why);
}

/* All that a macro makes begins at its use, and only the first of it is meant by a comment there.
 */
static void place_before(const Placer *placer, const Site *site, Span token, bool is_once)
{
    Comment *comment = keymap_get(&placer->reader->now.comments, c_comment_key(token));
    for (; comment; comment = comment->next) {
        if (is_once && comment->last_function == placer->function)
            continue;
        const char *why = (c_is_statement(site->node) ? place_on_statement : place_on_operand)(
            placer, comment->read, site);
        if (why && !comment->is_placed)
            reject(placer->reader, comment, why);
        comment->is_placed = true;
        comment->last_function = placer->function;
    }
}

/* The arms of ?: and the right operand of && and ||. */
static bool is_branch(const Site *site)
{
    const CNode *parent = site->parent->node;
    return parent->kind == C_CONDITIONAL
               ? parent->test != site->node
               : parent->kind == C_BINARY && (parent->op == C_AND || parent->op == C_OR) &&
                     parent->right == site->node;
}

static void visit(Placer *placer, const Site *site);

static void descend(void *context, CNode *part)
{
    Descent *descent = context;
    visit(descent->placer, &(Site){part, descent->site, descent->count++});
}

static void visit(Placer *placer, const Site *site)
{
    CNode *node = site->node;
    const bool is_first_part =
        site->parent && site->parent->node->kind == C_FOR && site->parent->node->left == node;
    const size_t depth = placer->scope.count;
    if (node->kind == C_DECLARATOR && node->declaration)
        VECTOR_PUSH(placer->reader->now.scratch, placer->scope, node->declaration);
    /* A declaration's own variables may be drawn by the annotation before it. */
    if (node->kind == C_DECLARATIONS)
        c_visit_parts(node, descend, &(Descent){placer, site, 0});
    if (c_is_statement(node) ? !is_first_part : site->parent && is_branch(site)) {
        place_before(placer, site, node->span, node->is_in_macro);
        if (node->spelling)
            place_before(placer, site, *node->spelling, false);
        if (node->kind == C_PARENTHESES)
            place_before(placer, site, node->left->span, node->left->is_in_macro);
    }
    const Annotation *bound = c_is_loop(node) ? c_read_loop_bound(placer->reader, node) : NULL;
    if (bound)
        attach(placer, bound, node, true);
    if (node->kind != C_DECLARATIONS)
        c_visit_parts(node, descend, &(Descent){placer, site, 0});
    if (node->kind == C_COMPOUND || node->kind == C_FOR)
        placer->scope.count = depth;
}

/* A count or cost just before a function describes its body. */
static void place_in_function(Reader *reader, const CDeclaration *function)
{
    Placer placer = {.reader = reader, .function = function};
    for (size_t i = 0; i < function->parameters.count; i++)
        VECTOR_PUSH(reader->now.scratch, placer.scope, function->parameters.items[i]);
    Comment *comment = keymap_get(&reader->now.comments, c_comment_key(function->text));
    for (; comment; comment = comment->next) {
        const Annotation *annotation = comment->read.annotation;
        if (comment->read.may_be_prose || annotation->drawn ||
            annotation->kind == ANNOTATION_PER_ENTRY || annotation->kind == ANNOTATION_PROBABILITY)
            continue;
        attach(&placer, annotation, function->body, false);
        comment->is_placed = true;
        comment->last_function = function;
    }
    visit(&placer, &(Site){function->body, NULL, 0});
}

static void report_unplaced(const Reader *reader, const Comment *comment)
{
    const Span span = comment->read.annotation->span;
    /* An inline function of a header is read in the first unit only. */
    if (span.source != reader->now.unit->source && reader->program->units.count > 1)
        return;
    if (comment->is_in_directive)
        report_warning(reader->diagnostics, span,
                       "this annotation is ignored: no use of a macro puts it before a statement");
    else
        reject(reader, comment,
               "it must stand just before a statement or a function's definition, or after "
               "'&&', '||', '?' or ':'");
}

void c_place_annotations(Reader *reader)
{
    const CDeclarationList functions = reader->program->functions;
    for (size_t i = 0; i < functions.count; i++)
        if (functions.items[i]->unit == reader->now.unit)
            place_in_function(reader, functions.items[i]);
    for (size_t i = 0; i < reader->now.all_comments.count; i++)
        if (!reader->now.all_comments.items[i]->is_placed)
            report_unplaced(reader, reader->now.all_comments.items[i]);
}
