/* A traffic model: a correlation for the normal scores, and a marginal for each frame type. */
#ifndef SELFSIM_MODEL_H
#define SELFSIM_MODEL_H

#include <selfsim/process.h>

SS_BEGIN_DECLS

typedef struct ss_model ss_model;

/* From the text of a model file; `name` is for messages. */
ss_status ss_model_parse(ss_model **model, const char *text, size_t length, const char *name,
                         ss_error *err);

/* The text of a built-in model, such as "titanic"; NULL if there is none of that name. */
const char *ss_model_preset(const char *name);

/* The text of the model file, to be released with free(). */
ss_status ss_model_format(const ss_model *model, char **text, ss_error *err);

void ss_model_free(ss_model *model);

/* For ss_generator_new(). */
const ss_process *ss_model_process(const ss_model *model);

/* For ss_shaper_new(). */
const ss_dist *const *ss_model_cycle(const ss_model *model, size_t *period);

SS_END_DECLS
#endif
