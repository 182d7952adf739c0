#!/usr/bin/env bats

load ../helpers

@test "bytes are split at the MTU and spaced evenly" {
    gives '0.000000000 1500 0.500000000 700 2.000000000 10' "printf '%s\n' 2200 0 10 | sspkt --slot 1"
    gives '0.250000000 60 0.250000000 40' 'echo 0.25 | sspkt --input gaps --size 100 --mtu 60'
}

@test "fractions are carried, so neither bytes nor time drift" {
    gives 250 'yes 0.25 | head -1000 >x; sspkt --slot 0.01 --input counts x | wc -l'
    gives '0.033333333 1500' 'yes 3.3333333e-7 | head -100000 >x; sspkt --input gaps x | tail -1'
}

@test "ssbin reads every format back to the series" {
    ssgen-seq -n 3000 -s 1 | ssmarg --integer uniform:min=1,max=9000 >bytes
    for spacing in even random; do
        same 'cat bytes' "sspkt --slot 0.01 --spacing $spacing bytes | ssbin --width 0.01 --origin 0 -c 1 --weight 2"
        for format in ns2 ns3; do
            same 'cat bytes' "sspkt --slot 0.01 --spacing $spacing --to $format bytes | ssbin --from $format --width 0.01 --origin 0 --weight size"
        done
    done
}

@test "the simulators' formats, byte for byte" {
    gives '00 00 01 00 00 00 05 dc' 'echo 256e-6 | sspkt --input gaps --to ns2 | od -An -tx1'
    gives '1 I 2 9 2 I 5 9' "printf '%s\n' 0.002 0.003 | sspkt --input gaps --size 9 --to ns3"
}

@test "what a format cannot hold is split or refused" {
    fails 1 'more than the 4294 s' 'echo 5000 | sspkt --input gaps --to ns2'
    fails 1 '49 days' 'echo 5e6 | sspkt --input gaps --to ns3'
    gives 5000000000 'echo 5e9 | sspkt --slot 0.01 --size 5e9 --mtu 2e9 --to ns2 | ssbin --from ns2 --width 1 --weight size'
    fails 1 'sample 2: -4 is negative' "printf '1\n-4\n' | sspkt --slot 0.01"
}

@test "an ns-3 trace ends with its last digit, as a loader may take a newline for a record" {
    printf '%s\n' 0.002 0.003 | sspkt --input gaps --size 9 --to ns3 >trace
    printf '1 I 2 9\n2 I 5 9' | cmp - trace
    warns 'ns-3 cannot play' 'echo 9 | sspkt --slot 0.01 --to ns3'
}

@test "a slot takes a unit" {
    same 'seq 9 | sspkt --slot 0.00025' 'seq 9 | sspkt --slot 250us'
}

@test "bytes too few for a frame are carried forward" {
    gives '1500 0 60 1500 69' "printf '%s\n' 1510 20 30 1569 | sspkt --slot 1 --to pcap |
        ssbin --width 0.5 --weight size | sed '2d; 4d; 6d'"
    warns 'the last 10 bytes' 'echo 1510 | sspkt --slot 0.01 --to pcap'
}

@test "pcap's options are checked" {
    fails 2 '--size does not suit' 'echo 9 | sspkt --slot 0.01 --to pcap --size 59'
    fails 2 '--mtu does not suit' 'echo 9 | sspkt --slot 0.01 --to pcap --mtu 65550'
    fails 2 '--source is an IPv4 address' 'echo 9 | sspkt --slot 0.01 --to pcap --source 192.0.2.1:65536'
    fails 2 '--destination-mac is an Ethernet' 'echo 9 | sspkt --slot 0.01 --to pcap --destination-mac 00:00:5e'
    fails 2 '--headers-only needs --to pcap' 'echo 9 | sspkt --slot 0.01 --headers-only'
}

@test "a Mahimahi trace has a line for every 1500 bytes" {
    gives '1 6 21 40' "printf '%s\n' 3000 1000 1000 4000 | sspkt --slot 0.01 --to mahimahi | sed '4,5d'"
    ssgen-seq -n 999 -s 1 | ssmarg --integer uniform:min=1,max=40 >counts
    same 'cat counts' 'sspkt --slot 0.01 --input counts --to mahimahi counts | ssbin --width 10ms --time-unit ms'
}

@test "--start moves every time, exactly" {
    gives '1706702400.500000000 7 1706702401.500000000 9' "printf '7\n9\n' | sspkt --slot 1 --start 2024-01-31T12:00:00.5Z"
    gives '1 1.25' "printf '70\n90\n' | sspkt --slot 250ms --to pcap --start 1 | ssbin --sum 1 -c time"
    fails 2 'needs --to text, pcap or mooncake' 'echo 7 | sspkt --slot 0.01 --to ns2 --start 1'
    fails 2 'must not be negative' 'echo 7 | sspkt --slot 0.01 --start -1'
    fails 1 2038 'echo 70 | sspkt --slot 0.01 --to pcap --start 2040-01-01'
}

# Only bounds from below can be tested, as a busy machine may hold anything up.
@test "paced packets are the same packets, and none is early" {
    for format in text pcap; do
        same "seq 100 140 | sspkt --slot 0.01 --to $format" "seq 100 140 | sspkt --slot 0.01 --to $format --pace --speed 4"
    done
    start=$(date +%s.%N)
    seq 100 110 | sspkt -q --slot 0.1 --pace --speed 2 | while read -r time _; do echo "$time $(date +%s.%N)"; done >seen
    equal "$(awk -v start="$start" '$2 - start >= $1 / 2' seen | wc -l)" 11
    # The first packet must not wait in a buffer for the second, which is not due for a day.
    printf '7\n9\n' | sspkt --slot 1d --pace >live 3>&- &
    eventually 'test -s live'
    kill $!
    equal "$(cat live)" '0.000000000 7'
    fails 2 '--speed needs --pace' 'echo 7 | sspkt --slot 0.01 --speed 2'
}

@test "a paced run that falls behind says by how much" {
    warns 's behind their times' '{ echo 7; until [ -s out ]; do sleep 0.1; done; sleep 0.5; echo 9; } |
        sspkt --slot 1ms --pace'
    awk '/the latest by/ { late = $(NF - 1) } END { exit !(late >= 0.499) }' err
}

@test "a lag does not hide that a request was changed" {
    warns 'which was made 1; ' '{ seq -f "0 %g 0" 100; echo 2 5 5; until [ -s out ]; do sleep 0.1; done
        sleep 0.5; echo 3 5 5; } | sspkt --input packets --to mooncake --pace --speed 1000'
    has err 'the latest by'
}

@test "requests for a load tester have their times, lengths and blocks" {
    need jq
    requests='sstwin --packets llm-requests -n 2000 -s 1'
    exits 0 "$requests"
    awk '{ print int(1000 * $1 + 0.5), $2, $3, int(($2 + 511) / 512) }' out >expected
    same 'cat expected' "$requests --to mooncake |
        jq -r '\"\\(.timestamp) \\(.input_length) \\(.output_length) \\(.hash_ids | length)\"'"
    same "$requests --to mooncake" "$requests | sspkt --input packets --to mooncake"
    gives '' "$requests --to mooncake | jq '.hash_ids[]' | sort | uniq -d"
    gives 20000 "echo 0 10240000 1 | sspkt --input packets --to mooncake | jq '.hash_ids | length'"
    warns 'which was made 1' "printf 'time,size,user,output\n0,0,a,0\n' | sspkt --input packets --to mooncake"
    equal "$(jq -c . out)" '{"timestamp":0,"input_length":1,"output_length":1,"hash_ids":[0]}'
    fails 2 'the tokens of each reply' 'echo 7 | sspkt --slot 0.01 --to mooncake'
    fails 2 'the tokens of each reply' 'echo 0 7 long | sspkt --input packets --to mooncake'
    fails 1 'cannot have -3 tokens' 'echo 0 7 -3 | sspkt --input packets --to mooncake'
}

@test "the slots of a counter are too long to make packets of" {
    warns '300 s~~bursts' 'echo 9000 | sspkt --slot 5min'
    quiet 'echo 9000 | sspkt --slot 1s'
}
