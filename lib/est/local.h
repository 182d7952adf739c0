/* Whittle's likelihood on the lowest m frequencies, for ln f = c + (1 - 2H) ln u + b u^2 with
 * u = j / m. That is Andrews and Sun's local polynomial form, or with b = 0 Robinson's. */
#ifndef SS_EST_LOCAL_H
#define SS_EST_LOCAL_H

#include "est/cycles.h"

typedef struct {
    size_t m;
    double hurst, se;
    double drift; /* H over a range four times as wide, less this one, where that was tried */
    double level, bend, bend_se; /* c and b */
    double influence[3];         /* H's row of the inverse information, for c, H and b */
} ss_local_fit;

/* False if the frequencies that are not left out are too few, or have no power. */
bool ss_fit_locally(const ss_acyclic *series, size_t m, bool with_bend, ss_local_fit *fit);

/* The m that is customary for n samples, n^0.7. */
size_t ss_usual_range(size_t n);

/* The fitted spectrum at frequency j. */
double ss_local_spectrum(const ss_local_fit *fit, double j);

/* To first order, H errs by the sum over j of this times (I / f - 1). */
double ss_local_influence(const ss_local_fit *fit, double j);

/* The fit with a bend over the widest range in which H holds steady, by Lepski's rule. */
bool ss_fit_steady_range(const ss_acyclic *series, ss_local_fit *fit);

/* The H of a power law that stands on a floor of white noise (Hurvich, Moulines and Soulier). */
ss_status ss_fit_above_noise(const ss_acyclic *series, size_t m, double *hurst, ss_error *err);

#endif
