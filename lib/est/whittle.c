/* Whittle's approximate maximum likelihood, over every frequency, for FGN or FARIMA(p, d, q). */
#include "est/methods.h"

typedef struct {
    int process; /* an ss_shape */
    double ar_order, ma_order;
} whittle_settings;

static const ss_param options[] = {
    {"process", SS_CHOICE_AT(whittle_settings, process), "fgn|farima", "fgn", "the model"},
    {"ar-order", SS_WHOLE_AT(whittle_settings, ar_order), "[0, 5]", NULL,
     "p of FARIMA(p,d,q); else 0"},
    {"ma-order", SS_WHOLE_AT(whittle_settings, ma_order), "[0, 5]", NULL,
     "q of FARIMA(p,d,q); else 0"},
    {0},
};

/* Beran's test is made at a quarter of this, so the two warn of at most 0.5% of clean series. */
#define MISFIT_LEVEL 4e-3

static ss_status start(ss_job *job, ss_error *err)
{
    const whittle_settings *s = job->settings;
    if (s->process == SS_SHAPE_FGN && !(isnan(s->ar_order) && isnan(s->ma_order)))
        return SS_FAIL(err, SS_INVALID, "`ar-order` and `ma-order` need `process=farima`");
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
    const whittle_settings *s = job->settings;
    ss_spectral_fit fit = {.shape = (ss_shape)s->process,
                           .arma = {.p = (size_t)ss_value_or(s->ar_order, 0),
                                    .q = (size_t)ss_value_or(s->ma_order, 0)}};
    if (job->series->n < SS_LEAST_SAMPLES * (1 + fit.arma.p + fit.arma.q))
        return SS_TOO_SHORT(job, err, "each parameter needs 32");
    SS_TRY(ss_estimate_by_likelihood(job, &fit, (double)(job->series->n - 1) / 2, err));
    describe(job, " ar=", fit.arma.ar, fit.arma.p);
    describe(job, " ma=", fit.arma.ma, fit.arma.q);
    double p = fmin(4 * ss_misfit_probability(&fit),
                    ss_octave_misfit_probability(&fit, job->series->power, job->series->held));
    if (p < MISFIT_LEVEL)
        ss_set_message(&job->warning, SS_CAUSE_MISFIT,
                       "%s does not fit the spectrum, so its H has no interval",
                       fit.shape == SS_SHAPE_FGN ? "FGN" : "this FARIMA");
    return ss_allow_for_marginal(job, 0.5, err);
}

const ss_estimator_type ss_whittle_estimator = {
    .about = {.name = "whittle",
              .summary = "maximum likelihood on the periodogram",
              .params = options,
              .accuracy = "the least spread if the model fits; asymptotic interval",
              .cost = "O(n log n)",
              .advice = "for series that are known to be FGN or FARIMA"},
    .settings_size = sizeof(whittle_settings),
    SS_BY_SPECTRUM("mean periodogram"),
    .start = start,
    .estimate = estimate,
};
