/* Each level has the trace's quantiles, but a window that straddles two blocks comes out too
 * smooth, and bursts too short. So the quantiles are stretched away from the mean, by amounts that
 * vary smoothly with the level and with the probability. The last curve restores the marginal, so
 * the stretch changes only how long the peaks last. The amounts, or knobs, are set in a few rounds.
 * Each measures how the misses respond to every knob, and then turns the knobs by a ridge
 * regression of the misses on those slopes. Every trial is a long simulation, so one set of slopes
 * serves for several turns and is mended by each, which ss_least_squares() cannot do. */
#include "fit/twins.h"

/* The numbers in this file are choices, and none is derived from theory. selfsim-accuracy(7) gives
 * the accuracy of the twins that they lead to. */
enum {
    BANDS = 3,        /* knobs along a curve, for its body, its shoulder and its tail */
    MOST_ANCHORS = 6, /* levels that have knobs; every other level does, up to this many */
    MOST_KNOBS = BANDS * MOST_ANCHORS + 1,
    PACKET_MISSES = SS_DELAYS + SS_LOADS + 1,
    MOST_MISSES = SS_DEMANDS + SS_MOST_SCALES + MOST_KNOBS + PACKET_MISSES,
    SHORTER = 6,     /* times, are the runs that give slopes */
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
#define DELAY_MISS 0.03
#define SPREAD_MISS 0.15 /* so that one twin is much like another */
#define RATE_MISS 0.01   /* or quiet slots could be emptied to no cost */
#define USUAL_STRETCH 0.2

/* Twins of packets are tuned to their delays too, and may miss a capacity by so many times more. */
#define SLACK_FOR_DELAYS 4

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
#define DIFFERENCE 0.1

/* The shares to which capacities are found. A trial that may be kept must be much finer than
 * REPORTED_MISS. Those for slopes are the most numerous, and only give a direction. */
#define FINE_SEARCH 3e-3
#define ROUGH_SEARCH 0.02

/* The longest turn with which a round starts, and the shortest to which failures bring it. */
#define FIRST_REACH 0.3
#define LEAST_REACH 0.02

/* A round has stalled if it leaves more than this share of the cost. */
#define STALLED 0.93

/* Tuning ends once the twins are within the trace's own noise, or within `near` if that is less.
 * Delays turn on a few bursts, so their slopes often differ on the two sides of a knob, and both
 * sides must stall. */
typedef struct {
    int rounds, turns, stalls;
    double near;
} patience;

static const patience for_work = {2, 4, 1, 0.02}, for_trial = {2, 4, 1, 0.1},
                      for_delays = {6, 5, 2, 0.05};

/* The part of a fit's progress that the rounds take up. */
#define PROGRESS_BEFORE 0.2
#define PROGRESS_OF_ROUNDS 0.75

typedef struct {
    double knob[MOST_KNOBS], miss[MOST_MISSES], cost;
    ss_needs needs;
    ss_fluid fluid;  /* if there is a goal for delays */
    ss_curve scores; /* as the run has calibrated them */
} trial;

/* A worker's own copy of the blueprint, and its run of that. */
typedef struct {
    ss_blueprint blueprint;
    ss_calibration calibration;
} bench;

typedef struct {
    ss_calibration *calibration;
    bench bench[SS_MOST_FIT_THREADS];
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

static ss_status reorder(const tuner *t, ss_calibration *cal, double knob, ss_error *err)
{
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

static ss_status set_blueprint(const tuner *t, ss_calibration *cal, const trial *at, ss_error *err)
{
    for (size_t level = 0; level < cal->blueprint->splitting.splits; level++)
        stretch_curve(t, at->knob, level, &cal->blueprint->splitting.split[level].curve);
    cal->blueprint->scores = at->scores;
    return cal->input->goal ? reorder(t, cal, at->knob[t->knobs - 1], err) : SS_OK;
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

static ss_status run_trial(const tuner *t, ss_calibration *cal, double tolerance, trial *at,
                           ss_error *err)
{
    const ss_fit_input *input = cal->input;
    double *miss = at->miss, slack = input->goal ? SLACK_FOR_DELAYS : 1;
    SS_TRY(set_blueprint(t, cal, at, err));
    SS_TRY(ss_calibrate_scores(cal, err));
    at->scores = cal->blueprint->scores;
    ss_measure_needs((ss_work){cal->x, cal->n, cal->threads}, input->scales, tolerance * slack,
                     &at->needs);
    for (int d = 0; d < SS_DEMANDS; d++)
        *miss++ = ss_demand_applies(d, input->frames.n) *
                  log_ratio(at->needs.capacity[d], input->needs.capacity[d]) /
                  (d < SS_REPORTED_DEMANDS ? REPORTED_MISS : OTHER_MISS) / slack;
    for (size_t scale = 0; scale < input->scales; scale++) {
        double miss_in_sd = log_ratio(at->needs.sd[scale], input->needs.sd[scale]) / SD_MISS;
        *miss++ = input->goal ? miss_in_sd : miss_in_sd * (1 + miss_in_sd * miss_in_sd / 2);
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
    SS_TRY(set_blueprint(t, t->calibration, at, err));
    SS_TRY(goal->simulate(goal->context, t->calibration->blueprint, delay, &fluid, err));
    for (size_t d = 0; d < SS_DELAYS; d++) {
        double wait = fluid.wait[d];
        t->within[d] = fmax(0, delay[d] - wait);
        t->factor[d] = delay[d] < wait ? delay[d] / wait : 1;
    }
    add_up_misses(t, at);
    return SS_OK;
}

typedef struct {
    tuner *tuner;
    double step;
    trial near[MOST_KNOBS + 1]; /* with each knob turned, and then with none */
} slope_runs;

static ss_status open_bench(bench *b, const ss_calibration *cal, ss_error *err)
{
    const ss_blueprint *own = cal->blueprint;
    b->blueprint = *own;
    b->blueprint.process = NULL;
    SS_ALLOC(b->blueprint.splitting.split, own->splitting.splits, err);
    memcpy(b->blueprint.splitting.split, own->splitting.split,
           own->splitting.splits * sizeof(ss_split));
    SS_TRY(ss_process_farima(&b->blueprint.process, own->process->hurst, own->process->farima.ar, 1,
                             NULL, 0, err));
    SS_TRY(ss_calibration_init(&b->calibration, cal->input, &b->blueprint, SHORTER, err));
    b->calibration.threads = 1;
    return SS_OK;
}

static ss_status try_knob(void *context, size_t knob, unsigned worker, ss_error *err)
{
    slope_runs *s = context;
    bench *b = &s->tuner->bench[worker];
    if (!b->calibration.x)
        SS_TRY(open_bench(b, s->tuner->calibration, err));
    if (knob < s->tuner->knobs)
        s->near[knob].knob[knob] += s->step;
    return run_trial(s->tuner, &b->calibration, ROUGH_SEARCH, &s->near[knob], err);
}

/* All the runs have the same random numbers, so short ones give the slopes well enough. */
static ss_status find_slopes(tuner *t, const trial *at, double step, ss_error *err)
{
    slope_runs s = {.tuner = t, .step = step};
    for (size_t k = 0; k <= t->knobs; k++)
        s.near[k] = *at;
    SS_TRY(ss_for_each(t->calibration->threads, t->knobs + 1, try_knob, &s, err));
    for (size_t k = 0; k < t->knobs; k++)
        for (size_t i = 0; i < t->misses; i++)
            t->slope[i * t->knobs + k] = (s.near[k].miss[i] - s.near[t->knobs].miss[i]) / step;
    return SS_OK;
}

static bool is_near(const tuner *t, const trial *at)
{
    const ss_fit_input *input = t->calibration->input;
    double worst = 0;
    for (size_t d = 0; d < SS_REPORTED_DEMANDS; d++)
        worst = fmax(worst, fabs(at->miss[d]) * REPORTED_MISS);
    for (size_t scale = 0; scale < input->scales; scale++)
        worst = fmax(worst, fabs(at->miss[SS_DEMANDS + scale]) * REPORTED_MISS);
    for (size_t d = 0; input->goal && d < SS_DELAYS; d++)
        worst = fmax(worst, fabs(at->miss[t->misses - PACKET_MISSES + d]) * DELAY_MISS);
    return worst < fmin(input->noise, t->patience.near);
}

/* The turn that the slopes favour, among those that are no longer than the reach. */
static ss_status plan_turn(const tuner *t, const trial *from, double reach, trial *next,
                           ss_error *err)
{
    double excess[MOST_KNOBS], damping = 1;
    do
        SS_TRY(ss_ridge_regression(t->slope, from->miss, t->misses, t->knobs, damping *= 2, excess,
                                   err));
    while (ss_kernels()->dot(excess, excess, t->knobs) > reach * reach);
    *next = *from;
    for (size_t k = 0; k < t->knobs; k++)
        next->knob[k] = fmin(fmax(from->knob[k] - excess[k], -LARGEST_STRETCH), LARGEST_STRETCH);
    return SS_OK;
}

/* Broyden's update: the least change to the slopes that explains this turn. Returns its length. */
static double mend_slopes(tuner *t, const trial *from, const trial *to)
{
    double turn[MOST_KNOBS];
    for (size_t k = 0; k < t->knobs; k++)
        turn[k] = to->knob[k] - from->knob[k];
    double squares = ss_kernels()->dot(turn, turn, t->knobs);
    for (size_t i = 0; i < t->misses && squares > 0; i++) {
        double *slope = t->slope + i * t->knobs;
        double surprise = to->miss[i] - from->miss[i] - ss_kernels()->dot(slope, turn, t->knobs);
        for (size_t k = 0; k < t->knobs; k++)
            slope[k] += surprise * turn[k] / squares;
    }
    return sqrt(squares);
}

static ss_status descend(tuner *t, trial *best, ss_error *err)
{
    double reach = FIRST_REACH;
    for (int i = 0; i < t->patience.turns && !is_near(t, best); i++) {
        trial next;
        SS_TRY(plan_turn(t, best, reach, &next, err));
        SS_TRY(run_trial(t, t->calibration, FINE_SEARCH, &next, err));
        double length = mend_slopes(t, best, &next);
        reach = next.cost < best->cost ? fmax(reach, 1.5 * length) : fmax(length / 2, LEAST_REACH);
        if (next.cost < best->cost)
            *best = next;
    }
    return SS_OK;
}

static ss_status tune(tuner *t, ss_error *err)
{
    const ss_fit_input *input = t->calibration->input;
    trial best = {.needs = input->needs, .scores = t->calibration->blueprint->scores};
    SS_TRY(run_trial(t, t->calibration, FINE_SEARCH, &best, err));
    for (int round = 0, stalls = 0; round < t->patience.rounds && stalls < t->patience.stalls;
         round++) {
        SS_TRY(correct_delays(t, &best, err));
        if (is_near(t, &best))
            break;
        double before = best.cost;
        SS_TRY(find_slopes(t, &best, round % 2 ? -DIFFERENCE : DIFFERENCE, err));
        SS_TRY(descend(t, &best, err));
        stalls = best.cost > STALLED * before ? stalls + 1 : 0;
        ss_tell_progress(input,
                         PROGRESS_BEFORE + PROGRESS_OF_ROUNDS * (round + 1) / t->patience.rounds);
    }
    return set_blueprint(t, t->calibration, &best, err);
}

ss_status ss_stretch_splitting(ss_calibration *calibration, ss_error *err)
{
    const ss_splitting *c = &calibration->blueprint->splitting;
    SS_SCRATCH(tuner, t, 1, err);
    t->calibration = calibration;
    t->patience = for_work;
    if (calibration->input->goal)
        t->patience = calibration->input->goal->is_thorough ? for_delays : for_trial;
    t->anchors = ss_min(MOST_ANCHORS, c->splits / 2 + 1);
    t->knobs = BANDS * t->anchors + (calibration->input->goal != NULL);
    t->order = calibration->blueprint->process->farima.ar[0];
    t->misses = SS_DEMANDS + calibration->input->scales + t->knobs +
                (calibration->input->goal ? PACKET_MISSES : 0);
    for (size_t level = 0; level < c->splits; level++)
        memcpy(t->quantile[level], c->split[level].curve.to, sizeof *t->quantile);
    ss_status status = tune(t, err);
    for (bench *b = t->bench; b < t->bench + SS_LENGTH(t->bench); b++) {
        ss_calibration_release(&b->calibration);
        ss_process_free(b->blueprint.process);
        free(b->blueprint.splitting.split);
    }
    return status;
}
