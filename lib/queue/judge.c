#include "queue/judge.h"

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
    return ss_input_is_correlated(input, &evidence->correlated, err);
}

bool ss_is_beyond_reach(const ss_station *s)
{
    return has_random_jobs(s->plan) &&
           ss_unseen_share(s->plan->service, isinf(s->server.buffer) ? 4 : 2, LONGEST_RUN) >
               LARGEST_UNSEEN_SHARE;
}

/* Why a value above 0 can have no interval, whatever its batches suggest. */
static ss_remark objection(const ss_station *s, const ss_evidence *e, size_t top, ss_remark remark)
{
    bool endless = isinf(s->server.buffer),
         is_mean = top == SS_QUEUE || top == SS_WAIT || top == SS_RESPONSE;
    if (endless && ss_input_load(e->input, s->server.rate) >= 1)
        return SS_REMARK_OVERLOADED;
    if (endless && is_mean && has_random_jobs(s->plan) && isinf(ss_dist_variance(s->plan->service)))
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
    const ss_queue_settings *settings = &s->plan->settings;
    SS_TRY(ss_ratio_interval(&s->batches, top, bottom, (ss_analysis_kind)settings->analysis,
                             settings->confidence, interval, err));
    ss_remark fault =
        interval->value > 0 ? objection(s, evidence, top, interval->remark) : SS_REMARK_NONE;
    if (fault != SS_REMARK_NONE)
        *interval =
            (ss_interval){.value = interval->value, .below = NAN, .above = NAN, .remark = fault};
    /* The input shows long memory far more surely than the noisy output does. */
    else if (evidence->correlated &&
             (interval->remark == SS_REMARK_NONE || interval->remark == SS_REMARK_SKEWED))
        interval->remark = SS_REMARK_CORRELATED;
    return SS_OK;
}

ss_status ss_judge_mean(const ss_station *s, const ss_evidence *evidence, size_t column,
                        ss_interval *interval, ss_error *err)
{
    if (column == SS_LOST && !s->plan->type->drops_whole)
        return ss_judge_ratio(s, evidence, SS_LOST, SS_AT_RISK, interval, err);
    size_t bottom = column == SS_WAIT || column == SS_RESPONSE ? SS_ADMITTED : SS_ARRIVED;
    return ss_judge_ratio(s, evidence, column == SS_LOST ? SS_DROPPED : column, bottom, interval,
                          err);
}
