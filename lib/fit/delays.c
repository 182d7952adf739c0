#include "fit/delays.h"

#include "core/memory.h"
#include "queue/fluid.h"
#include "twin/grid.h"

const double ss_loads[SS_LOADS] = {0.05, 0.2, 0.5};

/* Waits are counted in 32 bins an octave, from 2^-16 slots to 2^32. */
enum { BIN_BITS = 5, BIN_SHIFT = 23 - BIN_BITS, LOWEST_OCTAVE = 127 - 16, BINS = 48 << BIN_BITS };

enum { CHUNK = 1024 };

typedef struct {
    ss_grid grid;
    float packets[SS_GRID_POINTS];
    double all, backlog[SS_LOADS], sum[SS_LOADS], count[SS_LOADS][BINS];
} links;

static size_t bin_of(float wait)
{
    uint32_t bits;
    memcpy(&bits, &wait, sizeof bits);
    return ss_min(ss_max(bits >> BIN_SHIFT, LOWEST_OCTAVE << BIN_BITS) -
                      (LOWEST_OCTAVE << BIN_BITS),
                  BINS - 1);
}

static double start_of(size_t bin)
{
    uint32_t bits = (uint32_t)(bin + (LOWEST_OCTAVE << BIN_BITS)) << BIN_SHIFT;
    float wait;
    memcpy(&wait, &bits, sizeof wait);
    return wait;
}

static double wait_exceeded_by(const double *count, double packets)
{
    for (size_t bin = BINS; bin-- > 0;) {
        if (count[bin] > packets)
            return start_of(bin + 1) - (start_of(bin + 1) - start_of(bin)) * packets / count[bin];
        packets -= count[bin];
    }
    return 0;
}

/* A slot's packets wait for the mean of the backlogs at its two ends. */
static void serve(links *t, const float *work, size_t n)
{
    int32_t cell[CHUNK];
    float fraction[CHUNK];
    ss_grid_place(t->grid, work, n, cell, fraction);
    for (size_t i = 0; i < n; i++)
        t->all += t->packets[cell[i]];
    for (size_t l = 0; l < SS_LOADS; l++) {
        double backlog = t->backlog[l], sum = 0, load = ss_loads[l];
        for (size_t i = 0; i < n; i++) {
            double after = ss_fluid_backlog(backlog + (work[i] * load - 1), INFINITY);
            if (after == 0 && backlog == 0)
                continue;
            double own = (backlog + after) / 2, packets = t->packets[cell[i]];
            backlog = after;
            sum += packets * own;
            t->count[l][bin_of((float)own)] += packets;
        }
        t->backlog[l] = backlog;
        t->sum[l] += sum;
    }
}

ss_status ss_fluid_waits(const ss_delay_goal *goal, const float *work, size_t n, size_t length,
                         ss_fluid *fluid, ss_error *err)
{
    SS_AUTO links *t = NULL;
    double total[SS_LOADS] = {0}, squares[SS_LOADS] = {0}, twins = (double)n / (double)length;
    SS_ALLOC(t, 1, err);
    t->grid = ss_grid_over(0, goal->packets.from[goal->packets.count - 1]);
    for (size_t i = 0; i < SS_GRID_POINTS; i++)
        t->packets[i] = (float)ss_curve_at(&goal->packets, ss_grid_point(t->grid, i));
    for (size_t start = 0; start < n; start += length) {
        for (size_t first = 0; first < length; first += CHUNK)
            serve(t, work + start + first, ss_min(CHUNK, length - first));
        for (size_t l = 0; l < SS_LOADS; l++) {
            total[l] += t->sum[l];
            squares[l] += t->sum[l] * t->sum[l];
            t->sum[l] = 0;
        }
    }
    for (size_t l = 0; l < SS_LOADS; l++) {
        fluid->wait[2 * l] = total[l] / t->all;
        fluid->wait[2 * l + 1] = wait_exceeded_by(t->count[l], (1 - SS_HIGH_DELAY) * t->all);
        fluid->spread[l] = sqrt(fmax(0, twins * squares[l] - total[l] * total[l])) / t->all;
    }
    fluid->rate = t->all / (double)n;
    return SS_OK;
}
