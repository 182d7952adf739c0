#!/usr/bin/env bats

load ../helpers

@test "a model stands alone, and its twin fits to the same" {
    exits 0 'ssgen-fgn -H 0.7 -n 2^14 -s 1 | ssmarg gamma:shape=2,scale=5 | ssfit --process fgn -o model'
    has err chosen
    [ "$(wc -l <model)" -lt 45 ]
    quiet 'ssgen-fgn --model model -n 2^14 -s 2 | ssmarg --model model | ssfit -q --process fgn'
    near "$(cell H 2)" 0.7 0.03 # four standard errors of two fits in a row
}

@test "FGN is chosen for FGN" {
    quiet 'ssgen-fgn -n 2^15 -s 1 | ssfit -q'
    equal "$(cell process 2)" fgn
}

@test "frame types come from a column, or from --gop" {
    ssgen-fgn -n 6000 -s 1 | ssmarg --gop IBP I=gamma:mean=90,sd=9 B=gamma:mean=10,sd=3 P=gamma:mean=40,sd=5 >sizes
    awk '{ print substr("PIB", NR % 3 + 1, 1), $1 }' sizes >table
    same 'ssfit --marginal gamma -c 2 table | sed /^end/q' 'ssfit --marginal gamma --gop IBP sizes | sed /^end/q'
    equal "$(cell gop 2)" IBP
    has out 'marginal B gamma:'
}

@test "a family that does not fit is called so" {
    warns 'fits poorly' 'ssgen-fgn -n 5000 -s 1 | ssmarg lognormal | ssfit --marginal uniform --process fgn'
}

@test "damaged and later models are refused" {
    refused() {
        sed "$2" "$FIXTURES/version-1.model" >model
        fails 1 "$1" 'ssgen-fgn -n 9 --model model'
        fails 1 "$1" 'ssmarg --model model'
    }
    refused 'install a later selfsim' 's/model 1/model 2/'
    refused 'cut short' '/^end/d'
    refused "model:3: '0.7x' is not a number" 's/H 0.75/H 0.7x/'
    refused 'no marginal for frame type P' '/marginal P/d'
    refused 'does not follow' 's/0.9 400/0.9 150/'
    refused 'not a model file' 1d
}

@test "a given pattern is checked against the types" {
    warns 'follow the pattern' "ssgen-seq -n 1200 -s 1 | awk '{ print (NR % 12 == 1 ? \"I\" : \"P\"), \$1 }' | ssfit -c 2 --gop IPP"
}

@test "a twin of small counts keeps their correlation" {
    exits 0 'ssgen-fgn -n 2^16 -s 1 | ssmarg poisson:mean=0.5 >counts; ssfit -o model counts; ssacf -k 1 counts'
    own=$(cell 1 2)
    exits 0 'ssgen-fgn --model model -n 2^16 -s 2 | ssmarg --model model | ssacf -k 1'
    near "$(cell 1 2)" "$own" 0.056 # a twin's has standard error 0.014; ties alone cost 0.09
}

@test "a chance difference in burstiness does not displace FGN" {
    quiet 'ssgen-fgn -H 0.9 -n 4096 -s 10 -b | ssmarg lognormal -b | ssfit -q'
    equal "$(cell process 2)" fgn
}
