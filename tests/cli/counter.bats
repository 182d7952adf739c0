#!/usr/bin/env bats
# ssbin spreads each increment of a counter over the time between its two polls.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

BIN='ssbin -c 1 --weight 2 --counter'

polls() {
    printf '%s\n' "$@" >file
}

# Simulates a link second by second, at a rate that changes only when it is polled. The polls come
# up to 20 s early or late, and some are missed. Writes the readings, modulo $1, to the file, and
# the bytes of each second to "seconds".
simulate() {
    awk -v modulus="$1" 'function draw(n) { return (seed = seed * 16807 % 2147483647) % n }
    BEGIN {
        seed = 1
        for (k = 0; k <= 200; k++) {
            if (k % 50 > 44 && k < 200 || k % 17 == 5)
                continue
            for (due = 300 * k + (k ? draw(41) - 20 : 0); t < due; t++) {
                print rate >"seconds"
                total += rate
            }
            printf "%d %.0f\n", 1700000000 + t, total % modulus >"file"
            rate = 200000 + draw(200000)
        }
    }'
}

# matches WIDTH SKIPPED: whether out holds the sums of the seconds, after so many of them.
matches() {
    awk -v width="$1" -v skipped="$2" 'FNR == NR { if (NR > skipped) sum[n = int((NR - skipped - 1) / width)] += $1; next }
        { wrong += ($1 - sum[FNR - 1]) ^ 2 > (1e-12 * $1) ^ 2 }
        END { exit wrong || FNR != n + 1 }' seconds out
}

@test "polls that come a second early or late give even bins" {
    polls '0 0' '301 3010' '599 5990' '901 9010' '1199 11990' '1501 15010' '1800 18000'
    gives '3000 3000 3000 3000 3000 3000' "$BIN --width 300 file"
    gives '3000 3000 3000 3000 3000 3000' "$BIN --width 300 --drop-last file"
    gives '3 3 3' "printf '5 0\n301 3.01\n299 6\n300 9\n' | $BIN --width 300 --gaps --digits 9"
    gives '30 30' "printf '0 0\n1500 45\n2000 60\n' | $BIN --width 1 --time-unit ms"
}

@test "bins of any width and origin hold what the link carried, through wraps and missed polls" {
    for modulus in 1e18 4294967296; do
        simulate $modulus
        for width in 1 7 300 450 3600 100000; do
            for skipped in 0 130; do
                exits 0 "$BIN --width $width --origin $((1700000000 + skipped)) file"
                matches $width $skipped
            done
        done
    done
}

@test "a bin at either end that the readings do not cover is named" {
    polls '100 0' '400 300' '700 900'
    warns 'file:3:~~40%~~last bin' "$BIN --width 250 file"
    equal "$(xargs <out)" '250 450 200'
    gives '250 450' "$BIN --width 250 --drop-last file"
    warns 'file:1:~~400 s after --origin' "$BIN --width 250 --origin -300 file"
    equal "$(xargs <out)" '0 100 300 500'
    gives '600' "$BIN --width 300 --origin 400 file"
    fails 1 'file:2:~~1 s before --origin' "$BIN --width 300 --origin 401 file"
    fails 1 'no whole bin' "$BIN --width 601 --drop-last file"
    fails 1 'cover no time' "sed 1q file | $BIN --width 300"
}

@test "a row without its reading or its time is a missed poll" {
    for row in '10 NA' 'NA 170'; do
        polls '-10 NA' '0 100' "$row" '30 400' '40 450'
        fails 1 'file:3: a value is missing' "$BIN --width 10 file"
        warns 'taken for missed polls' "$BIN --width 10 --missing skip file"
        equal "$(xargs <out)" '100 100 100 50'
    done
}

@test "a repeated time loses nothing, and a stray one is refused" {
    polls '0 0' '0 1' '10 11' '10 15' '20 25'
    gives '15 10' "$BIN --width 10 file"
    fails 1 'stdin:3: the time steps back' "printf '0 0\n20 5\n10 9\n' | $BIN --width 10"
    fails 1 'stdin:3: the time jumps ahead' "printf '0 0\n1 5\n1e9 9\n' | $BIN --width 1"
}

@test "over missed polls, a wrap is told from a reset by the time that has passed" {
    polls '0 4093967296' '1 4103967296' '22 19000000'
    fails 1 'file:3: polls are missing' "$BIN --width 11 file"
    quiet "$BIN --width 11 --as-is file"
    equal "$(xargs <out)" '110000000 110000000'
    polls '0 3000000000' '1 3010000000' '22 2100000'
    warns 'file:3: the counter is reset' "$BIN --width 11 file"
    equal "$(xargs <out)" '11000000 1100000'
    polls '0 0' '1 1000000000' '6 1705032704'
    fails 1 'file:3: polls are missing' "$BIN --width 6 file"
}

@test "missed, late and shuffled polls make no peak" {
    seq 0 100 | awk '$1 < 40 || $1 > 44 { t = 300 * $1 + $1 * 37 % 21 * ($1 % 100 > 0); print 1700000000 + t, 1e12 + 10 * t }' OFMT=%.0f >file
    for order in cat tac 'sort -k 1.9'; do
        exits 0 "$order file | ssbin --sum 1 --counter --digits 9 | uniq -c"
        equal "$(xargs <out)" '100 3000'
    done
}
