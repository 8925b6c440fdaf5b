#include "parser/annotation.h"

#include <string.h>

bool annotation_is_count(const Annotation *annotation)
{
    return annotation->kind == ANNOTATION_PER_CALL || annotation->kind == ANNOTATION_IN_TOTAL ||
           annotation->kind == ANNOTATION_PER_ENTRY;
}

static bool are_alike(const FormulaNode *first, const FormulaNode *second)
{
    if (first->kind != second->kind || first->inverted != second->inverted ||
        first->operands.count != second->operands.count ||
        (first->text && second->text && strcmp(first->text, second->text) != 0))
        return false;
    for (int i = 0; i < first->operands.count; i++)
        if (!are_alike(first->operands.items[i], second->operands.items[i]))
            return false;
    return true;
}

bool annotation_is_open_range(const Annotation *annotation)
{
    return annotation_is_count(annotation) && annotation->upper &&
           !are_alike(annotation->formula, annotation->upper);
}
