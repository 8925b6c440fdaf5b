/* The part of `flows` that `report` shows too. */
#ifndef CLI_FLOWS_H
#define CLI_FLOWS_H

#include "cli/command.h"
#include "formulas/derivation.h"

/* Adds a program's flow graph, with its counts, in Graphviz's language. False after reporting. */
bool flows_as_dot(const Context *context, const Derivation *derivation, Text *out);

#endif
