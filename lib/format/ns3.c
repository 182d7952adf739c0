/* The trace of ns-3's UdpTraceClient: lines of an index, a frame type, a time and a size. */
#include "format/packet_writer.h"

static ss_claim claim(ss_opening *o)
{
    return o->stated == SS_FROM_NS3 ? ss_claim_text(o) : SS_NOT_MINE;
}

/* The stock loader skips index 0, and ignores the time of a B frame. In some releases it takes a
 * final newline for one more record, so newlines only stand between records. */
static ss_status put(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    if (time > UINT32_MAX || w->packets >= UINT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "ns3 holds 49 days and 2^32 packets at most; use `to=text`");
    ss_put_bytes(w, "\n", w->packets > 0);
    ss_put_number(w, w->packets + 1, " I ");
    ss_put_number(w, time, " ");
    ss_put_number(w, size, "");
    return SS_OK;
}

const ss_format ss_ns3_format = {claim,
                                 SS_FORM_TEXT,
                                 .fixed = {"index, type, time and size", 2, 3, "ms", false},
                                 .steps_per_second = 1000,
                                 .put = put,
                                 .counts_from_zero = true};
