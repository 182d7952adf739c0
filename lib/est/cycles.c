/* A cycle is a set of lines in the periodogram. A strong line leaks into frequencies far from its
 * own, so it is not enough to pass over it: its sinusoid is fitted and subtracted. That uncovers
 * weaker lines, so the search is repeated. */
#include "est/series.h"

#include "core/fft.h"
#include "core/host.h"
#include "core/solve.h"

#include <gsl/gsl_statistics_double.h>

enum {
    LOWEST_LINE = 3, /* fewer turns than this cannot be told from a wandering level */
    NEIGHBOURS = 32,
    LOW = 3 * NEIGHBOURS, /* below this the spectrum slopes even among neighbours */
    ROUNDS = 4,
    MOST_LINES = 96,
    HARMONICS = 24, /* a day, down to its hours */
};

/* Frequency j is tested at this level over j. That adds up to about 1e-3 for a whole series, and
 * spends most of it on the low frequencies, where a missed line does most harm. */
#define LEVEL 1e-4
/* Noise is this many times its mean at one frequency in 400, so less is not worth a test. */
#define PROMINENCE 6.0
/* A line is within half a frequency of its peak, and the one beyond takes most of what leaks. A
 * harmonic that was not found has less to leak. */
#define LINE_REACH 1.5
#define HARMONIC_REACH 0.75

typedef struct {
    double frequency; /* in cycles over the whole series */
    double variance;
} line;

typedef struct {
    line item[MOST_LINES];
    size_t count;
} lines;

static double low_slope(const double *power, size_t last)
{
    double x[LOW], y[LOW];
    size_t n = ss_min(LOW, last);
    for (size_t j = 1; j <= n; j++) {
        x[j - 1] = log((double)j);
        y[j - 1] = log(power[j] + 1e-300);
    }
    return fmin(0, fmax(-2, ss_fit_line(x, y, NULL, n).slope));
}

/* The chance that one exponential exceeds the (k/2)th smallest of k others by so much. */
static double chance_of_peak(const double *power, size_t j, size_t last, double slope)
{
    double others[2 * NEIGHBOURS], chance = 1;
    size_t k = 0;
    for (size_t i = j > NEIGHBOURS ? j - NEIGHBOURS : 1; i <= ss_min(last, j + NEIGHBOURS); i++) {
        size_t distance = i > j ? i - j : j - i;
        /* Shifts of the mean make the lowest frequencies large, but the very lowest largest. */
        double margin = j < NEIGHBOURS / 4 && i + 2 <= j ? 4 : distance <= 2;
        if (distance > 0 && margin * power[i] > power[j])
            return 1;
        if (distance > 1)
            others[k++] = j < LOW ? power[i] * pow((double)j / (double)i, slope) : power[i];
    }
    if (k < 2)
        return 1;
    SS_QUIET_GSL;
    double ratio = power[j] / gsl_stats_select(others, 1, k, k / 2 - 1);
    for (size_t i = 0; i < k / 2; i++)
        chance *= (double)(k - i) / ((double)(k - i) + ratio);
    return chance;
}

/* Gives the strongest lines, in falling order of power. */
static size_t find_peaks(const double *power, size_t last, double least, size_t *peak, size_t room)
{
    size_t count = 0;
    double slope = low_slope(power, last);
    for (size_t first = LOWEST_LINE; first <= last; first += NEIGHBOURS) {
        size_t end = ss_min(last + 1, first + NEIGHBOURS);
        ss_extent block = ss_kernels()->extent(power + first, end - first);
        double worth_a_look = fmax(least, first < LOW ? 0 : PROMINENCE * block.sum / NEIGHBOURS);
        for (size_t j = first; j < end && block.max > worth_a_look; j++) {
            if (power[j] <= worth_a_look || (count == room && power[j] <= power[peak[room - 1]]) ||
                !(chance_of_peak(power, j, last, slope) < LEVEL / (double)j))
                continue;
            size_t place = count < room ? count++ : room - 1;
            for (; place > 0 && power[peak[place - 1]] < power[j]; place--)
                peak[place] = peak[place - 1];
            peak[place] = j;
        }
    }
    return count;
}

/* With t running over (-1/2, 1/2), sums[p] = sum x t^p exp(-2 pi i f t) for p = 0, 1, 2. */
static void correlate(const double *x, size_t n, double f, double complex *sums)
{
    double step = 1 / (double)n, t = (step - 1) / 2;
    double complex turn = cexp(CMPLX(0, -2 * M_PI * f * step)),
                   wave = cexp(CMPLX(0, -2 * M_PI * f * t));
    double complex plain = 0, once = 0, twice = 0;
    for (size_t i = 0; i < n; i++) {
        double complex term = x[i] * wave;
        plain += term;
        once += t * term;
        twice += t * t * term;
        wave = ss_times(wave, turn);
        t += step;
    }
    sums[0] = plain;
    sums[1] = once;
    sums[2] = twice;
}

/* Newton's method on the logarithm of the periodogram, from a guess by the larger neighbour. */
static double refine_frequency(const double *x, size_t n, const double *power, size_t j)
{
    if (j + 1 > n / 2)
        return (double)n / 2;
    double side = power[j + 1] > power[j - 1] ? 1 : -1;
    double f = (double)j + side / (1 + sqrt(power[j] / fmax(power[j + 1], power[j - 1])));
    for (int step = 0; step < 3; step++) {
        double complex s[3];
        correlate(x, n, f, s);
        double complex first = s[1] / s[0];
        double curvature = 2 * M_PI * creal(s[2] / s[0] - first * first);
        if (!(curvature > 0))
            break;
        f += fmax(-0.25, fmin(0.25, cimag(first) / curvature));
    }
    return f;
}

/* Subtracts the least-squares sinusoid, and returns its variance. About the middle of the series
 * the cosine and the sine are orthogonal. */
static double subtract_sinusoid(double *x, size_t n, double f)
{
    double complex s[3];
    double size = (double)n, angle = 2 * M_PI * f / size;
    double overlap = 2 * f == size ? (n % 2 ? size : -size) : sin(2 * M_PI * f) / sin(angle);
    correlate(x, n, f, s);
    double a = size + overlap > 1 ? 2 * creal(s[0]) / (size + overlap) : 0;
    double b = size - overlap > 1 ? -2 * cimag(s[0]) / (size - overlap) : 0;
    double complex turn = cexp(CMPLX(0, angle)), wave = cexp(CMPLX(0, angle * (1 - size) / 2));
    for (size_t i = 0; i < n; i++) {
        x[i] -= a * creal(wave) + b * cimag(wave);
        wave = ss_times(wave, turn);
    }
    return (a * creal(s[0]) - b * cimag(s[0])) / size;
}

static ss_status subtract_lines(ss_acyclic *a, unsigned threads, lines *found, ss_error *err)
{
    size_t n = a->n, peak[MOST_LINES];
    double rounding = 1e-20 * ss_kernels()->extent(a->power + 1, n / 2).sum;
    for (int round = 0; round < ROUNDS && found->count < MOST_LINES; round++) {
        size_t count = find_peaks(a->power, n / 2, rounding, peak, MOST_LINES - found->count);
        if (count == 0)
            break;
        if (!a->own) {
            SS_ALLOC(a->own, n + n / 2 + 1, err);
            ss_kernels()->shift(a->x, n, -ss_kernels()->extent(a->x, n).sum / (double)n, a->own);
            a->x = a->own;
        }
        for (size_t i = 0; i < count; i++) {
            double f = refine_frequency(a->own, n, a->power, peak[i]);
            found->item[found->count++] = (line){f, subtract_sinusoid(a->own, n, f)};
        }
        SS_TRY(ss_periodogram(a->x, n, ss_kernels()->extent(a->x, n).sum / (double)n, threads,
                              a->own + n, err));
        a->power = a->own + n;
    }
    return SS_OK;
}

static void leave_out(ss_acyclic *a, double frequency, double reach)
{
    for (size_t j = (size_t)fmax(1, ceil(frequency - reach));
         (double)j <= frequency + reach && j <= a->n / 2; j++)
        a->left_out[j] = true;
}

static int by_frequency(const void *a, const void *b)
{
    double gap = ((const line *)a)->frequency - ((const line *)b)->frequency;
    return (gap > 0) - (gap < 0);
}

static int by_share(const void *a, const void *b)
{
    double gap = ((const ss_cycle *)b)->share - ((const ss_cycle *)a)->share;
    return (gap > 0) - (gap < 0);
}

/* Takes the lines that are multiples of the first out of the list, and returns their cycle. Each
 * makes the frequency surer. A line beside the first is the same cycle, drifting. */
static line take_harmonics(line *first, const line *end, line *strongest)
{
    line cycle = *strongest = *first;
    double weight = first->variance;
    first->variance = -1;
    for (line *l = first + 1; l < end; l++) {
        double k = round(l->frequency / cycle.frequency),
               miss = fabs(l->frequency - k * cycle.frequency);
        if (l->variance < 0 || k > HARMONICS ||
            miss > fmin(cycle.frequency / 8, LINE_REACH + 0.001 * l->frequency))
            continue;
        weight += k * k * l->variance;
        cycle.frequency += (l->frequency / k - cycle.frequency) * k * k * l->variance / weight;
        cycle.variance += l->variance;
        *strongest = l->variance > strongest->variance ? *l : *strongest;
        l->variance = -1;
    }
    return cycle;
}

static void name_cycles(ss_acyclic *a, lines *found, double variance)
{
    ss_cycle cycle[MOST_LINES];
    size_t count = 0;
    qsort(found->item, found->count, sizeof *found->item, by_frequency);
    for (line *l = found->item; l < found->item + found->count; l++)
        leave_out(a, l->frequency, LINE_REACH);
    for (line *l = found->item; l < found->item + found->count; l++) {
        if (l->variance < 0)
            continue;
        line strongest, whole = take_harmonics(l, found->item + found->count, &strongest);
        cycle[count++] = (ss_cycle){.period = (double)a->n / whole.frequency,
                                    .strongest = (double)a->n / strongest.frequency,
                                    .share = whole.variance / variance};
        /* Harmonics too weak to be found one by one still add up. */
        for (int k = 2; k <= HARMONICS && whole.frequency >= 8; k++)
            leave_out(a, k * whole.frequency, HARMONIC_REACH);
    }
    qsort(cycle, count, sizeof *cycle, by_share);
    a->cycles = ss_min(count, SS_MOST_CYCLES);
    memcpy(a->cycle, cycle, a->cycles * sizeof *cycle);
}

ss_status ss_remove_cycles(const double *x, const double *power, size_t n, unsigned threads,
                           ss_acyclic *result, ss_error *err)
{
    lines found = {0};
    *result = (ss_acyclic){.n = n, .x = x, .power = power};
    SS_TRY(subtract_lines(result, threads, &found, err));
    if (found.count == 0)
        return SS_OK;
    SS_ALLOC(result->left_out, n / 2 + 1, err);
    name_cycles(result, &found, gsl_stats_variance(x, 1, n));
    return SS_OK;
}

void ss_acyclic_release(ss_acyclic *a)
{
    free(a->own);
    free(a->left_out);
}

double ss_kept_power(const ss_acyclic *a, size_t first, size_t end, double *count)
{
    double sum = 0;
    size_t kept = end - first;
    for (size_t j = first; a->left_out && j < end; j++) {
        sum += a->left_out[j] ? 0 : a->power[j];
        kept -= a->left_out[j];
    }
    *count = (double)kept;
    return a->left_out ? sum : ss_kernels()->extent(a->power + first, kept).sum;
}
