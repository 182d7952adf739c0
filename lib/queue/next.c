/* How the parts of a trace differ, and what that says of the capacity for a later stretch. */
#include "queue/rows.h"

#include "core/host.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

/* The level is followed in eighths. The calendar is followed in about hours, or finer for a day. */
enum { EIGHTHS = 8, CALENDAR_POINTS = 168 };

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
        variance += cut < SS_NOISE_CUTS ? gsl_stats_variance(lasting, 1, k) / (double)k : 0;
    }
    change.noise = sqrt(variance / SS_NOISE_CUTS);
    return change;
}

/* These give a 90% range, and are fitted to measured and stationary series together by
 * tests/accuracy/test_next.py. Each multiplies what its comment names. */
#define NOISE_REACH 3.12   /* the noise, on both sides */
#define RISE 0.87          /* the root of the drift, upwards */
#define FALL 0.37          /* and downwards */
#define PERSISTENCE 0.69   /* the latest level, which tilts those two */
#define LONGER_BURSTS 0.65 /* the noise, for each e-fold of length, as worse bursts turn up */
#define FITTED_TAIL 0.05

/* The misses of that range on measured series have the tails of Student's t with so many degrees of
 * freedom, which gives the range at any other confidence. */
#define DEGREES 3

/* With fewer samples than this, the shortest parts have under four each. */
#define FEW_SAMPLES 256
/* A buffer that holds more of the trace's work than this hides the whole of a short part. */
#define LARGE_BUFFER (1.0 / 16)
/* The range was checked on stretches of up to 7 times the trace, but mostly on those of up to 3. */
#define FAR_AHEAD 4
/* If the whole trace needs so many times what its typical part does, no one guess serves. */
#define UNEVEN 4

/* A stretch that is shorter than the trace varies as the trace's parts of that length do. */
static ss_part_spread spread_at(const ss_capacity_change *change, double ratio)
{
    ss_part_spread spread = {0};
    double cuts = fmin(-log2(ratio), SS_CUTS);
    for (int cut = 0; cut < SS_CUTS; cut++) {
        double weight = fmax(0, 1 - fabs(cuts - (cut + 1)));
        spread.median += weight * change->cut[cut].median;
        spread.below += weight * change->cut[cut].below;
        spread.above += weight * change->cut[cut].above;
    }
    return spread;
}

/* From the least grave doubt to the gravest. */
static ss_remark doubts_about(const ss_past *past, double ratio, ss_notes *warnings)
{
    ss_remark remark = SS_REMARK_NONE;
    double trend = past->level.trend;
    if (ratio * SS_MOST_PARTS < 1) {
        remark = SS_REMARK_BRIEF;
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "`next` is under 1/%d of the trace, and gets the range for that length; so "
                    "brief a stretch may need more or less",
                    SS_MOST_PARTS);
    }
    if (spread_at(&past->change, ratio).median < -log(UNEVEN)) {
        remark = SS_REMARK_UNEVEN;
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "most parts of the trace that are as long as `next` need far less than the "
                    "whole; the guess is for such a part, so go by the range");
    }
    if (trend != 0) {
        remark = trend > 0 ? SS_REMARK_GROWING : SS_REMARK_SHRINKING;
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the traffic is still %s steadily, so the range of the next capacity allows "
                    "for that to stop or to go on, but not to quicken",
                    trend > 0 ? "growing" : "shrinking");
    }
    if (ratio > FAR_AHEAD) {
        remark = SS_REMARK_FAR_AHEAD;
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "`next` is %.3g times as long as the trace, which cannot show changes or "
                    "cycles that are so slow; measure for at least 1/%d of that time",
                    ratio, FAR_AHEAD);
    }
    if (past->samples < FEW_SAMPLES || past->buffer_share > LARGE_BUFFER) {
        remark = SS_REMARK_TOO_SHORT;
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "the trace is too short to show how its parts differ, so a next capacity "
                    "marked 'too-short' is rough, or NA; it takes %d samples, and %g times the "
                    "work that the buffer holds",
                    FEW_SAMPLES, 1 / LARGE_BUFFER);
    }
    return remark;
}

/* All but the last lines are in logarithms. The level drifts as a random walk does. A trend may go
 * on or stop, so the guess takes half of it. */
ss_queue_result ss_next_capacity(const ss_past *past, double ratio, double confidence,
                                 ss_notes *warnings)
{
    SS_QUIET_GSL;
    ss_queue_result row = ss_plain_row(SS_METRIC_NEXT_CAPACITY, NAN, NAN);
    row.remark = doubts_about(past, ratio, warnings);
    if (past->samples < SS_MOST_PARTS)
        return row;
    const ss_level_change *level = &past->level;
    ss_part_spread part = spread_at(&past->change, ratio);
    double z = gsl_cdf_ugaussian_Qinv(FITTED_TAIL), longer = fmax(ratio, 1);
    double noise = hypot(NOISE_REACH * past->change.noise, z * past->doubt),
           drift = sqrt(level->drift * longer), tilt = exp(PERSISTENCE * level->latest),
           growth = copysign(log1p(fabs(level->trend) * (1 + ratio) / 2), level->trend) / 2;
    double shift = part.median + LONGER_BURSTS * past->change.noise * log(longer) + growth,
           down = hypot(hypot(noise, FALL * drift / tilt), z * part.below) + fabs(growth),
           up = hypot(hypot(noise, RISE * drift * tilt), z * part.above) + fabs(growth);
    double reach = gsl_cdf_tdist_Qinv((1 - confidence) / 2, DEGREES) /
                   gsl_cdf_tdist_Qinv(FITTED_TAIL, DEGREES);
    row.value = past->capacity * exp(shift);
    row.lo = row.value * exp(-reach * down);
    row.hi = row.value * exp(reach * up);
    /* Idle parts were counted as needing more than they do. */
    row.lo = row.lo > SS_IDLE_SHARE * past->mean ? row.lo : 0;
    return row;
}
