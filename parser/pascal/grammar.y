/* One grammar for ISO 7185, procedural Turbo and Free Pascal, and the paper's sketches.
 *
 * It accepts a little more than any of them, and needs to know nothing about names: a type's name
 * or a subrange's bound is read as an expression, and the resolver sorts them out. After an error
 * it resumes at the next statement or declaration. Actions only build; nothing needs freeing. */

%require "3.6"
%define api.pure full
%define api.prefix {pascal_yy}
%define api.token.prefix {TOKEN_}
%define api.location.type {Location}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {Reader *reader}

%code requires {
#include "parser/pascal/reader.h"
}

%code {
#include <stdlib.h>

#include "parser/pascal/build.h"
#include "parser/list.h"
#include "parser/pascal/syntax_error.h"

static int pascal_yylex(PASCAL_YYSTYPE *value, Location *location, Reader *reader);
static void pascal_yyerror(const Location *location, Reader *reader, const char *message);

#define YYMALLOC(size) memory_or_exit(malloc(size))

/* A level of nesting holds at most this many symbols on the stack. */
#define YYMAXDEPTH (10 * PARSER_MAX_DEPTH)

#define YYLLOC_DEFAULT(location, parts, count)                                                     \
    ((location) = (count) ? location_join(reader, &YYRHSLOC(parts, 1), &YYRHSLOC(parts, count))    \
                          : location_after(&YYRHSLOC(parts, 0)))

#define STATEMENT(at, what, ...) build_statement(reader, at, (Statement){.kind = STATEMENT_##what, __VA_ARGS__})
#define TYPE(at, what, ...) build_type(reader, at, (TypeSyntax){.kind = SYNTAX_##what, __VA_ARGS__})
#define ITEM(what, ...) build_item(reader, (Item){.kind = ITEM_##what, __VA_ARGS__})
#define BINARY(at, left, op, right) build_binary(reader, at, left, OPERATOR_##op, right)
#define ONE(expression) expressions_of(reader, expression)
#define ONE_ITEM(item) items_add(reader, NO_ITEMS, item)
#define NO_ITEMS ((ItemList){0})
#define NO_EXPRESSIONS ((ExpressionList){0})
#define REFUSE(at, constructs) do { refuse(reader, (at).span, constructs); YYABORT; } while (0)
}

%initial-action { @$ = (Location){{reader->program->source, 0, 0}, 0, -1}; }

%union {
    bool flag;
    Operator op;
    PassingMode mode;
    Expression *expression;
    ExpressionList expressions;
    Statement *statement;
    StatementList statements;
    CaseArm *arm;
    CaseArmList arms;
    TypeSyntax *type;
    TypeSyntaxList types;
    Item *item;
    ItemList items;
    RoutineSyntax *routine;
    BlockSyntax *block;
}

%token <expression> NAME "name" INTEGER "integer" REAL "real" STRING "string"
%token <op> UPDATE "+="
%token <flag> AND "and" OR "or" /* whether {$B+} is on */
%token BECOMES ":=" RANGE ".." NOT_EQUAL "<>" LESS_EQUAL "<=" GREATER_EQUAL ">=" POWER "**"
%token SYMMETRIC_DIFFERENCE "><" SHL "shl" SHR "shr" XOR "xor" DIV "div" MOD "mod" NOT "not" IN "in"
%token ABSOLUTE "absolute" ARRAY "array" BEGIN "begin" CASE "case" CONST "const" CONSTREF "constref"
%token DO "do" DOWNTO "downto" ELSE "else" END "end" FILE "file" FOR "for" FUNCTION "function"
%token GOTO "goto" IF "if" IS "is" LABEL "label" NIL "nil" OF "of" OPERATOR "operator"
%token OTHERWISE "otherwise" OUT "out" PACKED "packed" PROCEDURE "procedure" PROGRAM "program"
%token RECORD "record" REPEAT "repeat" SET "set" THEN "then" TO "to" TYPE "type" UNTIL "until"
%token USES "uses" VAR "var" WHILE "while" WITH "with" FOR_ALL "for (all)" BODILESS "forward"
%token UNIT "unit" INTERFACE "interface" IMPLEMENTATION "implementation"
%token INITIALIZATION "initialization" FINALIZATION "finalization"

/* The scanner's own, which never reach the grammar. */
%token COMMENT LINE_COMMENT ESCAPED_NAME INVALID

%precedence "then"
%precedence "else"
%left '+' '-' "or" "xor" "><"
%left '*' '/' "div" "mod" "and" "shl" "shr"
%left "**"
%precedence "not"

%type <flag> direction
%type <op> relation sign
%type <mode> mode
%type <expression> expression simple designator element argument label initial aggregate
%type <expression> enum_value unit_name used_unit operator_name result_name default
%type <expressions> expressions elements arguments names labels initials field_initials
%type <expressions> enum_values used_units
%type <statement> statement structured compound case_else unit_body
%type <statements> statements
%type <arm> arm
%type <arms> arms
%type <type> type ordinal_type index result
%type <types> indexes
%type <item> constant type_definition variable routine exported field tag parameter
%type <items> declarations interface section constants type_definitions variables
%type <items> fields fixed_fields variant_part variants variant parameters parameter_list
%type <routine> heading broken_heading routine_name operator_start
%type <block> block

%%

file
    : program_heading uses declarations
        { reader->program->kind = PROGRAM_SKETCH; reader->block = build_block(reader, $3, NULL); }
    | program_heading uses block '.'            { reader->block = $3; }
    | program_heading uses declarations "end" '.' /* a library */
        { reader->program->kind = PROGRAM_UNIT; reader->block = build_block(reader, $3, NULL); }
    | unit_heading "interface" uses interface "implementation"
        {
            if (reader->reads_interface_only) {
                reader->block = build_block(reader, $4, NULL);
                YYACCEPT;
            }
        }
      uses declarations unit_body '.'
        { reader->block = build_block(reader, items_join(reader, $4, $8), $9); }
    | unit_heading "interface" uses interface "end" '.' /* Mac Pascal's, with no implementation */
        { reader->block = build_block(reader, $4, NULL); }
    ;

program_heading
    : %empty
    | "program" unit_name program_parameters ';' { reader->program->name = $2->text; reader->program->heading = @$.span; }
    | "program" error ';'
    ;

program_parameters: %empty | '(' ')' | '(' names ')' { reader->has_program_parameters = true; };

unit_heading: "unit" unit_name ';'              { reader->program->name = $2->text; reader->program->heading = @$.span; };

unit_name
    : NAME
    | unit_name '.' NAME                        { $$ = build_name(reader, @$, arena_printf(reader->scratch, "%.200s.%s", $1->text, $3->text)); }
    ;

uses
    : %empty
    | "uses" used_units ';'                     { build_uses(reader, @$, $2); }
    | "uses" error ';'
    ;

used_units
    : used_unit                                 { $$ = ONE($1); }
    | used_units ',' used_unit                  { $$ = expressions_add(reader, $1, $3); }
    ;

used_unit
    : unit_name                                 { unit_use(reader, $1, NULL); }
    | unit_name "in" STRING
        {
            $3->span = span_across_files(reader, @2.span, @3.span);
            LIST_APPEND(reader->arena, reader->program->unit_files, $3);
            unit_use(reader, $1, $3->text);
        }
    ;

interface
    : %empty                                    { $$ = NO_ITEMS; }
    | interface section                         { $$ = items_join(reader, $1, $2); }
    | interface exported                        { $$ = items_add(reader, $1, $2); $2->routine->is_exported = true; }
    ;

exported
    : heading ';'                               { $$ = build_routine_item(reader, $1, @$, @1, NULL); }
    | heading ';' "forward"                     { $$ = build_routine_item(reader, $1, @1, @1, NULL); }
    ;

unit_body
    : "end"                                     { $$ = NULL; }
    | compound
    | "initialization" statements "end"         { $$ = build_bare_compound(reader, $2); }
    | "finalization" statements "end"           { $$ = build_bare_compound(reader, $2); }
    | "initialization" statements "finalization" statements "end"
        {
            for (int i = 0; i < $4.count; i++)
                $2 = statements_add(reader, $2, $4.items[i]);
            $$ = build_bare_compound(reader, $2);
        }
    ;

/* Declarations */

block: declarations compound                    { $$ = build_block(reader, $1, $2); };

declarations
    : %empty                                    { $$ = NO_ITEMS; }
    | declarations section                      { $$ = items_join(reader, $1, $2); }
    | declarations routine                      { $$ = items_add(reader, $1, $2); }
    ;

section
    : "label" labels ';'                        { $$ = ONE_ITEM(ITEM(LABEL, .names = $2)); }
    | "label" error ';'                         { $$ = NO_ITEMS; }
    | "const" constants                         { $$ = $2; }
    | "type" type_definitions                   { $$ = $2; }
    | "var" variables                           { $$ = $2; }
    ;

labels
    : label                                     { $$ = ONE($1); }
    | labels ',' label                          { $$ = expressions_add(reader, $1, $3); }
    ;

label: NAME | INTEGER                           { $$ = build_label(reader, $1); };

names
    : NAME                                      { $$ = ONE($1); }
    | names ',' NAME                            { $$ = expressions_add(reader, $1, $3); }
    ;

constants
    : constant ';'                              { $$ = ONE_ITEM($1); }
    | constants constant ';'                    { $$ = items_add(reader, $1, $2); }
    | error ';'                                 { $$ = NO_ITEMS; }
    | constants error ';'
    ;

constant
    : NAME '=' expression                       { $$ = ITEM(CONSTANT, .names = ONE($1), .value = $3); }
    | NAME ':' type '=' initial                 { $$ = ITEM(CONSTANT, .names = ONE($1), .type = $3, .value = $5); }
    ;

initial: expression | aggregate;

/* An array of one plain value reads as that value in parentheses. */
aggregate
    : '(' initials ')'                          { $$ = build_with_arguments(reader, EXPRESSION_AGGREGATE, @$, NULL, $2); }
    | '(' aggregate ')'                         { $$ = build_with_arguments(reader, EXPRESSION_AGGREGATE, @$, NULL, ONE($2)); }
    | '(' field_initials optional_semicolons ')' { $$ = build_with_arguments(reader, EXPRESSION_AGGREGATE, @$, NULL, $2); }
    | '(' ')'                                   { $$ = build_expression(reader, EXPRESSION_AGGREGATE, @$, NULL, NULL); }
    ;

initials
    : initial ',' initial                       { $$ = expressions_add(reader, ONE($1), $3); }
    | initials ',' initial                      { $$ = expressions_add(reader, $1, $3); }
    ;

field_initials
    : NAME ':' initial                          { $$ = ONE($3); }
    | field_initials semicolons NAME ':' initial { $$ = expressions_add(reader, $1, $5); }
    ;

semicolons: ';' | semicolons ';';

optional_semicolons: %empty | semicolons;

type_definitions
    : type_definition ';'                       { $$ = ONE_ITEM($1); }
    | type_definitions type_definition ';'      { $$ = items_add(reader, $1, $2); }
    | error ';'                                 { $$ = NO_ITEMS; }
    | type_definitions error ';'
    ;

type_definition
    : NAME '=' type                             { $$ = ITEM(TYPE, .names = ONE($1), .type = $3); }
    | NAME '=' "type" type                      { $$ = ITEM(TYPE, .names = ONE($1), .type = TYPE(@4, DISTINCT, .element = $4)); }
    | NAME '<'                                  { $$ = NULL; REFUSE(@$, "generics"); }
    ;

variables
    : variable ';'                              { $$ = ONE_ITEM($1); }
    | variables variable ';'                    { $$ = items_add(reader, $1, $2); }
    | variables "forward"                       /* an external variable */
    | error ';'                                 { $$ = NO_ITEMS; }
    | variables error ';'
    ;

variable
    : field
    | field '=' initial                         { $$ = $1; $$->value = $3; }
    | field "absolute" expression               { $$ = $1; $$->absolute = $3; }
    | field "absolute" expression ':' expression { $$ = $1; $$->absolute = $3; }
    ;

/* Types */

type
    : ordinal_type
    | simple '<'                                { $$ = NULL; REFUSE(@$, "generics"); }
    | "packed" type                             { $$ = $2; }
    | "array" '[' indexes ']' "of" type         { $$ = TYPE(@$, ARRAY, .indexes = $3, .element = $6); }
    | "array" "of" type                         { $$ = TYPE(@$, ARRAY, .element = $3); }
    | "array" "of" "const"                      { $$ = TYPE(@$, ARRAY, .element = NULL); }
    | "set" "of" ordinal_type                   { $$ = TYPE(@$, SET, .element = $3); }
    | "file"                                    { $$ = TYPE(@$, FILE, .element = NULL); }
    | '^' "file"                                { $$ = TYPE(@$, NAMED, .low = build_name(reader, @$, "pointer")); }
    | "file" "of" type                          { $$ = TYPE(@$, FILE, .element = $3); }
    | "record" fields "end"                     { $$ = TYPE(@$, RECORD, .items = $2); }
    | "procedure" parameters                    { $$ = TYPE(@$, ROUTINE, .items = $2); }
    | "function" parameters ':' type            { $$ = TYPE(@$, ROUTINE, .items = $2, .element = $4); }
    ;

ordinal_type
    : simple                                    { $$ = TYPE(@$, NAMED, .low = $1); }
    | simple ".." simple                        { $$ = TYPE(@$, SUBRANGE, .low = $1, .high = $3); }
    | '(' enum_values ')'                       { $$ = TYPE(@$, ENUM, .values = $2); }
    | '(' NAME ":=" expression ')'              { $$ = TYPE(@$, ENUM, .values = ONE(BINARY(@$, $2, EQUAL, $4))); }
    ;

enum_values
    : enum_value ',' enum_value                 { $$ = expressions_add(reader, ONE($1), $3); }
    | enum_values ',' enum_value                { $$ = expressions_add(reader, $1, $3); }
    ;

enum_value: expression | NAME ":=" expression   { $$ = BINARY(@$, $1, EQUAL, $3); };

indexes
    : index                                     { $$ = (TypeSyntaxList){0}; LIST_APPEND(reader->scratch, $$, $1); }
    | indexes ',' index                         { $$ = $1; LIST_APPEND(reader->scratch, $$, $3); }
    | indexes ';' index                         { $$ = $1; LIST_APPEND(reader->scratch, $$, $3); }
    ;

index
    : ordinal_type
    | simple ".." simple ':' ordinal_type       { $$ = TYPE(@$, BOUNDS, .low = $1, .high = $3, .element = $5); }
    ;

fields
    : optional_semicolons                       { $$ = NO_ITEMS; }
    | fixed_fields optional_semicolons
    | variant_part
    | fixed_fields semicolons variant_part      { $$ = items_join(reader, $1, $3); }
    ;

fixed_fields
    : field                                     { $$ = ONE_ITEM($1); }
    | fixed_fields semicolons field             { $$ = items_add(reader, $1, $3); }
    | method                                    { $$ = NO_ITEMS; }
    | fixed_fields semicolons method
    | error                                     { $$ = NO_ITEMS; }
    | fixed_fields semicolons error
    ;

field: names ':' type                           { $$ = ITEM(VARIABLE, .names = $1, .type = $3); };

method
    : "procedure"                               { REFUSE(@$, "records with methods"); }
    | "function"                                { REFUSE(@$, "records with methods"); }
    ;

variant_part: "case" tag "of" variants optional_semicolons { $$ = items_join(reader, ONE_ITEM($2), $4); };

tag
    : ordinal_type                              { $$ = ITEM(VARIANT, .type = $1); }
    | NAME ':' ordinal_type                     { $$ = ITEM(VARIANT, .names = ONE($1), .type = $3); }
    ;

variants
    : variant
    | variants semicolons variant               { $$ = items_join(reader, $1, $3); }
    ;

variant: elements ':' '(' fields ')'            { $$ = $4; };

/* Routines */

routine
    : heading ';' block ';'                     { $$ = build_routine_item(reader, $1, location_join(reader, &@1, &@3), @1, $3); }
    | heading ';' "forward"                     { $$ = build_routine_item(reader, $1, @1, @1, NULL); }
    | broken_heading block ';'                  { $$ = build_routine_item(reader, $1, @$, @1, $2); }
    ;

broken_heading
    : "procedure" error                         { $$ = build_routine(reader, build_name(reader, @$, "")); }
    | "function" error                          { $$ = build_routine(reader, build_name(reader, @$, "")); }
    ;

heading
    : "procedure" routine_name parameters       { $$ = $2; $$->parameters = $3; }
    | "function" routine_name parameters result { $$ = $2; $$->parameters = $3; $$->result = $4; $$->is_function = true; }
    | operator_start parameters result_name ':' type
        { $$ = $1; $$->parameters = $2; $$->result_name = $3; $$->result = $5; $$->is_function = true; }
    | broken_heading
    ;

routine_name
    : NAME                                      { $$ = build_routine(reader, $1); }
    | NAME '.'                                  { $$ = NULL; REFUSE(@$, "methods"); }
    | NAME '<'                                  { $$ = NULL; REFUSE(@$, "generics"); }
    ;

result: %empty { $$ = NULL; } | ':' type        { $$ = $2; };

operator_start: "operator" operator_name        { $$ = build_routine(reader, $2); $$->is_operator = true; };

operator_name
    : sign                                      { $$ = build_name(reader, @$, operator_routine_name(reader->scratch, operator_spelling($1))); }
    | ":="                                      { $$ = build_name(reader, @$, operator_routine_name(reader->scratch, ":=")); }
    | NAME                                      { $$ = build_name(reader, @$, operator_routine_name(reader->scratch, $1->text)); }
    ;

sign
    : relation
    | '+' { $$ = OPERATOR_ADD; }    | '-' { $$ = OPERATOR_SUBTRACT; }  | '*' { $$ = OPERATOR_MULTIPLY; }
    | '/' { $$ = OPERATOR_DIVIDE; } | "div" { $$ = OPERATOR_DIV; }     | "mod" { $$ = OPERATOR_MOD; }
    | "**" { $$ = OPERATOR_POWER; } | "shl" { $$ = OPERATOR_SHL; }     | "shr" { $$ = OPERATOR_SHR; }
    | "and" { $$ = OPERATOR_AND; }  | "or" { $$ = OPERATOR_OR; }       | "xor" { $$ = OPERATOR_XOR; }
    | "not" { $$ = OPERATOR_NOT; }  | "><" { $$ = OPERATOR_SYMMETRIC_DIFFERENCE; }
    ;

result_name: %empty { $$ = NULL; } | NAME;

parameters
    : %empty                                    { $$ = NO_ITEMS; }
    | '(' ')'                                   { $$ = NO_ITEMS; }
    | '(' parameter_list ')'                    { $$ = $2; }
    | '(' error ')'                             { $$ = NO_ITEMS; }
    ;

parameter_list
    : parameter                                 { $$ = ONE_ITEM($1); }
    | parameter_list ';' parameter              { $$ = items_add(reader, $1, $3); }
    ;

parameter
    : mode names                                { $$ = ITEM(VARIABLE, .mode = $1, .names = $2); reader->program->uses_sketch_forms |= $1 == PASS_VALUE; }
    | mode names ':' type default               { $$ = ITEM(VARIABLE, .mode = $1, .names = $2, .type = $4, .value = $5); }
    | "procedure" NAME parameters               { $$ = ITEM(VARIABLE, .names = ONE($2), .type = TYPE(@$, ROUTINE, .items = $3)); }
    | "function" NAME parameters ':' type       { $$ = ITEM(VARIABLE, .names = ONE($2), .type = TYPE(@$, ROUTINE, .items = $3, .element = $5)); }
    ;

mode
    : %empty { $$ = PASS_VALUE; }
    | "const" { $$ = PASS_CONST; } | "constref" { $$ = PASS_CONSTREF; }
    | "var" { $$ = PASS_VAR; }     | "out" { $$ = PASS_OUT; }
    ;

default: %empty { $$ = NULL; } | '=' expression { $$ = $2; };

/* Statements */

compound: "begin" statements "end"              { $$ = STATEMENT(@$, COMPOUND, .statements = $2); };

statements
    : statement                                 { $$ = statements_add(reader, (StatementList){0}, $1); }
    | statements ';' statement                  { $$ = statements_add(reader, $1, $3); }
    ;

statement
    : %empty                                    { $$ = STATEMENT(@$, EMPTY, .value = NULL); }
    | designator                                { $$ = STATEMENT(@$, CALL, .value = $1); }
    | designator ":=" expression                { $$ = STATEMENT(@$, ASSIGN, .target = $1, .value = $3); }
    | designator "+=" expression                { $$ = STATEMENT(@$, ASSIGN, .target = $1, .op = $2, .value = $3); }
    | '@' designator ":=" expression            { $$ = STATEMENT(@$, ASSIGN, .target = $2, .value = $4); }
    | "goto" label                              { $$ = STATEMENT(@$, GOTO, .target = $2); }
    | label ':' statement                       { $$ = build_labeled(reader, @$, $1, $3); }
    | structured
    /* Skipping stops at a statement with an "end" of its own, to keep the ends in step. */
    | error                                     { $$ = STATEMENT(@$, EMPTY, .value = NULL); }
    | error structured                          { $$ = $2; }
    | error "then" statement                    { $$ = $3; }
    | error "then" statement "else" statement   { $$ = $3; }
    | error "of" arms optional_semicolons case_else "end" { $$ = STATEMENT(@$, EMPTY, .value = NULL); }
    ;

structured
    : compound
    | "if" expression "then" statement          { $$ = STATEMENT(@$, IF, .value = $2, .body = $4); }
    | "if" expression "then" statement "else" statement
        { $$ = STATEMENT(@$, IF, .value = $2, .body = $4, .otherwise = $6); }
    | "case" expression "of" arms optional_semicolons case_else "end"
        { $$ = build_case(reader, @$, $2, $4, $6); }
    | "while" expression "do" statement         { $$ = STATEMENT(@$, WHILE, .value = $2, .body = $4); }
    | "repeat" statements "until" expression    { $$ = STATEMENT(@$, REPEAT, .body = build_bare_compound(reader, $2), .value = $4); }
    | "for" designator ":=" expression direction expression "do" statement
        { $$ = STATEMENT(@$, FOR, .target = $2, .value = $4, .downward = $5, .limit = $6, .body = $8); }
    | "for" designator "in" expression "do" statement
        { $$ = STATEMENT(@$, FOR_IN, .target = $2, .value = $4, .body = $6); }
    | "for (all)" "do" statement                { $$ = STATEMENT(@$, FOR_ALL, .body = $3); reader->program->uses_sketch_forms = true; }
    | "with" expressions "do" statement         { $$ = build_with(reader, @$, $2, $4); }
    ;

direction: "to" { $$ = false; } | "downto" { $$ = true; };

arms
    : arm                                       { $$ = (CaseArmList){0}; LIST_APPEND(reader->arena, $$, $1); }
    | arms semicolons arm                       { $$ = $1; LIST_APPEND(reader->arena, $$, $3); }
    ;

arm
    : elements ':' statement                    { $$ = build_arm(reader, $1, $3); }
    | error ':' statement                       { $$ = build_arm(reader, ONE(build_name(reader, @1, "")), $3); }
    ;

case_else
    : %empty                                    { $$ = NULL; }
    | "else" statements                         { $$ = build_bare_compound(reader, $2); }
    | "otherwise" statements                    { $$ = build_bare_compound(reader, $2); }
    ;

/* Expressions */

expression
    : simple
    | expression relation simple                { $$ = build_binary(reader, @$, $1, $2, $3); }
    | expression "is" "nil"                     { $$ = build_nil_test(reader, @$, $1, OPERATOR_EQUAL, @3); }
    | expression "is" "not" "nil"               { $$ = build_nil_test(reader, @$, $1, OPERATOR_NOT_EQUAL, @4); }
    ;

relation
    : '=' { $$ = OPERATOR_EQUAL; }   | "<>" { $$ = OPERATOR_NOT_EQUAL; }
    | '<' { $$ = OPERATOR_LESS; }    | "<=" { $$ = OPERATOR_LESS_EQUAL; }
    | '>' { $$ = OPERATOR_GREATER; } | ">=" { $$ = OPERATOR_GREATER_EQUAL; }
    | "in" { $$ = OPERATOR_IN; }
    ;

simple
    : designator | INTEGER | REAL | STRING
    | "nil"                                     { $$ = build_expression(reader, EXPRESSION_NIL, @$, NULL, NULL); }
    | STRING '[' expressions ']'                { $$ = build_with_arguments(reader, EXPRESSION_INDEX, @$, $1, $3); }
    | '[' ']'                                   { $$ = build_expression(reader, EXPRESSION_SET, @$, NULL, NULL); }
    | '[' elements ']'                          { $$ = build_with_arguments(reader, EXPRESSION_SET, @$, NULL, $2); }
    | '@' simple %prec "not"                    { $$ = build_expression(reader, EXPRESSION_ADDRESS, @$, $2, NULL); }
    | '^' simple %prec "not"                    { $$ = build_expression(reader, EXPRESSION_DEREFERENCE, @$, NULL, $2); }
    | "not" simple                              { $$ = build_unary(reader, @$, OPERATOR_NOT, $2); }
    | '-' simple %prec "not"                    { $$ = build_unary(reader, @$, OPERATOR_SUBTRACT, $2); }
    | '+' simple %prec "not"                    { $$ = build_unary(reader, @$, OPERATOR_ADD, $2); }
    | simple "**" simple                        { $$ = BINARY(@$, $1, POWER, $3); }
    | simple '*' simple                         { $$ = BINARY(@$, $1, MULTIPLY, $3); }
    | simple '/' simple                         { $$ = BINARY(@$, $1, DIVIDE, $3); }
    | simple "div" simple                       { $$ = BINARY(@$, $1, DIV, $3); }
    | simple "mod" simple                       { $$ = BINARY(@$, $1, MOD, $3); }
    | simple "shl" simple                       { $$ = BINARY(@$, $1, SHL, $3); }
    | simple "shr" simple                       { $$ = BINARY(@$, $1, SHR, $3); }
    | simple "and" simple                       { $$ = BINARY(@$, $1, AND, $3); $$->full_boolean = $2; }
    | simple "or" simple                        { $$ = BINARY(@$, $1, OR, $3); $$->full_boolean = $2; }
    | simple "xor" simple                       { $$ = BINARY(@$, $1, XOR, $3); }
    | simple '+' simple                         { $$ = BINARY(@$, $1, ADD, $3); }
    | simple '-' simple                         { $$ = BINARY(@$, $1, SUBTRACT, $3); }
    | simple "><" simple                        { $$ = BINARY(@$, $1, SYMMETRIC_DIFFERENCE, $3); }
    ;

designator
    : NAME
    | '(' expression ')'                        { $$ = build_parenthesized($2, @$); }
    | designator '.' NAME                       { $$ = build_field(reader, @$, $1, $3); }
    | designator '^'                            { $$ = build_expression(reader, EXPRESSION_DEREFERENCE, @$, $1, NULL); }
    | designator '[' elements ']'               { $$ = build_with_arguments(reader, EXPRESSION_INDEX, @$, $1, $3); }
    | designator '[' expression ':' expression ']' /* Turbo Pascal's Mem[segment:offset] */
        { $$ = build_with_arguments(reader, EXPRESSION_INDEX, @$, $1, expressions_add(reader, ONE($3), $5)); }
    | designator '(' ')'                        { $$ = build_with_arguments(reader, EXPRESSION_CALL, @$, $1, NO_EXPRESSIONS); }
    | designator '(' arguments ')'              { $$ = build_with_arguments(reader, EXPRESSION_CALL, @$, $1, $3); }
    ;

expressions
    : expression                                { $$ = ONE($1); }
    | expressions ',' expression                { $$ = expressions_add(reader, $1, $3); }
    ;

elements
    : element                                   { $$ = ONE($1); }
    | elements ',' element                      { $$ = expressions_add(reader, $1, $3); }
    ;

element: expression | expression ".." expression { $$ = build_expression(reader, EXPRESSION_RANGE, @$, $1, $3); };

arguments
    : argument                                  { $$ = ONE($1); }
    | arguments ',' argument                    { $$ = expressions_add(reader, $1, $3); }
    ;

argument
    : expression
    | "file"                                    { $$ = build_name(reader, @$, "file"); } /* for sizeof */
    | expression ':' expression                 { $$ = build_with_arguments(reader, EXPRESSION_FORMAT, @$, $1, ONE($3)); }
    | expression ':' expression ':' expression  { $$ = build_with_arguments(reader, EXPRESSION_FORMAT, @$, $1, expressions_add(reader, ONE($3), $5)); }
    ;

%%

static int pascal_yylex(PASCAL_YYSTYPE *value, Location *location, Reader *reader)
{
    Token token;
    keywords_next(reader, &token);
    *location = (Location){token.span, token.ordinal, token.ordinal};
    switch (token.kind) {
    case TOKEN_NAME:
    case TOKEN_INTEGER:
    case TOKEN_REAL:
    case TOKEN_STRING:
        value->expression = build_leaf(reader, &token);
        break;
    case TOKEN_AND:
    case TOKEN_OR:
        value->flag = token.full_boolean;
        break;
    case TOKEN_UPDATE:
        value->op = (Operator)token.value;
        break;
    case TOKEN_INVALID:
        report_error(reader->diagnostics, token.span, "%s", token.text);
        return TOKEN_PASCAL_YYerror;
    default:
        break;
    }
    return token.kind;
}

/* Bison calls this only when its stack is full. */
static void pascal_yyerror(const Location *location, Reader *reader, const char *message)
{
    (void)message;
    stop_at_depth_limit(reader, location->span);
}

static int yyreport_syntax_error(const yypcontext_t *context, Reader *reader)
{
    if (reader->has_stopped)
        return 0;
    yysymbol_kind_t symbols[YYNTOKENS];
    const char *expected[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    for (int i = 0; i < count; i++)
        expected[i] = yysymbol_name(symbols[i]);
    report_syntax_error(reader, expected, count, yysymbol_name(yypcontext_token(context)),
                        yypcontext_location(context)->span);
    return 0;
}
