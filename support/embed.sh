#!/bin/sh
# Writes the C table of support/embedded.h for the files named as arguments.
set -eu
echo '#include "support/embedded.h"'
number=0
for path in "$@"; do
    number=$((number + 1))
    echo "static const unsigned char file${number}[] = {"
    od -An -v -tu1 "$path" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done
echo 'const EmbeddedFile embedded_files[] = {'
number=0
for path in "$@"; do
    number=$((number + 1))
    echo "    {\"$path\", (const char *)file$number, sizeof file$number - 1},"
done
echo '    {NULL, NULL, 0}};'
