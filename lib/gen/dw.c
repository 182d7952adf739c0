/* Jeong's FGN-DW: coefficient i of n, from coarse to fine, is normal with variance proportional
 * to i^(1-2H); then a periodic inverse Daubechies transform. The transform is orthogonal, so the
 * mean of those variances is the variance of the series.
 *
 * GSL transforms the coarsest coefficients. Each finer level is made only as far as the series
 * needs it, from a few samples before its start, which wrap round from its end. */
#include "core/fft.h"
#include "core/host.h"
#include "core/parallel.h"
#include "core/solve.h"
#include "core/wavelet.h"
#include "gen/generator.h"

enum { COARSE = 4096, CHUNK = 512, LEAD = 32 };

typedef struct {
    ss_series_settings series;
    double taps;
} dw_settings;

static const ss_param options[] = {
    SS_GAUSSIAN_OPTIONS("(0, 1)"), SS_TAPS_OPTION(dw_settings, "16"), {0}};

typedef struct {
    gsl_wavelet wavelet;
    ss_address random;
    double power, scale; /* coefficient i has the sd scale (i + 1)^power */
    size_t half;         /* the length of the level that is being refined */
    const double *smooth;
    double *out;
} transform;

/* sum_{i=1..n} i^a, by Euler and Maclaurin's formula beyond the first terms. */
static double sum_of_powers(size_t n, double a)
{
    double sum = 0, m = (double)ss_min(n, COARSE), end = (double)n;
    for (size_t i = 1; i <= ss_min(n, COARSE); i++)
        sum += pow((double)i, a);
    return sum + pow(m, a + 1) * expm1((a + 1) * log(end / m)) / (a + 1) +
           (pow(end, a) - pow(m, a)) / 2 + a / 12 * (pow(end, a - 1) - pow(m, a - 1));
}

/* Coefficients [first, first + n). Far enough out, the sd is a short binomial series. */
static void draw(const transform *t, size_t first, size_t n, double *x)
{
    double series[SS_MAX_TERMS], sd[CHUNK + LEAD], middle = (double)n / 2,
                                                   centre = (double)first + 1 + middle;
    int terms = 1;
    series[0] = t->scale * pow(centre, t->power);
    for (; terms < SS_MAX_TERMS && fabs(series[terms - 1]) > 1e-15 * series[0]; terms++)
        series[terms] = series[terms - 1] * (t->power - terms + 1) / terms * middle / centre;
    ss_kernels()->polynomial(series, terms, -1, 1 / middle, n, sd);
    ss_normals_at(&t->random, first, n, x);
    for (size_t i = 0; i < n; i++)
        x[i] *= sd[i];
}

/* The first chunk also makes the LEAD samples before the start. */
static void refine_chunks(void *context, size_t first, size_t end, unsigned worker)
{
    const transform *t = context;
    (void)worker;
    for (size_t k = first * CHUNK; k < end * CHUNK; k += CHUNK) {
        double detail[LEAD + CHUNK];
        size_t early = k == 0 ? LEAD / 2 : 0;
        draw(t, (k == 0 ? 2 * t->half : t->half + k) - LEAD, LEAD, detail);
        draw(t, t->half + k, CHUNK, detail + LEAD);
        ss_kernels()->synthesise(t->smooth + k - early, detail + LEAD - early, CHUNK + early,
                                 t->wavelet.h2, t->wavelet.g2, (int)t->wavelet.nc,
                                 t->out + 2 * k - 2 * early);
    }
}

static ss_status make_coarse(transform *t, size_t n, double *x, ss_error *err)
{
    SS_QUIET_GSL;
    double scratch[COARSE];
    ss_normals_at(&t->random, 0, n, x);
    for (size_t i = 0; i < n; i++)
        x[i] *= t->scale * pow((double)(i + 1), t->power);
    if (gsl_wavelet_transform_inverse(&t->wavelet, x, 1, n, &(gsl_wavelet_workspace){scratch, n}))
        return SS_FAIL(err, SS_INVALID, "the wavelet transform of %zu points failed", n);
    if (n == COARSE)
        memcpy(x - LEAD, x + n - LEAD, LEAD * sizeof *x);
    return SS_OK;
}

static ss_status make(const ss_request *request, double **series, ss_error *err)
{
    const dw_settings *given = request->settings;
    size_t length = request->length, n = ss_power_of_two_from(length), room = LEAD + COARSE;
    transform t = {.random = request->random, .power = 0.5 - request->hurst};
    SS_TRY(ss_wavelet_init(&t.wavelet, (int)given->taps, err));
    SS_TRY(ss_require_memory(12 * (double)length, err));
    SS_SCRATCH(double, spare, length / 2 + room, err);
    SS_ALLOC(*series, length + room, err);
    t.scale = sqrt((double)n / sum_of_powers(n, 2 * t.power));

    /* The levels take turns in the two arrays, and the last falls in the series. */
    int levels = n > COARSE ? (int)lround(log2((double)n / COARSE)) : 0;
    double *array[] = {*series + LEAD, spare + LEAD};
    SS_TRY(make_coarse(&t, n >> levels, array[levels % 2], err));
    for (int left = levels; left > 0; left--) {
        size_t parents = ((length - 1) >> left) + 1;
        t.half = n >> left;
        t.smooth = array[left % 2];
        t.out = array[1 - left % 2];
        ss_parallel(ss_fft_threads(2 * parents, request->threads), (parents + CHUNK - 1) / CHUNK,
                    refine_chunks, &t);
    }
    memmove(*series, array[0], length * sizeof **series);
    return SS_OK;
}

const ss_generator_type ss_dw_generator = {
    .about = {.name = "dw",
              .summary = "independent Daubechies wavelet coefficients (Jeong)",
              .params = options,
              .accuracy = "approximate: Whittle's H is 0.015 to 0.05 too low",
              .cost = "O(n); 12 bytes a sample",
              .advice = "to compare with work that used it"},
    .settings_size = sizeof(dw_settings),
    .gaussian = true,
    .make = make,
};
