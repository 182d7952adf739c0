/* Lagged products, a block at a time. Each block is at least as long as the last lag, and is
 * transformed with as many zeros after it. If X is a block's transform and W that of the block
 * before, the products that end in it are the inverse of X conj(X + (-1)^j W). */
#include "core/fft.h"
#include "core/kernels.h"

#include <selfsim/stats.h>

enum { LEAST_BLOCK = 1024 };

struct ss_correlator {
    size_t last_lag, block, filled;
    uint64_t n;
    double offset, sum; /* values are kept less the mean of the first block */
    ss_extent extent;
    double *first, *before, *current; /* blocks */
    double complex *padded, *spectrum, *previous, *total;
    fftw_plan forward, backward;
    bool finished;
};

static ss_status build(ss_correlator *c, ss_error *err)
{
    SS_TRY(ss_require_memory(200 * (double)c->last_lag, err));
    for (c->block = LEAST_BLOCK; c->block < c->last_lag;)
        c->block *= 2;
    c->extent = (ss_extent){.min = INFINITY, .max = -INFINITY};
    SS_ALLOC(c->first, c->block, err);
    SS_ALLOC(c->before, c->block, err);
    SS_ALLOC(c->current, c->block, err);
    double complex **arrays[] = {&c->padded, &c->spectrum, &c->previous, &c->total};
    for (size_t i = 0; i < SS_LENGTH(arrays); i++) {
        SS_TRY(ss_plan_array(arrays[i], c->block + 1, err));
        memset(*arrays[i], 0, (c->block + 1) * sizeof **arrays[i]);
    }
    SS_TRY(ss_plan_new(&c->forward, SS_REAL_FORWARD, 2 * c->block, c->padded, c->spectrum, err));
    return ss_plan_new(&c->backward, SS_REAL_BACKWARD, 2 * c->block, c->total, c->padded, err);
}

ss_status ss_correlator_new(ss_correlator **correlator, size_t last_lag, ss_error *err)
{
    ss_correlator *c;
    SS_ALLOC(c, 1, err);
    c->last_lag = last_lag;
    SS_RETURN_BUILT(build(c, err), correlator, c, ss_correlator_free);
}

void ss_correlator_free(ss_correlator *correlator)
{
    ss_correlator *c = correlator;
    if (!c)
        return;
    ss_plan_free(c->forward);
    ss_plan_free(c->backward);
    void *arrays[] = {c->first,    c->before,   c->current, c->padded,
                      c->spectrum, c->previous, c->total,   c};
    for (size_t i = 0; i < SS_LENGTH(arrays); i++)
        free(arrays[i]);
}

static void take_block(ss_correlator *c)
{
    ss_extent e = ss_kernels()->extent(c->current, c->filled);
    c->extent.min = fmin(c->extent.min, e.min);
    c->extent.max = fmax(c->extent.max, e.max);
    if (c->n == 0)
        c->offset = e.sum / (double)c->filled;
    ss_kernels()->shift(c->current, c->filled, -c->offset, c->current);
    if (c->n == 0)
        memcpy(c->first, c->current, c->filled * sizeof *c->first);
    c->n += c->filled;

    double *padded = (double *)c->padded;
    memcpy(padded, c->current, c->filled * sizeof *padded);
    memset(padded + c->filled, 0, (2 * c->block - c->filled) * sizeof *padded);
    double complex *now = c->spectrum, *then = c->previous, *total = c->total;
    fftw_execute_dft_r2c(c->forward, padded, now);
    c->sum += creal(now[0]);
    for (size_t j = 0; j < c->block; j += 2) {
        total[j] += ss_times(now[j], conj(now[j] + then[j]));
        total[j + 1] += ss_times(now[j + 1], conj(now[j + 1] - then[j + 1]));
    }
    total[c->block] += now[c->block] * (now[c->block] + then[c->block]);
    c->previous = now;
    c->spectrum = then;
}

void ss_correlator_add(ss_correlator *correlator, const double *x, size_t n)
{
    ss_correlator *c = correlator;
    for (size_t done = 0, part; done < n; done += part) {
        part = ss_min(n - done, c->block - c->filled);
        memcpy(c->current + c->filled, x + done, part * sizeof *x);
        if ((c->filled += part) < c->block)
            break;
        take_block(c);
        double *spare = c->before;
        c->before = c->current;
        c->current = spare;
        c->filled = 0;
    }
}

ss_status ss_correlator_finish(ss_correlator *correlator, const double **covariance, size_t *lags,
                               ss_error *err)
{
    ss_correlator *c = correlator;
    if (c->finished)
        return SS_FAIL(err, SS_INVALID, "the correlator has already finished");
    c->finished = true;
    if (c->filled > 0)
        take_block(c);
    if (!(c->extent.max > c->extent.min))
        return SS_FAIL(err, SS_BAD_DATA, "the series is constant, so it has no autocorrelation");
    fftw_execute(c->backward);

    /* About the mean, a lag leaves out as many samples at each end. */
    double *products = (double *)c->padded, n = (double)c->n, mean = c->sum / n, left_out = 0;
    *lags = ss_min(c->last_lag + 1, c->n);
    for (size_t k = 0; k < *lags; k++) {
        if (k > 0)
            left_out += c->first[k - 1] + (k <= c->filled ? c->current[c->filled - k]
                                                          : c->before[c->block + c->filled - k]);
        double raw = products[k] / (2 * (double)c->block);
        products[k] = (raw - mean * (2 * c->sum - left_out) + (n - (double)k) * mean * mean) / n;
    }
    *covariance = products;
    if (!(products[0] > 1e-290 && products[0] < 1e290))
        return SS_FAIL(err, SS_BAD_DATA, "the values are too large or too small; rescale them");
    return SS_OK;
}
