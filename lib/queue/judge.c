#include "queue/judge.h"

ss_status ss_judge_ratio(const ss_station *s, const ss_input *input, size_t top, size_t bottom,
                         ss_interval *interval, ss_error *err)
{
    const ss_queue_settings *settings = &s->plan->settings;
    SS_TRY(ss_ratio_interval(&s->batches, top, bottom, (ss_analysis_kind)settings->analysis,
                             settings->confidence, interval, err));
    /* The input shows long memory far more surely than the noisy output does. */
    if (interval->remark == SS_REMARK_NONE && ss_input_is_correlated(input))
        interval->remark = SS_REMARK_CORRELATED;
    if (isinf(s->server.buffer) && interval->value > 0 && ss_input_load(input, s->server.rate) >= 1)
        *interval = (ss_interval){interval->value, NAN, SS_REMARK_OVERLOADED};
    return SS_OK;
}

ss_status ss_judge_mean(const ss_station *s, const ss_input *input, size_t column,
                        ss_interval *interval, ss_error *err)
{
    if (column == SS_LOST && !s->plan->type->drops_whole)
        return ss_judge_ratio(s, input, SS_LOST, SS_OFFERED, interval, err);
    size_t bottom = column == SS_WAIT || column == SS_RESPONSE ? SS_ADMITTED : SS_ARRIVED;
    return ss_judge_ratio(s, input, column == SS_LOST ? SS_DROPPED : column, bottom, interval, err);
}
