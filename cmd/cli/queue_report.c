#include "cli/queue_report.h"

#include "cli/options.h"
#include "cli/report.h"

static bool theory, units;

void cli_queue_columns(const char *more)
{
    theory = cli_given("theory") || cli_given("theory-only");
    units = cli_given("units");
    cli_columns("metric buffer value lo hi at note");
    cli_columns(theory ? "theory formula" : "");
    cli_columns(units ? "unit" : "");
    cli_columns(more);
}

void cli_queue_row(const ss_queue_result *row)
{
    const double numbers[] = {row->buffer, row->value, row->lo, row->hi, row->at};
    cli_text(row->metric);
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        cli_number(numbers[k]);
    cli_text(row->note);
    if (theory) {
        cli_number(row->theory);
        cli_text(row->formula);
    }
    if (units)
        cli_text(row->unit);
}
