/* One source of a twin, its parts, and the settings that twins share. */
#pragma once

#include "core/random.h"
#include "model/model.h"

#include <selfsim/generate.h>

/* The random numbers of a twin. These numbers fix what seeds give. */

/* Split l draws from part l. */
enum { SS_USE_TWIN = 128, SS_PART_RANKS = 64, SS_PART_START = 65, SS_PART_SOURCES = 66 };

/* The packets of each block of slots have their own random numbers. A source that is scaled up
 * fills its slots several times, each with a seed from the part of layers. */
enum { SS_USE_SLOT_PACKETS = 130, SS_PART_LAYERS = 67, SS_PART_PHASE = 68 };

/* A refiner chooses its pieces by one sequence, and takes the seed of its twin from a part. */
enum { SS_USE_REFINING = 131, SS_PART_PIECES = 69 };

static inline void ss_twin_block(ss_seed seed, uint32_t part, uint64_t block, uint64_t words[2])
{
    ss_address at = ss_address_of(seed, SS_USE_TWIN, part);
    ss_kernels()->bits(&at, block, 1, 1, words);
}

/* The top level of a splitting twin. An epoch is a run of blocks about as long as the trace. Its
 * blocks take one value from each equal slice of their marginal, in the order of a Gaussian series,
 * so that every epoch has the trace's share of busy and quiet spells. The epoch's mean of that
 * series then moves its whole level a little, which carries the long memory on to all longer
 * scales. */

typedef struct {
    bool made;
    ss_seed seed;
    uint64_t number;
    double rank[SS_MOST_TOP_BLOCKS], score; /* ranks are in (0, 1) */
} ss_epoch;

typedef struct {
    const ss_splitting *splitting;
    ss_generator *order;
    double sum_sd; /* of an epoch of that series */
    ss_epoch kept[2];
} ss_epochs;

/* They start zeroed, and are to be released even on failure. */
ss_status ss_epochs_init(ss_epochs *epochs, const ss_blueprint *blueprint, ss_error *err);
void ss_epochs_release(ss_epochs *epochs);

/* The means of n top blocks, from number `first`. */
ss_status ss_epochs_fill(ss_epochs *epochs, ss_seed seed, uint64_t first, size_t n, float *x,
                         ss_error *err);

/* The variance of a sum of `count` samples, where count <= SS_MOST_TOP_BLOCKS. */
ss_status ss_variance_of_sum(const ss_process *process, size_t count, double *variance,
                             ss_error *err);

/* Runs a splitting twin. A value depends only on the seed and its place. */

enum { SS_TWIN_CHUNK = 4096 };

typedef struct ss_splitter ss_splitter;

/* The blueprint must outlive it. */
ss_status ss_splitter_new(ss_splitter **splitter, const ss_blueprint *blueprint, ss_error *err);
void ss_splitter_free(ss_splitter *splitter);

/* To be called when the curves of the blueprint have changed. */
void ss_splitter_refresh(ss_splitter *splitter);

/* The means of n blocks of 2^level samples, as the split above leaves them, for n <= SS_TWIN_CHUNK.
 * A series starts at a random place within a top block. */
ss_status ss_splitter_fill(ss_splitter *splitter, ss_seed seed, size_t level, uint64_t first,
                           size_t n, float *x, ss_error *err);

/* A sender makes the traffic of any one source of a model. A sample depends only on the seed and
 * its place. */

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

/* How many sources of a model there are, how large they are, and how they keep time. */

typedef struct {
    double sources, scale, mean;
    bool gaussian;
    int cycle; /* an ss_sharing, or SS_NO_CHOICE */
} ss_traffic_settings;

/* For a struct that starts with the one above. */
// clang-format off
#define SS_CYCLE_OPTION \
    {"cycle", SS_CHOICE_AT(ss_traffic_settings, cycle), "common|own", NULL, \
     "whether sources go through the model's cycle together"}

#define SS_TRAFFIC_OPTIONS \
    {"sources", SS_WHOLE_AT(ss_traffic_settings, sources), "[1, 1e6]", "1", \
     "add up this many independent sources"}, \
    SS_CYCLE_OPTION, \
    {"scale", SS_REAL_AT(ss_traffic_settings, scale), "[1e-100, 1e100]", NULL, \
     "multiply the work by this"}, \
    {"mean", SS_QUANTITY_AT(ss_traffic_settings, mean, SS_RATE | SS_SIZE), "[1e-100, 1e100]", NULL, \
     "scale the work to this mean in all, such as 80Mbit/s or 20/s"}, \
    {"gaussian", SS_FLAG_AT(ss_traffic_settings, gaussian), NULL, NULL, \
     "use the model's Gaussian part, even if it has a better twin"}

#define SS_TWIN_SLOT_OPTION(type) \
    SS_SLOT_PARAM(type, NULL)
// clang-format on

/* Sets whichever of the scale and the mean was not given. A mean such as 20/s counts the packets
 * of a model that has them. */
ss_status ss_settle_scale(ss_traffic_settings *settings, const ss_setting *given,
                          const ss_model *model, ss_error *err);

/* Returns the blueprint that the sources follow, which is a copy in `room` that owns nothing, or
 * NULL for the Gaussian part. Notes what was assumed of the cycle, and checks the slot. */
const ss_blueprint *ss_settle_blueprint(const ss_traffic_settings *settings, double slot,
                                        const ss_model *model, ss_blueprint *room,
                                        ss_notes *warnings);

/* The word for users. The blueprint may be NULL. */
static inline const char *ss_kind_of_twin(const ss_blueprint *blueprint)
{
    return blueprint && blueprint->splitting.splits ? "cascade" : "gaussian";
}
