/* Fits a line to the logarithms of a trace's sixteenths, and says how sure its slope is. */
#include "queue/future.h"

#include "data/axis.h"

#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>

/* The calendar is followed in about hours, or finer for a day. It takes up some of any growth, and
 * each round gives back three quarters of that or more. */
enum { PARTS = 16, EACH = SS_MOST_PARTS / PARTS, CALENDAR_POINTS = 168, ROUNDS = 4 };

/* A slope is followed from so many standard errors on, and fully soon after. Traffic grows far more
 * often than it shrinks, and a false fall costs more than a false rise. */
#define SURE_RISE 2.5
#define SURE_FALL 4
/* Beyond a factor of 3 over the trace, only the least that the slope may be is followed. */
#define STEEP 1.1
/* A smaller change over the whole trace is within the range of any measured traffic. */
#define SLIGHT 0.02
/* These shapes are taken if they leave less than such a share of the squares that the line does. */
#define BETTER_STRAIGHT 0.55
#define BETTER_STEP 0.5
/* A step is followed if it is of a quarter or more, and of so many standard errors. */
#define LEAST_STEP 0.22
#define SURE_STEP 6

/* One value that lasts for so many samples, and for longer than a weekend, is no measurement. */
enum { OUTAGE_SAMPLES = 4 };
#define OUTAGE (4.0 * SS_DAY)

double ss_level_at(ss_growth g, double time)
{
    return (g.is_straight ? log1p(g.rate * time) : g.rate * time) -
           (time < g.step_time ? g.step : 0);
}

/* The mean of exp(-a t) for t from 0 to 1 is (1 - exp(-a)) / a. */
double ss_level_over(ss_growth g, double from, double to, double power)
{
    if (g.step != 0 && from < g.step_time) {
        double before = fmin((g.step_time - from) / (to - from), 1);
        return log(before * exp(-power * g.step) + (1 - before)) / power;
    }
    double middle = ss_level_at(g, (from + to) / 2), top = ss_level_at(g, g.rate > 0 ? to : from);
    double a = 2 * power * (top - middle);
    return a > 1e-9 ? top + log(-expm1(-a) / a) / power : top;
}

ss_growth ss_followed(ss_growth g)
{
    double size = fabs(g.rate), bar = (g.rate > 0 ? SURE_RISE : SURE_FALL) * g.error;
    double share = size > fmax(bar, SLIGHT) ? 1 - pow(bar / size, 8) : 0;
    g.rate = copysign(fmin(share * size, fmax(STEEP, size - 3 * g.error)), g.rate);
    return g;
}

/* Residuals that follow each other, as long memory or a season makes them, count for fewer. Their
 * correlation is raised by about its bias. */
static double error_of_slope(const double *time, const double *residual)
{
    double squares = gsl_stats_tss(residual, 1, PARTS);
    double rho = squares > 0 ? gsl_stats_lag1_autocorrelation(residual, 1, PARTS) + 2.0 / PARTS : 0;
    rho = fmin(fmax(rho, 0), 0.9);
    return sqrt(squares / (PARTS - 2) / gsl_stats_tss(time, 1, PARTS) * (1 + rho) / (1 - rho));
}

/* Gives the squares about the best step, and that step in `g` if it is sure. A rise must have
 * lasted for two parts and a fall for three, or a burst or a holiday would count. */
static double fit_step(const double level[SS_MOST_PARTS], const double *height, ss_growth *g)
{
    double fine[SS_MOST_PARTS], side[PARTS], off[PARTS], least = INFINITY;
    size_t cut = 0;
    for (size_t i = 0; i < SS_MOST_PARTS; i++)
        fine[i] = ss_log_of_share(level[i]);
    for (size_t i = EACH; i <= SS_MOST_PARTS - EACH; i++) {
        double squares = gsl_stats_tss(fine, 1, i) + gsl_stats_tss(fine + i, 1, SS_MOST_PARTS - i);
        cut = squares < least ? i : cut;
        least = fmin(least, squares);
    }
    double before = gsl_stats_mean(level, 1, cut),
           after = gsl_stats_mean(level + cut, 1, SS_MOST_PARTS - cut);
    for (size_t i = 0; i < PARTS; i++) {
        side[i] = fmin(fmax((double)i + 1 - (double)cut / EACH, 0), 1);
        off[i] = height[i] - ss_log_of_share(before + side[i] * (after - before));
    }
    double step = ss_log_of_share(after) - ss_log_of_share(before);
    if (fabs(step) > fmax(LEAST_STEP, SURE_STEP * error_of_slope(side, off)) &&
        cut + (step > 0 ? 2 : 3) * (size_t)EACH <= SS_MOST_PARTS) {
        g->step = step;
        g->step_time = (double)cut / SS_MOST_PARTS - 1;
    }
    return gsl_stats_tss(off, 1, PARTS);
}

/* A step is no growth, so its slope is given an error as large as itself. */
static ss_growth fit_growth(const double level[SS_MOST_PARTS])
{
    double time[PARTS], height[PARTS], mean[PARTS], weight[PARTS], off[2][PARTS], end, slope,
        unused;
    for (size_t i = 0; i < PARTS; i++) {
        time[i] = ((double)i + 0.5) / PARTS - 1;
        height[i] = ss_log_of_share(gsl_stats_mean(level + i * EACH, 1, EACH));
        mean[i] = exp(height[i]);
    }
    ss_growth g = {0};
    double squares;
    gsl_fit_linear(time, 1, height, 1, PARTS, &end, &g.rate, &unused, &unused, &unused, &squares);
    for (size_t i = 0; i < PARTS; i++) {
        off[0][i] = height[i] - end - g.rate * time[i];
        weight[i] = exp(-2 * g.rate * time[i]);
    }
    gsl_fit_wlinear(time, 1, weight, 1, mean, 1, PARTS, &end, &slope, &unused, &unused, &unused,
                    &unused);
    for (size_t i = 0; i < PARTS; i++)
        off[1][i] = log(mean[i] / (end + slope * time[i]));
    g.error = error_of_slope(time, off[0]);
    if (slope > 0 && slope < end && gsl_stats_tss(off[1], 1, PARTS) < BETTER_STRAIGHT * squares) {
        squares = gsl_stats_tss(off[1], 1, PARTS);
        g = (ss_growth){slope / end, slope / end * error_of_slope(time, off[1]) / g.rate,
                        .is_straight = true};
    }
    ss_growth stepped = g;
    stepped.error = fmax(g.error, fabs(g.rate));
    return fit_step(level, height, &stepped) < BETTER_STEP * squares ? stepped : g;
}

/* For each part and each time of the cycle. */
typedef struct {
    double work[SS_MOST_PARTS][CALENDAR_POINTS], slots[SS_MOST_PARTS][CALENDAR_POINTS];
} calendar;

static void divide_by_usual(const calendar *c, ss_growth g, double level[SS_MOST_PARTS])
{
    double usual[CALENDAR_POINTS] = {0}, slots[CALENDAR_POINTS] = {0}, height[SS_MOST_PARTS];
    g = g.step != 0 ? ss_followed(g) : g;
    for (size_t i = 0; i < SS_MOST_PARTS; i++) {
        height[i] = exp(ss_level_at(g, ((double)i + 0.5) / SS_MOST_PARTS - 1));
        for (size_t k = 0; k < CALENDAR_POINTS; k++) {
            usual[k] += c->work[i][k];
            slots[k] += c->slots[i][k] * height[i];
        }
    }
    for (size_t i = 0; i < SS_MOST_PARTS; i++) {
        double work = 0, expected = 0;
        for (size_t k = 0; k < CALENDAR_POINTS; k++) {
            work += c->work[i][k];
            expected += slots[k] > 0 ? c->slots[i][k] * usual[k] / slots[k] : 0;
        }
        level[i] = expected > 0 ? work / expected : height[i];
    }
    double mean = gsl_stats_mean(level, 1, SS_MOST_PARTS);
    for (size_t i = 0; i < SS_MOST_PARTS; i++)
        level[i] = mean > 0 ? level[i] / mean : 1;
}

ss_status ss_measure_growth(const double *x, size_t n, double slot, double level[SS_MOST_PARTS],
                            ss_growth *growth, ss_error *err)
{
    double duration = (double)n * slot;
    double period = ss_samples_in(duration >= 2 * SS_WEEK ? SS_WEEK : SS_DAY, slot);
    bool has_cycle = duration >= 2 * SS_DAY;
    SS_SCRATCH(calendar, c, 1, err);
    for (size_t i = 0, t = 0, same_from = 0, same_to = 0; i < SS_MOST_PARTS; i++) {
        for (size_t end = ss_part_start(n, SS_MOST_PARTS, i + 1); t < end; t++) {
            same_from = t < same_to ? same_from : t;
            while (same_to < n && x[same_to] == x[same_from])
                same_to++;
            if (same_to - same_from > OUTAGE_SAMPLES &&
                (double)(same_to - same_from) * slot > OUTAGE)
                continue;

            size_t k = has_cycle ? (size_t)(fmod((double)t, period) * CALENDAR_POINTS / period) : 0;
            c->work[i][k % CALENDAR_POINTS] += ss_at_least(x[t], 0);
            c->slots[i][k % CALENDAR_POINTS]++;
        }
    }
    *growth = (ss_growth){0};
    for (int round = 0; round < ROUNDS; round++) {
        divide_by_usual(c, *growth, level);
        *growth = fit_growth(level);
        /* In a shorter trace, a step is as often that of a morning or a weekend. */
        growth->step = duration >= 2 * SS_WEEK ? growth->step : 0;
    }
    return SS_OK;
}

ss_status ss_read_growth(const char *text, double slot, double *rate, ss_error *err)
{
    char share[SS_NUMBER_SIZE] = "";
    const ss_unit *unit;
    *rate = NAN;
    if (!text || (ss_number_parse(text, rate) && *rate == 0))
        return SS_OK;
    const char *per = strstr(text, "%/");
    ss_append(share, sizeof share, "%.*s", (int)ss_min(strcspn(text, "%"), sizeof share), text);
    if (!per || !ss_number_parse(share, rate) || !(*rate > -100 && *rate <= 1e4) ||
        ss_find_unit(per + 2, SS_TIME, &unit, NULL) != SS_OK)
        return SS_FAIL(err, SS_INVALID, "`growth` is 0, or as 30%%/y or 2%%/mo, not '%.20s'", text);
    if (isnan(slot) && *rate != 0)
        return SS_FAIL(err, SS_INVALID,
                       "`growth` needs the time from one sample to the next, as `slot=5min`");
    *rate = *rate == 0 ? 0 : log1p(*rate / 100) * slot / unit->size;
    return SS_OK;
}
