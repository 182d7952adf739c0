#include "est/verdict.h"

#include "core/units.h"

/* Normal scores, which chance exceeds in 2.5%, 1%, 0.6% and 0.13% of series. The first gives the
 * 95% interval, on which a verdict rests whatever confidence is printed. The others are for second
 * opinions, which should seldom overturn a right answer. */
#define SCORE 1.96
#define FAINT_SCORE 2.33
#define MODEL_SCORE 2.5
#define SURE_SCORE 3.0

/* The interval must start above the first for long memory, and below the second for short. With
 * the standard error of 0.02 that 2^15 samples give, short memory then passes for long only if it
 * is three errors out. The gap is there so that no near miss flips one answer to the other. */
#define LEAST_LONG 0.52
#define MOST_NEAR_HALF 0.51
/* Short memory must rule out this H, the low end of what is usually reported for traffic. */
#define MOST_SHORT 0.7
/* No stationary H reaches 1, but the interval of one near it may, by its half-width. */
#define MOST_STATIONARY 1.1

/* Standard errors. The first is twice that of FGN at 2^15 samples, and calls for a second opinion.
 * At the other, 0.5 and MOST_SHORT are a mere MODEL_SCORE errors apart. */
#define VAGUE 0.04
#define VERY_VAGUE 0.08

/* The level of each test of a FARIMA model, which is dropped only if it plainly fails. */
#define MISFIT_LEVEL 1e-3
/* Short memory must die out this often in the series, or a running sum would pass for it. For a
 * random walk the count is Dickey and Fuller's statistic, whose 1% point is about half of this. */
#define LEAST_TURNOVERS 40.0

/* Counts are sparse if this share of them is at the least value, as for a Poisson mean below 1.4.
 * Their noise then rivals their mean, and can hide swings of the rate that would matter to a link.
 * Short memory must rule out those whose standard deviation is this share of the mean. */
#define SPARSE 0.25
#define SWING 0.3

/* A power law is shown only over this ratio of scales, which is more than five octaves. */
enum { LEAST_SCALES = 40 };
enum { NAMED_SHIFTS = 4, NAMED_CYCLES = 3 };

typedef struct {
    const ss_acyclic *series;
    ss_local_fit fit, wide; /* the robust one, and a plain one over the usual range */
    ss_shifts shifts;
    ss_spectral_fit whole; /* the best FARIMA, if one fits; else its H is NaN */
    ss_series ranks;       /* filled only to confirm short memory */
    double slot;
    ss_notes *sentences;
} findings;

#define SAY(c, ...) ss_add_note((c)->sentences, SS_CAUSE_OTHER, __VA_ARGS__)

static const char *length_of(const findings *c, double samples, char text[SS_LENGTH_TEXT_SIZE])
{
    ss_name_length(isnan(c->slot) ? round(samples) : samples * c->slot, !isnan(c->slot), text);
    return text;
}

/* Slow short memory leaves few frequencies to the local fit, while a model of the whole spectrum
 * can use them all. */
static ss_status fit_whole_spectrum(findings *c, ss_error *err)
{
    static const size_t orders[][2] = {{1, 0}, {1, 1}, {2, 0}, {2, 1}};
    const size_t n = c->series->n, most_parameters = 4;
    double least = INFINITY;
    for (size_t i = 0; i < SS_LENGTH(orders) && n >= most_parameters * SS_LEAST_SAMPLES; i++) {
        ss_spectral_fit fit = {.shape = SS_SHAPE_FARIMA,
                               .arma = {.p = orders[i][0], .q = orders[i][1]}};
        SS_TRY(ss_whittle_fit(&fit, c->series->power, n, (n - 1) / 2, err));
        double bic = fit.deviance + (double)(fit.arma.p + fit.arma.q) * log((double)n);
        double turnovers = (double)n * (1 - fit.arma.ar[0] - (fit.arma.p > 1 ? fit.arma.ar[1] : 0));
        if (bic < least && turnovers > LEAST_TURNOVERS &&
            ss_misfit_probability(&fit) > MISFIT_LEVEL &&
            ss_octave_misfit_probability(&fit, c->series->power, n) > MISFIT_LEVEL) {
            least = bic;
            c->whole = fit;
        }
    }
    return SS_OK;
}

static ss_answer judge_level(findings *c, const ss_series *series)
{
    const ss_shifts *s = &c->shifts;
    if (s->explained) {
        char places[256] = "";
        for (size_t i = 0; i < s->count && i < NAMED_SHIFTS; i++)
            ss_append(places, sizeof places, "%sby %+.3g after sample %zu", i ? ", " : "",
                      s->shift[i].size, s->shift[i].at);
        SAY(c, "The mean shifts in %zu place%s: %s%s.", s->count, s->count > 1 ? "s" : "", places,
            s->count > NAMED_SHIFTS ? ", and less clearly elsewhere" : "");
        if (!isnan(s->rest.hurst))
            SAY(c,
                "Shifts pass for long memory. Without them H is %.2f, with a standard error of "
                "%.2g.",
                s->rest.hurst, s->rest.se);
        return SS_SHIFTS;
    }
    if (c->fit.hurst - SCORE * c->fit.se > 1 && ss_is_like_running_sum(series, c->series->x)) {
        SAY(c, "H is above 1 and each step is small, as in a running sum or a counter; `diff` "
               "analyses the increments.");
        return SS_CUMULATIVE;
    }
    SAY(c, "The level drifts more than a stationary series allows, and not in a few clean steps. "
           "That may be a trend, a cycle longer than a third of the series, or memory too slow for "
           "its length.");
    return SS_UNDECIDED;
}

static ss_answer judge_range(findings *c)
{
    double hurst = c->fit.hurst, lo = hurst - SCORE * c->fit.se, hi = hurst + SCORE * c->fit.se;
    bool model_is_short = c->whole.hurst - MODEL_SCORE * c->whole.se <= 0.5;
    /* Slow short memory makes the local fit vague and too high, so only a drift counts then. */
    bool fit_objects = hurst - SURE_SCORE * c->fit.se >= (c->fit.se > VERY_VAGUE ? 1 : 0.5);
    if (model_is_short && c->whole.hurst + SCORE * c->whole.se < MOST_SHORT && !fit_objects) {
        SAY(c,
            "A model with short memory alone fits the whole spectrum; allowed long memory too, it "
            "gives H = %.2f, with a standard error of %.2g.",
            c->whole.hurst, c->whole.se);
        return SS_SHORT_MEMORY;
    }
    if (lo <= LEAST_LONG && c->fit.se > VERY_VAGUE &&
        c->wide.hurst - SURE_SCORE * c->wide.se > 0.5) {
        SAY(c, "The series is strongly correlated at shorter scales, but too short to tell whether "
               "that goes on at the longest.");
        return SS_UNDECIDED;
    }
    if (lo <= LEAST_LONG) {
        bool narrow = hi < MOST_SHORT && lo <= MOST_NEAR_HALF;
        SAY(c, narrow ? "H is not above 0.5 by more than its error, as when bursts average out."
                      : "The series is too short to tell H from 0.5, or to rule out long memory.");
        return narrow ? SS_SHORT_MEMORY : SS_UNDECIDED;
    }
    bool near_one = hurst >= 1 || hi > MOST_STATIONARY;
    if (near_one || model_is_short || c->fit.m < LEAST_SCALES) {
        SAY(c, near_one ? "The series is so strongly correlated that H may be 1 or more, so it "
                          "cannot be told from one whose level drifts."
                        : "The series is correlated, but too short to show that this goes on at "
                          "longer scales.");
        return SS_UNDECIDED;
    }
    SAY(c, "H is above 0.5, and no shift of the mean accounts for that.");
    return SS_LONG_MEMORY;
}

/* Noise pulls every estimate towards 0.5, so long memory is sought beneath it too. Wild samples and
 * heavy tails are noise that the ranks are free of. */
static ss_status confirm_short_memory(findings *c, ss_series *series, ss_answer *answer,
                                      ss_error *err)
{
    const ss_acyclic *ranks;
    ss_local_fit steady;
    ss_faint_fit plain, ranked;
    double swing = SWING * (series->offset + ss_series_mean(series) - series->extent.min);
    SS_TRY(ss_series_rank(series, &c->ranks, err));
    SS_TRY(ss_series_without_cycles(&c->ranks, &ranks, err));
    SS_TRY(ss_fit_faint_memory(c->series, c->fit.m, MOST_SHORT, swing * swing, &plain, err));
    /* A burst of wild samples narrows the steady range of the series, but not that of the ranks. */
    size_t m = ss_fit_steady_range(ranks, &steady) && steady.m > c->fit.m ? steady.m : c->fit.m;
    SS_TRY(ss_fit_faint_memory(ranks, m, MOST_SHORT, 0, &ranked, err));
    double lowest = (double)c->ranks.extent.zeros / (double)series->n;
    if (plain.above_none > FAINT_SCORE)
        SAY(c,
            "But the longest scales have more power than short memory gives them, by %.1f standard "
            "errors. That may be long memory under noise, which pulls H towards 0.5.",
            plain.above_none);
    else if (ranked.above_none > FAINT_SCORE)
        SAY(c,
            "But the ranks of the samples have extra power at the longest scales, by %.1f standard "
            "errors. That may be long memory which the most extreme samples hide.",
            ranked.above_none);
    else if (lowest > SPARSE && plain.below_given < SCORE)
        SAY(c,
            "But the series is so sparse, with %.3g%% of it at its least value, that its noise "
            "could hide long memory in which the rate swings by %.0f%%. A longer series would "
            "tell.",
            100 * lowest, 100 * SWING);
    else
        return SS_OK;
    *answer = SS_UNDECIDED;
    return SS_OK;
}

static void describe_cycles(findings *c)
{
    for (size_t i = 0; i < c->series->cycles && i < NAMED_CYCLES; i++) {
        const ss_cycle *cycle = &c->series->cycle[i];
        if (i > 0 && cycle->share <= SS_STRONG_CYCLE)
            continue;
        char within[64] = "";
        if (round(cycle->period / cycle->strongest) > 1)
            ss_append(within, sizeof within, ", with its strongest part every %.4g,",
                      cycle->strongest);
        SAY(c, "A period of about %.4g samples%s holds %.2g%% of the variance, and was taken out.",
            cycle->period, within, 100 * cycle->share);
    }
}

static ss_status weigh(findings *c, ss_series *series, double z, ss_answer *answer, ss_error *err)
{
    double n = (double)series->n, tail;
    SS_TRY(ss_series_without_cycles(series, &c->series, err));
    SS_TRY(ss_fit_robustly(c->series, series->threads, &c->fit, err));
    ss_fit_locally(c->series, ss_usual_range(series->held), false, &c->wide);
    SS_TRY(ss_find_shifts(c->series, series->threads, &c->shifts, err));
    SS_TRY(ss_series_tail_index(series, &tail, err));
    c->whole.hurst = c->whole.se = NAN;
    if (c->fit.se > VAGUE || c->fit.hurst - SCORE * c->fit.se < MOST_SHORT)
        SS_TRY(fit_whole_spectrum(c, err));

    char from[SS_LENGTH_TEXT_SIZE], to[SS_LENGTH_TEXT_SIZE];
    describe_cycles(c);
    SAY(c,
        "The verdict is about the longest scales, from %s to %s, where the spectrum gives an H "
        "between %.2f and %.2f.",
        length_of(c, n / (double)c->fit.m, from), length_of(c, n, to), c->fit.hurst - z * c->fit.se,
        c->fit.hurst + z * c->fit.se);
    bool drifts = c->fit.hurst - SCORE * c->fit.se > 1 && !(c->whole.hurst < MOST_SHORT);
    *answer = c->shifts.explained || drifts || (c->shifts.too_steep && c->shifts.qu > SS_QU_LIMIT)
                  ? judge_level(c, series)
                  : judge_range(c);
    if (*answer == SS_SHORT_MEMORY)
        SS_TRY(confirm_short_memory(c, series, answer, err));
    char wild[SS_WILD_TEXT_SIZE];
    if (ss_name_wild_samples(series, wild))
        SAY(c, "About %s.", wild);
    if (c->shifts.qu > SS_QU_LIMIT)
        SAY(c,
            "Qu's test finds more power at the longest scales than one power law over a wider "
            "range allows (W = %.1f, against 1.5 at the 1%% level).",
            c->shifts.qu);
    if (tail < SS_FINITE_VARIANCE)
        SAY(c,
            "The tail is so heavy (index about %.2g) that the variance may be infinite, and H then "
            "means little.",
            tail);
    return SS_OK;
}

ss_status ss_judge_memory(ss_series *series, double slot, double z, const ss_notes *lead,
                          ss_judgement *judgement, ss_error *err)
{
    static const char *const names[] = {[SS_UNDECIDED] = "undecided",
                                        [SS_LONG_MEMORY] = "long-memory",
                                        [SS_SHORT_MEMORY] = "short-memory",
                                        [SS_SHIFTS] = "shifts",
                                        [SS_CUMULATIVE] = "cumulative"};
    ss_answer answer;
    judgement->sentences.count = 0;
    findings c = {.slot = slot, .sentences = &judgement->sentences};
    ss_status status = weigh(&c, series, z, &answer, err);
    ss_series_release(&c.ranks);
    SS_TRY(status);
    for (size_t i = 0; i < SS_LENGTH(judgement->evidence); i++)
        judgement->evidence[i] = i < lead->count
                                     ? ss_note_at(lead, i)
                                     : ss_note_at(&judgement->sentences, i - lead->count);
    judgement->verdict =
        (ss_verdict){.answer = answer, .name = names[answer], .evidence = judgement->evidence};
    return SS_OK;
}
