#!/usr/bin/env bats
# What was written against a release keeps working. Never change tests/fixtures/release-*, each of
# which was made with that release:
#
#   selfsim/, libselfsim.abi   its headers, and abidw's description of its library
#   program.c, program.txt     a program that uses what was new in it, and what it printed
#   *.model                    what its ssfit wrote
#   *.tsv                      what describe.sh said of its programs

load ../helpers

setup_file() {
    make -s -C "$ROOT" BUILD="$BUILD" PREFIX="$BATS_FILE_TMPDIR" install
}

each_release() {
    for release in "$FIXTURES"/release-{1.0.0,1.1.0,1.2.0}; do
        echo "${release##*/}"
        "$@"
    done
}

# runs_with [HEADERS]
runs_with() {
    cc -std=c11 -Wall -Werror -I"${1:-$release}" "$release/program.c" -L"$BATS_FILE_TMPDIR/lib" -lselfsim -lgsl -lm -o program
    LD_LIBRARY_PATH=$BATS_FILE_TMPDIR/lib ./program | diff "$release/program.txt" -
}

@test "a program built with the headers of a release prints what it did" {
    each_release runs_with
}

@test "and so it does when it is built again with today's" {
    each_release runs_with "$BATS_FILE_TMPDIR/include"
}

keeps_its_interface() {
    compare() {
        abidiff --no-added-syms --suppressions "$BATS_TEST_DIRNAME/release.suppressions" "$1" "$library"
    }
    compare "$release/libselfsim.abi"

    # Some of abidiff's options hide every change, so see that a changed member is noticed.
    sed "/<class-decl name='ss_bin'/,/<.class-decl>/s/layout-offset-in-bits='64'/layout-offset-in-bits='32'/" \
        "$release/libselfsim.abi" >changed.abi
    compare changed.abi >changes || true
    has changes ss_summary_histogram
}

@test "no function or type of a release has changed" {
    need abidiff
    [ "$(uname -m)" = x86_64 ] || skip 'the description is of x86-64'
    library=$BATS_FILE_TMPDIR/lib/libselfsim.so.1
    readelf -S "$library" | grep -q debug_info || skip 'the library was built without -g'
    each_release keeps_its_interface
}

# describe KIND: gives today's programs the commands of the release's table of that kind.
describe() {
    cut -f1 "$release/$1.tsv" | uniq | (cd "$FIXTURES" && bash "$BATS_TEST_DIRNAME/describe.sh" "$1") >today
}

lacks_no_line() {
    describe "$1"
    gives '' "grep -vxFf today '$release/$1.tsv' || [ \$? -eq 1 ]"
}

@test "every option, method and choice of a release is still there" {
    each_release lacks_no_line words
}

@test "its reports keep their columns, in their places, and their rows" {
    each_release lacks_no_line reports
}

# A sample may be off by 1e-9 standard deviations, and so then may these sums.
gives_its_samples() {
    describe samples
    paste "$release/samples.tsv" today | awk -F '\t' '
        function differ(a, b) { return b !~ /[0-9]/ || (a - b) ^ 2 > (1e-9 * $3) ^ 2 }
        $2 != $6 || differ($3, $7) || differ($4, $8) { print; wrong = 1 }
        END { exit wrong || !NR }'
}

@test "its seeds, and its stored models of every format, give the same samples" {
    each_release gives_its_samples
}
