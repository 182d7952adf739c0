#include "table/counter.h"

#include <math.h>

ss_reading ss_reading_of(const ss_cell *cell)
{
    uint64_t whole = 0;
    if (cell->value < 0x1p53)
        return (ss_reading){cell->value, 0};
    for (size_t i = 0; i < cell->length; i++)
        if (!ss_is_digit(cell->plain[i]) || __builtin_mul_overflow(whole, 10, &whole) ||
            __builtin_add_overflow(whole, cell->plain[i] - '0', &whole))
            return (ss_reading){cell->value, 0};
    return (ss_reading){(double)(whole >> 32) * 0x1p32, (double)(whole & UINT32_MAX)};
}

static double rise(ss_reading from, ss_reading to, double modulus)
{
    return (modulus - from.high) + to.high + (to.low - from.low);
}

/* A fall is a wrap if the increment that this implies is like the earlier ones. Otherwise it is a
 * reset, if the new reading is small enough to have been counted since. */
static ss_status explain_fall(ss_counter *c, ss_reading reading, uint64_t line, double *increment,
                              ss_error *err)
{
    enum { LEEWAY = 8 };
    double modulus = c->beyond_32_bits ? 0x1p64 : 0x1p32, now = reading.high + reading.low;
    double largest = c->largest_increment,
           usual = largest > 0 ? LEEWAY * fmax(largest, now) : INFINITY;
    *increment = rise(c->last, reading, modulus);
    if (*increment > 0 && *increment <= fmax(fmin(usual, modulus / 2), 1.5 * largest))
        return SS_OK;
    if (now > c->last.high / 2 && now > LEEWAY * largest)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the fall from %.15g to %.15g is neither a wrap nor a reset; for `counter`, "
                       "the rows must be one counter's readings in order of time",
                       c->last.high + c->last.low, now);
    *increment = now;
    ss_tally_add(&c->resets, line);
    return SS_OK;
}

ss_status ss_counter_take(ss_counter *c, ss_reading reading, uint64_t line, double *increment,
                          ss_error *err)
{
    if (reading.high < 0)
        return SS_FAIL(err, SS_BAD_DATA, "%g is negative, and so no reading for `counter`",
                       reading.high);
    *increment = c->has_last ? rise(c->last, reading, 0) : NAN;
    if (*increment < 0)
        SS_TRY(explain_fall(c, reading, line, increment, err));
    c->largest_increment = fmax(c->largest_increment, *increment);
    c->beyond_32_bits |= reading.high >= 0x1p32;
    c->last = reading;
    c->started = c->has_last = true;
    return SS_OK;
}

void ss_counter_miss(ss_counter *c)
{
    c->has_last = false;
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
        ss_tally_add(&r->falls, first_line + i);
        r->wraps += last > 0x1p31 && last < 0x1p32;
        r->given_up =
            x[i] < 0 || x[i] > last / 2 || last < 100 || r->falls.count > 8 + r->rises / 2;
    }
}

bool ss_rising_is_counter_that_falls(const ss_rising *r)
{
    uint64_t rises_for_each = r->wraps == r->falls.count ? 3 : 20;
    return !r->given_up && r->falls.count > 0 && r->rises >= rises_for_each * r->falls.count;
}
