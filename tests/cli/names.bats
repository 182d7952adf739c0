#!/usr/bin/env bats
# A file's name is enough: data say what they are, and filters pass that on.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    ssgen-seq -n 1200 -s 1 -b | ssmarg gamma:mean=100,sd=30 --digits 6 >mbps
    awk 'BEGIN { print "time,bytes" } { printf "%d,%.0f\n", 1700000100 + 300 * NR, $1 * 125000 * 300 }' mbps >link.csv
    ssgen-seq -n 2000 -s 1 -b | ssmarg gamma:mean=1e4,sd=6e3 -b | sspkt --slot 10ms --spacing random -s 1 >list
    sspkt --to pcap --headers-only list -q >capture.pcap
    awk 'BEGIN { print "No.,Time,Source,Length" } { print NR "," $1 ",a," $2 }' list >wireshark.csv
}

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/{mbps,link.csv,list,capture.pcap,wireshark.csv} .
}

shown() {
    SHELL=/bin/sh script -qec "stty cols 80; $1" /dev/null </dev/null | tr -d '\r' >out
}

@test "every program that measures takes a table, a capture or a list by its name alone" {
    for program in sshurst ssacf ssstat ssqueue 'ssplot --to gnuplot'; do
        for file in link.csv capture.pcap list wireshark.csv; do
            exits 0 "$program $file" && [ -s out ]
        done
    done
}

@test "a burst at the very end of a trace counts in its bins and in its twins" {
    awk 'BEGIN { print "time size"; for (i = 0; i < 1000; i++) print i / 1000, 100 + i * i % 7; print 1, 50000 }' >late
    exits 0 'ssstat -q late'
    equal "$(cell max 2)" 50000
    exits 0 'ssfit -q late | sstwin --duration 100s'
    near "$(awk '{ s += $1 } END { print s / 100 }' out)" 152002 9000 # three times the 2% that a level may stray
}

@test "events are put in whole bins of a width that is stated, and are one sample each only with -c" {
    exits 0 'sshurst list'
    has err 'bins of 10 ms'
    for file in list wireshark.csv; do
        same "ssstat -q $file" 'ssbin --width 10ms --weight 2 --drop-last list | ssstat -q'
    done
    same 'ssstat -q --width 0.1 capture.pcap' 'ssbin --width 0.1 --weight size --drop-last capture.pcap | ssstat -q'
    exits 0 'ssstat -q -c 2 list'
    equal "$(cell n 2)" "$(wc -l <list)"
    same 'ssqueue --load 0.5 --buffer 9 wireshark.csv' 'ssqueue --load 0.5 --buffer 9 -m trace -c 1 --weight 2 list'
}

@test "a list of rates or targets gives what each gives alone, and a list option adds up" {
    same 'ssqueue --rate 110Mbit/s --rate 150Mbit/s --buffer 0 --buffer 1h link.csv | sed 1d | cut -f1-7' \
        'for r in 110 150; do ssqueue --rate ${r}Mbit/s --buffer 0,1h link.csv | sed 1d; done'
    same 'ssqueue link.csv | awk "\$2 == 0 && \$9 == 0.001 { print \$3 }"' \
        'ssqueue --target-loss 1e-3 link.csv | awk "/^capacity/ { print \$3 }"'
}

@test "a model passes its slot and its unit through a twin" {
    awk 'BEGIN { print "time,in_mbps" } { print 1700000100 + 300 * NR "," $1 }' mbps >rates.csv
    for form in -b ''; do
        exits 0 "ssfit --twin gaussian rates.csv | sstwin --sources 20 -n 1e5 -s 1 $form | ssqueue --rate 10Gbit/s --buffer 1h"
        # The mean of the twin is within 5% of 20 times the trace's, as sstwin.bats shows more closely.
        near "$(cell load 3)" "$(awk '{ sum += $1 } END { print 20 * sum / NR / 1e4 }' mbps)" 0.01
    done
}

@test "streams join only if they agree, and a generator says whether it is standard normal" {
    ssbin --sum 1 -b link.csv >fine && ssbin --sum 2 -b link.csv >coarse && ssbin --average 2 -b link.csv >means
    gives 2400 'cat fine fine | ssbin --sum 1 | wc -l'
    fails 1 'sample 1201:~~600 s~~300 s' 'cat fine coarse | ssstat --moments'
    fails 1 'sample 601:~~unit' 'cat coarse means | ssstat --moments'
    fails 1 'stdin:601:~~unit' '{ ssbin --sum 1 coarse; ssbin --sum 1 means; } | ssstat --moments'
    says_normal() { "$@" -n 9 -b | LC_ALL=C tr -cd '[:print:]' | grep -c marginal=normal || true; }
    equal "$(says_normal ssgen-fgn) $(says_normal ssgen-seq) $(says_normal ssgen-seq --sd 2) $(says_normal ssgen-seq -m mwm)" '1 1 0 0'
}

@test "a terminal gets the answer first, in human units, and within 80 columns" {
    shown 'ssqueue link.csv --target-loss 1e-3 --next 1d'
    equal "$(sed -n '1p; 3p' out | xargs -0)" "link.csv: 4.17 days of 'bytes' in slots of 5 min; mean $(awk '{ sum += $1 } END { printf "%.3g", sum / NR }' mbps) Mbit/s
to lose 0.1%  capacity             95% range"
    has out 'this trace~~at least~~Mbit/s'
    for command in 'ssqueue capture.pcap --load 0.8 --buffer 50ms' 'ssqueue link.csv' 'sshurst list' 'ssstat link.csv'; do
        shown "$command -q"
        equal "$(awk 'length > 80 || / NA/' out)" ''
    done
}

# The capacity for no loss and no buffer is the highest rate, which awk knows too.
@test "one link gives one capacity or a refusal, whatever its unit, slot, order, format and filters" {
    units=('bytes|125000 * slot' 'in_mbps|1' 'rxkB/s|125000 / 1024' 'bits_per_second|1e6' 'megabits|slot' 'octets|125000 * slot' 'traffic|7')
    slots=(1 10 60 300) orders=(cat tac 'sort -k 1.8') times=('%.0f' '%.0f000' date)
    filters=(cat 'ssbin --sum 1' 'ssbin --sum 1 -b' 'ssbin --sum 1 -b | ssbin --average 1' 'ssbin --sum 1 --to f64 | ssbin --from f64 --sum 1'
        'ssbin --sum 4 -b' 'ssbin --average 4 -b' 'ssbin --average 2 | ssbin --sum 2 -b' 'ssbin --sum 2 -b | ssbin --average 2')
    RANDOM=1 answers=0
    for _ in {1..120}; do
        unit=${units[RANDOM % 7]} slot=${slots[RANDOM % 4]} order=${orders[RANDOM % 3]} form=${times[RANDOM % 3]}
        filter=${filters[RANDOM % 9]} counter='' delimiter=$(echo ', ; |' | cut -d ' ' -f $((RANDOM % 3 + 1)))
        [ "${unit%|*}" != octets ] || counter=--counter
        awk -v slot="$slot" -v form="${form/date/@%.0f}" -v counter="$counter" "
            counter && NR == 1 { printf form \" 0\\n\", 1700000100 }
            { x = \$1 * ${unit#*|}; printf form \" %.15g\\n\", 1700000100 + slot * NR, counter ? sum += x : x }" mbps | $order >rows
        cut -d ' ' -f 1 rows | if [ "$form" = date ]; then date -u -f - +%FT%TZ; else cat; fi >when
        { echo "stamp$delimiter${unit%|*}" && cut -d ' ' -f 2 rows | paste -d "$delimiter" when -; } >file
        group=1 && [[ $filter =~ [24]( |$) && $filter != *f64* ]] && group=4
        echo "$unit, $slot s, $order, $form, $filter"
        first=${counter:+ssbin --sum 1 -b $counter}
        if bash -o pipefail -c "${first:-cat} <file | $filter | ssqueue -q --target-loss 0 --only capacity --units Mbit/s" >out 2>err; then
            near "$(cell capacity 3)" "$(awk -v n=$group '{ sum += $1 } NR % n == 0 { if (sum > most) most = sum; sum = 0 } END { printf "%.10g", most / n }' mbps)" 1e-5
            answers=$((answers + 1))
        else
            grep -qE -e '--slot|--sample-unit' err
            # Only a unit that nothing names, or bare text or doubles on the way, may be refused.
            [[ $unit = traffic* || $filter =~ (^| )ssbin\ --(sum|average)\ [0-9]($|\ \|) || $filter = *f64* ]]
        fi
    done
    [ "$answers" -ge 60 ]
}
