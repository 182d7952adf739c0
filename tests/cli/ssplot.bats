#!/usr/bin/env bats
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

series='ssgen-fgn -n 5000 -s 1 --mean 9 -b'

@test "each report gets its own axes with no flags" {
    drawn() {
        quiet "$series | $2 | ssplot --to svg"
        has out "$1"
    }
    drawn value cat
    drawn autocorrelation 'ssacf --against fgn -H 0.8'
    drawn 'index of dispersion for counts' 'sshurst -m all --points'
    drawn periodogram-boxed 'sshurst -m all'
    drawn 'start of the window' 'sshurst --window 1000'
    drawn density 'ssstat --histogram'
    drawn 'P(X' 'ssstat --ccdf'
    drawn 'loss ratio' 'ssqueue -q --load 0.95 --buffer 1,3,9'
    drawn capacity 'ssqueue -q --target-loss 0.001 --buffer 1,3,9'
}

@test "the ending of -o picks the format" {
    for picture in a.svg:'<svg' a.png:PNG a.pdf:%PDF a.txt:value; do
        quiet "$series | ssplot -o ${picture%:*}"
        has "${picture%:*}" "${picture#*:}"
    done
    fails 2 'must end in' 'ssplot -o a.doc'
}

@test "thinning keeps the peaks" {
    quiet "seq 1000000 | awk '{ print (\$1 == 654321 ? 77777 : \$1 == 12345 ? -4444 : 1) }' | ssplot --to gnuplot"
    has out 77777
    has out -4444
    [ "$(wc -l <out)" -lt 20000 ]
}

@test "users' text stays text" {
    export TEXT=$'a\'b"c`touch made`\n!touch made\\'
    printf '"x`touch made`";"y\x27 @z"\n1;2\n2;3\n' >"$TEXT"
    quiet 'ssplot --to svg --title "$TEXT" --xlabel "$TEXT" -y 2 "$TEXT"'
    has out 'c`touch made`'
    has out "y' @z"
    quiet 'ssplot --to svg -c 1 "$TEXT"'
    has out 'x`touch made`'
    [ ! -e made ]
    gives 1 'ssstat -c 1 --json "$TEXT" | grep -cx "{\"statistic\":\"n\",\"value\":2}"'
}

@test "a missing gnuplot is named" {
    fails 1 'install gnuplot' "seq 9 | PATH=/nowhere $(command -v ssplot)"
}

@test "joined reports give a curve each, of what was asked for" {
    ssgen-seq -n 9999 -s 1 | ssmarg exponential >work
    for rate in 1.2 1.4 1.6; do ssqueue -q --rate $rate --buffer 1,2,4 work; done >joined
    for reports in 'cat joined' 'sed "2,\${/^#/d}" joined'; do
        quiet "$reports | ssplot --to gnuplot"
        has out 'loss ratio' && has out 'report 3'
        [ "$(grep -c capacity out)" -eq 0 ]
    done
    quiet 'ssqueue -q --target-loss 0.01 --buffer 5 work | ssplot --to gnuplot'
    has out capacity
}
