/* The numbers in this file fix what seeds give. */
#include "twin/library.h"

#include "core/host.h"
#include "core/sort.h"

#include <gsl/gsl_statistics_float.h>

enum {
    /* A stretch holds a few times as much as the trace or a piece, so that it has the rare bursts.
     * For the sake of a long trace it grows only as far as is made in a moment. */
    LEAST_SPAN = 1 << 20,
    SPAN_FOR_LONG_TRACES = 1 << 23,
    TIMES_OVER = 4,
    MOST_PIECES = 1 << 17, /* more would not stay in cache, and would fit no better */
    CANDIDATES = 64,       /* enough to match three surroundings; a power of two */
    /* Pieces overlap, so the candidates come from as many as would cover this many whole ones. */
    VARIETY = 48,
    RUNG = CANDIDATES / 4,         /* a search need place them no more finely than this */
    PIECES_FOR_COHESION = 1 << 13, /* so many give a correlation to about 0.01 */
};

/* The bytes that memory gives at once, and the samples after which the processor reads ahead. */
enum { CACHE_LINE = 64, MOST_FETCHED = 64 };

/* A piece with less work could not be scaled up to every sum. */
#define LEAST_WORK 1e-150

/* The shortest step that keeps in time each pattern of which a piece holds a whole number. Any
 * other pattern shows in the sums, whose place in it is not known, so it is left free. */
static size_t period_of(const ss_model *model, size_t length)
{
    const ss_profile *profile = ss_model_profile(model);
    size_t frames = length % strlen(model->gop) == 0 ? strlen(model->gop) : 1, period = frames;
    if (profile && profile->period == floor(profile->period) &&
        fmod((double)length, profile->period) == 0)
        while (period % (size_t)profile->period != 0)
            period += frames;
    return period;
}

ss_status ss_library_init(ss_library *lib, const ss_model *model, size_t length, ss_error *err)
{
    size_t for_trace = (size_t)fmin(TIMES_OVER * model->length, SPAN_FOR_LONG_TRACES);
    lib->length = length;
    lib->period = period_of(model, length);
    lib->span = ss_round_up(ss_max(ss_max(LEAST_SPAN, for_trace), TIMES_OVER * length), length);
    SS_ALLOC(lib->total, lib->span + 1, err);
    SS_ALLOC(lib->work, MOST_PIECES, err);
    SS_ALLOC(lib->ladder, MOST_PIECES / RUNG, err);
    SS_ALLOC(lib->start, MOST_PIECES, err);
    SS_ALLOC(lib->before, MOST_PIECES, err);
    SS_ALLOC(lib->after, MOST_PIECES, err);
    SS_ALLOC(lib->joint, MOST_PIECES, err);
    return SS_OK;
}

void ss_library_release(ss_library *lib)
{
    free(lib->total);
    free(lib->work);
    free(lib->ladder);
    free(lib->start);
    free(lib->before);
    free(lib->after);
    free(lib->joint);
}

static double work_in(const ss_library *lib, size_t start, size_t length)
{
    return lib->total[start + length] - lib->total[start];
}

/* Takes one start at random from each equal part of those that have a neighbour on both sides. An
 * empty piece cannot be scaled to any work, so it is left out. Returns their number. */
static size_t draw_starts(ss_library *lib, ss_rng *rng, uint32_t *start)
{
    size_t places = (lib->span - 3 * lib->length) / lib->period + 1, count = 0;
    size_t each = (places + MOST_PIECES - 1) / MOST_PIECES;
    for (size_t first = 0; first + each <= places; first += each) {
        start[count] = (uint32_t)(lib->length + (first + ss_next_word(rng) % each) * lib->period);
        lib->work[count] = work_in(lib, start[count], lib->length);
        count += lib->work[count] > LEAST_WORK;
    }
    return count;
}

static float contrast_of_block(const ss_library *lib, size_t i, size_t start, size_t size)
{
    return ss_contrast((double)lib->length * work_in(lib, start, size),
                       (double)size * work_in(lib, lib->start[i], lib->length));
}

float ss_library_joint(const ss_library *lib, size_t i, size_t size)
{
    return contrast_of_block(lib, i, lib->start[i] - size, size);
}

static void measure_cohesion(ss_library *lib)
{
    SS_QUIET_GSL;
    float last[PIECES_FOR_COHESION], first[PIECES_FOR_COHESION];
    size_t n = ss_min(lib->count, PIECES_FOR_COHESION);
    lib->joints = 0;
    for (size_t size = 1; 2 * size <= lib->length; size *= SS_SCALE_RATIO) {
        for (size_t k = 0; k < n; k++) {
            size_t i = k * lib->count / n;
            last[k] = ss_library_joint(lib, i, size);
            first[k] = contrast_of_block(lib, i, lib->start[i], size);
        }
        /* Rounding hides the precision that GSL works in. A constant twin gives NaN, and so 0. */
        lib->cohesion[lib->joints++] =
            fmax(0, round(1e3 * gsl_stats_float_correlation(last, 1, first, 1, n)) / 1e3);
    }
}

ss_status ss_library_list(ss_library *lib, ss_rng *rng, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    SS_SCRATCH(uint32_t, start, MOST_PIECES, err);
    double total = 0, length = (double)lib->length;
    for (size_t t = 1; t <= lib->span; t++)
        lib->total[t] = total += lib->total[t] > 0 ? lib->total[t] : 0;
    size_t drawn = draw_starts(lib, rng, start);
    if (drawn == 0 || !isfinite(total * length))
        return SS_FAIL(err, SS_BAD_DATA, "%zu samples of the model hold %s work to learn from",
                       lib->span, isfinite(total * length) ? "too little" : "too much");
    SS_TRY(ss_sort_order(lib->work, drawn, &order, err));
    lib->count = ss_max(drawn, CANDIDATES);
    for (size_t i = 0; i < lib->count; i++) {
        size_t t = lib->start[i] = start[order[lib->count == drawn ? i : i * drawn / lib->count]];
        double work = lib->work[i] = work_in(lib, t, lib->length);
        lib->before[i] = ss_contrast(work_in(lib, t - lib->length, lib->length), work);
        lib->after[i] = ss_contrast(work_in(lib, t + lib->length, lib->length), work);
        lib->joint[i] = ss_library_joint(lib, i, 1);
    }
    for (size_t i = 0; i < lib->count / RUNG; i++)
        lib->ladder[i] = lib->work[i * RUNG + RUNG / 2];
    lib->sought = NAN;
    measure_cohesion(lib);
    return SS_OK;
}

/* Most of the time for a short piece would otherwise go on waiting for one line after another. */
static void fetch_soon(const void *start, size_t bytes)
{
    for (size_t i = 0; i < bytes + CACHE_LINE; i += CACHE_LINE)
        __builtin_prefetch((const char *)start + i);
}

void ss_library_seek(ss_library *lib, double work)
{
    if (work != lib->sought)
        lib->rank = RUNG * ss_count_below(lib->ladder, lib->count / RUNG, work);
    lib->sought = work;
}

size_t ss_library_choose(const ss_library *lib, ss_surroundings wanted, ss_rng *rng)
{
    uint64_t overlapping = (uint64_t)VARIETY * lib->length * lib->count / lib->span;
    size_t near = ss_min(lib->count, ss_max((size_t)2 * CANDIDATES, (size_t)overlapping));
    size_t first = ss_min(lib->rank - ss_min(lib->rank, near / 2), lib->count - near) +
                   ss_next_word(rng) % (near - CANDIDATES + 1);
    const float *before = lib->before + first, *after = lib->after + first,
                *joint = lib->joint + first;
    fetch_soon(lib->start + first, CANDIDATES * sizeof *lib->start);
    /* A distance is not negative, so its bits order it. The lowest give way to its number. */
    int32_t best = INT32_MAX;
    for (int32_t i = 0; i < CANDIDATES; i++) {
        float b = before[i] - wanted.before, a = after[i] - wanted.after,
              j = joint[i] - wanted.joint;
        float distance = b * b + a * a + j * j;
        int32_t key;
        memcpy(&key, &distance, sizeof key);
        key = (key & -CANDIDATES) | i;
        best = key < best ? key : best;
    }
    size_t chosen = first + (size_t)(best % CANDIDATES), ahead = ss_min(lib->length, MOST_FETCHED);
    fetch_soon(lib->total + lib->start[chosen] - ahead / 2,
               (ahead + ahead / 2) * sizeof *lib->total);
    return chosen;
}
