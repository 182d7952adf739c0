/* A pilot round shows whether the horizon is long enough and which bursts matter. It is then put
 * aside, so that the estimate comes from replications of one fixed law. */
#include "loss/estimate.h"

#include "core/memory.h"
#include "loss/replicate.h"

#include <math.h>

enum {
    SHORTEST_HORIZON = 64,
    SHORTEST_PLAIN_HORIZON = 512,
    BIASED_PILOT = 1536,
    PLAIN_PILOT = 256,
    TWIN_PILOT = 32,
    ENOUGH_EFFECTIVE = 100,
    LEAST_ROUND = 8
};

/* A burst of a lower cost is common enough to be waited for. */
#define COMMON_COST 1.5
/* Halving the horizon may take away this share of the precision; doubling it then adds less. */
#define EARLY_SHARE 0.2
/* A twin that has shown no loss in this share of the budget will not show enough in the rest. */
#define PATIENCE 0.04

static double effective_needed(const ss_study *study, double precision)
{
    return study->rough ? SS_LEAST_EFFECTIVE / 4.0
                        : fmin(ENOUGH_EFFECTIVE, SS_LEAST_EFFECTIVE * fmax(1, 1 / precision / 3));
}

static void summarise(const ss_tally *t, const ss_study *study, double precision,
                      ss_loss_estimate *a)
{
    double value = t->value / t->count, total = t->value > 0 ? t->value : 1;
    a->value = value;
    a->se = sqrt(fmax(0, t->squares / t->count - value * value) / (t->count - 1));
    a->slope = t->slope / t->count;
    a->effective = t->squares > 0 ? t->value * t->value / t->squares : 0;
    a->early = t->early / total;
    a->extreme = t->extreme / total;
    a->replications = t->count;
    a->precise = study->traffic->z * a->se <= precision * value &&
                 a->effective >= effective_needed(study, precision);
    a->short_horizon =
        a->early > EARLY_SHARE * fmin(precision, 0.25) && a->effective >= SS_LEAST_EFFECTIVE / 3.0;
}

typedef struct {
    ss_study *study;
    ss_replicator *replicator;
    double precision, pilot;
    double cost; /* of one replication */
    bool can_lengthen;
    ss_loss_estimate *answer;
    ss_tally tally;
} run;

static ss_status run_round(run *r, double count, ss_error *err)
{
    SS_TRY(ss_replicate(r->replicator, r->study->round++, (uint64_t)count, &r->tally, err));
    r->study->spent += floor(count) * r->cost;
    summarise(&r->tally, r->study, r->precision, r->answer);
    return SS_OK;
}

/* How many times the replications so far it will take in all. */
static double growth_needed(const run *r)
{
    const ss_loss_estimate *a = r->answer;
    if (a->effective < 2)
        return INFINITY;
    return fmax(pow(r->study->traffic->z * a->se / (r->precision * a->value), 2),
                effective_needed(r->study, r->precision) / a->effective);
}

static ss_status run_rounds(run *r, bool biased, ss_error *err)
{
    const ss_traffic *traffic = r->study->traffic;
    const ss_loss_estimate *a = r->answer;
    double cost = r->cost, patience = r->study->spent + PATIENCE * traffic->budget;
    double pilot = fmax(LEAST_ROUND, fmin(r->pilot, traffic->budget / 16 / cost));
    SS_TRY(run_round(r, pilot, err));
    if (biased && !(a->short_horizon && r->can_lengthen)) {
        double count = pilot * fmax(0.5, fmin(growth_needed(r) / 2, 4));
        ss_replicator_learn(r->replicator, &r->tally);
        r->tally = (ss_tally){0};
        SS_TRY(run_round(r, count, err));
    }
    while (!a->precise && !(a->short_horizon && r->can_lengthen)) {
        double affordable = (traffic->budget - r->study->spent) / cost, growth = growth_needed(r);
        bool hopeless =
            a->effective * (1 + affordable / a->replications) < SS_LEAST_EFFECTIVE / 2.0;
        if (affordable < 1 || (hopeless && r->study->spent > patience))
            break;
        SS_TRY(run_round(
            r,
            fmin(affordable,
                 fmax(LEAST_ROUND, a->replications * fmin(fmax(1.05 * growth - 1, 0.15), 2))),
            err));
    }
    return SS_OK;
}

/* Starts well past the length of the cheapest burst. */
static ss_design first_design(const ss_study *study, ss_question question, ss_survey survey,
                              size_t *longest)
{
    double spare = question.rate - study->traffic->mean, wanted = (double)survey.length;
    bool biased = !study->traffic->blueprint && survey.cost > COMMON_COST;
    ss_design d = {.horizon =
                       ss_max(study->horizon, biased ? SHORTEST_HORIZON : SHORTEST_PLAIN_HORIZON),
                   .follows_stay = biased && survey.jumps};
    if (spare <= 0) /* an overloaded queue has only to fill */
        wanted = question.buffer / (0.01 * study->traffic->mean - spare);
    else if (biased)
        wanted = fmax(3 * wanted, d.follows_stay ? question.buffer / spare / 2 : 0);
    *longest = d.follows_stay ? SS_LONGEST_HORIZON / 2 : SS_LONGEST_HORIZON;
    while (d.horizon < *longest && (double)d.horizon < wanted)
        d.horizon *= 2;
    d.biased_slots = !biased ? 0 : d.follows_stay ? 1 : ss_min(survey.steady, d.horizon / 8);
    return d;
}

ss_status ss_estimate_loss(ss_study *study, ss_question question, double precision,
                           ss_loss_estimate *answer, ss_error *err)
{
    SS_AUTO run *r = NULL;
    const ss_traffic *traffic = study->traffic;
    ss_survey survey = ss_survey_bursts(study->cells, question);
    size_t longest;
    ss_design d = first_design(study, question, survey, &longest);
    double least = LEAST_ROUND * ss_replication_cost(traffic, d);
    *answer = (ss_loss_estimate){0};
    if (least > traffic->budget)
        return traffic->blueprint
                   ? SS_OK
                   : SS_FAIL(err, SS_INVALID,
                             "the bursts that matter here last for about %zu slots, as they do at "
                             "a load or an H near 1, so `max-samples` must be far above %.2g",
                             d.horizon, least);
    SS_ALLOC(r, 1, err);
    for (;; d.horizon *= 2) {
        double cost = ss_replication_cost(traffic, d);
        *r = (run){.study = study,
                   .precision = precision,
                   .pilot = d.biased_slots       ? BIASED_PILOT
                            : traffic->blueprint ? TWIN_PILOT
                                                 : PLAIN_PILOT,
                   .cost = cost,
                   .can_lengthen = d.horizon < longest &&
                                   study->spent + 4 * LEAST_ROUND * cost < traffic->budget / 2,
                   .answer = answer};
        SS_TRY(ss_replicator_new(&r->replicator, traffic, study->cells, question, d, err));
        ss_status status = run_rounds(r, d.biased_slots > 0, err);
        ss_replicator_free(r->replicator);
        SS_TRY(status);
        if (!(answer->short_horizon && r->can_lengthen))
            break;
    }
    /* If the cheapest burst is cut off, no replication can show what is missed. */
    answer->short_horizon |= question.rate > traffic->mean && survey.length >= longest;
    answer->horizon = (double)(study->horizon = d.horizon);
    answer->samples = study->spent;
    return SS_OK;
}
