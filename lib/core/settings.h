/* Reads a caller's settings into a method's own struct, by a table with a row for each member. */
#ifndef SS_CORE_SETTINGS_H
#define SS_CORE_SETTINGS_H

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

typedef struct {
    ss_param_kind kind;
    bool is_list;
    unsigned units; /* the dimensions that it may be given in */
    size_t offset;
} ss_member;

/* These refuse to compile if the member has another type. */
// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot have them
#define SS_OFFSET(type, member, held) _Generic(((type *)0)->member, held: offsetof(type, member))
// NOLINTEND(bugprone-macro-parentheses)
#define SS_REAL_AT(type, member) {.kind = SS_REAL, .offset = SS_OFFSET(type, member, double)}
#define SS_WHOLE_AT(type, member) {.kind = SS_WHOLE, .offset = SS_OFFSET(type, member, double)}
#define SS_FLAG_AT(type, member) {.kind = SS_FLAG, .offset = SS_OFFSET(type, member, bool)}
#define SS_CHOICE_AT(type, member) {.kind = SS_CHOICE, .offset = SS_OFFSET(type, member, int)}
#define SS_TEXT_AT(type, member) {.kind = SS_TEXT, .offset = SS_OFFSET(type, member, ss_text)}
#define SS_LIST_AT(type, member) \
    {.kind = SS_TEXT, .is_list = true, .offset = SS_OFFSET(type, member, ss_list)}

/* A time becomes seconds, and a size bytes. A flow or a frequency becomes the amount in one `slot`,
 * or in one second if the method has no such setting. Amounts are then given in the `sample-unit`. */
#define SS_QUANTITY_AT(type, member, dimensions) \
    {.kind = SS_REAL, .units = (dimensions), .offset = SS_OFFSET(type, member, double)}
#define SS_TIME_AT(type, member) SS_QUANTITY_AT(type, member, SS_TIME)
#define SS_QUANTITIES_AT(type, member, dimensions) \
    {.kind = SS_TEXT, .is_list = true, .units = (dimensions), \
     .offset = SS_OFFSET(type, member, ss_list)}

#define SS_CONFIDENCE_OPTION(type) \
    {"confidence", SS_REAL_AT(type, confidence), "[0.5, 1)", "0.95", "the level of the intervals"}

#define SS_SAMPLE_UNIT_OPTION(type) \
    {"sample-unit", SS_TEXT_AT(type, sample_unit), NULL, NULL, \
     "what the samples are in, such as kbit/s; else bytes a slot"}

/* An endless stream must be refused before it has filled the machine. */
#define SS_MAX_SAMPLES_OPTION(type) \
    {"max-samples", SS_WHOLE_AT(type, max_samples), "[1, 1e14]", "2^28", \
     "the longest series to hold in memory"}
// clang-format on

/* An ss_param, and where its value goes. A table of them ends with a NULL name. */
typedef struct {
    const char *name;
    ss_member member;
    const char *range; /* for a list, that of each number */
    const char *fallback;
    const char *summary;
} ss_option;

/* A method as callers see it. They step through arrays of ss_param, whose size is therefore fixed
 * and has no room for a member's offset, so ss_public_method() writes the table out again here. */
typedef struct {
    ss_method method;
    ss_param *params;
} ss_public_form;

/* An ss_method, with its table. One that callers can list gets that from SS_OPTIONS(), which also
 * sets aside the room for its public form. */
typedef struct {
    const char *name, *summary;
    const ss_option *options;
    ss_public_form *public_form;
    const char *accuracy, *cost, *advice;
    bool keyed; /* its settings are the keys of a text such as gamma:shape=2 */
} ss_about;

// clang-format off
#define SS_OPTIONS(table) \
    .options = (table), .public_form = &(ss_public_form){.params = (ss_param[SS_LENGTH(table)]){{0}}}
#define SS_NO_OPTIONS .options = NULL, .public_form = &(ss_public_form){.params = NULL}
// clang-format on

/* Sets every member that the table names. They are to be released, even on failure. */
ss_status ss_read_settings(const ss_about *method, const ss_setting *given, void *into,
                           ss_error *err);

/* The same, where the settings `slot` and `sample-unit` have these values unless they are given.
 * They may be NaN and NULL. Gives the worth of a sample, unless `worth` is NULL. */
ss_status ss_read_settings_at_slot(const ss_about *method, const ss_setting *given, double slot,
                                   const char *unit, void *into, double *worth, ss_error *err);

/* Frees the lists of a struct that is zeroed, or has been read into. */
void ss_release_settings(const ss_about *method, void *settings);

/* The last setting of this name, or NULL. */
const ss_setting *ss_find_setting(const ss_setting *given, const char *name);

static inline bool ss_is_given(const ss_setting *given, const char *name)
{
    return ss_find_setting(given, name) != NULL;
}

/* The dimension of the unit that a setting of one number was given in, once it has been read. */
ss_dimension ss_dimension_given(const ss_setting *given, const char *name);

/* The row of this name, or NULL. */
const ss_option *ss_find_option(const ss_about *method, const char *name);

/* The member that a row of a number, or of a list, stands for. */
double ss_option_number(const ss_option *option, const void *settings);

const ss_list *ss_option_list(const ss_option *option, const void *settings);

/* Copies out the word of a choice. */
void ss_choice_word(const ss_option *option, int choice, char *word, size_t size);

/* Appends " name=value" for each member that has a value. */
void ss_describe_settings(const ss_about *method, const void *settings, char *text, size_t size);

#endif
