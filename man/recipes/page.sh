#!/bin/bash
# One capture or series as one HTML page that needs no other file; see selfsim-recipes(7).
set -euo pipefail
export LC_ALL=C

usage() {
    echo 'usage: page.sh [-w WIDTH | -s SLOT] [-u UNIT] [-t TITLE] [-l LOSS] [-d DELAYS]' \
        '[-n NEXT] FILE [options for reading it] >page.html' >&2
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
h2 { margin-top: 2em; border-bottom: 1px solid #ccc }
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
    keep verdict
    remarks | sed 's|.*|<p>&</p>|'
    picture 'The spectrum and the variance of block means' \
        "sshurst -q -m auto,variance --points $series | ssplot"
}

# The model is fitted first, since it reads the slot from any column of times. A table may also
# give the types of video frames, which the series has lost.
write_fit() {
    local source
    source=$(if [[ $width ]]; then echo "$series"; else words ${reading[@]+"${reading[@]}"} "$name"; fi)
    element h2 'The twin against the trace'
    element p 'A twin is traffic generated from a model of the trace. It can stand in for the trace as far
as the marks follow the lines. The bars show the range of single twins of the same length.'
    run "ssfit${slot:+ $(words --slot "$slot")} --report $fit -o $(words "$name.model") $source"
    echo "<details><summary>How the model was chosen</summary><pre>$(remarks)</pre></details>"
    picture 'The trace beside its twin' "ssplot$units $fit"
}

model_entry() {
    awk -v entry="$1" '$1 == entry { print $2; exit }' "$name.model"
}

# Without a slot, time is counted in samples. A buffer is no shorter than a slot unless asked for.
settle_question() {
    slot=$(model_entry slot)
    timing=${slot:+ --slot $slot}
    next=${next:-$(model_entry length)}
    [[ $delays ]] || delays=$(awk -v slot="${slot:-1}" 'BEGIN {
        if (slot <= 0.01) print "10ms,100ms,1s"
        else if (slot <= 0.1) print "100ms,1s"
        else print (slot < 1 ? 1 : slot) "s" }')
    [[ $slot && $unit == bytes ]] || return 0
    rate_unit=$(ssstat -q "$name.series" | awk -v slot="$slot" '$1 == "mean" {
        rate = 8 * $2 / slot; print (rate < 1e5 ? "kbit/s" : rate < 1e9 ? "Mbit/s" : "Gbit/s") }')
}

write_capacity() {
    local queue
    queue=$(words ssqueue --slot "${slot:-1}" --target-loss "$loss" --next "$next" --confidence 0.9 \
        ${rate_unit:+--units "$rate_unit"})
    element h2 'The capacity that it needs, now and next'
    # The answer needs the length of the stretch, and the digits that a narrow range calls for.
    bash -c "$queue -q $(words --buffer "${delays%%,*}") --only loss,capacity,next-capacity $series" >"$kept/capacity"
    if ! cut -f1,3 "$kept/capacity" | grep -q '^capacity.NA'; then
        element p 'The steps show what each sixteenth of the trace needs. The more they differ, the wider is the
range for the traffic that comes next.'
        picture 'The capacity of each part, and the range for the next' \
            "$queue -q $(words --buffer "${delays%%,*}") --only capacity,next-capacity,part-capacity $series | ssplot$timing$units --size 640x400"
    fi
    element p 'The buffers hold what the link sends in the time of the last column, which is in seconds, or in
samples if the slot is not known. The columns lo and hi are the ends of the 90% range.'
    table "$queue $(words --buffer "$delays") --only capacity,next-capacity --digits 3 $series | cut -f1,3-5,7-"
}

write_answer() {
    UNIT=$unit RATE_UNIT=$rate_unit awk -v slot="$slot" -v loss="$loss" -v samples="$(model_entry length)" \
        -f "$recipes/answer.awk" "$kept/statistics" "$kept/verdict" "$kept/capacity" | escape |
        sed 's|^- \(.*\)|<p class="warning">\1</p>|; s|^[^<].*|<p class="answer">&</p>|'
    grep '^<p class="warning">' "$kept/reading" || true
    element p "The rest of the page shows how this was found. Each result follows the command that made it, with
$(ssplot --version | cut -d' ' -f2- | tr -d '()'). The first command saves the series."
}

width='' slot='' unit='' title='' loss=0.001 delays='' next='' rate_unit=''
while getopts w:s:u:t:l:d:n: option; do
    case $option in
    w) width=$OPTARG ;;
    s) slot=$OPTARG ;;
    u) unit=$OPTARG ;;
    t) title=$OPTARG ;;
    l) loss=$OPTARG ;;
    d) delays=$OPTARG ;;
    n) next=$OPTARG ;;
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
if [[ $width ]]; then
    binning=(--width "$width") slot=$width
    ((${#reading[@]} > 0)) || reading=(--weight size) unit=${unit:-bytes}
fi
series=$(words "$name.series") fit=$(words "$name.fit")
for ((i = 1; i < ${#reading[@]}; i++)); do
    [[ $unit || ${reading[i - 1]} != -c || ${reading[i]} != *[A-Za-z]* ]] || unit=${reading[i]}
done
unit=${unit:-units}
units=" $(words --unit "$unit")"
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
{
    write_capacity
    write_traffic
    write_marginal
    write_memory
} >"$kept/findings"
{
    write_head
    write_answer
    sed '/^<p class="warning">/d' "$kept/reading"
    cat "$kept/findings" "$kept/twin"
    printf '</body>\n</html>\n'
} >"$kept/page"
cat "$kept/page"
