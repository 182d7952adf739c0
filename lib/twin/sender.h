/* A sender makes the traffic of any one source of a model. A sample depends only on the seed and
 * its place. */
#ifndef SS_TWIN_SENDER_H
#define SS_TWIN_SENDER_H

#include "model/model.h"
#include "twin/splitter.h"

/* Each source in turn makes this many samples, which pays for the change from one to the next. */
enum { SS_TWIN_STRETCH = 1 << 16 };

typedef struct ss_sender ss_sender;

/* One of many independent sources. */
typedef struct {
    ss_seed seed;
    uint64_t start; /* the place in its raw series of sample 0 */
    uint64_t shift; /* its place in the pattern, and in any cycle that is not common */
} ss_sender_key;

/* Source 0 has the seed itself, and starts where the pattern does. */
ss_sender_key ss_sender_key_of(ss_seed seed, uint64_t number);

/* Follows the blueprint, or the model's Gaussian part if that is NULL. Both must outlive the
 * source.
 */
ss_status ss_sender_new(ss_sender **source, const ss_model *model, const ss_blueprint *blueprint,
                        ss_error *err);
void ss_sender_free(ss_sender *source);

/* Samples `first` onward. */
ss_status ss_sender_fill(ss_sender *source, ss_sender_key key, uint64_t first, size_t n, double *x,
                         ss_error *err);

/* The same for the sum of a seed's first so many sources. */
ss_status ss_sender_sum(ss_sender *source, ss_seed seed, size_t sources, uint64_t first, size_t n,
                        double *x, ss_error *err);

/* The rest is for tuning a blueprint, in the two steps that ss_sender_fill() takes. The raw values
 * come from the splitter or the process, with the profile; finishing takes them through the curve
 * of scores to the marginals, for up to SS_TWIN_CHUNK at a time, and may read three values more. */
ss_status ss_sender_raw(ss_sender *source, ss_sender_key key, uint64_t first, size_t n, float *raw,
                        ss_error *err);
void ss_sender_finish(const ss_sender *source, uint64_t place, const float *raw, size_t n,
                      double *x);

/* NULL unless the blueprint is a splitting twin. */
ss_splitter *ss_sender_splitter(const ss_sender *source);

/* To be called when the blueprint's curve of scores has changed. */
void ss_sender_refresh(ss_sender *source);

#endif
