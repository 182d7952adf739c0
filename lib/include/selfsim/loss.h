/* The loss of a model's traffic in a fluid queue, and the capacity that it needs, even for a loss
 * too rare to count. ssloss(1) gives the method and its limits. */
#ifndef SELFSIM_LOSS_H
#define SELFSIM_LOSS_H

#include <selfsim/model.h>
#include <selfsim/queue.h>

SS_BEGIN_DECLS

typedef struct ss_loss ss_loss;

/* Returns the description of the settings that ss_loss_new() takes. */
const ss_method *ss_loss_method(void);

/* Leave at zero what is not wanted. Without a model, the traffic has this process and a gamma
 * marginal of the settings `mean` and `sd`. Either must outlive the work. */
typedef struct {
    const ss_model *model;
    const ss_process *process;
    const ss_setting *settings;
    ss_seed seed;
    unsigned threads; /* 0 for one on each processor; the results do not depend on it */
} ss_loss_spec;

/* Checks the settings, and gives the work to be done. The caller frees it with ss_loss_free(). */
ss_status ss_loss_new(ss_loss **loss, const ss_loss_spec *spec, ss_error *err);

/* Frees the work and its results. It may be NULL. */
void ss_loss_free(ss_loss *loss);

/* Returns how many parts the work has: one for each buffer, and one for each level of `tail`. */
size_t ss_loss_parts(const ss_loss *loss);

/* Simulates one of those parts, and adds its results to those that there are. */
ss_status ss_loss_run(ss_loss *loss, size_t part, ss_error *err);

/* Returns each result so far, and NULL past the end. It lasts until the next ss_loss_run(). */
const ss_queue_result *ss_loss_result_at(const ss_loss *loss, size_t index);

/* Returns each warning so far, and NULL past the end. The work owns the text. */
const char *ss_loss_warning(const ss_loss *loss, size_t index);

/* Returns every setting in force, on one line that the work owns. */
const char *ss_loss_describe(const ss_loss *loss);

SS_END_DECLS
#endif
