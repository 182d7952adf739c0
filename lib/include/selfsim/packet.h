/* Packet traces: to a series, and from one. Times are kept exactly, to 1e-18 s. */
#ifndef SELFSIM_PACKET_H
#define SELFSIM_PACKET_H

#include <selfsim/stream.h>

SS_BEGIN_DECLS

typedef struct ss_trace ss_trace;

/* Describes the settings that a trace takes. */
const ss_method *ss_trace_method(void);

/* Makes a trace, which gives the events of a reader in order of time. The reader must outlive the
 * trace, and it gives the trace's warnings with its own. */
ss_status ss_trace_new(ss_trace **trace, ss_reader *reader, const ss_setting *settings,
                       ss_error *err);

/* Releases a trace, which may be NULL, but not its reader. */
void ss_trace_free(ss_trace *trace);

/* Reads the weight of each event, and its time since the one before, which is 0 for the first. A
 * count of 0 is the end. */
ss_status ss_trace_read_events(ss_trace *trace, double *gap, double *weight, size_t capacity,
                               size_t *count, ss_error *err);

/* Reads instead the total weight in each bin of the setting `width`. A count of 0 is the end. If
 * the reader has the setting `counter`, each increment is spread evenly over the time between its
 * two readings. */
ss_status ss_trace_read_bins(ss_trace *trace, double *x, size_t capacity, size_t *count,
                             ss_error *err);

typedef struct ss_packetiser ss_packetiser;

/* Describes the settings that a packetiser takes. */
const ss_method *ss_packetiser_method(void);

/* Makes a packetiser, which writes packets to `fd`. `name` is for messages, and the seed is for
 * random spacing. The descriptor stays the caller's to close. */
ss_status ss_packetiser_new(ss_packetiser **packetiser, int fd, const char *name,
                            const ss_setting *settings, ss_seed seed, ss_error *err);

/* Releases a packetiser, which may be NULL. */
void ss_packetiser_free(ss_packetiser *packetiser);

/* Turns the next n samples into packets, and writes them all. */
ss_status ss_packetiser_write(ss_packetiser *packetiser, const double *x, size_t n, ss_error *err);

/* Returns what the user should be told if the trace ends here, or NULL. The text belongs to the
 * packetiser. */
const char *ss_packetiser_warning(ss_packetiser *packetiser);

SS_END_DECLS
#endif
