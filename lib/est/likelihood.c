#include "est/likelihood.h"

#include "core/fft.h"
#include "core/host.h"
#include "core/solve.h"
#include "est/estimator.h"

#include <gsl/gsl_cdf.h>

/* A periodogram as a quadrature rule: sum_j I_j g(w_j) = sum_i power_i g(w_i) for smooth g. */

typedef struct {
    double w, cosine, sine;
    double log_w, log_chord;     /* the chord is 2 sin(w/2) */
    double count, power, square; /* the weights that stand for 1, I and I^2 */
} band_node;

typedef struct {
    band_node *node;
    size_t nodes, capacity;
} ss_bands;

/* A band is a sixth as wide as its first frequency, which holds a power law to 1e-8. */
enum { NARROWNESS = 6, FINE_BANDS = 128, CHUNK = 1024 };

static band_node node_at(double w, double count, double power, double square)
{
    return (band_node){w, cos(w), sin(w), log(w), log(2 * sin(w / 2)), count, power, square};
}

/* The sums of t^p, I t^p and I^2 t^p, as t runs evenly over (-1, 1). */
static void band_moments(const double *power, size_t n, double sums[3][SS_MOMENTS])
{
    double count = (double)n, step = 2 / count, r = 1 / (count * count);
    sums[0][0] = count;
    sums[0][2] = count * (1 - r) / 3;
    sums[0][4] = count * (1 - r) * (3 - 7 * r) / 15;
    for (size_t done = 0; done < n; done += CHUNK) {
        size_t part = ss_min(CHUNK, n - done);
        double squares[CHUNK], partial[SS_MOMENTS], start = step * ((double)done + 0.5) - 1;
        for (size_t i = 0; i < part; i++)
            squares[i] = power[done + i] * power[done + i];
        for (int kind = 1; kind <= 2; kind++) {
            ss_kernels()->moments(kind == 1 ? power + done : squares, part, start, step, partial);
            for (int p = 0; p < SS_MOMENTS; p++)
                sums[kind][p] += partial[p];
        }
    }
}

/* Reduces power[1..last], the periodogram of n samples. `fine` is for a g with sharp peaks. The
 * nodes are released with free(). */
static ss_status bands_init(ss_bands *bands, const double *power, size_t n, size_t last, bool fine,
                            ss_error *err)
{
    double spacing = 2 * M_PI / (double)n;
    ss_interpolator in;
    ss_interpolator_init(&in, SS_MOMENTS);
    *bands = (ss_bands){0};
    for (size_t j = 1, width; j <= last; j += width) {
        width = ss_min(ss_min(j / NARROWNESS, last + 1 - j), fine ? last / FINE_BANDS : last);
        SS_RESERVE(bands->node, bands->capacity, bands->nodes + SS_MOMENTS, err);
        if (width <= SS_MOMENTS) {
            width = 1;
            bands->node[bands->nodes++] =
                node_at(spacing * (double)j, 1, power[j], power[j] * power[j]);
            continue;
        }
        double sums[3][SS_MOMENTS] = {{0}}, weight[3][SS_MOMENTS], half = (double)width / 2;
        band_moments(power + j, width, sums);
        for (int kind = 0; kind < 3; kind++)
            ss_node_weights(&in, sums[kind], weight[kind]);
        for (int i = 0; i < SS_MOMENTS; i++)
            bands->node[bands->nodes++] =
                node_at(spacing * ((double)j - 0.5 + half * (1 + in.node[i])), weight[0][i],
                        weight[1][i], weight[2][i]);
    }
    return SS_OK;
}

/* Keeps the poles and zeros off the unit circle. */
#define LARGEST_PARTIAL 0.9999

typedef struct {
    ss_spectral_fit *fit;
    ss_bands bands;
    double frequencies;
    double *log_shape; /* at each node */
} problem;

static void evaluate(const problem *p, const ss_spectral_fit *fit, double *log_shape)
{
    double slope = 1 - 2 * fit->hurst;
    ss_fgn_spectrum fgn;
    if (fit->shape == SS_SHAPE_FGN)
        ss_fgn_spectrum_init(&fgn, fit->hurst);
    for (size_t i = 0; i < p->bands.nodes; i++) {
        const band_node *node = &p->bands.node[i];
        if (fit->shape == SS_SHAPE_FGN)
            log_shape[i] = log(ss_fgn_density(&fgn, node->w));
        else if (fit->shape == SS_SHAPE_POWER_LAW)
            log_shape[i] = slope * node->log_w;
        else
            log_shape[i] =
                slope * node->log_chord + log(ss_arma_gain(&fit->arma, node->cosine, node->sine));
    }
}

/* Also sets the scale, deviance and misfit for the parameters now in the fit. */
static double contrast(const problem *p)
{
    double m = p->frequencies, ratio = 0, square = 0, log_shape = 0;
    evaluate(p, p->fit, p->log_shape);
    for (size_t i = 0; i < p->bands.nodes; i++) {
        const band_node *node = &p->bands.node[i];
        double inverse = exp(-p->log_shape[i]);
        ratio += node->power * inverse / m;
        square += node->square * inverse * inverse / m;
        log_shape += node->count * p->log_shape[i] / m;
    }
    p->fit->scale = ratio;
    p->fit->deviance = 2 * m * (log(ratio) + log_shape);
    /* For exponential I / f, mean square / mean^2 has mean 2, variance 4 / m and skewness
     * 10 / sqrt m; the cube root is Wilson and Hilferty's way to undo the skew. */
    double score = (square / (ratio * ratio) - 2) * sqrt(m) / 2, skew = 10 / sqrt(m);
    p->fit->misfit = 6 / skew * (cbrt(1 + skew * score / 2) - 1) + skew / 6;
    return log(ratio) + log_shape;
}

static double contrast_at_hurst(double hurst, void *context)
{
    const problem *p = context;
    p->fit->hurst = hurst;
    return contrast(p);
}

/* Any partial correlations within (-1, 1) give a stable polynomial, by Levinson's recursion. */
static void from_partials(const double *angle, size_t order, double sign, double *c)
{
    for (size_t k = 0; k < order; k++) {
        double partial = LARGEST_PARTIAL * sin(angle[k]), before[SS_MOST_FITTED_ORDER];
        for (size_t i = 0; i < k; i++)
            before[i] = c[i];
        for (size_t i = 0; i < k; i++)
            c[i] = before[i] - partial * before[k - 1 - i];
        c[k] = sign * partial;
    }
}

static double contrast_at_angles(const double *angle, void *context)
{
    const problem *p = context;
    ss_farima *arma = &p->fit->arma;
    p->fit->hurst = 0.5 + (SS_HIGHEST_H - 0.5) * sin(angle[0]);
    from_partials(angle + 1, arma->p, 1, arma->ar);
    from_partials(angle + 1 + arma->p, arma->q, -1, arma->ma);
    double value = contrast(p);
    return isfinite(value) ? value : 1e6;
}

/* Long memory, a slow pole and a pole that a zero all but cancels are rival explanations, each
 * with its own local minimum; so start from each. */
static ss_status search_farima(problem *p, ss_error *err)
{
    static const double starts[][3] = {
        {0.5, 0, 0}, {0, 1, 0}, {0.3, 1.3, 1.1}, {0.8, 0.3, 0.8}, {0.5, -0.8, -0.5}};
    ss_farima *arma = &p->fit->arma;
    size_t unknowns = 1 + arma->p + arma->q;
    double best[SS_MAX_UNKNOWNS] = {0}, least = INFINITY;
    for (size_t s = 0; s < SS_LENGTH(starts); s++) {
        double angle[SS_MAX_UNKNOWNS] = {starts[s][0]};
        angle[1] = starts[s][1];
        angle[1 + arma->p] = starts[s][2];
        SS_TRY(ss_minimise_vector(contrast_at_angles, p, unknowns, angle, err));
        double value = contrast_at_angles(angle, p);
        for (size_t i = 0; value < least && i < unknowns; i++)
            best[i] = angle[i];
        least = fmin(least, value);
    }
    contrast_at_angles(best, p);
    if (fabs(sin(best[0])) > 1 - 1e-4)
        p->fit->hurst = p->fit->hurst > 0.5 ? SS_HIGHEST_H : SS_LOWEST_H;
    return SS_OK;
}

static double *parameter(ss_spectral_fit *fit, size_t k)
{
    if (k == 0)
        return &fit->hurst;
    return k <= fit->arma.p ? &fit->arma.ar[k - 1] : &fit->arma.ma[k - 1 - fit->arma.p];
}

/* Fisher's information is the covariance, summed over the frequencies, of the gradient of ln f. */
static ss_status find_standard_error(const problem *p, ss_error *err)
{
    const double step = 1e-6;
    size_t unknowns = 1 + p->fit->arma.p + p->fit->arma.q, nodes = p->bands.nodes;
    SS_SCRATCH(double, gradient, unknowns *nodes, err);
    for (size_t k = 0; k < unknowns; k++) {
        ss_spectral_fit moved = *p->fit;
        double *g = gradient + k * nodes, mean = 0;
        *parameter(&moved, k) += step;
        evaluate(p, &moved, g);
        for (size_t i = 0; i < nodes; i++) {
            g[i] = (g[i] - p->log_shape[i]) / step;
            mean += p->bands.node[i].count * g[i] / p->frequencies;
        }
        for (size_t i = 0; i < nodes; i++)
            g[i] -= mean;
    }
    double information[SS_MAX_UNKNOWNS * SS_MAX_UNKNOWNS] = {0};
    for (size_t k = 0; k < unknowns * unknowns; k++)
        for (size_t i = 0; i < nodes; i++)
            information[k] += p->bands.node[i].count * gradient[k / unknowns * nodes + i] *
                              gradient[k % unknowns * nodes + i];
    p->fit->se = ss_invert(information, unknowns) ? sqrt(information[0]) : NAN;
    return SS_OK;
}

static ss_status solve(problem *p, ss_error *err)
{
    ss_spectral_fit *fit = p->fit;
    SS_ALLOC(p->log_shape, p->bands.nodes, err);
    if (fit->arma.p + fit->arma.q > 0) {
        SS_TRY(search_farima(p, err));
    } else {
        double hurst, highest = fit->highest > 0 ? fit->highest : SS_HIGHEST_H;
        SS_TRY(ss_minimise(contrast_at_hurst, p, SS_LOWEST_H, highest, &hurst, err));
        fit->hurst = hurst;
    }
    contrast(p);
    fit->arma.d = fit->hurst - 0.5;
    return find_standard_error(p, err);
}

ss_status ss_whittle_fit(ss_spectral_fit *fit, const double *power, size_t n, size_t last,
                         ss_error *err)
{
    double total = ss_kernels()->extent(power + 1, n / 2).sum;
    if (!(ss_kernels()->extent(power + 1, last).sum > 1e-24 * total))
        return SS_FAIL(err, SS_BAD_DATA, "the series does not vary at the frequencies used");
    problem p = {.fit = fit, .frequencies = (double)last};
    ss_status status = bands_init(&p.bands, power, n, last, fit->arma.p + fit->arma.q > 0, err);
    if (status == SS_OK)
        status = solve(&p, err);
    free(p.bands.node);
    free(p.log_shape);
    return status;
}

ss_status ss_whittle_fit_series(ss_spectral_fit *fit, const double *x, size_t n, size_t last,
                                unsigned threads, ss_error *err)
{
    SS_SCRATCH(double, power, n / 2 + 1, err);
    SS_TRY(ss_periodogram(x, n, ss_kernels()->extent(x, n).sum / (double)n, threads, power, err));
    return ss_whittle_fit(fit, power, n, ss_min(last, (n - 1) / 2), err);
}

double ss_fitted_spectrum(const ss_spectral_fit *fit, double w)
{
    band_node node = node_at(w, 0, 0, 0);
    double log_shape;
    evaluate(&(problem){.bands = {.node = &node, .nodes = 1}}, fit, &log_shape);
    return fit->scale * exp(log_shape);
}

double ss_misfit_probability(const ss_spectral_fit *fit)
{
    return gsl_cdf_ugaussian_Q(fit->misfit);
}

double ss_octave_misfit_probability(const ss_spectral_fit *fit, const double *power, size_t n)
{
    SS_QUIET_GSL;
    enum { FIRST_OCTAVE = 8, NARROWER = 32 };
    size_t last = (n - 1) / 2;
    double deviance = 0, count = 0, sum = 0, freedom = -(double)(2 + fit->arma.p + fit->arma.q);
    ss_fgn_spectrum fgn;
    ss_fgn_spectrum_init(&fgn, fit->hurst);
    for (size_t j = 1, end, next = FIRST_OCTAVE; j <= last; j = end) {
        end = ss_min(last + 1, j + 1 + j / NARROWER);
        double w = M_PI * (double)(j + end - 1) / (double)n;
        count += (double)(end - j);
        sum += ss_kernels()->extent(power + j, end - j).sum /
               (fit->shape == SS_SHAPE_FGN ? fit->scale * ss_fgn_density(&fgn, w)
                                           : ss_fitted_spectrum(fit, w));
        if (end < next && end <= last)
            continue;
        deviance += 2 * (sum - count - count * log(sum / count));
        freedom++;
        next = ss_min(2 * end, end + last / 8);
        count = sum = 0;
    }
    return freedom > 0 ? gsl_cdf_chisq_Q(deviance, freedom) : 1;
}
