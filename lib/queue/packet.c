/* Customers who arrive at any time, and are served in turn by one server or a pool. The buffer
 * counts those in service, and one who leaves at the instant of an arrival makes room for it. */
#include "queue/server.h"

// clang-format off
#define POOL_OPTIONS \
    {"servers", SS_WHOLE_AT(ss_queue_settings, servers), "[1, 1e15]", NULL, \
     "the replicas that share one queue"}, \
    {"waiting", SS_WHOLE_AT(ss_queue_settings, waiting), "[0, 1e15]", NULL, \
     "in place of `buffer`, the most that may wait for a pool"}
// clang-format on

static const ss_param packet_options[] = {
    SS_QUEUE_OPTIONS, POOL_OPTIONS, SS_SERIES_INPUT_OPTIONS(SS_TIME), {0}};

static const ss_param sized_options[] = {
    SS_QUEUE_OPTIONS,
    POOL_OPTIONS,
    {"unit", SS_CHOICE_AT(ss_queue_settings, unit), "packets|bytes", "packets",
     "what the buffer and the queue count"},
    SS_THEORY_OPTION,
    SS_EVENT_INPUT_OPTIONS,
    {0},
};

/* Returns the size of those who leave. */
SS_INLINE double advance(ss_server *s, double gap, bool is_pool)
{
    s->clock += gap;
    double served = 0, now = s->clock + (is_pool ? SS_CLOCK_TIE * s->clock : SS_TIE * gap);
    while (s->first < s->end && s->present[s->first].leaves <= now)
        served += s->present[s->first++].size;
    while (is_pool && s->jobs > 0 && s->job->finish <= now)
        served += ss_take_job(s).size;
    s->backlog -= served;
    if (is_pool ? s->jobs == 0 : s->first == s->end)
        s->clock = s->backlog = 0;
    return served;
}

/* A pool's heap has the last job that each busy server was given. One who must wait takes the place
 * of the first of those to finish, which moves to `present`; so that has one for each who waits. */
SS_INLINE ss_status step(ss_server *server, ss_chunk in, bool sized, bool is_pool, ss_outcome *out,
                         double *sums, ss_error *err)
{
    SS_TRY(ss_make_room_for(server, in.n, err));
    ss_server s = *server;
    size_t admitted = 0;
    for (size_t i = 0; i < in.n; i++) {
        sums[SS_SERVED] += advance(&s, in.time[i], is_pool);
        bool waits = is_pool ? (double)s.jobs >= s.servers : s.first < s.end;
        double size = sized ? in.work[i] : 1, wait = 0;
        if (waits)
            wait = (is_pool ? s.job->finish : s.present[s.end - 1].leaves) - s.clock;
        double found = s.buffer_in_work ? s.backlog : (double)(s.jobs + s.end - s.first);
        bool fits = ss_has_room(&s, is_pool && s.counts_waiting ? found - s.servers : found, size);
        if (is_pool && s.delay > 0)
            fits = wait <= s.delay * (1 + SS_TIE);
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : size;
        if (!fits)
            continue;
        double response = wait + in.work[i] / s.rate;
        ss_served_job job = {.finish = s.clock + response, .size = size},
                      last = is_pool && waits ? ss_take_job(&s) : job;
        if (!is_pool || waits)
            s.present[s.end++] = (ss_customer){{last.finish}, last.size};
        if (is_pool)
            ss_place_job(&s, s.jobs++, job);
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
    return server->servers > 0 ? step(server, in, false, true, out, sums, err)
                               : step(server, in, false, false, out, sums, err);
}

static ss_status step_sized(ss_server *server, ss_chunk in, ss_outcome *out, double *sums,
                            ss_error *err)
{
    return server->servers > 0 ? step(server, in, true, true, out, sums, err)
                               : step(server, in, true, false, out, sums, err);
}

const ss_queue_type ss_packet_queue = {
    .about = {.name = "packet",
              .summary = "times between arrivals, with constant or random service",
              .params = packet_options,
              .advice = "for G/G/1, G/G/k and G/G/k/B"},
    .drops_whole = true,
    .step = step_packets,
};

const ss_queue_type ss_sized_queue = {
    .about = {.name = "trace",
              .summary = "arrival times and sizes, on a link or a pool of `servers`",
              .params = sized_options,
              .advice = "for captures, and logs of requests"},
    .drops_whole = true,
    .has_sizes = true,
    .step = step_sized,
};
