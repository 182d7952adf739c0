#!/bin/bash
# One capture or series as one HTML page that needs no other file; see selfsim-recipes(7).
set -euo pipefail
export LC_ALL=C

usage() {
    echo 'usage: page.sh [-w WIDTH | -s SLOT] [-u UNIT] [-t TITLE] [-l LOSS] [-d DELAYS]' \
        '[-n NEXT] [-r RATE] FILE [options for reading it] >page.html' >&2
    exit 2
}

# The arguments as words of a shell command.
words() {
    local word all=()
    for word; do
        [[ $word =~ ^[A-Za-z0-9_./,:=+-]+$ ]] || word=$(printf '%s\n' "$word" | sed "s/'/'\\\\''/g; 1s/^/'/; \$s/\$/'/")
        all+=("$word")
    done
    echo "${all[*]}"
}

escape() {
    sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g'
}

element() {
    echo "<$1>$(printf '%s\n' "$2" | escape)</$1>"
}

# Shows a command and runs that very text. Its output and messages are left in the files of $kept.
run() {
    element pre "\$ $1"
    if ! bash -o pipefail -c "$1" </dev/null >"$kept/output" 2>"$kept/messages"; then
        cat "$kept/messages" >&2
        printf 'page.sh: this failed: %s\n' "$1" >&2
        exit 1
    fi
    sed -n 's/^[a-z-]*: warning: /Warning: /p' "$kept/messages" | escape | sed 's|.*|<p class="warning">&.</p>|'
}

remarks() {
    sed '/^[a-z-]*: warning: /d; s/^[a-z-]*: //' "$kept/messages" | escape
}

table() {
    run "$1"
    echo '<div class="wide"><table>'
    escape <"$kept/output" | awk '{ tag = NR == 1 ? "th" : "td"; sub(/^# /, "")
        gsub("\t", "</" tag "><" tag ">"); print "<tr><" tag ">" $0 "</" tag "></tr>" }'
    echo '</table></div>'
}

# Keeps what the last command wrote, for the answer.
keep() {
    cp "$kept/output" "$kept/$1"
}

# As an image, a picture can neither run a script nor disturb the rest of the page.
picture() {
    run "$2 --to svg"
    echo "<img alt=\"$1\" src=\"data:image/svg+xml;base64,$(base64 <"$kept/output" | tr -d '\n')\">"
}

write_head() {
    cat <<END
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
$(element title "$title")
<style>
body { font: 16px/1.5 sans-serif; color: #222; background: white; max-width: 64em; margin: 2em auto; padding: 0 1em }
h1 { overflow-wrap: anywhere }
h2 { margin-top: 1.5em; border-bottom: 1px solid #ccc }
summary { cursor: pointer; padding: .5em 0; font-weight: bold }
p { max-width: 46em }
pre { font-size: 13px; background: #f4f4f4; padding: .5em .8em; white-space: pre-wrap; overflow-wrap: anywhere }
img { display: block; max-width: 100%; margin: 1em 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { text-align: right; white-space: nowrap; padding: .2em .6em; border-bottom: 1px solid #ddd }
@media (max-width: 34em) { table { font-size: 12px } th, td { padding: .2em .3em } }
.answer { font-size: 18px }
.wide { overflow-x: auto }
.warning { border-left: 4px solid #d55e00; padding-left: .8em }
</style>
</head>
<body>
$(element h1 "$title")
END
}

write_traffic() {
    element h2 'The traffic at several time scales'
    element p 'The traffic is on the left, and the same samples in a random order are on the right.
Bursts that show only on the left come from memory.'
    picture 'The traffic and a shuffled copy' "ssplot --scales -s 1$timing$units $series"
}

write_marginal() {
    element h2 'The distribution of the samples'
    table "ssstat -q --moments --digits 4 $series | grep -wE 'statistic|n|mean|sd|skewness|min|max'"
    keep statistics
    picture 'The histogram and the tail' \
        "ssplot$units <(ssstat --histogram $series) <(ssstat --ccdf $series)"
}

write_memory() {
    element h2 'Is it long memory?'
    element p 'The Hurst parameter H is 0.5 for traffic without long memory, and nearer to 1 the longer
its bursts last. The columns lo and hi are the ends of its 95% interval.'
    table "sshurst --verdict --digits 3 $series | cut -f2,4,5,10"
    remarks | sed 's|.*|<p>&</p>|'
    picture 'The spectrum and the variance of block means' \
        "sshurst -q -m auto,variance --points $series | ssplot"
}

# The model is fitted first, since it reads the slot from any column of times. A table may also
# give the types of video frames, which the series has lost.
write_fit() {
    local source
    source=$(if [[ $width ]]; then echo "$series"; else words ${reading[@]+"${reading[@]}"} "$name"; fi)
    element p 'A twin is traffic generated from a model of the trace. It can stand in for the trace as far
as the marks follow the lines. The bars show the range of single twins of the same length.'
    run "ssfit${slot:+ $(words --slot "$slot")} --report $fit -o $(words "$name.model") $source"
    echo "<details><summary>How the model was chosen</summary><pre>$(sed -n 's/^# //p' <"$name.model" | escape)</pre></details>"
    picture 'The trace beside its twin' "ssplot$units $fit"
}

model_entry() {
    awk -v entry="$1" '$1 == entry { print $2; exit }' "$name.model"
}

# A series whose slots hide its bursts gets no buffer, as even a slot's worth would halve its need.
settle_question() {
    local base
    slot=$(model_entry slot)
    timing=${slot:+ --slot $slot}
    next=${next:-$(model_entry length)}
    [[ $slot || ! $delays ]] || timing=' --slot 1'
    [[ $delays ]] || delays=$(awk -v slot="${slot:-1}" 'BEGIN { print (slot <= 0.01 ? "10ms,100ms,1s" : slot <= 0.1 ? "100ms,1s" : 0) }')
    for base in bit/s /s; do
        [[ $slot && ! $unit && ! $rate_unit ]] || break
        mean=$(ssqueue -q --load 1 --buffer 0 --only capacity --units $base --slot "$slot" "$name.series" 2>/dev/null | sed 1d | cut -f3) || continue
        rate_unit=$(awk -v base=$base '{ print (base == "/s" ? "" : $1 < 1e6 ? "k" : $1 < 1e9 ? "M" : "G") base }' <<<"$mean")
    done
    queue="ssqueue$timing $(words --target-loss "$loss" --next "$next" --confidence 0.9 ${rate_unit:+--units "$rate_unit"})"
    first="$queue -q $(words --buffer "${delays%%,*}" ${rate:+--rate "$rate" --run-out})"
}

# The figure and the months stand with the answer, and their commands with the rest.
write_plan() {
    local start
    run "$first --only capacity,next-capacity,later-capacity,growth,run-out $series" >"$kept/commands"
    keep capacity
    start=$(model_entry start)
    if ! cut -f1,3 "$kept/capacity" | grep -q '^capacity.NA'; then
        picture 'What each part of the trace needed, and the forecast with its range' \
            "$first --only part-capacity,later-capacity,run-out $series | ssplot$timing$units --size 560x360" >"$kept/figure"
        grep -v '^<img' "$kept/figure" >>"$kept/commands"
        grep '^<img' "$kept/figure"
        element p 'The steps show what each sixteenth of the trace needed, and the band is the 90% range of the forecast.'
    fi
    if [[ $start ]] && awk -v slot="$slot" -v n="$(model_entry length)" 'BEGIN { exit !(slot <= 303 && n * slot >= 86400) }'; then
        element h2 'The 95th percentile of each month'
        table "$(words ssstat -q --billing --digits 3 ${rate_unit:+--units "$rate_unit"} ${width:+--width 5min} \
            ${given_slot:+--slot "$given_slot"} ${reading[@]+"${reading[@]}"} "$name") | sed 's/NA\$/whole/'" >"$kept/months"
        grep '^<pre>' "$kept/months" >"$kept/billing"
        grep -v '^<pre>' "$kept/months"
    fi
}

write_capacity() {
    element p "Each result follows the command that made it, with $(ssplot --version | cut -d' ' -f2- | tr -d '()').
The first command saves the series."
    sed '/^<p class="warning">/d' "$kept/reading"
    cat "$kept/commands" "$kept/billing"
    element p 'The columns lo and hi are the ends of the 90% range. A buffer-time is in seconds, or in samples if the slot is not known.'
    table "$queue $(words --buffer "$delays") --only capacity,next-capacity,growth --digits 3 $series | cut -f1,3-5,7-"
}

write_answer() {
    UNIT=${unit:-${column:-units}} RATE_UNIT=$rate_unit awk -v slot="$slot" -v loss="$loss" -v samples="$(model_entry length)" \
        -v start="$(model_entry start)" -v buffer="${delays%%,*}" -v mean_rate="${mean:-}" \
        -f "$recipes/answer.awk" "$kept/statistics" "$kept/capacity" | escape |
        sed 's|^- \(.*\)|<p class="warning">\1</p>|; s|^[^<].*|<p class="answer">&</p>|'
    grep '^<p class="warning">' "$kept/reading" || true
}

# fold TITLE FILE
fold() {
    echo "<details>$(element summary "$1")"
    cat "$kept/$2"
    echo '</details>'
}

width='' slot='' unit='' title='' loss=0.001 delays='' next='' rate='' rate_unit='' column=''
while getopts w:s:u:t:l:d:n:r: option; do
    case $option in
    w) width=$OPTARG ;;
    s) slot=$OPTARG ;;
    u) unit=$OPTARG ;;
    t) title=$OPTARG ;;
    l) loss=$OPTARG ;;
    d) delays=$OPTARG ;;
    n) next=$OPTARG ;;
    r) rate=$OPTARG ;;
    *) usage ;;
    esac
done
shift $((OPTIND - 1))
[[ $# -gt 0 && ! ($width && $slot) ]] || usage
if [[ ! -f $1 ]]; then
    printf 'page.sh: %s: this must be a file, since it is read more than once\n' "$1" >&2
    exit 1
fi

path=$1 name=${1##*/} reading=("${@:2}") binning=(--sum 1)
title=${title:-$name}
[[ $path == /* ]] || path=$PWD/$path
[[ $name != -* ]] || name=./$name
given_slot=$slot
[[ $unit != bytes ]] || reading+=(--sample-unit B)
[[ $width || $slot ]] || width=$({ ssstat -n 1 --moments ${reading[@]+"${reading[@]}"} "$path" 2>&1 >/dev/null || true; } |
    sed -n 's/.* are in bins of \([0-9.]*\) \([a-z]*\);.*/\1\2/p' | sed s/days/d/)
if [[ $width ]]; then
    binning=(--width "$width") slot=$width
    (($# > 1)) || reading+=(--weight size)
fi
series=$(words "$name.series") fit=$(words "$name.fit")
for ((i = 1; i < ${#reading[@]}; i++)); do
    [[ ${reading[i - 1]} != -c || ${reading[i]} != *[A-Za-z]* ]] || column=${reading[i]}
done
[[ $unit != bytes ]] || unit=''
units=${unit:+ $(words --unit "$unit")}
recipes=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

# The commands run beside a link to the input, so the page shows none of its folders.
kept=$(mktemp -d)
trap 'rm -rf "$kept"' EXIT
mkdir "$kept/work"
cd "$kept/work"
ln -s "$path" "$name"
run "$(words ssbin "${binning[@]}" -b ${reading[@]+"${reading[@]}"} -o "$name.series" "$name")" >"$kept/reading"
write_fit >"$kept/twin"
settle_question
touch "$kept/billing"
write_plan >"$kept/plan"
write_capacity >"$kept/working"
{
    write_memory
    write_traffic
    write_marginal
} >"$kept/memory"
{
    write_head
    write_answer
    cat "$kept/plan"
    element h2 'More about this traffic'
    fold 'How the answer was found' working
    fold 'Long memory, and the traffic at several time scales' memory
    fold 'A twin beside the trace' twin
    printf '</body>\n</html>\n'
} >"$kept/page"
cat "$kept/page"
