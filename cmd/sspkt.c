/* sspkt: turns a series into packets, or packets into another format. */
#include "cli/cli.h"

#include <gsl/gsl_cdf.h>
#include <selfsim/twin.h>

/* Slots of this many seconds come from counters, and are far longer than any buffer. */
#define COUNTER_SLOT 10

static const char *model_name, *sample_unit;

static const cli_option options[] = {
    {0, "model", "FILE", CLI_TEXT, &model_name,
     "take the slot from this model, and fill each with its packets"},
    {0, "sample-unit", "UNIT", CLI_TEXT, &sample_unit,
     "what the samples are in, such as kbit/s; else amounts a slot"},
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
    .omitted = (const char *const[]){"width", "max-empty", "drop-last", NULL},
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

/* Opens the input, and returns the amount in a slot that a sample of 1 stands for. */
static double open_series(void)
{
    ss_reader *reader = cli_open_input();
    if (is_set("input", "gaps"))
        return 1;
    const char *unit = cli_series_unit(reader, sample_unit, !is_set("input", "counts"));
    return cli_worth(unit, ss_packetiser_slot(packetiser));
}

static size_t read_amounts(double worth, double **x)
{
    size_t n = cli_read(x);
    cli_warn_if_times(*x, n);
    for (size_t i = 0; i < n && worth != 1; i++)
        (*x)[i] *= worth;
    return n;
}

static void write_series(const char *sizes)
{
    if (ss_packetiser_slot(packetiser) >= COUNTER_SLOT && !is_set("input", "gaps") &&
        !is_set("input", "counts"))
        cli_warn("slots of %g s hide the bursts that fill a buffer, so these packets will lose too "
                 "little; split the slots with ssrefine first, and give the new --slot",
                 ss_packetiser_slot(packetiser));
    ss_dist *dist = sizes && strcmp(sizes, "imix") != 0 ? cli_load_dist(sizes) : NULL;
    if (sizes)
        ss_packetiser_draw_sizes(packetiser, dist ? dist_quantile : imix_quantile, dist);
    double *x, worth = open_series();
    for (size_t n; (n = read_amounts(worth, &x));)
        cli_check_data(ss_packetiser_write(packetiser, x, n, &cli_error));
    ss_dist_free(dist);
}

static void convert_packets(void)
{
    const ss_packet *packets;
    ss_reader *reader = cli_open_table(2);
    bool has_three_unnamed = ss_reader_columns(reader) == 3 && !*ss_reader_column_name(reader, 0);
    if (is_set("to", "mooncake") && !cli_given("marks"))
        cli_set(&cli.events, "marks", 0, has_three_unnamed ? "3" : "output");
    ss_trace *events = cli_open_events(CLI_MARKS);
    for (size_t n; (n = cli_read_packets(&packets));)
        cli_check_data(ss_packetiser_write_packets(packetiser, packets, n, ss_trace_marks(events),
                                                   &cli_error));
}

static ss_status take_packets(void *model, const ss_packet *packets, size_t n, ss_error *err)
{
    return ss_packetiser_write_packets(packetiser, packets, n, ss_model_marks(model), err);
}

static void fill_series(ss_model *model)
{
    ss_filler *filler;
    ss_filler_spec spec = {model, ss_packetiser_slot(packetiser), cli.seed, take_packets, model};
    bool clips = is_set("negative", "clip");
    cli_check(ss_filler_new(&filler, &spec, &cli_error));
    double *x, worth = open_series();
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
    bool converts = is_set("input", "packets");
    cli_refuse(converts ? "model slot size spacing negative sample-unit"
                        : "weight marks origin gaps reorder",
               converts ? "is not used with --input packets" : "needs --input packets");
    if (cli_given("to") && !is_set("to", "text") && !is_set("to", "mooncake"))
        cli_refuse("marks", "needs --to text or mooncake, as no other format has room for them");
    ss_model *model = model_name ? cli_load_model(model_name) : NULL;
    bool fills = model && ss_model_has_packets(model);
    if (fills)
        cli_refuse(is_set("input", "bytes") ? "size spacing" : "size spacing input",
                   "is not used with a model of packets");
    if (model)
        cli_default_slot(ss_model_slot(model), "the model's samples are");
    if (model && !sample_unit)
        sample_unit = ss_model_unit(model);
    const char *size = cli_get(&cli.settings, "size");
    const char *sizes =
        size && *size >= 'a' && *size <= 'z' ? cli_take(&cli.settings, "size") : NULL;
    packetiser = cli_open_packets_out(cli.settings.item);
    if (converts)
        convert_packets();
    else if (fills)
        fill_series(model);
    else
        write_series(sizes);
    ss_model_free(model);
    return cli_finish_packets(packetiser);
}
