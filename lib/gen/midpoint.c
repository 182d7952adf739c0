/* FBM by halving intervals, then differenced. An interval of 2h steps gets a midpoint whose offset
 * has variance h^2H (1 - 2^(2H-2)). rmd gives all of that to the new point; sra adds half of it to
 * every point, old and new. Either way each step ends with variance 1. */
#include "gen/generator.h"

enum { CHUNK = 1024 };

/* Adds sd times a normal to y[0], y[stride], ... */
static void displace(const ss_address *at, double sd, double *y, size_t stride, size_t count)
{
    double z[CHUNK];
    for (size_t done = 0; done < count; done += CHUNK) {
        size_t n = ss_min(CHUNK, count - done);
        ss_normals_at(at, done, n, z);
        for (size_t i = 0; i < n; i++)
            y[(done + i) * stride] += sd * z[i];
    }
}

static ss_status subdivide(const ss_request *request, bool new_points_only, double **series,
                           ss_error *err)
{
    size_t n = ss_power_of_two_from(request->length);
    SS_ALLOC(*series, n + 1, err);
    double *y = *series, hurst = request->hurst, share = -expm1((2 * hurst - 2) * M_LN2);
    ss_address at = request->random;
    displace(&at, pow((double)n, hurst), y + n, 1, 1);
    for (size_t h = n / 2; h > 0; h /= 2) {
        for (size_t i = h; i < n; i += 2 * h)
            y[i] = (y[i - h] + y[i + h]) / 2;
        double sd = pow((double)h, hurst) * sqrt(share);
        at.channel++;
        if (new_points_only)
            displace(&at, sd, y + h, 2 * h, n / (2 * h));
        else
            displace(&at, sd * M_SQRT1_2, y, h, n / h + 1);
    }
    for (size_t i = 0; i < request->length; i++)
        y[i] = y[i + 1] - y[i];
    return SS_OK;
}

static ss_status make_rmd(const ss_request *request, double **series, ss_error *err)
{
    return subdivide(request, true, series, err);
}

static ss_status make_sra(const ss_request *request, double **series, ss_error *err)
{
    return subdivide(request, false, series, err);
}

static const ss_param options[] = {SS_GAUSSIAN_OPTIONS("(0, 1)"), {0}};

#define ACCURACY "approximate: not stationary, and Whittle's H is 0.02 to 0.07 too low"
#define COST "O(n); 8 to 16 bytes a sample"

const ss_generator_type ss_rmd_generator = {
    .about = {.name = "rmd",
              .summary = "random midpoint displacement",
              .params = options,
              .accuracy = ACCURACY,
              .cost = COST,
              .advice = "to compare with work that used it"},
    .gaussian = true,
    .make = make_rmd,
};

const ss_generator_type ss_sra_generator = {
    .about = {.name = "sra",
              .summary = "successive random addition",
              .params = options,
              .accuracy = ACCURACY,
              .cost = COST,
              .advice = "to compare with work that used it"},
    .gaussian = true,
    .make = make_sra,
};
