/* Output analysis: intervals for the ratio of two sums of a correlated series. */
#ifndef SS_QUEUE_INTERVAL_H
#define SS_QUEUE_INTERVAL_H

#include "core/batches.h"

#include <selfsim/queue.h>

typedef enum { SS_BATCH_MEANS, SS_SPECTRAL } ss_analysis_kind;

/* The interval reaches `below` and `above` from the value; both are NaN where there is none. */
typedef struct {
    double value, below, above;
    ss_remark remark;
} ss_interval;

ss_status ss_ratio_interval(const ss_batches *b, size_t top, size_t bottom, ss_analysis_kind kind,
                            double confidence, ss_interval *interval, ss_error *err);

/* The number of batches to delete from the start, by White's rule: that which leaves the least
 * standard error. */
size_t ss_transient_batches(const ss_batches *b, size_t column);

#endif
