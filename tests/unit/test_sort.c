/* Sorting, beside the C library's. */
#include "check.h"
#include "core/sort.h"

enum { LONGEST = 60000, KINDS = 5 };

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Even, of every size and sign, tied, nearly equal, and in clusters within clusters. */
static double draw(ss_rng *rng, int kind)
{
    double u = ss_rng_uniform(rng), sign = ss_rng_bits(rng) & 1 ? 1 : -1;
    return kind == 0   ? u
           : kind == 1 ? sign * exp(1450 * u - 745)
           : kind == 2 ? sign * floor(3 * u)
           : kind == 3 ? 1 + floor(500 * u) * 0x1p-52
                       : 1 + exp(-36 * u);
}

TEST(values_come_in_order_and_ties_keep_theirs)
{
    static double x[LONGEST], ours[LONGEST], theirs[LONGEST];
    const size_t lengths[] = {0, 1, 2, 24, 25, 1000, LONGEST};
    ss_rng rng = seeded(1);
    for (int kind = 0; kind < KINDS; kind++) {
        EACH (l, lengths) {
            size_t n = lengths[l], *order;
            for (size_t i = 0; i < n; i++)
                x[i] = ours[i] = theirs[i] = draw(&rng, kind);
            qsort(theirs, n, sizeof *theirs, by_value);
            OK(ss_sort(ours, n, &error));
            OK(ss_sort_order(x, n, &order, &error));
            for (size_t i = 0; i < n; i++) {
                assert_true(ours[i] == theirs[i] && x[order[i]] == theirs[i]);
                assert_true(i == 0 || theirs[i - 1] < theirs[i] || order[i - 1] < order[i]);
            }
            free(order);
        }
    }
}

MAIN(CASE(values_come_in_order_and_ties_keep_theirs))
