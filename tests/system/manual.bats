#!/usr/bin/env bats
# The manual says what the programs do.

load ../helpers

setup_file() {
    make -s -C "$ROOT" BUILD="$BUILD" PREFIX="$BATS_FILE_TMPDIR" install
    export PKG_CONFIG_PATH=$BATS_FILE_TMPDIR/lib/pkgconfig
}

text() {
    mandoc -Tascii -Owidth=900 "$ROOT/man/$1" | sed 's/.\x08//g'
}

python() {
    sh "$ROOT/tests/python.sh" "$BATS_TEST_DIRNAME/$1"
}

# Runs the examples of the text on standard input.
try() {
    local status=0
    python examples.py >log 2>&1 || status=$?
    [ $status -ne 77 ] || missing=$(cat log)
    [ $status -eq 0 ] || [ $status -eq 77 ] || { cat log && return 1; }
}

@test "every option in --help is on its page, or among those that are shared" {
    text selfsim.7 | sed -n '/^SHARED OPTIONS/,/^WHAT/p' >shared
    text selfsim-formats.5 | sed -n '/^INPUT OPTIONS/,/^TEXT/p' | grep -E '^ {5,7}-' >input
    for program in $(programs); do
        text "$program.1" | cat - shared >page
        options=$("$program" --help-all | sed -nE 's/^ +(-., )?(--[a-z0-9-]+).*/\2/p')
        [ "$(wc -w <<<"$options")" -gt 10 ]
        if grep -qx -- --delimiter <<<"$options"; then cat input >>page; fi
        for option in $options; do
            grep -qE -- "$option([ ,.]|$)" page || { echo "$program.1 lacks $option" && false; }
        done
    done
}

@test "every method and distribution is in the manual" {
    text selfsim-methods.7 >page
    text ssmarg.1 >>page
    for name in $(methods ssgen-fgn) $(methods ssgen-seq) $(methods sshurst) $(methods ssmarg); do
        grep -qw -- "$name" page
    done
}

@test "the examples in --help run" {
    for program in $(programs); do
        exits 0 "$("$program" --help | sed -n '/^Example:/,/^$/p' | sed 1d)"
    done
}

@test "the README's examples print what it shows" {
    sh "$RECIPES/practice.sh"
    fails 1 'link.csv is here already' "sh $RECIPES/practice.sh"
    MESSAGES=1 try <"$ROOT/README"
    grep -q '^[1-9]' log
}

# Each page has a folder of its own, with the files that it speaks of.
prepare() {
    case $1 in
    selfsim.7) ;;
    libselfsim.3) text "$1" | sed -n '/Save this as/,/Then:/p' | sed '1d; $d' >simulator.c ;;
    selfsim-sources.7)
        ssgen-seq -n 3000 -s 1 | ssmarg gamma:mean=5,sd=3 | sspkt --slot 0.01 --input counts --size 999 | python to_pcap.py >capture.pcap
        cp "$FIXTURES"/sources/* .
        ;;
    *) sh "$RECIPES/practice.sh" ;;
    esac
}

# bats test_tags=slow
@test "and so do the manual's" {
    for path in "$ROOT"/man/*.[1-7]; do
        page=${path##*/}
        mkdir "$BATS_TEST_TMPDIR/$page"
        cd "$BATS_TEST_TMPDIR/$page"
        prepare "$page"
        text "$page" >rendered
        try <rendered || wrong="${wrong:-} $page"
        [[ $page != *.[13] ]] || ! grep -q '^0 examples' log
    done
    equal "${wrong:-}" ''
    [ -z "${missing:-}" ] || skip "some were not run: $missing"
}
