#!/usr/bin/env bats

load ../helpers

@test "fluid and frame queues worked by hand" {
    printf '%s\n' 5 0 9 1 >work
    gives '3 1 4 3' 'ssqueue --rate 2 --buffer 4 --series queue work'
    gives '0 0 4 0' 'ssqueue --rate 2 --buffer 4 --series lost work'
    gives '0 0 9 0' 'ssqueue -m frame --rate 2 --buffer 4 --series lost work'
    exits 0 'ssqueue --load 0.75 --buffer 4 work'
    equal "$(cell capacity 3)" 5
}

@test "a trace on a link, with a buffer in packets or in bytes" {
    printf '0 100\n0.5 50\n0.6 10\n9 10\n' >trace
    gives '0 0.5 0' 'ssqueue -m trace --rate 100 --buffer 2 --series wait trace'
    gives '0 50 0 0' 'ssqueue -m trace --rate 100 --buffer 120 --unit bytes --series lost trace'
}

@test "no loss is reported as that, with no interval" {
    exits 0 'ssgen-seq -H 0.5 -n 1e4 -s 1 | ssmarg uniform | ssqueue --rate 1 --buffer 5'
    equal "$(grep '^loss' out | xargs)" 'loss 5 0 NA NA NA none-observed'
}

@test "negative work is refused, clipped or kept" {
    printf '%s\n' 5 -2 1 >work
    fails 1 'sample 2: the work is negative' 'ssqueue --rate 1 work'
    gives '4 3 3' 'ssqueue -q --rate 1 --negative clip --series queue work'
    gives '4 1 1' 'ssqueue -q --rate 1 --negative keep --series queue work'
    fails 1 'the gap is negative' 'ssqueue -m packet --rate 1 work'
}

@test "overload with an infinite buffer is named" {
    fails 2 'grows without end' 'ssqueue --load 1'
    warns 'no steady state' 'seq 99 | ssqueue --rate 1'
}

@test "--precision stops an endless generator, or says that it did not" {
    mm1='ssgen-seq -H 0.5 -s 1 -b | ssmarg exponential:mean=2 -b | ssqueue -m packet --service exponential -s 1'
    quiet "$mm1 --precision 0.1"
    equal "$(cell observations 7)" precision-reached
    warns 'precision not reached' "$mm1 --precision 0.001 -n 1e5"
    equal "$(cell observations 3) $(cell observations 7)" '100000 precision-not-reached'
}

@test "--target-loss finds the least capacity" {
    exits 0 "printf '%s\n' 10 0 0 0 | ssqueue --target-loss 0.2 --buffer 3"
    near "$(cell capacity 3)" 5 1e-7
}

@test "closed forms alone" {
    quiet 'ssqueue -m packet --theory-only --service exponential --load 0.5 --buffer 2'
    near "$(cell loss 3)" 0.142857143 1e-9
}

@test "likely slips are pointed out" {
    fails 1 'if these are times' 'seq 200 | ssqueue -m packet --rate 1 --buffer 5'
    warns 'is --mean the input' 'yes 9 | head -9 >work; ssqueue --load 0.5 --mean 1 --buffer 5 work'
    warns '--load is given twice' 'ssqueue --load 0.1 --load 0.2 work'
    fails 2 'cannot group thousands' 'ssqueue --rate 9 --buffer 10,000 work'
    fails 1 'different metrics' 'ssqueue --rate 9 --buffer 5 work | ssstat -c value'
}

@test "rounding does not break ties" {
    for _ in $(seq 999); do printf '0.3\n0\n0\n' >>gaps && printf '0.4\n0.2\n0.1\n' >>work; done
    exits 0 'ssqueue -m packet --service constant:value=0.1 --buffer 3 gaps'
    equal "$(cell loss 3)" 0
    exits 0 'ssqueue -m frame --rate 0.3 --buffer 0.1 --tail 0 --digits 3 work'
    equal "$(cell loss 3) $(cell tail 3)" '0 0.333'
}

@test "a flat stretch of input is no precision" {
    warns 'precision not reached' 'yes 2 | head -99999 >work; ssqueue work --rate 1 --buffer 5 --precision 0.1'
}

@test "slots of random capacity give no delays" {
    gives '' 'yes 0.01 | head -999 >work; ssqueue -q work -m frame --service poisson:mean=0.1 | sed -n "/^wait/p; /^response/p"'
    fails 2 'no delays' 'ssqueue -m fluid --service poisson:mean=1 --series wait'
}

@test "a loss from one burst has no interval, wherever the burst falls" {
    ssgen-seq -H 0.5 -n 25209 -s 1 | ssmarg uniform >calm
    for place in 10 12000 25200; do
        awk -v at=$place 'NR == at { $1 = 99 } 1' calm >work
        warns 'handful of bursts' 'ssqueue --rate 1 --buffer 50 work'
        equal "$(cell loss 4) $(cell loss 7) $(cell bursts 3)" 'NA few-bursts 1'
    done
}

@test "the last batches are in the interval" {
    ssgen-seq -H 0.5 -n 32700 -s 1 | ssmarg exponential | awk 'NR > 32600 { $1 += 1 } 1' >work
    exits 0 'ssqueue --rate 1.5 --buffer 5 work'
    width=$(awk '$1 == "loss" { print $5 - $4 }' out)
    exits 0 'tac work | ssqueue --rate 1.5 --buffer 5'
    # The groups differ, and an sd from 32 of them has a relative standard error of 1/8.
    near "$(awk -v w="$width" '$1 == "loss" { print ($5 - $4) / w }' out)" 1 0.5
}

@test "heavy-tailed service is not certified" {
    queue='ssgen-seq -H 0.5 -s 1 -b | ssmarg exponential:mean=2 -b | ssqueue -m packet --precision 0.1 -s 1'
    warns 'so heavy a tail' "$queue --service pareto:shape=2.2,mean=1"
    equal "$(cell wait 4) $(cell wait 7) $(cell observations 7)" 'NA heavy-tail precision-not-reached'
    warns 'true mean wait is infinite' "$queue --service pareto:shape=1.9,mean=1 -n 1e5"
    equal "$(cell wait 7)" infinite
    warns 'so heavy a tail' 'ssgen-seq -H 0.5 -n 1e5 -s 1 -b | ssmarg pareto:shape=2.5,mean=1 -b | ssqueue --rate 2'
}

@test "a period does not hide long memory" {
    for seed in 1 2 3 4 5; do
        warns 'precision not reached' "ssgen-seq -s $seed -b |
            ssmarg --gop IBBPBBPBBPBB I=gamma:mean=9e4,sd=1e4 P=gamma:mean=2e4,sd=2e3 B=gamma:mean=5e3,sd=1e3 -b |
            ssqueue --rate 3e4 --buffer 5e4 --precision 0.1 -n 3e5"
    done
}

@test "--load says when the input's own mean is unsure" {
    queue='ssmarg exponential -b | ssqueue --load 0.6 --buffer 3'
    warns 'give --mean or --rate' "ssgen-seq -H 0.9 -n 1e5 -s 1 -b | $queue"
    quiet "ssgen-seq -H 0.5 -n 1e5 -s 1 -b | $queue"
}

@test "a quantile needs observations beyond it" {
    ssgen-seq -H 0.5 -n 8200 -s 1 | ssmarg exponential:mean=1.25 >gaps
    queue='ssqueue -q -m packet --service exponential -s 1 gaps'
    gives 'NA too-few' "$queue --quantiles 0.99 --precision 0.1 | grep ^wait-q | cut -f3,7"
    gives 'NA too-few NA' "$queue --quantiles 0.99,0.999,1 | grep ^wait-q | cut -f7"
}

@test "negative work is no part of what can be lost" {
    exits 0 "printf '%s\n' 10 -30 10 | ssqueue --rate 1 --buffer 4 --negative keep"
    equal "$(cell loss 3) $(cell lost 3)" '0.5 10'
    exits 0 "printf '%s\n' 10 -15 10 | ssqueue --target-loss 0.4 --buffer 4 --negative keep"
    near "$(cell capacity 3)" 2 1e-8
}

@test "a capacity is never below the mean" {
    seq 99999 | awk '{ print $1 % 10 ? 1 : 50 }' >work
    for buffer in 9999 1e9; do
        exits 0 "ssqueue --buffer $buffer --target-loss 0.01 work"
        near "$(cell capacity 3)" "$((9999 * 50 + 90000))e-5" 1e-4
    done
}

@test "units give what the numbers that they stand for give" {
    ssgen-seq -n 1e4 -s 1 -b | ssmarg gamma:mean=1e5,sd=4e4 -b >x
    ssqueue --rate 125000 --buffer 625000 --only loss,capacity x >bare
    for units in '100Mbit/s --buffer 50ms' '12.5MB/s --buffer 625kB' '0.1Gbps --buffer 5Mbit'; do
        # shellcheck disable=SC2086 # a list of words
        ssqueue --slot 10ms --only loss,capacity x --rate $units | diff bare -
    done
    [ "$(cut -f1 bare | xargs)" = '# metric loss capacity' ]
    ssqueue --slot 10ms --rate 125000 --buffer 64KiB --units Mbit/s,ms --only capacity,delay x >out
    [ "$(cut -f2,3,8 out | xargs)" = 'buffer value unit 65536 100 Mbit/s 65536 5.24288 ms' ]
}

@test "a buffer in time bounds the delay at the capacity that is found" {
    # Of 100 bytes, C are served and 4 C wait, so nothing is lost from C = 20.
    printf '%s\n' 100 0 0 0 0 0 0 0 0 0 | ssqueue --slot 1ms --buffer 4ms --target-loss 0 \
        --only capacity --digits 6 >out
    [ "$(cut -f2,3 out | xargs)" = 'buffer value 80 20' ]
}

@test "an ambiguous or useless unit is refused" {
    fails 2 'bits or bytes' 'echo 1 | ssqueue --slot 1 --rate 100Mb/s'
    fails 2 '1000 bytes (kB) or 1024' 'echo 1 | ssqueue --rate 1 --buffer 64KB'
    fails 2 'must be a rate' 'echo 1 | ssqueue --slot 1 --rate 100Mbit'
    fails 2 'ms or min' 'echo 1 | ssqueue --slot 1m --rate 1'
    fails 2 'as --slot 10ms' 'echo 1 | ssqueue --rate 100Mbit/s'
    fails 2 'as --slot 10ms' 'echo 1 | ssqueue --rate 1 --buffer 5ms'
    fails 2 'same kind' 'echo 1 | ssqueue --slot 1 --rate 1 --buffer 10,50ms'
    fails 2 'count packets' 'echo 1 | ssqueue -m packet --rate 1 --buffer 5kB'
    fails 2 'no metric is called' 'echo 1 | ssqueue --rate 1 --only los'
}

@test "each window is a queue of its own, at the load of them all" {
    ssgen-seq -n 1000 --runs 3 -s 1 -b | ssmarg exponential:mean=1 >x
    rate=$(awk '{ s += $1 } END { printf "%.17g", s / NR / 0.8 }' x)
    ssqueue --window 1000 --load 0.8 --buffer 5 --only loss --digits 8 x | sed 1d | cut -f3 >windows
    for first in 1 1001 2001; do
        tail -n +$first x | ssqueue -n 1000 --rate "$rate" --buffer 5 --only loss --digits 8 | sed 1d
    done | cut -f3 | diff windows -
    warns 'do not fill a window' 'ssqueue --window 700 --rate 2 x'
}

@test "a buffer shorter than a known slot gives a lower bound" {
    ssgen-seq -H 0.5 -n 9999 -s 1 -b | ssmarg exponential:mean=1 >x
    warns 'only a bound' 'ssqueue --slot 5s --target-loss 1e-3 --buffer 10ms,5s --only capacity x'
    equal "$(cut -f7 out | xargs)" 'note lower-bound NA'
    warns 'only a bound' 'ssqueue --slot 5s --rate 2 --buffer 1 --only loss x'
    quiet 'ssqueue --slot 5s --rate 2 --buffer 2 --only loss x'
    quiet 'ssqueue --rate 2 --buffer 1 --only loss x'
}

@test "runs with a buffer in time are pooled by that time" {
    ssgen-seq -H 0.5 -n 9000 -s 1 -b | ssmarg exponential:mean=1 |
        ssqueue --window 3000 --slot 5ms --target-loss 1e-3 --buffer 10ms,50ms --only capacity >runs
    quiet 'ssstat --by metric,buffer runs'
    equal "$(cut -f2,3 out | xargs)" 'buffer-time n 0.01 3 0.05 3'
    near "$(cell capacity 4)" "$(awk '$9 == 0.01 { sum += $3 } END { print sum / 3 }' runs)" 1e-5
}

@test "--time-scale gives the age of the loss, in any unit, and says when it rests on little" {
    # Each burst gains 1 a slot, so a buffer of 4 loses 1 at each of the ages 5 to 9.
    awk 'BEGIN { for (t = 0; t < 600; t++) print t % 30 < 9 ? 2 : 0 }' >bursts
    gives '5 0.1 NA 7 0.5 NA 9 0.9 NA' 'ssqueue -q --rate 1 --buffer 4 --time-scale bursts | grep time-scale | cut -f3,6,7'
    gives '50 70 90' 'ssqueue -q --rate 1 --buffer 4 --only time-scale --slot 10ms --units ms bursts | sed 1d | cut -f3'
    gives 'few-bursts' 'ssqueue -q --rate 1 --buffer 4 --only time-scale -n 90 bursts | sed 1d | cut -f7 | uniq'
    gives 'NA none-observed' 'ssqueue -q --rate 1 --buffer 40 --only time-scale bursts | sed 1d | cut -f3,7 | uniq'
    fails 2 'an infinite buffer loses nothing' 'ssqueue --rate 1 --time-scale bursts'
}
