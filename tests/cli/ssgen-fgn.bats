#!/usr/bin/env bats

load ../helpers

@test "every method gives any length" {
    for method in $(methods ssgen-fgn); do
        gives '1 2 3 1009' "for n in 1 2 3 1009; do ssgen-fgn -m $method -n \$n | wc -l; done"
    done
    for taps in 2 4 20; do
        gives 100 "ssgen-fgn -m dw --taps $taps -n 100 | wc -l"
    done
}

@test "--list says how exact each method is, its cost and when to choose it" {
    for program in ssgen-fgn ssgen-seq; do
        gives $((3 * $(methods $program | wc -l))) "$program --list | grep -cE '^ *(accuracy|cost|choose it):'"
    done
}

@test "--mean, --sd, --peakedness and --cumulative scale by theory" {
    same 'ssgen-fgn -n 99 -s 1 | ssmarg normal:mean=8,sd=4 --digits 8' 'ssgen-fgn -n 99 -s 1 --mean 8 --sd 4 --digits 8'
    same 'ssgen-fgn -n 99 -s 1 --mean 8 --peakedness 2' 'ssgen-fgn -n 99 -s 1 --mean 8 --sd 4'
    same 'ssgen-fgn -n 99 -s 1 | ssbin --sum 99' 'ssgen-fgn -n 99 -s 1 --cumulative | tail -1'
}

@test "--acf takes the report of ssacf" {
    gives 500 'ssgen-seq -n 500 -s 1 | ssacf -k 499 >acf; ssgen-fgn --acf acf -n 500 | wc -l'
}

@test "what cannot be made is refused with the reason" {
    printf '1\n0.9\n0\n' >acf
    fails 1 'cannot be embedded' 'ssgen-fgn --acf acf -n 50'
    fails 1 'not positive definite' 'ssgen-fgn --acf acf -n 50 -m hosking'
    fails 2 'unstable' 'ssgen-fgn --process farima --ar 0.7,0.4 -n 9'
    fails 2 'H must be in (0, 1)' 'ssgen-fgn -H 1 -n 9'
    fails 2 'plain FGN only' 'ssgen-fgn -m rmd --process farima -n 9'
    fails 2 'does not use --taps' 'ssgen-fgn --taps 4 -n 9'
    fails 2 'infinite variance' 'ssgen-fgn --for pareto:shape=1.5 -n 9'
    fails 2 'a method of ssgen-seq' 'ssgen-fgn -m srp -n 9'
    fails 2 'give the length' 'ssgen-fgn'
}

@test "hosking says so before a long run" {
    exits 124 'timeout 2 ssgen-fgn -m hosking -n 2^21 -b'
    has err 'O(n^2)'
}
