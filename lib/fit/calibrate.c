#include "fit/calibrate.h"

#include "core/decimal.h"
#include "core/memory.h"
#include "fit/shares.h"
#include "twin/grid.h"

#include <gsl/gsl_cdf.h>

enum { SAMPLES = 1 << 21, MOST_EPOCHS = 512, SCORE_KNOTS = 81, GAUSSIAN_PIECES = 256, DIGITS = 6 };

static const ss_sender_key key = {.seed = {.seed = 1}};

ss_status ss_rehearsal_init(ss_rehearsal *r, const ss_subject *subject, ss_blueprint *blueprint,
                            ss_error *err)
{
    const ss_splitting *c = &blueprint->splitting;
    size_t each = c->splits ? c->top_blocks << c->splits : subject->frames.n;
    *r = (ss_rehearsal){.subject = subject,
                        .blueprint = blueprint,
                        .n = each * ss_max(2, ss_min(SAMPLES / each, MOST_EPOCHS))};
    blueprint->scores = (ss_curve){.count = 2, .from = {0, 1}};
    SS_ALLOC(r->x, r->n + SS_GRID_LANES, err);
    return ss_sender_new(&r->sender, subject->model, blueprint, err);
}

void ss_rehearsal_release(ss_rehearsal *r)
{
    ss_sender_free(r->sender);
    free(r->x);
}

/* Puts each knot at the quantile of x that its score stands for, by a histogram on a grid. */
static void place_knots(const float *x, size_t n, size_t values, ss_curve *curve)
{
    uint64_t count[SS_GRID_POINTS] = {0}, below = 0;
    float low = *x, high = *x;
    for (size_t i = 0; i < n; i++) {
        low = x[i] < low ? x[i] : low;
        high = x[i] > high ? x[i] : high;
    }
    ss_grid grid = ss_grid_over(low, high);
    for (size_t first = 0; first < n; first += SS_TWIN_CHUNK) {
        int32_t cell[SS_TWIN_CHUNK];
        float fraction[SS_TWIN_CHUNK];
        size_t placed = ss_min(SS_TWIN_CHUNK, n - first);
        ss_grid_place(grid, x + first, placed, cell, fraction);
        for (size_t i = 0; i < placed; i++)
            count[cell[i]]++;
    }
    for (size_t i = 0, cell = 0; i < curve->count; i++) {
        double rank = (double)n * gsl_cdf_ugaussian_P(ss_knot_score(i, curve->count, values));
        while ((double)(below + count[cell]) < rank)
            below += count[cell++];
        double start = ss_grid_point(grid, cell), width = ss_grid_point(grid, cell + 1) - start;
        curve->from[i] =
            ss_to_digits(start + width * (rank - (double)below) / (double)count[cell], DIGITS);
    }
}

ss_status ss_calibrate_splits(ss_rehearsal *r, ss_error *err)
{
    ss_splitting *c = &r->blueprint->splitting;
    ss_splitter *splitter = ss_sender_splitter(r->sender);
    ss_curve *top = &c->split[c->splits - 1].curve;
    size_t length = r->subject->frames.n;
    for (size_t i = 0; i < top->count; i++)
        top->from[i] = ss_to_digits(gsl_cdf_ugaussian_P(ss_knot_score(
                                        i, top->count, ss_blocks_examined(length, c->splits))),
                                    DIGITS);
    for (size_t level = c->splits - 1; level > 0; level--) {
        size_t n = r->n >> level;
        ss_splitter_refresh(splitter);
        for (size_t first = 0; first < n; first += SS_TWIN_CHUNK)
            SS_TRY(ss_splitter_fill(splitter, key.seed, level, first,
                                    ss_min(SS_TWIN_CHUNK, n - first), r->x + first, err));
        place_knots(r->x, n, ss_blocks_examined(length, level), &c->split[level - 1].curve);
    }
    ss_splitter_refresh(splitter);
    return SS_OK;
}

/* A Gaussian series with long memory has a stray mean, which pieces of many streams have not. */
static ss_status make_raw(ss_rehearsal *r, ss_error *err)
{
    size_t piece = r->blueprint->splitting.splits ? r->n : r->n / GAUSSIAN_PIECES + 1;
    ss_sender_key own = key;
    for (size_t first = 0; first < r->n; first += piece, own.seed.stream++)
        SS_TRY(
            ss_sender_raw(r->sender, own, first, ss_min(piece, r->n - first), r->x + first, err));
    return SS_OK;
}

ss_status ss_calibrate_scores(ss_rehearsal *r, ss_error *err)
{
    ss_curve *scores = &r->blueprint->scores;
    size_t length = r->subject->frames.n;
    double unit = 1 / r->subject->mean;
    SS_TRY(make_raw(r, err));
    scores->count = SCORE_KNOTS;
    for (size_t i = 0; i < SCORE_KNOTS; i++)
        scores->to[i] = round(1e4 * ss_knot_score(i, SCORE_KNOTS, length)) / 1e4;
    place_knots(r->x, r->n, length, scores);
    ss_sender_refresh(r->sender);
    for (size_t first = 0; first < r->n; first += SS_TWIN_CHUNK) {
        double x[SS_TWIN_CHUNK];
        size_t count = ss_min(SS_TWIN_CHUNK, r->n - first);
        ss_sender_finish(r->sender, first, r->x + first, count, x);
        for (size_t i = 0; i < count; i++)
            r->x[first + i] = (float)(x[i] * unit);
    }
    return SS_OK;
}
