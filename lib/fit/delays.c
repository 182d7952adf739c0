#include "fit/delays.h"

#include "core/memory.h"
#include "twin/grid.h"

const double ss_loads[SS_LOADS] = {0.05, 0.2, 0.5};

/* Waits are counted in 32 bins an octave, from 2^-16 slots to 2^32. */
enum { BIN_BITS = 5, BIN_SHIFT = 23 - BIN_BITS, LOWEST_OCTAVE = 127 - 16, BINS = 48 << BIN_BITS };

typedef struct {
    float packets[SS_GRID_POINTS];
    double count[SS_LOADS][BINS];
} tables;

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
    for (size_t bin = BINS; bin-- > 0; packets -= count[bin])
        if (count[bin] > packets)
            return start_of(bin + 1) - (start_of(bin + 1) - start_of(bin)) * packets / count[bin];
    return 0;
}

/* A slot's packets wait for the mean of the backlogs at its two ends. */
ss_status ss_fluid_waits(const ss_delay_goal *goal, const float *work, size_t n,
                         double wait[SS_DELAYS], ss_error *err)
{
    enum { CHUNK = 1024 };
    SS_AUTO tables *t = NULL;
    SS_ALLOC(t, 1, err);
    ss_grid grid = ss_grid_over(0, goal->packets.from[goal->packets.count - 1]);
    for (size_t i = 0; i < SS_GRID_POINTS; i++)
        t->packets[i] = (float)ss_curve_at(&goal->packets, ss_grid_point(grid, i));
    double backlog[SS_LOADS] = {0}, sum[SS_LOADS] = {0}, all = 0;
    for (size_t first = 0; first < n; first += CHUNK) {
        int32_t cell[CHUNK];
        float fraction[CHUNK];
        ss_grid_place(grid, work + first, ss_min(CHUNK, n - first), cell, fraction);
        for (size_t i = 0; i < ss_min(CHUNK, n - first); i++) {
            double packets = t->packets[cell[i]];
            all += packets;
            for (size_t l = 0; l < SS_LOADS; l++) {
                double after = backlog[l] + work[first + i] * ss_loads[l] - 1;
                after = after > 0 ? after : 0;
                double own = (backlog[l] + after) / 2;
                backlog[l] = after;
                if (own > 0) {
                    sum[l] += packets * own;
                    t->count[l][bin_of((float)own)] += packets;
                }
            }
        }
    }
    for (size_t l = 0; l < SS_LOADS; l++) {
        wait[2 * l] = sum[l] / all;
        wait[2 * l + 1] = wait_exceeded_by(t->count[l], (1 - SS_HIGH_DELAY) * all);
    }
    return SS_OK;
}
