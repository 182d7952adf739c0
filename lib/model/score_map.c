/* A piece is built when a score first falls in it, and checked against the exact quantile. One
 * too steep for a polynomial gets a polynomial for its logarithm; one with a corner, or so flat
 * that rounding could make it fall, is left to the exact quantile. */
#include "model/shaper.h"

#include "model/dist.h"

#include <gsl/gsl_poly.h>

enum { MIDDLE_ROW = SS_PIECE_ROWS / 2, CHECKS = 3 };

#define TOLERANCE 2e-11
#define LEAST_RISE 1e-5

/* An interpolant's error is largest at these places. */
static const double check_at[CHECKS] = {-0.5, 0, 0.5};

void ss_score_map_init(ss_score_map *map, const ss_dist *dist)
{
    map->dist = dist;
    ss_interpolator_init(&map->interpolator, SS_PIECE_TERMS);
    for (int row = 0; row < SS_PIECE_ROWS; row++) {
        bool outside = row == 0 || row == SS_PIECE_ROWS - 1;
        map->kind[row] = outside || dist->family->stepwise ? SS_PIECE_EXACT : SS_PIECE_UNBUILT;
        for (int p = 0; p < SS_PIECE_TERMS; p++)
            map->direct[row][p] = NAN;
    }
}

static void fit(const ss_score_map *map, const double *values, double *polynomial)
{
    ss_interpolate(&map->interpolator, values, polynomial);
    for (int p = 0; p < SS_PIECE_TERMS; p++)
        polynomial[p] = ldexp(polynomial[p], p);
}

static bool agrees(const double *polynomial, const double *exact, double tolerance)
{
    for (int i = 0; i < CHECKS; i++)
        if (!(fabs(gsl_poly_eval(polynomial, SS_PIECE_TERMS, check_at[i]) - exact[i]) <= tolerance))
            return false;
    return true;
}

static ss_piece_kind build(ss_score_map *map, int row)
{
    double values[SS_PIECE_TERMS], exact[CHECKS], centre = row - MIDDLE_ROW;
    for (int i = 0; i < CHECKS; i++)
        exact[i] = ss_dist_at_score(map->dist, (centre + check_at[i]) / SS_PIECES_PER_UNIT);
    double first = exact[0], last = exact[CHECKS - 1], least = fmin(fabs(first), fabs(last));
    if (!(last - first > LEAST_RISE * least) || first * last <= 0)
        return SS_PIECE_EXACT;
    for (int i = 0; i < SS_PIECE_TERMS; i++)
        values[i] = ss_dist_at_score(map->dist,
                                     (centre + map->interpolator.node[i] / 2) / SS_PIECES_PER_UNIT);
    fit(map, values, map->direct[row]);
    if (agrees(map->direct[row], exact, TOLERANCE * least))
        return SS_PIECE_DIRECT;

    map->direct[row][0] = NAN;
    for (int i = 0; i < SS_PIECE_TERMS; i++)
        values[i] = log(values[i]);
    for (int i = 0; i < CHECKS; i++)
        exact[i] = log(exact[i]);
    fit(map, values, map->logarithm[row]);
    return agrees(map->logarithm[row], exact, TOLERANCE) ? SS_PIECE_LOGARITHM : SS_PIECE_EXACT;
}

static double slow_value(ss_score_map *map, const ss_pieces *table, double z)
{
    double place = fmin(fmax((z - table->origin) * table->density, 0), table->last), y;
    int row = (int)lrint(place);
    if (map->kind[row] == SS_PIECE_UNBUILT)
        map->kind[row] = build(map, row);
    if (map->kind[row] == SS_PIECE_LOGARITHM)
        return exp(gsl_poly_eval(map->logarithm[row], SS_PIECE_TERMS, place - row));
    if (map->kind[row] == SS_PIECE_EXACT)
        return ss_dist_at_score(map->dist, z);
    ss_kernels()->pieces(table, &z, 1, &y);
    return y;
}

void ss_score_map_apply(ss_score_map *map, const double *z, size_t n, double *y)
{
    const ss_score_map *built = map;
    ss_pieces table = {-(double)MIDDLE_ROW / SS_PIECES_PER_UNIT, SS_PIECES_PER_UNIT,
                       SS_PIECE_ROWS - 1, built->direct};
    if (!ss_kernels()->pieces(&table, z, n, y))
        return;
    for (size_t i = 0; i < n; i++)
        if (isnan(y[i]))
            y[i] = slow_value(map, &table, z[i]);
}
