#!/usr/bin/env bats

load ../helpers

@test "a model stands alone, and its twin fits to the same" {
    exits 0 'ssgen-fgn -H 0.7 -n 2^14 -s 1 | ssmarg gamma:shape=2,scale=5 | ssfit --process fgn -o model'
    has model chosen
    has err 'capacity to within'
    [ "$(grep -vc warning err)" -eq 2 ] # the tables are in the model
    [ "$(sed "/^change/,/^end/d" model | grep -vc "^#")" -lt 45 ]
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
    same 'ssfit --marginal gamma --sample-unit B -c 2 table | sed /^end/q' 'ssfit --marginal gamma --gop IBP sizes | sed /^end/q'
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
    refused 'install a later selfsim' 's/model 1/model 99/'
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

@test "the same input gives the same model, with a table for ssplot" {
    ssgen-seq -m mwm -n 1000 --sd 2 -s 1 >x
    same 'ssfit --twin cascade x' 'SELFSIM_CPU=portable ssfit --twin cascade --report table x -j 3'
    has out 'twin cascade'
    equal "$(cut -f1 table | uniq | xargs)" '# panel marginal variance capacity'
    own=$(awk '$1 == "capacity" { print $2, $3, $5; exit }' table)
    read -r buffer loss capacity <<<"$own"
    exits 0 "ssqueue --buffer $buffer --target-loss $loss x"
    near "$(cell capacity 3)" "$capacity" 0.001
}

@test "a short, constant, negative or mostly zero series gives a model or a reason" {
    fails 1 'too few' 'seq 9 | ssfit'
    fails 1 'constant' 'seq 999 | sed s/.*/3/ | ssfit'
    exits 0 'ssgen-seq -n 999 -s 1 | ssfit'
    has err 'no capacity was checked'
    fails 1 'none of them negative' 'ssgen-seq -n 999 -s 1 | ssfit --twin cascade'
    for n in 40 300; do
        warns 'one or two bursts' "seq $n | sed '1!s/.*/0/' | ssfit | sstwin -n 9"
    done
}

@test "IDR and H are key frames, and an irregular GOP keeps its mix" {
    awk 'BEGIN {
        for (t = 0; t < 3000; t++) {
            key = --left <= 0
            if (key) left = 3 + (state = (state * 75 + 74) % 65537) % 23
            print key ? (t ? "IDR" : "H") : "P", (key ? 900 : 100) + t * 37 % 50
        } }' >frames
    exits 0 'ssfit -c 2 --process fgn -o model frames'
    has err 'gop is irregular'
    exits 0 'ssstat -q -c 2 frames'
    own=$(cell mean 2)
    exits 0 'sstwin model -n 1e6 -s 1 -b | ssstat -q'
    near "$(cell mean 2)" "$own" 3.6 # 2% of it
}

@test "a twin keeps the peak of its cycle, or says that it does not" {
    ssgen-fgn -H 0.5 -n 2880 -s 1 -b | ssmarg gamma:shape=10,scale=10 | awk '{ print $1 * (NR % 24 == 3 ? 5 : 1) }' >night
    warns 'at the peak of the cycle' 'ssfit --twin gaussian night'
    equal "$(cell selfsim-model 2) $(cell profile 4) $(cell sharing 2)" '4 common '
    exits 0 'ssfit --twin gaussian --period 24 --cycle own night'
    equal "$(cell selfsim-model 2) $(cell profile 4) $(cell sharing 2)" '4 own chosen'
    warns 'changes nothing' 'ssfit --twin gaussian --period 0 --cycle own night'
}

@test "a second cycle is named, unless it is a harmonic of the first" {
    ssgen-fgn -H 0.5 -n 4032 -s 1 -b | ssmarg gamma:shape=10,scale=10 |
        awk '{ print $1 * (1 + 0.3 * sin(NR * atan2(0, -1) / 144)) }' >day
    awk '{ print $1 * (NR % 7 == 3 ? 4 : 1) }' day >two
    warns 'a second cycle, of about 28' 'ssfit --twin gaussian two'
    awk '{ print $1 * (NR % 12 == 3 ? 1.3 : 1) }' day >hourly
    exits 0 'ssfit --twin gaussian hourly'
    equal "$(cell profile 3) $(grep -c 'second cycle' err)" '288 0'
}

@test "a damaged twin is refused" {
    refused() {
        sed "$2" "$FIXTURES/version-2.model" >model
        fails 1 "$1" 'sstwin -n 9 model'
    }
    refused "unknown entry 'length'" 's/model 2/model 1/'
    refused 'cut short' '/^splits/q'
    refused 'blocks must be from 4 to 256' 's/^blocks.*/blocks 999/'
    refused "'classes' should come here" '/^classes/d'
}

@test "a table with no column chosen may be one of packets" {
    printf 'at,size\n0.1,60\n0.2,70\n' >table
    fails 1 '-c TIMES --weight SIZES' 'ssfit table'
    exits 1 'ssfit -c other table'
    exits 1 'ssfit -c other table 2>&1 | grep packet'
}
