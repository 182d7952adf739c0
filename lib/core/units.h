/* Quantities with units, such as 10ms, 64KiB and 100Mbit/s. */
#pragma once

#include "core/base.h"

#include <selfsim/units.h>

/* These are bits, so that a set of them can be named. The base units are the second, the byte,
 * the byte a second, and one a second. */
typedef enum { SS_BARE = 0, SS_TIME = 1, SS_SIZE = 2, SS_FLOW = 4, SS_FREQUENCY = 8 } ss_dimension;

enum { SS_RATE = SS_FLOW | SS_FREQUENCY };

#define SS_DAY 86400.0
#define SS_WEEK (7 * SS_DAY)
#define SS_YEAR (365 * SS_DAY)

typedef struct {
    const char *name;
    ss_dimension dimension;
    double size; /* in base units */
} ss_unit;

/* The unit of this name, which must have one of the `allowed` dimensions. A message starts with
 * "must", to follow the name of a setting. */
ss_status ss_find_unit(const char *name, unsigned allowed, const ss_unit **unit, ss_error *err);

/* A number, in base units if a unit follows it. */
ss_status ss_quantity_parse(const char *text, unsigned allowed, double *value,
                            ss_dimension *dimension, ss_error *err);

/* As ss_list_parse(), for quantities of one dimension. Among them 0 and inf need no unit. */
ss_status ss_quantities_parse(const char *text, unsigned allowed, double **values, size_t *count,
                              ss_dimension *dimension, ss_error *err);

/* Names a unit of this size, in a way that ss_sample_worth() takes. */
void ss_name_unit(ss_dimension dimension, double size, char name[SS_UNIT_NAME_SIZE]);

enum { SS_LENGTH_TEXT_SIZE = 40 };

/* Writes a length for a sentence: "64 samples" or, for one in seconds, "640 ms". */
void ss_name_length(double length, bool in_seconds, char text[SS_LENGTH_TEXT_SIZE]);
