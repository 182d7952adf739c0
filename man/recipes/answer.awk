# The sentences that open the page of page.sh, from its reports of ssstat, sshurst and ssqueue.
# A line that starts with "- " is a caution. The variables are samples, loss and slot, which may be
# empty, and the environment gives UNIT and any RATE_UNIT.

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
        return rounded(x, digits) " " ENVIRON["RATE_UNIT"]
    return rounded(x, digits) " " ENVIRON["UNIT"] (ENVIRON["UNIT"] ~ /\// ? "" : " per slot")
}

function converted(bytes,    prefix) {
    prefix = substr(ENVIRON["RATE_UNIT"], 1, 1)
    return prefix == "" ? bytes : 8 * bytes / slot / (prefix == "k" ? 1e3 : prefix == "M" ? 1e6 : 1e9)
}

function memory() {
    if (verdict == "long-memory")
        return sprintf("It has long memory, so its bursts do not average out: H is between %.2f and %.2f.", h_lo, h_hi)
    if (verdict == "short-memory")
        return "It has no long memory, so its bursts average out over time."
    if (verdict == "shifts")
        return "Its mean steps from one level to another, which can pass for long memory."
    if (verdict == "cumulative")
        return "It wanders as a running sum does, so it has no Hurst parameter."
    return "The trace cannot settle whether it has long memory."
}

BEGIN {
    FS = "\t"
    caution["growing"] = "The traffic is still growing. The range allows for that to go on, but not to quicken."
    caution["shrinking"] = "The traffic is still shrinking. The range allows for that to stop or to go on."
    caution["far-ahead"] = "The trace is far shorter than the stretch that is asked about, so the range may be too narrow."
    caution["too-short"] = "The trace is too short to show so rare a loss, or how its parts differ."
    caution["uneven"] = "Most stretches of that length need far less than the busy ones, so go by the range and not by the guess."
    caution["brief"] = "The stretch that is asked about is so brief that it may vary more than the range says."
    caution["lower-bound"] = "The buffer is shorter than a slot, and bursts within a slot are unseen, so a real link needs more. With a short capture, ssrefine can say how much."
    caution["few-bursts"] = "The capacity is decided by a handful of bursts, and other bursts may be far larger."
}

FNR == 1 { file++; next }
file == 1 { statistic[$1] = $2 }
file == 2 { h_lo = $2; h_hi = $3; verdict = $4 }
file == 3 && $7 in caution && !said[$7]++ { cautions = cautions "- " caution[$7] "\n" }
$1 == "capacity" { now = $3; least = $4; delay = $NF }
$1 == "next-capacity" { guess = $3; lo = $4; hi = $5; stretch = $6 }

END {
    print "This is " duration(samples) " of traffic" (slot == "" ? "" : ", in slots of " duration(1)) \
        ". Its mean is " rate(converted(statistic["mean"]), 3) ", and its peak " \
        rate(converted(statistic["max"]), 3) ". " memory()
    digits = hi > 1.2 * lo ? 2 : 3
    printf "To lose no more than %s%% of it, with a buffer of %s, a link needed ", rounded(100 * loss, 3), \
        duration(slot == "" ? delay : delay / slot)
    if (now == "NA") {
        printf "at least %s. This trace cannot say how much more.\n%s", rate(least, 3), cautions
        exit
    }
    print rate(now, 3) ". The next " duration(stretch) " will need about " rate(guess, digits) \
        ", and nine times in ten between " rounded(lo, digits) " and " rate(hi, digits) "."
    printf "%s", cautions
    print "- No trace foretells a new use of the link, so one stretch in twenty needs more than that range."
}
