/* Fills a caller's own series with a model's packets. A sample that is longer than the model's
 * slot, or fuller than any that it saw, is shared evenly between several slots. Each sample waits
 * for the next, since the trees ask about that one too. */
#include "twin/packets.h"

#include <selfsim/twin.h>

enum { BATCH = 512 };

/* A twin repays slowly, as its slots are like the trace's. Another series may be far from them, so
 * whatever is owed beyond this share of all the work so far is settled at once. */
#define MOST_OWED 0.01

#define LARGEST_SAMPLE 1e15
/* In nanoseconds, this is 146 years. */
#define END_OF_TIME 0x1p62

struct ss_filler {
    ss_filler_spec spec;
    ss_slot_packets in_slot;
    uint64_t samples;
    double held;    /* the latest sample, which is not yet filled */
    double waiting; /* work that is too little for any packet, or that was sent too soon */
    double total;
    int64_t latest;
    size_t count;
    ss_packet packet[BATCH];
};

ss_status ss_filler_new(ss_filler **filler, const ss_filler_spec *spec, ss_error *err)
{
    if (!spec->model || !spec->model->packets || !spec->take)
        return SS_FAIL(err, SS_INVALID, "a filler needs a model of packets, and a taker for them");
    if (!(spec->slot * SS_NANOSECONDS >= 1))
        return SS_FAIL(err, SS_INVALID, "for packets, `slot` must be at least 1ns");
    SS_ALLOC(*filler, 1, err);
    (*filler)->spec = *spec;
    ss_slot_packets_init(&(*filler)->in_slot, spec->model->packets, spec->model->axis.slot,
                         spec->seed);
    return SS_OK;
}

void ss_filler_free(ss_filler *filler)
{
    free(filler);
}

static ss_status pass_on(ss_filler *f, ss_error *err)
{
    size_t count = f->count;
    f->count = 0;
    return f->spec.take(f->spec.context, f->packet, count, err);
}

static ss_status fill_slot(ss_filler *f, double start, double length, ss_error *err)
{
    for (ss_packet *p; ss_slot_packets_next(&f->in_slot, p = &f->packet[f->count]);) {
        int64_t time = llround(start) + llround((double)p->time * (length / f->in_slot.facts.slot));
        p->time = f->latest = time > f->latest ? time : f->latest;
        if (++f->count == BATCH)
            SS_TRY(pass_on(f, err));
    }
    return SS_OK;
}

static double parts_of(const ss_filler *f, double work)
{
    const ss_model *model = f->spec.model;
    return fmax(1,
                fmax(round(f->spec.slot / model->axis.slot), ceil(work / model->packets->busiest)));
}

/* `next` is NaN at the end of the series. */
static ss_status fill_held(ss_filler *f, double next, ss_error *err)
{
    uint64_t parts = (uint64_t)parts_of(f, f->held);
    double slot = f->spec.slot * SS_NANOSECONDS, length = slot / (double)parts,
           each = f->held / (double)parts,
           smallest = f->spec.model->packets->tree[SS_SIZE_TREE].value[0];
    if ((double)f->samples * slot > END_OF_TIME)
        return SS_FAIL(err, SS_BAD_DATA, "the trace has passed the longest time it can hold");
    for (uint64_t part = 0; part < parts; part++) {
        bool is_last = part + 1 == parts;
        f->total += each;
        double kept = fmin(fmax(f->in_slot.owed, -MOST_OWED * f->total), MOST_OWED * f->total);
        f->waiting += each + f->in_slot.owed - kept;
        f->in_slot.owed = kept;
        double work = each == 0 || f->waiting < smallest ? 0 : f->waiting;
        f->waiting -= work;
        ss_slot_packets_open(&f->in_slot, work, is_last ? fmax(0, next) / parts_of(f, next) : each,
                             !(is_last && isnan(next)));
        SS_TRY(fill_slot(f, (double)(f->samples - 1) * slot + (double)part * length, length, err));
    }
    return SS_OK;
}

ss_status ss_filler_write(ss_filler *filler, const double *x, size_t n, ss_error *err)
{
    ss_filler *f = filler;
    for (size_t i = 0; i < n; i++) {
        if (!(x[i] >= 0 && x[i] <= LARGEST_SAMPLE))
            return SS_FAIL_BECAUSE(err, SS_BAD_DATA,
                                   x[i] < 0 ? SS_CAUSE_NEGATIVE_WORK : SS_CAUSE_OTHER,
                                   "sample %.0f: work is from 0 to %g, not %g",
                                   (double)f->samples + 1, LARGEST_SAMPLE, x[i]);
        if (x[i] > SS_MOST_PACKETS_A_SLOT * f->spec.model->packets->mean_size)
            return SS_FAIL(err, SS_BAD_DATA,
                           "sample %.0f: this would be more than the limit of %g packets a slot; "
                           "check the unit",
                           (double)f->samples + 1, SS_MOST_PACKETS_A_SLOT);
        if (f->samples > 0)
            SS_TRY(fill_held(f, x[i], err));
        f->held = x[i];
        f->samples++;
    }
    if (n == 0 && f->samples > 0) {
        SS_TRY(fill_held(f, NAN, err));
        f->held = 0;
    }
    return pass_on(f, err);
}
