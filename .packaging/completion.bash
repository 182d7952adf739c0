# Completes any selfsim program from its own --help and --list.

# The lines of PROGRAM's help that describe OPTION.
_selfsim_entry() {
    "$1" --help-all | awk -v option="$2" '
        /^ ? ? ? ? ? ?([^ ]|$)/ { inside = $1 == option || $1 == option "," || $1 ~ /,$/ && $2 == option }
        inside'
}

_selfsim_names() {
    "$1" --list 2>/dev/null | grep -o '^[a-z][a-z0-9-]*'
}

_selfsim() {
    local program=$1 word=$2 option=$3 words='' entry='' chosen=''
    [[ $option != -* ]] || entry=$(_selfsim_entry "$program" "$option")
    if [[ $word == -* ]]; then
        words=$("$program" --help-all | sed -nE 's/^ {2,6}(-., )?(--[a-z0-9-]+).*/\2/p')
    elif [[ $entry == *' -m, --method '* ]]; then
        words=$(_selfsim_names "$program")
        [[ $word != *,* ]] || chosen=${word%,*},
    elif [[ $entry == *' WORD'* ]]; then
        words=$(grep -oE '[a-z0-9-]+(\|[a-z0-9-]+)+' <<<"$entry")
    elif [[ $entry == *' DIST'* && $entry != *' --input '* ]]; then
        words=$(_selfsim_names ssmarg)
    fi
    mapfile -t COMPREPLY < <(compgen -P "$chosen" -W "${words//|/ }" -- "${word##*,}")
}

# This file is installed once under the name of each program.
complete -o default -F _selfsim "${BASH_SOURCE[0]##*/}"
