#include "fit/twins.h"

#include "core/parallel.h"
#include "twin/grid.h"

#include <gsl/gsl_cdf.h>

enum { SAMPLES = 1 << 20, MOST_EPOCHS = 256, SCORE_KNOTS = 81, DIGITS = 6 };
/* A trace of packets is worth one more epoch for each so many slots. */
enum { SLOTS_AN_EPOCH = 8 };
enum { GAUSSIAN_PIECES = 256, SPLITTING_PIECES = 16 };

ss_status ss_calibration_init(ss_calibration *cal, const ss_fit_input *input,
                              ss_blueprint *blueprint, size_t shorter, ss_error *err)
{
    const ss_splitting *c = &blueprint->splitting;
    size_t each = c->splits ? c->top_blocks << c->splits : input->frames.n;
    size_t epochs = ss_min(SAMPLES / each,
                           input->goal ? ss_min(each / SLOTS_AN_EPOCH, MOST_EPOCHS) : MOST_EPOCHS);
    *cal = (ss_calibration){.input = input,
                            .blueprint = blueprint,
                            .threads = input->threads,
                            .epoch = each,
                            .n = each * ss_max(2, epochs / shorter)};
    blueprint->scores = (ss_curve){.count = 2, .from = {0, 1}};
    SS_ALLOC(cal->x, cal->n + SS_GRID_LANES, err);
    return SS_OK;
}

void ss_calibration_drop_senders(ss_calibration *cal)
{
    for (size_t i = 0; i < SS_LENGTH(cal->sender); i++) {
        ss_sender_free(cal->sender[i]);
        cal->sender[i] = NULL;
    }
}

void ss_calibration_release(ss_calibration *cal)
{
    ss_calibration_drop_senders(cal);
    free(cal->x);
}

/* The n blocks of one level, which workers make and count in pieces. */
typedef struct {
    ss_calibration *r;
    size_t level, n, piece;
    ss_grid grid;
    struct {
        bool is_fresh; /* its sender has the blueprint's present curves */
        float low, high;
        uint32_t count[SS_GRID_POINTS];
    } worker[SS_MOST_FIT_THREADS];
} pass;

static ss_status freshen(pass *p, unsigned worker, ss_error *err)
{
    ss_sender **sender = &p->r->sender[worker];
    if (!*sender)
        SS_TRY(ss_sender_new(sender, p->r->input->model, p->r->blueprint, err));
    else if (!p->worker[worker].is_fresh && ss_sender_splitter(*sender))
        ss_splitter_refresh(ss_sender_splitter(*sender));
    p->worker[worker].is_fresh = true;
    return SS_OK;
}

static size_t end_of(const pass *p, size_t piece)
{
    return ss_min(p->n, (piece + 1) * p->piece);
}

static ss_status in_pieces(pass *p, ss_item_task *task, ss_error *err)
{
    return ss_for_each(p->r->threads, (p->n + p->piece - 1) / p->piece, task, p, err);
}

/* A Gaussian series with long memory has a stray mean, which pieces of many streams have not.
 * Delays are judged on twins as long as the trace, so they are tuned on such twins too. */
static ss_status make_piece(void *context, size_t piece, unsigned worker, ss_error *err)
{
    pass *p = context;
    SS_TRY(freshen(p, worker, err));
    ss_sender *sender = p->r->sender[worker];
    ss_splitter *splitter = ss_sender_splitter(sender);

    size_t twin = splitter && p->level == 0 && p->r->input->goal ? p->r->epoch : p->n;
    for (size_t first = piece * p->piece, n; first < end_of(p, piece); first += n) {
        ss_sender_key key = {.seed = {1, (uint32_t)(splitter ? first / twin : piece)}};
        n = ss_min(ss_min(SS_TWIN_CHUNK, end_of(p, piece) - first), twin - first % twin);
        float *x = p->r->x + first;
        double wide[SS_TWIN_CHUNK];
        SS_TRY(p->level > 0 ? ss_splitter_fill(splitter, key.seed, p->level, first, n, x, err)
                            : ss_sender_raw(sender, key, first % twin, n, x, err));
        ss_kernels()->singles->widen(x, n, wide);
        ss_extent e = ss_kernels()->extent(wide, n);
        p->worker[worker].low = fminf(p->worker[worker].low, (float)e.min);
        p->worker[worker].high = fmaxf(p->worker[worker].high, (float)e.max);
    }
    return SS_OK;
}

static ss_status count_piece(void *context, size_t piece, unsigned worker, ss_error *err)
{
    pass *p = context;
    (void)err;
    for (size_t first = piece * p->piece; first < end_of(p, piece); first += SS_TWIN_CHUNK) {
        int32_t cell[SS_TWIN_CHUNK];
        float fraction[SS_TWIN_CHUNK];
        size_t n = ss_min(SS_TWIN_CHUNK, end_of(p, piece) - first);
        ss_grid_place(p->grid, p->r->x + first, n, cell, fraction);
        for (size_t i = 0; i < n; i++)
            p->worker[worker].count[cell[i]]++;
    }
    return SS_OK;
}

static ss_status finish_piece(void *context, size_t piece, unsigned worker, ss_error *err)
{
    const pass *p = context;
    double unit = 1 / p->r->input->mean;
    (void)worker, (void)err;
    for (size_t first = piece * p->piece; first < end_of(p, piece); first += SS_TWIN_CHUNK) {
        double x[SS_TWIN_CHUNK];
        size_t n = ss_min(SS_TWIN_CHUNK, end_of(p, piece) - first);
        float *raw = p->r->x + first;
        ss_sender_finish(p->r->sender[0], first, raw, n, x);
        for (size_t i = 0; i < n; i++)
            raw[i] = (float)(x[i] * unit);
    }
    return SS_OK;
}

/* Makes a level in x, and leaves its histogram with the first worker. A piece is whole vectors, as
 * those of ss_grid_place() must not reach into another's. */
static ss_status make_trial_twin(pass *p, ss_calibration *cal, size_t level, ss_error *err)
{
    size_t pieces = cal->blueprint->splitting.splits ? SPLITTING_PIECES : GAUSSIAN_PIECES;
    memset(p, 0, sizeof *p);
    p->r = cal;
    p->level = level;
    p->n = cal->n >> level;
    p->piece = ss_round_up(p->n / pieces + 1, SS_GRID_LANES);
    for (size_t w = 0; w < SS_LENGTH(p->worker); w++)
        p->worker[w].low = p->worker[w].high = NAN;
    SS_TRY(in_pieces(p, make_piece, err));
    float low = NAN, high = NAN;
    for (size_t w = 0; w < SS_LENGTH(p->worker); w++) {
        low = fminf(low, p->worker[w].low);
        high = fmaxf(high, p->worker[w].high);
    }
    p->grid = ss_grid_over(low, high);
    SS_TRY(in_pieces(p, count_piece, err));
    for (size_t w = 1; w < cal->threads; w++)
        for (size_t cell = 0; cell < SS_GRID_POINTS; cell++)
            p->worker[0].count[cell] += p->worker[w].count[cell];
    return freshen(p, 0, err);
}

/* Puts each knot at the quantile of the level that its score stands for. */
static void place_knots(const pass *p, size_t values, ss_curve *curve)
{
    const uint32_t *count = p->worker[0].count;
    ss_grid grid = p->grid;
    uint64_t below = 0;
    for (size_t i = 0, cell = 0; i < curve->count; i++) {
        double rank = (double)p->n * gsl_cdf_ugaussian_P(ss_knot_score(i, curve->count, values));
        while ((double)(below + count[cell]) < rank)
            below += count[cell++];
        double start = ss_grid_point(grid, cell), width = ss_grid_point(grid, cell + 1) - start;
        curve->from[i] =
            ss_to_digits(start + width * (rank - (double)below) / (double)count[cell], DIGITS);
    }
}

ss_status ss_calibrate_splits(ss_calibration *cal, ss_error *err)
{
    ss_splitting *c = &cal->blueprint->splitting;
    ss_curve *top = &c->split[c->splits - 1].curve;
    size_t length = cal->input->frames.n;
    for (size_t i = 0; i < top->count; i++)
        top->from[i] = ss_to_digits(gsl_cdf_ugaussian_P(ss_knot_score(
                                        i, top->count, ss_blocks_examined(length, c->splits))),
                                    DIGITS);
    SS_SCRATCH(pass, p, 1, err);
    for (size_t level = c->splits - 1; level > 0; level--) {
        SS_TRY(make_trial_twin(p, cal, level, err));
        place_knots(p, ss_blocks_examined(length, level), &c->split[level - 1].curve);
    }
    return SS_OK;
}

ss_status ss_calibrate_scores(ss_calibration *cal, ss_error *err)
{
    ss_curve *scores = &cal->blueprint->scores;
    size_t length = cal->input->frames.n;
    SS_SCRATCH(pass, p, 1, err);
    SS_TRY(make_trial_twin(p, cal, 0, err));
    scores->count = SCORE_KNOTS;
    for (size_t i = 0; i < SCORE_KNOTS; i++)
        scores->to[i] = round(1e4 * ss_knot_score(i, SCORE_KNOTS, length)) / 1e4;
    place_knots(p, length, scores);
    ss_sender_refresh(cal->sender[0]);
    return in_pieces(p, finish_piece, err);
}
