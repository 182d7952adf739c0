/* The files of other programs, which are known by their first bytes and are not read. */
#include "format/format.h"

enum { ERF_HEADER = 16 };

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
    ss_cause cause;
    bool is_text; /* so that bare binary may start in this way by chance */
} signature;

// clang-format off
#define SIGNATURE(start, ...) {.bytes = (start), .length = sizeof(start) - 1, .meaning = "this is " __VA_ARGS__}
// clang-format on
#define OTHER_CAPTURE "a capture in another format than pcap; convert it with editcap FILE OUT"
#define FLOWS "a file of flows from nfcapd", .cause = SS_CAUSE_FLOW_FILE
#define JSON "JSON", .cause = SS_CAUSE_JSON, .is_text = true
#define ZSTD "compressed with zstd; pipe it through zstdcat"

static const signature foreign[] = {
    SIGNATURE("\x1f\x8b\x08", "compressed with gzip; pipe it through zcat"),
    SIGNATURE("\xfd\x37zXZ", "compressed with xz; pipe it through xzcat"),
    SIGNATURE("\x28\xb5\x2f\xfd", ZSTD),
    SIGNATURE("\x50\x2a\x4d\x18\x04\0\0\0", ZSTD), /* pzstd starts with the size of a frame */
    SIGNATURE("\x04\x22\x4d\x18", "compressed with lz4; pipe it through lz4cat"),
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
    SIGNATURE("<?xml", "XML", .cause = SS_CAUSE_XML, .is_text = true),
    SIGNATURE("{\"", JSON),
    SIGNATURE("{ \"", JSON),
    SIGNATURE("{\n", JSON),
    SIGNATURE("{\r\n", JSON),
    SIGNATURE("[{", JSON),
    SIGNATURE("[\n", JSON),
};

/* Its fourth byte is the level of compression. */
static bool is_bzip2(ss_opening *o)
{
    for (char mark[] = "BZh11AY"; mark[3] <= '9'; mark[3]++)
        if (SS_OPENS_WITH(o, mark))
            return true;
    return false;
}

/* ERF has no mark. A record starts with a time that must be from 1990 to 2038, a type, and its own
 * length, which leaves room for the packet or its first bytes. */
static bool starts_erf_record(const unsigned char *p, size_t *length)
{
    enum { FIRST_YEAR = 0x26, LAST_YEAR = 0x7f, LAST_TYPE = 28 };
    *length = (size_t)p[10] << 8 | p[11];
    return p[7] >= FIRST_YEAR && p[7] <= LAST_YEAR && (p[8] & 0x7f) > 0 &&
           (p[8] & 0x7f) <= LAST_TYPE && *length >= ERF_HEADER;
}

/* Text has no zeros, so a slow writer of it is not waited for. The magic word of a bin stream would
 * pass for a time in 2038. */
static bool is_erf(ss_opening *o)
{
    const ss_source *s = o->source;
    size_t length, next;
    return o->stated == SS_FROM_TEXT && s->end >= ERF_HEADER && memchr(s->data, 0, ERF_HEADER) &&
           !ss_opens_with(o, SS_MAGIC, SS_MAGIC_LETTERS) &&
           starts_erf_record((const unsigned char *)s->data, &length) &&
           s->end >= length + ERF_HEADER &&
           starts_erf_record((const unsigned char *)s->data + length, &next);
}

static ss_claim claim(ss_opening *o)
{
    if (is_bzip2(o))
        return ss_refuse_input(o, SS_CAUSE_OTHER,
                               "this is compressed with bzip2; pipe it through bzcat");
    for (const signature *s = foreign; s < foreign + SS_LENGTH(foreign); s++)
        if ((!s->is_text || o->stated == SS_FROM_TEXT) && ss_opens_with(o, s->bytes, s->length))
            return ss_refuse_input(o, s->cause, s->meaning);
    if (is_erf(o))
        return ss_refuse_input(o, SS_CAUSE_OTHER,
                               "this is a capture in the format ERF; convert it with editcap -F "
                               "nsecpcap FILE OUT");
    return SS_NOT_MINE;
}

const ss_format ss_foreign_format = {.claim = claim};
