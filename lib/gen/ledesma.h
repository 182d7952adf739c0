/* Ledesma and Liu's form of FGN's spectrum. */
#ifndef SS_GEN_LEDESMA_H
#define SS_GEN_LEDESMA_H

#include "model/fgn.h"

typedef struct {
    ss_fgn_spectrum spectrum;
    double p, q;
} ss_ledesma;

void ss_ledesma_init(ss_ledesma *form, double hurst);

/* The first two terms of the sum B(w), plus p w + q. */
double ss_ledesma_aliases(const ss_ledesma *form, double w);

#endif
