/* The traffic trace of ns-2: for each packet, the microseconds since the one before and its size,
 * as big-endian numbers of 32 bits. */

#include "format/capture.h"
#include "format/packet_writer.h"

static ss_claim claim(ss_opening *o)
{
    return ss_claim_unmarked(o, SS_FROM_NS2);
}

static ss_status read_records(ss_packet_input *p, ss_event_request *request, ss_error *err)
{
    ss_source *s = p->source;
    uint32_t record[2];
    if (request->wait)
        SS_TRY(ss_source_want(s, sizeof record, err));
    if (s->ended && ss_source_unread(s) > 0 && ss_source_unread(s) < sizeof record)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the trace is cut short inside a record", s->name);
    for (; ss_source_unread(s) >= sizeof record && ss_wants_more(request);
         s->start += sizeof record) {
        memcpy(record, s->data + s->start, sizeof record);
        ss_add_packet(p, request,
                      (ss_ticks)ss_big_endian32(record[0]) * (SS_TICKS_PER_SECOND / 1000000),
                      ss_big_endian32(record[1]));
    }
    request->state = s->ended ? SS_ENDED : SS_STALLED;
    return SS_OK;
}

static ss_status put(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    uint64_t gap = time - w->previous_time;
    if (gap > UINT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "a gap of %g s is more than the 4294 s that ns2 can hold; use `to=text`",
                       (double)gap / 1e6);
    uint32_t record[] = {ss_big_endian32((uint32_t)gap), ss_big_endian32(size)};
    ss_put_bytes(w, record, sizeof record);
    return SS_OK;
}

const ss_format ss_ns2_format = {claim,
                                 SS_FORM_RECORDS,
                                 .read = read_records,
                                 .fixed = {"gap and size", 0, 1, "s", true},
                                 .steps_per_second = 1000000,
                                 .put = put,
                                 .counts_from_zero = true};
