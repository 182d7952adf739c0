#include "fit/twins.h"

#include "core/fft.h"
#include "core/host.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>

/* A pulse spreads its power over all its harmonics, so no line of the periodogram need stand out.
 * Their sum does, as in the search for pulsars. */

/* The longest period is a week of minutes. With fewer turns, harmonics would not be independent. */
enum { LONGEST_PERIOD = 10080, LEAST_TURNS = 8 };

/* Up to five bursts of a sparse series fall in step by chance at one period or another. */
enum { LEAST_RETURNS = 6 };

/* Any spectrum is about level over so many frequencies, away from the very lowest. */
enum { BAND = 256 };

/* The chance that noise shows a pulse at any period. It is a tenth of that for a line. */
#define FALSE_PULSE 1e-4

/* Replaces each power by the exponential quantile of its rank within its band. */
static void whiten(double *power, size_t count)
{
    size_t order[BAND];
    for (size_t first = 0, size; first < count; first += size) {
        size = ss_min(BAND, count - first);
        gsl_sort_index(order, power + first, 1, size);
        for (size_t rank = 0; rank < size; rank++)
            power[first + order[rank]] = -log1p(-((double)rank + 0.5) / (double)size);
    }
}

/* In noise the sum has a gamma law. Its cube root is near normal, and this is that root's
 * standard score. */
static double prominence(const double *power, size_t size, size_t period)
{
    size_t harmonics = period / 2;
    double sum = 0, variance = 1 / (9 * (double)harmonics);
    for (size_t k = 1; k <= harmonics; k++)
        sum += power[(2 * k * size + period) / (2 * period)];
    return (cbrt(sum / (double)harmonics) - 1 + variance) / sqrt(variance);
}

/* Whether the busiest phase is above the mean in enough turns. */
static bool recurs(const double *scores, size_t n, size_t period, double mean)
{
    double highest = -INFINITY;
    size_t raised_there = 0;
    for (size_t phase = 0; phase < period; phase++) {
        double sum = 0;
        size_t raised = 0;
        for (size_t t = phase; t < n; t += period) {
            sum += scores[t] - mean;
            raised += scores[t] > mean;
        }
        raised_there = sum > highest ? raised : raised_there;
        highest = fmax(highest, sum);
    }
    return raised_there >= LEAST_RETURNS;
}

ss_status ss_find_pulse(const double *scores, size_t n, size_t *period, ss_error *err)
{
    SS_AUTO double *padded = NULL, *power = NULL;
    /* Zeros double the length, so that no harmonic falls far between two frequencies. */
    size_t size = ss_fft_good_size(2 * n), longest = ss_min(LONGEST_PERIOD, n / LEAST_TURNS);
    double mean = ss_kernels()->extent(scores, n).sum / (double)n;
    SS_ALLOC(padded, size, err);
    SS_ALLOC(power, size / 2 + 1, err);
    ss_kernels()->shift(scores, n, -mean, padded);
    SS_TRY(ss_periodogram(padded, size, 0, 1, power, err));
    whiten(power + 1, size / 2);

    SS_QUIET_GSL;
    double best = gsl_cdf_ugaussian_Qinv(FALSE_PULSE / (double)longest);
    *period = 0;
    for (size_t tried = 2; tried <= longest; tried++) {
        double score = prominence(power, size, tried);
        *period = score > best ? tried : *period;
        best = fmax(best, score);
    }
    if (*period > 0 && !recurs(scores, n, *period, mean))
        *period = 0;
    return SS_OK;
}

/* A point for each half hour, but no more than leaves 16 samples to each, or 8 if the cycle has a
 * pulse. No common encoder has a longer pattern of frames than LONGEST_PATTERN. */
enum { POINTS_A_DAY = 48, DAYS_A_WEEK = 7, LONGEST_PATTERN = 256 };
enum { USUAL_PER_POINT = 16, LEAST_PER_POINT = 8 };

/* A cycle with less of the variance than this adds under 2% to the sd of one source. */
#define SLIGHT_SHARE 0.03
/* A whole period is preferred if its profile holds this much of what the exact one's does. */
#define NEARLY_ALL 0.99
/* A pulse displaces a cycle if it holds this much of that one's variance, so that one cycle that
 * is found in both ways keeps its exact period. */
#define CLEARLY_MORE 1.1
/* A second cycle with this share of the first's variance has a fifth of its swing. */
#define NOTABLE_SECOND 0.04
/* Lines that differ by under so many turns of the whole trace cannot be told apart. */
#define SAME_LINE 2.0
/* A period that is found in only a few turns is often off by some percent. */
#define SAME_PERIOD 0.1

typedef struct {
    const double *scores;
    size_t n;
    size_t pulse; /* its period, or 0 */
    ss_cycle_request request;
    ss_profile *profile;
} period_search;

/* Returns the variance that the profile holds. A short period gets a point for every sample, and so
 * does one that holds a pulse. */
static double fold_at(const period_search *s, double period, double days)
{
    ss_profile *p = s->profile;
    bool brief = s->pulse > 0 && fmod(period, (double)s->pulse) == 0;
    double points = brief || period <= LONGEST_PATTERN ? period : fmin(period, POINTS_A_DAY * days);
    p->period = period;
    p->count = ss_max(2, ss_min((size_t)fmin(points, SS_MOST_PROFILE_POINTS),
                                s->n / (brief ? LEAST_PER_POINT : USUAL_PER_POINT)));
    ss_fold(s->scores, s->n, p);
    return ss_kernels()->dot(p->value, p->value, p->count) / (double)p->count;
}

/* Frame sizes jump from one sample to the next, while the load of a day or a week does not. */
static bool is_like_frames(const ss_profile *p)
{
    double neighbours = 0;
    for (size_t i = 0; i < p->count; i++)
        neighbours += p->value[i] * p->value[(i + 1) % p->count];
    return p->period <= LONGEST_PATTERN && p->period != DAYS_A_WEEK &&
           neighbours < ss_kernels()->dot(p->value, p->value, p->count) / 2;
}

static void fold_cycle(const period_search *s, const ss_cycle *c)
{
    double period = ss_to_digits(fmax(2, c->period), 7), days = round(c->period / c->strongest);
    double exact = fold_at(s, period, days);
    if (fold_at(s, round(period), days) < NEARLY_ALL * exact)
        fold_at(s, period, days);
}

/* However slight a cycle is in one source, it rules the sum of many if they have it in common. But
 * frame types already stand for a pattern of frames, and leave slight traces of it. */
static bool is_wanted(const period_search *s, const ss_cycle *c)
{
    return !s->request.typed ||
           (!is_like_frames(s->profile) &&
            (c->share >= SLIGHT_SHARE || s->request.sharing == SS_CYCLE_COMMON));
}

static void take_strongest(const period_search *s, const ss_acyclic *found)
{
    for (const ss_cycle *c = found->cycle; c < found->cycle + found->cycles; c++) {
        fold_cycle(s, c);
        if (is_wanted(s, c))
            return;
    }
    *s->profile = (ss_profile){0};
}

/* The few harmonics of a pulse that stand out as lines would give it a false period. But a cycle
 * that drifts can pass for a pulse too, so each is judged by what lasts through the trace. */
static void prefer_pulse(const period_search *s)
{
    ss_profile before = *s->profile;
    fold_at(s, (double)s->pulse, 1);
    if (ss_lasting_variance(s->scores, s->n, s->profile) <=
        CLEARLY_MORE * fmax(0, ss_lasting_variance(s->scores, s->n, &before)))
        *s->profile = before;
}

/* Traffic keeps the calendar. A day or a week displaces a cycle near it that is no sharper, and
 * any other if it holds notably more, as a week does that has quiet weekends. */
static void prefer_calendar(const period_search *s)
{
    for (int days = 1; days <= DAYS_A_WEEK; days += DAYS_A_WEEK - 1) {
        ss_profile before = *s->profile;
        double period = ss_samples_in(days * SS_DAY, s->request.slot);
        if (!(period >= 2 && 2 * period <= (double)s->n))
            continue;
        double needed =
            fabs(before.period / period - 1) < SAME_PERIOD ? 1 / CLEARLY_MORE : 1 + NOTABLE_SECOND;
        fold_at(s, period, days);
        if (ss_lasting_variance(s->scores, s->n, s->profile) <=
            needed * fmax(0, ss_lasting_variance(s->scores, s->n, &before)))
            *s->profile = before;
    }
}

void ss_keep_calendar(ss_profile *profile, double slot, ss_notes *warnings)
{
    double seconds = profile->period * slot, days = round(seconds / SS_DAY),
           period = ss_samples_in(days * SS_DAY, slot);
    if (!ss_is_day_or_week(seconds) || period == profile->period || period < 2)
        return;
    ss_add_note(
        warnings, SS_CAUSE_OTHER,
        "the trace repeats every %.5g samples, but a %s has %.7g, so samples may be "
        "missing or `slot` inexact; the twins have the trace's cycle, at the calendar's pace",
        profile->period, days == 1 ? "day" : "week", period);
    profile->period = period;
}

/* A model has one cycle, which holds only its own harmonics. */
static void warn_of_second(const period_search *s, const ss_acyclic *found, ss_notes *warnings)
{
    double turns = (double)s->n / s->profile->period,
           variance = ss_lasting_variance(s->scores, s->n, s->profile);
    for (const ss_cycle *c = found->cycle; c < found->cycle + found->cycles; c++)
        if (c->share > NOTABLE_SECOND * variance &&
            fabs(remainder((double)s->n / c->period, turns)) > SAME_LINE) {
            ss_add_note(warnings, SS_CAUSE_OTHER,
                        "a second cycle, of about %.4g samples, is not in the model, so many "
                        "sources that have it in common need more than their twins; see `period`",
                        c->period);
            return;
        }
}

static void choose_cycle(const period_search *s, const ss_acyclic *found, ss_notes *warnings)
{
    ss_profile *p = s->profile;
    int sharing = s->request.sharing;
    take_strongest(s, found);
    if (s->pulse > 0)
        prefer_pulse(s);
    if (p->count == 0)
        return;
    prefer_calendar(s);
    p->common = sharing == SS_NO_CHOICE ? !(p->period * s->request.slot < SS_BRIEF_CYCLE)
                                        : sharing == SS_CYCLE_COMMON;
    if (!s->request.typed)
        warn_of_second(s, found, warnings);
}

ss_status ss_find_profile(const double *scores, size_t n, ss_cycle_request request,
                          ss_profile *profile, ss_notes *warnings, ss_error *err)
{
    period_search s = {.scores = scores, .n = n, .request = request, .profile = profile};
    double period = request.period;
    ss_acyclic found;
    *profile = (ss_profile){0};
    if (period > 0 && (period < 2 || 2 * period > (double)n))
        return SS_FAIL(err, SS_INVALID, "`period` must be 0, or from 2 to half the %zu samples", n);
    if (period != 0 && !request.typed)
        SS_TRY(ss_find_pulse(scores, n, &s.pulse, err));
    if (period > 0) {
        fold_at(&s, period, DAYS_A_WEEK);
        profile->common = request.sharing != SS_CYCLE_OWN;
    }
    if (!isnan(period))
        return SS_OK;
    SS_SCRATCH(double, power, n / 2 + 1, err);
    SS_TRY(
        ss_periodogram(scores, n, ss_kernels()->extent(scores, n).sum / (double)n, 1, power, err));
    ss_status status = ss_remove_cycles(scores, power, n, 1, &found, err);
    if (status == SS_OK)
        choose_cycle(&s, &found, warnings);
    ss_acyclic_release(&found);
    return status;
}
