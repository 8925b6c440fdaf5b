/* Finding annotations in the user's files, and the token that each stands before. */
#include "parser/c/reader.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Reader *reader;
    const Source *source;
    size_t waiting; /* the first of all_comments that has no token after it yet */
    bool is_in_directive;
    uint32_t last_loop;   /* the keyword of one in this directive, or 0 */
    bool follows_foreign; /* another tool's comment, with no token since */
} Scanner;

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";

uint64_t c_comment_key(Span next)
{
    return hash_mix((uintptr_t)next.source) + next.start;
}

static bool opens_with_one_of(const char *text, const char *const *words, size_t count)
{
    const size_t length = strspn(text, LETTERS);
    for (size_t i = 0; i < count; i++)
        if (strlen(words[i]) == length && starts_with(text, words[i]))
            return true;
    return false;
}

/* Whether the text after an "@" looks like ACSL's, Doxygen's or Splint's. */
static bool may_be_foreign(const char *text)
{
    static const char *const acsl[] = {
        "admit",      "allocates", "assert",    "assigns",  "assumes",  "axiom",     "axiomatic",
        "behavior",   "breaks",    "calls",     "check",    "complete", "continues", "decreases",
        "disjoint",   "ensures",   "exits",     "for",      "frees",    "ghost",     "global",
        "import",     "inductive", "invariant", "lemma",    "logic",    "loop",      "model",
        "module",     "predicate", "reads",     "requires", "returns",  "slice",     "strong",
        "terminates", "type",      "volatile",  "weak"};
    const char *first = text + strspn(text, " \t\n@");
    const size_t word = strspn(text, LETTERS);
    return !*first || strpbrk(text, "\\{}<>=&|@") || starts_with(first, "//") ||
           (word > 1 && strchr(" \t\n:[", text[word]) && !starts_with(text, "cost ") &&
            !starts_with(text, "probability ")) ||
           opens_with_one_of(first, acsl, COUNT_OF(acsl));
}

/* Those that would read as a formula. */
static bool is_splints(const char *text)
{
    static const char *const words[] = {"i",          "t",         "ignore",      "end",
                                        "in",         "out",       "null",        "notnull",
                                        "only",       "unused",    "fallthrough", "notreached",
                                        "innerbreak", "loopbreak", "switchbreak", "innercontinue"};
    return (*text && strchr("-+=", *text)) ||
           (opens_with_one_of(text, words, COUNT_OF(words)) && !strchr(text, ' '));
}

static void read_comment(Scanner *scanner, Span whole, Span inside)
{
    Reader *reader = scanner->reader;
    const char *text = span_text(reader->now.scratch, inside);
    const char *first = text + strspn(text, " \t");
    if (*text == '@' ? is_splints(text + 1) : !starts_with(first, "@ ") && !strstr(text, "xecuted"))
        return;
    if (starts_with(text, "@ ") && ends_with(text, " @"))
        inside.end--;
    /* A clause of ACSL may go on in the next comment. */
    const bool is_foreign = *text == '@' && (may_be_foreign(text + 1) ||
                                             (scanner->follows_foreign && strchr(text, ';')));
    Diagnostics quiet = diagnostics_to(NULL);
    const ReadAnnotations found =
        annotations_read(reader->arena, whole, inside, is_foreign ? &quiet : reader->diagnostics);
    scanner->follows_foreign = is_foreign;
    for (size_t i = 0; i < found.count; i++) {
        const Comment comment = {.read = found.items[i],
                                 .is_in_directive = scanner->is_in_directive};
        VECTOR_PUSH(reader->now.scratch, reader->now.all_comments,
                    arena_copy(reader->now.scratch, &comment, sizeof comment));
    }
}

static uint32_t scan_comment(Scanner *scanner, uint32_t start)
{
    const Source *source = scanner->source;
    const char *text = source->text;
    uint32_t end = start + 2;
    const bool is_block = text[start + 1] == '*';
    while (text[end] && (is_block ? text[end] != '*' || text[end + 1] != '/'
                                  : text[end] != '\n' || text[end - 1] == '\\'))
        end++;
    const uint32_t after = is_block && text[end] ? end + 2 : end;
    read_comment(scanner, (Span){source, start, after}, (Span){source, start + 2, end});
    return after;
}

/* Comments wait through directives, unless they are inside one. */
static void meet_token(Scanner *scanner, uint32_t at)
{
    struct UnitState *now = &scanner->reader->now;
    const uint64_t key = c_comment_key((Span){scanner->source, at, at});
    for (size_t i = now->all_comments.count; i-- > scanner->waiting;) {
        Comment *comment = now->all_comments.items[i];
        if (comment->is_met || comment->is_in_directive != scanner->is_in_directive)
            continue;
        comment->is_met = true;
        comment->next = keymap_get(&now->comments, key);
        keymap_put(now->scratch, &now->comments, key, comment);
    }
    scanner->follows_foreign = false;
    if (!scanner->is_in_directive)
        scanner->waiting = now->all_comments.count;
}

/* A macro that is the heading of a loop may end with that loop's count for each entry. */
static void end_directive(Scanner *scanner)
{
    const struct UnitState *now = &scanner->reader->now;
    for (size_t i = scanner->waiting; i < now->all_comments.count; i++) {
        Comment *comment = now->all_comments.items[i];
        if (comment->is_in_directive && comment->read.annotation->kind != ANNOTATION_PER_ENTRY)
            comment->is_met = true;
    }
    meet_token(scanner, scanner->last_loop);
    scanner->last_loop = 0;
    scanner->is_in_directive = false;
}

static bool opens_loop(const char *text, uint32_t at)
{
    static const char *const keywords[] = {"for", "while"};
    return at > 0 && !strchr(LETTERS, text[at - 1]) &&
           opens_with_one_of(text + at, keywords, COUNT_OF(keywords));
}

static uint32_t past_quotes(const char *text, uint32_t at)
{
    const char quote = text[at++];
    while (text[at] && text[at] != quote && text[at] != '\n')
        at += text[at] == '\\' && text[at + 1] ? 2 : 1;
    return at + (text[at] == quote);
}

/* The end of the text that an #if at this place has skipped, or else the place itself. */
static uint32_t past_skipped(const Scanner *scanner, uint32_t at)
{
    const Span *skipped =
        keymap_get(&scanner->reader->now.skipped, c_comment_key((Span){scanner->source, at, at}));
    return skipped && skipped->end > at ? skipped->end : at + 1;
}

static void scan(Scanner *scanner)
{
    const char *text = scanner->source->text;
    for (uint32_t at = 0; text[at];) {
        if (text[at] == '/' && (text[at + 1] == '*' || text[at + 1] == '/')) {
            at = scan_comment(scanner, at);
        } else if ((text[at] == '\\' && text[at + 1] == '\n') ||
                   (text[at] == '\xC2' && text[at + 1] == '\xA0')) {
            at += 2;
        } else if (isspace((unsigned char)text[at])) {
            if (text[at++] == '\n' && scanner->is_in_directive)
                end_directive(scanner);
        } else if (text[at] == '#' && !scanner->is_in_directive) {
            scanner->is_in_directive = true;
            at = past_skipped(scanner, at);
        } else if (text[at] == '_' && starts_with(text + at, "_Pragma")) {
            at += (uint32_t)strcspn(text + at, "\"\n");
            at = text[at] == '"' ? past_quotes(text, at) : at;
            at += (uint32_t)strspn(text + at, " ");
            at += text[at] == ')';
        } else {
            meet_token(scanner, at);
            if (scanner->is_in_directive && opens_loop(text, at))
                scanner->last_loop = at;
            at = text[at] == '"' || text[at] == '\'' ? past_quotes(text, at) : at + 1;
        }
    }
}

void c_read_comments(Reader *reader)
{
    for (size_t i = 0; i < reader->now.sources.count; i++)
        scan(&(Scanner){reader, reader->now.sources.items[i],
                        .waiting = reader->now.all_comments.count});
}

/* Either form of the pragma is a line of its own in the preprocessed text. */
Annotation *c_read_loop_bound(Reader *reader, const CNode *loop)
{
    static const char PRAGMA[] = "#pragma loopbound";
    const CUnit *unit = reader->now.unit;
    const uint32_t before = c_previous_character(unit, loop->start) + 1;
    const char *between = arena_strndup(reader->now.scratch, unit->text + before,
                                        loop->start > before ? loop->start - before : 0);
    const char *pragma = strstr(between, PRAGMA);
    if (!pragma)
        return NULL;
    pragma += strlen(PRAGMA);
    const char *words = arena_strndup(reader->now.scratch, pragma, strcspn(pragma, "\n"));
    const char *least = words + strspn(words, " \t"), *most = strstr(least, " max ");
    ReadAnnotations found = {0};
    if (starts_with(least, "min ") && most) {
        Diagnostics quiet = diagnostics_to(NULL);
        const char *text = arena_printf(reader->arena, "@ %.*s..%s per entry",
                                        (int)(most - least) - 3, least + 3, most + 5);
        const Source *source =
            source_from_bytes(reader->arena, "loopbound", text, strlen(text), &quiet);
        const Span all = {source, 0, source ? source->length : 0};
        found = source ? annotations_read(reader->arena, all, all, &quiet) : found;
    }
    if (found.count != 1) {
        report_error(reader->diagnostics, loop->span,
                     "the pragma before this loop must read 'loopbound min A max B'");
        return NULL;
    }
    found.items[0].annotation->span = loop->span;
    return found.items[0].annotation;
}
