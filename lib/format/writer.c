/* Writes a series as text, as a bin stream, as bare f64 or f32, or as a .npy file. */
#include "core/kernels.h"
#include "core/settings.h"
#include "format/format.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <poll.h>
#include <unistd.h>

typedef struct {
    int to;
    double digits;
} writer_settings;

typedef enum { TO_TEXT, TO_BIN, TO_F64, TO_F32, TO_NPY } output_format;

enum { CHUNK = 4096 };

static const ss_param options[] = {
    {"to", SS_CHOICE_AT(writer_settings, to), "text|bin|f64|f32|npy", "text", "the format"},
    {"digits", SS_WHOLE_AT(writer_settings, digits), "[1, 17]", NULL,
     "significant digits of text; by default, all needed"},
    {0},
};

static const ss_method about = {.name = "output", .summary = "a series", .params = options};

struct ss_writer {
    int fd, digits;
    output_format format;
    uint64_t written;
    ss_axis axis;
    /* For npy. The header is written again after each block, unless it has no place to go back to
     * and gives the expected count. */
    bool has_header;
    off_t header_place;
    uint64_t expected;
    char name[200];
    union {
        char text[CHUNK * SS_NUMBER_SIZE];
        float narrow[CHUNK];
    };
};

const ss_method *ss_writer_method(void)
{
    return &about;
}

ss_status ss_writer_new(ss_writer **writer, int fd, const char *name, const ss_setting *settings,
                        ss_error *err)
{
    writer_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    if (!isnan(s.digits) && s.to != TO_TEXT)
        return SS_FAIL(err, SS_INVALID, "`digits` applies to text only");
    SS_ALLOC(*writer, 1, err);
    (*writer)->fd = fd;
    (*writer)->axis = ss_unknown_axis();
    (*writer)->format = (output_format)s.to;
    (*writer)->digits = !isnan(s.digits) ? (int)s.digits : 0;
    ss_append((*writer)->name, sizeof(*writer)->name, "%s", name);
    return SS_OK;
}

void ss_writer_free(ss_writer *writer)
{
    free(writer);
}

ss_status ss_write_bytes(int fd, const char *name, const void *bytes, size_t length, ss_error *err)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = write(fd, (const char *)bytes + done, length - done);
        int cause = errno;
        if (count >= 0)
            done += (size_t)count;
        else if (cause == EAGAIN)
            poll(&(struct pollfd){fd, POLLOUT, 0}, 1, -1);
        else if (cause != EINTR)
            return SS_FAIL(err, cause == EPIPE ? SS_CLOSED : SS_IO, "%s: cannot write: %s", name,
                           strerror(cause));
    }
    return SS_OK;
}

void ss_writer_set_axis(ss_writer *writer, const ss_axis *axis)
{
    writer->axis = *axis;
}

/* Bare text is read as bytes, so only another size or a rate needs a line that says so. */
static ss_status write_axis(const ss_writer *w, ss_error *err)
{
    char text[SS_AXIS_TEXT_SIZE] = {0}, header[2 * SS_AXIS_TEXT_SIZE] = SS_MAGIC;
    size_t length = SS_MAGIC_SIZE;
    const char *unit = w->axis.unit;
    ss_axis_format(&w->axis, text);
    if (w->format == TO_BIN) {
        for (const char *part = text; *part; part += SS_AXIS_BYTES, length += SS_MAGIC_SIZE) {
            memcpy(header + length, part, SS_AXIS_BYTES);
            memcpy(header + length + SS_AXIS_BYTES, SS_AXIS_NAN, SS_MAGIC_SIZE - SS_AXIS_BYTES);
        }
        return ss_write_bytes(w->fd, w->name, header, length, err);
    }
    if (w->format != TO_TEXT || !*unit || !strcmp(unit, SS_COUNTS) ||
        !strcmp(unit, SS_UNKNOWN_UNIT))
        return SS_OK;
    length = (size_t)snprintf(header, sizeof header, SS_AXIS_COMMENT "%s", text);
    return ss_write_bytes(w->fd, w->name, header, length, err);
}

ss_status ss_writer_expect(ss_writer *writer, uint64_t count, ss_error *err)
{
    ss_writer *w = writer;
    char header[SS_NPY_HEADER_SIZE];
    if (w->format != TO_NPY || w->has_header)
        return SS_OK;
    w->header_place = fcntl(w->fd, F_GETFL) & O_APPEND ? -1 : lseek(w->fd, 0, SEEK_CUR);
    if (w->header_place < 0 && count == 0)
        return SS_FAIL(err, SS_INVALID,
                       "%s: npy starts with the length, which is not known yet, and this output "
                       "cannot be rewound; write to a new file, or give `to=f64`",
                       w->name);
    w->has_header = true;
    w->expected = count;
    ss_make_npy_header(w->header_place < 0 ? count : 0, header);
    return ss_write_bytes(w->fd, w->name, header, sizeof header, err);
}

static ss_status write_npy(ss_writer *w, const double *x, size_t n, ss_error *err)
{
    char header[SS_NPY_HEADER_SIZE];
    SS_TRY(ss_writer_expect(w, 0, err));
    if (w->header_place < 0 && w->written > w->expected)
        return SS_FAIL(err, SS_INVALID, "%s: there are more samples than the %.0f expected",
                       w->name, (double)w->expected);
    SS_TRY(ss_write_bytes(w->fd, w->name, x, n * sizeof *x, err));
    ss_make_npy_header(w->written, header);
    if (w->header_place >= 0 &&
        pwrite(w->fd, header, sizeof header, w->header_place) != (ssize_t)sizeof header)
        return SS_FAIL(err, SS_IO, "%s: cannot write: %s", w->name, strerror(errno));
    return SS_OK;
}

/* The sum of squares is a quick first look. */
static ss_status check_range(const ss_writer *w, const double *x, size_t n, ss_error *err)
{
    double limit = w->format == TO_F32 ? FLT_MAX : DBL_MAX;
    if (ss_kernels()->dot(x, x, n) <= limit)
        return SS_OK;
    for (size_t i = 0; i < n; i++)
        if (!(fabs(x[i]) <= limit))
            return SS_FAIL(err, SS_BAD_DATA, "%s: sample %.0f is %g, which the format cannot hold",
                           w->name, (double)(w->written + i + 1), x[i]);
    return SS_OK;
}

static ss_status write_chunk(ss_writer *w, const double *x, size_t n, ss_error *err)
{
    if (w->format == TO_TEXT) {
        size_t length = (size_t)(ss_decimal_lines(w->text, x, n, w->digits) - w->text);
        return ss_write_bytes(w->fd, w->name, w->text, length, err);
    }
    for (size_t i = 0; i < n; i++)
        w->narrow[i] = (float)x[i];
    return ss_write_bytes(w->fd, w->name, w->narrow, n * sizeof *w->narrow, err);
}

ss_status ss_writer_write(ss_writer *writer, const double *x, size_t n, ss_error *err)
{
    ss_writer *w = writer;
    SS_TRY(check_range(w, x, n, err));
    if (w->written == 0 && n > 0)
        SS_TRY(write_axis(w, err));
    w->written += n;
    if (w->format == TO_NPY)
        return write_npy(w, x, n, err);
    if (w->format == TO_BIN || w->format == TO_F64)
        return ss_write_bytes(w->fd, w->name, x, n * sizeof *x, err);
    for (size_t done = 0; done < n; done += CHUNK)
        SS_TRY(write_chunk(w, x + done, ss_min(CHUNK, n - done), err));
    return SS_OK;
}
