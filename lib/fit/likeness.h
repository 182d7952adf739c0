/* Sets the packets of twins beside those of their trace. */
#ifndef SS_FIT_LIKENESS_H
#define SS_FIT_LIKENESS_H

#include "core/error.h"
#include "fit/meter.h"
#include "fit/trial.h"

/* About so many twins go into a study. */
enum { SS_USUAL_TWINS = 8 };

typedef struct {
    double trace, twin;
} ss_pair;

/* Times are in seconds. */
typedef struct {
    ss_pair delay[SS_DELAYS], rate, mean_size;
    ss_pair mark[SS_MOST_MARKS]; /* the mean, or the share of the commonest word */
    size_t commonest[SS_MOST_MARKS];
    double delay_error;
    double usual_error; /* the median of that for sets of SS_USUAL_TWINS; the caller sets it */
    double size_distance, gap_distance;
    ss_comparison row[SS_DELAYS + 1 + 2 * SS_COMPARED_QUANTILES];
    size_t rows;
} ss_likeness;

/* The worst ratio of their six delays, either way up, less 1. */
double ss_delay_error(const ss_meter *trace, const ss_meter *twins);

void ss_compare_packets(const ss_meter *trace, const ss_meter *twins, ss_likeness *likeness);

/* One number by which to choose between models: the lower the better. */
double ss_packet_demerit(const ss_likeness *likeness);

/* Appends lines for people. */
void ss_report_likeness(const ss_likeness *likeness, const ss_marks *marks, char *text,
                        size_t size);

void ss_warn_of_unlikeness(const ss_likeness *likeness, const ss_marks *marks, ss_notes *warnings);

#endif
