/* What the unit tests share. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "core/base.h"
#include "core/random.h"

#include <math.h>
#include <selfsim/selfsim.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* After the headers that it needs. */
#include <cmocka.h>

/* How many standard errors a statistic may stray. The tests make some thousands of comparisons,
 * and one in 150000 goes this far by chance. */
#define SIGMAS 4.5

static ss_error error;

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define CASE cmocka_unit_test
#define MAIN(...)                                                                                  \
    int main(void)                                                                                 \
    {                                                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }

#define SETTINGS(...) ((const ss_setting[]){__VA_ARGS__, {0}})
#define EACH(item, array) for (size_t item = 0; (item) < SS_LENGTH(array); (item)++)

#define OK(call) check_status(call, SS_OK, "", __LINE__)
#define FAILS(call, status, words) check_status(call, status, words, __LINE__)
#define NEAR(value, expected, tolerance) check_near(value, expected, tolerance, __LINE__)
#define MEAN_IS(tally, expected) NEAR(mean_of(tally), expected, SIGMAS *error_of(tally))

static inline void check_status(ss_status status, ss_status wanted, const char *words, int line)
{
    if (status == wanted && strstr(error.message, words))
        return;
    fail_msg("line %d: status %d: %s", line, status, error.message);
    abort();
}

static inline void check_near(double value, double expected, double tolerance, int line)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("line %d: %.17g is not within %.3g of %.17g", line, value, tolerance, expected);
}

typedef struct {
    double n, sum, squares;
} tally;

static inline void count(tally *t, double x)
{
    *t = (tally){t->n + 1, t->sum + x, t->squares + x * x};
}

static inline double mean_of(tally t)
{
    return t.sum / t.n;
}

static inline double error_of(tally t)
{
    return sqrt((t.squares / t.n - pow(mean_of(t), 2)) / (t.n - 1));
}

static inline ss_rng seeded(uint64_t seed)
{
    ss_rng rng = {0};
    ss_rng_init(&rng, (ss_address){.seed = seed});
    return rng;
}

static inline void generate(ss_generator_spec spec, double *x, size_t n)
{
    ss_generator *generator;
    size_t made;
    spec.length = n;
    OK(ss_generator_new(&generator, &spec, &error));
    OK(ss_generator_read(generator, x, n, &made, &error));
    assert_int_equal(made, n);
    ss_generator_free(generator);
}

#endif
