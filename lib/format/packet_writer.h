/* Writes packets in the format of a simulator, an emulator or a capture, if need be each at its
 * time. */
#pragma once

#include "core/decimal_digits.h"
#include "format/format.h"

/* The sizes of an Ethernet frame, in bytes. As in a capture, Ethernet's own checksum is not
 * counted. */
enum { SS_FRAME_HEADERS = 42, SS_SMALLEST_FRAME = 60, SS_LARGEST_FRAME = 14 + 65535 };

typedef struct {
    uint8_t mac[6], address[4];
    uint16_t port;
} ss_endpoint;

/* From "192.0.2.1" or "192.0.2.1:9". The port stays as it is if none is given. */
bool ss_read_address(const char *text, ss_endpoint *endpoint);

/* From "00:00:5e:00:53:01". */
bool ss_read_mac(const char *text, ss_endpoint *endpoint);

/* A busy machine wakes a program a few milliseconds late now and then, which is no lag. */
#define SS_TELLING_LAG 0.01
/* A reader such as tcpreplay needs a moment to start, or else it bunches the first packets. */
#define SS_LONGEST_LEAD 1.0

/* Holds each packet back until its time has come. */
typedef struct {
    double speed;                                /* 0 if nothing is held back */
    void (*tell)(void *context, double seconds); /* or NULL */
    void *context;

    bool started;
    bool skips_wait; /* the first packet is due within SS_LONGEST_LEAD, whatever its time */
    double origin;   /* time 0, by the monotonic clock */
    uint64_t late;   /* the packets that lagged */
    double worst, told;
} ss_pace;

/* The bytes that one line of a Mahimahi trace lets through. */
enum { SS_MAHIMAHI_BYTES = 1500 };

struct ss_packet_writer {
    int fd;
    char name[200];
    const ss_format *format;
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
};

/* `time` is in the steps of the format. Fails if the format cannot hold the packet. */
ss_status ss_packet_put(ss_packet_writer *w, ss_i128 time, uint32_t size, ss_error *err);
ss_status ss_packet_flush(ss_packet_writer *w, ss_error *err);

/* The functions below are for the formats. The buffer has room for a record, and after
 * ss_make_room() for another. */
ss_status ss_make_room(ss_packet_writer *w, ss_error *err);

/* The last `count` of eight digits. Up to 7 bytes after them are spoilt. */
SS_INLINE char *ss_write_digits(char *p, uint64_t spread, unsigned count)
{
    ss_store_digits(p, spread >> (64 - 8 * count));
    return p + count;
}

SS_INLINE char *ss_write_whole(char *p, uint64_t value)
{
    uint64_t groups[2];
    int more = 0;
    for (; value >= ss_ten_to[8]; value /= ss_ten_to[8])
        groups[more++] = value % ss_ten_to[8];
    uint64_t first = ss_spread_digits(value);
    p = ss_write_digits(p, first, 8 - (unsigned)__builtin_ctzll(first | UINT64_C(1) << 56) / 8);
    while (more-- > 0)
        p = ss_write_digits(p, ss_spread_digits(groups[more]), 8);
    return p;
}

/* Nanoseconds, as seconds with nine decimals. */
SS_INLINE char *ss_write_seconds(char *p, uint64_t time)
{
    p = ss_write_whole(p, time / 1000000000);
    *p++ = '.';
    p = ss_write_digits(p, ss_spread_digits(time % 1000000000 / 10), 8);
    *p++ = (char)('0' + time % 10);
    return p;
}

static inline void ss_put_bytes(ss_packet_writer *w, const void *bytes, size_t length)
{
    memcpy(w->buffer + w->used, bytes, length);
    w->used += length;
}

static inline void ss_put_text(ss_packet_writer *w, const char *text)
{
    ss_put_bytes(w, text, strlen(text));
}

static inline void ss_put_number(ss_packet_writer *w, uint64_t value, const char *after)
{
    w->used = (size_t)(ss_write_whole(w->buffer + w->used, value) - w->buffer);
    ss_put_bytes(w, after, strlen(after));
}
