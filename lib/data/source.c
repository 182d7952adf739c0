#include "data/source.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 18 };

ss_status ss_source_init(ss_source *s, int fd, const char *name, ss_error *err)
{
    *s = (ss_source){.fd = fd};
    ss_append(s->name, sizeof s->name, "%s", name);
    SS_RESERVE(s->data, s->capacity, 2 * (size_t)READ_SIZE, err);
    return SS_OK;
}

void ss_source_release(ss_source *s)
{
    if (s->decoder)
        iconv_close(s->decoder);
    free(s->undecoded);
    free(s->data);
}

ss_status ss_source_read(ss_source *s, void *to, size_t capacity, size_t *count, ss_error *err)
{
    ssize_t got;
    while ((got = read(s->fd, to, capacity)) < 0) {
        if (errno == EAGAIN)
            poll(&(struct pollfd){s->fd, POLLIN, 0}, 1, -1);
        else if (errno != EINTR)
            return SS_FAIL(err, SS_IO, "%s: cannot read: %s", s->name, strerror(errno));
    }
    s->ended = got == 0;
    *count = (size_t)got;
    return SS_OK;
}

/* Leaves a character that is split between reads for the next time. */
static ss_status decode(ss_source *s, ss_error *err)
{
    SS_RESERVE(s->data, s->capacity, s->end + 2 * s->undecoded_length + SS_SOURCE_PADDING, err);
    char *in = s->undecoded, *out = s->data + s->end;
    size_t room = s->capacity - s->end - SS_SOURCE_PADDING;
    bool stopped = iconv(s->decoder, &in, &s->undecoded_length, &out, &room) == (size_t)-1;
    if (stopped && (errno != EINVAL || s->ended))
        return SS_FAIL(
            err, SS_BAD_DATA,
            "%s: damaged UTF-16 or UTF-32 text; if it is bare binary, give `from=f64` or "
            "`from=f32`",
            s->name);
    memmove(s->undecoded, in, s->undecoded_length);
    s->end = (size_t)(out - s->data);
    return SS_OK;
}

ss_status ss_source_fill(ss_source *s, ss_error *err)
{
    size_t count;
    if (!s->holding) {
        memmove(s->data, s->data + s->start, ss_source_unread(s));
        s->end -= s->start;
        s->start = 0;
    }
    if (s->decoder) {
        SS_TRY(ss_source_read(s, s->undecoded + s->undecoded_length, READ_SIZE, &count, err));
        s->undecoded_length += count;
        return decode(s, err);
    }
    SS_RESERVE(s->data, s->capacity, s->end + READ_SIZE + SS_SOURCE_PADDING, err);
    SS_TRY(ss_source_read(s, s->data + s->end, READ_SIZE, &count, err));
    s->end += count;
    return SS_OK;
}

ss_status ss_source_want(ss_source *s, size_t count, ss_error *err)
{
    while (ss_source_unread(s) < count && !s->ended)
        SS_TRY(ss_source_fill(s, err));
    return SS_OK;
}

ss_status ss_source_decode(ss_source *s, const char *encoding, ss_error *err)
{
    iconv_t decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)decoder == -1)
        return SS_FAIL(err, SS_BAD_DATA, "%s: this system cannot read %s", s->name, encoding);
    s->decoder = decoder;
    s->undecoded_length = ss_source_unread(s);
    SS_ALLOC(s->undecoded, s->undecoded_length + READ_SIZE + 8, err);
    memcpy(s->undecoded, s->data + s->start, s->undecoded_length);
    s->start = s->end = 0;
    return decode(s, err);
}

void ss_place_message(const ss_source *s, ss_error *err)
{
    ss_prefix_message(err, "%s:%.0f", s->name, (double)s->line);
}
