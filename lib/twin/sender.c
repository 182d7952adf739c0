#include "twin/sender.h"

#include "gen/generator.h"
#include "model/shaper.h"
#include "twin/grid.h"

struct ss_sender {
    const ss_model *model;
    const ss_blueprint *blueprint;
    size_t period;
    ss_generator *gaussian;
    ss_splitter *splitter;
    ss_shaper *shaper; /* without a blueprint */
    ss_grid grid;      /* with one: each frame type's value at the points of this grid */
    double *finished[SS_FRAME_TYPES];
    double *part; /* of a sum; made when first needed */
};

ss_sender_key ss_sender_key_of(ss_seed seed, uint64_t number)
{
    uint64_t words[2] = {seed.seed, 0};
    if (number > 0)
        ss_twin_block(seed, SS_PART_SOURCES, number, words);
    return (ss_sender_key){.seed = {.seed = words[0], .stream = seed.stream},
                           .shift = words[1] >> 4};
}

void ss_sender_refresh(ss_sender *s)
{
    const ss_curve *scores = &s->blueprint->scores;
    s->grid = ss_grid_over(scores->from[0], scores->from[scores->count - 1]);
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        for (size_t i = 0; s->finished[type] && i < SS_GRID_POINTS; i++)
            s->finished[type][i] = ss_dist_at_score(s->model->marginal[type],
                                                    ss_curve_at(scores, ss_grid_point(s->grid, i)));
}

static ss_status build(ss_sender *s, ss_error *err)
{
    const ss_blueprint *blueprint = s->blueprint;
    ss_generator_spec spec = {.process = blueprint ? blueprint->process : s->model->process,
                              .threads = 1};
    s->period = strlen(s->model->gop);
    SS_TRY(blueprint && blueprint->splitting.splits ? ss_splitter_new(&s->splitter, blueprint, err)
                                                    : ss_generator_new(&s->gaussian, &spec, err));
    if (!blueprint)
        return ss_guided_shaper_new(&s->shaper, s->model->cycle, strlen(s->model->gop), err);
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        if (s->model->marginal[type])
            SS_ALLOC(s->finished[type], SS_GRID_POINTS, err);
    ss_sender_refresh(s);
    return SS_OK;
}

ss_status ss_sender_new(ss_sender **source, const ss_model *model, const ss_blueprint *blueprint,
                        ss_error *err)
{
    ss_sender *s;
    SS_ALLOC(s, 1, err);
    s->model = model;
    s->blueprint = blueprint;
    SS_RETURN_BUILT(build(s, err), source, s, ss_sender_free);
}

void ss_sender_free(ss_sender *source)
{
    if (!source)
        return;
    ss_generator_free(source->gaussian);
    ss_splitter_free(source->splitter);
    ss_shaper_free(source->shaper);
    for (size_t type = 0; type < SS_FRAME_TYPES; type++)
        free(source->finished[type]);
    free(source->part);
    free(source);
}

ss_splitter *ss_sender_splitter(const ss_sender *source)
{
    return source->splitter;
}

static ss_status read_scores(ss_sender *s, ss_seed seed, uint64_t first, size_t n, double *z,
                             ss_error *err)
{
    SS_TRY(ss_generator_jump(s->gaussian, seed, first, err));
    return ss_generator_read(s->gaussian, z, n, &n, err);
}

/* A profile multiplies a splitting twin, and is added to a Gaussian series. */
static ss_status make_raw_chunk(ss_sender *s, ss_sender_key key, uint64_t first, size_t n,
                                float *raw, ss_error *err)
{
    const ss_profile *profile = &s->blueprint->profile;
    float cycle[SS_TWIN_CHUNK];
    if (s->splitter) {
        SS_TRY(ss_splitter_fill(s->splitter, key.seed, 0, key.start + first, n, raw, err));
    } else {
        double z[SS_TWIN_CHUNK];
        SS_TRY(read_scores(s, key.seed, key.start + first, n, z, err));
        for (size_t i = 0; i < n; i++)
            raw[i] = (float)z[i];
    }
    if (profile->count == 0)
        return SS_OK;
    ss_profile_fill(profile, first + (profile->common ? 0 : key.shift), n, cycle);
    for (size_t i = 0; i < n; i++)
        raw[i] = s->splitter ? raw[i] * cycle[i] : raw[i] + cycle[i];
    return SS_OK;
}

ss_status ss_sender_raw(ss_sender *s, ss_sender_key key, uint64_t first, size_t n, float *raw,
                        ss_error *err)
{
    for (size_t done = 0; done < n; done += SS_TWIN_CHUNK)
        SS_TRY(
            make_raw_chunk(s, key, first + done, ss_min(SS_TWIN_CHUNK, n - done), raw + done, err));
    return SS_OK;
}

void ss_sender_finish(const ss_sender *s, uint64_t place, const float *raw, size_t n, double *x)
{
    const unsigned char *gop = (const unsigned char *)s->model->gop;
    int32_t cell[SS_TWIN_CHUNK];
    float fraction[SS_TWIN_CHUNK];
    ss_grid_place(s->grid, raw, n, cell, fraction);
    for (size_t first = 0; first < ss_min(n, s->period); first++) {
        const double *table = s->finished[gop[(place + first) % s->period]];
        for (size_t i = first; i < n; i += s->period)
            x[i] = table[cell[i]] + (table[cell[i] + 1] - table[cell[i]]) * fraction[i];
    }
}

ss_status ss_sender_fill(ss_sender *s, ss_sender_key key, uint64_t first, size_t n, double *x,
                         ss_error *err)
{
    for (size_t count; n > 0; n -= count, first += count, x += count) {
        count = ss_min(SS_TWIN_CHUNK, n);
        if (s->blueprint) {
            float raw[SS_TWIN_CHUNK];
            memset(raw + ss_round_up(count, SS_GRID_LANES) - SS_GRID_LANES, 0, sizeof(ss_floats));
            SS_TRY(make_raw_chunk(s, key, first, count, raw, err));
            ss_sender_finish(s, first + key.shift, raw, count, x);
        } else {
            double z[SS_TWIN_CHUNK];
            SS_TRY(read_scores(s, key.seed, key.start + first, count, z, err));
            ss_shape_scores(s->shaper, first + key.shift, z, count, x);
        }
    }
    return SS_OK;
}

ss_status ss_sender_sum(ss_sender *s, ss_seed seed, size_t sources, uint64_t first, size_t n,
                        double *x, ss_error *err)
{
    if (sources > 1 && !s->part)
        SS_ALLOC(s->part, SS_TWIN_STRETCH, err);
    for (size_t count; n > 0; n -= count, first += count, x += count) {
        count = ss_min(SS_TWIN_STRETCH, n);
        SS_TRY(ss_sender_fill(s, ss_sender_key_of(seed, 0), first, count, x, err));
        for (size_t number = 1; number < sources; number++) {
            SS_TRY(ss_sender_fill(s, ss_sender_key_of(seed, number), first, count, s->part, err));
            for (size_t i = 0; i < count; i++)
                x[i] += s->part[i];
        }
    }
    return SS_OK;
}
