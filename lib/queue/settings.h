/* What a queue can be told. */
#ifndef SS_QUEUE_SETTINGS_H
#define SS_QUEUE_SETTINGS_H

#include "core/settings.h"
#include "data/axis.h"

/* What is seen of each slot or arrival, in the order of the words of `series` and `metric`. Those
 * that are lost have no wait or response. */
typedef enum { SS_QUEUE, SS_WAIT, SS_RESPONSE, SS_LOST, SS_MEASURES } ss_measure;

enum { SS_NEGATIVE_ERROR, SS_NEGATIVE_CLIP, SS_NEGATIVE_KEEP };
enum { SS_UNIT_PACKETS, SS_UNIT_BYTES };

/* A kind of queue leaves those that it does not take as SS_NO_QUEUE_SETTINGS has them. */
typedef struct {
    double rate, load, target_loss;
    ss_list buffer, tail, quantiles, next;
    int series, metric; /* each an ss_measure, or SS_NO_CHOICE */
    int analysis;
    bool time_scale;
    double warmup, precision, confidence;

    double mean, hurst, sd; /* of the input */
    bool theory, theory_only;
    int negative, unit;

    double slot; /* in seconds */
    ss_text only, units, sample_unit;
    double worth; /* the bytes that a sample of 1 stands for, or NaN */
} ss_queue_settings;

// clang-format off
#define SS_NO_QUEUE_SETTINGS {.mean = NAN, .hurst = NAN, .sd = NAN, .slot = NAN}

#define SS_LAYOUT_OPTIONS(type) \
    {"only", SS_TEXT_AT(type, only), NULL, NULL, "report only these metrics, as loss,capacity"}, \
    {"units", SS_TEXT_AT(type, units), NULL, NULL, "report values in these units, as Mbit/s,ms,kB"}

#define SS_SLOT_LENGTH_OPTION(type) \
    SS_SLOT_PARAM(type, NULL), \
    SS_SAMPLE_UNIT_PARAM(type)

#define SS_NEXT_OPTION(type) \
    {"next", SS_QUANTITIES_AT(type, next, SS_TIME), "(0, 1e18]", NULL, \
     "also the capacity for the next so many samples, or as 30d"}

#define SS_QUEUE_OPTIONS \
    {"rate", SS_QUANTITY_AT(ss_queue_settings, rate, SS_FLOW), "(0, inf)", NULL, \
     "work served in a slot or unit of time, or as 100Mbit/s"}, \
    {"load", SS_REAL_AT(ss_queue_settings, load), "(0, inf)", NULL, \
     "mean work offered over the rate, in place of `rate`"}, \
    {"buffer", SS_QUANTITIES_AT(ss_queue_settings, buffer, SS_SIZE | SS_TIME), "[0, inf]", "inf", \
     "a list of buffer sizes, such as 1000, 64KiB or 50ms"}, \
    {"target-loss", SS_REAL_AT(ss_queue_settings, target_loss), "[0, 1)", NULL, \
     "find the least rate that loses no more than this"}, \
    SS_NEXT_OPTION(ss_queue_settings), \
    {"tail", SS_QUANTITIES_AT(ss_queue_settings, tail, SS_SIZE), "[0, inf)", NULL, \
     "a list of levels b, for P(Q > b)"}, \
    {"quantiles", SS_LIST_AT(ss_queue_settings, quantiles), "[0, 1]", NULL, \
     "a list of probabilities"}, \
    {"time-scale", SS_FLAG_AT(ss_queue_settings, time_scale), NULL, NULL, \
     "say how long the bursts are that cause the loss"}, \
    {"series", SS_CHOICE_AT(ss_queue_settings, series), "queue|wait|response|lost", NULL, \
     "give this series, not a report"}, \
    {"warmup", SS_WHOLE_AT(ss_queue_settings, warmup), "[0, 1e18]", NULL, \
     "observations to delete; `precision` finds its own"}, \
    {"precision", SS_REAL_AT(ss_queue_settings, precision), "(0, 1)", NULL, \
     "stop when the half-width is this share of the value"}, \
    {"metric", SS_CHOICE_AT(ss_queue_settings, metric), "queue|wait|response|loss", NULL, \
     "to stop on; else loss, or wait"}, \
    {"analysis", SS_CHOICE_AT(ss_queue_settings, analysis), "batch|spectral", "batch", \
     "how intervals are found"}, \
    SS_CONFIDENCE_PARAM(ss_queue_settings), \
    SS_LAYOUT_OPTIONS(ss_queue_settings)

#define SS_SERIES_INPUT_OPTIONS(dimensions) \
    {"mean", SS_QUANTITY_AT(ss_queue_settings, mean, dimensions), "(0, inf)", NULL, \
     "the input's mean, for `load` on an endless stream"}, \
    {"theory", SS_FLAG_AT(ss_queue_settings, theory), NULL, NULL, \
     "give closed forms beside the results"}, \
    {"theory-only", SS_FLAG_AT(ss_queue_settings, theory_only), NULL, NULL, \
     "give them alone, and read nothing"}, \
    {"negative", SS_CHOICE_AT(ss_queue_settings, negative), "error|clip|keep", "error", \
     "what to do with a negative sample"}
// clang-format on

#endif
