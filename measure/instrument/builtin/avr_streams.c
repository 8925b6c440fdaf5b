/* Standard input and output for a program that runs on a simulated AVR. What it prints is dropped.
 * A program that sets up streams of its own replaces these. */
#include <stdio.h>

int tf_get(FILE *);

static int put(char character, FILE *stream)
{
    (void)character, (void)stream;
    return 0;
}

__attribute__((constructor)) static void open_streams(void)
{
    static FILE stream = FDEV_SETUP_STREAM(put, tf_get, _FDEV_SETUP_RW);
    stdin = stdout = stderr = &stream;
}
