/* Fits each candidate to the normal scores by Whittle's likelihood. The least BIC is chosen if it
 * fits, and its burstiness is as near the trace's as chance allows. Otherwise the choice is the
 * least BIC among those whose burstiness is about as near as any: the likelihood is ruled by the
 * many high frequencies, while loss is ruled by the few low ones. If even that does not fit, a
 * model tuned to the burstiness itself takes its place. */
#include "fit/gaussian.h"

#include "core/fft.h"
#include "core/parallel.h"
#include "est/estimator.h"

/* Fits FARIMA(1, d, 1) to a trace's variance at each time scale, for when the likelihood cannot be
 * relied on because no model fits the whole spectrum. */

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

/* The FARIMA(1, d, 1) with H from 0.5 whose burstiness is nearest that of the trace. */
static ss_status tune_farima(const ss_burstiness *b, ss_farima *best, ss_error *err)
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

enum { DIGITS = 7 };

#define BURSTINESS_SLACK 0.05
#define POOR_BURSTINESS 0.3
#define MISFIT_LEVEL 1e-3
#define TIED_VARIANCE 0.9
/* FGN gives way only to what Kass and Raftery call strong evidence. */
#define FGN_ADVANTAGE 6.0

typedef struct {
    ss_spectral_fit fit;
    ss_process *process;
    double bic, error;
} candidate;

typedef struct {
    candidate item[SS_MOST_CANDIDATES];
    size_t count, n;
    unsigned threads;
    bool tied; /* so many values are equal that the scores understate the correlation */
    double *power;
    const ss_model *model;
    ss_burstiness burstiness;
    bool adequate; /* the choice differs from the trace by no more than chance */
} candidate_list;

static ss_status make_process(candidate *c, ss_error *err)
{
    ss_farima *arma = &c->fit.arma;
    double hurst = ss_to_digits(c->fit.hurst, DIGITS);
    if (c->fit.shape == SS_SHAPE_FGN)
        return ss_process_fgn(&c->process, hurst, err);
    for (size_t i = 0; i < SS_MOST_FITTED_ORDER; i++) {
        arma->ar[i] = ss_to_digits(arma->ar[i], DIGITS);
        arma->ma[i] = ss_to_digits(arma->ma[i], DIGITS);
    }
    return ss_process_farima(&c->process, hurst, arma->ar, arma->p, arma->ma, arma->q, err);
}

/* One with too few samples for its parameters stays out. */
static void add_candidate(candidate_list *all, ss_shape shape, size_t p, size_t q)
{
    if (all->n >= SS_LEAST_SAMPLES * (1 + p + q))
        all->item[all->count++].fit = (ss_spectral_fit){.shape = shape, .arma = {.p = p, .q = q}};
}

/* The highest orders take longest, so they go first. A fit on the edge of stability is left with no
 * process. */
static ss_status fit_candidate(void *context, size_t item, unsigned worker, ss_error *err)
{
    candidate_list *all = context;
    candidate *c = &all->item[all->count - 1 - item];
    (void)worker;
    SS_TRY(ss_whittle_fit(&c->fit, all->power, all->n, (all->n - 1) / 2, err));
    ss_status status = make_process(c, err);
    if (status != SS_OK)
        return status == SS_INVALID ? SS_OK : status;
    c->bic = c->fit.deviance + (double)(1 + c->fit.arma.p + c->fit.arma.q) * log((double)all->n);
    return ss_burstiness_error(&all->burstiness, c->process, &c->error, err);
}

static double penalised(const candidate *c)
{
    return c->bic - (c->fit.shape == SS_SHAPE_FGN ? FGN_ADVANTAGE : 0);
}

/* The best of those whose error is within `slack` of the least. */
static candidate *choose(candidate_list *all, double slack)
{
    candidate *best = NULL, *end = all->item + all->count;
    double least_error = INFINITY;
    for (const candidate *c = all->item; c < end; c++)
        least_error = fmin(least_error, c->error);
    for (candidate *c = all->item; c < end; c++)
        if (!(c->error > least_error + slack) && (!best || penalised(c) < penalised(best)))
            best = c;
    return best;
}

static ss_status is_adequate(const candidate_list *all, const candidate *c, bool *adequate,
                             ss_error *err)
{
    double noise = BURSTINESS_SLACK;
    *adequate =
        !all->tied && ss_misfit_probability(&c->fit) > MISFIT_LEVEL && c->fit.hurst < SS_HIGHEST_H;
    if (*adequate && c->error > noise) {
        ss_status status =
            ss_burstiness_noise(&all->burstiness, all->model, c->process, c->error, &noise, err);
        if (status != SS_BAD_DATA) /* a process that cannot be generated is not adequate */
            SS_TRY(status);
    }
    *adequate &= c->error <= noise;
    return SS_OK;
}

static ss_status try_tuning(candidate_list *all, candidate **best, ss_error *err)
{
    if (!all->tied && ss_misfit_probability(&(*best)->fit) > MISFIT_LEVEL &&
        (*best)->error < POOR_BURSTINESS)
        return SS_OK;
    candidate *c = &all->item[all->count];
    *c = (candidate){.fit = {.shape = SS_SHAPE_FARIMA}, .bic = NAN};
    SS_TRY(tune_farima(&all->burstiness, &c->fit.arma, err));
    c->fit.hurst = c->fit.arma.d + 0.5;
    SS_TRY(make_process(c, err));
    all->count++;
    SS_TRY(ss_burstiness_error(&all->burstiness, c->process, &c->error, err));
    if (c->error < (*best)->error)
        *best = c;
    return SS_OK;
}

static void list_candidates(const candidate_list *all, const candidate *best,
                            ss_correlation_choice *choice)
{
    double least_bic = INFINITY;
    for (const candidate *c = all->item; c < all->item + all->count; c++)
        least_bic = fmin(least_bic, c->bic);
    for (const candidate *c = all->item; c < all->item + all->count; c++) {
        ss_correlation_fit *row = &choice->tried[choice->count++];
        *row = (ss_correlation_fit){.hurst = c->fit.hurst,
                                    .burstiness_error = c->error,
                                    .bic = c->bic - least_bic,
                                    .beran_p = isnan(c->bic) ? NAN : ss_misfit_probability(&c->fit),
                                    .tuned = isnan(c->bic),
                                    .chosen = c == best};
        ss_append(row->name, sizeof row->name, "%s", ss_process_name(c->process));
    }
}

static void warn(ss_notes *warnings, const candidate_list *all, const candidate *best)
{
    if (best->fit.hurst == SS_HIGHEST_H)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "H is on its bound, 1: the series may be cumulative or trending, "
                    "and each twin will keep to a level of its own");
    if (!all->adequate && best->error > POOR_BURSTINESS)
        ss_add_note(
            warnings, SS_CAUSE_OTHER,
            "the model's variance over the time scales is off by a typical factor of %.2g, so "
            "its losses may be far from the trace's",
            exp(best->error));
    if (all->tied && !isnan(best->bic))
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "many values are equal, so a twin may be less correlated than the series");
}

static ss_status fit_candidates(candidate_list *all, ss_frames frames, const double *scores,
                                ss_candidates wanted, ss_error *err)
{
    size_t n = all->n;
    SS_ALLOC(all->power, n / 2 + 1, err);
    SS_TRY(ss_periodogram(scores, n, ss_kernels()->extent(scores, n).sum / (double)n, 1, all->power,
                          err));

    SS_TRY(ss_burstiness_init(&all->burstiness, frames, all->model, err));
    all->tied = ss_kernels()->dot(scores, scores, n) < TIED_VARIANCE * (double)n;
    if (wanted.fgn)
        add_candidate(all, SS_SHAPE_FGN, 0, 0);
    for (size_t p = wanted.least_p; wanted.farima && p <= wanted.most_p; p++)
        for (size_t q = wanted.least_q; q <= wanted.most_q; q++)
            add_candidate(all, SS_SHAPE_FARIMA, p, q);
    SS_TRY(ss_for_each(all->threads, all->count, fit_candidate, all, err));
    size_t tried = all->count;
    all->count = 0;
    for (size_t i = 0; i < tried; i++)
        if (all->item[i].process)
            all->item[all->count++] = all->item[i];
    return SS_OK;
}

static ss_status settle(candidate_list *all, ss_candidates wanted, ss_correlation_choice *choice,
                        ss_notes *warnings, ss_error *err)
{
    candidate *best = choose(all, INFINITY);
    if (!best)
        return SS_FAIL(err, SS_BAD_DATA,
                       "FARIMA of these orders is unstable here, or lacks %d samples for each "
                       "parameter; lower the orders",
                       SS_LEAST_SAMPLES);
    SS_TRY(is_adequate(all, best, &all->adequate, err));
    if (!all->adequate)
        best = choose(all, BURSTINESS_SLACK);
    if (!all->adequate && wanted.tuned)
        SS_TRY(try_tuning(all, &best, err));
    list_candidates(all, best, choice);
    warn(warnings, all, best);
    choice->chosen = best->process;
    choice->adequate = all->adequate;
    best->process = NULL;
    return SS_OK;
}

ss_status ss_choose_correlation(const ss_model *model, ss_frames frames, const double *scores,
                                ss_candidates wanted, unsigned threads,
                                ss_correlation_choice *choice, ss_notes *warnings, ss_error *err)
{
    candidate_list all = {.n = frames.n, .threads = threads, .model = model};
    ss_status status = fit_candidates(&all, frames, scores, wanted, err);
    if (status == SS_OK)
        status = settle(&all, wanted, choice, warnings, err);
    for (size_t i = 0; i < all.count; i++)
        ss_process_free(all.item[i].process);
    free(all.burstiness.product);
    free(all.power);
    return status;
}
