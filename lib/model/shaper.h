/* Maps from a normal score to a marginal, as polynomials in short pieces. */
#pragma once

#include "core/kernels.h"
#include "core/solve.h"

#include <selfsim/dist.h>

enum {
    SS_PIECES_PER_UNIT = 8,
    SS_PIECE_ROWS = 2 * 9 * SS_PIECES_PER_UNIT + 1, /* scores from -9 to 9 */
};

typedef enum {
    SS_PIECE_UNBUILT,
    SS_PIECE_DIRECT,
    SS_PIECE_LOGARITHM,
    SS_PIECE_EXACT
} ss_piece_kind;

typedef struct {
    const ss_dist *dist;
    ss_interpolator interpolator;
    double direct[SS_PIECE_ROWS][SS_PIECE_TERMS]; /* gives NaN where the piece is not direct */
    double logarithm[SS_PIECE_ROWS][SS_PIECE_TERMS];
    ss_piece_kind kind[SS_PIECE_ROWS];
} ss_score_map;

void ss_score_map_init(ss_score_map *map, const ss_dist *dist);

/* y[i] = ss_dist_at_score(dist, z[i]) to 1e-10 relative; the arrays do not overlap. */
void ss_score_map_apply(ss_score_map *map, const double *z, size_t n, double *y);

/* A shaper of standard normal scores, for twins. It is quicker on a table of quantiles, and agrees
 * with ss_shaper_new() to about 1e-10 in probability. The shaper is to be freed even on failure. */
ss_status ss_guided_shaper_new(ss_shaper **shaper, const ss_dist *const *cycle, size_t period,
                               ss_error *err);

/* Shapes normal scores, of which the first has this place in the series. The arrays do not overlap.
 */
void ss_shape_scores(ss_shaper *s, uint64_t place, const double *z, size_t n, double *y);
