/* What every part of the library shares: status, settings, method descriptions and seeds. */
#ifndef SELFSIM_BASE_H
#define SELFSIM_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SS_VERSION "1.0.0"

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

/* A failed call leaves one line here. Every `ss_error *` argument may be NULL. */
typedef struct {
    char message[512];
} ss_error;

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
} ss_method;

/* Each stream of a seed is an independent replication. */
typedef struct {
    uint64_t seed;
    uint32_t stream;
} ss_seed;

/* The version of the library in use; SS_VERSION is that of the headers. */
const char *ss_version(void);

/* The vector code in use: "avx2" or "portable". */
const char *ss_cpu_path(void);

/* Reads a finite number such as 0.8, 1e6, 2^20 or 1/30, whatever the locale. */
bool ss_number_parse(const char *text, double *value);

/* Reads such numbers, and inf, between commas. The array is released with free(). */
ss_status ss_list_parse(const char *text, double **values, size_t *count, ss_error *err);

#define SS_NUMBER_SIZE 48

/* Writes `value` to `digits` significant digits or, if that is 0, to the fewest that read back
 * to the same double. Returns the length. */
size_t ss_number_format(char text[SS_NUMBER_SIZE], double value, int digits);

/* Rounds in place, passing each remainder on to the next sample so that the total stays within a
 * half. `carry` starts at 0. */
void ss_round_carrying(double *x, size_t n, double *carry);

SS_END_DECLS
#endif
