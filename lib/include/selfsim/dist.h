/* Marginal distributions, and giving one to a series. */
#ifndef SELFSIM_DIST_H
#define SELFSIM_DIST_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

/* A probability distribution. It does not change once it is made. */
typedef struct ss_dist ss_dist;

/* Returns the description of family number `index`, counting from 0, or NULL past the last. */
const ss_method *ss_dist_family(size_t index);

/* Makes a distribution of the family named, such as "gamma", with the parameters in `settings`.
 * Release it with ss_dist_free(). */
ss_status ss_dist_new(ss_dist **dist, const char *family, const ss_setting *settings,
                      ss_error *err);

/* Makes a distribution from text such as "gamma:shape=2,scale=1". Release it with
 * ss_dist_free(). */
ss_status ss_dist_parse(ss_dist **dist, const char *text, ss_error *err);

/* Makes the distribution that gives each of the n values in x the probability 1/n. The values are
 * copied. Release it with ss_dist_free(). */
ss_status ss_dist_empirical(ss_dist **dist, const double *x, size_t n, ss_error *err);

/* Makes the distribution under which `share[i]` of all values are `value[i]` or less, for n points
 * that are joined by straight lines or by steps. The shares end at 1, or at 100. Release it with
 * ss_dist_free(). */
ss_status ss_dist_cumulative(ss_dist **dist, const double *value, const double *share, size_t n,
                             bool in_steps, ss_error *err);

/* Releases a distribution, which may be NULL. */
void ss_dist_free(ss_dist *dist);

/* Returns the name of the distribution's family. */
const char *ss_dist_name(const ss_dist *dist);

/* Returns the family and its parameters as text, which lasts as long as the distribution. If the
 * family has parameters, ss_dist_parse() can read the text back. */
const char *ss_dist_describe(const ss_dist *dist);

/* Returns the mean, which may be infinite. */
double ss_dist_mean(const ss_dist *dist);

/* Returns the variance, which may be infinite. */
double ss_dist_variance(const ss_dist *dist);

/* Returns the value whose normal score is z: the quantile at the probability that a standard normal
 * is below z. Unlike a probability, a score is precise in both tails. The result is always
 * finite. */
double ss_dist_at_score(const ss_dist *dist, double z);

/* Returns the probability of a value that is y or less. */
double ss_dist_cdf(const ss_dist *dist, double y);

/* A shaper gives a series a new marginal distribution, by replacing each sample with the value that
 * has the same normal score. */
typedef struct ss_shaper ss_shaper;

/* Makes a shaper that gives sample t the marginal cycle[t % period]; for a single marginal, the
 * period is 1. `input` is the marginal that the series has now, which is a normal or a Poisson
 * distribution, or NULL for the standard normal. The seed is used to break ties between Poisson
 * counts. The distributions must outlive the shaper. Release it with ss_shaper_free(). */
ss_status ss_shaper_new(ss_shaper **shaper, const ss_dist *const *cycle, size_t period,
                        const ss_dist *input, ss_seed seed, ss_error *err);

/* Releases a shaper, which may be NULL, but not its distributions. */
void ss_shaper_free(ss_shaper *shaper);

/* Shapes the next n samples of the series, in place. Fails with SS_BAD_DATA if the input should be
 * Poisson and a sample is not a count. */
ss_status ss_shaper_apply(ss_shaper *shaper, double *x, size_t n, ss_error *err);

/* Returns a warning, once, if the input so far plainly lacks the marginal that was stated, and
 * otherwise NULL. It waits for enough samples unless `finished` is true, or the fault is gross. The
 * text lasts as long as the shaper. */
const char *ss_shaper_warning(ss_shaper *shaper, bool finished);

/* Replaces each of the n values in x by the normal score of its rank, so that a shaper can take any
 * series. The seed puts equal values in a random order. */
ss_status ss_normal_scores(double *x, size_t n, ss_seed seed, ss_error *err);

SS_END_DECLS
#endif
