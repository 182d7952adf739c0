#include "check.h"
#include "gen/tree.h"

#include <gsl/gsl_cdf.h>

enum { SPAN = 384, LEVELS = 9 };

static ss_multiscale_design design;

typedef struct {
    double hurst, ar[2], ma;
    size_t p, q;
    const char *marginal;
    bool fgn;
} model;

static const model models[] = {
    {0.1, .fgn = true},
    {0.2, .fgn = true},
    {0.3, .fgn = true},
    {0.5, .fgn = true},
    {0.6, .fgn = true},
    {0.75, .fgn = true},
    {0.9, .fgn = true},
    {0.99, .fgn = true},
    {.hurst = 0.8},
    {0.8, {0.9}, .p = 1},
    {0.8, {-0.6}, .p = 1},
    {0.6, {0.995}, -0.97, .p = 1, .q = 1},
    {0.7, {1.2, -0.7}, .p = 2},
    {0.9, .ma = -0.8, .q = 1},
    {0.3, {0.5}, .p = 1},
    {0.8, .marginal = "lognormal", .fgn = true},
};

static ss_process *designed(const model *m)
{
    ss_process *process;
    ss_dist *dist;
    OK(m->fgn ? ss_process_fgn(&process, m->hurst, &error)
              : ss_process_farima(&process, m->hurst, m->ar, m->p, &m->ma, m->q, &error));
    if (m->marginal) {
        OK(ss_dist_parse(&dist, m->marginal, &error));
        OK(ss_process_correct_for(process, dist, &error));
        ss_dist_free(dist);
    }
    OK(ss_design_multiscale(process, &design, &error));
    return process;
}

/* A weighted sum of the samples of one level, from number `first`. */
typedef struct {
    double *weight;
    long first, n;
} functional;

/* Rewrites the sum as one of the level above, and returns that of this level's noise. */
static functional lift(functional *f, const ss_single_refinement *s)
{
    long reach = s->odd_taps > s->even_taps ? s->odd_taps : s->even_taps;
    functional up = {NULL, ss_parent_of(f->first) - reach, f->n / 2 + 2 * reach + 2}, noise = up;
    up.weight = ss_alloc((size_t)up.n, sizeof(double), NULL);
    noise.weight = ss_alloc((size_t)up.n, sizeof(double), NULL);
    for (long i = 0; i < f->n; i++) {
        long k = ss_parent_of(f->first + i) - up.first;
        double w = (f->first + i) & 1 ? -f->weight[i] : f->weight[i];
        up.weight[k] += f->weight[i] * s->gain;
        for (long j = 1; j <= s->odd_taps; j++) {
            up.weight[k - j] += w * s->odd[j];
            up.weight[k + j] -= w * s->odd[j];
        }
        for (long j = -s->even_taps; j <= s->even_taps; j++)
            noise.weight[k + j] += w * s->even[labs(j)];
    }
    free(f->weight);
    *f = up;
    return noise;
}

static double product(functional a, functional b)
{
    long first = a.first > b.first ? a.first : b.first,
         end = a.first + a.n < b.first + b.n ? a.first + a.n : b.first + b.n;
    return end <= first ? 0
                        : ss_kernels()->dot(a.weight + first - a.first, b.weight + first - b.first,
                                            (size_t)(end - first));
}

/* The covariance of sums of `size` samples of level 0, at lags in units of that size, exactly. */
static void sums_acf(const ss_process *process, size_t size, size_t lags, double *c)
{
    size_t n = size * (lags + 1);
    double *acf = ss_alloc(n, sizeof *acf, NULL);
    OK(ss_process_acf(process, acf, n, &error));
    for (size_t k = 0; k < lags; k++) {
        c[k] = 0;
        for (long j = 1 - (long)size; j < (long)size; j++)
            c[k] += (double)((long)size - labs(j)) * acf[labs((long)(k * size) + j)];
    }
    free(acf);
}

/* The covariance of some output samples with each of the next SPAN, from the very coefficients that
 * the generator uses and an exact level far above. No sampling. */
static double worst_error(const ss_process *process)
{
    enum { TOP_LAGS = 1200, ORIGINS = 8 };
    static functional sample[SPAN];
    static double covariance[ORIGINS][SPAN], top[TOP_LAGS], acf[SPAN];
    memset(covariance, 0, sizeof covariance);
    EACH (t, sample) {
        sample[t] = (functional){ss_alloc(1, sizeof(double), NULL), (long)t - 3, 1};
        *sample[t].weight = 1;
    }
    for (int level = 0; level < LEVELS; level++) {
        functional noise[SPAN];
        EACH (t, sample)
            noise[t] = lift(&sample[t], &design.step[level]);
        for (size_t i = 0; i < (size_t)ORIGINS * SPAN; i++)
            covariance[i / SPAN][i % SPAN] += product(noise[i / SPAN], noise[i % SPAN]);
        EACH (t, sample)
            free(noise[t].weight);
    }
    sums_acf(process, 1 << LEVELS, TOP_LAGS, top);
    OK(ss_process_acf(process, acf, SPAN, &error));
    double worst = 0;
    for (long o = 0; o < ORIGINS; o++) {
        double spread[TOP_LAGS] = {0};
        functional with_top = {spread, sample[o].first - 2, sample[o].n + 4};
        for (long i = 0; i < with_top.n; i++)
            for (long j = 0; j < sample[o].n; j++)
                spread[i] += sample[o].weight[j] * top[labs(i - 2 - j)] / top[0];
        for (long t = 0; t < SPAN; t++)
            worst = fmax(worst,
                         fabs(covariance[o][t] + product(with_top, sample[t]) - acf[labs(t - o)]));
    }
    EACH (t, sample)
        free(sample[t].weight);
    return worst;
}

TEST(the_covariance_is_within_the_bound_that_is_reported)
{
    EACH (m, models) {
        ss_process *process = designed(&models[m]);
        double worst = worst_error(process);
        printf("# %s, H = %g: %d and %d taps, error %.2g, bound %.2g\n", ss_process_name(process),
               models[m].hurst, design.step->odd_taps, design.step->even_taps, worst, design.error);
        assert_true(worst <= design.error + 1e-6 &&
                    design.error <= 2e-4); /* floats round at 6e-8 */
        ss_process_free(process);
    }
}

/* The variance of a sample of one level, from the noise of all above; the top's share is taken as
 * exact. */
static double variance_at(int level)
{
    functional f = {ss_alloc(1, sizeof(double), NULL), 0, 1};
    double variance = 0;
    *f.weight = 1;
    for (; level < SS_TOP; level++) {
        functional noise = lift(&f, &design.step[level]);
        variance += product(noise, noise);
        free(noise.weight);
    }
    for (long i = 0; i < f.n; i++)
        for (long j = 0; j < f.n; j++)
            variance += labs(i - j) < SS_TOP_LAGS
                            ? f.weight[i] * f.weight[j] * design.top_acf[labs(i - j)]
                            : 0;
    free(f.weight);
    return variance;
}

/* Up to 2^16 the truth is summed from the ACF. At 2^40 it is A m^2H, where rho(k) ends as
 * A H (2H - 1) k^(2H-2). */
TEST(the_variance_of_sums_is_right_up_to_2_to_the_40)
{
    enum { FAR = 1 << 20 };
    static double acf[FAR + 1];
    EACH (m, models) {
        ss_process *process = designed(&models[m]);
        double h = models[m].hurst, scale = 1, truth;
        OK(ss_process_acf(process, acf, FAR + 1, &error));
        for (int level = 0; level <= 40; level++) {
            scale *= level ? 2 * (double)design.step[level - 1].gain : 1;
            if (level == 4 || level == 16)
                sums_acf(process, (size_t)1 << level, 1, &truth);
            else if (level == 40)
                truth = exp2(80 * h) * (h == 0.5 ? 1 : acf[FAR] / ss_fgn_acf(h, FAR));
            else
                continue;
            /* A marginal's correction is still 0.1% short of its limit at the lag FAR. */
            NEAR(scale * scale * variance_at(level) / truth, 1, models[m].marginal ? 3e-3 : 5e-4);
        }
        ss_process_free(process);
    }
}

/* Box and Muller's formula in doubles, from the same random bits. */
static double reference_normal(const ss_address *at, uint64_t number)
{
    uint64_t block = number / 64 * 16 + number % 16, words[2], more[2], pair = number % 64 / 32;
    ss_kernels()->bits(at, block, 1, 1, words);
    ss_kernels()->bits(at, block ^ UINT64_C(1) << 63, 1, 1, more);
    uint32_t leading = (uint32_t)words[pair] >> 1, turn = (uint32_t)(words[pair] >> 32);
    double u = (leading + (leading < 2048 ? (double)more[pair] * 0x1p-64 : 0.5)) * 0x1p-31;
    double angle = (((turn & 0x7fffff) + 0.5) * 0x1p-23 - 0.5) * M_PI_2;
    bool sine = (number / 16 % 2) != (turn >> 30 & 1);
    return sqrt(-2 * log(u)) * (sine ? sin(angle) : cos(angle)) * (turn >> 31 ? -1 : 1);
}

TEST(the_normals_follow_their_formula_on_every_path)
{
    enum { GROUPS = 1001, N = GROUPS * SS_NORMAL_GROUP };
    static float x[N], portable[N];
    const ss_address at = {3, 4, 5};
    size_t beyond = 0;
    for (uint64_t first = (1 << 28) - 500, round = 0; round < 300; round++, first += GROUPS) {
        ss_singles_portable.normals(&at, first, GROUPS, portable);
        for (size_t path = 1; ss_kernel_path(path); path++) {
            ss_kernel_path(path)->singles->normals(&at, first, GROUPS, x);
            assert_memory_equal(x, portable, sizeof x);
        }
        EACH (i, x) {
            beyond += fabsf(portable[i]) > 4;
            if (fabsf(portable[i]) > 3.5 || (round == 0 && fabsf(portable[i]) > 0.05))
                NEAR(portable[i], reference_normal(&at, first * SS_NORMAL_GROUP + i), 2e-6);
        }
    }
    double expected = 300.0 * N * 2 * gsl_cdf_ugaussian_Q(4);
    NEAR((double)beyond, expected, SIGMAS * sqrt(expected));
}

MAIN(CASE(the_covariance_is_within_the_bound_that_is_reported),
     CASE(the_variance_of_sums_is_right_up_to_2_to_the_40),

     CASE(the_normals_follow_their_formula_on_every_path))
