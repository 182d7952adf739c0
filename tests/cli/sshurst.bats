#!/usr/bin/env bats

load ../helpers

fgn='ssgen-fgn -H 0.7 -n 2^14 -s 1 -b'

@test "-m all gives one table, and says what it leaves out" {
    warns 'idc is left out' "$fgn | sshurst -m all"
    equal "$(head -1 out | xargs)" '# method H se lo hi n from to unit'
    quiet "$fgn --mean 10 | sshurst -m all"
    equal "$(sed 1d out | cut -f1)" "$(methods sshurst)"
    equal "$(cell variance 3)" NA
}

@test "ranges can be set, and are reported" {
    gives '8 96 3 7' "$fgn | sshurst -m variance,wavelet --min-scale 8 --max-scale 100 --first-octave 3 --last-octave 7 | sed 1d | cut -f7,8"
    fails 2 'does not use --taps' "sshurst -m rs --taps 4"
}

@test "--window estimates each stretch of an endless stream" {
    same 'ssgen-seq -s 1 | sshurst -q --window 5000 | sed -n "3{p;q}" | cut -f1-9' 'ssgen-seq -s 1 --skip 5000 -n 5000 | sshurst -q | sed 1d'
}

@test "--step makes windows overlap or stand apart, and each is its own stretch" {
    ssgen-fgn -H 0.7 -n 2^14 -s 1 >series
    for step in 1500 5000 7000; do
        for method in '-m wavelet' '-m rs --diff' --by-scale; do
            same "sshurst -q $method --window 5000 --step $step series | awk '\$10 == $step' | cut -f1-9" \
                "sed -n '$((step + 1)),$((step + 5000))p' series | sshurst -q $method | sed 1d | cut -f1-9"
        done
    done
    warns 'the last 884 samples' 'sshurst --window 5000 --step 1500 series'
    equal "$(sed 1d out | cut -f10 | xargs)" "$(seq 0 1500 10500 | xargs)"
    warns 'the last 2384 samples' 'sshurst --window 5000 --step 7000 series'
    gives 'start 0 9000' 'sshurst --window 5000 --step 9000 series | cut -f10'
    fails 2 'needs --window' 'sshurst --step 9'
    fails 2 'at least 1' 'sshurst --window 99 --step 0'
}

@test "--by-scale gives ranges in samples or in time, and the verdict leads with them" {
    gives 'from to unit octaves 2 2048 sample 10' "$fgn | sshurst --by-scale | cut -f7-"
    gives '0.02 20.48 s' "$fgn | sshurst --by-scale --slot 10ms | sed 1d | cut -f7-9"
    exits 0 "$fgn | sshurst --by-scale"
    hurst=$(printf %.2f "$(cell by-scale 2)")
    exits 0 "$fgn | sshurst --verdict --slot 10ms"
    head -1 err >first
    has first "From 20 ms to 20.5 s, H is $hurst ("
    fails 2 'is not used with --by-scale' 'sshurst --by-scale -m rs'
}

@test "--by-scale says which scales a cycle spoils, and when no range is left" {
    warns 'cycles hold most of the variance' "ssgen-fgn -n 2^14 -s 1 | awk '{ print \$1 + 2 * (NR % 2) }' | sshurst --by-scale"
    fails 1 'no power law holds' "seq 9000 | awk '{ print \$1 % 2 }' | sshurst -q --by-scale"
    fails 1 'no power law holds' 'ssgen-fgn -n 40 -s 1 | sshurst -q --by-scale'
}

@test "a cumulative series is called one, and --diff mends it" {
    warns '--diff' "$fgn --cumulative | sshurst"
    equal "$(cell auto 2)" NA
    warns 'on its bound' "$fgn --cumulative | sshurst -m whittle"
    equal "$(cell whittle 2)" NA
    quiet "$fgn --cumulative | sshurst --diff"
    near "$(cell auto 2)" 0.7 0.021 # four standard errors
}

@test "trends, periods, misfits and heavy tails draw warnings beside a named method" {
    warns 'trending' "$fgn | ssbin --sum 1 | awk '{ print \$1 + NR / 4000 }' | sshurst -m whittle"
    warns 'period of about 16' "$fgn | ssbin --sum 1 | awk '{ print \$1 + (NR % 16 == 0) * 3 }' | sshurst -m whittle"
    warns 'FGN does not fit' "$fgn --process farima --ar -0.6 | sshurst -m whittle"
    equal "$(cell whittle 4) $(cell whittle 5)" 'NA NA'
    warns 'variance may be infinite' "$fgn | ssmarg -q pareto:shape=1.2 | sshurst -m whittle"
}

@test "constant, short and mostly zero series give a reason" {
    for method in $(methods sshurst); do
        fails 1 'constant' "yes 3 | head -999 >flat; sshurst -m $method flat"
        fails 1 'too short' "seq 9 | sshurst -m $method"
        fails 1 'mostly zero' "seq 999 | awk '{ print \$1 % 300 == 0 }' | sshurst -m $method"
    done
}

@test "no length from the least up gives NaN, but for an estimate on a bound" {
    for n in 32 33 47 64 100 257; do
        exits 0 "ssgen-seq -n $n -s 1 --mean 9 | sshurst -m all"
        equal "$(awk 'NR > 1 && $2 !~ /[0-9]/' out | wc -l)" "$(grep -c 'on its bound\|has an H below 1' err)"
    done
}

@test "a wandering level under noise is not called cumulative" {
    warns 'may not be stationary' "paste <($fgn --cumulative --sd 0.01 | ssbin --sum 1) <(ssgen-seq -H 0.1 -n 2^14 -s 1) |
        awk '{ print \$1 + 2 * \$2 }' | sshurst -m wavelet"
}

@test "a bootstrap must be large enough for its level" {
    fails 2 'at least 39' 'sshurst -m rs --bootstrap 38'
    quiet 'ssgen-fgn -n 999 -s 1 | sshurst -m rs --bootstrap 39 -s 1'
}

@test "short memory is not passed off as long" {
    short='ssgen-fgn --process farima -H 0.5 -s 1 -b'
    warns '-m auto' "$short --ar 0.3 -n 4096 | sshurst -m whittle"
    warns 'spectrum bends' "$short --ar 0.9 -n 2^15 | sshurst -m whittle-local"
    exits 0 "$short --ar 0.3 -n 2^15 | sshurst --verdict"
    equal "$(cell whittle-robust 10)" short-memory
}

@test "a cycle is named, not called cumulative, and left out of the robust estimate" {
    ssgen-fgn -H 0.7 -n 2^14 -s 1 | awk '{ print $1 + 9 * sin(NR * 6.2831853 / 1440) }' >daily
    warns 'period of about 14' 'sshurst -m whittle daily'
    [ "$(grep -c cumulative err)" -eq 0 ]
    quiet 'sshurst -m whittle-robust daily'
    near "$(cell whittle-robust 2)" 0.7 0.11 # four standard errors
    exits 0 'sshurst --verdict daily'
    has out long-memory && has err 'period of about 14'
    fails 1 'nothing but cycles' "seq 999 | awk '{ print \$1 % 7 }' | sshurst -m whittle-robust"
}

@test "a step in the mean is named, and a trend is no step" {
    ssgen-seq -H 0.5 -n 2^14 -s 1 >noise
    awk '{ print $1 + 9 * (NR > 5000) }' noise >step
    warns 'after sample 5000' 'sshurst -m whittle-local step'
    exits 0 'sshurst --verdict step'
    has out shifts && has err 'after sample 5000'
    exits 0 "awk '{ print \$1 + NR / 4000 }' noise | sshurst --verdict"
    has out undecided
    exits 0 "$fgn --cumulative | sshurst --verdict"
    has out cumulative && has err --diff
}

@test "a wild sample is named, and does not make long memory short" {
    ssgen-fgn -H 0.8 -n 16384 -s 1 | awk '{ print NR == 5000 ? 2000 : $1 }' >spoilt
    warns '1 wild~~sample 5000~~2000' 'sshurst -m whittle spoilt'
    warns '1 wild~~sample 5000~~2000' 'sshurst -m wavelet spoilt'
    exits 0 'sshurst --verdict spoilt'
    has out undecided && has err 'sample 5000 is 2000' && has err 'the ranks'
    exits 0 'ssmarg -s 1 --input ranks normal spoilt | sshurst --verdict'
    has out long-memory
}

@test "counts too sparse to tell are said to be" {
    exits 0 'ssgen-fgn -H 0.5 -n 4096 -s 1 -b | ssmarg poisson:mean=0.05 | sshurst --verdict'
    has out undecided && has err 'so sparse'
}

@test "mfdfa gives a row and a curve for each order" {
    gives 'q -2 0 3' "$fgn | sshurst -m mfdfa --q -2,0,3 | cut -f10"
    quiet "$fgn | sshurst -m mfdfa --points | ssplot --to gnuplot"
    has out 'H(q)' && has out 'q = -4'
}
