/* Samples from a bin, f64 or f32 stream, read straight into the caller's array. */
#include "core/kernels.h"
#include "core/memory.h"
#include "io/reader.h"

#include <math.h>
#include <string.h>

/* Whole samples only; the bytes of a split one stay in the source. */
static ss_status read_samples(ss_source *s, char *to, size_t capacity, size_t size, size_t *count,
                              ss_error *err)
{
    size_t have = ss_min(ss_source_unread(s), capacity * size), got;
    memcpy(to, s->data + s->start, have);
    s->start += have;
    for (; have < size && !s->ended; have += got)
        SS_TRY(ss_source_read(s, to + have, capacity * size - have, &got, err));
    *count = have / size;
    size_t split = have % size;
    if (split > 0 && *count == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the stream is cut short, %zu bytes into a sample",
                       s->name, split);
    if (split > 0) {
        memcpy(s->data, to + have - split, split);
        s->start = 0;
        s->end = split;
    }
    return SS_OK;
}

static void widen(double *x, size_t n)
{
    for (size_t i = n; i-- > 0;) {
        float value;
        memcpy(&value, (const char *)x + i * sizeof value, sizeof value);
        x[i] = value;
    }
}

/* What stands for a value that is not finite: NaN to leave it out. */
static ss_status replace(ss_reader *r, double *value, ss_error *err)
{
    unsigned char bytes[sizeof *value];
    memcpy(bytes, value, sizeof bytes);
    if (memcmp(bytes, SS_MAGIC, SS_MAGIC_SIZE) == 0)
        return SS_OK;
    if (memcmp(bytes, SS_MAGIC, SS_MAGIC_LETTERS) == 0)
        return SS_FAIL(
            err, SS_BAD_DATA,
            "the stream has format version %d, and this reads %d; install a later selfsim",
            bytes[SS_MAGIC_LETTERS], SS_MAGIC[SS_MAGIC_LETTERS]);
    if (isinf(*value))
        return SS_FAIL(err, SS_BAD_DATA, "infinity is not a sample");
    return ss_reader_replace_missing(r, r->previous, value, err);
}

static ss_status keep_samples(ss_reader *r, double *x, size_t *count, ss_error *err)
{
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        if (!isfinite(x[i]) && replace(r, &x[i], err) != SS_OK) {
            ss_prefix_message(err, "%s: sample %.0f", r->source.name,
                              (double)(r->samples + kept + 1));
            return SS_BAD_DATA;
        }
        if (!isnan(x[i]))
            r->previous = x[kept++] = x[i];
    }
    *count = kept;
    return SS_OK;
}

ss_status ss_read_binary(ss_reader *r, double *x, size_t capacity, size_t *count, ss_error *err)
{
    size_t size = r->format == SS_F32 ? sizeof(float) : sizeof(double);
    do {
        SS_TRY(read_samples(&r->source, (char *)x, capacity, size, count, err));
        if (*count == 0)
            return SS_OK;
        if (r->format == SS_F32)
            widen(x, *count);
        if (isfinite(ss_kernels()->dot(x, x, *count)))
            r->previous = x[*count - 1];
        else
            SS_TRY(keep_samples(r, x, count, err));
    } while (*count == 0);
    return SS_OK;
}
