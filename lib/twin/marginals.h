/* Gives normal scores the marginals of a model, as a shaper does, but from any place in the
 * pattern. */
#ifndef SS_TWIN_MARGINALS_H
#define SS_TWIN_MARGINALS_H

#include "model/model.h"

typedef struct ss_marginals ss_marginals;

/* The model must outlive them. */
ss_status ss_marginals_new(ss_marginals **marginals, const ss_model *model, ss_error *err);
void ss_marginals_free(ss_marginals *marginals);

/* The first score has the frame type at `place`. The arrays do not overlap. */
void ss_marginals_apply(ss_marginals *marginals, uint64_t place, const double *z, size_t n,
                        double *y);

#endif
