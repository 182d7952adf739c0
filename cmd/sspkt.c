/* sspkt: turns a series into packets, or packets into another format. */
#include "cli/cli.h"

#include <gsl/gsl_cdf.h>
#include <selfsim/twin.h>

/* Slots of this many seconds come from counters, and are far longer than any buffer. */
#define COUNTER_SLOT 10

static const char *model_name;

static const cli_option options[] = {
    {0, "model", "FILE", CLI_TEXT, &model_name,
     "take the slot from this model, and fill each with its packets"},
    {0},
};

static const cli_program program = {
    .name = "sspkt",
    .summary = "Turn a series or a list of packets into input for a simulator or a load test.",
    .operands = "[file]",
    .example = "ssgen-seq -n 3 -b | ssmarg gamma:mean=4000,sd=2000 -b | sspkt --slot 0.01",
    .most_used = "slot input size spacing to",
    .groups = CLI_READS | CLI_READS_EVENTS | CLI_SEEDED,
    .options = options,
    .common = ss_packetiser_method,
    .omitted = "width duration end duration-unit max-empty drop-last",
};

static ss_packetiser *packetiser;

static bool is_set(const char *name, const char *word)
{
    return cli_get(&cli.settings, name) && strcmp(cli_get(&cli.settings, name), word) == 0;
}

/* The simple Internet mix: of 12 packets, 7 have 40 bytes, 4 have 576 and 1 has 1500. */
static double imix_quantile(const void *unused, double p)
{
    (void)unused;
    if (p < 7.0 / 12)
        return 40;
    return p < 11.0 / 12 ? 576 : 1500;
}

static double dist_quantile(const void *dist, double p)
{
    return ss_dist_at_score(dist, gsl_cdf_ugaussian_Pinv(p));
}

/* A series that does not know its slot or its unit has those of the model. Returns the amount in a
 * slot that a sample of 1 stands for. */
static double settle_axis(const ss_model *model)
{
    ss_axis axis = *cli_axis();
    double worth = 1;
    if (model && isnan(axis.slot))
        axis.slot = ss_model_slot(model);
    if (model && !*axis.unit && !cli_given("sample-unit"))
        memcpy(axis.unit, ss_model_axis(model)->unit, sizeof axis.unit);
    if (!isnan(axis.slot))
        cli_set(&cli.settings, "slot", axis.slot, NULL);
    if (ss_axis_counts_events(&axis) &&
        (is_set("input", "bytes") || (model && ss_model_has_packets(model))))
        cli_fail(CLI_FAILURE, "%s: the samples count events, and not bytes; give --input counts",
                 cli_input_name());
    if (ss_axis_counts_events(&axis))
        cli_set(&cli.settings, "input", 0, "counts");
    if (*axis.unit && !(is_set("input", "counts") && strcmp(axis.unit, SS_UNKNOWN_UNIT) == 0))
        cli_check(ss_sample_worth(axis.unit, axis.slot, &worth, &cli_error));
    return worth;
}

static size_t read_amounts(double worth, double **x)
{
    size_t n = cli_read(x);
    for (size_t i = 0; i < n && worth != 1; i++)
        (*x)[i] *= worth;
    return n;
}

static void write_series(const char *sizes, double worth)
{
    if (ss_packetiser_slot(packetiser) >= COUNTER_SLOT && !is_set("input", "gaps") &&
        !is_set("input", "counts"))
        cli_warn("slots of %g s hide the bursts that fill a buffer, so these packets will lose too "
                 "little; split the slots with ssrefine first",
                 ss_packetiser_slot(packetiser));
    ss_dist *dist = sizes && strcmp(sizes, "imix") != 0 ? cli_load_dist(sizes) : NULL;
    if (sizes)
        ss_packetiser_draw_sizes(packetiser, dist ? dist_quantile : imix_quantile, dist);
    double *x;
    for (size_t n; (n = read_amounts(worth, &x));)
        cli_check_data(ss_packetiser_write(packetiser, x, n, &cli_error));
    ss_dist_free(dist);
}

static void convert_packets(ss_reader *reader)
{
    const ss_packet *packets;
    bool has_three_unnamed = ss_reader_columns(reader) == 3 && !*ss_reader_column_name(reader, 0);
    if (is_set("to", "mooncake") && !cli_given("marks"))
        cli_set(&cli.events, "marks", 0, has_three_unnamed ? "3" : "output");
    if (!is_set("to", "mooncake"))
        cli_set(&cli.events, "verbatim", 1, NULL);
    ss_trace *events = cli_open_events(CLI_MARKS);
    for (size_t n; (n = cli_read_packets(&packets));)
        cli_check_data(ss_packetiser_write_packets(packetiser, packets, n, ss_trace_marks(events),
                                                   &cli_error));
}

static ss_status take_packets(void *model, const ss_packet *packets, size_t n, ss_error *err)
{
    return ss_packetiser_write_packets(packetiser, packets, n, ss_model_marks(model), err);
}

static void fill_series(ss_model *model, double worth)
{
    ss_filler *filler;
    ss_filler_spec spec = {model, ss_packetiser_slot(packetiser), cli.seed, take_packets, model};
    bool clips = is_set("negative", "clip");
    cli_check(ss_filler_new(&filler, &spec, &cli_error));
    double *x;
    for (size_t n = 1; n > 0;) {
        n = read_amounts(worth, &x);
        for (size_t i = 0; clips && i < n; i++)
            x[i] = fmax(x[i], 0);
        cli_check_data(ss_filler_write(filler, x, n, &cli_error));
    }
    ss_filler_free(filler);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    cli_set(&cli.reader, "meaning", 0, is_set("input", "gaps") ? "gaps" : "work");
    bool converts = is_set("input", "packets");
    ss_reader *reader = cli_open_table(converts || cli_given("weight") ? 2 : 0);
    converts |= !cli_given("input") && !model_name && cli_has_events();
    cli_refuse(converts ? "model slot size spacing negative" : "weight marks origin gaps reorder",
               converts ? "is not used with --input packets" : "needs --input packets");
    if (cli_given("to") && !is_set("to", "text") && !is_set("to", "mooncake"))
        cli_refuse("marks", "needs --to text or mooncake, as no other format has room for them");
    ss_model *model = model_name ? cli_load_model(model_name) : NULL;
    bool fills = model && ss_model_has_packets(model);
    if (fills)
        cli_refuse(is_set("input", "bytes") ? "size spacing" : "size spacing input",
                   "is not used with a model of packets");
    double worth = converts || is_set("input", "gaps") ? 1 : settle_axis(model);
    const char *size = cli_get(&cli.settings, "size");
    const char *sizes =
        size && *size >= 'a' && *size <= 'z' ? cli_take(&cli.settings, "size") : NULL;
    if (converts)
        cli_set(&cli.settings, "input", 0, "packets");
    packetiser = cli_open_packets_out(cli.settings.item);
    if (converts)
        convert_packets(reader);
    else if (fills)
        fill_series(model, worth);
    else
        write_series(sizes, worth);
    ss_model_free(model);
    return cli_finish_packets(packetiser);
}
