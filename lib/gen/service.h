/* The service time S of the discrete M/S/infinity queue, and Sousa-Vieira's ways to split its
 * arrivals into groups that need fewer variates. */
#ifndef SS_GEN_SERVICE_H
#define SS_GEN_SERVICE_H

#include <stdbool.h>
#include <stdint.h>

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
double ss_service_tail(const ss_service *service, uint64_t k);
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

#endif
