#include "fit/settings.h"

#include "core/settings.h"
#include "fit/selection.h"

enum { AUTO, FGN, FARIMA };

static const ss_param options[] = {
    {"marginal", SS_CHOICE_AT(ss_fit_settings, marginal),
     "empirical|normal|exponential|gamma|pareto|uniform|weibull|lognormal|poisson|gamma-pareto",
     "empirical", "the family"},
    {"gop", SS_TEXT_AT(ss_fit_settings, gop), NULL, NULL,
     "the frame types in turn, such as IBBP; else found from the types"},
    {"process", SS_CHOICE_AT(ss_fit_settings, process), "auto|fgn|farima", "auto",
     "the correlation of the normal scores"},
    {"ar-order", SS_WHOLE_AT(ss_fit_settings, ar_order), "[0, 5]", NULL,
     "p of FARIMA(p,d,q); else the best of 0 to 2"},
    {"ma-order", SS_WHOLE_AT(ss_fit_settings, ma_order), "[0, 5]", NULL,
     "q of FARIMA(p,d,q); else the best of 0 to 2"},
    {"twin", SS_CHOICE_AT(ss_fit_settings, twin), "auto|gaussian|cascade", "auto",
     "the kind of twin; auto keeps the better"},
    SS_SLOT_PARAM(ss_fit_settings, NULL),
    SS_SAMPLE_UNIT_PARAM(ss_fit_settings),
    {"start", SS_REAL_AT(ss_fit_settings, start), "[0, 1e11]", NULL,
     "when the trace began, in seconds since 1970"},
    {"period", SS_TIME_AT(ss_fit_settings, period), "[0, 1e15]", NULL,
     "of the cycle, in samples or as 1d or 1w; 0 for none; else it is found"},
    {"cycle", SS_CHOICE_AT(ss_fit_settings, cycle), "common|own", NULL,
     "whether sources go through the cycle together; else it is guessed"},
    {"wander", SS_REAL_AT(ss_fit_settings, wander), "[0, 0.3]", NULL,
     "how far a cascade's level strays, as a share; else at most 0.02"},
    {"threads", SS_WHOLE_AT(ss_fit_settings, threads), "[0, 1024]", "1",
     "how many to use; 0 is one on each processor"},
    {0},
};

static const ss_method about = {.name = "fit", .summary = "a model", .params = options};

enum { USUAL_ORDER = 2 };

const ss_method *ss_fit_method(void)
{
    return &about;
}

static ss_status choose_candidates(const ss_fit_settings *s, ss_candidates *wanted, ss_error *err)
{
    bool has_p = !isnan(s->ar_order), has_q = !isnan(s->ma_order);
    if (s->process == FGN && (has_p || has_q))
        return SS_FAIL(err, SS_INVALID, "`ar-order` and `ma-order` belong to the process farima");
    size_t p = has_p ? (size_t)s->ar_order : 0, q = has_q ? (size_t)s->ma_order : 0;
    *wanted = (ss_candidates){.fgn = s->process != FARIMA && !has_p && !has_q,
                              .farima = s->process != FGN,
                              .tuned = s->process == AUTO && !has_p && !has_q,
                              .least_p = p,
                              .most_p = has_p ? p : USUAL_ORDER,
                              .least_q = q,
                              .most_q = has_q ? q : USUAL_ORDER};
    return SS_OK;
}

/* Whoever names a wander, a family or a process means the twin to have it. */
static int kind_of_twin(const ss_fit_settings *s)
{
    if (s->twin != SS_TWIN_AUTO)
        return s->twin;
    if (!isnan(s->wander))
        return SS_TWIN_SPLITTING;
    bool has_order = !isnan(s->ar_order) || !isnan(s->ma_order);
    return s->marginal != 0 || s->process != AUTO || has_order ? SS_TWIN_GAUSSIAN : SS_TWIN_AUTO;
}

ss_status ss_read_fit_settings(const ss_setting *given, ss_fit_settings *s, ss_error *err)
{
    s->axis = ss_unknown_axis();
    SS_TRY(ss_read_axis_settings(&about, given, &s->axis, s, err));
    s->axis.start = s->start;
    ss_choice_word(ss_find_param(&about, "marginal"), s->marginal, s->family, sizeof s->family);
    s->kind_of_twin = kind_of_twin(s);
    s->period_is_time = ss_dimension_given(given, "period") == SS_TIME;
    if (s->twin == SS_TWIN_GAUSSIAN && !isnan(s->wander))
        return SS_FAIL(err, SS_INVALID,
                       "`wander` belongs to a cascade, and not to `twin=gaussian`");
    return choose_candidates(s, &s->candidates, err);
}
