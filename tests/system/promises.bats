#!/usr/bin/env bats
# Scripts that follow the manual keep working, and stored models keep their samples. The tables of
# tests/fixtures/promised are what describe.sh said of the last release. Change a line only together
# with its upgrade step in selfsim-changes(7). Never change a model in tests/fixtures/stored, each
# of which was written by the release in its name.

load ../helpers

PROMISED=$FIXTURES/promised

# describe KIND: gives today's programs the commands of the table of that kind.
describe() {
    cut -f1 "$PROMISED/$1.tsv" | uniq | (cd "$FIXTURES" && bash "$BATS_TEST_DIRNAME/describe.sh" "$1") >today
}

lacks_no_line() {
    describe "$1"
    gives '' "grep -vxFf today '$PROMISED/$1.tsv' || [ \$? -eq 1 ]"
}

@test "every option, method and choice is still there" {
    lacks_no_line words
}

@test "reports keep their columns, in their places, and their rows" {
    lacks_no_line reports
}

# A sample may be off by 1e-9 standard deviations, and so then may these sums.
@test "seeds, and stored models of every format, give the same samples" {
    describe samples
    paste "$PROMISED/samples.tsv" today | awk -F '\t' '
        function differ(a, b) { return b !~ /[0-9]/ || (a - b) ^ 2 > (1e-9 * $3) ^ 2 }
        $2 != $6 || differ($3, $7) || differ($4, $8) { print; wrong = 1 }
        END { exit wrong || !NR }'
}
