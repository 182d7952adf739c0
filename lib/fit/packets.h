/* The parts of a fit to packets. */
#pragma once

#include "fit/twins.h"
#include "queue/quantile.h"

/* What a fit keeps of a trace of packets: the totals up to every tick, and the packets themselves
 * or, if there are too many, evenly spaced runs of them. Times count from the first packet. */

enum { SS_FEWEST_PACKETS = 32, SS_MOST_LOGGED = 1 << 20, SS_RUN_LENGTH = 1 << 12 };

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

/* Numbers afresh the marks that are identifiers, and rounds other long numbers. */
ss_status ss_hide_identifiers(ss_packet_log *log, ss_notes *warnings, ss_error *err);

/* Sorts the values of one quantity into a few classes. */

typedef struct {
    size_t count;
    double cut[SS_MOST_CLASSES]; /* a class has the values above the cut before, up to its own */
} ss_classes;

/* Sorts x, which has at least one value. Unless `value` is NULL, it gets SS_CLASS_VALUES of each
 * class, which stand for equal shares of it. */
ss_status ss_find_classes(double *x, size_t n, ss_classes *classes, double *value, ss_error *err);

size_t ss_class_of(const ss_classes *classes, double x);

/* Grows a tree that gives the distribution of one quantity, from examples of it. */

typedef struct {
    float fact[SS_FACTS];
    double value;
} ss_example;

typedef struct {
    ss_example *example;
    size_t count, capacity;
    double copies; /* so many of them show the same packet */
} ss_examples;

/* The tree starts zeroed. Without examples it always gives 0. */
ss_status ss_grow_tree(const ss_examples *examples, size_t most_leaves, ss_tree *tree,
                       ss_error *err);

/* Learns how a trace fills its slots. */

/* The log has been cut to this slot. The model is the caller's to free, even on failure. */
ss_status ss_learn_packets(const ss_packet_log *log, int64_t slot, ss_packet_model **model,
                           ss_error *err);

/* Measures a list of packets, whether a trace's or its twins': their delay at several loads, their
 * rate, their sizes, their gaps and their marks. */

typedef struct {
    const ss_packet_model *model;
    double pace[SS_LOADS]; /* of each link, in nanoseconds for a unit of work */
    double wait[SS_LOADS]; /* the time for which it is still busy */
    int64_t clock;
    bool follows; /* the clock is at a packet */

    double packets, duration, work, delay[SS_LOADS], mark[SS_MOST_MARKS]; /* sums */
    double in_class[SS_TREES][SS_MOST_CLASSES]; /* for each tree but that of leads */
    ss_quantile_table delays[SS_LOADS], sizes, gaps;
} ss_meter;

/* Each of these starts the meter afresh, with links that suit the trace. Delays are measured for a
 * sample of a long trace, and in between its slots go through the links as fluid. */
void ss_meter_trace(ss_meter *meter, const ss_packet_log *log, const ss_packet_model *model,
                    int64_t slot);

/* Twins as long as the trace, joined end to end, from the streams of one seed. */
typedef struct {
    const ss_model *model;
    const ss_blueprint *blueprint;
    uint64_t seed;
    size_t twins;
} ss_twin_set;

/* Their packets follow the trees that the trace was measured by. `work` gets their slots, in mean
 * samples. The result is in the first meter. */
ss_status ss_meter_twins(ss_meter meter[2], const ss_meter *trace, const ss_packet_log *log,
                         ss_twin_set set, float *work, ss_error *err);

/* In nanoseconds, in the order of fit/input.h. */
void ss_measured_delays(const ss_meter *meter, double delay[SS_DELAYS]);

/* Sets the packets of twins beside those of their trace. */

typedef struct {
    double trace, twin;
} ss_pair;

/* Times are in seconds. */
typedef struct {
    ss_pair delay[SS_DELAYS], rate, mean_size;
    ss_pair mark[SS_MOST_MARKS]; /* the mean, or the share of the commonest word */
    size_t commonest[SS_MOST_MARKS];
    double delay_error; /* the worst ratio, either way up, less 1 */
    double size_distance, gap_distance;
    ss_comparison row[SS_DELAYS + 1 + 2 * SS_COMPARED_QUANTILES];
    size_t rows;
} ss_packet_check;

void ss_compare_packets(const ss_meter *trace, const ss_meter *twins, ss_packet_check *check);

/* One number by which to choose between models: the lower the better. */
double ss_packet_demerit(const ss_packet_check *check);

/* Appends lines for people. */
void ss_report_packet_check(const ss_packet_check *check, const ss_marks *marks, char *text,
                            size_t size);

void ss_warn_of_packet_errors(const ss_packet_check *check, const ss_marks *marks,
                              ss_notes *warnings);
