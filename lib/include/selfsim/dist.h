/* Marginal distributions, and giving one to a series. */
#ifndef SELFSIM_DIST_H
#define SELFSIM_DIST_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

typedef struct ss_dist ss_dist;

/* The families in turn; NULL past the end. */
const ss_method *ss_dist_family(size_t index);

ss_status ss_dist_new(ss_dist **dist, const char *family, const ss_setting *settings,
                      ss_error *err);

/* From text such as "gamma:shape=2,scale=1". */
ss_status ss_dist_parse(ss_dist **dist, const char *text, ss_error *err);

/* Each of the n values with probability 1/n. */
ss_status ss_dist_empirical(ss_dist **dist, const double *x, size_t n, ss_error *err);

void ss_dist_free(ss_dist *dist);

const char *ss_dist_name(const ss_dist *dist);

/* The family and its parameters, as ss_dist_parse() takes them if the family has any. */
const char *ss_dist_describe(const ss_dist *dist);

/* Either may be infinite. */
double ss_dist_mean(const ss_dist *dist);
double ss_dist_variance(const ss_dist *dist);

/* The quantile at probability Phi(z), which keeps both tails accurate. Always finite. */
double ss_dist_at_score(const ss_dist *dist, double z);

/* P(Y <= y) */
double ss_dist_cdf(const ss_dist *dist, double y);

typedef struct ss_shaper ss_shaper;

/* Sample t gets the marginal cycle[t % period]. `input` is the marginal that the series has now:
 * normal, Poisson, or NULL for standard normal. The seed spreads Poisson ties. The distributions
 * must outlive the shaper. */
ss_status ss_shaper_new(ss_shaper **shaper, const ss_dist *const *cycle, size_t period,
                        const ss_dist *input, ss_seed seed, ss_error *err);
void ss_shaper_free(ss_shaper *shaper);

/* Shapes the next n samples in place. */
ss_status ss_shaper_apply(ss_shaper *shaper, double *x, size_t n, ss_error *err);

/* Says, once, why the input so far is plainly not what was assumed; otherwise NULL. Until
 * `finished` it waits for enough samples. */
const char *ss_shaper_warning(ss_shaper *shaper, bool finished);

/* Replaces each value by the normal score of its rank, with ties in random order. */
ss_status ss_normal_scores(double *x, size_t n, ss_seed seed, ss_error *err);

SS_END_DECLS
#endif
