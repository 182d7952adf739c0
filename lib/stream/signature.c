#include "stream/signature.h"

#include "core/memory.h"

#include <string.h>

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
    ss_cause cause;
    ss_format format;
} signature;

// clang-format off
#define SIGNATURE(start, ...) {.bytes = (start), .length = sizeof(start) - 1, .meaning = __VA_ARGS__}
// clang-format on
#define OTHER_CAPTURE "a capture in another format than pcap; convert it with editcap FILE OUT"
#define FLOWS "a file of flows from nfcapd", .cause = SS_CAUSE_FLOW_FILE
#define JSON "JSON", .cause = SS_CAUSE_JSON

static const signature readable[] = {
    SIGNATURE("\xd4\xc3\xb2\xa1", NULL, .format = SS_PCAP),
    SIGNATURE("\xa1\xb2\xc3\xd4", NULL, .format = SS_PCAP),
    SIGNATURE("\x4d\x3c\xb2\xa1", NULL, .format = SS_PCAP),
    SIGNATURE("\xa1\xb2\x3c\x4d", NULL, .format = SS_PCAP),
    SIGNATURE("\x34\xcd\xb2\xa1", NULL, .format = SS_PCAP),
    SIGNATURE("\xa1\xb2\xcd\x34", NULL, .format = SS_PCAP),
    SIGNATURE("\x0a\x0d\x0d\x0a", NULL, .format = SS_PCAP),
    SIGNATURE("\x93NUMPY", NULL, .format = SS_NPY),
};

static const signature foreign[] = {
    SIGNATURE("\x1f\x8b\x08", "compressed with gzip; pipe it through zcat"),
    SIGNATURE("\xfd\x37zXZ", "compressed with xz; pipe it through xzcat"),
    SIGNATURE("\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat"),
    SIGNATURE("\x04\x22\x4d\x18", "compressed with lz4; pipe it through lz4cat"),
    SIGNATURE("BZh91AY", "compressed with bzip2; pipe it through bzcat"),
    SIGNATURE("PK\x03\x04",
              "a zip archive, a .npz file or a spreadsheet; unzip it, or save it as CSV"),
    SIGNATURE("\xd0\xcf\x11\xe0", "an old Excel workbook; save it as CSV"),
    SIGNATURE("snoop\0", OTHER_CAPTURE),
    SIGNATURE("GMBU\0", OTHER_CAPTURE),
    SIGNATURE("XCP\0", OTHER_CAPTURE),
    SIGNATURE("MATLAB 5.0 MAT",
              "a MAT file; in MATLAB or Octave: load FILE; save -ascii -double OUT x"),
    SIGNATURE("MATLAB 7.3 MAT", "a MAT file; in MATLAB: load FILE; save -ascii -double OUT x"),
    SIGNATURE("Octave-1-", "a binary file of Octave; there: load FILE; save -ascii -double OUT x"),
    SIGNATURE("RDX3\n", "a workspace of R; there: load(FILE); write(x, OUT, 1)"),
    SIGNATURE("\x89HDF\r\n",
              "an HDF5 file; save one data set with numpy.save(OUT, h5py.File(FILE)[NAME])"),
    SIGNATURE("PAR1\x15", "a Parquet file; convert it with pandas.read_parquet(FILE).to_csv(OUT)"),
    SIGNATURE("ARROW1\0", "an Arrow file; convert it with pandas.read_feather(FILE).to_csv(OUT)"),
    SIGNATURE("SQLite format 3", "an SQLite database; print a table with sqlite3 -csv -header FILE "
                                 "'select * from TABLE'"),
    SIGNATURE("RRD\0", "a round-robin database; print it with rrdtool fetch FILE AVERAGE"),
    SIGNATURE("\x0c\xa5\x01\0", FLOWS),
    SIGNATURE("\x0c\xa5\x02\0", FLOWS),
};

/* Bare binary may start in these ways by chance. */
static const signature foreign_text[] = {
    SIGNATURE("{\"", JSON),   SIGNATURE("{\n", JSON),
    SIGNATURE("{\r\n", JSON), SIGNATURE("[{", JSON),
    SIGNATURE("[\n", JSON),   SIGNATURE("<?xml", "XML", .cause = SS_CAUSE_XML),
};

/* The longer marks come first. */
static const signature byte_order_marks[] = {
    SIGNATURE("\xff\xfe\0\0", "UTF-32LE"),
    SIGNATURE("\0\0\xfe\xff", "UTF-32BE"),
    SIGNATURE("\xff\xfe", "UTF-16LE"),
    SIGNATURE("\xfe\xff", "UTF-16BE"),
};

/* Waits for more only while the bytes so far match, so that a slow writer of text is not held up.
 */
static ss_status starts_with(ss_source *s, const signature *wanted, bool *found, ss_error *err)
{
    for (;;) {
        size_t have = ss_min(ss_source_unread(s), wanted->length);
        *found = memcmp(s->data + s->start, wanted->bytes, have) == 0;
        if (!*found || have == wanted->length || s->ended) {
            *found &= have == wanted->length;
            return SS_OK;
        }
        SS_TRY(ss_source_fill(s, err));
    }
}

static ss_status find(ss_source *s, const signature *list, size_t n, const signature **match,
                      ss_error *err)
{
    bool found = false;
    for (size_t i = 0; i < n && !found; i++) {
        SS_TRY(starts_with(s, &list[i], &found, err));
        *match = found ? &list[i] : NULL;
    }
    return SS_OK;
}

static bool is_ascii_text(char c)
{
    return (c >= ' ' && c <= '~') || c == '\n' || c == '\r' || c == '\t';
}

static ss_status choose_encoding(ss_source *s, ss_error *err)
{
    const signature *mark;
    SS_TRY(find(s, byte_order_marks, SS_LENGTH(byte_order_marks), &mark, err));
    const char *encoding = mark ? mark->meaning : NULL;
    SS_TRY(ss_source_want(s, 2, err));
    /* Without a mark, UTF-16 shows as ASCII with a zero in every other byte. */
    if (!encoding && ss_source_unread(s) >= 2 && memchr(s->data, 0, 2)) {
        SS_TRY(ss_source_want(s, 4, err));
        int zero = s->data[1] == 0;
        if (ss_source_unread(s) >= 4 && s->data[zero + 2] == 0 &&
            is_ascii_text(s->data[1 - zero]) && is_ascii_text(s->data[3 - zero]))
            encoding = zero ? "UTF-16LE" : "UTF-16BE";
    }
    return encoding ? ss_source_decode(s, encoding, err) : SS_OK;
}

/* Text would make plausible doubles. Real ones are seldom all printable, and with a newline. */
static ss_status refuse_text(ss_source *s, ss_error *err)
{
    enum { ENOUGH = 64 };
    size_t i = 0;
    bool newline = false;
    for (; i < ENOUGH; i++) {
        SS_TRY(ss_source_want(s, i + 1, err));
        if (i == ss_source_unread(s))
            break;
        if (!is_ascii_text(s->data[i]))
            return SS_OK;
        newline |= s->data[i] == '\n' || s->data[i] == '\r';
    }
    if (i >= 8 && newline)
        return SS_FAIL(err, SS_BAD_DATA, "%s: this is text, not binary; leave out `from`", s->name);
    return SS_OK;
}

ss_status ss_recognise(ss_source *s, ss_format *format, ss_error *err)
{
    const signature *kind;
    bool magic;
    SS_TRY(find(s, readable, SS_LENGTH(readable), &kind, err));
    if (kind) {
        *format = kind->format;
        return SS_OK;
    }
    SS_TRY(find(s, foreign, SS_LENGTH(foreign), &kind, err));
    if (!kind && *format == SS_FORMAT_TEXT)
        SS_TRY(find(s, foreign_text, SS_LENGTH(foreign_text), &kind, err));
    if (kind)
        return SS_FAIL_BECAUSE(err, SS_BAD_DATA, kind->cause, "%s: this is %s", s->name,
                               kind->meaning);
    SS_TRY(
        starts_with(s, &(signature){.bytes = SS_MAGIC, .length = SS_MAGIC_LETTERS}, &magic, err));
    if (magic && *format != SS_FORMAT_TEXT && *format != SS_BIN && *format != SS_F64)
        return SS_FAIL(err, SS_BAD_DATA, "%s: this is a bin stream; leave out `from`", s->name);
    if (magic) {
        *format = SS_BIN;
        return SS_OK;
    }
    if (*format == SS_BIN && ss_source_unread(s) > 0)
        return SS_FAIL(
            err, SS_BAD_DATA,
            "%s: a bin stream starts with its magic word; for bare doubles give `from=f64`",
            s->name);
    return *format == SS_FORMAT_TEXT || *format == SS_NS3 ? choose_encoding(s, err)
                                                          : refuse_text(s, err);
}
