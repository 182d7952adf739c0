#!/usr/bin/env bats
# What every program does alike.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

@test "help, version and bad options" {
    for program in $(programs); do
        quiet "$program --help"
        [ "$(sed -n '/^Most used:/,/^Example:/p' out | grep -cE '^ {2,6}-')" -ge 3 ]
        sed 24q out >screen
        has screen 'Example:'
        [ "$(wc -l <out)" -le 50 ]
        quiet "$program --help-all"
        has out --output
        equal "$(grep -oE '^ {2,6}(-., )?--[a-z-]+' out | sort | uniq -d)" ''
        quiet "$program --version"
        has out "$program (selfsim) 2."
        fails 2 "$program: unknown option --bogus" "$program --bogus"
        fails 2 'did you mean --verbose' "$program --verb"
        fails 2 '-o needs a value' "$program -o"
        fails 2 'whole number' "$program -j 1.5"
    done
}

@test "every reader names empty input, a non-number and a missing file" {
    for command in ssacf 'ssbin --sum 2' ssfit sshurst 'ssmarg normal' 'sspkt --slot 1' ssplot 'ssqueue --rate 1' ssstat; do
        fails 1 'no samples' "$command"
        fails 1 "stdin:3: 'x7' is not a number" "printf '1\n2\nx7\n' | $command"
        fails 1 'nowhere: cannot open' "$command nowhere"
    done
}

@test "counts take three spellings" {
    gives '1024 1000' 'ssgen-seq -n 2^10 | wc -l; ssgen-seq -n 1e3 | wc -l'
    fails 2 'whole number' 'ssgen-seq -n 1.5'
}

@test "-v shows a fresh seed that repeats the run" {
    exits 0 'ssgen-seq -n 5 -v'
    mv out fresh
    ssgen-seq -n 5 -s "$(grep -o 'seed=[0-9]*' err | cut -d= -f2)" | cmp - fresh
    [ "$(ssgen-seq -n 5)" != "$(cat fresh)" ]
}

@test "streams and programs draw different numbers from one seed" {
    gives 4 '{ for s in 0 1; do ssgen-seq -H .5 -n 1 -s 1 --stream $s; ssgen-fgn -H .5 -n 1 -s 1 --stream $s; done; } | sort -u | wc -l'
}

@test "every format carries the same samples, and cat joins binary files" {
    same 'ssgen-seq -n 9999 -s 1' 'ssgen-seq -n 9999 -s 1 -b | ssbin --sum 1'
    same 'ssgen-seq -n 9999 -s 1 --to f64' 'ssgen-seq -n 9999 -s 1 | ssbin --sum 1 --to f64'
    gives '0.5 -3' 'echo 0.5 -3 | ssbin -c all --sum 1 --to f32 | ssbin --from f32 --sum 1'
    gives '1 2 3' '{ seq 2 | ssbin --sum 1 -b; echo 3 | ssbin --sum 1 -b; } | ssbin --sum 1'
    gives '3.14 1e+20' 'printf "3.14159\n1e20\n" | ssbin --sum 1 --digits 3'
    fails 1 'cannot hold' 'echo 1e300 | ssbin --sum 1 --to f32'
}

@test "JSON has the report's names, and null for what does not exist" {
    quiet 'ssgen-fgn -n 999 -s 1 | sshurst -m rs --json'
    has out '{"method":"rs","H":0.'
    has out '"se":null,"lo":null,"hi":null,"n":999'
}

@test "a streaming tool passes on what it has when its input stalls" {
    mkfifo to from
    ssmarg normal:mean=10,sd=2 <to 3>&- | ssbin --sum 1 >from 3>&- &
    exec 7>to 8<from
    for x in 1 2; do
        echo $x >&7
        read -r -t 30 y <&8
        equal "$y" $((10 + 2 * x))
    done
    exec 7>&-
    wait
}

@test "progress shows on a terminal after two seconds, from one tool, unless -q" {
    need script
    SHELL=/bin/sh script -qec '{ seq 40; sleep 4; } | ssbin --sum 1 | ssbin --sum 1 >/dev/null' shown </dev/null
    has shown 'ssbin: 40 samples'
    SHELL=/bin/sh script -qec '{ seq 40; sleep 3; } | ssbin -q --sum 1 >/dev/null' shown </dev/null
    gives 0 'grep -c samples shown || true'
}
