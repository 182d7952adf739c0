/* The traffic trace of ns-2: for each packet, the microseconds since the one before and its size,
 * as big-endian numbers of 32 bits. */
#include "core/system.h"
#include "packet/kinds.h"

#include <string.h>

static ss_claim claim(ss_opening *o)
{
    return ss_claim_unmarked(o, SS_FROM_NS2);
}

static ss_status read_records(ss_packets *p, ss_batch *b, ss_error *err)
{
    ss_source *s = p->source;
    uint32_t record[2];
    if (b->wait)
        SS_TRY(ss_source_want(s, sizeof record, err));
    if (s->ended && ss_source_unread(s) > 0 && ss_source_unread(s) < sizeof record)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the trace is cut short inside a record", s->name);
    for (; ss_source_unread(s) >= sizeof record && b->count < b->room; s->start += sizeof record) {
        memcpy(record, s->data + s->start, sizeof record);
        ss_batch_add_packet(b, s,
                            (ss_ticks)ss_big_endian32(record[0]) * (SS_TICKS_PER_SECOND / 1000000),
                            ss_big_endian32(record[1]));
    }
    b->state = s->ended ? SS_LINE_END : SS_LINE_STALLED;
    return SS_OK;
}

const ss_input_kind ss_ns2_input = {claim, SS_FORM_RECORDS, .read = read_records,
                                    .trace = {"gap and size", 0, 1, "s", true}};
