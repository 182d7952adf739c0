#include "data/axis.h"

#include "core/decimal.h"

#include <float.h>

ss_axis ss_unknown_axis(void)
{
    return (ss_axis){.slot = NAN, .start = NAN};
}

/* Slots that differ by less than this share are one slot, rounded in two ways. */
#define SAME_SLOT 1e-3

/* A unit may follow a number, as in 100kB. */
static bool read_unit(const char *unit, double *size, ss_dimension *dimension)
{
    const double least = 1e-12, most = 1e15;
    char text[SS_UNIT_NAME_SIZE + 1] = "";
    ss_append(text, sizeof text, "%s%s", ss_is_digit(*unit) ? "" : "1", unit);
    if (strlen(unit) >= SS_UNIT_NAME_SIZE || strchr(unit, ' '))
        return false;
    if (ss_quantity_parse(text, SS_SIZE | SS_RATE, size, dimension, NULL) != SS_OK)
        return false;
    return *dimension != SS_BARE && *size >= least && *size <= most;
}

ss_status ss_axis_set_unit(ss_axis *axis, const char *unit, ss_error *err)
{
    double size;
    ss_dimension dimension;
    bool is_word = unit && (strcmp(unit, SS_COUNTS) == 0 || strcmp(unit, SS_UNKNOWN_UNIT) == 0);
    if (unit && !is_word && !read_unit(unit, &size, &dimension))
        return SS_FAIL(err, SS_INVALID,
                       "`sample-unit` is a size such as kB or bit, a rate such as Mbit/s or /s, or "
                       "count, not '%.32s'",
                       unit);
    if (unit)
        snprintf(axis->unit, sizeof axis->unit, "%s", strcmp(unit, "B") == 0 ? "" : unit);
    return SS_OK;
}

bool ss_axis_counts_events(const ss_axis *axis)
{
    double size;
    ss_dimension dimension;
    return strcmp(axis->unit, SS_COUNTS) == 0 ||
           (read_unit(axis->unit, &size, &dimension) && dimension == SS_FREQUENCY);
}

/* Bare numbers may be bytes or events, as the question takes them. */
ss_amount_scale ss_axis_scale(const ss_axis *axis)
{
    double worth = strcmp(axis->unit, SS_UNKNOWN_UNIT) == 0 ? NAN : 1;
    ss_dimension dimension;
    double size;
    if (read_unit(axis->unit, &size, &dimension))
        worth = dimension == SS_SIZE ? size : size * axis->slot;
    if (ss_axis_counts_events(axis))
        return (ss_amount_scale){axis->slot, NAN, worth};
    return (ss_amount_scale){axis->slot, worth, *axis->unit ? NAN : worth};
}

bool ss_is_same_unit(const char *a, const char *b)
{
    double size[2];
    ss_dimension dimension[2];
    if (!read_unit(*a ? a : "B", size, dimension) ||
        !read_unit(*b ? b : "B", size + 1, dimension + 1))
        return strcmp(a, b) == 0;
    return dimension[0] == dimension[1] && fabs(size[0] / size[1] - 1) < 1e-12;
}

ss_status ss_axis_set_slot(ss_axis *axis, double slot, ss_error *err)
{
    if (fabs(slot / axis->slot - 1) > SAME_SLOT && !axis->slot_is_assumed)
        return SS_FAIL(err, SS_INVALID,
                       "`slot` is %.6g s, but the data have slots of %.6g s; leave it out", slot,
                       axis->slot);
    axis->slot = isnan(slot) ? axis->slot : slot;
    axis->slot_is_assumed &= isnan(slot);
    return SS_OK;
}

/* An average of amounts is an amount in a larger unit, and a sum of rates a rate in a smaller one.
 * Bare numbers with no slot stay bare. */
ss_axis ss_axis_of_groups(const ss_axis *axis, uint64_t size, bool average)
{
    ss_axis coarse = *axis;
    double worth, count = (double)size;
    ss_dimension dimension;
    coarse.slot *= count;
    coarse.is_normal &= size == 1;
    if (size == 1 || (!*axis->unit && isnan(axis->slot)))
        return coarse;
    if (read_unit(*axis->unit ? axis->unit : "B", &worth, &dimension)) {
        worth *= (dimension == SS_SIZE ? 1 : 1 / count) * (average ? count : 1);
        if (average == (dimension == SS_SIZE))
            ss_name_unit(dimension, worth, coarse.unit);
    } else if (average && ss_axis_counts_events(axis) && !isnan(axis->slot)) {
        ss_name_unit(SS_FREQUENCY, 1 / axis->slot, coarse.unit);
    } else if (average) {
        strcpy(coarse.unit, SS_UNKNOWN_UNIT);
    }
    return coarse;
}

static void append_number(char *text, const char *key, double value)
{
    char number[SS_NUMBER_SIZE];
    if (isnan(value))
        return;
    ss_number_format(number, value, 0);
    ss_append(text, SS_AXIS_TEXT_SIZE, " %s=%s", key, number);
}

void ss_axis_format(const ss_axis *axis, char text[SS_AXIS_TEXT_SIZE])
{
    *text = '\0';
    append_number(text, axis->slot_is_assumed ? "assumed-slot" : "slot", axis->slot);
    append_number(text, "start", axis->start);
    if (*axis->unit)
        ss_append(text, SS_AXIS_TEXT_SIZE, " unit=%s", axis->unit);
    ss_append(text, SS_AXIS_TEXT_SIZE, "%s\n", axis->is_normal ? " marginal=normal" : "");
}

/* Keys that are not known are passed over, so that a later release may add some. */
static bool read_word(ss_axis *axis, const char *key, const char *value)
{
    if (strcmp(key, "slot") == 0 || strcmp(key, "assumed-slot") == 0) {
        axis->slot_is_assumed = *key == 'a';
        return ss_number_parse(value, &axis->slot) && axis->slot > 0;
    }
    if (strcmp(key, "start") == 0)
        return ss_number_parse(value, &axis->start);
    axis->is_normal |= strcmp(key, "marginal") == 0 && strcmp(value, "normal") == 0;
    return strcmp(key, "unit") != 0 || ss_axis_set_unit(axis, value, NULL) == SS_OK;
}

ss_status ss_axis_parse(ss_axis *axis, const char *text, size_t length, bool is_joined,
                        ss_error *err)
{
    char copy[SS_AXIS_TEXT_SIZE] = "", *rest = copy;
    ss_axis read = ss_unknown_axis();
    ss_append(copy, sizeof copy, "%.*s", (int)ss_min(length, sizeof copy), text);
    for (char *word; (word = strsep(&rest, " \r\n"));) {
        const char *key = strsep(&word, "=");
        if (*key && (!word || !read_word(&read, key, word)))
            return SS_FAIL(err, SS_BAD_DATA, "the axis of the series is damaged at '%.20s'", key);
    }
    if (is_joined && fabs(read.slot / axis->slot - 1) > SAME_SLOT)
        return SS_FAIL(err, SS_BAD_DATA,
                       "a series with slots of %.6g s is joined here to one of %.6g s", read.slot,
                       axis->slot);
    if (is_joined && !ss_is_same_unit(read.unit, axis->unit))
        return SS_FAIL(err, SS_BAD_DATA, "a series with the unit %s is joined here to one with %s",
                       *read.unit ? read.unit : "B", *axis->unit ? axis->unit : "B");
    *axis = is_joined ? *axis : read;
    return SS_OK;
}

ss_status ss_sample_worth(const char *unit, double slot, double *worth, ss_error *err)
{
    ss_axis axis = {.slot = slot};
    ss_error why;
    SS_TRY(ss_axis_set_unit(&axis, unit, err));
    ss_amount_scale scale = ss_axis_scale(&axis);
    scale.bytes = ss_axis_counts_events(&axis) ? scale.events : scale.bytes;
    if (ss_amount_in(scale, SS_SIZE, worth, &why) != SS_OK)
        return SS_FAIL(err, SS_INVALID, "the result %s", why.message);
    return SS_OK;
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
    double second = 1, *own_slot = slot ? (double *)((char *)into + slot->value.offset) : &second;
    SS_TRY(ss_start_settings(method, given, into, err));
    if (slot)
        SS_TRY(ss_read_setting(method, slot, given, SS_PLAIN_AMOUNTS, into, err));
    SS_TRY(ss_axis_set_slot(axis, *own_slot, err));
    if (unit)
        SS_TRY(ss_axis_set_unit(axis, unit->text ? unit->text : "", err));

    ss_amount_scale scaling = ss_axis_scale(axis);
    if (!slot && !*axis->unit && ss_find_param(method, "sample-unit"))
        scaling.events = NAN;
    for (const ss_param *p = method->params; p->name; p++)
        SS_TRY(ss_read_setting(method, p, given, scaling, into, err));
    *own_slot = axis->slot;
    return SS_OK;
}

ss_status ss_refuse_below_axis(const double *x, size_t n, ss_error *err)
{
    enum { SEVERAL = 3 };
    size_t negative = 0, i = 0;
    for (; i < n && x[i] <= 0; i++)
        negative += x[i] < 0;
    if (i < n || negative < SEVERAL)
        return SS_OK;
    return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_BELOW_AXIS,
                           "the samples are negative, and none of the first %zu is positive", n);
}
