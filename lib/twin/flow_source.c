/* Flows at a given load among given hosts, from a model or from a distribution of sizes.
 *
 * A run with a duration takes flows until it has its bytes, and passes over any that would be too
 * much. It is rehearsed once, as only then is it known how its gaps must be scaled. */
#include "core/settings.h"
#include "model/model.h"
#include "model/shaper.h"
#include "twin/flows.h"

#include <selfsim/generate.h>

enum { BATCH = 1 << 12, FLOWS_A_SLOT = 32, SLOTS = 256 };
enum { BURSTY, POISSON };
enum { UNIFORM, PERMUTATION, OF_MODEL };

#define MOST_IN_A_RUN 4e9
#define LARGEST_SIZE 0x1p53
/* In nanoseconds, this is 146 years. */
#define END_OF_TIME 0x1p62

typedef struct {
    double hosts, link, load, duration, hurst, strength, incast, incast_size, incast_load;
    int arrivals, ends;
} flow_settings;

static const ss_param options[] = {
    {"hosts", SS_WHOLE_AT(flow_settings, hosts), "[2, 16777216]", NULL,
     "how many there are; else as in the model or the matrix"},
    {"link", SS_QUANTITY_AT(flow_settings, link, SS_FLOW), "(0, 1e18]", NULL,
     "the rate of each host's link, such as 100Gbit/s"},
    {"load", SS_REAL_AT(flow_settings, load), "(0, 10]", NULL,
     "the share of that rate that a host sends, on average"},
    {"duration", SS_TIME_AT(flow_settings, duration), "[1e-9, 4e9]", NULL,
     "end after this time, with just that load"},
    {"arrivals", SS_CHOICE_AT(flow_settings, arrivals), "bursty|poisson", "bursty",
     "poisson gives a baseline without bursts"},
    {"H", SS_REAL_AT(flow_settings, hurst), "[0.5, 1)", "0.8",
     "the Hurst parameter of the arrivals"},
    {"strength", SS_REAL_AT(flow_settings, strength), "(0, 5]", "0.5",
     "the sd of their rate over its mean, in the time of 32 flows"},
    {"ends", SS_CHOICE_AT(flow_settings, ends), "uniform|permutation|model", NULL,
     "who sends to whom; else as in the model, or uniform"},
    {"incast", SS_WHOLE_AT(flow_settings, incast), "[1, 16777215]", NULL,
     "add bursts in which so many hosts send to one"},
    {"incast-size", SS_QUANTITY_AT(flow_settings, incast_size, SS_SIZE), "[1, 1e15]", "500kB",
     "what each of them sends"},
    {"incast-load", SS_REAL_AT(flow_settings, incast_load), "(0, 10]", "0.02",
     "the load that those bursts add"},
    {0},
};

static const ss_method about = {.name = "flows", .summary = "flows", .params = options};

/* One pass through a run. */
typedef struct {
    ss_rng rng;
    ss_flow_twin *twin;
    ss_shaper *shaper;
    ss_generator *scores;
    double rate[SLOTS], in_slot; /* the second is the work that is left in the slot in hand */
    size_t slot;
    double bytes;
    bool is_rehearsal;
} flow_pass;

struct ss_flow_source {
    flow_settings settings;
    ss_flow_spec spec;
    const ss_flow_model *model;
    ss_flow_run run;
    ss_notes warnings;
    ss_hosts hosts;
    double mean_size, bytes; /* the second is that of the whole run */
    double unit;             /* the nanoseconds in a gap of 1 */

    flow_pass pass;
    size_t capacity, n, gaps, next; /* of the batch */
    double *gap, *size;
    ss_ends *ends;
    int64_t clock; /* the time of its next flow, and a fraction of a nanosecond */
    double fraction;

    ss_rng of_incast;
    uint32_t *shuffled;
    double interval, bursts, burst; /* between incasts, how many, and the number of the next */
    int64_t burst_time;
    uint32_t sent; /* of that burst */
};

const ss_method *ss_flow_source_method(void)
{
    return &about;
}

static void end_pass(flow_pass *p)
{
    ss_flow_twin_free(p->twin);
    ss_shaper_free(p->shaper);
    ss_generator_free(p->scores);
    *p = (flow_pass){.slot = SLOTS - 1};
}

static ss_status start_pass(ss_flow_source *s, ss_error *err)
{
    flow_pass *p = &s->pass;
    ss_seed seed = s->spec.seed;
    end_pass(p);
    ss_rng_init(&p->rng, ss_address_of(seed, SS_USE_FLOWS, SS_PART_ARRIVALS));
    if (s->model)
        return ss_flow_twin_new(&p->twin, s->model, seed, err);
    SS_TRY(ss_guided_shaper_new(&p->shaper, &s->spec.sizes, 1, err));
    const ss_setting hurst[] = {{"H", s->settings.hurst, NULL}, {0}};
    ss_generator_spec scores = {"cascade", hurst, .seed = {ss_next_word(&p->rng), 0}, .threads = 1};
    return s->settings.arrivals == BURSTY ? ss_generator_new(&p->scores, &scores, err) : SS_OK;
}

/* Turns the gaps of a Poisson process into those of one whose rate is lognormal in each slot. */
static ss_status vary_rate(ss_flow_source *s, ss_error *err)
{
    flow_pass *p = &s->pass;
    double sigma = sqrt(log1p(s->settings.strength * s->settings.strength));
    for (size_t i = 0; i < s->gaps; i++) {
        double work = s->gap[i], time = 0;
        while (work > p->in_slot) {
            time += p->in_slot > 0 ? p->in_slot / p->rate[p->slot] : 0;
            work -= p->in_slot;
            p->slot = (p->slot + 1) % SLOTS;
            if (p->slot == 0)
                SS_TRY(ss_generator_read(p->scores, p->rate, SLOTS, &(size_t){0}, err));
            p->rate[p->slot] = exp(sigma * (p->rate[p->slot] - sigma / 2));
            p->in_slot = FLOWS_A_SLOT * p->rate[p->slot];
        }
        p->in_slot -= work;
        s->gap[i] = time + work / p->rate[p->slot];
    }
    return SS_OK;
}

static void shuffle_flows(ss_flow_source *s)
{
    for (size_t i = 1; i < s->n; i++) {
        size_t other = ss_next_below(&s->pass.rng, i + 1);
        double size = s->size[i];
        ss_ends ends = s->ends[i];
        s->size[i] = s->size[other];
        s->ends[i] = s->ends[other];
        s->size[other] = size;
        s->ends[other] = ends;
    }
}

static ss_status draw_batch(ss_flow_source *s, ss_error *err)
{
    flow_pass *p = &s->pass;
    double missing = round((s->bytes - p->bytes) / s->mean_size);
    s->n = s->model ? (size_t)fmin(fmax(missing, 1), (double)s->capacity) : s->capacity;
    if (s->model) {
        SS_TRY(ss_flow_twin_draw(p->twin, s->n, s->gap, s->size, err));
    } else {
        ss_rng_normals(&p->rng, s->gap, s->n);
        ss_shape_scores(p->shaper, 0, s->gap, s->n, s->size);
    }
    if (!p->is_rehearsal && s->settings.ends == OF_MODEL)
        ss_flow_twin_ends(p->twin, s->hosts.count, s->ends);
    for (size_t i = 0; !p->is_rehearsal && s->settings.ends != OF_MODEL && i < s->n; i++)
        s->ends[i] = ss_draw_ends(&s->hosts);
    if (s->model && s->settings.arrivals == POISSON)
        shuffle_flows(s);
    return SS_OK;
}

/* A rehearsal needs only the sum of the gaps, and so takes one logarithm for several. */
static ss_status draw_gaps(ss_flow_source *s, ss_error *err)
{
    size_t together = s->pass.is_rehearsal ? 8 : 1;
    s->gaps = 0;
    for (size_t first = 0; first < s->n; first += together) {
        double product = ss_next_uniform(&s->pass.rng);
        for (size_t i = first + 1; i < ss_min(first + together, s->n); i++)
            product *= ss_next_uniform(&s->pass.rng);
        s->gap[s->gaps++] = -log(product);
    }
    return s->pass.scores ? vary_rate(s, err) : SS_OK;
}

/* A run has a flow at least, and its bytes to within half of a mean flow. Some size always fits the
 * room that is then left. An empty batch is the end. */
static ss_status next_batch(ss_flow_source *s, ss_error *err)
{
    double slack = s->mean_size / 2 + 1, least = fmax(s->bytes - slack, 1), bytes = s->pass.bytes;
    size_t kept = s->next = 0;
    while (kept == 0 && bytes < least) {
        SS_TRY(draw_batch(s, err));
        for (size_t i = 0; i < s->n && bytes < least; i++) {
            double size = s->size[i] < LARGEST_SIZE ? s->size[i] : LARGEST_SIZE;
            size = (double)(int64_t)(ss_at_least(size, 1) + 0.5);
            if (bytes + size > least + 2 * slack)
                continue;
            bytes += size;
            s->gap[kept] = s->gap[i];
            s->ends[kept] = s->ends[i];
            s->size[kept++] = size;
        }
    }
    s->n = s->gaps = kept;
    s->pass.bytes = bytes;
    return s->model && s->settings.arrivals == BURSTY ? SS_OK : draw_gaps(s, err);
}

/* One more mean gap follows the last flow. */
static ss_status fit_duration(ss_flow_source *s, ss_error *err)
{
    flow_settings *o = &s->settings;
    double gaps = 1;
    s->bursts = o->incast > 0 ? round(o->duration * SS_NANOSECONDS / s->interval) : 0;
    if (o->incast > 0 && s->bursts == 0)
        return SS_FAIL(err, SS_INVALID,
                       "at that `incast-load` a burst comes every %.3g s, which is too seldom for "
                       "the `duration`",
                       s->interval / SS_NANOSECONDS);
    s->interval = o->duration * SS_NANOSECONDS / s->bursts;
    double incast = o->incast > 0 ? s->bursts * o->incast : 0;
    if (!(s->bytes / s->mean_size + incast <= MOST_IN_A_RUN && s->bytes <= LARGEST_SIZE))
        return SS_FAIL(err, SS_INVALID,
                       "that is %.2g flows and %.2g bytes, and a `duration` holds at most %g and "
                       "9e15; leave it out to run without end",
                       s->bytes / s->mean_size + incast, s->bytes, MOST_IN_A_RUN);
    SS_TRY(start_pass(s, err));
    s->pass.is_rehearsal = true;
    s->run.flows = (uint64_t)incast;
    do {
        SS_TRY(next_batch(s, err));
        gaps += ss_total_of((ss_numbers){s->gaps, s->gap});
        s->run.flows += s->n;
    } while (s->n > 0);
    s->unit = o->duration * SS_NANOSECONDS / gaps;
    return SS_OK;
}

/* Moves the clock on to the next flow, if there is one. */
SS_INLINE ss_status step(ss_flow_source *s, ss_error *err)
{
    if (s->next == s->n)
        SS_TRY(next_batch(s, err));
    if (s->n == 0)
        return SS_OK;
    s->fraction += s->gap[s->next] * s->unit;
    if (!(s->fraction + (double)s->clock < END_OF_TIME))
        return SS_FAIL(err, SS_INVALID, "the flows end after 146 years");
    int64_t whole = (int64_t)s->fraction;
    s->clock += whole;
    s->fraction -= (double)whole;
    return SS_OK;
}

/* Each interval has one burst, at a random time. The first of the shuffled hosts receives it. */
static void plan_burst(ss_flow_source *s)
{
    double time = (s->burst + ss_next_uniform(&s->of_incast)) * s->interval;
    s->sent = 0;
    s->burst_time = s->burst++ < s->bursts && time < END_OF_TIME ? (int64_t)time : INT64_MAX;
    for (uint32_t i = 0; s->shuffled && i <= s->settings.incast; i++) {
        uint32_t *other = s->shuffled + i + ss_next_below(&s->of_incast, s->hosts.count - i);
        uint32_t host = *other;
        *other = s->shuffled[i];
        s->shuffled[i] = host;
    }
}

ss_status ss_flow_source_read(ss_flow_source *s, ss_flow *flows, size_t capacity, size_t *count,
                              ss_error *err)
{
    for (*count = 0; *count < capacity && (s->n > 0 || s->burst_time < INT64_MAX); ++*count) {
        if (s->n == 0 || s->burst_time <= s->clock) {
            flows[*count] = (ss_flow){s->burst_time, (uint64_t)s->settings.incast_size,
                                      s->shuffled[++s->sent], s->shuffled[0]};
            if (s->sent == s->settings.incast)
                plan_burst(s);
            continue;
        }
        ss_ends ends = s->ends[s->next];
        flows[*count] =
            (ss_flow){s->clock, (uint64_t)s->size[s->next++], ends.source, ends.destination};
        SS_TRY(step(s, err));
    }
    return SS_OK;
}

static ss_status refuse_unless(bool is_used, const ss_setting *given, const char *name,
                               const char *why, ss_error *err)
{
    return is_used || !ss_is_given(given, name) ? SS_OK
                                                : SS_FAIL(err, SS_INVALID, "`%s` %s", name, why);
}

static ss_status check_settings(const ss_flow_source *s, ss_error *err)
{
    const flow_settings *o = &s->settings;
    const ss_setting *given = s->spec.settings;
    const char *only_bursty = "is not used with a model, or with `arrivals=poisson`";
    bool is_bursty = !s->model && o->arrivals == BURSTY;
    if (!s->spec.model == !s->spec.sizes)
        return SS_FAIL(err, SS_INVALID, "give either a model or a `size`");
    if (s->spec.model && !s->model)
        return SS_FAIL(err, SS_BAD_DATA,
                       "the model has no flows; fit a table of them, and name its two columns of "
                       "hosts by giving that fit `ends=A,B`");
    SS_TRY(refuse_unless(is_bursty, given, "H", only_bursty, err));
    SS_TRY(refuse_unless(is_bursty, given, "strength", only_bursty, err));
    SS_TRY(refuse_unless(o->incast > 0, given, "incast-size", "needs `incast`", err));
    SS_TRY(refuse_unless(o->incast > 0, given, "incast-load", "needs `incast`", err));
    SS_TRY(refuse_unless(!s->spec.matrix, given, "ends", "is not used with a `matrix`", err));
    SS_TRY(refuse_unless(s->model || o->ends != OF_MODEL, given, "ends", "names no model", err));
    SS_TRY(refuse_unless(ss_dimension_given(given, "link") == SS_FLOW, given, "link",
                         "needs a unit, as in 100Gbit/s", err));
    if (isnan(o->link + o->load) && (!s->model || o->link > 0 || o->load > 0 || o->incast > 0))
        return SS_FAIL(err, SS_INVALID, "give both a `link` and a `load`");
    if (!s->model && (!isfinite(s->mean_size) || ss_dist_cdf(s->spec.sizes, 0.5) > 0.05))
        return SS_FAIL(err, SS_INVALID, "a `size` is in whole bytes, and needs a finite mean; %s",
                       isfinite(s->mean_size) ? "these are often 0 or less" : "these have none");
    return SS_OK;
}

static ss_status prepare_hosts(ss_flow_source *s, ss_error *err)
{
    flow_settings *o = &s->settings;
    ss_hosts *h = &s->hosts;
    if (s->spec.matrix)
        SS_TRY(ss_hosts_use_matrix(h, s->spec.matrix, s->spec.entries, err));
    if (isnan(o->hosts) && !h->matrix && !s->model)
        return SS_FAIL(err, SS_INVALID, "give the number of `hosts`");
    if (isnan(o->hosts))
        o->hosts = h->matrix ? h->in_matrix : s->model->hosts;
    if (o->ends == SS_NO_CHOICE && !h->matrix)
        o->ends = s->model ? OF_MODEL : UNIFORM;
    s->run.hosts = h->count = (uint32_t)o->hosts;
    if (o->incast >= o->hosts)
        return SS_FAIL(err, SS_INVALID, "`incast` must be less than the %u hosts", h->count);
    if (o->incast > 0)
        SS_ALLOC(s->shuffled, h->count, err);
    for (uint32_t host = 0; s->shuffled && host < h->count; host++)
        s->shuffled[host] = host;
    return o->ends == PERMUTATION ? ss_hosts_permute(h, err) : SS_OK;
}

static ss_status build(ss_flow_source *s, const ss_flow_spec *spec, ss_error *err)
{
    flow_settings *o = &s->settings;
    s->spec = *spec;
    s->model = spec->model ? spec->model->flows : NULL;
    if (s->model || spec->sizes)
        s->mean_size = s->model ? ss_mean_flow_size(s->model) : ss_dist_mean(spec->sizes);
    ss_rng_init(&s->hosts.rng, ss_address_of(spec->seed, SS_USE_FLOWS, SS_PART_ENDS));
    ss_rng_init(&s->of_incast, ss_address_of(spec->seed, SS_USE_FLOWS, SS_PART_INCAST));
    SS_TRY(ss_read_settings(&about, spec->settings, o, err));
    SS_TRY(check_settings(s, err));
    SS_TRY(prepare_hosts(s, err));
    s->capacity = s->model ? (size_t)ss_total_of(s->model->counts) : BATCH;
    SS_ALLOC(s->gap, s->capacity, err);
    SS_ALLOC(s->size, s->capacity, err);
    SS_ALLOC(s->ends, s->capacity, err);

    double links = o->hosts * o->link;
    double rate = s->model && isnan(links) ? s->mean_size / s->model->gap : o->load * links;
    s->unit = s->mean_size / rate * SS_NANOSECONDS;
    s->interval = o->incast * o->incast_size / (o->incast_load * links) * SS_NANOSECONDS;
    s->bursts = o->incast > 0 ? INFINITY : 0;
    s->bytes = isnan(o->duration) ? INFINITY : rate * o->duration;
    if (!isnan(o->duration))
        SS_TRY(fit_duration(s, err));
    SS_TRY(start_pass(s, err));
    SS_TRY(step(s, err));
    plan_burst(s);
    if (spec->matrix || o->ends == OF_MODEL)
        SS_TRY(ss_check_busiest(&s->hosts, s->model, o->load, &s->warnings, err));
    s->run.warning = ss_note_at(&s->warnings, 0);

    flow_settings used = *o;
    if (!s->pass.scores)
        used.hurst = used.strength = NAN;
    if (!s->shuffled)
        used.incast_size = used.incast_load = NAN;
    ss_append(s->run.description, sizeof s->run.description, "mean-size=%.7g flows-a-second=%.7g",
              s->mean_size, rate / s->mean_size);
    ss_describe_settings(&about, &used, s->run.description, sizeof s->run.description);
    return SS_OK;
}

ss_status ss_flow_source_new(ss_flow_source **source, const ss_flow_spec *spec, ss_error *err)
{
    ss_flow_source *s;
    SS_ALLOC(s, 1, err);
    SS_RETURN_BUILT(build(s, spec, err), source, s, ss_flow_source_free);
}

void ss_flow_source_free(ss_flow_source *s)
{
    if (!s)
        return;
    end_pass(&s->pass);
    gsl_ran_discrete_free(s->hosts.matrix);
    void *arrays[] = {s->gap, s->size, s->ends, s->hosts.partner, s->shuffled, s};
    for (size_t i = 0; i < SS_LENGTH(arrays); i++)
        free(arrays[i]);
}

const ss_flow_run *ss_flow_source_run(const ss_flow_source *source)
{
    return &source->run;
}
