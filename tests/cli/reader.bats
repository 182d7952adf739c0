#!/usr/bin/env bats
# The files that people really have.

load ../helpers

# reads FORMAT [OPTIONS]: printf's output holds the series 1.5 -20 3000.
reads() {
    # shellcheck disable=SC2059 # the format is the file
    printf -- "$1" >file
    gives '1.5 -20 3000' "ssbin --sum 1 ${2:-} file"
}

@test "line ends, marks, comments and spellings" {
    reads '1.5\r\n-20\r\n3000\r\n'
    reads '1.5\r-20\r3000'
    reads '\xef\xbb\xbf1.5\n-20\n3000\n\n\n'
    reads '# a\n%% b\n\n1.5 # c\n-20\n# d\n3000\n'
    reads '+1.5\n\xe2\x88\x9220\n3.0D+03\n'
    reads 'bytes\n"1.5"\n"-20"\n"3000"\n'
    reads '1,5\n-20\n3000\n'
}

@test "UTF-16, with a mark or without" {
    for encoding in UTF-16 UTF-16LE UTF-16BE; do
        gives '1.5 2' "printf 'x\r\n1.5\r\n2\r\n' | iconv -t $encoding | ssbin --sum 1"
    done
}

@test "tables" {
    reads 'Run of Monday\n\nday,Size\nMon,1.5\nTue,-20\nWed,3000\n' '-c size'
    reads 'Gr\xf6\xdfe;t\n1,5;a\n-20;b\n3000;c\n' '-c größe'
    reads 'when\tx\n2024-01-01 10:00\t1.5\n2024-01-01 10:01\t-20\n2024-01-01 10:02\t3000\n' '-c 2'
    reads '   t      x\n   1    1.5\n   2    -20\n  10   3000\n' '-c X'
    reads '"a, b","x"\n"c, d",1.5\n"e ""f""",-20\n"g",3000\n' '-c x'
}

@test "a whole series on one very long line" {
    for separator in ' ' ', ' ';'; do
        seq 400000 | awk -v ORS="$separator" '{ print $1 % 7 }' >line
        gives 1200003 'ssbin -c all --sum 400000 line'
    done
}

@test "the locale changes nothing" {
    localedef -i de_DE -f UTF-8 "$PWD/de_DE.UTF-8" 2>/dev/null || skip 'the German locale cannot be built'
    export LOCPATH=$PWD
    gives 0,5 'LC_ALL=de_DE.UTF-8 env printf %.1f 5e-1'
    gives 2.5 'echo 1 | LC_ALL=de_DE.UTF-8 ssmarg normal:mean=0.5,sd=2'
}

@test "what is ambiguous names the flag that settles it" {
    printf '1,234\n5,678\n' >file
    fails 1 "file:1: '1,234' is ambiguous: give --decimal comma" 'ssbin --sum 1 file'
    gives '1.234 5.678' 'ssbin --sum 1 --decimal comma file'
    gives '1234 5678' 'ssbin --sum 1 --decimal point file'
    gives '234 678' 'ssbin --sum 1 --delimiter , -c 2 file'
}

@test "a table is never silently one series" {
    fails 1 "the columns are 1 'time', 2 'type'" "ssstat $FIXTURES/table.csv"
    fails 1 'this is a table' "printf '1 7\n2 5\n3 9\n4 1\n' | ssstat"
    warns 'read in order' "printf '4 7\n2 5\n3\n' | ssbin --sum 1"
    equal "$(xargs <out)" '4 7 2 5 3'
}

@test "nothing is dropped or added silently" {
    fails 1 "stdin:2: 'about 5' is not a number" "printf 'a,b\n1,about 5\n2,6\n3,7\n4,8\n' | ssstat -c b"
    fails 1 'stdin:4: this row sums up' "printf 'a,b\n1,5\n2,6\nTotal,11\n' | ssstat -c b"
    fails 1 'stdin:3: this row has 1 field' "printf '1 5\n2 6\n7\n' | ssstat -c 2"
    warns 'stdin:2: blank lines' "printf '1\n\n2\n' | ssstat"
    fails 1 'not a finite number' "printf '1\ninf\n' | ssstat"
}

@test "missing values" {
    for word in '' NA NaN null; do
        printf 't,x\n1,5\n2,%s\n3,7\n' "$word" >file
        fails 1 'file:3: a value is missing' 'ssbin --sum 1 -c x file'
    done
    for rule in 'skip:5 7' 'zero:5 0 7' 'previous:5 5 7'; do
        warns '1 missing value' "ssbin --sum 1 -c x --missing ${rule%:*} file"
        equal "$(xargs <out)" "${rule#*:}"
    done
}

@test "a skipped value is reported even if the input is not read to its end" {
    warns 'missing value' "{ printf '1\nNA\n'; seq 99999; } >file; ssbin --sum 1 -n 5 --missing skip file"
}

@test "other kinds of file are recognised" {
    fails 1 zcat 'seq 9 | gzip >file; ssstat file'
    fails 1 'tshark -r' "printf '\xd4\xc3\xb2\xa1\2\0\4\0' | ssstat"
    fails 1 'without --json' 'seq 9 | ssacf --json >file; ssplot file'
    fails 1 'numpy.load' "printf '\x93NUMPY\1\0' | ssstat"
    fails 1 '--from f64' 'ssgen-seq -n 99 -s 1 --to f64 | ssstat'
    fails 1 'this is text' 'seq 99 | ssstat --from f64'
    fails 1 'cut short' "head -c 29 $FIXTURES/version-1.bin | ssstat"
    fails 1 'later selfsim' "printf 'SSBIN\2\xf8\x7f' | ssstat"
}
