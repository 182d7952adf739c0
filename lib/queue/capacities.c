/* A little more rate saves that much work for each slot of the climb that led to a loss, since the
 * queue was last empty or full. That is the slope for the search. */
#include "queue/search.h"

#include "core/parallel.h"
#include "queue/fluid.h"

/* Sums in single precision are kept this short. */
enum { CHUNK = 2048, MOST_STEPS = 60 };

typedef struct {
    ss_work work;
    size_t parts;
    ss_queue_lanes empty;
    struct {
        double lost[SS_DEMANDS], slope[SS_DEMANDS];
        double total, largest; /* of its work */
    } part[SS_SHARED_PARTS];
} lane_run;

static size_t start_of(const lane_run *r, size_t part)
{
    return ss_part_start(r->work.n, r->parts, part);
}

static void survey_parts(void *context, size_t part, size_t end, unsigned worker)
{
    lane_run *r = context;
    (void)worker;
    for (; part < end; part++) {
        for (size_t first = start_of(r, part), n; first < start_of(r, part + 1); first += n) {
            double x[CHUNK];
            n = ss_min(CHUNK, start_of(r, part + 1) - first);
            ss_kernels()->singles->widen(r->work.x + first, n, x);
            ss_extent e = ss_kernels()->extent(x, n);
            r->part[part].total += e.sum;
            r->part[part].largest = fmax(r->part[part].largest, e.max);
        }
    }
}

static void run_parts(void *context, size_t part, size_t end, unsigned worker)
{
    lane_run *r = context;
    (void)worker;
    for (; part < end; part++) {
        ss_queue_lanes lanes = r->empty;
        double *lost = r->part[part].lost, *slope = r->part[part].slope;
        for (int d = 0; d < SS_DEMANDS; d++)
            lost[d] = slope[d] = 0;
        for (size_t first = start_of(r, part), n; first < start_of(r, part + 1); first += n) {
            n = ss_min(CHUNK, start_of(r, part + 1) - first);
            ss_kernels()->singles->queues(&lanes, r->work.x + first, n);
            for (int d = 0; d < SS_DEMANDS; d++) {
                lost[d] += lanes.lost[d];
                slope[d] += lanes.climbs[d];
            }
        }
    }
}

void ss_find_capacities(ss_work work, const ss_demand demand[SS_DEMANDS], double tolerance,
                        double capacity[SS_DEMANDS])
{
    lane_run r = {.work = work, .parts = work.threads ? SS_SHARED_PARTS : 1};
    unsigned threads = (unsigned)ss_min(ss_max(work.threads, 1), r.parts);
    double total = 0, largest = 0;
    ss_search search[SS_DEMANDS];
    ss_parallel(threads, r.parts, survey_parts, &r);
    for (size_t part = 0; part < r.parts; part++) {
        total += r.part[part].total;
        largest = fmax(largest, r.part[part].largest);
    }
    for (int d = 0; d < SS_DEMANDS; d++) {
        search[d] = (ss_search){.high = largest};
        capacity[d] =
            capacity[d] > 0 && capacity[d] < largest ? capacity[d] : total / (double)work.n;
        r.empty.buffer[d] = (float)demand[d].buffer;
    }
    bool done = total == 0;
    for (int step = 0; step < MOST_STEPS && !done; step++) {
        for (int d = 0; d < SS_DEMANDS; d++)
            r.empty.rate[d] = (float)capacity[d];
        ss_parallel(threads, r.parts, run_parts, &r);
        done = true;
        for (int d = 0; d < SS_DEMANDS; d++) {
            double lost = 0, slope = 0;
            for (size_t part = 0; part < r.parts; part++) {
                lost += r.part[part].lost[d];
                slope += r.part[part].slope[d];
            }
            double excess = lost > 0 ? log(lost / (demand[d].loss * total)) : -INFINITY;
            ss_search_narrow(&search[d], capacity[d], excess > 0);
            double next =
                ss_search_next(&search[d], capacity[d], excess, lost > 0 ? lost / slope : 1);
            /* A small step far from the target only shows how steep the loss is. */
            done &= fabs(next - capacity[d]) <= tolerance * next &&
                    (fabs(excess) < 0.5 || search[d].high - search[d].low <= tolerance * next);
            capacity[d] = next;
        }
    }
}

double ss_share_of_worst_bursts(const float *work, size_t n, double rate, double buffer)
{
    double queue = 0, burst = 0, total = 0, worst = 0, second = 0;
    for (size_t i = 0; i < n; i++) {
        double left = queue + work[i] - rate;
        burst += fmax(0, left - buffer);
        queue = ss_fluid_backlog(left, buffer);
        if (burst > 0 && (queue == 0 || i + 1 == n)) {
            second = fmax(second, fmin(worst, burst));
            worst = fmax(worst, burst);
            total += burst;
            burst = 0;
        }
    }
    return total > 0 ? (worst + second) / total : 0;
}
