#include "data/rules.h"

#include "core/decimal.h"
#include "core/settings.h"

ss_counter_value ss_counter_value_of(double number, const char *text, size_t length)
{
    uint64_t whole = 0;
    if (number < 0x1p53)
        return (ss_counter_value){number, 0};
    for (size_t i = 0; i < length; i++)
        if (!ss_is_digit(text[i]) || __builtin_mul_overflow(whole, 10, &whole) ||
            __builtin_add_overflow(whole, text[i] - '0', &whole))
            return (ss_counter_value){number, 0};
    return (ss_counter_value){(double)(whole >> 32) * 0x1p32, (double)(whole & UINT32_MAX)};
}

static double rise(ss_counter_value from, ss_counter_value to, double modulus)
{
    return (modulus - from.high) + to.high + (to.low - from.low);
}

/* How many of the usual times between polls have passed since the last reading; at least 1. */
static double polls_covered(const ss_counter *c)
{
    return c->total_span > 0 ? fmax(1, c->span * c->increments / c->total_span) : 1;
}

/* An increment is like the earlier ones up to LEEWAY times the largest. Once there are SOME of
 * them, a wrap that makes HIGH_PEAK times the largest is less likely than a reset that makes no
 * peak. */
enum { LEEWAY = 8, HIGH_PEAK = 4, SOME_INCREMENTS = 8 };

/* A fall is a wrap if the increment that this implies is like the earlier ones. Otherwise it is a
 * reset, if the new reading is small enough to have been counted since. A device that restarts
 * misses polls too, so the longer time that an increment then covers earns it no more leeway. */
static ss_status explain_fall(ss_counter *c, ss_counter_value reading, uint64_t line,
                              double *increment, ss_error *err)
{
    double modulus = c->beyond_32_bits ? 0x1p64 : 0x1p32, now = reading.high + reading.low;
    double largest = c->largest_increment,
           usual = largest > 0 ? LEEWAY * fmax(largest, now) : INFINITY;
    if (c->increments >= SOME_INCREMENTS && now <= largest)
        usual = HIGH_PEAK * largest;
    *increment = c->falls == SS_FALLS_RESET ? 0 : rise(c->last, reading, modulus);
    if (*increment > 0 &&
        (c->falls == SS_FALLS_WRAP || *increment <= fmax(fmin(usual, modulus / 2), 1.5 * largest)))
        return SS_OK;
    if (*increment > 0 && *increment <= 1.5 * largest * polls_covered(c)) {
        ss_note_occurrence(&c->unsure, line);
        return SS_OK;
    }
    if (c->falls != SS_FALLS_RESET && now > c->last.high / 2 &&
        now > LEEWAY * largest * polls_covered(c))
        return SS_FAIL(err, SS_BAD_DATA,
                       "the fall from %.15g to %.15g is neither a wrap nor a reset; for `counter`, "
                       "the rows must be one counter's readings in order of time",
                       c->last.high + c->last.low, now);
    *increment = now;
    ss_note_occurrence(&c->resets, line);
    return SS_OK;
}

/* Over missed polls, the mean rate so far may point to one more wrap than the readings show. */
static void note_rate(ss_counter *c, double increment, bool may_be_reset, uint64_t line)
{
    double each = increment / polls_covered(c);
    if (polls_covered(c) > 1.5 && !c->beyond_32_bits &&
        c->total / c->total_span * c->span > increment + 0x1p31)
        ss_note_occurrence(&c->unsure, line);
    if (each > c->largest_increment)
        c->peak_line = may_be_reset ? line : 0;
    c->second_largest = fmax(c->second_largest, fmin(each, c->largest_increment));
    c->largest_increment = fmax(c->largest_increment, each);
    c->total_span += c->span;
    c->total += increment;
    c->increments++;
}

/* A spreadsheet saves a number of 12 digits or more with only six, as in 8.00009E+14. This gives
 * the worth of the last of them, or 0 for a smaller number. */
static double last_shown_digit(double reading)
{
    return reading < 1e11 ? 0 : pow(10, floor(log10(reading)) - 5);
}

ss_status ss_counter_take(ss_counter *c, ss_counter_value reading, uint64_t line, double *increment,
                          ss_error *err)
{
    if (reading.high < 0)
        return SS_FAIL(err, SS_BAD_DATA, "%g is negative, and so no reading for `counter`",
                       reading.high);
    *increment = c->has_last ? rise(c->last, reading, 0) : NAN;
    bool falls = *increment < 0;
    if (c->fell_from > 0 && reading.high >= c->fell_from && c->increments > 1 &&
        *increment > LEEWAY * c->second_largest * polls_covered(c))
        return SS_FAIL(err, SS_BAD_DATA,
                       "the counter is back where it was before it fell to %.15g, so that was a "
                       "failed poll and no reset; leave its cell empty",
                       c->last.high);
    if (falls || *increment > 0)
        c->fell_from = falls ? c->last.high : 0;
    if (falls)
        SS_TRY(explain_fall(c, reading, line, increment, err));
    c->beyond_32_bits |= reading.high >= 0x1p32;
    if (!c->has_full_digits)
        c->has_full_digits = fmod(reading.high + reading.low, last_shown_digit(reading.high)) > 0;
    if (c->has_last)
        note_rate(c, *increment, falls && *increment > 1.5 * reading.high, line);
    c->span = 0;
    c->last = reading;
    c->started = c->has_last = true;
    return SS_OK;
}

/* A wrap is in doubt if it gives a peak that is so much above all of so many increments. */
#define FALSE_PEAK 1.25
enum { ENOUGH_INCREMENTS = 16 };

void ss_review_counter(const ss_counter *c, ss_warnings *warnings)
{
    if (!c->has_full_digits && c->increments >= ENOUGH_INCREMENTS && c->total > 0 &&
        c->total / c->increments < 100 * last_shown_digit(c->last.high))
        ss_spoil(ss_warn(warnings, SS_WARN_WRAPS, 0,
                         "the counter's readings have only six digits, as a spreadsheet saves "
                         "them, and that makes false bursts; export them with all their digits"));
    if (c->resets.count > 0)
        ss_warn(warnings, SS_WARN_RESETS, c->resets.line,
                "the counter is reset here (resets in all: %.0f); the increment at a reset is "
                "only what was counted after it",
                (double)c->resets.count);
    if (c->unsure.count > 0)
        ss_spoil(ss_warn(
            warnings, SS_WARN_WRAPS, c->unsure.line,
            "polls are missing above this line, and the counter may have wrapped more or less "
            "often in that time than the readings show"));
    if (c->peak_line && c->falls == SS_NO_CHOICE && c->increments > 2 &&
        c->largest_increment >
            (c->increments >= ENOUGH_INCREMENTS ? FALSE_PEAK : HIGH_PEAK) * c->second_largest)
        ss_spoil(ss_warn(
            warnings, SS_WARN_WRAPS, c->peak_line,
            "the counter falls here, and a wrap would make a peak %.2g times as high as any other; "
            "give `falls=reset` if the device restarted, or `falls=wrap`",
            c->largest_increment / c->second_largest));
}

/* A counter of 32 bits that wraps every few polls has whole values all over its range. */
static bool fills_32_bits(const ss_rising *r)
{
    double n = (double)r->samples, mean = r->sum / n / 0x1p32;
    return n >= 50 && r->largest < 0x1p32 && r->largest > 0x1p32 * (1 - 10 / n) &&
           fabs(mean - 0.5) < 1 / sqrt(n);
}

/* Most series soon show that they go both ways. */
void ss_rising_add(ss_rising *r, const double *x, size_t n, uint64_t first_line)
{
    const double largest_ramp_step = 1000;
    enum { TRIAL = 64 };
    for (size_t i = 0; i < n && !r->given_up; i++) {
        double last = r->samples++ > 0 ? r->last : x[i], step = x[i] - last;
        r->even_steps +=
            fabs(step) <= largest_ramp_step && fabs(step - r->step) < 1e-6 * fabs(step);
        r->last = x[i];
        r->step = step;
        r->rises += step > 0;
        r->deep_falls += x[i] < last / 2 && last >= 100;
        r->largest = fmax(r->largest, x[i] == floor(x[i]) ? x[i] : INFINITY);
        r->sum += x[i];
        if (step < 0)
            ss_note_occurrence(&r->falls, first_line + i);
        r->given_up = (step < 0 && x[i] < 0) ||
                      (r->samples > TRIAL && r->rises > 0 && r->falls.count > 8 + r->rises / 2 &&
                       !(r->largest > 0x1p31 && r->largest < 0x1p32));
    }
}

/* Independent samples rise 10 times in a row once in 40 million. A counter seldom falls, unless it
 * falls far. A ramp of small and equal steps is no counter, but may be a list of times. */
void ss_review_rising(const ss_rising *r, int meaning, ss_warnings *warnings)
{
    enum { LEAST_RISES = 10, LONG_RAMP = 99 };
    uint64_t falls = r->falls.count;
    bool are_deep = r->deep_falls == falls;
    bool is_ramp = 4 * r->even_steps > 3 * (r->samples - 2);
    bool rises = r->rises >= LEAST_RISES + (are_deep ? 4 : 20) * falls;
    if (r->given_up || (is_ramp && !(meaning == SS_MEANS_GAPS && r->rises >= LONG_RAMP)))
        return;
    if (falls > 0 && (fills_32_bits(r) || (rises && (are_deep || meaning != SS_NO_CHOICE))))
        ss_spoil(
            ss_warn(warnings, SS_WARN_COUNTER, r->falls.line,
                    "the series only rises, but falls here, as a counter does when it wraps or is "
                    "reset; read it with `counter`, and take no differences of it"));
    else if (meaning != SS_NO_CHOICE && rises)
        ss_spoil(ss_warn(warnings, SS_WARN_COUNTER, 0,
                         "the series never falls; give `counter` if these are a counter's "
                         "readings, or bin them if these are times"));
    else if (meaning != SS_NO_CHOICE && r->rises == 0 && falls >= LONG_RAMP)
        ss_spoil(ss_warn(warnings, SS_WARN_COUNTER, 0,
                         "the series never rises; if these are a counter's readings with the "
                         "newest first, reverse them and give `counter`"));
}

ss_status ss_replace_missing(ss_value_rules *r, double previous, double *value, ss_error *err)
{
    if (r->missing == SS_MISSING_ERROR)
        return SS_FAIL(
            err, SS_BAD_DATA,
            "a value is missing or NaN; `missing=skip`, zero or previous says what to do");
    if (r->missing == SS_MISSING_PREVIOUS && isnan(previous))
        return SS_FAIL(err, SS_BAD_DATA, "the first value is missing, so there is no previous one");
    r->missing_count++;
    const double instead[] = {
        [SS_MISSING_SKIP] = NAN, [SS_MISSING_ZERO] = 0, [SS_MISSING_PREVIOUS] = previous};
    *value = instead[r->missing];
    return SS_OK;
}

/* A missing reading leaves two increments unknown: the one up to it and the one after. */
ss_status ss_replace_reading(ss_value_rules *r, ss_counter_value reading, uint64_t line,
                             double previous, double *value, ss_error *err)
{
    bool is_first = !r->counter.started;
    *value = NAN;
    if (!isnan(reading.high))
        SS_TRY(ss_counter_take(&r->counter, reading, line, value, err));
    else if (!r->is_polled || r->missing != SS_MISSING_SKIP)
        r->counter.has_last = false;
    return isnan(*value) && !is_first ? ss_replace_missing(r, previous, value, err) : SS_OK;
}

void ss_review_missing(ss_value_rules *r, bool ended, ss_warnings *warnings)
{
    static const char *const done[] = {"bridged by a straight line",
                                       "skipped, which shifts the lags across them", "set to zero",
                                       "set to the previous value"};
    if (r->missing_count == r->missing_told || (!ended && r->missing_told > 0))
        return;
    r->missing_told = r->missing_count;
    ss_forget_warning(warnings, SS_WARN_MISSING);
    ss_warn(warnings, SS_WARN_MISSING, r->missing_line, "%.0f missing value%s %s, %s",
            (double)r->missing_count, r->missing_count > 1 ? "s" : "", ended ? "in all" : "so far",
            (r->is_polled && r->missing == SS_MISSING_SKIP) ||
                    (r->is_deferred && r->counter.total_span > 0)
                ? "taken for missed polls"
                : done[r->missing]);
}
