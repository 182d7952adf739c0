#!/bin/bash
# table.sh RESULTS COLUMNS [PUBLISHED [HEADING]]
# For each set of keys in RESULTS: the mean of its values with a 95% interval, the value that the
# file PUBLISHED has for the same keys, and ssstat's note. BOUNDS in the environment, such as 0,1,
# is the range of the values.
set -euo pipefail

read -ra names <<<"$2"
keys=${#names[@]}

# The columns that are kept are the keys, mean, lo, hi and note.
summarise() {
    { echo "$2 value" && cat "$1"; } | tr -s ' ' '\t' |
        ssstat -q --digits 6 --by "$(seq "$keys" | paste -sd , -)" -c $((keys + 1)) ${BOUNDS:+--bounds "$BOUNDS"} |
        sed 1d | cut -f "1-$keys,$((keys + 2)),$((keys + 4)),$((keys + 5)),$((keys + 9))"
}

add_published() {
    awk -v OFS='\t' -v keys="$keys" '
        function key(i, text) { for (i = 1; i <= keys; i++) text = text " " $i; return text }
        FILENAME != "-" { published[key()] = $NF; next }
        { $NF = (key() in published ? published[key()] : "NA") OFS $NF; print }' "$1" -
}

printf '# '
echo "${names[*]} mean lo hi${3:+ ${4:-published}} note" | tr ' ' '\t'
summarise "$1" "${names[*]}" | if [[ -n ${3:-} ]]; then add_published "$3"; else cat; fi
