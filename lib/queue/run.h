/* The parts of one run of a queue, in the order in which they are needed. */
#pragma once

#include "queue/future.h"
#include "queue/quantile.h"
#include "queue/search.h"

/* What is asked of a set of queues, checked and fixed before the first arrival. */

typedef struct {
    const ss_queue_type *type;
    ss_queue_settings settings;
    const ss_dist *service; /* or NULL */
    bool gives[SS_MEASURES];
    bool is_pool, counts_waiting;
    ss_row_style style;

    /* A target asks for the least of something at which this share is lost, or else is late. */
    ss_metric sought;  /* as ss_queue_answer() gives it */
    double target;     /* NaN if there is none */
    ss_measure judged; /* SS_LOST, or the delay that must meet the deadline */
    double deadline;   /* in the queue's unit of time, or 0 */

    bool looks_ahead;
    double growth; /* as from ss_read_growth() */
    double limit;  /* the rate or the servers that may run out, which are then sought, or NaN */
} ss_queue_plan;

/* Its settings are to be released, even on failure. */
ss_status ss_queue_plan_init(ss_queue_plan *plan, const ss_queue_type *type,
                             const ss_queue_spec *spec, ss_error *err);

/* The mean of the service distribution, or 1 if there is none. */
double ss_mean_service(const ss_queue_plan *plan);

/* The measure whose precision ends a run. */
ss_measure ss_stopping_measure(const ss_queue_plan *plan, double buffer);

/* The rate that the settings fix, or NaN if it depends on the whole input. */
ss_status ss_planned_rate(const ss_queue_plan *plan, double *rate, ss_error *err);

/* The least rate, servers or burst for a target. The arrivals go through the feeder, which is then
 * rewound. */

/* Random service counts at its mean. */
ss_status ss_measure_work(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                          double *work, double *time, ss_error *err);

/* The mean work in a unit of time, which must be above 0. */
ss_status ss_measure_demand(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                            double *demand, ss_error *err);

/* The server's rate, servers or burst, whichever is sought. */
double ss_sought(const ss_queue_plan *plan, ss_server server);

/* The mean of what is sought, which for a burst is the work of one of so many arrivals a unit of
 * time. */
double ss_usual_need(const ss_queue_plan *plan, const ss_server *server, double demand,
                     double pace);

/* The least of it at which an unused server meets the target. Arrivals that are only a part of the
 * input may miss it as far as they must. */
ss_status ss_search_need(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals part,
                         ss_server server, ss_rate_search wanted, double *need, ss_error *err);

/* Gives the server that for the whole input, or what keeps up with its demand if that is more.
 * `by_erlang` gets the servers that Poisson arrivals would need, or NaN. */
ss_status ss_meet_target(const ss_queue_plan *plan, ss_feeder *feeder, ss_arrivals all,
                         double demand, ss_server *server, double *by_erlang, ss_error *err);

/* The capacities, servers or bursts that the parts of a queue's input need, and the rows that
 * follow from them. */

/* For one buffer. Work is counted over the queue's unit of time. */
typedef struct {
    ss_by_part capacity;
    ss_past past;
} ss_history;

/* The server has its capacity for the whole input, whose demand is given, and is unused. */
ss_status ss_measure_history(ss_history *history, const ss_queue_plan *plan, ss_feeder *feeder,
                             ss_arrivals all, double demand, const ss_server *server,
                             ss_error *err);

/* Adds the rows about later traffic, and those of the parts if they are asked for.
 * `now` is the row of the present capacity. */
ss_status ss_add_history(ss_results *results, const ss_history *history, const ss_queue_plan *plan,
                         ss_queue_result now, ss_error *err);

/* Whether the work has so heavy a tail that a run has not yet seen what decides its results.
 *
 * One job of size S causes a loss in proportion to S, so the variance of a loss needs the second
 * moment of S. With an infinite buffer it delays some S others by some S each, so a mean wait needs
 * the second moment and its variance the fourth. */

/* Of a distribution's moment of this order, the share that comes from values too rare to expect in
 * n draws. It is 1, nearly, if the moment is infinite. */
double ss_unseen_share(const ss_dist *dist, int order, double n);

enum { SS_LARGEST_KEPT = 128 };

/* The largest values of a stream. */
typedef struct {
    double value[SS_LARGEST_KEPT]; /* in falling order */
} ss_largest;

/* Hill's estimate of the tail index of the excesses over the mean; moments below it are finite. */
double ss_tail_index(const ss_largest *largest, double mean);

/* What has been seen of the arrivals, whatever the queues made of them. */

typedef struct {
    double gap, pace;       /* the last gap, and the last that came twice in a row */
    double since, shortest; /* the time for which that pace has held, and the least of any */
    uint64_t repeats, changes;
} ss_paces;

typedef struct {
    ss_batches batches;
    ss_paces paces;
    ss_largest largest; /* of the work */
    bool keeps_squares;
    double first_work; /* the squares are about this */
    uint64_t n;
} ss_input;

/* The variance of the work can be had only with `keep_squares`. The batches are to be released. */
ss_status ss_input_init(ss_input *input, bool keep_squares, ss_error *err);

/* The chunk must fit the current batch. Returns the extent of its work. With `unit_time`, every
 * time in it is 1. */
ss_extent ss_input_add(ss_input *input, ss_chunk in, bool unit_time);

double ss_input_work(const ss_input *input);
double ss_input_time(const ss_input *input);
double ss_input_variance(const ss_input *input);

/* The measured load on a server of this rate. */
double ss_input_load(const ss_input *input, double rate);

/* Whether the work or the times stay correlated over long stretches. */
ss_status ss_input_is_correlated(const ss_input *input, bool *correlated, ss_error *err);

/* The longer memory of those two, as ss_batches_memory() gives it. */
ss_status ss_input_memory(const ss_input *input, double *memory, ss_error *err);

/* The standard error of the measured load, as a share of it. */
double ss_input_load_error(const ss_input *input, double memory);

/* Packets that were spread evenly over slots keep one pace through each. If those that were noted
 * do so, this gives the length of a slot, and otherwise 0. */
void ss_input_note_paces(ss_input *input, ss_chunk in);
double ss_input_pace(const ss_input *input);

/* Output analysis: intervals for the ratio of two sums of a correlated series. */

typedef enum { SS_BATCH_MEANS, SS_SPECTRAL } ss_analysis_kind;

/* The interval reaches `below` and `above` from the value; both are NaN where there is none. */
typedef struct {
    double value, below, above;
    ss_remark remark;
} ss_interval;

/* One queue, of one buffer size, and what has been seen of it. */

/* So many busy periods with a loss are needed to say what such periods are like. */
enum { SS_LEAST_BURSTS = 10 };

/* The sums of each class of flows follow those of the tail levels. */
enum { SS_MOST_CLASSES_OF_FLOWS = 16 };
enum { SS_CLASS_RESPONSE, SS_CLASS_SLOWDOWN, SS_CLASS_FLOWS, SS_CLASS_SUMS };

static inline size_t ss_class_column(const ss_queue_settings *settings, size_t class, size_t sum)
{
    return SS_FIRST_TAIL + settings->tail.count + SS_CLASS_SUMS * class + sum;
}

static inline size_t ss_classes_of(const ss_queue_settings *settings)
{
    return settings->classes.count + (settings->classes.count > 0);
}

typedef struct {
    const ss_queue_plan *plan;
    ss_server server;
    ss_batches batches;                    /* since the transient */
    double total[SS_FIRST_TAIL];           /* since the start */
    double *sums;                          /* of the last chunk */
    ss_quantile_table *table[SS_MEASURES]; /* where quantiles are wanted */
    uint64_t bursts;                       /* busy periods with a loss, since the start */
    bool in_burst;
    double busy_for;                /* the time since the queue was empty, with `time-scale` */
    ss_quantile_table *lost_by_age; /* that time, weighed by what was lost at it */
    ss_history history;             /* if the plan looks ahead */
    double by_erlang;
    ss_quantile_table (*class_table)[SS_CLASS_FLOWS]; /* for each class, if quantiles are wanted */
} ss_station;

/* The plan must outlive the station, which is to be released even on failure. */
ss_status ss_station_init(ss_station *s, const ss_queue_plan *plan, double buffer, ss_error *err);
void ss_station_release(ss_station *s);

/* Runs a chunk, whose work has this extent, through the queue. */
ss_status ss_station_serve(ss_station *s, ss_chunk in, ss_extent work, ss_outcome *out,
                           ss_error *err);

/* How many values of a measure the last chunk gave. */
size_t ss_station_observed(const ss_station *s, ss_measure measure);

/* Forgets the first batches, or with SIZE_MAX all that was seen. Quantiles start afresh. */
void ss_station_forget(ss_station *s, size_t batches);

/* A station's means with their intervals, and how far each interval can be trusted. */

/* What the arrivals show, which holds for every station. */
typedef struct {
    const ss_input *input;
    bool correlated;
    double memory;                                 /* 0 unless it is */
    bool lacks_second_moment, lacks_fourth_moment; /* so far, by ss_largest */
} ss_evidence;

ss_status ss_weigh_input(const ss_queue_plan *plan, const ss_input *input, ss_evidence *evidence,
                         ss_error *err);

/* The mean of a measure, or of a later column. For SS_LOST it is the loss ratio. */
ss_status ss_judge_mean(const ss_station *s, const ss_evidence *evidence, size_t column,
                        ss_interval *interval, ss_error *err);

/* The ratio of two columns. */
ss_status ss_judge_ratio(const ss_station *s, const ss_evidence *evidence, size_t top,
                         size_t bottom, ss_interval *interval, ss_error *err);

/* Sequential steady-state simulation: delete the transient, then stop once every buffer's interval
 * has been trusted and narrow enough at two checks in a row. */

typedef struct {
    uint64_t next_check, deleted; /* counted in arrivals */
    bool past_transient, passed_last_check, reached, done;
} ss_stopping;

ss_stopping ss_stopping_start(const ss_queue_settings *settings);

/* To be called when `next_check` arrivals have been served. */
ss_status ss_stopping_check(ss_stopping *stop, ss_station *stations, size_t count,
                            const ss_input *input, ss_error *err);

/* Closed forms: Poisson arrivals for packet queues, and Norros's tail for slotted ones. */

/* Sets the row's theory and formula, if there is one for its kind, buffer and level. */
void ss_add_theory(const ss_queue_plan *plan, const ss_input *input, const ss_server *server,
                   ss_queue_result *row);

/* Of Poisson arrivals that would keep so many exponential servers busy, the share that finds a
 * pool's places to wait all taken, and the share that must wait if those have no limit. */
double ss_erlang_loss(double servers, double busy, double places);
double ss_erlang_wait(double servers, double busy);

/* The places to wait in a pool, or NaN if its buffer is no number of customers. */
double ss_places_to_wait(const ss_server *server);

/* Norros's P(Q > level) for FGN, where `spare` is the rate less the mean; NaN unless that is above
 * 0. */
double ss_norros_tail(double hurst, double spare, double sd, double level);

/* The rows of a report, and its warnings. */

ss_status ss_add_results(ss_results *results, const ss_station *station,
                         const ss_evidence *evidence, const ss_stopping *stop, ss_error *err);
