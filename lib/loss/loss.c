/* A model's better twin cannot be biased, so it is simulated plainly for as long as that can show
 * the loss. Beyond that, and for all other models, the Gaussian part is used. */
#include "core/memory.h"
#include "core/methods.h"
#include "core/parallel.h"
#include "loss/estimate.h"
#include "loss/findings.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

/* A twin gets this share of the budget, and a target only if that would lose so many mean slots. */
#define TWIN_SHARE 0.25
#define LEAST_SEEN 100.0

struct ss_loss {
    ss_loss_plan plan;
    ss_traffic gaussian, twin;
    ss_cells cells;
    ss_results results;
    char description[512];
};

const ss_method *ss_loss_method(void)
{
    return ss_public_method(&ss_loss_about);
}

static ss_status build(ss_loss *l, const ss_loss_spec *spec, ss_error *err)
{
    const ss_loss_settings *s = &l->plan.settings;
    SS_TRY(ss_loss_plan_init(&l->plan, spec, err));
    const ss_model *model = l->plan.model;
    l->twin = l->gaussian = (ss_traffic){.model = model,
                                         .sources = (size_t)s->traffic.sources,
                                         .mean = s->traffic.sources * ss_model_mean(model),
                                         .seed = spec->seed,
                                         .threads = ss_thread_count(spec->threads),
                                         .z = gsl_cdf_ugaussian_Qinv((1 - s->confidence) / 2),
                                         .budget = s->max_samples};
    l->twin.blueprint = s->traffic.gaussian ? NULL : model->blueprint;
    l->twin.budget *= TWIN_SHARE;
    ss_append(l->description, sizeof l->description, "process=%s H=%g",
              ss_process_name(model->process), ss_process_hurst(model->process));
    ss_describe_settings(&ss_loss_about, s, l->description, sizeof l->description);
    return ss_cells_init(&l->cells, &l->gaussian, err);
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
    ss_loss_plan_release(&loss->plan);
    free(loss->results.row);
    free(loss);
}

size_t ss_loss_parts(const ss_loss *loss)
{
    return loss->plan.settings.buffer.count + loss->plan.settings.tail.count;
}

static double largest_value(const ss_dist *dist)
{
    double value = ss_dist_at_score(dist, 37);
    return value > ss_dist_at_score(dist, 30) ? INFINITY : value;
}

/* At worst every source sends its largest frames, in step with the others. */
static bool is_impossible(const ss_traffic *t, ss_question q)
{
    size_t period = strlen(t->model->gop);
    double queue = 0, gain = 0;
    for (size_t i = 0; i < 2 * period && queue <= q.buffer; i++) {
        double rise = (double)t->sources * largest_value(t->model->cycle[i % period]) - q.rate;
        queue = fmax(0, queue + rise);
        gain += rise;
    }
    return queue <= q.buffer && gain <= 0;
}

static ss_status answer_with(const ss_loss *l, const ss_traffic *traffic, ss_finding *f,
                             ss_error *err)
{
    const ss_loss_settings *s = &l->plan.settings;
    ss_study study = {.traffic = traffic, .cells = &l->cells};
    if (isnan(s->target_loss))
        return ss_estimate_loss(&study, f->question, s->precision, &f->answer, err);
    return ss_estimate_capacity(&study, s->target_loss, s->precision, &f->question, &f->rate_se,
                                &f->answer, err);
}

static ss_finding question_of(const ss_loss_settings *s, size_t part)
{
    ss_question q = {.rate = s->rate / s->traffic.scale, .tail = part >= s->buffer.count};
    double size = q.tail ? s->tail.value[part - s->buffer.count] : s->buffer.value[part];
    q.buffer = size / s->traffic.scale;
    if (!q.tail && s->buffer.dimension == SS_TIME)
        q.delay = size / s->slot;
    return (ss_finding){.question = ss_at_rate(q, q.rate)};
}

ss_status ss_loss_run(ss_loss *loss, size_t part, ss_error *err)
{
    const ss_loss_settings *s = &loss->plan.settings;
    const ss_traffic *twin = &loss->twin;
    if (part >= ss_loss_parts(loss))
        return SS_FAIL(err, SS_INVALID, "the work has no part %zu", part);
    ss_finding f = question_of(s, part);
    if (isnan(s->target_loss) && is_impossible(twin, f.question)) {
        f.impossible = true;
        ss_add_note(&loss->results.warnings, SS_CAUSE_OTHER,
                    "values marked 'impossible' are exactly 0, as the model's largest samples "
                    "cannot fill the link%s",
                    twin->model->length > 0
                        ? "; real traffic may have larger ones than the trace had"
                        : "");
        return ss_add_finding(&loss->results, &loss->plan, twin, &f, err);
    }
    if (twin->blueprint && !(s->target_loss * twin->budget / (double)twin->sources < LEAST_SEEN)) {
        SS_TRY(answer_with(loss, twin, &f, err));
        if (f.answer.effective >= SS_LEAST_EFFECTIVE && !isnan(f.question.rate))
            return ss_add_finding(&loss->results, &loss->plan, twin, &f, err);
    }
    f = question_of(s, part);
    f.gaussian_part = twin->blueprint != NULL;
    SS_TRY(answer_with(loss, &loss->gaussian, &f, err));
    return ss_add_finding(&loss->results, &loss->plan, &loss->gaussian, &f, err);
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
