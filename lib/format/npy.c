/* The header of NumPy's .npy files.
 * After six magic bytes and two of version come the header's length, and the header itself:
 * {'descr': '<f8', 'fortran_order': False, 'shape': (1000,), } */
#include "format/format.h"

#include <inttypes.h>

enum { VERSION_AT = 6, LENGTH_AT = 8, LONGEST_HEADER = 1 << 16 };

static ss_status want_header(ss_source *s, size_t count, ss_error *err)
{
    SS_TRY(ss_source_want(s, ss_min(count, LONGEST_HEADER), err));
    if (count > LONGEST_HEADER || ss_source_unread(s) < count)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the NumPy header is damaged or cut short", s->name);
    return SS_OK;
}

static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static bool read_type(const char *text, ss_sample_type *type)
{
    if (strlen(text) < 4 || !strchr("<>|", text[0]) || !strchr("fiub", text[1]) ||
        !strchr(text[1] == 'f' ? "48" : "1248", text[2]) || ss_is_digit(text[3]))
        return false;
    *type = (ss_sample_type){(char)(text[1] == 'b' ? 'u' : text[1]), (size_t)(text[2] - '0'),
                             text[0] == '>'};
    return true;
}

/* A single row or column is a series too. */
static bool read_shape(const char *text, uint64_t *count)
{
    *count = 1;
    if (*text++ != '(')
        return false;
    for (char *end; ss_is_digit(*text); text = end + strspn(end, "L, ")) {
        uint64_t length = strtoull(text, &end, 10);
        if (length != 1 && *count != 1)
            return false;
        *count *= length;
    }
    return *text == ')';
}

static ss_claim claim(ss_opening *o)
{
    return ss_mine_if(SS_OPENS_WITH(o, "\x93NUMPY"));
}

/* Takes the type and the count. Fails unless the array is one series. */
static ss_status read_header(ss_samples *samples, ss_error *err)
{
    ss_source *s = samples->source;
    samples->is_counted = true;
    SS_TRY(want_header(s, LENGTH_AT + 4, err));
    size_t length = 0, length_size = s->data[s->start + VERSION_AT] == 1 ? 2 : 4;
    memcpy(&length, s->data + s->start + LENGTH_AT, length_size);
    s->start += LENGTH_AT + length_size;
    SS_TRY(want_header(s, length, err));
    SS_SCRATCH(char, header, length + 1, err);
    memcpy(header, s->data + s->start, length);
    s->start += length;
    if (*value_of(header, "descr") == '[')
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s: this NumPy array has named fields; save one with "
                       "numpy.save(OUT, numpy.load(FILE)[NAME])",
                       s->name);
    if (strstr(value_of(header, "descr"), "8[")) /* datetime64 and timedelta64 */
        return SS_FAIL(
            err, SS_BAD_DATA,
            "%s: this NumPy array holds times; convert it with numpy.save(OUT, "
            "numpy.load(FILE).astype('%c8[ns]').astype('int64')), and give `time-unit=ns`",
            s->name, strstr(header, "m8[") ? 'm' : 'M');
    if (!read_type(value_of(header, "descr"), &samples->type))
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s: this NumPy array does not hold plain integers, float32 or float64; "
                       "convert it with numpy.save(OUT, numpy.load(FILE).astype(float))",
                       s->name);
    if (!read_shape(value_of(header, "shape"), &samples->left))
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s: this NumPy array has several rows and columns; save one column with "
                       "numpy.save(OUT, numpy.load(FILE)[:, 0])",
                       s->name);
    return SS_OK;
}

const ss_format ss_npy_format = {claim, SS_FORM_SAMPLES, .open_samples = read_header};

/* Version 1.0, padded with spaces and ended by a newline. */
void ss_make_npy_header(uint64_t count, char header[SS_NPY_HEADER_SIZE])
{
    enum { TEXT_AT = LENGTH_AT + 2, ROOM = SS_NPY_HEADER_SIZE - TEXT_AT };
    static const char start[TEXT_AT] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, ROOM, 0};
    memcpy(header, start, sizeof start);
    int length =
        snprintf(header + TEXT_AT, ROOM,
                 "{'descr': '<f8', 'fortran_order': False, 'shape': (%" PRIu64 ",), }", count);
    memset(header + TEXT_AT + length, ' ', (size_t)(ROOM - length));
    header[SS_NPY_HEADER_SIZE - 1] = '\n';
}
