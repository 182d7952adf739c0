/* Long memory in a column of batches, which a cycle in the series must not hide. */
#ifndef SS_QUEUE_DEPENDENCE_H
#define SS_QUEUE_DEPENDENCE_H

#include "core/batches.h"

enum { SS_MOST_BATCHES = 4096 };

/* Whether the batches are correlated, as under long memory they always are. */
ss_status ss_batches_correlated(const ss_batches *b, size_t column, bool *correlated,
                                ss_error *err);

/* The standard error of the column's mean, over that mean, allowing for long memory; 0 if there
 * are too few batches to tell. */
ss_status ss_relative_error_of_mean(const ss_batches *b, size_t column, double *error,
                                    ss_error *err);

#endif
