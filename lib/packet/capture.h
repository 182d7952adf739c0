/* What the formats of captures share. Only each packet's time and its size on the wire are read. */
#ifndef SS_PACKET_CAPTURE_H
#define SS_PACKET_CAPTURE_H

#include "packet/kinds.h"
#include "packet/link.h"

#include <string.h>

enum { SS_LONGEST_RECORD = 1 << 24 };

/* The number in `size` bytes, `at` bytes into what is unread. */
static inline uint64_t ss_number_at(const ss_packets *p, size_t at, size_t size)
{
    uint64_t value = 0;
    memcpy(&value, p->source->data + p->source->start + at, size);
    return p->big_endian ? __builtin_bswap64(value) >> (64 - 8 * size) : value;
}

/* Reads on for that many bytes, if the batch may wait or `insist`, and sets the batch's state by
 * whether they are there. Warns if the input ends among them. */
ss_status ss_await_bytes(ss_packets *p, ss_batch *b, size_t count, bool insist, ss_error *err);

/* Returns from the caller unless that many bytes are there to read. */
#define SS_NEED_BYTES(p, b, count, err)                                                            \
    do {                                                                                           \
        if (ss_source_unread((p)->source) < (count)) {                                             \
            SS_TRY(ss_await_bytes(p, b, count, false, err));                                       \
            if ((b)->state != SS_LINE_CONTENT)                                                     \
                return SS_OK;                                                                      \
        }                                                                                          \
    } while (0)

/* No link has a larger frame than this, with its headers; the other is the usual MTU. */
enum { SS_LARGEST_JUMBO_FRAME = 9216 + 22, SS_USUAL_MTU = 1500 };

void ss_add_unusual_record(ss_packets *p, ss_batch *b, ss_ticks time, const ss_record *record);

/* Adds a packet, whose first bytes are kept `at` bytes into what is unread. */
static inline void ss_add_record(ss_packets *p, ss_batch *b, ss_ticks time, uint32_t link,
                                 size_t at, size_t kept, uint32_t size)
{
    enum { FULL_FRAME = 14 + SS_USUAL_MTU };
    const uint8_t *bytes = (const uint8_t *)p->source->data + p->source->start + at;
    if (link == SS_LINK_ETHERNET && size <= FULL_FRAME)
        ss_batch_add_packet(b, p->source, time, size);
    else
        ss_add_unusual_record(p, b, time, &(ss_record){link, p->big_endian, bytes, kept, size});
}

/* Adds the parts of a frame that the last batch had no room for. */
void ss_add_parts(ss_packets *p, ss_batch *b);

/* Warns of the frames so far that were joined or dropped. */
void ss_review_frames(const ss_packets *p);

void ss_warn_cut_short(ss_packets *p);
ss_status ss_refuse_damage(const ss_packets *p, const char *how, ss_error *err);

#endif
