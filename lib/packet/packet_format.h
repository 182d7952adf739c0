/* Writes packets in the format of a simulator, an emulator or a capture. */
#ifndef SS_PACKET_PACKET_FORMAT_H
#define SS_PACKET_PACKET_FORMAT_H

#include "packet/frame.h"
#include "packet/pace.h"
#include "table/clock.h"

#include <selfsim/event.h>

typedef enum {
    SS_PACKETS_TEXT,
    SS_PACKETS_NS2,
    SS_PACKETS_NS3,
    SS_PACKETS_PCAP,
    SS_PACKETS_MAHIMAHI,
    SS_PACKETS_MOONCAKE,
} ss_packet_format;

/* The bytes that one line of a Mahimahi trace lets through. */
enum { SS_MAHIMAHI_BYTES = 1500 };

typedef struct {
    int fd;
    char name[200];
    ss_packet_format format;
    ss_endpoint source, destination; /* these and the next are for pcap */
    bool headers_only;
    const ss_marks *marks; /* or NULL; this and the next are of the packet in hand */
    const double *mark;
    uint64_t start; /* what is written for time 0 */
    uint64_t packets, previous_time;
    uint64_t blocks, empty; /* of requests: the blocks of tokens, and the lengths that were 0 */
    ss_pace pace;
    size_t used;
    char buffer[1 << 18];
} ss_packet_writer;

/* The format's unit of time: a nanosecond, a microsecond or a millisecond. */
int64_t ss_packet_unit(ss_packet_format format);

/* Puts the format's header, if it has one, in the buffer. */
void ss_packet_start(ss_packet_writer *w);

/* `time` is in those units. Fails if the format cannot hold the packet. */
ss_status ss_packet_put(ss_packet_writer *w, ss_i128 time, uint32_t size, ss_error *err);
ss_status ss_packet_flush(ss_packet_writer *w, ss_error *err);

#endif
