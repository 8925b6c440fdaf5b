#include "symbolic/recurrence/definition.h"

Regions solution_of(Recurrence *function)
{
    return function->solution;
}
