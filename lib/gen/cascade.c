/* FGN summed in pairs is FGN again, so one pair of filters splits every level of the tree. */
#include "core/host.h"
#include "gen/generator.h"
#include "gen/tree.h"
#include "model/process.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

enum { FREQUENCIES = 512 };

/* h dies out much faster than g, and so needs fewer taps. */
ss_cascade_filter ss_cascade_taps(double hurst)
{
    return hurst < 0.5 ? (ss_cascade_filter){.g_taps = 64, .h_taps = 16}
                       : (ss_cascade_filter){.g_taps = 16, .h_taps = 6};
}

/* g is the regression of D[0] on S[-K..K]. It is odd, so regress on S[-j] - S[j]. */
static ss_status design_g(ss_cascade_filter *filter, double hurst, ss_error *err)
{
    SS_QUIET_GSL;
    size_t taps = (size_t)filter->g_taps;
    double matrix[SS_MOST_CASCADE_TAPS * SS_MOST_CASCADE_TAPS],
        acf[2 * SS_MOST_CASCADE_TAPS + 2] = {0};
    for (size_t k = 0; k < SS_LENGTH(acf); k++)
        acf[k] = ss_fgn_acf(hurst, k);
    for (size_t i = 1; i <= taps; i++) {
        filter->g[i] = (acf[2 * i - 1] - acf[2 * i + 1]) / exp2(2 * hurst);
        for (size_t j = 1; j <= taps; j++)
            matrix[(i - 1) * taps + j - 1] = acf[i > j ? i - j : j - i] - acf[i + j];
    }
    gsl_matrix_view m = gsl_matrix_view_array(matrix, taps, taps);
    gsl_vector_view g = gsl_vector_view_array(filter->g + 1, taps);
    if (gsl_linalg_cholesky_decomp1(&m.matrix) || gsl_linalg_cholesky_svx(&m.matrix, &g.vector))
        return SS_FAIL(err, SS_INVALID, "H is too near 1 for the cascade; use exact");
    return SS_OK;
}

/* h is the zero-phase square root of the spectrum of D given S,
 * V(w) = 2 f0 f1 / (cos^2(w/4) f0 + sin^2(w/4) f1), with f0 = f(w/2) and f1 = f(pi - w/2). */
static void design_h(ss_cascade_filter *filter, double hurst)
{
    ss_fgn_spectrum spectrum;
    ss_fgn_spectrum_init(&spectrum, hurst);
    for (int i = 0; i < FREQUENCIES; i++) {
        double w = M_PI * (i + 0.5) / FREQUENCIES, sine2 = pow(sin(w / 4), 2);
        double f0 = ss_fgn_density(&spectrum, w / 2), f1 = ss_fgn_density(&spectrum, M_PI - w / 2);
        double gain = sqrt(2 * f0 * f1 / ((1 - sine2) * f0 + sine2 * f1));
        for (int j = 0; j <= filter->h_taps; j++)
            filter->h[j] += gain * cos(j * w) / FREQUENCIES;
    }
}

ss_status ss_cascade_design(ss_cascade_filter *filter, double hurst, ss_error *err)
{
    design_h(filter, hurst);
    return design_g(filter, hurst, err);
}

typedef struct {
    ss_level_tree tree;
    ss_refinement step;
    double odd[SS_MOST_CASCADE_TAPS + 1], even[SS_MOST_CASCADE_TAPS + 1];
    double *factor; /* Cholesky's, of the top level, which is short and is drawn exactly */
} cascade;

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("[0.1, 0.99999]"), {0}};

static void split(const void *state, int level, int64_t first, size_t count, const void *parent,
                  void *child, void *scratch)
{
    const cascade *c = state;
    double *white = scratch;
    size_t parents = ss_round_up(count, SS_REFINE_STEP);
    int64_t first_block = ss_parent_of(first - c->step.even_taps);
    size_t lead = (size_t)(first - 2 * first_block);
    ss_address address = ss_part_of(c->tree.random, (uint32_t)level);
    ss_kernels()->normals(&address, (uint64_t)first_block, 1, parents / 2 + lead, white);
    ss_kernels()->refine(&c->step, parent, white + lead, parents, child);
}

static void restart(void *state, ss_address random)
{
    SS_QUIET_GSL;
    cascade *c = state;
    size_t n = c->tree.top_count;
    gsl_matrix_view factor = gsl_matrix_view_array(c->factor, n, n);
    gsl_vector_view top = gsl_vector_view_array(c->tree.top, n);
    ss_tree_restart(&c->tree, random, c->tree.top);
    gsl_blas_dtrmv(CblasLower, CblasNoTrans, CblasNonUnit, &factor.matrix, &top.vector);
}

static ss_status factor_top(cascade *c, const ss_request *request, ss_error *err)
{
    SS_QUIET_GSL;
    size_t n = c->tree.top_count;
    SS_ALLOC(c->factor, n * n, err);
    *request->kept = c->factor;
    for (size_t lag = 0; lag < n; lag++) {
        double rho = ss_fgn_acf(request->hurst, lag);
        for (size_t i = lag; i < n; i++)
            c->factor[i * n + i - lag] = rho;
    }
    gsl_matrix_view factor = gsl_matrix_view_array(c->factor, n, n);
    if (gsl_linalg_cholesky_decomp1(&factor.matrix))
        return SS_FAIL(err, SS_INVALID, "H is too near 1 for the cascade; use exact");
    return SS_OK;
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    cascade *c = state;
    ss_cascade_filter filter = ss_cascade_taps(request->hurst);
    SS_TRY(ss_cascade_design(&filter, request->hurst, err));
    double gain = exp2(request->hurst - 1);
    for (int j = 0; j <= SS_MOST_CASCADE_TAPS; j++) {
        c->odd[j] = gain * filter.g[j];
        c->even[j] = filter.h[j] / 2;
    }
    c->step = (ss_refinement){.gain = gain,
                              .odd = c->odd,
                              .even = c->even,
                              .odd_taps = filter.g_taps,
                              .even_taps = filter.h_taps};
    c->tree.split = split;
    for (int level = 0; level < SS_TOP; level++)
        c->tree.reach[level] = filter.g_taps;
    SS_TRY(ss_tree_open(&c->tree, request->threads, err));
    return factor_top(c, request, err);
}

const ss_generator_type ss_cascade_generator = {
    .about = {.name = "cascade",
              .summary = "FGN refined from the top down",
              .params = options,
              .accuracy = "covariance within 1e-4 of FGN's for H from 0.5",
              .cost = "O(1) a sample; skips at once, and uses threads",
              .advice = "for FGN in double precision"},
    .gaussian = true,
    .state_size = sizeof(cascade),
    .start = start,
    .fill = ss_tree_fill,
    .seek = ss_tree_seek,
    .restart = restart,
    .release = ss_tree_release,
};
