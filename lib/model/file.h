/* The text of a model file. */
#pragma once

#include "model/model.h"

/* Takes the text of a model file apart into words. A # starts a comment. */

typedef struct {
    const char *at, *end;
    size_t line;
    char word[SS_MAX_GOP + 2];
    ss_error *err;
} ss_words;

/* Reads the next word, of this line unless `any_line`; false if there is none. */
bool ss_next_token(ss_words *w, bool any_line);

ss_status ss_expect_word(ss_words *w, bool any_line);
ss_status ss_expect_number(ss_words *w, bool any_line, double *value);

/* The word that was read last. */
ss_status ss_as_number(const ss_words *w, double *value);

/* These read on over line ends. `what` names the number in a message. */
ss_status ss_expect_within(ss_words *w, const char *what, double least, double most, double *value);
ss_status ss_expect_whole(ss_words *w, const char *what, int least, int most, int *value);
ss_status ss_expect_keyword(ss_words *w, const char *keyword);
ss_status ss_expect_either(ss_words *w, const char *first, const char *second, bool *is_first);

/* The keyword, and then a whole number, or any number. */
ss_status ss_expect_count(ss_words *w, const char *keyword, int least, int most, size_t *count);
ss_status ss_expect_named(ss_words *w, const char *keyword, double least, double most,
                          double *value);

/* These read what follows the word "packets" or "flows", and give the model that part. */
ss_status ss_read_packets(ss_words *in, ss_model *model);
ss_status ss_read_flows(ss_words *in, ss_model *model);

/* What the files that write a model share. A failed write shows when the stream is closed. */

/* The fewest digits that read back to the same number, whatever the locale. */
static inline void ss_write_number(FILE *out, const char *before, double value)
{
    char number[SS_NUMBER_SIZE];
    ss_number_format(number, value, 0);
    fprintf(out, "%s%s", before, number);
}

static inline void ss_write_numbers(FILE *out, const double *values, size_t n)
{
    for (size_t i = 0; i < n; i++)
        ss_write_number(out, " ", values[i]);
}

void ss_write_packets(FILE *out, const ss_packet_model *packets);
void ss_write_flows(FILE *out, const ss_flow_model *m);
