/* Fits FARIMA(1, d, 1) to a trace's variance at each time scale, for when the likelihood cannot be
 * relied on because no model fits the whole spectrum. */
#include "fit/burstiness.h"

#include <math.h>

enum { UNKNOWNS = 3 };

typedef struct {
    const ss_burstiness *burstiness;
    double largest_pole; /* a memory longer than the trace cannot be seen in it */
} target;

/* Any three numbers give a valid model. */
static ss_farima model_at(const target *t, const double *x)
{
    return (ss_farima){.d = 0.245 * (1 + sin(x[0])),
                       .p = 1,
                       .q = 1,
                       .ar = {t->largest_pole * tanh(x[1])},
                       .ma = {-tanh(x[2])}};
}

static ss_status misses_at(const double *x, void *context, double *misses, ss_error *err)
{
    const target *t = context;
    ss_farima m = model_at(t, x);
    ss_process *process;
    SS_TRY(ss_process_farima(&process, m.d + 0.5, m.ar, m.p, m.ma, m.q, err));
    ss_status status = ss_burstiness_misses(t->burstiness, process, misses, err);
    ss_process_free(process);
    return status;
}

ss_status ss_tune_farima(const ss_burstiness *b, ss_farima *best, ss_error *err)
{
    /* A fast pole, and a slow one that a zero all but cancels. */
    double starts[][UNKNOWNS] = {{0.2, 0.4, 0.1}, {-0.3, 2.6, 1.6}}, least = INFINITY;
    target t = {b, 1 - fmax(8 / (double)b->n, 1e-5)};
    *best = model_at(&t, starts[0]);
    for (size_t s = 0; s < SS_LENGTH(starts) && b->scales >= UNKNOWNS; s++) {
        double misses[SS_MAX_RESIDUALS], squares = 0;
        SS_TRY(ss_least_squares(misses_at, &t, b->scales, UNKNOWNS, starts[s], err));
        SS_TRY(misses_at(starts[s], &t, misses, err));
        for (size_t i = 0; i < b->scales; i++)
            squares += misses[i] * misses[i];
        if (squares < least)
            *best = model_at(&t, starts[s]);
        least = fmin(least, squares);
    }
    return SS_OK;
}
