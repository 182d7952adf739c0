/* What every part of the library shares: status, settings, method descriptions and seeds. */
#ifndef SELFSIM_BASE_H
#define SELFSIM_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SS_VERSION "2.0.0"

#if SIZE_MAX < UINT64_MAX
#error "selfsim needs a 64-bit system, as its times and decimals are worked out in 128-bit integers"
#endif

#ifdef __cplusplus
#define SS_BEGIN_DECLS                                                                             \
    _Pragma("GCC visibility push(default)") extern "C"                                             \
    {
#define SS_END_DECLS                                                                               \
    }                                                                                              \
    _Pragma("GCC visibility pop")
#else
#define SS_BEGIN_DECLS _Pragma("GCC visibility push(default)")
#define SS_END_DECLS _Pragma("GCC visibility pop")
#endif

SS_BEGIN_DECLS

typedef enum {
    SS_OK,
    SS_INVALID,   /* a bad argument or setting */
    SS_BAD_DATA,  /* input that is malformed, or from which the result cannot be had */
    SS_IO,        /* a read or write failed */
    SS_CLOSED,    /* the reader of a pipe has gone */
    SS_NO_MEMORY, /* the request does not fit */
} ss_status;

/* Why a call failed or gave a warning. */
typedef enum {
    SS_CAUSE_OTHER,             /* only the status and the message say more */
    SS_CAUSE_BAD_ARGUMENT,      /* a value is out of range, missing, or in conflict with another */
    SS_CAUSE_UNKNOWN_METHOD,    /* no method has this name */
    SS_CAUSE_UNUSED_SETTING,    /* the method has no such setting */
    SS_CAUSE_NOT_TEXT,          /* the input is binary, of no known format */
    SS_CAUSE_CAPTURE,           /* the input is a packet capture */
    SS_CAUSE_PACKET_TRACE,      /* the input is packets, where a series is needed */
    SS_CAUSE_JSON,              /* the input is JSON */
    SS_CAUSE_NOT_A_MODEL,       /* the text is not a model file */
    SS_CAUSE_ROW_OF_TOTALS,     /* a row of a table sums up the others */
    SS_CAUSE_MIXED_ROWS,        /* rows of different kinds are read as one series */
    SS_CAUSE_NEGATIVE_WORK,     /* a sample is negative, where it must be an amount */
    SS_CAUSE_WRONG_MARGINAL,    /* a shaper's input does not have the marginal stated */
    SS_CAUSE_MISFIT,            /* an estimator's model does not fit the series */
    SS_CAUSE_CUMULATIVE,        /* the series looks like a running sum */
    SS_CAUSE_TREND,             /* its level rises or falls steadily */
    SS_CAUSE_WANDERING_LEVEL,   /* its level moves more than a stationary series allows */
    SS_CAUSE_PERIOD,            /* it has a strong cycle */
    SS_CAUSE_HEAVY_TAIL,        /* its variance may be infinite */
    SS_CAUSE_UNMODELLED_PERIOD, /* it has a cycle that the fitted model lacks */
    SS_CAUSE_CORRELATED,        /* a queue's batches stay correlated, so its intervals fail */
    SS_CAUSE_UNSURE_MEAN,       /* a load rests on a mean that the input hardly fixes */
    SS_CAUSE_LEVEL_SHIFT,       /* the mean of the series steps to new levels */
    SS_CAUSE_CANNOT_FOLLOW,     /* an endless generator cannot give this correlation */
    SS_CAUSE_UNEVEN_TIMES,      /* the rows of a table do not follow each other at even steps */
    SS_CAUSE_COUNTER,           /* the series is a counter that wraps or is reset */
    SS_CAUSE_TIME_FORM,         /* a time is written in a form that is not read */
    SS_CAUSE_XML,               /* the input is XML */
    SS_CAUSE_FLOW_FILE,         /* the input is a binary file of flow records */
    SS_CAUSE_CUT_SHORT,         /* a capture ends inside a packet */
    SS_CAUSE_DAMAGED_CAPTURE,   /* a capture is sound only up to some packet */
    SS_CAUSE_END_OF_TABLE,      /* other text follows a table, from the line that was read last */
    SS_CAUSE_AMBIGUOUS_UNIT,    /* KB may be 1000 bytes or 1024 */
    SS_CAUSE_SHORT_BUFFER,  /* a buffer is shorter than a slot, within which bursts are unseen */
    SS_CAUSE_UNLIKE_LOAD,   /* a series is far heavier or lighter than the model that refines it */
    SS_CAUSE_TIME_ZONE,     /* a zone is needed, or is not known */
    SS_CAUSE_CLOCK_CHANGE,  /* local times pass the start or the end of summer time */
    SS_CAUSE_BELOW_AXIS,    /* no sample is positive, as when a plot draws traffic downwards */
    SS_CAUSE_SCALED_NUMBER, /* only the large numbers of a column have a unit, as in 1.2 M */
} ss_cause;

/* A message, which is what a failed call leaves and what lies behind a warning. A setting that the
 * text names stands between backquotes, as `rate` or, with a value, as `negative=clip`. Every
 * `ss_error *` argument may be NULL. */
typedef struct {
    char message[512]; /* one line of text */
    ss_cause cause;
    char setting[32]; /* the name of the setting that it concerns, or "" */
} ss_error;

/* After a failed call, returns why it failed. */
ss_cause ss_error_cause(const ss_error *err);

/* After a failed call, returns the name of the setting that it concerns, or NULL. The name lasts as
 * long as `err`. */
const char *ss_error_setting(const ss_error *err);

/* Returns the whole message of a warning, for the two functions above. The argument must be the
 * very pointer that this library gave, and not a copy of the text. The result lasts as long as the
 * text does, and may be copied. */
const ss_error *ss_warning_details(const char *warning);

/* One named argument, as a number or, if `text` is set, as it would be typed: {"H", 0.8, NULL},
 * {"composition", 0, "direct"}. A list of settings is NULL, or ends with a NULL name. */
typedef struct {
    const char *name;
    double value;
    const char *text;
} ss_setting;

typedef enum { SS_REAL, SS_WHOLE, SS_FLAG, SS_CHOICE, SS_TEXT } ss_param_kind;

/* Describes a setting. A list of them ends with a NULL name. */
typedef struct {
    const char *name;
    ss_param_kind kind;
    struct {
        size_t offset;    /* in the method's own structure */
        unsigned units;   /* the kinds of unit that it may be given in */
        bool is_list;     /* of numbers, each of which has the range */
    } value;              /* how the library reads it */
    const char *range;    /* "(0, 1)", "[1, inf)", or for a choice "direct|simple|mixed" */
    const char *fallback; /* the default as it would be typed, or NULL */
    const char *summary;
} ss_param;

/* Describes a generator, an estimator, a distribution or a queue. */
typedef struct {
    const char *name;
    const char *summary;
    const ss_param *params;
    const char *accuracy; /* this and the next two may be NULL */
    const char *cost;
    const char *advice;
    bool is_keyed; /* its settings are the keys of a text such as gamma:shape=2 */
} ss_method;

/* Each stream of a seed is an independent replication. */
typedef struct {
    uint64_t seed;
    uint32_t stream;
} ss_seed;

/* The version of the library in use; SS_VERSION is that of the headers. */
const char *ss_version(void);

/* The vector code in use: "avx2", "neon" or "portable". */
const char *ss_cpu_path(void);

/* Reads a finite number such as 0.8, 1e6, 2^20 or 1/30, whatever the locale. */
bool ss_number_parse(const char *text, double *value);

/* Reads such numbers, and inf, between commas. The array is released with free(). */
ss_status ss_list_parse(const char *text, double **values, size_t *count, ss_error *err);

/* Writes at least one number as a list, which reads back exactly and can be the text of a setting.
 * NaN and -inf are refused. The text is released with free(). */
ss_status ss_list_format(const double *values, size_t count, char **text, ss_error *err);

#define SS_NUMBER_SIZE 48

/* Writes `value` to `digits` significant digits or, if that is 0, to the fewest that read back
 * to the same double. Returns the length. */
size_t ss_number_format(char text[SS_NUMBER_SIZE], double value, int digits);

/* Rounds in place, passing each remainder on to the next sample so that the total stays within a
 * half. `carry` starts at 0. */
void ss_round_carrying(double *x, size_t n, double *carry);

SS_END_DECLS
#endif
