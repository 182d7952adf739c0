#!/bin/sh
# The same mean load, with and without long memory: estimated, then queued.
set -eu
export LC_ALL=C

traffic() {
    ssgen-seq -H "$1" -n 2^22 -s 1 -b | ssmarg gamma:mean=1000,sd=500 -b
}

echo 'Two streams of 4 million slots, both gamma with mean 1000 bytes and sd 500,'
echo 'into a link that serves 1250 bytes a slot:'
echo
echo '    ssgen-seq -H H -b | ssmarg gamma:mean=1000,sd=500 -b | ssqueue --rate 1250 --buffer ...'
echo
printf '%-5s %6s %12s   %s\n' '' '' '' 'share of bytes lost, by buffer' H mean 'estimated H' '1e3        1e4        1e5'
for hurst in 0.5 0.8; do
    mean=$(traffic $hurst | ssbin --average 2^22)
    estimate=$(traffic $hurst | sshurst -q -m wavelet | sed 1d | cut -f2)
    losses=$(traffic $hurst | ssqueue -q --rate 1250 --buffer 1e3,1e4,1e5 --only loss |
        sed 1d | cut -f3 | xargs printf '%-11.2g')
    printf '%-5s %6.0f %12.3f   %s\n' $hurst "$mean" "$estimate" "$losses"
done

echo
echo 'To see why, draw the second stream at five time scales. Try this next:'
echo
programs=$(dirname "$(command -v ssplot)")
case $programs in
/usr/bin | /usr/local/bin) ;;
*) printf "    export PATH='%s':\"\$PATH\"\n" "$(printf '%s' "$programs" | sed "s/'/'\\\\''/g")" ;;
esac
echo '    ssgen-seq -H 0.8 -n 1e6 -b | ssmarg gamma:mean=1000,sd=500 -b | ssplot --scales -o scales.png'
