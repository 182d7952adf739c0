/* Discrete distributions, and the generators' parts that are made of them. */
#pragma once

#include "core/base.h"
#include "core/random.h"

/* Whole-number variates, by inverting a tail function through a table. */

/* Durations stop growing here, which no run reaches. */
#define SS_FOREVER (UINT64_C(1) << 62)

/* P(X > k) */
typedef double ss_tail_function(const void *context, uint64_t k);

typedef struct {
    uint64_t first; /* the least value */
    size_t count;
    double *tail;    /* P(X > first + i), and then 0 */
    uint32_t *guide; /* where to start looking, for each of `count` equal ranges of u */
    ss_tail_function *beyond;
    const void *context;
} ss_discrete;

/* A law on first, first + 1, ...; `context` must outlive it. */
ss_status ss_discrete_init(ss_discrete *law, uint64_t first, ss_tail_function *tail,
                           const void *context, ss_error *err);
ss_status ss_discrete_poisson(ss_discrete *law, double mean, ss_error *err);
void ss_discrete_release(ss_discrete *law);

uint64_t ss_discrete_search(const ss_discrete *law, double u);

/* The least k with P(X > k) < u. */
static inline uint64_t ss_discrete_draw(const ss_discrete *law, ss_rng *rng)
{
    double u = ss_next_uniform(rng);
    size_t i = law->guide[(size_t)(int64_t)(u * (double)(int64_t)law->count)];
    while (law->tail[i] >= u)
        i++;
    return i < law->count ? law->first + i : ss_discrete_search(law, u);
}

/* The service time S of the discrete M/S/infinity queue, and Sousa-Vieira's ways to split its
 * arrivals into groups that need fewer variates. */

/* The occupancy has rho(k) = 1 - k (alpha - 1) / (m alpha) up to m, and (m / k)^(alpha-1) / alpha
 * from there. */
typedef struct {
    double alpha, m;
    double leaving; /* 1 - rho(1) = 1 / E S */
} ss_service;

ss_service ss_service_with_knee(double hurst, double m);
ss_service ss_service_with_r1(double hurst, double r1);
double ss_service_acf(const ss_service *service, uint64_t k);

/* P(S > k) = (rho(k) - rho(k+1)) / (1 - rho(1)), and P(S = k) */
double ss_service_mass(const ss_service *service, uint64_t k);

enum { SS_MOST_FIXED = 1000, SS_MOST_GEOMETRIC = 8 };

/* Arrivals are in K groups with service 1..K, L groups with service K + a geometric time, and a
 * rest whose times are drawn one by one. */
typedef struct {
    ss_service service;
    int fixed, geometric; /* K and L */
    double share[SS_MOST_GEOMETRIC], stay[SS_MOST_GEOMETRIC];
    double rest; /* the share of that last group */
} ss_composition;

typedef enum { SS_DIRECT, SS_SIMPLE, SS_MIXED } ss_composition_kind;

/* The split of that kind with the fewest variates a sample, at this arrival rate. */
ss_composition ss_compose(const ss_service *service, double rate, ss_composition_kind kind);

/* Makes the geometric mixture equal P(S = k) at k = touch[i] and touch[i] + 1; false if that
 * cannot be done, or leaves no distribution for the rest. */
bool ss_fit_geometric(ss_composition *split, const uint64_t *touch);

/* P(S > k and the arrival is in the rest), for k >= K */
double ss_rest_tail(const ss_composition *split, uint64_t k);

double ss_variates_per_sample(const ss_composition *split, double rate);

/* Granger's construction: a sum of unit-variance AR(1) series whose coefficients follow
 * Beta(d, 1 - 2d) has the autocorrelation of FARIMA(0, d, 0). */

enum { SS_SAP_SERIES = 48 };

/* rho(k) = sum weight[i] exp(-rate[i] k) */
void ss_sap_mixture(double hurst, double *rate, double *weight);
