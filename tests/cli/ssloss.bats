#!/usr/bin/env bats

load ../helpers

TRAFFIC='-H 0.7 --marginal gamma:mean=10,sd=5 -s 1'

@test "a seed gives one result, whatever the threads and the other buffers" {
    same "ssloss $TRAFFIC --rate 20 --buffer 30 -j 1" "ssloss $TRAFFIC --rate 20 --buffer 30 -j 3"
    same "ssloss $TRAFFIC --rate 20 --buffer 30 --only loss | tail -1" \
        "ssloss $TRAFFIC --load 0.5 --buffer 10,30 --only loss | tail -1"
    equal "$(ssloss --mean 1 --sd 1 --rate 2 --buffer 0 | head -1)" "$(echo 1 | ssqueue --rate 2 | head -1)"
}

@test "units, a mean and an sd describe the same queue as bare numbers" {
    same 'ssloss --mean 80Mbit/s --sd 20Mbit/s --slot 10ms --rate 100Mbit/s --buffer 50ms -s 1 --only loss' \
        'ssloss --marginal gamma:mean=1e5,sd=25000 --rate 125000 --buffer 625000 -s 1 --only loss'
}

@test "the capacity for a target has that loss, also for a buffer in time" {
    exits 0 "ssloss $TRAFFIC --target-loss 1e-8 --slot 1ms --buffer 3ms"
    near "$(cell delay 3)" 3 1e-9
    exits 0 "ssloss $TRAFFIC --stream 1 --rate $(cell capacity 3) --buffer $(cell capacity 2)"
    near "$(cell loss 3)" 1e-8 2.9e-9 # four standard errors of two estimates, each of 5%
}

@test "--theory gives the tail that ssqueue does" {
    exits 0 'ssqueue --theory-only -H 0.7 --mean 10 --sd 5 --rate 20 --tail 30 --digits 6'
    norros=$(cell tail 8)
    for level in tail buffer; do
        exits 0 "ssloss $TRAFFIC --rate 20 --$level 30 --theory --precision 0.5"
        equal "$(cell tail 8)" "$norros"
    done
}

@test "the capacity of a queue that never empties is the mean" {
    quiet 'ssloss -H 0.5 --mean 1000 --sd 10 --buffer 1000 --target-loss 0.1 -s 1'
    equal "$(cell capacity 3) $(cell capacity 4)" '1000 1000'
}

@test "an overloaded queue loses its excess" {
    quiet 'ssloss -H 0.5 --marginal uniform:min=2,max=4 --rate 2 --buffer 5 -s 1'
    near "$(cell loss 3)" 0.33333 0.0022 # four standard errors of the mean of 131072 samples
}

@test "it says when it is not to be believed" {
    warns 'exactly 0' 'ssloss --marginal uniform:min=0,max=2 --rate 2 --buffer 0'
    equal "$(cell loss 3) $(cell loss 7)" '0 impossible'
    warns 'exactly 0' 'ssloss --gop IP I=constant:value=9 P=constant:value=1 --rate 6 --buffer 3'
    warns 'infinite variance' 'ssloss --marginal pareto:shape=1.8,min=1 --rate 9 --buffer 1 -s 1 --max-samples 1e6'
    equal "$(cell loss 4)" NA
    warns 'too few' "ssloss $TRAFFIC --rate 15 --buffer 1000 --max-samples 3e4"
    equal "$(cell loss 4)" NA
    warns 'H near 1' 'ssloss -H 0.97 --marginal exponential:mean=1 --load 0.99 --tail 1e5 -s 1 --max-samples 1e7'
    fails 2 'must be far above' 'ssloss -H 0.97 --mean 1 --sd 1 --load 0.99 --tail 1e5 --max-samples 1e4'
    printf 'selfsim-model 2\nprocess fgn\nH 0.7\nmarginal * lognormal\nlength 1000\nend\n' >model
    warns "'beyond-data'~~1000 samples" 'ssloss model --rate 99 --buffer 0 -s 1'
    equal "$(cell loss 7)" beyond-data
}

@test "a cascade gives the loss that can be seen, and rarer ones from the same twin" {
    cp "$FIXTURES/version-2.model" model
    quiet 'sstwin model --sources 2 -n 1536 --runs 999 -s 1 -b | ssqueue -q --rate 900 --buffer 500'
    plain=$(cell loss 3)
    quiet 'ssloss --sources 2 --rate 900 --buffer 500 -s 1 <model'
    near "$(cell loss 3)" "$plain" "$(awk "BEGIN { print 0.2 * $plain }")" # four standard errors at a precision of 10%
    exits 0 'ssloss model --sources 4 --target-loss 1e-9 --buffer 500 -s 1 --precision 0.3'
    equal "$(cell fit-error 3)" "$(awk '$1 == "twin" { print $3 }' model)"
    mv out whole
    exits 0 'grep -v ^gaussian-error model | sed "s/^H .*/H 0.5/" |
        ssloss --sources 4 --target-loss 1e-9 --buffer 500 -s 1 --precision 0.3 -j 3'
    cmp whole out
}

@test "a loss that a twin does not show is NA, and its capacity has bounds" {
    warns "'beyond-data'" "ssloss $FIXTURES/version-2.model --target-loss 1e-12 --buffer 2e4 -s 1"
    equal "$(cell capacity 3) $(cell capacity 5) $(cell capacity 7) $(cell load 3)" 'NA NA beyond-data NA'
    bound=$(cell capacity 4)
    exits 0 "ssloss $FIXTURES/version-2.model --target-loss 1e-2 --buffer 2e4 -s 1"
    awk -v bound="$bound" '$1 == "capacity" { exit !($4 <= bound) }' out
    warns "'beyond-data'" "ssloss $FIXTURES/version-2.model --rate 1e9 --buffer 0"
    equal "$(cell loss 3) $(cell loss 4)" 'NA 0'
    warns "'too-rare' are NA" "ssloss $FIXTURES/version-2.model --rate 400 --buffer 2e4 -s 1"
    equal "$(cell loss 3) $(cell loss 7)" 'NA too-rare'
}

@test "the search does not linger at rates just above a twin's highest spike" {
    ssgen-seq -n 2000 -s 1 -b | ssmarg lognormal:sigma=2.5 -b | ssfit -q --twin cascade -o model
    exits 0 'ssloss model --target-loss 1e-6 --buffer 10 -s 1'
    # Waiting out the patience for a plain twin would take 4% of --max-samples at each such rate.
    awk '$1 == "observations" { brief = $3 < 0.01 * 2 ^ 32 } END { exit !brief }' out
    equal "$(cell observations 7)" precision-reached
}

@test "a twin's answer is marked if it rests on the worst bursts of its trace" {
    ssgen-fgn --process farima -H 0.5 --ar 0.9 -n 2^12 -s 2 -b | ssmarg lognormal -b | ssfit -q --twin cascade -o model
    warns 'one or two bursts' 'ssloss model --target-loss 1e-4 --buffer 0,20 --only capacity -s 1'
    equal "$(cut -f7 out | xargs)" 'note beyond-data beyond-data'
    quiet 'ssloss model --target-loss 0.2 --buffer 0 -s 1'
}

@test "a nightly peak is common to the sources or their own, as the user says" {
    ssgen-fgn -H 0.5 -n 2880 -s 1 -b | ssmarg gamma:shape=10,scale=10 | awk '{ print $1 * (NR % 24 == 3 ? 5 : 1) }' >night
    ssfit -q --cycle common -o model night
    question='--sources 100 --target-loss 1e-3 --buffer 0 -s 1'
    quiet "ssloss model $question"
    near "$(cell capacity 3)" 50912 5800 # from the gamma law; four standard errors of the mean of 120 peaks
    quiet "ssloss model --cycle own $question"
    near "$(cell capacity 3)" 13652 320 # from that law and the binomial; the same for the mean of 2880 samples
    warns 'give --cycle common' "grep -v ^sharing model | ssloss $question"
    warns "lacks the model's cycle" "ssloss $FIXTURES/version-2-small.model --gaussian --sources 2 --load 0.5 --buffer 0"
}

@test "a brief or slight pulse rules the sum of many sources" {
    question='--cycle common --target-loss 1e-3 --buffer 0 -s 1'
    ssgen-fgn -H 0.5 -n 14400 -s 1 -b | ssmarg gamma:shape=10,scale=10 | awk '{ print $1 * (NR % 288 < 3 ? 5 : 1) }' >brief
    exits 0 "ssfit brief | ssloss --sources 100 $question"
    near "$(cell capacity 3)" 49400 5200 # from the gamma law; four standard errors of the mean of 150 peaks
    ssgen-fgn -H 0.5 -n 16384 -s 1 -b | ssmarg gamma:shape=1,scale=100 | awk '{ print $1 * (NR % 24 == 3 ? 1.9 : 1) }' >slight
    exits 0 "ssfit slight | ssloss --sources 1000 $question"
    near "$(cell capacity 3)" 189800 29000 # the same, for 683 peaks
}

@test "a loss is a share of the work that a twin sends, at any period" {
    sed 's/^profile 3 7.5 .*/profile 23 23.8 common 3 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1/' "$FIXTURES/version-2-small.model" >odd
    for model in odd "$FIXTURES/version-2-small.model"; do
        exits 0 "sstwin $model -n 2^22 -s 2 -b | ssqueue -q --rate 10 --buffer 0"
        simulated=$(cell loss 3)
        exits 0 "ssloss $model --rate 10 --buffer 0 --precision 0.01 -s 1"
        near "$(cell loss 3)" "$simulated" 0.02 # four standard errors at that precision
    done
}

@test "sources cancel each other's negative work" {
    exits 0 'ssloss --marginal normal:mean=0.1,sd=10 --sources 20 --rate 4 --buffer 0 --precision 0.01 -s 1'
    near "$(cell loss 3)" 0.894 0.018 # E(S - 4)+ / E S+ for a normal sum S; four standard errors at that precision
}

@test "a buffer shorter than a slot gives a lower bound" {
    warns 'only a bound' "ssloss $TRAFFIC --target-loss 1e-3 --slot 5s --buffer 10ms,5s --only capacity"
    equal "$(cut -f7,8 out | xargs)" 'note buffer-time lower-bound 0.01 NA 5'
}

@test "bad questions are refused" {
    fails 2 'one of --rate, --load and --target-loss' 'ssloss titanic --buffer 1'
    fails 2 'give --buffer' 'ssloss titanic --load 0.5'
    fails 2 'grows without end' 'ssloss titanic --load 1 --tail 1'
    fails 2 'is not used with a model' 'ssloss titanic -H 0.7 --load 0.5 --buffer 1'
    fails 2 'describe the traffic' 'ssloss -H 0.7 --load 0.5 --buffer 1'
    fails 2 'positive and finite' 'ssloss --marginal pareto:shape=0.9,min=1 --rate 1 --buffer 1'
}
