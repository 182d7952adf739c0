/* Buffered bytes from a descriptor, converted to UTF-8 if they are wider text. */
#pragma once

#include "core/base.h"

#include <iconv.h>

/* The bytes after `end` that are always there to look at. */
enum { SS_SOURCE_PADDING = 64 };

/* What a format says of an input. */
typedef enum { SS_NOT_MINE, SS_MINE, SS_DAMAGED } ss_claim;

static inline ss_claim ss_mine_if(bool condition)
{
    return condition ? SS_MINE : SS_NOT_MINE;
}

typedef struct {
    int fd;
    char name[200];
    char *data;
    size_t start, end, capacity; /* the unread bytes are data[start..end) */
    bool ended;
    bool holding; /* keep bytes where they are, even once read */

    uint64_t line; /* the one read last */
    bool after_cr, inside_line;

    iconv_t decoder;
    char *undecoded;
    size_t undecoded_length;
} ss_source;

ss_status ss_source_init(ss_source *s, int fd, const char *name, ss_error *err);
void ss_source_release(ss_source *s);

/* One read, which waits for at least a byte or the end. */
ss_status ss_source_fill(ss_source *s, ss_error *err);

/* Reads until `count` bytes are unread, or the input ends. */
ss_status ss_source_want(ss_source *s, size_t count, ss_error *err);

/* One read that bypasses the buffer. */
ss_status ss_source_read(ss_source *s, void *to, size_t capacity, size_t *count, ss_error *err);

/* Treats the unread bytes and all later ones as this encoding. */
ss_status ss_source_decode(ss_source *s, const char *encoding, ss_error *err);

static inline size_t ss_source_unread(const ss_source *s)
{
    return s->end - s->start;
}

/* Puts the name of the source, and the line read last, in front of a message. */
void ss_place_message(const ss_source *s, ss_error *err);

/* Bad data on that line. */
#define SS_FAIL_AT_BECAUSE(source, err, cause, ...)                                                \
    (ss_set_message(err, cause, __VA_ARGS__), ss_place_message(source, err), SS_BAD_DATA)
#define SS_FAIL_AT(source, err, ...) SS_FAIL_AT_BECAUSE(source, err, SS_CAUSE_OTHER, __VA_ARGS__)
