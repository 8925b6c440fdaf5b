/* A call stack of our own, so that deep recursion does not depend on `ulimit -s`.
 *
 * It has STACK_SIZE bytes, of which only those in use cost memory. Under `ulimit -v` or `-d` it
 * takes at most a quarter of what is allowed. To overflow it is to run out of memory. */
#ifndef SUPPORT_STACK_H
#define SUPPORT_STACK_H

enum { STACK_SIZE = 256 << 20 };

/* Ends the process with the status that function(argument) returns. */
_Noreturn void exit_after_call_on_large_stack(int (*function)(void *), void *argument);

#endif
