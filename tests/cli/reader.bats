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
    reads 'size\n1.5\n-20\n3\xc2\xa0000\n'
    reads "1.5\n-20\n3'000\n"
    reads 'U\n1.5\n-20\n3000\n'
}

@test "a byte-order mark chooses the encoding, and without one text is UTF-8" {
    for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do
        gives '1.5 2' "printf '\xef\xbb\xbfgröße\r\n1.5\r\n2\r\n' | iconv -f UTF-8 -t $encoding | ssbin --sum 1 -c größe"
    done
    for encoding in UTF-16LE UTF-16BE; do
        fails 1 'stdin:1:~~not UTF-8 text' "printf 'x\r\n1.5\r\n2\r\n' | iconv -t $encoding | ssbin --sum 1"
    done
}

@test "bytes that are not UTF-8 stay as they are in a table, and leave JSON valid" {
    need jq
    printf 'St\xe4dte,x\nK\xf6ln,1\nK\xf6ln,3\n\xc3\xa9\xed\xa0\x80\xf5\x80\x80\x80,5\n' >file
    exits 0 'ssstat --by 1 file'
    equal "$(sed -n 2p out | cut -f1,3)" "$(printf 'K\xf6ln\t2')"
    exits 0 'ssstat --by 1 --json file | iconv -f UTF-8 -t UTF-16 | iconv -f UTF-16 -t UTF-8'
    equal "$(jq -r '."St?dte"' out | xargs)" 'K?ln é???????'
}

@test "tables" {
    reads 'Run of Monday\n\nday,Size\nMon,1.5\nTue,-20\nWed,3000\n' '-c size'
    reads 'Gr\xf6\xdfe;t\n1,5;a\n-20;b\n3000;c\n' '-c 1'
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
    fails 1 "file:1:~~'1,234'~~--decimal comma" 'ssbin --sum 1 file'
    gives '1.234 5.678' 'ssbin --sum 1 --decimal comma file'
    gives '1234 5678' 'ssbin --sum 1 --decimal point file'
    gives '234 678' 'ssbin --sum 1 --delimiter , -c 2 file'
}

@test "a table is never silently one series" {
    fails 1 "1 'time', 2 'type'" "ssbin --sum 1 $FIXTURES/table.csv"
    fails 1 'this is a table' "printf '1 7 2\n2 5 1\n3 9 4\n4 1 3\n' | ssstat"
    warns 'read in order' "printf '4 7\n2 5\n3\n' | ssbin --sum 1"
    equal "$(xargs <out)" '4 7 2 5 3'
}

@test "nothing is dropped or added silently" {
    fails 1 "stdin:2:~~'about 5'~~not a number" "printf 'a,b\n1,about 5\n2,6\n3,7\n4,8\n' | ssstat -c b"
    fails 1 'stdin:4: this row sums up' "printf 'a,b\n1,5\n2,6\nTotal,11\n' | ssstat -c b"
    fails 1 'stdin:3: this row has 1 field' "printf '1 5\n2 6\n7\n' | ssstat -c 2"
    warns 'stdin:2: blank lines' "printf '1\n\n2\n' | ssstat"
    fails 1 'not a finite number' "printf '1\ninf\n' | ssstat"
}

@test "missing values" {
    for word in '' NA NaN null U -- 'No data' -1.#IND; do
        printf 't,x\n1,5\n2,%s\n3,7\n' "$word" >file
        fails 1 'file:3:~~--missing' 'ssbin --sum 1 -c x file'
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
    fails 1 'ssbin --width' 'echo 99 | sspkt --slot 1 --to pcap | ssbin --sum 1'
    fails 1 'save -ascii' "printf 'MATLAB 5.0 MAT-file\0\0\0\0\0' | ssstat --from f64"
    fails 1 'rrdtool fetch' "printf 'RRD\0000003' | ssstat"
    fails 1 'JSON' "printf '[\n 1,\n 2\n]\n' | ssstat"
    fails 1 'without --json' 'seq 9 | ssacf --json >file; ssplot file'
    fails 1 '--from f64' 'ssgen-seq -n 99 -s 1 --to f64 | ssstat'
    fails 1 'this is text' 'seq 99 | ssstat --from f64'
    fails 1 'cut short' "head -c 29 $FIXTURES/version-1.bin | ssstat"
    fails 1 'later selfsim' "printf 'SSBIN\3\xf8\x7f' | ssstat"
}

@test "points that may separate thousands are ambiguous, unless some number settles it" {
    fails 1 'both 860 and 20.741 is ambiguous' "printf '%s\n' 20.741 860 | ssbin --sum 1"
    { yes 1.539 | head -200; echo 64; yes 6.360 | head -9000; } >file
    fails 1 'file:202:~~64 and 6.360' 'ssbin --sum 1 file'
    gives '1539 64 6360' 'ssbin --sum 1 --decimal comma file | uniq'
    gives '1.539 64 6.36' 'ssbin --sum 1 --decimal point file | uniq'
    gives '20.741 860 0.125' "printf '%s\n' 20.741 860 0.125 | ssbin --sum 1"
    gives '1.234 5' "printf '%s\n' 1.234 5 | ssbin --sum 1"
}

@test "rows of data are not dropped as titles" {
    fails 1 "stdin:1: 'timeout' is not a number" "printf '1 timeout\n2 5\n3 7\n4 6\n' | ssstat -c 2"
    fails 1 "stdin:1: 'down' is not a number" "printf '12:00:00,down\n12:00:01,5\n12:00:02,7\n' | ssstat -c 2"
    warns 'lines 1 to 2 hold numbers' "printf 'Run 5\nSeed 7\n1.5\n2.5\n3.5\n' | ssstat"
}

@test "borders are passed over, and text below the table is named" {
    reads '=========\n| Run 1 |\n|   |2  |\n| t | x |\n|-------|\n| a | 1.5 |\n| b | -20 |\n| c | 3000 |\n=========\n' '-c x'
    printf 't,n,x\n1,1,5\n2,1,6\n3,1,7\nSummary\nflows,bytes\n3,18\n' >file
    fails 1 'file:5:~~table ends' 'ssstat -c x --missing skip file'
    fails 1 "'-----' is not a number" "printf '1\n-----\n2\n' | ssstat"
}

@test "labelled cells, lists, runs of tabs, and several saved variables" {
    reads 'f|size=1.5|type=I\nf|size=-20|type=B\nf|size=3000|type=B\n' '-c size'
    fails 1 "'time=9' is not a number" "printf 'a size=1\nb size=2\nc time=9\n' | ssstat -c size"
    gives 78 "printf 'name,values\na,\nb,\"%s\"\n' \"\$(seq -s ' ' 12)\" | ssbin --sum 12 -c values"
    fails 1 '--delimiter space' "printf '1\t\t5\n2\t\t6\n' | ssstat -c 2"
    printf '# name: H\n# type: scalar\n0.8\n\n\n# name: x\n# rows: 2\n 5\n 6\n' >file
    fails 1 "'x'~~joined~~'H'~~--skip-lines 5" 'ssstat file'
    gives '5 6' 'ssbin --sum 1 --skip-lines 5 file'
}

@test "a name is never matched to a column by a silent guess" {
    reads '"Log of 14 Nov 2023",,\n"t","x","y"\n1,1.5,7,\n2,-20,8,\n3,3000,9,\n' '-c x'
    reads '"x","y"\n"1",1.5,7\n"2",-20,8\n"3",3000,9\n' '-c x'
    printf '"x","y"\n1,5,7\n2,6,8\n3,4,9\n' >file
    warns 'one name fewer' 'ssbin --sum 1 -c x file'
}

@test "headers behind a mark or a time, and cells written name>value" {
    reads '#path\tconn\n#fields\tuid\tx\n#types\tstring\tcount\na\t1.5\nb\t-20\nc\t3000\n' '-c x'
    reads '#Fields: date time x\n#Date: today\n2024-01-31 12:00:00 1.5\n2024-01-31 12:00:01 -20\n2024-01-31 12:00:02 3000\n' '-c x'
    fails 1 'stdin:5: another table' "printf '#fields a b\n1 2\n#fields a b\n1 2\n#fields b a\n2 1\n' | ssstat -c a"
    reads 'Linux (n1) 11/14/23\n\n12:59:58 PM IFACE y x\n12:59:59 PM lo 1 1.5\n01:00:00 PM lo 2 -20\n\n01:00:00 PM IFACE y x\n01:00:01 PM lo 3 3000\n' '-c x'
    reads 'START now\nRECV seq>0 x>1.5\nRECV seq>1 x>-20\nRECV seq>2 x>3000\n' '-c x --where 1=RECV'
}

@test "spare words at the end of a row are harmless, and spare numbers are not" {
    reads 'f,1.5,I,side_data,note\nf,-20,B\nf,3000,P,side_data\nf,9,X\nf,9,X\n' '-c 2 -n 3'
    fails 1 'stdin:3: this row has 4 fields' "printf 'f,1,I\nf,2,B\nf,3,5,P\nf,4,B\n' | ssstat -c 2"
}

@test "JSON Lines are named, with the page that converts them" {
    fails 1 'stdin:~~JSON~~selfsim-sources(7)' "echo '{\"t\": 1, \"x\": 2}' | ssstat"
}

@test "nanoseconds in a NumPy file keep all their digits" {
    cat >save.py <<'END'
import numpy as np
times = 1700000000 * 10 ** 9 + 1 + 7 * np.arange(2000)
np.save("signed", times)
np.save("unsigned", times.astype(">u8"))
np.save("dates", times.astype("M8[ns]"))
END
    sh "$ROOT/tests/python.sh" save.py
    fails 1 'holds times' 'ssbin --gaps dates.npy'
    sed 's/.*convert it with /import numpy; /; s/, and give.*//; s/FILE/"dates.npy"/; s/OUT/"whole"/' err >save.py
    sh "$ROOT/tests/python.sh" save.py
    for file in signed unsigned whole; do gives 7e-09 "ssbin --gaps --time-unit ns $file.npy | uniq"; done
}

@test "NumPy files of every plain type are read, and others are refused" {
    cat >save.py <<'END'
import numpy as np
for t in "<f8 >f8 <f4 >f4 i1 <i2 >i2 <i4 >i8".split():
    np.save("signed" + t.replace("<", "l").replace(">", "b"), np.array([1, -20, 127], t))
np.save("signed-column", np.array([[1.0], [-20], [127]]))
np.lib.format.write_array(open("signed-2.npy", "wb"), np.array([1, -20, 127]), version=(2, 0))
np.save("unsigned", np.array([255, 65535], ">u2"))
np.save("long", np.arange(100000, dtype="i4"))
np.save("fields", np.array([(0.5, 7), (1.5, 9)], [("time", "f8"), ("size", "i8")]))
np.save("matrix", np.ones((3, 2)))
np.save("complex", np.ones(3, complex))
END
    sh "$ROOT/tests/python.sh" save.py
    for file in signed*.npy; do gives '1 -20 127' "ssbin --sum 1 $file"; done
    gives '255 65535' 'ssbin --sum 1 unsigned.npy'
    same 'seq 0 99999' 'cat long.npy | ssbin --sum 1'
    fails 1 '[:, 0]' 'ssstat matrix.npy'
    fails 1 'astype(float)' 'ssstat complex.npy'
    fails 1 'named fields' 'ssstat fields.npy'
    advice=$(sed 's/.* with //; s/OUT/"one"/; s/FILE/"fields.npy"/; s/NAME/"size"/' err)
    sh "$ROOT/tests/python.sh" -c "import numpy; $advice"
    gives '7 9' 'ssbin --sum 1 one.npy'
    fails 1 'cut short by 2 samples' 'head -c -8 long.npy | ssstat'
    fails 1 'more follows' 'cat long.npy long.npy | ssstat'
}
