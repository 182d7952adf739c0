/* No sample can show a tail of 1e-15, so the two steps that make it are tested by themselves. */
#include "check.h"
#include "core/vector/singles_portable.c" // NOLINT(bugprone-suspicious-include): they are static

TEST(the_radius_is_right_beyond_8_standard_deviations)
{
    for (int step = 1; step <= 95 * 64; step++) {
        float u = exp2f((float)-step / 64);
        NEAR(radius(splat(u))[0] / sqrt(-2 * log((double)u)), 1, 3 * 0x1p-23);
    }
}

/* Its first 31 bits take the radius to 6.6, and 17 more to 8.1. */
TEST(a_uniform_whose_first_bits_are_zero_is_still_uniform)
{
    enum { DRAWS = 1 << 22, OCTAVES = 18 };
    const ss_address at = {1, 2, 3};
    double below[OCTAVES] = {0};
    for (uint64_t block = 0; block < DRAWS; block++) {
        float u = small_uniform(&at, block, (int)(block % 2), 0) * 0x1p31F;
        assert_true(u > 0 && u <= 1);
        for (int k = 0; k < OCTAVES && u * (float)(2 << k) < 1; k++)
            below[k]++;
    }
    EACH (k, below) {
        double p = ldexp(0.5, -(int)k);
        NEAR(below[k], DRAWS * p, SIGMAS * sqrt(DRAWS * p * (1 - p)));
    }
}

MAIN(CASE(the_radius_is_right_beyond_8_standard_deviations),
     CASE(a_uniform_whose_first_bits_are_zero_is_still_uniform))
