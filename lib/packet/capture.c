/* pcap is a header and then a record for each packet. pcapng is blocks, each with its type and
 * length in front and its length again behind; a section header sets the byte order and forgets the
 * interfaces, and each packet names the interface whose clock stamped it. */
#include "packet/capture.h"

#include "core/memory.h"

#include <string.h>

enum { PCAP_HEADER = 24, USUAL_LONGEST_PACKET = 1 << 18, LONGEST_RECORD = 1 << 24 };
enum { BLOCK_FRAME = 12, MOST_INTERFACES = 1 << 16 };
enum { INTERFACE = 1, OLD_PACKET = 2, SIMPLE_PACKET = 3, PACKET = 6, SECTION = 0x0a0d0d0a };
enum { END_OF_OPTIONS = 0, RESOLUTION = 9, OFFSET = 14 };

/* The number in `size` bytes, `at` bytes into what is unread. */
static inline uint64_t number_at(const ss_capture *c, const ss_source *s, size_t at, size_t size)
{
    uint64_t value = 0;
    memcpy(&value, s->data + s->start + at, size);
    return c->big_endian ? __builtin_bswap64(value) >> (64 - 8 * size) : value;
}

/* Leaves `kind` as SS_LINE_CONTENT only if that many bytes are there to read. */
static inline ss_status want(ss_capture *c, ss_source *s, size_t count, bool wait,
                             ss_line_kind *kind, ss_error *err)
{
    if (ss_source_unread(s) < count && wait)
        SS_TRY(ss_source_want(s, count, err));
    *kind = ss_source_unread(s) >= count ? SS_LINE_CONTENT
            : s->ended                   ? SS_LINE_END
                                         : SS_LINE_STALLED;
    if (*kind == SS_LINE_END) {
        c->cut_short |= ss_source_unread(s) > 0;
        s->start = s->end;
    }
    return SS_OK;
}

static ss_status damaged(const ss_source *s, const char *how, ss_error *err)
{
    return SS_FAIL(err, SS_BAD_DATA,
                   "%s: the capture is damaged after packet %.0f: %s; editcap can copy the part "
                   "that is sound",
                   s->name, (double)s->line, how);
}

ss_status ss_capture_open(ss_capture *c, ss_source *s, ss_error *err)
{
    c->has_blocks = number_at(c, s, 0, 4) == SECTION;
    if (c->has_blocks)
        return SS_OK;
    SS_TRY(ss_source_want(s, PCAP_HEADER, err));
    if (ss_source_unread(s) < PCAP_HEADER)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the capture is cut short inside its header", s->name);
    c->big_endian = s->data[s->start] == '\xa1';
    uint64_t magic = number_at(c, s, 0, 4);
    c->stamps_per_second = magic == 0xa1b23c4d ? 1000000000 : 1000000;
    c->record_header = magic == 0xa1b2cd34 ? 24 : 16;
    c->longest_packet =
        (uint32_t)ss_min(ss_max(number_at(c, s, 16, 4), USUAL_LONGEST_PACKET), LONGEST_RECORD);
    s->start += PCAP_HEADER;
    return SS_OK;
}

void ss_capture_release(ss_capture *c)
{
    free(c->interface);
}

static ss_status next_record(ss_capture *c, ss_source *s, bool wait, ss_captured *packet,
                             ss_line_kind *kind, ss_error *err)
{
    SS_TRY(want(c, s, c->record_header, wait, kind, err));
    if (*kind != SS_LINE_CONTENT)
        return SS_OK;
    uint64_t fraction = number_at(c, s, 4, 4), kept = number_at(c, s, 8, 4);
    if (kept > c->longest_packet || fraction > c->stamps_per_second)
        return damaged(s, "a record has an impossible length or time", err);
    SS_TRY(want(c, s, c->record_header + kept, wait, kind, err));
    if (*kind != SS_LINE_CONTENT)
        return SS_OK;
    uint64_t stamp = number_at(c, s, 0, 4) * c->stamps_per_second + fraction;
    packet->time = (ss_ticks)stamp * (SS_TICKS_PER_SECOND / c->stamps_per_second);
    packet->size = (uint32_t)number_at(c, s, 12, 4);
    s->start += c->record_header + kept;
    return SS_OK;
}

/* A resolution of k is 10^-k s or, with its top bit set, 2^-k s. */
static bool set_resolution(ss_stamp_scale *scale, uint64_t resolution)
{
    bool binary = resolution & 0x80;
    if (!binary && resolution > 18)
        return false;
    scale->ticks = ss_ten_to[binary ? 18 : 18 - resolution];
    scale->shift = binary ? resolution & 0x7f : 0;
    return true;
}

static ss_status add_interface(ss_capture *c, const ss_source *s, size_t length, ss_error *err)
{
    ss_stamp_scale scale = {.ticks = SS_TICKS_PER_SECOND / 1000000};
    if (length < 20 || c->interfaces == MOST_INTERFACES)
        return damaged(s, "an interface cannot be read", err);
    for (size_t at = 16, size; at + 8 <= length; at += 4 + ss_round_up(size, 4)) {
        uint64_t code = number_at(c, s, at, 2);
        size = number_at(c, s, at + 2, 2);
        if (code == END_OF_OPTIONS)
            break;
        if (at + size + 8 > length)
            return damaged(s, "an option is longer than its block", err);
        if (code == RESOLUTION &&
            (size != 1 || !set_resolution(&scale, number_at(c, s, at + 4, 1))))
            return damaged(s, "an interface has an impossible time resolution", err);
        if (code == OFFSET && size == 8)
            scale.offset = (ss_ticks)(int64_t)number_at(c, s, at + 4, 8) * SS_TICKS_PER_SECOND;
    }
    SS_RESERVE(c->interface, c->capacity, c->interfaces + 1, err);
    c->interface[c->interfaces++] = scale;
    return SS_OK;
}

static ss_status read_packet(const ss_capture *c, const ss_source *s, uint64_t type, size_t length,
                             ss_captured *packet, ss_error *err)
{
    if (length < 32 || number_at(c, s, 20, 4) > length - 32)
        return damaged(s, "a packet is longer than its block", err);
    uint64_t interface = type == PACKET ? number_at(c, s, 8, 4) : number_at(c, s, 8, 2);
    if (interface >= c->interfaces)
        return damaged(s, "a packet comes from an interface that is not described", err);
    const ss_stamp_scale *scale = &c->interface[interface];
    uint64_t stamp = number_at(c, s, 12, 4) << 32 | number_at(c, s, 16, 4);
    packet->time = scale->offset + ((ss_ticks)stamp * scale->ticks >> scale->shift);
    packet->size = (uint32_t)number_at(c, s, 24, 4);
    return packet->time < SS_LATEST_TIME ? SS_OK : damaged(s, "a time is impossibly late", err);
}

static ss_status start_section(ss_capture *c, const ss_source *s, ss_error *err)
{
    c->big_endian = s->data[s->start + 8] == 0x1a;
    c->interfaces = 0;
    return number_at(c, s, 8, 4) == 0x1a2b3c4d ? SS_OK
                                               : damaged(s, "a section has no byte order", err);
}

/* Goes to the block's last word, without holding what lies before it. */
static ss_status pass_over(ss_capture *c, ss_source *s, size_t length, ss_line_kind *kind,
                           ss_error *err)
{
    for (size_t left = length - 4; left > 0 && *kind == SS_LINE_CONTENT;) {
        size_t passed = ss_min(left, ss_source_unread(s));
        s->start += passed;
        left -= passed;
        SS_TRY(want(c, s, 4, true, kind, err));
    }
    c->cut_short |= *kind == SS_LINE_END;
    return SS_OK;
}

static ss_status next_block(ss_capture *c, ss_source *s, bool wait, ss_captured *packet,
                            bool *is_packet, ss_line_kind *kind, ss_error *err)
{
    SS_TRY(want(c, s, BLOCK_FRAME, wait, kind, err));
    if (*kind != SS_LINE_CONTENT)
        return SS_OK;
    uint64_t type = number_at(c, s, 0, 4);
    if (type == SECTION)
        SS_TRY(start_section(c, s, err));
    if (type == SIMPLE_PACKET)
        return SS_FAIL(err, SS_BAD_DATA, "%s: packet %.0f was saved without its time", s->name,
                       (double)s->line + 1);
    *is_packet = type == PACKET || type == OLD_PACKET;
    bool needed = *is_packet || type == INTERFACE;
    size_t length = ss_round_up(number_at(c, s, 4, 4), 4), last_word = needed ? length - 4 : 0;
    if (length < BLOCK_FRAME || (needed && length > LONGEST_RECORD))
        return damaged(s, "a block has an impossible length", err);
    SS_TRY(needed ? want(c, s, length, wait, kind, err) : pass_over(c, s, length, kind, err));
    if (*kind != SS_LINE_CONTENT)
        return SS_OK;
    if (ss_round_up(number_at(c, s, last_word, 4), 4) != length)
        return damaged(s, "the two lengths of a block differ", err);
    if (needed)
        SS_TRY(*is_packet ? read_packet(c, s, type, length, packet, err)
                          : add_interface(c, s, length, err));
    s->start += last_word + 4;
    return SS_OK;
}

ss_status ss_capture_next(ss_capture *c, ss_source *s, bool wait, ss_captured *packet,
                          ss_line_kind *kind, ss_error *err)
{
    bool is_packet = !c->has_blocks;
    do
        SS_TRY(c->has_blocks ? next_block(c, s, wait, packet, &is_packet, kind, err)
                             : next_record(c, s, wait, packet, kind, err));
    while (*kind == SS_LINE_CONTENT && !is_packet);
    s->line += *kind == SS_LINE_CONTENT;
    return SS_OK;
}
