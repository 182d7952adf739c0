#!/bin/sh
# replay.sh SENT CAPTURED HOW: tcpreplay sends a capture from one new network namespace to another,
# where dumpcap captures it again. Nothing else can see their link. HOW is "alone", or "paced" for
# sspkt to keep the time. Exits with 77 if the namespaces cannot be made.
set -eu

case ${4:-} in
'')
    unshare --map-root-user --net ip link add name near type veth peer name far 2>/dev/null || exit 77
    exec unshare --map-root-user --net sh "$0" "$1" "$2" "$3" receive
    ;;
receive)
    rm -f "$2"
    unshare --net sh "$0" "$1" "$2" "$3" send $$ &
    until ip link set far up 2>/dev/null; do kill -0 $! && sleep 0.1 || exit; done
    dumpcap -q -i far -f udp -s 64 -B 64 -c "$(capinfos -Trc "$1" | cut -f 2)" -a duration:120 -w "$2"
    wait $!
    ;;
send)
    ip link add name near mtu 9000 type veth peer name far mtu 9000 netns "$5"
    ip link set near up
    until [ -s "$2" ]; do kill -0 "$5" && sleep 0.1 || exit; done
    sleep 1
    case $3 in
    alone) tcpreplay --quiet --preload-pcap --intf1 near "$1" ;;
    paced) sspkt --input packets --to pcap --pace "$1" | tcpreplay --quiet --topspeed --intf1 near - ;;
    esac
    # The link would vanish with this namespace, while its last packets are still being captured.
    sleep 1
    ;;
esac
