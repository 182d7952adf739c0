/* Chooses the correlation of a trace's normal scores. */
#ifndef SS_FIT_CORRELATION_H
#define SS_FIT_CORRELATION_H

#include "core/error.h"
#include "est/likelihood.h"
#include "fit/subject.h"

#include <selfsim/fit.h>

enum { SS_MOST_CANDIDATES = 2 + (SS_MOST_FITTED_ORDER + 1) * (SS_MOST_FITTED_ORDER + 1) };

/* The orders to try. */
typedef struct {
    bool fgn, farima, tuned;
    size_t least_p, most_p, least_q, most_q;
} ss_candidates;

typedef struct {
    ss_process *chosen; /* the caller's to free */
    ss_correlation_fit tried[SS_MOST_CANDIDATES];
    size_t count;
    bool adequate; /* it differs from the trace by no more than chance */
} ss_correlation_choice;

/* Of the model, only the marginals and the pattern are used. */
ss_status ss_choose_correlation(const ss_model *model, ss_frames frames, const double *scores,
                                ss_candidates wanted, unsigned threads,
                                ss_correlation_choice *choice, ss_notes *warnings, ss_error *err);

#endif
