/* A pilot round shows whether the horizon is long enough and which bursts matter. It is then put
 * aside, so that the estimate comes from replications of one fixed law. */
#include "loss/estimate.h"

/* A path is made in groups of 64 normals. A plain replication should also pay for its start. */
enum { SHORTEST_HORIZON = 64, SHORTEST_PLAIN_HORIZON = 512 };

/* The pilot of a mixture that learns has a replication or more for each of its components. One of
 * whole twins is just enough for an interval. Any other is four for each batch of a round. */
enum { LEARNING_PILOT = 1536, TWIN_PILOT = 32, USUAL_PILOT = 256 };

/* Fewer replications than this do not pay for starting the threads. */
enum { LEAST_ROUND = 8 };

/* A burst of a lower cost has a chance of over 1 in 25, so it is common enough to be waited for. */
#define COMMON_COST 1.5
/* Halving the horizon may take away this share of the precision; doubling it then adds less. */
#define EARLY_SHARE 0.2
/* However loose the precision, that is never more than 5% of the value. */
#define LOOSEST_PRECISION 0.25
/* A twin that has shown no loss in this share of the budget will not show 30 bursts in the rest. */
#define PATIENCE 0.04
/* A pool's replications are aimed at its losses, so if this many show none, it has none. Any
 * aimed estimate that only guides a search gives up sooner. */
#define POOL_PATIENCE 16384
#define ROUGH_PATIENCE 2048
/* The pilot leaves room in the budget for the horizon to double twice, and for the estimate. */
#define PILOT_SHARE (1.0 / 16)
/* Each round aims a little past the precision, so that it is likely the last. It adds from 15% to
 * 200%, since the variance that it is planned from is itself rough. */
#define OVERSHOOT 1.05
#define LEAST_GROWTH 0.15
#define MOST_GROWTH 2.0
/* The horizon starts at this many times the longest cheap burst, so that its later half holds it.
 */
#define BURSTS_A_HORIZON 3
/* An overloaded queue is given the time to fill at this much more load, as it may be at 1. */
#define LEAST_OVERLOAD 0.01
/* Replications that err by this share of their pool's own error add only 12% to it. */
#define POOL_ERROR_SHARE 0.5

typedef struct {
    ss_study *study;
    ss_replicator *replicator;
    ss_question question;
    double precision, pilot;
    double cost;  /* of one replication */
    double jumps; /* the part of the loss that is known without them */
    bool can_lengthen;
    ss_loss_estimate *answer;
    ss_tally tally;
    double growth; /* how many times the replications so far it will take in all */
} run;

/* A looser precision than a third asks for no more than an interval needs. */
static double effective_needed(const ss_study *study, double precision)
{
    return study->rough
               ? SS_LEAST_EFFECTIVE / 4.0
               : fmin(SS_ENOUGH_EFFECTIVE, SS_LEAST_EFFECTIVE * fmax(1, 1 / precision / 3));
}

static void summarise(run *r)
{
    const ss_tally *t = &r->tally;
    ss_loss_estimate *a = r->answer;
    double simulated = t->value / t->count, total = t->value > 0 ? t->value : 1,
           z = r->study->traffic->z;
    a->value = fmin(1, fmax(0, simulated) + r->jumps);
    a->slope = t->slope / t->count;
    a->bursts = t->bursts / t->count;
    a->effective = t->value > 0 ? t->value * t->value / t->squares : 0;
    a->early = t->early / total;
    a->extreme = t->extreme / total;
    a->replications = t->count;

    double pool_se = a->pool.rate_se * (r->question.tail ? a->pool.steepness * a->value : a->slope);
    double precision = fmax(r->precision, POOL_ERROR_SHARE * z * pool_se / a->value);
    a->own_se = sqrt(fmax(0, t->squares / t->count - simulated * simulated) / (t->count - 1));
    a->se = hypot(a->own_se, pool_se);
    /* The variance of one or two replications says nothing. */
    r->growth = a->effective < 2 ? INFINITY
                                 : fmax(pow(z * a->own_se / (precision * a->value), 2),
                                        effective_needed(r->study, precision) / a->effective);
    a->precise =
        r->growth <= 1 && z * a->se <= hypot(1, POOL_ERROR_SHARE) * r->precision * a->value;
    a->short_horizon = a->early > EARLY_SHARE * fmin(precision, LOOSEST_PRECISION) &&
                       a->effective >= SS_LEAST_EFFECTIVE / 3.0;
}

static ss_status run_round(run *r, double count, ss_error *err)
{
    SS_TRY(ss_replicate(r->replicator, r->study->round++, (uint64_t)count, &r->tally, err));
    r->study->spent += floor(count) * r->cost;
    summarise(r);
    return SS_OK;
}

static bool must_lengthen(const run *r)
{
    return r->answer->short_horizon && r->can_lengthen;
}

static ss_status run_rounds(run *r, bool learns, ss_error *err)
{
    const ss_traffic *traffic = r->study->traffic;
    const ss_loss_estimate *a = r->answer;
    double barren = r->study->rough ? ROUGH_PATIENCE : POOL_PATIENCE;
    double patience =
        r->study->spent +
        fmin(PATIENCE * traffic->budget, traffic->way == SS_BY_POOL || (learns && r->study->rough)
                                             ? barren * r->cost
                                             : INFINITY);
    double pilot = fmax(LEAST_ROUND, fmin(r->pilot, PILOT_SHARE * traffic->budget / r->cost));
    SS_TRY(run_round(r, pilot, err));
    if (learns && !must_lengthen(r)) {
        /* Learning about halves the replications that are needed. */
        double count = pilot * fmax(1, fmin(r->growth, 4 * MOST_GROWTH)) / 2;
        ss_replicator_learn(r->replicator, &r->tally);
        r->tally = (ss_tally){0};
        SS_TRY(run_round(r, count, err));
    }
    while (r->growth > 1 && !must_lengthen(r)) {
        double affordable = (traffic->budget - r->study->spent) / r->cost;
        double more = fmin(fmax(OVERSHOOT * r->growth - 1, LEAST_GROWTH), MOST_GROWTH);
        bool hopeless =
            a->effective * (1 + affordable / a->replications) < SS_LEAST_EFFECTIVE / 2.0;
        if (affordable < 1 || (hopeless && r->study->spent > patience))
            break;
        SS_TRY(run_round(r, fmin(affordable, fmax(LEAST_ROUND, a->replications * more)), err));
    }
    return SS_OK;
}

/* Starts well past the length of the cheapest burst. */
static ss_design first_design(const ss_study *study, ss_question question, ss_survey survey,
                              size_t *longest)
{
    const ss_traffic *t = study->traffic;
    double spare = question.rate - t->mean, wanted = (double)survey.length;
    bool biased = t->way != SS_BY_TWIN && survey.cost > COMMON_COST && spare > 0;
    ss_design d = {.horizon =
                       ss_max(study->horizon, biased ? SHORTEST_HORIZON : SHORTEST_PLAIN_HORIZON),
                   .follows_stay = biased && survey.jumps && t->way == SS_BY_SCORES};
    if (spare <= 0)
        wanted = question.buffer / (LEAST_OVERLOAD * t->mean - spare);
    else if (biased)
        wanted = fmax(BURSTS_A_HORIZON * wanted, d.follows_stay ? question.buffer / spare / 2 : 0);
    *longest = d.follows_stay ? SS_LONGEST_HORIZON / 2 : SS_LONGEST_HORIZON;
    if (t->way == SS_BY_POOL)
        *longest = SS_POOL_HORIZON;
    while (d.horizon < *longest && (double)d.horizon < wanted)
        d.horizon *= 2;
    /* The counted slots leave seven eighths of the horizon to warm the queue up. */
    d.biased_slots = d.follows_stay ? 1 : ss_min(survey.steady, d.horizon / 8);
    if (!biased)
        d.biased_slots = 0;
    return d;
}

static ss_status run_design(run *r, ss_design d, size_t longest, ss_error *err)
{
    const ss_traffic *t = r->study->traffic;
    bool learns = d.biased_slots > 0 && t->way == SS_BY_SCORES;
    r->tally = (ss_tally){0};
    r->cost = ss_replication_cost(t, d);
    r->pilot = t->blueprint && !d.biased_slots ? TWIN_PILOT : USUAL_PILOT;
    if (learns)
        r->pilot = LEARNING_PILOT;
    /* Half the budget must hold two rounds at twice the cost. */
    r->can_lengthen =
        d.horizon < longest && r->study->spent + 4 * LEAST_ROUND * r->cost < t->budget / 2;
    if (t->way == SS_BY_POOL)
        SS_TRY(ss_judge_pool(t, r->question, d.horizon, &r->answer->pool, err));
    SS_TRY(ss_replicator_new(&r->replicator, t, r->question, d, err));
    ss_status status = run_rounds(r, learns, err);
    ss_replicator_free(r->replicator);
    return status;
}

ss_status ss_estimate_loss(ss_study *study, ss_question question, double precision,
                           ss_loss_estimate *answer, ss_error *err)
{
    const ss_traffic *traffic = study->traffic;
    ss_survey survey = ss_survey_bursts(traffic, question);
    size_t longest;
    ss_design d = first_design(study, question, survey, &longest);
    double least = LEAST_ROUND * ss_replication_cost(traffic, d);
    *answer = (ss_loss_estimate){.samples = study->spent};
    if (traffic->way == SS_BY_POOL ? d.biased_slots > 0 && isinf(survey.cost)
                                   : traffic->way == SS_BY_TWIN && least > traffic->budget)
        return SS_OK; /* the pool holds no such burst, or the twin cannot be afforded */
    if (least > traffic->budget)
        return SS_FAIL(err, SS_INVALID,
                       "the bursts that matter here last for about %zu slots, as they do at "
                       "a load or an H near 1, so `max-samples` must be far above %.2g",
                       d.horizon, least);
    SS_SCRATCH(run, r, 1, err);
    *r = (run){.study = study,
               .question = question,
               .precision = precision,
               .answer = answer,
               .jumps = ss_loss_in_jumps(traffic, question)};
    for (;; d.horizon *= 2) {
        SS_TRY(run_design(r, d, longest, err));
        if (!must_lengthen(r))
            break;
    }
    /* If the cheapest burst is cut off, no replication can show what is missed. */
    answer->short_horizon |= question.rate > traffic->mean && survey.length >= longest;
    answer->horizon = (double)(study->horizon = d.horizon);
    answer->samples = study->spent;
    answer->cost = r->cost;
    return SS_OK;
}
