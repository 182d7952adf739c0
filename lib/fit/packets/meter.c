#include "fit/packets.h"

#include "queue/fluid.h"
#include "twin/grid.h"
#include "twin/packets.h"

const double ss_loads[SS_LOADS] = {0.05, 0.2, 0.35, 0.5, 0.65, 0.8};

/* Waits are counted in 32 bins an octave, from 2^-16 slots to 2^32. */
enum { BIN_BITS = 5, BIN_SHIFT = 23 - BIN_BITS, LOWEST_OCTAVE = 127 - 16, BINS = 48 << BIN_BITS };

enum { CHUNK = 1024, VECTORS = (SS_LOADS + SS_GRID_LANES - 1) / SS_GRID_LANES };

/* A wait under this share of the high delay that is aimed at is not counted, as it cannot bear on
 * it. */
#define SHORT_WAIT 0.2

/* A lane for each load. */
typedef union {
    ss_floats vector[VECTORS];
    float at[VECTORS * SS_GRID_LANES];
} by_load;

typedef struct {
    ss_grid grid;
    float packets[SS_GRID_POINTS];
    by_load load, short_wait, backlog;
    double all, sum[SS_LOADS], count[SS_LOADS][BINS];
} links;

static size_t bin_of(float wait)
{
    uint32_t bits;
    memcpy(&bits, &wait, sizeof bits);
    return ss_min(ss_max(bits >> BIN_SHIFT, LOWEST_OCTAVE << BIN_BITS) -
                      (LOWEST_OCTAVE << BIN_BITS),
                  BINS - 1);
}

static double start_of(size_t bin)
{
    uint32_t bits = (uint32_t)(bin + (LOWEST_OCTAVE << BIN_BITS)) << BIN_SHIFT;
    float wait;
    memcpy(&wait, &bits, sizeof wait);
    return wait;
}

static double wait_exceeded_by(const double *count, double packets)
{
    for (size_t bin = BINS; bin-- > 0;) {
        if (count[bin] > packets)
            return start_of(bin + 1) - (start_of(bin + 1) - start_of(bin)) * packets / count[bin];
        packets -= count[bin];
    }
    return 0;
}

/* A slot's packets wait for the mean of the backlogs at its two ends. */
static void serve(links *t, const float *work, size_t n)
{
    int32_t cell[CHUNK];
    float fraction[CHUNK];
    by_load wait[CHUNK], backlog = t->backlog, sum = {0};
    float all = 0;
    ss_grid_place(t->grid, work, n, cell, fraction);
    for (size_t i = 0; i < n; i++) {
        float packets = t->packets[cell[i]];
        all += packets;
#pragma GCC unroll 2
        for (size_t v = 0; v < VECTORS; v++) {
            ss_floats after = backlog.vector[v] + (work[i] * t->load.vector[v] - 1);
            after = (ss_floats)((ss_integers)after & ~((ss_integers)after >> 31));
            wait[i].vector[v] = (backlog.vector[v] + after) / 2;
            sum.vector[v] += packets * wait[i].vector[v];
            backlog.vector[v] = after;
        }
    }
    t->backlog = backlog;
    t->all += all;
    for (size_t l = 0; l < SS_LOADS; l++) {
        float short_wait = t->short_wait.at[l];
        t->sum[l] += sum.at[l];
        for (size_t i = 0; sum.at[l] > 0 && i < n; i++)
            if (wait[i].at[l] > short_wait)
                t->count[l][bin_of(wait[i].at[l])] += t->packets[cell[i]];
    }
}

ss_status ss_fluid_waits(const ss_delay_goal *goal, const float *work, size_t n, size_t length,
                         ss_fluid *fluid, ss_error *err)
{
    double total[SS_LOADS] = {0}, squares[SS_LOADS] = {0}, twins = (double)n / (double)length;
    SS_SCRATCH(links, t, 1, err);
    t->grid = ss_grid_over(0, goal->packets.from[goal->packets.count - 1]);
    for (size_t i = 0; i < SS_GRID_POINTS; i++)
        t->packets[i] = (float)ss_curve_at(&goal->packets, ss_grid_point(t->grid, i));
    for (size_t l = 0; l < SS_LOADS; l++) {
        t->load.at[l] = (float)ss_loads[l];
        t->short_wait.at[l] = (float)(SHORT_WAIT * goal->delay[2 * l + 1]);
    }
    for (size_t start = 0; start < n; start += length) {
        for (size_t first = 0; first < length; first += CHUNK)
            serve(t, work + start + first, ss_min(CHUNK, length - first));
        for (size_t l = 0; l < SS_LOADS; l++) {
            total[l] += t->sum[l];
            squares[l] += t->sum[l] * t->sum[l];
            t->sum[l] = 0;
        }
    }
    for (size_t l = 0; l < SS_LOADS; l++) {
        fluid->wait[2 * l] = total[l] / t->all;
        fluid->wait[2 * l + 1] =
            fmax(wait_exceeded_by(t->count[l], (1 - SS_HIGH_DELAY) * t->all), t->short_wait.at[l]);
        fluid->spread[l] = sqrt(fmax(0, twins * squares[l] - total[l] * total[l])) / t->all;
    }
    fluid->rate = t->all / (double)n;
    return SS_OK;
}

/* A value belongs to the class that has the nearest value. A gap may be too long for any. */
static void count_class(ss_meter *m, size_t which, double x)
{
    const ss_tree *tree = &m->model->tree[which];
    size_t low = 0;
    for (size_t span = tree->classes; span > 1; span -= span / 2) {
        const double *start = tree->value + (low + span / 2) * SS_CLASS_VALUES;
        low += start[-1] + start[0] < 2 * x ? span / 2 : 0;
    }
    if (which != SS_GAP_TREE || x <= ss_largest_value(tree))
        m->in_class[which][low]++;
}

static void start(ss_meter *m, const ss_packet_log *log, const ss_packet_model *model)
{
    memset(m, 0, sizeof *m);
    m->model = model;
    for (int l = 0; l < SS_LOADS; l++)
        m->pace[l] = ss_loads[l] * (double)log->last / log->work;
}

static void add_packet(ss_meter *m, int64_t time, double size, const double *mark)
{
    double gap = time > m->clock ? (double)(time - m->clock) : 0;
    for (int l = 0; l < SS_LOADS; l++) {
        m->wait[l] = ss_fluid_backlog(m->wait[l] - gap, INFINITY) + size * m->pace[l];
        m->delay[l] += m->wait[l];
        ss_quantile_add(&m->delays[l], &m->wait[l], 1);
    }
    ss_quantile_add(&m->sizes, &size, 1);
    ss_quantile_add(&m->gaps, &gap, m->follows);
    count_class(m, SS_SIZE_TREE, size);
    if (m->follows)
        count_class(m, SS_GAP_TREE, gap);
    for (size_t i = 0; i < m->model->marks.count; i++) {
        m->mark[i] += mark[i];
        count_class(m, SS_FIRST_MARK_TREE + i, mark[i]);
    }
    m->work += size;
    m->packets++;
    m->clock = time;
    m->follows = true;
}

/* The work comes evenly from the clock up to this time. */
static void add_fluid(ss_meter *m, int64_t time, double work)
{
    for (int l = 0; l < SS_LOADS; l++)
        m->wait[l] =
            ss_fluid_backlog(m->wait[l] + work * m->pace[l] - (double)(time - m->clock), INFINITY);
    m->clock = time;
    m->follows = false;
}

void ss_meter_trace(ss_meter *m, const ss_packet_log *log, const ss_packet_model *model,
                    int64_t slot)
{
    double done = 0;
    start(m, log, model);
    for (size_t i = 0; i < log->kept.count; i++) {
        ss_packet p;
        ss_events_packet(&log->kept, i, ss_kept_time(log, i), &p);
        bool follows = ss_kept_follows(log, i);
        for (int64_t tick = m->clock / log->tick + 1; !follows && tick * log->tick <= p.time;
             tick++) {
            add_fluid(m, tick * log->tick, ss_work_before(log, tick) - done);
            done = ss_work_before(log, tick);
        }
        if (!follows)
            add_fluid(m, p.time, log->work_before[i] - done);
        add_packet(m, p.time, p.size, p.mark);
        done = log->work_before[i] + p.size;
    }
    for (size_t t = 0; t < (size_t)(log->last / slot); t++)
        count_class(m, SS_COUNT_TREE, ss_slot_totals(log, slot, t).packets);
    m->duration = (double)log->last * m->packets / (double)log->packets;
}

/* Of a long twin, the slots that are filled are those of every so many runs of work. */
static ss_status add_twin(ss_meter *m, const ss_packet_log *log, const ss_model *model,
                          ss_sender *sender, ss_seed seed, float *work, ss_error *err)
{
    ss_slot_packets in_slot;
    ss_packet p;
    size_t n = (size_t)model->length;
    double x[SS_SLOTS_AT_ONCE + 1], sent = 0, filled = 0;
    double run = log->work / (double)log->packets * SS_RUN_LENGTH;
    int64_t slot = llround(model->axis.slot * SS_NANOSECONDS);
    double mean = log->work / (double)log->last * (double)slot;
    ss_slot_packets_init(&in_slot, m->model, model->axis.slot, seed);
    for (size_t t = 0; t < n; t++) {
        size_t i = t % SS_SLOTS_AT_ONCE;
        if (i == 0)
            SS_TRY(ss_sender_fill(sender, (ss_sender_key){.seed = seed}, t,
                                  ss_min(SS_LENGTH(x), n - t + 1), x, err));
        if ((uint64_t)(sent / run) % log->stride == 0) {
            ss_slot_packets_open_in_twin(&in_slot, seed, t, x + i);
            count_class(m, SS_COUNT_TREE, in_slot.facts.left);
            while (ss_slot_packets_next(&in_slot, &p))
                add_packet(m, p.time, p.size, p.mark);
            filled += x[i];
        } else {
            add_fluid(m, slot, x[i]);
        }
        work[t] = (float)(x[i] / mean);
        sent += x[i];
        m->clock -= slot;
    }
    m->duration += (double)n * (double)slot * (sent > 0 ? filled / sent : 1);
    return SS_OK;
}

/* Each half of the twins has a meter of its own, so that two threads can share them. */
typedef struct {
    ss_meter *meter;
    const ss_packet_model *model;
    const ss_packet_log *log;
    ss_twin_set set;
    float *work;
} halves;

static ss_status meter_half(void *context, size_t half, unsigned worker, ss_error *err)
{
    const halves *h = context;
    ss_twin_set set = h->set;
    ss_sender *sender;
    ss_status status = SS_OK;
    (void)worker;
    start(h->meter + half, h->log, h->model);
    SS_TRY(ss_sender_new(&sender, set.model, set.blueprint, err));
    for (size_t twin = half * set.twins / 2; twin < (half + 1) * set.twins / 2 && status == SS_OK;
         twin++)
        status = add_twin(h->meter + half, h->log, set.model, sender,
                          (ss_seed){set.seed, (uint32_t)twin},
                          h->work + twin * (size_t)set.model->length, err);
    ss_sender_free(sender);
    return status;
}

ss_status ss_meter_twins(ss_meter meter[2], const ss_meter *trace, const ss_packet_log *log,
                         ss_twin_set set, float *work, ss_error *err)
{
    ss_meter *m = meter, *other = meter + 1;
    SS_TRY(ss_for_each(ss_fit_threads(&log->settings), 2, meter_half,
                       &(halves){meter, trace->model, log, set, work}, err));
    m->packets += other->packets;
    m->duration += other->duration;
    m->work += other->work;
    for (size_t l = 0; l < SS_LOADS; l++) {
        m->delay[l] += other->delay[l];
        ss_quantile_merge(&m->delays[l], &other->delays[l]);
    }
    for (size_t i = 0; i < SS_MOST_MARKS; i++)
        m->mark[i] += other->mark[i];
    for (size_t tree = 0; tree < SS_TREES; tree++)
        for (size_t c = 0; c < SS_MOST_CLASSES; c++)
            m->in_class[tree][c] += other->in_class[tree][c];
    ss_quantile_merge(&m->sizes, &other->sizes);
    ss_quantile_merge(&m->gaps, &other->gaps);
    return SS_OK;
}

void ss_measured_delays(const ss_meter *m, double delay[SS_DELAYS])
{
    for (size_t l = 0; l < SS_LOADS; l++) {
        delay[2 * l] = m->delay[l] / m->packets;
        delay[2 * l + 1] = ss_quantile(&m->delays[l], SS_HIGH_DELAY);
    }
}
