/* The unit of a series, as the input or a model gives it and --sample-unit overrides it. */
#ifndef CLI_UNITS_H
#define CLI_UNITS_H

#include <selfsim/stream.h>

/* Returns the unit that was `given` or, if that is NULL, the unit of the series that is being read.
 * NULL stands for the bytes in a slot. Warns of any doubt, and if the samples are to be `in_bytes`
 * but are not. */
const char *cli_series_unit(ss_reader *reader, const char *given, bool in_bytes);

/* Gives the setting `sample-unit` that value, and returns whether this changed it. */
bool cli_default_unit(ss_reader *reader, bool in_bytes);

/* Whether any setting is given in bytes or bits, or asks for an answer in them. */
bool cli_uses_bytes(void);

/* The bytes or events that a sample of 1 stands for; 1 if the unit is NULL. */
double cli_worth(const char *unit, double slot);

#endif
