#include "core/settings.h"

#include "core/decimal.h"

#include <math.h>
#include <string.h>

static const char *dashes(const char *name, ss_spelling spelling)
{
    return spelling == SS_AS_KEY ? "" : strlen(name) == 1 ? "-" : "--";
}

static double range_end(const char *text)
{
    double value;
    if (ss_decimal_parse(text, text + strlen(text), &value))
        return value;
    return *text == '-' ? -INFINITY : INFINITY;
}

static bool in_range(const char *range, double x)
{
    if (!range)
        return true;
    double low = range_end(range + 1), high = range_end(strchr(range, ' ') + 1);
    return (range[0] == '[' ? x >= low : x > low) && (strchr(range, ']') ? x <= high : x < high);
}

/* The word at `index` of "a|b|c", and its length; NULL past the end. */
static const char *choice_at(const char *choices, int index, size_t *length)
{
    for (; index > 0; index--) {
        choices = strchr(choices, '|');
        if (!choices++)
            return NULL;
    }
    *length = strcspn(choices, "|");
    return choices;
}

static ss_status read_choice(const ss_param *param, const char *text, double *value, ss_error *why)
{
    const char *word;
    size_t length;
    for (int i = 0; text && (word = choice_at(param->range, i, &length)); i++) {
        if (strlen(text) == length && strncmp(word, text, length) == 0) {
            *value = i;
            return SS_OK;
        }
    }
    return SS_FAIL(why, SS_INVALID, "must be one of %s, not '%s'", param->range, text ? text : "");
}

static ss_status read_value(const ss_param *param, const char *text, double *value, ss_error *why)
{
    if (param->kind == SS_TEXT)
        return text ? SS_OK : SS_FAIL(why, SS_INVALID, "must be given as text");
    if (param->kind == SS_CHOICE)
        return read_choice(param, text, value, why);
    if (text && !ss_number_parse(text, value))
        return SS_FAIL(why, SS_INVALID, "must be a number, not '%s'", text);
    if (!isfinite(*value))
        return SS_FAIL(why, SS_INVALID, "must be finite");
    if (param->kind == SS_WHOLE && *value != floor(*value))
        return SS_FAIL(why, SS_INVALID, "must be a whole number, not %.15g", *value);
    if (!in_range(param->range, *value))
        return SS_FAIL(why, SS_INVALID, "must be in %s, not %.15g", param->range, *value);
    return SS_OK;
}

int ss_param_index(const ss_method *method, const char *name)
{
    for (int i = 0; method->params && method->params[i].name; i++)
        if (strcmp(method->params[i].name, name) == 0)
            return i;
    return -1;
}

static ss_status refuse_unused(const ss_method *method, const char *name, ss_spelling spelling,
                               ss_error *err)
{
    char taken[256] = "";
    for (const ss_param *p = method->params; p && p->name; p++)
        ss_append(taken, sizeof taken, "%s%s%s", *taken ? ", " : "", dashes(p->name, spelling),
                  p->name);
    return SS_FAIL(err, SS_INVALID, "%s does not use %s%s; it takes %s", method->name,
                   dashes(name, spelling), name, *taken ? taken : "no parameters");
}

/* Only a method that the user chose by name is named. */
static ss_status refuse_value(const ss_method *method, const char *name, ss_spelling spelling,
                              const ss_error *why, ss_error *err)
{
    ss_set_message(err, "%s%s %s", dashes(name, spelling), name, why->message);
    if (spelling == SS_AS_KEY || method->advice)
        ss_prefix_message(err, "%s", method->name);
    return SS_INVALID;
}

ss_status ss_resolve(const ss_method *method, const ss_setting *settings, ss_spelling spelling,
                     ss_values *values, ss_error *err)
{
    *values = (ss_values){0};
    for (const ss_setting *s = settings; s && s->name; s++) {
        int i = ss_param_index(method, s->name);
        if (i < 0)
            return refuse_unused(method, s->name, spelling, err);
        values->value[i] = s->value;
        values->text[i] = s->text;
        values->given[i] = true;
    }
    for (int i = 0; method->params && method->params[i].name; i++) {
        const ss_param *param = &method->params[i];
        ss_error why;
        if (!values->given[i]) {
            values->text[i] = param->fallback;
            values->value[i] = param->kind == SS_FLAG ? 0 : NAN;
            if (!param->fallback)
                continue;
        }
        if (read_value(param, values->text[i], &values->value[i], &why) != SS_OK)
            return refuse_value(method, param->name, spelling, &why, err);
    }
    return SS_OK;
}

ss_status ss_resolve_list(const ss_method *method, const ss_values *values, int param,
                          const char *range, double **list, size_t *count, ss_error *err)
{
    *count = 0;
    ss_status status =
        values->text[param] ? ss_list_parse(values->text[param], list, count, err) : SS_OK;
    for (size_t i = 0; status == SS_OK && i < *count; i++)
        if (!in_range(range, (*list)[i]))
            status = SS_FAIL(err, SS_INVALID, "each must be in %s, not %.15g", range, (*list)[i]);
    if (status != SS_OK)
        ss_prefix_message(err, "--%s", method->params[param].name);
    return status;
}

ss_status ss_find_method(const ss_method *(*method_at)(size_t), const char *kind, const char *name,
                         const ss_method **method, ss_error *err)
{
    char known[384] = "";
    for (size_t i = 0; (*method = method_at(i)); i++) {
        if (strcmp((*method)->name, name) == 0)
            return SS_OK;
        ss_append(known, sizeof known, "%s%s", i ? ", " : "", (*method)->name);
    }
    return SS_FAIL(err, SS_INVALID, "unknown %s '%.60s'; choose from %s", kind, name, known);
}

void ss_describe_values(const ss_method *method, const ss_values *values, char *text, size_t size)
{
    for (int i = 0; method->params && method->params[i].name; i++) {
        const ss_param *param = &method->params[i];
        char number[SS_NUMBER_SIZE];
        if (isnan(values->value[i]) || (param->kind == SS_FLAG && values->value[i] == 0))
            continue;
        ss_number_format(number, values->value[i], 10);
        bool verbal = param->kind == SS_CHOICE || param->kind == SS_TEXT;
        ss_append(text, size, " %s=%s", param->name, verbal ? values->text[i] : number);
    }
}
