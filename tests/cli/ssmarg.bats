#!/usr/bin/env bats
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

@test "a score of 0 gives the median" {
    gives '0.693147 3 1.41421 5' 'for d in exponential:rate=1 uniform:min=2,max=4 pareto:shape=2,min=1 constant:value=5; do
        echo 0 | ssmarg -q --digits 6 $d; done'
    gives 0.693147 'echo 7 | ssmarg --digits 6 --input normal:mean=7,sd=2 exponential'
}

@test "an empirical marginal, by ranks, puts a sample in the input's order" {
    printf '%s\n' 30 10 20 >sample
    gives '20 30 10' "printf '%s\n' 5 99 -1 | ssmarg --input ranks empirical:sample"
}

@test "--integer keeps the total" {
    gives 250 'ssgen-seq -n 1000 -s 1 | ssmarg --integer constant:value=0.25 | grep -cx 1'
}

@test "--gop gives each frame type its marginal" {
    gives '9 1 1 4 9' 'ssgen-seq -n 5 | ssmarg --gop IBBP I=constant:value=9 P=constant:value=4 B=constant:value=1'
    fails 2 'needs a marginal' 'ssmarg --gop IB I=normal'
}

@test "the films have the thesis's means" {
    for film in starwars-jpeg:27791 starwars-mpeg1:15598 titanic:26353; do
        exits 0 "echo 0 | ssmarg -v --model ${film%:*}"
        # Its JPEG fit is itself 2% above the film's mean.
        near "$(grep -o ' mean=[0-9.]*' err | cut -d= -f2)" "${film#*:}" $((${film#*:} * 25 / 1000))
    done
}

@test "it refuses the wrong input, and warns of infinite variance" {
    fails 1 'does not look standard normal' 'ssgen-seq -m mginf -n 5000 -s 1 | ssmarg exponential'
    warns 'will not carry over' 'echo 0 | ssmarg pareto:shape=1.5'
    quiet 'ssgen-seq -m mginf -n 5000 -s 1 | ssmarg --input poisson:mean=1024 exponential'
}

@test "bad distributions are named" {
    fails 2 "unknown distribution 'gama'" 'ssmarg gama:shape=2'
    fails 2 'shape must be in' 'ssmarg gamma:shape=-2'
    fails 2 'shape is missing' 'ssmarg weibull:scale=2'
    fails 2 'not both' 'ssmarg gamma:shape=2,scale=1,mean=3'
    fails 2 'max must exceed min' 'ssmarg uniform:min=2,max=1'
    fails 1 'sample 1:~~2.5~~Poisson' 'echo 2.5 | ssmarg --input poisson:mean=2 normal'
}

@test "a shape and a mean determine a distribution" {
    for dist in pareto:shape=1.5 gamma:shape=2 weibull:shape=0.5 lognormal:sigma=2; do
        exits 0 "echo 0 | ssmarg -v $dist,mean=1000"
        has err ' mean=1000 '
    done
}

@test "a shifted or stretched input is refused, and long memory alone is not" {
    fails 1 'mean is far off' 'ssgen-seq -H 0.5 -n 5000 -s 1 --mean 0.9 | ssmarg exponential'
    fails 1 'spread is far off' 'ssgen-seq -n 5000 -s 1 --sd 1.6 | ssmarg exponential'
    fails 1 'spread is off' 'ssgen-fgn -H 0.5 -n 5000 -s 1 --sd 0.75 | ssmarg exponential'
    for options in '-n 20 --mean 100 --sd 10' '-n 1e5 --mean 2' '-n 1e5 --sd 0.5'; do
        bash -c "ssgen-fgn -q -H 0.6 -s 1 $options" >wrong
        fails 1 'far off~~--input' 'ssmarg gamma:mean=50,sd=20 wrong'
        test ! -s out
        quiet 'ssmarg --as-is gamma:mean=50,sd=20 wrong'
    done
    quiet 'seq -8 0.01 8 | ssmarg exponential'
    quiet 'for h in 0.6 0.8 0.9 0.99; do for k in 0 1 2 3 4; do ssgen-seq -H $h -n 5000 -s 1 --stream $k | ssmarg exponential; done; done'
}
