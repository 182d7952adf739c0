/* The list of families, and making a distribution of one from its settings. */
#include "model/dist.h"

enum { MOST_KEYS = 20 };

static const ss_family *const families[] = {
    &ss_normal_family,        &ss_exponential_family,    &ss_gamma_family,     &ss_pareto_family,
    &ss_uniform_family,       &ss_weibull_family,        &ss_lognormal_family, &ss_poisson_family,
    &ss_constant_family,      &ss_gamma_pareto_family,   &ss_empirical_family, &ss_cdf_family,
    &ss_starwars_jpeg_family, &ss_starwars_mpeg1_family, &ss_titanic_family,
};

const ss_method *ss_family_about(size_t index)
{
    return index < SS_LENGTH(families) ? &families[index]->about : NULL;
}

const ss_method *ss_dist_family(size_t index)
{
    return ss_family_about(index);
}

/* The first of these rows that was given, or NULL. */
static const char *first_given(const ss_param *from, const ss_param *to, const ss_setting *given)
{
    for (const ss_param *o = from; o != to && o->name; o++)
        if (ss_is_given(given, o->name))
            return o->name;
    return NULL;
}

static bool only_shape_and_mean(const ss_family *family, const ss_setting *given)
{
    for (const ss_param *o = family->about.params; o->name; o++)
        if (ss_is_given(given, o->name) !=
            (strcmp(o->name, family->shape) == 0 || strcmp(o->name, "mean") == 0))
            return false;
    return true;
}

/* Sets the family's own parameters, from whichever way they were given. */
static ss_status settle(const ss_family *family, const ss_setting *given, ss_dist_settings *param,
                        ss_error *err)
{
    if (!family->about.params || family == &ss_empirical_family || family == &ss_cdf_family)
        return SS_OK;
    if (family->scale_to_mean && only_shape_and_mean(family, given)) {
        family->scale_to_mean(param);
        return SS_OK;
    }
    const ss_param *own = family->about.params, *others = own + family->own_options;
    bool converted = first_given(others, NULL, given);
    if (converted && first_given(own, others, given))
        return SS_FAIL(err, SS_INVALID, "give %s or %s, not both", first_given(own, others, given),
                       others->name);
    for (const ss_param *o = converted ? others : own; converted ? o->name != NULL : o < others;
         o++)
        if (isnan(ss_param_number(o, param)))
            return SS_FAIL(err, SS_INVALID, "%s is missing; write %s:%s=VALUE,...", o->name,
                           family->about.name, o->name);
    if (converted)
        family->convert(param);
    if (converted && family->scale_to_mean)
        family->scale_to_mean(param);
    return SS_OK;
}

/* Converted parameters must be in range too. */
static ss_status check_and_describe(ss_dist *dist, ss_error *err)
{
    const ss_family *family = dist->family;
    ss_setting own[MOST_KEYS + 1] = {{0}};
    ss_append(dist->description, sizeof dist->description, "%s", family->about.name);
    for (int i = 0; i < family->own_options; i++) {
        const ss_param *o = &family->about.params[i];
        char number[SS_NUMBER_SIZE];
        own[i] = (ss_setting){.name = o->name, .value = ss_param_number(o, &dist->param)};
        ss_number_format(number, own[i].value, 0);
        ss_append(dist->description, sizeof dist->description, "%c%s=%s", i ? ',' : ':',
                  own[i].name, number);
    }
    ss_dist_settings checked;
    return ss_read_settings(&family->about, own, &checked, err);
}

static ss_status build(ss_dist *dist, const ss_setting *settings, ss_error *err)
{
    const ss_family *family = dist->family;
    SS_TRY(ss_read_settings(&family->about, settings, &dist->param, err));
    ss_status status = settle(family, settings, &dist->param, err);
    if (status == SS_OK) {
        SS_TRY(check_and_describe(dist, err));
        if (family->moments)
            family->moments(dist);
        else
            status = family->prepare(dist, err);
    }
    if (status != SS_OK)
        ss_prefix_message(err, "%s", family->about.name);
    return status;
}

ss_status ss_dist_new(ss_dist **dist, const char *family, const ss_setting *settings, ss_error *err)
{
    const ss_method *method;
    ss_dist *made;
    SS_TRY(ss_find_method(ss_family_about, "distribution", family, &method, err));
    SS_ALLOC(made, 1, err);
    made->family = (const ss_family *)method;
    SS_RETURN_BUILT(build(made, settings, err), dist, made, ss_dist_free);
}

ss_status ss_dist_parse(ss_dist **dist, const char *text, ss_error *err)
{
    char copy[512] = "", *rest = copy;
    if (strlen(text) >= sizeof copy)
        return SS_FAIL(err, SS_INVALID, "'%.40s...' is too long for a distribution", text);
    ss_append(copy, sizeof copy, "%s", text);
    const char *family = strsep(&rest, ":");
    ss_setting settings[MOST_KEYS + 1] = {{0}};
    for (size_t n = 0; rest && *rest; n++) {
        char *value = strsep(&rest, ","), *key = strsep(&value, "=");
        key += strspn(key, " ");
        if (!value || n == MOST_KEYS)
            return SS_FAIL(err, SS_INVALID, "'%.80s' is not of the form name:key=value,key=value",
                           text);
        for (size_t i = 0; i < n; i++)
            if (strcmp(settings[i].name, key) == 0)
                return SS_FAIL(err, SS_INVALID, "%.40s: %.40s is given twice", family, key);
        settings[n] = (ss_setting){.name = key, .text = value};
    }
    return ss_dist_new(dist, family, settings, err);
}
