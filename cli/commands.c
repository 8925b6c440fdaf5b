/* The commands, in the order that --help lists them. */
#include "cli/command.h"

/* clang-format off */
#define EACH_COMMAND(X) \
    X(derive) \
    \
    X(flows) X(probes) \
    \
    X(compare) \
    \
    X(plot) X(figures) X(report) \
    \
    X(validate) X(survey) \
    \
    X(check) X(infer) X(clock) \
    \
    X(fit) X(calibrate) \
    \
    X(list)
/* clang-format on */

#define DECLARE(name) extern const Command name##_command;
#define ADDRESS(name) &name##_command,

EACH_COMMAND(DECLARE)

const Command *const commands[] = {EACH_COMMAND(ADDRESS) NULL};
