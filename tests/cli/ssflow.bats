#!/usr/bin/env bats
# Flows between hosts, the tables of their sizes, and fits to them.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

links='--hosts 8 --link 1Gbit/s --load 0.5'
flows="ssflow --size exponential:mean=1e4 $links"
fit='ssfit --process fgn --slot 0.4ms'

@test "a seed repeats a run, a count cuts it, and it needs no end" {
    same "$flows -s 1 -n 9" "$flows -s 1 | sed 10q"
    same "$flows -s 1 --duration 1ms | sed 4q" "$flows -s 1 --duration 1ms -n 3"
    [ "$($flows -s 1 -n 3)" != "$($flows -s 1 -n 3 --stream 1)" ]
    gives '2.0 0.0 7.0' "for o in hpcc 'hpcc --start 0' 'conweave --start 7s'; do $flows -n 1 --to \$o | sed -n '2s/.* \(...\).*/\1/p'; done"
}

@test "what is missing or has no use is refused" {
    fails 2 'number of --hosts' 'ssflow --size constant:value=9 --link 1Gbit/s --load 1'
    fails 2 '--link and a --load' 'ssflow --size constant:value=9 --hosts 2 --load 1'
    fails 2 'needs a unit' "${flows/1Gbit?s/1e9}"
    fails 2 '-H is not used' "$flows --arrivals poisson -H 0.7"
    fails 2 '-H is not used' "ssflow $FIXTURES/version-4.model -H 0.7"
    fails 2 'either a model or' "$flows $FIXTURES/version-4.model"
    fails 2 'needs --incast' "$flows --incast-size 1kB"
    fails 2 'less than the 8 hosts' "$flows --incast 8"
    fails 2 'too seldom' "$flows --incast 7 --duration 1ms"
    fails 2 'finite mean' "ssflow --size pareto:shape=1 $links"
    fails 2 'often 0 or less' "ssflow --size normal $links"
    fails 2 'at most 4e+09' "$flows --duration 30d"
    fails 1 'has no flows' 'ssflow titanic'
}

@test "what a format cannot hold is refused, and leaves no file" {
    fails 2 'starts with the number of flows' "$flows --to htsim"
    fails 1 'hpcc holds at most 4294967295' "ssflow --size constant:value=2^32 $links -n 1 --to hpcc -o file"
    fails 1 'htsim holds at most 2147483647' "ssflow --size constant:value=2^31 $links -n 1 --to htsim -o file"
    fails 1 'after 35 s' "$flows -n 1 --to htsim --start 36 -o file"
    [ ! -e file ]
}

@test "tables of sizes are read in each form" {
    printf '0 0\n1000 50\n3000 100\n' >hpcc
    printf '1 1 0.5\r\n3 1 1\r\n' >pfabric
    printf '1000 1 0.5\n3000000 1 1\n' >bytes
    printf '\xef\xbb\xbf# W1\n 2000.0\r\n1000 0.5\n3000 1\n' >homa
    for case in hpcc:1250 file=hpcc,join=steps:2000 hpcc,unit=2,join=steps:4000 pfabric:2190 pfabric,unit=1:1.5 \
        bytes:750750 homa:2000 homa,join=lines:1500; do
        exits 0 "echo 0 | ssmarg -v cdf:${case%:*}"
        grep -q "points=.* mean=${case#*:}$" err
    done
    gives '1000 3000' "ssflow --size cdf:homa $links -n 99 -s 1 | sed 1d | cut -d ' ' -f 2 | sort -u"
    fails 2 'lines or steps' 'ssmarg cdf:hpcc,join=curves'
}

@test "a matrix is a square or a list, and an overloaded host is named" {
    made='ssflow --size constant:value=9 --link 1Gbit/s -n 5 -s 1 --matrix m --load'
    for matrix in '0 0 1\n0 0 0\n0 0 0' 'dst,weight,src\n2,7,0' '0 2' ',a,b,c\na,0,0,1\nb,0,0,0\nc,0,0,0'; do
        printf '%b\n' "$matrix" >m
        gives '0 2' "$made 0.3 | sed 1d | cut -d ' ' -f 3,4 | sort -u"
    done
    warns 'host 0 is to send 1.5 times' "$made 0.5"
    fails 1 'a square or a list' "printf '0 1 5\n1 2 3\n2 0 1\n' >m; $made 0.1"
    warns 'send 1.2 times' "printf '0 1\n1 0\n' >m; $made 0.8 --hosts 3"
    fails 1 'a square or a list' "printf 'w a b\n5 0 1\n' >m; $made 0.1"
    fails 1 'not 1.5' "echo 1.5 2 3 >m; $made 0.1"
    fails 1 'cannot have -1' "echo 0 1 -1 >m; $made 0.1"
    fails 1 'no traffic' "echo 1 1 4 >m; $made 0.1"
}

@test "a table of flows is known by its headings, and its model keeps no address" {
    $flows -s 1 -n 800 --ends permutation >numbers
    exits 0 "$fit numbers -o model --report report"
    has err '800 flows among 8 hosts'
    has report slowdown-99
    pairs="sed 1d | cut -d ' ' -f 3,4 | sort -u"
    same "<numbers $pairs" "ssflow model -n 800 -s 1 | $pairs"
    quiet 'sstwin --packets model -n 9 -s 1'
    same 'cat model' "sed 1d numbers | $fit -q --ends 3,4"
    # Addresses with ports, in the order in which the flows ended.
    awk 'NR == 1 { print "ts,Src IP Addr:Port,Dst IP Addr:Port,Bytes"; next }
        { row = $1 ",10.77.0." $3 ":" NR ",10.77.0." $4 ":443," $2; if (NR == 400) late = row; else print row }
        END { print late }' numbers >addresses
    exits 0 "$fit addresses"
    has err '800 flows among 8 hosts'
    equal "$(grep -cF 10.77. out)" 0
    for form in 's/10.77.0.\(.\):/2001:db8::\1./g' 's/\(0\..\):/\1./g' 's/10.77.0./web/g'; do
        exits 0 "sed '$form' addresses | $fit"
        has err '800 flows among 8 hosts'
    done
    fails 1 'has no flows' "$fit -q --ends none numbers | ssflow"
    fails 2 'two columns beside' 'ssfit --ends size,dst numbers'
    fails 1 'hardly a flow' "awk 'NR > 1 { \$4 = \$3 } 1' numbers | $fit"
}

@test "a model's busiest host is judged in the long run, however many copies of it there are" {
    $flows -s 1 -n 840 | awk 'NR > 1 { from = NR % 2 ? 0 : 1 + NR / 2 % 7; print $1, 1000, from, (from + 1 + NR % 5) % 8 }' |
        $fit -q --ends 3,4 -o model
    for hosts in 8 128; do
        warns 'host 0 is to send 1.2 times' "ssflow model --hosts $hosts --link 1Gbit/s --load 0.3 -n 1 -s 1"
        quiet "ssflow model --hosts $hosts --link 1Gbit/s --load 0.24 -n 1 -s 1"
    done
}

@test "a flow may be larger than any packet" {
    $flows -s 1 -n 800 | awk 'NR == 9 { $2 = "9000000000" } 1' | $fit -q -o model
    gives 9000000000 "ssflow model -n 800 -s 1 | cut -d ' ' -f 2 | sort -n | tail -1"
}

@test "a damaged model of flows is refused with its line" {
    for edit in 's/^top 4 0/top 4 2/' 's/^halves 6/halves 4/' 's/^pairs 6 0/pairs 6 4/' 's/^levels 2/levels 1/' 's/model 4/model 3/'; do
        fails 1 'ssflow: -:' "sed '$edit' $FIXTURES/version-4.model | ssflow -n 1"
    done
}

@test "the heading of a table of sizes gives their unit" {
    sizes() { printf '%s\n' "$1,CDF" 1,0 2,0.5 9,1 >sizes; }
    sizes 'Size (kB)'
    same "ssflow --size cdf:sizes $links -n 9 -s 1" "ssflow --size cdf:sizes,unit=1000 $links -n 9 -s 1"
    for heading in 'Size (KB)' packets; do
        sizes "$heading"
        fails 1 ',unit=' "ssflow --size cdf:sizes $links -n 9"
    done
}

@test "plain headings name the hosts, and the bytes of a reply go back to its client" {
    $flows -n 900 -s 1 | awk 'NR > 1 { print $1 "," $2 "," $3 + 1 ",0" }' >rows
    { echo Time,Bytes,Source,Destination && cat rows; } >lab
    { echo ts,resp_bytes,id.orig_h,id.resp_h && cat rows; } >zeek
    gives 0 "$fit -q lab | ssflow -n 99 | sed 1d | cut -d ' ' -f4 | sort -u"
    gives 0 "$fit -q --weight resp_bytes zeek | ssflow -n 99 | sed 1d | cut -d ' ' -f3 | sort -u"
}
