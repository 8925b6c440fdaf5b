#!/bin/sh
# Writes the man page from the --help of the program $1, so that the two cannot differ.
set -eu
program=$1

escaped_help() {
    "$program" "$@" --help | sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" \
        -e 's/\^/\\(ha/g' -e 's/^\./\\\&./'
}

# Options become tagged paragraphs; other indented lines keep their layout.
as_roff() {
    awk '
        function leave() { if (is_verbatim) print ".EE\n.RE"; is_verbatim = 0 }
        /^Usage: / { sub(/^Usage: /, ""); print ".B " $0; next }
        /^(Options|Commands):$/ { is_list = 1; next }
        /^$/ { leave(); is_list = 0; wants_paragraph = 1; next }
        is_list && /^  [^ ]/ {
            sub(/^  /, "")
            gap = index($0 "  ", "  ")
            print ".TP\n.B " substr($0, 1, gap - 1)
            $0 = substr($0, gap)
        }
        is_list { sub(/^ +/, ""); if ($0 != "") print; next }
        wants_paragraph { print ".PP"; wants_paragraph = 0 }
        /^ / && !is_verbatim { print ".RS 4\n.EX"; is_verbatim = 1 }
        /^ / { sub(/^  /, ""); print; next }
        { leave(); print }
        END { leave() }' | awk '/^\.B timeformula/ { print ".PP" } { print }'
}

version=$("$program" --version)
cat <<END
.TH TIMEFORMULA 1 "" "$version" "User Commands"
.nh
.ad l
.SH NAME
timeformula \\- tell how long a program takes, as a formula
.SH SYNOPSIS
.B timeformula
.I COMMAND
.RI [ ARGUMENT ...]
.RI [ OPTION ...]
.SH DESCRIPTION
.B timeformula
reads a Pascal program whose comments say how often some places run, finds the other counts by
Kirchhoff's law, and gives the time as an exact formula. A machine table turns the formula into
seconds or cycles. A count that nothing determines stays in the formula as a named open flow.
END
escaped_help | sed '1,/^Usage: /d' | as_roff
echo .SH COMMANDS
for command in $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'); do
    echo ".SS $command"
    escaped_help "$command" | as_roff
done
cat <<'END'
.SH ENVIRONMENT
.TP
.B NO_COLOR
If set, messages have no colour even on a terminal.
.TP
.B PATH
Is searched for gnuplot (charts), fpc (running Pascal programs) and dot (flow graphs in reports).
.SH FILES
The manual, with a tutorial and example programs, is in
.I share/doc/timeformula
under the prefix of the installation, such as /usr or /usr/local.
.SH SEE ALSO
.BR gnuplot (1),
.BR fpc (1),
.BR dot (1)
END
