#!/bin/bash
# table.sh RESULTS COLUMNS [PUBLISHED [HEADING]]
# For each set of keys in RESULTS: the mean of its values with a 95% interval, and the value that
# the file PUBLISHED has for the same keys.
set -euo pipefail

# A quantity that is never negative, such as a loss, has no negative bound.
summarise() {
    ssstat -q --moments --digits 6 | awk '{ v[$1] = $2 }
        END { if (v["min"] >= 0 && v["lo"] < 0) v["lo"] = 0; print v["mean"], v["lo"], v["hi"] }'
}

echo "# $2 mean lo hi${3:+ ${4:-published}}" | tr -s ' ' '\t' | sed 's/\t/ /'
awk '{ value = $NF; $NF = ""; if (!($0 in values)) order[n++] = $0; values[$0] = values[$0] " " value }
     END { for (i = 0; i < n; i++) print order[i] "|" values[order[i]] }' "$1" |
    while IFS='|' read -r keys values; do
        summary=$(tr ' ' '\n' <<<"${values# }" | summarise)
        echo "$keys$summary"
    done |
    awk -v OFS='\t' -v file="${3:-}" '
        function keys(count, i, text) { for (i = 1; i <= count; i++) text = text " " $i; return text }
        BEGIN { while (file && (getline <file) > 0) if ($1 != "#") published[keys(NF - 1)] = $NF }
        file { key = keys(NF - 3); $0 = $0 " " (key in published ? published[key] : "NA") }
        { $1 = $1; print }'
