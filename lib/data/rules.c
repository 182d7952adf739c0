#include "data/rules.h"

#include "core/decimal.h"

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

/* A fall is a wrap if the increment that this implies is like the earlier ones. Otherwise it is a
 * reset, if the new reading is small enough to have been counted since. A device that restarts
 * misses polls too, so the longer time that an increment then covers earns it no more leeway. */
static ss_status explain_fall(ss_counter *c, ss_counter_value reading, uint64_t line,
                              double *increment, ss_error *err)
{
    enum { LEEWAY = 8 };
    double modulus = c->beyond_32_bits ? 0x1p64 : 0x1p32, now = reading.high + reading.low;
    double largest = c->largest_increment,
           usual = largest > 0 ? LEEWAY * fmax(largest, now) : INFINITY;
    *increment = rise(c->last, reading, modulus);
    if (*increment > 0 && *increment <= fmax(fmin(usual, modulus / 2), 1.5 * largest))
        return SS_OK;
    if (*increment > 0 && *increment <= 1.5 * largest * polls_covered(c)) {
        ss_note_occurrence(&c->unsure, line);
        return SS_OK;
    }
    if (now > c->last.high / 2 && now > LEEWAY * largest * polls_covered(c))
        return SS_FAIL(err, SS_BAD_DATA,
                       "the fall from %.15g to %.15g is neither a wrap nor a reset; for `counter`, "
                       "the rows must be one counter's readings in order of time",
                       c->last.high + c->last.low, now);
    *increment = now;
    ss_note_occurrence(&c->resets, line);
    return SS_OK;
}

/* Over missed polls, the mean rate so far may point to one more wrap than the readings show. */
static void note_rate(ss_counter *c, double increment, uint64_t line)
{
    if (polls_covered(c) > 1.5 && !c->beyond_32_bits &&
        c->total / c->total_span * c->span > increment + 0x1p31)
        ss_note_occurrence(&c->unsure, line);
    c->largest_increment = fmax(c->largest_increment, increment / polls_covered(c));
    c->total_span += c->span;
    c->total += increment;
    c->increments++;
}

ss_status ss_counter_take(ss_counter *c, ss_counter_value reading, uint64_t line, double *increment,
                          ss_error *err)
{
    if (reading.high < 0)
        return SS_FAIL(err, SS_BAD_DATA, "%g is negative, and so no reading for `counter`",
                       reading.high);
    *increment = c->has_last ? rise(c->last, reading, 0) : NAN;
    if (*increment < 0)
        SS_TRY(explain_fall(c, reading, line, increment, err));
    c->beyond_32_bits |= reading.high >= 0x1p32;
    if (c->has_last)
        note_rate(c, *increment, line);
    c->span = 0;
    c->last = reading;
    c->started = c->has_last = true;
    return SS_OK;
}

void ss_review_counter(const ss_counter *c, ss_warnings *warnings)
{
    if (c->resets.count > 0)
        ss_warn(warnings, SS_WARN_COUNTER, c->resets.line,
                "the counter is reset here (resets in all: %.0f); the increment at a reset is "
                "only what was counted after it",
                (double)c->resets.count);
    if (c->unsure.count > 0)
        ss_warn(warnings, SS_WARN_WRAPS, c->unsure.line,
                "polls are missing above this line, and the counter may have wrapped more or less "
                "often in that time than was assumed");
}

/* A counter falls a long way from a large value, and seldom, unless it is a fast one of 32 bits. */
void ss_rising_add(ss_rising *r, const double *x, size_t n, uint64_t first_line)
{
    for (size_t i = 0; i < n && !r->given_up; i++) {
        double last = r->last;
        r->last = x[i];
        r->rises += x[i] > last;
        if (x[i] >= last)
            continue;
        r->second_fall = r->falls.count == 1 ? first_line + i : r->second_fall;
        ss_note_occurrence(&r->falls, first_line + i);
        r->wraps += last > 0x1p31 && last < 0x1p32;
        r->given_up =
            x[i] < 0 || x[i] > last / 2 || last < 100 || r->falls.count > 8 + r->rises / 2;
    }
}

void ss_review_rising(const ss_rising *r, ss_warnings *warnings)
{
    uint64_t rises_for_each = r->wraps == r->falls.count ? 3 : 20;
    char others[80] = "";
    if (r->given_up || r->falls.count == 0 || r->rises < rises_for_each * r->falls.count)
        return;
    if (r->falls.count > 1)
        ss_append(others, sizeof others, " and at %s %.0f (%.0f times in all)",
                  warnings->counts_samples ? "sample" : "line", (double)r->second_fall,
                  (double)r->falls.count);
    ss_warn(warnings, SS_WARN_COUNTER, r->falls.line,
            "the series only rises, but falls here%s, as a counter does when it wraps or is "
            "reset; read it with `counter`, and take no differences of it",
            others);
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
