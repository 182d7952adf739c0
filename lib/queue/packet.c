/* Queues of customers who arrive at any time. The buffer counts the one in service, and one who
 * leaves at the instant of an arrival makes room for it. */
#include "queue/server.h"

static const ss_param packet_options[] = {SS_QUEUE_OPTIONS, SS_SERIES_INPUT_OPTIONS(SS_TIME), {0}};

static const ss_param sized_options[] = {
    SS_QUEUE_OPTIONS,
    {"unit", SS_CHOICE_AT(ss_queue_settings, unit), "packets|bytes", "packets",
     "what the buffer and the queue count"},
    SS_SAMPLE_UNIT_PARAM(ss_queue_settings),
    {"tick", SS_TIME_AT(ss_queue_settings, tick), "[0, inf)", NULL,
     "the step of a coarse clock, within which the arrivals were spread"},
    {0},
};

static ss_status make_room(ss_server *s, size_t arrivals, ss_error *err)
{
    if (s->first > s->end / 2) {
        memmove(s->present, s->present + s->first, (s->end - s->first) * sizeof *s->present);
        s->end -= s->first;
        s->first = 0;
    }
    SS_RESERVE(s->present, s->capacity, s->end + arrivals, err);
    return SS_OK;
}

/* Returns the size of those who leave. */
static double advance(ss_server *s, double gap)
{
    double served = 0;
    s->clock += gap;
    while (s->first < s->end && s->present[s->first].leaves <= s->clock + SS_TIE * gap)
        served += s->present[s->first++].size;
    s->backlog -= served;
    if (s->first == s->end)
        s->clock = s->backlog = 0;
    return served;
}

static ss_status step(ss_server *server, ss_chunk in, bool sized, ss_outcome *out, double *sums,
                      ss_error *err)
{
    SS_TRY(make_room(server, in.n, err));
    ss_server s = *server;
    size_t admitted = 0;
    for (size_t i = 0; i < in.n; i++) {
        sums[SS_SERVED] += advance(&s, in.time[i]);
        double size = sized ? in.work[i] : 1;
        double found = s.buffer_in_work ? s.backlog : (double)(s.end - s.first);
        bool fits =
            found + (s.buffer_in_work ? size : 1) <= s.buffer + SS_TIE * size * s.buffer_in_work;
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : size;
        if (!fits)
            continue;
        double wait = s.first < s.end ? s.present[s.end - 1].leaves - s.clock : 0;
        double response = wait + in.work[i] / s.rate;
        s.present[s.end++] = (ss_customer){s.clock + response, size};
        s.backlog += size;
        sums[SS_WAIT] += out->value[SS_WAIT][admitted] = wait;
        sums[SS_RESPONSE] += out->value[SS_RESPONSE][admitted++] = response;
    }
    *server = s;
    sums[SS_ADMITTED] = (double)admitted;
    sums[SS_DROPPED] = (double)(in.n - admitted);
    return SS_OK;
}

static ss_status step_packets(ss_server *server, ss_chunk in, ss_outcome *out, double *sums,
                              ss_error *err)
{
    return step(server, in, false, out, sums, err);
}

static ss_status step_sized(ss_server *server, ss_chunk in, ss_outcome *out, double *sums,
                            ss_error *err)
{
    return step(server, in, true, out, sums, err);
}

const ss_queue_type ss_packet_queue = {
    .about = {.name = "packet",
              .summary = "times between arrivals, with constant or random service",
              .params = packet_options,
              .advice = "for G/G/1 and G/G/1/B"},
    .drops_whole = true,
    .step = step_packets,
};

const ss_queue_type ss_sized_queue = {
    .about = {.name = "trace",
              .summary = "arrival times and sizes, on a link of `rate` bytes a second",
              .params = sized_options,
              .advice = "for captures and other packet traces"},
    .drops_whole = true,
    .has_sizes = true,
    .step = step_sized,
};
