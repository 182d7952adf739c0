/* The rows of a report, and its warnings. */
#ifndef SS_QUEUE_RESULTS_H
#define SS_QUEUE_RESULTS_H

#include "queue/judge.h"
#include "queue/stopping.h"

ss_status ss_add_results(ss_results *results, const ss_station *station,
                         const ss_evidence *evidence, const ss_stopping *stop, ss_error *err);

#endif
