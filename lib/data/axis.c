#include "data/axis.h"

#include "core/decimal.h"

#include <float.h>

ss_axis ss_unknown_axis(void)
{
    return (ss_axis){.slot = NAN, .start = NAN};
}

/* A unit may follow a number, as in 100kB. */
static bool read_unit(const char *unit, double *size, ss_dimension *dimension)
{
    const double least = 1e-12, most = 1e15;
    char text[SS_UNIT_NAME_SIZE + 1] = "";
    ss_append(text, sizeof text, "%s%s", ss_is_digit(*unit) ? "" : "1", unit);
    if (strlen(unit) >= SS_UNIT_NAME_SIZE || strchr(unit, ' '))
        return false;
    if (ss_quantity_parse(text, SS_SIZE | SS_FLOW | SS_FREQUENCY, size, dimension, NULL) != SS_OK)
        return false;
    return *dimension != SS_BARE && *size >= least && *size <= most;
}

ss_status ss_axis_set_unit(ss_axis *axis, const char *unit, ss_error *err)
{
    double size;
    ss_dimension dimension;
    if (unit && !read_unit(unit, &size, &dimension))
        return SS_FAIL(err, SS_INVALID,
                       "`sample-unit` is a size such as kB or bit, or a rate such as Mbit/s, kB/s "
                       "or /s, not '%.32s'",
                       unit);
    if (unit)
        snprintf(axis->unit, sizeof axis->unit, "%s", strcmp(unit, "B") == 0 ? "" : unit);
    return SS_OK;
}

double ss_axis_worth(const ss_axis *axis)
{
    double size;
    ss_dimension dimension;
    if (!read_unit(axis->unit, &size, &dimension))
        return 1;
    return dimension == SS_SIZE ? size : size * axis->slot;
}

ss_status ss_need_worth(double worth, ss_error *err)
{
    if (isnan(worth))
        return SS_FAIL(
            err, SS_INVALID,
            "the samples are rates, so give the time from one to the next, as `slot=10ms`");
    return SS_OK;
}

ss_status ss_sample_worth(const char *unit, double slot, double *worth, ss_error *err)
{
    ss_axis axis = {.slot = slot};
    SS_TRY(ss_axis_set_unit(&axis, unit, err));
    *worth = ss_axis_worth(&axis);
    return ss_need_worth(*worth, err);
}

double ss_samples_in(double seconds, double slot)
{
    return ss_to_digits(seconds / slot, DBL_DIG - 1);
}

ss_status ss_read_axis_settings(const ss_method *method, const ss_setting *given, ss_axis *axis,
                                void *into, ss_error *err)
{
    const ss_param *slot = ss_find_param(method, "slot");
    const ss_setting *unit = ss_find_setting(given, "sample-unit");
    if (!slot)
        return ss_read_settings(method, given, into, err);
    double *own_slot = (double *)((char *)into + slot->value.offset);
    SS_TRY(ss_start_settings(method, given, into, err));
    SS_TRY(ss_read_setting(method, slot, given, (ss_amount_scale){1, 1}, into, err));
    axis->slot = isnan(*own_slot) ? axis->slot : *own_slot;
    if (unit)
        SS_TRY(ss_axis_set_unit(axis, unit->text ? unit->text : "", err));

    ss_amount_scale scaling = {axis->slot, ss_axis_worth(axis)};
    for (const ss_param *p = method->params; p->name; p++)
        SS_TRY(ss_read_setting(method, p, given, scaling, into, err));
    *own_slot = axis->slot;
    return SS_OK;
}
