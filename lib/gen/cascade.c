/* FGN summed in pairs is FGN again, so build it from the top down: level l + 1 is the parent of
 * level l, and level 0 the output. A sample depends only on its position, as does the noise that
 * each level adds, so any stretch can be made without those before it. */
#include "core/parallel.h"
#include "gen/cascade_filter.h"
#include "gen/generator.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

enum {
    TOP = 62,
    BLOCK = 4096,       /* output made at a time */
    LEAST_BLOCK = 1024, /* high levels work this far ahead, which saves calls */
    MARGIN = 4 * SS_MOST_CASCADE_TAPS + 4 * SS_REFINE_STEP,
    LEAST_SHARE = 1 << 16, /* samples worth a thread */
};

#define END_OF_SERIES (INT64_C(1) << TOP)

/* Samples [first, end) of one level. */
typedef struct {
    int64_t first, end;
    double *x;
} window;

typedef struct {
    window level[TOP + 1];
    double *white, *memory;
} cursor;

typedef struct {
    ss_refinement step;
    double odd[SS_MOST_CASCADE_TAPS + 1], even[SS_MOST_CASCADE_TAPS + 1];
    int64_t reach; /* how far beyond the series' own span any level is needed */
    ss_address random;
    double *top, *out;
    int64_t position;
    unsigned threads;
    cursor *cursors;
} cascade;

static const ss_option options[] = {SS_GAUSSIAN_OPTIONS("[0.1, 0.99999]"), {0}};

static size_t capacity(int level)
{
    return (size_t)(level < 2 ? BLOCK : LEAST_BLOCK) + MARGIN;
}

/* floor(i / 2), also below zero */
static int64_t parent_of(int64_t i)
{
    return (i - (i & 1)) / 2;
}

/* Makes the children of parents [first, end) of the level above, in whole steps. */
static void refine(const cascade *c, cursor *at, int level, int64_t first, int64_t end, double *to)
{
    const window *above = &at->level[level + 1];
    size_t parents = ss_round_up((size_t)(end - first), SS_REFINE_STEP);
    int64_t first_block = parent_of(first - c->step.even_taps);
    size_t lead = (size_t)(first - 2 * first_block);
    ss_address address = ss_part_of(c->random, (uint32_t)level);
    ss_kernels()->normals(&address, (uint64_t)first_block, 1, parents / 2 + lead, at->white);
    ss_kernels()->refine(&c->step, above->x + (first - above->first), at->white + lead, parents,
                         to);
}

/* Sees that level 1 holds samples [first, end): goes up to a level that holds what is needed,
 * then refines on the way down. */
static void descend(const cascade *c, cursor *at, int64_t first, int64_t end)
{
    int level = 1;
    for (window *w; (w = &at->level[level])->first > first || w->end < end; level++) {
        int64_t ahead = end > first + LEAST_BLOCK ? end : first + LEAST_BLOCK;
        int64_t last = (END_OF_SERIES >> level) + c->reach;
        w->first = 2 * parent_of(first);
        w->end = 2 * parent_of((ahead < last ? ahead : last) + 1);
        first = w->first / 2 - c->step.odd_taps;
        end = w->end / 2 + c->step.odd_taps;
    }
    while (--level > 0) {
        window *w = &at->level[level];
        refine(c, at, level, w->first / 2, w->end / 2, w->x);
    }
}

static void make_share(void *context, size_t done, size_t end, unsigned worker)
{
    const cascade *c = context;
    cursor *at = &c->cursors[worker];
    for (size_t n; done < end; done += n) {
        int64_t position = c->position + (int64_t)done;
        window *spare = &at->level[0];
        if (position >= spare->first && position < spare->end) {
            n = ss_min(end - done, (size_t)(spare->end - position));
            memcpy(c->out + done, spare->x + (position - spare->first), n * sizeof *c->out);
            continue;
        }
        /* Whole blocks go straight to the caller, and the rest through the spare window. */
        int64_t first = position / BLOCK * BLOCK;
        n = position == first && end - done >= BLOCK ? BLOCK : 0;
        descend(c, at, first / 2 - c->step.odd_taps, (first + BLOCK) / 2 + c->step.odd_taps);
        refine(c, at, 0, first / 2, (first + BLOCK) / 2, n ? c->out + done : spare->x);
        if (n == 0)
            *spare = (window){first, first + BLOCK, spare->x};
    }
}

static ss_status refuse_past_end(ss_error *err)
{
    return SS_FAIL(err, SS_INVALID, "the cascade ends after 2^%d samples", TOP);
}

static ss_status fill(void *state, double *x, size_t n, ss_error *err)
{
    cascade *c = state;
    if (n > (uint64_t)(END_OF_SERIES - c->position))
        return refuse_past_end(err);
    c->out = x;
    ss_parallel((unsigned)ss_min(c->threads, ss_max(1, n / LEAST_SHARE)), n, make_share, c);
    c->position += (int64_t)n;
    return SS_OK;
}

static ss_status seek(void *state, uint64_t position, ss_error *err)
{
    if (position >= END_OF_SERIES)
        return refuse_past_end(err);
    ((cascade *)state)->position = (int64_t)position;
    return SS_OK;
}

/* The top level is short, and is drawn exactly from its Cholesky factor. */
static ss_status draw_top(cascade *c, double hurst, ss_error *err)
{
    size_t n = 2 * (size_t)c->reach + 1;
    SS_AUTO double *covariance = NULL;
    SS_ALLOC(covariance, n * n, err);
    SS_ALLOC(c->top, n + MARGIN, err);
    for (size_t lag = 0; lag < n; lag++) {
        double rho = ss_fgn_acf(hurst, lag);
        for (size_t i = lag; i < n; i++)
            covariance[i * n + i - lag] = rho;
    }
    gsl_matrix_view factor = gsl_matrix_view_array(covariance, n, n);
    gsl_vector_view top = gsl_vector_view_array(c->top, n);
    if (gsl_linalg_cholesky_decomp1(&factor.matrix))
        return SS_FAIL(err, SS_INVALID, "H is too near 1 for the cascade; use exact");
    ss_address at = ss_part_of(c->random, TOP);
    ss_normals_at(&at, 0, n, c->top);
    gsl_blas_dtrmv(CblasLower, CblasNoTrans, CblasNonUnit, &factor.matrix, &top.vector);
    return SS_OK;
}

static ss_status open_cursor(const cascade *c, cursor *at, ss_error *err)
{
    size_t used = capacity(0);
    SS_ALLOC(at->memory, 3 * capacity(0) + (TOP - 2) * capacity(TOP), err);
    at->white = at->memory;
    for (int level = 0; level < TOP; level++) {
        at->level[level].x = at->memory + used;
        used += capacity(level);
    }
    at->level[TOP] = (window){-c->reach, c->reach + 1, c->top};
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
    c->reach = 2 * (int64_t)filter.g_taps;
    c->random = request->random;
    SS_TRY(draw_top(c, request->hurst, err));
    SS_ALLOC(c->cursors, request->threads, err);
    c->threads = request->threads;
    for (unsigned t = 0; t < c->threads; t++)
        SS_TRY(open_cursor(c, &c->cursors[t], err));
    return SS_OK;
}

static void release(void *state)
{
    cascade *c = state;
    for (unsigned t = 0; t < c->threads; t++)
        free(c->cursors[t].memory);
    free(c->cursors);
    free(c->top);
}

const ss_generator_type ss_cascade_generator = {
    .about = {.name = "cascade",
              .summary = "FGN refined from the top down",
              .options = options,
              .accuracy = "covariance within 1e-4 of FGN's for H from 0.5",
              .cost = "O(1) a sample; skips at once, and uses threads",
              .advice = "the default, for Gaussian traffic of any length"},
    .gaussian = true,
    .state_size = sizeof(cascade),
    .start = start,
    .fill = fill,
    .seek = seek,
    .release = release,
};
