#!/bin/sh
# Makes up the measurements that the README and the tour work on, in the current folder:
#   link.csv       half a year of the bytes in each five minutes, with a daily cycle and growth
#   capture.pcap   five minutes of packets
#   requests.csv   an hour of requests, with the seconds that each took to serve
#   flows.csv      20,000 transfers between 16 hosts
set -eu
export LC_ALL=C

for file in link.csv capture.pcap requests.csv flows.csv; do
    if [ -e $file ]; then
        echo "practice.sh: $file is here already, so run this in another folder" >&2
        exit 1
    fi
done

ssgen-seq -n 52416 -s 2 -b | ssmarg gamma:mean=1.2e10,sd=2e9 | awk '
    BEGIN { print "time,bytes"; day = 2 * atan2(0, -1) / 288 }
    { printf "%d,%.0f\n", 1767225600 + 300 * (NR - 1), $1 * (1 - cos(day * NR) / 2) * 1.5 ^ (NR / 105120) }' >link.csv
ssgen-seq -n 3e5 -s 1 -b | ssmarg gamma:mean=1000,sd=800 -b |
    sspkt --slot 1ms --size uniform:min=60,max=1500 --spacing random -s 1 --to pcap --headers-only -o capture.pcap
sstwin --packets llm-requests --duration 1h -s 1 |
    awk 'BEGIN { print "time,took_s" } { print $1 "," $3 / 50 }' >requests.csv
ssflow --size lognormal:mean=1e5,sigma=1.5 --hosts 16 --link 1Gbit/s --load 0.1 -n 20000 -s 1 |
    sed 's/^# //; s/ /,/g' >flows.csv
