/* ssrefine: splits each sample of a coarse series into fine ones, with the bursts of a model. */
#include "cli/cli.h"

#include <selfsim/twin.h>

/* A sum is too large by the share that its poll is late, and a capacity may be too. */
#define TELLING_JITTER 0.03
/* Bursts change slowly with the slot, so one within this share of the model's will do. */
#define LIKE_SLOT 0.02

static const char *model_name, *hurst, *sd, *mean, *slot_text, *input;

static const cli_option options[] = {
    {0, "model", "FILE", CLI_TEXT, &model_name, "a model of a fine trace, from ssfit"},
    {'H', "hurst", "H", CLI_TEXT, &hurst, "or, with no such trace, a Hurst parameter"},
    {0, "sd", "S", CLI_TEXT, &sd, "with -H: the standard deviation of a fine sample"},
    {0, "mean", "M", CLI_TEXT, &mean, "with -H: its mean; else that of the first 16384 samples"},
    {0, "slot", "TIME", CLI_TEXT, &slot_text, "the length of a fine sample, if the model lacks it"},
    {0, "input", "KIND", CLI_TEXT, &input,
     "sums, averages, or a unit of rate such as Mbit/s; else as the column's unit says"},
    {0},
};

static const cli_program program = {
    .name = "ssrefine",
    .summary = "Split each sample of a coarse series into fine ones that add up to it.",
    .operands = "[file]",
    .example = "printf '9000\\n12000\\n7000\\n' | ssrefine -H 0.8 --sd 900 --split 4 --integer",
    .most_used = "model split input column seed",
    .groups = CLI_READS | CLI_WRITES | CLI_SEEDED,
    .options = options,
    .common = ss_refiner_method,
    .omitted = "slot",
};

/* The samples that have been read, and not yet split. */
static double coarse[CLI_BLOCK + 1];
static size_t held;

static bool read_some(ss_reader *reader)
{
    size_t n = cli_room(CLI_BLOCK - held);
    if (n > 0)
        cli_check(ss_reader_read(reader, coarse + held, n, &n, &cli_error));
    cli_advance(n);
    held += n;
    return n > 0;
}

/* The seconds from row to row, or NaN. Times with no unit are believed only if they are needed. */
static double step_of_rows(ss_reader *reader, bool needed, bool is_amount)
{
    const ss_row_clock *clock = ss_reader_clock(reader);
    if (cli_axis()->slot_is_assumed && !needed)
        return NAN;
    if (cli_axis()->slot_is_assumed)
        cli_inform("the times are taken to be seconds; if they are not, give --split and --slot");
    if (is_amount && clock && clock->jitter > TELLING_JITTER && !cli_given("counter"))
        cli_warn("the rows come up to %.0f%% of a step early or late, which makes false bursts; "
                 "--counter spreads a counter's readings evenly",
                 100 * clock->jitter);
    return cli_axis()->slot;
}

/* Sets the split if the user did not, and returns the seconds of a fine sample, or NaN. */
static double settle_clock(ss_reader *reader, const ss_model *model, double rate, double *split)
{
    double own = model ? ss_model_slot(model) : NAN;
    double slot = slot_text ? cli_to_time("--slot", slot_text) : own;
    if (slot <= 0 || isinf(slot))
        cli_fail(CLI_USAGE, "--slot must be more than 0, and finite");
    double step = step_of_rows(reader, isnan(*split) || (rate > 0 && !slot_text), rate == 0);
    if (isnan(*split) && isnan(step / slot))
        cli_fail(CLI_USAGE, "give --split%s",
                 isnan(step) ? ", as the input has no times that rise in even steps"
                             : ", or --slot for the length of a fine sample");
    if (isnan(*split) && step < slot * (1 - LIKE_SLOT))
        cli_fail(CLI_FAILURE, "%s: the rows are %.6g s apart, which is less than a slot of %.6g s",
                 cli_input_name(), step, slot);
    if (isnan(*split)) {
        *split = round(step / slot);
        cli_set(&cli.settings, "split", *split, NULL);
        cli_inform("each sample of %.6g s is split into %.0f of %.6g s", step, *split,
                   step / *split);
    } else if (slot_text && !isnan(step)) {
        if (fabs(step / *split / slot - 1) > LIKE_SLOT)
            cli_fail(CLI_USAGE,
                     "--slot is %.6g s, but the data and --split give %.6g s; leave one out", slot,
                     step / *split);
        step = NAN;
    }
    slot = isnan(step) ? slot : step / *split;
    if (fabs(slot / own - 1) > LIKE_SLOT)
        cli_warn("a fine sample lasts %.6g s, but the model's slot is %.6g s, so its bursts are "
                 "those of another time scale",
                 slot, own);
    return slot;
}

/* The bytes or events that a sample of 1 stands for. One of no known unit stands for itself. */
static double worth_of(const char *unit, double slot)
{
    double worth = 1;
    if (unit && *unit && strcmp(unit, SS_UNKNOWN_UNIT) != 0)
        cli_check(ss_sample_worth(unit, slot, &worth, &cli_error));
    return worth;
}

static bool is_rate(const char *unit)
{
    return worth_of(unit, 1) != worth_of(unit, 2);
}

/* The bytes or events a second that a sample of 1 stands for; 0 for sums, and NaN for averages. */
static double rate_of_input(ss_reader *reader)
{
    double rate;
    const char *name = cli_axis()->unit;
    const ss_series_unit *unit = ss_reader_unit(reader);
    if (!input && isnan(unit->rate) && !cli_given("sample-unit"))
        cli_fail(CLI_USAGE, "the column may hold rates, but their unit is not known; give it, as "
                            "in --input kB/s or --input /min, or give --input sums");
    if (!input)
        return is_rate(name) ? worth_of(name, 1) : 0;
    if (strcmp(input, "sums") == 0 || strcmp(input, "averages") == 0)
        return *input == 's' ? 0 : NAN;
    if (ss_rate_unit_parse(input, &rate, &cli_error) != SS_OK)
        cli_fail(CLI_USAGE, "--input is sums or averages, or else %s", cli_error.message);
    if (unit->is_in_cells)
        cli_fail(CLI_USAGE, "the cells have their own unit, so --input takes none");
    return rate;
}

/* The work that a sample of 1 stands for. */
static double work_of_one(double rate, double split, double slot)
{
    if (rate == 0 || isnan(rate))
        return rate == 0 ? 1 : split;
    if (isnan(slot))
        cli_fail(CLI_USAGE, "the input is a rate, so give --slot for the length of a fine sample, "
                            "or --input averages to keep rates");
    if (!input)
        cli_inform("the input is a rate, and the output is the bytes or events in each %.6g s",
                   slot);
    return rate * split * slot;
}

/* A model whose samples have a unit is scaled to that of the output, which is bytes unless the
 * input is amounts in another. */
static void match_units(const ss_model *model, double rate, double slot)
{
    const char *scale = cli_get(&cli.settings, "scale");
    if (!ss_model_unit(model) || isnan(rate))
        return;

    double factor =
        worth_of(ss_model_unit(model), slot) /
        worth_of(rate == 0 && !is_rate(cli_axis()->unit) ? cli_axis()->unit : NULL, slot);
    cli_set(&cli.settings, "scale", factor * (scale ? cli_to_number("--scale", scale) : 1), NULL);
}

/* A rate has become the bytes or events in a slot, and sums and averages keep their unit. */
static void write_axis(double rate, double slot)
{
    ss_axis axis = *cli_axis();
    bool counts = ss_axis_counts_events(&axis) || (input && *input == '/');
    axis.slot = slot;
    axis.is_normal = axis.slot_is_assumed = false;
    if (rate > 0)
        snprintf(axis.unit, sizeof axis.unit, "%s", counts ? SS_COUNTS : "");
    else if (*axis.unit && is_rate(axis.unit) == (rate == 0))
        snprintf(axis.unit, sizeof axis.unit, SS_UNKNOWN_UNIT);
    cli_write_axis(&axis);
}

/* FGN with a gamma marginal. `fine` turns a sample of the input into the mean of its parts. */
static ss_model *make_model(ss_reader *reader, double fine)
{
    double level = mean ? cli_to_number("--mean", mean) : 0;
    while (!mean && held < CLI_BLOCK && read_some(reader))
        continue;
    for (size_t i = 0; !mean && i < held; i++)
        level += fmax(0, coarse[i]) * fine / (double)held;
    if (!mean && level == 0)
        cli_fail(CLI_FAILURE, "%s: the first samples hold no work; give --mean", cli_input_name());
    ss_dist *marginal;
    ss_model *model;
    ss_setting moments[] = {{"mean", level, NULL}, {"sd", cli_to_number("--sd", sd), NULL}, {0}};
    ss_status status = ss_dist_new(&marginal, "gamma", moments, &cli_error);
    if (status == SS_INVALID)
        cli_fail(CLI_USAGE,
                 "a fine sample has a mean of %.6g, and --sd must be from 0.001 to 100 times that",
                 level);
    cli_check(status);
    cli_check(ss_model_new(&model, cli_make_process("fgn", hurst, NULL, NULL), NULL, &marginal,
                           &cli_error));
    return model;
}

static void pass_warnings(const ss_refiner *refiner)
{
    static size_t told;
    while (ss_refiner_warning(refiner, told))
        cli_pass_warning("", ss_refiner_warning(refiner, told++));
}

/* The last sample that has come waits for the next, which its own end must lead up to. */
static void refine_all(ss_refiner *refiner, ss_reader *reader, size_t split, double unit)
{
    size_t batch = (CLI_BLOCK + split - 1) / split, in_units = 0;
    double *fine = cli_resize(NULL, batch * split, sizeof *fine);
    for (bool more = held > 0 || read_some(reader);; more = read_some(reader)) {
        for (; in_units < held; in_units++)
            coarse[in_units] *= unit;
        coarse[held] = NAN;
        for (size_t done = 0, n, ready = more ? held - 1 : held; done < ready; done += n) {
            n = ready - done < batch ? ready - done : batch;
            cli_check_data(
                ss_refiner_apply(refiner, coarse + done, n, coarse[done + n], fine, &cli_error));
            pass_warnings(refiner);
            cli_write_series(fine, n * split);
        }
        if (!more)
            break;
        coarse[0] = coarse[held - 1];
        held = in_units = 1;
    }
    free(fine);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    cli_set(&cli.reader, "meaning", 0, "work");
    if (model_name)
        cli_refuse("hurst sd mean", "is not used with --model");
    else if (!hurst || !sd)
        cli_fail(CLI_USAGE, "give --model, or else -H and --sd");
    else
        cli_refuse("sources cycle scale", "needs --model");
    const char *given = cli_get(&cli.settings, "split");
    double split = given ? (double)cli_to_count("split", given) : NAN;
    if (split == 0)
        cli_fail(CLI_USAGE, "--split must be at least 1");
    ss_model *model = model_name ? cli_load_model(model_name) : NULL;
    cli_open_series(0);
    ss_reader *reader = cli_open_input();
    double rate = rate_of_input(reader), slot = settle_clock(reader, model, rate, &split),
           unit = work_of_one(rate, split, slot);
    model = model ? model : make_model(reader, unit / split);
    match_units(model, rate, slot);
    write_axis(rate, slot);

    ss_refiner *refiner;
    ss_twin_spec spec = {.model = model, .settings = cli.settings.item, .seed = cli.seed};
    cli_check(ss_refiner_new(&refiner, &spec, &cli_error));
    cli_say("%s", ss_refiner_describe(refiner));
    refine_all(refiner, reader, ss_refiner_split(refiner), unit);
    ss_refiner_free(refiner);
    ss_model_free(model);
    return cli_finish();
}
