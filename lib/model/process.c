#include "model/process.h"

#include "core/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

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
    SS_TRY(ss_attenuation_init(&process->attenuation, dist, err));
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
