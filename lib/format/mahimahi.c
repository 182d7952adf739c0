/* Mahimahi's trace of a link: a line with the millisecond for each SS_MAHIMAHI_BYTES that pass. */
#include "format/packet_writer.h"

static ss_status put(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    (void)size, (void)err;
    ss_put_number(w, time, "\n");
    return SS_OK;
}

const ss_format ss_mahimahi_format = {
    .steps_per_second = 1000, .put = put, .counts_from_zero = true};
