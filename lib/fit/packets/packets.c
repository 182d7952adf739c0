/* Fits a model to packets, by a short trial of one plan after another until its twins are like the
 * trace. If none will do, the best is tuned in full. In each, the trees are learnt first, so that
 * the twin of the slots can be tuned to the packets' delays. */
#include "fit/packets.h"
#include "fit/fit.h"
#include "twin/grid.h"

/* Corrects the shares of the values that a packet model gives. */

/* A twin reaches the leaves of a tree more or less often than the trace did, as the work of its
 * slots is not a sum of real sizes. So in every leaf, the weight of a class is multiplied by its
 * share in the trace over its share in the twins. That is Deming and Stephan's raking. */

/* Both counts of a class get so many more of the trace's, so that chance hardly moves a rare one.
 */
#define PRIOR_COUNT 4
/* No step changes a weight by more than this factor. */
#define LARGEST_STEP 2.0

static void reweigh(uint32_t *below, size_t classes, const double *factor)
{
    double weight[SS_MOST_CLASSES], most = 0;
    for (size_t c = 0; c < classes; c++) {
        weight[c] = (below[c + 1] - below[c]) * factor[c];
        most = fmax(most, weight[c]);
    }
    for (size_t c = 0; c < classes; c++)
        below[c + 1] =
            below[c] + (uint32_t)fmax(weight[c] > 0, round(weight[c] * SS_MOST_WEIGHT / most));
}

static void rake(ss_tree *tree, const double *wanted, const double *found)
{
    double factor[SS_MOST_CLASSES], all_wanted = 0, all_found = 0;
    for (size_t c = 0; c < tree->classes; c++) {
        all_wanted += wanted[c];
        all_found += found[c];
    }
    if (all_found == 0)
        return;
    for (size_t c = 0; c < tree->classes; c++) {
        double ratio =
            (wanted[c] + PRIOR_COUNT) / (found[c] * all_wanted / all_found + PRIOR_COUNT);
        factor[c] = fmin(fmax(ratio, 1 / LARGEST_STEP), LARGEST_STEP);
    }
    for (size_t i = 0; i < tree->nodes; i++)
        reweigh(tree->below[i], tree->classes, factor);
}

/* Takes one step towards the trace's shares, from those that were measured in twins. */
static void rake_trees(ss_packet_model *model, const ss_meter *trace, const ss_meter *twins)
{
    for (size_t which = 0; which < SS_FIRST_MARK_TREE + model->marks.count; which++)
        rake(&model->tree[which], trace->in_class[which], twins->in_class[which]);
}

typedef struct {
    double gaps;       /* the slot, in mean gaps */
    size_t top_blocks; /* as in ss_delay_goal */
} plan;

/* A few packets to a slot suit most traces. A longer slot keeps bursts whole that come by a clock,
 * as frames of video do. Few top blocks suit a trace that is one or two long bursts. */
static const plan plans[] = {{3, 0}, {10, 16}, {3, 16}};

/* No other plan is tried once the demerit is below this. */
#define GOOD_ENOUGH 0.15
/* With fewer packets, a choice between plans would be one of chance. */
#define FEWEST_TO_CHOOSE 256

/* A model keeps no exact time unless it is told one. */
#define HOUR 3600.0

/* Twins are raked at every simulation, and so many times more once their blueprint is chosen. */
enum { LAST_RAKINGS = 2, MEAN_SIZE_DIGITS = 6 };

/* These bound the time of a simulation. */
enum { PACKETS_OF_TRIAL = 3 << 17, MOST_TWINS = 32 };

/* Each simulation has its own seed, after those of a fit's other trials. */
enum { FIRST_SEED = 3, PLANS = SS_LENGTH(plans) };

typedef struct {
    ss_packet_log *log;
    const ss_watcher *watcher;
    size_t attempt; /* a short trial of each plan, and then the best again */

    /* These are of the attempt in hand. */
    const plan *plan;
    int64_t slot;
    ss_fit *fit;
    ss_packet_model *packets; /* until the fit's model takes them over */
    uint64_t seed;
    ss_delay_goal goal;
    ss_meter trace, twins[2];
} fitter;

static void tell_progress(void *context, double share)
{
    const fitter *f = context;
    if (f->watcher)
        f->watcher->tell(f->watcher->context, ((double)f->attempt + share) / (PLANS + 1));
}

static ss_status meter_twins(fitter *f, const ss_blueprint *blueprint, ss_fluid *fluid,
                             ss_error *err)
{
    size_t length = (size_t)f->fit->model->length;
    size_t twins = ss_min(ss_round_up(PACKETS_OF_TRIAL / ss_max(f->log->kept.count, length) + 1, 2),
                          MOST_TWINS);
    ss_twin_set set = {f->fit->model, blueprint, f->seed++, twins};
    SS_SCRATCH(float, work, twins *length + SS_GRID_LANES, err);
    SS_TRY(ss_meter_twins(f->twins, &f->trace, f->log, set, work, err));
    return fluid ? ss_fluid_waits(&f->goal, work, twins * length, length, fluid, err) : SS_OK;
}

static void delays_in_slots(const fitter *f, const ss_meter *meter, double delay[SS_DELAYS])
{
    ss_measured_delays(meter, delay);
    for (size_t d = 0; d < SS_DELAYS; d++)
        delay[d] /= (double)f->slot;
}

static ss_status simulate(void *context, const ss_blueprint *blueprint, double delay[SS_DELAYS],
                          ss_fluid *fluid, ss_error *err)
{
    fitter *f = context;
    SS_TRY(meter_twins(f, blueprint, fluid, err));
    delays_in_slots(f, f->twins, delay);
    rake_trees(f->packets, &f->trace, f->twins);
    return SS_OK;
}

/* The mean number of packets in the slots of each class, against their work in mean samples. */
static ss_status count_packets(const fitter *f, const double *x, size_t n, ss_curve *curve,
                               ss_error *err)
{
    ss_classes classes;
    double slots[SS_MOST_CLASSES] = {0}, mean = 0;
    SS_SCRATCH(double, sorted, n, err);
    for (size_t t = 0; t < n; t++)
        mean += (sorted[t] = x[t]) / (double)n;
    SS_TRY(ss_find_classes(sorted, n, &classes, NULL, err));
    for (size_t t = 0; t < n; t++) {
        size_t c = ss_class_of(&classes, x[t]);
        slots[c]++;
        curve->from[c] += (x[t] / mean - curve->from[c]) / slots[c];
        curve->to[c] += (ss_slot_totals(f->log, f->slot, t).packets - curve->to[c]) / slots[c];
    }
    curve->count = classes.count;
    return SS_OK;
}

static ss_status fit_slots(fitter *f, double start, ss_error *err)
{
    size_t n = (size_t)(f->log->last / f->slot);
    double last = ss_slot_totals(f->log, f->slot, n).work;
    n += ss_last_slot_counts(last, (f->log->work - last) / (double)n, (double)n);
    ss_fit_settings settings = f->log->settings;
    const ss_watcher watcher = {tell_progress, f};
    settings.axis.slot = (double)f->slot / SS_NANOSECONDS;
    if (isnan(settings.axis.start))
        settings.axis.start = HOUR * round((start + (double)f->log->first / SS_NANOSECONDS) / HOUR);
    if (settings.candidates.tuned) /* the trees hold what higher orders would */
        settings.candidates.most_p = settings.candidates.most_q = 1;

    SS_SCRATCH(double, x, n, err);
    for (size_t t = 0; t < n; t++)
        x[t] = ss_slot_totals(f->log, f->slot, t).work;
    f->goal = (ss_delay_goal){.top_blocks = f->plan->top_blocks,
                              .is_thorough = f->attempt == PLANS,
                              .simulate = simulate,
                              .context = f};
    SS_TRY(count_packets(f, x, n, &f->goal.packets, err));
    f->goal.rate =
        ss_totals_before(f->log, (int64_t)n * f->slot / f->log->tick).packets / (double)n;
    delays_in_slots(f, &f->trace, f->goal.delay);
    return ss_fit_series(
        f->fit, &settings,
        (ss_fit_input){.frames = {x, NULL, n}, .watcher = &watcher, .goal = &f->goal}, err);
}

static ss_status attempt(fitter *f, double start, ss_error *err)
{
    int64_t slots = f->log->last / f->slot;
    if (slots < SS_LEAST_SAMPLES)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the packets span only %d whole slots of %g s, and a fit needs %d; %s",
                       (int)slots, (double)f->slot / SS_NANOSECONDS, SS_LEAST_SAMPLES,
                       f->log->slot ? "give a shorter `slot`" : "their clock is too coarse");
    SS_TRY(ss_require_memory(SS_FIT_BYTES_A_SAMPLE * (double)slots, err));
    SS_ALLOC(f->fit, 1, err);
    f->seed = FIRST_SEED;
    SS_TRY(ss_cut_log(f->log, f->slot, err));
    SS_TRY(ss_learn_packets(f->log, f->slot, &f->packets, err));
    const ss_tree *sizes = &f->packets->tree[SS_SIZE_TREE];
    if (ss_largest_value(sizes) * (double)f->log->packets < f->log->work / 10)
        return SS_FAIL(err, SS_BAD_DATA, "a stray packet has nearly all the bytes; leave it out");
    ss_meter_trace(&f->trace, f->log, f->packets, f->slot);
    ss_status status = fit_slots(f, start, err);
    if (status == SS_BAD_DATA && f->log->slot)
        ss_prefix_message(err, "try another `slot`, or none");
    SS_TRY(status);
    ss_model *model = f->fit->model;
    double delay[SS_DELAYS];
    for (int i = 0; i < LAST_RAKINGS; i++)
        SS_TRY(simulate(f, model->blueprint, delay, NULL, err));
    SS_TRY(meter_twins(f, model->blueprint, NULL, err));
    ss_compare_packets(&f->trace, f->twins, &f->fit->packet_check);
    if (!(f->fit->packet_check.rate.twin > f->fit->packet_check.rate.trace / 10))
        return SS_FAIL(err, SS_BAD_DATA, "the packets fill too few slots of %g s to be fitted",
                       model->axis.slot);
    f->packets->mean_size = ss_to_digits(
        ss_model_mean(model) / model->axis.slot / f->fit->packet_check.rate.twin, MEAN_SIZE_DIGITS);
    model->packets = f->packets;
    f->packets = NULL;
    return SS_OK;
}

static double demerit(const ss_fit *fit)
{
    return fit ? ss_packet_demerit(&fit->packet_check) : INFINITY;
}

static int64_t slot_of(const ss_packet_log *log, const plan *p)
{
    return log->slot ? log->slot : ss_slot_of_gaps(log, p->gaps);
}

static bool is_new(const ss_packet_log *log, const plan *p)
{
    for (const plan *tried = plans; tried < p; tried++)
        if (slot_of(log, tried) == slot_of(log, p) &&
            (tried->top_blocks == p->top_blocks || log->settings.kind_of_twin == SS_TWIN_GAUSSIAN))
            return false;
    return true;
}

/* A plan by which the packets cannot be fitted drops out, unless it is the last hope. */
static ss_status try_plans(fitter *f, double start, ss_fit **best, ss_error *err)
{
    ss_status status = SS_OK;
    const plan *winner = NULL;
    for (; f->attempt <= PLANS && (status == SS_OK || status == SS_BAD_DATA); f->attempt++) {
        f->plan = f->attempt < PLANS ? &plans[f->attempt] : winner;
        if (!f->plan || !is_new(f->log, f->plan) || demerit(*best) < GOOD_ENOUGH ||
            (*best && f->log->packets < FEWEST_TO_CHOOSE))
            continue;
        f->slot = slot_of(f->log, f->plan);
        status = attempt(f, start, err);
        ss_fit *worse = f->fit;
        if (status == SS_OK && (!*best || demerit(f->fit) < demerit(*best))) {
            worse = *best;
            *best = f->fit;
            winner = f->plan;
        }
        ss_fit_free(worse);
        free(f->packets);
        f->fit = NULL;
        f->packets = NULL;
    }
    return *best && status == SS_BAD_DATA ? SS_OK : status;
}

static ss_status check_log(const ss_packet_log *log, ss_error *err)
{
    if (log->packets < SS_FEWEST_PACKETS)
        return SS_FAIL(err, SS_BAD_DATA, "%d packets are too few: a fit needs %d",
                       (int)log->packets, SS_FEWEST_PACKETS);
    if (log->last == 0)
        return SS_FAIL(err, SS_BAD_DATA, "all the packets have the same time");
    if (log->work == 0)
        return SS_FAIL(err, SS_BAD_DATA, "all the packets have a size of 0");
    return SS_OK;
}

ss_status ss_fit_packets(ss_fit **fit, ss_packet_log *log, double start, const ss_watcher *watcher,
                         ss_error *err)
{
    ss_fit *best = NULL;
    ss_notes hidden = {0};
    SS_TRY(check_log(log, err));
    if (!log->settings.keep_marks)
        SS_TRY(ss_hide_identifiers(log, &hidden, err));
    SS_SCRATCH(fitter, f, 1, err);
    f->log = log;
    f->watcher = watcher;
    ss_status status = try_plans(f, start, &best, err);
    if (status == SS_OK) {
        for (size_t i = 0; i < hidden.count; i++)
            ss_add_note(&best->warnings, SS_CAUSE_OTHER, "%s", hidden.note[i].message);
        ss_warn_of_packet_errors(&best->packet_check, &log->marks, &best->warnings);
        status = ss_finish_fit(best, err);
    }
    SS_RETURN_BUILT(status, fit, best, ss_fit_free);
}
