#!/bin/sh
# replay.sh SENT CAPTURED: tcpreplay sends a capture from one new network namespace to another, where
# dumpcap captures it again. Nothing else can see their link. Exits with 77 if they cannot be made.
set -eu

case ${3:-} in
'')
    unshare --map-root-user --net ip link add name near type veth peer name far 2>/dev/null || exit 77
    exec unshare --map-root-user --net sh "$0" "$1" "$2" receive
    ;;
receive)
    rm -f "$2"
    unshare --net sh "$0" "$1" "$2" send $$ &
    until ip link set far up 2>/dev/null; do kill -0 $! && sleep 0.1 || exit; done
    dumpcap -q -i far -f udp -s 64 -B 64 -c "$(capinfos -Trc "$1" | cut -f 2)" -a duration:120 -w "$2"
    wait $!
    ;;
send)
    ip link add name near mtu 9000 type veth peer name far mtu 9000 netns "$4"
    ip link set near up
    until [ -s "$2" ]; do kill -0 "$4" && sleep 0.1 || exit; done
    sleep 1
    tcpreplay --quiet --preload-pcap --intf1 near "$1"
    # The link would vanish with this namespace, while its last packets are still being captured.
    sleep 1
    ;;
esac
