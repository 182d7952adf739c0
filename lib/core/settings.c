#include "core/settings.h"

#include "core/decimal.h"

ss_status ss_find_method(ss_method_list *list, const char *kind, const char *name,
                         const ss_method **method, ss_error *err)
{
    char known[384] = "";
    for (size_t i = 0; (*method = list(i)); i++) {
        if (strcmp((*method)->name, name) == 0)
            return SS_OK;
        ss_append(known, sizeof known, "%s%s", i ? ", " : "", (*method)->name);
    }
    return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_UNKNOWN_METHOD,
                           "unknown %s '%.60s'; choose from %s", kind, name, known);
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

static ss_status read_choice(const ss_param *option, const char *text, int *choice, ss_error *why)
{
    const char *word;
    size_t length;
    for (*choice = 0; text && (word = choice_at(option->range, *choice, &length)); ++*choice)
        if (strlen(text) == length && strncmp(word, text, length) == 0)
            return SS_OK;
    return SS_FAIL(why, SS_INVALID, "must be one of %s, not '%s'", option->range, text ? text : "");
}

ss_status ss_amount_in(ss_amount_scale scale, ss_dimension dimension, double *worth, ss_error *err)
{
    *worth = dimension == SS_FREQUENCY ? scale.events : scale.bytes;
    if (isnan(scale.slot) && (dimension != SS_SIZE || isnan(*worth)))
        return SS_FAIL(err, SS_INVALID,
                       "needs the time from one sample to the next, as `slot=10ms`%s",
                       isnan(*worth) ? ", and perhaps `sample-unit`" : "");
    if (isnan(*worth))
        return SS_FAIL(err, SS_INVALID,
                       "is in %s, and the samples are not known to be; `sample-unit` says what "
                       "they are in, such as B/s, bit/s, /s, or the B or count in each slot",
                       dimension == SS_FREQUENCY ? "events" : "bytes or bits");
    return SS_OK;
}

static ss_status to_samples(double *value, ss_dimension dimension, ss_amount_scale of,
                            ss_error *why)
{
    double worth;
    if (dimension == SS_BARE || dimension == SS_TIME)
        return SS_OK;
    SS_TRY(ss_amount_in(of, dimension, &worth, why));
    *value = *value * (dimension == SS_SIZE ? 1 : of.slot) / worth;
    return SS_OK;
}

static ss_status read_number(const ss_param *option, const ss_setting *setting, ss_amount_scale of,
                             double *value, ss_error *why)
{
    ss_dimension dimension = SS_BARE;
    *value = setting->value;
    if (setting->text)
        SS_TRY(ss_quantity_parse(setting->text, option->value.units, value, &dimension, why));
    SS_TRY(to_samples(value, dimension, of, why));
    if (!isfinite(*value))
        return SS_FAIL(why, SS_INVALID, "must be finite");
    if (option->kind == SS_WHOLE && *value != floor(*value))
        return SS_FAIL(why, SS_INVALID, "must be a whole number, not %.15g", *value);
    if (!in_range(option->range, *value))
        return SS_FAIL(why, SS_INVALID, "must be in %s, not %.15g", option->range, *value);
    return SS_OK;
}

static ss_status read_text(const ss_setting *setting, ss_text *to, ss_error *why)
{
    to->text = setting->text ? setting->text : to->number;
    if (setting->text)
        return SS_OK;
    if (!isfinite(setting->value))
        return SS_FAIL(why, SS_INVALID, "must be finite");
    ss_number_format(to->number, setting->value, 0);
    return SS_OK;
}

static ss_status read_list(const ss_param *option, const ss_setting *setting, ss_amount_scale of,
                           ss_list *list, ss_error *why)
{
    if (setting->text) {
        list->text = setting->text;
        ss_status status = ss_quantities_parse(list->text, option->value.units, &list->value,
                                               &list->count, &list->dimension, why);
        if (status != SS_OK) {
            ss_prefix_message(why, "is a list");
            return status;
        }
    } else {
        SS_ALLOC(list->value, 1, why);
        list->value[list->count++] = setting->value;
    }
    for (size_t i = 0; i < list->count; i++) {
        SS_TRY(to_samples(&list->value[i], list->dimension, of, why));
        if (!in_range(option->range, list->value[i]))
            return SS_FAIL(why, SS_INVALID, "is a list: each must be in %s, not %.15g",
                           option->range, list->value[i]);
    }
    return SS_OK;
}

static ss_status read_member(const ss_param *option, const ss_setting *setting, ss_amount_scale of,
                             void *member, ss_error *why)
{
    double number;
    if (option->value.is_list)
        return read_list(option, setting, of, member, why);
    switch (option->kind) {
    case SS_TEXT:
        return read_text(setting, member, why);
    case SS_CHOICE:
        return read_choice(option, setting->text, member, why);
    case SS_FLAG:
        SS_TRY(read_number(option, setting, of, &number, why));
        *(bool *)member = number != 0;
        return SS_OK;
    default:
        return read_number(option, setting, of, member, why);
    }
}

static void clear_member(const ss_param *option, void *member)
{
    if (option->value.is_list)
        *(ss_list *)member = (ss_list){0};
    else if (option->kind == SS_TEXT)
        *(ss_text *)member = (ss_text){0};
    else if (option->kind == SS_CHOICE)
        *(int *)member = SS_NO_CHOICE;
    else if (option->kind == SS_FLAG)
        *(bool *)member = false;
    else
        *(double *)member = NAN;
}

const ss_setting *ss_find_setting(const ss_setting *given, const char *name)
{
    const ss_setting *found = NULL;
    for (; given && given->name; given++)
        found = strcmp(given->name, name) == 0 ? given : found;
    return found;
}

ss_dimension ss_dimension_given(const ss_setting *given, const char *name)
{
    const ss_setting *setting = ss_find_setting(given, name);
    ss_dimension dimension = SS_BARE;
    double number;
    if (setting && setting->text)
        ss_quantity_parse(setting->text, ~0U, &number, &dimension, NULL);
    return dimension;
}

const ss_param *ss_find_param(const ss_method *method, const char *name)
{
    for (const ss_param *o = method->params; o && o->name; o++)
        if (strcmp(o->name, name) == 0)
            return o;
    return NULL;
}

static ss_status refuse_unused(const ss_method *method, const char *name, ss_error *err)
{
    const char *quote = method->is_keyed ? "" : "`";
    char taken[320] = "";
    for (const ss_param *o = method->params; o && o->name; o++)
        ss_append(taken, sizeof taken, "%s%s%s%s", *taken ? ", " : "", quote, o->name, quote);
    ss_set_message(err, SS_CAUSE_UNUSED_SETTING, "%s does not use %s%s%s; it takes %s",
                   method->name, quote, name, quote, *taken ? taken : "no parameters");
    ss_set_setting(err, name);
    return SS_INVALID;
}

/* Only a method that the user chose by name is named. */
static void explain_value(const ss_method *method, const char *name, const ss_error *why,
                          ss_error *err)
{
    ss_set_message(err, ss_error_cause(why), method->is_keyed ? "%s %s" : "`%s` %s", name,
                   why->message);
    ss_set_setting(err, name);
    if (method->is_keyed || method->advice)
        ss_prefix_message(err, "%s", method->name);
}

ss_status ss_start_settings(const ss_method *method, const ss_setting *given, void *into,
                            ss_error *err)
{
    for (const ss_param *p = method->params; p && p->name; p++)
        clear_member(p, (char *)into + p->value.offset);
    for (const ss_setting *s = given; s && s->name; s++)
        if (!ss_find_param(method, s->name))
            return refuse_unused(method, s->name, err);
    return SS_OK;
}

ss_status ss_read_setting(const ss_method *method, const ss_param *param, const ss_setting *given,
                          ss_amount_scale scaling, void *into, ss_error *err)
{
    const ss_setting *setting = ss_find_setting(given, param->name);
    const ss_setting fallback = {.text = param->fallback};
    ss_error why;
    if (!setting && !param->fallback)
        return SS_OK;
    ss_status status = read_member(param, setting ? setting : &fallback, scaling,
                                   (char *)into + param->value.offset, &why);
    if (status != SS_OK)
        explain_value(method, param->name, &why, err);
    return status;
}

ss_status ss_read_settings(const ss_method *method, const ss_setting *given, void *into,
                           ss_error *err)
{
    SS_TRY(ss_start_settings(method, given, into, err));
    for (const ss_param *p = method->params; p && p->name; p++)
        SS_TRY(ss_read_setting(method, p, given, SS_PLAIN_AMOUNTS, into, err));
    return SS_OK;
}

double ss_param_number(const ss_param *option, const void *settings)
{
    return *(const double *)((const char *)settings + option->value.offset);
}

const ss_list *ss_param_list(const ss_param *option, const void *settings)
{
    return (const ss_list *)((const char *)settings + option->value.offset);
}

void ss_release_settings(const ss_method *method, void *settings)
{
    for (const ss_param *o = method->params; o && o->name; o++)
        if (o->value.is_list)
            free(ss_param_list(o, settings)->value);
}

void ss_choice_word(const ss_param *option, int choice, char *word, size_t size)
{
    size_t length = 0;
    const char *text = choice_at(option->range, choice, &length);
    *word = '\0';
    if (text)
        ss_append(word, size, "%.*s", (int)length, text);
}

static void describe_numbers(const char *name, const double *value, size_t count, char *text,
                             size_t size)
{
    for (size_t i = 0; i < count && !isnan(value[i]); i++) {
        char number[SS_NUMBER_SIZE] = "inf";
        if (isfinite(value[i]))
            ss_number_format(number, value[i], 10);
        if (i == 0)
            ss_append(text, size, " %s=%s", name, number);
        else
            ss_append(text, size, ",%s", number);
    }
}

static void describe_member(const ss_param *o, const void *member, char *text, size_t size)
{
    const ss_list *list = member;
    const char *word = NULL;
    size_t length = size;
    if (o->value.is_list && !list->text)
        describe_numbers(o->name, list->value, list->count, text, size);
    else if (o->kind == SS_TEXT)
        word = o->value.is_list ? list->text : ((const ss_text *)member)->text;
    else if (o->kind == SS_FLAG)
        word = *(const bool *)member ? "1" : NULL;
    else if (o->kind != SS_CHOICE)
        describe_numbers(o->name, member, 1, text, size);
    else if (*(const int *)member != SS_NO_CHOICE)
        word = choice_at(o->range, *(const int *)member, &length);
    if (word)
        ss_append(text, size, " %s=%.*s", o->name, (int)length, word);
}

void ss_describe_settings(const ss_method *method, const void *settings, char *text, size_t size)
{
    for (const ss_param *o = method->params; o && o->name; o++)
        describe_member(o, (const char *)settings + o->value.offset, text, size);
}
