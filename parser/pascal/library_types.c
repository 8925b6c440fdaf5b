/* The types of library functions whose results depend on their arguments. Ranges and lengths are
 * read from a type, so a result gets its argument's type only where it is known to have it. */
#include "parser/pascal/resolver.h"

static const Type *element_type(const Type *type)
{
    const bool has_elements = type->kind == TYPE_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY ||
                              type->kind == TYPE_SET || type->kind == TYPE_POINTER;
    return has_elements ? type->element : type;
}

static bool fits_longint(const Type *type)
{
    return type->has_range && type->minimum >= INT32_MIN && type->maximum <= INT32_MAX;
}

/* For abs, min and their like, which have no overloads for narrow integers. */
static const Type *promoted_type(const Resolver *resolver, ExpressionList arguments, int first)
{
    const Type *type = element_type(arguments.items[first]->type);
    bool is_narrow = true, is_unknown = false;
    for (int i = first; i < arguments.count; i++) {
        const Type *other = element_type(arguments.items[i]->type);
        if (other->kind == TYPE_REAL)
            return other;
        if (other->kind == TYPE_STRING || other->kind == TYPE_CHAR)
            return type_of(resolver, STANDARD_STRING);
        is_narrow = is_narrow && fits_longint(other);
        is_unknown = is_unknown || other->kind == TYPE_UNKNOWN;
    }
    if (type->kind != TYPE_INTEGER)
        return type_of(resolver,
                       type->kind == TYPE_BOOLEAN ? STANDARD_C_BOOLEAN : STANDARD_UNKNOWN);
    if (is_narrow)
        return type_of(resolver, STANDARD_LONGINT);
    const bool may_pass_int64 = is_unknown || type == type_of(resolver, STANDARD_QWORD);
    return type_of(resolver, may_pass_int64 ? STANDARD_SOME_INTEGER : STANDARD_INT64);
}

static const Type *bound_type(const Resolver *resolver, const Type *type)
{
    if (type->kind == TYPE_ARRAY || type->kind == TYPE_SET)
        return type->kind == TYPE_ARRAY ? type->index : type->element;
    return type_is_ordinal(type) ? type : type_of(resolver, STANDARD_INT64);
}

static const Type *ordinal_type(const Resolver *resolver, const Type *type)
{
    if (type->kind == TYPE_INTEGER)
        return type;
    if (type->is_c_boolean || type->kind == TYPE_UNKNOWN)
        return type_of(resolver, STANDARD_SOME_INTEGER);
    return type_of(resolver, type->size == 1 ? STANDARD_BYTE : STANDARD_LONGINT);
}

/* Of copy and concat. */
static const Type *part_type(Resolver *resolver, const Type *whole)
{
    if (whole->kind == TYPE_DYNAMIC_ARRAY)
        return whole;
    if (whole->kind == TYPE_SET || (whole->kind == TYPE_ARRAY && whole->element->kind != TYPE_CHAR))
        return open_array_of(resolver, whole->element);
    return type_of(resolver, STANDARD_STRING);
}

const Type *library_result_type(Resolver *resolver, const Expression *call, const Name *name)
{
    const LibraryId id = name->predefined->id;
    if (call->arguments.count == 0)
        return type_of(resolver, name_is(name, "random") ? STANDARD_EXTENDED : STANDARD_UNKNOWN);
    const Type *first = call->arguments.items[0]->type;
    if (id == LIBRARY_LOW || id == LIBRARY_HIGH)
        return bound_type(resolver, first);
    if (id == LIBRARY_ORD)
        return ordinal_type(resolver, first);
    if (id == LIBRARY_SUCC || id == LIBRARY_PRED || id == LIBRARY_NEW || name_is(name, "default"))
        return first;
    if (name_is(name, "slice") && call->arguments.count == 2)
        return array_part_of(resolver, first->element, NULL, call->arguments.items[1]);
    if (name_is(name, "copy") || name_is(name, "concat"))
        return part_type(resolver, first);
    if (name_is(name, "upcase") || name_is(name, "lowercase"))
        return first->kind == TYPE_CHAR
                   ? type_of(resolver, first->size == 2 ? STANDARD_WIDECHAR : STANDARD_CHAR)
                   : type_of(resolver,
                             first->kind == TYPE_UNKNOWN ? STANDARD_UNKNOWN : STANDARD_STRING);
    if (name_is(name, "sum") && first->element && first->element->kind == TYPE_INTEGER)
        return type_of(resolver, STANDARD_INT64);
    if (name_is(name, "random") && first->kind != TYPE_INTEGER)
        return type_of(resolver, STANDARD_SOME_INTEGER);
    return promoted_type(resolver, call->arguments,
                         name_is(name, "ifthen") && call->arguments.count > 1);
}
