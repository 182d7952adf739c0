/* ssloss: the loss of a model's traffic, or the capacity that it needs. */
#include "cli/cli.h"

#include <selfsim/loss.h>

static const char *hurst, *kind = "fgn", *ar, *ma, *marginal, *gop;

static const cli_option options[] = {
    {'H', "hurst", "X", CLI_TEXT, &hurst, "the Hurst parameter, without a model; default 0.8"},
    {0, "process", "NAME", CLI_TEXT, &kind, "fgn (default) or farima, with d = H - 1/2"},
    {0, "ar", "LIST", CLI_TEXT, &ar, "FARIMA's autoregressive coefficients"},
    {0, "ma", "LIST", CLI_TEXT, &ma, "FARIMA's moving-average coefficients"},
    {0, "marginal", "DIST", CLI_TEXT, &marginal, "the work of one source in a slot"},
    {0, "gop", "PATTERN", CLI_TEXT, &gop, "frame types in turn, each given as TYPE=DIST"},
    {0},
};

static const cli_program program = {
    .name = "ssloss",
    .summary = "Estimate the loss of a traffic model, or the capacity that it needs, even for a\n"
               "loss too rare to count.",
    .operands = "[model]",
    .example = "ssloss -H 0.8 --marginal gamma:mean=1000,sd=500 --rate 2000 --buffer 1e4,1e5",
    .most_used = "target-loss rate buffer next sources",
    .groups = CLI_REPORTS | CLI_SEEDED,
    .options = options,
    .common = ss_loss_method,
};

static ss_model *describe_model(ss_process *process)
{
    ss_model *model;
    cli_frame_types types = {0};
    ss_dist *in_order[CLI_FRAME_TYPES];
    size_t count = 0;
    if (gop)
        cli_load_frame_types(gop, &types);
    else
        in_order[count++] = cli_load_dist(marginal);
    for (const char *type = gop; type && *type; type++)
        if (strchr(gop, *type) == type)
            in_order[count++] = types.marginal[(unsigned char)*type];
    cli_check(ss_model_new(&model, process, gop, in_order, &cli_error));
    return model;
}

static void report(ss_loss *loss, const ss_model *model)
{
    const ss_queue_result *row;
    ss_axis axis = model ? *ss_model_axis(model) : ss_unknown_axis();
    if (cli_given("slot"))
        axis.slot = cli_to_time("--slot", cli_get(&cli.settings, "slot"));
    if (cli_given("sample-unit"))
        snprintf(axis.unit, sizeof axis.unit, "%s", cli_get(&cli.settings, "sample-unit"));
    cli_queue_columns((cli_queue_report){axis, "this model", .finds_rate = cli_given("target-loss"),
                                         .answer = SS_METRIC_CAPACITY});
    for (size_t part = 0, i = 0; part < ss_loss_parts(loss); part++) {
        cli_progress_share(NULL, (double)part / (double)ss_loss_parts(loss));
        cli_check(ss_loss_run(loss, part, &cli_error));
        for (; (row = ss_loss_result_at(loss, i)); i++)
            cli_queue_row(row, 0, NULL);
    }
    for (size_t i = 0; ss_loss_warning(loss, i); i++)
        cli_pass_warning("", ss_loss_warning(loss, i));
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    ss_model *model = NULL;
    ss_process *process = NULL;
    if (gop)
        cli_refuse("marginal", "is not used with --gop");
    if (marginal || gop) {
        model = describe_model(cli_make_process(kind, hurst, ar, ma));
    } else if (*cli.operands || !(hurst || cli_given("process") || cli_given("sd"))) {
        cli_refuse("hurst process ar ma", "is not used with a model");
        model = cli_load_model(*cli.operands ? cli_operand() : "-");
    } else {
        process = cli_make_process(kind, hurst, ar, ma);
    }
    cli_end_operands();
    cli_open_report(6);
    if (cli_reports_to_person())
        cli_ask_only_for_answers(SS_METRIC_CAPACITY);
    ss_loss *loss;
    ss_loss_spec spec = {.model = model,
                         .process = process,
                         .settings = cli.settings.item,
                         .seed = cli.seed,
                         .threads = (unsigned)cli.threads};
    cli_check(ss_loss_new(&loss, &spec, &cli_error));
    cli_say("%s", ss_loss_describe(loss));
    report(loss, model);

    ss_loss_free(loss);
    ss_model_free(model);
    ss_process_free(process);
    return cli_finish_report();
}
