/* What the formats of captures share. Only each packet's time and its size on the wire are read. */
#ifndef SS_PACKET_CAPTURE_H
#define SS_PACKET_CAPTURE_H

#include "packet/kinds.h"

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

void ss_warn_cut_short(ss_packets *p);
ss_status ss_refuse_damage(const ss_packets *p, const char *how, ss_error *err);

#endif
