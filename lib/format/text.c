/* Text, which lib/table reads. Packets are written as lines of a time, a size and any marks. */
#include "format/packet_writer.h"

enum { BILLION = 1000000000 };

ss_claim ss_claim_text(ss_opening *o)
{
    static const struct {
        const char *mark, *encoding;
        size_t length;
    } marks[] = {{"\xff\xfe\0\0", "UTF-32LE", 4},
                 {"\0\0\xfe\xff", "UTF-32BE", 4},
                 {"\xff\xfe", "UTF-16LE", 2},
                 {"\xfe\xff", "UTF-16BE", 2}};
    for (size_t i = 0; i < SS_LENGTH(marks); i++) {
        if (ss_opens_with(o, marks[i].mark, marks[i].length) && o->status == SS_OK) {
            o->status = ss_source_decode(o->source, marks[i].encoding, o->err);
            break;
        }
    }
    return SS_MINE;
}

/* A word is quoted if it would be read back as a comment, or as quoted. */
static void put_word(ss_packet_writer *w, const char *word)
{
    size_t quotes = strpbrk(word, "\"#") || *word == '%';
    ss_put_bytes(w, "\"", quotes);
    for (; *word; word++) {
        ss_put_bytes(w, word, 1);
        ss_put_bytes(w, word, *word == '"');
    }
    ss_put_bytes(w, "\"", quotes);
}

static void put_marks(ss_packet_writer *w)
{
    for (size_t m = 0; m < ss_marks_count(w->marks); m++) {
        const char *word = ss_mark_word(w->marks, m, w->mark[m]);
        ss_put_bytes(w, " ", 1);
        if (word)
            put_word(w, word);
        else
            w->used += ss_number_format(w->buffer + w->used, w->mark[m], 0);
    }
    ss_put_bytes(w, "\n", 1);
}

/* Service times are known by their heading. */
static void put_headings(ss_packet_writer *w)
{
    size_t count = w->marks->count, service = 0;
    while (service < count && (strcmp(w->marks->mark[service].name, SS_SERVICE_MARK) != 0 ||
                               w->marks->mark[service].words > 0))
        service++;
    for (size_t m = 0; service < count && m < count; m++) {
        ss_put_text(w, m == 0 ? "# time size " : "");
        put_word(w, w->marks->mark[m].name);
        ss_put_text(w, m + 1 < count ? " " : "\n");
    }
}

static ss_status put_line(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    (void)err;
    bool has_marks = w->marks != NULL;
    if (has_marks && w->packets == 0)
        put_headings(w);
    char *p = ss_write_seconds(w->buffer + w->used, time);
    *p++ = ' ';
    p = ss_write_whole(p, size);
    *p = '\n';
    w->used = (size_t)(p - w->buffer) + !has_marks;
    if (has_marks)
        put_marks(w);
    return SS_OK;
}

const ss_format ss_text_format = {ss_claim_text, SS_FORM_TEXT, .steps_per_second = BILLION,
                                  .put = put_line};
