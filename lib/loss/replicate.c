#include "loss/replicate.h"

#include "core/memory.h"
#include "core/parallel.h"
#include "loss/margins.h"
#include "loss/picker.h"
#include "loss/probe.h"
#include "loss/random.h"
#include "twin/marginals.h"
#include "twin/sender.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

/* A round is cut into BATCHES, whatever the threads, which fixes what seeds give. */
enum { BATCHES = 64, STRETCH = 1 << 16 };

/* The trace says little of scores that so few of its samples reached. */
enum { SAMPLES_AT_EDGE = 3 };

/* A sample is read from a pool about this many times as fast as it is made. */
#define POOL_SPEED 8.0

typedef struct {
    ss_path path;
    ss_marginals *marginals;
    ss_sender *sender;
    ss_rng choices;
    double *work, *part, *sums;
    size_t *places;
    const double **pooled;
    double origin[SS_MOST_COMPONENTS];
    ss_status status;
    ss_error error;
} worker;

struct ss_replicator {
    const ss_traffic *traffic;
    ss_question question;
    ss_design design;
    size_t past, counted; /* the slots up to the last that is counted, and those that are */
    double edge;          /* the score beyond which the fitted trace had few samples */
    ss_path_law law;
    ss_mixture mixture; /* has no component unless the replications are biased */
    ss_picker picker;
    worker *workers;
    ss_seed seed; /* this and the rest are of the round in hand */
    uint64_t count;
    ss_tally batch[BATCHES];
};

static size_t in_whole_periods(double slots, double period)
{
    return (size_t)round(ceil(slots / period) * period);
}

/* Plain simulation of a twin covers the length of its trace, and whole periods of any cycle. */
static size_t slots_counted(const ss_traffic *t, ss_design d)
{
    if (d.biased_slots > 0 || t->way == SS_BY_SCORES)
        return d.biased_slots > 0 ? d.biased_slots : d.horizon;
    const ss_profile *profile = &t->blueprint->profile;
    if (t->way == SS_BY_POOL)
        return in_whole_periods((double)d.horizon, t->pool->phases > 1 ? profile->period : 1);
    return in_whole_periods(fmin(fmax(t->model->length, 1024), 1e9),
                            fmax(profile->period, (double)strlen(t->model->gop)));
}

static size_t slots_past(const ss_traffic *t, ss_design d)
{
    return d.horizon + (d.biased_slots > 0 ? 0 : slots_counted(t, d));
}

static size_t slots_in_all(const ss_traffic *t, ss_design d)
{
    return slots_past(t, d) * (d.follows_stay ? 2 : 1);
}

double ss_replication_cost(const ss_traffic *t, ss_design design)
{
    double sources = (double)t->sources;
    return (t->way == SS_BY_POOL ? 1 + sources / POOL_SPEED : sources) *
           (double)slots_in_all(t, design);
}

static ss_status equip(const ss_replicator *r, worker *w, ss_error *err)
{
    const ss_traffic *t = r->traffic;
    size_t room = t->way == SS_BY_TWIN ? STRETCH : slots_in_all(t, r->design);
    SS_ALLOC(w->work, room, err);
    if (t->way == SS_BY_POOL) {
        SS_ALLOC(w->pooled, t->sources, err);
        return SS_OK;
    }
    SS_ALLOC(w->part, 2 * room, err);
    if (t->way == SS_BY_TWIN)
        return ss_sender_new(&w->sender, t->model, t->blueprint, err);
    SS_ALLOC(w->sums, 3 * r->mixture.cells_used * (t->sources + 1) + 1, err);
    SS_ALLOC(w->places, t->sources, err);
    SS_TRY(ss_marginals_new(&w->marginals, t->model, err));
    return ss_path_init(&w->path, &r->law, err);
}

static ss_status build(ss_replicator *r, ss_error *err)
{
    const ss_traffic *t = r->traffic;
    ss_design d = r->design;
    r->counted = slots_counted(t, d);
    r->past = slots_past(t, d);
    r->edge = t->model->length > 2 * SAMPLES_AT_EDGE
                  ? gsl_cdf_ugaussian_Qinv(SAMPLES_AT_EDGE / t->model->length)
                  : INFINITY;
    if (t->way == SS_BY_POOL)
        SS_TRY(ss_picker_init(&r->picker, t, r->question, d.biased_slots ? d.horizon : 0, err));
    if (t->way == SS_BY_SCORES)
        SS_TRY(ss_path_law_init(&r->law, t->model->process, slots_in_all(t, d), err));
    if (t->way == SS_BY_SCORES && d.biased_slots)
        SS_TRY(ss_mixture_init(&r->mixture, t->cells, &r->law, r->past, r->question, err));
    SS_ALLOC(r->workers, t->threads, err);
    for (unsigned i = 0; i < t->threads; i++)
        SS_TRY(equip(r, &r->workers[i], err));
    return SS_OK;
}

ss_status ss_replicator_new(ss_replicator **replicator, const ss_traffic *traffic,
                            ss_question question, ss_design design, ss_error *err)
{
    ss_replicator *r;
    SS_ALLOC(r, 1, err);
    r->traffic = traffic;
    r->question = question;
    r->design = design;
    SS_RETURN_BUILT(build(r, err), replicator, r, ss_replicator_free);
}

void ss_replicator_free(ss_replicator *r)
{
    if (!r)
        return;
    for (unsigned i = 0; r->workers && i < r->traffic->threads; i++) {
        worker *w = &r->workers[i];
        ss_path_release(&w->path);
        ss_marginals_free(w->marginals);
        ss_sender_free(w->sender);
        free(w->work);
        free(w->part);
        free(w->sums);
        free(w->places);
        free(w->pooled);
    }
    ss_mixture_release(&r->mixture);
    ss_picker_release(&r->picker);
    ss_path_law_release(&r->law);
    free(r->workers);
    free(r);
}

void ss_replicator_learn(ss_replicator *replicator, const ss_tally *tally)
{
    ss_mixture_learn(&replicator->mixture, tally->use);
}

/* Returns the estimate. */
static double record(const ss_replicator *r, ss_reading reading, double weight, ss_tally *tally)
{
    weight /= (double)r->counted * (r->question.tail ? 1 : r->traffic->mean_offered);
    double value = weight * reading.value;
    tally->count++;
    tally->value += value;
    tally->squares += value * value;
    tally->early += weight * reading.early;
    tally->slope += weight * reading.slope;
    tally->bursts += weight * reading.bursts * r->traffic->mean_offered;
    return value;
}

/* Adds a source to the work, and returns its score in the slot now. Its jumps are taken off the
 * reading, since their mean is known. */
static double add_gaussian_source(const ss_replicator *r, worker *w, const ss_component *burst,
                                  size_t source, ss_reading *reading)
{
    size_t n = r->law.length;
    double *score = w->part + n, white_sd = r->law.white_sd;
    ss_path_draw(&w->path, &r->law);
    if (burst && ss_next_uniform(&w->choices) < burst->share)
        ss_bias_path(&r->mixture, burst, &w->path);
    ss_sum_cells(&r->mixture, &w->path, w->sums + 3 * r->mixture.cells_used * source);
    for (size_t t = 0; t < n; t++)
        score[t] = w->path.smooth[t] + white_sd * w->path.white[t];
    size_t period = strlen(r->traffic->model->gop);
    double u = ss_next_uniform(&w->choices);
    w->places[source] = burst && burst->phases ? ss_pick_phase(burst->phases, u)
                                               : ss_min(period - 1, (size_t)(u * (double)period));
    double *own = source ? w->part : w->work, jump = ss_jump_level(r->question);
    ss_marginals_apply(w->marginals, w->places[source] + period - (r->past - 1) % period, score, n,
                       own);
    for (size_t t = r->past - r->counted; t < r->past; t++)
        reading->value -= own[t] > jump ? own[t] - jump : 0;
    for (size_t t = 0; source && t < n; t++)
        w->work[t] += w->part[t];
    return score[r->past - 1];
}

static void warm_up(const ss_replicator *r, ss_probe *probe, const double *work)
{
    size_t warm = r->past - r->counted;
    ss_probe_feed(probe, SS_FIRST_HALF, work, warm / 2);
    ss_probe_feed(probe, SS_SECOND_HALF, work + warm / 2, warm - warm / 2);
}

static void replicate_gaussian(const ss_replicator *r, worker *w, ss_tally *tally)
{
    const ss_mixture *m = &r->mixture;
    const ss_component *burst = m->count ? ss_mixture_pick(m, ss_next_uniform(&w->choices)) : NULL;
    ss_probe probe = {.question = r->question};
    size_t warm = r->past - r->counted;
    double highest = -INFINITY;
    for (size_t source = 0; source < r->traffic->sources; source++)
        highest = fmax(highest, add_gaussian_source(r, w, burst, source, &probe.reading));
    warm_up(r, &probe, w->work);
    if (r->design.follows_stay)
        ss_probe_stay(&probe, w->work + warm, r->law.length - warm);
    else
        ss_probe_feed(&probe, SS_COUNTED, w->work + warm, r->counted);
    bool weighed = burst && (probe.reading.value != 0 || probe.reading.early != 0);
    double value =
        record(r, probe.reading, weighed ? ss_weigh(m, w->sums, w->places, w->origin) : 1, tally);
    for (size_t i = 0; weighed && i < m->count; i++)
        tally->use[i] += value * w->origin[i];
    tally->extreme += burst && highest > r->edge ? value : 0;
}

static void replicate_pooled(const ss_replicator *r, worker *w, ss_tally *tally)
{
    const ss_pick *pick = ss_pick_places(&r->picker, &w->choices, w->pooled);
    ss_probe probe = {.question = r->question};
    memset(w->work, 0, r->past * sizeof *w->work);
    for (size_t source = 0; source < r->traffic->sources; source++)
        ss_add_pooled(w->pooled[source], r->past, w->work);
    warm_up(r, &probe, w->work);
    ss_probe_feed(&probe, SS_COUNTED, w->work + r->past - r->counted, r->counted);
    record(r, probe.reading,
           probe.reading.value > 0 ? ss_weigh_places(&r->picker, pick, w->pooled) : 1, tally);
}

/* Each source starts at a place of its own, and all at the same time of a common cycle. */
static ss_status replicate_twin(const ss_replicator *r, worker *w, ss_tally *tally)
{
    const size_t lengths[] = {[SS_FIRST_HALF] = r->design.horizon / 2,
                              [SS_SECOND_HALF] = r->design.horizon / 2,
                              [SS_COUNTED] = r->counted};
    ss_seed seed = {.seed = ss_next_word(&w->choices)};
    uint64_t first = ss_next_word(&w->choices) >> 24;
    ss_probe probe = {.question = r->question};
    for (ss_probe_stage stage = SS_FIRST_HALF; stage <= SS_COUNTED; stage++) {
        for (size_t left = lengths[stage], n; left > 0; left -= n, first += n) {
            n = ss_min(left, STRETCH);
            for (size_t source = 0; source < r->traffic->sources; source++) {
                SS_TRY(ss_sender_fill(w->sender, ss_sender_key_of(seed, source), first, n,
                                      source ? w->part : w->work, &w->error));
                for (size_t t = 0; source && t < n; t++)
                    w->work[t] += w->part[t];
            }
            ss_probe_feed(&probe, stage, w->work, n);
        }
    }
    record(r, probe.reading, 1, tally);
    return SS_OK;
}

static void run_batches(void *context, size_t batch, size_t end, unsigned index)
{
    ss_replicator *r = context;
    worker *w = &r->workers[index];
    for (; batch < end; batch++) {
        ss_rng_init(&w->choices, ss_address_of(r->seed, SS_USE_LOSS, SS_PART_CHOICES));
        w->path.random = ss_address_of(r->seed, SS_USE_LOSS, SS_PART_NORMALS);
        w->path.group = w->choices.next_block = (uint64_t)batch << 48;
        memset(&r->batch[batch], 0, sizeof *r->batch);
        for (uint64_t i = r->count * batch / BATCHES;
             i < r->count * (batch + 1) / BATCHES && w->status == SS_OK; i++) {
            if (r->traffic->way == SS_BY_TWIN)
                w->status = replicate_twin(r, w, &r->batch[batch]);
            else if (r->traffic->way == SS_BY_POOL)
                replicate_pooled(r, w, &r->batch[batch]);
            else
                replicate_gaussian(r, w, &r->batch[batch]);
        }
    }
}

ss_status ss_replicate(ss_replicator *r, uint64_t round, uint64_t count, ss_tally *tally,
                       ss_error *err)
{
    r->seed = ss_loss_seed(r->traffic->seed, SS_PART_ROUNDS, round);
    r->count = count;
    ss_parallel(r->traffic->threads, BATCHES, run_batches, r);
    for (const worker *w = r->workers; w < r->workers + r->traffic->threads; w++) {
        if (w->status != SS_OK && err)
            *err = w->error;
        SS_TRY(w->status);
    }
    for (const ss_tally *b = r->batch; b < r->batch + BATCHES; b++) {
        tally->count += b->count;
        tally->value += b->value;
        tally->squares += b->squares;
        tally->early += b->early;
        tally->slope += b->slope;
        tally->bursts += b->bursts;
        tally->extreme += b->extreme;
        for (size_t i = 0; i < r->mixture.count; i++)
            tally->use[i] += b->use[i];
    }
    return SS_OK;
}
