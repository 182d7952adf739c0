#include "model/process.h"

#include <gsl/gsl_randist.h>

/* The trapezoid rule over +-REACH: fine enough for step functions, wide enough for heavy tails. */
enum { REACH = 24, STEPS_PER_UNIT = 256 };

double ss_hermite_coefficients(const ss_dist *dist, double *a)
{
    double root[SS_HERMITE_TERMS + 1], mean = ss_dist_mean(dist), variance = 0;
    for (int k = 0; k <= SS_HERMITE_TERMS; k++)
        root[k] = sqrt(k);
    for (int k = 0; k < SS_HERMITE_TERMS; k++)
        a[k] = 0;
    for (int i = -REACH * STEPS_PER_UNIT; i < REACH * STEPS_PER_UNIT; i++) {
        double x = (i + 0.5) / STEPS_PER_UNIT, y = ss_dist_at_score(dist, x) - mean;
        double weighted = y * gsl_ran_ugaussian_pdf(x) / STEPS_PER_UNIT, previous = 0, basis = 1;
        variance += weighted * y;
        for (int k = 0; k < SS_HERMITE_TERMS; k++) {
            a[k] += weighted * basis;
            double next = (x * basis - root[k] * previous) / root[k + 1];
            previous = basis;
            basis = next;
        }
    }
    a[0] += mean;
    return variance;
}

static ss_status attenuation_init(ss_attenuation *map, const ss_dist *dist, ss_error *err)
{
    double variance = ss_dist_variance(dist), a[SS_HERMITE_TERMS];
    if (!(variance > 0 && isfinite(variance)))
        return SS_FAIL(err, SS_INVALID, "%s has %s variance, so it has no correlation to correct",
                       ss_dist_describe(dist), variance > 0 ? "infinite" : "no");
    ss_hermite_coefficients(dist, a);
    /* The last term stands for all higher ones, so that 1 maps to 1. */
    double rest = 1;
    map->share[0] = 0;
    for (int k = 1; k < SS_HERMITE_TERMS - 1; k++) {
        map->share[k] = a[k] * a[k] / variance;
        rest -= map->share[k];
    }
    map->share[SS_HERMITE_TERMS - 1] = rest;
    return SS_OK;
}

static double attenuate(const ss_attenuation *map, double rho, double *slope)
{
    double value = 0, power = 1;
    *slope = 0;
    for (int k = 1; k < SS_HERMITE_TERMS && fabs(power) > 1e-17; k++) {
        *slope += k * map->share[k] * power;
        power *= rho;
        value += map->share[k] * power;
    }
    return value;
}

/* Newton's method from the last lag's answer, kept inside a bracket. */
static double invert(const ss_attenuation *map, double wanted, double rho)
{
    double low = -1, high = 1;
    for (int step = 0; step < 100; step++) {
        double slope, miss = attenuate(map, rho, &slope) - wanted, next = rho - miss / slope;
        if (fabs(next - rho) <= 1e-9 * fabs(rho))
            return next;
        *(miss > 0 ? &high : &low) = rho;
        rho = next > low && next < high ? next : (low + high) / 2;
    }
    return rho;
}

ss_status ss_attenuation_invert(const ss_attenuation *map, double *acf, size_t n, ss_error *err)
{
    double slope, least = attenuate(map, -1, &slope);
    for (size_t k = 1; k < n; k++) {
        if (acf[k] < least)
            return SS_FAIL(err, SS_INVALID,
                           "this marginal allows no correlation below %.4g, but lag %zu has %.4g",
                           least, k, acf[k]);
        if (acf[k] != 0)
            acf[k] = invert(map, acf[k], acf[k - 1]);
    }
    return SS_OK;
}

static ss_status create(ss_process **out, const ss_process *process, ss_error *err)
{
    if (process->kind != SS_TABLE && !(process->hurst > 0 && process->hurst < 1))
        return SS_FAIL(err, SS_INVALID, "H must be in (0, 1), not %.15g", process->hurst);
    SS_ALLOC(*out, 1, err);
    **out = *process;
    return SS_OK;
}

ss_status ss_process_fgn(ss_process **process, double hurst, ss_error *err)
{
    return create(process, &(ss_process){.kind = SS_FGN, .hurst = hurst, .name = "fgn"}, err);
}

static ss_status copy_coefficients(double *to, const double *from, size_t n, ss_error *err)
{
    if (n > SS_MAX_ORDER)
        return SS_FAIL(err, SS_INVALID, "the AR and MA parts take at most %d coefficients each",
                       SS_MAX_ORDER);
    for (size_t i = 0; i < n; i++) {
        if (!(fabs(from[i]) < 1e12))
            return SS_FAIL(err, SS_INVALID, "the coefficient %g is too large", from[i]);
        to[i] = from[i];
    }
    return SS_OK;
}

ss_status ss_process_farima(ss_process **process, double hurst, const double *ar, size_t p,
                            const double *ma, size_t q, ss_error *err)
{
    ss_process made = {
        .kind = SS_FARIMA, .hurst = hurst, .farima = {.d = hurst - 0.5, .p = p, .q = q}};
    size_t memory;
    SS_TRY(copy_coefficients(made.farima.ar, ar, p, err));
    SS_TRY(copy_coefficients(made.farima.ma, ma, q, err));
    SS_TRY(ss_farima_memory(&made.farima, &memory, err));
    snprintf(made.name, sizeof made.name, "farima(%d,d,%d)", (int)p, (int)q);
    return create(process, &made, err);
}

static ss_status fill_table(ss_process *process, const double *covariance, size_t n, ss_error *err)
{
    if (n == 0 || !(covariance[0] > 0))
        return SS_FAIL(err, SS_BAD_DATA, "an ACF starts with lag 0, which must be positive");
    SS_ALLOC(process->table, n, err);
    process->table_length = n;
    for (size_t k = 0; k < n; k++) {
        process->table[k] = covariance[k] / covariance[0];
        if (!(fabs(process->table[k]) <= 1))
            return SS_FAIL(err, SS_BAD_DATA,
                           "the ACF is not positive definite: lag %zu is larger than lag 0", k);
    }
    return SS_OK;
}

ss_status ss_process_table(ss_process **process, const double *covariance, size_t n, ss_error *err)
{
    ss_process *made;
    SS_TRY(create(&made, &(ss_process){.kind = SS_TABLE, .hurst = NAN, .name = "table"}, err));
    SS_RETURN_BUILT(fill_table(made, covariance, n, err), process, made, ss_process_free);
}

ss_status ss_process_correct_for(ss_process *process, const ss_dist *dist, ss_error *err)
{
    SS_TRY(attenuation_init(&process->attenuation, dist, err));
    process->corrected = true;
    return SS_OK;
}

ss_status ss_process_copy(ss_process *to, const ss_process *from, ss_error *err)
{
    *to = *from;
    if (!from->table)
        return SS_OK;
    SS_ALLOC(to->table, from->table_length, err);
    memcpy(to->table, from->table, from->table_length * sizeof *to->table);
    return SS_OK;
}

void ss_process_free(ss_process *process)
{
    if (process)
        free(process->table);
    free(process);
}

ss_status ss_process_acf(const ss_process *process, double *acf, size_t n, ss_error *err)
{
    if (process->kind == SS_FARIMA && n > 0)
        SS_TRY(ss_farima_acf(&process->farima, acf, n, err));
    for (size_t k = 0; process->kind == SS_FGN && k < n; k++)
        acf[k] = ss_fgn_acf(process->hurst, k);
    for (size_t k = 0; process->kind == SS_TABLE && k < n; k++)
        acf[k] = k < process->table_length ? process->table[k] : 0;
    return process->corrected ? ss_attenuation_invert(&process->attenuation, acf, n, err) : SS_OK;
}

double ss_process_hurst(const ss_process *process)
{
    return process->hurst;
}

const char *ss_process_name(const ss_process *process)
{
    return process->name;
}
