#!/usr/bin/env bats

load ../helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/version-*.model .
}

@test "the model is a file, a preset or standard input, and the traffic has no end" {
    same 'sstwin version-2.model -s 1 | head -9' 'sstwin -s 1 -n 9 <version-2.model'
    gives 3 'sstwin titanic | head -3 | wc -l'
    fails 1 'ssfit makes one' 'seq 99 | sstwin'
}

@test "a Gaussian twin is what ssgen-seq and ssmarg give" {
    same 'sstwin version-1.model -n 9999 -s 1 --digits 6' \
        'ssgen-seq --model version-1.model -n 9999 -s 1 -b | ssmarg --model version-1.model --digits 6'
    same 'sstwin --gaussian version-2.model -n 999 -s 1 --digits 5' \
        'ssgen-seq --model version-2.model -n 999 -s 1 -b | ssmarg --model version-2.model --digits 5'
    has err 'sstwin'
}

@test "--skip, --runs, threads and the portable path change no byte" {
    for model in version-*.model; do
        twin="sstwin $model --sources 3 -s 1"
        same "$twin -n 70001 | tail -5000" "$twin --skip 65001 -n 5000"
        same "$twin --skip 2^50 -n 9 | tail -8" "$twin --skip 1125899906842625 -n 8"
        same "$twin -n 99 --stream 4 --runs 2" "$twin -n 99 --stream 4; $twin -n 99 --stream 5"
        same "$twin -n 2e5 -b" "$twin -n 2e5 -b -j 3"
        same "$twin -n 9999 -b" "SELFSIM_CPU=portable $twin -n 9999 -b"
    done
    fails 2 'ends after 2^61' 'sstwin titanic --skip 2^61'
}

@test "--scale and --mean multiply the work" {
    printf 'selfsim-model 1\nprocess fgn\nH 0.8\nmarginal * gamma:mean=1000,sd=300\nend\n' >model
    same 'sstwin model --sources 2 --scale 50 -n 99 -s 1 --digits 12' \
        'sstwin model --sources 2 --mean 80Mbit/s --slot 10ms -n 99 -s 1 --digits 12'
    same "sstwin model -n 99 -s 1 | awk '{ printf \"%.9g\n\", 4 * \$1 }'" 'sstwin model --scale 4 -n 99 -s 1 --digits 9'
    fails 2 'not both' 'sstwin model --scale 2 --mean 2'
    fails 2 'as --slot 10ms' 'sstwin model --mean 80Mbit/s'
}

@test "sources have their own places in the GOP" {
    printf 'selfsim-model 1\nprocess fgn\nH 0.5\ngop IPPP\nmarginal I constant:value=1\nmarginal P constant:value=0\nend\n' >model
    gives '1 0 0 0' 'sstwin model -n 4'
    exits 0 'sstwin model -n 4 --sources 400 -s 1'
    equal "$(ssbin --sum 4 out)" 400
    while read -r count; do
        near "$count" 100 35 # four standard deviations of a binomial count
    done <out
}

@test "--cycle says whether sources keep time together, and a guess is reported" {
    twin='sstwin --sources 3 -n 99 -s 1'
    sed 's/ common / own /' version-2-small.model >own
    same "$twin own" "$twin --cycle own version-2-small.model"
    same "$twin version-2-small.model" "$twin --cycle common own"
    equal "$(cat err)" ''
    warns 'cycle of 7.5~~in common' "$twin version-2-small.model"
    warns 'assumed to keep its own time' "$twin --slot 1s own"
    same "$twin --slot 1h own" "$twin --slot 1h --cycle common own"
    quiet "$twin --slot 3.2h version-2-small.model"
    quiet 'sstwin -n 9 version-2-small.model'
    warns 'has no cycle' "$twin --cycle own titanic"
}

@test "many sources take no more memory than one" {
    need_plain_build
    gives 99 '(ulimit -d 32768; sstwin version-2.model --sources 2000 -n 99) | wc -l'
}
