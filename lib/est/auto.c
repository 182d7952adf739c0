/* The default estimator. It clears the series of wild samples, skew, cycles, a steep trend and
 * plain steps, and then asks which simple shape has its whole spectrum. If none does, H is that of
 * the longest range of the logscale diagram that has one. */
#include "est/methods.h"

#include "core/fft.h"
#include "core/sort.h"
#include "est/verdict.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

static const ss_param options[] = {{0}};

/* The error of any other fit is several times that of FGN's, so FGN is given up without cause only
 * in about 1 series of 10,000: by a misfit at this level, or by this much more cost. */
#define MISFIT_LEVEL 1e-4
#define PLAINLY_WORSE 9.0
/* What is left is no more than the error of the clearing if it has this share of the variance. */
#define NEGLIGIBLE 1e-6

/* Below this many samples, a scale is not long. More steps than these may be long memory itself. */
enum { LEAST_SCALE = 16, FEW_STEPS = 3, LEAST_TURNOVERS = 64 };

typedef struct {
    ss_job *job;
    ss_series scores; /* filled only if the marginal is far from normal */
    ss_acyclic clear;
    double *own;
    bool is_wild;    /* a few samples hold most of the variance */
    bool may_be_sum; /* even when it is clear, it moves as a running sum does */
} estimation;

/* A rising function of a Gaussian series keeps its H. Equal values keep equal scores. */
static ss_status take_scores(const ss_series *s, ss_series *scores, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    size_t n = s->held;
    SS_TRY(ss_series_init(scores, n, s->threads, err));
    SS_TRY(ss_sort_order(s->x, n, &order, err));
    SS_SCRATCH(double, z, n, err);
    for (size_t rank = 0; rank < n;) {
        size_t end = ss_end_of_ties(s->x, order, n, rank);
        double score = gsl_cdf_ugaussian_Pinv((double)(rank + end) / 2 / (double)n);
        while (rank < end)
            z[order[rank++]] = score;
    }
    return ss_series_add(scores, z, n, z, err);
}

/* Takes out cycles, and then a few steps or a trend. The shapes allow for a drift, but a large one
 * would hide most scales. */
static ss_status clear(estimation *e, ss_series *series, ss_error *err)
{
    const ss_acyclic *acyclic;
    ss_acyclic *c = &e->clear;
    ss_shifts shifts;
    unsigned threads = series->threads;
    SS_TRY(ss_series_without_cycles(series, &acyclic, err));
    *c = *acyclic;
    SS_TRY(ss_find_shifts(c, threads, &shifts, err));
    if (!shifts.too_steep)
        return SS_OK;
    if (!e->own)
        SS_ALLOC(e->own, c->n + c->n / 2 + 1, err);
    c->x = memcpy(e->own, c->x, c->n * sizeof *e->own);
    if (!shifts.explained || shifts.count > FEW_STEPS) {
        shifts.count = 0;
        ss_detrend(e->own, c->n);
    }
    for (const ss_shift *s = shifts.shift; s < shifts.shift + shifts.count; s++)
        ss_kernels()->shift(e->own + s->at, c->n - s->at, -s->size, e->own + s->at);
    c->power = e->own + c->n;
    return ss_periodogram(c->x, c->n, gsl_stats_mean(c->x, 1, c->n), threads, e->own + c->n, err);
}

static void take_in(ss_job *job, double hurst, double se)
{
    double reach = job->z * ss_value_or(se, 0);
    job->result.lo = fmin(job->result.lo, fmax(0, hurst - reach));
    job->result.hi = fmax(job->result.hi, fmin(1, hurst + reach));
}

/* Normal scores need not be a Gaussian series. And if they are plain FGN, the series may have been
 * made to have the correlation of FGN itself, whose H they then overstate. */
static ss_status allow_for_scores(const estimation *e, bool are_fgn, ss_error *err)
{
    ss_series *s = e->job->series;
    ss_spectral_fit own = {.shape = SS_SHAPE_FGN};
    ss_acyclic plain = {.n = s->held, .x = s->x};
    size_t last = (s->held - 1) / 2;
    SS_TRY(ss_widen_error(&e->clear, last, s->threads, &e->job->result.se, err));
    if (e->is_wild || !are_fgn || e->clear.x != e->scores.x)
        return SS_OK;
    SS_TRY(ss_series_power(s, &plain.power, err));
    SS_TRY(ss_whittle_fit(&own, plain.power, plain.n, last, err));
    SS_TRY(ss_widen_error(&plain, last, s->threads, &own.se, err));
    take_in(e->job, own.hurst, own.se);
    return SS_OK;
}

/* Short memory must die out often, or a running sum would pass for it. */
static bool has_hurst(const estimation *e, const ss_shape_fit *fit)
{
    if (e->may_be_sum && (fit->drifts || fit->turnovers < LEAST_TURNOVERS))
        return false;
    return !isnan(fit->se) && fit->longest >= LEAST_SCALE && fit->turnovers > LEAST_SCALE;
}

/* The interval also takes in those of the shapes that the series does not rule out. */
static ss_status estimate_by_shape(estimation *e, ss_error *err)
{
    ss_job *job = e->job;
    ss_estimate *r = &job->result;
    ss_shape_fit fit[2 * SS_SHAPES], *best = fit;
    size_t count, n = e->clear.n;
    SS_TRY(ss_fit_shapes(&e->clear, fit, &count, err));
    if (count == 0)
        return SS_OK;
    for (ss_shape_fit *f = fit; f < fit + count; f++)
        best = f->cost < best->cost ? f : best;
    double least = best->cost;
    if (fit->cost < least + PLAINLY_WORSE && fit->misfit > MISFIT_LEVEL)
        best = fit + (fit[1].cost < fit[0].cost);
    if (!has_hurst(e, best) || best->misfit < MISFIT_LEVEL)
        return SS_OK;

    ss_spectral_fit whittle = {.shape = SS_SHAPE_FGN, .hurst = best->hurst, .se = best->se};
    if (best == fit)
        SS_TRY(ss_whittle_fit(&whittle, e->clear.power, n, (n - 1) / 2, err));
    r->hurst = whittle.hurst;
    r->se = whittle.se;
    r->from = 2;
    r->to = round(best->longest);
    for (ss_shape_fit *f = fit; f < fit + count; f++)
        if (f != best && f->cost < least + job->z * job->z && f->drifts <= best->drifts)
            take_in(job, f->hurst, f->se);
    ss_append(job->details, sizeof job->details, " shape=%s%s", best->name,
              best->drifts ? "+drift" : "");
    return e->scores.n > 0 ? allow_for_scores(e, best < fit + 2, err) : SS_OK;
}

/* The diagram's errors allow for skew, so only wild samples call for the scores. */
static ss_status estimate_by_scale(estimation *e, ss_error *err)
{
    ss_job *job = e->job;
    ss_estimate *r = &job->result;

    SS_SCRATCH(ss_ranges, all, 1, err);
    SS_TRY(ss_find_ranges(e->is_wild ? &e->scores : job->series, NAN, job->z, all, err));
    for (const ss_estimate *range = all->range; range < all->range + all->count; range++) {
        if (!(range->hurst > 0 && range->hurst < 1 && range->to >= LEAST_SCALE))
            continue;
        r->hurst = range->hurst;
        r->se = range->se;
        r->from = range->from;
        r->to = range->to;
    }
    return SS_OK;
}

/* The fit that is drawn is the power law, at the level of the boxes that it was found from. */
static ss_status add_points(const estimation *e, ss_error *err)
{
    ss_job *job = e->job;
    const ss_estimate *r = &job->result;
    double level = 0, used = 0, slope = 1 - 2 * r->hurst;
    SS_TRY(ss_add_boxes(job, &e->clear, 0, err));
    for (ss_point *p = job->points; p < job->points + r->point_count; p++) {
        p->used = p->x * r->from <= 1 && round(1 / p->x) <= r->to;
        level += p->used ? p->y / pow(p->x, slope) : 0;
        used += p->used;
    }
    for (ss_point *p = job->points; p < job->points + r->point_count; p++)
        p->fit = p->used ? level / used * pow(p->x, slope) : NAN;
    return SS_OK;
}

static ss_status run(estimation *e, ss_error *err)
{
    ss_job *job = e->job;
    ss_estimate *r = &job->result;
    ss_series *series = job->series;
    size_t n = series->held;
    char wild[SS_WILD_TEXT_SIZE];
    r->hurst = r->from = r->to = NAN;
    e->is_wild = ss_name_wild_samples(series, wild);
    if (!e->is_wild)
        SS_TRY(clear(e, series, err));
    if (e->is_wild || ss_is_far_from_gaussian(e->clear.x, n)) {
        SS_TRY(take_scores(series, &e->scores, err));
        series = &e->scores;
        SS_TRY(clear(e, series, err));
    }
    if (e->clear.x == series->x ||
        gsl_stats_tss(e->clear.x, 1, n) > NEGLIGIBLE * gsl_stats_tss(series->x, 1, n)) {
        e->may_be_sum = ss_is_like_running_sum(job->series, e->clear.x);
        SS_TRY(estimate_by_shape(e, err));
        if (isnan(r->hurst) && !e->may_be_sum)
            SS_TRY(estimate_by_scale(e, err));
    }
    if (isnan(r->hurst) && ss_is_like_running_sum(job->series, job->series->x))
        ss_set_message(
            &job->warning, SS_CAUSE_CUMULATIVE,
            "the series looks cumulative, so it has no H; `diff` analyses its increments");
    else if (isnan(r->hurst))
        ss_set_message(&job->warning, SS_CAUSE_WANDERING_LEVEL,
                       "no long range of scales has an H below 1, as cycles or a wandering level "
                       "rule the series");
    return add_points(e, err);
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    estimation e = {.job = job};
    ss_status status = run(&e, err);
    ss_series_release(&e.scores);
    free(e.own);
    job->result.from *= ss_value_or(job->slot, 1);
    job->result.to *= ss_value_or(job->slot, 1);
    job->result.unit = isnan(job->slot) ? "sample" : "s";
    return status;
}

const ss_estimator_type ss_auto_estimator = {
    .about = {.name = "auto",
              .summary = "Whittle's estimator if FGN fits, and else H at the longest scales",
              .params = options,
              .accuracy = "allows for spikes, skew, cycles, trends, shifts, noise and short memory",
              .cost = "O(n log n)",
              .advice = "the default, for generated and measured series alike"},
    SS_BY_SPECTRUM("mean periodogram, less any cycles"),
    .needs_no_warnings = true,
    .ignores_cycles = true,
    .estimate = estimate,
};
