/* The trace is folded in parts of whole periods. How the parts differ in a harmonic of the profile
 * gives the noise in that harmonic. */
#include "fit/twins.h"

#include "core/fft.h"
#include "core/host.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

/* With 16 parts the noise has 30 degrees of freedom, and more would hardly sharpen the test. */
enum { MOST_PARTS = 16, MOST_HARMONICS = SS_MOST_PROFILE_POINTS / 2 + 1, DIGITS = 4 };

/* The chance that any harmonic of pure noise is taken for a real one. */
#define FALSE_HARMONIC 0.05
/* Noise of less than this share of a profile's variance raises its swing by under 2.5%. */
#define HARMLESS_NOISE 0.05

/* A sample counts towards the two points on either side of it. */
static void fold_part(const double *x, size_t first, size_t end, const ss_profile *p, double *mean)
{
    double sum[SS_MOST_PROFILE_POINTS] = {0}, weight[SS_MOST_PROFILE_POINTS] = {0};
    for (size_t t = first; t < end; t++) {
        double place = fmod((double)t, p->period) * (double)p->count / p->period,
               beyond = place - floor(place);
        size_t here = (size_t)place % p->count, next = (here + 1) % p->count;
        sum[here] += (1 - beyond) * x[t];
        weight[here] += 1 - beyond;
        sum[next] += beyond * x[t];
        weight[next] += beyond;
    }
    for (size_t i = 0; i < p->count; i++)
        mean[i] = weight[i] > 0 ? ss_to_digits(sum[i] / weight[i], DIGITS) : 0;
}

void ss_fold(const double *x, size_t n, ss_profile *profile)
{
    fold_part(x, 0, n, profile, profile->value);
}

double ss_lasting_variance(const double *x, size_t n, const ss_profile *profile)
{
    double early[SS_MOST_PROFILE_POINTS], late[SS_MOST_PROFILE_POINTS];
    if (profile->count == 0)
        return 0;
    fold_part(x, 0, n / 2, profile, early);
    fold_part(x, n / 2, n, profile, late);
    return gsl_stats_covariance(early, 1, late, 1, profile->count);
}

/* Adds the variance that chance gives to each harmonic of the whole fold. */
static ss_status measure_noise(const double *x, size_t n, const ss_profile *p, size_t parts,
                               double *noise, ss_error *err)
{
    double turns = floor((double)n / p->period);
    for (size_t part = 0, first = 0, end; part < parts; part++, first = end) {
        double stray[SS_MOST_PROFILE_POINTS], power[MOST_HARMONICS];
        end = (size_t)(p->period * floor(turns * (double)(part + 1) / (double)parts));
        fold_part(x, first, end, p, stray);
        for (size_t i = 0; i < p->count; i++)
            stray[i] -= p->value[i];
        SS_TRY(ss_periodogram(stray, p->count, 0, 1, power, err));
        for (size_t k = 0; k <= p->count / 2; k++)
            noise[k] += power[k] / (double)(parts - 1) * (double)(end - first) / (double)n;
    }
    return SS_OK;
}

static void remove_harmonic(ss_profile *p, size_t k, double complex coefficient)
{
    double size = (double)p->count, scale = (2 * k == p->count ? 1 : 2) / sqrt(size);
    for (size_t i = 0; i < p->count; i++)
        p->value[i] -=
            scale * creal(coefficient * cexp(CMPLX(0, 2 * M_PI * (double)(k * i) / size)));
}

/* A sample stands out if it is this many times above, or below, all at its time in other turns. A
 * run of them is an incident if their ratios, less 1 each, add up to the second. */
#define STANDING_OUT 1.5
#define INCIDENT 4.0

/* Sets that ratio, less 1, for the highest and the lowest sample at each phase. */
static void find_outstanding(const double *x, size_t n, double period, double *excess)
{
    for (size_t phase = 0; (double)phase < period; phase++) {
        double high[2] = {0, 0}, low[2] = {INFINITY, INFINITY};
        size_t highest = phase, lowest = phase;
        for (size_t turn = 0, t; (t = phase + (size_t)((double)turn * period)) < n; turn++) {
            highest = x[t] > high[0] ? t : highest;
            lowest = x[t] < low[0] ? t : lowest;
            high[1] = fmax(high[1], fmin(high[0], x[t]));
            high[0] = fmax(high[0], x[t]);
            low[1] = fmin(low[1], fmax(low[0], x[t]));
            low[0] = fmin(low[0], x[t]);
        }
        if (high[1] > 0 && high[0] > STANDING_OUT * high[1])
            excess[highest] = high[0] / high[1] - 1;
        if (low[1] > STANDING_OUT * low[0])
            excess[lowest] = 1 - low[0] / low[1];
    }
}

/* Where the work has an incident, gives x the values of another turn, so the model does not date
 * it. Of two turns, neither is the odd one. So few are mostly weeks, whose days can be compared. */
static ss_status leave_out_incidents(const double *work, size_t n, double period, double *x,
                                     ss_error *err)
{
    enum { LEAST_TURNS = 3, DAYS = 7 };
    size_t turn = (size_t)round(period);
    SS_SCRATCH(double, excess, n, err);
    find_outstanding(work, n, (double)n < LEAST_TURNS * period ? fmax(1, period / DAYS) : period,
                     excess);
    for (size_t first = 0, end; first < n; first = end + 1) {
        double sum = 0;
        for (end = first; end < n && excess[end] > 0; end++)
            sum += excess[end];
        for (size_t t = first; sum >= INCIDENT && t < end; t++)
            x[t] = x[t >= turn ? t - turn : ss_min(t + turn, n - 1)];
    }
    return SS_OK;
}

/* A harmonic that stands out of its noise is kept. A brief peak spreads over many that do not, so
 * the others are shrunk together, until they hold only the power that noise does not explain. */
ss_status ss_fold_without_noise(ss_frames trace, const double *series, ss_profile *p, ss_error *err)
{
    size_t n = trace.n;
    size_t last = p->count / 2, parts = (size_t)fmin(MOST_PARTS, (double)n / p->period);
    double complex harmonic[MOST_HARMONICS];
    double noise[MOST_HARMONICS] = {0}, all_power = 0, weak_power = 0, weak_noise = 0;
    bool weak[MOST_HARMONICS];
    SS_QUIET_GSL;
    double clear = gsl_cdf_fdist_Qinv(FALSE_HARMONIC / (double)last, 2, 2 * (double)(parts - 1));
    SS_SCRATCH(double, x, n, err);
    SS_TRY(leave_out_incidents(trace.x, n, p->period, memcpy(x, series, n * sizeof *x), err));
    ss_fold(x, n, p);
    SS_TRY(measure_noise(x, n, p, parts, noise, err));
    SS_TRY(ss_low_transform(p->value, p->count, 0, 1, last, harmonic, err));
    for (size_t k = 1; k <= last; k++) {
        double power = ss_norm(harmonic[k]);
        weak[k] = power < clear * noise[k];
        all_power += power;
        weak_power += weak[k] ? power : 0;
        weak_noise += weak[k] ? noise[k] : 0;
    }
    if (weak_noise <= HARMLESS_NOISE * all_power)
        return SS_OK;
    double kept = sqrt(fmax(0, 1 - weak_noise / weak_power));
    for (size_t k = 1; k <= last; k++)
        if (weak[k])
            remove_harmonic(p, k, (1 - kept) * harmonic[k]);
    for (size_t i = 0; i < p->count; i++)
        p->value[i] = ss_to_digits(p->value[i], DIGITS);
    return SS_OK;
}

void ss_remove_profile(const ss_profile *profile, bool divide, double *x, size_t n)
{
    float cycle[1024];
    for (size_t first = 0, count; first < n; first += count) {
        count = ss_min(SS_LENGTH(cycle), n - first);
        ss_profile_fill(profile, first, count, cycle);
        for (size_t i = 0; i < count; i++)
            x[first + i] = divide ? x[first + i] / cycle[i] : x[first + i] - cycle[i];
    }
}
