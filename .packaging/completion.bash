# Completes any selfsim program from its own --help and --list.

_selfsim() {
    local word=$2 option=$3 words=
    if [[ $word == -* ]]; then
        words=$("$1" --help | sed -nE 's/^ +(-., )?(--[a-z0-9-]+).*/\2/p')
    elif [[ $option == -m || $option == --method ]]; then
        words=$("$1" --list | grep -o '^[a-z][a-z0-9-]*')
    elif [[ $option == --* ]]; then
        words=$("$1" --help | sed -n "/^ \{2,6\}\(-., \)\?$option WORD/,/|/p" | grep -oE '[a-z0-9-]+(\|[a-z0-9-]+)+')
    fi
    mapfile -t COMPREPLY < <(compgen -W "${words//|/ }" -- "$word")
}

# This file is installed once under the name of each program.
complete -o default -F _selfsim "${BASH_SOURCE[0]##*/}"
