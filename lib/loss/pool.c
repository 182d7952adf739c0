#include "loss/pool.h"

#include "core/parallel.h"

/* Within a phase the profile moves by an eighth of the step between two of its points. Each phase
 * takes time and memory, so the finest profiles get only one for each point. */
enum { PHASES_A_POINT = 8, MOST_PHASES = 1024 };

enum { CHUNK = 1024 };

static ss_status make_streams(ss_pool *pool, const ss_traffic *t, ss_sender *sender, ss_error *err)
{
    size_t span = pool->span;
    ss_seed seed = ss_loss_seed(t->seed, SS_PART_POOL, 0);
    for (size_t i = 0; i < SS_POOL_STREAMS + 2; i++) {
        size_t stream = i % SS_POOL_STREAMS;
        ss_sender_key key = ss_sender_key_of(seed, stream + 1);
        key.start = stream * span; /* so that the streams cover all of a longer epoch */
        SS_TRY(ss_sender_fill(sender, key, 0, span, pool->total + i * span, err));
    }
    for (size_t i = 1; i < (SS_POOL_STREAMS + 2) * span; i++)
        pool->total[i] += pool->total[i - 1];
    return SS_OK;
}

static size_t phase_at(const ss_pool *pool, double period, size_t time)
{
    double place = fmod((double)time, period) * (double)pool->phases / period;
    return ss_min((size_t)place, pool->phases - 1); /* the product may round up */
}

static ss_status sort_times(ss_pool *pool, double period, ss_error *err)
{
    SS_SCRATCH(size_t, count, pool->phases, err);
    SS_ALLOC(pool->share, pool->phases, err);
    SS_ALLOC(pool->first_block, pool->phases + 1, err);
    for (size_t time = 0; time < pool->span; time++)
        count[phase_at(pool, period, time)]++;
    for (size_t p = 0; p < pool->phases; count[p++] = 0) {
        pool->share[p] = (double)count[p] / (double)pool->span;
        pool->first_block[p + 1] =
            pool->first_block[p] + ss_round_up(count[p], SS_POOL_BLOCK) / SS_POOL_BLOCK;
    }
    size_t room = pool->first_block[pool->phases] * SS_POOL_BLOCK;
    SS_ALLOC(pool->time, room, err);
    for (size_t i = 0; i < room; i++)
        pool->time[i] = SS_NO_TIME;
    for (size_t time = 0; time < pool->span; time++) {
        size_t p = phase_at(pool, period, time);
        pool->time[pool->first_block[p] * SS_POOL_BLOCK + count[p]++] = time;
    }
    return SS_OK;
}

static void lay_out_classes(const ss_pool *pool, ss_windows *w)
{
    const double *place = ss_pool_place(pool, 0, 0), *before = place - w->length;
    double least = INFINITY, most = -INFINITY;
    size_t places = SS_POOL_STREAMS * pool->span;
    /* The last chunk may overlap another. All have one length, so that compilers use vectors. */
    for (size_t next = 0; next < places; next += CHUNK) {
        double work[CHUNK];
        size_t first = ss_min(next, places - CHUNK);
        for (size_t i = 0; i < CHUNK; i++)
            work[i] = place[first + i] - before[first + i];
        ss_extent e = ss_kernels()->extent(work, CHUNK);
        least = fmin(least, e.min);
        most = fmax(most, e.max);
    }
    w->least = least;
    w->density = (SS_POOL_CLASSES - 0.5) / fmax(most - least, 1e-100);
}

static uint8_t count_block(const ss_windows *w, const double *stream, const size_t *time,
                           uint32_t *count)
{
    int highest = 0;
    for (size_t i = 0; i < SS_POOL_BLOCK && time[i] != SS_NO_TIME; i++) {
        int c = ss_class_at(w, stream + time[i]);
        count[c]++;
        highest = c > highest ? c : highest;
    }
    return (uint8_t)highest;
}

static void count_windows(void *context, size_t first, size_t end, unsigned worker)
{
    ss_pool *pool = context;
    (void)worker;
    for (ss_windows *w = pool->windows + first; w < pool->windows + end; w++) {
        lay_out_classes(pool, w);
        for (size_t stream = 0; stream < SS_POOL_STREAMS; stream++)
            for (size_t p = 0; p < pool->phases; p++)
                for (size_t b = pool->first_block[p]; b < pool->first_block[p + 1]; b++)
                    w->highest[b * SS_POOL_STREAMS + stream] =
                        count_block(w, ss_pool_place(pool, stream, 0),
                                    pool->time + b * SS_POOL_BLOCK, w->count[p]);
    }
}

ss_status ss_pool_init(ss_pool *pool, const ss_traffic *t, ss_error *err)
{
    const ss_profile *profile = &t->blueprint->profile;
    bool common = profile->count > 0 && profile->common;
    double period = common ? profile->period : 1;
    ss_sender *sender;
    pool->span = (size_t)round(ceil(SS_POOL_HORIZON / period) * period);
    pool->phases = common ? ss_min(MOST_PHASES, PHASES_A_POINT * profile->count) : 1;
    SS_ALLOC(pool->total, (SS_POOL_STREAMS + 2) * pool->span, err);
    SS_TRY(ss_sender_new(&sender, t->model, t->blueprint, err));
    ss_status status = make_streams(pool, t, sender, err);
    ss_sender_free(sender);
    SS_TRY(status);
    SS_TRY(sort_times(pool, period, err));
    /* Each length is a third more than the last, so that any burst is much like one of them. */
    for (size_t length = 1; length <= SS_POOL_HORIZON; length += ss_max(1, length / 3)) {
        ss_windows *w = &pool->windows[pool->lengths++];
        w->length = length;
        SS_ALLOC(w->count, pool->phases, err);
        SS_ALLOC(w->highest, pool->first_block[pool->phases] * SS_POOL_STREAMS, err);
    }
    ss_parallel(t->threads, pool->lengths, count_windows, pool);
    return SS_OK;
}

double ss_pool_mean(const ss_pool *pool)
{
    return (ss_pool_place(pool, SS_POOL_STREAMS, 0)[-1] - ss_pool_place(pool, 0, 0)[-1]) /
           (double)(SS_POOL_STREAMS * pool->span);
}

void ss_pool_release(ss_pool *pool)
{
    for (size_t i = 0; i < pool->lengths; i++) {
        free(pool->windows[i].count);
        free(pool->windows[i].highest);
    }
    free(pool->total);
    free(pool->time);
    free(pool->first_block);
    free(pool->share);
}
