/* Merges the packets of all the sources, in order of time. A source that is scaled up fills each of
 * its slots several times over, in layers, and a layer keeps only a share of its packets. So a
 * scale changes how many packets there are, and nothing else about them. */
#include "twin/packets.h"
#include "twin/sender.h"

#include <selfsim/twin.h>

/* The sender starts afresh for each layer's chunk of slots, which costs as much as 20,000 of them.
 * So chunks are long, unless together they would pass HELD_SLOTS. A layer takes 5 KB at the least.
 */
enum { LEAST_CHUNK = 512, HELD_SLOTS = 1 << 22, MOST_LAYERS = 100000 };

/* Below this scale, nearly all the time would go into packets that are not kept. */
#define LEAST_SCALE 1e-4
/* In nanoseconds, this is 146 years. */
#define END_OF_TIME 0x1p62

typedef struct {
    ss_traffic_settings traffic;
    double slot, skip, duration;
} packet_twin_settings;

static const ss_param options[] = {
    SS_TRAFFIC_OPTIONS,
    SS_TWIN_SLOT_OPTION(packet_twin_settings),
    {"skip", SS_TIME_AT(packet_twin_settings, skip), "[0, 9e15]", "0",
     "start so many slots in, or so much time, as 1h"},
    {"duration", SS_TIME_AT(packet_twin_settings, duration), "(0, 4e9]", NULL,
     "end after this time"},
    {0},
};

static const ss_method about = {
    .name = "twin", .summary = "packets from a model", .params = options};

typedef struct {
    ss_sender_key source;
    ss_seed seed;
    uint64_t next_slot;
    int64_t slot_start; /* of the slot before that one, in the time of the output */
    ss_packet packet;   /* the next to go */
    ss_slot_packets in_slot;
    double *work; /* of a chunk, and the slot after it */
} layer;

typedef struct {
    int64_t time;
    layer *layer;
} entry;

struct ss_packet_twin {
    packet_twin_settings settings;
    const ss_model *model;
    ss_blueprint blueprint;
    ss_sender *sender;
    int64_t slot, end;
    double stretch; /* the slot over the model's own */
    double kept;    /* the share of each layer's packets */
    layer *layers;
    entry *heap;
    size_t count, chunk;
    double *work;
    ss_notes warnings;
    char description[256];
};

const ss_method *ss_packet_twin_method(void)
{
    return &about;
}

static ss_status open_next_slot(ss_packet_twin *t, layer *l, ss_error *err)
{
    uint64_t slot = l->next_slot++;
    size_t place = slot & (t->chunk - 1);
    if (place == 0)
        SS_TRY(ss_sender_fill(t->sender, l->source, slot, t->chunk + 1, l->work, err));
    ss_slot_packets_open_in_twin(&l->in_slot, l->seed, slot, l->work + place);
    l->slot_start += t->slot;
    return SS_OK;
}

/* Finds the layer's next packet from time 0 on. Past the end, that has the time of the end. */
static ss_status advance(ss_packet_twin *t, layer *l, ss_error *err)
{
    ss_packet *p = &l->packet;
    int64_t before = p->time;
    do {
        while (!ss_slot_packets_next(&l->in_slot, p)) {
            if (l->slot_start >= t->end) {
                p->time = t->end;
                return SS_OK;
            }
            SS_TRY(open_next_slot(t, l, err));
        }
        p->time =
            l->slot_start + (t->stretch == 1 ? p->time : llround((double)p->time * t->stretch));
    } while ((t->kept < 1 && ss_next_uniform(&l->in_slot.rng) > t->kept) || p->time < 0);
    p->time = p->time > before ? p->time : before;
    return SS_OK;
}

/* Packets of one time go in the order of their layers, wherever the twin started. */
static bool is_earlier(entry a, entry b)
{
    return a.time < b.time || (a.time == b.time && a.layer < b.layer);
}

static void sift_down(entry *heap, size_t count, size_t i)
{
    entry moved = heap[i];
    for (size_t child; (child = 2 * i + 1) < count; i = child) {
        child += child + 1 < count && is_earlier(heap[child + 1], heap[child]);
        if (!is_earlier(heap[child], moved))
            break;
        heap[i] = heap[child];
    }
    heap[i] = moved;
}

/* Every source but the first has its slots shifted, so that their edges do not line up. */
static int64_t shift_of(const ss_packet_twin *t, ss_seed seed, size_t source)
{
    uint64_t words[2] = {0};
    int64_t tick = t->stretch == 1 ? (int64_t)t->model->packets->resolution : 1;
    if (source > 0)
        ss_twin_block(seed, SS_PART_PHASE, source, words);
    return (int64_t)(words[0] % (uint64_t)t->slot) / tick * tick;
}

/* A layer starts at the block that holds the first slot, and passes over what comes before time 0.
 */
static ss_status start_layers(ss_packet_twin *t, ss_seed seed, size_t each, double skip,
                              ss_error *err)
{
    uint64_t first = (uint64_t)skip, lead = first % SS_SLOTS_AT_ONCE;
    for (size_t i = 0; i < t->count; i++) {
        layer *l = &t->layers[i];
        l->work = t->work + i * (t->chunk + 1);
        l->source = ss_sender_key_of(seed, i / each);
        uint64_t words[2] = {l->source.seed.seed};
        if (i % each > 0)
            ss_twin_block(l->source.seed, SS_PART_LAYERS, i % each, words);
        l->seed = (ss_seed){words[0], seed.stream};
        l->next_slot = first - lead;
        l->slot_start = -(int64_t)(lead + 1) * t->slot - shift_of(t, seed, i / each) -
                        llround((skip - (double)first) * (double)t->slot);
        ss_slot_packets_init(&l->in_slot, t->model->packets, t->model->axis.slot, l->seed);
        SS_TRY(advance(t, l, err));
        t->heap[i] = (entry){l->packet.time, l};
    }
    for (size_t i = t->count; i-- > 0;)
        sift_down(t->heap, t->count, i);
    return SS_OK;
}

static ss_status settle(ss_packet_twin *t, const ss_twin_spec *spec, ss_error *err)
{
    packet_twin_settings *s = &t->settings;
    if (!spec->model || !spec->model->packets)
        return SS_FAIL(err, SS_INVALID,
                       "the model has no packets; fit one to a capture or to events with a weight, "
                       "or cut its series into packets");
    t->model = spec->model;
    ss_axis axis = t->model->axis;
    axis.slot_is_assumed = true; /* another one stretches the time between packets */
    *axis.unit = '\0'; /* so that `mean` may be a rate of packets, whatever their sizes are in */

    SS_TRY(ss_read_axis_settings(&about, spec->settings, &axis, s, err));
    SS_TRY(ss_settle_scale(&s->traffic, spec->settings, t->model, err));
    if (s->traffic.scale < LEAST_SCALE || s->traffic.sources * ceil(s->traffic.scale) > MOST_LAYERS)
        return SS_FAIL(err, SS_INVALID,
                       "each source would be scaled by %g; for packets that must be at least %g, "
                       "and times the `sources` at most %d",
                       s->traffic.scale, LEAST_SCALE, MOST_LAYERS);
    double slot = round(s->slot * SS_NANOSECONDS);
    if (slot < 1 || slot * 2 * SS_SLOTS_AT_ONCE > END_OF_TIME)
        return SS_FAIL(err, SS_INVALID, "for packets, `slot` must be from 1ns to 6d");
    t->slot = (int64_t)slot;
    t->stretch = slot / round(t->model->axis.slot * SS_NANOSECONDS);
    t->end = isnan(s->duration) ? (int64_t)END_OF_TIME : llround(s->duration * SS_NANOSECONDS);
    if (ss_dimension_given(spec->settings, "skip") == SS_TIME)
        s->skip = ss_samples_in(s->skip, s->slot);
    if (s->skip > END_OF_TIME / 4)
        return SS_FAIL(err, SS_INVALID, "`skip` must be under 2^60 slots");
    return SS_OK;
}

static ss_status build(ss_packet_twin *t, const ss_twin_spec *spec, ss_error *err)
{
    const packet_twin_settings *s = &t->settings;
    SS_TRY(settle(t, spec, err));
    const ss_blueprint *blueprint =
        ss_settle_blueprint(&s->traffic, s->slot, t->model, &t->blueprint, &t->warnings);
    ss_append(t->description, sizeof t->description, "twin=packets");
    ss_describe_settings(&about, s, t->description, sizeof t->description);
    size_t each = (size_t)ceil(s->traffic.scale);
    t->kept = s->traffic.scale / (double)each;
    t->count = (size_t)s->traffic.sources * each;
    t->chunk = SS_SLOTS_AT_ONCE;
    while (t->chunk > LEAST_CHUNK && t->chunk * t->count > HELD_SLOTS)
        t->chunk /= 2;
    SS_ALLOC(t->work, t->count * (t->chunk + 1), err);
    SS_ALLOC(t->layers, t->count, err);
    SS_ALLOC(t->heap, t->count, err);
    SS_TRY(ss_sender_new(&t->sender, t->model, blueprint, err));
    return start_layers(t, spec->seed, each, s->skip, err);
}

ss_status ss_packet_twin_new(ss_packet_twin **twin, const ss_twin_spec *spec, ss_error *err)
{
    ss_packet_twin *t;
    SS_ALLOC(t, 1, err);
    SS_RETURN_BUILT(build(t, spec, err), twin, t, ss_packet_twin_free);
}

void ss_packet_twin_free(ss_packet_twin *twin)
{
    if (!twin)
        return;
    ss_sender_free(twin->sender);
    free(twin->layers);
    free(twin->heap);
    free(twin->work);
    free(twin);
}

ss_status ss_packet_twin_read(ss_packet_twin *twin, ss_packet *packets, size_t capacity,
                              size_t *count, ss_error *err)
{
    entry *first = twin->heap;
    for (*count = 0; *count < capacity && first->time < twin->end; ++*count) {
        packets[*count] = first->layer->packet;
        SS_TRY(advance(twin, first->layer, err));
        first->time = first->layer->packet.time;
        sift_down(twin->heap, twin->count, 0);
    }
    if (*count == 0 && capacity > 0 && isnan(twin->settings.duration))
        return SS_FAIL(err, SS_INVALID, "a twin of packets ends after 146 years");
    return SS_OK;
}

const char *ss_packet_twin_warning(const ss_packet_twin *twin, size_t index)
{
    return ss_note_at(&twin->warnings, index);
}

const char *ss_packet_twin_describe(const ss_packet_twin *twin)
{
    return twin->description;
}
