#include "cli/clock.h"

Status clock_on_host(Context *context, ClockedProgram *program)
{
    report_error(context->diagnostics, NOWHERE, "%s cannot be clocked on this computer yet",
                 program->subject->name);
    return STATUS_BAD_INPUT;
}
