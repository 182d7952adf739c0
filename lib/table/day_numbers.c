#include "table/day_numbers.h"

#include "core/decimal.h"
#include "core/error.h"

#include <math.h>

int ss_count_decimals(double days)
{
    ss_decimal d = days > 0 ? ss_decimal_shortest(days) : (ss_decimal){0, 0};
    for (; d.exponent < 0 && d.digits % 10 == 0; d.digits /= 10)
        d.exponent++;
    return d.exponent < 0 ? -d.exponent : 0;
}

/* The time is the roundest that the number may have been rounded from. */
void ss_date_of_day_number(double days, int decimals, ss_date *d)
{
    enum { MICROSECONDS = 1000000, SURE_DECIMALS = 9 };
    static const double round_times[] = {60e6, 1e6, 1e3, 1};
    double whole = floor(days), exact = (days - whole) * SS_DAY_SECONDS * MICROSECONDS, time = 0;
    decimals = (int)fmax(decimals, ss_count_decimals(days));
    double doubt = SS_DAY_SECONDS * (MICROSECONDS / 2.0) / pow(10, fmin(decimals, SURE_DECIMALS));
    for (size_t i = 0; i < SS_LENGTH(round_times) && fabs(time - exact) > (i ? doubt : 0); i++)
        time = round(exact / round_times[i]) * round_times[i];
    int64_t day = (int64_t)whole - SS_SPREADSHEET_EPOCH;
    *d = (ss_date){SS_ANY_ORDER,
                   {day, day, day},
                   (int64_t)time / MICROSECONDS,
                   (int64_t)time % MICROSECONDS * (SS_TICKS_PER_SECOND / MICROSECONDS),
                   .has_day = true,
                   .has_year = true,
                   .has_time = true};
}
