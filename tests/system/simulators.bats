#!/usr/bin/env bats
# Real ns-2 and ns-3, and real capture tools.

load ../helpers

packets='ssgen-seq -n 2000 -s 1 -b | ssmarg gamma:mean=8000,sd=4000 -b | sspkt --spacing random -s 1'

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

    # The tour's pipeline, which has no end until its packets are cut off.
    ssgen-seq -n 2000 -s 1 -b | ssmarg gamma:mean=1e4,sd=6e3 -b | sspkt --to pcap --headers-only -o capture.pcap
    exits 0 'ssbin --width 10ms --weight size capture.pcap | ssfit | sstwin -b |
        sspkt --slot 10ms | head -5000 | ./program --rate=2e6 --buffer=50'
    equal "$(cell sent 2)" 5000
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
