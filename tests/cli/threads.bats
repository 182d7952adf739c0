#!/usr/bin/env bats
# Results do not depend on -j. These also run under ThreadSanitizer.

load ../helpers

any_threads() {
    same "$1 -j 1" "$1 -j 3"
}

@test "the cascade" {
    any_threads 'ssgen-seq -n 4e6 -s 1 --skip 77 -b'
}

@test "the transforms of the generators" {
    any_threads 'ssgen-fgn -n 300000 -s 1 -b'
    any_threads 'ssgen-fgn -n 300000 -s 1 -b --process farima --ar 0.5'
}

@test "the periodogram, at a good length and at a prime one" {
    any_threads 'ssgen-seq -n 2^19 -s 1 -b | sshurst --digits 17'
    any_threads 'ssgen-seq -n 524287 -s 1 -b | sshurst --digits 17'
}

@test "twins and rare losses" {
    any_threads "sstwin $FIXTURES/version-2.model -n 3e5 --sources 2 -s 1 -b"
    any_threads 'ssloss titanic --load 0.4 --buffer 0 -s 1 --precision 0.5'
}

@test "a fit, whose twin is a cascade with a cycle" {
    ssgen-seq -m mwm -n 300 -s 1 | awk '{ print $1 * (NR % 20 < 10 ? 1 : 3) }' >trace
    any_threads 'ssfit -q --twin cascade --period 20 trace'
}
