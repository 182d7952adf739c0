/* Reading a series from any kind of input, and passing on the warnings. */
#include "core/memory.h"
#include "packet/reader.h"

/* An endless input is reviewed after this many lines or samples, and each time they double. */
enum { FIRST_REVIEW = 1 << 16 };

ss_status ss_reader_read(ss_reader *reader, double *x, size_t capacity, size_t *count,
                         ss_error *err)
{
    ss_reader *r = reader;
    *count = 0;
    if (r->format == SS_NS2 || r->format == SS_NS3)
        return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_PACKET_TRACE,
                               "a packet trace is not a series");
    if (capacity == 0)
        return SS_FAIL(err, SS_INVALID, "there is no room to read into");
    if (r->layout.columns > 0)
        SS_TRY(ss_table_select(r, err));
    SS_TRY((r->format == SS_FORMAT_TEXT ? ss_read_text
            : r->format == SS_PCAP      ? ss_read_capture
                                        : ss_read_binary)(r, x, capacity, count, err));
    r->samples += *count;
    if (r->samples == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: there are no samples in the input", r->source.name);
    return SS_OK;
}

static ss_status collect(ss_reader *r, size_t most, double **x, size_t *n, ss_error *err)
{
    enum { STEP = 1 << 15 };
    size_t capacity = 0, count;
    do {
        SS_RESERVE(*x, capacity, *n + 1, err);
        SS_TRY(ss_reader_read(r, *x + *n, ss_min(STEP, ss_min(capacity, most) - *n), &count, err));
        *n += count;
        SS_TRY(ss_check_sample_limit(*n, r->max_samples, err));
    } while (count > 0 && *n < most);
    return SS_OK;
}

ss_status ss_reader_read_all(ss_reader *reader, size_t most, double **x, size_t *n, ss_error *err)
{
    double *series = NULL;
    *n = 0;
    SS_RETURN_BUILT(collect(reader, most ? most : SIZE_MAX, &series, n, err), x, series, free);
}

uint64_t ss_reader_line(const ss_reader *reader)
{
    return reader->source.line;
}

void ss_reader_conclude(ss_reader *reader)
{
    reader->concluded = true;
}

/* Once at the first, as the end may never be reached, and once with the total. */
static void note_missing(ss_reader *r, bool ended)
{
    static const char *const done[] = {"", "skipped, which shifts the lags across them",
                                       "set to zero", "set to the previous value"};
    if (r->missing_count == r->missing_told || (!ended && r->missing_told > 0))
        return;
    r->missing_told = r->missing_count;
    r->noted[SS_NOTE_MISSING] = r->told[SS_NOTE_MISSING] = false;
    ss_reader_note(r, SS_NOTE_MISSING, 0, "%.0f missing value%s %s %s", (double)r->missing_count,
                   r->missing_count > 1 ? "s" : "", ended ? "in all" : "so far", done[r->missing]);
}

const char *ss_reader_warning(ss_reader *reader)
{
    ss_reader *r = reader;
    bool ended = r->source.ended && ss_source_unread(&r->source) == 0;
    uint64_t progress = r->source.line > r->samples ? r->source.line : r->samples;
    if (ended || r->concluded || progress >= r->watch.next_review + FIRST_REVIEW) {
        r->watch.next_review = 2 * progress;
        ss_review(r);
    }
    note_missing(r, ended);
    for (int kind = 0; kind < SS_NOTES; kind++) {
        if (r->noted[kind] && !r->told[kind]) {
            r->told[kind] = true;
            return r->note[kind].message;
        }
    }
    return NULL;
}
