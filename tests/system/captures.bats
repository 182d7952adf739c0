#!/usr/bin/env bats
# Captures, against tshark and its tools.

load ../helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    ssgen-seq -n 200 -s 1 | ssmarg --integer uniform:min=0,max=6000 >bytes
    sspkt --slot 0.01 -q --spacing random -s 1 --to pcap bytes >ours.pcap
    sh "$ROOT/tests/python.sh" "$BATS_TEST_DIRNAME/odd_captures.py"
}

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/* .
}

# like_tshark FILE: the same sizes, the same times to the nanosecond, and the same bins.
like_tshark() {
    tshark -r "$1" -T fields -e frame.time_epoch -e frame.len >listed
    same 'cut -f 2 listed' "ssbin --sum 1 -c size $1"
    same 'ssbin --gaps -c 1 listed' "cat $1 | ssbin --gaps"
    same 'ssbin --width 7ms --weight 2 listed' "ssbin --width 7ms --weight size $1"
    origin=$(cut -f 1 listed | sort -n | sed 1q)
    same 'ssbin --width 7ms -c 1 listed' "ssbin --width 7ms --origin $origin $1"
}

@test "tshark finds our frames whole, with right checksums and the addresses given" {
    need tshark
    sspkt --slot 0.01 -q --to pcap --headers-only --source 192.0.2.9 --destination 203.0.113.7:5001 \
        --destination-mac 00:00:5E:00:53:ff bytes >headers.pcap
    cat ours.pcap <(tail -c +25 <(echo 65549 | sspkt --slot 0.01 --to pcap --mtu 65549)) >both.pcap
    fields='-o ip.check_checksum:TRUE -o udp.check_checksum:TRUE -T fields -e _ws.malformed -e _ws.expert -e ip.checksum.status'
    exits 0 "tshark -r both.pcap $fields -e udp.checksum.status -e ip.src -e ip.dst -e frame.len -e ip.len -e udp.length"
    equal "$(awk '{ print $1, $2, $3, $4, $5 - $6, $6 - $7, ($5 >= 60) }' out | sort -u)" '1 1 192.0.2.1 198.51.100.1 14 20 1'
    exits 0 "tshark -r headers.pcap $fields -e eth.dst -e ip.src -e udp.srcport -e ip.dst -e udp.dstport -e frame.cap_len"
    equal "$(sort -u out | xargs)" '1 00:00:5e:00:53:ff 192.0.2.9 49152 203.0.113.7 5001 42'
}

@test "our pcap comes back to the bytes that were sent" {
    awk '{ print $1 % 1500 < 60 ? $1 + 60 : $1 }' bytes >whole
    for keep in '' --headers-only; do
        same 'cat whole' "sspkt --slot 0.01 --to pcap $keep whole | ssbin --width 10ms --weight size"
    done
    # Otherwise the bytes so far lag by less than one frame.
    quiet 'ssbin --width 10ms --origin 0 --weight size ours.pcap'
    paste bytes out | awk '{ lag += $1 - $2; late += lag > 0 } lag < 0 || lag >= 60 { exit 1 } END { exit !late }'
    same 'sspkt --slot 0.01 whole | ssqueue -m trace --rate 4e5 --buffer 3' 'sspkt --slot 0.01 --to pcap whole | ssqueue -m trace --rate 4e5 --buffer 3'
}

@test "files that editcap has converted are read as tshark reads them" {
    need editcap
    for format in pcap pcapng modpcap; do
        editcap -F $format -s 50 -t 1700000000.25 ours.pcap $format
        like_tshark $format
    done
    editcap -F snoop ours.pcap snoop
    fails 1 'editcap FILE OUT' 'ssbin --width 1 snoop'
}

@test "so are both byte orders, sections, interfaces with their own clocks, and unknown blocks" {
    need tshark
    like_tshark big-endian.pcap
    like_tshark sections.pcapng
}

@test "and real captures" {
    need tshark
    [ -d "${SS_TRACES:-}/captures" ] || skip 'SS_TRACES has no captures'
    for file in "$SS_TRACES"/captures/*.pcap*; do like_tshark "$file"; done
}

@test "a capture that is cut short gives its whole packets and a warning" {
    for file in ours.pcap sections.pcapng; do
        ssbin --sum 1 -c size $file | sed '$d' >sizes
        warns "cut short~~packet $(wc -l <sizes)" "head -c -1 $file | ssbin --sum 1 -c size"
        cmp out sizes
    done
    fails 1 'inside its header' 'head -c 20 ours.pcap | ssbin --width 1'
    fails 1 'no events' 'head -c 24 ours.pcap | ssbin --width 1'
}

@test "damage is an error that says where" {
    fails 1 'damaged after packet 0' '{ head -c 24 ours.pcap; yes | head -99; } >bad; ssbin --width 1 bad'
    fails 1 'two lengths of a block differ' '{ head -c -4 sections.pcapng; echo abc; } | ssbin --width 1'
    fails 1 'interface that is not described' 'ssbin --width 1 no-interface.pcapng'
    fails 1 'packet 1~~without its time' 'ssbin --width 1 simple.pcapng'
    fails 2 'tcpdump -r FILE -w - FILTER' 'ssbin --width 1 --where size=60 ours.pcap'
}

@test "headers that were never sent are taken off, or named" {
    need tshark
    for file in *.wrapped; do
        editcap -F pcapng "$file" next
        tshark -r "$file" -T fields -e ip.len | awk -v more="${file%%-*}" '{ print $1 + more }' >sizes
        equal "$(wc -l <sizes)" 3
        gives "$(xargs <sizes)" "ssbin --sum 1 -c size $file"
        gives "$(xargs <sizes)" 'ssbin --sum 1 -c size next'
    done
    gives 114 'ssbin --sum 1 -c size pktap-2.pcap'
    fails 1 'link type 127 adds a header' 'ssbin --width 1 short-radiotap.pcap'
    fails 1 'link type 220 adds a header' 'ssbin --width 1 usb.pcap'
}

@test "frames that the card joined are named, and split as the warning says" {
    gives 9014 'ssbin --sum 1 -c size jumbo.pcap'
    queue='ssqueue -m trace --rate 1Gbit/s --buffer 20kB --only loss offload.pcap'
    exits 1 "$queue"
    has err '400 frames~~29126'
    split=$(grep -m 1 -o -e '--split-frames.*' err)
    exits 0 "$queue --as-is"
    equal "$(cell loss 3)" 0.5
    exits 0 "$queue $split"
    equal "$(cell loss 3)" 0
    gives '1514 166 66' "ssbin --sum 1 -c size $split offload.pcap | uniq | sed -n 1,3p"
    gives $((400 * 22)) "ssbin --width 1 $split offload.pcap"
    gives $((400 * (1448 * 20 + 100 + 22 * 66))) "ssbin --width 1 --weight size $split offload.pcap"
    gives 1.2112e-05 "ssbin --gaps -n 1 $split offload.pcap"
    fails 1 'faster than the rate' 'ssbin --width 1 --split-frames 10Mbit/s offload.pcap'
    fails 2 'is no capture' "seq 9 | ssbin --width 1 $split"
}

@test "drops are counted once, and a later version is refused" {
    warns 'records 123 dropped packets' 'ssbin --width 1 drops.pcapng'
    fails 1 'major version 2' 'ssbin --width 1 version-2.pcapng'
}

@test "captures that cat has joined lose nothing, if the advice is followed" {
    need mergecap
    packets=$(ssbin --width 1h ours.pcap)
    editcap -F modpcap -t 10 ours.pcap later.pcap
    gives $((2 * packets)) 'cat ours.pcap later.pcap | ssbin --width 1h'
    fails 1 'mergecap and not cat' 'cat later.pcap ours.pcap | ssbin --width 1h'
    editcap -F pcapng later.pcap later.pcapng
    fails 1 'join them with mergecap' 'cat ours.pcap later.pcapng | ssbin --width 1h'
    fails 1 'join them with mergecap' 'cat later.pcapng ours.pcap | ssbin --width 1h'
    gives $((2 * packets)) 'mergecap -w - later.pcapng ours.pcap | ssbin --width 1h'
    cat later.pcap <(editcap -F modpcap ours.pcap - | tail -c +25) >unsorted.pcap
    fails 1 reordercap 'ssbin --width 1h unsorted.pcap'
    reordercap unsorted.pcap sorted.pcap
    gives $((2 * packets)) 'ssbin --width 1h sorted.pcap'
}

@test "ERF and compressed captures are converted by the command that is given" {
    need editcap && need pzstd && need bzip2
    fails 1 'format ERF' 'ssbin --width 1 native.erf'
    exits 0 "$(sed 's/.*convert it with //; s/FILE/native.erf/; s/OUT/converted/' err)"
    gives '66 594 1514' 'ssbin --sum 1 -c size converted'
    for compress in 'bzip2 -1' 'bzip2 -9' 'pzstd -q'; do
        $compress <ours.pcap >packed
        fails 1 'pipe it through' 'ssbin --width 1 packed'
        same "$(sed 's/.*through //' err) <packed" 'cat ours.pcap'
    done
}

@test "memory does not grow with the capture" {
    need_plain_build
    gives 3000000 "ssgen-seq -n 3000 --mean 1000 --sd 1e-9 | sspkt --input counts --slot 1ms --to pcap --headers-only |
        (ulimit -v 100000; ssbin --width 1h)"
}

@test "tags, labels and a declared checksum count among a frame's headers" {
    for file in *.tagged; do
        size=$((${file%%-*} + 1500))
        gives "$size $size $size" "ssbin --sum 1 -c size --split-frames 1Gbit/s $file"
    done
}
