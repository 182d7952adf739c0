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

/* Lines, for people, on how well each part fits. */
const char *ss_fit_report(const ss_fit *fit);

/* NULL past the end. */
const char *ss_fit_warning(const ss_fit *fit, size_t index);

SS_END_DECLS
#endif
