/* How the parts of a trace differ, and what that says of the capacity for a later stretch. */
#include "queue/future.h"

#include "core/host.h"
#include "data/axis.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

enum { EIGHTHS = 8 };

void ss_level_parts(ss_by_part part, ss_growth growth, double power)
{
    for (size_t k = 1; k <= SS_MOST_PARTS; k *= 2)
        for (size_t i = 0; i < k; i++)
            part[k + i] /= exp(ss_level_over(growth, (double)i / (double)k - 1,
                                             (double)(i + 1) / (double)k - 1, power));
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
void ss_measure_drift(ss_level_change *change, const ss_by_part mean, const double *level)
{
    enum { EACH = SS_MOST_PARTS / EIGHTHS };
    ss_growth growth = change->is_levelled ? (ss_growth){0} : ss_followed(change->growth);
    double own[SS_MOST_PARTS], whole = ss_level_over(growth, -1, 0, 1);
    for (size_t i = 0; i < SS_MOST_PARTS; i++)
        own[i] = level[i] * exp(whole - ss_level_at(growth, ((double)i + 0.5) / SS_MOST_PARTS - 1));
    double variance = gsl_stats_variance(mean + EIGHTHS, 1, EIGHTHS) / (mean[1] * mean[1]),
           white = fmin(white_variance(own, SS_MOST_PARTS), white_variance(own, SS_MOST_PARTS / 2));
    change->drift = sqrt(fmax(variance - white, 0));
    change->latest = tanh(ss_log_of_share(gsl_stats_mean(own + SS_MOST_PARTS - EACH, 1, EACH)));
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
                ss_log_of_share(capacity[k + i] / mean[1]) - ss_log_of_share(capacity[1] / mean[1]);
            lasting[i] = ss_log_of_share(fmax(capacity[k + i], mean[k + i]) / mean[1]);
        }
        change.cut[cut] = spread_of(ratio, k);
        variance += cut < SS_NOISE_CUTS ? gsl_stats_variance(lasting, 1, k) / (double)k : 0;
    }
    change.noise = sqrt(variance / SS_NOISE_CUTS);
    return change;
}

/* These give a 90% range. They were fitted to measured and stationary series together, and
 * tests/accuracy/test_next.py checks that a new fit does no better. Each multiplies what its
 * comment names. */
#define NOISE_REACH 3.12   /* the noise, on both sides */
#define RISE 0.87          /* the root of the drift, upwards */
#define PERSISTENCE 0.69   /* the latest level, which tilts the drift */
#define LONGER_BURSTS 0.65 /* the noise, for each e-fold of length, as worse bursts turn up */
#define FITTED_TAIL 0.05

/* These were chosen, and not fitted. The score of that fit hardly depends on the first, but how
 * often the range holds does. */
#define FALL 0.75       /* times the root of the drift, downwards */
#define BARELY_SURE 5   /* standard errors, up to which a growth may be none at all */
#define SLOWING 0.5     /* times what compound growth adds to a straight line */
#define UNSURE_RISE 0.8 /* times the part of a rise that is not followed */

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

/* A rise within less than two weeks may be that of a morning or a Monday. It gives no growth for a
 * year, and is followed for only so many lengths of the trace. */
#define BRIEF_REACH 2

/* Under long memory a slope is off by more than its residuals show: by up to 3.3 of their standard
 * errors in 95% of runs of FGN, where the normal distribution would give 2. */
#define MEMORY_OF_SLOPE 1.65

static bool is_brief(const ss_past *past)
{
    return isnan(past->stated) && past->length * past->slot < 2 * SS_WEEK;
}

ss_growth ss_growth_ahead(const ss_past *past)
{
    return isnan(past->stated) ? ss_followed(past->level.growth)
                               : (ss_growth){.rate = past->stated * past->length};
}

ss_status ss_check_next(const ss_list *next, bool asks, double growth, double target, double slot,
                        ss_error *err)
{
    if (asks && isnan(target))
        return SS_FAIL(err, SS_INVALID, "%s needs a target, such as `target-loss`",
                       next->count > 0 ? "`next`" : "`run-out`");
    if (!asks && !isnan(growth))
        return SS_FAIL(err, SS_INVALID, "`growth` is for later traffic, as `next` asks about");
    if (next->dimension == SS_TIME && isnan(slot))
        return SS_FAIL(
            err, SS_INVALID,
            "`next` as a time needs the time from one sample to the next, as `slot=5min`");
    return SS_OK;
}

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
    double trend = ss_growth_ahead(past).rate;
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
    if (past->level.growth.step != 0)
        ss_add_note(
            warnings, SS_CAUSE_OTHER,
            "the level changed by %+.0f%% in one step, %.0f%% of the way through the trace, "
            "and later traffic is taken to keep the new level",
            100 * expm1(past->level.growth.step), 100 * (1 + past->level.growth.step_time));
    if (trend != 0 && remark == SS_REMARK_NONE)
        remark = trend > 0 ? SS_REMARK_GROWING : SS_REMARK_SHRINKING;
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

/* The logarithms of what is needed from one time to another, over what the trace needed. */
typedef struct {
    double guess, lo, hi;
} outlook;

/* How much less and more it may grow by then. Growth that is barely sure may be none, compound
 * growth may go on as a straight line, and a rise that is not followed may yet be real. */
static outlook doubt_of_growth(ss_growth measured, double time, double z)
{
    ss_growth shown = ss_followed(measured), straight = shown;
    double level = ss_level_at(shown, time),
           share = shown.rate != 0 ? shown.rate / measured.rate : 0;
    double error = z * measured.error * share * time,
           none = share > 0 ? level * fmin(1, pow(BARELY_SURE * measured.error / measured.rate, 2))
                            : 0;
    if (shown.rate > 0 && !shown.is_straight)
        straight = (ss_growth){-expm1(-shown.rate), .is_straight = true};
    return (outlook){
        .lo = hypot(hypot(error, fmax(none, 0)), SLOWING * (level - ss_level_at(straight, time))),
        .hi = hypot(hypot(error, fmin(none, 0)),
                    UNSURE_RISE * fmax(measured.rate - shown.rate, 0) * time)};
}

/* The level drifts as a random walk does. */
static outlook look_ahead(const ss_past *past, double from, double to, ss_part_spread part)
{
    SS_QUIET_GSL;
    const ss_level_change *level = &past->level;
    double z = gsl_cdf_ugaussian_Qinv(FITTED_TAIL), longer = fmax(to, 1);
    double end = is_brief(past) ? fmin(to, BRIEF_REACH) : to;
    double growth = ss_level_over(ss_growth_ahead(past), fmin(from, end), end, SS_STEEPNESS);
    growth -=
        level->is_levelled ? 0 : ss_level_over(ss_followed(level->growth), -1, 0, SS_STEEPNESS);
    outlook doubt = isnan(past->stated) ? doubt_of_growth(level->growth, end, z) : (outlook){0};
    double noise = hypot(NOISE_REACH * past->change.noise, z * past->doubt),
           drift = sqrt(level->drift * longer), tilt = exp(PERSISTENCE * level->latest);
    double guess = part.median + past->elasticity * growth +
                   LONGER_BURSTS * past->change.noise * log(fmax(to - from, 1));
    double down = hypot(hypot(noise, FALL * drift / tilt), hypot(z * part.below, doubt.lo)),
           up = hypot(hypot(noise, RISE * drift * tilt), hypot(z * part.above, doubt.hi));
    double reach = gsl_cdf_tdist_Qinv((1 - past->confidence) / 2, DEGREES) /
                   gsl_cdf_tdist_Qinv(FITTED_TAIL, DEGREES);
    return (outlook){guess, guess - reach * down, guess + reach * up};
}

/* Idle parts were counted as needing more than they do. */
static ss_queue_result row_of(const ss_past *past, ss_metric kind, outlook o)
{
    ss_queue_result row = ss_plain_row(kind, NAN, NAN);
    if (past->samples < SS_MOST_PARTS)
        return row;
    row.value = past->capacity * exp(o.guess);
    row.lo = past->capacity * exp(o.lo);
    row.hi = past->capacity * exp(o.hi);
    row.lo = row.lo > SS_IDLE_SHARE * past->mean ? row.lo : 0;
    return row;
}

ss_queue_result ss_next_capacity(const ss_past *past, double ratio, ss_notes *warnings)
{
    ss_queue_result row = row_of(past, SS_METRIC_NEXT_CAPACITY,
                                 look_ahead(past, 0, ratio, spread_at(&past->change, ratio)));
    row.remark = doubts_about(past, ratio, warnings);
    return row;
}

ss_queue_result ss_later_capacity(const ss_past *past, double time)
{
    return row_of(past, SS_METRIC_LATER_CAPACITY,
                  look_ahead(past, time, time, (ss_part_spread){0}));
}

/* It is for a year or, if there is no slot, for the length of the trace. */
ss_queue_result ss_growth_row(const ss_past *past, ss_queue_result now)
{
    SS_QUIET_GSL;
    ss_queue_result row = ss_plain_row(SS_METRIC_GROWTH, now.buffer, NAN);
    row.buffer_time = now.buffer_time;
    row.at = isnan(past->slot) ? past->length : ss_samples_in(SS_YEAR, past->slot);
    row.remark = SS_REMARK_TOO_SHORT;
    if (is_brief(past) || (isnan(past->stated) && past->samples < SS_MOST_PARTS))
        return row;
    ss_growth g = isnan(past->stated) ? past->level.growth : ss_growth_ahead(past);
    double time = row.at / past->length, rate = g.rate;
    double reach = MEMORY_OF_SLOPE * gsl_cdf_ugaussian_Qinv((1 - past->confidence) / 2) * g.error;
    row.value = expm1(ss_level_at(g, time));
    row.remark = SS_REMARK_STATED;
    if (!isnan(past->stated))
        return row;
    row.remark = ss_growth_ahead(past).rate == 0 ? SS_REMARK_NO_GROWTH : SS_REMARK_NONE;
    row.lo = g.is_straight ? fmax((rate - reach) * time, -1) : expm1((rate - reach) * time);
    row.hi = g.is_straight ? (rate + reach) * time : expm1((rate + reach) * time);
    return row;
}

/* Each of the three is the first time at which its need is over the limit, to a thousandth. */
ss_queue_result ss_run_out(const ss_past *past, double limit)
{
    const double soonest = 1e-4, latest = 100, step = 1.001;
    ss_queue_result row = ss_plain_row(SS_METRIC_RUN_OUT, NAN, INFINITY);
    double room = log(limit / past->capacity), time = 0;
    row.lo = row.hi = INFINITY;
    while (time < latest && isinf(row.hi) && past->samples >= SS_MOST_PARTS) {
        outlook o = look_ahead(past, time, time, (ss_part_spread){0});
        row.lo = fmin(row.lo, o.hi > room ? time * past->length : INFINITY);
        row.value = fmin(row.value, o.guess > room ? time * past->length : INFINITY);
        row.hi = o.lo > room ? time * past->length : INFINITY;
        time = fmax(time * step, soonest);
    }
    row.at = limit;
    row.remark = row.value > FAR_AHEAD * past->length ? SS_REMARK_FAR_AHEAD : SS_REMARK_NONE;
    if (row.value == 0 ||
        (room < 0 && ss_growth_ahead(past).rate >= 0 && past->level.growth.step >= 0)) {
        row.value = row.lo = 0;
        row.hi = NAN;
        row.remark = SS_REMARK_ALREADY;
    } else if (isinf(row.value)) {
        bool grows = ss_growth_ahead(past).rate > 0;
        row.remark = grows ? SS_REMARK_FAR_AHEAD : SS_REMARK_NO_GROWTH;
        if ((grows && is_brief(past)) || past->samples < SS_MOST_PARTS)
            row.remark = SS_REMARK_TOO_SHORT;
        row.value = row.lo = row.hi = NAN;
    }
    return row;
}
