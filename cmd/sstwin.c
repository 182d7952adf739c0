/* sstwin: generates traffic from a model. */
#include "cli/cli.h"
#include "cli/generate.h"

#include <ctype.h>
#include <selfsim/twin.h>

enum { SAMPLES_PER_THREAD = 1 << 18, SAMPLES_PER_SOURCE = 1 << 16, PACKETS = 1 << 10 };

static uint64_t runs = 1;
static const char *skip, *duration;
static bool whole, packets;

static const cli_option options[] = {
    {0, "packets", NULL, CLI_FLAG, &packets,
     "give packets; --to is then text, ns2, ns3, pcap, mahimahi or mooncake"},
    {'n', "count", "N", CLI_COUNT, &cli.count,
     "stop after N samples or packets; else run without end"},
    {0, "duration", "TIME", CLI_TEXT, &duration, "stop after this time, such as 1h"},
    {0, "skip", "K", CLI_TEXT, &skip, "start K slots in, or a time such as 1h, at once"},
    {0, "runs", "R", CLI_COUNT, &runs,
     "write R series of that length, from one stream after another"},
    {0, "integer", NULL, CLI_FLAG, &whole, "give whole numbers, keeping the mean"},
    {0},
};

static const cli_program program = {
    .name = "sstwin",
    .summary = "Generate traffic without end from a model that ssfit made, or from a preset.",
    .operands = "[model]",
    .example = "sstwin titanic --sources 20 -n 1e5 -b | ssstat",
    .most_used = "packets count duration sources mean seed",
    .groups = CLI_WRITES | CLI_WRITES_PACKETS | CLI_SEEDED,
    .options = options,
    .common = ss_twin_method,
};

static void write_run(ss_twin *twin, double *x, size_t block, uint64_t first, uint64_t before)
{
    double carry = 0;
    for (uint64_t done = 0, n; cli.count == 0 || done < cli.count; done += n) {
        n = cli.count == 0 || cli.count - done > block ? block : cli.count - done;
        cli_check(ss_twin_fill(twin, first + done, x, n, &cli_error));
        if (whole)
            ss_round_carrying(x, n, &carry);
        cli_write_series(x, n);
        cli_progress_set(before + done + n);
    }
}

static double slot_of(const ss_model *model)
{
    const char *given = cli_get(&cli.settings, "slot");
    return given ? cli_to_time("--slot", given) : ss_model_slot(model);
}

static uint64_t samples_in(const char *option, const char *time, const ss_model *model)
{
    double seconds = cli_to_time(option, time), slot = slot_of(model);
    if (isnan(slot))
        cli_fail(CLI_USAGE, "%s as a time needs --slot, as the model has none", option);
    if (!(seconds / slot >= 0 && seconds / slot < 0x1p63))
        cli_fail(CLI_USAGE, "%s must be from 0 to 2^63 slots", option);
    return (uint64_t)round(seconds / slot);
}

static int write_series(ss_twin_spec spec)
{
    cli_refuse("mtu headers-only start pace speed", "needs --packets");
    uint64_t first = 0;
    if (skip && *skip && isalpha((unsigned char)skip[strlen(skip) - 1]))
        first = samples_in("--skip", skip, spec.model);
    else if (skip)
        first = cli_to_count("skip", skip);
    if (duration) {
        uint64_t count = samples_in("--duration", duration, spec.model);
        if (count == 0)
            cli_fail(CLI_USAGE, "--duration is shorter than a slot");
        cli.count = cli.count > 0 && cli.count < count ? cli.count : count;
    }
    cli_check_runs(runs);
    spec.threads = (unsigned)cli_endless_threads();
    size_t block = cli_given("sources") ? SAMPLES_PER_SOURCE : CLI_BLOCK;
    if (spec.threads > 1)
        block = (size_t)spec.threads * SAMPLES_PER_THREAD;

    ss_twin *twin;
    cli_check(ss_twin_new(&twin, &spec, &cli_error));
    cli_say("%s", ss_twin_describe(twin));
    for (size_t i = 0; ss_twin_warning(twin, i); i++)
        cli_pass_warning("", ss_twin_warning(twin, i));
    cli_open_series(runs * cli.count);
    ss_axis axis = *ss_model_axis(spec.model);
    axis.slot = slot_of(spec.model);
    axis.start += (double)first * axis.slot;
    cli_write_axis(&axis);

    double *x = cli_resize(NULL, block, sizeof *x);
    for (uint64_t run = 0; run < runs; run++) {
        ss_twin_set_stream(twin, (uint32_t)(cli.seed.stream + run));
        write_run(twin, x, block, first, run * cli.count);
    }
    free(x);
    ss_twin_free(twin);
    return cli_finish();
}

static void set_if_given(cli_settings *settings, const char *name, const char *text)
{
    if (text)
        cli_set(settings, name, 0, text);
}

static int write_packets(ss_twin_spec spec)
{
    static ss_packet block[PACKETS];

    cli_refuse("runs integer binary digits", "is not used with --packets");
    set_if_given(&cli.settings, "skip", skip);
    set_if_given(&cli.settings, "duration", duration);
    set_if_given(&cli.packets, "to", cli_get(&cli.writer, "to"));

    ss_packet_twin *twin;
    cli_check(ss_packet_twin_new(&twin, &spec, &cli_error));
    cli_say("%s", ss_packet_twin_describe(twin));
    for (size_t i = 0; ss_packet_twin_warning(twin, i); i++)
        cli_pass_warning("", ss_packet_twin_warning(twin, i));
    ss_packetiser *out = cli_open_packets_out(cli.packets.item);
    size_t n = 1;
    uint64_t done = 0;
    for (; n > 0 && (cli.count == 0 || done < cli.count); done += n) {
        n = cli.count == 0 || cli.count - done > PACKETS ? PACKETS : (size_t)(cli.count - done);
        cli_check(ss_packet_twin_read(twin, block, n, &n, &cli_error));
        cli_check(
            ss_packetiser_write_packets(out, block, n, ss_model_marks(spec.model), &cli_error));
        cli_progress_set(done + n);
    }
    if (done == 0)
        cli_warn("there is no packet in that time, as the twin is in a quiet spell");
    ss_packet_twin_free(twin);
    return cli_finish_packets(out);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    const char *name = cli_operand();
    cli_end_operands();
    ss_model *model = cli_load_model(name ? name : "-");
    const ss_axis *axis = ss_model_axis(model);
    const char *mean = cli_get(&cli.settings, "mean");
    if (mean && strpbrk(mean, "Bb") &&
        (ss_axis_counts_events(axis) || strcmp(axis->unit, SS_UNKNOWN_UNIT) == 0))
        cli_fail(CLI_USAGE, "--mean is in bytes or bits, and the model is not known to be; if it "
                            "is, fit it again with --sample-unit");
    ss_twin_spec spec = {.model = model, .settings = cli.settings.item, .seed = cli.seed};
    int status = packets ? write_packets(spec) : write_series(spec);
    ss_model_free(model);
    return status;
}
