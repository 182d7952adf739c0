/* Whittle's approximate maximum likelihood, over every frequency, for FGN or FARIMA(p, d, q). */
#include "est/spectrum.h"

enum { PROCESS, AR_ORDER, MA_ORDER };

static const ss_param params[] = {
    {"process", SS_CHOICE, "fgn|farima", "fgn", "the model"},
    {"ar-order", SS_WHOLE, "[0, 5]", NULL, "p of FARIMA(p,d,q); else 0"},
    {"ma-order", SS_WHOLE, "[0, 5]", NULL, "q of FARIMA(p,d,q); else 0"},
    {0},
};

#define MISFIT_LEVEL 1e-3

static ss_status start(ss_job *job, ss_error *err)
{
    const ss_values *v = &job->values;
    if (v->value[PROCESS] == SS_SHAPE_FGN && (v->given[AR_ORDER] || v->given[MA_ORDER]))
        return SS_FAIL(err, SS_INVALID, "--ar-order and --ma-order need --process farima");
    return SS_OK;
}

static void describe(ss_job *job, const char *name, const double *c, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        char number[SS_NUMBER_SIZE];
        ss_number_format(number, c[i], 6);
        ss_append(job->details, sizeof job->details, "%s%s", i ? "," : name, number);
    }
}

static ss_status estimate(ss_job *job, ss_error *err)
{
    ss_spectral_fit fit = {.shape = (ss_shape)job->values.value[PROCESS],
                           .arma = {.p = (size_t)ss_job_value_or(job, AR_ORDER, 0),
                                    .q = (size_t)ss_job_value_or(job, MA_ORDER, 0)}};
    if (job->series->n < SS_LEAST_SAMPLES * (1 + fit.arma.p + fit.arma.q))
        return SS_TOO_SHORT(job, err, "each parameter needs 32");
    SS_TRY(ss_estimate_by_likelihood(job, &fit, (double)(job->series->n - 1) / 2, err));
    describe(job, " ar=", fit.arma.ar, fit.arma.p);
    describe(job, " ma=", fit.arma.ma, fit.arma.q);
    if (ss_misfit_probability(&fit) < MISFIT_LEVEL)
        ss_set_message(&job->warning,
                       "%s does not fit (Beran's test, z = %.1f), so H is less sure than its "
                       "interval says; compare -m wavelet,whittle-local",
                       fit.shape == SS_SHAPE_FGN ? "FGN" : "this FARIMA", fit.misfit);
    return SS_OK;
}

const ss_estimator_type ss_whittle_estimator = {
    .about = {"whittle", "maximum likelihood on the periodogram", params,
              "the least spread if the model fits; asymptotic interval", "O(n log n)",
              "the default, for series that FGN or FARIMA fits"},
    .axes = SS_SPECTRUM_AXES("mean periodogram"),
    .unit = "frequency",
    .start = start,
    .estimate = estimate,
};
