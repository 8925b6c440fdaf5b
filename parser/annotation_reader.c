/* Reading annotations out of comments: the short form after "@", and the paper's sentences.
 *
 * The words around a formula are matched here, and the formula itself goes to its own grammar. A
 * short form that cannot be read is an error, unless it may be a documentation tag like @author; a
 * sentence that cannot be read may be mere prose, and gets a warning. */
#include "parser/annotation_reader.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "parser/formula/reader.h"
#include "support/nearest.h"

enum { LONGEST_PROSE = 1000 };

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    ReadAnnotations found;
} Reader;

static char first_char(Span text)
{
    return (char)(text.start < text.end ? text.source->text[text.start] : '\0');
}

static bool is_word_char(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

/* Also passes no-break spaces, and the "//" that begins each line of a longer remark. */
static void skip_spaces(Span *text)
{
    while (text->start < text->end) {
        const char *at = text->source->text + text->start;
        bool has_pair = text->end - text->start >= 2;
        if (isspace((unsigned char)*at))
            text->start++;
        else if (has_pair && (strncmp(at, "//", 2) == 0 || strncmp(at, "\xC2\xA0", 2) == 0))
            text->start += 2;
        else
            break;
    }
}

/* Steps over the words of a phrase, in any case and with any spacing, if the text begins so. */
static bool take_phrase(Span *text, const char *phrase)
{
    Span rest = *text;
    while (*phrase) {
        size_t length = strcspn(phrase, " ");
        skip_spaces(&rest);
        if (rest.end - rest.start < length ||
            strncasecmp(rest.source->text + rest.start, phrase, length) != 0)
            return false;
        rest.start += (uint32_t)length;
        if (is_word_char(phrase[0]) && is_word_char(first_char(rest)))
            return false;
        phrase += length + (phrase[length] == ' ');
    }
    *text = rest;
    return true;
}

static bool is_blank(Span text)
{
    skip_spaces(&text);
    return text.start == text.end;
}

static bool starts_word(Span text, uint32_t at)
{
    const char *chars = text.source->text;
    return is_word_char(chars[at]) && (at == text.start || !is_word_char(chars[at - 1]));
}

/* Cuts a phrase from the end of a text that has more than that. */
static bool take_ending(Span *text, const char *phrase)
{
    for (uint32_t at = text->start; at < text->end; at++) {
        Span before = {text->source, text->start, at}, rest = {text->source, at, text->end};
        if (starts_word(*text, at) && take_phrase(&rest, phrase) && is_blank(rest) &&
            !is_blank(before)) {
            *text = before;
            return true;
        }
    }
    return false;
}

/* Cuts a phrase from the start of a text that has more than that. */
static bool take_beginning(Span *text, const char *phrase)
{
    Span rest = *text;
    if (!take_phrase(&rest, phrase) || is_blank(rest))
        return false;
    *text = rest;
    return true;
}

static void keep(Reader *reader, Annotation annotation, CommentForm form, bool may_be_prose)
{
    Annotation *kept = arena_copy(reader->arena, &annotation, sizeof annotation);
    VECTOR_PUSH(reader->arena, reader->found, (ReadAnnotation){kept, form, may_be_prose});
}

/* Strips a short annotation's keywords from its formula. */
static AnnotationKind take_kind(Span *text)
{
    if (take_beginning(text, "extra cost"))
        return ANNOTATION_EXTRA_COST;
    if (take_beginning(text, "cost"))
        return ANNOTATION_COST;
    if (take_beginning(text, "probability"))
        return ANNOTATION_PROBABILITY;
    AnnotationKind kind = ANNOTATION_PER_CALL;
    if (take_ending(text, "in total"))
        kind = ANNOTATION_IN_TOTAL;
    else if (take_ending(text, "per entry"))
        kind = ANNOTATION_PER_ENTRY;
    else
        take_ending(text, "per call");
    take_ending(text, "times");
    return kind;
}

/* Cuts the text at its first "..", and returns what follows; a span with no source if none does. */
static Span take_upper_end(Span *text)
{
    for (uint32_t at = text->start; at + 1 < text->end; at++) {
        if (strncmp(text->source->text + at, "..", 2) != 0)
            continue;
        const Span upper = {text->source, at + 2, text->end};
        text->end = at;
        return upper;
    }
    return (Span){0};
}

/* Cuts "v uniform in" from the text, and returns v; a span with no source if it is not there. */
static Span take_drawn_name(Span *text)
{
    for (uint32_t at = text->start; at < text->end; at++) {
        Span name = {text->source, text->start, at}, rest = {text->source, at, text->end};
        if (starts_word(*text, at) && take_phrase(&rest, "uniform in")) {
            *text = rest;
            return name;
        }
    }
    return (Span){0};
}

static bool refuse(FormulaError *error, Span span, const char *message)
{
    *error = (FormulaError){span, message};
    return false;
}

/* Reads "E" or "E1..E2". */
static bool read_range(Arena *arena, Span text, Annotation *annotation, FormulaError *error)
{
    const Span whole = text, upper = take_upper_end(&text);
    if (!upper.source && annotation->kind == ANNOTATION_UNIFORM)
        return refuse(error, whole, "expected a range, as in 'v uniform in 1..N'");
    if (upper.source && annotation->kind != ANNOTATION_UNIFORM && !annotation_is_count(annotation))
        return refuse(error, whole, "only a count or a uniform value takes a range");
    annotation->formula = formula_try_expression(arena, text, error);
    if (!annotation->formula || !upper.source)
        return annotation->formula != NULL;
    annotation->upper = formula_try_expression(arena, upper, error);
    return annotation->upper != NULL;
}

/* Reads all that follows the "@". The kind is set even if that fails. */
static bool read_content(Arena *arena, Span text, Annotation *annotation, FormulaError *error)
{
    const Span name = take_drawn_name(&text);
    annotation->kind = name.source ? ANNOTATION_UNIFORM : take_kind(&text);
    if (name.source) {
        annotation->drawn = formula_try_expression(arena, name, error);
        if (!annotation->drawn || annotation->drawn->kind != FORMULA_NAME)
            return refuse(error, annotation->span, "expected a variable's name before 'uniform'");
    }
    return read_range(arena, text, annotation, error);
}

/* The tags of documentation tools that would otherwise read as a formula. */
static bool is_documentation_tag(Span text)
{
    static const char *const tags[] = {"abstract", "author",  "bold",       "br",      "brief",
                                       "code",     "created", "deprecated", "exclude", "italic",
                                       "lastmod",  "link",    "param",      "raises",  "return",
                                       "returns",  "see",     "seealso",    "todo",    "version"};
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        if (take_phrase(&text, tags[i]))
            return true;
    return false;
}

/* A misspelt keyword reads as a name beside another, so the formula lacks an operator. */
static void blame_keyword(Arena *arena, Span text, FormulaError *error)
{
    enum { SHORTEST_WORD = 3, LONG_WORD = 8 };
    static const char *const keywords[] = {"call",        "cost",  "entry", "extra",  "per",
                                           "probability", "times", "total", "uniform"};
    if (!starts_with(error->message, "expected an operator"))
        return;
    for (uint32_t at = text.start; at < text.end; at++) {
        Span word = {text.source, at, at};
        while (starts_word(text, at) && word.end < text.end &&
               is_word_char(text.source->text[word.end]))
            word.end++;
        if (word.end - at < SHORTEST_WORD)
            continue;
        Nearest nearest = nearest_to(span_text(arena, word));
        for (size_t i = 0; i < COUNT_OF(keywords); i++)
            nearest_offer(&nearest, keywords[i]);
        if (nearest.best && nearest.distance > 0 &&
            nearest.distance <= (word.end - at < LONG_WORD ? 1 : 2))
            *error =
                (FormulaError){word, arena_printf(arena, "'%s' is not a keyword%s", nearest.word,
                                                  nearest_hint(arena, &nearest))};
    }
}

static void read_short_form(Reader *reader, Span comment, Span text)
{
    const char first = first_char(text);
    const bool is_set_off = first && (isspace((unsigned char)first) || strchr("(\xC2", first));
    if (!is_set_off && is_documentation_tag(text)) {
        report_warning(reader->diagnostics, comment,
                       "this is taken for a documentation tag, not an annotation");
        return;
    }
    Annotation annotation = {.span = comment};
    FormulaError error;
    const bool is_read = read_content(reader->arena, text, &annotation, &error);
    const bool may_be_prose =
        !is_set_off && !isdigit((unsigned char)first) && annotation.kind == ANNOTATION_PER_CALL;
    if (!is_read)
        blame_keyword(reader->arena, text, &error);
    if (is_read)
        keep(reader, annotation, COMMENT_SHORT, may_be_prose);
    else if (may_be_prose)
        report_warning(reader->diagnostics, error.span,
                       "this comment is not read as an annotation: %s", error.message);
    else
        report_error(reader->diagnostics, error.span, "cannot read this annotation: %s",
                     error.message);
}

/* Whether "times" comes before the sentence ends, as it would if a count were meant. */
static bool mentions_times(Span text)
{
    enum { LONGEST_SENTENCE = 100 };
    if (text.end - text.start > LONGEST_SENTENCE)
        text.end = text.start + LONGEST_SENTENCE;
    for (Span rest = text; first_char(rest) && !strchr(".;", first_char(rest)); rest.start++)
        if (starts_word(text, rest.start) && take_phrase(&rest, "times"))
            return true;
    return false;
}

uint32_t find_prose_end(Span from_opening)
{
    const char *text = from_opening.source->text;
    const uint32_t start =
        from_opening.start + (uint32_t)strspn(text + from_opening.start, " \t\n");
    int depth = 0;
    for (uint32_t at = start; at < from_opening.end && at - start <= LONGEST_PROSE + 1; at++) {
        if (text[at] == '(')
            depth++;
        else if (text[at] == ')' && --depth == 0)
            return at + 1;
    }
    return 0;
}

/* Reads "(E) times", with "in total" or its like, into an annotation. */
static bool take_count(Reader *reader, Span *text, Annotation *annotation)
{
    skip_spaces(text);
    Span formula = {text->source, text->start,
                    first_char(*text) == '(' ? find_prose_end(*text) : 0};
    Span rest = {text->source, formula.end, text->end};
    if (!formula.end || !take_phrase(&rest, "times")) {
        if (first_char(*text) == '(' || mentions_times(*text))
            report_warning(reader->diagnostics, annotation->span,
                           "this sentence is not read as an annotation: its count must have the "
                           "form '(E) times', with at most 1000 bytes in E");
        return false;
    }
    *text = rest;
    annotation->kind = take_phrase(text, "in total")    ? ANNOTATION_IN_TOTAL
                       : take_phrase(text, "per entry") ? ANNOTATION_PER_ENTRY
                                                        : ANNOTATION_PER_CALL;
    FormulaError error;
    annotation->formula = formula_try_expression(reader->arena, formula, &error);
    if (!annotation->formula)
        report_warning(reader->diagnostics, error.span,
                       "this sentence is not read as an annotation: %s", error.message);
    return annotation->formula != NULL;
}

/* An "in total" at the end of the sentence holds for both of its counts. */
static void read_header_sentence(Reader *reader, Span comment, Span *text)
{
    Annotation header = {.part = PART_HEADER, .span = comment};
    Annotation body = {.part = PART_BODY, .span = comment};
    if (!take_count(reader, text, &header))
        return;
    take_phrase(text, ",");
    take_phrase(text, "and");
    bool has_body = take_phrase(text, "the body") || take_phrase(text, "the loop body");
    take_phrase(text, "is executed");
    has_body = has_body && take_count(reader, text, &body);
    if (has_body && body.kind == ANNOTATION_IN_TOTAL && header.kind == ANNOTATION_PER_CALL)
        header.kind = ANNOTATION_IN_TOTAL;
    if (header.kind == ANNOTATION_PER_ENTRY)
        report_warning(reader->diagnostics, comment,
                       "the count of the header is ignored: 'per entry' describes a loop's body");
    else
        keep(reader, header, COMMENT_LOOP, true);
    if (has_body)
        keep(reader, body, COMMENT_LOOP, true);
}

static void read_sentence(Reader *reader, Span comment, Span *text)
{
    Annotation annotation = {.span = comment};
    if (take_phrase(text, "the loop header is executed")) {
        read_header_sentence(reader, comment, text);
    } else if (take_phrase(text, "this loop is executed") ||
               take_phrase(text, "the loop body is executed")) {
        annotation.part = PART_BODY;
        if (take_count(reader, text, &annotation))
            keep(reader, annotation, COMMENT_LOOP, true);
    } else if (take_phrase(text, "this branch is executed")) {
        if (take_count(reader, text, &annotation))
            keep(reader, annotation, COMMENT_BRANCH, true);
    }
}

/* "{ @ N }" would otherwise be ignored without a word. */
static void warn_of_detached_sign(Reader *reader, Span comment, Span text)
{
    FormulaError error;
    if (!take_phrase(&text, "@") || is_documentation_tag(text))
        return;
    if (read_content(reader->arena, text, &(Annotation){.span = comment}, &error))
        report_warning(reader->diagnostics, comment,
                       "this comment is not read as an annotation: '@' must be its first "
                       "character");
}

ReadAnnotations annotations_read(Arena *arena, Span comment, Span inside, Diagnostics *diagnostics)
{
    Reader reader = {.arena = arena, .diagnostics = diagnostics};
    Span text = inside;
    if (first_char(text) == '@') {
        text.start++;
        read_short_form(&reader, comment, text);
        return reader.found;
    }
    warn_of_detached_sign(&reader, comment, text);
    for (; text.start < text.end; text.start++)
        if ((first_char(text) | 0x20) == 't' && starts_word(inside, text.start))
            read_sentence(&reader, comment, &text);
    return reader.found;
}
