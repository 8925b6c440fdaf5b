/* Recording what blocks are charged, and what annotations claim of them. */
#include "flowgraph/builder.h"

#include "support/text.h"

#include <ctype.h>

static void add_charge(Builder *builder, Charge added)
{
    if (!builder->routine->is_reached || (builder->is_replaced && added.operation))
        return;
    added.block = builder->current;
    added.statement = builder->statement;
    VECTOR_PUSH(builder->arena, builder->graph->charges, added);
}

void charge(Builder *builder, Operation operation, Span span, const Instruction *instruction)
{
    add_charge(
        builder,
        (Charge){.operation = operation_name(operation), .span = span, .instruction = instruction});
}

bool charge_is_copy(const Charge *charge)
{
    return charge->is_by_length || charge->operation == operation_name(OPERATION_ITEMCOPY);
}

static const char *time_variable_of(Builder *builder, const char *name)
{
    char *capitals = map_get(&builder->graph->called_operations, name);
    if (!capitals && builder->routine->is_reached) {
        capitals = upper_case(builder->arena, name);
        for (char *at = capitals; *at; at++)
            *at = (char)(isalnum((unsigned char)*at) ? *at : '_');
        map_put(builder->arena, &builder->graph->called_operations, name, capitals);
    }
    return capitals;
}

void charge_named(Builder *builder, const char *name, Span span)
{
    add_charge(builder, (Charge){.operation = time_variable_of(builder, name), .span = span});
}

void charge_by_length(Builder *builder, const char *name, Span span, const Instruction *length)
{
    add_charge(builder, (Charge){.operation = time_variable_of(builder, name),
                                 .span = span,
                                 .instruction = length,
                                 .is_by_length = true});
}

static bool is_cost(const Annotation *annotation)
{
    return annotation->kind == ANNOTATION_COST || annotation->kind == ANNOTATION_EXTRA_COST;
}

bool charge_stated(Builder *builder, const Annotation *annotations)
{
    bool replaces = false;
    for (const Annotation *stated = annotations; stated; stated = stated->next) {
        if (is_cost(stated))
            add_charge(builder, (Charge){.span = stated->span, .stated = stated});
        replaces |= stated->kind == ANNOTATION_COST;
    }
    return replaces;
}

static Claim claim_of(const Builder *builder, const Annotation *annotation, const Block *start,
                      const Control *control, const Block *test)
{
    Claim claim = {annotation, start, NULL, builder->statement};
    if (annotation->part != PART_SELF)
        claim.block = annotation->part == PART_BODY ? control->body : control->test;
    if (annotation->kind == ANNOTATION_PER_CALL)
        claim.base = builder->routine->entry;
    else if (annotation->kind == ANNOTATION_PER_ENTRY)
        claim.base = start;
    else if (annotation->kind == ANNOTATION_PROBABILITY)
        claim.base = annotation->part == PART_BODY ? control->test : test;
    /* The test of a repeat decides only the passes after the first. */
    if (annotation->kind == ANNOTATION_PROBABILITY && annotation->part == PART_BODY &&
        builder->statement->kind == CONSTRUCT_REPEAT)
        claim.block = control->other_arm;
    return claim;
}

void add_claims(Builder *builder, const Annotation *annotations, const Block *start,
                const Control *control, const Block *test)
{
    const Control none = {0};
    for (const Annotation *annotation = annotations; annotation; annotation = annotation->next) {
        if (is_cost(annotation) || annotation->drawn || !builder->routine->is_reached)
            continue;
        const Claim claim = claim_of(builder, annotation, start, control ? control : &none, test);
        if (!claim.block || (!claim.base && annotation->kind != ANNOTATION_IN_TOTAL))
            report_error(builder->diagnostics, annotation->span,
                         "this annotation has no test or loop to describe");
        else if (annotation_is_open_range(annotation))
            VECTOR_PUSH(builder->arena, builder->graph->ranges, claim);
        else
            VECTOR_PUSH(builder->arena, builder->graph->claims, claim);
    }
}

void add_draw(Builder *builder, const Annotation *annotation, const Variable *variable)
{
    if (!builder->routine->is_reached)
        return;
    if (!variable || !scalar_is_integer(variable->type) || variable->is_length ||
        variable->kind == VARIABLE_CONSTANT) {
        report_error(builder->diagnostics, annotation->drawn->span,
                     "'%s' cannot be uniform: it is not an integer variable here",
                     annotation->drawn->text);
        return;
    }
    const Instruction *value = emit_unknown(builder, annotation->drawn->span, NULL);
    Instruction *store = emit_store(builder, variable, value, annotation->drawn->span);
    store->fits = true;
    VECTOR_PUSH(builder->arena, builder->graph->draws, (Draw){annotation, store});
}
