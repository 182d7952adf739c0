/* A library is a stored stretch of a twin, and a list of its pieces of one length in order of their
 * work. */
#pragma once

#include "twin/sender.h"

/* A piece is joined to what comes before it at each of the scales 1, 4, 16 and so on, up to half
 * its length. The list has room for the longest piece. */
enum { SS_SCALE_RATIO = 4, SS_MOST_JOINTS = 12 };

/* What lies around a piece, as contrasts with its own work: that of the pieces before and after it,
 * and that of a piece as busy as the one sample just before it. */
typedef struct {
    float before, after, joint;
} ss_surroundings;

/* About the logarithm of a / b, but never beyond 2 either way. b is positive. */
static inline float ss_contrast(double a, double b)
{
    return (float)(2 * (a - b) / (a + b));
}

typedef struct {
    size_t length; /* of a piece */
    size_t period; /* a piece starts at a multiple of this */
    size_t span;   /* of the stretch */
    double *total; /* the work before each sample of the stretch, and before its end */

    size_t count;
    double *work, *ladder; /* the second has a few of the first, for a search within the cache */
    uint32_t *start;
    float *before, *after, *joint;
    /* At each scale, the correlation between the contrasts of the blocks on each side of a start.
     */
    size_t joints;
    double cohesion[SS_MOST_JOINTS];

    double sought;
    size_t rank;
} ss_library;

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_library_init(ss_library *library, const ss_model *model, size_t length, ss_error *err);
void ss_library_release(ss_library *library);

/* Lists the pieces of a new stretch, whose `span` samples the caller has put at total + 1. */
ss_status ss_library_list(ss_library *library, ss_rng *rng, ss_error *err);

/* The contrast with piece i of the block of this size that ends where the piece starts. */
float ss_library_joint(const ss_library *library, size_t i, size_t size);

/* Finds the place in the list for this work, unless that was the last to be sought. */
void ss_library_seek(ss_library *library, double work);

/* Draws some pieces near that place, and returns the one whose surroundings are nearest. */
size_t ss_library_choose(const ss_library *library, ss_surroundings wanted, ss_rng *rng);
