#include "packet/packet_format.h"

#include "core/decimal_digits.h"
#include "core/error.h"
#include "core/system.h"

#include <math.h>
#include <selfsim/stream.h>
#include <string.h>

enum { LONGEST_RECORD = 16 + SS_LARGEST_FRAME, NANOSECONDS = 1000000000 };

int64_t ss_packet_unit(ss_packet_format format)
{
    static const int64_t per_second[] = {NANOSECONDS, 1000000, 1000, NANOSECONDS, 1000, 1000};
    return SS_TICKS_PER_SECOND / per_second[format];
}

static void put_bytes(ss_packet_writer *w, const void *bytes, size_t length)
{
    memcpy(w->buffer + w->used, bytes, length);
    w->used += length;
}

/* The last `count` of eight digits. Up to 7 bytes after them are spoilt. */
SS_INLINE char *write_digits(char *p, uint64_t spread, unsigned count)
{
    ss_store_digits(p, spread >> (64 - 8 * count));
    return p + count;
}

SS_INLINE char *write_number(char *p, uint64_t value)
{
    uint64_t groups[2];
    int more = 0;
    for (; value >= ss_ten_to[8]; value /= ss_ten_to[8])
        groups[more++] = value % ss_ten_to[8];
    uint64_t first = ss_spread_digits(value);
    p = write_digits(p, first, 8 - (unsigned)__builtin_ctzll(first | UINT64_C(1) << 56) / 8);
    while (more-- > 0)
        p = write_digits(p, ss_spread_digits(groups[more]), 8);
    return p;
}

static void put_number(ss_packet_writer *w, uint64_t value, const char *after)
{
    w->used = (size_t)(write_number(w->buffer + w->used, value) - w->buffer);
    put_bytes(w, after, strlen(after));
}

static void put_marks(ss_packet_writer *w)
{
    for (size_t m = 0; m < ss_marks_count(w->marks); m++) {
        const char *word = ss_mark_word(w->marks, m, w->mark[m]);
        put_bytes(w, " ", 1);
        if (word)
            put_bytes(w, word, strlen(word));
        else
            w->used += ss_number_format(w->buffer + w->used, w->mark[m], 0);
    }
    put_bytes(w, "\n", 1);
}

static void put_line(ss_packet_writer *w, uint64_t time, uint32_t size)
{
    bool has_marks = w->marks != NULL;
    char *p = write_number(w->buffer + w->used, time / NANOSECONDS);
    *p++ = '.';
    p = write_digits(p, ss_spread_digits(time % NANOSECONDS / 10), 8);
    *p++ = (char)('0' + time % 10);
    *p++ = ' ';
    p = write_number(p, size);
    *p = '\n';
    w->used = (size_t)(p - w->buffer) + !has_marks;
    if (has_marks)
        put_marks(w);
}

static ss_status put_ns2(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    uint64_t gap = time - w->previous_time;
    if (gap > UINT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "a gap of %g s is more than the 4294 s that ns2 can hold; use `to=text`",
                       (double)gap / 1e6);
    uint32_t record[] = {ss_big_endian32((uint32_t)gap), ss_big_endian32(size)};
    put_bytes(w, record, sizeof record);
    return SS_OK;
}

/* The stock loader skips index 0, and ignores the time of a B frame. In some releases it takes a
 * final newline for one more record, so newlines only stand between records. */
static ss_status put_ns3(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    if (time > UINT32_MAX || w->packets >= UINT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "ns3 holds 49 days and 2^32 packets at most; use `to=text`");
    put_bytes(w, "\n", w->packets > 0);
    put_number(w, w->packets + 1, " I ");
    put_number(w, time, " ");
    put_number(w, size, "");
    return SS_OK;
}

/* A pcap file is in its writer's byte order, which its first word shows. */
void ss_packet_start(ss_packet_writer *w)
{
    const struct {
        uint32_t nanosecond_magic;
        uint16_t version[2];
        uint32_t unused[2], longest_kept, ethernet;
    } header = {0xa1b23c4d, {2, 4}, {0}, w->headers_only ? SS_FRAME_HEADERS : 1 << 18, 1};
    if (w->format == SS_PACKETS_PCAP)
        put_bytes(w, &header, sizeof header);
}

static ss_status put_pcap(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    if (time / NANOSECONDS > INT32_MAX)
        return SS_FAIL(err, SS_BAD_DATA,
                       "pcap holds no time after 68 years, which is January 2038; use `to=text`");
    uint32_t kept = w->headers_only ? SS_FRAME_HEADERS : size;
    uint32_t record[] = {(uint32_t)(time / NANOSECONDS), (uint32_t)(time % NANOSECONDS), kept,
                         size};
    put_bytes(w, record, sizeof record);
    uint8_t *frame = (uint8_t *)w->buffer + w->used;
    memset(frame, 0, kept);
    ss_frame_headers(frame, &w->source, &w->destination, size, (uint16_t)w->packets);
    w->used += kept;
    return SS_OK;
}

static void put_text(ss_packet_writer *w, const char *text)
{
    put_bytes(w, text, strlen(text));
}

static ss_status make_room(ss_packet_writer *w, ss_error *err)
{
    return sizeof w->buffer - w->used < LONGEST_RECORD ? ss_packet_flush(w, err) : SS_OK;
}

/* The only mark, or else the one whose name starts with "output". */
static ss_status find_output_length(const ss_packet_writer *w, double *length, ss_error *err)
{
    size_t count = w->marks ? ss_marks_count(w->marks) : 0, m = 0;
    while (count > 1 && m < count &&
           strncmp(ss_mark_name(w->marks, m), "output", strlen("output")) != 0)
        m++;
    if (m == count || ss_mark_word(w->marks, m, w->mark[m]))
        return SS_FAIL(err, SS_INVALID,
                       "`to=mooncake` needs the tokens of each reply, as a number that is the only "
                       "mark of its packet, or the mark named output");
    *length = round(w->mark[m]);
    if (!(*length >= 0 && *length <= UINT32_MAX))
        return SS_FAIL(err, SS_BAD_DATA, "a reply cannot have %g tokens", *length);
    return SS_OK;
}

/* Some load testers make a prompt from its hash_ids alone, of which each names a block of tokens.
 * No two requests share one. A server refuses a length of 0. */
static ss_status put_mooncake(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    enum { BLOCK_TOKENS = 512 };
    double output;
    SS_TRY(find_output_length(w, &output, err));
    w->empty += size == 0 || output == 0;
    size += size == 0;
    put_text(w, "{\"timestamp\": ");
    put_number(w, time, ", \"input_length\": ");
    put_number(w, size, ", \"output_length\": ");
    put_number(w, (uint64_t)fmax(output, 1), ", \"hash_ids\": [");
    for (uint32_t left = (size - 1) / BLOCK_TOKENS + 1; left-- > 0;) {
        SS_TRY(make_room(w, err));
        put_number(w, w->blocks++, left > 0 ? ", " : "]}\n");
    }
    return SS_OK;
}

static ss_status put_record(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    switch (w->format) {
    case SS_PACKETS_NS2:
        return put_ns2(w, time, size, err);
    case SS_PACKETS_NS3:
        return put_ns3(w, time, size, err);
    case SS_PACKETS_PCAP:
        return put_pcap(w, time, size, err);
    case SS_PACKETS_MOONCAKE:
        return put_mooncake(w, time, size, err);
    case SS_PACKETS_MAHIMAHI:
        put_number(w, time, "\n");
        return SS_OK;
    default:
        put_line(w, time, size);
        return SS_OK;
    }
}

/* Packets that are due together are written together. */
static ss_status keep_pace(ss_packet_writer *w, uint64_t time, ss_error *err)
{
    double seconds = (double)time * ((double)ss_packet_unit(w->format) / SS_TICKS_PER_SECOND);
    if (ss_is_early(&w->pace, seconds))
        SS_TRY(ss_packet_flush(w, err));
    ss_wait_until(&w->pace, seconds);
    return SS_OK;
}

ss_status ss_packet_put(ss_packet_writer *w, ss_i128 time, uint32_t size, ss_error *err)
{
    if (time > UINT64_MAX - w->start)
        return SS_FAIL(err, SS_BAD_DATA, "the trace has passed the longest time it can hold");
    SS_TRY(make_room(w, err));
    if (w->pace.speed > 0)
        SS_TRY(keep_pace(w, (uint64_t)time, err));
    SS_TRY(put_record(w, w->start + (uint64_t)time, size, err));
    w->previous_time = (uint64_t)time;
    w->packets++;
    return SS_OK;
}

ss_status ss_packet_flush(ss_packet_writer *w, ss_error *err)
{
    size_t used = w->used;
    w->used = 0;
    return ss_write_bytes(w->fd, w->name, w->buffer, used, err);
}
