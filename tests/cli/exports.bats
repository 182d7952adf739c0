#!/usr/bin/env bats
# Tables from monitoring systems and simulators, whose rows are not one even series as they stand.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

# table HEADER AWK: writes the file, with a row for each of 1 to 200.
table() {
    { [ -z "$1" ] || echo "$1"; seq 200 | awk -v OFS=, -v OFMT=%.15g "{ x = \$1 * 37 % 101 } $2"; } >file
}

# The ssbin command that ends the warning in err, applied to the file.
mended() {
    sed -n 's/.* \(ssbin --width.*\) (--as-is.*/\1 file/p' err | sed 1q
}

@test "many absent rows are an error, and --missing fills them by time" {
    table time,x '$1 % 10 != 3 && $1 != 44 { printf "%.0f,%d\n", 1700000000000 + 60000 * $1, x }'
    for command in 'ssbin --sum 1' ssfit sshurst 'ssbin --sum 1 -n 20'; do
        fails 1 'file:4:~~21 of 200~~--missing' "$command file"
    done
    all="seq 200 | awk '{ x = \$1 * 37 % 101; absent = \$1 % 10 == 3 || \$1 == 44"
    same 'ssbin --sum 1 --missing zero file' "$all; print absent ? 0 : x }'"
    same 'ssbin --sum 1 --missing previous file' "$all; print last = absent ? last : x }'"
    same 'ssbin --sum 1 --missing skip file' 'sed 1d file | cut -d , -f 2'
}

@test "a few are bridged, though polls come early and late, and so are a few missing values" {
    table t,x '$1 != 90 && $1 != 91 { print 300 * $1 + x % 9, $1 }'
    same 'seq 200' 'ssbin --sum 1 --digits 9 file'
    has err 'file:91:~~2 missing~~bridged'
    table time,x '{ print 60 * $1, $1 == 7 ? "NA" : $1 } END { print 60 * 201, "NaN" }'
    same 'seq 200' 'ssbin --sum 1 file'
}

@test "a long table is placed as it streams, and must then stay in order" {
    seq 300000 | awk 'BEGIN { print "time x" } $1 != 299000 { print $1, $1 }' >file
    same 'seq 300000' 'ssbin --sum 1 --digits 9 file | awk "{ printf \"%d\\n\", \$1 }"'
    has err 'file:299001:~~1 missing'
    fails 1 'stdin:300001:~~steps back' '{ cat file; echo 5 5; } | ssbin -q --sum 1'
    fails 1 '--missing' '{ cat file; echo 400000 5; } | ssbin -q --sum 1'
}

@test "rows out of order, backwards or twice give the series of the sorted file" {
    table time,x '{ print 5 * ($1 * 77 % 200), $1 * 77 % 200 }'
    gives "$(seq 0 199 | xargs)" 'ssbin --sum 1 file'
    table time,x '{ print 1700009000 - 30 * $1 + x % 3, 201 - $1 }'
    gives "$(seq 200 | xargs)" 'ssbin --sum 1 file'
    gives "$(seq 200 | xargs)" '{ cat file; tail -9 file; } | ssbin --sum 1'
}

@test "a column is known for the time by its values, whatever its heading" {
    table 'port,Verkehr,Zeitpunkt' '{ print "a", x, 1700000100 + 300 * (201 - $1) }'
    same 'ssbin --sum 1 --slot 5min file' 'sed 1d file | cut -d , -f 2 | tac'
    fails 2 'file:~~60 s~~300 s' 'ssbin --sum 1 --slot 1min file'
}

@test "values and counters that are as large as times since 1970 are not taken for them" {
    table work '{ print 1700000000 + 1000003 * x }'
    same 'ssstat file' 'sed 1d file | ssstat'
    for header in in,out ifInOctets,ifOutOctets ''; do
        table "$header" '{ a += 1e6 + 1001 * x; b += x; print 1700000000 + a, b }'
        same 'ssbin --sum 1 -c 2 --counter file' 'grep -v u file | cut -d , -f 2 | ssbin --sum 1 --counter'
    done
    table in,out '{ a += 1e6 + 1001 * x; print 1700000000 + a, x }'
    fails 1 'choose a column' 'ssstat file'
}

@test "durations are values, though their heading says time" {
    table response_time '{ print x / 100 }'
    same 'ssstat file' 'sed 1d file | ssstat'
    table 'time,bytes' '{ print x / 100, $1 }'
    fails 1 -c 'ssstat file'
}

@test "even rows whose values begin late are no list of events" {
    table time,x '{ print 1700000000 + 60 * $1, ($1 > 150 ? x : "") }'
    fails 1 'choose a column' 'ssstat file'
    same 'ssstat -c x file' 'tail -50 file | cut -d , -f 2 | ssstat'
}

@test "series that take turns are not placed as one" {
    table time,host,bytes '{ print 1700000000 + 150 * $1, $1 % 2 ? "a" : "b", x }'
    fails 1 --where 'ssqueue -q file'
    quiet 'ssstat -q --where host=a --slot 5min file'
    table time,host,bytes '{ print 1700000000 + 300 * int($1 / 2), $1 % 2 ? "a" : "b", x }'
    fails 1 --where 'ssqueue -q file'
}

@test "a change of step, repeats and restarts are told apart" {
    table time,x '{ print $1 <= 100 ? 10 * $1 : 15 * $1 - 500, x }'
    fails 1 'file:102:~~step~~10 s to 15 s' 'ssbin --sum 1 -c x file'
    table time,x '{ print $1 <= 30 ? 300 * $1 : 60 * $1 + 7200, x }'
    fails 1 'file:32:~~step~~300 s to 60 s' 'ssbin --sum 1 -c x file'
    table 'time,link,x' '{ print int(($1 + 1) / 2), $1 % 2 ? "a b" : "c", x }'
    fails 1 'file:3:~~repeats~~100 of 200' 'ssbin --sum 1 -c x file'
    has err "--where 'link=a b'"
    quiet "ssbin --sum 1 -c x --where 'link=a b' file"
    table 'time,host,x' '{ print ($1 - 1) % 100, ($1 > 100), x }'
    fails 1 'file:102: the time restarts' 'ssbin --sum 1 -c x file'
    has err '--where host=0'
}

@test "a cell stays text in the command that is given" {
    for key in "it's" '$(touch ran)' '`touch ran`' 'a `column=1` b' '* ; touch ran' $'a\tb' '\"'; do
        for time in {1..20}; do printf '%s|%s|%s\n' "$time" "$key" 5 "$time" other 7; done >file
        fails 1 'the time repeats' 'ssbin --sum 1 -c 3 --delimiter "|" file'
        pick=$(sed 's/.*pick one with //; s/; drop any copies.*//' err)
        gives 240 "$(mended) | ssbin --sum 20"
        gives 100 "ssbin --sum 20 -c 3 --delimiter '|' $pick file"
    done
    [ ! -e ran ]
}

@test "clean tables draw no warning" {
    for rows in '1700000000 + 300 * $1 + x % 5' 'sprintf("%.3f", $1 / 30)' 'x' '$1 + x / 101' \
        'sprintf("%02d:%02d:00", (22 + int($1 / 60)) % 24, $1 % 60)' \
        'sprintf("%d-%02d-01", 2000 + int($1 / 12), $1 % 12 + 1)'; do
        for header in time,x ''; do
            table "$header" "{ print $rows, x }"
            quiet 'ssbin --sum 1 -c 2 file'
        done
    done
    table 'time,type,x' '{ print 40 * ($1 + ($1 % 3 ? -1 : 2)), $1 % 3 ? "B" : "P", x }'
    quiet 'ssbin --sum 1 -c x file'
    table 'time,host,x' '{ print $1, "h" int($1 / 70), x }'
    quiet 'ssbin --sum 1 -c x file'
}

@test "--where picks rows before their other cells are judged" {
    printf 'kind,n,x\na,1,5\nb,1,oops,more\na,2.0,6\nc,2,7\nSummary\n' >file
    gives '5 6' 'ssbin --sum 1 -c x --where kind=a file'
    gives 6 'ssbin --sum 1 -c x --where kind=a,2=2 file'
    gives 6 'ssbin --sum 1 -c x --where kind=a --where 2=2 file'
    gives '5 6 7' 'ssbin --sum 1 -c x --where kind=a,kind=c file'
    fails 1 "no row~~'z'~~kind" 'ssbin --sum 1 -c x --where kind=z file'
    fails 1 "no column 'sort'" 'ssbin --sum 1 -c x --where sort=a file'
    fails 2 COLUMN=VALUE 'ssbin --sum 1 -c x --where kind file'
    { seq 500 | sed 's/.*/note number & of many/'; printf 'v 1.5\nv 2.5\n'; } >file
    gives '1.5 2.5' 'ssbin --sum 1 -c 2 --where 1=v file'
}

@test "the events, nodes and vectors of simulators are not mixed in silence" {
    cp "$FIXTURES"/sources/* .
    fails 1 'pick one with --where 1=r' 'ssbin --width 9 -c 2 --weight 6 ns2.tr'
    fails 1 'pick one with --where 4=1' 'ssbin --width 9 -c 2 --weight 6 --where 1=r ns2.tr'
    gives 2300 'ssbin --width 9 -c 2 --weight 6 --where 1=r,4=1 ns2.tr'
    fails 1 'pick one with --where 1=r' 'ssbin --width 9 -c 2 ns3.tr'
    fails 1 'several nodes' 'ssbin --width 9 -c 2 --where 1=r ns3.tr'
    gives 3 "ssbin --width 9 -c 2 --where 1=r,$(sed 's/.*--where //; s/ (--as-is.*//' err) ns3.tr"
    fails 1 "'0' in 3~~'1' in 3~~--where vector=0" 'ssbin --sum 1 -c 4 omnet.vec'
    gives '500 900 700' 'ssbin --sum 1 -c value --where vector=0 omnet.vec'
    table series,x '{ print ($1 > 100 ? "in" : "out"), x }'
    fails 1 '--where series=out' 'ssbin --sum 1 -c x file'
}

@test "a measurement with the name of a series is not taken for one" {
    table run,x '{ print x % 3, x }'
    quiet 'ssbin --sum 1 -c x file'
    for run in '$1 % 3' 'int($1 / 70)' 'int(($1 - 1) / 10) % 2'; do
        table run,x "{ print $run, x }"
        fails 1 '--where run=' 'ssbin --sum 1 -c x file'
    done
}

@test "letters that are states do not stop the check for gaps" {
    table time,state,x '$1 != 50 { print $1, x % 2 ? "I" : "B", x }'
    warns 'bridged' 'ssbin --sum 1 -c x file'
    warns 'are uneven' 'ssfit -c x --twin gaussian -o model file'
    equal "$(grep -c '^gop' model)" 0
}

@test "rows that run backwards may change their step too" {
    table '' '{ print 1700000000 - ($1 <= 61 ? 300 * $1 : 1800 * $1 - 91500), x }'
    fails 1 'file:61:~~300 s~~1800 s' 'ssbin --sum 1 -c 2 file'
    warns 'file:61:~~300 s~~1800 s' 'ssplot --to gnuplot -c 2 file'
}

@test "a second table, or an event of another shape, is left out by the --where that is given" {
    table ,table,time,x '$1 == 101 { print "\n#note\n,table,time,x" } { print "", ($1 > 100), $1 % 101, $1 }'
    fails 1 'file:104: the header comes again' 'ssbin --sum 1 -c x file'
    same "ssbin --sum 1 -c x $(grep -o -e '--where.*' err) file" 'seq 100'
    table a,x '$1 == 101 { print "a,x" } { print x, $1 }'
    fails 1 'file:102:~~another table~~selfsim-sources(7)' 'ssbin --sum 1 -c x file'
    same 'sed 101q file | ssbin --sum 1 -c x' 'seq 100'
    sed '3a v 0.011 link-down 2 3' "$FIXTURES/sources/ns2.tr" >file
    fails 1 'file:4: this event has other fields' 'ssbin --width 9 -c 2 --weight 6 file'
    gives 2300 "ssbin --width 9 -c 2 --weight 6 $(grep -o -e '--where.*' err),4=1 file"
}

@test "closing rows without a time are left out, whatever their labels" {
    for time in '1700000000 + $1' '$1' 'sprintf("14/11/2023 11:%02d:%02d", $1 / 60, $1 % 60)'; do
        for closing in ',a,20100' 'Summen (200 Werte),,20100\nMittel,,100.5' '\n合計,a,7\n\n'; do
            table time,name,x "{ print $time, \"a\", \$1 } END { print \"$closing\" }"
            for command in 'ssbin --sum 1 -c x' 'ssbin --width 1 -c time --weight x'; do
                warns 'left out as' "$command file"
                seq 200 | cmp - out
            done
        done
    done
    table time,x '{ print 1700009000 - 30 * $1 + x % 3, 201 - $1 } END { print "Summe,20100" }'
    same 'seq 200' 'ssbin --sum 1 -c x file'
    table time,name,x '{ print $1, "a", $1 } END { print ",all,20100" }'
    warns 'left out as' 'ssstat -c x --by name file'
    table time,x '{ print $1, $1 } END { print "95th percentile,190" }'
    warns 'left out as' 'ssbin --sum 1 -c x file'
    table time,x '{ print $1 == 190 ? "late" : $1, $1 }'
    fails 1 'file:191:~~no time' 'ssbin --sum 1 -c x file'
}

@test "a last value that is the sum of the rest is named, and chance is not" {
    for rows in '{ print x; sum += x } END { print sum }' \
        '{ print "p" $1, x; sum += x } END { print "Yhteensä", sum; print "Keskiarvo", sum / 200 }'; do
        table '' "$rows"
        fails 1 'file:201: this value is the sum' 'ssbin --sum 1 -c -1 file'
        quiet 'sed 200q file | ssbin --sum 1 -c -1'
        equal "$(wc -l <out)" 200
    done
    quiet 'printf "%s\n" 0 0 2 0 1 0 0 3 | ssbin --sum 1'
    for seed in {1..100}; do
        quiet "ssgen-seq -n 30 -s $seed -b | ssmarg -q pareto:shape=1.2,min=1 | ssbin --sum 1"
    done
}

@test "--counter undoes wraps of 32 and 64 bits, exactly" {
    table time,octets '{ printf "%d,%.0f\n", $1, (total += 1e7 * x) % 2 ^ 32 }'
    same 'ssbin --sum 1 -c octets --counter file' "seq 2 200 | awk '{ print \$1 * 37 % 101 \"e7\" }' | ssbin --sum 1"
    same 'ssbin --sum 1 -c octets --counter file' 'ssbin --width 1 --weight 2 --counter file'
    same 'ssbin --sum 1 -c octets --counter file' 'ssbin --as-is --sum 1 -c 2 -b file | ssbin --sum 1 --counter'
    fails 1 'read it with --counter' 'ssbin --sum 1 -c octets file'
    gives '7 13 3' 'printf "%s\n" 18446744073709551601 18446744073709551608 5 8 | ssbin --sum 1 --counter'
}

@test "a reset is named, and so is what is no counter" {
    printf '%s\n' 3000000000 3000000900 3000001500 400 1000 >file
    warns 'file:4: the counter is reset' 'ssbin --sum 1 --counter file'
    equal "$(xargs <out)" '900 600 400 600'
    fails 1 'stdin:3:~~1010 to 990' 'printf "%s\n" 1000 1010 990 | ssbin --sum 1 --counter'
    warns '2 missing values' 'printf "%s\n" 1 3 NA 10 14 | ssbin --sum 1 --counter --missing zero'
    equal "$(xargs <out)" '2 0 0 4'
    fails 2 "for a table's --weight" 'seq 9 | ssbin --width 1 --counter'
}

@test "units are scaled, or refused with the way out" {
    gives '4350 1250000 0' 'printf "t,x\n1,4.35 kB/s\n2,1.25 MB/s\n3,0\n" | ssbin --sum 1 -c x | sed 1d'
    gives '900000 2000000 0.0125' 'printf "a;900 kb/s\nb;2 Mb/s\n" | ssbin --sum 1 -c 2 | sed 1d; echo 12.5ms | ssbin --sum 1'
    warns 'every value is given in KBytes' 'printf "a 512 KBytes\nb 1.5 MBytes\n" | ssbin --sum 1 -c 2'
    equal "$(xargs <out)" '# selfsim-axis unit=KiB 512 1536'
    gives '# selfsim-axis unit=Mbit/s 2.5 3' 'printf "a 2.5 Mbits/sec\nb 3 Mbits/sec\n" | ssbin --sum 1 -c 2'
    fails 1 'KB~~1000~~1024' 'printf "a 512 KB\nb 1.5 MB\n" | ssbin --sum 1 -c 2'
    fails 1 'powers of 1000 or of 1024' 'printf "a 512 K\nb 1.5 M\n" | ssbin --sum 1 -c 2'
    gives '0 0 2500' 'printf "t,x\n1,0\n2,0\n3,2.5 kp/s\n" | ssbin --sum 1 -c x | sed 1d'
    { echo t,x; seq -f %g,0 50; seq -f %g, 51 99; echo 100,2 kB; } >file
    gives 2000 'ssbin -q --sum 100 -c x --missing zero file'
    fails 1 'measure different things' 'printf "t,x\n1,5 ms\n2,6 kB\n" | ssbin --sum 1 -c x'
    fails 1 'stdin:4: 7 has no unit' 'printf "t,x\n1,5 ms\n2,6 ms\n3,7\n" | ssbin --sum 1 -c x'
    fails 1 'export the numbers unformatted' 'printf "t,x\n1,5 Mil\n2,6 Bil\n" | ssbin --sum 1 -c x'
}

@test "rows that differ at the left are read from the right" {
    seq 0 29 | awk '{ printf "[  3] %4.1f-%4.1f sec %d KBytes %d.5 Mbits/sec\n", $1, $1 + 1, 300 + $1, $1 }' >file
    same 'ssbin --sum 1 -c 7 file' 'ssbin --sum 1 -c -2 file'
    same 'ssbin --sum 1 -c -2 file' 'echo "# selfsim-axis unit=Mbit/s"; seq 0.5 29.5'
}
