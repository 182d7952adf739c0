/* The periodogram at the Fourier frequencies of any length.
 *
 * An awkward length goes through a transform of a good size N >= 2n, by Gaussian gridding (Dutt
 * and Rokhlin): divide x[t] by exp(-tau (t - centre)^2), transform, and smooth the result with
 * that Gaussian's own transform at the frequencies wanted. */
#include "core/fft.h"
#include "core/parallel.h"

/* Grid points on each side; the error is about exp(-2 pi REACH / 3), or 1e-11 of the norm. */
enum { REACH = 12 };

/* The smoothing kernel is exp(-SHARPNESS d^2) at d grid points. */
#define SHARPNESS (3 * M_PI / (4 * REACH))

typedef struct {
    const double *x;
    double mean, *work;
    double *power;             /* either this is wanted ... */
    double complex *transform; /* ... or this */
    size_t n, size, last;
    double complex *grid; /* frequencies -REACH .. size / 2 + REACH */
} job;

static void centre(void *context, size_t first, size_t end, unsigned worker)
{
    const job *j = context;
    (void)worker;
    for (size_t t = first; t < end; t++)
        j->work[t] = j->x[t] - j->mean;
}

static void keep_power(void *context, ss_run run)
{
    const job *j = context;
    double scale = 1 / (double)j->n;
    for (size_t i = 0; i < run.count; i++)
        j->power[run.first + i * run.stride] = scale * ss_norm(run.values[i]);
}

static void keep_transform(void *context, ss_run run)
{
    const job *j = context;
    double scale = 1 / sqrt((double)j->n);
    for (size_t i = 0; i < run.count && run.first + i * run.stride <= j->last; i++)
        j->transform[run.first + i * run.stride] = scale * run.values[i];
}

static void deconvolve(void *context, size_t first, size_t end, unsigned worker)
{
    const job *j = context;
    double tau = pow(M_PI / (double)j->size, 2) / SHARPNESS;
    size_t middle = j->n / 2;
    (void)worker;
    for (size_t d = first; d < end; d++) {
        double gain = exp(tau * (double)d * (double)d);
        if (middle + d < j->n)
            j->work[d] = (j->x[middle + d] - j->mean) * gain;
        if (d > 0)
            j->work[j->size - d] = (j->x[middle - d] - j->mean) * gain;
    }
}

static void keep_grid(void *context, ss_run run)
{
    const job *j = context;
    for (size_t i = 0; i < run.count; i++)
        j->grid[REACH + run.first + i * run.stride] = run.values[i];
}

static void smooth(void *context, size_t first, size_t end, unsigned worker)
{
    const job *j = context;
    double kernel[REACH + 1], scale = SHARPNESS / M_PI / (double)j->n;
    (void)worker;
    for (int d = 0; d <= REACH; d++)
        kernel[d] = exp(-SHARPNESS * d * d);
    /* Frequency k lies at grid point k size / n = whole + rest / n. */
    size_t excess = j->size - 2 * j->n;
    for (size_t k = first; k < end; k++) {
        size_t whole = 2 * k + k * excess / j->n, rest = k * excess % j->n;
        double offset = (double)rest / (double)j->n;
        double up = exp(2 * SHARPNESS * offset), down = 1 / up, above = 1, below = 1;
        const double complex *at = j->grid + REACH + whole;
        double complex sum = at[0];
        for (int d = 1; d <= REACH; d++) {
            above *= up;
            below *= down;
            sum += kernel[d] * (above * at[d] + below * at[-d]);
        }
        double gain = scale * exp(-2 * SHARPNESS * offset * offset);
        if (j->power)
            j->power[k] = gain * ss_norm(sum);
        else /* time was counted from the middle */
            j->transform[k] =
                sqrt(gain) * sum *
                cexp(CMPLX(0, -2 * M_PI * (double)(k * (j->n / 2) % j->n) / (double)j->n));
    }
}

static ss_status by_gridding(job j, unsigned threads, ss_error *err)
{
    j.size = ss_fft_good_size(2 * j.n);
    size_t top = j.size / 2;
    SS_TRY(ss_require_memory(16 * (double)j.size, err));
    SS_SCRATCH(double, work, j.size, err);
    SS_SCRATCH(double complex, grid, top + 2 * (size_t)REACH + 1, err);
    j.work = work;
    j.grid = grid;
    ss_parallel(threads, j.n / 2 + 1, deconvolve, &j);
    SS_TRY(ss_fft_forward(work, j.size, threads, keep_grid, &j, err));
    for (size_t d = 1; d <= REACH; d++) {
        grid[REACH - d] = conj(grid[REACH + d]);
        grid[REACH + top + d] = conj(grid[REACH + top - d]);
    }
    ss_parallel(threads, j.last + 1, smooth, &j);
    return SS_OK;
}

static ss_status run(job j, unsigned threads, ss_error *err)
{
    size_t n = j.n;
    threads = ss_fft_threads(n, threads);
    if (!ss_fft_is_cheap(n))
        return by_gridding(j, threads, err);
    SS_SCRATCH(double, work, n, err);
    j.work = work;
    ss_parallel(threads, n, centre, &j);
    return ss_fft_forward(work, n, threads, j.power ? keep_power : keep_transform, &j, err);
}

ss_status ss_periodogram(const double *x, size_t n, double mean, unsigned threads, double *power,
                         ss_error *err)
{
    job j = {.x = x, .mean = mean, .n = n, .last = n / 2};
    j.power = power;
    return run(j, threads, err);
}

ss_status ss_low_transform(const double *x, size_t n, double mean, unsigned threads, size_t last,
                           double complex *transform, ss_error *err)
{
    job j = {.x = x, .mean = mean, .n = n, .last = last};
    j.transform = transform;
    return run(j, threads, err);
}
