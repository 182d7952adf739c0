#!/bin/bash
# One capture or series as one HTML page that needs no other file; see selfsim-recipes(7).
set -euo pipefail
export LC_ALL=C

usage() {
    echo 'usage: page.sh [-w WIDTH | -s SLOT] [-u UNIT] [-t TITLE] [-l LOSS] [-d DELAYS] FILE' \
        '[options for reading it] >page.html' >&2
    exit 2
}

# The arguments as words of a shell command.
words() {
    local word all=()
    for word; do
        [[ $word =~ ^[A-Za-z0-9_./,:=+-]+$ ]] || word="'${word//\'/\'\\\'\'}'"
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
    escape <"$kept/output" | sed '1 { s/^# //; s|\t|</th><th>|g; s|.*|<tr><th>&</th></tr>|; b; }
        s|\t|</td><td>|g; s|.*|<tr><td>&</td></tr>|'
    echo '</table></div>'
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
th, td { text-align: right; padding: .2em .8em; border-bottom: 1px solid #ddd }
.wide { overflow-x: auto }
.warning { border-left: 4px solid #d55e00; padding-left: .8em }
</style>
</head>
<body>
$(element h1 "$title")
$(element p "Each result follows the command that made it, with $(ssplot --version | cut -d' ' -f2- | tr -d '()').")
END
}

write_traffic() {
    element h2 'The traffic at several time scales'
    run "$(words ssbin "${binning[@]}" -b "${reading[@]}" -o "$name.series" "$name")"
    element p 'The traffic is on the left, and the same samples in a random order are on the right.
Bursts that show only on the left come from memory.'
    picture 'The traffic and a shuffled copy' "ssplot --scales -s 1$timing$units $series"
}

write_marginal() {
    element h2 'The distribution of the samples'
    table "ssstat -q --moments --digits 4 $series | grep -wE 'statistic|n|mean|sd|skewness|min|max'"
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
        "sshurst -q -m whittle-robust,variance --points $series | ssplot"
}

# A table may give the types of video frames, which the series has lost.
write_twin() {
    local source
    source=$(if [[ $width ]]; then echo "$series"; else words "${reading[@]}" "$name"; fi)
    element h2 'The twin against the trace'
    element p 'A twin is traffic generated from a model of the trace. It can stand in for the trace as far
as the marks follow the lines. The bars show the range of single twins of the same length.'
    run "ssfit --report $fit -o $(words "$name.model") $source"
    echo "<details><summary>How the model was chosen</summary><pre>$(remarks)</pre></details>"
    picture 'The trace beside its twin' "ssplot$units $fit"
}

write_capacity() {
    element h2 'The capacity that it needs'
    element p "The columns trace and twin give the least rate, in ${unit:-units of the input} per slot, that
keeps the loss ratio to the given figure with the given buffer. The column x is the buffer in mean
samples, and lo and hi are the range of single twins."
    table "grep -E '^(#|capacity)' $fit | cut -f2-"
    [[ $slot && $unit == bytes ]] || return 0
    element p "For a loss ratio of $loss, each row of capacity is followed by the longest delay that its
buffer allows. The buffers are in bytes."
    table "$(words ssqueue -q --slot "$slot" --target-loss "$loss" --buffer "$delays" --units Mbit/s,ms \
        --only capacity,delay --digits 3) $series | cut -f1-3,8"
}

width='' slot='' unit='' title='' loss=0.001 delays=10ms,100ms,1s
while getopts w:s:u:t:l:d: option; do
    case $option in
    w) width=$OPTARG ;;
    s) slot=$OPTARG ;;
    u) unit=$OPTARG ;;
    t) title=$OPTARG ;;
    l) loss=$OPTARG ;;
    d) delays=$OPTARG ;;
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
timing=${slot:+ $(words --slot "$slot")} units=${unit:+ $(words --unit "$unit")}

# The commands run beside a link to the input, so the page shows none of its folders.
kept=$(mktemp -d)
trap 'rm -rf "$kept"' EXIT
mkdir "$kept/work"
cd "$kept/work"
ln -s "$path" "$name"
{
    write_head
    write_traffic
    write_marginal
    write_memory
    write_twin
    write_capacity
    printf '</body>\n</html>\n'
} >"$kept/page"
cat "$kept/page"
