/* Replications of a model's Gaussian part, from exact series of scores that may be biased. */
#include "loss/way.h"

#include <gsl/gsl_cdf.h>

/* The trace says little of scores that so few of its samples reached. */
enum { SAMPLES_AT_EDGE = 3 };

static size_t counted_plainly(const ss_traffic *traffic, size_t horizon)
{
    (void)traffic;
    return horizon;
}

static ss_status prepare(ss_setup *s, ss_error *err)
{
    const ss_traffic *t = s->traffic;
    size_t length = s->past * (s->design.follows_stay ? 2 : 1);
    SS_TRY(ss_path_law_init(&s->law, t->model->process, length, err));
    if (s->design.biased_slots)
        SS_TRY(ss_mixture_init(&s->mixture, t->cells, &s->law, s->past, s->question, err));
    for (ss_worker *w = s->workers; w < s->workers + t->threads; w++) {
        SS_ALLOC(w->work, length, err);
        SS_ALLOC(w->part, 2 * length, err);
        SS_ALLOC(w->sums, 3 * s->mixture.cells_used * (t->sources + 1) + 1, err);
        SS_ALLOC(w->places, t->sources, err);
        SS_TRY(ss_guided_shaper_new(&w->shaper, t->model->cycle, strlen(t->model->gop), err));
        SS_TRY(ss_path_init(&w->path, &s->law, err));
    }
    return SS_OK;
}

/* Adds a source to the work, and returns its score in the slot now. Its jumps are taken off the
 * reading, since their mean is known. */
static double add_source(const ss_setup *s, ss_worker *w, const ss_component *burst, size_t source,
                         ss_reading *reading)
{
    size_t n = s->law.length;
    double *score = w->part + n, white_sd = s->law.white_sd;
    ss_path_draw(&w->path, &s->law);
    if (burst && ss_next_uniform(&w->choices) < burst->share)
        ss_bias_path(&s->mixture, burst, &w->path);
    ss_sum_cells(&s->mixture, &w->path, w->sums + 3 * s->mixture.cells_used * source);
    for (size_t t = 0; t < n; t++)
        score[t] = w->path.smooth[t] + white_sd * w->path.white[t];
    size_t period = strlen(s->traffic->model->gop);
    double u = ss_next_uniform(&w->choices);
    w->places[source] = burst && burst->phases ? ss_pick_phase(burst->phases, u)
                                               : ss_min(period - 1, (size_t)(u * (double)period));
    double *own = source ? w->part : w->work, jump = ss_jump_level(s->traffic, s->question);
    ss_shape_scores(w->shaper, w->places[source] + period - (s->past - 1) % period, score, n, own);
    for (size_t t = s->past - s->counted; t < s->past; t++)
        reading->value -= own[t] > jump ? own[t] - jump : 0;
    for (size_t t = 0; source && t < n; t++)
        w->work[t] += w->part[t];
    return score[s->past - 1];
}

static ss_status replicate(const ss_setup *s, ss_worker *w, ss_tally *tally)
{
    const ss_mixture *m = &s->mixture;
    const ss_component *burst = m->count ? ss_mixture_pick(m, ss_next_uniform(&w->choices)) : NULL;
    ss_probe probe = {.question = s->question};
    size_t warm = s->past - s->counted;
    double highest = -INFINITY, length = s->traffic->model->length;
    for (size_t source = 0; source < s->traffic->sources; source++)
        highest = fmax(highest, add_source(s, w, burst, source, &probe.reading));
    ss_probe_warm_up(&probe, w->work, warm);
    if (s->design.follows_stay)
        ss_probe_stay(&probe, w->work + warm, s->law.length - warm);
    else
        ss_probe_feed(&probe, SS_COUNTED, w->work + warm, s->counted);
    bool weighed = burst && (probe.reading.value != 0 || probe.reading.early != 0);
    double value = ss_record(s, probe.reading,
                             weighed ? ss_weigh(m, w->sums, w->places, w->origin) : 1, tally);
    for (size_t i = 0; weighed && i < m->count; i++)
        tally->use[i] += value * w->origin[i];
    if (burst && gsl_cdf_ugaussian_Q(highest) * length < SAMPLES_AT_EDGE &&
        length > 2 * SAMPLES_AT_EDGE)
        tally->extreme += value;
    return SS_OK;
}

const ss_way_type ss_by_scores = {
    .cost_of_source = 1,
    .counted_plainly = counted_plainly,
    .prepare = prepare,
    .replicate = replicate,
};
