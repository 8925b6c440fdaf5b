/* First the additions are planned by statement, then one walk writes them, so that those which
 * meet at one byte nest properly. A statement with additions is wrapped in begin and end, which
 * settles every dangling else.
 *
 * Besides counters, routines may get a frame, which tells the run-time unit whether the code now
 * running is in the graph. The entry has one; so has every routine if some calls are hidden, and
 * any routine that a goto can come back to. */
#include "measure/instrument/pascal/instrument.h"

#include "measure/instrument/pascal/visibility.h"
#include "parser/pascal/walk.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *before, *after; /* statements, each ending with a semicolon */
    const char *otherwise;      /* an else part that follows it */
} Additions;

typedef struct {
    const Instrumentation *plan;
    const char *prefix;
    const Program *program;
    Rewrite *rewrite;
    Additions *additions;  /* by Statement.id */
    const char **guards;   /* by Expression.id: true functions to call first */
    const char **unplaced; /* by Block.id: a counter for a statement that starts there */
    bool *is_framed;       /* by Routine.id */
    bool *is_resumed;      /* by Statement.id: a label that is reached from another routine */
    const Construct **constructs; /* by Statement.id */
    const RoutineGraph **graphs;  /* by Routine.id; NULL if the entry cannot call it */
    const Routine *routine;       /* being walked */
} Inserter;

/* Formats Pascal text, in which each '#' stands for the prefix. */
PRINTF_LIKE(2, 3) static const char *code(const Inserter *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *pattern = arena_vprintf(self->rewrite->arena, format, arguments);
    va_end(arguments);
    Text text = text_new(self->rewrite->arena);
    for (; *pattern; pattern++) {
        if (*pattern == '#')
            text_add(&text, self->prefix);
        else
            text_add_char(&text, *pattern);
    }
    return text.chars;
}

static void add_before(Inserter *self, const Statement *statement, const char *text)
{
    const char **list = &self->additions[statement->id].before;
    *list = code(self, "%s%s;", *list ? *list : "", text);
}

static void add_after(Inserter *self, const Statement *statement, const char *text)
{
    const char **list = &self->additions[statement->id].after;
    *list = code(self, "%s%s;", *list ? *list : "", text);
}

static void add_guard(Inserter *self, const Expression *expression, const char *call)
{
    const char **guard = &self->guards[expression->id];
    *guard = code(self, "%s%s and ", *guard ? *guard : "", call);
}

static void walk_routines(Inserter *self, Visitor visitor)
{
    visitor.context = self;
    for (int i = 0; i < self->program->routines.count; i++) {
        self->routine = self->program->routines.items[i];
        visit_statement(&visitor, self->routine->body);
    }
}

static int id_of(const RoutineGraph *routine)
{
    return ((const Routine *)routine->syntax)->id;
}

/* ---- Frames ---- */

static const char *kind_of(const Inserter *self, const Routine *routine)
{
    return frame_kind(self->plan->graph, self->graphs[routine->id]);
}

static void find_far_label(void *context, const Statement *statement)
{
    Inserter *self = context;
    if (statement->kind != STATEMENT_GOTO || statement->label->owner == self->routine)
        return;
    self->is_framed[statement->label->owner->id] = true;
    self->is_resumed[statement->label->statement->id] = true;
}

static void choose_frames(Inserter *self)
{
    const FlowGraph *graph = self->plan->graph;
    for (int i = 0; i < self->program->routines.count; i++)
        self->is_framed[i] = graph->hidden_calls.count > 0;
    self->is_framed[id_of(graph->entry)] = true;
    walk_routines(self, (Visitor){.enter_statement = find_far_label});
}

static void open_frame(void *context, const Statement *statement)
{
    Inserter *self = context;
    const Routine *routine = self->routine;
    if (statement == routine->body && self->is_framed[routine->id]) {
        rewrite_before(self->rewrite, statement->span, code(self, " var #saved: #State;"));
        add_before(self, statement, code(self, "#saved := #enter(#%s)", kind_of(self, routine)));
    }
    if (self->is_resumed[statement->id])
        add_before(self, statement->body,
                   code(self, "#resume(#saved, #%s)", kind_of(self, routine)));
}

static const char *result_name(const Inserter *self)
{
    const char *name = self->routine->name;
    const bool is_usable = (isalpha((unsigned char)*name) || *name == '_') &&
                           !routine_declares(self->routine, name) &&
                           !program_has_field(self->program, name);
    return is_usable ? name : "result";
}

/* The value of exit(value) belongs to the call, so it is assigned before the frame is left. */
static void leave_by_exit(Inserter *self, const Statement *statement)
{
    const ExpressionList arguments = statement->value->arguments;
    const Expression *value = arguments.count ? arguments.items[0] : NULL;
    if (!value || !self->routine->result || value->is_constant || value->kind == EXPRESSION_NAME) {
        add_before(self, statement, code(self, "#leave(#saved)"));
        return;
    }
    Span word = statement->span;
    for (word.end = word.start;
         isalpha((unsigned char)word.source->text[word.end]) || word.source->text[word.end] == '.';)
        word.end++;
    rewrite_replace(self->rewrite, word, code(self, "%s := ", result_name(self)));
    add_after(self, statement,
              code(self, "#leave(#saved); %s", span_text(self->rewrite->arena, word)));
}

static void close_frame(void *context, const Statement *statement)
{
    Inserter *self = context;
    const Routine *routine = self->routine;
    const LibraryId library =
        statement->kind == STATEMENT_CALL ? call_library(statement->value) : LIBRARY_NONE;
    if (library == LIBRARY_HALT) {
        add_before(self, statement, code(self, "#ending(%d)", ENDING_HALT + statement->id));
    } else if (routine == self->program->main) {
        if (library == LIBRARY_EXIT)
            add_before(self, statement, code(self, "#ending(%d)", ENDING_NORMAL));
        else if (statement == routine->body)
            add_after(self, statement, code(self, "#ending(%d)", ENDING_NORMAL));
    } else if (self->is_framed[routine->id]) {
        if (library == LIBRARY_EXIT)
            leave_by_exit(self, statement);
        else if (statement == routine->body)
            add_after(self, statement, code(self, "#leave(#saved)"));
    }
}

static void announce_call(Inserter *self, const CallSite *site, bool is_hidden)
{
    const Statement *statement = site->call->statement->syntax;
    const char *announcement = code(self, "#hide(%d)", is_hidden);
    if (statement->kind == STATEMENT_WHILE || statement->kind == STATEMENT_REPEAT)
        add_guard(self, statement->value, announcement);
    else
        add_before(self, statement, code(self, "if %s then", announcement));
}

static void announce_calls(Inserter *self)
{
    const FlowGraph *graph = self->plan->graph;
    for (size_t i = 0; graph->hidden_calls.count && i < graph->routines.count; i++)
        for (size_t j = 0; j < graph->routines.items[i]->calls.count; j++)
            announce_call(self, graph->routines.items[i]->calls.items[j], false);
    for (size_t i = 0; i < graph->hidden_calls.count; i++)
        announce_call(self, graph->hidden_calls.items[i], true);
}

/* ---- Counters ---- */

bool instrument_can_count(const Block *block)
{
    switch (block->role) {
    case BLOCK_ENTRY:
    case BLOCK_THEN:
    case BLOCK_ELSE:
    case BLOCK_CASE_ARM:
    case BLOCK_LOOP_BODY:
    case BLOCK_LABEL:
    case BLOCK_OPERAND:
    case BLOCK_AFTER:
        return true;
    default:
        return false;
    }
}

static void count_else(Inserter *self, const Statement *statement, const char *counter)
{
    if (statement->otherwise)
        add_before(self, statement->otherwise, counter);
    else if (statement->kind == STATEMENT_IF)
        self->additions[statement->body->id].otherwise = counter;
    else
        self->additions[statement->arms.items[statement->arms.count - 1]->body->id].otherwise =
            counter;
}

static void add_counter(Inserter *self, const Block *block, size_t index)
{
    const char *counter = code(self, "#count(%zu)", index);
    const Statement *statement = block->statement->syntax;
    if (block->role == BLOCK_OPERAND)
        add_guard(self, block->part->syntax, code(self, "#pass(%zu)", index));
    else if (block->role == BLOCK_LOOP_TEST)
        add_guard(self, statement->value, code(self, "#pass(%zu)", index));
    else if (!instrument_can_count(block))
        self->unplaced[block->id] = counter;
    else if (block->role == BLOCK_AFTER)
        add_after(self, statement, counter);
    else if (block->role == BLOCK_ELSE)
        count_else(self, statement, counter);
    else if (block->role == BLOCK_ENTRY || block->role == BLOCK_CASE_ARM)
        add_before(self, statement, counter);
    else
        add_before(self, statement->body, counter);
}

static void place_counter(void *context, const Statement *statement)
{
    Inserter *self = context;
    const Construct *construct = self->constructs[statement->id];
    const Block *start = construct && construct->start->owner->is_reached ? construct->start : NULL;
    if (start && self->unplaced[start->id]) {
        add_before(self, statement, self->unplaced[start->id]);
        self->unplaced[start->id] = NULL;
    }
}

/* A recursive call of the entry has other arguments, but a variable must keep its one value. */
static void add_watch(Inserter *self, Watch watch, size_t index)
{
    const char *note =
        code(self, "#note(%zu, %s, %d)", index, watch.variable->name, watch.after != NULL);
    if (watch.after)
        add_after(self, watch.after->syntax, note);
    else
        add_before(self, ((const Routine *)self->plan->graph->entry->syntax)->body, note);
}

/* ---- Writing ---- */

static bool is_wrapped(const Additions *additions)
{
    return additions->before || additions->after || additions->otherwise;
}

static void write_opening(void *context, const Statement *statement)
{
    Inserter *self = context;
    const Additions *additions = &self->additions[statement->id];
    if (is_wrapped(additions))
        rewrite_before(self->rewrite, statement->span,
                       code(self, " begin %s ", additions->before ? additions->before : ""));
}

static void write_closing(void *context, const Statement *statement)
{
    Inserter *self = context;
    const Additions *additions = &self->additions[statement->id];
    if (is_wrapped(additions))
        rewrite_after(self->rewrite, statement->span,
                      code(self, "; %s end ", additions->after ? additions->after : ""));
    if (additions->otherwise)
        rewrite_after(self->rewrite, statement->span, code(self, "else %s ", additions->otherwise));
}

static void write_guard(void *context, const Expression *expression)
{
    Inserter *self = context;
    if (self->guards[expression->id])
        rewrite_before(self->rewrite, expression->span,
                       code(self, " (%s( ", self->guards[expression->id]));
}

static void write_guard_end(void *context, const Expression *expression)
{
    Inserter *self = context;
    if (self->guards[expression->id])
        rewrite_after(self->rewrite, expression->span, " )) ");
}

void instrument_program(const Instrumentation *plan, const char *prefix, Rewrite *rewrite)
{
    Arena *arena = rewrite->arena;
    const Program *program = plan->graph->syntax;
    const size_t statements = (size_t)program->statement_count;
    Inserter self = {
        .plan = plan,
        .prefix = prefix,
        .program = program,
        .rewrite = rewrite,
        .additions = ARENA_ARRAY(arena, Additions, statements),
        .guards = ARENA_ARRAY(arena, const char *, (size_t)program->expression_count),
        .unplaced = ARENA_ARRAY(arena, const char *, plan->graph->blocks.count),
        .is_framed = ARENA_ARRAY(arena, bool, (size_t)program->routines.count),
        .is_resumed = ARENA_ARRAY(arena, bool, statements),
        .constructs = constructs_by_id(arena, plan->graph),
        .graphs = ARENA_ARRAY(arena, const RoutineGraph *, (size_t)program->routines.count),
    };
    for (size_t i = 0; i < plan->graph->all_routines.count; i++) {
        const RoutineGraph *routine = plan->graph->all_routines.items[i];
        self.graphs[id_of(routine)] = routine->is_reached ? routine : NULL;
    }
    choose_frames(&self);
    walk_routines(&self, (Visitor){.enter_statement = open_frame});
    announce_calls(&self);
    for (size_t i = 0; i < plan->counted.count; i++)
        add_counter(&self, plan->counted.items[i], i);
    walk_routines(&self, (Visitor){.enter_statement = place_counter});
    for (size_t i = 0; i < plan->options->watched.count; i++)
        add_watch(&self, plan->options->watched.items[i], i);
    walk_routines(&self, (Visitor){.enter_statement = close_frame});
    walk_routines(&self,
                  (Visitor){NULL, write_opening, write_closing, write_guard, write_guard_end});
}
