#!/usr/bin/env bats
# The advice in a message gives the right result when it is followed.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

# follows COMMAND OPTION SUM: the command fails, and with the option as its message first writes it,
# gives samples that have this sum.
follows() {
    exits 1 "$1"
    advice=$(grep -oE -- "$2( ('[^']*'|[^ ,;)]+))?" err | head -1)
    [ -n "$advice" ] || { cat err && return 1; }
    exits 0 "$1 $advice"
    near "$(awk '!/^#/ { sum += $1 } END { printf "%.10g", sum }' out)" "$3" 1e-6
}

rows() {
    { [ -z "$1" ] || echo "$1"; seq 40 | awk -v OFS=, "$2"; } >file
}

@test "--where picks rows of one kind" {
    rows metric_name,timestamp,metric_value,name '{ t = 1700000000 + $1; print "data_received", t, 10, ""; print "http_req_duration", t, 0.25, "/a" }'
    follows 'ssbin --width 1 -c timestamp --weight metric_value file' --where 400
    follows 'ssbin --sum 1 -c metric_value file' --where 400
    rows itemid,clock,value '{ print 23301, 1700000000 + 60 * $1, 10; print 23302, 1700000001 + 60 * $1, 7 }'
    follows 'ssbin --sum 1 -c value file' --where 400
    rows '' '{ for (k = 5; k <= 7; k += 2) printf "[  %d] %d.00-%d.00 sec 2.5 MBytes 21 Mbits/sec\n", k, $1 - 1, $1
               printf "[SUM] %d.00-%d.00 sec 5.0 MBytes 42 Mbits/sec\n", $1 - 1, $1 }'
    follows 'ssbin --sum 1 -c -4 file' --where 200
    rows 'time,host,x' '{ print $1, "it'\''s $(b)", 3; print $1, "c", 4 }'
    exits 1 'ssbin --sum 1 -c x file'
    gives 120 "ssbin --sum 40 -c x $(grep -o -- "--where .*(b)'" err) file"
}

@test "other options that a message names" {
    rows time,x '$1 % 4 != 2 { print 60 * $1, 10 }'
    follows 'ssbin --sum 1 file' --missing 300
    rows time,x '{ print $1, "\"1,250\"" }'
    follows 'ssbin --sum 1 file' --decimal 50
    rows time,x '{ printf "01/%02d/2024,3\n", $1 % 12 + 1 }' && sed -i '6,$d' file
    follows 'ssbin --width 1d --weight x --missing zero file' --time-format 12
    rows '' '{ print 1000 * $1, 3 }'
    follows 'ssbin --width 1 -c 1 --weight 2 file' --time-unit 120
    rows time,duration,bytes '{ print $1 + $1 % 3 / 7, 30, 6 }'
    follows 'ssbin --width 5 --weight bytes file' --duration 240
    rows '' '{ print 1e6 * $1 }'
    sed -i '20,$s/^/1/' file
    exits 1 'ssqueue --rate 1 file'
    has err --counter
    quiet 'ssqueue -q --rate 1 --counter file'
}

@test "a table of shares is a distribution, as the message says" {
    printf '%s\n' '0 0' '1000 50' '9000 100' >sizes
    fails 1 'sizes:~~cdf:FILE' 'echo 0 | ssmarg empirical:sizes'
    printf '%s\n' size,runs,cdf 0,1,0 1000,1,0.5 9000,1,1 >shares
    for dist in cdf:sizes cdf:file=shares; do
        exits 0 "printf '%s\n' -0.6744897502 0 0.6744897502 | ssmarg -v $dist --digits 6"
        equal "$(xargs <out)" '500 1000 5000'
        has err mean=2750
    done
    fails 1 'end at 1' 'sed 2q sizes >part; echo 0 | ssmarg cdf:part'
    fails 1 'row 2' 'printf "5 0.5\n4 1\n" >part; echo 0 | ssmarg cdf:part'
}

@test "a counter that restarts makes no false peak" {
    awk 'BEGIN { for (i = 0; i < 14; i++) printf "%d %.0f\n", 1796119200 + 15 * i, i < 11 ? 1e9 + 2e8 * i : 5e7 + 2e8 * (i - 11) }' >file
    gives '50000000 200000000' 'ssbin -q --sum 1 -c 2 --counter file | sort -gu'
    sed -i 1,6d file
    fails 1 '--falls reset' 'ssbin --sum 1 -c 2 --counter file'
    gives '50000000 200000000' 'ssbin -q --sum 1 -c 2 --counter --falls reset file | sort -gu'
}
