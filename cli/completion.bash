# Bash completion for timeformula. Commands, options and choices are read from its --help, and
# built-in names from its `list`, so nothing here can fall behind.

# The built-in names of one kind, given by the start of its heading; of all for "".
_timeformula_built_ins() {
    "$1" list 2>/dev/null | sed -n "/^$2./,/^\$/s/^  \([^ ]*\).*/\1/p"
}

# Each option of a command on a line, with the form of its value if it takes one.
_timeformula_options() {
    "$1" "$2" --help 2>/dev/null | awk -F '  +' '
        /^  -/ {
            count = split($2, words, /,? /)
            value = words[count] ~ /^-/ ? "" : words[count]
            for (i = 1; i <= count; i++) if (words[i] ~ /^-/) print words[i], value
        }'
}

_timeformula() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]} words='' files=''
    local options value
    # Bash makes three words of --option=value.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    options=$(_timeformula_options "$program" "$command")
    value=$(awk -v option="$previous" '$1 == option { print $2 }' <<<"$options")

    if [[ $COMP_CWORD == 1 || $command == help ]]; then
        words="$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p') --help --version"
    elif [[ $previous == --machine ]]; then
        words=$(_timeformula_built_ins "$program" Machine) files=-f
    elif [[ $previous == --with ]]; then
        words=$(_timeformula_built_ins "$program" Assumption) files=-f
    elif [[ $value == *FILE* || $value == *.* && $value != *=* ]]; then
        files=-f
    elif [[ $value == DIR* ]]; then
        files=-d
    elif [[ $value == *\|* ]]; then
        words=${value//|/ }
    elif [[ -n $value ]]; then
        words=''
    elif [[ $word == -* ]]; then
        words=$(cut -d ' ' -f 1 <<<"$options")
    else
        case $command in
        list) words=$(_timeformula_built_ins "$program" '') ;;
        validate) words=$(_timeformula_built_ins "$program" Compactor) ;;
        *) words=$(_timeformula_built_ins "$program" Compactor) files=-f ;;
        esac
    fi

    COMPREPLY=()
    while IFS= read -r value; do
        COMPREPLY+=("$value")
    done < <(compgen ${files:+"$files"} -W "$words" -- "$word")
}

complete -o filenames -F _timeformula timeformula
