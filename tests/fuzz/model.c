#include "fuzz.h"

#include <selfsim/flow.h>
#include <selfsim/twin.h>

/* A blueprint that is accepted gives samples that are numbers. */
static void use_cascade(const ss_model *model, const char *text)
{
    ss_twin *twin;
    double x[300];
    if (!strstr(text, "twin cascade") ||
        ss_twin_new(&twin, &(ss_twin_spec){.model = model, .threads = 1}, NULL) != SS_OK)
        return;
    REQUIRE(ss_twin_fill(twin, 12345, x, 300, NULL) == SS_OK);
    for (size_t i = 0; i < 300; i++)
        REQUIRE(!isnan(x[i]));
    ss_twin_free(twin);
}

static ss_status stop_soon(void *left, const ss_packet *packets, size_t n, ss_error *err)
{
    (void)err;
    for (size_t i = 0; i < n; i++)
        REQUIRE(packets[i].time >= 0);
    return (*(int *)left -= (int)n) > 0 ? SS_OK : SS_BAD_DATA;
}

/* Trees that are accepted give packets in order of time, both in a twin and in a filler. */
static void use_packets(const ss_model *model)
{
    ss_packet_twin *twin;
    ss_filler *filler;
    ss_packet packet[100];
    size_t n;
    int left = 1000;
    double slot = ss_model_slot(model);
    const ss_setting settings[] = {{"duration", 50 * slot, NULL}, {0}};
    if (ss_packet_twin_new(&twin, &(ss_twin_spec){.model = model, .settings = settings}, NULL))
        return;
    REQUIRE(ss_packet_twin_read(twin, packet, 100, &n, NULL) == SS_OK);
    for (size_t i = 0; i < n; i++)
        REQUIRE(packet[i].time >= (i ? packet[i - 1].time : 0) && isfinite(packet[i].mark[0]));
    ss_packet_twin_free(twin);
    ss_filler_spec spec = {.model = model, .slot = slot, .take = stop_soon, .context = &left};
    REQUIRE(ss_filler_new(&filler, &spec, NULL) == SS_OK);
    ss_filler_write(filler, (const double[]){1, 0, 3000, 40000, 0}, 5, NULL);
    ss_filler_free(filler);
}

/* Blocks and pairs that are accepted give flows between different hosts, in order of time. */
static void use_flows(const ss_model *model, const char *text)
{
    ss_flow_source *source;
    ss_flow flow[300];
    size_t n;
    const char *levels = strstr(text, "\nlevels ");
    const ss_setting settings[] = {{"hosts", 5, NULL}, {0}};
    if (!levels || strtol(levels + strlen("\nlevels "), NULL, 10) > 8 ||
        ss_flow_source_new(&source, &(ss_flow_spec){.model = model, .settings = settings}, NULL))
        return;
    if (ss_flow_source_read(source, flow, 300, &n, NULL) == SS_OK)
        for (size_t i = 1; i < n; i++)
            REQUIRE(flow[i].time >= flow[i - 1].time && flow[i].source != flow[i].destination &&
                    flow[i].source < 5 && flow[i].destination < 5 && flow[i].size > 0);
    ss_flow_source_free(source);
}

/* What is read can be written, and then reads back to the same text. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ss_model *model, *again;
    char *text, *same;
    ss_error err;
    size_t period;
    if (ss_model_parse(&model, (const char *)data, size, "model", &err) != SS_OK)
        return 0;
    use_marginal(ss_model_cycle(model, &period)[0]);
    REQUIRE(ss_model_format(model, &text, &err) == SS_OK);
    REQUIRE(ss_model_parse(&again, text, strlen(text), "again", &err) == SS_OK);
    REQUIRE(ss_model_format(again, &same, &err) == SS_OK && strcmp(text, same) == 0);
    use_cascade(model, text);
    use_packets(model);
    use_flows(model, text);
    ss_model_free(model);
    ss_model_free(again);
    free(text);
    free(same);
    return 0;
}
