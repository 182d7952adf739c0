/* The searches for a capacity, beside a plain queue. */
#include "check.h"
#include "queue/search.h"

enum { LONGEST = 150000, TRIALS = 300 };

static double work[LONGEST];

/* Bursts, silences and ties. */
static void draw(ss_rng *rng, size_t n, double lowest)
{
    bool whole = ss_rng_uniform(rng) < 0.3;
    double level = 1;
    for (size_t i = 0; i < n; i++) {
        level = ss_rng_uniform(rng) < 0.02 ? 3 * ss_rng_uniform(rng) : level;
        work[i] = lowest + level * (pow(ss_rng_uniform(rng), -0.4) - 1);
        work[i] = i == 0 ? 5 : whole ? floor(work[i]) : work[i];
    }
}

static double plain_loss(ss_slots slots, ss_server server, double rate)
{
    double queue = 0, lost = 0, offered = 0;
    ss_set_rate(&server, rate);
    for (size_t i = 0; i < slots.n; i++) {
        offered += fmax(slots.work[i], 0);
        queue = fmax(0, queue + fmax(slots.work[i], slots.floor) - rate);
        lost += fmax(0, queue - server.buffer);
        queue = fmin(queue, server.buffer);
    }
    return lost / offered;
}

TEST(busy_periods_give_the_least_rate_that_meets_the_target)
{
    const double targets[] = {0, 1e-6, 1e-3, 0.1, 0.9}, sizes[] = {0, 0.5, 7, 300, 1e6};
    ss_rng rng = seeded(1);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        size_t n = trial % 29 == 0 ? LONGEST : 1 + ss_rng_bits(&rng) % 3000, kind = trial % 4;
        double size = sizes[ss_rng_bits(&rng) % 5], rate;
        ss_slots slots = {work, n, kind == 3 ? -INFINITY : 0};
        ss_server server = {.buffer = size, .delay = kind == 1 ? size : 0};
        ss_rate_search wanted = {.target = targets[trial % 5],
                                 .guess = exp(10 * ss_rng_uniform(&rng) - 5),
                                 .least = 1e-9,
                                 .tolerance = trial % 7 ? 1e-9 : 1e-4};
        draw(&rng, n, kind >= 2 ? -0.5 : 0);
        OK(ss_search_fluid_rate(slots, server, wanted, &rate, &error));
        assert_true(plain_loss(slots, server, fmax(rate, wanted.least)) <= wanted.target + 1e-14);
        assert_true(rate == 0 ||
                    plain_loss(slots, server, rate * (1 - 2 * wanted.tolerance)) > wanted.target);
    }
}

TEST(twelve_queues_at_once_agree_with_one_at_a_time)
{
    enum { N = 20000 };
    static float single[N];
    ss_demand demand[SS_DEMANDS];
    double together[SS_DEMANDS] = {0}, alone;
    ss_rng rng = seeded(2);
    draw(&rng, N, 0);
    EACH (i, single)
        work[i] = single[i] = (float)work[i];
    EACH (d, demand)
        demand[d] = (ss_demand){(double)(d * d), d % 2 ? 1e-2 : 1e-3};
    ss_find_capacities((ss_work){single, N, 0}, demand, 1e-5, together);
    EACH (d, demand) {
        OK(ss_search_fluid_rate((ss_slots){work, N, 0}, (ss_server){.buffer = demand[d].buffer},
                                (ss_rate_search){demand[d].loss, 1, 1e-9, 1e-9}, &alone, &error));
        NEAR(together[d], alone, 1e-4 * alone);
    }
}

MAIN(CASE(busy_periods_give_the_least_rate_that_meets_the_target),
     CASE(twelve_queues_at_once_agree_with_one_at_a_time))
