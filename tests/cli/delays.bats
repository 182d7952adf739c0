#!/usr/bin/env bats
# Targets for delay, pools of servers, shared links and token buckets.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

# Five requests, of which three come together, and one of those is long.
few() {
    printf '%s\n' time,took 0,4 1,2 1,2 1.5,1 10,3 >few
}

# requests N: at random times, with service times of about 0.5 s, sizes, and a heading for each.
requests() {
    awk -v n="$1" 'BEGIN { srand(1); print "time size service"
        for (i = 0; i < n; i++) printf "%.6f %d %.4f\n", t -= log(rand()) / 4, 1 + 3000 * rand(), rand() }'
}

value() {
    exits 0 "$2" && cell "$1" 3
}

on_terminal() {
    SHELL=/bin/sh script -qec "stty cols 80; $1" /dev/null </dev/null | tr -d '\r' >out
}

@test "a pool serves in turn, with or without a limit" {
    few
    pool='ssqueue -q few --service-column took --servers 2'
    gives '0 0 2 2.5 0' "$pool --series wait"
    gives '4 2 4 3.5 3' "$pool --series response"
    gives '0 1 2 3 0' "$pool --series queue"
    gives '0 0 2 1 0' "$pool --waiting 0 --series lost"
    gives '0 0 2 1 0' "$pool --buffer 0 --series lost"
    gives '0 0 0 1 0' "$pool --waiting 1 --series lost"
    gives '0 0 0 1 0' "$pool --buffer 3 --series lost"
    gives '0 0 0 1 0' "$pool --buffer 2s --series lost"
     gives '0 0 1 0.5 0' "$pool --rate 2 --series wait"
    fails 2 '--buffer~~in service~~--waiting' "$pool --buffer 1"
    fails 2 'not both' "$pool --buffer 3 --waiting 1"
    fails 2 '--rate~~bytes or bits' "$pool --rate 1Gbit/s"
}

@test "a pool of one is the single server" {
    requests 3000 >file
    for options in '--rate 9000' '--rate 7000 --buffer 5' '--rate 7000 --buffer 9kB'; do
        same "ssqueue file $options --quantiles 0.9" "ssqueue file $options --quantiles 0.9 --servers 1 | grep -v ^servers"
    done
}

@test "service times come from a column in any unit, a distribution, or sizes" {
    requests 3000 >file
    question='--target-delay 0.1 --metric wait --only servers,wait --digits 6'
    exits 0 "ssqueue file $question" && has err 'column 3~~service times~~1 s' && mv out right
    while read -r heading format options; do
        awk -v h="$heading" -v f="$format" 'NR == 1 { print "time," h; next } { printf "%s," f "\n", $1, 1000 * $3 }' file >other
        exits 0 "ssqueue other $question $options"
        cmp out right
    done <<'END'
service_ms %.1f
service_time_ms %.1f
response_time_ms %.1f --rate 1
latency %.1fms
took %.1f --service-unit ms
anything %.1f --service-column anything --service-unit ms
bytes %.1f --rate 1kB/s
END
    cut -d ' ' -f 1 file >arrivals
    same "ssqueue arrivals --service constant:value=0.5 $question" "ssqueue file --rate 2/s $question"
    printf '%s\n' time,took 0,1 1, 2,1 >holes
    for input in : 'echo time,took'; do
        exits 1 "$input | ssqueue --service-column 2 --servers 1"
        exits 1 "$input | ssfit --service-column 2"
    done
    fails 1 'holes:3:' 'ssqueue -q holes --service-column took --servers 1'
    fails 1 negative 'printf "time,took\n0,1\n1,-1\n" | ssqueue -q --service-column took --servers 1'
     fails 2 'times of arrival' 'ssqueue --service-column time --servers 1 file'
}

@test "service times whose unit or arrivals are in doubt are refused" {
    log() {
        requests 300 | awk -v h="$1" "NR == 1 { print h; next } { printf \"$2\n\", $3 }" >log
    }
    log timestamp,took %.6f,%.3f '1.7e9 + $1, $3 + 1'
    exits 0 'ssqueue log --servers 9 --only load --digits 3' && has err 'units of 1 s' && mv out right
    log timestamp,took %.3f,%.0f '1.7e12 + 1000 * $1, 1000 * $3 + 1000'
    exits 0 'ssqueue log --servers 9 --only load --digits 3' && has err 'units of 1 ms' && cmp out right
    log timestamp,took %.6f,%.0f '1.7e9 + $1, 1000 * $3 + 1000'
    fails 1 'log:~~--service-unit ms' 'ssqueue log --servers 9'
    same 'cat right' 'ssqueue log --servers 9 --only load --digits 3 --service-unit ms'
    log timestamp,took %.0f,%.3f '1.7e12 + 1000 * $1, $3'
    fails 1 --service-unit 'ssqueue log --servers 9'
    log end_time,start_time,service %.6f,%.6f,%s '$1 + $3, $1, $3'
    fails 2 'times of arrival~~-c' 'ssqueue log --servers 9'
    log time,bytes %d,%d 'NR, $2'
    fails 1 '--unit packets~~--sample-unit count' 'ssqueue log -m bucket --rate 2/s'
    equal "$(value burst 'ssqueue log -m bucket --rate 2/s --unit packets -c time')" 1
}

@test "the least capacity or pool meets a target for delay, and less does not" {
    requests 5000 >file
    late() {
        ssqueue -q file "$@" | awk '$1 > 0.75 { n++ } END { print n + 0 }'
    }
    for options in '--weight size' '-m shared' '--weight size --servers 3'; do
        capacity=$(value capacity "ssqueue file $options --target-delay 750ms")
        # shellcheck disable=SC2086 # a list of words
        equal "$(late $options --rate "$capacity" --series response)" 50
        # shellcheck disable=SC2086
        equal "$(late $options --rate "$(awk "BEGIN { printf \"%.9g\", $capacity * 0.999999 }")" --series response)" 51
    done
    servers=$(value servers 'ssqueue file --target-delay 0.75 --metric wait --quantiles 0.999')
    [ "$(late --servers "$servers" --series wait)" -le 5 ]
    [ "$(late --servers $((servers - 1)) --series wait)" -gt 5 ]
    ssbin --width 1 --weight size file >series
    capacity=$(value capacity 'ssqueue series --slot 0.25 --target-delay 0.5s --quantiles 1')
    near "$(value wait-quantile "ssqueue series --rate $capacity --quantiles 1")" 2 1e-6
}

@test "a target that nothing meets is an error that says why" {
    few
    fails 1 'no number of servers~~40%~~take longer~~--metric wait' 'ssqueue -q few --target-delay 2.5'
    fails 1 'no rate~~20%~~same instant' 'ssqueue -q few --as-is --weight took --target-delay 0 --metric wait'
    fails 1 'no number of servers~~--waiting' 'ssqueue -q few --target-loss 0 --buffer 3'
    fails 1 'no rate~~60%~~too large' 'ssqueue -q few --as-is -m bucket --burst 2.5 --target-loss 0.1 --weight took'
    fails 2 'nothing to be found' 'ssqueue few --servers 2 --rate 1 --target-delay 1'
    fails 2 'not both' 'ssqueue few --target-loss 0.1 --target-delay 1'
    fails 2 'wait or response' 'ssqueue few --target-delay 1 --metric queue'
    fails 2 'no delays' 'ssqueue few -m bucket --target-delay 1'
    fails 2 --slot 'seq 9 | ssqueue --as-is --target-delay 1s'
}

@test "a delay that is shorter than the input can show has only a bound" {
    requests 5000 | awk 'NR > 1 { $1 = int($1) } 1' >file
    exits 0 'ssqueue file --weight size --target-delay 0.2s'
    equal "$(cell capacity 3) $(cell capacity 7)" 'NA lower-bound'
    exits 0 'ssqueue file -m bucket --rate 50/s'
    equal "$(cell burst 3) $(cell burst 7)" 'NA lower-bound'
    exits 0 'ssqueue file --target-delay 0.1s --metric wait --service-unit min'
    equal "$(cell servers 7)" NA
    exits 0 'ssqueue file --weight size --target-delay 5s --quantiles 0.999999'
    equal "$(cell capacity 3) $(cell capacity 7)" 'NA too-short'
}

@test "flows share a link equally, and are reported in the order in which they came" {
    printf '%s\n' 'time size' '0 4' '1 1' '2 0' '9 2' >file
    gives '5 2 0 2' 'ssqueue -m shared file --rate 1 --series response'
    gives '1.25 2 3 1' 'ssqueue -m shared file --rate 1 --series slowdown'
    gives '5 2 0 2' 'ssqueue -q -m shared file --rate 1 --series response --window 2'
    exits 0 'ssqueue -m shared file --rate 1 --classes 1,3 --only class-slowdown,slowdown,class-flows | cut -f 1,3,8'
    equal "$(sed 1d out | xargs)" \
        'slowdown 1.8125 NA class-flows 2 1 class-slowdown 2.5 1 class-flows 1 3 class-slowdown 1 3 class-flows 1 inf class-slowdown 1.25 inf'
    awk 'BEGIN { print "time size"; for (i = 0; i < 5000; i++) print i / 1e6, 5000 - i }' >crowd
    exits 0 'ssqueue -q -m shared crowd --rate 1 --series response'
    equal "$(wc -l <out) $(head -1 out | cut -d . -f 1 | cut -c 1-5)" '5000 12502'
    fails 2 rising 'ssqueue -m shared file --rate 1 --classes 3,1'
    fails 2 'nothing waits' 'ssqueue -m shared file --rate 1 --series wait'
}

@test "a token bucket counts bytes or requests, and gives its burst, its rate or its loss" {
    printf '%s\n' 'time size' '0 100' '0.5 300' '0.75 200' '8 100' >file
    equal "$(value burst 'ssqueue -m bucket file --rate 200')" 450
    equal "$(value burst 'ssqueue -m bucket file --rate 1.6kbit/s --target-loss 0.25')" 200
    equal "$(value burst 'ssqueue -m bucket file --rate 2/s')" 1.5
    equal "$(value capacity 'ssqueue -m bucket file --burst 450 --target-loss 0')" 200
    equal "$(value capacity 'ssqueue -m bucket file --unit packets --burst 1.5 --target-loss 0')" 2
    gives '0 0 200 0' 'ssqueue -m bucket file --rate 200 --burst 449 --series lost'
    printf '%s\n' 1 5 4 0 0 2 >series
    equal "$(value burst 'ssqueue -m bucket series --rate 3')" 3
    warns 'grows with its length' 'ssqueue -m bucket file --rate 10'
    fails 2 '-m bucket' 'ssqueue file --burst 5'
}

@test "a list of rates gives the curve of bursts, which ssplot draws" {
    requests 2000 >file
    quiet 'ssqueue -q -m bucket file --rate 5/s,8/s,20/s | ssplot --to gnuplot'
    has out 'least burst'
    for rate in 5 8 20; do
        grep -q "^$rate $(ssqueue -q -m bucket file --rate $rate/s --digits 3 | awk '$1 == "burst" { print substr($3, 1, 3) }')" out
    done
}

@test "each question can be asked of windows, and of the next stretch" {
    requests 4000 >file
    { head -1 file && tail -2000 file; } >second
    while read -r metric options; do
        same "ssqueue file $options --only $metric --digits 7 --window 2000 | tail -1 | cut -f 3" \
            "ssqueue second $options --only $metric --digits 7 | tail -1 | cut -f 3"
        exits 0 "ssqueue file $options --next 1000s"
        awk -v m="$metric" '$1 == m { x = $3 } $1 == "next-" m && $4 < x && x < $5 && $6 == 1000 { ok = 1 } END { exit !ok }' out
done <<'END'
servers --target-delay 0.1 --metric wait
servers --target-loss 0.01
capacity --weight size --target-delay 1
capacity -m shared --target-delay 1
burst -m bucket --rate 6/s --target-loss 0.01
END
}

@test "a terminal gets the servers with Erlang's figure beside them" {
    need script
    requests 3000 >file
    on_terminal 'ssqueue file --target-delay 100ms --metric wait'
    has out 'mean service 5'
    has out '99% start within 100ms~~servers'
    has out 'this trace~~Erlang C says 6'
    on_terminal 'ssqueue file'
    has out '0.1%~~Erlang B says 8'
    on_terminal 'ssqueue file -m shared --rate 100kbit/s --classes 1kB'
    has out 'up to 1 kB~~mean slowdown'
    equal "$(awk 'length > 80' out)" ''
}

@test "twins keep the service times, so that a pool can be sized for more load" {
    requests 2000 | cut -d ' ' -f 1,3 >file
    exits 0 'ssfit --twin gaussian --slot 1s file -o model'
    exits 0 'sstwin --packets model --scale 3 --duration 2000 -s 1'
    equal "$(head -1 out)" '# time size service'
    mv out twin
    # Three times 4 a second and 0.5 s, to within four standard errors of the trace's own mean.
    near "$(value load 'ssqueue --servers 10 <twin')" 0.6 0.062
}

@test "a given pool, link or bucket streams" {
    need_plain_build
    for options in '--servers 2 --rate 1' '-m shared --rate 2' '-m bucket --rate 2 --burst 3'; do
        exits 0 "ulimit -v 100000 && ssqueue -q --gaps --weight 2 $options -n 2e7 < <(yes '1 1.5')"
        equal "$(cell observations 3)" 20000000
    done
}

@test "milliseconds under a heading with no unit are not taken for seconds" {
    awk 'BEGIN { print "timestamp,duration"; for (i = 0; i < 600; i++) printf "%.3f,%.3f\n", 1.7e9 + i / 50 + i % 7 / 500, 150.5 + i % 90 }' >log
    fails 1 '--service-unit ms' 'ssqueue log --target-delay 1s'
    gives 10 'ssqueue -q log --service-unit ms --target-delay 1s --only servers | sed 1d | cut -f3'
}
