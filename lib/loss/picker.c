#include "loss/pool.h"

#include "core/sort.h"

/* When a pool of one phase is judged, this many components stand for all. */
enum { JUDGED = 16 };

/* The even choice has this share, which bounds the weights. */
#define EVEN_SHARE 0.05
/* A burst gets the chance exp(-FAVOUR cost), a little more than its own, as costs are rough. */
#define FAVOUR 0.8

static size_t blocks_of(const ss_pool *pool, size_t phase)
{
    return (pool->first_block[phase + 1] - pool->first_block[phase]) * SS_POOL_STREAMS;
}

static const uint8_t *highest_of(const ss_pool *pool, const ss_tilt *t)
{
    return t->windows->highest + pool->first_block[t->phase] * SS_POOL_STREAMS;
}

static ss_status bound_blocks(const ss_pool *pool, ss_pick *pick, ss_error *err)
{
    const ss_tilt *t = &pick->tilt;
    const uint8_t *highest = highest_of(pool, t);
    double weight[SS_POOL_CLASSES], sum = 0;
    for (int c = 0; c <= t->top; c++)
        weight[c] = exp(t->theta * (c - t->top));
    SS_ALLOC(pick->bound, blocks_of(pool, t->phase), err);
    for (size_t b = 0; b < blocks_of(pool, t->phase); b++)
        pick->bound[b] = sum += weight[highest[b]];
    return SS_OK;
}

/* Adds the even choice of a phase, and its bursts, whose chances are not yet scaled. */
static void add_phase(ss_picker *p, ss_question question, size_t longest, double least,
                      size_t phase)
{
    const ss_pool *pool = p->traffic->pool;
    ss_tilt tilt = {.windows = pool->windows, .phase = phase, .top = SS_POOL_CLASSES - 1};
    p->pick[p->count++].tilt = tilt;
    for (; tilt.windows < pool->windows + pool->lengths && tilt.windows->length <= longest;
         tilt.windows++) {
        ss_shape_tilt(p->traffic, question, least + SS_NEGLIGIBLE_COST, &tilt);
        if (tilt.cost < least + SS_NEGLIGIBLE_COST)
            p->pick[p->count++] = (ss_pick){
                .tilt = tilt, .chance = pool->share[phase] * exp(FAVOUR * (least - tilt.cost))};
    }
}

static ss_status gather(ss_picker *p, const ss_traffic *traffic, ss_question question,
                        size_t longest, ss_error *err)
{
    const ss_pool *pool = traffic->pool;
    double least = longest ? ss_survey_bursts(traffic, question).cost : 0, total = 0;
    p->traffic = traffic;
    SS_ALLOC(p->pick, pool->phases * (pool->lengths + 1), err);
    for (size_t phase = 0; phase < pool->phases; phase++)
        if (pool->share[phase] > 0)
            add_phase(p, question, longest, least, phase);
    for (size_t i = 0; i < p->count; i++)
        total += p->pick[i].chance;
    for (ss_pick *k = p->pick; k < p->pick + p->count; k++)
        k->chance = k->chance > 0 ? (1 - EVEN_SHARE) * k->chance / total
                                  : (total > 0 ? EVEN_SHARE : 1) * pool->share[k->tilt.phase];
    return SS_OK;
}

ss_status ss_picker_init(ss_picker *p, const ss_traffic *traffic, ss_question question,
                         size_t longest, ss_error *err)
{
    SS_TRY(gather(p, traffic, question, longest, err));
    for (size_t i = 0; i < p->count; i++)
        SS_TRY(bound_blocks(traffic->pool, &p->pick[i], err));
    return SS_OK;
}

void ss_picker_release(ss_picker *picker)
{
    for (size_t i = 0; i < picker->count; i++)
        free(picker->pick[i].bound);
    free(picker->pick);
}

/* Rejection: a block by its highest tilt, then one of its places, kept by its share of that. */
static const double *pick_place(const ss_pool *pool, const ss_pick *k, ss_rng *rng)
{
    const ss_tilt *t = &k->tilt;
    size_t blocks = blocks_of(pool, t->phase);
    for (;;) {
        size_t b = ss_count_below(k->bound, blocks, ss_next_uniform(rng) * k->bound[blocks - 1]);
        size_t time =
            pool->time[(pool->first_block[t->phase] + b / SS_POOL_STREAMS) * SS_POOL_BLOCK +
                       ss_next_word(rng) % SS_POOL_BLOCK];
        if (time == SS_NO_TIME)
            continue;
        const double *place = ss_pool_place(pool, b % SS_POOL_STREAMS, time);
        if (ss_next_uniform(rng) <
            exp(t->theta * (ss_class_at(t->windows, place) - highest_of(pool, t)[b])))
            return place;
    }
}

const ss_pick *ss_pick_places(const ss_picker *p, ss_rng *rng, const double **places)
{
    const ss_pick *k = p->pick;
    for (double u = ss_next_uniform(rng); k + 1 < p->pick + p->count && u >= k->chance; k++)
        u -= k->chance;
    for (size_t source = 0; source < p->traffic->sources; source++)
        places[source] = pick_place(p->traffic->pool, k, rng);
    return k;
}

double ss_weigh_places(const ss_picker *p, const ss_pick *k, const double *const *places)
{
    size_t phase = k->tilt.phase;
    double sources = (double)p->traffic->sources, chance = 0;
    while (k > p->pick && k[-1].tilt.phase == phase)
        k--;
    for (; k < p->pick + p->count && k->tilt.phase == phase; k++) {
        const ss_tilt *t = &k->tilt;
        long classes = 0;
        for (size_t source = 0; source < p->traffic->sources; source++)
            classes += ss_class_at(t->windows, places[source]) - t->top;
        chance += k->chance * exp(t->theta * (double)classes - sources * t->log_mean);
    }
    return p->traffic->pool->share[phase] / chance;
}

/* The streams are independent, so the scatter of their influences gives the pool's own error. */
ss_status ss_judge_pool(const ss_traffic *traffic, ss_question question, size_t longest,
                        ss_pool_doubt *doubt, ss_error *err)
{
    ss_picker p = {0};
    double influence[SS_POOL_STREAMS] = {0}, passed = 0, squares = 0, fourths = 0;
    double judged = round(JUDGED * sqrt((double)traffic->pool->phases));
    SS_TRY(gather(&p, traffic, question, longest, err));
    *doubt = (ss_pool_doubt){0};
    for (const ss_pick *k = p.pick; k < p.pick + p.count; k++) {
        const ss_tilt *t = &k->tilt;
        double weight = (round(judged * (passed + k->chance)) - round(judged * passed)) / judged;
        passed += k->chance;
        if (weight == 0)
            continue;
        ss_add_influence(traffic->pool, t, weight, influence);
        doubt->beyond_trace += weight * ss_tilt_beyond_trace(traffic, t);
        doubt->steepness += weight * t->theta * t->windows->density * (double)t->windows->length;
    }
    ss_picker_release(&p);
    for (size_t s = 0; s < SS_POOL_STREAMS; s++) {
        squares += pow(influence[s], 2);
        fourths += pow(influence[s], 4);
    }
    doubt->rate_se =
        (double)traffic->sources * sqrt(squares / (SS_POOL_STREAMS - 1) / SS_POOL_STREAMS);
    doubt->streams = fourths > 0 ? squares * squares / fourths : SS_POOL_STREAMS;
    return SS_OK;
}
