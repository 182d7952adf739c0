#include "model/dist.h"

#include <float.h>
#include <string.h>

/* Beyond this score the tail probability is no longer a normal double. */
#define LARGEST_SCORE 37.5

static const ss_family *const families[] = {
    &ss_normal_family,         &ss_exponential_family, &ss_gamma_family,
    &ss_pareto_family,         &ss_uniform_family,     &ss_weibull_family,
    &ss_lognormal_family,      &ss_poisson_family,     &ss_constant_family,
    &ss_gamma_pareto_family,   &ss_empirical_family,   &ss_starwars_jpeg_family,
    &ss_starwars_mpeg1_family, &ss_titanic_family,
};

const ss_method *ss_dist_family(size_t index)
{
    return index < SS_LENGTH(families) ? &families[index]->about : NULL;
}

static ss_status choose_params(const ss_family *family, const ss_values *values, double *param,
                               ss_error *err)
{
    const ss_param *names = family->about.params;
    bool own = false, other = false;
    int count = 0;
    if (!names)
        return SS_OK;
    for (; names[count].name; count++) {
        param[count] = values->value[count];
        *(count < family->own_params ? &own : &other) |= values->given[count];
    }
    const bool *given = values->given;
    if (family->scale_to_mean && given[family->shape] && !given[1 - family->shape] && given[2] &&
        !given[3]) {
        family->scale_to_mean(param);
        return SS_OK;
    }
    if (own && other)
        return SS_FAIL(err, SS_INVALID, "give %s or %s, not both", names[given[0] ? 0 : 1].name,
                       names[family->own_params].name);
    for (int i = other ? family->own_params : 0; i < (other ? count : family->own_params); i++)
        if (isnan(param[i]))
            return SS_FAIL(err, SS_INVALID, "%s is missing; write %s:%s=VALUE,...", names[i].name,
                           family->about.name, names[i].name);
    return other ? family->convert(param, err) : SS_OK;
}

/* Converted parameters must be in range too. */
static ss_status check_and_describe(ss_dist *dist, ss_error *err)
{
    const ss_family *family = dist->family;
    ss_setting own[SS_MAX_PARAMS + 1] = {{0}};
    ss_append(dist->description, sizeof dist->description, "%s", family->about.name);
    for (int i = 0; i < family->own_params; i++) {
        char number[SS_NUMBER_SIZE];
        own[i] = (ss_setting){family->about.params[i].name, dist->param[i], NULL};
        ss_number_format(number, dist->param[i], 0);
        ss_append(dist->description, sizeof dist->description, "%c%s=%s", i ? ',' : ':',
                  own[i].name, number);
    }
    ss_values checked;
    return ss_resolve(&family->about, own, SS_AS_KEY, &checked, err);
}

static ss_status build(ss_dist *dist, const ss_setting *settings, ss_error *err)
{
    const ss_family *family = dist->family;
    ss_values values;
    SS_TRY(ss_resolve(&family->about, settings, SS_AS_KEY, &values, err));
    ss_status status = choose_params(family, &values, dist->param, err);
    if (status == SS_OK) {
        SS_TRY(check_and_describe(dist, err));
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
    SS_TRY(ss_find_method(ss_dist_family, "distribution", family, &method, err));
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
    ss_setting settings[SS_MAX_PARAMS + 1] = {{0}};
    for (size_t n = 0; rest && *rest; n++) {
        char *value = strsep(&rest, ","), *key = strsep(&value, "=");
        key += strspn(key, " ");
        if (!value || n == SS_MAX_PARAMS)
            return SS_FAIL(err, SS_INVALID, "'%.80s' is not of the form name:key=value,key=value",
                           text);
        for (size_t i = 0; i < n; i++)
            if (strcmp(settings[i].name, key) == 0)
                return SS_FAIL(err, SS_INVALID, "%.40s: %.40s is given twice", family, key);
        settings[n] = (ss_setting){key, 0, value};
    }
    return ss_dist_new(dist, family, settings, err);
}

void ss_dist_free(ss_dist *dist)
{
    if (!dist)
        return;
    free(dist->value);
    free(dist->lower);
    free(dist->upper);
    free(dist);
}

const char *ss_dist_name(const ss_dist *dist)
{
    return dist->family->about.name;
}

const char *ss_dist_describe(const ss_dist *dist)
{
    return dist->description;
}

double ss_dist_mean(const ss_dist *dist)
{
    return dist->mean;
}

double ss_dist_variance(const ss_dist *dist)
{
    return dist->variance;
}

double ss_dist_at_score(const ss_dist *dist, double z)
{
    double y = dist->family->at_score(dist, fmax(-LARGEST_SCORE, fmin(z, LARGEST_SCORE)));
    return isinf(y) ? copysign(DBL_MAX, y) : y;
}

double ss_dist_cdf(const ss_dist *dist, double y)
{
    return dist->family->cdf(dist, y);
}
