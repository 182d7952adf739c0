/* What a fit keeps of a trace of packets: the totals up to every tick, and the packets themselves
 * or, if there are too many, evenly spaced runs of them. Times count from the first packet. */
#ifndef SS_FIT_LOG_H
#define SS_FIT_LOG_H

#include "data/events.h"
#include "fit/settings.h"

#include <selfsim/fit.h>

enum { SS_MOST_LOGGED = 1 << 20, SS_RUN_LENGTH = 1 << 12 };

typedef struct {
    double work, packets;
} ss_totals;

struct ss_packet_log {
    ss_fit_settings settings;
    int64_t slot; /* the user's, or 0 */
    ss_marks marks;
    uint64_t packets;
    int64_t first, last, resolution;
    double work;

    uint64_t stride; /* one run in so many is kept */
    ss_events kept;  /* the place of each is the number of packets before it */
    double *work_before;
    size_t work_capacity;

    /* Once a packet has been dropped, the tick can only grow. */
    int64_t tick;
    size_t ticks, tick_capacity;
    ss_totals *before; /* each tick */
};

static inline int64_t ss_kept_time(const ss_packet_log *log, size_t i)
{
    return (int64_t)(log->kept.time[i] / SS_TICKS_PER_NANOSECOND);
}

static inline ss_totals ss_totals_before_kept(const ss_packet_log *log, size_t i)
{
    return (ss_totals){log->work_before[i], (double)log->kept.place[i]};
}

/* Whether the packet before this one was kept too. */
static inline bool ss_kept_follows(const ss_packet_log *log, size_t i)
{
    return i > 0 && log->kept.place[i] == log->kept.place[i - 1] + 1;
}

/* The tick may lie outside the trace. */
static inline ss_totals ss_totals_before(const ss_packet_log *log, int64_t tick)
{
    return tick < (int64_t)log->ticks ? log->before[tick > 0 ? tick : 0]
                                      : (ss_totals){log->work, (double)log->packets};
}

static inline double ss_work_before(const ss_packet_log *log, int64_t tick)
{
    return ss_totals_before(log, tick).work;
}

/* What came in slot t, of a length that the log has been cut to. */
static inline ss_totals ss_slot_totals(const ss_packet_log *log, int64_t slot, size_t t)
{
    int64_t ticks = slot / log->tick;
    ss_totals start = ss_totals_before(log, (int64_t)t * ticks),
              end = ss_totals_before(log, (int64_t)(t + 1) * ticks);
    return (ss_totals){end.work - start.work, end.packets - start.packets};
}

/* A slot of about so many mean gaps, and round if it can be, that the log can be cut into. */
int64_t ss_slot_of_gaps(const ss_packet_log *log, double gaps);

/* Makes the tick divide this slot, which is the user's or from the function above. */
ss_status ss_cut_log(ss_packet_log *log, int64_t slot, ss_error *err);

#endif
