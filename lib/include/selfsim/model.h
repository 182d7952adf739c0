/* A traffic model. Its Gaussian part is a correlation for the normal scores and a marginal for each
 * frame type. A fitted model may also hold a better twin, which twin.h generates. */
#ifndef SELFSIM_MODEL_H
#define SELFSIM_MODEL_H

#include <selfsim/event.h>
#include <selfsim/process.h>
#include <selfsim/units.h>

SS_BEGIN_DECLS

typedef struct ss_model ss_model;

/* Reads the `length` bytes of a model file's text, and gives a model that the caller frees with
 * ss_model_free(). Messages call the text `name`. */
ss_status ss_model_parse(ss_model **model, const char *text, size_t length, const char *name,
                         ss_error *err);

/* Gives a model, for the caller to free, whose scores have this process and whose sample t has the
 * marginal of letter t of `gop`, over and over. `marginals` holds one for each different letter, in
 * the order in which they first appear; if `gop` is NULL it holds just one. The model takes over
 * the process and the marginals, even if the call fails. */
ss_status ss_model_new(ss_model **model, ss_process *process, const char *gop, ss_dist **marginals,
                       ss_error *err);

/* Returns the text of a built-in model, such as "titanic", or NULL if none has that name. */
const char *ss_model_preset(const char *name);

/* Gives the text of the model's file, which the caller releases with free(). */
ss_status ss_model_format(const ss_model *model, char **text, ss_error *err);

/* Frees a model, which may be NULL. */
void ss_model_free(ss_model *model);

/* Returns the correlation of the Gaussian part, for ss_generator_new(). The model owns it. */
const ss_process *ss_model_process(const ss_model *model);

/* Returns the `period` marginals that the samples have in turn, for ss_shaper_new(). The model owns
 * them. */
const ss_dist *const *ss_model_cycle(const ss_model *model, size_t *period);

/* Returns the mean of a sample, which may be infinite. */
double ss_model_mean(const ss_model *model);

/* Returns the axis of the fitted trace, which the model owns. The next three give its parts. */
const ss_axis *ss_model_axis(const ss_model *model);

/* Returns the seconds from one sample to the next, or NaN if the model does not know them. */
double ss_model_slot(const ss_model *model);

/* Returns the unit of the samples, as the setting `sample-unit` takes it, or NULL if they are the
 * amounts in a slot. The model owns the text. */
const char *ss_model_unit(const ss_model *model);

/* Returns when the fitted trace began, in seconds since 1970, or NaN. Sample 0 of a twin has that
 * time of the day and of the week. */
double ss_model_start(const ss_model *model);

/* Returns whether the model was fitted to packets, and so can give them. */
bool ss_model_has_packets(const ss_model *model);

/* Returns what the marks of those packets are, or NULL. The model owns them. */
const ss_marks *ss_model_marks(const ss_model *model);

/* Returns whether the model holds a twin that is better than its Gaussian part. It also gives the
 * share by which each of the two missed the capacity that the fitted trace needs, or 0 where that
 * was not measured. */
bool ss_model_has_better_twin(const ss_model *model, double *gaussian_error, double *twin_error);

SS_END_DECLS
#endif
