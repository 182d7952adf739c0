/* The Gaussian generators, over independent replications. */
#include "check.h"
#include "gen/discrete.h"
#include "gen/synthesis.h"

enum { LONGEST = 1031 };

static double plain_fgn_acf(double hurst, double k)
{
    return (pow(k + 1, 2 * hurst) - 2 * pow(k, 2 * hurst) + pow(fabs(k - 1), 2 * hurst)) / 2;
}

static void check_covariances(ss_generator_spec spec, size_t n, const double *acf, uint32_t runs)
{
    const size_t pairs[][2] = {{0, 0}, {n - 1, n - 1}, {0, n > 1}, {0, n - 1}, {n / 3, n / 2}};
    tally first = {0}, last = {0}, products[SS_LENGTH(pairs)] = {{0}};
    for (spec.seed.stream = 0; spec.seed.stream < runs; spec.seed.stream++) {
        double x[LONGEST];
        generate(spec, x, n);
        count(&first, x[0]);
        count(&last, x[n - 1]);
        EACH (p, pairs)
            count(&products[p], x[pairs[p][0]] * x[pairs[p][1]]);
    }
    MEAN_IS(first, 0);
    MEAN_IS(last, 0);
    EACH (p, pairs)
        MEAN_IS(products[p], acf[pairs[p][1] - pairs[p][0]]);
}

static void check_fgn(const char *method, double hurst, size_t n, uint32_t runs)
{
    double acf[LONGEST];
    EACH (k, acf)
        acf[k] = plain_fgn_acf(hurst, (double)k);
    check_covariances((ss_generator_spec){method, SETTINGS({"H", hurst, NULL}), .threads = 1}, n,
                      acf, runs);
}

TEST(exact_has_fgns_covariance_at_any_length)
{
    const size_t lengths[] = {1, 2, 3, 13, LONGEST};
    EACH (n, lengths) {
        check_fgn("exact", 0.85, lengths[n], 5000);
        check_fgn("exact", 0.2, lengths[n], 2000);
    }
}

TEST(so_have_hosking_cascade_and_srp)
{
    check_fgn("hosking", 0.85, 37, 20000);
    check_fgn("cascade", 0.85, 37, 1000);
    check_fgn("srp", 0.85, 37, 2000);
}

TEST(a_given_acf_is_followed)
{
    const double acf[LONGEST] = {1, 0.5, -0.1, -0.2};
    const char *const methods[] = {"exact", "hosking"};
    ss_process *process;
    OK(ss_process_table(&process, acf, 4, &error));
    EACH (m, methods)
        for (size_t n = 4; n < 14; n += 9)
            check_covariances((ss_generator_spec){methods[m], .process = process}, n, acf, 5000);
    ss_process_free(process);
}

TEST(the_closed_form_eigenvalues_equal_the_transformed_ones)
{
    enum { N = 1025 };
    const double hursts[] = {0.02, 0.5, 0.8, 0.99};
    EACH (h, hursts) {
        double acf[N], by_table[N], by_formula[N];
        ss_process *table;
        EACH (k, acf)
            acf[k] = ss_fgn_acf(hursts[h], k);
        OK(ss_process_table(&table, acf, N, &error));
        generate((ss_generator_spec){"exact", .process = table}, by_table, N);
        generate((ss_generator_spec){"exact", .settings = SETTINGS({"H", hursts[h], NULL})},
                 by_formula, N);
        EACH (t, acf)
            NEAR(by_formula[t], by_table[t], 1e-10);
        ss_process_free(table);
    }
}

TEST(fgns_acf_agrees_with_60_digit_arithmetic)
{
    const double known[][3] = {{0.8, 1, 0.51571656651039808},
                               {0.8, 1e6, 0.001910914418656876},
                               {0.99, 0x1p24, 0.69561169081247787},
                               {0.51, 1e9, 1.5438324734049323e-11},
                               {0.2, 1000, -1.9018724902692682e-6}};
    EACH (i, known)
        NEAR(ss_fgn_acf(known[i][0], (uint64_t)known[i][1]) / known[i][2], 1, 1e-13);
}

static double farima_acf(double hurst, double k)
{
    double d = hurst - 0.5;
    double far = k > 1e6 ? pow(k, 2 * d - 1) : exp(lgamma(k + d) - lgamma(k + 1 - d));
    return far * tgamma(1 - d) / tgamma(d);
}

TEST(sap_has_farimas_acf_out_to_lag_1e12)
{
    const double hursts[] = {0.51, 0.6, 0.75, 0.9, 0.99};
    double rate[SS_SAP_SERIES], weight[SS_SAP_SERIES], acf[LONGEST];
    EACH (h, hursts) {
        ss_sap_mixture(hursts[h], rate, weight);
        for (uint64_t k = 1; k < 1000000000000; k += 1 + k / 2) {
            double sum = 0;
            EACH (i, rate)
                sum += weight[i] * exp(-rate[i] * (double)k);
            NEAR(sum, farima_acf(hursts[h], (double)k), 1e-4);
        }
    }
    EACH (k, acf)
        acf[k] = farima_acf(0.8, (double)k);
    check_covariances((ss_generator_spec){.method = "sap"}, 37, acf, 10000);
}

TEST(ledesmas_line_and_error_are_the_papers)
{
    ss_ledesma form;
    double worst = 0;
    ss_ledesma_init(&form, 0.75);
    NEAR(form.p, 7.684947e-5, 1e-11);
    NEAR(form.q, 3.287909e-3, 1e-9);
    for (int i = 0; i <= 100; i++) {
        double w = M_PI * i / 100, sum = 0;
        for (int k = 20000; k > 0; k--)
            sum += pow(2 * M_PI * k + w, -2.5) + pow(2 * M_PI * k - w, -2.5);
        worst = fmax(worst, fabs(ss_ledesma_aliases(&form, w) / sum - 1));
    }
    NEAR(worst, 0.0015, 0.00005);
}

TEST(the_approximate_methods_have_unit_variance_in_theory)
{
    const char *const methods[] = {"dw", "rmd", "sra"};
    EACH (m, methods) {
        tally power = {0};
        for (uint32_t run = 0; run < 3000; run++) {
            double x[256];
            generate((ss_generator_spec){methods[m], .seed = {1, run}}, x, 256);
            count(&power, ss_kernels()->dot(x, x, 256) / 256);
        }
        MEAN_IS(power, 1);
    }
}

MAIN(CASE(exact_has_fgns_covariance_at_any_length), CASE(so_have_hosking_cascade_and_srp),
     CASE(a_given_acf_is_followed), CASE(the_closed_form_eigenvalues_equal_the_transformed_ones),
     CASE(fgns_acf_agrees_with_60_digit_arithmetic), CASE(sap_has_farimas_acf_out_to_lag_1e12),
     CASE(ledesmas_line_and_error_are_the_papers),
     CASE(the_approximate_methods_have_unit_variance_in_theory))
