#include "fit/twins.h"

#include <gsl/gsl_statistics_double.h>

/* A trace cannot show how far its own mean strays, so a twin's strays no further than this. */
#define MOST_WANDER 0.02
#define LOWEST_PROFILE 0.01

/* Many top blocks make each twin more like the trace, but they should outlast a buffer's memory.
 */
enum { USUAL_SPLITS = 8, FEW_TOP_BLOCKS = 64 };

/* The trace without its frame types: each sample is the mean of all types' values at its score. */
static void remove_types(const ss_fit_input *input, double *x)
{
    double weight[SS_FRAME_TYPES] = {0};
    size_t period = strlen(input->model->gop);
    for (size_t i = 0; i < period; i++)
        weight[(unsigned char)input->model->gop[i]] += 1 / ((double)period * input->mean);
    for (size_t t = 0; period == 1 && t < input->frames.n; t++)
        x[t] = input->frames.x[t] / input->mean;
    for (size_t type = 0; period > 1 && type < SS_FRAME_TYPES; type++)
        for (size_t t = 0; weight[type] > 0 && t < input->frames.n; t++)
            x[t] += weight[type] *
                    fmax(0, ss_dist_at_score(input->model->marginal[type], input->scores[t]));
}

/* What the sample correlation of neighbours is expected to be in one epoch. */
static ss_status neighbours_in_epoch(const ss_process *process, size_t count, double *rho,
                                     ss_error *err)
{
    double acf[2], variance;
    SS_TRY(ss_process_acf(process, acf, 2, err));
    SS_TRY(ss_variance_of_sum(process, count, &variance, err));
    variance /= (double)(count * count);
    *rho = (acf[1] - variance) / (1 - variance);
    return SS_OK;
}

/* The top blocks are ordered by FARIMA(1, d, 0), with their own correlation between neighbours. */
static ss_status fit_order(const double *x, size_t n, double hurst, ss_blueprint *blueprint,
                           double *wander, ss_error *err)
{
    size_t count = blueprint->splitting.top_blocks;
    double mean[SS_MOST_TOP_BLOCKS], low = -0.4, high = 0.95, rho, variance;
    for (size_t i = 0; i < count; i++)
        mean[i] = gsl_stats_mean(x + i * (n / count), 1, n / count);
    double target = gsl_stats_lag1_autocorrelation(mean, 1, count);
    for (int i = 0; i < 8; i++) {
        double ar = round(500 * (low + high)) / 1000;
        ss_process_free(blueprint->process);
        blueprint->process = NULL;
        SS_TRY(ss_process_farima(&blueprint->process, hurst, &ar, 1, NULL, 0, err));
        SS_TRY(neighbours_in_epoch(blueprint->process, count, &rho, err));
        *(rho < target ? &low : &high) = ar;
    }
    SS_TRY(ss_variance_of_sum(blueprint->process, count, &variance, err));
    *wander = ss_to_digits(gsl_stats_sd(mean, 1, count) * sqrt(variance) / (double)count, 3);
    return SS_OK;
}

static bool needs_another_split(const ss_fit_input *input, size_t splits)
{
    size_t blocks = input->frames.n >> splits;
    if (input->goal && input->goal->top_blocks)
        return blocks > input->goal->top_blocks;
    return blocks > SS_MOST_TOP_BLOCKS || (blocks >= FEW_TOP_BLOCKS && splits < USUAL_SPLITS);
}

static ss_status learn_splitting(const ss_fit_input *input, double hurst, ss_blueprint *blueprint,
                                 double *wander, ss_error *err)
{
    ss_splitting *c = &blueprint->splitting;
    size_t n = input->frames.n;
    SS_SCRATCH(double, x, n, err);
    remove_types(input, x);
    if (blueprint->profile.count > 0) {
        SS_TRY(ss_fold_without_noise(input->frames, x, &blueprint->profile, err));
        for (size_t i = 0; i < blueprint->profile.count; i++)
            blueprint->profile.value[i] = fmax(blueprint->profile.value[i], LOWEST_PROFILE);
        ss_remove_profile(&blueprint->profile, true, x, n);
    }
    while (c->splits < SS_MOST_SPLITS && needs_another_split(input, c->splits))
        c->splits++;
    c->top_blocks = ss_min(SS_MOST_TOP_BLOCKS, (size_t)round(ldexp((double)n, -(int)c->splits)));
    SS_ALLOC(c->split, c->splits, err);
    SS_TRY(ss_learn_shares(x, n, c, err));
    return fit_order(x, n, hurst, blueprint, wander, err);
}

static ss_status calibrate(const ss_fit_input *input, ss_blueprint *blueprint, ss_error *err)
{
    ss_calibration calibration = {0};
    ss_status status = ss_calibration_init(&calibration, input, blueprint, 1, err);
    if (status == SS_OK && blueprint->splitting.splits)
        status = ss_calibrate_splits(&calibration, err);
    if (status == SS_OK)
        status = (blueprint->splitting.splits ? ss_stretch_splitting
                                              : ss_calibrate_scores)(&calibration, err);
    ss_calibration_release(&calibration);
    return status;
}

/* It is tuned without the wander, whose long memory would bias a single run. */
ss_status ss_fit_splitting(const ss_fit_input *input, double hurst, double wander,
                           ss_blueprint *blueprint, double *natural_wander, ss_error *err)
{
    SS_TRY(learn_splitting(input, hurst, blueprint, natural_wander, err));
    SS_TRY(calibrate(input, blueprint, err));
    blueprint->splitting.wander = isnan(wander) ? fmin(MOST_WANDER, *natural_wander) : wander;
    return SS_OK;
}

static ss_status fit_residual_process(double *residual, size_t n, ss_candidates wanted,
                                      unsigned threads, ss_blueprint *blueprint, bool *adequate,
                                      ss_error *err)
{
    ss_correlation_choice choice = {0};
    ss_notes unheeded = {0};
    SS_SCRATCH(char, types, n, err);
    SS_SCRATCH(ss_model, model, 1, err);
    memset(types, SS_ANY_TYPE, n);
    SS_TRY(ss_dist_parse(&model->marginal[SS_ANY_TYPE], "normal", err));
    ss_status status = ss_model_link(model, err);
    if (status == SS_OK)
        status = ss_choose_correlation(model, (ss_frames){residual, types, n}, residual, wanted,
                                       threads, &choice, &unheeded, err);
    ss_dist_free(model->marginal[SS_ANY_TYPE]);
    blueprint->process = choice.chosen;
    *adequate = choice.adequate;
    return status;
}

ss_status ss_fit_gaussian_with_profile(const ss_fit_input *input, ss_candidates wanted,
                                       ss_blueprint *blueprint, bool *adequate, ss_error *err)
{
    size_t n = input->frames.n;
    SS_SCRATCH(double, residual, n, err);
    memcpy(residual, input->scores, n * sizeof *residual);
    SS_TRY(ss_fold_without_noise(input->frames, residual, &blueprint->profile, err));
    ss_remove_profile(&blueprint->profile, false, residual, n);
    double sd = gsl_stats_sd(residual, 1, n);
    if (!(sd > 1e-3))
        return SS_FAIL(err, SS_BAD_DATA, "the series is all cycle");
    for (size_t t = 0; t < n; t++)
        residual[t] /= sd;
    for (size_t i = 0; i < blueprint->profile.count; i++)
        blueprint->profile.value[i] = ss_to_digits(blueprint->profile.value[i] / sd, 4);
    SS_TRY(fit_residual_process(residual, n, wanted, input->threads, blueprint, adequate, err));
    return calibrate(input, blueprint, err);
}
