#include "twin/sender.h"

#include "gen/generator.h"
#include "twin/grid.h"

ss_status ss_variance_of_sum(const ss_process *process, size_t count, double *variance,
                             ss_error *err)
{
    double acf[SS_MOST_TOP_BLOCKS];
    SS_TRY(ss_process_acf(process, acf, count, err));
    *variance = (double)count;
    for (size_t k = 1; k < count; k++)
        *variance += 2 * (double)(count - k) * acf[k];
    return SS_OK;
}

ss_status ss_epochs_init(ss_epochs *e, const ss_blueprint *blueprint, ss_error *err)
{
    double variance;
    e->splitting = &blueprint->splitting;
    SS_TRY(ss_variance_of_sum(blueprint->process, e->splitting->top_blocks, &variance, err));
    e->sum_sd = sqrt(fmax(variance, 1e-6));
    return ss_generator_new(&e->order,
                            &(ss_generator_spec){.process = blueprint->process, .threads = 1}, err);
}

void ss_epochs_release(ss_epochs *e)
{
    ss_generator_free(e->order);
}

static ss_status rank_epoch(ss_epochs *e, ss_seed seed, uint64_t number, double *rank,
                            double *score, ss_error *err)
{
    size_t count = e->splitting->top_blocks;
    double z[SS_MOST_TOP_BLOCKS], sum = 0;
    uint64_t words[2 * SS_MOST_TOP_BLOCKS];
    ss_address at = ss_address_of(seed, SS_USE_TWIN, SS_PART_RANKS);
    SS_TRY(ss_generator_jump(e->order, seed, number * count, err));
    SS_TRY(ss_generator_read(e->order, z, count, &count, err));
    ss_kernels()->bits(&at, number * count, 1, count, words);
    float single[SS_MOST_TOP_BLOCKS + SS_GRID_LANES]; /* as the generator made them */
    for (size_t i = 0; i < count + SS_GRID_LANES; i++)
        single[i] = i < count ? (float)z[i] : INFINITY;
    for (size_t i = 0; i < count; i++) {
        ss_integers lower = {0}, place = {0, 1, 2, 3};
        for (size_t j = 0; j < count; j += SS_GRID_LANES, place += SS_GRID_LANES) {
            ss_floats other = ss_load_floats(single + j);
            lower -= (other < single[i]) | ((other == single[i]) & (place < (int32_t)i));
        }
        int below = lower[0] + lower[1] + lower[2] + lower[3];
        rank[i] = (below + (double)(int64_t)(words[2 * i] >> 11) * 0x1p-53) / (double)count;
        sum += z[i];
    }
    *score = sum / e->sum_sd;
    return SS_OK;
}

ss_status ss_epochs_fill(ss_epochs *e, ss_seed seed, uint64_t first, size_t n, float *x,
                         ss_error *err)
{
    const ss_splitting *c = e->splitting;
    for (size_t i = 0; i < n;) {
        uint64_t number = (first + i) / c->top_blocks;
        ss_epoch *epoch = &e->kept[number % 2];
        if (!epoch->made || epoch->number != number || epoch->seed.seed != seed.seed ||
            epoch->seed.stream != seed.stream) {
            SS_TRY(rank_epoch(e, seed, number, epoch->rank, &epoch->score, err));
            epoch->made = true;
            epoch->number = number;
            epoch->seed = seed;
        }
        double level = exp(c->wander * (epoch->score - c->wander / 2));
        for (size_t k = (first + i) % c->top_blocks; k < c->top_blocks && i < n; k++)
            x[i++] = (float)(level * ss_curve_at(&c->split[c->splits - 1].curve, epoch->rank[k]));
    }
    return SS_OK;
}
