/* Intervals for a queue's results, whether they can be trusted, and when a run may stop. */
#include "queue/run.h"

#include "core/fft.h"
#include "core/host.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

/* Batches are joined into at least this many groups, and fewer than twice as many. */
enum { MEAN_GROUPS = 32, TEST_GROUPS = 128, SPECTRAL_GROUPS = 256 };
enum { SPECTRAL_POINTS = 50, TERMS = 3 };

#define CORRELATION_SCORE 2.5
#define LEAST_EFFECTIVE_GROUPS 5.0
/* Of the estimate itself. Beyond this a correction for skew cannot be relied on. */
#define LARGEST_SKEWNESS 0.45
/* A queue with independent input forgets within a run. So it gets no more than this d, which
 * doubles the error. */
#define OWN_MEMORY 0.2

typedef struct {
    size_t count, occupied;
    double effective; /* how many equal groups would be as uneven as these */
    /* The linear part of each group's ratio, less the value. */
    double residual[2 * SPECTRAL_GROUPS];
} groups;

/* Every batch is in a group, the unfinished one too, so the groups differ a little in size. */
static void regroup(const ss_batches *b, size_t top, size_t bottom, double value, size_t least,
                    groups *g)
{
    size_t rows = b->count + 1;
    double weight = 0, sum = 0, squares = 0;
    *g = (groups){.count = b->count / (b->count / least)};
    for (size_t i = 0; i < g->count; i++) {
        double above = 0, below = 0;
        size_t end = i + 1 < g->count ? (i + 1) * b->count / g->count : rows;
        for (size_t row = i * b->count / g->count; row < end; row++) {
            above += b->sums[row * b->width + top];
            below += b->sums[row * b->width + bottom];
        }
        g->occupied += above != 0;
        g->residual[i] = above - value * below;
        weight += below / (double)g->count;
        sum += above / value;
        squares += pow(above / value, 2);
    }
    g->effective = sum * sum / squares;
    for (size_t i = 0; i < g->count; i++)
        g->residual[i] /= weight;
}

/* Heidelberger and Welch: fit a parabola to the log of the periodogram averaged in pairs, whose
 * bias is -0.270 and variance 0.645, and read off the spectrum at frequency 0. */
static ss_status spectral_variance(const groups *g, double *variance, double *freedom,
                                   ss_error *err)
{
    double power[SPECTRAL_GROUPS + 1], normal[TERMS * TERMS] = {0}, right[TERMS] = {0}, at_zero = 0;
    SS_TRY(ss_periodogram(g->residual, g->count, 0, 1, power, err));
    for (size_t k = 1; k <= SPECTRAL_POINTS; k++) {
        double f = (4 * (double)k - 1) / (4 * SPECTRAL_POINTS);
        double y = log((power[2 * k - 1] + power[2 * k]) / 2) + 0.270;
        for (int i = 0; i < TERMS; i++) {
            right[i] += pow(f, i) * y;
            for (int j = 0; j < TERMS; j++)
                normal[i * TERMS + j] += pow(f, i + j);
        }
    }
    ss_invert(normal, TERMS);
    for (int i = 0; i < TERMS; i++)
        at_zero += normal[i] * right[i];
    double log_variance = 0.645 * normal[0];
    *variance = exp(at_zero - log_variance / 2);
    *freedom = 2 / expm1(log_variance);
    return SS_OK;
}

/* The input shows long memory far more surely than the noisy output does. A run at a low level is
 * also a steady one, so the interval is even in the logarithm. */
static ss_status allow_for_memory(const ss_batches *b, size_t top, const groups *g, double t,
                                  const ss_evidence *input, ss_interval *interval, ss_error *err)
{
    double memory;
    SS_TRY(ss_batches_memory(b, top, &memory, err));
    memory = input->correlated ? fmax(memory, input->memory) : fmin(memory, OWN_MEMORY);
    double reach = t * ss_error_of_groups(g->residual, g->count, memory);
    interval->below = -interval->value * expm1(-reach / interval->value);
    interval->above = interval->value * expm1(reach / interval->value);
    interval->remark = SS_REMARK_CORRELATED;
    return SS_OK;
}

static ss_status ratio_interval(const ss_station *s, const ss_evidence *input, size_t top,
                                size_t bottom, ss_interval *interval, ss_error *err)
{
    SS_QUIET_GSL;
    const ss_batches *b = &s->batches;
    const ss_queue_settings *settings = &s->plan->settings;
    double total = ss_batches_total(b, bottom);
    double value = total > 0 ? ss_batches_total(b, top) / total : NAN;
    *interval = (ss_interval){.value = value,
                              .below = NAN,
                              .above = NAN,
                              .remark = value > 0 ? SS_REMARK_TOO_FEW : SS_REMARK_NONE_OBSERVED};
    if (!(value > 0) || b->count < SPECTRAL_GROUPS)
        return SS_OK;

    groups g;
    regroup(b, top, bottom, value, TEST_GROUPS, &g);
    double root = sqrt((double)g.count);
    bool correlated =
        input->correlated ||
        gsl_stats_lag1_autocorrelation(g.residual, 1, g.count) * root > CORRELATION_SCORE;
    double skewness = gsl_stats_skew(g.residual, 1, g.count) / root;
    regroup(b, top, bottom, value, MEAN_GROUPS, &g);
    if (g.effective < LEAST_EFFECTIVE_GROUPS) {
        interval->remark = SS_REMARK_FEW_BURSTS;
        return SS_OK;
    }
    bool rare = 4 * g.occupied < 3 * g.count;
    double variance = gsl_stats_variance(g.residual, 1, g.count), freedom = (double)g.count - 1;
    if (settings->analysis == SS_SPECTRAL && !rare && !correlated) {
        regroup(b, top, bottom, value, SPECTRAL_GROUPS, &g);
        SS_TRY(spectral_variance(&g, &variance, &freedom, err));
    }
    if (!(sqrt(variance) > 1e-12 * value)) {
        interval->remark = rare ? SS_REMARK_TOO_FEW : SS_REMARK_CONSTANT;
        return SS_OK;
    }
    double t = gsl_cdf_tdist_Qinv((1 - settings->confidence) / 2, freedom),
           se = sqrt(variance / (double)g.count);
    /* A run that has missed the rare long queues is both low and narrow: Johnson's correction. */
    interval->below = t * se;
    interval->above = (t + fmax(skewness, 0) * (2 * t * t + 1) / 6) * se;
    interval->remark = skewness > LARGEST_SKEWNESS ? SS_REMARK_SKEWED : SS_REMARK_NONE;
    if (correlated)
        SS_TRY(allow_for_memory(b, top, &g, t, input, interval, err));
    interval->remark = rare ? SS_REMARK_RARE : interval->remark;
    return SS_OK;
}

/* The number of batches to delete from the start, by White's rule: that which leaves the least
 * standard error. */
static size_t transient_batches(const ss_batches *b, size_t column)
{
    double sum = 0, squares = 0, least = INFINITY;
    double last = b->sums[(b->count - 1) * b->width + column];
    size_t best = 0;
    for (size_t d = b->count; d-- > 0;) {
        double x = b->sums[d * b->width + column] - last, kept = (double)(b->count - d);
        sum += x;
        squares += x * x;
        double error = (squares - sum * sum / kept) / (kept * kept);
        if (2 * d <= b->count && error <= least) {
            least = error;
            best = d;
        }
    }
    return best;
}

enum { LEAST_FOR_TAIL = 4096 };

#define LARGEST_UNSEEN_SHARE 0.25
#define LONGEST_RUN 1e12

static bool has_random_jobs(const ss_queue_plan *plan)
{
    return plan->service && !plan->type->slotted;
}

static bool lacks_moment(const ss_queue_plan *plan, const ss_input *input, int order)
{
    double n = (double)input->n;
    if (n < LEAST_FOR_TAIL)
        return has_random_jobs(plan) &&
               ss_unseen_share(plan->service, order, LONGEST_RUN) > LARGEST_UNSEEN_SHARE;
    if (has_random_jobs(plan))
        return ss_unseen_share(plan->service, order, n) > LARGEST_UNSEEN_SHARE;
    return ss_tail_index(&input->largest, ss_input_work(input) / n) < order;
}

ss_status ss_weigh_input(const ss_queue_plan *plan, const ss_input *input, ss_evidence *evidence,
                         ss_error *err)
{
    *evidence = (ss_evidence){.input = input,
                              .lacks_second_moment = lacks_moment(plan, input, 2),
                              .lacks_fourth_moment = lacks_moment(plan, input, 4)};
    SS_TRY(ss_input_is_correlated(input, &evidence->correlated, err));
    return evidence->correlated ? ss_input_memory(input, &evidence->memory, err) : SS_OK;
}

/* On a shared link a large job holds up no one for longer than their own time. */
static bool blocks_others(const ss_station *s)
{
    return s->plan->type->discipline != SS_SHARED;
}

/* Whether no run, however long, would give this station an interval for its stopping measure. */
static bool is_beyond_reach(const ss_station *s)
{
    return has_random_jobs(s->plan) &&
           ss_unseen_share(s->plan->service, isinf(s->server.buffer) && blocks_others(s) ? 4 : 2,
                           LONGEST_RUN) > LARGEST_UNSEEN_SHARE;
}

/* Why a value above 0 can have no interval, whatever its batches suggest. */
static ss_remark objection(const ss_station *s, const ss_evidence *e, size_t top, ss_remark remark)
{
    bool endless = isinf(s->server.buffer),
         is_mean = blocks_others(s) && (top == SS_QUEUE || top == SS_WAIT || top == SS_RESPONSE);
    if (endless && ss_input_load(e->input, ss_total_rate(&s->server)) >= 1)
        return SS_REMARK_OVERLOADED;
    if (endless && is_mean && s->server.servers <= 1 && has_random_jobs(s->plan) &&
        isinf(ss_dist_variance(s->plan->service)))
        return SS_REMARK_INFINITE;
    /* An overloaded queue never empties, and then loses in every batch from one burst. */
    if ((top == SS_LOST || top == SS_DROPPED) && s->bursts < SS_LEAST_BURSTS &&
        remark == SS_REMARK_RARE)
        return SS_REMARK_FEW_BURSTS;
    /* Under long memory that is the graver fault, and the tail of the input is less sure. */
    if ((endless && is_mean ? e->lacks_fourth_moment : e->lacks_second_moment) &&
        remark != SS_REMARK_FEW_BURSTS && (has_random_jobs(s->plan) || !e->correlated))
        return SS_REMARK_HEAVY_TAIL;
    return SS_REMARK_NONE;
}

ss_status ss_judge_ratio(const ss_station *s, const ss_evidence *evidence, size_t top,
                         size_t bottom, ss_interval *interval, ss_error *err)
{
    SS_TRY(ratio_interval(s, evidence, top, bottom, interval, err));
    ss_remark fault =
        interval->value > 0 ? objection(s, evidence, top, interval->remark) : SS_REMARK_NONE;
    if (fault != SS_REMARK_NONE)
        *interval =
            (ss_interval){.value = interval->value, .below = NAN, .above = NAN, .remark = fault};
    return SS_OK;
}

ss_status ss_judge_mean(const ss_station *s, const ss_evidence *evidence, size_t column,
                        ss_interval *interval, ss_error *err)
{
    if (column == SS_LOST && !s->plan->type->drops_whole)
        return ss_judge_ratio(s, evidence, SS_LOST, SS_AT_RISK, interval, err);
    size_t bottom = column == SS_WAIT || column == SS_RESPONSE || column == SS_SLOWDOWN
                        ? SS_ADMITTED
                        : SS_ARRIVED;
    return ss_judge_ratio(s, evidence, column == SS_LOST ? SS_DROPPED : column, bottom, interval,
                          err);
}

enum { FIRST_CHECK = 8192, GIVING_UP = 1 << 22 };

ss_stopping ss_stopping_start(const ss_queue_settings *settings)
{
    bool sequential = !isnan(settings->precision);
    return (ss_stopping){.next_check = settings->warmup > 0 ? (uint64_t)settings->warmup
                                       : sequential         ? FIRST_CHECK
                                                            : UINT64_MAX,
                         .past_transient =
                             isnan(settings->warmup) ? !sequential : settings->warmup == 0,
                         .done = settings->theory_only};
}

/* A warm-up goes whole. Otherwise the transient is over once White's rule puts its end in the
 * first quarter, and that quarter goes: a cut at the rule's own point would favour a low start. */
static void end_transient(ss_stopping *stop, ss_station *stations, size_t count, uint64_t n)
{
    bool fixed = !isnan(stations->plan->settings.warmup);
    size_t quarter = stations->batches.count / 4;
    for (size_t i = 0; !fixed && i < count; i++)
        if (transient_batches(&stations[i].batches, SS_QUEUE) > quarter)
            return;
    stop->deleted = fixed ? n : quarter * stations->batches.size;
    stop->past_transient = true;
    for (size_t i = 0; i < count; i++)
        ss_station_forget(&stations[i], fixed ? SIZE_MAX : quarter);
}

ss_status ss_stopping_check(ss_stopping *stop, ss_station *stations, size_t count,
                            const ss_input *input, ss_error *err)
{
    uint64_t n = input->n;
    double precision = stations->plan->settings.precision;
    bool sequential = !isnan(precision);
    stop->next_check = sequential ? n + ss_max(n / 4, FIRST_CHECK / 2) : UINT64_MAX;
    bool passes = sequential && stop->past_transient;
    if (!stop->past_transient)
        end_transient(stop, stations, count, n);
    if (!sequential)
        return SS_OK;
    ss_evidence evidence;
    SS_TRY(ss_weigh_input(stations->plan, input, &evidence, err));
    for (ss_station *s = stations; s < stations + count; s++) {
        ss_interval i;
        SS_TRY(
            ss_judge_mean(s, &evidence, ss_stopping_measure(s->plan, s->server.buffer), &i, err));
        passes &= i.remark == SS_REMARK_NONE && i.above <= precision * i.value;
        stop->done |= n >= GIVING_UP && (i.remark == SS_REMARK_OVERLOADED || is_beyond_reach(s));
    }
    /* A run that is low by chance is the first to look precise; a second check lets it catch up. */
    stop->reached = passes && stop->passed_last_check;
    stop->passed_last_check = passes;
    stop->done |= stop->reached;
    return SS_OK;
}
