#include "cli/report.h"

#include "cli/options.h"

#include <math.h>

static bool theory, units, windows, rate_varies, started, buffer_time;

void cli_queue_columns(bool with_windows, bool rate_is_found)
{
    windows = with_windows;
    rate_varies = rate_is_found;
    theory = cli_given("theory") || cli_given("theory-only");
    units = cli_given("units");
    cli_columns("metric buffer value lo hi at note");
    cli_columns(theory ? "theory formula" : "");
    cli_columns(units ? "unit" : "");
    cli_columns(windows ? "start" : "");
}

void cli_queue_row(const ss_queue_result *row, double start)
{
    if (!started && rate_varies && !isnan(row->buffer_time)) {
        buffer_time = true;
        cli_column("buffer-time");
    }
    started = true;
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
    if (windows)
        cli_number(start);
    if (buffer_time)
        cli_number(row->buffer_time);
}
