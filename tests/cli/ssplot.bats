#!/usr/bin/env bats
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

series='ssgen-fgn -n 5000 -s 1 --mean 9 -b'

# These two run a command that ends in ssplot, and leave its script in the file out.
labels() {
    quiet "$1 --to gnuplot" >&2 && grep '^set label' out | cut -d'"' -f2 | xargs
}

legend() {
    quiet "$1 --to gnuplot" >&2 && grep keyentry out | sed 's/.* title "\([^"]*\)".*/\1/' | paste -sd '|'
}

curve() {
    sed -n "/^.curve$1 <</,/^END/p" out | sed '1d; $d'
}

ticks() {
    grep "^set $1tics" out | grep -o '"[^" ,]\+"' | xargs
}

@test "each report gets its own axes with no flags" {
    drawn() {
        quiet "$series | $2 | ssplot --to svg"
        has out "$1"
    }
    drawn value cat
    drawn autocorrelation 'ssacf --against fgn -H 0.8'
    drawn 'index of dispersion for counts' 'sshurst -m all --points'
    drawn periodogram-boxed 'sshurst -m all'
    drawn 'start of the window' 'sshurst -q --window 1000'
    drawn 'Haar wavelet variance' 'sshurst -q --by-scale --points'
    drawn 'time scale (s)' 'sshurst -q --by-scale --slot 1ms'
    drawn 'time scale (samples)' 'sshurst -q --by-scale --window 1000'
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
    quiet 'ssplot --to svg --legend "$TEXT" --unit "<&>" -c 1 "$TEXT"'
    has out '&lt;&amp;>'
    quiet 'ssplot --to svg -y 2 --by 1 "$TEXT" "$TEXT"'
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

@test "a report's kind does not depend on its values" {
    printf '# metric\tbuffer\tvalue\n' >report
    printf '%s\t%s\t%s\n' loss 1 0.1 capacity 1 5 load 1 0.5 loss 2 0.01 capacity 2 7 load 2 0.4 >>report
    equal "$(labels 'ssplot report')" 'buffer loss ratio'
    equal "$(labels 'ssplot --where metric=capacity --unit kB report')" 'buffer (kB) capacity (kB per slot)'
    equal "$(labels 'grep -v load report | ssplot')" 'buffer loss ratio buffer capacity'
    equal "$(labels "$series | ssqueue -q --slot 10ms --target-loss 0.01 --buffer 10ms,50ms --units kbit/s,ms | ssplot")" \
        'buffer (ms) capacity (kbit/s)'
    equal "$(curve 0 | cut -d' ' -f1 | xargs printf '%.3f ')" '10.000 50.000 '
}

@test "several files are overlaid, and named by the legend or by themselves" {
    mkdir a b
    seq 9 | ssacf -k 3 | tee H=0.6.tsv a/x.tsv b/x.tsv >plain.tsv
    equal "$(legend 'ssplot H=0.6.tsv plain.tsv <(cat plain.tsv)')" 'H = 0.6|plain|report 3'
    equal "$(grep -c '^plot' out)" 1
    equal "$(legend 'ssplot a/x.tsv b/x.tsv')" 'a/x.tsv|b/x.tsv'
    equal "$(legend 'cat plain.tsv plain.tsv | ssplot --legend H=0.6,0.8,trace - plain.tsv')" 'H = 0.6|H = 0.8|trace'
    equal "$(grep keyentry out | grep -o 'dt [^ ]*' | sort -u | wc -l)" 3
    fails 2 '1 name~~number 2' 'ssplot --legend a plain.tsv plain.tsv'
}

@test "words for x make a list down the side, but a word among numbers is an error" {
    printf '%s\n' 'method y lo hi' 'first 5 4 6' 'second 7 6 9' >table
    quiet 'ssplot -x method -y y --to gnuplot table'
    equal "$(ticks y)" 'first second'
    equal "$(curve 0 | cut -d' ' -f1,2 | xargs)" '5 0 7 1'
    fails 1 "'x7' is not a number" "printf '1 5\nx7 6\n' | ssplot -x 1 -y 2"
}

@test "--by takes several columns, and --where chooses rows" {
    printf '%s\n' 'H how x y' '0.6 a 1 1' '0.6 b 1 2' '0.80 a 1 3' '0.80 a 2 4' '0.9 a 1 5' >table
    equal "$(legend 'ssplot -x x -y y --by H,how --where H=0.6,H=0.8 table')" 'H = 0.6, a|H = 0.6, b|H = 0.80, a'
    equal "$(curve 2 | cut -d' ' -f1,2 | xargs)" '1 3 2 4'
    equal "$(grep keyentry out | grep -o 'pt [0-9]*' | sort -u | wc -l)" 3
    fails 1 'no row~~--where' 'ssplot -x x -y y --where how=c table'
    quiet 'ssplot -c y --where how=a,H=0.8 --to gnuplot table'
    equal "$(curve 0 | cut -d' ' -f1,2 | xargs)" '1 3 2 4'
    fails 2 COLUMN=VALUE 'ssplot --where how table'
}

@test "intervals are drawn, and doubtful ones and empty runs are marked" {
    printf '# metric\tbuffer\tvalue\tlo\thi\tat\tnote\n' >report
    printf 'loss\t%s\t%s\t%s\t%s\tNA\t%s\n' 1 0.1 0.09 0.11 NA 10 2e-4 1e-4 3e-4 correlated \
        100 0 NA NA none-observed >>report
    equal "$(legend 'ssplot report')" 'no trusted interval|none seen'
    equal "$(curve 0 | head -2 | xargs printf '%g ')" '1 0.1 0.09 0.11 0 10 0.0002 0.0001 0.0003 1 '
    equal "$(ticks y)" '10^{-4} 10^{-3} 10^{-2} 10^{-1}'
    quiet "printf '%s\n' '1 2' '1 4' '1 9' '2 5' '2 5' | ssstat --by 1 | ssplot --to gnuplot"
    equal "$(curve 0 | head -1)" '1 5 0 13.9566859 0'
}

@test "ranges are obeyed, and a narrow one shows single samples" {
    seq 1e5 >long
    quiet 'ssplot long --xrange 500:502 --yrange :600 --to gnuplot'
    equal "$(curve 0 | cut -d' ' -f2 | xargs)" '500 501 502'
    has out 'xrange [500:502]' && has out ':600]'
    quiet 'ssplot long --slot 10ms --xrange 1:1.02 --to gnuplot'
    equal "$(curve 0 | cut -d' ' -f1,2 | xargs printf '%g ')" '1 100 1.01 101 1.02 102 '
    fails 2 'two rising numbers' 'seq 9 | ssplot --xrange 5:1'
    fails 2 'above zero' 'seq 9 | ssplot --log y --yrange 0:'
}

@test "a long series is drawn as the mean of each stretch, inside its envelope" {
    equal "$(legend 'seq 100000 | ssplot')" 'mean of each 256 samples|least to greatest sample'
    equal "$(curve 1 | sed -n '1p; $p' | xargs)" '128.5 128.5 1 256 0 99920.5 99920.5 99841 100000 0'
}

@test "--scales gives block means, beside a copy that has the same samples in another order" {
    quiet 'seq 10000 | ssplot --scales -s 1 --to gnuplot'
    equal "$(grep -c '^plot' out)" 10
    equal "$(curve 0 | head -2 | xargs)" '50 50.5 0 100 0 150 150.5 100 200 0'
    equal "$(curve 2 | awk '{ sum += $2; far += ($2 < 3500 || $2 > 6500) } END { printf "%.1f %d", sum / NR, far }')" '5000.5 0'
    fails 1 'too few for --scales' 'seq 99 | ssplot --scales'
}

@test "on white noise every method's fit lies along its line for H = 0.5" {
    ssgen-fgn -H 0.5 --mean 9 -n 2^16 -s 1 -b >noise
    for method in $(methods sshurst | grep -vx 'mfdfa\|whittle-robust') 'absolute --moment 2'; do
        quiet "sshurst -q -m $method --points noise | ssplot --to gnuplot"
        has out '"H = 0.5"'
        for number in 1 2; do
            curve $number | awk -v method="$method" '
                { x = method ~ /wavelet/ ? $1 * log(2) : log($1); y = method ~ /wavelet/ ? $2 * log(2) : log($2) }
                NR == 1 { x0 = x; y0 = y } END { print (y - y0) / (x - x0) }' >"slope$number"
        done
        near "$(cat slope1)" "$(cat slope2)" 0.2 # a slip in a slope would be 0.5 or more
    done
}

@test "the table of a fit is one picture of three panels" {
    printf '# panel\tbuffer\tloss\tx\ttrace\ttwin\tlo\thi\n' >report
    printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n' marginal NA NA 0.75 3 4 NA NA variance NA NA 1 2 2.5 NA NA \
        capacity 5 0.01 1 7 8 6 9 >>report
    equal "$(legend 'ssplot report')" 'trace|twin|trace, loss 0.01|twin, loss 0.01'
    equal "$(grep -c '^plot' out) $(curve 1 | cut -d' ' -f1,2) $(curve 5)" '3 4 0.25 1 8 6 9 0'
}

@test "text fills the terminal, and its ticks stay apart" {
    need script
    ssgen-fgn -H 0.67 -n 9999 -s 1 | sshurst -q -m all >report
    for width in 50 80 150; do
        SHELL=/bin/sh script -qec "stty cols $width rows 40; ssplot report" /dev/null </dev/null | tr -d '\r' >out
        equal "$(wc -L <out)" $((width - 1))
        grep -A1 -- '^ *+----' out | tail -1 | xargs -n 1 >shown
        [ "$(wc -l <shown)" -ge 2 ]
        sort -cug shown
        equal "$(awk '{ print length }' shown | sort -u | wc -l)" 1
    done
}

@test "odd values give a picture or a reason" {
    for values in 5 '0 0' '1e-310 2e-310' '1e15 1000000000000001' '1e9 1000000000.01'; do
        quiet "printf '%s\n' $values | ssplot"
        quiet "printf '%s\n' $values | ssplot --to svg"
    done
    quiet "printf '%s\n' 1e-290 1e290 | ssplot --log y"
    fails 1 'too large' "printf '%s\n' 1e308 -1e308 | ssplot"
}

@test "a formula for the tail alone is drawn with the loss" {
    printf '# metric\tbuffer\tvalue\tlo\thi\tat\tnote\ttheory\tformula\n' >report
    printf '%s\t%s\t%s\tNA\tNA\t%s\tNA\t%s\t%s\n' loss 5 0.1 NA NA NA tail inf NA 5 0.3 Norros >>report
    equal "$(labels 'ssplot report')" 'buffer loss ratio'
    equal "$(curve 1 | cut -d' ' -f1,2)" '5 0.3'
}
