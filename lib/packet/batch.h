/* Events, as they pass from an input to the code that orders and bins them. */
#ifndef SS_PACKET_BATCH_H
#define SS_PACKET_BATCH_H

#include "stream/lines.h"
#include "table/clock.h"

typedef struct {
    ss_ticks time;
    double weight;
    uint64_t place; /* the line, or the record */
} ss_event;

enum { SS_EVENT_BATCH = 512 };

typedef struct {
    /* What is asked for. */
    size_t room;
    bool wait;     /* for the first event, if none has arrived */
    bool weighted; /* else each weighs 1 */

    size_t count;
    ss_line_kind state; /* SS_LINE_CONTENT, or why there are no more: the end, or a stall */
    ss_event event[SS_EVENT_BATCH];
} ss_batch;

static inline void ss_batch_start(ss_batch *b, size_t room, bool wait)
{
    b->room = room;
    b->wait = wait;
    b->count = 0;
    b->state = SS_LINE_CONTENT;
}

/* The source's line is the number of the packet. */
static inline void ss_batch_add_packet(ss_batch *b, ss_source *s, ss_ticks time, uint32_t size)
{
    b->event[b->count++] = (ss_event){time, b->weighted ? size : 1, ++s->line};
}

#endif
