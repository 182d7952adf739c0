/* The events of M fractal renewal processes together: counted in slots, or as the gaps between
 * them. Times are kept relative to the current slot or event, so precision does not decay. */
#include "gen/switching.h"

typedef struct {
    ss_series_settings series;
    double cutoff, sources, slot;
    bool gaps;
} sfrp_settings;

static const ss_param options[] = {
    SS_HURST_OPTION("(0.5, 1)"),
    SS_MEAN_OPTION("[1e-9, 1e9]", NULL),
    {"cutoff", SS_TIME_AT(sfrp_settings, cutoff), "[1e-9, 1e9]", "3.8",
     "the period A at which the power law begins"},
    SS_SOURCES_OPTION(sfrp_settings, "10"),
    SS_SLOT_PARAM(sfrp_settings, "100"),
    {"gaps", SS_FLAG_AT(sfrp_settings, gaps), NULL, NULL,
     "give the times between events, not counts"},
    {0},
};

typedef struct {
    ss_period period;
    ss_rng rng;
    ss_period_batch batch;
    size_t count;
    double slot, *next;
    bool gaps;
} sfrp;

/* A mean sets the cutoff or, if that is given too, the slot. */
static ss_status settle(void *values, const ss_setting *given, ss_error *err)
{
    sfrp_settings *s = values;
    double *wanted = &s->series.mean;
    bool gaps = s->gaps, cutoff_fixed = ss_is_given(given, "cutoff"),
         slot_fixed = ss_is_given(given, "slot");
    if (gaps && slot_fixed)
        return SS_FAIL(err, SS_INVALID, "sfrp does not use `slot` with `gaps`");
    if (!isnan(*wanted) && cutoff_fixed && (gaps || slot_fixed))
        return SS_FAIL(err, SS_INVALID, "`mean` sets `cutoff`, so give only one of them");
    ss_period period = ss_fractal_period(s->series.hurst, s->cutoff);
    double gap = ss_period_mean(&period) / s->sources, mean = gaps ? gap : s->slot / gap;
    if (isnan(*wanted))
        *wanted = mean;
    else if (cutoff_fixed)
        s->slot *= *wanted / mean;
    else
        s->cutoff *= gaps ? *wanted / mean : mean / *wanted;
    if (gaps)
        s->slot = NAN;
    else if (*wanted > 1e9)
        return SS_FAIL(err, SS_INVALID, "a slot would hold over 1e9 events; use a shorter `slot`");
    return SS_OK;
}

static ss_status start(void *state, const ss_request *request, ss_error *err)
{
    sfrp *s = state;
    const sfrp_settings *given = request->settings;
    s->period = ss_fractal_period(request->hurst, given->cutoff);
    s->count = (size_t)given->sources;
    s->slot = given->slot;
    s->gaps = given->gaps;
    SS_ALLOC(s->next, s->count, err);
    ss_rng_init(&s->rng, request->random);
    s->batch = ss_period_batch_for(INFINITY);
    for (size_t m = 0; m < s->count; m++)
        s->next[m] = ss_period_draw_residual(&s->period, &s->rng);
    /* Gaps are stationary when they start at an event, not at a random moment. */
    if (s->gaps)
        s->next[0] = ss_period_draw(&s->period, &s->batch, &s->rng);
    return SS_OK;
}

static double next_count(sfrp *s)
{
    uint64_t events = 0;
    for (size_t m = 0; m < s->count; m++) {
        double time = s->next[m];
        for (; time < s->slot; events++)
            time += ss_period_draw(&s->period, &s->batch, &s->rng);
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
    s->next[earliest] = ss_period_draw(&s->period, &s->batch, &s->rng);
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
    .about = {.name = "sfrp",
              .summary = "superposed fractal renewal processes (Ryu and Lowen)",
              .params = options,
              .accuracy = "self-similar only at long lags",
              .cost = "O(events in a slot) a sample",
              .advice = "for a true point process, or its inter-event times"},
    .settings_size = sizeof(sfrp_settings),
    .settle = settle,
    .state_size = sizeof(sfrp),
    .start = start,
    .fill = fill,
    .release = release,
};
