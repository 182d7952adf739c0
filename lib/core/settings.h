/* Reads a caller's settings into a method's own struct, by a table with a row for each member. */
#pragma once

#include "core/units.h"

/* Text, or a number that was given in its place. `text` is NULL if there is neither. */
typedef struct {
    const char *text;
    char number[SS_NUMBER_SIZE];
} ss_text;

typedef struct {
    double *value;
    size_t count;
    const char *text; /* as it was typed, or NULL */
    ss_dimension dimension;
} ss_list;

/* With neither a setting nor a default, a number is NaN, a flag false, a choice SS_NO_CHOICE and a
 * list empty. A choice is otherwise its position among the words. */
enum { SS_NO_CHOICE = -1 };

/* These give the kind of a row and the place of its value. They refuse to compile if the member has
 * another type. */
// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot have them
#define SS_OFFSET(type, member, held) _Generic(((type *)0)->member, held: offsetof(type, member))
// NOLINTEND(bugprone-macro-parentheses)
#define SS_REAL_AT(type, member) SS_REAL, {.offset = SS_OFFSET(type, member, double)}
#define SS_WHOLE_AT(type, member) SS_WHOLE, {.offset = SS_OFFSET(type, member, double)}
#define SS_FLAG_AT(type, member) SS_FLAG, {.offset = SS_OFFSET(type, member, bool)}
#define SS_CHOICE_AT(type, member) SS_CHOICE, {.offset = SS_OFFSET(type, member, int)}
#define SS_TEXT_AT(type, member) SS_TEXT, {.offset = SS_OFFSET(type, member, ss_text)}
#define SS_LIST_AT(type, member) SS_QUANTITIES_AT(type, member, SS_BARE)

/* A time becomes seconds, and a size bytes. A flow or a frequency becomes the amount in one second.
 * An ss_amount_scale changes both. */
#define SS_QUANTITY_AT(type, member, dimensions) \
    SS_REAL, {.offset = SS_OFFSET(type, member, double), .units = (dimensions)}
#define SS_TIME_AT(type, member) SS_QUANTITY_AT(type, member, SS_TIME)
#define SS_QUANTITIES_AT(type, member, dimensions) \
    SS_TEXT, {.offset = SS_OFFSET(type, member, ss_list), .units = (dimensions), .is_list = true}

#define SS_CONFIDENCE_PARAM(type) \
    {"confidence", SS_REAL_AT(type, confidence), "[0.5, 1)", "0.95", "the level of the intervals"}

/* An endless stream must be refused before it has filled the machine. */
#define SS_MAX_SAMPLES_PARAM(type) \
    {"max-samples", SS_WHOLE_AT(type, max_samples), "[1, 1e14]", "2^28", \
     "the longest series to hold in memory"}
// clang-format on

/* A list's methods in turn; NULL past the end. */
typedef const ss_method *ss_method_list(size_t index);

/* `kind` names the list in the message. */
ss_status ss_find_method(ss_method_list *list, const char *kind, const char *name,
                         const ss_method **method, ss_error *err);

/* Sets every member that the table names. They are to be released, even on failure. */
ss_status ss_read_settings(const ss_method *method, const ss_setting *given, void *into,
                           ss_error *err);

/* The seconds that a flow is counted over, and the bytes or the events that an amount of 1 stands
 * for. What is not known, or does not apply, is NaN. */
typedef struct {
    double slot, bytes, events;
} ss_amount_scale;

#define SS_PLAIN_AMOUNTS ((ss_amount_scale){1, 1, 1})

/* Gives what an amount of 1 is in the base unit of a size, a flow or a frequency. A message follows
 * the name of a setting. */
ss_status ss_amount_in(ss_amount_scale scale, ss_dimension dimension, double *worth, ss_error *err);

/* The two steps of that: clearing the members and refusing unknown names, and reading one row. */
ss_status ss_start_settings(const ss_method *method, const ss_setting *given, void *into,
                            ss_error *err);
ss_status ss_read_setting(const ss_method *method, const ss_param *param, const ss_setting *given,
                          ss_amount_scale scaling, void *into, ss_error *err);

/* Frees the lists of a struct that is zeroed, or has been read into. */
void ss_release_settings(const ss_method *method, void *settings);

/* The last setting of this name, or NULL. */
const ss_setting *ss_find_setting(const ss_setting *given, const char *name);

static inline bool ss_is_given(const ss_setting *given, const char *name)
{
    return ss_find_setting(given, name) != NULL;
}

/* The dimension of the unit that a setting of one number was given in, once it has been read. */
ss_dimension ss_dimension_given(const ss_setting *given, const char *name);

/* The row of this name, or NULL. */
const ss_param *ss_find_param(const ss_method *method, const char *name);

/* The member that a row of a number, or of a list, stands for. */
double ss_param_number(const ss_param *option, const void *settings);

const ss_list *ss_param_list(const ss_param *option, const void *settings);

/* Copies out the word of a choice. */
void ss_choice_word(const ss_param *option, int choice, char *word, size_t size);

/* Appends " name=value" for each member that has a value. */
void ss_describe_settings(const ss_method *method, const void *settings, char *text, size_t size);
