#include "symbolic/recurrence/definition.h"

SolutionRegions solution_of(Recurrence *function)
{
    return function->solution;
}
