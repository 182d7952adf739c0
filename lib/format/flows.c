/* Writes flows as text, or for the simulators of data centres. */
#include "core/settings.h"
#include "format/packet_writer.h"

#include <selfsim/flow.h>

enum { TEXT, HPCC, CONWEAVE, HTSIM };
enum { LONGEST_LINE = 160 };

/* htsim reads a start in single precision, which from 2^45 ps on moves it by over 1 us. */
#define LATEST_IN_HTSIM ((UINT64_C(1) << 45) / 1000)

static const struct {
    const char *name;
    uint64_t largest; /* size */
} formats[] = {
    {"text", UINT64_MAX}, {"hpcc", UINT32_MAX}, {"conweave", UINT32_MAX}, {"htsim", INT32_MAX}};

struct ss_flow_writer {
    int to;
    double start;
    int fd;
    char name[200];
    uint64_t flows;
    char *end;
    char buffer[1 << 18];
};

static const ss_param options[] = {
    {"to", SS_CHOICE_AT(ss_flow_writer, to), "text|hpcc|conweave|htsim", "text", "the format"},
    {"start", SS_TIME_AT(ss_flow_writer, start), "[0, 4e9]", NULL,
     "when the flows start; else 2s for hpcc and conweave, or 0"},
    {0},
};

static const ss_method about = {.name = "flows", .summary = "a file of flows", .params = options};

const ss_method *ss_flow_writer_method(void)
{
    return &about;
}

SS_INLINE char *put(char *p, uint64_t value, const char *after)
{
    return stpcpy(ss_write_whole(p, value), after);
}

static ss_status start(ss_flow_writer *w, const ss_setting *settings, uint32_t hosts,
                       uint64_t count, ss_error *err)
{
    SS_TRY(ss_read_settings(&about, settings, w, err));
    if (count == 0 && w->to != TEXT)
        return SS_FAIL(err, SS_INVALID,
                       "`to=%s` starts with the number of flows; give a `duration` or a `count`",
                       formats[w->to].name);
    if (isnan(w->start))
        w->start = w->to == HPCC || w->to == CONWEAVE ? 2 : 0;
    w->end = w->buffer;
    if (w->to == HTSIM)
        w->end = put(stpcpy(w->end, "Nodes "), hosts, "\nConnections ");
    w->end = w->to == TEXT ? stpcpy(w->end, "# time size src dst\n") : put(w->end, count, "\n");
    return SS_OK;
}

ss_status ss_flow_writer_new(ss_flow_writer **writer, int fd, const char *name,
                             const ss_setting *settings, uint32_t hosts, uint64_t count,
                             ss_error *err)
{
    ss_flow_writer *w;
    SS_ALLOC(w, 1, err);
    w->fd = fd;
    ss_append(w->name, sizeof w->name, "%s", name);
    SS_RETURN_BUILT(start(w, settings, hosts, count, err), writer, w, ss_flow_writer_free);
}

void ss_flow_writer_free(ss_flow_writer *writer)
{
    free(writer);
}

/* HPCC's own generator gives every flow the priority group 3, and the port 100. */
static char *put_flow(int to, char *p, ss_flow f, uint64_t time, uint64_t number)
{
    if (to == TEXT) {
        p = stpcpy(ss_write_seconds(p, time), " ");
        return put(put(put(p, f.size, " "), f.source, " "), f.destination, "\n");
    }
    if (to == HTSIM) {
        p = put(put(p, f.source, "->"), f.destination, " id ");
        return put(put(put(p, number, " start "), 1000 * time, " size "), f.size, "\n");
    }
    p = put(put(p, f.source, " "), f.destination, " 3 ");
    return stpcpy(ss_write_seconds(put(to == HPCC ? stpcpy(p, "100 ") : p, f.size, " "), time),
                  "\n");
}

ss_status ss_flow_writer_write(ss_flow_writer *w, const ss_flow *flows, size_t n, ss_error *err)
{
    uint64_t origin = (uint64_t)llround(w->start * SS_NANOSECONDS), number = w->flows + 1;
    int to = w->to;
    char *p = w->end;
    w->flows += n;
    w->end = w->buffer;
    for (const ss_flow *f = flows; f < flows + n; f++, number++) {
        uint64_t time = origin + (uint64_t)f->time;
        if (f->size > formats[to].largest)
            return SS_FAIL(err, SS_BAD_DATA, "flow %.0f has %.0f bytes, and %s holds at most %.0f",
                           (double)number, (double)f->size, formats[to].name,
                           (double)formats[to].largest);
        if (to == HTSIM && time > LATEST_IN_HTSIM)
            return SS_FAIL(err, SS_BAD_DATA,
                           "flow %.0f starts after 35 s, where htsim would round it by over 1 us",
                           (double)number);
        if (p + LONGEST_LINE > w->buffer + sizeof w->buffer) {
            SS_TRY(ss_write_bytes(w->fd, w->name, w->buffer, (size_t)(p - w->buffer), err));
            p = w->buffer;
        }
        p = put_flow(to, p, *f, time, number);
    }
    return ss_write_bytes(w->fd, w->name, w->buffer, (size_t)(p - w->buffer), err);
}
