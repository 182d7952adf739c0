/* Each sum becomes a piece of the model's twin that holds about as much work, in like surroundings.
 * The piece is bent to join its neighbours, and scaled to the sum. */
#include "twin/library.h"

#include <selfsim/twin.h>

enum {
    USES = 16,           /* a stretch is renewed once it has given this many times its length */
    SUMS_TO_JUDGE = 1024 /* an endless input is judged after so many, and at each doubling */
};

#define LARGEST_SUM 1e100
/* Bending must leave some work in a piece. */
#define LEAST_BEND 0.05
/* A piece that is scaled by more than this has the bursts of quite another load. */
#define FAR 2.0
/* The model's light loads are those that carry the first of these shares of its work. Quiet hours
 * decide no capacity, so lighter sums matter only once they carry the second share of the input's.
 */
#define LIGHT_SHARE 0.01
#define TELLING_SHARE 0.1

typedef struct {
    ss_traffic_settings traffic;
    double split;
    bool integer;
} refiner_settings;

static const ss_param options[] = {
    {"split", SS_WHOLE_AT(refiner_settings, split), "[1, 1e7]", NULL,
     "turn each sample into this many"},
    {"integer", SS_FLAG_AT(refiner_settings, integer), NULL, NULL,
     "give whole numbers, keeping the sums"},
    {"sources", SS_WHOLE_AT(ss_traffic_settings, sources), "[1, 1e4]", "1",
     "the input is this many sources like the model's, added up"},
    SS_CYCLE_OPTION,
    {"scale", SS_REAL_AT(ss_traffic_settings, scale), "[1e-100, 1e100]", "1",
     "one unit of the model's work is this many of the input's"},
    {0},
};

static const ss_method about = {
    .name = "refiner", .summary = "a coarse series to a fine one", .params = options};

/* How the sums compare with the loads of the model. */
typedef struct {
    double light, heaviest; /* the model's */
    double work, largest, work_below, work_above;
    bool told_below, told_above;
} loads;

struct ss_refiner {
    refiner_settings settings;
    ss_blueprint blueprint;
    ss_sender *sender;
    ss_seed twin_seed;
    ss_rng rng;
    ss_library library;
    uint64_t stretches, sums;
    /* The parabola 1 - 4u + 3u^2 over a piece lifts its start, and keeps its end and its mean. */
    double *lift;
    /* The last sum, and what it would be if it were all as busy as its last block at each scale. */
    double last_sum, last_block[SS_MOST_JOINTS], carry;
    loads loads;
    ss_notes warnings;
    char description[256];
};

const ss_method *ss_refiner_method(void)
{
    return &about;
}

static void measure_loads(const ss_library *lib, double scale, loads *l)
{
    double total = 0;
    size_t light = 0;
    for (size_t i = 0; i < lib->count; i++)
        total += lib->work[i];
    for (double below = lib->work[0]; below < LIGHT_SHARE * total;)
        below += lib->work[++light];
    l->light = scale * lib->work[light];
    l->heaviest = fmax(l->heaviest, scale * lib->work[lib->count - 1]);
}

static ss_status renew_stretch(ss_refiner *r, ss_error *err)
{
    ss_library *lib = &r->library;
    const ss_traffic_settings *traffic = &r->settings.traffic;
    SS_TRY(ss_sender_sum(r->sender, r->twin_seed, (size_t)traffic->sources,
                         r->stretches++ * lib->span, lib->span, lib->total + 1, err));
    SS_TRY(ss_library_list(lib, &r->rng, err));
    measure_loads(lib, traffic->scale, &r->loads);
    return SS_OK;
}

static ss_status build(ss_refiner *r, const ss_twin_spec *spec, ss_error *err)
{
    const ss_model *model = spec->model;
    uint64_t words[2];
    SS_TRY(ss_read_settings(&about, spec->settings, &r->settings, err));
    if (!model || isnan(r->settings.split))
        return SS_FAIL(err, SS_INVALID, "a refiner needs a model and `split`");
    size_t split = (size_t)r->settings.split;
    if (model->length > 0 && r->settings.split > model->length)
        ss_add_note(&r->warnings, SS_CAUSE_OTHER,
                    "a sample is split in %zu, but the fine trace had only %.0f, so swings that "
                    "are longer than that trace are missing and a capacity may be too low",
                    split, model->length);
    const ss_blueprint *blueprint = ss_settle_blueprint(&r->settings.traffic, ss_model_slot(model),
                                                        model, &r->blueprint, &r->warnings);
    ss_append(r->description, sizeof r->description, "twin=%s", ss_kind_of_twin(blueprint));
    ss_describe_settings(&about, &r->settings, r->description, sizeof r->description);
    ss_twin_block(spec->seed, SS_PART_PIECES, 0, words);
    r->twin_seed = (ss_seed){.seed = words[0], .stream = spec->seed.stream};
    ss_rng_init(&r->rng, ss_address_of(spec->seed, SS_USE_REFINING, 0));
    SS_ALLOC(r->lift, split, err);
    for (size_t k = 0; k < split; k++) {
        double u = ((double)k + 0.5) / (double)split;
        r->lift[k] = 1 - 4 * u + 3 * u * u;
    }
    SS_TRY(ss_library_init(&r->library, model, split, err));
    return ss_sender_new(&r->sender, model, blueprint, err);
}

ss_status ss_refiner_new(ss_refiner **refiner, const ss_twin_spec *spec, ss_error *err)
{
    ss_refiner *r;
    SS_ALLOC(r, 1, err);
    SS_RETURN_BUILT(build(r, spec, err), refiner, r, ss_refiner_free);
}

void ss_refiner_free(ss_refiner *refiner)
{
    if (!refiner)
        return;
    ss_sender_free(refiner->sender);
    ss_library_release(&refiner->library);
    free(refiner->lift);
    free(refiner);
}

size_t ss_refiner_split(const ss_refiner *refiner)
{
    return refiner->library.length;
}

/* Sets the lift that each sample takes from the edge before the piece. It is `start`, and what the
 * twin would keep of any further difference between the true past and the piece's own. The part of
 * each scale is placed at the middle of the first block of that size, with straight lines in
 * between. */
static void find_lifts(const ss_refiner *r, size_t piece, double sum, double start,
                       double *restrict x)
{
    const ss_library *lib = &r->library;
    double kept[SS_MOST_JOINTS + 1];
    size_t k = 0;
    for (size_t j = 0, size = 1; j < lib->joints; j++, size *= SS_SCALE_RATIO)
        kept[j] = lib->cohesion[j] *
                  (ss_contrast(r->last_block[j], sum) - ss_library_joint(lib, piece, size) - start);
    kept[lib->joints] = 0;
    for (size_t j = 0, size = SS_SCALE_RATIO; j < lib->joints; j++, size *= SS_SCALE_RATIO) {
        int steps = (int)(size / 2 - k);
        double slope = (kept[j + 1] - kept[j]) / steps;
        for (int step = 0; step < steps; step++)
            x[k++] = start + kept[j] + slope * step;
    }
    for (; k < lib->length; k++)
        x[k] = start;
}

/* The level at an edge is midway between two sums, so it takes half of what their contrast lacks.
 */
static void place_piece(ss_refiner *r, double sum, double next, double *restrict x)
{
    ss_library *lib = &r->library;
    ss_surroundings wanted = {.before = ss_contrast(r->last_sum, sum),
                              .after = ss_contrast(next, sum),
                              .joint = ss_contrast(r->last_block[0], sum)};
    ss_library_seek(lib, sum / r->settings.traffic.scale);
    size_t i = ss_library_choose(lib, wanted, &r->rng);
    /* This takes no time while the piece is on its way from memory. */
    ss_library_seek(lib, next / r->settings.traffic.scale);
    find_lifts(r, i, sum, (wanted.before - lib->before[i]) / 2, x);
    const double *total = lib->total + lib->start[i], *lift = r->lift;
    double end = (wanted.after - lib->after[i]) / 2, work = 0;
    size_t n = lib->length;
    for (size_t k = 0; k < n; k++) {
        double bend = 1 + x[k] * lift[k] + end * lift[n - 1 - k];
        work += x[k] = (total[k + 1] - total[k]) * (bend > LEAST_BEND ? bend : LEAST_BEND);
    }
    double scale = sum / work;
    for (size_t k = 0; k < n; k++)
        x[k] *= scale;
}

static void remember_end(ss_refiner *r, double sum, const double *x)
{
    size_t n = r->library.length, taken = 0;
    double work = 0;
    r->last_sum = sum;
    for (size_t j = 0, size = 1; j < r->library.joints; j++, size *= SS_SCALE_RATIO) {
        for (; taken < size; taken++)
            work += x[n - 1 - taken];
        r->last_block[j] = work * (double)n / (double)size;
    }
}

/* A random first carry gives a small sum an even chance of each place. The largest sample takes
 * up the rounding of a very large one. */
static void make_whole(ss_refiner *r, double sum, double *x)
{
    double carry = ss_next_uniform(&r->rng) - 0.5, *largest = x;
    ss_round_carrying(x, r->library.length, &carry);
    for (size_t k = 0; k < r->library.length; k++) {
        sum -= x[k];
        largest = x[k] > *largest ? x + k : largest;
    }
    *largest += sum;
}

static void count_load(loads *l, double sum)
{
    l->work += sum;
    l->largest = sum > l->largest ? sum : l->largest;
    l->work_below += sum * FAR < l->light ? sum : 0;
    l->work_above += sum > FAR * l->heaviest ? sum : 0;
}

static void judge_loads(loads *l, ss_notes *warnings)
{
    if (!l->told_above && l->work_above > 0) {
        l->told_above = true;
        ss_add_note(
            warnings, SS_CAUSE_UNLIKE_LOAD,
            "%.3g%% of the work comes at loads far above any that the model has, up to %.3g "
            "times its heaviest, so the bursts there are a guess",
            100 * l->work_above / l->work, l->largest / l->heaviest);
    }
    if (!l->told_below && l->work_below > TELLING_SHARE * l->work) {
        l->told_below = true;
        ss_add_note(warnings, SS_CAUSE_UNLIKE_LOAD,
                    "%.3g%% of the work comes at loads far below those that the model has, so the "
                    "bursts there are a guess",
                    100 * l->work_below / l->work);
    }
}

static ss_status refine(ss_refiner *r, double sum, double next, double *x, ss_error *err)
{
    size_t n = r->library.length;
    if (r->sums * n >= r->stretches * USES * r->library.span)
        SS_TRY(renew_stretch(r, err));
    if (r->settings.integer)
        ss_round_carrying(&sum, 1, &r->carry);
    if (r->sums++ == 0) {
        r->last_sum = sum;
        for (size_t j = 0; j < SS_MOST_JOINTS; j++)
            r->last_block[j] = sum;
    }
    if (sum > 0 && n > 1)
        place_piece(r, sum, isnan(next) ? sum : next, x);
    else
        for (size_t k = 0; k < n; k++)
            x[k] = sum;
    remember_end(r, sum, x);
    if (r->settings.integer)
        make_whole(r, sum, x);
    count_load(&r->loads, sum);
    if (n > 1 && (isnan(next) || (r->sums >= SUMS_TO_JUDGE && (r->sums & (r->sums - 1)) == 0)))
        judge_loads(&r->loads, &r->warnings);
    return SS_OK;
}

static ss_status check_sum(double sum, uint64_t number, ss_error *err)
{
    if (sum >= 0 && sum <= LARGEST_SUM)
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA, "sample %.0f: work is from 0 to %g, not %g", (double)number,
                   LARGEST_SUM, sum);
}

ss_status ss_refiner_apply(ss_refiner *refiner, const double *sums, size_t n, double next,
                           double *x, ss_error *err)
{
    for (size_t i = 0; i < n; i++)
        SS_TRY(check_sum(sums[i], refiner->sums + i + 1, err));
    if (!isnan(next))
        SS_TRY(check_sum(next, refiner->sums + n + 1, err));
    for (size_t i = 0; i < n; i++, x += refiner->library.length)
        SS_TRY(refine(refiner, sums[i], i + 1 < n ? sums[i + 1] : next, x, err));
    return SS_OK;
}

const char *ss_refiner_warning(const ss_refiner *refiner, size_t index)
{
    return ss_note_at(&refiner->warnings, index);
}

const char *ss_refiner_describe(const ss_refiner *refiner)
{
    return refiner->description;
}
