#include "gen/discrete.h"

enum { SWEEPS = 200 };

static double drop(const ss_service *s, uint64_t lag)
{
    double k = (double)lag;
    if (k < s->m)
        return k + 1 <= s->m ? (s->alpha - 1) / (s->m * s->alpha)
                             : ss_service_acf(s, lag) - ss_service_acf(s, lag + 1);
    return ss_service_acf(s, lag) * -expm1((1 - s->alpha) * log1p(1 / k));
}

ss_service ss_service_with_knee(double hurst, double m)
{
    ss_service service = {.alpha = 3 - 2 * hurst, .m = m};
    service.leaving = drop(&service, 0);
    return service;
}

ss_service ss_service_with_r1(double hurst, double r1)
{
    double alpha = 3 - 2 * hurst;
    return ss_service_with_knee(hurst, r1 < 1 / alpha ? pow(alpha * r1, 1 / (alpha - 1))
                                                      : (alpha - 1) / (alpha * (1 - r1)));
}

double ss_service_acf(const ss_service *service, uint64_t k)
{
    double alpha = service->alpha, ratio = (double)k / service->m;
    return ratio < 1 ? 1 - ratio * (alpha - 1) / alpha : pow(ratio, 1 - alpha) / alpha;
}

static double service_tail(const ss_service *service, uint64_t k)
{
    return drop(service, k) / service->leaving;
}

double ss_service_mass(const ss_service *service, uint64_t k)
{
    return fmax(0, service_tail(service, k - 1) - service_tail(service, k));
}

double ss_rest_tail(const ss_composition *split, uint64_t k)
{
    double tail = service_tail(&split->service, k);
    for (int i = 0; i < split->geometric; i++)
        tail -= split->share[i] * pow(split->stay[i], (double)k - split->fixed);
    return tail;
}

double ss_variates_per_sample(const ss_composition *split, double rate)
{
    /* No service is shorter than floor(m), so those groups are empty. */
    double empty = fmin(split->fixed, fmax(0, floor(split->service.m) - 1));
    return split->fixed - empty + 2 * split->geometric + 1 + rate * split->rest;
}

/* Fits one geometric law, at its pair of points, to what the others leave there. Returns the
 * relative change of its share, or NaN. */
static double refit(ss_composition *split, int i, uint64_t touch, const double *mass)
{
    double here = mass[0], next = mass[1], steps = (double)touch - split->fixed - 1;
    for (int j = 0; j < split->geometric; j++) {
        double other =
            j == i ? 0 : split->share[j] * (1 - split->stay[j]) * pow(split->stay[j], steps);
        here -= other;
        next -= other * split->stay[j];
    }
    if (!(next > 0 && next < here))
        return NAN;
    double stay = next / here, share = here / ((1 - stay) * pow(stay, steps));
    double change = fabs(share - split->share[i]) / share;
    split->stay[i] = stay;
    split->share[i] = share;
    return change;
}

/* From k = m + 1 on, P(S = k) is itself a mixture of geometric laws. Its difference from L of them
 * then has at most 2L zeros, and with those in neighbouring pairs it is nowhere negative. */
bool ss_fit_geometric(ss_composition *split, const uint64_t *touch)
{
    double mass[SS_MOST_GEOMETRIC][2], change = 1;
    if (split->fixed < split->service.m)
        return false;
    for (int i = 0; i < split->geometric; i++) {
        if (touch[i] <= (i ? touch[i - 1] + 1 : (uint64_t)split->fixed))
            return false;
        mass[i][0] = ss_service_mass(&split->service, touch[i]);
        mass[i][1] = ss_service_mass(&split->service, touch[i] + 1);
        split->share[i] = split->stay[i] = 0;
    }
    for (int sweep = 0; sweep < SWEEPS && change > 1e-11; sweep++) {
        change = 0;
        for (int i = split->geometric - 1; i >= 0; i--)
            change += refit(split, i, touch[i], mass[i]);
    }
    split->rest = ss_rest_tail(split, (uint64_t)split->fixed);
    return change <= 1e-11 && split->rest > 0;
}

/* Tries pairs of points that start at K + 1 and spread out at one of a few ratios. */
static void try_geometric(ss_composition *best, ss_composition split, double rate)
{
    static const double ratios[] = {2, 2.5, 3, 4, 5.5};
    for (unsigned r = 0; r < sizeof ratios / sizeof *ratios; r++) {
        uint64_t touch[SS_MOST_GEOMETRIC];
        for (int i = 0; i < split.geometric; i++)
            touch[i] = (uint64_t)((split.fixed + 1) * pow(ratios[r], i) + 0.25);
        if (ss_fit_geometric(&split, touch) &&
            ss_variates_per_sample(&split, rate) < ss_variates_per_sample(best, rate))
            *best = split;
    }
}

ss_composition ss_compose(const ss_service *service, double rate, ss_composition_kind kind)
{
    ss_composition best = {.service = *service, .rest = 1}, split = best;
    for (split.fixed = 1; kind != SS_DIRECT && split.fixed <= SS_MOST_FIXED; split.fixed++) {
        split.geometric = 0;
        split.rest = service_tail(service, (uint64_t)split.fixed);
        if (ss_variates_per_sample(&split, 0) >= ss_variates_per_sample(&best, rate))
            break;
        if (ss_variates_per_sample(&split, rate) < ss_variates_per_sample(&best, rate))
            best = split;
        while (kind == SS_MIXED && split.geometric++ < SS_MOST_GEOMETRIC &&
               ss_variates_per_sample(&split, 0) < ss_variates_per_sample(&best, rate))
            try_geometric(&best, split, rate);
    }
    return best;
}
