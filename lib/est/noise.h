/* A power law that stands on a floor of noise (Hurvich, Moulines and Soulier). Noise flattens all
 * but the lowest frequencies, so a fit that has no floor gives too low an H. */
#ifndef SS_EST_NOISE_H
#define SS_EST_NOISE_H

#include "est/local.h"

/* The H of the power law in the lowest m frequencies, or NaN if they cannot be pooled. */
ss_status ss_fit_above_noise(const ss_acyclic *series, size_t m, double *hurst, ss_error *err);

/* Each is the root of twice a log-likelihood ratio, and so counts in standard errors. */
typedef struct {
    double above_none;  /* how far the FGN that fits best is from having no variance */
    double below_given; /* how far it falls short of the variance given; negative if it does not */
} ss_faint_fit;

/* Faint FGN can be detected where its H cannot be estimated, so it is sought at a given H, under a
 * floor that short memory may bend. The lowest m frequencies are used, and more if the floor is
 * nearly flat. */
ss_status ss_fit_faint_memory(const ss_acyclic *series, size_t m, double hurst, double variance,
                              ss_faint_fit *fit, ss_error *err);

#endif
