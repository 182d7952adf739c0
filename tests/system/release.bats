#!/usr/bin/env bats
# A program written against release 1.0.0 keeps working. tests/fixtures/release-1.0.0 has that
# release's headers, abidw's description of its library, and a program that uses every header, with
# what it printed then. Never change them.

load ../helpers

setup_file() {
    make -s -C "$ROOT" BUILD="$BUILD" PREFIX="$BATS_FILE_TMPDIR" install
}

release=$ROOT/tests/fixtures/release-1.0.0

# runs_with HEADERS
runs_with() {
    cc -std=c11 -Wall -Werror -I"$1" "$release/program.c" -L"$BATS_FILE_TMPDIR/lib" -lselfsim -lgsl -lm -o program
    LD_LIBRARY_PATH=$BATS_FILE_TMPDIR/lib ./program | diff "$release/program.txt" -
}

@test "a program built with the headers of 1.0.0 prints what it did" {
    runs_with "$release"
}

@test "and so it does when it is built again with today's" {
    runs_with "$BATS_FILE_TMPDIR/include"
}

@test "no function or type of 1.0.0 has changed" {
    need abidiff
    [ "$(uname -m)" = x86_64 ] || skip 'the description is of x86-64'
    library=$BATS_FILE_TMPDIR/lib/libselfsim.so.1
    readelf -S "$library" | grep -q debug_info || skip 'the library was built without -g'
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
