#include "gen/discrete.h"

#include "model/dist.h"

enum { TABLE = 2048 };

static ss_status allocate(ss_discrete *law, uint64_t first, size_t count, ss_error *err)
{
    law->first = first;
    law->count = count;
    SS_ALLOC(law->tail, count + 1, err);
    SS_ALLOC(law->guide, count + 1, err);
    return SS_OK;
}

static void build_guide(ss_discrete *law)
{
    uint32_t i = 0;
    for (size_t range = law->count; range-- > 0;) {
        while (law->tail[i] >= (double)(range + 1) / (double)law->count)
            i++;
        law->guide[range] = i;
    }
}

ss_status ss_discrete_init(ss_discrete *law, uint64_t first, ss_tail_function *tail,
                           const void *context, ss_error *err)
{
    SS_TRY(allocate(law, first, TABLE, err));
    law->beyond = tail;
    law->context = context;
    for (size_t i = 0; i < TABLE; i++)
        law->tail[i] = tail(context, first + i);
    build_guide(law);
    return SS_OK;
}

/* Keeps the values that a 53-bit uniform can reach. */
static ss_status copy_poisson(ss_discrete *law, const ss_dist *poisson, ss_error *err)
{
    size_t first = 0, last = poisson->count - 1;
    while (poisson->lower[first] < 0x1p-60)
        first++;
    while (last > first && poisson->upper[last - 1] < 0x1p-60)
        last--;
    SS_TRY(allocate(law, (uint64_t)poisson->value[first], last - first + 1, err));
    for (size_t i = first; i < last; i++)
        law->tail[i - first] = poisson->upper[i];
    build_guide(law);
    return SS_OK;
}

ss_status ss_discrete_poisson(ss_discrete *law, double mean, ss_error *err)
{
    ss_dist *poisson;
    ss_setting settings[] = {{"mean", fmax(mean, 1e-300), NULL}, {0}};
    SS_TRY(ss_dist_new(&poisson, "poisson", settings, err));
    ss_status status = copy_poisson(law, poisson, err);
    ss_dist_free(poisson);
    return status;
}

void ss_discrete_release(ss_discrete *law)
{
    free(law->tail);
    free(law->guide);
}

uint64_t ss_discrete_search(const ss_discrete *law, double u)
{
    uint64_t low = law->first + law->count - 1, high = 2 * low;
    for (; law->beyond(law->context, high) >= u; high *= 2) {
        if (high >= SS_FOREVER)
            return SS_FOREVER;
        low = high;
    }
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        *(law->beyond(law->context, middle) >= u ? &low : &high) = middle;
    }
    return high < SS_FOREVER ? high : SS_FOREVER;
}
