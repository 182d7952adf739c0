/* Replications of the twin itself, with no bias. */
#include "loss/way.h"

/* A replication has whole periods of any cycle, and is as long as the trace, within these bounds.
 * Starting a twin costs as much as 20,000 of its slots, so it is made up to WORTH_A_START if the
 * budget still holds MANY. */
#define SHORTEST 1024
#define LONGEST 1e9
#define WORTH_A_START 0x1p18
#define MANY 4096

static size_t counted_plainly(const ss_traffic *t, size_t horizon)
{
    (void)horizon;
    double least = fmax(SHORTEST, fmin(WORTH_A_START, t->budget / (double)t->sources / MANY));
    return ss_in_whole_periods(fmin(fmax(t->model->length, least), LONGEST),
                               fmax(t->blueprint->profile.period, (double)strlen(t->model->gop)));
}

static ss_status prepare(ss_setup *s, ss_error *err)
{
    const ss_traffic *t = s->traffic;
    for (ss_worker *w = s->workers; w < s->workers + t->threads; w++) {
        SS_ALLOC(w->work, SS_TWIN_STRETCH, err);
        SS_TRY(ss_sender_new(&w->sender, t->model, t->blueprint, err));
    }
    return SS_OK;
}

/* Each source starts at a place of its own, and all at the same time of a common cycle. */
static ss_status replicate(const ss_setup *s, ss_worker *w, ss_tally *tally)
{
    const size_t lengths[] = {[SS_FIRST_HALF] = s->design.horizon / 2,
                              [SS_SECOND_HALF] = s->design.horizon / 2,
                              [SS_COUNTED] = s->counted};
    ss_seed seed = {.seed = ss_next_word(&w->choices)};
    uint64_t first = ss_next_word(&w->choices) >> 24;
    ss_probe probe = {.question = s->question};
    for (ss_probe_stage stage = SS_FIRST_HALF; stage <= SS_COUNTED; stage++) {
        for (size_t left = lengths[stage], n; left > 0; left -= n, first += n) {
            n = ss_min(left, SS_TWIN_STRETCH);
            SS_TRY(
                ss_sender_sum(w->sender, seed, s->traffic->sources, first, n, w->work, &w->error));
            ss_probe_feed(&probe, stage, w->work, n);
        }
    }
    ss_record(s, probe.reading, 1, tally);
    return SS_OK;
}

const ss_way_type ss_by_twin = {
    .cost_of_source = 1,
    .counted_plainly = counted_plainly,
    .prepare = prepare,
    .replicate = replicate,
};
