/* pcapng is blocks, each with its type and length in front and its length again behind. A section
 * header sets the byte order and forgets the interfaces, and each packet names the interface whose
 * clock stamped it. */
#include "core/memory.h"
#include "packet/capture.h"

enum { BLOCK_FRAME = 12, MOST_INTERFACES = 1 << 16 };
enum { INTERFACE = 1, OLD_PACKET = 2, SIMPLE_PACKET = 3, PACKET = 6, SECTION = 0x0a0d0d0a };
enum { END_OF_OPTIONS = 0, RESOLUTION = 9, OFFSET = 14 };

/* A time stamp stands for offset + (stamp * ticks >> shift). */
typedef struct {
    ss_ticks offset;
    uint64_t ticks;
    unsigned shift;
} stamp_scale;

typedef struct {
    stamp_scale *interface;
    size_t interfaces, capacity;
} section;

static ss_claim claim(ss_opening *o)
{
    return ss_mine_if(SS_OPENS_WITH(o, "\x0a\x0d\x0d\x0a"));
}

static void release(ss_packets *p)
{
    free(((section *)p->own)->interface);
}

/* A resolution of k is 10^-k s or, with its top bit set, 2^-k s. */
static bool set_resolution(stamp_scale *scale, uint64_t resolution)
{
    bool binary = resolution & 0x80;
    if (!binary && resolution > 18)
        return false;
    scale->ticks = ss_ten_to[binary ? 18 : 18 - resolution];
    scale->shift = binary ? resolution & 0x7f : 0;
    return true;
}

static ss_status add_interface(ss_packets *p, size_t length, ss_error *err)
{
    section *c = p->own;
    stamp_scale scale = {.ticks = SS_TICKS_PER_SECOND / 1000000};
    if (length < 20 || c->interfaces == MOST_INTERFACES)
        return ss_refuse_damage(p, "an interface cannot be read", err);
    for (size_t at = 16, size; at + 8 <= length; at += 4 + ss_round_up(size, 4)) {
        uint64_t code = ss_number_at(p, at, 2);
        size = ss_number_at(p, at + 2, 2);
        if (code == END_OF_OPTIONS)
            break;
        if (at + size + 8 > length)
            return ss_refuse_damage(p, "an option is longer than its block", err);
        if (code == RESOLUTION &&
            (size != 1 || !set_resolution(&scale, ss_number_at(p, at + 4, 1))))
            return ss_refuse_damage(p, "an interface has an impossible time resolution", err);
        if (code == OFFSET && size == 8)
            scale.offset = (ss_ticks)(int64_t)ss_number_at(p, at + 4, 8) * SS_TICKS_PER_SECOND;
    }
    SS_RESERVE(c->interface, c->capacity, c->interfaces + 1, err);
    c->interface[c->interfaces++] = scale;
    return SS_OK;
}

static ss_status read_packet(ss_packets *p, uint64_t type, size_t length, ss_batch *b,
                             ss_error *err)
{
    const section *c = p->own;
    if (length < 32 || ss_number_at(p, 20, 4) > length - 32)
        return ss_refuse_damage(p, "a packet is longer than its block", err);
    uint64_t interface = type == PACKET ? ss_number_at(p, 8, 4) : ss_number_at(p, 8, 2);
    if (interface >= c->interfaces)
        return ss_refuse_damage(p, "a packet comes from an interface that is not described", err);
    const stamp_scale *scale = &c->interface[interface];
    uint64_t stamp = ss_number_at(p, 12, 4) << 32 | ss_number_at(p, 16, 4);
    ss_ticks time = scale->offset + ((ss_ticks)stamp * scale->ticks >> scale->shift);
    if (time >= SS_LATEST_TIME)
        return ss_refuse_damage(p, "a time is impossibly late", err);
    ss_batch_add_packet(b, p->source, time, (uint32_t)ss_number_at(p, 24, 4));
    return SS_OK;
}

static ss_status start_section(ss_packets *p, ss_error *err)
{
    section *c = p->own;
    p->big_endian = p->source->data[p->source->start + 8] == 0x1a;
    c->interfaces = 0;
    return ss_number_at(p, 8, 4) == 0x1a2b3c4d
               ? SS_OK
               : ss_refuse_damage(p, "a section has no byte order", err);
}

/* Goes to the block's last word, without holding what lies before it. */
static ss_status pass_over(ss_packets *p, size_t length, ss_batch *b, ss_error *err)
{
    for (size_t left = length - 4; left > 0 && b->state == SS_LINE_CONTENT;) {
        size_t passed = ss_min(left, ss_source_unread(p->source));
        p->source->start += passed;
        left -= passed;
        SS_TRY(ss_await_bytes(p, b, 4, true, err));
    }
    if (b->state == SS_LINE_END)
        ss_warn_cut_short(p);
    return SS_OK;
}

static ss_status read_block(ss_packets *p, ss_batch *b, ss_error *err)
{
    SS_NEED_BYTES(p, b, BLOCK_FRAME, err);
    uint64_t type = ss_number_at(p, 0, 4);
    if (type == SECTION)
        SS_TRY(start_section(p, err));
    if (type == SIMPLE_PACKET)
        return SS_FAIL(err, SS_BAD_DATA, "%s: packet %.0f was saved without its time",
                       p->source->name, (double)p->source->line + 1);
    bool is_packet = type == PACKET || type == OLD_PACKET, needed = is_packet || type == INTERFACE;
    size_t length = ss_round_up(ss_number_at(p, 4, 4), 4), last_word = needed ? length - 4 : 0;
    if (length < BLOCK_FRAME || (needed && length > SS_LONGEST_RECORD))
        return ss_refuse_damage(p, "a block has an impossible length", err);
    if (needed)
        SS_NEED_BYTES(p, b, length, err);
    else
        SS_TRY(pass_over(p, length, b, err));
    if (b->state != SS_LINE_CONTENT)
        return SS_OK;
    if (ss_round_up(ss_number_at(p, last_word, 4), 4) != length)
        return ss_refuse_damage(p, "the two lengths of a block differ", err);
    if (needed)
        SS_TRY(is_packet ? read_packet(p, type, length, b, err) : add_interface(p, length, err));
    p->source->start += last_word + 4;
    return SS_OK;
}

static ss_status read_blocks(ss_packets *p, ss_batch *b, ss_error *err)
{
    while (b->count < b->room && b->state == SS_LINE_CONTENT)
        SS_TRY(read_block(p, b, err));
    return SS_OK;
}

const ss_input_kind ss_pcapng_input = {claim, SS_FORM_CAPTURE, .own_size = sizeof(section),
                                       .read = read_blocks, .release = release};
