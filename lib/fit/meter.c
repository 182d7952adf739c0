#include "fit/meter.h"

#include "core/memory.h"
#include "queue/fluid.h"
#include "twin/filling.h"
#include "twin/sender.h"

#include <math.h>
#include <string.h>

/* A value belongs to the class that has the nearest value. A gap may be too long for any. */
static void count_class(ss_meter *m, size_t which, double x)
{
    const ss_tree *tree = &m->model->tree[which];
    size_t low = 0;
    for (size_t span = tree->classes; span > 1; span -= span / 2) {
        const double *start = tree->value + (low + span / 2) * SS_CLASS_VALUES;
        low += start[-1] + start[0] < 2 * x ? span / 2 : 0;
    }
    if (which != SS_GAP_TREE || x <= tree->value[tree->classes * SS_CLASS_VALUES - 1])
        m->in_class[which][low]++;
}

static void start(ss_meter *m, const ss_packet_log *log, const ss_packet_model *model)
{
    memset(m, 0, sizeof *m);
    m->model = model;
    for (int l = 0; l < SS_LOADS; l++)
        m->rate[l] = log->work / (double)log->last / ss_loads[l];
}

static void add_packet(ss_meter *m, int64_t time, double size, const double *mark)
{
    double gap = time > m->clock ? (double)(time - m->clock) : 0;
    for (int l = 0; l < SS_LOADS; l++) {
        m->wait[l] = ss_fluid_backlog(m->wait[l] - gap, INFINITY) + size / m->rate[l];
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
            ss_fluid_backlog(m->wait[l] + work / m->rate[l] - (double)(time - m->clock), INFINITY);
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
    ss_filling filling;
    ss_packet p;
    size_t n = (size_t)model->length;
    double x[SS_FILLING_BLOCK + 1], sent = 0, filled = 0;
    double run = log->work / (double)log->packets * SS_RUN_LENGTH;
    int64_t slot = llround(model->axis.slot * SS_NANOSECONDS);
    double mean = log->work / (double)log->last * (double)slot;
    ss_filling_init(&filling, m->model, model->axis.slot, seed);
    for (size_t t = 0; t < n; t++) {
        size_t i = t % SS_FILLING_BLOCK;
        if (i == 0)
            SS_TRY(ss_sender_fill(sender, (ss_sender_key){.seed = seed}, t, SS_LENGTH(x), x, err));
        if ((uint64_t)(sent / run) % log->stride == 0) {
            ss_filling_open_in_twin(&filling, seed, t, x + i);
            count_class(m, SS_COUNT_TREE, filling.facts.left);
            while (ss_filling_next(&filling, &p))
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

ss_status ss_meter_twins(ss_meter *m, const ss_meter *trace, const ss_packet_log *log,
                         ss_twin_set set, float *work, ss_error *err)
{
    ss_sender *sender;
    ss_status status = SS_OK;
    start(m, log, trace->model);
    SS_TRY(ss_sender_new(&sender, set.model, set.blueprint, err));
    for (uint32_t twin = 0; twin < set.twins && status == SS_OK; twin++)
        status = add_twin(m, log, set.model, sender, (ss_seed){set.seed, twin},
                          work + twin * (size_t)set.model->length, err);
    ss_sender_free(sender);
    return status;
}

void ss_measured_delays(const ss_meter *m, double delay[SS_DELAYS])
{
    for (size_t l = 0; l < SS_LOADS; l++) {
        delay[2 * l] = m->delay[l] / m->packets;
        delay[2 * l + 1] = ss_quantile(&m->delays[l], SS_HIGH_DELAY);
    }
}
