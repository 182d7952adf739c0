#!/usr/bin/env bats
# No row of a table is lost, and its text stays text.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

# lines TEXT...: writes the file.
lines() {
    printf '%s\n' "$@" >file
}

@test "a spreadsheet's error is a missing value, in any language and any place" {
    for error in '#DIV/0!' '#WERT!' '#NV' '#N/D' '#¿NOMBRE?' '#ЗНАЧ!' '#Н/Д' '#SPILL!' '#YOK' 'Err:502'; do
        lines bytes 1 "$error" 5
        fails 1 'file:3:~~missing' 'ssbin --sum 1 file'
        lines "$error" 1 5
        gives '0 1 5' 'ssbin -q --sum 1 --missing zero file'
        for between in ',' ';' ' ' $'\t'; do
            lines "a${between}b" "7${between}1" "$error$between$error" "3${between}5"
            gives '7 0 3' 'ssbin -q --sum 1 --missing zero -c a file'
            gives '1 0 5' 'ssbin -q --sum 1 --missing zero -c b file'
        done
    done
}

@test "a row that starts as a comment does is a row, and a comment stays one" {
    for between in ',' ';' ' ' $'\t'; do
        printf "%s$between%s\n" room bytes '#dev' 100 ops 1 '%cpu' 5 ops 2 >file
        echo '# that is all, or nearly' >>file
        gives '100 1 5 2' 'ssbin --sum 1 -c bytes file'
        gives 5 'ssbin --sum 1 -c bytes --where room=%cpu file'
        same 'ssstat --by room file | cut -f1,3' 'ssstat --by room file | ssstat --by 1 -c mean | cut -f1,3'
    done
    for names in '#a|#b' '#12|#13' '# of users|% of time' '#7|ops'; do
        lines room,bytes "${names%|*},1" "${names#*|},2"
        gives '1 2' 'ssbin --sum 1 file'
    done
    lines room,bytes a,1 '# as of March 3, 2024' b,2
    gives '1 2' 'ssbin --sum 1 file'
    lines time,bytes '#1,4' 2,5 3,6
    gives '5 6' 'ssbin --sum 1 file'
    lines bytes,n 10,1 '#####,2' '#######' 30,1
    fails 1 'file:3:~~missing' 'ssbin --sum 1 -c bytes file'
    { echo room,bytes && yes ops,1 | head -99 && echo '#late,7'; } >file
    gives 106 'ssbin --sum 100 file'
    lines '#dev,100' ops,1 ops,2
    fails 1 'file:1:~~comment~~first row' 'ssbin --sum 1 -c 2 file'
    lines time,bytes 1,5 '#2,6' '# note, 7' '2,8 # late' '#END'
    gives '5 8' 'ssbin --sum 1 file'
    lines 'CPU %user %idle' 'all 3.5 96.5' 'all 4.5 95.5'
    gives '96.5 95.5' 'ssbin --sum 1 -c %idle file | grep -v "#"'
    lines %cpu,bytes 3,100 4,200
    gives '3 4' 'ssbin --sum 1 -c %cpu file | grep -v "#"'
}

@test "a header may stand under titles and a line of empty cells" {
    for empty in '""' '"",""' ',' ''; do
        for more in '' ',"7"'; do
            { printf '%s\n' '"Title","port 4"' '"Label","bits per second"' '"Step","300"' '"Host","3"' "$empty"
                echo "\"Date\",\"In\"${more/7/Out}"
                for i in 1 2 3 4 5 6; do echo "\"2024-05-01 10:0$i:00\",\"${i}0\"$more"; done; } >file
            gives '# selfsim-axis slot=60 start=1714557660 unit=bit/s 10 20 30 40 50 60' 'ssbin --sum 1 -c In file'
        done
    done
}

@test "a quote within quotes may have a backslash, and a path may end in one" {
    lines 'a "GET /x" 5 "tab 8\" wide"' 'a "GET /\" y \"" 6 "z"' 'a "GET /\\" 7 "a \" b "' 'a "GET /" 8 "z"'
    gives '5 6 7 8' 'ssbin --sum 1 -c 3 file'
    lines path,bytes,owner '"C:\a\",5,"x"' '"C:\b",6,"y"'
    gives '5 6' 'ssbin --sum 1 -c bytes file'
}

@test "rows of another length are read where the column is plain, and refused where it is not" {
    for odd in 1 30 90; do
        seq 100 | awk -v odd=$odd '{ print "web", $1 == odd ? "app s1" : "app", 200, $1, "- ----", "1/1/0", $1 % 9 == 1 ? "" : "{host}", "\"GET /\"" }' |
            sed "${odd}s/ {host}//; ${odd}s/\"GET/{host} &/" >file
        same 'seq 100' 'ssbin --as-is --sum 1 -c 4 file'
    done
    lines time,bytes,note 1,5,ok '2,6,late, very' '3,7,ok'
    gives '5 6 7' 'ssbin --sum 1 file'
    for row in '2,1,234,ok' '2,6,ok3,7,ok'; do
        lines time,bytes,note 1,5,ok "$row" 4,7,ok 5,8,ok
        fails 1 'file:3:~~in doubt' 'ssbin --sum 1 -c bytes file'
    done
    lines 'a 200 5 x' 'a 6 x' 'a 200 7 x' 'a 200 7 x'
    fails 1 'file:2:~~in doubt' 'ssbin --sum 1 -c 3 file'
    gives '5 6 7 7' 'ssbin --sum 1 -c -2 file'
    lines 'TCP 60 1' 'TCP 1.2 M 1' 'TCP 70 1' 'TCP 80 1'
    fails 1 'file:2:~~unit~~-N' 'ssbin --sum 1 -c 2 file'
}

@test "two marks can only separate thousands, and settle the other numbers" {
    lines t,bytes '1,"1,234"' '2,"42,524,853"' 3,7
    gives '1234 42524853 7' 'ssbin --sum 1 file'
    lines 't;bytes' '1;1.234' '2;42.524.853' '3;7'
    gives '1234 42524853 7' 'ssbin --sum 1 file'
    lines 't;bytes' '1;1 234' '2;42 524 853' "3;1’000’007"
    gives '1234 42524853 1000007' 'ssbin --sum 1 file'
    lines peer,ms 192.168.100.101,1.234 192.168.100.102,2.5
    gives '1.234 2.5' 'ssbin --sum 1 -c ms file'
    lines bytes １２ 5
    gives '12 5' 'ssbin --sum 1 file'
}

@test "hours and minutes, Kibana's dates, and zones in a stated format" {
    lines at,x 23:30,1 0:00,2 00:30,3
    gives '1800 1800' 'ssbin --gaps -c at file'
    lines 'time (mm:ss),x' 00:30,1 01:00,2
    fails 1 '--time-format' 'ssbin --gaps -c 1 file'
    gives 30 'ssbin --gaps -c 1 --time-format %M:%S file'
    origin='ssbin --width 1 --origin 2024-03-01T09:00:00Z -c 1'
    for date in 'Mar 1, 2024 @ 09:00:01.500' 'March 1st 2024, 09:00:01.500' '1 Mar 2024 at 9:00:01 AM'; do
        lines "\"$date\",x"
        gives '0 1' "$origin file"
    done
    for zone in '10h00m01 CET|%Z' '10h00m01 +0100|%z' '09h00m01 UTC|%Z'; do
        lines "2024-03-01 ${zone%|*},7"
        gives '0 1' "$origin --delimiter , --time-format '%F %Hh%Mm%S ${zone#*|}' file"
    done
    lines '2024-03-01 03h00m01 CST,7'
    fails 1 '--time-zone' "$origin --time-format '%F %Hh%Mm%S %Z' file"
}

@test "units as Grafana and Zabbix write them" {
    for case in '2 Kib/s|2048' '2 Mib/s|2097152' '2 Tb/s|2000000000000' '2 TiB|2199023255552' '2 Bps|2' '2 MBps|2097152' '2 kpps|2000'; do
        lines t,x "1,${case%|*}" "2,${case%|*}"
        gives "${case#*|}" 'ssbin --sum 1 file | tail -1'
    done
}

@test "traffic below the axis is flipped, by any program" {
    lines time,sent 1,-5 2,0 3,-7 4,-2
    gives '5 0 7 2' 'ssbin --sum 1 --negative flip file | grep -v "#"'
    gives '5 9' 'ssbin --width 2 --weight sent --negative flip file'
    for command in 'ssqueue --target-loss 0 --only capacity' 'sspkt --sample-unit B'; do
        fails 1 'negative~~--negative flip' "$command file"
        same "$command -q --negative flip file" "tr -d - <file | $command -q"
    done
    fails 1 '2 is above the axis' 'printf "%s\n" -1 2 | ssqueue --rate 1 --negative flip'
    fails 2 flip 'ssbin --sum 1 --negative clip file'
}

@test "marks read back as they were written" {
    marks=(007 1.10 1e3 9007199254740993 '"a' 'b"' '#dev' '%x' 'a#b' MB K '=1+1')
    { echo time,size,k; for i in {0..199}; do m=${marks[i % 12]}$( ((i < 12)) || echo "$i") && echo "$i,100,\"${m//\"/\"\"}\""; done; } >file
    sspkt --input packets --marks k file >once
    same 'cat once' 'sspkt --input packets --marks 3 once'
    same 'ssstat --by k -c size file | sed 1d' 'ssstat --by 3 -c 2 once | sed 1d'
    gives '0.000000000 100 007' 'head -1 once'
    lines time,size,k 0,100,MB 1,200,B
    gives '0.000000000 100 1.000000000 200' 'sspkt --input packets --marks k file | sspkt --input packets'
    seq 400 | awk 'BEGIN { print "time,size,k" } { print $1 / 7 "," 100 + $1 % 50 "," ($1 % 3 ? "007" : "7") }' >file
    gives '007 7' 'ssfit -q -c time --weight size --marks k --twin gaussian file | sstwin --packets -n 99 -s 1 | cut -d " " -f3 | sort -u'
}

@test "keys stay apart, and are no formulas" {
    long=$(printf 'x%.0s' {1..70000})
    lines k,v "${long}a,1" "${long}b,9"
    same 'sed 1d file | tr , "\t"' 'ssstat --by k file | sed 1d | cut -f1,3'
    lines k,v 007,1 7,2 9007199254740993,3
    quiet 'ssstat --by k --json file'
    has out '{"k":"007",'
    has out '{"k":7,'
    has out '{"k":"9007199254740993",'
    lines '=k,v' '=1+1,1' '@a,2' '-2+3,3' '+cmd,4' -5,5
    quiet 'ssstat --by 1 file'
    equal "$(grep -cE $'(^|\t|# )"?[=+@]|^"?-2' out)" 0
    has out $'-5\t1'
    same 'ssstat --by 1 --json file | cut -d , -f1' 'ssstat --by 1 file | ssstat --by 1 -c mean --json | cut -d , -f1'
    lines v,unit 5,MB 7,kB
    gives '5 7' 'ssstat --by unit -c v file | sed 1d | cut -f3'
}

@test "a row that is too wide is refused as that" {
    { seq -s, -f c%g 4097 && seq -s, 4097; } >file
    fails 1 'file:2:~~4096 columns' 'ssbin --sum 1 -c c1 file'
}
