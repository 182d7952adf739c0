/* Exact Gaussian series, each as the sum of a smooth part and as much white noise as its spectrum
 * allows. The two can then be biased apart. */
#ifndef SS_LOSS_PATHS_H
#define SS_LOSS_PATHS_H

#include "core/plan.h"
#include "core/random.h"
#include <selfsim/process.h>

typedef struct {
    size_t length, size; /* of a series, and of the circle that holds it */
    double white_sd;
    double *amplitude; /* of the smooth part at each frequency; NULL if there is no such part */
    fftw_plan plan;
} ss_path_law;

/* It is to be released even on failure. The length is a power of two, from 64. */
ss_status ss_path_law_init(ss_path_law *law, const ss_process *process, size_t length,
                           ss_error *err);
void ss_path_law_release(ss_path_law *law);

/* One thread's room. */
typedef struct {
    ss_address random;
    uint64_t group;         /* of normals, the next to be used */
    double *smooth, *white; /* the latter has a variance of 1 */
    double complex *spectrum;
    float *normals;
} ss_path;

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_path_init(ss_path *path, const ss_path_law *law, ss_error *err);
void ss_path_release(ss_path *path);

void ss_path_draw(ss_path *path, const ss_path_law *law);

#endif
