#!/bin/bash
# describe.sh KIND: describes the programs on the PATH, as tests/fixtures/promised/KIND.tsv do.
# Standard input has a program or a command on each line, which also starts each line of output.
#
#   words     each option, method and choice that a program offers
#   reports   the columns and the kinds of row that a command reports
#   samples   the number of samples that a command gives, and two sums over them
set -euo pipefail

words() {
    { "$1" --help-all && { "$1" --list 2>/dev/null || true; }; } | awk '
        /^The manual:/ { listing = 1 }
        listing && /^[a-z][a-z0-9-]*(  |$)/ { print method = $1 }
        match($0, /^ +(-., )?--[a-z0-9-]+/) {
            option = substr($0, RSTART, RLENGTH)
            sub(/^ +/, "", option)
            print (listing ? method " " option : option)
            if (!listing && sub(/^-., /, "", option)) print option
        }
        match($0, /[a-z0-9-]+(\|[a-z0-9-]+)+/) {
            for (i = split(substr($0, RSTART, RLENGTH), choice, "|"); i > 0; i--) print option " " choice[i]
        }' | LC_ALL=C sort -u
}

# A column is given with its place, and a row by the word that starts it.
reports() {
    sh -c "$1" | awk -F '\t' '
        NR == 1 { sub(/^# /, ""); for (i = 1; i <= NF; i++) print "column " i " " $i }
        NR > 1 && $1 ~ /^[a-z]/ && !seen[$1]++ { print "row " $1 }'
}

# The cosine makes the second sum depend on the order of the samples.
samples() {
    sh -c "$1" | awk '{ squares += $1 * $1; wave += $1 * cos(NR) }
        END { printf "%d\t%.13g\t%.13g\n", NR, sqrt(squares / NR), wave / NR }'
}

while IFS= read -r command; do
    "$1" "$command" </dev/null | command=$command awk '{ print ENVIRON["command"] "\t" $0 }'
done
