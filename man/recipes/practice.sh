#!/bin/sh
# Makes up the two measurements that the README works on, in the current folder:
#   link.csv       eight weeks of the bytes in each five minutes, with a daily cycle
#   capture.pcap   five and a half minutes of packets
set -eu
export LC_ALL=C

for file in link.csv capture.pcap; do
    if [ -e $file ]; then
        echo "practice.sh: $file is here already, so run this in another folder" >&2
        exit 1
    fi
done

ssgen-seq -m cascade -n 2^15 -s 1 -b | ssmarg gamma:mean=1e4,sd=6e3 -b |
    sspkt --slot 10ms --to pcap --headers-only -o capture.pcap
ssgen-seq -m cascade -n 16128 -s 2 -b | ssmarg gamma:mean=1.5e10,sd=3e9 | awk '
    BEGIN { print "time,bytes"; day = 2 * atan2(0, -1) / 288 }
    { printf "%d,%.0f\n", 1767225600 + 300 * (NR - 1), $1 * (1 - cos(day * NR) / 2) }' >link.csv
