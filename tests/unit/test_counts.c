/* The count processes against their closed forms, over independent replications. All have H = 0.8,
 * and so the tail index 1.4. */
#include "check.h"
#include "gen/discrete.h"

#include <gsl/gsl_randist.h>

#define INDEX 1.4

enum { LENGTH = 40, LAGS = 4 };

/* The mean, and the covariance at the first lags unless it is NULL, at the start and later. */
static void check(const char *method, const ss_setting *settings, double mean,
                  const double *covariance, uint32_t runs)
{
    const size_t starts[] = {0, LENGTH - LAGS};
    tally means[2] = {{0}}, products[2][LAGS] = {{{0}}};
    for (uint32_t run = 0; run < runs; run++) {
        double x[LENGTH];
        generate((ss_generator_spec){method, settings, .seed = {1, run}, .threads = 1}, x, LENGTH);
        EACH (s, starts) {
            count(&means[s], x[starts[s]]);
            for (size_t k = 0; k < LAGS; k++)
                count(&products[s][k], (x[starts[s]] - mean) * (x[starts[s] + k] - mean));
        }
    }
    EACH (s, starts) {
        MEAN_IS(means[s], mean);
        for (size_t k = 0; covariance && k < LAGS; k++)
            MEAN_IS(products[s][k], covariance[k]);
    }
}

/* For a correlation 1 - slope t in continuous time, that of the means over unit slots. */
static double linear_decay(double slope, size_t lag)
{
    return 1 - slope * (lag ? (double)lag : 1.0 / 3);
}

/* No period is shorter than the lags, so the state's correlation is 1 - 2 t / (mean period). */
TEST(onoff_and_pmpp)
{
    double c[LAGS], period = INDEX / (INDEX - 1);
    EACH (k, c)
        c[k] = 3 * 25 * linear_decay(2 / 15.0, k) / 4;
    check("onoff",
          SETTINGS({"on", 15, NULL}, {"off", 15, NULL}, {"slot", 1, NULL}, {"rate", 5, NULL},
                   {"sources", 3, NULL}),
          7.5, c, 40000);
    check("onoff", SETTINGS({"on", 1, NULL}, {"off", 3, NULL}), 25, NULL, 2000);
    EACH (k, c)
        c[k] = 10 * 10 * linear_decay(0.25 * 2 / period, k) + (k ? 0 : 20);
    check("pmpp", SETTINGS({"rate", 40, NULL}, {"rate-ratio", 3, NULL}, {"slot", 0.25, NULL}), 20,
          c, 40000);
    check("pmpp", NULL, 33000, NULL, 1000);
}

/* Within the cutoff A, periods end at the constant rate r = index / A. */
TEST(sfrp_and_fbndp)
{
    double c[LAGS], r = INDEX / 5, rate = r / (1 + exp(-INDEX) / (INDEX - 1)), a = 2 * r;
    EACH (k, c)
        c[k] = 4 * rate * (r - rate + !k);
    check("sfrp", SETTINGS({"cutoff", 5, NULL}, {"slot", 1, NULL}, {"sources", 4, NULL}), 4 * rate,
          c, 100000);
    EACH (k, c) {
        double decay = 2 * (k ? exp(-a * (double)k) * (cosh(a) - 1) : a + expm1(-a)) / (a * a);
        c[k] = 4 * 100 * (1 - rate / r * (1 - decay)) / 4 + (k ? 0 : 20);
    }
    check(
        "fbndp",
        SETTINGS({"cutoff", 5, NULL}, {"slot", 1, NULL}, {"sources", 4, NULL}, {"rate", 10, NULL}),
        20, c, 40000);
}

TEST(every_count_process_takes_a_mean)
{
    const char *const methods[] = {"mginf", "mgip", "pmpp", "fbndp", "sfrp", "onoff"};
    EACH (m, methods)
        check(methods[m], SETTINGS({"mean", 12.5, NULL}), 12.5, NULL, 500);
    check("sfrp", SETTINGS({"mean", 0.3, NULL}, {"gaps", 1, NULL}), 0.3, NULL, 20000);
}

static double occupancy_acf(double knee, size_t lag)
{
    double k = (double)lag;
    return k <= knee ? 1 - k * (INDEX - 1) / (knee * INDEX) : pow(knee / k, INDEX - 1) / INDEX;
}

TEST(mginf_and_mgip_start_stationary)
{
    double c[LAGS];
    EACH (k, c)
        c[k] = 30 * occupancy_acf((INDEX - 1) / (INDEX * 0.15), k);
    NEAR(c[1], 30 * 0.85, 1e-12);
    check("mginf", SETTINGS({"mean", 30, NULL}, {"r1", 0.85, NULL}), 30, c, 2000);
    EACH (k, c)
        c[k] = 0.9 * occupancy_acf(1.0 / 8, k);
    check("mgip", NULL, 0.9, c, 2000);
}

/* Increments have short memory, so long runs pin the ACF down far better than products do. */
TEST(all_compositions_give_the_same_poisson_law)
{
    enum { N = 4000, RUNS = 200 };
    const char *const kinds[] = {"direct", "simple", "mixed"};
    const size_t lags[] = {1, 2, 5, 6, 16, 100};
    EACH (kind, kinds) {
        tally steps[SS_LENGTH(lags)] = {{0}}, shares[5] = {{0}};
        for (uint32_t run = 0; run < RUNS; run++) {
            static double x[N];
            generate(
                (ss_generator_spec){"mginf",
                                    SETTINGS({"mean", 400, NULL}, {"composition", 0, kinds[kind]}),
                                    .seed = {2, run}},
                x, N);
            double squares[SS_LENGTH(lags)] = {0}, hits[SS_LENGTH(shares)] = {0};
            for (size_t t = 100; t < N; t++) {
                EACH (k, lags)
                    squares[k] += pow(x[t] - x[t - lags[k]], 2) / (N - 100);
                EACH (v, hits)
                    hits[v] += (x[t] == 360 + 20 * (double)v) / (N - 100.0);
            }
            EACH (k, lags)
                count(&steps[k], squares[k]);
            EACH (v, hits)
                count(&shares[v], hits[v]);
        }
        EACH (k, lags)
            MEAN_IS(steps[k], 800 * (1 - occupancy_acf(pow(INDEX / 2, 1 / (INDEX - 1)), lags[k])));
        EACH (v, shares)
            MEAN_IS(shares[v], gsl_ran_poisson_pdf(360 + 20 * (unsigned)v, 400));
    }
}

/* Sousa-Vieira and others, Table 2. */
TEST(the_papers_arrival_rates)
{
    const double fixed[] = {337.79, 101.26, 30.96, 14.06};
    ss_composition split = {.service = ss_service_with_r1(0.7, 0.5), .fixed = 4, .geometric = 2};
    NEAR(1024 * split.service.leaving, 512, 1e-9);
    EACH (k, fixed)
        NEAR(512 * ss_service_mass(&split.service, k + 1), fixed[k], 0.01);
    assert_true(ss_fit_geometric(&split, (const uint64_t[]){5, 15}));
    NEAR(512 * split.share[0], 11.99, 0.01);
    NEAR(512 * split.share[1], 14.11, 0.01);
    NEAR(512 * split.rest, 1.82, 0.01);
}

/* Their Table 3: H, r1, and the variates of direct, simple and mixed composition. */
TEST(the_papers_variates_per_sample)
{
    const double table[][5] = {{0.6, 0.1, 14746.6, 25.4, 12.5},
                               {0.9, 0.1, 14746.6, 28.2, 13.8},
                               {0.6, 0.9, 1639.4, 67.9, 27.9},
                               {0.9, 0.9, 1639.4, 76.6, 45.9}};
    EACH (row, table) {
        ss_service service = ss_service_with_r1(table[row][0], table[row][1]);
        double rate = 16384 * service.leaving;
        for (ss_composition_kind kind = SS_DIRECT; kind <= SS_MIXED; kind++) {
            ss_composition split = ss_compose(&service, rate, kind);
            double variates = ss_variates_per_sample(&split, rate);
            printf("# H = %g, r1 = %g: %.1f variates, %.1f in the paper\n", table[row][0],
                   table[row][1], variates, table[row][2 + kind]);
            assert_true(variates <= 1.15 * table[row][2 + kind]);
            for (uint64_t k = (uint64_t)split.fixed; k < 100000; k += 1 + k / 100)
                assert_true(ss_rest_tail(&split, k + 1) <= ss_rest_tail(&split, k) + 1e-13);
        }
    }
}

TEST(samples_do_not_depend_on_how_they_are_read)
{
    for (size_t m = 0; ss_sequential_method(m); m++) {
        double whole[5000], part[5000];
        ss_generator *generator;
        ss_generator_spec spec = {.method = ss_sequential_method(m)->name};
        generate(spec, whole, 5000);
        spec.skip = 3;
        OK(ss_generator_new(&generator, &spec, &error));
        for (size_t done = 3, n; done < 5000; done += n)
            OK(ss_generator_read(generator, part + done, ss_min(1 + done % 97, 5000 - done), &n,
                                 &error));
        assert_memory_equal(part + 3, whole + 3, 4997 * sizeof *part);
        ss_generator_free(generator);
    }
}

MAIN(CASE(onoff_and_pmpp), CASE(sfrp_and_fbndp), CASE(every_count_process_takes_a_mean),
     CASE(mginf_and_mgip_start_stationary), CASE(all_compositions_give_the_same_poisson_law),
     CASE(the_papers_arrival_rates), CASE(the_papers_variates_per_sample),
     CASE(samples_do_not_depend_on_how_they_are_read))
