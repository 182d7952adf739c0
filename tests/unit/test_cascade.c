#include "check.h"
#include "gen/tree.h"

enum { WINDOW = 512, LEVELS = 24 };

typedef double matrix[WINDOW][WINDOW];

static double odd_tap(const ss_cascade_filter *f, int j)
{
    return j < 0 ? -f->g[-j] : f->g[j];
}

/* to = (A from) transposed, where A takes a window of parents to the children of its middle. */
static void refine_rows(const ss_cascade_filter *f, double hurst, matrix from, matrix to)
{
    double gain = exp2(hurst - 1);
    for (int column = 0; column < WINDOW; column++) {
        for (int child = 0; child < WINDOW; child += 2) {
            const double *parent = &from[column][WINDOW / 4 + child / 2];
            double difference = 0;
            for (int j = -f->g_taps; j <= f->g_taps; j++)
                difference += odd_tap(f, j) * parent[-j];
            to[child][column] = gain * (*parent + difference);
            to[child + 1][column] = gain * (*parent - difference);
        }
    }
}

/* Carries the covariance matrix down through the levels, from an exact one. No sampling. */
static double worst_covariance_error(double hurst)
{
    static matrix c, half;
    ss_cascade_filter f = ss_cascade_taps(hurst);
    OK(ss_cascade_design(&f, hurst, &error));
    double acf[WINDOW], noise[WINDOW] = {0}, worst = 0;
    for (int k = 0; k < WINDOW; k++) {
        acf[k] = ss_fgn_acf(hurst, (uint64_t)k);
        for (int j = -f.h_taps; j + k <= f.h_taps; j++)
            noise[k] += f.h[abs(j)] * f.h[abs(j + k)] / 4;
    }
    for (int i = 0; i < WINDOW * WINDOW; i++)
        c[i / WINDOW][i % WINDOW] = acf[abs(i / WINDOW - i % WINDOW)];
    for (int level = 0; level < LEVELS; level++) {
        refine_rows(&f, hurst, c, half);
        refine_rows(&f, hurst, half, c);
        for (int i = 0; i < WINDOW; i++) {
            for (int j = 0; j < WINDOW; j++) {
                c[i][j] += ((i + j) % 2 ? -1 : 1) * noise[abs(i / 2 - j / 2)];
                worst = fmax(worst, fabs(c[i][j] - acf[abs(i - j)]));
            }
        }
    }
    printf("# H = %g: worst covariance error %.2g\n", hurst, worst);
    return worst;
}

TEST(the_covariance_is_within_1e_4_of_fgns)
{
    const double hursts[] = {0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.9, 0.99, 0.99999};
    EACH (h, hursts)
        assert_true(worst_covariance_error(hursts[h]) <= 1e-4);
}

TEST(below_a_half_it_is_within_1e_3)
{
    assert_true(worst_covariance_error(0.1) <= 1e-3);
    assert_true(worst_covariance_error(0.3) <= 1e-3);
}

TEST(the_filters_agree_with_numpy)
{
    ss_cascade_filter f = {.g_taps = 4, .h_taps = 4};
    OK(ss_cascade_design(&f, 0.8, &error));
    NEAR(f.g[1], 0.108139, 1e-6);
    NEAR(f.g[2], -0.004962, 1e-6);
    NEAR(f.h[0], 0.959037, 1e-6);
    NEAR(f.h[1], -0.049573, 1e-6);
}

static void check_stretches(const char *method)
{
    enum { N = 300000 };
    static double whole[N], part[N];
    const uint64_t origins[] = {0, (UINT64_C(1) << 50) - N / 2, (UINT64_C(1) << 62) - N};
    ss_rng rng = seeded(1);
    EACH (o, origins) {
        ss_generator_spec spec = {method, SETTINGS({"H", o == 1 ? 0.3 : 0.8, NULL}),
                                  .skip = origins[o], .threads = 1};
        generate(spec, whole, N);
        for (unsigned trial = 0; trial < 20; trial++) {
            size_t first = ss_rng_bits(&rng) % N, n = 1 + ss_rng_bits(&rng) % (N - first);
            spec.skip = origins[o] + first;
            spec.threads = 1 + trial % 3;
            generate(spec, part, n);
            assert_memory_equal(part, whole + first, n * sizeof *part);
        }
    }
}

TEST(any_stretch_equals_that_of_the_whole)
{
    check_stretches("cascade");
    check_stretches("multiscale");
}

MAIN(CASE(the_covariance_is_within_1e_4_of_fgns), CASE(below_a_half_it_is_within_1e_3),
     CASE(the_filters_agree_with_numpy), CASE(any_stretch_equals_that_of_the_whole))
