#!/usr/bin/env bats
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$FIXTURES"/version-*.model .
    printf 'selfsim-model 1\nprocess fgn\nH 0.8\nmarginal * gamma:mean=1000,sd=500\nend\n' >plain
    printf 'selfsim-model 3\nslot 0.01\nlength 5000\nprocess fgn\nH 0.8\nmarginal * gamma:mean=1000,sd=500\nend\n' >timed
    refine='ssrefine -s 1 --model'
}

# table HEADING CELL...: a row each second.
table() {
    echo "time,$1"
    shift
    printf '%s\n' "$@" | awk '{ print "2024-01-31T12:00:0" NR "Z," $0 }'
}

@test "the parts add up to each sample and none is negative, for any split and any model" {
    printf '%s\n' 5000 0 0.25 7e9 1e-30 123456 >sums
    for model in plain version-{1,2,2-gaussian,3-packets}.model titanic; do
        for split in 1 2 7 60; do
            exits 0 "$refine $model --split $split -o fine sums"
            same 'ssbin --sum 1 --digits 12 sums' "ssbin --sum $split --digits 12 fine"
            equal "$(grep -c '^-' fine)" 0
        done
    done
    gives '1000000000 2000000000' "printf '1e9\n2e9\n' | $refine plain --split 1e6 -b | ssbin --sum 1e6 --digits 10"
}

@test "--integer keeps whole sums exactly, and carries the fractions of others" {
    printf '%s\n' 5000 0 3 1 9007199254740000 77 >sums
    exits 0 "$refine version-2.model --split 50 --integer -o fine sums"
    same 'ssbin --sum 1 sums' 'ssbin --sum 50 fine'
    equal "$(grep -cv '^[0-9]*$' fine)" 0
    gives 40 "awk 'BEGIN { while (i++ < 100) print 0.4 }' | $refine plain -q --split 4 --integer | ssbin --sum 400"
}

@test "the samples depend on the seed and the stream, and not on how the input comes" {
    ssgen-seq -n 40000 -s 1 | ssmarg gamma:mean=4000,sd=999 >sums
    same "$refine plain --split 4 sums" "ssbin --sum 1 -b sums | SELFSIM_CPU=portable $refine plain --split 4"
    same "$refine plain --split 4 sums | sed -n 1,396p" "{ sed 50q sums; sleep 0.2; sed -n 51,100p sums; } | $refine plain --split 4 | sed -n 1,396p"
    for other in '-s 2' '-s 1 --stream 1'; do
        exits 1 "cmp -s first <(ssrefine $other --model plain --split 4 sums | sed 396q)"
    done
}

@test "it streams, in bounded memory" {
    need_plain_build
    gives 3 "yes 6e4 | $refine plain --split 60 | head -3 | wc -l || true"
    # Just to hold the output would take 800 MB.
    exits 0 "ulimit -v 200000; awk 'BEGIN { while (i++ < 1e4) print 1e7 }' | $refine plain --split 1e4 -b | ssbin --sum 1e8"
    near "$(cat out)" 1e11 1
}

@test "the split follows from the times of the rows and the model's slot" {
    table bytes 90000 110000 100000 >rows
    same "$refine timed -c bytes rows" "$refine timed -c bytes --split 100 rows"
    exits 0 "$refine plain -c bytes --slot 20ms rows"
    has err 'split into 50 of 0.02 s'
    awk 'BEGIN { print "time,octets"
        for (i = 0; i <= 70; i++) printf "%.1f,%.0f\n", 1.7e9 + 30 * i + i % 3 * 0.1, (4.2e9 + 1e5 * (30 * i + i % 3 * 0.1)) % 2^32 }' >polls
    exits 0 "$refine timed -c octets --counter -b polls | ssbin --sum 3000 --digits 6 | uniq -c"
    equal "$(xargs <out)" '70 3000000'
    fails 2 'the input has no times' "seq 9 | $refine timed"
    fails 2 'or --slot' "$refine plain -c bytes rows"
    fails 1 'less than a slot' "$refine timed -c bytes --slot 1min rows"
    warns 'another time scale' "$refine timed -c bytes --split 50 rows"
}

@test "a rate becomes the work in each slot" {
    table bytes 100000 125000 50000 >amounts
    table eth0 '800 kb/s' '1 Mb/s' '400 kb/s' >cells
    table 'in (kbit/s)' 800 1000 400 >heading
    table in 0.8 1 0.4 >bare
    for rates in '-c 2 cells' '-c 2 heading' '-c 2 --input Mbit/s bare'; do
        same "$refine timed -c 2 --digits 9 amounts" "$refine timed --digits 9 $rates"
    done
    gives '800 1000 400' "$refine timed -q -c 2 --input sums heading | ssbin --sum 100 --digits 9"
    gives '0.8 1 0.4' "$refine timed -q -c 2 --input averages bare | ssbin --average 100 --digits 9"
    table 'MB/min' 6 7.5 3 >slow
    same "$refine timed -c 2 --digits 9 amounts" "$refine timed -c 2 --digits 9 slow"
    gives 4 "echo 4 | $refine timed -q --split 100 --input pps | ssbin --sum 100 --digits 9"
    fails 2 'give --slot' "echo 8 | $refine plain --split 4 --input kbit/s"
    fails 2 "not 'Mbit'" "$refine timed -c 2 --input Mbit bare"
    fails 2 'their own unit' "$refine timed -c 2 --input kbit/s cells"
}

@test "a heading that may be a rate's is asked about, and no other" {
    for heading in widgets/sec KB/s IOPS \
        'rate(bytes[5m])' 'Uplink 1 Gbps - octets' 'octets (10Gbps link)'; do
        table "$heading" 90000 110000 100000 >rows
        fails 2 'may hold rates' "$refine timed -c 2 rows"
    done
    for heading in octets 'Gi0/1 sent' /dev/sda https_bytes drops generated busy_s; do
        table "$heading" 90000 110000 100000 >rows
        gives 300000 "$refine timed -c 2 --split 100 rows | ssbin --sum 300 --digits 9"
    done
}

@test "polls that are far from punctual make false bursts, unless they are a counter's" {
    awk 'BEGIN { print "time,octets"; for (i = 0; i < 199; i++) { t = 10 * i + (i % 7 == 3); printf "%d,%d\n", 1.7e9 + t, 1e5 * t } }' >polls
    warns '10%~~early or late' "$refine plain --split 1000 -b polls"
    gives 1000000 "$refine plain --counter --split 1000 -b polls | ssbin --sum 1000 --digits 9 | sort -u"
}

@test "loads unlike the model's draw a warning, unless --scale or --sources explains them" {
    sstwin plain -n 60000 -s 2 -b | ssbin --sum 60 >sums
    awk '{ print 20 * $1 }' sums >heavy
    quiet "$refine plain --split 60 sums"
    warns 'far above' "$refine plain --split 60 heavy"
    warns 'far below' "$refine plain --split 60 --scale 20 sums"
    quiet "$refine plain --split 60 --scale 20 heavy"
    quiet "$refine plain --split 60 --sources 20 heavy"
}

@test "so does a split that is longer than the fine trace" {
    quiet "echo 5e6 | $refine timed --split 5000"
    warns 'had only 5000' "echo 5e6 | $refine timed --split 5001"
}

@test "the frames of a video keep their places in a sum of whole GOPs" {
    printf 'selfsim-model 1\nprocess fgn\nH 0.5\ngop IPP\nmarginal I constant:value=4\nmarginal P constant:value=1\nend\n' >video
    gives '4 1 1 4 1 1 4 1 1 4 1 1' "printf '12\n12\n' | $refine video --split 6 --digits 6"
}

@test "-H and --sd stand for FGN with a gamma marginal" {
    printf '%s\n' 3000 5000 4000 >sums
    same "$refine plain --split 4 sums" 'ssrefine -s 1 -H 0.8 --sd 500 --mean 1000 --split 4 sums'
    same "$refine plain --split 4 --digits 9 sums" 'ssrefine -s 1 -H 0.8 --sd 500 --split 4 --digits 9 sums'
    fails 2 'mean of 1000~~--sd' 'ssrefine -H 0.8 --sd 0.5 --split 4 sums'
    fails 1 'give --mean' 'echo 0 | ssrefine -H 0.8 --sd 1 --split 4'
}

@test "bad input and bad options are named" {
    fails 1 'sample 3: work is from 0' "printf '1\n2\n-3\n' | $refine plain -q --split 4"
    fails 1 'stdin:2' "printf '1\nx\n' | $refine plain -q --split 4"
    fails 2 '--model~~-H~~--sd' 'ssrefine -H 0.8 --split 4'
    fails 2 'not used with --model' "$refine plain --sd 3 --split 4"
    fails 2 'needs --model' 'ssrefine -H 0.8 --sd 1 --sources 2 --split 4'
    fails 2 'at least 1' "$refine plain --split 0"
    fails 2 1e7 "echo 1 | $refine plain --split 1e8"
    printf 'selfsim-model 1\nprocess fgn\nH 0.5\nmarginal * constant:value=0\nend\n' >idle
    fails 1 'too little work' "echo 1 | $refine idle --split 4"
}

@test "the warning about a buffer that is shorter than a slot names this program" {
    warns ssrefine 'seq 999 | ssqueue --slot 5min --target-loss 1e-3 --buffer 20ms'
}
