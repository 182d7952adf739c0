/* pcapng is blocks, each with its type and length in front and its length again behind. A section
 * header sets the byte order and forgets the interfaces, and each packet names the interface whose
 * clock stamped it. */
#include "format/capture.h"

enum { BLOCK_FRAME = 12, MOST_INTERFACES = 1 << 16 };
enum { INTERFACE = 1, OLD_PACKET = 2, SIMPLE_PACKET = 3, STATISTICS = 5, PACKET = 6 };
enum { SECTION = 0x0a0d0d0a, SECTION_HEADER = 16, MAJOR_VERSION = 1, PCAP_MARK = 0xa1b2 };

/* The codes of options: of an interface, of a packet, and of statistics. */
enum { END_OF_OPTIONS = 0, RESOLUTION = 9, CHECKSUM = 13, OFFSET = 14 };
enum { DROPS_BEFORE = 4 };
enum { DROPS_BY_CARD = 5, DROPS_BY_SYSTEM = 7 };

/* A time stamp stands for offset + stamp * (ticks + fraction / 2^64). */
typedef struct {
    ss_ticks offset;
    uint64_t ticks, fraction;
    uint32_t link, checksum;
    uint64_t drops_beside_packets, drops_in_statistics; /* two counts of the same packets */
} interface;

typedef struct {
    interface *interface;
    size_t interfaces, capacity;
} section;

static ss_claim claim(ss_opening *o)
{
    return ss_mine_if(SS_OPENS_WITH(o, "\x0a\x0d\x0d\x0a"));
}

static void release(ss_packet_input *p)
{
    free(((section *)p->own)->interface);
}

/* A resolution of k is 10^-k s or, with its top bit set, 2^-k s. */
static bool set_resolution(interface *scale, uint64_t resolution)
{
    bool binary = resolution & 0x80;
    if (!binary && resolution > 18)
        return false;
    ss_u128 step = (ss_u128)ss_ten_to[binary ? 18 : 18 - resolution] << 64;
    step >>= binary ? resolution & 0x7f : 0;
    scale->ticks = (uint64_t)(step >> 64);
    scale->fraction = (uint64_t)step;
    return true;
}

/* Where the value of an option lies in a block, whose options start `at`; 0 if it has none. */
static size_t find_option(const ss_packet_input *p, size_t at, size_t length, uint64_t code,
                          uint64_t size)
{
    for (size_t own; at + 8 <= length && ss_number_at(p, at, 2) != END_OF_OPTIONS;
         at += 4 + ss_round_up(own, 4)) {
        own = ss_number_at(p, at + 2, 2);
        if (ss_number_at(p, at, 2) == code && own == size && at + own + 8 <= length)
            return at + 4;
    }
    return 0;
}

/* A count of all ones is one that is not known. */
static uint64_t count_in_option(const ss_packet_input *p, size_t at, size_t length, uint64_t code)
{
    size_t place = find_option(p, at, length, code, 8);
    uint64_t count = place ? ss_number_at(p, place, 8) : 0;
    return count == UINT64_MAX ? 0 : count;
}

static ss_status add_interface(ss_packet_input *p, size_t length, ss_error *err)
{
    enum { OPTIONS = 16 };
    section *c = p->own;
    if (length < OPTIONS + 4 || c->interfaces == MOST_INTERFACES)
        return ss_refuse_damage(p, "an interface cannot be read", err);
    for (size_t at = OPTIONS, size; at + 8 <= length && ss_number_at(p, at, 2) != END_OF_OPTIONS;
         at += 4 + ss_round_up(size, 4)) {
        size = ss_number_at(p, at + 2, 2);
        if (at + size + 8 > length || (ss_number_at(p, at, 2) == RESOLUTION && size != 1))
            return ss_refuse_damage(p, "an option has an impossible length", err);
    }
    interface new = {.ticks = SS_TICKS_PER_SECOND / 1000000,
                     .link = (uint32_t)ss_number_at(p, 8, 2)};
    size_t resolution = find_option(p, OPTIONS, length, RESOLUTION, 1);
    size_t offset = find_option(p, OPTIONS, length, OFFSET, 8);
    size_t checksum = find_option(p, OPTIONS, length, CHECKSUM, 1);
    /* Writers give its length in bits or in bytes. */
    new.checksum = checksum ? (uint32_t)ss_number_at(p, checksum, 1) : 0;
    new.checksum /= new.checksum >= 8 ? 8 : 1;
    if (resolution && !set_resolution(&new, ss_number_at(p, resolution, 1)))
        return ss_refuse_damage(p, "an interface has an impossible time resolution", err);
    if (offset)
        new.offset = (ss_ticks)(int64_t)ss_number_at(p, offset, 8) * SS_TICKS_PER_SECOND;
    SS_RESERVE(c->interface, c->capacity, c->interfaces + 1, err);
    c->interface[c->interfaces++] = new;
    return SS_OK;
}

static void count_drops(ss_packet_input *p, interface *i, uint64_t beside_packet, uint64_t so_far)
{
    p->drops -= ss_max(i->drops_beside_packets, i->drops_in_statistics);
    i->drops_beside_packets += beside_packet;
    i->drops_in_statistics = ss_max(i->drops_in_statistics, so_far);
    p->drops += ss_max(i->drops_beside_packets, i->drops_in_statistics);
}

static void read_statistics(ss_packet_input *p, size_t length)
{
    enum { OPTIONS = 20 };
    const section *c = p->own;
    if (length > OPTIONS && ss_number_at(p, 8, 4) < c->interfaces)
        count_drops(p, &c->interface[ss_number_at(p, 8, 4)], 0,
                    count_in_option(p, OPTIONS, length, DROPS_BY_CARD) +
                        count_in_option(p, OPTIONS, length, DROPS_BY_SYSTEM));
}

static ss_status read_packet(ss_packet_input *p, uint64_t type, size_t length,
                             ss_event_request *request, ss_error *err)
{
    enum { DATA = 28 };
    const section *c = p->own;
    if (length < DATA + 4 || ss_number_at(p, 20, 4) > length - DATA - 4)
        return ss_refuse_damage(p, "a packet is longer than its block", err);
    uint64_t number = type == PACKET ? ss_number_at(p, 8, 4) : ss_number_at(p, 8, 2);
    if (number >= c->interfaces)
        return ss_refuse_damage(p, "a packet comes from an interface that is not described", err);
    interface *i = &c->interface[number];
    size_t kept = ss_number_at(p, 20, 4), options = DATA + ss_round_up(kept, 4);
    if (type == OLD_PACKET)
        count_drops(p, i, ss_number_at(p, 10, 2) % UINT16_MAX, 0);
    else if (options + 4 < length)
        count_drops(p, i, count_in_option(p, options, length, DROPS_BEFORE), 0);
    uint64_t stamp = ss_number_at(p, 12, 4) << 32 | ss_number_at(p, 16, 4);
    ss_ticks time =
        i->offset + (ss_ticks)((ss_u128)stamp * i->ticks + ((ss_u128)stamp * i->fraction >> 64));
    if (time >= SS_LATEST_TIME)
        return ss_refuse_damage(p, "a time is impossibly late", err);
    p->checksum = i->checksum;
    ss_add_record(p, request, time, i->link, DATA, kept, (uint32_t)ss_number_at(p, 24, 4));
    return SS_OK;
}

static ss_status start_section(ss_packet_input *p, ss_error *err)
{
    section *c = p->own;
    p->big_endian = p->source->data[p->source->start + 8] == 0x1a;
    c->interfaces = 0;
    if (ss_number_at(p, 8, 4) != 0x1a2b3c4d)
        return ss_refuse_damage(p, "a section has no byte order", err);
    if (ss_number_at(p, 12, 2) != MAJOR_VERSION)
        return SS_FAIL(
            err, SS_BAD_DATA,
            "%s: this pcapng has major version %d, and only version %d is known; save it "
            "as pcap with the program that wrote it",
            p->source->name, (int)ss_number_at(p, 12, 2), MAJOR_VERSION);
    return SS_OK;
}

/* Goes to the block's last word, without holding what lies before it. */
static ss_status pass_over(ss_packet_input *p, size_t length, ss_event_request *request,
                           ss_error *err)
{
    for (size_t left = length - 4; left > 0 && request->state == SS_SUPPLIED;) {
        size_t passed = ss_min(left, ss_source_unread(p->source));
        p->source->start += passed;
        left -= passed;
        SS_TRY(ss_await_bytes(p, request, 4, true, err));
    }
    if (request->state == SS_ENDED)
        ss_warn_cut_short(p);
    return SS_OK;
}

static ss_status read_block(ss_packet_input *p, ss_event_request *request, ss_error *err)
{
    SS_NEED_BYTES(p, request, BLOCK_FRAME, err);
    uint64_t type = ss_number_at(p, 0, 4);
    if (type == SECTION) {
        SS_NEED_BYTES(p, request, SECTION_HEADER, err);
        SS_TRY(start_section(p, err));
    }
    if (type >> 16 == PCAP_MARK || __builtin_bswap32((uint32_t)type) >> 16 == PCAP_MARK)
        return ss_refuse_damage(p, "the header of a pcap file follows", err);
    if (type == SIMPLE_PACKET)
        return SS_FAIL(err, SS_BAD_DATA, "%s: packet %.0f was saved without its time",
                       p->source->name, (double)p->source->line + 1);
    bool is_packet = type == PACKET || type == OLD_PACKET,
         needed = is_packet || type == INTERFACE || type == STATISTICS;
    size_t length = ss_round_up(ss_number_at(p, 4, 4), 4), last_word = needed ? length - 4 : 0;
    if (length < BLOCK_FRAME || (needed && length > SS_LONGEST_RECORD))
        return ss_refuse_damage(p, "a block has an impossible length", err);
    if (needed)
        SS_NEED_BYTES(p, request, length, err);
    else
        SS_TRY(pass_over(p, length, request, err));
    if (request->state != SS_SUPPLIED)
        return SS_OK;
    if (ss_round_up(ss_number_at(p, last_word, 4), 4) != length)
        return ss_refuse_damage(p, "the two lengths of a block differ", err);
    if (type == STATISTICS)
        read_statistics(p, length);
    else if (needed)
        SS_TRY(is_packet ? read_packet(p, type, length, request, err)
                         : add_interface(p, length, err));
    p->source->start += last_word + 4;
    return SS_OK;
}

static ss_status read_blocks(ss_packet_input *p, ss_event_request *request, ss_error *err)
{
    ss_add_parts(p, request);
    while (ss_wants_more(request) && request->state == SS_SUPPLIED)
        SS_TRY(read_block(p, request, err));
    return SS_OK;
}

const ss_format ss_pcapng_format = {claim, SS_FORM_CAPTURE, .own_size = sizeof(section),
                                    .read = read_blocks, .release = release};
