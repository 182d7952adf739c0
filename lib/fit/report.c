#include "fit/fit.h"

#include "queue/future.h"

#include <time.h>

static void report_marginals(const ss_fit *f, char *text, size_t size)
{
    ss_append(text, size, "%-15s %8s %11s %11s %11s %11s %7s\n", "marginal", "n", "mean", "model's",
              "sd", "model's", "KS");
    for (const ss_marginal_fit *m = f->marginal; m < f->marginal + f->marginals; m++)
        ss_append(text, size, "%c %-13s %8zu %11.6g %11.6g %11.6g %11.6g %7.4f\n", m->type,
                  ss_dist_name(m->dist), m->n, m->mean, ss_dist_mean(m->dist), m->sd,
                  sqrt(ss_dist_variance(m->dist)), m->distance);
}

static void report_correlations(const ss_correlation_choice *choice, char *text, size_t size)
{
    ss_append(text, size, "%-15s %7s %11s %10s %9s\n", "correlation", "H", "burstiness", "BIC",
              "Beran p");
    for (const ss_correlation_fit *c = choice->tried; c < choice->tried + choice->count; c++) {
        ss_append(text, size, "%-15s %7.4f %11.3f ", c->name, c->hurst, c->burstiness_error);
        if (c->tuned)
            ss_append(text, size, "%20s", "tuned to burstiness");
        else
            ss_append(text, size, "%10.1f %9.2g", c->bic, c->beran_p);
        ss_append(text, size, "%s\n", c->chosen ? "  chosen" : "");
    }
}

/* Scales `worth` to the prefix in which the value is below 1000, and returns that. */
static const char *prefix_for(double value, double *worth)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T"};
    size_t i = 0;
    for (; i + 1 < SS_LENGTH(prefixes) && value * *worth >= 1000; i++)
        *worth /= 1000;
    return prefixes[i];
}

static void report_capacities(const ss_twin_findings *f, const ss_model *model, char *text,
                              size_t size)
{
    const ss_comparison *c = f->row, *end = f->row + f->rows;
    double held = ss_axis_scale(&model->axis).bytes, rate = 8 * held / model->axis.slot;
    while (c < end && isnan(c->loss))
        c++;
    if (c < end && rate > 0) {
        const char *of_buffer = prefix_for(c->buffer, &held);
        ss_append(text, size, "Buffers are in %sB, and capacities in %sbit/s.\n", of_buffer,
                  prefix_for(c->trace, &rate));
    } else {
        held = rate = 1;
        ss_append(text, size,
                  "A capacity is the work served in a slot, in the units of the samples.\n");
    }
    ss_append(text, size, "%9s %6s %9s %9s %7s  %s\n", "buffer", "loss", "capacity", "twins'",
              "differ", "single twins");
    for (; c < end; c++)
        if (!isnan(c->loss))
            ss_append(text, size, "%9.4g %6g %9.4g %9.4g %+6.1f%%  %.3g to %.3g%s\n",
                      held * c->buffer, c->loss, rate * c->trace, rate * c->twin,
                      100 * (c->twin / c->trace - 1), rate * c->lo, rate * c->hi,
                      c->few_bursts ? ", few bursts" : "");
}

static void report_twins(const ss_twin_findings *f, char *text, size_t size)
{
    ss_append(text, size, "%-15s %9s %9s %9s\n", "error of twins", "capacity", "worst sd", "mean");
    for (const ss_twin_fit *t = f->tried; t < f->tried + f->count; t++)
        ss_append(text, size, "%-15s %8.1f%% %8.1f%% %+8.1f%%%s\n", t->name,
                  100 * t->capacity_error, 100 * t->sd_error, 100 * t->mean_error,
                  t->chosen ? "  chosen" : "");
}

static void report_wander(const ss_twin_findings *f, const ss_blueprint *b, char *text, size_t size)
{
    if (b && b->splitting.splits && f->natural_wander > 1.5 * b->splitting.wander)
        ss_append(
            text, size,
            "The twins' mean over the length of the trace has a wander of %.2g.\nIf the trace's "
            "variance fell as a power law beyond it, that would be %.2g.\n",
            b->splitting.wander, f->natural_wander);
}

/* In English whatever the locale, as the report is part of the model's file. */
static void report_clock(const ss_model *model, char *text, size_t size)
{
    static const char *const days[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                       "Thursday", "Friday", "Saturday"};
    time_t start = model->axis.start > 0 ? (time_t)model->axis.start : 0;
    struct tm t;
    if (model->axis.slot > 0)
        ss_append(text, size, "slots of %.7g s\n", model->axis.slot);
    if (*model->axis.unit)
        ss_append(text, size, "samples in %s\n", model->axis.unit);
    if (start > 0 && gmtime_r(&start, &t))
        ss_append(text, size,
                  "twins start about when the trace did, on %s %d-%02d-%02d at %02d:%02d\n",
                  days[t.tm_wday], t.tm_year + 1900, t.tm_mon + 1, t.tm_mday, t.tm_hour, t.tm_min);
}

static void report_trend(ss_growth g, const ss_model *model, char *text, size_t size)
{
    double years = model->length * model->axis.slot / SS_YEAR;
    ss_append(text, size, "trend: the level ended at %.3g times its start",
              exp(-ss_level_at(g, -1)));
    if (years * SS_YEAR >= 2 * SS_WEEK)
        ss_append(text, size, ", a growth of %.0f%% a year",
                  100 * expm1(ss_level_at(g, 1 / years)));
    ss_append(text, size,
              "\nThe trace was scaled to the level of its end, and its twins stay there.\n");
}

static const char *name_of_period(const ss_model *model, double period)
{
    if (isnan(model->axis.slot))
        return "";
    if (period == ss_samples_in(SS_DAY, model->axis.slot))
        return " (a day)";
    return period == ss_samples_in(SS_WEEK, model->axis.slot) ? " (a week)" : "";
}

void ss_write_report(ss_fit *fit)
{
    const ss_model *model = fit->model;
    char *text = fit->report;
    size_t size = sizeof fit->report;
    report_marginals(fit, text, size);
    report_correlations(&fit->correlation, text, size);
    if (fit->twins.count > 0) {
        report_twins(&fit->twins, text, size);
        report_capacities(&fit->twins, model, text, size);
        report_wander(&fit->twins, model->blueprint, text, size);
    }
    if (model->packets)
        ss_report_packet_check(&fit->packet_check, &model->packets->marks, text, size);
    report_clock(model, text, size);

    fit->summary = text + strlen(text);
    const ss_profile *profile = ss_model_profile(model);
    if (fit->levelled.rate != 0)
        report_trend(fit->levelled, model, text, size);
    if (fit->mixed_gop)
        ss_append(text, size, "gop is irregular, so the model has %zu frames with the same mix\n",
                  strlen(model->gop));
    else if (!isnan(fit->gop_share))
        ss_append(text, size, "gop %.60s covers %.1f%% of the frames\n", model->gop,
                  100 * fit->gop_share);
    if (profile)
        ss_append(text, size, "cycle of %.7g samples%s, %s%s\n", profile->period,
                  name_of_period(model, profile->period),
                  model->sharing_chosen ? "" : "taken to be ",
                  profile->common ? "common to all sources" : "at its own place in each source");
    if (fit->twins.count > 0)
        ss_append(text, size, "The twins need the trace's capacity to within %.0f%%.\n",
                  ceil(100 * model->twin_error));
    if (model->packets)
        ss_append(text, size, "They have its delays to within %.0f%%.\n",
                  ceil(100 * fit->packet_check.delay_error));
    if (fit->twins.count > 0)
        ss_append(text, size, "Later traffic may differ from both by far more.\n");
    if (fit->negative)
        ss_append(text, size,
                  "some samples are negative, so they are not work, and no capacity was checked\n");
}
