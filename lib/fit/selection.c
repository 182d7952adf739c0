/* FGN that passes its tests, and whose single twins span the trace's capacities, is kept at once: a
 * splitting could only follow the trace's chance features. Otherwise the least error wins. A twin
 * must have the profile if there is one. */
#include "fit/twins.h"

#include "queue/future.h"

#include <selfsim/hurst.h>

/* Records in a model how the parts of its trace differ. */

/* Near the limit of single precision, as the parts of steady traffic differ by little. */
#define TOLERANCE 1e-4

enum { DIGITS = 4 };

_Static_assert(SS_DEMANDS == SS_KEPT_BUFFERS * SS_KEPT_LOSSES, "one search finds all of them");

static double mean_of(const float *work, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += work[i];
    return sum / (double)n;
}

static double rounded(double value)
{
    return ss_to_digits(value, DIGITS);
}

static ss_capacity_change rounded_change(const ss_by_part capacity, const ss_by_part mean)
{
    ss_capacity_change c = ss_capacity_change_of(capacity, mean);
    c.noise = rounded(c.noise);
    for (ss_part_spread *s = c.cut; s < c.cut + SS_CUTS; s++)
        *s = (ss_part_spread){rounded(s->median), rounded(s->below), rounded(s->above)};
    return c;
}

/* `work` is the trace in mean samples. A trace with fewer samples than parts leaves no record. */
static ss_status record_change(ss_model *model, const ss_fit_input *input, const float *work,
                               ss_error *err)
{
    size_t n = input->frames.n;
    static const double buffers[] = SS_KEPT_BUFFER_LIST, losses[] = SS_KEPT_LOSS_LIST;
    ss_demand demand[SS_DEMANDS];
    ss_by_part mean, capacity[SS_DEMANDS];
    if (n < SS_MOST_PARTS)
        return SS_OK;
    for (int d = 0; d < SS_DEMANDS; d++)
        demand[d] = (ss_demand){buffers[d % SS_KEPT_BUFFERS], losses[d / SS_KEPT_BUFFERS]};
    for (size_t k = 1; k <= SS_MOST_PARTS; k *= 2) {
        for (size_t i = 0; i < k; i++) {
            size_t first = ss_part_start(n, k, i), length = ss_part_start(n, k, i + 1) - first;
            double found[SS_DEMANDS] = {0};
            mean[k + i] = mean_of(work + first, length);
            ss_find_capacities((ss_work){work + first, length, 0}, demand, TOLERANCE, found);
            for (int d = 0; d < SS_DEMANDS; d++)
                capacity[d][k + i] = found[d];
        }
    }
    SS_ALLOC(model->change, 1, err);
    ss_level_change *change = &model->change->level;
    double level[SS_MOST_PARTS];
    SS_TRY(
        ss_measure_growth(input->frames.x, n, ss_model_slot(model), level, &change->growth, err));
    change->is_levelled = input->levelled.rate != 0;
    change->growth = change->is_levelled ? input->levelled : change->growth;
    ss_growth shown = change->is_levelled ? (ss_growth){0} : ss_followed(change->growth);
    ss_level_parts(mean, shown, 1);
    ss_measure_drift(change, mean, level);
    double *const kept[] = {&change->drift, &change->latest, &change->growth.rate,
                            &change->growth.error, &change->growth.step};
    for (size_t i = 0; i < SS_LENGTH(kept); i++)
        *kept[i] = rounded(*kept[i]);
    model->change->of_mean = rounded_change(mean, mean);
    for (int d = 0; d < SS_DEMANDS; d++) {
        ss_level_parts(capacity[d], shown, SS_STEEPNESS);
        model->change->kept[d / SS_KEPT_BUFFERS][d % SS_KEPT_BUFFERS] = (ss_kept_capacity){
            rounded(capacity[d][1] / mean[1]), rounded_change(capacity[d], mean)};
    }
    return SS_OK;
}

/* Errors in capacity and in sd that draw a warning: the worst that the study of public traces in
 * selfsim-accuracy(7) allows for most of them, and for all. */
#define POOR_ERROR 0.1
#define POOR_SD_ERROR 0.2
/* A single twin's capacity is searched for only to 1%, so their range is widened by thrice that. */
#define SPAN_SLACK 1.03
/* Twice the standard error of the trace's own sd at its longest scale, which has 64 blocks, is 18%.
 * So only an error beyond about that counts against a twin. */
#define CHANCE_SD_ERROR 0.15
/* The mean of a trial's 2^20 samples, or of 100 epochs that wander, is not surer than this. */
#define CHANCE_MEAN_ERROR 0.01
/* Folding a twin blurs its profile a second time, which lowers the peak by up to about this. */
#define CHANCE_PEAK_ERROR 0.05
/* If two bursts hold this share of a loss, all the others hardly bear on the capacity. */
#define MOSTLY 0.9
/* Beyond its trace a twin has no negative memory, and an H that stays clear of the limit at 1. */
#define LEAST_HURST 0.5
#define MOST_HURST 0.95
/* The trace's capacities are reported to five digits. */
#define TRACE_TOLERANCE 1e-5
/* About how much of the time of a fit has gone once these are done. */
#define PROGRESS_AT_PROFILE 0.1
#define PROGRESS_AT_GAUSSIAN 0.2

typedef struct {
    ss_fit_input *input;
    ss_twin_request request;
    ss_twin_findings *findings;
    ss_notes *warnings;
    ss_profile profile;
    float *work;
    ss_twin_fit *chosen; /* the best so far, with its blueprint and trial */
    ss_blueprint *blueprint;
    ss_trial trial;
    bool settled;
} selection;

static double demerit(const ss_trial *t)
{
    return t->error + t->delay_error + fmax(0, t->sd_error - CHANCE_SD_ERROR) +
           fmax(0, fabs(t->needs.mean - 1) - CHANCE_MEAN_ERROR) +
           fmax(0, t->peak_error - CHANCE_PEAK_ERROR);
}

/* A model takes 0 to mean that nothing was measured. */
static double recorded_error(const ss_trial *t)
{
    return ss_to_digits(fmax(t->error, TRACE_TOLERANCE), 3);
}

static bool spans_trace(const ss_fit_input *input, const ss_trial *t)
{
    for (int d = 0; d < SS_REPORTED_DEMANDS; d++)
        if (ss_demand_applies(d, input->frames.n) &&
            (input->needs.capacity[d] > t->most[d] * SPAN_SLACK ||
             input->needs.capacity[d] < t->least[d] / SPAN_SLACK))
            return false;
    return true;
}

/* Takes the blueprint if it is the best so far, and leaves the one that it displaces. */
static ss_status consider(selection *all, const char *name, ss_blueprint **blueprint, bool eligible,
                          bool adequate, ss_error *err)
{
    ss_trial trial;
    SS_TRY(ss_try_blueprint(all->input, *blueprint, &trial, err));
    ss_twin_fit *row = &all->findings->tried[all->findings->count++];
    *row = (ss_twin_fit){.name = name,
                         .capacity_error = trial.error,
                         .sd_error = trial.sd_error,
                         .mean_error = trial.needs.mean - 1};
    if (all->chosen && all->chosen->chosen && !(eligible && demerit(&trial) < demerit(&all->trial)))
        return SS_OK;
    ss_blueprint *displaced = all->blueprint;
    if (all->chosen)
        all->chosen->chosen = false;
    all->blueprint = *blueprint;
    *blueprint = displaced;
    all->trial = trial;
    all->chosen = row;
    row->chosen = eligible;
    const ss_process *process =
        all->blueprint ? all->blueprint->process : all->input->model->process;
    all->settled = eligible && adequate && process->kind == SS_FGN &&
                   spans_trace(all->input, &trial) && trial.peak_error < CHANCE_PEAK_ERROR &&
                   trial.delay_error < POOR_ERROR;
    return SS_OK;
}

/* A kind of twin that cannot be made of this trace drops out, and says why. */
static ss_status excuse(selection *all, const char *name, ss_status status, const ss_error *why,
                        ss_error *err)
{
    if (status == SS_INVALID || status == SS_BAD_DATA) {
        ss_add_note(all->warnings, SS_CAUSE_OTHER,
                    "no endless twin of the kind '%s' can be made: %s", name, why->message);
        return SS_OK;
    }
    if (status != SS_OK && err)
        *err = *why;
    return status;
}

static ss_status fit_blueprint(selection *all, bool splitting, ss_blueprint *blueprint,
                               bool *adequate, ss_error *err)
{
    const ss_fit_input *input = all->input;
    double hurst = ss_process_hurst(input->model->process);
    ss_hurst robust;
    blueprint->profile = all->profile;
    if (!splitting)
        return ss_fit_gaussian_with_profile(input, all->request.processes, blueprint, adequate,
                                            err);
    if (!all->request.gaussian_is_adequate &&
        ss_estimate_hurst(input->scores, input->frames.n, "whittle-robust", &robust, NULL) == SS_OK)
        hurst = robust.value;
    return ss_fit_splitting(input, ss_to_digits(fmin(fmax(hurst, LEAST_HURST), MOST_HURST), 3),
                            all->request.wander, blueprint, &all->findings->natural_wander, err);
}

static ss_status consider_blueprint(selection *all, bool splitting, ss_error *err)
{
    const char *name = splitting ? "cascade" : "gaussian+cycle";
    ss_blueprint *blueprint;
    ss_error why;
    bool adequate = false;
    SS_ALLOC(blueprint, 1, err);
    ss_status status = fit_blueprint(all, splitting, blueprint, &adequate, &why);
    if (status == SS_OK)
        status = consider(all, name, &blueprint, true, adequate, &why);
    ss_blueprint_free(blueprint);
    return excuse(all, name, status, &why, err);
}

static ss_status measure_cycle(selection *all, ss_error *err)
{
    ss_fit_input *input = all->input;
    SS_TRY(ss_find_profile(input->scores, input->frames.n, all->request.cycle, &all->profile,
                           all->warnings, err));
    if (all->profile.count == 0)
        return SS_OK;
    ss_profile work = all->profile;
    SS_TRY(ss_fold_without_noise(input->frames, input->frames.x, &work, err));
    ss_extent cycle = ss_kernels()->extent(work.value, work.count);
    input->cycle_peak = cycle.max / cycle.sum * (double)work.count;
    return SS_OK;
}

static ss_status consider_all(selection *all, ss_model *model, ss_error *err)
{
    const ss_fit_input *input = all->input;
    ss_blueprint *none = NULL;
    ss_error why;
    bool gaussian = all->request.kind != SS_TWIN_SPLITTING;
    SS_TRY(measure_cycle(all, err));
    ss_tell_progress(input, PROGRESS_AT_PROFILE);
    ss_status status = consider(all, "gaussian", &none, gaussian && all->profile.count == 0,
                                all->request.gaussian_is_adequate, &why);
    SS_TRY(excuse(all, "gaussian", status, &why, err));
    model->gaussian_error = status == SS_OK ? recorded_error(&all->trial) : 0;
    if (gaussian && all->profile.count > 0)
        SS_TRY(consider_blueprint(all, false, err));
    ss_tell_progress(input, PROGRESS_AT_GAUSSIAN);
    if (all->request.kind != SS_TWIN_GAUSSIAN && !all->settled &&
        input->frames.n >= SS_LEAST_FOR_SPLITTING)
        SS_TRY(consider_blueprint(all, true, err));
    return SS_OK;
}

static ss_status compare(const selection *all, ss_error *err)
{
    const ss_fit_input *input = all->input;
    const ss_trial *t = &all->trial;
    ss_comparison *row = all->findings->row;
    double quantile[SS_COMPARED_QUANTILES], m = input->mean;
    SS_TRY(ss_compared_quantiles(all->work, input->frames.n, quantile, err));
    for (size_t i = 0; i < SS_COMPARED_QUANTILES; i++)
        *row++ = ss_plain_comparison("marginal", ss_compared_probability[i], m * quantile[i],
                                     m * t->quantile[i]);
    for (size_t i = 0; i < input->scales; i++)
        *row++ =
            ss_plain_comparison("variance", ldexp(1, (int)i), input->needs.sd[i], t->needs.sd[i]);
    for (int d = 0; d < SS_REPORTED_DEMANDS; d++)
        if (ss_demand_applies(d, input->frames.n))
            *row++ = (ss_comparison){.panel = "capacity",
                                     .buffer = m * ss_demands[d].buffer,
                                     .loss = ss_demands[d].loss,
                                     .x = ss_demands[d].buffer,
                                     .trace = m * input->needs.capacity[d],
                                     .twin = m * t->needs.capacity[d],
                                     .lo = m * t->least[d],
                                     .hi = m * t->most[d],
                                     .few_bursts =
                                         ss_share_of_worst_bursts(all->work, input->frames.n,
                                                                  input->needs.capacity[d],
                                                                  ss_demands[d].buffer) > MOSTLY};
    all->findings->rows = (size_t)(row - all->findings->row);
    return SS_OK;
}

static void warn(const selection *all)
{
    const ss_twin_findings *f = all->findings;
    size_t few = 0, capacities = 0;
    for (const ss_comparison *row = f->row; row < f->row + f->rows; row++) {
        capacities += isnan(row->loss) ? 0 : 1;
        few += row->few_bursts ? 1 : 0;
    }
    if (all->trial.error > POOR_ERROR)
        ss_add_note(all->warnings, SS_CAUSE_OTHER,
                    "the capacity that twins need differs from the trace's by up to %.0f%%%s",
                    100 * all->trial.error, all->settled ? ", which chance explains" : "");
    if (all->trial.sd_error > POOR_SD_ERROR && !all->settled)
        ss_add_note(
            all->warnings, SS_CAUSE_OTHER,
            "at some time scale the twins' standard deviation differs from the trace's by %.0f%%",
            100 * all->trial.sd_error);
    if (all->trial.peak_error > POOR_ERROR)
        ss_add_note(all->warnings, SS_CAUSE_OTHER,
                    "at the peak of the cycle the twins' mean differs from the trace's by %.0f%%, "
                    "and so will the capacity of many sources that peak together",
                    100 * all->trial.peak_error);
    if (few > 0)
        ss_add_note(all->warnings, SS_CAUSE_OTHER,
                    "%zu of the trace's %zu capacities rest on one or two bursts, so another "
                    "stretch of the same traffic may need far more or less",
                    few, capacities);
}

static ss_status measure_trace(selection *all, ss_error *err)
{
    ss_fit_input *input = all->input;
    SS_ALLOC(all->work, input->frames.n, err);
    for (size_t t = 0; t < input->frames.n; t++)
        all->work[t] = (float)(input->frames.x[t] / input->mean);
    input->scales = ss_scales_of(input->frames.n);
    ss_measure_needs((ss_work){all->work, input->frames.n, 0}, input->scales, TRACE_TOLERANCE,
                     &input->needs);
    return SS_OK;
}

static ss_status select_twin(selection *all, ss_model *model, ss_error *err)
{
    SS_TRY(measure_trace(all, err));
    SS_TRY(record_change(model, all->input, all->work, err));
    for (size_t b = 0; model->change && b < SS_KEPT_BUFFERS; b++)
        all->input->noise += model->change->kept[1][b].change.noise / SS_KEPT_BUFFERS;
    SS_TRY(consider_all(all, model, err));
    if (!all->chosen)
        return SS_OK;
    all->chosen->chosen = true;
    SS_TRY(compare(all, err));
    warn(all);
    model->twin_error = recorded_error(&all->trial);
    model->blueprint = all->blueprint;
    all->blueprint = NULL;
    return SS_OK;
}

/* Negative samples are not work, so they get the Gaussian part alone. */
static ss_status warn_of_cycle(const ss_fit_input *input, ss_twin_request request,
                               ss_notes *warnings, ss_error *err)
{
    ss_profile profile;
    SS_TRY(ss_find_profile(input->scores, input->frames.n, request.cycle, &profile, warnings, err));
    if (profile.count > 0)
        ss_add_note(warnings, SS_CAUSE_UNMODELLED_PERIOD,
                    "a period of about %.4g samples is not in the model", profile.period);
    return SS_OK;
}

ss_status ss_choose_twin(ss_model *model, ss_fit_input *input, ss_twin_request request,
                         ss_twin_findings *findings, ss_notes *warnings, ss_error *err)
{
    size_t n = input->frames.n;
    ss_extent extent = ss_kernels()->extent(input->frames.x, n);
    input->model = model;
    input->mean = extent.sum / (double)n;
    model->length = (double)n;
    if (request.kind == SS_TWIN_SPLITTING && (extent.min < 0 || n < SS_LEAST_FOR_SPLITTING))
        return SS_FAIL(err, SS_BAD_DATA,
                       "a cascade needs %d samples or more, none of them negative",
                       SS_LEAST_FOR_SPLITTING);
    if (extent.min < 0 && request.cycle.period > 0)
        return SS_FAIL(err, SS_BAD_DATA, "`period` needs samples that are not negative");
    if (extent.min < 0)
        return warn_of_cycle(input, request, warnings, err);
    selection all = {
        .input = input, .request = request, .findings = findings, .warnings = warnings};
    ss_status status = select_twin(&all, model, err);
    ss_blueprint_free(all.blueprint);
    free(all.work);
    return status;
}
