#!/usr/bin/env bats
# A column's unit reaches the answer: the same traffic gives the same one, however it is written.

load ../helpers

# The bytes in slots of 5 s, and the same as rates and as other amounts.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    ssgen-fgn -n 512 -s 1 -b | ssmarg --integer gamma:mean=900,sd=300 | awk -v CONVFMT=%.12g '{
        time = 1700000000 + 5 * NR
        if (NR == 1) print "time,bytes,cells,in (kbit/s),size (kB),rx_kB/s,pps"
        print time "," 625 * $1 "," ($1 < 1000 ? $1 " kb/s" : $1 / 1000 " Mb/s") "," $1 "," 0.625 * $1 "," $1 / 8 "," $1
    }' >table
    for column in 2 3; do ssfit -q -c $column --process fgn -o model$column table; done
}

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/* .
}

# The values of a report, to 6 digits.
values() {
    echo "$1 | awk '!/^#/ && \$3 != \"NA\" { print \$1, sprintf(\"%.6g\", \$3) }'"
}

@test "a queue takes the unit from the cells, the heading or the option" {
    for question in '--rate 1Mbit/s --buffer 700kB' '--target-loss 0.01 --buffer 20s' '--load 0.9 --tail 1MB'; do
        queue="ssqueue --slot 5s --units Mbit/s,kB,ms $question"
        for input in '-c 3 table' '-c 4 table' '-c 5 table' '-c 6 --sample-unit kB/s table'; do
            same "$(values "$queue -c 2 table")" "$(values "$queue $input")"
        done
        same "$(values "$queue -c 2 table")" "$(values "ssbin --sum 1 -c 3 -b table | $queue --sample-unit bit/s")"
    done
    exits 0 'ssqueue -c 3 --slot 5s --target-loss 0 --buffer 0 --only capacity --units kbit/s table'
    near "$(cell capacity 3)" "$(cut -d , -f 4 table | sort -n | tail -1)" 1e-4
}

@test "bare numbers stay in the unit of the column" {
    same "$(values 'ssqueue -c 4 --slot 5s --rate 1000 --buffer 2000 --only loss table')" \
        "$(values 'ssqueue -c 2 --slot 5s --rate 625000 --buffer 1250000 --only loss table')"
    same 'ssqueue -c 4 --slot 5s --rate 1000 --buffer 2000 --only loss table' \
        'ssqueue -c 4 --rate 1000 --buffer 1250kB --only loss table'
}

@test "a unit that is in doubt, or is not bytes, is named" {
    queue='ssqueue --slot 5s --rate 1Mbit/s --buffer 9s'
    for heading in traffic 'in (KB)' mb MBPS Mbit/Sek. Мбит/с 'In (speed)' 'bytes (%)' bytes_per_packet \
        Bytes/10s MB/2h 'bytes (millions)' 'bytes x1000' eth0_10Gbps_util 'irate(ifHCInOctets[5m])*8'; do
        fails 2 --sample-unit "sed '1s|rx_kB/s|$heading|' table | $queue -c 6"
    done
    fails 2 'bytes~~--sample-unit' "$queue -c 7 table"
    fails 2 'kbit/s~~in bit/s' "$queue -c 3 --sample-unit kbit/s table"
    fails 2 '1 s~~5 s' "${queue/5s/1s} -c 3 table"
    fails 2 --slot 'seq 9 | ssqueue --rate 9 --buffer 1kB --sample-unit kbit/s'
    fails 2 "not 'KB'" 'seq 9 | ssqueue --rate 9 --sample-unit KB'
}

@test "a heading gives the unit of the times" {
    for case in 'time (min):300' time_hours:18000 'Time [days]:432000' time/ms:0.005 'time (µs):5e-06'; do
        { echo "${case%:*},bytes"; seq -f %g,7 0 5 200; } >file
        fails 2 "slots of ${case#*:} s" 'ssqueue --slot 1 file'
    done
}

@test "rates at uneven times are no sizes of events" {
    awk -F , 'NR == 1 { print "time,in_mbps"; next } { print $1 + $4 % 50 / 10 "," $4 }' OFMT=%.1f CONVFMT=%.1f table >file
    fails 1 'no one step' 'ssstat file'
}

@test "the sizes of events keep their unit" {
    for unit in bytes:1 bits:8 size_kB:0.001 tokens:1; do
        awk -F , -v unit=${unit%:*} -v per=${unit#*:} 'NR == 1 { print "time," unit; next }
            { printf "%.6f,%.10g\n", t += $4 % 97 / 1e4, per * $4 }' table >${unit%:*}
    done
    fit='ssfit -q --slot 20ms --twin gaussian --process fgn --period 0'
    queue='ssqueue -q --rate 2Mbit/s --buffer 9kB --only load,loss --digits 6'
    for unit in bits size_kB; do
        same "$queue bytes | cut -f 1,3" "$queue $unit | cut -f 1,3"
        same 'sspkt bytes' "sspkt $unit"
    done
    same "$fit bytes" "$fit bits"
    fails 2 --sample-unit "$queue tokens"
    fails 2 --sample-unit "cut -d , -f 1 bytes | $fit | sstwin -n 99 -b | $queue"
    fails 2 'fit it again' "$fit tokens | sstwin --packets --mean 1Mbit/s"
    for kind in --packets ''; do
        same "$fit tokens | sstwin $kind --mean 20/s -n 99 -s 1" \
            "$fit bytes | sstwin $kind --mean 20/s -n 99 -s 1"
    done
    fails 2 --rate 'ssqueue --rate 300/s bytes'
    fails 2 --rate 'ssqueue --rate 300/s tokens'
    same 'cut -d , -f 1 bytes | ssqueue -q --rate 300/s' 'cut -d , -f 1 bytes | ssqueue -q --rate 300'
}

@test "a model keeps the unit, for its losses, twins and packets" {
    has model3 'unit bit/s'
    equal "$(grep -c '^unit' model2)" 0
    loss='ssloss -s 1 --rate 1.2Mbit/s --buffer 700kB --only loss'
    exits 0 "$loss model2" && mv out bytes
    exits 0 "$loss model3"
    near "$(cell loss 3)" "$(awk '$1 == "loss" { print $3 }' bytes)" "$(awk '$1 == "loss" { print $5 - $4 }' bytes)"
    exits 0 'sstwin -s 1 -n 99 --mean 80Mbit/s model3'
    has out 'unit=bit/s'
    same 'sstwin -s 1 -n 99 --mean 80e6 model3' 'sstwin -s 1 -n 99 --mean 80Mbit/s model3'
    bins='ssbin --width 5 --weight 2'
    same 'ssbin --sum 1 -c 2 table' "sspkt --slot 5s -c 3 table | $bins"
    same 'ssbin --sum 1 -c 2 table' "ssbin --sum 1 -c 3 table | sspkt --model model3 | $bins"
    fails 1 'unit~~furlong' 'sed s,bit/s,furlong, model3 | sstwin -n 9'
}

@test "a model with a unit refines bytes as one in bytes does" {
    ssbin --sum 16 -c 2 table >sums
    quiet 'ssrefine -s 1 --model model3 --split 16 sums'
    quiet 'ssrefine -s 1 --model model3 --split 16 sums | ssbin --sum 16 --digits 9'
    same 'cat sums' 'ssrefine -s 1 --model model3 --split 16 sums | ssbin --sum 16 --digits 9'
}

@test "one rule reads the unit in the words of a heading or a title" {
    unit_of() {
        printf '%b\n1700000000,5\n1700000060,6\n1700000120,7\n' "$1" | ssbin --sum 1 -b | head -c -24 |
            LC_ALL=C tr -cd '[:print:]' | sed -n 's/.*unit=//p'
    }
    while IFS='|' read -r heading unit; do
        got=$(unit_of "time,$heading")
        [ "$got" = "$unit" ] || { echo "$heading gives '$got', not '$unit'" && false; }
    done <<'END'
in_mbps|Mbit/s
rxkB/s|KiB/s
bits_per_second|bit/s
BytesPerSecond|B/s
kbit / s|kbit/s
Traffic..Mbit.s.|Mbit/s
Gbps|Gbit/s
outMBps|MB/s
megabits|Mbit
eth0_kbps|kbit/s
rx_KiB|KiB
bytes (MB)|MB
ifHCInOctets|
request_bytes|
length|
requests|count
requests per minute|/min
pps|/s
x|unknown
END
    equal "$(unit_of 'Traffic in kbit/s\ntime,in')" kbit/s
}

@test "counts of requests take rates by the second" {
    seq 200 | awk 'BEGIN { print "time,requests" } { print 1700000000 + 60 * $1, 600 + 60 * ($1 % 11) }' >file
    same 'ssqueue --rate 15/s --buffer 0 --only loss file' 'ssqueue --rate 900 --buffer 0 --only loss file'
    exits 0 'ssqueue --target-loss 0 --only capacity --units /s file'
    near "$(cell capacity 3)" 20 1e-6
    exits 0 'ssfit --twin gaussian file | ssloss -s 1 --rate 17/s --buffer 0 --only loss --units /min'
}
