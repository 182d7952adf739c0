#include "loss/question.h"

#include "model/process.h"
#include "queue/server.h"

enum { MOST_SOURCES = 10000 };

static const ss_param options[] = {
    {"rate", SS_QUANTITY_AT(ss_loss_settings, rate, SS_RATE), "(0, 1e100]", NULL,
     "work served in a slot, or as 100Mbit/s"},
    {"load", SS_REAL_AT(ss_loss_settings, load), "[1e-9, 1e9]", NULL,
     "the model's mean over the rate, in place of `rate`"},
    {"target-loss", SS_REAL_AT(ss_loss_settings, target_loss), "[1e-30, 0.5]", NULL,
     "find the rate that loses this share"},
    SS_NEXT_OPTION(ss_loss_settings),
    {"buffer", SS_QUANTITIES_AT(ss_loss_settings, buffer, SS_SIZE | SS_TIME), "[0, 1e100]", NULL,
     "a list of buffer sizes, such as 1000, 64KiB or 50ms"},
    {"tail", SS_QUANTITIES_AT(ss_loss_settings, tail, SS_SIZE), "[0, 1e100]", NULL,
     "a list of levels b, for P(Q > b) with no limit on the buffer"},
    SS_TRAFFIC_OPTIONS,
    {"sd", SS_QUANTITY_AT(ss_loss_settings, sd, SS_RATE | SS_SIZE), "[1e-100, 1e100]", NULL,
     "with `mean` and no model, for a gamma marginal"},
    SS_SLOT_LENGTH_OPTION(ss_loss_settings),
    {"precision", SS_REAL_AT(ss_loss_settings, precision), "(0, 1)", "0.1",
     "stop when the half-width is this share of the loss"},
    SS_CONFIDENCE_PARAM(ss_loss_settings),
    {"max-samples", SS_WHOLE_AT(ss_loss_settings, max_samples), "[1e4, 1e15]", "2^32",
     "the most samples to simulate for each buffer"},
    {"theory", SS_FLAG_AT(ss_loss_settings, theory), NULL, NULL,
     "give Norros's tail beside the results"},
    SS_LAYOUT_OPTIONS(ss_loss_settings),
    {0},
};

const ss_method ss_loss_about = {.name = "loss", .summary = "rare losses", .params = options};

static ss_status check_questions(const ss_loss_settings *s, ss_error *err)
{
    if (!isnan(s->rate) + !isnan(s->load) + !isnan(s->target_loss) != 1)
        return SS_FAIL(err, SS_INVALID, "give one of `rate`, `load` and `target-loss`");
    if (s->buffer.count == 0 && s->tail.count == 0)
        return SS_FAIL(err, SS_INVALID, "give `buffer`, or `tail` for a queue with no limit");
    if (!isnan(s->target_loss) && s->tail.count > 0)
        return SS_FAIL(err, SS_INVALID, "give `target-loss` or `tail`, not both");
    if (s->traffic.sources > MOST_SOURCES)
        return SS_FAIL(err, SS_INVALID, "`sources` can be at most %d here", MOST_SOURCES);
    return SS_OK;
}

/* The mean and the sd are those of all sources together. */
static ss_status make_gamma_model(ss_loss_plan *plan, const ss_process *given, ss_error *err)
{
    const ss_loss_settings *s = &plan->settings;
    const ss_setting moments[] = {{.name = "mean", .value = s->traffic.mean / s->traffic.sources},
                                  {.name = "sd", .value = s->sd / sqrt(s->traffic.sources)},
                                  {0}};
    ss_process *process;
    ss_dist *gamma;
    if (!given || isnan(s->traffic.mean) || isnan(s->sd))
        return SS_FAIL(err, SS_INVALID,
                       "describe the traffic by a model, by `marginal`, or by `mean` and `sd`");
    SS_ALLOC(process, 1, err);
    ss_status status = ss_process_copy(process, given, err);
    if (status == SS_OK)
        status = ss_dist_new(&gamma, "gamma", moments, err);
    if (status != SS_OK) {
        ss_process_free(process);
        return status;
    }
    return ss_model_new(&plan->own_model, process, NULL, &gamma, err);
}

ss_status ss_loss_plan_init(ss_loss_plan *plan, const ss_loss_spec *spec, ss_error *err)
{
    ss_loss_settings *s = &plan->settings;
    ss_axis axis = spec->model ? spec->model->axis : ss_unknown_axis();
    SS_TRY(ss_read_axis_settings(&ss_loss_about, spec->settings, &axis, s, err));

    SS_TRY(check_questions(s, err));
    SS_TRY(ss_read_growth(s->growth.text, s->slot, &plan->growth, err));
    SS_TRY(ss_check_next(&s->next, s->next.count > 0, plan->growth, s->target_loss, s->slot, err));
    if (s->next.count > 0 && !(spec->model && spec->model->change))
        return SS_FAIL(err, SS_INVALID,
                       "`next` needs a model that records how the parts of its trace differ; a "
                       "new fit to %d samples or more does",
                       SS_MOST_PARTS);
    SS_TRY(ss_row_style_init(&plan->style, s->only.text, s->units.text, s->buffer.dimension,
                             ss_axis_scale(&axis), err));
    if (spec->model && !isnan(s->sd))
        return SS_FAIL(err, SS_INVALID, "`sd` is not used with a model or a marginal");
    if (!spec->model)
        SS_TRY(make_gamma_model(plan, spec->process, err));
    plan->model = spec->model ? spec->model : plan->own_model;
    double mean = ss_model_mean(plan->model);
    if (!(mean > 0 && isfinite(mean)))
        return SS_FAIL(err, SS_INVALID, "the traffic's mean is %g, and must be positive and finite",
                       mean);
    SS_TRY(ss_settle_scale(&s->traffic, spec->settings, plan->model, err));
    if (!isnan(s->load))
        s->rate = s->traffic.mean / s->load;
    if (s->tail.count > 0 && s->rate <= s->traffic.mean)
        return SS_FAIL(err, SS_INVALID,
                       "the load is %g, and at 1 or more a queue with no limit grows without end, "
                       "so it has no `tail`",
                       s->traffic.mean / s->rate);
    return SS_OK;
}

void ss_loss_plan_release(ss_loss_plan *plan)
{
    ss_release_settings(&ss_loss_about, &plan->settings);
    ss_model_free(plan->own_model);
}
