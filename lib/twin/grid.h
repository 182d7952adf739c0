/* Places a value in a table without a search. The cells are evenly spaced within each of 14
 * octaves, so they are finest at the low end, where skewed traffic mostly is. The grid fixes what
 * seeds give. */
#pragma once

#include "core/base.h"

enum { SS_GRID_CELL_BITS = 15, SS_GRID_OCTAVES = 14, SS_GRID_POINTS = (SS_GRID_OCTAVES << 8) + 2 };

#define SS_GRID_TOP ((float)(1 << SS_GRID_OCTAVES))
#define SS_BITS_OF_ONE 0x3f800000U

typedef struct {
    float low, density;
} ss_grid;

static inline ss_grid ss_grid_over(double low, double high)
{
    return (ss_grid){(float)low, (float)((SS_GRID_TOP - 1) / fmax(high - low, 1e-20))};
}

enum { SS_GRID_LANES = 4 };

typedef float ss_floats __attribute__((vector_size(4 * SS_GRID_LANES)));
typedef int32_t ss_integers __attribute__((vector_size(4 * SS_GRID_LANES)));

static inline ss_floats ss_load_floats(const float *x)
{
    ss_floats v;
    memcpy(&v, x, sizeof v);
    return v;
}

/* The cells and the fractions of n values. All three arrays have room for whole vectors. */
static inline void ss_grid_place(ss_grid grid, const float *x, size_t n, int32_t *cell,
                                 float *fraction)
{
    const int32_t most = SS_GRID_OCTAVES << 23;
    for (size_t i = 0; i < n; i += SS_GRID_LANES) {
        ss_floats place = (ss_load_floats(x + i) - grid.low) * grid.density + 1;
        ss_integers key =
            ((ss_integers)place & (place > 1)) - ((int32_t)SS_BITS_OF_ONE & (place > 1));
        key -= (key - most) & (key > most);
        ss_integers cells = key >> SS_GRID_CELL_BITS;
        ss_floats within =
            __builtin_convertvector(key & ((1 << SS_GRID_CELL_BITS) - 1), ss_floats) /
            (1 << SS_GRID_CELL_BITS);
        memcpy(cell + i, &cells, sizeof cells);
        memcpy(fraction + i, &within, sizeof within);
    }
}

/* The value at which a cell starts. */
static inline double ss_grid_point(ss_grid grid, size_t cell)
{
    uint32_t bits = SS_BITS_OF_ONE + ((uint32_t)cell << SS_GRID_CELL_BITS);
    float place;
    memcpy(&place, &bits, sizeof place);
    return grid.low + (place - 1.0) / grid.density;
}
