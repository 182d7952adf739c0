/* Packet traces: to a series, and from one. Times are kept exactly, to 1e-18 s. */
#ifndef SELFSIM_PACKET_H
#define SELFSIM_PACKET_H

#include <selfsim/stream.h>

SS_BEGIN_DECLS

typedef struct ss_trace ss_trace;

const ss_method *ss_trace_method(void);

/* The events of a reader, in order of time. The reader must outlive the trace. */
ss_status ss_trace_new(ss_trace **trace, ss_reader *reader, const ss_setting *settings,
                       ss_error *err);
void ss_trace_free(ss_trace *trace);

/* The time since the event before, which is 0 for the first, and the weight of each event.
 * A count of 0 is the end. */
ss_status ss_trace_read_events(ss_trace *trace, double *gap, double *weight, size_t capacity,
                               size_t *count, ss_error *err);

/* Or the total weight in each bin of the setting `width`. */
ss_status ss_trace_read_bins(ss_trace *trace, double *x, size_t capacity, size_t *count,
                             ss_error *err);

typedef struct ss_packetiser ss_packetiser;

const ss_method *ss_packetiser_method(void);

/* Writes packets to `fd`; `name` is for messages. */
ss_status ss_packetiser_new(ss_packetiser **packetiser, int fd, const char *name,
                            const ss_setting *settings, ss_seed seed, ss_error *err);
void ss_packetiser_free(ss_packetiser *packetiser);

/* Turns the next n samples into packets, and writes them all. */
ss_status ss_packetiser_write(ss_packetiser *packetiser, const double *x, size_t n, ss_error *err);

SS_END_DECLS
#endif
