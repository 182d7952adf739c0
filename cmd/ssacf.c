/* ssacf: the autocorrelation of a series, beside that of a model. */
#include "cli/cli.h"

#include <selfsim/stats.h>

static uint64_t last_lag = 100;
static bool covariance;
static const char *against, *hurst, *ar, *ma;

static const cli_option options[] = {
    {'k', "lags", "K", CLI_COUNT, &last_lag, "the last lag (default 100)"},
    {0, "covariance", NULL, CLI_FLAG, &covariance, "do not divide by the variance"},
    {0, "against", "NAME", CLI_TEXT, &against, "add the ACF of a model: fgn or farima"},
    {'H', "hurst", "H", CLI_TEXT, &hurst, "the model's Hurst parameter"},
    {0, "ar", "LIST", CLI_TEXT, &ar, "FARIMA's autoregressive coefficients"},
    {0, "ma", "LIST", CLI_TEXT, &ma, "FARIMA's moving-average coefficients"},
    {0},
};

static const cli_program program = {
    .name = "ssacf",
    .summary = "Give the autocorrelation of a series, in memory that depends on -k only.",
    .operands = "[file]",
    .example = "ssgen-fgn -H 0.7 -n 2^20 -b | ssacf -k 5 --against fgn -H 0.7",
    .most_used = "lags against hurst",
    .groups = CLI_READS | CLI_BINS | CLI_REPORTS,
    .options = options,
};

static ss_process *choose_model(void)
{
    if (!against) {
        cli_refuse("hurst ar ma", "needs --against");
        return NULL;
    }
    if (!hurst)
        cli_fail(CLI_USAGE, "--against needs -H");
    return cli_make_process(against, hurst, ar, ma);
}

static void report(const double *c, size_t lags, const ss_process *model)
{
    double *expected = model ? cli_resize(NULL, lags, sizeof *expected) : NULL;
    if (model)
        cli_check(ss_process_acf(model, expected, lags, &cli_error));
    cli_columns(covariance ? "lag covariance" : "lag acf");
    cli_columns(model ? "model" : "");
    for (size_t k = 0; k < lags; k++) {
        CLI_NUMBERS((double)k, covariance ? c[k] : c[k] / c[0]);
        if (model)
            cli_number(covariance ? c[0] * expected[k] : expected[k]);
    }
    free(expected);
}

int main(int argc, char **argv)
{
    cli_parse(&program, argc, argv);
    ss_process *model = choose_model();
    ss_correlator *correlator;
    cli_check(ss_correlator_new(&correlator, last_lag, &cli_error));
    cli_open_report(10);
    cli_open_input();
    double *x;
    for (size_t n; (n = cli_read(&x));)
        ss_correlator_add(correlator, x, n);

    const double *c;
    size_t lags;
    cli_check_data(ss_correlator_finish(correlator, &c, &lags, &cli_error));
    if (lags <= last_lag && cli_given("lags"))
        cli_warn("the series ends at lag %zu", lags - 1);
    report(c, lags, model);
    ss_correlator_free(correlator);
    ss_process_free(model);
    return cli_finish_report();
}
