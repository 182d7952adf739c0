#!/usr/bin/env bats
# The capacity for the traffic that comes next, and the clock of a model.

load ../helpers

ASK='--target-loss 1e-3 --buffer 20'

make_trace() {
    ssgen-fgn -H 0.7 -n "$1" -s 1 -b | ssmarg gamma:mean=10,sd=3 -o trace
}

# make_export DAYS SAMPLES-A-DAY WEEKEND: five-minute rows from a Monday at midnight.
make_export() {
    make_trace $(($1 * $2))
    awk -v day="$2" -v weekend="$3" 'BEGIN { print "time,bytes" } { t = NR - 1
        print 1704067200 + 300 * t "," $1 * (1.3 - cos(6.283185 * t / day)) * (int(t / day) % 7 > 4 ? weekend : 1) }' \
        trace >link.csv
}

@test "the next capacity adds a row for each buffer and length, and changes no other" {
    make_trace 4096
    same "ssqueue -q --target-loss 1e-3 --buffer 5,20 trace" \
        "ssqueue -q --target-loss 1e-3 --buffer 5,20 --next 1000,4096 trace | grep -v -e ^next -e ^growth"
    gives '5 1000 5 4096 20 1000 20 4096' \
        "ssqueue --target-loss 1e-3 --buffer 5,20 --next 1000,4096 --only next-capacity trace | sed 1d | cut -f2,6"
    same "ssqueue $ASK --next 6000 --only next-capacity trace" \
        "ssqueue $ASK --next 10min --slot 0.1 --only next-capacity trace"
    for method in fluid frame; do
        exits 0 "for c in 0.5 0.9 0.99; do ssqueue -m $method $ASK --next 4096 --confidence \$c --only next-capacity trace; done"
        awk '/^next/ { if (!($4 < $3 && $3 < $5 && (!n++ || ($4 < lo && $5 > hi)))) bad = 1; lo = $4; hi = $5 }
            END { exit bad || n != 3 }' out
    done
    fails 2 'needs~~--target-loss' 'ssqueue --rate 20 --next 9 trace'
    fails 2 '--slot 5min' "ssqueue $ASK --next 30d trace"
    fails 2 'must be in' "ssqueue $ASK --next 0 trace"
}

@test "the parts have the capacities of windows, and are drawn over time" {
    make_trace 4096
    exits 0 "paste <(ssqueue $ASK --window 256 --only capacity trace) <(ssqueue $ASK --next 999 --only part-capacity trace)"
    awk 'NR > 1 && ($11 / $3 - 1) ^ 2 < 1e-7 && $14 == $8 + 256 { n++ } END { exit n != 16 }' out
    quiet "ssqueue $ASK --next 999 --only capacity,next-capacity,part-capacity trace | ssplot --slot 5min --unit Mbit/s --to gnuplot"
    for text in 'time (days)' 'capacity (Mbit/s)' 'each part' 'next, with its range'; do
        has out "$text"
    done
}

@test "arrivals at any time are cut by time, and agree with the same work in slots" {
    make_trace 4096
    exits 0 "ssqueue --target-loss 1e-2 --buffer 2000 --next 4096 --only next-capacity <(ssbin --sum 1 trace | awk '{ print 100 * \$1 }')"
    mv out slotted
    awk '{ for (i = 0; i < 20; i++) print NR + i / 20, 5 * $1 }' trace >packets
    exits 0 'ssqueue -m trace --target-loss 1e-2 --buffer 2000B --next 4096s --only next-capacity packets'
    # A packet is 2.5% of the buffer, and a loss is counted in packets.
    for column in 3 4 5; do
        near "$(cell next-capacity $column)" "$(awk -v c=$column 'NR > 1 { print $c }' slotted)" 30
    done
}

@test "notes say when the range is in doubt" {
    note() {
        warns "$2" "$3 | ssqueue $ASK --only next-capacity --next $4" && equal "$(cell next-capacity 7)" "$1"
    }
    make_trace 4096
    note too-short 'too short' 'head -200 trace' 200
    note too-short 'too short' 'head -63 trace' 63
    equal "$(cell next-capacity 5)" NA
    note far-ahead '4.88 times as long' 'cat trace' 20000
    note brief 'under 1/64' 'cat trace' 10
    for case in 'shrinking:2 -' 'growing:1 +'; do
        quiet "awk '{ print \$1 * (${case#*:} NR / 4096) }' trace | ssqueue $ASK --only next-capacity --next 4096"
        equal "$(cell next-capacity 7)" "${case%:*}"
    done
    hi=$(cell next-capacity 5)
    exits 0 "awk '{ print \$1 * (2 + NR / 4096) }' trace | ssqueue $ASK"
    awk -v hi="$hi" '$1 == "capacity" { exit !($3 < hi) }' out
    quiet "yes 7 | head -4096 >flat; ssqueue --target-loss 0 --buffer 0 --next 4096 --only next-capacity flat"
    near "$(cell next-capacity 5)" 7 0.01
}

@test "ssloss gives the next capacity from a fitted model, and says what its interval is" {
    make_trace 4096
    ssfit -q --process fgn trace -o model
    quiet 'ssloss model --target-loss 1e-2 --buffer 5 -s 1'
    equal "$(cell capacity 7)" NA
    fitted=$(cell capacity 5)
    quiet "sed '/^change/,/^end/c end' model | ssloss --target-loss 1e-2 --buffer 5 -s 1"
    equal "$(cell capacity 7)" simulation-only
    awk -v fitted="$fitted" '$1 == "capacity" { exit !(fitted - $3 > 2 * ($5 - $3)) }' out
    warns 'beyond-data' 'ssloss model --target-loss 1e-7 --buffer 5 --next 4096 -s 1'
    equal "$(cell next-capacity 3) $(cell next-capacity 7)" 'NA beyond-data'
    exits 0 'ssloss model --target-loss 1e-2 --buffer 5 --next 4096 -s 1'
    hi=$(cell next-capacity 5)
    exits 0 'ssloss model --target-loss 1e-2 --buffer 5000 --scale 1000 --next 4096 -s 1'
    near "$(cell next-capacity 5)" "${hi}e3" 1
    fails 2 'records how the parts' "ssloss $FIXTURES/version-2.model $ASK --next 9"
    fails 2 'records how the parts' "ssloss -H 0.8 --mean 9 --sd 3 $ASK --next 9"
    fails 1 'change needs the length' "sed /^length/d model | ssloss $ASK"
    fails 1 "unknown entry 'change'" "sed '1s/4/2/' model | ssloss $ASK"
    fails 1 'the drift must be' "sed 's/^change [^ ]*/change -1/' model | ssloss $ASK"
}

@test "a model takes its clock from a column of times, and the other programs from the model" {
    make_export 6 288 1
    exits 0 'ssfit --process fgn -c bytes link.csv'
    has out 'on Monday 2024-01-01 at 00:00'
    equal "$(cell slot 2) $(cell start 2) $(cell profile 3)" '300 1704067200 288'
    mv out model
    same 'sstwin model --mean 8Mbit/s -n 9 -s 1' 'sstwin model --mean 3e8 -n 9 -s 1'
    quiet 'sstwin model --sources 2 -n 9 --slot 5min'
    same 'ssloss model --load 0.6 --buffer 10min --units bit/s -s 1' \
        'ssloss model --load 0.6 --buffer 10min --units bit/s -s 1 --slot 300'
    warns 'split the slots with ssrefine' 'echo 9 9 | xargs -n1 | sspkt --model model'
    equal "$(wc -l <err)" 1
    equal "$(xargs <out)" '0.000000000 9 300.000000000 9'
    for command in 'sstwin model -n 9' 'ssloss model --load 0.6 --buffer 99' 'ssfit link.csv' 'sspkt link.csv' 'ssqueue link.csv'; do
        fails 2 '--slot is 60 s~~300 s' "$command --slot 1min"
    done
}

@test "the slot is read from times of any form, and only from those that step evenly" {
    make_trace 200
    clock() {
        exits 0 "awk 'BEGIN { print \"$2,x\" } { printf \"$3,%s\n\", $4, \$1 }' trace | ssfit --process fgn -c x" &&
            equal "$(cell slot 2) $(cell start 2)" "$1"
    }
    clock '60 1706659200' when '2024-01-31T%02d:%02d:00Z' 'int((NR - 1) / 60), (NR - 1) % 60'
    clock '60 ' when '%02d:%02d:00' '(23 + int(NR / 60)) % 24, NR % 60'
    clock '0.5 1699999200' timestamp '%.0f' '1700000000000 + 500 * NR'
    clock '0.02 ' time_ms '%d' '20 * NR'
    clock '300 1699999200' time '%d' '1700000000 + 300 * NR + NR % 3 - (NR == 200)'
    clock '0.01 ' time '%g' 'NR / 100'
    has err 'taken to be seconds'
    clock ' ' frame '%d' NR
    clock ' ' time '%g' 'NR ^ 1.5'
}

@test "a day is exactly a day, and weekends fall on weekends" {
    make_export 14 288 0.6
    exits 0 'ssfit --process fgn -c bytes link.csv -o model; sstwin model -n 20160 -s 1 | ssbin --sum 288'
    equal "$(awk '$1 == "profile" { print $3 }' model)" 2016
    awk '{ day[(NR - 1) % 7] += $1 } END { for (d in day) print day[d], d }' out | sort -g >days
    gives '5 6' "head -2 days | cut -d' ' -f2 | sort"
    exits 0 'ssfit --process fgn -c bytes link.csv --period 1d'
    equal "$(cell profile 3)" 288
    exits 0 'ssfit --process fgn --slot 5min --period 1w trace'
    equal "$(cell profile 3)" 2016
    fails 2 '--slot 5min' 'ssfit --period 1d trace'
    make_export 40 283 1
    warns 'samples may be missing' 'ssfit --process fgn -c bytes link.csv'
    equal "$(cell profile 3)" 288
}

@test "a cycle of a few seconds is each source's own, and one of minutes is common" {
    make_trace 4000
    awk '{ print $1 * (1.5 + sin(6.283185 * NR / 41.3)) }' trace >waves
    for case in 10ms:own 10s:common; do
        exits 0 "ssfit --process fgn --twin gaussian --slot ${case%:*} waves"
        equal "$(cell profile 4)" "${case#*:}"
    done
    quiet 'sstwin --packets video-call --sources 20 -n 9'
}

@test "a guess that is for an idle part of an uneven trace says so" {
    awk 'BEGIN { for (t = 0; t < 5000; t++) print (t < 4000 ? 0 : 1000) }' >uneven
    warns 'go by the range' 'ssqueue --target-loss 1e-3 --buffer 100 --next 1000 uneven'
    equal "$(cell next-capacity 7)" uneven
}

# make_growth FACTOR: 64 days of hours from the start of 2024, which grow by that factor.
make_growth() {
    make_trace 1536
    awk -v factor="$1" 'BEGIN { print "time,bytes" }
        { printf "%d,%.0f\n", 1704067200 + 3600 * (NR - 1), 1e9 * (30 + $1) * factor ^ (NR / 1536) }' trace >link.csv
}

@test "growth is reported for a year, and can be stated or turned off" {
    make_growth 1.2
    ask='ssqueue -q link.csv --target-loss 1e-2 --buffer 1h'
    quiet "$ask --next 1y"
    awk '$1 == "growth" { exit !($4 < 1.2 ^ (365 / 64) - 1 && 1.2 ^ (365 / 64) - 1 < $5 && $6 == 8760) }' out
    same "$ask --next 1y --growth 10%/mo" "$ask --next 12mo --growth 10%/mo"
    near "$(cell growth 3)" 2.138428 1e-6
    equal "$(cell growth 7)" stated
    quiet "$ask --next 64d --growth 0"
        awk '$1 == "capacity" { now = $3 } $1 == "next-capacity" { exit !(now < $3 && $3 < 1.1 * now) }' out
    exits 1 "$ask --next 1y --missing skip"
    quiet "ssqueue -q trace $ASK --next 999"
    equal "$(cell growth 6) $(cell growth 7)" '1536 no-growth'
    quiet "head -300 link.csv | ssqueue -q --target-loss 1e-2 --buffer 1h --next 1d"
    equal "$(cell growth 3) $(cell growth 7)" 'NA too-short'
    fails 2 '30%/y' "$ask --next 1y --growth 30"
    fails 2 'for later traffic' "$ask --growth 30%/y"
    fails 2 '--slot 5min' "ssqueue trace $ASK --next 9 --growth 30%/y"
}

@test "a link runs out in seconds in a pipe, and on a date on a terminal" {
    need script
    make_growth 1
    ask='ssqueue -q link.csv --target-loss 1e-2 --buffer 1h --run-out'
    quiet "$ask --rate 1Gbit/s"
    equal "$(cell run-out 3) $(cell run-out 7)" 'NA no-growth'
    rate=$(awk '$1 == "capacity" { print 2 * $3 }' out)
    quiet "$ask --rate $rate --growth 100%/mo"
    near "$(cell run-out 3)" 2628000 5300
    quiet "$ask --rate $rate --growth 100%/mo --units d,Mbit/s"
    near "$(cell run-out 3)" 30.42 0.07
    near "$(cell run-out 6)" "$(awk '$1 == "capacity" { print 2 * $3 }' out)" 1e-3
    exits 0 "script -qec '$ask --rate 1Mbit/s,$rate --growth 100%/mo' /dev/null"
    has out 'runs out~~it already has'
    has out 'runs out~~2024-04-04~~2024-0'
    quiet "${ask/1h/1min} --rate $rate --growth 100%/mo"
    equal "$(cell run-out 3) $(cell run-out 7)" 'NA upper-bound'
    fails 2 'needs the --rate' "$ask"
    fails 2 'needs the --servers' "ssqueue --service exponential --target-delay 9 --run-out"
    fails 2 'needs a target' 'ssqueue link.csv --rate 1 --run-out'
}

@test "a fit takes out a clear trend, and says so" {
    make_growth 3
    exits 0 'ssfit --process fgn link.csv'
    has err 'ended at 3~~times its start'
    has out 'change~~compound levelled'
    fails 1 'give --missing previous' 'ssfit --process fgn link.csv --missing skip'
    exits 0 'ssfit --process fgn link.csv --growth 0'
    has out 'change~~compound kept'
    equal "$(grep -c trend err)" 0
}
