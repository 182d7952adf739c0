/* Twins: traffic without end that is made from a model, to stand in for a measured trace. */
#ifndef SELFSIM_TWIN_H
#define SELFSIM_TWIN_H

#include <selfsim/model.h>

SS_BEGIN_DECLS

typedef struct ss_twin ss_twin;

/* Returns the description of the settings that a twin takes. */
const ss_method *ss_twin_method(void);

/* Leave at zero what is not wanted. */
typedef struct {
    const ss_model *model; /* must outlive the twin */
    const ss_setting *settings;
    ss_seed seed;
    unsigned threads; /* 0 for one on each processor; the samples do not depend on it */
} ss_twin_spec;

/* Gives a twin, which the caller frees with ss_twin_free(). */
ss_status ss_twin_new(ss_twin **twin, const ss_twin_spec *spec, ss_error *err);

/* Frees a twin, which may be NULL. */
void ss_twin_free(ss_twin *twin);

/* Puts n samples in x, starting from sample number `first`. Any stretch can be had at once, in any
 * order, up to sample 2^61. */
ss_status ss_twin_fill(ss_twin *twin, uint64_t first, double *x, size_t n, ss_error *err);

/* Makes the samples from now on those of another stream of the same seed. */
void ss_twin_set_stream(ss_twin *twin, uint32_t stream);

/* Returns each warning about the settings in turn, and NULL past the end. The twin owns the text.
 */
const char *ss_twin_warning(const ss_twin *twin, size_t index);

/* Returns the kind of twin and every setting in force, on one line that the twin owns. */
const char *ss_twin_describe(const ss_twin *twin);

/* A twin of packets comes from a model that was fitted to packets. */
typedef struct ss_packet_twin ss_packet_twin;

/* Returns the description of the settings that it takes. */
const ss_method *ss_packet_twin_method(void);

/* Gives a twin of packets, which the caller frees with ss_packet_twin_free(). It uses one thread.
 */
ss_status ss_packet_twin_new(ss_packet_twin **twin, const ss_twin_spec *spec, ss_error *err);

/* Frees such a twin, which may be NULL. */
void ss_packet_twin_free(ss_packet_twin *twin);

/* Gives the next packets in order of time, which counts from the setting `skip`. A count of 0 is
 * the end of the setting `duration`. ss_model_marks() says what their marks are. */
ss_status ss_packet_twin_read(ss_packet_twin *twin, ss_packet *packets, size_t capacity,
                              size_t *count, ss_error *err);

/* Returns each warning about the settings in turn, and NULL past the end. The twin owns the text.
 */
const char *ss_packet_twin_warning(const ss_packet_twin *twin, size_t index);

/* Returns every setting in force, on one line that the twin owns. */
const char *ss_packet_twin_describe(const ss_packet_twin *twin);

/* A filler cuts any series of work into the packets of a model. */
typedef struct ss_filler ss_filler;

/* The function `take` is given the context, and the packets in order of time. */
typedef struct {
    const ss_model *model; /* must outlive the filler */
    double slot;           /* the seconds from one sample of the series to the next */
    ss_seed seed;
    ss_status (*take)(void *context, const ss_packet *packets, size_t n, ss_error *err);
    void *context;
} ss_filler_spec;

/* Gives a filler, which the caller frees with ss_filler_free(). */
ss_status ss_filler_new(ss_filler **filler, const ss_filler_spec *spec, ss_error *err);

/* Frees a filler, which may be NULL. */
void ss_filler_free(ss_filler *filler);

/* Fills the next n samples, but holds back the last. End the series with a call in which n is 0. */
ss_status ss_filler_write(ss_filler *filler, const double *x, size_t n, ss_error *err);

/* A refiner splits each sum of a coarse series into fine samples, which have a model's bursts. */
typedef struct ss_refiner ss_refiner;

/* Returns the description of the settings that it takes. `split` must be given. */
const ss_method *ss_refiner_method(void);

/* Gives a refiner, which the caller frees with ss_refiner_free(). It uses one thread. */
ss_status ss_refiner_new(ss_refiner **refiner, const ss_twin_spec *spec, ss_error *err);

/* Frees a refiner, which may be NULL. */
void ss_refiner_free(ss_refiner *refiner);

/* Returns the number of fine samples that each sum gives. */
size_t ss_refiner_split(const ss_refiner *refiner);

/* Splits the next n sums into x, which has room for n times that number. `next` is the sum that
 * follows them, and so starts the next call, or NaN at the end of the series. */
ss_status ss_refiner_apply(ss_refiner *refiner, const double *sums, size_t n, double next,
                           double *x, ss_error *err);

/* Returns each warning so far in turn, and NULL past the end. The refiner owns the text. */
const char *ss_refiner_warning(const ss_refiner *refiner, size_t index);

/* Returns the kind of twin and every setting in force, on one line that the refiner owns. */
const char *ss_refiner_describe(const ss_refiner *refiner);

SS_END_DECLS
#endif
