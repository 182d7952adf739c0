/* Queues in slotted time: q <- max(0, q + a - C). A fluid queue loses what exceeds the buffer,
 * and a frame queue the whole of a frame that would. */
#include "queue/fluid.h"
#include "queue/server.h"

static const ss_param options[] = {
    SS_QUEUE_OPTIONS,
    SS_SLOT_LENGTH_OPTION(ss_queue_settings),
    SS_SERIES_INPUT_OPTIONS(SS_RATE | SS_SIZE),
    {"H", SS_REAL_AT(ss_queue_settings, hurst), "(0, 1)", NULL,
     "the input's Hurst parameter, for Norros's tail"},
    {"sd", SS_QUANTITY_AT(ss_queue_settings, sd, SS_RATE | SS_SIZE), "(0, inf)", NULL,
     "the input's standard deviation, for the same"},
    {0},
};

static ss_status step_fluid(ss_server *server, ss_chunk in, ss_outcome *out, double *sums,
                            ss_error *err)
{
    const ss_kernel_set *kernels = ss_kernels();
    double *queue = out->value[SS_QUEUE], *lost = out->value[SS_LOST];
    (void)err;
    double backlog = server->backlog, rate = server->rate, buffer = server->buffer, served = 0;
    for (size_t i = 0; i < in.n; i++) {
        double capacity = rate * in.time[i], present = backlog + in.work[i];
        double left = backlog + (in.work[i] - capacity);
        served += present < capacity ? present : capacity;
        lost[i] = ss_at_least(left - buffer, copysign(0, buffer));
        queue[i] = backlog = ss_fluid_backlog(left, buffer);
    }
    server->backlog = backlog;
    sums[SS_SERVED] = served;
    sums[SS_QUEUE] = kernels->extent(queue, in.n).sum;
    sums[SS_LOST] = kernels->extent(lost, in.n).sum;
    sums[SS_WAIT] = sums[SS_QUEUE] / server->rate;
    sums[SS_ADMITTED] = (double)in.n;
    return SS_OK;
}

static ss_status step_frames(ss_server *server, ss_chunk in, ss_outcome *out, double *sums,
                             ss_error *err)
{
    double q = server->backlog;
    size_t admitted = 0;
    (void)err;
    for (size_t i = 0; i < in.n; i++) {
        double capacity = server->rate * in.time[i], frame = in.work[i];
        bool fits = q + frame - capacity <= server->buffer + SS_TIE * (q + capacity);
        if (fits) {
            sums[SS_WAIT] += out->value[SS_WAIT][admitted] = q / server->rate;
            q += frame;
            sums[SS_RESPONSE] += out->value[SS_RESPONSE][admitted++] = q / server->rate;
        }
        double served = q < capacity ? q : capacity;
        sums[SS_SERVED] += served;
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = q -= served;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : frame;
    }
    server->backlog = q;
    sums[SS_ADMITTED] = (double)admitted;
    sums[SS_DROPPED] = (double)(in.n - admitted);
    return SS_OK;
}

const ss_queue_type ss_fluid_queue = {
    .about = {.name = "fluid",
              .summary = "work in each slot; what overflows is lost",
              .params = options,
              .advice = "the default, for bytes or cells in slots"},
    .slotted = true,
    .step = step_fluid,
};

const ss_queue_type ss_frame_queue = {
    .about = {.name = "frame",
              .summary = "a frame in each slot; one that does not fit is lost whole",
              .params = options,
              .advice = "for video"},
    .slotted = true,
    .drops_whole = true,
    .step = step_frames,
};
