/* A token bucket, whose burst is the buffer. The backlog is the tokens that it lacks. */
#include "queue/server.h"

static const ss_param bucket_options[] = {SS_QUEUE_OPTIONS, SS_EVENT_INPUT_OPTIONS, {0}};

static ss_status step_bucket(ss_server *s, ss_chunk in, ss_outcome *out, double *sums,
                             ss_error *err)
{
    (void)err;
    for (size_t i = 0; i < in.n; i++) {
        double refill = fmin(s->backlog, s->rate * in.time[i]), found = s->backlog - refill;
        bool fits = ss_has_room(s, found, in.work[i]);
        s->backlog = found + (fits ? in.work[i] : 0);
        sums[SS_SERVED] += refill;
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : in.work[i];
        sums[fits ? SS_ADMITTED : SS_DROPPED]++;
    }
    return SS_OK;
}

const ss_queue_type ss_bucket_queue = {
    .about = {.name = "bucket",
              .summary = "a token bucket that fills at `rate`, and whose burst is `buffer`",
              .params = bucket_options,
              .advice = "for rate limiters and policers"},
    .drops_whole = true,
    .has_sizes = true,
    .discipline = SS_POLICED,
    .step = step_bucket,
};
