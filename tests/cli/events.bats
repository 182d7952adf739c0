#!/usr/bin/env bats
# Lists of events: flows, stragglers, stray times and clocks that grow coarse.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

# 500 flows in the order of their ends: start, seconds and bytes.
flows() {
    awk 'BEGIN { srand(3); for (i = 0; i < 500; i++) { t += 2 * rand(); life = i % 9 ? int(90000 * rand() ^ 4) / 1000 : 0
        printf "%.3f %.3f %d %.3f\n", t, life, 1e6 * rand(), t + life } }' | sort -k 4g | cut -d ' ' -f 1-3
}

# The bins of 10 s from time 0, by the definition.
spread() {
    awk '{ if ($2 == 0) bin[int($1 / 10)] += $3; last = int(($1 + $2 - 1e-9) / 10); most = last > most ? last : most
           for (k = int($1 / 10); $2 > 0 && k <= last; k++)
               bin[k] += $3 * (($1 + $2 < 10 * k + 10 ? $1 + $2 : 10 * k + 10) - ($1 > 10 * k ? $1 : 10 * k)) / $2 }
         END { for (k = 0; k <= most; k++) printf "%.3f\n", bin[k] }'
}

# agrees COMMAND: with the file right, to a hundredth of a byte.
agrees() {
    exits 0 "$1"
    equal "$(wc -l <out)" "$(wc -l <right)"
    equal "$(paste out right | awk '($1 - $2) ^ 2 > 1e-4' | head -1)" ''
}

# table HEADER FORMAT ARGUMENTS: of the flows, in awk.
table() {
    { echo "$1" && awk "function date(t) { return sprintf(\"2024-05-01 00:%02d:%06.3f\", t / 60, t - 60 * int(t / 60)) } { printf \"$2\\n\", $3 }" list; } >file
}

@test "a flow is spread over its life, however that is written" {
    flows >list && spread <list >right
    bins='ssbin --width 10 --weight bytes'
    table start,took,bytes %s,%s,%s '$1, $2, $3'
    agrees "$bins --origin 0 -c start --duration took file"
    table time,took,bytes %s,%.0f,%s '$1, 1000 * $2, $3'
    agrees "$bins --origin 0 --duration took --duration-unit ms file"
    table timeStamp,elapsed,bytes %.0f,%.0f,%s '1714521600000 + 1000 * $1, 1000 * $2, $3'
    agrees "$bins --origin 1714521600 --duration elapsed file"
    table timeStamp,elapsed,bytes %s,%.0f,%s 'date($1), 1000 * $2, $3'
    agrees "$bins --origin 2024-05-01 --duration elapsed file"
    table first,duration,bytes %s,%s,%s 'date($1), substr(date($2), 12), $3'
    agrees "$bins --origin 2024-05-01 -c first file"
    table time,flowDurationMilliseconds,bytes %s,%.0f,%s '$1, 1000 * $2, $3'
    agrees "$bins --origin 0 file"
    table 'bytes start end' '%s %.3f %.3f' '$3, 1714521600 + $1, 1714521600 + $1 + $2'
    agrees "$bins --origin 1714521600 -c start --end end file"
    table ts,te,bytes %s,%s,%s 'date($1), date($1 + $2), $3'
    agrees "$bins --origin 2024-05-01 -c ts --end te file"
    gives '1 1 0 0 5' 'printf "t,d,b\n0,2,2\n4,-,5\n" | ssbin --width 1 --weight b --duration d -c t'
    gives '30 30' 'printf "t,e,b\n23:59:30,00:00:30,60\n" | ssbin --width 30 --weight b --end e -c t'
    fails 1 'stdin:2:~~-1' 'printf "t,d,b\n0,-1,2\n" | ssbin --width 1 --weight b --duration d -c t'
    fails 1 'stdin:2:~~too many bins' 'printf "t,d,b\n0,4294967,2\n" | ssbin --width 1 --weight b --duration d -c t'
    fails 2 --duration "$bins --duration te --end te -c ts file"
}

@test "a column of lives is used without an option, or refused if its unit is not plain" {
    flows >list && spread <list >right
    bins='ssbin --width 10 --weight bytes --origin 0'
    for header in time,Dur,Proto,bytes time,duration_s,x,bytes; do
        table $header %s,%s,tcp,%s '$1, $2, $3'
        agrees "$bins file"
        has err '--duration'
    done
    table time,Dur,Proto,bytes %s,%s,tcp,%s '$1, $2, $3'
    fails 1 'at once~~ssbin --width' 'ssqueue -c time --weight bytes file'
    same 'ssstat -q --width 10 --weight bytes file' 'ssstat --width 10 --weight bytes --duration 2 file'
    sort -g list -o list && table time,duration,bytes %s,%s,%s '$1, $2, $3'
    fails 1 'longer than a bin~~--duration duration' "$bins file"
    agrees "$bins --duration duration file"
    same "$bins --as-is file" "cut -d , -f 1,3 file | $bins"
    same 'ssbin -q --width 100 --weight bytes file' 'ssbin -q --as-is --width 100 --weight bytes file'
}

@test "stragglers near and far give what the sorted file gives, with their marks" {
    for lag in 0.0001 0.01 0.9; do
        awk -v lag=$lag 'BEGIN { srand(5); for (i = 0; i < 30000; i++) printf "%.5f %d m%d\n", 1 + i / 1e4 - lag * rand() ^ 3, 60 + i % 999, i }' >file
        same 'sspkt --input packets --marks 3 file' 'sort -s -k 1,1g file | sspkt --input packets --marks 3'
        same 'cat file | ssbin --width 10ms -c 1 --weight 2' 'sort -g file | ssbin --width 10ms -c 1 --weight 2'
    done
    awk 'BEGIN { for (i = 0; i < 400000; i++) printf "%.6f\n", i * 1e-6; print 5e-7 }' >file
    fails 1 'file:400001:~~sort the input~~too many' 'ssbin --width 0.1 --reorder 1h file'
}

@test "one stray time is refused with its line, by every program that reads events" {
    awk 'BEGIN { srand(1); print "time,size"; for (i = 0; i < 600; i++) printf "%.6f,%d\n", 1700000000 + (t -= log(rand()) / 100), 60 + 1400 * rand() }' >good
    for stray in 2:0 2:1699990000 2:1900000000 3:0 300:0 300:1700009000 601:0 601:1700009000; do
        sed "${stray%:*}s/^[^,]*/${stray#*:}/" good >file
        for command in 'ssbin --width 1' 'ssbin --gaps' ssqueue ssfit 'sspkt -q --pace --speed 1e3' sshurst ssstat; do
            fails 1 "file:${stray%:*}:~~stray time" "$command -c time $([[ $command == *gaps ]] || echo --weight size) file"
        done
    done
    quiet 'ssbin --width 1 -c time --as-is file'
    quiet '{ seq 0 0.01 2; echo 122; } | ssbin --gaps'
    quiet 'printf "%s\n" 0 5000 5000.1 5000.2 | ssbin --gaps'
    quiet '{ seq 0 0.01 1; seq 9000 0.01 9001; } | ssbin --gaps'
}

@test "times of six digits are refused once they make false bursts" {
    awk 'BEGIN { srand(1); for (t = 995; t < 1005; t -= log(rand()) / 30) printf "%.6g 100\n", t }' >sparse
    awk 'BEGIN { srand(1); for (t = 99; t < 102; t -= log(rand()) / 600) printf "%.6g 100\n", t }' >file
    fails 1 'file:~~6 digits~~0.001 s' 'ssqueue -m trace --rate 1e5 --buffer 10 file'
    fails 1 'file:~~6 digits~~multiple' 'ssbin --width 1.5ms -c 1 file'
    quiet 'ssbin --width 2ms -c 1 file'
    quiet 'ssbin --width 1.5ms -c 1 --as-is file'
    quiet 'ssbin --width 1 -c 1 sparse'
}

@test "whole numbers that lie many bins apart need their unit" {
    seq 1000 1000 30000 | sed 's/$/, 7, 0/' >file
    fails 1 '30 rows~~--time-unit ms' 'ssbin --width 1s -c 1 --weight 2 file'
    gives 7 'ssbin --width 1s -c 1 --weight 2 --time-unit ms file | uniq'
}

@test "packets at a constant rate give a twin at that rate, and no model fails to read back" {
    seq 0 499 | awk '{ print $1 * 0.02, 200 }' | ssfit -q -c 1 --weight 2 -o model
    gives 0.02 'sstwin --packets model -n 999 | ssbin --gaps -c 1 | uniq'
    gives 200 'sstwin --packets model -n 999 | cut -d " " -f 2 | uniq'
    seq 0 199 | awk '{ print $1 / 100, $1 ? 0 : 100 }' >file
    fails 1 'nearly all the bytes' 'ssfit -c 1 --weight 2 file -o bad'
    test ! -e bad
    seq 0 199 | awk '{ print $1 ? 1000 + $1 / 100 : 0, 100 + $1 }' >file
    quiet 'ssfit -q --as-is -c 1 --weight 2 file | sstwin --packets -n 9 -s 1'
    fails 1 --max-samples 'sed 1d file | ssfit -c 1 --weight 2 --slot 1ms --max-samples 100'
    fails 2 'one file' 'ssfit file -o same --report same'
}

@test "packets are neither waited for nor written without end" {
    gives '43200.000000000 9' 'echo 12:00:00 9 | timeout 20 sspkt --input packets --pace'
    # A reader gets up to a second in which to start.
    exits 124 'echo 0.9 9 | timeout 0.5 sspkt --input packets --pace'
    for input in '' '--input counts' '--size imix' '--model video-call' '--to mahimahi'; do
        fails 1 'sample 1:~~1e+08' "echo 1e14 | timeout 20 sspkt --slot 1 $input"
    done
    fails 2 'cannot be a date' 'sstwin --packets llm-requests -n 1 --to mooncake --start 2026-12-01T00:00:00Z'
    fails 2 direction 'sstwin --packets video-call -n 1 --to mooncake'
    gives "$(seq 10 | xargs)" 'echo 15000 | sspkt --slot 10ms --to mahimahi'
    quiet 'sstwin --packets video-call -n 9 -s 1 | ssqueue -q -m trace --rate 1e6'
}
