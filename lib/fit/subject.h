/* The trace that a twin is fitted to, and what is known of it. */
#ifndef SS_FIT_SUBJECT_H
#define SS_FIT_SUBJECT_H

#include "fit/delays.h"
#include "fit/needs.h"
#include "model/model.h"
#include <selfsim/fit.h>

/* No step of a fit has work for more. */
enum { SS_MOST_FIT_THREADS = SS_SHARED_PARTS };

/* A trace in which every sample has a frame type, if only SS_ANY_TYPE. */
typedef struct {
    const double *x;
    const char *types;
    size_t n;
} ss_frames;

typedef struct {
    ss_frames frames;
    const double *scores;  /* normal scores, within each frame type */
    const ss_model *model; /* with its Gaussian part */
    unsigned threads;
    double mean;
    size_t scales;
    ss_needs needs;
    double cycle_peak;         /* the highest mean at any time of its cycle, in mean samples */
    const ss_watcher *watcher; /* or NULL */
    const ss_delay_goal *goal; /* NULL unless the samples are the slots of a trace of packets */
} ss_subject;

static inline void ss_tell_progress(const ss_subject *subject, double share)
{
    if (subject->watcher)
        subject->watcher->tell(subject->watcher->context, share);
}

#endif
