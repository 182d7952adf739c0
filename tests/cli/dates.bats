#!/usr/bin/env bats
# Dates and times, against those that date(1) writes.

load ../helpers

# rows START STEP FORMAT [ZONE]: 300 rows of a date and its number, but for the 250th.
rows() {
    seq 300 | sed 250d | awk -v start="$(date -u -d "$1" +%s)" -v step="$2" \
        '{ printf "@%.0f\n", start + step * ($1 - 1) }' | LC_ALL=C TZ=${4:-UTC} date -f - "+$3" |
        paste -d "${BETWEEN:-,}" - <(seq 300 | sed 250d) | sed "${HEADER-1i when,x}" >file
}

# placed STEP [OPTIONS]: each row lands in its bin, and as a series the gap and the slot are found.
placed() {
    same "ssbin --width $1 -c ${COLUMN:-1} --weight -1 --missing zero ${2:-} file" "seq 300 | sed 's/^250$/0/'"
    equal "$(cat err)" ''
    exits 0 "ssbin --sum 1 -c -1 --missing zero ${2:-} -b file | tee stream | ssbin --sum 1"
    seq 300 | sed 's/^250$/0/' | cmp - out
    equal "$(grep -c 'warning: file' err)" 1
    exits 0 "ssbin --sum 1 --slot $1 stream"
}

@test "written dates, across noon, midnight, a leap day and a new year" {
    for format in '%m/%d/%Y %H:%M' '%-m/%-d/%y %-I:%M:%S %p' '%d/%m/%Y %T' '%d-%m-%y %T.000' '%y/%m/%d %T' \
        '%d.%m.%Y %-H:%M' '%Y.%m.%d_%H.%M.%S' '%F %I:%M %P' '%d %b %Y %T' '"%B %-d, %Y %T"' '%d-%^b-%y %T' \
        '"%a, %d %b %Y %T %z"' '%a %b %e %T UTC %Y' '%b %e %T' '%d-%m %T' '%Y%m%dT%H%M%SZ' '%Y%m%d_%H%M' \
        '%Y%m%d%H%M%S' '%F-%H-%M-%S' '%T' '%-I:%M %p' '%m/%d/%Y %r - 11:59:59 PM'; do
        for start in '2023-12-31 09:00' '2024-02-28 11:00' '2023-01-02 08:00'; do
            echo "$format from $start"
            rows "$start" 600 "$format"
            placed 600
        done
    done
}

@test "a date may be spread over several cells" {
    for format in '1 %b %e %T host' '3 %b %e %T' '2 %m/%d/%Y %r' '4 %a %b %e %T %Y' '4 %d %b %Y %T'; do
        echo "$format"
        BETWEEN=' ' HEADER='' rows '2023-02-20 09:00' 104400 "${format#* }"
        COLUMN=${format%% *} placed 104400
    done
    HEADER='1i day,clock,x' rows '2023-02-20 09:00' 104400 '%d/%m/%Y,%T'
    COLUMN=clock placed 104400
    same 'ssbin --width 1h -c clock file' 'ssbin --width 1h -c clock --origin 2023-02-20T09:00 file'
    gives 0 'sed 2q file | ssbin --width 1h --origin 08:00:00 -c clock -n 1'
}

@test "a time of day finds its date in any column" {
    for case in 'clock,day %T,%F' 'day,weekday,clock %F,%a,%T'; do
        HEADER="1i ${case% *},x" rows '2023-02-20 09:00' 104400 "${case#* }"
        COLUMN=clock placed 104400
    done
}

@test "dates that say nothing of the rows' steps draw no warning, and hide none" {
    HEADER='1i date,hour,x' rows '2023-02-20 09:00' 3600 '%m/%d/%Y,%-H'
    quiet 'ssbin --sum 1 -c x file'
    HEADER='1i run,t,x' rows '1970-01-01' 5 '20240131120000,%s'
    warns '1 missing value' 'ssbin --sum 1 -c x file'
    rows '2024-09-20' 3600 '%b %d %Y %T' && sed -i s/Oct/Okt/ file
    warns 'not checked' 'ssbin --sum 1 -c x file'
    equal "$(wc -l <out)" 299
}

@test "the blank in a date parts no columns, with tabs or with no header" {
    BETWEEN=$'\t' HEADER='' rows '2023-02-20 09:00' 600 '%d/%m/%Y %T'
    placed 600
    HEADER='' rows '2023-02-20 09:00' 600 '%d/%m/%Y %T'
    placed 600
}

@test "day and month are settled by the data, or else by the user" {
    rows '2023-01-01' 86400 '%d/%m/%Y'
    placed 86400
    printf '%s\n' when,x 01/01/2023,1 01/02/2023,2 01/03/2023,3 >file
    fails 1 'file:3:~~more than one way' 'ssbin --gaps -c 1 file'
    warns '--time-format mdy' 'ssbin --sum 1 -c x file'
    gives '86400 86400' 'ssbin --gaps -c 1 --time-format mdy file'
    gives '2678400 2419200' 'ssbin --gaps -c 1 --time-format dmy file'
    fails 1 'another order than was stated' 'echo 13/01/2023 | ssbin --width 1 --time-format mdy'
    rows '2023-02-01 09:00' 600 '%d/%m/%Y %T'
    exits 0 'ssfit -c x --twin gaussian file'
    has out "start $(date -u -d '2023-02-01 09:00' +%s)"
}

@test "a spreadsheet's day numbers are freed of their rounding" {
    for decimals in 5 6 8 10; do
        seq 300 | sed 250d | awk -v format="%.${decimals}f,%d\n" \
            'NR == 1 { print "Date,x" } { printf format, 45244 + (41040 + 300 * $1) / 86400, $1 }' >file
        placed 300
        sed 1s/Date/Time/ file >unnamed
        fails 1 'days~~--time-unit d' 'ssbin --width 300 --weight 2 unnamed'
        same 'ssbin --as-is --width 300 --weight 2 file' 'ssbin --as-is --width 300 --weight 2 --time-unit d unnamed'
    done
    gives 30 "seq 0 299 | awk 'NR == 1 { print \"time\" } { printf \"%.6f\\n\", 36000 + \$1 / 30 }' | ssbin --width 1 | uniq"
    warns 'to confirm them' "seq 45244 45250 | sed '1i date' | ssbin --gaps"
    gives 0.01 "seq -f %.6f 45244 0.01 45245 | sed '1i time' | ssbin --gaps | uniq"
}

@test "any other form is named, and read by its format" {
    for format in '%Y年%m月%d日 %H時%M分' 'day %j of %Y at %Hh%M' '%Hh%M' '%T:%3N %d|%m|%Y'; do
        HEADER='1i time;x' BETWEEN=';' rows '2023-12-31 09:00' 600 "$format"
        warns 'not checked for gaps; --time-format' 'ssbin --sum 1 -c x file'
        fails 1 '--time-format' 'ssbin --width 600 --weight x file'
        placed 600 "--time-format '${format/3N/f}'"
    done
    gives 0.25 "printf '%s\n' 'at 5h01m02s500' 'at 5h01m02s75' | ssbin --gaps -c 1 --time-format 'at %Hh%Mm%Ss%f'"
    fails 1 'fits no cell' 'ssbin --sum 1 -c x --time-format %Y-%m file'
    fails 2 'dmy, mdy, ymd' 'ssbin --sum 1 -c x --time-format DD/MM file'
    rows '2023-12-31 09:00' 600 '%F %T' && sed -i '100s/:/h/' file
    warns 'file:100:~~not checked' 'ssbin --sum 1 -c x file'
}

@test "a change of the clocks is named, and the zone places the times" {
    for case in 'Europe/Berlin 2023-10-28' 'Europe/Berlin 2023-03-25' 'America/Chicago 2023-11-04' \
        'Australia/Sydney 2024-04-05'; do
        for step in 600 1800 3600; do
            echo "$case $step"
            rows "${case#* } 12:00" $step '%F %T' "${case% *}"
            warns 'as when the clocks change' 'ssbin --sum 1 -c x file'
            has err '1 missing value'
            bash -c "ssbin --width $step --weight x file" 2>err >out || true
            has err '--time-zone'
            placed $step "--time-zone ${case% *}"
        done
    done
    gives '0 1' 'echo 2023-07-01 12:00 | ssbin --width 1h --origin 2023-07-01T09:00Z --time-zone Europe/Berlin'
    gives '0 1' 'echo 2023-07-01 12:00 | ssbin --width 1h --origin 2023-07-01T09:00Z --time-zone +02:00'
    fails 1 'never showed this time' 'echo 2023-03-26 02:30 | ssbin --width 1 --time-zone Europe/Berlin'
    fails 2 "'Europe/Berln' is not" 'echo 2023-03-26 02:30 | ssbin --width 1 --time-zone Europe/Berln'
    rows '2023-10-28 12:00' 600 '%F %T %Z' Europe/Berlin
    placed 600 ''
    placed 600 '--time-zone Europe/Berlin'
    fails 1 'cannot be one offset' 'ssbin --width 600 --weight x --time-zone +02:00 file'
    rows '2023-10-29 01:10' 600 '%F %T %Z' Europe/Berlin
    placed 600 '--time-zone Europe/Berlin'
    gives 1 'echo 2023-07-01 12:00 | ssbin --width 1h --origin "2023-07-01 12:00" --time-zone America/New_York'
    gives 86400 "seq -f 2024-03-%g 29 31 | sed '\$a 2024-04-01' | ssbin --gaps --time-zone Europe/Berlin | uniq"
}

@test "so it does if the rows run backwards" {
    rows '2023-10-28 12:00' 600 '%F %T' Europe/Berlin
    { sed 1q file; sed 1d file | tac; } >backwards
    warns 'as when the clocks change' 'ssbin --sum 1 -c x backwards'
    same 'ssbin --sum 1 --time-zone Europe/Berlin backwards' 'seq 300'
}

@test "times of day that step back are put in order as a series, but not as events" {
    rows '2023-10-28 22:00' 600 %T && sed -i '20{h;d};22G' file
    same 'ssbin --sum 1 file' 'seq 300'
    fails 1 'full dates' 'ssbin --width 600 --weight x file'
}

@test "a time of day goes on past midnight, unless the rows may be in any order" {
    gives '1 1 1 1' 'printf "%s\n" 23:59:58 00:00:00 23:59:59 00:00:01 | ssbin --width 1'
    gives 2 'printf "%s\n" 12:59:59 01:00:01 | ssbin --gaps'
    fails 1 'steps back' 'printf "%s\n" 00:10:00 12:30:00 01:15:00 | ssbin --gaps'
    { echo time,host,x; for host in a b; do seq -f "%02g:00:00,$host,1" 0 23; done; } >file
    fails 1 '--where host=a' 'ssbin --sum 1 -c x file'
    warns 'taken to go straight on' 'ssbin --width 1h -c time file'
    gives 79200 'printf "%s\n" 23:00:00 01:00:00 | ssbin --gaps --reorder 1d'
}

@test "a unit of time may have any length" {
    gives '1e-07 2.5e-06' 'printf "%s\n" 128166372001670156 128166372001670157 128166372001670182 | ssbin --gaps --time-unit 100ns'
    gives 1e-07 'seq 128166372001670156 128166372001670166 | ssbin --gaps | uniq'
    gives '0.000000000 9' 'echo 128166372001670156 9 | sspkt --input packets --time-unit 100ns'
    gives 30 'seq 0 3000 899999 | ssbin --width 1 --time-unit 1/90000 | uniq'
    gives 2 'seq 0 99 | ssbin --width 5 --time-unit 2.5s | uniq'
    fails 2 "not 'tick'" 'seq 9 | ssbin --gaps --time-unit tick'
}
