/* Measures a list of packets, whether a trace's or its twins': their delay at three loads, their
 * rate, their sizes, their gaps and their marks. */
#ifndef SS_FIT_METER_H
#define SS_FIT_METER_H

#include "fit/delays.h"
#include "fit/log.h"
#include "model/model.h"
#include "queue/quantile.h"

typedef struct {
    const ss_packet_model *model;
    double rate[SS_LOADS]; /* of each link, in work a nanosecond */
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
 * samples. */
ss_status ss_meter_twins(ss_meter *meter, const ss_meter *trace, const ss_packet_log *log,
                         ss_twin_set set, float *work, ss_error *err);

/* In nanoseconds, in the order of fit/delays.h. */
void ss_measured_delays(const ss_meter *meter, double delay[SS_DELAYS]);

#endif
