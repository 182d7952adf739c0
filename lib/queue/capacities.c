/* A little more rate saves that much work for each slot of the climb that led to a loss, since the
 * queue was last empty or full. That is the slope for the search. */
#include "queue/capacities.h"

#include "core/memory.h"
#include "queue/search.h"

#include <math.h>

enum { LANES = 4, VECTORS = SS_DEMANDS / LANES, CHUNK = 2048, MOST_STEPS = 60 };

typedef float floats __attribute__((vector_size(4 * LANES)));
typedef int32_t masks __attribute__((vector_size(4 * LANES)));

static floats where(masks mask, floats x)
{
    return (floats)(mask & (masks)x);
}

static void run_queues(const float *work, size_t n, const ss_demand *demand, const double *rate,
                       double *lost, double *slope)
{
    floats rates[VECTORS], buffers[VECTORS], queue[VECTORS] = {{0}}, climb[VECTORS] = {{0}};
    for (int d = 0; d < SS_DEMANDS; d++) {
        rates[d / LANES][d % LANES] = (float)rate[d];
        buffers[d / LANES][d % LANES] = (float)demand[d].buffer;
        lost[d] = slope[d] = 0;
    }
    for (size_t first = 0; first < n; first += CHUNK) {
        floats excess[VECTORS] = {{0}}, climbs[VECTORS] = {{0}};
        for (size_t i = first, end = ss_min(n, first + CHUNK); i < end; i++) {
#pragma GCC unroll 4
            for (int v = 0; v < VECTORS; v++) {
                floats left = queue[v] + (work[i] - rates[v]), age = climb[v] + 1;
                masks over = left > buffers[v], within = (left > 0) & ~over;
                excess[v] += where(over, left - buffers[v]);
                climbs[v] += where(over, age);
                climb[v] = where(within, age);
                queue[v] = (floats)((within & (masks)left) | (over & (masks)buffers[v]));
            }
        }
        for (int d = 0; d < SS_DEMANDS; d++) {
            lost[d] += excess[d / LANES][d % LANES];
            slope[d] += climbs[d / LANES][d % LANES];
        }
    }
}

void ss_find_capacities(const float *work, size_t n, const ss_demand demand[SS_DEMANDS],
                        double tolerance, double capacity[SS_DEMANDS])
{
    double total = 0, lost[SS_DEMANDS], slope[SS_DEMANDS];
    ss_search search[SS_DEMANDS];
    float largest = 0;
    for (size_t i = 0; i < n; i++) {
        total += work[i];
        largest = work[i] > largest ? work[i] : largest;
    }
    for (int d = 0; d < SS_DEMANDS; d++) {
        search[d] = (ss_search){.high = largest};
        capacity[d] = capacity[d] > 0 && capacity[d] < largest ? capacity[d] : total / (double)n;
    }
    bool done = total == 0;
    for (int step = 0; step < MOST_STEPS && !done; step++) {
        run_queues(work, n, demand, capacity, lost, slope);
        done = true;
        for (int d = 0; d < SS_DEMANDS; d++) {
            double excess = lost[d] > 0 ? log(lost[d] / (demand[d].loss * total)) : -INFINITY;
            ss_search_narrow(&search[d], capacity[d], excess > 0);
            double next = ss_search_next(&search[d], capacity[d], excess,
                                         lost[d] > 0 ? lost[d] / slope[d] : 1);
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
        queue = fmax(0, queue + work[i] - rate);
        burst += fmax(0, queue - buffer);
        queue = fmin(queue, buffer);
        if (burst > 0 && (queue == 0 || i + 1 == n)) {
            second = fmax(second, fmin(worst, burst));
            worst = fmax(worst, burst);
            total += burst;
            burst = 0;
        }
    }
    return total > 0 ? (worst + second) / total : 0;
}
