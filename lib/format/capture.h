/* What the formats of captures share. Only each packet's time and its size on the wire are read. */
#pragma once

#include "format/format.h"

/* A packet as its record has it. */
typedef struct {
    uint32_t link;
    bool big_endian; /* the byte order of the file, which some headers share */
    const uint8_t *bytes;
    size_t kept;
    uint32_t size;     /* with any header that the capture added */
    uint32_t checksum; /* the bytes of it, if the capture says that it kept the link's */
} ss_record;

enum { SS_LINK_ETHERNET = 1 };

typedef enum {
    SS_SIZE_KNOWN,
    SS_SIZE_TOO_LARGE, /* by an added header, whose length is not known */
    SS_NOT_A_PACKET
} ss_sizing;

/* Sets the size without the headers that were never sent, and adds any drops that they record. */
ss_sizing ss_size_on_wire(const ss_record *r, uint32_t *size, uint64_t *drops);

/* The bytes of a frame beside its IP packet, and beside its TCP or UDP payload. False if cards do
 * not join the frames of this link. */
bool ss_measure_headers(const ss_record *r, uint32_t *beside_ip, uint32_t *beside_payload);

/* A frame that a network card joined, while its parts are being given. */
typedef struct {
    ss_ticks time;             /* of the next part, or else when the last one had been sent */
    uint32_t left;             /* of its payload */
    uint32_t headers, payload; /* in a full part */
} ss_joined_frame;

/* A binary file of packets that is being read. Only the first three members are set at the start.
 */
struct ss_packet_input {
    ss_source *source;
    ss_warnings *warnings;
    double link_rate; /* the setting `split-frames`, or NaN */

    bool big_endian;
    uint32_t checksum; /* as in the next record */
    void *own;         /* the format's state, which starts zeroed */
    ss_joined_frame splitting;
    ss_occurrences joined; /* frames too large for any link */
    uint32_t largest;
    uint64_t drops;
};

enum { SS_LONGEST_RECORD = 1 << 24 };

/* The number in `size` bytes, `at` bytes into what is unread. */
static inline uint64_t ss_number_at(const ss_packet_input *p, size_t at, size_t size)
{
    uint64_t value = 0;
    memcpy(&value, p->source->data + p->source->start + at, size);
    return p->big_endian ? __builtin_bswap64(value) >> (64 - 8 * size) : value;
}

/* The source's line is the number of the packet. */
static inline void ss_add_packet(ss_packet_input *p, ss_event_request *request, ss_ticks time,
                                 uint32_t size)
{
    ss_add_event(request->events, time, size, ++p->source->line);
}

/* Reads on for that many bytes, if the request may wait or `insist`, and sets its state by
 * whether they are there. Warns if the input ends among them. */
ss_status ss_await_bytes(ss_packet_input *p, ss_event_request *request, size_t count, bool insist,
                         ss_error *err);

/* Returns from the caller unless that many bytes are there to read. */
#define SS_NEED_BYTES(p, request, count, err)                                                      \
    do {                                                                                           \
        if (ss_source_unread((p)->source) < (count)) {                                             \
            SS_TRY(ss_await_bytes(p, request, count, false, err));                                 \
            if ((request)->state != SS_SUPPLIED)                                                   \
                return SS_OK;                                                                      \
        }                                                                                          \
    } while (0)

/* No link has a larger frame than this, with its headers; the other is the usual MTU. */
enum { SS_LARGEST_JUMBO_FRAME = 9216 + 22, SS_USUAL_MTU = 1500 };

void ss_add_unusual_record(ss_packet_input *p, ss_event_request *request, ss_ticks time,
                           const ss_record *record);

/* Adds a packet, whose first bytes are kept `at` bytes into what is unread. */
static inline void ss_add_record(ss_packet_input *p, ss_event_request *request, ss_ticks time,
                                 uint32_t link, size_t at, size_t kept, uint32_t size)
{
    enum { FULL_FRAME = 14 + SS_USUAL_MTU };
    const uint8_t *bytes = (const uint8_t *)p->source->data + p->source->start + at;
    if (link == SS_LINK_ETHERNET && size <= FULL_FRAME)
        ss_add_packet(p, request, time, size);
    else
        ss_add_unusual_record(p, request, time,
                              &(ss_record){link, p->big_endian, bytes, kept, size, p->checksum});
}

/* Adds the parts of a frame that the last request had no room for. */
void ss_add_parts(ss_packet_input *p, ss_event_request *request);

/* Warns of the frames so far that were joined or dropped. */
void ss_review_frames(const ss_packet_input *p);

void ss_warn_cut_short(ss_packet_input *p);
ss_status ss_refuse_damage(const ss_packet_input *p, const char *how, ss_error *err);
