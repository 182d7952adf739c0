#include "queue/quantile.h"

#include <math.h>
#include <string.h>

enum { BINS = SS_BIN_OCTAVES << SS_BIN_BITS, UNDER = 1, OVER = BINS - 1 };

/* The exponent and leading bits of a positive double rise with it. */
static size_t bin_of(double x)
{
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    int64_t bin = (bits >> (52 - SS_BIN_BITS)) - ((1023 - SS_BIN_OCTAVES / 2) << SS_BIN_BITS);
    if (x <= 0)
        return 0;
    if (bin < UNDER)
        return UNDER;
    return bin > OVER ? OVER : (size_t)bin;
}

static void count(ss_quantile_table *table, double x, double weight)
{
    size_t b = bin_of(x);
    table->bin[b].count += weight;
    table->bin[b].largest = x > table->bin[b].largest ? x : table->bin[b].largest;
}

void ss_quantile_add_weighted(ss_quantile_table *table, double x, double weight)
{
    count(table, x, weight);
    table->n += weight;
}

void ss_quantile_add(ss_quantile_table *table, const double *x, size_t n)
{
    for (size_t i = 0; i < n; i++)
        count(table, x[i], 1);
    table->n += (double)n;
}

void ss_quantile_merge(ss_quantile_table *table, const ss_quantile_table *other)
{
    for (size_t b = 0; b < BINS; b++)
        if (other->bin[b].count > 0)
            ss_quantile_add_weighted(table, other->bin[b].largest, other->bin[b].count);
}

double ss_quantile(const ss_quantile_table *table, double probability)
{
    double rank = probability * table->n * (1 - 1e-15), below = 0;
    for (size_t b = 0; b < OVER; b++)
        if ((below += table->bin[b].count) >= rank && below > 0)
            return b == UNDER ? NAN : table->bin[b].largest;
    return NAN;
}

static double largest_lead(const ss_quantile_table *a, const ss_quantile_table *b, double forgiven)
{
    double below_a = 0, below_b = 0, lead = 0;
    for (size_t i = 0, j = 0; i < BINS; i++) {
        below_a += a->bin[i].count;
        for (size_t last = bin_of(forgiven * a->bin[i].largest); j <= last; j++)
            below_b += b->bin[j].count;
        lead = fmax(lead, below_a / a->n - below_b / b->n);
    }
    return lead;
}

double ss_quantile_distance(const ss_quantile_table *a, const ss_quantile_table *b, double forgiven)
{
    return fmax(largest_lead(a, b, forgiven), largest_lead(b, a, forgiven));
}
