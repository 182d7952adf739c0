#include "check.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

/* The known answers that Salmon, Moraes, Dror and Shaw publish with Random123. */
TEST(philox_gives_the_published_vectors)
{
    static const struct {
        ss_address at;
        uint64_t block, words[2];
    } vectors[] = {
        {{0, 0, 0}, 0, {0xe169c58d6627e8d5, 0x9b00dbd8bc57ac4c}},
        {{UINT64_MAX, UINT32_MAX, UINT32_MAX},
         UINT64_MAX,
         {0x41c83b0e408f276d, 0x6d5451fda20bc7c6}},
        {{0x299f31d0a4093822, 0x13198a2e, 0x03707344},
         0x85a308d3243f6a88,
         {0x94fdccebd16cfe09, 0x24126ea15001e420}},
    };
    for (size_t path = 0; ss_kernel_path(path); path++) {
        EACH (v, vectors) {
            uint64_t words[2];
            ss_kernel_path(path)->bits(&vectors[v].at, vectors[v].block, 1, 1, words);
            assert_memory_equal(words, vectors[v].words, sizeof words);
        }
    }
}

TEST(normals_are_box_and_mullers_by_the_c_library)
{
    enum { N = 200000 };
    static double z[N];
    ss_rng rng = seeded(1), again = seeded(1);
    ss_rng_normals(&rng, z, N);
    for (size_t i = 0; i < N; i += 2) {
        long double u = ((long double)ss_rng_bits(&again) + 0.5L) * 0x1p-64L;
        uint64_t word = ss_rng_bits(&again), swap = word >> 62 & 1;
        double radius = (double)sqrtl(-2 * logl(u)) * (word >> 63 ? -1 : 1);
        double angle = (ldexp((double)(word << 12), -64) - 0.5) * M_PI_2;
        double tolerance = 4e-15 * (fabs(radius) + 0.1 / fabs(radius));
        NEAR(z[i + swap], radius * cos(angle), tolerance);
        NEAR(z[i + 1 - swap], radius * sin(angle), tolerance);
    }
}

TEST(both_tails_of_the_normals_have_their_mass)
{
    enum { CHUNK = 4096, CHUNKS = 8192, LEVELS = 6 };
    double z[CHUNK], beyond[2][LEVELS] = {{0}}, n = (double)CHUNK * CHUNKS;
    ss_rng rng = seeded(2);
    for (int chunk = 0; chunk < CHUNKS; chunk++) {
        ss_rng_normals(&rng, z, CHUNK);
        EACH (i, z)
            beyond[z[i] > 0][ss_min((size_t)fabs(z[i]), LEVELS - 1)]++;
    }
    for (int level = 0; level < LEVELS; level++) {
        double p =
            gsl_cdf_ugaussian_Q(level) - (level + 1 < LEVELS) * gsl_cdf_ugaussian_Q(level + 1);
        NEAR(beyond[0][level], n * p, SIGMAS * sqrt(n * p * (1 - p)));
        NEAR(beyond[1][level], n * p, SIGMAS * sqrt(n * p * (1 - p)));
    }
}

TEST(any_block_can_be_reached_directly)
{
    double whole[600], part[7];
    ss_rng rng = seeded(3);
    ss_rng_normals(&rng, whole, 600);
    ss_rng_seek(&rng, 250);
    ss_rng_normals(&rng, part, 7);
    assert_memory_equal(part, whole + 500, sizeof part);
    ss_normals_at(&rng.at, 333, 7, part);
    assert_memory_equal(part, whole + 333, sizeof part);
}

TEST(gsl_variates_run_on_it)
{
    gsl_rng *rng = gsl_rng_alloc(ss_gsl_rng_philox);
    tally gamma = {0};
    gsl_rng_set(rng, 0);
    assert_int_equal(gsl_rng_get(rng), 0xe169c58d);
    for (int i = 0; i < 100000; i++)
        count(&gamma, gsl_ran_gamma(rng, 3, 2));
    MEAN_IS(gamma, 6);
    gsl_rng_free(rng);
}

MAIN(CASE(philox_gives_the_published_vectors), CASE(normals_are_box_and_mullers_by_the_c_library),
     CASE(both_tails_of_the_normals_have_their_mass), CASE(any_block_can_be_reached_directly),
     CASE(gsl_variates_run_on_it))
