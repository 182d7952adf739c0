/* The time and size of each packet in a pcap or pcapng capture. The packets' bytes are not read. */
#ifndef SS_PACKET_CAPTURE_H
#define SS_PACKET_CAPTURE_H

#include "stream/lines.h"
#include "table/clock.h"

enum { SS_CAPTURE_TIME, SS_CAPTURE_SIZE, SS_CAPTURE_COLUMNS };

typedef struct {
    ss_ticks time;
    uint32_t size; /* on the wire */
} ss_captured;

/* A time stamp stands for offset + (stamp * ticks >> shift). */
typedef struct {
    ss_ticks offset;
    uint64_t ticks;
    unsigned shift;
} ss_stamp_scale;

typedef struct {
    bool has_blocks; /* it is pcapng */
    bool big_endian, cut_short;

    size_t record_header; /* these three are for pcap */
    uint32_t longest_packet, stamps_per_second;

    ss_stamp_scale *interface; /* those of pcapng's present section */
    size_t interfaces, capacity;
} ss_capture;

/* Reads the header of an input that starts as a capture does. `c` starts zeroed. */
ss_status ss_capture_open(ss_capture *c, ss_source *s, ss_error *err);
void ss_capture_release(ss_capture *c);

/* `kind` is SS_LINE_CONTENT if there is a packet, SS_LINE_END or, unless `wait`, SS_LINE_STALLED.
 * The source's line is the packet's number. An input that ends inside a record sets `cut_short`. */
ss_status ss_capture_next(ss_capture *c, ss_source *s, bool wait, ss_captured *packet,
                          ss_line_kind *kind, ss_error *err);

#endif
