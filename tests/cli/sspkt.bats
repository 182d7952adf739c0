#!/usr/bin/env bats

load ../helpers

@test "bytes are split at the MTU and spaced evenly" {
    gives '0.000000000 1500 0.500000000 700 2.000000000 10' "printf '%s\n' 2200 0 10 | sspkt --slot 1"
    gives '0.250000000 60 0.250000000 40' 'echo 0.25 | sspkt --input gaps --size 100 --mtu 60'
}

@test "fractions are carried, so neither bytes nor time drift" {
    gives 250 'yes 0.25 | head -1000 >x; sspkt --input counts x | wc -l'
    gives '0.033333333 1500' 'yes 3.3333333e-7 | head -100000 >x; sspkt --input gaps x | tail -1'
}

@test "ssbin reads every format back to the series" {
    ssgen-seq -n 3000 -s 1 | ssmarg --integer uniform:min=1,max=9000 >bytes
    for spacing in even random; do
        same 'cat bytes' "sspkt --spacing $spacing bytes | ssbin --width 0.01 --origin 0 -c 1 --weight 2"
        for format in ns2 ns3; do
            same 'cat bytes' "sspkt --spacing $spacing --to $format bytes | ssbin --from $format --width 0.01 --origin 0 --weight size"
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
    gives 5000000000 'echo 5e9 | sspkt --size 5e9 --mtu 2e9 --to ns2 | ssbin --from ns2 --width 1 --weight size'
    fails 1 'sample 2: -4 is negative' "printf '1\n-4\n' | sspkt"
}

@test "an ns-3 trace ends with its last digit, as a loader may take a newline for a record" {
    printf '%s\n' 0.002 0.003 | sspkt --input gaps --size 9 --to ns3 >trace
    printf '1 I 2 9\n2 I 5 9' | cmp - trace
    warns 'ns-3 cannot play' 'echo 9 | sspkt --to ns3'
}

@test "a slot takes a unit" {
    same 'seq 9 | sspkt --slot 0.00025' 'seq 9 | sspkt --slot 250us'
}

@test "bytes too few for a frame are carried forward" {
    gives '1500 0 60 1500 69' "printf '%s\n' 1510 20 30 1569 | sspkt --slot 1 --to pcap |
        ssbin --width 0.5 --weight size | sed '2d; 4d; 6d'"
    warns 'the last 10 bytes' 'echo 1510 | sspkt --to pcap'
}

@test "pcap's options are checked" {
    fails 2 '--size does not suit' 'echo 9 | sspkt --to pcap --size 59'
    fails 2 '--mtu does not suit' 'echo 9 | sspkt --to pcap --mtu 65550'
    fails 2 '--source is an IPv4 address' 'echo 9 | sspkt --to pcap --source 192.0.2.1:65536'
    fails 2 '--destination-mac is an Ethernet' 'echo 9 | sspkt --to pcap --destination-mac 00:00:5e'
    fails 2 '--headers-only needs --to pcap' 'echo 9 | sspkt --headers-only'
}

@test "a Mahimahi trace has a line for every 1500 bytes" {
    gives '0 5 20 36' "printf '%s\n' 3000 1000 1000 4000 | sspkt --to mahimahi | sed '4,5d'"
    ssgen-seq -n 999 -s 1 | ssmarg --integer uniform:min=1,max=40 >counts
    same 'cat counts' 'sspkt --input counts --to mahimahi counts | ssbin --width 10ms --time-unit ms'
}
