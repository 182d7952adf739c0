#include "queue/stopping.h"

#include "queue/judge.h"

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
        if (ss_transient_batches(&stations[i].batches, SS_QUEUE) > quarter)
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
        stop->done |= n >= GIVING_UP && (i.remark == SS_REMARK_OVERLOADED || ss_is_beyond_reach(s));
    }
    /* A run that is low by chance is the first to look precise; a second check lets it catch up. */
    stop->reached = passes && stop->passed_last_check;
    stop->passed_last_check = passes;
    stop->done |= stop->reached;
    return SS_OK;
}
