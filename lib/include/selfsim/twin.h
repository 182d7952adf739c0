/* Twins: traffic without end that is made from a model, to stand in for a measured trace. */
#ifndef SELFSIM_TWIN_H
#define SELFSIM_TWIN_H

#include <selfsim/model.h>

SS_BEGIN_DECLS

typedef struct ss_twin ss_twin;

/* Returns the description of the settings that a twin takes. */
const ss_method *ss_twin_method(void);

/* Leave at zero what is not wanted. */
typedef struct {
    const ss_model *model; /* must outlive the twin */
    const ss_setting *settings;
    ss_seed seed;
    unsigned threads; /* 0 for one on each processor; the samples do not depend on it */
} ss_twin_spec;

/* Gives a twin, which the caller frees with ss_twin_free(). */
ss_status ss_twin_new(ss_twin **twin, const ss_twin_spec *spec, ss_error *err);

/* Frees a twin, which may be NULL. */
void ss_twin_free(ss_twin *twin);

/* Puts n samples in x, starting from sample number `first`. Any stretch can be had at once, in any
 * order, up to sample 2^61. */
ss_status ss_twin_fill(ss_twin *twin, uint64_t first, double *x, size_t n, ss_error *err);

/* Makes the samples from now on those of another stream of the same seed. */
void ss_twin_set_stream(ss_twin *twin, uint32_t stream);

/* Returns each warning about the settings in turn, and NULL past the end. The twin owns the text.
 */
const char *ss_twin_warning(const ss_twin *twin, size_t index);

/* Returns the kind of twin and every setting in force, on one line that the twin owns. */
const char *ss_twin_describe(const ss_twin *twin);

SS_END_DECLS
#endif
