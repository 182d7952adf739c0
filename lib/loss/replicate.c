
#include "core/parallel.h"
#include "loss/way.h"

/* A round is cut into this many, whatever the threads, which fixes what seeds give. */
enum { BATCHES = 64 };

static const ss_way_type *const ways[] = {
    [SS_BY_SCORES] = &ss_by_scores, [SS_BY_POOL] = &ss_by_pool, [SS_BY_TWIN] = &ss_by_twin};

struct ss_replicator {
    ss_setup setup;
    ss_seed seed; /* this and the rest are of the round in hand */
    uint64_t count;
    ss_tally batch[BATCHES];
};

/* Biased slots end the horizon, and plain ones follow it. */
static size_t slots_past(const ss_traffic *t, ss_design d)
{
    return d.horizon + (d.biased_slots ? 0 : ways[t->way]->counted_plainly(t, d.horizon));
}

double ss_replication_cost(const ss_traffic *t, ss_design design)
{
    const ss_way_type *way = ways[t->way];
    return (way->cost_of_sum + way->cost_of_source * (double)t->sources) *
           (double)slots_past(t, design) * (design.follows_stay ? 2 : 1);
}

static ss_status build(ss_setup *s, ss_error *err)
{
    s->past = slots_past(s->traffic, s->design);
    s->counted = s->design.biased_slots ? s->design.biased_slots : s->past - s->design.horizon;
    SS_ALLOC(s->workers, s->traffic->threads, err);
    return ways[s->traffic->way]->prepare(s, err);
}

ss_status ss_replicator_new(ss_replicator **replicator, const ss_traffic *traffic,
                            ss_question question, ss_design design, ss_error *err)
{
    ss_replicator *r;
    SS_ALLOC(r, 1, err);
    r->setup = (ss_setup){.traffic = traffic, .question = question, .design = design};
    SS_RETURN_BUILT(build(&r->setup, err), replicator, r, ss_replicator_free);
}

void ss_replicator_free(ss_replicator *r)
{
    if (!r)
        return;
    for (unsigned i = 0; r->setup.workers && i < r->setup.traffic->threads; i++) {
        ss_worker *w = &r->setup.workers[i];
        ss_path_release(&w->path);
        ss_shaper_free(w->shaper);
        ss_sender_free(w->sender);
        free(w->work);
        free(w->part);
        free(w->sums);
        free(w->places);
        free(w->pooled);
    }
    ss_mixture_release(&r->setup.mixture);
    ss_picker_release(&r->setup.picker);
    ss_path_law_release(&r->setup.law);
    free(r->setup.workers);
    free(r);
}

void ss_replicator_learn(ss_replicator *replicator, const ss_tally *tally)
{
    ss_mixture_learn(&replicator->setup.mixture, tally->use);
}

static void run_batches(void *context, size_t batch, size_t end, unsigned index)
{
    ss_replicator *r = context;
    ss_worker *w = &r->setup.workers[index];
    for (; batch < end; batch++) {
        ss_rng_init(&w->choices, ss_address_of(r->seed, SS_USE_LOSS, SS_PART_CHOICES));
        w->path.random = ss_address_of(r->seed, SS_USE_LOSS, SS_PART_NORMALS);
        w->path.group = w->choices.next_block = (uint64_t)batch << 48;
        memset(&r->batch[batch], 0, sizeof *r->batch);
        for (uint64_t i = r->count * batch / BATCHES;
             i < r->count * (batch + 1) / BATCHES && w->status == SS_OK; i++)
            w->status = ways[r->setup.traffic->way]->replicate(&r->setup, w, &r->batch[batch]);
    }
}

ss_status ss_replicate(ss_replicator *r, uint64_t round, uint64_t count, ss_tally *tally,
                       ss_error *err)
{
    r->seed = ss_loss_seed(r->setup.traffic->seed, SS_PART_ROUNDS, round);
    r->count = count;
    ss_parallel(r->setup.traffic->threads, BATCHES, run_batches, r);
    for (const ss_worker *w = r->setup.workers; w < r->setup.workers + r->setup.traffic->threads;
         w++) {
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
        for (size_t i = 0; i < r->setup.mixture.count; i++)
            tally->use[i] += b->use[i];
    }
    return SS_OK;
}
