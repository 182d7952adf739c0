#!/usr/bin/env bats

load ../helpers

@test "every method runs from -H alone, until its reader is satisfied" {
    for method in $(methods ssgen-seq); do
        gives 3 "ssgen-seq -m $method -H 0.7 | head -3 | wc -l"
    done
}

@test "--skip gives that stretch of the whole, and reaches 2^50" {
    same 'ssgen-seq -s 1 -n 70001 | tail -9999' 'ssgen-seq -s 1 --skip 60002 -n 9999'
    same 'ssgen-seq -s 1 --skip 2^50 -n 9 | tail -8' 'ssgen-seq -s 1 --skip 1125899906842625 -n 8'
}

@test "the portable path gives the same bytes, or for multiscale FGN the same to 1e-6" {
    paste <(ssgen-seq -s 1 -n 1e5) <(SELFSIM_CPU=portable ssgen-seq -s 1 -n 1e5) |
        awk '($1 - $2) ^ 2 < 1e-12 { near++ } END { exit near != 1e5 }'
    for method in $(methods ssgen-seq | grep -v multiscale); do
        same "ssgen-seq -m $method -s 1 -n 9999 -b" "SELFSIM_CPU=portable ssgen-seq -m $method -s 1 -n 9999 -b"
    done
    exits 0 'SELFSIM_CPU=portable ssgen-seq -n 1 -v'
    has err cpu=portable
}

@test "bad parameters are named" {
    fails 2 '-H~~(0.5, 1)~~0.4' 'ssgen-seq -m mginf -H 0.4'
    fails 2 'multiscale does not use --r1' 'ssgen-seq --r1 0.3'
    fails 2 'only one of them' 'ssgen-seq -m onoff --mean 3 --rate 2'
    fails 2 'ends after 2^62' 'ssgen-seq --skip 2^62'
}

@test "a large mean with the default sd is pointed out" {
    warns 'give --sd' 'ssgen-seq -n 1 --mean 1e5'
    quiet 'ssgen-seq -n 1 --mean 1e5 --sd 1; ssgen-seq -n 1 --mean 1e5 -m mginf'
}

@test "multiscale is chosen for any correlation, and every path gives the same bytes" {
    for what in '--process farima --ar 0.5 --ma -0.3' '--for lognormal' "--model $FIXTURES/version-1.model"; do
        exits 0 "ssgen-seq $what -n 1 -v"
        has err method=multiscale
        has err covariance-error=
        for cpu in portable avx2; do
            same "ssgen-seq $what -s 1 -n 9999 -b" "SELFSIM_CPU=$cpu ssgen-seq $what -s 1 -n 9999 -b"
        done
    done
    same 'ssgen-seq --process farima -s 1 -n 70001 | tail -9' 'ssgen-seq --process farima -s 1 --skip 69992 -n 9'
}

@test "a correlation that multiscale cannot follow is left to ssgen-fgn" {
    fails 2 'ssgen-fgn gives it exactly' 'ssgen-seq --process farima --ar 0.99999 -n 1'
    fails 2 'plain FGN only' 'ssgen-seq -m cascade --process farima -n 1'
}

@test "multiscale stays under 32 MiB" {
    need_plain_build
    gives 80000032 '(ulimit -d 32768; ssgen-seq --process farima --ar 0.999 -n 1e7 -b) | wc -c'
}

@test "each of --runs is its own --stream" {
    for command in 'ssgen-fgn -m '{exact,hosking,dw} 'ssgen-seq --skip 5 -m '{cascade,multiscale,mginf}; do
        same "$command -n 300 -s 1 --stream 4 --runs 3" \
            "for k in 4 5 6; do $command -n 300 -s 1 --stream \$k; done"
    done
    fails 2 'needs the length' 'ssgen-seq --runs 2'
}
