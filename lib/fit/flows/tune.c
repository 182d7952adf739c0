/* Fits a model to flows. How long its top blocks are, and how rough their order is, are chosen so
 * that its twins are slowed down on a shared link as the trace is. */
#include "core/decimal.h"
#include "core/host.h"
#include "core/parallel.h"
#include "fit/fit.h"
#include "queue/server.h"
#include "twin/flows.h"

#include <gsl/gsl_statistics_double.h>

static const double loads[SS_SLOWDOWNS / 2] = {0.1, 0.3, 0.6, 0.8};
static const double roughnesses[] = {0.4, 0.55, 0.7, 0.85, 1, 1.25};

/* Blocks are told apart by their slowdown at this load. */
#define LOAD_OF_BLOCKS 0.3

/* A trial has twins of about so many flows together. The check has a seed of its own. */
enum { FLOWS_OF_TRIAL = 1 << 19, MOST_TWINS = 15, TRIAL_SEED = 1, CHECK_SEED = 2, GAP_DIGITS = 6 };
enum { TRIALS = SS_TOP_LEVELS * SS_LENGTH(roughnesses) };

typedef struct {
    size_t n;
    ss_flow_model *model;
    ss_numbers top[SS_TOP_LEVELS];
    double wanted[SS_SLOWDOWNS], demerit[TRIALS];
} flow_tuner;

/* The gaps have a mean of 1. */
static ss_status slow_down(double *const fact[SS_BLOCK_FACTS], size_t n, double load, ss_error *err)
{
    double rate = ss_total_of((ss_numbers){n, fact[SS_BLOCK_BYTES]}) / (double)n / load;
    return ss_slowdowns((ss_chunk){fact[SS_BLOCK_BYTES], fact[SS_BLOCK_TIME], n}, rate,
                        fact[SS_BLOCK_SLOWDOWN], err);
}

static ss_status measure(double *const fact[SS_BLOCK_FACTS], size_t n, double *figure,
                         ss_error *err)
{
    SS_QUIET_GSL;
    double *slowdown = fact[SS_BLOCK_SLOWDOWN];
    for (size_t l = 0; l < SS_LENGTH(loads); l++) {
        SS_TRY(slow_down(fact, n, loads[l], err));
        figure[2 * l] = ss_total_of((ss_numbers){n, slowdown}) / (double)n;
        figure[2 * l + 1] = gsl_stats_select(slowdown, 1, n, (size_t)(SS_HIGH_DELAY * (double)n));
    }
    return SS_OK;
}

/* Each row gets the median of the twins, and their least and greatest. */
static ss_status compare(const flow_tuner *t, const ss_flow_model *model, uint64_t seed,
                         size_t twins, ss_comparison row[SS_SLOWDOWNS], ss_error *err)
{
    double figure[MOST_TWINS][SS_SLOWDOWNS];
    ss_flow_twin *twin;
    SS_SCRATCH(double, x, SS_BLOCK_FACTS * t->n, err);
    double *const fact[] = {x, x + t->n, x + 2 * t->n};
    ss_status status = ss_flow_twin_new(&twin, model, (ss_seed){seed, 0}, err);
    for (size_t i = 0; i < twins && status == SS_OK; i++) {
        status = ss_flow_twin_draw(twin, t->n, fact[SS_BLOCK_TIME], fact[SS_BLOCK_BYTES], err);
        status = status == SS_OK ? measure(fact, t->n, figure[i], err) : status;
    }
    ss_flow_twin_free(twin);
    for (size_t k = 0; k < SS_SLOWDOWNS && status == SS_OK; k++) {
        double of_twins[MOST_TWINS];
        for (size_t i = 0; i < twins; i++)
            of_twins[i] = figure[i][k];
        row[k] = ss_plain_comparison(k % 2 ? "slowdown-99" : "slowdown", loads[k / 2], t->wanted[k],
                                     gsl_stats_median(of_twins, 1, twins));
        gsl_stats_minmax(&row[k].lo, &row[k].hi, of_twins, 1, twins);
    }
    return status;
}

static ss_flow_model model_of_trial(const flow_tuner *t, size_t trial)
{
    ss_flow_model model = *t->model;
    size_t lower = ss_min(trial / SS_LENGTH(roughnesses), model.levels);
    model.levels -= lower;
    model.top = t->top[lower];
    model.roughness = roughnesses[trial % SS_LENGTH(roughnesses)];
    return model;
}

static size_t twins_of_trial(const flow_tuner *t)
{
    return ss_min(FLOWS_OF_TRIAL / t->n + 1, MOST_TWINS);
}

static ss_status run_trial(void *context, size_t trial, unsigned worker, ss_error *err)
{
    (void)worker;
    flow_tuner *t = context;
    ss_flow_model model = model_of_trial(t, trial);
    ss_comparison row[SS_SLOWDOWNS];
    SS_TRY(compare(t, &model, TRIAL_SEED, twins_of_trial(t), row, err));
    for (size_t k = 0; k < SS_SLOWDOWNS; k++)
        t->demerit[trial] += pow(log(row[k].twin / row[k].trace), 2);
    return SS_OK;
}

static ss_status learn(flow_tuner *t, const ss_flow *flows, size_t *pairs, ss_error *err)
{
    size_t n = t->n;
    double gap = (double)(flows[n - 1].time - flows[0].time) / (double)(n - 1);
    SS_SCRATCH(double, x, SS_BLOCK_FACTS *n, err);
    double *const fact[] = {x, x + n, x + 2 * n};
    for (size_t i = 0; i < n; i++) {
        fact[SS_BLOCK_TIME][i] = i > 0 ? (double)(flows[i].time - flows[i - 1].time) / gap : 1;
        fact[SS_BLOCK_BYTES][i] = fmax((double)flows[i].size, 1);
    }
    t->model->gap = ss_to_digits(gap / SS_NANOSECONDS, GAP_DIGITS);
    SS_TRY(ss_learn_pairs(flows, fact[SS_BLOCK_BYTES], n, t->model, pairs, err));
    SS_TRY(measure(fact, n, t->wanted, err));
    SS_TRY(slow_down(fact, n, LOAD_OF_BLOCKS, err));
    return ss_learn_blocks(fact, n, t->model, t->top, err);
}

/* What was found of the packets stays in the report, but gives way in its summary. */
static void report(ss_fit *fit, size_t n, size_t pairs)
{
    const ss_flow_model *m = fit->model->flows;
    char *text = fit->report;
    size_t size = sizeof fit->report;
    double error = 0;
    for (size_t i = 0; i < fit->warnings.count; i++)
        ss_append(text, size, "As packets, %s.\n", fit->warnings.note[i].message);
    fit->warnings.count = 0;
    ss_append(text, size, "%-25s %9s %9s  %s\n", "slowdown on a shared link", "trace", "twins",
              "single twins");
    for (size_t k = 0; k < SS_SLOWDOWNS; k++) {
        const ss_comparison *c = &fit->slowdown[k];
        ss_append(text, size, "%-4s at load %-12g %9.3g %9.3g  %.3g to %.3g\n",
                  k % 2 ? "99%" : "mean", c->x, c->trace, c->twin, c->lo, c->hi);
        error = fmax(error, ss_ratio_error(c->trace, c->twin));
    }
    fit->summary = text + strlen(text);
    ss_append(text, size, "%zu flows among %.0f hosts: %.4g a second, of %.4g bytes on average\n",
              n, m->hosts, 1 / m->gap, ss_mean_flow_size(m));
    if (m->uses.count < pairs)
        ss_append(text, size, "The model keeps the busiest pairs and a sample: %zu of %zu.\n",
                  m->uses.count, pairs);
    ss_append(text, size,
              "Twins of the flows have the trace's slowdowns to within %.2g times.\n"
              "Twins of them as packets have its delays to within %.2g times.\n"
              "Later traffic may differ from both by far more.\n",
              ceil(10 * (1 + error)) / 10, ceil(10 * (1 + fit->packet_check.delay_error)) / 10);
}

static ss_status tune(flow_tuner *t, ss_fit *fit, const ss_flow *flows, unsigned threads,
                      ss_error *err)
{
    size_t pairs;
    SS_ALLOC(t->model, 1, err);
    fit->model->flows = t->model;
    SS_TRY(learn(t, flows, &pairs, err));
    SS_TRY(ss_for_each(threads, TRIALS, run_trial, t, err));
    *t->model = model_of_trial(t, gsl_stats_min_index(t->demerit, 1, TRIALS));
    SS_TRY(compare(t, t->model, CHECK_SEED, ss_max(twins_of_trial(t), 5), fit->slowdown, err));
    SS_TRY(ss_finish_fit(fit, err));
    report(fit, t->n, pairs);
    return SS_OK;
}

/* A flow that is larger than any packet becomes several. */
static ss_status log_flows(ss_packet_log *log, const ss_flow *flows, size_t n, ss_error *err)
{
    for (const ss_flow *f = flows; f < flows + n; f++) {
        uint64_t parts = f->size / UINT32_MAX + 1;
        ss_packet part = {.time = f->time, .size = (uint32_t)(f->size / parts)};
        while (parts-- > 0)
            SS_TRY(ss_packet_log_add(log, &part, 1, NULL, err));
    }
    return SS_OK;
}

ss_status ss_fit_flows(ss_fit **fit, const ss_flow *flows, size_t n, const ss_setting *settings,
                       double start, const ss_watcher *watcher, ss_error *err)
{
    ss_packet_log *log;
    ss_fit *made = NULL;
    flow_tuner t = {.n = n};
    if (n < SS_FEWEST_PACKETS || n > SS_MOST_FLOWS)
        return SS_FAIL(err, SS_BAD_DATA, "there are %zu flows, and a fit takes from %d to 2^28", n,
                       SS_FEWEST_PACKETS);
    SS_TRY(ss_packet_log_new(&log, settings, err));
    unsigned threads = ss_fit_threads(&log->settings);
    ss_status status = log_flows(log, flows, n, err);
    status = status == SS_OK ? ss_fit_packets(&made, log, start, watcher, err) : status;
    ss_packet_log_free(log);
    status = status == SS_OK ? tune(&t, made, flows, threads, err) : status;
    for (size_t i = 0; i < SS_TOP_LEVELS; i++)
        if (!t.model || t.top[i].value != t.model->top.value)
            free(t.top[i].value);
    SS_RETURN_BUILT(status, fit, made, ss_fit_free);
}
