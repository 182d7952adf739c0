/* Puts each question to the traffic. A model's better twin is first answered from a pool of it. If
 * that is too small a sample, the twin is simulated plainly, where that can show the loss. */
#include "core/parallel.h"
#include "loss/estimate.h"

#include <gsl/gsl_cdf.h>

/* Plain simulation of a twin gets this share of the budget, and its pool the rest. */
#define PLAIN_SHARE 0.25
/* It is tried only if it would lose so many mean samples of all the sources. */
#define LEAST_SEEN 100.0
/* A capacity that cannot be found is bounded by that for a loss so many times as common. */
#define COMMONER 30.0
/* What is too rare for the trace gives only a bound, for which this precision will do. */
#define BOUND_PRECISION 0.5

struct ss_loss {
    ss_loss_plan plan;
    ss_blueprint blueprint;
    ss_traffic traffic, plain;
    ss_cells cells;
    ss_pool pool;
    ss_results results;
    char description[512];
};

const ss_method *ss_loss_method(void)
{
    return &ss_loss_about;
}

static ss_status build(ss_loss *l, const ss_loss_spec *spec, ss_error *err)
{
    const ss_loss_settings *s = &l->plan.settings;
    SS_TRY(ss_loss_plan_init(&l->plan, spec, err));
    const ss_model *model = l->plan.model;
    ss_traffic *t = &l->traffic;
    *t = (ss_traffic){.model = model,
                      .blueprint = ss_settle_blueprint(&s->traffic, s->slot, model, &l->blueprint,
                                                       &l->results.warnings),
                      .sources = (size_t)s->traffic.sources,
                      .seed = spec->seed,
                      .threads = ss_thread_count(spec->threads),
                      .z = gsl_cdf_ugaussian_Qinv((1 - s->confidence) / 2),
                      .budget = s->max_samples};
    ss_measure_traffic(t);
    ss_append(l->description, sizeof l->description, "process=%s H=%g",
              ss_process_name(model->process), ss_process_hurst(model->process));
    ss_describe_settings(&ss_loss_about, s, l->description, sizeof l->description);
    if (!t->blueprint) {
        t->cells = &l->cells;
        return ss_cells_init(&l->cells, t, err);
    }
    SS_TRY(ss_pool_init(&l->pool, t, err));
    /* A loss is a share of what the twin sends, which need not be what its marginals say. */
    double sent = (double)t->sources * ss_pool_mean(&l->pool);
    t->mean_offered += sent - t->mean;
    t->mean = sent;
    t->way = SS_BY_POOL;
    t->pool = &l->pool;
    l->plain = *t;
    l->plain.way = SS_BY_TWIN;
    l->plain.budget *= PLAIN_SHARE;
    t->budget -= l->plain.budget;
    return SS_OK;
}

ss_status ss_loss_new(ss_loss **loss, const ss_loss_spec *spec, ss_error *err)
{
    ss_loss *l;
    SS_ALLOC(l, 1, err);
    SS_RETURN_BUILT(build(l, spec, err), loss, l, ss_loss_free);
}

void ss_loss_free(ss_loss *loss)
{
    if (!loss)
        return;
    ss_cells_release(&loss->cells);
    ss_pool_release(&loss->pool);
    ss_loss_plan_release(&loss->plan);
    free(loss->results.row);
    free(loss);
}

size_t ss_loss_parts(const ss_loss *loss)
{
    return loss->plan.settings.buffer.count + loss->plan.settings.tail.count;
}

static ss_question question_of(const ss_loss_settings *s, size_t part)
{
    ss_question q = {.rate = s->rate / s->traffic.scale, .tail = part >= s->buffer.count};
    double size = q.tail ? s->tail.value[part - s->buffer.count] : s->buffer.value[part];
    q.buffer = size / s->traffic.scale;
    if (!q.tail && s->buffer.dimension == SS_TIME)
        q.delay = size / s->slot;
    return ss_at_rate(q, q.rate);
}

/* Of the value that was asked for, as a share of it; infinite if it has no interval. */
static double error_of(const ss_loss_settings *s, const ss_finding *f)
{
    if (!ss_was_measured(f) || f->answer.short_horizon)
        return INFINITY;
    return isnan(s->target_loss) ? f->answer.se / f->answer.value : f->rate_se / f->question.rate;
}

/* The target is NaN if the loss is asked for. A guess at the capacity may be 0. */
static ss_status answer(const ss_loss_settings *s, double target, double guess, bool is_bound,
                        ss_finding *f, ss_error *err)
{
    ss_study study = {.traffic = f->traffic};
    double precision = is_bound ? fmax(s->precision, BOUND_PRECISION) : s->precision;
    if (isnan(target))
        return ss_estimate_loss(&study, f->question, precision, &f->answer, err);
    if (guess == 0)
        guess = ss_guess_capacity(f->traffic, f->question, target);
    return ss_estimate_capacity(&study, target, precision, guess, f, err);
}

static ss_status bound_capacity(const ss_loss_settings *s, ss_finding *f, ss_error *err)
{
    const ss_traffic *t = f->traffic;
    double target = fmax(s->target_loss, 1 / (double)(SS_POOL_STREAMS * t->pool->span));
    while (f->too_low == 0 && f->answer.samples < t->budget && (target *= COMMONER) < 1) {
        ss_finding easier = {.traffic = t, .question = f->question};
        SS_TRY(answer(s, target, 0, true, &easier, err));
        f->answer.samples += easier.answer.samples;
        if (ss_was_measured(&easier))
            f->too_low = easier.question.rate - t->z * easier.rate_se;
    }
    return SS_OK;
}

/* A pool that shows no loss leaves open one that its own length would just miss. */
static bool is_worth_simulating(const ss_loss_settings *s, const ss_traffic *t, const ss_finding *f)
{
    double pooled = (double)(SS_POOL_STREAMS * t->pool->span),
           slots = t->budget / (double)t->sources;
    double loss = f->answer.value > 0 ? f->answer.value : 1 / pooled;
    if (!isnan(s->target_loss))
        loss = s->target_loss;
    return (isinf(error_of(s, f)) || !f->answer.precise) && loss * slots >= LEAST_SEEN &&
           slots >= SS_ENOUGH_EFFECTIVE * t->model->length;
}

static ss_status simulate_plainly(const ss_loss *l, ss_finding *f, ss_error *err)
{
    const ss_loss_settings *s = &l->plan.settings;
    ss_finding plain = {.traffic = &l->plain, .question = f->question};
    bool is_bound = isnan(s->target_loss) && l->plain.sources == 1 &&
                    f->answer.value < ss_rarest_loss(f->traffic) / COMMONER;
    SS_TRY(answer(s, s->target_loss, ss_plain_guess(&l->plain, f, s->precision), is_bound, &plain,
                  err));
    plain.answer.pool = f->answer.pool;
    f->answer.samples = plain.answer.samples += f->answer.samples;
    if (error_of(s, &plain) < error_of(s, f))
        *f = plain;
    return SS_OK;
}

ss_status ss_loss_run(ss_loss *loss, size_t part, ss_error *err)
{
    const ss_loss_settings *s = &loss->plan.settings;
    if (part >= ss_loss_parts(loss))
        return SS_FAIL(err, SS_INVALID, "the work has no part %zu", part);
    ss_finding f = {.traffic = &loss->traffic, .question = question_of(s, part)};
    /* If the loss is too rare for one source's trace, the rarest that it shows gives a bound. */
    double target = s->target_loss, rarest = ss_rarest_loss(f.traffic);
    bool is_too_rare = target < rarest && f.traffic->sources == 1;
    target = is_too_rare ? rarest : target;
    f.impossible = isnan(s->target_loss) && ss_is_impossible(f.traffic, f.question);
    if (!f.impossible)
        SS_TRY(answer(s, target, 0, is_too_rare, &f, err));
    if (!f.impossible && !is_too_rare && f.traffic->pool &&
        is_worth_simulating(s, &loss->plain, &f))
        SS_TRY(simulate_plainly(loss, &f, err));
    if (f.traffic->pool && !isnan(s->target_loss) && !ss_was_measured(&f))
        SS_TRY(bound_capacity(s, &f, err));
    return ss_add_finding(&loss->results, &loss->plan, &f, err);
}

const ss_queue_result *ss_loss_result_at(const ss_loss *loss, size_t index)
{
    return index < loss->results.count ? &loss->results.row[index] : NULL;
}

const char *ss_loss_warning(const ss_loss *loss, size_t index)
{
    return ss_note_at(&loss->results.warnings, index);
}

const char *ss_loss_describe(const ss_loss *loss)
{
    return loss->description;
}
