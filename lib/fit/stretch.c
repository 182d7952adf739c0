/* Each level has the trace's quantiles, but a window that straddles two blocks comes out too
 * smooth, and bursts too short. So the quantiles are stretched away from the mean, by amounts that
 * vary smoothly with the level and with the probability. The last curve restores the marginal, so
 * the stretch changes only how long the peaks last. The amounts, or knobs, are set in a few rounds.
 * Each measures how the misses respond to every knob, and then turns the knobs by a ridge
 * regression of the misses on those slopes. Every trial is a long simulation, so one set of slopes
 * serves for several turns, which ss_least_squares() cannot do. */
#include "fit/twins.h"

/* The numbers in this file are choices, and none is derived from theory. selfsim-accuracy(7) gives
 * the accuracy of the twins that they lead to. */
enum {
    BANDS = 3,        /* knobs along a curve, for its body, its shoulder and its tail */
    MOST_ANCHORS = 6, /* levels that have knobs; every other level does, up to this many */
    MOST_KNOBS = BANDS * MOST_ANCHORS + 1,
    PACKET_MISSES = SS_DELAYS + SS_LOADS + 1,
    MOST_MISSES = SS_DEMANDS + SS_MOST_SCALES + MOST_KNOBS + PACKET_MISSES,
    TRIES = 4,       /* a round is a trial for each knob and each of these */
    CURVE_DIGITS = 5 /* keeps the model file short, and is far finer than any miss that counts */
};

/* Where the bands peak, in shares of the largest normal score of a curve. They lie above
 * the median, as it is the busy blocks that decide a capacity. */
#define LOWEST_BAND 0.1
#define SPAN_OF_BANDS 0.7

/* A block with less than this share of the mean work is taken to be idle. */
#define IDLE 1e-9

/* The cost is the sum of the squared misses. Each of these, in logarithms, counts as a miss of 1,
 * so the capacities that are reported weigh most. A large miss in an sd counts for more. A knob is
 * a miss too, which keeps it near 0 unless the trace gives a reason to turn it. */
#define REPORTED_MISS 0.015
#define OTHER_MISS 0.04
#define SD_MISS 0.06
#define DELAY_MISS 0.02
#define SPREAD_MISS 0.04 /* so that one twin is much like another */
#define RATE_MISS 0.01   /* or quiet slots could be emptied to no cost */
#define USUAL_STRETCH 0.2

/* Twins of packets are tuned to their delays too, and may miss a capacity by so many times more. */
#define SLACK_FOR_DELAYS 2

/* Delay comes from the longest busy periods, so those twins have one more knob. It adds so many
 * times its value to the inverse hyperbolic tangent of the coefficient that orders the top blocks.
 */
#define ORDER_GAIN 4
#define LOWEST_ORDER (-0.8)
#define HIGHEST_ORDER 0.97

/* Ten times the usual stretch, and a factor of 7.4. The slopes say nothing of what lies beyond. */
#define LARGEST_STRETCH 2

/* The turn of a knob by which its slopes are measured. It must be far wider than the grain of the
 * simulation, and changes its sign in each round, so that the slopes do not always lean one way. */
#define DIFFERENCE 0.05

/* The shares to which capacities are found. A trial that may be kept must be much finer than
 * REPORTED_MISS. Those for slopes are the most numerous, and only give a direction. The last trial
 * is run to leave the curves set, and its capacities are not used. */
#define FINE_SEARCH 1e-3
#define ROUGH_SEARCH 0.02
#define NO_SEARCH 1

/* The penalty on the squared length of a turn. It starts below the 1 / USUAL_STRETCH^2 = 25 that
 * the knobs' own misses add, and each turn that fails makes the next much shorter. */
#define FIRST_DAMPING 10
#define DAMPING_GROWTH 10

/* No further round is worth its time once the cost is that of three misses of 1. */
#define LOW_COST 3

/* A round has stalled if it leaves more than this share of the cost. Delays turn on a few bursts,
 * so their slopes often differ on the two sides of a knob, and both sides must stall. */
typedef struct {
    int rounds;
    double stalled;
    int stalls;
} patience;

static const patience for_work = {4, 0.85, 1}, for_delays = {8, 0.95, 2};

/* The part of a fit's progress that the rounds take up. */
#define PROGRESS_BEFORE 0.2
#define PROGRESS_OF_ROUNDS 0.75

typedef struct {
    double knob[MOST_KNOBS], miss[MOST_MISSES], cost;
    ss_needs needs;
    ss_fluid fluid; /* if there is a goal for delays */
} trial;

typedef struct {
    ss_calibration *calibration;
    patience patience;
    size_t anchors, knobs, misses;
    double order; /* the coefficient before any turn */
    double quantile[SS_MOST_SPLITS][SS_CURVE_KNOTS];
    double slope[MOST_MISSES * MOST_KNOBS]; /* a row of `knobs` for each miss */

    /* A delay of packets is estimated as factor (fluid wait + within). */
    double factor[SS_DELAYS], within[SS_DELAYS];
} tuner;

/* Straight between evenly spaced values, and level beyond them. */
static double hat(double place, size_t anchor, size_t anchors)
{
    return fmax(0, 1 - fabs(fmin(fmax(place, 0), 1) * (double)(anchors - 1) - (double)anchor));
}

static void stretch_curve(const tuner *t, const double *knob, size_t level, ss_curve *curve)
{
    size_t splits = t->calibration->blueprint->splitting.splits;
    for (size_t i = 0; i < SS_CURVE_KNOTS; i++) {
        double q = t->quantile[level][i], stretch = 0,
               height = 2.0 * (double)i / (SS_CURVE_KNOTS - 1) - 1;
        for (size_t k = 0; k < BANDS * t->anchors; k++)
            stretch += knob[k] * hat((double)level / (double)(splits - 1), k / BANDS, t->anchors) *
                       hat((height - LOWEST_BAND) / SPAN_OF_BANDS, k % BANDS, BANDS);
        double value = q > 1 ? 1 + (q - 1) * exp(stretch) : pow(q, exp(stretch));
        curve->to[i] =
            fmax(i ? curve->to[i - 1] : 0, value < IDLE ? 0 : ss_to_digits(value, CURVE_DIGITS));
    }
}

static ss_status reorder(const tuner *t, double knob, ss_error *err)
{
    ss_calibration *cal = t->calibration;
    ss_process **process = &cal->blueprint->process;
    double hurst = ss_process_hurst(*process), ar = tanh(atanh(t->order) + ORDER_GAIN * knob);
    ar = round(1000 * fmin(fmax(ar, LOWEST_ORDER), HIGHEST_ORDER)) / 1000;
    if (ar == (*process)->farima.ar[0])
        return SS_OK;
    ss_calibration_drop_senders(cal);
    ss_process_free(*process);
    *process = NULL;
    return ss_process_farima(process, hurst, &ar, 1, NULL, 0, err);
}

static double log_ratio(double twin, double trace)
{
    return twin > 0 && trace > 0 ? log(twin / trace) : 0;
}

static void find_packet_misses(const tuner *t, const ss_fluid *fluid, double *miss)
{
    const ss_delay_goal *goal = t->calibration->input->goal;
    for (size_t d = 0; d < SS_DELAYS; d++)
        *miss++ =
            log_ratio(t->factor[d] * (fluid->wait[d] + t->within[d]), goal->delay[d]) / DELAY_MISS;
    for (size_t l = 0; l < SS_LOADS; l++)
        *miss++ = fluid->spread[l] > 0
                      ? fluid->spread[l] / (fluid->wait[2 * l] + t->within[2 * l]) / SPREAD_MISS
                      : 0;
    *miss = log_ratio(fluid->rate, goal->rate) / RATE_MISS;
}

/* The misses of packets come last. */
static void add_up_misses(const tuner *t, trial *at)
{
    if (t->calibration->input->goal)
        find_packet_misses(t, &at->fluid, at->miss + t->misses - PACKET_MISSES);
    at->cost = 0;
    for (size_t i = 0; i < t->misses; i++)
        at->cost += at->miss[i] * at->miss[i];
}

static ss_status run_trial(const tuner *t, double tolerance, trial *at, ss_error *err)
{
    ss_calibration *cal = t->calibration;
    const ss_fit_input *input = cal->input;
    double *miss = at->miss;
    for (size_t level = 0; level < cal->blueprint->splitting.splits; level++)
        stretch_curve(t, at->knob, level, &cal->blueprint->splitting.split[level].curve);
    if (input->goal)
        SS_TRY(reorder(t, at->knob[t->knobs - 1], err));
    SS_TRY(ss_calibrate_scores(cal, err));
    ss_measure_needs((ss_work){cal->x, cal->n, input->threads}, input->scales, tolerance,
                     &at->needs);
    for (int d = 0; d < SS_DEMANDS; d++)
        *miss++ = ss_demand_applies(d, input->frames.n) *
                  log_ratio(at->needs.capacity[d], input->needs.capacity[d]) /
                  (d < SS_REPORTED_DEMANDS ? REPORTED_MISS : OTHER_MISS) /
                  (input->goal ? SLACK_FOR_DELAYS : 1);
    for (size_t scale = 0; scale < input->scales; scale++) {
        double miss_in_sd = log_ratio(at->needs.sd[scale], input->needs.sd[scale]) / SD_MISS;
        *miss++ = miss_in_sd * (1 + miss_in_sd * miss_in_sd / 2);
    }
    for (size_t k = 0; k < t->knobs; k++)
        *miss++ = at->knob[k] / USUAL_STRETCH;
    const ss_splitting *c = &cal->blueprint->splitting;
    if (input->goal)
        SS_TRY(ss_fluid_waits(input->goal, cal->x, cal->n, c->top_blocks << c->splits, &at->fluid,
                              err));
    add_up_misses(t, at);
    return SS_OK;
}

/* Makes the estimates of the delays right at this trial. What fluid does not explain is put down to
 * the bursts within slots, which no knob changes. Both come from the same few twins, so that the
 * luck of those cancels. */
static ss_status correct_delays(tuner *t, trial *at, ss_error *err)
{
    const ss_delay_goal *goal = t->calibration->input->goal;
    double delay[SS_DELAYS];
    ss_fluid fluid;
    if (!goal)
        return SS_OK;
    SS_TRY(run_trial(t, FINE_SEARCH, at, err));
    SS_TRY(goal->simulate(goal->context, t->calibration->blueprint, delay, &fluid, err));
    for (size_t d = 0; d < SS_DELAYS; d++) {
        double wait = fluid.wait[d];
        t->within[d] = fmax(0, delay[d] - wait);
        t->factor[d] = delay[d] < wait ? delay[d] / wait : 1;
    }
    add_up_misses(t, at);
    return SS_OK;
}

static ss_status find_slopes(tuner *t, const trial *at, int round, ss_error *err)
{
    double step = round % 2 ? -DIFFERENCE : DIFFERENCE;
    for (size_t k = 0; k < t->knobs; k++) {
        trial near = *at;
        near.knob[k] += step;
        SS_TRY(run_trial(t, ROUGH_SEARCH, &near, err));
        for (size_t i = 0; i < t->misses; i++)
            t->slope[i * t->knobs + k] = (near.miss[i] - at->miss[i]) / step;
        ss_tell_progress(t->calibration->input,
                         PROGRESS_BEFORE + PROGRESS_OF_ROUNDS *
                                               (round + (double)k / (double)t->knobs) /
                                               t->patience.rounds);
    }
    return SS_OK;
}

static ss_status descend(const tuner *t, trial *best, ss_error *err)
{
    double damping = FIRST_DAMPING;
    for (int i = 0; i < TRIES; i++) {
        trial next = *best;
        double excess[MOST_KNOBS];
        SS_TRY(
            ss_ridge_regression(t->slope, best->miss, t->misses, t->knobs, damping, excess, err));
        for (size_t k = 0; k < t->knobs; k++)
            next.knob[k] = fmin(fmax(best->knob[k] - excess[k], -LARGEST_STRETCH), LARGEST_STRETCH);
        SS_TRY(run_trial(t, FINE_SEARCH, &next, err));
        if (next.cost < best->cost)
            *best = next;
        else
            damping *= DAMPING_GROWTH;
    }
    return SS_OK;
}

ss_status ss_stretch_splitting(ss_calibration *calibration, ss_error *err)
{
    const ss_splitting *c = &calibration->blueprint->splitting;
    SS_AUTO tuner *t = NULL;
    trial best = {.needs = calibration->input->needs};
    SS_ALLOC(t, 1, err);
    t->calibration = calibration;
    t->patience = calibration->input->goal ? for_delays : for_work;
    t->anchors = ss_min(MOST_ANCHORS, c->splits / 2 + 1);
    t->knobs = BANDS * t->anchors + (calibration->input->goal != NULL);
    t->order = calibration->blueprint->process->farima.ar[0];
    t->misses = SS_DEMANDS + calibration->input->scales + t->knobs +
                (calibration->input->goal ? PACKET_MISSES : 0);
    for (size_t level = 0; level < c->splits; level++)
        memcpy(t->quantile[level], c->split[level].curve.to, sizeof *t->quantile);
    SS_TRY(run_trial(t, FINE_SEARCH, &best, err));
    SS_TRY(correct_delays(t, &best, err));
    for (int round = 0, stalls = 0; round < t->patience.rounds && best.cost > LOW_COST; round++) {
        double before = best.cost;
        SS_TRY(find_slopes(t, &best, round, err));
        SS_TRY(descend(t, &best, err));
        SS_TRY(correct_delays(t, &best, err));
        stalls = best.cost > t->patience.stalled * before ? stalls + 1 : 0;
        if (stalls == t->patience.stalls)
            break;
    }
    return run_trial(t, NO_SEARCH, &best, err);
}
