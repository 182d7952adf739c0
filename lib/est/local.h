/* Whittle's likelihood on the lowest m frequencies, for ln f = c + (1 - 2H) ln u + b u^2 with
 * u = j / m. That is Andrews and Sun's local polynomial form, or with b = 0 Robinson's. */
#ifndef SS_EST_LOCAL_H
#define SS_EST_LOCAL_H

#include "est/cycles.h"

enum { SS_LOCAL_TERMS = 3, SS_MOST_POOLS = 1600 };

/* Neighbouring frequencies, among which the spectrum is as good as flat. */
typedef struct {
    double count, power;
    double term[SS_LOCAL_TERMS]; /* what multiplies c, H - 1/2 and b */
} ss_pooled;

typedef struct {
    ss_pooled item[SS_MOST_POOLS];
    size_t count;
    double used, power; /* the totals */
} ss_pools;

/* Pools the lowest m frequencies. False if those that are not left out are too few, or have no
 * power. */
bool ss_pool(const ss_acyclic *series, size_t m, ss_pools *all);

typedef struct {
    size_t m;
    double hurst, se;
    double drift; /* H over a range four times as wide, less this one, where that was tried */
    double level, bend, bend_se;      /* c and b */
    double influence[SS_LOCAL_TERMS]; /* H's row of the inverse information, for c, H and b */
} ss_local_fit;

/* False if the frequencies cannot be pooled, or the search fails. */
bool ss_fit_locally(const ss_acyclic *series, size_t m, bool with_bend, ss_local_fit *fit);

/* The m that is customary for n samples, n^0.7. */
size_t ss_usual_range(size_t n);

/* The fitted spectrum at frequency j. */
double ss_local_spectrum(const ss_local_fit *fit, double j);

/* To first order, H errs by the sum over j of this times (I / f - 1). */
double ss_local_influence(const ss_local_fit *fit, double j);

/* The fit with a bend over the widest range in which H holds steady, by Lepski's rule. */
bool ss_fit_steady_range(const ss_acyclic *series, ss_local_fit *fit);

#endif
