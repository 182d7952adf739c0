/* Circulant embedding (Davies and Harte): lay the autocorrelation at lags 0..M round a circle of
 * 2M points. If its eigenvalues are not negative, any M + 1 neighbouring points of the circular
 * series have exactly that autocorrelation. */
#include "core/fft.h"
#include "core/host.h"
#include "gen/synthesis.h"

#include <gsl/gsl_integration.h>

enum {
    CLOSED_FORM_FROM = 256,
    NODES = 64,
    RETRIED_UP_TO = 1 << 22, /* or four times the least M */
};

/* Negative eigenvalues this small beside the largest are rounding errors. */
#define ROUNDING 1e-14
/* So are those of a printed table, if leaving them out moves no correlation by more than this. */
#define TABLE_ROUNDING 1e-10

/* For FGN no transform is needed. The eigenvalue at w = pi j / M is f(w) - 2 (-1)^j T(w), where T
 * is what the lags from M on add to the spectrum. As rho(k) is the Laplace transform of
 * (cosh s - 1) s^(-2H-1) / Gamma(-2H), T is an integral that Gauss-Laguerre nodes give in full:
 * T(w) = sum weight / (pole + sin^2(w/2)). */
typedef struct {
    ss_fgn_spectrum spectrum;
    double weight[NODES], pole[NODES];
} closed_form;

static void fgn_eigenvalues(const void *context, double w, double *even, double *odd)
{
    const closed_form *c = context;
    double sine = sin(w / 2), tail = 0, density = ss_fgn_density(&c->spectrum, w);
    for (int i = 0; i < NODES; i++)
        tail += c->weight[i] / (c->pole[i] + sine * sine);
    *even = density - 2 * tail;
    *odd = density + 2 * tail;
}

static ss_status embed_fgn(const ss_request *request, size_t half, ss_error *err)
{
    SS_QUIET_GSL;
    double a = 2 * request->hurst, m = (double)half;
    gsl_integration_fixed_workspace *rule =
        gsl_integration_fixed_alloc(gsl_integration_fixed_laguerre, NODES, 0, 1, 2 - a, 0);
    if (!rule)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory");
    closed_form c;
    ss_fgn_spectrum_init(&c.spectrum, request->hurst);
    double factor = pow(m, a - 3) * -a * (1 - a) * (2 - a) / tgamma(3 - a) / 2;
    for (int i = 0; i < NODES; i++) {
        double s = gsl_integration_fixed_nodes(rule)[i] / m;
        c.pole[i] = pow(sinh(s / 2), 2);
        c.weight[i] =
            factor * gsl_integration_fixed_weights(rule)[i] * c.pole[i] * sinh(s) / (s * s * s);
    }
    gsl_integration_fixed_free(rule);

    /* At frequency 0 the sum telescopes to ((M+1)^2H - (M-1)^2H) / 2. */
    double at_zero = pow(m, a) * (expm1(a * log1p(1 / m)) - expm1(a * log1p(-1 / m))) / 2;
    ss_eigenvalues e = {
        .size = 2 * half, .at_zero = at_zero, .smooth = fgn_eigenvalues, .context = &c};
    return ss_prepare_synthesis(&e, request, err);
}

static void keep_real_part(void *table, ss_run run)
{
    for (size_t i = 0; i < run.count; i++)
        ((double *)table)[run.first + i * run.stride] = creal(run.values[i]);
}

static ss_status find_eigenvalues(const ss_request *request, size_t half, double *table,
                                  ss_error *err)
{
    SS_SCRATCH(double, circle, 2 * half, err);
    SS_TRY(ss_process_acf(request->process, circle, half + 1, err));
    for (size_t k = 1; k < half; k++)
        circle[2 * half - k] = circle[k];
    return ss_fft_forward(circle, 2 * half, request->threads, keep_real_part, table, err);
}

/* Prepares nothing if an eigenvalue is negative; `least` is then that one. */
static ss_status try_embedding(const ss_request *request, size_t half, double *least, ss_error *err)
{
    SS_TRY(ss_require_memory(24 * (double)half, err));
    SS_SCRATCH(double, table, half + 1, err);
    SS_TRY(find_eigenvalues(request, half, table, err));
    ss_extent extent = ss_kernels()->extent(table, half + 1);
    *least = extent.min;
    double moved = 0;
    for (size_t j = 0; extent.min < 0 && j <= half; j++)
        moved += fmax(0, -table[j]) / (double)half;
    if (extent.min < -ROUNDING * extent.max &&
        (request->process->kind != SS_TABLE || moved > TABLE_ROUNDING))
        return SS_OK;
    ss_eigenvalues e = {.size = 2 * half, .table = table};
    return ss_prepare_synthesis(&e, request, err);
}

static ss_status prepare(const ss_request *request, ss_error *err)
{
    const ss_process *process = request->process;
    size_t lags = ss_max(request->length - 1, 1), half = ss_fft_good_size(2 * lags) / 2;
    if (process->kind == SS_FGN && !process->corrected && half >= CLOSED_FORM_FROM)
        return embed_fgn(request, half, err);

    /* Padding a table that is long enough with zeros would put a step into it. */
    if (process->kind == SS_TABLE && process->table_length > lags)
        half = ss_min(half, process->table_length - 1);
    size_t limit = process->kind == SS_TABLE ? ss_max(half, 2 * process->table_length)
                                             : ss_max(4 * half, RETRIED_UP_TO);
    double least = 0;
    for (; !*request->kept && half <= limit; half *= 2)
        SS_TRY(try_embedding(request, half, &least, err));
    if (*request->kept)
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA,
                   "the ACF cannot be embedded in a circle: an eigenvalue is %.3g. Either it is "
                   "not positive definite, or it needs the method hosking, which will tell",
                   least);
}

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("(0, 1)"), {0}};

const ss_generator_type ss_exact_generator = {
    .about = {.name = "exact",
              .summary = "circulant embedding (Davies and Harte)",
              .params = options,
              .accuracy = "exact",
              .cost = "O(n log n); 16 bytes a sample for FGN, else 24",
              .advice = "the default, for any series that fits in memory"},
    .gaussian = true,
    .any_process = true,
    .prepare = prepare,
    .make = ss_synthesise,
};
