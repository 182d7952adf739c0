/* Fitting a model to a measured series, or to packets. */
#ifndef SELFSIM_FIT_H
#define SELFSIM_FIT_H

#include <selfsim/model.h>

SS_BEGIN_DECLS

typedef struct ss_fit ss_fit;

/* Returns the description of the settings that a fit takes. */
const ss_method *ss_fit_method(void);

/* Fits a model to the n samples in x, and checks its twins by simulation. `types` is NULL, or has a
 * letter for the frame type of each sample. The caller frees the fit with ss_fit_free(). The same
 * input always gives the same model. */
ss_status ss_fit_new(ss_fit **fit, const double *x, const char *types, size_t n,
                     const ss_setting *settings, ss_error *err);

/* Is told from time to time what share of a long job is done. It must not call the library. */
typedef struct {
    void (*tell)(void *context, double share);
    void *context;
} ss_watcher;

/* Does what ss_fit_new() does, and tells the watcher, which may be NULL, how far it has come. */
ss_status ss_fit_watched(ss_fit **fit, const double *x, const char *types, size_t n,
                         const ss_setting *settings, const ss_watcher *watcher, ss_error *err);

/* A log collects packets for a fit, in memory that grows only with the number of slots. */
typedef struct ss_packet_log ss_packet_log;

/* Makes an empty log for a fit with these settings. The caller frees it with
 * ss_packet_log_free(). */
ss_status ss_packet_log_new(ss_packet_log **log, const ss_setting *settings, ss_error *err);

/* Frees a log, which may be NULL. */
void ss_packet_log_free(ss_packet_log *log);

/* Adds the next n packets, in order of time. The marks are copied, and may gain words from one call
 * to the next. */
ss_status ss_packet_log_add(ss_packet_log *log, const ss_packet *packets, size_t n,
                            const ss_marks *marks, ss_error *err);

/* Fits the work in each slot and the packets within a slot, and checks twins of those packets.
 * `start` is when time 0 was, in seconds since 1970, or NaN. The watcher may be NULL. The caller
 * frees the fit with ss_fit_free(). */
ss_status ss_fit_packets(ss_fit **fit, ss_packet_log *log, double start, const ss_watcher *watcher,
                         ss_error *err);

/* Fits a model to n flows in order of time, and tunes its twins to their slowdown on a shared link.
 * The flows are fitted as packets too, so the other arguments are as above. */
ss_status ss_fit_flows(ss_fit **fit, const ss_flow *flows, size_t n, const ss_setting *settings,
                       double start, const ss_watcher *watcher, ss_error *err);

/* Returns whether a trend was taken out of the series before it was fitted. */
bool ss_fit_has_trend(const ss_fit *fit);

/* Frees a fit and its model. The fit may be NULL. */
void ss_fit_free(ss_fit *fit);

/* Returns the fitted model, which the fit owns. */
const ss_model *ss_fit_model(const ss_fit *fit);

/* How the marginal of one frame type fits. */
typedef struct {
    char type; /* its letter, or '*' if the samples have no types */
    const ss_dist *dist;
    size_t n;
    double mean, sd; /* of the samples */
    double distance; /* Kolmogorov and Smirnov's, between the samples and `dist` */
} ss_marginal_fit;

/* A correlation that was tried. */
typedef struct {
    char name[32]; /* as from ss_process_name() */
    double hurst;
    double burstiness_error; /* the typical ln(model's / trace's variance of block means) */
    double bic;              /* less the least of all; NaN if tuned */
    double beran_p;          /* the chance of so poor a fit if the model is right; NaN if tuned */
    bool tuned;              /* to the burstiness, and not fitted by likelihood */
    bool chosen;
} ss_correlation_fit;

/* A kind of twin that was checked. An error is the worst ratio of twin to trace, either way up,
 * less
 * 1. */
typedef struct {
    const char *name; /* "gaussian", "gaussian+cycle" or "cascade" */
    double capacity_error, sd_error;
    double mean_error; /* with its sign */
    bool chosen;
} ss_twin_fit;

/* One figure of the trace beside that of the chosen twins, as ssfit(1) defines them. What does not
 * apply is NaN. */
typedef struct {
    const char *panel; /* such as "marginal", "variance" or "capacity" */
    double buffer, loss;
    double x; /* a probability, a number of samples, a load, or the buffer in mean samples */
    double trace, twin;
    double lo, hi;   /* the least and the greatest of single twins */
    bool few_bursts; /* the trace's capacity rests on one or two bursts */
} ss_comparison;

/* Returns the marginal of each frame type in turn, and NULL past the end. The fit owns it. */
const ss_marginal_fit *ss_fit_marginal_at(const ss_fit *fit, size_t index);

/* Returns each correlation that was tried, and NULL past the end. The fit owns it. */
const ss_correlation_fit *ss_fit_correlation_at(const ss_fit *fit, size_t index);

/* Returns each kind of twin that was checked, and NULL past the end. The fit owns it. A series with
 * negative samples has none. */
const ss_twin_fit *ss_fit_twin_at(const ss_fit *fit, size_t index);

/* Returns each comparison in turn, and NULL past the end. The fit owns it. */
const ss_comparison *ss_fit_comparison_at(const ss_fit *fit, size_t index);

/* Returns the share of the frames that follow their commonest pattern, or the one that was given.
 * It is NaN if no types were given. */
double ss_fit_gop_share(const ss_fit *fit);

/* Returns the findings as lines for people. The fit owns the text. */
const char *ss_fit_report(const ss_fit *fit);

/* Returns the last part of that text, which says how good the twins are. The fit owns it. */
const char *ss_fit_summary(const ss_fit *fit);

/* Returns each warning in turn, and NULL past the end. The fit owns the text. */
const char *ss_fit_warning(const ss_fit *fit, size_t index);

SS_END_DECLS
#endif
