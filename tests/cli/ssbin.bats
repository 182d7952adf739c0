#!/usr/bin/env bats

load ../helpers

@test "an event on an edge belongs to the later bin" {
    gives '1 0 0 2' "printf '%s\n' 0.0 0.3 0.39 | ssbin --width 0.1"
    gives '0 60 40' "printf '1.5 60\n2 40\n' | ssbin --width 1 --origin 0 -c 1 --weight 2"
}

@test "epoch times are exact to the nanosecond" {
    gives '1 1 0 1' "printf '%s\n' 1700000000.000000001 1700000000.000000002 1700000000.000000004 | ssbin --width 1e-9"
}

@test "ISO 8601 times, with zones" {
    gives '1564 576 1200' "ssbin --width 1 -c time --weight bytes $FIXTURES/table.csv"
    gives '1 0 1' "printf '%s\n' 2024-02-29T23:59:59Z 2024-03-01T01:00:01+01:00 | ssbin --width 1"
}

@test "slight disorder is mended, and strays are named" {
    gives '2 2' "printf '%s\n' 0.1 1.2 0.9 1.3 | ssbin --width 1"
    fails 1 'stdin:3:~~back 90 s' "printf '%s\n' 1 100 10 | ssbin --width 1"
    fails 1 'stdin:3: the time jumps ahead' "printf '%s\n' 1 2 1e9 | ssbin --width 1"
    [ "$(wc -l <out)" -le 2 ]
}

@test "gaps in and out" {
    gives '0.1 0.25' "printf '%s\n' 5 5.1 5.35 | ssbin --gaps"
    gives '2 1' "printf '%s\n' 0.25 0.5 0.5 | ssbin --gaps --width 1"
}

@test "a coarser series" {
    gives '6 15' 'seq 6 | ssbin --sum 3'
    warns 'left out' 'seq 7 | ssbin --average 3'
    equal "$(xargs <out)" '2 5'
}

@test "among several columns, that of the times is known or must be chosen" {
    gives 150 "printf 'No.,Time,Length\n1,0.5,60\n2,0.7,90\n' | ssbin --width 1 --weight length"
    fails 1 'choose a column' "printf 'No.,When,Length\n1,0.5,60\n2,0.7,90\n' | ssbin --width 1 --weight length"
    gives 150 "printf '0.5 60\n0.7 90\n' | ssbin --width 1 --weight 2"
}

@test "a short last bin is pointed out, and can be dropped" {
    ssgen-seq -n 99 -s 1 --mean 1000 --sd 20 | awk '{ print NR, $1 } END { print NR + 1, 200 }' >events
    warns 'the last bin holds 200' 'ssbin --width 1 --weight 2 events'
    same 'ssbin --width 1 --weight 2 --drop-last events' 'sed 99q events | cut -d" " -f2 | ssbin --sum 1'
    quiet 'sed 99q events | ssbin --width 1 --weight 2'
    fails 1 'no whole bin' 'ssbin --width 999 --weight 2 --drop-last events'
}

@test "commas in other columns say nothing of the decimal mark" {
    for time in 0.123456 0.500000 1.250000; do
        echo "$time IP a.80 > b.99: Flags [.], ack 1, win 100, length 0"
    done >dump
    sed -i '1s/ack 1,/seq 5, options [mss 1460,nop,nop],/' dump
    gives '2 1' 'ssbin --width 1 -c 1 dump'
    gives '0.25 1.5' "printf 'a;b\n0.25;1,5\n1.5;2,5\n' | ssbin --sum 1 -c a"
}

@test "the times of web logs, Wireshark and RRDtool" {
    gives '1 0 1' "printf 'h - - [%s] x\n' '29/Feb/2024:23:59:59 +0000' '01/Mar/2024:01:00:01 +0100' | ssbin --width 1 -c 4"
    gives '0 7' "printf 'Mar  1, 2024 00:00:01.5 UTC\t7\n' | ssbin --width 1 --weight 2 --origin 2024-03-01"
    gives '0 7' "printf '1709251201: 7\n' | ssbin --width 1 --weight 2 --origin 2024-03-01"
    gives '0 7' "printf 'Zeit;x\n01.03.2024 00:00:01;7\n' | ssbin --width 1 --weight 2 --origin 2024-03-01"
    fails 1 frame.time_epoch "printf 'Mar  1, 2024 00:00:01.5 CST\t7\n' | ssbin --width 1 -c 1 --weight 2"
    fails 1 'not a number or a time' "printf '2023-02-28\n2023-03-01\n2023-02-29\n' | ssbin --width 1d"
}

@test "dates agree with the C library's calendar" {
    seq -2208988800 8640007 4200000000 >seconds
    same 'ssbin --gaps seconds' "sed 's/^/@/' seconds | date -u -f - +%FT%TZ | ssbin --gaps"
}

@test "options take units, and so can the input's times" {
    gives '2 0 1' "printf '%s\n' 0.005 0.014 0.025 | ssbin --width 10ms --origin 5ms --reorder 1min"
    gives '1 2' "printf '%s\n' 1700000000999999999 1700000001000000000 1700000001000000001 |
        ssbin --width 1 --origin 1700000000 --time-unit ns"
    gives '90 5400' "printf '%s\n' 0.5 2 92 | ssbin --gaps --time-unit min"
    fails 2 'have a unit already' 'echo 2024-03-01 | ssbin --width 1 --time-unit ms'
    fails 2 'only for timed events' 'seq 9 | ssqueue --rate 9 --time-unit ms'
}

@test "times since 1970 show their unit, and so does a heading" {
    printf '%s\n' 1700000000000 1700000000400 1700000002000 >stamps
    gives '2 0 1' 'ssbin --width 1 stamps'
    gives '2 0 1' 'ssbin --width 1000 --time-unit s stamps'
    gives '2 0 1' 'ssbin --width 1 --time-unit ms stamps'
    gives '1 0 1' "printf 'time_us,x\n0,1\n5,1\n' | ssbin --width 2us -c 1"
    gives '60 120' "printf 'time (min)\n1\n2\n4\n' | ssbin --gaps"
    gives 1e-06 "printf 'time_ns\n1700000000000\n1700000001000\n' | ssbin --gaps"
}

@test "gaps that are taken for times are caught, and times in disorder are not" {
    ssgen-seq -n 3000 -s 1 | ssmarg exponential:mean=0.02 >gaps
    fails 1 'give --gaps' 'ssbin --width 0.001 gaps'
    fails 1 'give --gaps' 'sed 40q gaps | ssbin --width 0.001'
    fails 1 'give --gaps' "awk '{ print 500 * \$1 }' gaps | ssbin --width 1"
    quiet "awk '{ print NR / 100 + 10 * \$1 }' gaps | ssbin --width 0.1 --reorder 9"
}
