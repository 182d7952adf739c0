/* Turns a series into packets. */
#include "cli/cli.h"

#include <string.h>

static const char *model_name;

static const cli_option options[] = {
    {0, "model", "FILE", CLI_TEXT, &model_name, "take the slot from this model"},
    {0},
};

static const cli_program program = {
    .name = "sspkt",
    .summary = "Turn a series into packets for a simulator, an emulator or a pcap file.",
    .operands = "[file]",
    .example = "ssgen-seq -n 3 -b | ssmarg gamma:mean=4000,sd=2000 -b | sspkt --slot 0.01",
    .groups = CLI_READS | CLI_SEEDED,
    .options = options,
    .common = ss_packetiser_method,
};

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    const char *format = cli_get(&cli.settings, "to");
    ss_model *model = model_name ? cli_load_model(model_name) : NULL;
    if (model)
        cli_default_slot(ss_model_slot(model), "the model's samples are");
    int fd = cli_open_output();
    cli_expect_writes(format && (strcmp(format, "ns2") == 0 || strcmp(format, "pcap") == 0));
    ss_packetiser *packetiser;
    cli_check(ss_packetiser_new(&packetiser, fd, cli_output_name(), cli.settings.item, cli.seed,
                                &cli_error));
    cli_open_input();
    double *x;
    for (size_t n; (n = cli_read(&x));) {
        cli_warn_if_times(x, n);
        cli_check_data(ss_packetiser_write(packetiser, x, n, &cli_error));
    }
    const char *warning = ss_packetiser_warning(packetiser);
    if (warning)
        cli_pass_warning("", warning);
    ss_packetiser_free(packetiser);
    ss_model_free(model);
    return cli_finish();
}
