#include "io/packet_format.h"

#include "core/error.h"

#include <endian.h>
#include <selfsim/stream.h>
#include <string.h>

enum { LONGEST_RECORD = 64, NANOSECONDS = 1000000000 };

int64_t ss_packet_unit(ss_packet_format format)
{
    static const int64_t per_second[] = {NANOSECONDS, 1000000, 1000};
    return SS_TICKS_PER_SECOND / per_second[format];
}

static void put_number(ss_packet_writer *w, uint64_t value, int least_digits, char after)
{
    char digits[24], *end = digits + sizeof digits, *p = end;
    *--p = after;
    for (int i = 0; i < least_digits || value > 0; i++, value /= 10)
        *--p = (char)('0' + value % 10);
    memcpy(w->buffer + w->used, p, (size_t)(end - p));
    w->used += (size_t)(end - p);
}

static ss_status put_ns2(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    uint64_t gap = time - w->previous_time;
    if (gap > UINT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "a gap of %g s is more than the 4294 s that ns2 can hold; use `to=text`",
                       (double)gap / 1e6);
    uint32_t record[] = {htobe32((uint32_t)gap), htobe32(size)};
    memcpy(w->buffer + w->used, record, sizeof record);
    w->used += sizeof record;
    return SS_OK;
}

/* The stock reader skips index 0, and ignores the time of a B frame. */
static ss_status put_ns3(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    if (time > UINT32_MAX || w->packets >= UINT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "ns3 holds 49 days and 2^32 packets at most; use `to=text`");
    put_number(w, w->packets + 1, 1, ' ');
    w->buffer[w->used++] = 'I';
    w->buffer[w->used++] = ' ';
    put_number(w, time, 1, ' ');
    put_number(w, size, 1, '\n');
    return SS_OK;
}

ss_status ss_packet_put(ss_packet_writer *w, ss_i128 time, uint32_t size, ss_error *err)
{
    if (time > UINT64_MAX)
        return SS_FAIL(err, SS_BAD_DATA, "the trace has passed the longest time it can hold");
    if (sizeof w->buffer - w->used < LONGEST_RECORD)
        SS_TRY(ss_packet_flush(w, err));
    uint64_t units = (uint64_t)time;
    if (w->format == SS_PACKETS_TEXT) {
        put_number(w, units / NANOSECONDS, 1, '.');
        put_number(w, units % NANOSECONDS, 9, ' ');
        put_number(w, size, 1, '\n');
    } else {
        SS_TRY((w->format == SS_PACKETS_NS2 ? put_ns2 : put_ns3)(w, units, size, err));
    }
    w->previous_time = units;
    w->packets++;
    return SS_OK;
}

ss_status ss_packet_flush(ss_packet_writer *w, ss_error *err)
{
    size_t used = w->used;
    w->used = 0;
    return ss_write_bytes(w->fd, w->name, w->buffer, used, err);
}
