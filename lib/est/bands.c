#include "est/bands.h"

#include "core/interpolate.h"
#include "core/kernels.h"
#include "core/memory.h"

#include <math.h>

/* A band is a sixth as wide as its first frequency, which holds a power law to 1e-8. */
enum { NARROWNESS = 6, FINE_BANDS = 128, CHUNK = 1024 };

ss_node ss_node_at(double w, double count, double power, double square)
{
    return (ss_node){w, cos(w), sin(w), log(w), log(2 * sin(w / 2)), count, power, square};
}

/* The sums of t^p, I t^p and I^2 t^p, as t runs evenly over (-1, 1). */
static void band_moments(const double *power, size_t n, double sums[3][SS_MOMENTS])
{
    double count = (double)n, step = 2 / count, r = 1 / (count * count);
    sums[0][0] = count;
    sums[0][2] = count * (1 - r) / 3;
    sums[0][4] = count * (1 - r) * (3 - 7 * r) / 15;
    for (size_t done = 0; done < n; done += CHUNK) {
        size_t part = ss_min(CHUNK, n - done);
        double squares[CHUNK], partial[SS_MOMENTS], start = step * ((double)done + 0.5) - 1;
        for (size_t i = 0; i < part; i++)
            squares[i] = power[done + i] * power[done + i];
        for (int kind = 1; kind <= 2; kind++) {
            ss_kernels()->moments(kind == 1 ? power + done : squares, part, start, step, partial);
            for (int p = 0; p < SS_MOMENTS; p++)
                sums[kind][p] += partial[p];
        }
    }
}

ss_status ss_bands_init(ss_bands *bands, const double *power, size_t n, size_t last, bool fine,
                        ss_error *err)
{
    double spacing = 2 * M_PI / (double)n;
    ss_interpolator in;
    ss_interpolator_init(&in, SS_MOMENTS);
    *bands = (ss_bands){0};
    for (size_t j = 1, width; j <= last; j += width) {
        width = ss_min(ss_min(j / NARROWNESS, last + 1 - j), fine ? last / FINE_BANDS : last);
        SS_RESERVE(bands->node, bands->capacity, bands->nodes + SS_MOMENTS, err);
        if (width <= SS_MOMENTS) {
            width = 1;
            bands->node[bands->nodes++] =
                ss_node_at(spacing * (double)j, 1, power[j], power[j] * power[j]);
            continue;
        }
        double sums[3][SS_MOMENTS] = {{0}}, weight[3][SS_MOMENTS], half = (double)width / 2;
        band_moments(power + j, width, sums);
        for (int kind = 0; kind < 3; kind++)
            ss_node_weights(&in, sums[kind], weight[kind]);
        for (int i = 0; i < SS_MOMENTS; i++)
            bands->node[bands->nodes++] =
                ss_node_at(spacing * ((double)j - 0.5 + half * (1 + in.node[i])), weight[0][i],
                           weight[1][i], weight[2][i]);
    }
    return SS_OK;
}
