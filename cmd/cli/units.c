#include "cli/cli.h"

static bool names_bytes(const char *text)
{
    return strchr(text, 'B') || strstr(text, "bit") || strstr(text, "bps");
}

ss_axis cli_input_axis(ss_reader *reader)
{
    ss_axis axis;
    cli_check(ss_reader_axis(reader, &axis, &cli_error));
    return axis;
}

const char *cli_series_unit(ss_reader *reader, const char *given, bool in_bytes)
{
    cli_input_axis(reader);
    const double any_slot = 2; /* but 1, at which a rate and a size are worth the same */
    const ss_series_unit *unit = ss_reader_unit(reader);
    if (given && unit->is_in_cells && cli_worth(given, any_slot) != cli_worth(unit->name, any_slot))
        cli_warn("the samples are taken to be in %s, but their cells were read in %s", given,
                 unit->name);
    if (given)
        return given;
    if (isnan(unit->rate))
        cli_warn(
            "%s: the samples seem to have a unit, but it is not known, so they are taken for "
            "the amounts in a slot; give --sample-unit, such as kbit/s, KiB, /s, or B for bytes",
            cli_input_name());
    if (!*unit->name || strcmp(unit->name, "B") == 0)
        return NULL;
    if (in_bytes && !names_bytes(unit->name))
        cli_warn("%s: the samples count events, and not bytes", cli_input_name());
    else if (!unit->is_in_cells)
        cli_inform("the samples are taken to be in %s; if they are not, give --sample-unit",
                   unit->name);
    return unit->name;
}

void cli_default_unit(ss_reader *reader, bool in_bytes)
{
    const char *unit = cli_series_unit(reader, cli_get(&cli.settings, "sample-unit"), in_bytes);
    if (unit)
        cli_set(&cli.settings, "sample-unit", 0, unit);
}

bool cli_uses_bytes(void)
{
    for (const ss_setting *s = cli.settings.item; s->name; s++)
        if (s->text && strcmp(s->name, "gop") != 0 && names_bytes(s->text))
            return true;
    return false;
}

double cli_worth(const char *unit, double slot)
{
    double worth = 1;
    if (unit && *unit)
        cli_check(ss_sample_worth(unit, slot, &worth, &cli_error));
    return worth;
}
