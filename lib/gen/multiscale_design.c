/* The error that a level makes passes through the levels below as its samples do, so the output's
 * is at most the sum of each level's times the squared norm of that passage. The lowest levels make
 * most of the samples, so they get most of the tolerance and the shortest filters. Long filters
 * make that bound far too high, and the lowest levels' error is then followed down instead. */
#include "gen/multiscale_design.h"

#include "core/memory.h"
#include "gen/passage.h"
#include "model/scales.h"

#include <math.h>
#include <string.h>

enum { FOLLOWED = 5, USUAL_TAPS = 64 };

/* The relative error allowed at any level, which keeps the variance of long sums right. */
#define LOOSEST 1.5e-4
/* Coefficients lie on this grid, so that the last bits of a design seldom reach them. */
#define GRID 0x1p-26

static float on_grid(double x)
{
    return (float)(GRID * round(x / GRID));
}

static void set_step(ss_multiscale_design *d, int level, const ss_level_filter *f, double growth)
{
    double gain = sqrt(growth) / 2;
    for (int j = 1; j <= f->g_taps; j++)
        d->odd[level][j] = on_grid(gain * f->g[j]);
    for (int j = 0; j <= f->h_taps; j++)
        d->even[level][j] = on_grid(f->h[j] / 2);
    d->step[level] = (ss_single_refinement){.gain = on_grid(gain),
                                            .odd = d->odd[level],
                                            .even = d->even[level],
                                            .odd_taps = f->g_taps,
                                            .even_taps = f->h_taps};
}

static bool alike(const double *a, const double *b, size_t n)
{
    for (size_t k = 0; k < n; k++)
        if (fabs(a[k] - b[k]) > 1e-8)
            return false;
    return true;
}

/* Of the tolerance, over what the level's weight makes of it. */
static double share_of(int level)
{
    static const double shares[] = {0.55, 0.2, 0.1, 0.05};
    return (size_t)level < SS_LENGTH(shares) ? shares[level] : 0.01;
}

static ss_status design_levels(const ss_process *process, int most, double tolerance,
                               ss_multiscale_design *d, ss_error *err)
{
    ss_scales scales;
    ss_status opened = ss_scales_init(&scales, process, ss_lags_for_taps(most), err);
    SS_AUTO double *acf = scales.acf;
    SS_TRY(opened);
    SS_AUTO double *designed_for = NULL;
    SS_AUTO ss_level_filter *lowest = NULL;
    ss_level_filter f = {0};
    double norm = 1, above = 0;
    SS_ALLOC(lowest, SS_TRACED_LEVELS, err);
    SS_ALLOC(designed_for, scales.lags, err);
    d->error = 0;
    for (int level = 0; level < SS_TOP && f.error <= LOOSEST; level++) {
        /* Further up, a passage is that of a smooth curve, and only scales with the level. */
        if (level <= FOLLOWED)
            SS_TRY(ss_passage_norm(d->step, level, &norm, err));
        double allowed = fmin(LOOSEST, tolerance * share_of(level) / (norm * norm));
        if (!alike(acf, designed_for, scales.lags) || (f.error > allowed && f.g_taps < most)) {
            memcpy(designed_for, acf, scales.lags * sizeof *designed_for);
            SS_TRY(ss_design_level(acf, level > FOLLOWED ? f.g_taps : f.g_taps / 2, most, allowed,
                                   &f, err));
        }
        SS_TRY(ss_scales_double(&scales, err));
        set_step(d, level, &f, scales.growth);
        d->error += norm * norm * f.error;
        if (level < SS_TRACED_LEVELS)
            lowest[level] = f;
        else
            above += norm * norm * f.error;
        norm *= sqrt(scales.growth) / 2;
    }
    memcpy(d->top_acf, acf, ss_min(scales.lags, SS_TOP_LAGS) * sizeof *d->top_acf);
    if (!(f.error <= LOOSEST)) {
        d->error = INFINITY;
    } else if (d->error > SS_COVARIANCE_TOLERANCE) {
        SS_TRY(ss_traced_error(d->step, lowest, &d->error, err));
        d->error += above;
    }
    return SS_OK;
}

ss_status ss_design_multiscale(const ss_process *process, ss_multiscale_design *design,
                               ss_error *err)
{
    SS_TRY(design_levels(process, USUAL_TAPS, SS_COVARIANCE_TOLERANCE, design, err));
    if (!(design->error <= SS_COVARIANCE_TOLERANCE))
        SS_TRY(design_levels(process, SS_MOST_ODD_TAPS, SS_COVARIANCE_TOLERANCE / 3, design, err));
    if (design->error <= SS_COVARIANCE_TOLERANCE)
        return SS_OK;
    return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_CANNOT_FOLLOW,
                           "multiscale cannot follow this correlation to within %g with %d taps",
                           SS_COVARIANCE_TOLERANCE, SS_MOST_ODD_TAPS);
}
