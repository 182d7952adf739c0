/* Mooncake's trace of requests to a language model: a line of JSON for each. */
#include "format/packet_writer.h"

/* The only mark, unless that is a direction, or else the one whose name starts with "output". */
static ss_status find_output_length(const ss_packet_writer *w, double *length, ss_error *err)
{
    size_t count = w->marks ? ss_marks_count(w->marks) : 0, m = 0;
    while (count > 1 && m < count &&
           strncmp(ss_mark_name(w->marks, m), "output", strlen("output")) != 0)
        m++;
    if (m == count || strncmp(ss_mark_name(w->marks, m), "dir", strlen("dir")) == 0 ||
        ss_mark_word(w->marks, m, w->mark[m]))
        return SS_FAIL(err, SS_INVALID,
                       "`to=mooncake` needs the tokens of each reply, as a number that is the only "
                       "mark of its packet and is no direction, or is named output");
    *length = round(w->mark[m]);
    if (!(*length >= 0 && *length <= UINT32_MAX))
        return SS_FAIL(err, SS_BAD_DATA, "a reply cannot have %g tokens", *length);
    return SS_OK;
}

/* Some load testers make a prompt from its hash_ids alone, of which each names a block of tokens.
 * No two requests share one. A server refuses a length of 0. */
static ss_status put(ss_packet_writer *w, uint64_t time, uint32_t size, ss_error *err)
{
    enum { BLOCK_TOKENS = 512 };
    double output;
    SS_TRY(find_output_length(w, &output, err));
    w->empty += size == 0 || output == 0;
    size += size == 0;
    ss_put_text(w, "{\"timestamp\": ");
    ss_put_number(w, time, ", \"input_length\": ");
    ss_put_number(w, size, ", \"output_length\": ");
    ss_put_number(w, (uint64_t)fmax(output, 1), ", \"hash_ids\": [");
    for (uint32_t left = (size - 1) / BLOCK_TOKENS + 1; left-- > 0;) {
        SS_TRY(ss_make_room(w, err));
        ss_put_number(w, w->blocks++, left > 0 ? ", " : "]}\n");
    }
    return SS_OK;
}

const ss_format ss_mooncake_format = {.steps_per_second = 1000, .put = put};
