/* The events of M fractal renewal processes together: counted in slots, or as the gaps between
 * them. Times are kept relative to the current slot or event, so precision does not decay. */
#include "gen/generator.h"
#include "gen/period.h"

enum { CUTOFF = SS_MEAN + 1, SOURCES, SLOT, GAPS };

static const ss_param params[] = {
    SS_HURST_PARAM("(0.5, 1)"),
    {"mean", SS_REAL, "[1e-9, 1e9]", NULL, "the mean"},
    {"cutoff", SS_REAL, "[1e-9, 1e9]", "3.8", "the period A at which the power law begins"},
    SS_SOURCES_PARAM("10"),
    SS_SLOT_PARAM("100"),
    {"gaps", SS_FLAG, NULL, NULL, "give the times between events, not counts"},
    {0},
};

typedef struct {
    ss_period period;
    ss_rng rng;
    size_t count;
    double slot, *next;
    bool gaps;
} sfrp;

/* A mean sets the cutoff or, if that is given too, the slot. */
static ss_status settle(ss_values *values, ss_error *err)
{
    double *v = values->value;
    bool gaps = v[GAPS] != 0, cutoff_fixed = values->given[CUTOFF];
    if (gaps && values->given[SLOT])
        return SS_FAIL(err, SS_INVALID, "sfrp does not use --slot with --gaps");
    if (values->given[SS_MEAN] && cutoff_fixed && (gaps || values->given[SLOT]))
        return SS_FAIL(err, SS_INVALID, "--mean sets --cutoff, so give only one of them");
    ss_period period = ss_fractal_period(v[SS_HURST], v[CUTOFF]);
    double gap = ss_period_mean(&period) / v[SOURCES], mean = gaps ? gap : v[SLOT] / gap;
    if (!values->given[SS_MEAN])
        v[SS_MEAN] = mean;
    else if (cutoff_fixed)
        v[SLOT] *= v[SS_MEAN] / mean;
    else
        v[CUTOFF] *= gaps ? v[SS_MEAN] / mean : mean / v[SS_MEAN];
    if (gaps)
        v[SLOT] = NAN;
    else if (v[SS_MEAN] > 1e9)
        return SS_FAIL(err, SS_INVALID, "a slot would hold over 1e9 events; use a shorter --slot");
    return SS_OK;
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    sfrp *s = state;
    s->period = ss_fractal_period(request->hurst, request->value[CUTOFF]);
    s->count = (size_t)request->value[SOURCES];
    s->slot = request->value[SLOT];
    s->gaps = request->value[GAPS] != 0;
    SS_ALLOC(s->next, s->count, err);
    ss_rng_init(&s->rng, ss_address_of(request->seed, SS_USE_SFRP, 0));
    for (size_t m = 0; m < s->count; m++)
        s->next[m] = ss_period_draw_residual(&s->period, &s->rng);
    /* Gaps are stationary when they start at an event, not at a random moment. */
    if (s->gaps)
        s->next[0] = ss_period_draw(&s->period, &s->rng);
    return SS_OK;
}

static double next_count(sfrp *s)
{
    uint64_t events = 0;
    for (size_t m = 0; m < s->count; m++) {
        double time = s->next[m];
        for (; time < s->slot; events++)
            time += ss_period_draw(&s->period, &s->rng);
        s->next[m] = time - s->slot;
    }
    return (double)events;
}

static double next_gap(sfrp *s)
{
    size_t earliest = 0;
    for (size_t m = 1; m < s->count; m++)
        earliest = s->next[m] < s->next[earliest] ? m : earliest;
    double gap = s->next[earliest];
    for (size_t m = 0; m < s->count; m++)
        s->next[m] -= gap;
    s->next[earliest] = ss_period_draw(&s->period, &s->rng);
    return gap;
}

static ss_status fill(void *state, double *x, size_t n, ss_error *err)
{
    sfrp *s = state;
    (void)err;
    for (size_t t = 0; t < n; t++)
        x[t] = s->gaps ? next_gap(s) : next_count(s);
    return SS_OK;
}

static void release(void *state)
{
    free(((sfrp *)state)->next);
}

const ss_generator_type ss_sfrp_generator = {
    .about = {"sfrp", "superposed fractal renewal processes (Ryu and Lowen)", params,
              "self-similar only at long lags", "O(events in a slot) a sample",
              "for a true point process, or its inter-event times"},
    .settle = settle,
    .state_size = sizeof(sfrp),
    .start = start,
    .fill = fill,
    .release = release,
};
