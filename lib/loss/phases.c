#include "loss/phases.h"

#include "core/kernels.h"

#include <math.h>
#include <string.h>

enum { HALVINGS = 12 };

#define STEEPEST 60.0

static void tilt(const double *work, ss_extent extent, double steepness, ss_phase_law *law)
{
    double weight[SS_MAX_GOP], total = 0, range = extent.max - extent.min;
    for (size_t p = 0; p < law->period; p++)
        total += weight[p] =
            range > 1e-9 * fabs(extent.max) ? exp(steepness * (work[p] - extent.max) / range) : 1;
    law->cost = 0;
    for (size_t p = 0; p < law->period; p++) {
        law->chance[p] = (float)(weight[p] / total);
        law->cost += weight[p] / total * log(weight[p] / total * (double)law->period);
    }
}

void ss_tilt_phases(const ss_model *model, size_t slots, double cost, ss_phase_law *law)
{
    size_t period = law->period = strlen(model->gop);
    double work[SS_MAX_GOP] = {0}, low = log(1e-3), high = log(STEEPEST);
    for (size_t age = 0; age < slots % period; age++)
        work[0] += ss_dist_mean(model->cycle[(period - age) % period]);
    for (size_t p = 1; p < period; p++)
        work[p] = work[p - 1] + ss_dist_mean(model->cycle[p]) -
                  ss_dist_mean(model->cycle[(p + period - slots % period) % period]);
    ss_extent extent = ss_kernels()->extent(work, period);
    tilt(work, extent, cost > 0 ? STEEPEST : 0, law);
    if (cost <= 0 || law->cost <= cost)
        return;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        tilt(work, extent, exp(middle), law);
        *(law->cost < cost ? &low : &high) = middle;
    }
}

/* Whole periods hold every frame once, whatever the place. */
void ss_expected_types(const ss_model *model, const ss_phase_law *law, size_t young, size_t old,
                       double share[SS_FRAME_TYPES])
{
    size_t period = law->period, whole = (old - young) / period, rest = (old - young) % period,
           first = young % period;
    double window = 0; /* the chance that frame i is among the rest */
    memset(share, 0, SS_FRAME_TYPES * sizeof *share);
    for (size_t k = 0; k < rest; k++)
        window += law->chance[(first + k) % period];
    for (size_t i = 0; i < period; i++) {
        share[(unsigned char)model->gop[i]] +=
            ((double)whole + fmax(window, 0)) / (double)(old - young);
        window +=
            (double)law->chance[(i + first + rest) % period] - law->chance[(i + first) % period];
    }
}

size_t ss_pick_phase(const ss_phase_law *law, double u)
{
    size_t p = 0;
    for (; p + 1 < law->period && u >= law->chance[p]; p++)
        u -= law->chance[p];
    return p;
}
