/* What the fuzz targets share. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <math.h>
#include <selfsim/selfsim.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void read_series(ss_reader *reader)
{
    double x[64];
    for (size_t n; ss_reader_read(reader, x, 64, &n, NULL) == SS_OK && n > 0;)
        for (size_t i = 0; i < n; i++)
            REQUIRE(isfinite(x[i]));
    const ss_row_clock *clock = ss_reader_clock(reader);
    REQUIRE(!clock || clock->step >= 0);
    const ss_series_unit *unit = ss_reader_unit(reader);
    double worth;
    REQUIRE(!(unit->rate < 0));
    REQUIRE(!*unit->name || ss_sample_worth(unit->name, 1, &worth, NULL) == SS_OK);
    while (ss_reader_warning(reader))
        continue;
}

static inline void read_bins(ss_reader *reader, const ss_setting *settings)
{
    ss_trace *trace;
    double x[64];
    if (ss_trace_new(&trace, reader, settings, NULL) != SS_OK)
        return;
    for (size_t n; ss_trace_read_bins(trace, x, 64, &n, NULL) == SS_OK && n > 0;)
        continue;
    ss_trace_free(trace);
    while (ss_reader_warning(reader))
        continue;
}

static inline void read_packets(ss_reader *reader, const ss_setting *settings)
{
    ss_trace *trace;
    ss_packet packet[64];
    int64_t time = 0;
    if (ss_trace_new(&trace, reader, settings, NULL) != SS_OK)
        return;
    for (size_t n; ss_trace_read_packets(trace, packet, 64, &n, NULL) == SS_OK && n > 0;)
        for (size_t i = 0; i < n; time = packet[i++].time)
            REQUIRE(packet[i].time >= time && isfinite(packet[i].mark[0]));
    ss_trace_free(trace);
}

/* The bits of `how` choose between a series and events, and their settings. */
static inline void read_input(const uint8_t *data, size_t size, ss_setting first, unsigned how)
{
    const char *const columns[] = {"1", "2", "x", "all"}, *const missing[] = {"error", "skip",
                                                                              "zero", "previous"};
    ss_setting settings[] = {first,
                             {"missing", 0, missing[how & 3]},
                             {how & 4 ? "column" : NULL, 0, columns[how >> 3 & 3]},
                             {0}};
    ss_setting events[] = {{"width", 10, NULL},
                           {"max-empty", 100, NULL},
                           {how & 64 ? "weight" : "gaps", 1, how & 64 ? "2" : NULL},
                           {0}};
    int fd = memfd_create("input", 0);
    REQUIRE(pwrite(fd, data, size, 0) == (ssize_t)size);
    ss_reader *reader;
    ss_error err;
    if (ss_reader_new(&reader, fd, "input", settings, &err) == SS_OK && how & 32)
        read_bins(reader, events);
    else if (reader)
        read_series(reader);
    ss_reader_free(reader);
    close(fd);
}

/* A marginal is finite and does not fall. */
static inline void use_marginal(const ss_dist *dist)
{
    double last = -INFINITY;
    for (int z = -40; z <= 40; z += 8) {
        double y = ss_dist_at_score(dist, z);
        REQUIRE(isfinite(y) && y >= last - 1e-9 * fabs(last));
        last = y;
    }
    REQUIRE(!isnan(ss_dist_mean(dist)));
}

#endif
