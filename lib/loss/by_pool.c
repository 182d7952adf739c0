/* Replications of a twin whose sources are places in its pool. */
#include "loss/way.h"

static size_t counted_plainly(const ss_traffic *t, size_t horizon)
{
    return ss_in_whole_periods((double)horizon,
                               t->pool->phases > 1 ? t->blueprint->profile.period : 1);
}

static ss_status prepare(ss_setup *s, ss_error *err)
{
    const ss_traffic *t = s->traffic;
    for (ss_worker *w = s->workers; w < s->workers + t->threads; w++) {
        SS_ALLOC(w->work, s->past, err);
        SS_ALLOC(w->pooled, t->sources, err);
    }
    return ss_picker_init(&s->picker, t, s->question,
                          s->design.biased_slots ? s->design.horizon : 0, err);
}

/* Adds the n slots that end at a place, two at a time, which compilers turn into vector code. */
static void add_source(const double *place, size_t n, double *restrict work)
{
    const double *total = place - n;
    size_t t = 0;
    for (; t + 1 < n; t += 2) {
        work[t] += total[t + 1] - total[t];
        work[t + 1] += total[t + 2] - total[t + 1];
    }
    if (t < n)
        work[t] += total[t + 1] - total[t];
}

static ss_status replicate(const ss_setup *s, ss_worker *w, ss_tally *tally)
{
    const ss_pick *pick = ss_pick_places(&s->picker, &w->choices, w->pooled);
    ss_probe probe = {.question = s->question};
    memset(w->work, 0, s->past * sizeof *w->work);
    for (size_t source = 0; source < s->traffic->sources; source++)
        add_source(w->pooled[source], s->past, w->work);
    ss_probe_warm_up(&probe, w->work, s->past - s->counted);
    ss_probe_feed(&probe, SS_COUNTED, w->work + s->past - s->counted, s->counted);
    ss_record(s, probe.reading,
              probe.reading.value > 0 ? ss_weigh_places(&s->picker, pick, w->pooled) : 1, tally);
    return SS_OK;
}

/* Reading a sample takes about an eighth of the time of making it. */
const ss_way_type ss_by_pool = {
    .cost_of_source = 1.0 / 8,
    .cost_of_sum = 1,
    .counted_plainly = counted_plainly,
    .prepare = prepare,
    .replicate = replicate,
};
