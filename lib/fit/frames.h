/* What every part of a fit looks at. */
#ifndef SS_FIT_FRAMES_H
#define SS_FIT_FRAMES_H

#include <stddef.h>

/* A trace in which every sample has a frame type, if only SS_ANY_TYPE. */
typedef struct {
    const double *x;
    const char *types;
    size_t n;
} ss_frames;

#endif
