/* Compares a model with a trace by the variance of block means, which is what fills a buffer.
 *
 * The model's covariance at lag k is sum_j a_j a'_j rho(k)^j, averaged over the pairs of frames k
 * apart. With V(m) the variance of a mean of m, the sample variance of b such means is expected to
 * be (V(m) - V(bm)) b / (b - 1). */
#include "fit/gaussian.h"

#include <gsl/gsl_statistics_double.h>
#include <selfsim/generate.h>

enum { TWINS = 39, LEAST_BLOCKS = 16, MOST_SCALES = SS_MAX_RESIDUALS };
/* No model is expected to follow a measured variance more closely than this. */
#define MODEL_ERROR 0.1
/* The later twins will not err so many times as much as the worst of the first quarter. */
#define HOPELESS 3

static ss_status measure(ss_burstiness *b, ss_frames f, ss_error *err)
{
    double mean[SS_FRAME_TYPES] = {0}, count[SS_FRAME_TYPES] = {0};
    SS_SCRATCH(double, x, f.n, err);
    for (size_t t = 0; t < f.n; t++) {
        unsigned char type = (unsigned char)f.types[t];
        mean[type] += (f.x[t] - mean[type]) / ++count[type];
    }
    for (size_t t = 0; t < f.n; t++)
        x[t] = f.x[t] - mean[(unsigned char)f.types[t]];
    for (size_t blocks = f.n; blocks >= LEAST_BLOCKS; blocks /= 2) {
        b->measured[b->scales++] = gsl_stats_variance(x, 1, blocks);
        for (size_t i = 0; i < blocks / 2; i++)
            x[i] = (x[2 * i] + x[2 * i + 1]) / 2;
    }
    return SS_OK;
}

static ss_status expand(ss_burstiness *b, const ss_model *model, ss_error *err)
{
    SS_AUTO double(*a)[SS_HERMITE_TERMS] = NULL;
    double variance[SS_FRAME_TYPES] = {0}, period = (double)b->period;
    SS_ALLOC(a, SS_FRAME_TYPES, err);
    SS_ALLOC(b->product, b->period, err);
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        if (model->marginal[type])
            variance[type] = ss_hermite_coefficients(model->marginal[type], a[type]);
    const unsigned char *gop = (const unsigned char *)model->gop;
    for (size_t t = 0; t < b->period; t++) {
        b->variance += variance[gop[t]] / period;
        for (size_t lag = 0; lag < b->period; lag++)
            for (size_t j = 1; j < SS_HERMITE_TERMS; j++)
                b->product[lag][j] += a[gop[t]][j] * a[gop[(t + lag) % b->period]][j] / period;
    }
    return SS_OK;
}

ss_status ss_burstiness_init(ss_burstiness *b, ss_frames frames, const ss_model *model,
                             ss_error *err)
{
    *b = (ss_burstiness){.n = frames.n, .period = strlen(model->gop)};
    SS_TRY(measure(b, frames, err));
    return expand(b, model, err);
}

static double covariance(const ss_burstiness *b, size_t lag, double rho)
{
    const double *product = b->product[lag % b->period];
    double sum = 0, power = rho;
    for (size_t j = 1; j < SS_HERMITE_TERMS && fabs(power) > 1e-6 * fabs(rho); j++) {
        sum += product[j] * power;
        power *= rho;
    }
    return sum;
}

static ss_status predict(const ss_burstiness *b, const ss_process *process, double *expected,
                         ss_error *err)
{
    SS_AUTO double *v = NULL; /* first rho(k), then V(k + 1) */
    SS_ALLOC(v, b->n, err);
    SS_TRY(ss_process_acf(process, v, b->n, err));
    double step = 0, of_sum = 0;
    for (size_t k = 0; k < b->n; k++) {
        step += k == 0 ? b->variance : 2 * covariance(b, k, v[k]);
        of_sum += step;
        v[k] = of_sum / ((double)(k + 1) * (double)(k + 1));
    }
    for (size_t s = 0; s < b->scales; s++) {
        size_t m = (size_t)1 << s, blocks = b->n / m;
        expected[s] = (v[m - 1] - v[blocks * m - 1]) * (double)blocks / (double)(blocks - 1);
    }
    return SS_OK;
}

static void compare(const ss_burstiness *b, const double *expected, double *misses)
{
    double weights = 0;
    for (size_t s = 0; s < b->scales; s++) {
        double weight = 1 / (2 / (double)((b->n >> s) - 1) + MODEL_ERROR * MODEL_ERROR);
        bool varies = b->measured[s] > 0 && expected[s] > 0;
        misses[s] = varies ? sqrt(weight) * log(expected[s] / b->measured[s]) : 0;
        weights += weight;
    }
    for (size_t s = 0; s < b->scales; s++)
        misses[s] /= sqrt(weights);
}

ss_status ss_burstiness_misses(const ss_burstiness *b, const ss_process *process, double *misses,
                               ss_error *err)
{
    double expected[MOST_SCALES];
    SS_TRY(predict(b, process, expected, err));
    compare(b, expected, misses);
    return SS_OK;
}

ss_status ss_burstiness_error(const ss_burstiness *b, const ss_process *process, double *error,
                              ss_error *err)
{
    double misses[MOST_SCALES];
    SS_TRY(ss_burstiness_misses(b, process, misses, err));
    *error = sqrt(gsl_stats_tss_m(misses, 1, b->scales, 0));
    return SS_OK;
}

/* The model's marginal is the trace's own, so the scores are given a mean of 0 and a variance of 1,
 * as those of the trace have. */
static ss_status make_twin(const ss_model *model, ss_generator *generator, uint32_t stream,
                           double *x, size_t n, ss_error *err)
{
    ss_shaper *shaper;
    SS_TRY(ss_generator_restart(generator, stream, err));
    SS_TRY(ss_generator_read(generator, x, n, &n, err));
    double mean = gsl_stats_mean(x, 1, n), sd = gsl_stats_sd_m(x, 1, n, mean);
    for (size_t t = 0; t < n; t++)
        x[t] = (x[t] - mean) / sd;
    SS_TRY(ss_shaper_new(&shaper, model->cycle, strlen(model->gop), NULL,
                         (ss_seed){.stream = stream}, err));
    ss_status status = ss_shaper_apply(shaper, x, n, err);
    ss_shaper_free(shaper);
    return status;
}

static ss_status judge_twins(const ss_burstiness *b, const ss_model *model,
                             const ss_process *process, ss_generator *generator, double own,
                             double *error, ss_error *err)
{
    double expected[MOST_SCALES], misses[MOST_SCALES];
    SS_TRY(predict(b, process, expected, err));
    SS_SCRATCH(double, x, b->n, err);
    SS_SCRATCH(char, types, b->n, err);
    for (size_t t = 0; t < b->n; t++)
        types[t] = model->gop[t % b->period];
    *error = 0;
    for (uint32_t i = 0; i < TWINS && *error < own && (i < TWINS / 4 || own < HOPELESS * *error);
         i++) {
        ss_burstiness twin = {.n = b->n};
        SS_TRY(make_twin(model, generator, i, x, b->n, err));
        SS_TRY(measure(&twin, (ss_frames){x, types, b->n}, err));
        compare(&twin, expected, misses);
        *error = fmax(*error, sqrt(gsl_stats_tss_m(misses, 1, b->scales, 0)));
    }
    return SS_OK;
}

ss_status ss_burstiness_noise(const ss_burstiness *b, const ss_model *model,
                              const ss_process *process, double own, double *error, ss_error *err)
{
    ss_generator *generator;
    SS_TRY(ss_generator_new(
        &generator, &(ss_generator_spec){.process = process, .length = b->n, .threads = 1}, err));
    ss_status status = judge_twins(b, model, process, generator, own, error, err);
    ss_generator_free(generator);
    return status;
}
