/* Checks a caller's settings against a method's parameters. */
#ifndef SS_CORE_SETTINGS_H
#define SS_CORE_SETTINGS_H

#include "core/error.h"

enum { SS_MAX_PARAMS = 20 };

/* Indexed like the parameters. A choice is its position in the list; with neither a setting nor
 * a default the value is NaN. */
typedef struct {
    double value[SS_MAX_PARAMS];
    const char *text[SS_MAX_PARAMS];
    bool given[SS_MAX_PARAMS];
} ss_values;

#define SS_CONFIDENCE_PARAM                                                                        \
    {                                                                                              \
        "confidence", SS_REAL, "[0.5, 1)", "0.95", "the level of the intervals"                    \
    }

/* How messages spell a parameter: as the option --mean, or as the key mean. */
typedef enum { SS_AS_OPTION, SS_AS_KEY } ss_spelling;

ss_status ss_resolve(const ss_method *method, const ss_setting *settings, ss_spelling spelling,
                     ss_values *values, ss_error *err);

/* Reads a text parameter as a list of numbers within `range`; none if it has no text. The array
 * is the caller's to free, even on failure. */
ss_status ss_resolve_list(const ss_method *method, const ss_values *values, int param,
                          const char *range, double **list, size_t *count, ss_error *err);

/* The position of a parameter, or -1. */
int ss_param_index(const ss_method *method, const char *name);

/* Finds `name` in a list of methods; `kind` names the list in the message. */
ss_status ss_find_method(const ss_method *(*method_at)(size_t), const char *kind, const char *name,
                         const ss_method **method, ss_error *err);

/* Appends " name=value" for each parameter that has a value. */
void ss_describe_values(const ss_method *method, const ss_values *values, char *text, size_t size);

#endif
