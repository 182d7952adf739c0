#!/usr/bin/env bats
# Twins of packets: ssfit, sstwin --packets and sspkt.

load ../helpers

# The quickest fit there is. The studies in tests/accuracy use the full one.
fit='ssfit -q --slot 10ms --twin gaussian --process fgn --period 0'

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$FIXTURES/version-3-packets.model" model
}

# The number of packets, their mean size, and how often the time goes back.
summary() {
    awk '{ work += $2; back += $1 < time; time = $1 } END { print "all", NR, work / NR, back + 0 }' "$1" >out
}

@test "a twin is packets in order of time, without end or for a count or a duration" {
    same 'sstwin --packets model -s 1 | head -2000' 'sstwin --packets model -s 1 -n 2000'
    same "sstwin --packets model -s 1 --sources 3 | awk '\$1 >= 2 { exit } 1'" \
        'sstwin --packets model -s 1 --sources 3 --duration 2s'
    for options in '' '--sources 7' '--scale 2.5' '--slot 3ms' '--skip 1e9'; do
        # shellcheck disable=SC2086
        sstwin -q --packets model -s 2 -n 30000 $options >packets
        summary packets
        equal "$(cell all 2) $(cell all 4)" '30000 0'
    done
    gives 'dówn up' 'sstwin --packets model -s 1 -n 99 | cut -d " " -f 3 | sort -u'
    exits 1 'cmp <(sstwin --packets model -s 1 -n 9) <(sstwin --packets model -s 1 -n 9 --stream 1)'
}

@test "--skip gives the packets that the whole twin has there" {
    for options in '' '--sources 3 --scale 1.5'; do
        for skip in 50s:50 4096:40.96 1.234s:1.234; do
            same "sstwin --packets model -s 1 $options --duration 60s |
                awk '\$1 >= ${skip#*:} && n++ < 999 { \$1 = sprintf(\"%.9f\", \$1 - ${skip#*:}); print }'" \
                "sstwin --packets model -s 1 $options --skip ${skip%:*} -n 999"
        done
    done
}

@test "a twin's packets carry the work of its slots, and so do those that fill a series" {
    work=$(sstwin model -s 1 -n 4000 | tee series | awk '{ sum += $1 } END { print sum }')
    for command in 'sstwin --packets model --duration 40s' 'sspkt --model model series'; do
        # No more than the busiest slot and 16 of the largest packets can be owed.
        near "$($command -s 1 | awk '{ sum += $2 } END { print sum }')" "$work" 44000
    done
    gives '' "printf '%s\n' 0 0 0 | sspkt --model model -s 1"
    quiet 'sspkt --model model --slot 1s -s 1 <<<1e6'
    near "$(awk '{ sum += $2 } END { print sum }' out)" 1e6 44000
    # The trace's requests are 20 times as large as these slots, and one of them may be outstanding.
    near "$(yes 100 | head -9999 | sspkt --model llm-requests -s 1 | awk '{ sum += $2 } END { print sum }')" 999900 $((9999 + 7437))
    fails 1 'sample 2: work is from 0' "printf '%s\n' 1 -5 | sspkt --model model"
    fails 2 'not used~~model of packets' 'sspkt --model model --size 100 series'
}

@test "--scale and --mean give more or fewer packets, and not larger ones" {
    sstwin --packets model -s 1 --duration 200s >packets
    summary packets
    count=$(cell all 2) size=$(cell all 3)
    for scale in 0.25 3.5; do
        sstwin --packets model -s 1 --duration 200s --scale $scale >packets
        summary packets
        # Four standard errors of the 20000 or so packets that are kept at random, whose sizes have an sd of 600.
        near "$(awk "BEGIN { print $(cell all 2) / $count / $scale }")" 1 0.025
        near "$(cell all 3)" "$size" 17
    done
    # The model has 3000 bytes a slot, in packets of 750.
    for mean in 200/s 12000/min 1.2Mbit/s 1500; do
        same 'sstwin --packets model -s 1 -n 999 --scale 0.5' "sstwin --packets model -s 1 -n 999 --mean $mean"
    done
    warns 'no packet in that time' 'sstwin --packets model --scale 1e-4 --duration 1us -s 1'
    fails 2 'at most 100000' 'sstwin --packets model --sources 1000 --scale 1000'
}

@test "a capture and its table give one model, which every program takes" {
    sstwin --packets model -s 1 -n 600 --to pcap --headers-only -o capture.pcap
    same "$fit capture.pcap" "sstwin --packets model -s 1 -n 600 | $fit -c 1 --weight 2"
    mv out fitted
    has fitted '# packets a second'
    gives 5 'sstwin --packets fitted -n 5 | wc -l'
    gives 5 'sstwin fitted --duration 50ms | wc -l'
    gives 5 'ssgen-seq -q --model fitted -n 5 | ssmarg -q --model fitted | wc -l'
    exits 0 'ssloss fitted --rate 3Mbit/s --buffer 10ms -s 1'
    ssfit -q -c size --twin gaussian -o of-sizes capture.pcap
    fails 2 'the model has no packets' 'sstwin --packets of-sizes'
}

@test "marks keep their words, and their tie to the size and to each other" {
    ssgen-seq -n 900 -s 1 | awk 'BEGIN { print "time,size,way,cost"; srand(1) }
        { large = rand() < 0.3; odd = rand() < 0.5; time += exp($1) / 400
          printf "%.6f,%d,%s,%s\n", time, large ? 1500 : 64, large ? "to #1" : odd ? "50%" : "é", large || odd ? -2.5 : 7 }' >table.csv
    exits 0 "$fit -c time --weight size --marks way,cost table.csv -o fitted --report fit.tsv"
    gives '1500 to_#1 -2.5 64 50% -2.5 64 é 7' 'sstwin --packets fitted -n 9999 -s 1 | cut -d " " -f 2- | LC_ALL=C sort -u'
    gives 'capacity delay delay-99 gap marginal rate size variance' 'sed 1d fit.tsv | cut -f 1 | LC_ALL=C sort -u'
    exits 0 'ssplot -o fit.svg fit.tsv'
    has fit.svg 'delay (s)'
    fails 2 'at most 6' "$fit -c time --weight size --marks 3,3,3,3,3,3,3 table.csv"
    fails 1 'stdin:65:~~mark 3~~64' "seq 99 | sed 's/.*/& 1 w&/' | $fit -c 1 --weight 2 --marks 3"
    fails 2 'need --weight' "$fit -c size --marks way table.csv"
}

@test "tied times, one size and a few dozen packets give a model" {
    sstwin --packets model -s 1 -n 400 >packets
    awk '{ printf "%.2f 100\n", $1 }' packets | $fit -c 1 --weight 2 -o fitted
    gives '0000000 100' 'sstwin --packets fitted -n 9999 -s 1 | sed "s/.*\...//" | sort -u'
    exits 0 'head -40 packets | ssfit -c 1 --weight 2 --twin gaussian --process fgn | sstwin --packets -n 99'
}

@test "twins that are unlike their trace draw a warning" {
    sstwin --packets model -s 1 -n 400 | awk '{ printf "%.6f %d\n", $1 + (NR > 200) * 1e6, $2 }' >silence
    warns "delays~~differ" 'ssfit -c 1 --weight 2 --twin gaussian --process fgn silence'
}

@test "packets that cannot be fitted give the reason" {
    table="ssfit -c 1 --weight 2"
    fails 1 '20 packets are too few' "sstwin --packets model -n 20 | $table"
    fails 1 'the same time' "yes 5 100 | head -99 | $table"
    fails 1 'a size of 0' "seq 99 | sed 's/$/ 0/' | $table"
    fails 1 'their clock is too coarse' "seq 2000 | awk '{ print int(\$1 / 100), \$1 }' | $table"
    fails 1 'give a shorter --slot' "sstwin --packets model -n 99 | $table --slot 1s"
    fails 1 'if these are times' 'sstwin --packets model -n 999 -s 1 | ssfit -c 1'
    fails 1 'stdin:2: a size' "printf '1 5\n2 5.5\n' | $table"
}

@test "a long trace is learnt from runs of it, in bounded memory" {
    need_plain_build
    # Just to hold them all would take 450 MB.
    exits 0 "sstwin --packets model -s 1 -n 1.4e7 | tee >(tail -1 >last) |
        (ulimit -v 400000 && ${fit/10ms/1s} -j 1 -c 1 --weight 2)"
    read -r trace twins _ < <(sed -n 's/^# packets a second//p' out)
    near "$trace" "$(awk '{ print 1.4e7 / $1 }' last)" 0.1
    # This is the 3% that a fit may miss by.
    near "$twins" "$trace" 11
}

@test "sspkt converts a list or a capture, and changes no packet" {
    sstwin --packets model -s 1 -n 999 >packets
    same 'cat packets' 'sspkt --input packets --marks 3,4 packets'
    same 'cut -d " " -f 1,2 packets' 'sspkt --input packets --to pcap packets | sspkt --input packets'
    for format in ns2 ns3 pcap mahimahi; do
        same "sspkt --input packets --to $format packets" "sstwin --packets model -s 1 -n 999 --to $format"
    done
    gives '0.000000000 9000 0.500000000 0' "printf 'size,time,x\n9000,1700000000,a\n0,1700000000.5,b\n' | sspkt --input packets"
    gives '1.000000000 100' "printf 'size,time\n100,1\n' | sspkt --input packets"
    gives 300 "printf 'size,time\n100,1\n200,2\n' | ssqueue -q -m trace --rate 1e3 --buffer 9 --only offered | sed 1d | cut -f 3"
    fails 2 'needs --to text' 'sspkt --input packets --marks 3 --to ns2 packets'
    gives '2.000000000 1500 2.000000000 500' 'echo 2 2000 | sspkt --input packets --mtu 1500'
    warns 'made up to 60' 'echo 2 20 | sspkt --input packets --to pcap'
    fails 2 'not used with --input packets' 'sspkt --input packets --slot 1 packets'
}

@test "sizes may be random, and then no packet is cut short" {
    sspkt --slot 0.01 --input counts --size imix -s 1 <<<120000 | awk '{ n[$2]++ } END { for (size in n) print size, n[size] }' >out
    # Four standard errors of a binomial count.
    near "$(cell 40 2)" 70000 683
    near "$(cell 576 2)" 40000 653
    near "$(cell 1500 2)" 10000 383
    yes 700 | head -999 | sspkt --slot 0.01 --size uniform:min=900,max=1100 -s 1 >packets
    gives '' "awk '\$2 < 900 || \$2 > 1100' packets"
    near "$(awk '{ sum += $2 } END { print sum }' packets)" $((699300 - 550)) 550
    warns 'made up to 1' 'sspkt --slot 0.01 --size normal:mean=100,sd=200 -s 1 <<<5000'
    warns 'the last 5000 bytes' 'sspkt --slot 0.01 --size uniform:min=6000,max=7000 <<<5000'
}

@test "the presets of packets have the rate of their traces" {
    # Each is the length of its trace, over which a twin's work wanders by 2%. A fit may miss by 3%.
    near "$(sstwin --packets video-call -s 1 --duration 426s | wc -l)" 68213 7500
    near "$(sstwin --packets llm-requests -s 1 --duration 3436s | wc -l)" 8819 970
}

@test "a damaged tree is an error that names its line" {
    fails 1 'stdin:17: a child' "sed 's/work 3500 1/work 3500 0/' model | sstwin --packets /dev/stdin"
    fails 1 "not 'speed'" "sed 's/^idle/speed/' model | sstwin --packets"
    fails 1 'need a slot' "grep -v ^slot model | sstwin --packets"
}
