/* Writes packets in a simulator's format. */
#ifndef SS_IO_PACKET_FORMAT_H
#define SS_IO_PACKET_FORMAT_H

#include "io/clock.h"

#include <selfsim/base.h>

typedef enum { SS_PACKETS_TEXT, SS_PACKETS_NS2, SS_PACKETS_NS3 } ss_packet_format;

typedef struct {
    int fd;
    char name[200];
    ss_packet_format format;
    uint64_t packets, previous_time;
    size_t used;
    char buffer[1 << 16];
} ss_packet_writer;

/* The format's unit of time: a nanosecond, a microsecond or a millisecond. */
int64_t ss_packet_unit(ss_packet_format format);

/* `time` is in those units. Fails if the format cannot hold the packet. */
ss_status ss_packet_put(ss_packet_writer *w, ss_i128 time, uint32_t size, ss_error *err);
ss_status ss_packet_flush(ss_packet_writer *w, ss_error *err);

#endif
