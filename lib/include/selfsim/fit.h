/* Fitting a model to a measured series. */
#ifndef SELFSIM_FIT_H
#define SELFSIM_FIT_H

#include <selfsim/model.h>

SS_BEGIN_DECLS

typedef struct ss_fit ss_fit;

const ss_method *ss_fit_method(void);

/* `types` is NULL, or a letter for each sample. */
ss_status ss_fit_new(ss_fit **fit, const double *x, const char *types, size_t n,
                     const ss_setting *settings, ss_error *err);
void ss_fit_free(ss_fit *fit);

/* These last as long as the fit. */
const ss_model *ss_fit_model(const ss_fit *fit);

/* How the marginal of one frame type fits. Later versions may add members at the end. */
typedef struct {
    char type; /* its letter, or '*' if the samples have no types */
    const ss_dist *dist;
    size_t n;
    double mean, sd; /* of the samples */
    double distance; /* Kolmogorov and Smirnov's, between the samples and `dist` */
} ss_marginal_fit;

/* A correlation that was tried. Later versions may add members at the end. */
typedef struct {
    char name[32]; /* as from ss_process_name() */
    double hurst;
    double burstiness_error; /* the typical ln(model's / trace's variance of block means) */
    double bic;              /* less the least of all; NaN if tuned */
    double beran_p;          /* the chance of so poor a fit if the model is right; NaN if tuned */
    bool tuned;              /* to the burstiness, and not fitted by likelihood */
    bool chosen;
} ss_correlation_fit;

/* Each in turn; NULL past the end. */
const ss_marginal_fit *ss_fit_marginal_at(const ss_fit *fit, size_t index);
const ss_correlation_fit *ss_fit_correlation_at(const ss_fit *fit, size_t index);

/* The share of the frames that follow the model's pattern; NaN if no types were given. */
double ss_fit_gop_share(const ss_fit *fit);

/* All of these as lines for people. */
const char *ss_fit_report(const ss_fit *fit);

/* NULL past the end. */
const char *ss_fit_warning(const ss_fit *fit, size_t index);

SS_END_DECLS
#endif
