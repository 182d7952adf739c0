/* Queues of customers who arrive at any time: one server or a pool that serves them in turn, a link
 * that they share, and a token bucket. The buffer counts those in service, and one who leaves at
 * the instant of an arrival makes room for it. */
#include "queue/server.h"

/* A busy period of several jobs may never end, so its clock gathers this much rounding. */
#define CLOCK_TIE 1e-13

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
    SS_EVENT_INPUT_OPTIONS,
    {0},
};

static const ss_param shared_options[] = {
    SS_QUEUE_OPTIONS,
    {"classes", SS_QUANTITIES_AT(ss_queue_settings, classes, SS_SIZE), "(0, inf)",
     "1e4,1e5,1e6,1e7", "a list of the sizes that part the classes of flows"},
    SS_EVENT_INPUT_OPTIONS,
    {0},
};

static const ss_param bucket_options[] = {SS_QUEUE_OPTIONS, SS_EVENT_INPUT_OPTIONS, {0}};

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

static bool has_room(const ss_server *s, double found, double size)
{
    return found + (s->buffer_in_work ? size : 1) <= s->buffer + SS_TIE * size * s->buffer_in_work;
}

static void add_job(ss_server *s, size_t hole, ss_served_job job)
{
    for (; hole > 0 && s->job[(hole - 1) / 2].finish > job.finish; hole = (hole - 1) / 2)
        s->job[hole] = s->job[(hole - 1) / 2];
    s->job[hole] = job;
}

/* The hole sinks to the bottom, which takes no branch that could not be predicted. */
static ss_served_job take_first_job(ss_server *s)
{
    ss_served_job *job = s->job, first = *job;
    size_t hole = 0, left = --s->jobs;
    for (size_t child; (child = 2 * hole + 1) < left; hole = child) {
        child += job[child + 1].finish < job[child].finish;
        job[hole] = job[child];
    }
    add_job(s, hole, job[left]);
    return first;
}

/* As advance(). */
static double advance_pool(ss_server *s, double gap)
{
    double served = 0, now = (s->clock += gap) * (1 + CLOCK_TIE);
    while (s->first < s->end && s->present[s->first].leaves <= now)
        served += s->present[s->first++].size;
    while (s->jobs > 0 && s->job->finish <= now)
        served += take_first_job(s).size;
    s->backlog -= served;
    if (s->jobs == 0)
        s->clock = s->backlog = 0;
    return served;
}

/* The heap has the last job that each busy server has been given. One who must wait takes the place
 * of the first of those to finish, which moves to `present`; so that has one for each who waits. */
static ss_status step_pool(ss_server *s, ss_chunk in, bool sized, ss_outcome *out, double *sums,
                           ss_error *err)
{
    SS_RESERVE(s->job, s->job_capacity, s->jobs + in.n, err);
    size_t admitted = 0;
    for (size_t i = 0; i < in.n; i++) {
        sums[SS_SERVED] += advance_pool(s, in.time[i]);
        bool waits = (double)s->jobs >= s->servers;
        double size = sized ? in.work[i] : 1, wait = waits ? s->job->finish - s->clock : 0;
        double found = s->buffer_in_work ? s->backlog : (double)(s->jobs + s->end - s->first);
        bool fits = s->delay > 0 ? wait <= s->delay * (1 + SS_TIE)
                                 : has_room(s, found - s->servers * s->counts_waiting, size);
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : size;
        if (!fits)
            continue;
        if (waits) {
            ss_served_job before = take_first_job(s);
            s->present[s->end++] = (ss_customer){{before.finish}, before.size};
        }
        double response = wait + in.work[i] / s->rate;
        add_job(s, s->jobs++, (ss_served_job){.finish = s->clock + response, .size = size});
        s->backlog += size;
        sums[SS_WAIT] += out->value[SS_WAIT][admitted] = wait;
        sums[SS_RESPONSE] += out->value[SS_RESPONSE][admitted++] = response;
    }
    sums[SS_ADMITTED] = (double)admitted;
    sums[SS_DROPPED] = (double)(in.n - admitted);
    return SS_OK;
}

static ss_status step(ss_server *server, ss_chunk in, bool sized, ss_outcome *out, double *sums,
                      ss_error *err)
{
    SS_TRY(make_room(server, in.n, err));
    if (server->servers > 0)
        return step_pool(server, in, sized, out, sums, err);
    ss_server s = *server;
    size_t admitted = 0;
    for (size_t i = 0; i < in.n; i++) {
        sums[SS_SERVED] += advance(&s, in.time[i]);
        double size = sized ? in.work[i] : 1;
        double found = s.buffer_in_work ? s.backlog : (double)(s.end - s.first);
        bool fits = has_room(&s, found, size);
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : size;
        if (!fits)
            continue;
        double wait = s.first < s.end ? s.present[s.end - 1].leaves - s.clock : 0;
        double response = wait + in.work[i] / s.rate;
        s.present[s.end++] = (ss_customer){{s.clock + response}, size};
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

static void end_flow(ss_server *s, uint64_t number, double size, double slowdown)
{
    size_t place = s->keeps_order ? s->first + (size_t)(number - s->reported) : s->end++;
    s->present[place] = (ss_customer){{slowdown}, size};
}

/* As advance(). Each of n flows gets the rate over n, so all make the same progress, and they end
 * in the order of their sizes plus the progress at which they came. */
static double advance_flows(ss_server *s, double gap)
{
    double served = 0, now = s->clock + gap;
    while (s->jobs > 0) {
        double each = s->rate / (double)s->jobs,
               next = s->clock + ss_at_least(s->job->finish - s->progress, 0) / each;
        if (next > now * (1 + CLOCK_TIE)) {
            s->progress += (now - s->clock) * each;
            s->clock = now;
            s->backlog -= served;
            return served;
        }
        ss_served_job job = take_first_job(s);
        s->clock = next;
        s->progress = job.finish;
        served += job.size;
        end_flow(s, job.number, job.size,
                 ss_at_least((next - job.arrived) * s->rate / job.size, 1));
    }
    s->clock = s->progress = s->backlog = 0;
    return served;
}

/* `present` holds the flows that are yet to be reported. The slowdown of an empty flow is that of
 * a very small one, which is the number that share the link. */
static ss_status step_shared(ss_server *s, ss_chunk in, ss_outcome *out, double *sums,
                             ss_error *err)
{
    SS_TRY(make_room(s, s->jobs + in.n, err));
    SS_RESERVE(s->job, s->job_capacity, s->jobs + in.n, err);
    for (size_t i = 0; i < in.n; i++) {
        sums[SS_SERVED] += advance_flows(s, in.time[i]);
        double size = in.work[i], found = (double)s->jobs;
        bool fits = has_room(s, found, size);
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : size;
        sums[SS_DROPPED] += !fits;
        if (!fits)
            continue;
        uint64_t number = s->reported + s->end - s->first;
        if (s->keeps_order)
            s->present[s->end++].slowdown = NAN;
        if (size > 0)
            add_job(s, s->jobs++, (ss_served_job){s->progress + size, size, s->clock, number});
        else
            end_flow(s, number, 0, found + 1);
        s->backlog += size;
    }
    if (in.n == 0)
        sums[SS_SERVED] = advance_flows(s, INFINITY);
    size_t n = 0, most = ss_min(in.n > 0 ? in.n : SS_QUEUE_CHUNK, s->end - s->first);
    for (const ss_customer *flow = s->present + s->first; n < most && !isnan(flow[n].slowdown);
         n++) {
        out->size[n] = flow[n].size;
        sums[SS_SLOWDOWN] += out->value[SS_SLOWDOWN][n] = flow[n].slowdown;
        sums[SS_RESPONSE] += out->value[SS_RESPONSE][n] = flow[n].slowdown * flow[n].size / s->rate;
    }
    s->first += n;
    s->reported += n;
    sums[SS_ADMITTED] = (double)n;
    return SS_OK;
}

/* The backlog is the tokens that the bucket lacks, and the buffer is the burst. */
static ss_status step_bucket(ss_server *s, ss_chunk in, ss_outcome *out, double *sums,
                             ss_error *err)
{
    (void)err;
    for (size_t i = 0; i < in.n; i++) {
        double refill = fmin(s->backlog, s->rate * in.time[i]), found = s->backlog - refill;
        bool fits = has_room(s, found, in.work[i]);
        s->backlog = found + (fits ? in.work[i] : 0);
        sums[SS_SERVED] += refill;
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : in.work[i];
        sums[fits ? SS_ADMITTED : SS_DROPPED]++;
    }
    return SS_OK;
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

const ss_queue_type ss_shared_queue = {
    .about = {.name = "shared",
              .summary = "flows that share a link equally, which is processor sharing",
              .params = shared_options,
              .advice = "for the completion times and slowdowns of flows"},
    .drops_whole = true,
    .has_sizes = true,
    .discipline = SS_SHARED,
    .step = step_shared,
};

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
