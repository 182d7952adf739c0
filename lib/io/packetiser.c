/* A series to packets. Fractions of a byte or packet are carried to the next slot, and each time
 * is rounded from an exact clock, so neither drifts. */
#include "core/memory.h"
#include "core/methods.h"
#include "core/random.h"
#include "io/packet_format.h"

#include <math.h>
#include <selfsim/packet.h>

typedef struct {
    int input, spacing, negative, to;
    double slot, size, mtu;
} packet_settings;

enum { EVEN, RANDOM };
enum { REFUSE, CLIP };
typedef enum { BYTES, COUNTS, GAPS } input_kind;

static const ss_option options[] = {
    {"input", SS_CHOICE_AT(packet_settings, input), "bytes|counts|gaps", "bytes",
     "bytes or packets a slot, or seconds between"},
    {"slot", SS_REAL_AT(packet_settings, slot), "[1e-9, 1e9]", "0.01",
     "the time from one sample to the next"},
    {"size", SS_WHOLE_AT(packet_settings, size), "[1, 1e15]", NULL,
     "bytes in a packet; by default the MTU"},
    {"mtu", SS_WHOLE_AT(packet_settings, mtu), "[1, 2147483647]", "1500",
     "anything larger is split"},
    {"spacing", SS_CHOICE_AT(packet_settings, spacing), "even|random", "even",
     "where packets fall in their slot"},
    {"negative", SS_CHOICE_AT(packet_settings, negative), "error|clip", "error",
     "what to do with a negative sample"},
    {"to", SS_CHOICE_AT(packet_settings, to), "text|ns2|ns3", "text", "the format"},
    {0},
};

static const ss_about about = {.name = "packets", .summary = "a trace", .options = options};

#define LARGEST_SAMPLE 1e15

struct ss_packetiser {
    input_kind input;
    bool random, clip;
    uint64_t size, mtu, samples;
    ss_ticks slot, clock, unit;
    double carry;
    ss_rng rng;
    ss_packet_writer out;
};

const ss_method *ss_packetiser_method(void)
{
    return ss_public_method(&about);
}

ss_status ss_packetiser_new(ss_packetiser **packetiser, int fd, const char *name,
                            const ss_setting *settings, ss_seed seed, ss_error *err)
{
    packet_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    if (s.input == GAPS && (ss_is_given(settings, "slot") || ss_is_given(settings, "spacing")))
        return SS_FAIL(err, SS_INVALID, "`input=gaps` uses neither `slot` nor `spacing`");
    ss_packetiser *p;
    SS_ALLOC(p, 1, err);
    p->input = (input_kind)s.input;
    p->random = s.spacing == RANDOM;
    p->clip = s.negative == CLIP;
    p->mtu = (uint64_t)s.mtu;
    p->size = !isnan(s.size) ? (uint64_t)s.size : p->mtu;
    ss_ticks_from_double(s.slot, &p->slot);
    ss_rng_init(&p->rng, ss_address_of(seed, SS_USE_PACKETS, 0));
    p->out.fd = fd;
    p->out.format = (ss_packet_format)s.to;
    p->unit = ss_packet_unit(p->out.format);
    ss_append(p->out.name, sizeof p->out.name, "%s", name);
    *packetiser = p;
    return SS_OK;
}

void ss_packetiser_free(ss_packetiser *packetiser)
{
    free(packetiser);
}

/* The fragments of a packet leave together. */
static ss_status send(ss_packetiser *p, ss_i128 time, uint64_t size, ss_error *err)
{
    for (; size > p->mtu; size -= p->mtu)
        SS_TRY(ss_packet_put(&p->out, time, (uint32_t)p->mtu, err));
    return ss_packet_put(&p->out, time, (uint32_t)size, err);
}

/* `count` packets, the last of `last_size`. Random times are sorted uniforms, drawn in order. */
static ss_status send_slot(ss_packetiser *p, uint64_t count, uint64_t last_size, ss_error *err)
{
    ss_i128 earliest = (p->clock + p->unit - 1) / p->unit;
    double ahead = 1;
    for (uint64_t k = 0; k < count; k++) {
        if (p->random)
            ahead *= pow(ss_next_uniform(&p->rng), 1 / (double)(count - k));
        ss_ticks offset = p->random
                              ? p->slot * (int64_t)((1 - ahead) * 0x1p36 * (1 - 0x1p-40)) >> 36
                              : p->slot / count * k + p->slot % count * k / count;
        ss_i128 time = (p->clock + offset) / p->unit;
        SS_TRY(
            send(p, time > earliest ? time : earliest, k + 1 < count ? p->size : last_size, err));
    }
    p->clock += p->slot;
    return SS_OK;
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
        return send(p, (p->clock + p->unit / 2) / p->unit, p->size, err);
    }
    ss_round_carrying(&x, 1, &p->carry);
    uint64_t whole = (uint64_t)x;
    if (p->input == COUNTS)
        return send_slot(p, whole, p->size, err);
    return send_slot(p, (whole + p->size - 1) / p->size, (whole + p->size - 1) % p->size + 1, err);
}

ss_status ss_packetiser_write(ss_packetiser *packetiser, const double *x, size_t n, ss_error *err)
{
    for (size_t i = 0; i < n; i++) {
        ss_status status = send_sample(packetiser, x[i], err);
        packetiser->samples++;
        if (status == SS_BAD_DATA)
            ss_prefix_message(err, "sample %.0f", (double)packetiser->samples);
        SS_TRY(status);
    }
    return ss_packet_flush(&packetiser->out, err);
}
