/* Packet traces: to a series, and from one. Times are kept exactly, to 1e-18 s. */
#ifndef SELFSIM_PACKET_H
#define SELFSIM_PACKET_H

#include <selfsim/event.h>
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

/* Says that a column holds service times, before any event is read. If it is the weight, events
 * give it in seconds. Otherwise packets do, as a mark that is named SS_SERVICE_MARK, and with no
 * weight their size is that time in milliseconds. `unit` is as the setting `time-unit`, or NULL.
 * If no unit is named, `assumed` gets the seconds in that of the times, and otherwise 0. */
ss_status ss_trace_set_service(ss_trace *trace, const char *column, const char *unit,
                               double *assumed, ss_error *err);

/* Looks ahead for a clock so coarse that many events share a time, and gives its step in seconds,
 * or else 0. Events and flows of one time are then spread evenly over that step. */
ss_status ss_trace_spread(ss_trace *trace, double *tick, ss_error *err);

/* Reads the weight of each event, and its time since the one before, which is 0 for the first. A
 * count of 0 is the end. */
ss_status ss_trace_read_events(ss_trace *trace, double *gap, double *weight, size_t capacity,
                               size_t *count, ss_error *err);

/* Reads instead the events as packets, whose sizes are their weights, in bytes if those are in a
 * unit such as bits, with any columns of the
 * setting `marks`. A count of 0 is the end. Times count from the setting `origin`. Without it they
 * stay as they are, unless the first is negative or counts from 1970 or earlier, and then that
 * one is 0. */
ss_status ss_trace_read_packets(ss_trace *trace, ss_packet *packets, size_t capacity, size_t *count,
                                ss_error *err);

/* Says which two columns, as in "src,dst", hold the hosts of each flow, before any event is read.
 * Unless the setting `reorder` was given, flows may then be listed as they end. */
ss_status ss_trace_set_ends(ss_trace *trace, const char *columns, ss_error *err);

/* Reads those flows, as ss_trace_read_packets() reads packets. A host that is written as a whole
 * number has that number, and any other a hash of its name. A flow with a missing host goes to
 * itself. */
ss_status ss_trace_read_flows(ss_trace *trace, ss_flow *flows, size_t capacity, size_t *count,
                              ss_error *err);

/* Returns what the marks of those packets are so far. The trace owns them. */
const ss_marks *ss_trace_marks(const ss_trace *trace);

/* Returns when time 0 of those packets was, in seconds since 1970, or NaN if that is not known. */
double ss_trace_start(const ss_trace *trace);

/* Gives an axis that has only the start and the unit of the weights. It waits for the first event.
 */
ss_status ss_trace_weight_unit(ss_trace *trace, ss_axis *axis, ss_error *err);

/* Gives the axis of the bins that the next function reads. Without the setting `width`, it chooses
 * one that suits the first events. The input ends within the last bin, which is then left out
 * unless it is above the mean and has over 1% of the whole. */
ss_status ss_trace_axis(ss_trace *trace, ss_axis *axis, ss_error *err);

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

/* Returns the seconds from one sample to the next, or 0 if they were not given. */
double ss_packetiser_slot(const ss_packetiser *packetiser);

/* Turns the next n samples into packets, and writes them all. */
ss_status ss_packetiser_write(ss_packetiser *packetiser, const double *x, size_t n, ss_error *err);

/* Ends the trace. Only the format mahimahi needs this, as its last line sets the length of its
 * loop. */
ss_status ss_packetiser_finish(ss_packetiser *packetiser, ss_error *err);

/* From now on each packet of a series has a random size, in place of the setting `size`. The
 * function is given the context and a probability, and returns the quantile of the sizes there.
 * That is rounded, and raised to 1 or to the least that the format holds. */
void ss_packetiser_draw_sizes(ss_packetiser *packetiser,
                              double (*quantile)(const void *context, double probability),
                              const void *context);

/* With the setting `pace`, the calls that write return only when their last packet is due. From now
 * on this function is told how late a packet is, if that is over 0.01 s and twice what it was last
 * told. */
void ss_packetiser_watch_lag(ss_packetiser *packetiser, void (*tell)(void *context, double seconds),
                             void *context);

/* Writes n packets that are ready made, in order of time. Only text has room for all their marks.
 * They are split only if the setting `mtu` was given, or if they do not fit the format. */
ss_status ss_packetiser_write_packets(ss_packetiser *packetiser, const ss_packet *packets, size_t n,
                                      const ss_marks *marks, ss_error *err);

/* Returns what the user should be told if the trace ends here, or NULL. The text belongs to the
 * packetiser. */
const char *ss_packetiser_warning(ss_packetiser *packetiser);

SS_END_DECLS
#endif
