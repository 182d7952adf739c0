/* A pool of one twin's samples, from which many sources are drawn. */
#pragma once

#include "loss/bursts.h"

/* A pool is a stored sample of one source of a twin: independent streams, joined in a circle. Each
 * of many sources can then be a random place in it, which costs far less than making it anew, and
 * the busy places can be favoured. Sources that have a cycle in common take places of one phase. */

enum {
    SS_POOL_STREAMS = 64,
    SS_POOL_HORIZON = 1 << 16, /* no stream is shorter */
    SS_POOL_LENGTHS = 48,
    SS_POOL_CLASSES = 256,
    SS_POOL_BLOCK = 64,
};

#define SS_NO_TIME SIZE_MAX

/* The windows of one length that end at each place, in equal classes by the work that they hold. */
typedef struct {
    size_t length;
    double least, density;              /* class = (work - least) density */
    uint32_t (*count)[SS_POOL_CLASSES]; /* for each phase */
    uint8_t *highest;                   /* the class in each block of each stream */
} ss_windows;

struct ss_pool {
    size_t span;   /* of a stream, in whole periods */
    double *total; /* the work up to and with each place; two spans come before place 0 */
    /* The times of a span in order of phase. Each phase fills whole blocks, with SS_NO_TIME. */
    size_t phases, *time, *first_block;
    double *share; /* of the time, for each phase */
    ss_windows windows[SS_POOL_LENGTHS];
    size_t lengths;
};

/* It starts zeroed, and is to be released even on failure. */
ss_status ss_pool_init(ss_pool *pool, const ss_traffic *traffic, ss_error *err);
void ss_pool_release(ss_pool *pool);

/* The work of one source in a slot. */
double ss_pool_mean(const ss_pool *pool);

/* A place, as a pointer to the total there. */
static inline const double *ss_pool_place(const ss_pool *pool, size_t stream, size_t time)
{
    return pool->total + (stream + 2) * pool->span + time;
}

static inline int ss_class_at(const ss_windows *w, const double *place)
{
    return (int)((*place - *(place - w->length) - w->least) * w->density);
}

/* A burst in a pool. Each source takes a place of one phase, with a chance in proportion to
 * exp(theta class), by the class of the window that ends there. Theta is such that their mean work
 * in that window just overflows the buffer. */

typedef struct {
    const ss_windows *windows;
    size_t phase;
    double theta;
    int top;         /* the highest class that the phase has */
    double log_mean; /* of exp(theta (class - top)) over the phase */
    double cost;     /* about -ln of its chance in that phase; infinite if it cannot overflow */
} ss_tilt;

/* Fills in the tilt for its windows and its phase, taking its theta as a first guess. It may give
 * up once it is sure that the cost is above `hopeless`. */
void ss_shape_tilt(const ss_traffic *traffic, ss_question question, double hopeless, ss_tilt *tilt);

/* The share of the burst's extra work that comes from windows as rare as the two worst of the
 * fitted trace. */
double ss_tilt_beyond_trace(const ss_traffic *traffic, const ss_tilt *tilt);

/* Adds `weight` times what each stream does to the rate that one source needs in such a burst. */
void ss_add_influence(const ss_pool *pool, const ss_tilt *tilt, double weight,
                      double influence[SS_POOL_STREAMS]);

/* The law by which a replication picks the places of its sources in a pool: a mixture of tilts of
 * every length and phase. The replication is then weighted by the chance of those places under an
 * even choice, over their chance under the mixture. */

typedef struct {
    ss_tilt tilt;
    double chance;
    double *bound; /* over the blocks of its phase, the running sum of their highest tilts */
} ss_pick;

typedef struct {
    const ss_traffic *traffic;
    ss_pick *pick; /* in order of phase; each phase starts with an even choice */
    size_t count;
} ss_picker;

/* Bursts have up to `longest` slots, so with 0 the choice is even. It starts zeroed, and is to be
 * released even on failure. */
ss_status ss_picker_init(ss_picker *picker, const ss_traffic *traffic, ss_question question,
                         size_t longest, ss_error *err);
void ss_picker_release(ss_picker *picker);

/* Gives each source a place, and says which component did. */
const ss_pick *ss_pick_places(const ss_picker *picker, ss_rng *rng, const double **places);

double ss_weigh_places(const ss_picker *picker, const ss_pick *pick, const double *const *places);

/* How far the pool can be relied on for bursts of up to `longest` slots. */
ss_status ss_judge_pool(const ss_traffic *traffic, ss_question question, size_t longest,
                        ss_pool_doubt *doubt, ss_error *err);

/* A rough look at the bursts of all sources, which shows how to go about a question. */

/* A burst that costs this much more than the cheapest adds nothing that can be measured. */
#define SS_NEGLIGIBLE_COST 8.0

typedef struct {
    double cost;   /* of the cheapest */
    size_t length; /* of the longest that is about as cheap, and cheaper than its neighbours */
    size_t steady; /* so many slots at the end of any cheap burst add only about 2 to its cost */
    bool jumps; /* for a tail: some cheap burst is far shorter than the time that it takes to drain
                 */
} ss_survey;

ss_survey ss_survey_bursts(const ss_traffic *traffic, ss_question question);
