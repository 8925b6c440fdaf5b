/* The pass that gives names their declarations and expressions their types.
 *
 * A block is resolved in two steps: all of its declarations, then its bodies. Each name heads a
 * chain of its bindings, innermost first, so a lookup takes no search of scopes. A binding knows
 * where in the text it was made; a later one is used only if nothing else fits, which lets a
 * sketch give its routines in any order. */
#ifndef PARSER_PASCAL_RESOLVER_H
#define PARSER_PASCAL_RESOLVER_H

#include "parser/pascal/predefined.h"
#include "parser/pascal/reader.h"

/* The names that units export are in scopes below these, one for each unit. */
enum { UNIT_SCOPE, GLOBAL_SCOPE };

typedef struct Binding {
    Declaration *declaration;
    Name *name;
    struct Binding *outer; /* the next for the same name */
    int scope;
    int position;                      /* the token from which it holds */
    bool is_function_name;             /* a function's own name, standing for its result */
    bool is_assigned;                  /* such a name, earlier in the text */
    const Statement *first_assignment; /* if that is how it came to be assigned */
    bool is_overload;                  /* it does not hide routines further out */
    bool awaits_block;                 /* a routine that is announced but not yet defined */
} Binding;

/* What a name means at one place. */
typedef struct {
    Name *name;
    Declaration *declaration; /* NULL if it is undeclared */
    Binding *binding;         /* NULL unless the program declares it in a block or heading */
    const Expression *with_record;
    bool may_be_field;
} Meaning;

/* What an expression's place asks of it, which decides whether a bare name is a call. */
typedef enum {
    USE_VALUE,
    USE_CONDITION,
    USE_VALUE_OR_TYPE,
    USE_POINTER, /* a value, but a procedural variable is not called for it */
    USE_TARGET,  /* it may be assigned to */
    USE_ROUTINE, /* a routine is wanted, not its result */
    USE_ADDRESS,
    USE_STATEMENT
} Use;

/* A statement and the way to it from its routine's body. */
typedef struct AnnotationSite {
    Statement *statement;
    const struct AnnotationSite *parent;
    int index; /* in a parent that is a COMPOUND */
} AnnotationSite;

typedef struct {
    Type *pointer;
    Expression *target;
} PendingPointer;

/* An index cannot be a field, so the first `with_count` records have none of its name. */
typedef struct {
    const Name *name;
    size_t with_count;
} LoopIndex;

typedef struct {
    Arena *arena, *scratch;
    Diagnostics *diagnostics;
    Program *program;
    Names *names;
    Comments comments;
    bool is_sketch;           /* even if it has a main block */
    bool has_iso_heading;     /* program x(input, output) */
    bool has_result_variable; /* by the dialect, so "result" hides a global of that name */

    VECTOR(Binding *) bindings;
    int scope;
    Routine *routine; /* whose block is being resolved; NULL for the outermost */
    int routine_depth, loop_depth;
    const Statement *assignment; /* being resolved, or NULL */
    VECTOR(const Expression *) with_records;
    VECTOR(LoopIndex) indexes; /* of the for statements around */
    const UnitsRead *units;
    KeyMap imports; /* bindings, by the ids of a unit's declaration and of a name */
    KeyMap members; /* by the id of a type's first member, and a name */
    KeyMap labels;  /* by routine and name */
    VECTOR(PendingPointer) pointers;
    const Type *open_record; /* being defined, so it cannot be a part of itself */
    VECTOR(const RoutineSyntax *) first_headings;
    VECTOR(FormulaNode *) free_names; /* in annotations, and not declared there */
    KeyMap last_annotations;          /* by the address of their list */
    bool has_operators;
    size_t spelling_comparisons;
} Resolver;

static inline const Type *type_of(const Resolver *resolver, StandardType id)
{
    return standard_type(id, resolver->program->dialect);
}

/* scope.c */
void scope_open(Resolver *resolver);
void scope_close(Resolver *resolver);
Declaration *declaration_new(Resolver *resolver, DeclarationKind kind, const Expression *name,
                             const Type *type);
Binding *scope_bind(Resolver *resolver, Name *name, Declaration *declaration, int position);
/* Binds a declaration under its name, unless that is taken in this scope. */
Binding *scope_declare(Resolver *resolver, Declaration *declaration, int position);
/* Also lists it among the block's declarations. */
Binding *scope_declare_local(Resolver *resolver, Declaration *declaration, int position);
void report_duplicate(Resolver *resolver, Span span, const Declaration *first);
Meaning scope_lookup(Resolver *resolver, Name *name, int position);
Declaration *scope_builtin(Resolver *resolver, Name *name);
/* Looks up a node that is a name, or a unit's name and then one; returns false for any other. */
bool scope_meaning(Resolver *resolver, Expression *node, Meaning *meaning);
/* From a function's own name as its result, to the function. */
Meaning meaning_of_function(Meaning result);
Declaration *scope_undeclared(Resolver *resolver, Name *name, const Expression *use);
void member_add(Resolver *resolver, Type *type, Name *name, Declaration *member);
Declaration *member_find(const Resolver *resolver, const Type *type, const Name *name);

/* resolve_blocks.c */
void resolve_program(Reader *reader);
void declare_items(Resolver *resolver, ItemList items);
void list_routines(Resolver *resolver);
Declaration *label_find(const Resolver *resolver, const Name *name);

/* resolve_units.c */
/* Resolves the interfaces that were read, then binds the names of the units that the program uses.
 */
void resolve_units(Resolver *resolver, ExpressionList uses);

/* resolve_types.c */
Type *type_new(Resolver *resolver, TypeKind kind, const char *name);
const Type *resolve_type(Resolver *resolver, const TypeSyntax *syntax, const char *name);
void resolve_type_definition(Resolver *resolver, const Item *item);
const Type *open_array_of(Resolver *resolver, const Type *element);
/* The type of slice(a, n) or a[low..high]; a NULL `low` is 1. Only constants give it a length. */
const Type *array_part_of(Resolver *resolver, const Type *element, Expression *low,
                          Expression *high);
Signature resolve_signature(Resolver *resolver, ItemList parameters, const TypeSyntax *result);
void resolve_pointers(Resolver *resolver);

/* resolve_statements.c */
void resolve_body(Resolver *resolver, Statement *body);

/* resolve_expressions.c */
void resolve_expression(Resolver *resolver, Expression *node, Use use);
/* Moves a resolved node into a new one, and leaves in its place a bare node of another kind. */
Expression *expression_demote(Resolver *resolver, Expression *node, ExpressionKind kind);

/* resolve_names.c */
void resolve_name(Resolver *resolver, Expression *node, Meaning meaning, Use use);
bool wants_result(Use use);
/* In Free Pascal's own modes a routine is called by a bare name only if nothing else is meant. */
bool has_fpc_rules(const Resolver *resolver);

/* resolve_calls.c */
void resolve_call(Resolver *resolver, Expression *node, Use use);
/* Makes a name, or a call that has no callee in `left`, the call of what the name means. */
void resolve_named_call(Resolver *resolver, Expression *node, Meaning meaning, Use use);
void resolve_undefined_call(Resolver *resolver, Expression *node, Name *name);
void resolve_variable_call(Resolver *resolver, Expression *node);

/* library_types.c */
/* The type of a library call whose result is STANDARD_OF_ARGUMENTS. */
const Type *library_result_type(Resolver *resolver, const Expression *call, const Name *name);

/* miscounted_calls.c: each warns where Free Pascal repeats or drops a call of a function */
void warn_of_miscounted_operand(Resolver *resolver, const Expression *node);
void warn_of_miscounted_target(Resolver *resolver, const Statement *assignment);

/* overloads.c */
int required_parameters(Signature signature);
/* The routines that a name may stand for, starting from its binding; NULL after the last. */
const Binding *next_overload(const Binding *binding);
/* NULL if none can take the call's arguments. */
Declaration *choose_overload(Resolver *resolver, const Binding *first, const Expression *call);
bool signatures_match(Signature first, Signature second, bool exactly);
/* Makes an operation a call, if the program overloads its operator for those operands. */
bool apply_overloaded_operator(Resolver *resolver, Expression *node);
/* Puts a call of the operator `sign` around a value that only it can make fit the type. */
void convert_with(Resolver *resolver, const char *sign, Expression *value, const Type *type);
/* Fits a value to a type: picks among overloaded routines, or calls an overloaded ":=". */
void convert_to(Resolver *resolver, Expression *value, const Type *type);

/* placement.c */
void place_on_statement(Resolver *resolver, const AnnotationSite *place, int token);
void place_on_operand(Resolver *resolver, Expression *operand);
void place_on_routine(Resolver *resolver, const RoutineSyntax *routine);
void placement_finish(Resolver *resolver);

#endif
