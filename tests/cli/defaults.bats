#!/usr/bin/env bats
# With default options, a number is right or is not printed.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

PEAK='ssqueue -q --target-loss 0 --buffer 0 --only capacity'

# table HEADER AWK: writes the file, with a row for each of 1 to 400. The largest x is 2e7.
table() {
    { echo "$1"; seq 400 | awk -v OFS=, -v OFMT=%.0f -v CONVFMT=%.0f \
        "{ t = 1700000100 + 300 * \$1; x = 1e7 + 1e5 * (\$1 * \$1 * 37 % 101) } NR == 200 { x = 2e7 } $2"; } >file
}

# is_between LO X HI
is_between() {
    awk -v lo="$1" -v x="$2" -v hi="$3" 'BEGIN { exit !(lo hi ~ /^[0-9.e+-]*$/ && lo <= x && x <= hi) }' ||
        { echo "$2 is not between $1 and $3" && return 1; }
}

@test "a counter is read as one if its heading says so, and is otherwise refused" {
    table time,bytes '{ print t, 1e12 + (total += x) }'
    for command in "$PEAK" ssfit 'sspkt -q' 'ssbin --sum 12' 'ssbin --width 1h --weight 2'; do
        fails 1 'never falls~~--counter' "$command file"
        test ! -s out
    done
    quiet 'ssstat -q file'
    sed 1s/bytes/ifHCInOctets/ file >snmp
    for command in "$PEAK" 'ssbin --width 1h --weight 2' 'ssstat --moments'; do
        same "$command snmp" "$command --counter file"
    done
    exits 0 "$PEAK --as-is snmp"
    is_between 1e12 "$(cell capacity 3)" 2e12
    table time,ifInOctets '{ print t, (4e9 + (total += x)) % 2 ^ 32 }'
    same 'sshurst --diff file' 'sshurst --counter file'
    fails 1 'falls here~~--counter' 'sed 1s/ifInOctets/x/ file | sshurst --diff'
}

@test "a counter is refused however it falls" {
    table time,x '{ print t, (total += x) - (NR == 300) * 3e7 }'
    fails 1 'file:301:~~--counter' "$PEAK file"
    table time,x '{ print t, total = x + (NR % 12 ? total : 0) }'
    fails 1 'file:13:~~--counter' "$PEAK file"
    table time,x '{ print t, (total += 100 * x + 7 * NR) % 2 ^ 32 }'
    fails 1 'falls here~~--counter' "$PEAK file"
    table time,x '{ print t, 500 + int(NR / 30) }'
    fails 1 'never falls' "$PEAK file"
    table x '{ print 1e12 - (total += x) }'
    fails 1 'never rises' "$PEAK file"
}

@test "a poll that failed and read 0 makes no peak" {
    table time,ifHCInOctets '{ total += x; print t, NR == 300 ? 0 : 1e12 + total }'
    exits 0 "$PEAK file"
    equal "$(cell capacity 3)" 20000000
    fails 1 'stdin:302:~~failed poll' "sed 's/,0$/,7/' file | $PEAK"
    exits 0 "sed 's/,0$/,/' file | $PEAK"
    equal "$(cell capacity 3)" 20000000
}

@test "totals above or among the rows are refused" {
    table bytes '{ row[NR] = x; total += x } END { print total; for (i = 1; i <= NR; i++) print row[i] }'
    fails 1 'file:2:~~total' "$PEAK file"
    table bytes '{ print x; total += x } NR % 24 == 0 { print total; total = 0 }'
    fails 1 'file:26:~~total' "$PEAK file"
}

@test "late polls are not taken for events" {
    table time,bytes '{ print t + NR * NR * 13 % 97, x }'
    fails 1 'no one step' 'ssstat --moments file'
}

@test "a fall that may be a wrap or a reset makes no peak" {
    table time,octets '{ print t, total = NR == 1 ? 0 : NR == 301 ? x : total + x }'
    awk -F, -v OFS=, -v CONVFMT=%.0f 'NR == FNR { if (FNR == 301) last = $2; next }
        FNR > 1 && FNR <= 301 { $2 = $2 - last + 2 ^ 32 - 6e7 + 2 ^ 32 * ($2 - last + 2 ^ 32 < 6e7) } 1' file file | sed 2,30d >polls
    fails 1 'polls:273:~~--falls reset' "$PEAK --counter polls"
    exits 0 "$PEAK --counter --falls reset polls"
    equal "$(cell capacity 3)" 20000000
    exits 0 "$PEAK --counter --falls wrap polls"
    is_between 7e7 "$(cell capacity 3)" 8e7
}

@test "rows that lack their time or their value are not dropped" {
    table time,bytes '{ print NR < 390 ? t : "", x }'
    fails 1 'file:391:~~no time' 'ssbin --sum 1 file'
    table time,bytes '{ print t, x; total += x } END { print "", total }'
    warns 'file:402:~~total' 'ssbin --sum 1 file'
    equal "$(wc -l <out)" 400
    table bytes '{ print NR % 3 ? x : "" }'
    fails 1 'file:4:~~blank' 'ssbin --sum 1 file'
    table bytes '{ print x; print "" }'
    exits 0 'ssbin --sum 1 file'
    table time,bytes 'NR < 100 || NR > 130 { print t, x }'
    fails 1 'file:101:~~--missing zero' 'ssbin --width 1h --weight 2 file'
    gives 31 'ssbin --width 300 --weight 2 --missing zero file | grep -cx 0'
}

@test "two series side by side are not read as one, and one in rows is" {
    ssgen-fgn -n 600 -s 1 --mean 9 >a
    ssgen-fgn -n 600 -s 2 --mean 5 >b
    fails 1 'columns are unlike~~-c N' 'paste a b | ssstat -q'
    for hurst in 0.2 0.5 0.9; do
        gives 6000 "ssgen-fgn -H $hurst -n 6000 -s 1 | paste - - - | ssbin -q --sum 1 | wc -l"
    done
}

@test "the rows of a list of events are no slots, but frames are" {
    ssgen-seq -H 0.5 -n 999 -s 1 | ssmarg exponential:mean=0.003 |
        awk 'BEGIN { print "time size" } { printf "%.6f %d\n", t += $1, 64 + NR % 9 }' >packets
    fails 2 'events~~--weight' "$PEAK -c size --slot 10ms packets"
    quiet "$PEAK -c size --slot 3ms packets"
}

@test "a loss too rare for the trace gives only a bound" {
    ssgen-fgn -n 4096 -s 1 -b | ssmarg gamma:shape=4,scale=250 >work
    warns "'too-short'" 'ssqueue --target-loss 1e-9 --buffer 0 --next 4096 work'
    equal "$(cell capacity 3) $(cell capacity 5) $(cell next-capacity 3)" 'NA NA NA'
    near "$(cell capacity 4)" "$(sort -g work | tail -1)" 0.01
    quiet 'ssqueue --target-loss 1e-4 --buffer 0 --only capacity work'
}

@test "what is shorter than a slot has bounds, which hold the answer of the finer series" {
    ssgen-fgn -n 1e6 -s 1 -b | ssmarg gamma:mean=1250,sd=1400 -b >fine
    for question in 'capacity --target-loss 1e-3' 'loss --rate 15Mbit/s'; do
        ask="ssqueue -q --buffer 10ms --units Mbit/s --only $question"
        exits 0 "$ask --slot 1ms fine"
        truth=$(cell "${question%% *}" 3)
        exits 0 "ssbin --sum 1000 fine | $ask --slot 1s"
        equal "$(sed 1d out | cut -f3,7 | xargs)" 'NA lower-bound'
        is_between "$(sed 1d out | cut -f4)" "$truth" "$(sed 1d out | cut -f5)"
    done
    ask='ssqueue -q --rate 25Mbit/s --quantiles 0.99 --only wait-quantile --units ms'
    exits 0 "$ask --slot 1ms fine"
    truth=$(cell wait-quantile 3)
    exits 0 "ssbin --sum 1000 fine | $ask --slot 1s"
    equal "$(cell wait-quantile 3)" NA
    is_between "$(cell wait-quantile 4)" "$truth" "$(cell wait-quantile 5)"
    ssbin --sum 1000 -n 6e4 fine | sspkt --slot 1s >paced
    gives 'NA lower-bound' 'ssqueue -q --buffer 10ms --rate 11Mbit/s --only loss paced | sed 1d | cut -f3,7'
    gives 0 'ssqueue -q --buffer 1s --rate 99Mbit/s --only loss paced | sed 1d | cut -f3'
}

@test "events with a coarse clock are spread within its tick, and judged only beyond it" {
    ssgen-fgn -n 6000 -s 1 -b | ssmarg gamma:mean=9000,sd=5000 -b | sspkt --slot 0.1 --spacing random -s 1 >exact
    awk '{ print int($1), $2 }' exact >coarse
    ask='ssqueue -q --target-loss 1e-3 --only capacity --buffer'
    exits 0 "$ask 2s exact"
    truth=$(cell capacity 3)
    exits 0 "$ask 2s coarse"
    near "$(cell capacity 3)" "$truth" "$(awk "BEGIN { print 0.02 * $truth }")"
    exits 0 "$ask 100ms exact"
    truth=$(cell capacity 3)
    exits 0 "$ask 100ms coarse"
    equal "$(cell capacity 3)" NA
    is_between 0 "$(cell capacity 4)" "$truth"
    fails 1 'kept only to 1 s~~--width' 'ssbin --width 100ms -c 1 coarse'
    quiet 'ssbin --width 2 -c 1 coarse'
    awk '{ print int(50 * $1), $2 }' exact >sparse
    exits 0 "$ask 100ms -c 1 --weight 2 sparse"
    equal "$(cell capacity 3)" NA
}

@test "a frame that the card joined decides no loss" {
    yes 60000 | head -99 | sspkt --slot 1ms --mtu 60000 --to pcap -o joined.pcap
    fails 1 'joined~~--split-frames' 'ssqueue -q --rate 1Gbit/s --buffer 30kB joined.pcap'
    gives 0 'ssqueue -q --rate 1Gbit/s --buffer 30kB --split-frames 1Gbit/s --only work-loss joined.pcap | sed 1d | cut -f3'
    quiet 'ssqueue -q --rate 1Gbit/s --buffer 2MB joined.pcap'
    fails 1 'joined~~--split-frames' 'ssqueue -q --target-delay 1ms joined.pcap'
    fails 1 'joined~~--split-frames' 'ssqueue -q -m bucket --rate 1Gbit/s joined.pcap'
}

@test "a Mahimahi trace loops as its series does" {
    gives '1 800' "printf '%s\n' 1500 0 0 0 1500 0 0 0 | sspkt --to mahimahi --slot 100ms"
}

@test "sources are taken to run an hourly job together" {
    ssgen-fgn -H 0.7 -n 1440 -s 1 --sd 0.05 | awk '{ print 1e6 * (NR % 12 ? 1 : 10) * exp($1) }' >job
    for slot in '' '--slot 5min'; do
        exits 0 "ssfit -q --twin gaussian $slot job | sstwin -q --sources 100 -n 240 -s 1 | $PEAK"
        is_between 5e8 "$(cell capacity 3)" 1.2e9
    done
    exits 0 "ssfit -q --twin gaussian --slot 40ms job | sstwin -q --sources 100 -n 240 -s 1 | $PEAK"
    is_between 1e8 "$(cell capacity 3)" 4e8
}

@test "a model keeps no exact time, rare size or identifier" {
    ssgen-fgn -H 0.5 -n 300 -s 1 | awk 'BEGIN { print "time,size,user,code,peer" } { t += exp($1)
        printf "%.6f,%d,%d,%d,10.1.2.%d\n", 1700000101 + t, NR % 2 ? 1514 : 100001 + NR ^ 2 * 90, 14711 + NR % 9 * 37, 7654321 + NR % 5, NR % 3 }' >requests
    fit='ssfit --twin gaussian --process fgn --period 0 --slot 5s -c time --weight size --marks user,code,peer requests'
    warns 'user holds identifiers' "$fit"
    equal "$(cell start 2)" 1699999200
    sed 1d requests | cut -d, -f2- | tr , '\n' | sort -u >values
    grep -v '^#' out | tr ' ' '\n' >words
    gives 1514 'grep -xFf values words | sort -u'
    exits 0 "$fit --keep-marks"
    has out 14711 && has out 7654321 && has out 10.1.2.1
}

@test "a one-off incident is not part of the cycle" {
    ssgen-fgn -H 0.7 -n 4032 -s 1 --sd 0.1 | awk '{ t = NR - 1; incident = t >= 2716 && t < 2740 ? 4 : 1
        print 1e9 * (1 + 0.6 * sin(t / 288 * 6.2831853)) * (t % 2016 >= 1440 ? 0.6 : 1) * exp($1) * incident }' >work
    ssfit -q --slot 5min work -o model
    # Without the incident, its two hours have a mean of 1.1e9, and with it the two weeks have 2.8e9 there.
    exits 0 "sstwin --sources 50 -n 724 -s 1 model | tail -24 | ssbin --average 24"
    is_between 4.5e10 "$(cat out)" 7e10
}

# polls AWK: a day of a counter's readings, each printed by that program from the time t and the reading c.
polls() {
    awk "BEGIN { print \"time,ifHCInOctets\"; c = 8e14
        for (i = 0; i < 288; i++) { t = 1767225600 + 300 * i; c += 1e10 + 1234567 * (i * i % 17); $1 } }"
}

@test "a counter that a spreadsheet has rounded is refused, and a poll that read 0 is a missed one" {
    polls 'printf "%d,%.5E\n", t, c' >rounded
    fails 1 'only six digits' 'ssqueue -q rounded'
    fails 1 'only six digits' 'ssstat -q --billing rounded'
    polls 'if (i != 99) printf "%d,%.0f\n", t, c' >missed
    polls 'printf "%d,%.0f\n", t, i == 99 ? 0 : c' >zero
    same 'ssbin --sum 1 missed' 'ssbin --sum 1 zero'
}

@test "a bill is for no negative rate" {
    polls 'printf "%d,%d\n", t, -1000 - i % 7' | sed 1s/ifHCInOctets/bps/ >below
    fails 1 '--negative flip' 'ssstat --billing below'
    gives 1006 'ssstat --billing --negative flip below | sed 1d | cut -f2'
}

@test "Zabbix's clock gives the slot, and two series are named before a missing slot is" {
    polls 'printf "7,%d,%d\n", t + i % 3, 1000 + i % 7' | sed 1s/.*/itemid,clock,value/ >history
    gives 2026-01 'ssstat --billing -c value history | sed 1d | cut -f1'
    polls 'printf "%d,a,%d\n%d,b,%d\n", t, 1000 + i % 7, t, 50 + i % 5' | sed 1s/.*/time,port,bytes/ >both
    fails 1 '--where port=a' 'ssqueue both -c bytes --rate 1Mbit/s'
}

@test "requests may be logged as they end" {
    awk 'BEGIN { for (i = 0; i < 400; i++) print i * 1.25 + i * i % 7 / 8 "," 1 + i * i % 11 }' >rows
    { echo time,took_s && cat rows; } >started
    { echo time,took_s && awk -F , '{ print $1 + $2 "\t" $0 }' rows | sort -n | cut -f2; } >ended
    same 'ssqueue started --servers 9 --only wait,response' 'ssqueue ended --servers 9 --only wait,response'
}
