# The sentences that open the page of page.sh, from its reports of ssstat and ssqueue.
# A line that starts with "- " is a caution. The variables are samples, loss, buffer, and slot, start
# and mean_rate, which may be empty. The environment gives UNIT and any RATE_UNIT.

# To so many significant digits, with thousands between commas and large numbers in words.
function rounded(x, digits,    text, word) {
    if (x >= 1e6 && x < 1e15) {
        word = x >= 1e12 ? " trillion" : x >= 1e9 ? " billion" : " million"
        x /= x >= 1e12 ? 1e12 : x >= 1e9 ? 1e9 : 1e6
    }
    text = sprintf("%.12g", sprintf("%." digits "g", x))
    if (text ~ /^[0-9][0-9][0-9][0-9][0-9]+$/)
        text = substr(text, 1, length(text) - 3) "," substr(text, length(text) - 2)
    return text word
}

function duration(samples,    time, size, name, i) {
    if (slot == "")
        return rounded(samples, 6) (samples == 1 ? " sample" : " samples")
    split("86400 3600 60 1 0.001 0.000001", size, " ")
    split("days hours minutes s ms microseconds", name, " ")
    time = samples * slot
    for (i = 1; i < 6 && time < (i < 4 ? 2 : 0.9999) * size[i]; i++)
        continue
    return rounded(time / size[i], 3) " " name[i]
}

# ssqueue has converted its own values to any RATE_UNIT, but ssstat has not.
function rate(x, digits) {
    if (ENVIRON["RATE_UNIT"])
        return rounded(x, digits) (ENVIRON["RATE_UNIT"] ~ /^\// ? "" : " ") ENVIRON["RATE_UNIT"]
    return rounded(x, digits) " " ENVIRON["UNIT"] (ENVIRON["UNIT"] ~ /\// ? "" : " per slot")
}

function converted(x,    prefix) {
    prefix = substr(ENVIRON["RATE_UNIT"], 1, 1)
    return prefix == "" ? x : x / statistic["mean"] * mean_rate / (prefix == "k" ? 1e3 : prefix == "M" ? 1e6 : prefix == "G" ? 1e9 : 1)
}

# The day of so many seconds since 1970.
function date(seconds,    day, year, month, days, name) {
    split("January February March April May June July August September October November December", name, " ")
    day = int(seconds / 86400)
    for (year = 1970; ; year++) {
        for (month = 1; month <= 12; month++) {
            days = month == 2 ? 28 + (year % 4 == 0 && (year % 100 || year % 400 == 0)) : 30 + (month + (month > 7)) % 2
            if (day < days)
                return day + 1 " " name[month] " " year
            day -= days
        }
    }
}

# ssqueue gives a time to run out in seconds, or else in samples.
function when(time) {
    if (start != "" && samples * slot >= 2 * 86400)
        return date(start + samples * slot + time)
    return time == 0 ? "now" : duration(slot == "" ? time : time / slot) " from the end"
}

function percent(share) {
    return sprintf("%.0f%%", 100 * share)
}

function growth(    period) {
    period = slot == "" ? " over its length" : " a year"
    if (growth_note == "too-short")
        return "It is too short to show growth."
    if (growth_note == "no-growth")
        return "No growth can be told from it."
    return "It " (yearly < 0 ? "shrinks by " percent(-yearly) : "grows by " percent(yearly)) period \
        " (" percent(yearly_lo) " to " percent(yearly_hi) ")."
}

function run_out(    link) {
    link = "A link of " rate(limit, 3)
    if (out_note == "already")
        return link " is too small already."
    if (out == "NA")
        return link " is enough for now, and the trace gives no date on which it runs out."
    return link " runs out about " when(out) (out_note == "upper-bound" ? ", or sooner" : "") ". It may be as early as " when(out_lo) \
        (out_hi == "inf" ? ", or far later." : ", or as late as " when(out_hi) ".")
}

function forecast(    digits) {
    digits = hi > 1.2 * lo ? 2 : 3
    if (hi > TOO_WIDE * lo)
        return "The trace is too uneven to say what the next " duration(stretch) " will need. Measure for longer."
    return "The next " duration(stretch) " will need about " rate(guess, digits) ", and nine times in ten between " \
        rounded(lo, digits) " and " rate(hi, digits) "."
}

BEGIN {
    FS = "\t"
    TOO_WIDE = 5
    caution["far-ahead"] = "The trace is far shorter than the stretch that is asked about, so the range may be too narrow."
    caution["too-short"] = "The trace is too short to show so rare a loss, or how its parts differ."
    caution["uneven"] = "Most stretches of that length need far less than the busy ones, so go by the range and not by the guess."
    caution["brief"] = "The stretch that is asked about is so brief that it may vary more than the range says."
    caution["lower-bound"] = "Bursts within a slot are unseen, so a real link needs more. With a short capture, ssrefine can say how much."
    caution["few-bursts"] = "The capacity is decided by a handful of bursts, and other bursts may be far larger."
}

FNR == 1 { file++; next }
file == 1 { statistic[$1] = $2 }
file == 2 && $1 != "growth" && $7 in caution && !said[$7]++ { cautions = cautions "- " caution[$7] "\n" }
$1 == "capacity" { needed = $3; least = $4; is_bound = $7 == "lower-bound" }
$1 == "later-capacity" && now == "" { now = $3 }
$1 == "next-capacity" { guess = $3; lo = $4; hi = $5; stretch = $6 }
$1 == "growth" { yearly = $3; yearly_lo = $4; yearly_hi = $5; growth_note = $7 }
$1 == "run-out" { out = $3; out_lo = $4; out_hi = $5; limit = $6; out_note = $7 }

END {
    printf "To lose no more than %s%%%s, this traffic needs ", rounded(100 * loss, 3), (buffer == "0" ? "" : " with a buffer of " buffer)
    if (needed == "NA")
        print "at least " rate(least, 3) ". This trace cannot say how much more."
    else
        print (is_bound ? "at least " : "") rate(now == "" ? needed : now, 3) " now. " growth()
    if (needed != "NA" && limit != "")
        print run_out()
    if (needed != "NA" && guess != "NA")
        print forecast()
    print "The trace is " duration(samples) (slot == "" ? "" : " in slots of " duration(1)) \
        (start == "" ? "" : ", from " date(start)) ". Its mean is " rate(converted(statistic["mean"]), 3) \
        ", and its peak " rate(converted(statistic["max"]), 3) "."
    printf "%s", cautions
}
