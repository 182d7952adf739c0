#!/bin/sh
# Makes up some measurements, and answers a planner's questions about them.
set -eu
recipes=$(cd "$(dirname "$0")" && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
sh "$recipes/practice.sh"

ask() {
    printf '\n%s\n\n$ %s\n' "$1" "$2"
    sh -c "$2"
}

ask 'Does this capture have long memory?' 'sshurst capture.pcap --verdict'
ask 'What link does it need?' 'ssqueue capture.pcap'
ask 'What will these counters need next month, and when does 1 Gbit/s run out?' \
    'ssqueue link.csv --target-loss 1e-3 --next 30d --rate 1Gbit/s --run-out'
ask 'How many servers finish 99% of these requests within 10 s?' 'ssqueue requests.csv --target-delay 10s'

quote() {
    printf "'%s'" "$(printf '%s' "$1" | sed "s/'/'\\\\''/g")"
}

printf '\nTo try this yourself, in an empty folder:\n\n'
programs=$(dirname "$(command -v ssqueue)")
case $programs in
/usr/bin | /usr/local/bin) ;;
*) printf "    export PATH=%s:\"\$PATH\"\n" "$(quote "$programs")" ;;
esac
printf '    sh %s\n' "$(quote "$recipes/practice.sh")"
