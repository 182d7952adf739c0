/* The search for a brief pulse, on series that have one and on series that do not. */
#include "check.h"

#include "fit/twins.h"

enum { N = 4096 };

static double x[N];

static size_t pulse_of(void)
{
    size_t period;
    OK(ss_find_pulse(x, N, &period, &error));
    return period;
}

TEST(a_pulse_of_one_sample_is_found_at_its_own_period)
{
    static const size_t periods[] = {24, 60, 97, 288};
    EACH (i, periods)
        for (uint32_t run = 0; run < 10; run++) {
            OK(ss_fill_fgn(x, N, run % 2 ? 0.5 : 0.85, (ss_seed){i, run}, &error));
            for (size_t t = run; t < N; t += periods[i])
                x[t] += 4;
            assert_int_equal(pulse_of(), periods[i]);
        }
}

/* At the stated 1e-4, more than 2 of 1200 would come once in 4000 times. */
TEST(noise_and_sparse_bursts_show_none)
{
    static const double hursts[] = {0.5, 0.9}, floors[] = {-INFINITY, 1.5, 2.3, 2.8};
    size_t found = 0;
    EACH (h, hursts)
        EACH (f, floors)
            for (uint32_t run = 0; run < 150; run++) {
                OK(ss_fill_fgn(x, N, hursts[h], (ss_seed){f, run}, &error));
                for (size_t t = 0; t < N; t++)
                    x[t] = x[t] > floors[f] ? x[t] : 0;
                found += pulse_of() > 0;
            }
    assert_in_range(found, 0, 2);
}

MAIN(CASE(a_pulse_of_one_sample_is_found_at_its_own_period),
     CASE(noise_and_sparse_bursts_show_none))
