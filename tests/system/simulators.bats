#!/usr/bin/env bats
# Real ns-2 and ns-3, and real capture tools.

load ../helpers

packets='ssgen-seq -n 2000 -s 1 -b | ssmarg gamma:mean=8000,sd=4000 -b | sspkt --slot 0.01 --spacing random -s 1'

# build_ns3 SOURCE: by the manual's own command.
build_ns3() {
    need g++
    pkg-config --exists ns3-core || skip 'ns-3 is not installed'
    cp "$RECIPES/stdin-source.hh" . && cp "$1" bottleneck.cc
    command=$(sed -n '/^g++/,/-lns3/{s/\\e$//;p;}' "$ROOT/man/selfsim-simulators.7" | paste -sd ' ')
    recipes=$RECIPES bash -c "$command -lns3-applications -O0"
    mv bottleneck program
}

# agrees SIMULATION HEADER: with a buffer that loses nothing, and with one that does.
agrees() {
    sent=$(sh -c "$packets" | awk '{ bytes += $2 } END { print NR, bytes }')
    quiet "$packets | $1""1000000"
    equal "$(cell sent 2) $(cell sent 3)" "$sent"
    equal "$(cell received 2) $(cell received 3)" "$sent"
    exits 0 "$packets | awk '{ print \$1, \$2 + $2 }' | ssqueue -m trace --rate 1e6 --buffer 20"
    dropped=$(cell dropped 3) lost=$(cell lost 3)
    [ "$dropped" -gt 100 ]
    quiet "$packets | $1""20"
    equal "$(cell dropped 2) $(cell dropped 3)" "$dropped $((lost - $2 * dropped))"
    fails 1 'stdin:2' "printf '2 100\n1 100\n' | $1""20"
    fails 1 'stdin:1' "echo 1 100.5 | $1""20"
    fails 2 'a plain number' "echo 1 100 | $1""50ms"
    quiet "printf '1 100 up 7\n2 50\tdown\n' | $1""20"
    equal "$(cell received 3)" 150
}

@test "ns-2 reads a pipe, and drops what ssqueue drops" {
    need ns
    agrees "ns $RECIPES/bottleneck.tcl 1e6 " 0
}

# bats test_tags=slow
@test "so does ns-3" {
    build_ns3 "$RECIPES/bottleneck.cc"
    agrees './program --rate=1e6 --buffer=' 30
    fails 2 'rate=574kbit/s must be a plain number' 'echo 1 100 | ./program --rate=574kbit/s'

    # The tour's pipeline, which has no end until its packets are cut off.
    ssgen-seq -n 2000 -s 1 -b | ssmarg gamma:mean=1e4,sd=6e3 -b | sspkt --slot 0.01 --to pcap --headers-only -o capture.pcap
    exits 0 'ssbin --width 10ms --weight size capture.pcap | ssfit | sstwin -b |
        sspkt --slot 10ms | head -5000 | ./program --rate=2e6 --buffer=50'
    equal "$(cell sent 2)" 5000
}

# own_lists PROGRAM: it has two sources, and prints the bytes of each.
own_lists() {
    printf '0 100\n1 200\n' >a && printf '0.5 7\n' >'b; touch ran' && mkfifo fifo
    gives '300 7' "$1 stdin 'file:b; touch ran' <a"
    gives '300 300' "$1 file:a file:a"
    gives '7 300' "cat a >fifo & $1 'cat,b; touch ran' file:fifo"
    for lists in 'stdin stdin' 'stdin file:/dev/stdin' 'file:/dev/stdin file:/dev/fd/0'; do
        fails 1 'two sources would split these packets' "cat a | $1 $lists"
    done
    fails 1 'false: the command has failed' "$1 file:a false"
    fails 1 'absent: ' "$1 file:a absent"
    fails 1 'absent: ' "$1 file:a file:absent"
    fails 1 'echo:1: expected a time' "$1 file:a echo,soon"
    [ ! -e ran ]
}

@test "in ns-2 each source reads its own list, and two may not split one" {
    need ns
    own_lists "ns $BATS_TEST_DIRNAME/two_sources.tcl"
    fails 1 'for a redirection' "ns $BATS_TEST_DIRNAME/two_sources.tcl file:a 'cat,a,>ran'"
}

# bats test_tags=slow
@test "and so in ns-3" {
    build_ns3 "$BATS_TEST_DIRNAME/two_sources.cc"
    own_lists ./program
}

# of WHAT: its values in the dumbbell's table.
of() {
    awk -v what="$1" '$1 == what { print $3 }' out | xargs
}

# dumbbell PROGRAM HEADERS: the bytes of headers in each full frame of TCP.
dumbbell() {
    for host in 0 1 2; do
        sstwin -q --packets video-call --mtu 1472 --duration 5 --mean 125000B/s -s 7 --stream $((3 + host)) |
            awk -v host=$host '{ print $1, $2, host }' >host$host
    done
    sort -m -n host? >list
    run="$1 --hosts=3 --duration=5"
    quiet "$run --flows=0 --buffer=100000 <list"
    equal "$(of packets)" "$(for file in host?; do wc -l <"$file"; done | xargs)"
    equal "$(of bytes)" "$(for file in host?; do awk '{ sum += $2 } END { print sum }' "$file"; done | xargs)"
    equal "$(of received)" "$(of bytes)"
    same "$run <list" "$run --model=video-call --load=0.3 --seed=7 --run=1"
    [ "$(of received)" != "$(of bytes)" ]
    fails 1 "no source named '2'" "$run --hosts=2 <list"

    # Alone, with a buffer above the product of rate and delay, TCP fills the link but for its start.
    quiet "$1 --hosts=0 --duration=30"
    near "$(of throughput)" $((1250000 * 1448 * 59 / 60 / (1448 + $2))) $((1250000 / 60))
    # Its round trip is 40 ms, and the time to send from none to all of the buffer's 50 frames.
    near "$(of delay)" 0.07 0.03

    # TCP recovers from the timeouts that bursts cause. Even a window that halves from the bare
    # product of rate and delay fills three quarters of the link.
    for number in 0 1 2 3; do
        quiet "$1 --model=video-call --load=0.6 --duration=20 --run=$number"
        near "$(awk '$1 == "received" { sum += $3 / 20 } $1 == "throughput" { sum += $3 } END { print sum }' out)" 1250000 $((1250000 / 4))
    done
}

dumbbell_recipe() {
    exits 0 "make -s -j 2 -f $RECIPES/dumbbell.mk SIMULATOR=$1 RUNS=3 DURATION=3 LOADS='0.2 0.5' CXXFLAGS=-O0"
    equal "$(grep -c -e throughput -e delay dumbbell.out/table.tsv)" 8
    equal "$(grep -l '<svg' dumbbell.out/*.svg | wc -l)" 3
}

# bats test_tags=slow
@test "the dumbbell of ns-2 gives each host its own packets, and its recipe runs" {
    need ns
    dumbbell "ns $RECIPES/dumbbell.tcl" 40
    dumbbell_recipe ns2
}

# bats test_tags=slow
@test "and so does that of ns-3" {
    need g++
    pkg-config --exists ns3-core || skip 'ns-3 is not installed'
    dumbbell_recipe ns3
    dumbbell dumbbell.out/dumbbell 54
}

# bats test_tags=slow
@test "flows run as TCP over a leaf-spine network" {
    need g++
    pkg-config --exists ns3-core || skip 'ns-3 is not installed'
    for model in '' "$FIXTURES/version-4.model"; do
        exits 0 "make -s -j 2 -f $RECIPES/leafspine.mk RUNS=2 HOSTS=4 DURATION=20ms MODEL=$model CXXFLAGS=-O0"
    done
    gives 'Poisson twin' 'sed 1d leafspine.out/table.tsv | cut -f1 | LC_ALL=C sort -u'
    has leafspine.out/slowdown.svg slowdown
    run=leafspine.out/leafspine
    flows='ssflow --size exponential:mean=2e4 --hosts 16 --link 1Gbit/s --load 0.4 -n 300 -s 1'
    same "$flows | sed 1d | sort" "$flows | $run | sed 1d | cut -f 1-4 | tr '\t' ' ' | sort"
    # A flow alone is hardly slowed, and the last of two into one host takes twice as long.
    quiet "printf '0 100 0 1\n1 1000000 0 15\n2 2000000 0 1\n2 2000000 2 1\n' | $run --buffer=5000"
    near "$(cell 0.000000000 6)" 1 0.02
    near "$(cell 1.000000000 6)" 1 0.02
    near "$(tail -1 out | cut -f 6)" 2 0.04
    fails 1 stdin:2 "printf '0 1 0 1\n1 1 16 0\n' | $run"
}

@test "tcpreplay sends a twin whole, and none of it early" {
    need tcpreplay && need dumpcap && need ip
    sstwin -q --packets video-call --sources 9 --duration 2 -s 1 --to pcap --start 1 -o sent
    for how in alone paced; do
        sh "$BATS_TEST_DIRNAME/replay.sh" sent $how $how || [ $? -ne 77 ] || skip 'network namespaces cannot be made here'
        same 'ssbin --sum 1 -c size sent' "ssbin --sum 1 -c size $how"
        # With no pauses it would take milliseconds. A busy machine can only stretch it, or delay its start.
        [ "$(ssbin --width 100ms $how | wc -l)" -ge 10 ]
    done
}

@test "each ns-3 is compiled in the C++ that it needs" {
    need g++
    mkdir ns3
    for case in '17:<= 201703' '20:== 202002' '23:> 202002'; do
        echo "static_assert(__cplusplus ${case#*:});" >ns3/core-module.h
        gives "-std=c++${case%:*}" "sh $RECIPES/ns3-standard.sh -I ."
    done
    echo '#error too new' >ns3/core-module.h
    exits 1 "sh $RECIPES/ns3-standard.sh -I ."
    has err 'too new for this compiler'
}

@test "ns-2's own reader loads --to ns2" {
    need ns
    printf '%s\n' 100 200 300 400 | sspkt --slot 0.5 --to ns2 -o trace
    # It starts at a random record and loops, so look at what follows what.
    gives '100 0.5 200 200 0.5 300 300 0.5 400 400 0 100' "ns $BATS_TEST_DIRNAME/stock_ns2.tcl trace 9 |
        awk '\$1 == \"+\" { if (size) print size, \$2 - time, \$6; size = \$6; time = \$2 }' | sort -u"
}

# bats test_tags=slow
@test "ns-3's own reader loads --to ns3" {
    build_ns3 "$BATS_TEST_DIRNAME/stock_ns3.cc"
    printf '%s\n' 100 2000 300 | sspkt --slot 0.5 --to ns3 -o trace
    # Even when told not to loop, it then sends a packet at time 0 once more.
    gives '0 100 500 1500 750 500 1000 300' './program trace | sed -n 1,4p'
}

capture() {
    ssgen-seq -n 300 -s 1 | ssmarg --integer uniform:min=1,max=20 >counts
    sspkt --input counts --size 142 --slot 0.001 --spacing random -s 1 counts |
        sh "$ROOT/tests/python.sh" "$BATS_TEST_DIRNAME/to_pcap.py" >capture.pcap
    bin='ssbin --width 0.001 --origin 1700000000 -c 1'
}

@test "tshark's fields are binned exactly" {
    need tshark
    capture
    same "awk '{ print 142 * \$1 }' counts" "tshark -r capture.pcap -T fields -e frame.time_epoch -e frame.len | $bin --weight 2"
}

@test "and so are tcpdump's lines" {
    need tcpdump
    capture
    same 'cat counts' "tcpdump -tt -n -r - <capture.pcap | $bin"
    same "awk '{ print 142 * \$1 }' counts" "tcpdump -tt -n -e -r - <capture.pcap |
        sed -E 's/ [^,]*,[^,]*, length ([0-9]+):.*/ \\1/' | $bin --weight 2"
}
