/* Processor sharing. Each of n flows gets the rate over n, so all make the same progress, and they
 * end in the order of their sizes plus the progress at which they came. */
#include "queue/server.h"

static const ss_param shared_options[] = {
    SS_QUEUE_OPTIONS,
    {"classes", SS_QUANTITIES_AT(ss_queue_settings, classes, SS_SIZE), "(0, inf)",
     "1e4,1e5,1e6,1e7", "a list of the sizes that part the classes of flows"},
    SS_EVENT_INPUT_OPTIONS,
    {0},
};

static void end_flow(ss_server *s, uint64_t number, double size, double slowdown)
{
    size_t place = s->keeps_order ? s->first + (size_t)(number - s->reported) : s->end++;
    s->present[place] = (ss_customer){{slowdown}, size};
}

/* Returns the size of those that end. */
static double advance_flows(ss_server *s, double gap)
{
    double served = 0, now = s->clock + gap;
    while (s->jobs > 0) {
        double each = s->rate / (double)s->jobs,
               next = s->clock + ss_at_least(s->job->finish - s->progress, 0) / each;
        if (next > now * (1 + SS_CLOCK_TIE)) {
            s->progress += (now - s->clock) * each;
            s->clock = now;
            s->backlog -= served;
            return served;
        }
        ss_served_job job = ss_take_job(s);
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
    SS_TRY(ss_make_room_for(s, in.n, err));
    for (size_t i = 0; i < in.n; i++) {
        sums[SS_SERVED] += advance_flows(s, in.time[i]);
        double size = in.work[i], found = (double)s->jobs;
        bool fits = ss_has_room(s, found, size);
        sums[SS_QUEUE] += out->value[SS_QUEUE][i] = found;
        sums[SS_LOST] += out->value[SS_LOST][i] = fits ? 0 : size;
        sums[SS_DROPPED] += !fits;
        if (!fits)
            continue;
        uint64_t number = s->reported + s->end - s->first;
        if (s->keeps_order)
            s->present[s->end++].slowdown = NAN;
        if (size > 0)
            ss_place_job(s, s->jobs++, (ss_served_job){s->progress + size, size, s->clock, number});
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

ss_status ss_slowdowns(ss_chunk flows, double rate, double *slowdown, ss_error *err)
{
    ss_server link = {.buffer = INFINITY, .rate = rate, .keeps_order = true};
    ss_status status = SS_OK;
    SS_SCRATCH(ss_outcome, out, 1, err);
    for (size_t fed = 0, n; link.reported < flows.n && status == SS_OK; fed += n) {
        double sums[SS_FIRST_TAIL] = {0}, *next = slowdown + link.reported;
        n = ss_min(flows.n - fed, SS_QUEUE_CHUNK);
        status =
            step_shared(&link, (ss_chunk){flows.work + fed, flows.time + fed, n}, out, sums, err);
        memcpy(next, out->value[SS_SLOWDOWN], (size_t)sums[SS_ADMITTED] * sizeof *next);
    }
    ss_server_release(&link);
    return status;
}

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
