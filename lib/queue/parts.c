#include "queue/parts.h"

#include "core/units.h"
#include "data/axis.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The level is followed in eighths, and noise is measured in up to 16 parts. Shorter parts mostly
 * show the time of day. The calendar is followed in about hours, or finer for a day. */
enum { EIGHTHS = 8, NOISE_CUTS = 4, CALENDAR_POINTS = 168 };

/* A trend is steady if a line explains this share of the variance of the eighths, as it does in 1
 * trace of white noise in 100. */
#define STEADY 0.7
/* A smaller change over the whole trace is within the range of most measured traffic. */
#define SLIGHT_TREND 0.05

static double log_of_share(double share)
{
    return log(fmax(share, SS_IDLE_SHARE));
}

static size_t place_in(double period, size_t t)
{
    return (size_t)(fmod((double)t, period) * CALENDAR_POINTS / period) % CALENDAR_POINTS;
}

const double *ss_levels_without_calendar(const double *x, size_t n, double slot,
                                         double level[SS_MOST_PARTS])
{
    double duration = (double)n * slot, sum[CALENDAR_POINTS] = {0}, count[CALENDAR_POINTS] = {0};
    double period = ss_samples_in(duration >= 2 * SS_WEEK ? SS_WEEK : SS_DAY, slot);
    if (!(duration >= 2 * SS_DAY))
        return NULL;
    for (size_t t = 0; t < n; t++) {
        sum[place_in(period, t)] += fmax(x[t], 0);
        count[place_in(period, t)]++;
    }
    for (size_t i = 0, t = 0; i < SS_MOST_PARTS; i++) {
        double work = 0, usual = 0;
        for (; t < ss_part_start(n, SS_MOST_PARTS, i + 1); t++) {
            work += fmax(x[t], 0);
            usual += sum[place_in(period, t)] / count[place_in(period, t)];
        }
        level[i] = usual > 0 ? work / usual : 1;
    }
    return level;
}

/* The variance of an eighth's mean if k parts were white noise, from the steps between them. */
static double white_variance(const double *level, size_t k)
{
    size_t each = SS_MOST_PARTS / k;
    double squares = 0;
    for (size_t i = each; i < SS_MOST_PARTS; i += each)
        squares +=
            pow(gsl_stats_mean(level + i, 1, each) - gsl_stats_mean(level + i - each, 1, each), 2);
    return squares / 2 / (double)(k - 1) * EIGHTHS / (double)k;
}

/* A cycle can swell the steps between parts of one length, but seldom of two. */
ss_level_change ss_level_change_of(const ss_by_part mean, const double *level)
{
    double own[SS_MOST_PARTS], time[EIGHTHS], height[EIGHTHS];
    for (size_t i = 0; i < SS_MOST_PARTS; i++)
        own[i] = level ? level[i] : mean[SS_MOST_PARTS + i] / mean[1];
    for (size_t i = 0, each = SS_MOST_PARTS / EIGHTHS; i < EIGHTHS; i++) {
        time[i] = (double)i / EIGHTHS;
        height[i] = log_of_share(gsl_stats_mean(own + i * each, 1, each));
    }
    double variance = gsl_stats_variance(mean + EIGHTHS, 1, EIGHTHS) / (mean[1] * mean[1]),
           white = fmin(white_variance(own, SS_MOST_PARTS), white_variance(own, SS_MOST_PARTS / 2));
    double covariance = gsl_stats_covariance(time, 1, height, 1, EIGHTHS),
           slope = covariance / gsl_stats_variance(time, 1, EIGHTHS);
    bool steady = slope * covariance > STEADY * gsl_stats_variance(height, 1, EIGHTHS);
    return (ss_level_change){.drift = sqrt(fmax(variance - white, 0)),
                             .latest = tanh(height[EIGHTHS - 1]),
                             .trend = steady && fabs(slope) > SLIGHT_TREND ? slope : 0};
}

static ss_part_spread spread_of(double *ratio, size_t k)
{
    double median = gsl_stats_median(ratio, 1, k), below = 0, above = 0;
    for (size_t i = 0; i < k; i++)
        *(ratio[i] < median ? &below : &above) += pow(ratio[i] - median, 2);
    return (ss_part_spread){median, sqrt(2 * below / (double)k), sqrt(2 * above / (double)k)};
}

/* A buffer can hide much of a short part. That is no noise in the whole, so for the noise each part
 * needs its mean at least. */
ss_capacity_change ss_capacity_change_of(const ss_by_part capacity, const ss_by_part mean)
{
    ss_capacity_change change = {0};
    double variance = 0;
    for (size_t cut = 0, k = 2; cut < SS_CUTS; cut++, k *= 2) {
        double ratio[SS_MOST_PARTS], lasting[SS_MOST_PARTS];
        for (size_t i = 0; i < k; i++) {
            ratio[i] =
                log_of_share(capacity[k + i] / mean[1]) - log_of_share(capacity[1] / mean[1]);
            lasting[i] = log_of_share(fmax(capacity[k + i], mean[k + i]) / mean[1]);
        }
        change.cut[cut] = spread_of(ratio, k);
        variance += cut < NOISE_CUTS ? gsl_stats_variance(lasting, 1, k) / (double)k : 0;
    }
    change.noise = sqrt(variance / NOISE_CUTS);
    return change;
}
