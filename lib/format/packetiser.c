/* A series, or ready packets, to the packets of a format. Fractions of a byte or packet are carried
 * to the next slot, and each time is rounded from an exact clock, so neither drifts. */
#include "core/random.h"
#include "data/axis.h"
#include "format/packet_writer.h"
#include "table/dates.h"

#include <selfsim/packet.h>

typedef struct {
    int input, spacing, negative, to;
    double slot, size, mtu, speed;
    ss_text start, source, destination, source_mac, destination_mac;
    bool pace, headers_only;
} packet_settings;

enum { EVEN, RANDOM };
enum { REFUSE, CLIP };
typedef enum { BYTES, COUNTS, GAPS, PACKETS } input_kind;

static const ss_param options[] = {
    {"input", SS_CHOICE_AT(packet_settings, input), "bytes|counts|gaps|packets", "bytes",
     "bytes or packets a slot, seconds between, or a list"},
    SS_SLOT_PARAM(packet_settings, NULL),
    {"size", SS_WHOLE_AT(packet_settings, size), "[1, 1e15]", NULL,
     "bytes in a packet, a distribution, or imix; by default the MTU"},
    {"mtu", SS_WHOLE_AT(packet_settings, mtu), "[1, 2147483647]", "1500",
     "anything larger is split"},
    {"spacing", SS_CHOICE_AT(packet_settings, spacing), "even|random", "even",
     "where packets fall in their slot"},
    {"negative", SS_CHOICE_AT(packet_settings, negative), "error|clip", "error",
     "what to do with a negative sample"},
    {"to", SS_CHOICE_AT(packet_settings, to), SS_PACKET_FORMATS, "text", "the format"},
    {"start", SS_TEXT_AT(packet_settings, start), NULL, NULL,
     "the time or date to write for time 0; tcpreplay needs one"},
    {"pace", SS_FLAG_AT(packet_settings, pace), NULL, NULL,
     "write each packet when its time comes"},
    {"speed", SS_REAL_AT(packet_settings, speed), "[1e-9, 1e9]", NULL,
     "with `pace`: run so many times as fast"},
    {"headers-only", SS_FLAG_AT(packet_settings, headers_only), NULL, NULL,
     "for pcap: keep only the headers of each frame"},
    {"source", SS_TEXT_AT(packet_settings, source), NULL, "192.0.2.1:49152",
     "for pcap: the sender's IPv4 address and UDP port"},
    {"destination", SS_TEXT_AT(packet_settings, destination), NULL, "198.51.100.1:9",
     "for pcap: the receiver's"},
    {"source-mac", SS_TEXT_AT(packet_settings, source_mac), NULL, "00:00:5e:00:53:01",
     "for pcap: the sender's Ethernet address"},
    {"destination-mac", SS_TEXT_AT(packet_settings, destination_mac), NULL, "00:00:5e:00:53:02",
     "for pcap: the receiver's"},
    {0},
};

static const ss_method about = {.name = "packets", .summary = "a trace", .params = options};

#define LARGEST_SAMPLE 1e15

struct ss_packetiser {
    input_kind input;
    bool random, clip;
    uint64_t size, samples;
    uint64_t smallest, largest, unsent; /* the limits on what is written, and the bytes that wait */
    ss_ticks slot, clock, unit;
    uint64_t largest_whole, padded; /* the limit on a ready packet, and those that were too small */
    double carry;
    bool holds_last; /* the last packet waits for the end, where it may have to close a loop */
    ss_i128 held;    /* its time plus 1, or 0 */

    /* With random sizes: those of a slot, and after them the one that waits for more work. */
    double (*quantile)(const void *context, double probability);
    const void *context;
    uint64_t *sizes;
    size_t capacity;
    double credit;

    ss_rng rng;
    ss_error warning;
    ss_packet_writer out;
};

const ss_method *ss_packetiser_method(void)
{
    return &about;
}

/* An address that is given without a port keeps the port of the default. */
static ss_status read_endpoint(const char *name, const char *address, const char *mac,
                               ss_endpoint *endpoint, ss_error *err)
{
    ss_read_address(ss_find_param(&about, name)->fallback, endpoint);
    if (!ss_read_address(address, endpoint))
        return SS_FAIL(err, SS_INVALID,
                       "`%s` is an IPv4 address such as 192.0.2.1 or 192.0.2.1:5001, not '%.40s'",
                       name, address);
    if (!ss_read_mac(mac, endpoint))
        return SS_FAIL(err, SS_INVALID,
                       "`%s-mac` is an Ethernet address such as 00:00:5e:00:53:01, not '%.40s'",
                       name, mac);
    return SS_OK;
}

static ss_status set_up_frames(ss_packetiser *p, const packet_settings *s, ss_error *err)
{
    if (s->size < SS_SMALLEST_FRAME || s->mtu < SS_SMALLEST_FRAME || s->mtu > SS_LARGEST_FRAME)
        return SS_FAIL(
            err, SS_INVALID, "a frame has %d to %d bytes, so `%s` does not suit `to=pcap`",
            SS_SMALLEST_FRAME, SS_LARGEST_FRAME, s->size < SS_SMALLEST_FRAME ? "size" : "mtu");
    p->smallest = SS_SMALLEST_FRAME;
    p->largest = ss_min(p->largest, p->size);
    p->largest_whole = ss_min(p->largest_whole, SS_LARGEST_FRAME);
    p->out.headers_only = s->headers_only;
    SS_TRY(read_endpoint("source", s->source.text, s->source_mac.text, &p->out.source, err));
    return read_endpoint("destination", s->destination.text, s->destination_mac.text,
                         &p->out.destination, err);
}

static ss_status refuse_unused(const packet_settings *s, const ss_setting *given, ss_error *err)
{
    if (s->input == GAPS && (ss_is_given(given, "slot") || ss_is_given(given, "spacing")))
        return SS_FAIL(err, SS_INVALID, "`input=gaps` uses neither `slot` nor `spacing`");
    if (!s->pace && !isnan(s->speed))
        return SS_FAIL(err, SS_INVALID, "`speed` needs `pace`");
    if (ss_packet_format(s->to) == &ss_mooncake_format && ss_is_given(given, "mtu"))
        return SS_FAIL(err, SS_INVALID,
                       "a request is never split, so `mtu` does not suit `to=mooncake`");
    for (const ss_param *o = ss_find_param(&about, "headers-only"); o->name; o++)
        if (ss_packet_format(s->to) != &ss_pcap_format && ss_is_given(given, o->name))
            return SS_FAIL(err, SS_INVALID, "`%s` needs `to=pcap`", o->name);
    return SS_OK;
}

static ss_status set_start(ss_packetiser *p, const packet_settings *s, ss_error *err)
{
    ss_ticks start;
    bool is_date;
    if (p->out.format->counts_from_zero)
        return SS_FAIL(err, SS_INVALID, "`start` needs `to=text`, pcap or mooncake");
    SS_TRY(ss_read_moment("start", s->start.text, &(ss_zone){0}, &start, &is_date, err));
    if (p->out.format == &ss_mooncake_format && ss_epoch_unit(ss_ticks_to_seconds(start)))
        return SS_FAIL(
            err, SS_INVALID,
            "load testers wait for the first time in `to=mooncake`, so `start` cannot be a date");
    if (start < 0 || start / p->unit > INT64_MAX)
        return SS_FAIL(err, SS_INVALID, "`start` must not be negative, or centuries after 1970");
    p->out.start = (uint64_t)(start / p->unit);
    return SS_OK;
}

static ss_status set_up(ss_packetiser *p, const ss_setting *settings, ss_error *err)
{
    packet_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    SS_TRY(refuse_unused(&s, settings, err));
    p->input = (input_kind)s.input;
    p->random = s.spacing == RANDOM;
    p->clip = s.negative == CLIP;
    p->size = (uint64_t)(isnan(s.size) ? s.mtu : s.size);
    p->smallest = 1;
    p->largest = (uint64_t)s.mtu;
    p->largest_whole = ss_is_given(settings, "mtu") ? p->largest : UINT32_MAX;
    if (!isnan(s.slot))
        ss_ticks_from_double(s.slot, &p->slot);
    p->out.format = ss_packet_format(s.to);
    p->unit = SS_TICKS_PER_SECOND / p->out.format->steps_per_second;
    p->out.pace.speed = isnan(s.speed) ? s.pace : s.speed;
    p->out.pace.skips_wait = p->input == PACKETS;
    if (s.start.text)
        SS_TRY(set_start(p, &s, err));
    if (p->out.format == &ss_mahimahi_format)
        p->smallest = p->largest = SS_MAHIMAHI_BYTES;
    if (p->out.format == &ss_pcap_format)
        SS_TRY(set_up_frames(p, &s, err));
    if (p->out.format->start)
        p->out.format->start(&p->out);
    return SS_OK;
}

ss_status ss_packetiser_new(ss_packetiser **packetiser, int fd, const char *name,
                            const ss_setting *settings, ss_seed seed, ss_error *err)
{
    ss_packetiser *p;
    SS_ALLOC(p, 1, err);
    ss_rng_init(&p->rng, ss_address_of(seed, SS_USE_PACKETS, 0));
    p->out.fd = fd;
    ss_append(p->out.name, sizeof p->out.name, "%s", name);
    SS_RETURN_BUILT(set_up(p, settings, err), packetiser, p, ss_packetiser_free);
}

void ss_packetiser_free(ss_packetiser *packetiser)
{
    if (packetiser)
        free(packetiser->sizes);
    free(packetiser);
}

double ss_packetiser_slot(const ss_packetiser *packetiser)
{
    return ss_ticks_to_seconds(packetiser->slot);
}

/* The fragments of a packet leave together, and bytes too few to be written wait for the next. */
static ss_status send(ss_packetiser *p, ss_i128 time, uint64_t size, ss_error *err)
{
    for (p->unsent += size; p->unsent >= p->smallest;) {
        uint64_t part = ss_min(p->unsent, p->largest);
        ss_i128 due = time;
        p->unsent -= part;
        if (p->holds_last) {
            due = p->held - 1;
            p->held = time + 1;
        }
        if (due >= 0)
            SS_TRY(ss_packet_put(&p->out, due, (uint32_t)part, err));
    }
    return SS_OK;
}

static int least_size(const ss_packetiser *p)
{
    return p->out.format == &ss_pcap_format ? SS_SMALLEST_FRAME : 1;
}

static uint64_t next_size(ss_packetiser *p)
{
    if (!p->quantile)
        return p->size;
    double size = round(p->quantile(p->context, ss_next_uniform(&p->rng)));
    double least = least_size(p);
    p->padded += size < least;
    return (uint64_t)fmin(fmax(size, least), LARGEST_SAMPLE);
}

/* The times of packets [first, first + n) of the `count` in a slot, from the whole unit before it.
 * Random times are sorted uniforms, drawn in order; `ahead` is the share of the slot still to go.
 */
static void place_packets(const ss_packetiser *p, uint64_t count, uint64_t first, size_t n,
                          double *uniform, double *ahead, ss_i128 *later)
{
    ss_ticks past = p->clock % p->unit, slot = p->slot, unit = p->unit;
    double share = *ahead;
    for (size_t i = 0; i < n && p->random && first + i + 1 < count; i++)
        uniform[i] = pow(uniform[i], 1 / (double)(count - first - i));
    for (size_t i = 0; i < n; i++) {
        share *= p->random ? uniform[i] : 1;
        ss_ticks offset = p->random
                              ? slot * (int64_t)((1 - share) * 0x1p36 * (1 - 0x1p-40)) >> 36
                              : slot / count * (first + i) + slot % count * (first + i) / count;
        later[i] = past + offset < unit ? past > 0 : (past + offset) / unit;
    }
    *ahead = share;
}

/* `count` packets. Unless their sizes have been drawn, the last has `last_size` if that is above 0.
 * Each step is done for a batch, so that the processor can overlap its packets. */
static ss_status send_slot(ss_packetiser *p, uint64_t count, uint64_t last_size, ss_error *err)
{
    enum { BATCH = 64 };
    ss_i128 start = p->clock / p->unit + p->holds_last, later[BATCH];
    double ahead = 1, uniform[BATCH];
    uint64_t size[BATCH];
    for (uint64_t first = 0; first < count; first += BATCH) {
        size_t n = ss_min(BATCH, count - first);
        for (size_t i = 0; i < n; i++) {
            uniform[i] = p->random ? ss_next_uniform(&p->rng) : 0;
            if (p->sizes)
                size[i] = p->sizes[first + i];
            else
                size[i] = first + i + 1 == count && last_size ? last_size : next_size(p);
        }
        place_packets(p, count, first, n, uniform, &ahead, later);
        for (size_t i = 0; i < n; i++)
            SS_TRY(send(p, start + later[i], size[i], err));
    }
    p->clock += p->slot;
    return SS_OK;
}

/* A packet goes in the slot that brings the last of its bytes, so none is cut short. */
static ss_status send_drawn(ss_packetiser *p, double bytes, ss_error *err)
{
    size_t count = 0;
    if (!p->sizes) {
        SS_RESERVE(p->sizes, p->capacity, 1, err);
        p->sizes[0] = next_size(p);
    }
    for (p->credit += bytes; (double)p->sizes[count] <= p->credit; p->sizes[count] = next_size(p)) {
        p->credit -= (double)p->sizes[count++];
        SS_RESERVE(p->sizes, p->capacity, count + 1, err);
    }
    SS_TRY(send_slot(p, count, 0, err));
    p->sizes[0] = p->sizes[count];
    return SS_OK;
}

/* `size` is that of a usual packet, before it is split. */
static ss_status check_count(const ss_packetiser *p, double bytes, double size, ss_error *err)
{
    double count = bytes / fmin(size, (double)p->largest);
    if (count <= SS_MOST_PACKETS_A_SLOT)
        return SS_OK;
    return SS_FAIL(err, SS_BAD_DATA,
                   "this would be %.3g packets, and the limit is %g a slot; check the unit", count,
                   SS_MOST_PACKETS_A_SLOT);
}

static ss_status send_sample(ss_packetiser *p, double x, ss_error *err)
{
    if (x < 0 && !p->clip)
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_NEGATIVE_WORK,
                               "%g is negative; give `negative=clip`", x);
    if (!(x <= LARGEST_SAMPLE))
        return SS_FAIL(err, SS_BAD_DATA, "%g is more than the limit of %g", x, LARGEST_SAMPLE);
    x = fmax(x, 0);
    if (p->input == GAPS) {
        ss_ticks gap;
        ss_ticks_from_double(x, &gap);
        p->clock += gap;
        uint64_t size = next_size(p);
        SS_TRY(check_count(p, (double)size, (double)size, err));
        return send(p, (p->clock + p->unit / 2) / p->unit, size, err);
    }
    ss_round_carrying(&x, 1, &p->carry);
    uint64_t whole = (uint64_t)x;
    double size = p->quantile ? fmax(1, p->quantile(p->context, 0.5)) : (double)p->size;
    SS_TRY(check_count(p, p->input == COUNTS ? x * size : x, size, err));
    if (p->input == COUNTS)
        return send_slot(p, whole, 0, err);
    if (p->quantile)
        return send_drawn(p, (double)whole, err);
    return send_slot(p, (whole + p->size - 1) / p->size, (whole + p->size - 1) % p->size + 1, err);
}

ss_status ss_packetiser_write(ss_packetiser *packetiser, const double *x, size_t n, ss_error *err)
{
    if (packetiser->input == PACKETS)
        return SS_FAIL(err, SS_INVALID, "`input=packets` takes packets, and not a series");
    if (packetiser->input != GAPS && packetiser->slot == 0)
        return SS_FAIL(
            err, SS_INVALID,
            "the series does not say how long its slots are, so give that, as `slot=10ms`");
    if (packetiser->samples == 0 && !packetiser->clip)
        SS_TRY(ss_refuse_below_axis(x, n, err));
    packetiser->holds_last =
        packetiser->out.format == &ss_mahimahi_format && packetiser->input != GAPS;
    for (size_t i = 0; i < n; i++) {
        ss_status status = send_sample(packetiser, x[i], err);
        packetiser->samples++;
        if (status == SS_BAD_DATA)
            ss_prefix_message(err, "sample %.0f", (double)packetiser->samples);
        SS_TRY(status);
    }
    return ss_packet_flush(&packetiser->out, err);
}

/* Mahimahi starts its trace again at the last time in it. So each line has the end of its
 * millisecond, and the last has that of the series. */
ss_status ss_packetiser_finish(ss_packetiser *packetiser, ss_error *err)
{
    ss_packetiser *p = packetiser;
    ss_i128 end = p->clock / p->unit;
    if (p->held > 0)
        SS_TRY(ss_packet_put(&p->out, end < p->held ? p->held - 1 : end, SS_MAHIMAHI_BYTES, err));
    p->held = 0;
    return ss_packet_flush(&p->out, err);
}

void ss_packetiser_draw_sizes(ss_packetiser *packetiser,
                              double (*quantile)(const void *context, double probability),
                              const void *context)
{
    packetiser->quantile = quantile;
    packetiser->context = context;
}

void ss_packetiser_watch_lag(ss_packetiser *packetiser, void (*tell)(void *context, double seconds),
                             void *context)
{
    packetiser->out.pace.tell = tell;
    packetiser->out.pace.context = context;
}

static ss_status send_whole(ss_packetiser *p, const ss_packet *packet, ss_error *err)
{
    int64_t unit = (int64_t)p->unit / SS_TICKS_PER_NANOSECOND;
    if (packet->time < 0 || packet->time > INT64_MAX - unit ||
        (uint64_t)((packet->time + unit / 2) / unit) < p->out.previous_time)
        return SS_FAIL(err, SS_BAD_DATA, "the time goes back, or is out of range");
    int64_t time = (packet->time + unit / 2) / unit;
    if (p->out.format == &ss_mahimahi_format)
        return send(p, time, packet->size, err);
    uint64_t left = packet->size;
    p->out.mark = packet->mark;
    do {
        uint64_t part = ss_min(left, p->largest_whole);
        bool is_short = p->out.format == &ss_pcap_format && part < SS_SMALLEST_FRAME;
        p->padded += is_short;
        SS_TRY(ss_packet_put(&p->out, time, is_short ? SS_SMALLEST_FRAME : (uint32_t)part, err));
        left -= part;
    } while (left > 0);
    return SS_OK;
}

ss_status ss_packetiser_write_packets(ss_packetiser *packetiser, const ss_packet *packets, size_t n,
                                      const ss_marks *marks, ss_error *err)
{
    ss_status status = SS_OK;
    packetiser->out.marks = marks;
    for (size_t i = 0; i < n && status == SS_OK; i++, packetiser->samples++)
        status = send_whole(packetiser, &packets[i], err);
    packetiser->out.marks = NULL;
    if (status == SS_BAD_DATA)
        ss_prefix_message(err, "packet %.0f", (double)packetiser->samples);
    return status == SS_OK ? ss_packet_flush(&packetiser->out, err) : status;
}

const char *ss_packetiser_warning(ss_packetiser *packetiser)
{
    ss_packetiser *p = packetiser;
    bool loops = p->out.format == &ss_ns3_format || p->out.format == &ss_mahimahi_format;
    char *text = p->warning.message;
    *text = '\0';
    if (p->out.empty > 0)
        ss_set_message(&p->warning, SS_CAUSE_OTHER,
                       "%.0f requests had a length of 0 tokens, which was made 1",
                       (double)p->out.empty);
    else if (loops && p->out.previous_time == 0)
        ss_set_message(&p->warning, SS_CAUSE_OTHER,
                       "no packet is later than millisecond 0, so %s cannot play this trace",
                       p->out.format == &ss_ns3_format ? "ns-3" : "Mahimahi");
    else if (p->padded > 0)
        ss_set_message(&p->warning, SS_CAUSE_OTHER,
                       "%.0f packets were too small, and their size was made up to %d",
                       (double)p->padded, least_size(p));
    else if (p->credit > (double)p->largest)
        ss_set_message(&p->warning, SS_CAUSE_OTHER,
                       "the last %.0f bytes are too few for the next packet, and left out",
                       p->credit);
    else if (p->out.format == &ss_pcap_format && p->unsent > 0)
        ss_set_message(&p->warning, SS_CAUSE_OTHER,
                       "the last %d byte%s too few for a frame, and left out", (int)p->unsent,
                       p->unsent == 1 ? " is" : "s are");
    if (p->out.pace.late > 0)
        ss_append(text, sizeof p->warning.message,
                  "%s%.0f of %.0f packets were more than %g s late, and the latest by %.3g s",
                  *text ? "; " : "", (double)p->out.pace.late, (double)p->out.packets,
                  SS_TELLING_LAG, p->out.pace.worst);
    return *text ? text : NULL;
}
