#include "model/file.h"

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_space(char c)
{
    return c == ' ' || c == '\t' || is_line_end(c);
}

bool ss_next_token(ss_words *w, bool any_line)
{
    for (bool comment = false; w->at < w->end; w->at++) {
        if (is_line_end(*w->at) && !any_line)
            return false;
        w->line += *w->at == '\n' && w->at + 1 < w->end;
        comment = !is_line_end(*w->at) && (comment || *w->at == '#');
        if (!comment && !is_space(*w->at))
            break;
    }
    size_t n = 0;
    for (; w->at < w->end && !is_space(*w->at); w->at++)
        if (n + 1 < sizeof w->word)
            w->word[n++] = (char)(*w->at > ' ' && *w->at <= '~' ? *w->at : '?');
    w->word[n] = '\0';
    return n > 0;
}

ss_status ss_expect_word(ss_words *w, bool any_line)
{
    return ss_next_token(w, any_line) ? SS_OK : SS_FAIL(w->err, SS_BAD_DATA, "a value is missing");
}

ss_status ss_as_number(const ss_words *w, double *value)
{
    if (!ss_number_parse(w->word, value))
        return SS_FAIL(w->err, SS_BAD_DATA, "'%.40s' is not a number", w->word);
    return SS_OK;
}

ss_status ss_expect_number(ss_words *w, bool any_line, double *value)
{
    SS_TRY(ss_expect_word(w, any_line));
    return ss_as_number(w, value);
}

ss_status ss_expect_within(ss_words *w, const char *what, double least, double most, double *value)
{
    SS_TRY(ss_expect_number(w, true, value));
    if (*value < least || *value > most)
        return SS_FAIL(w->err, SS_BAD_DATA, "%s must be from %.10g to %.10g, not %.40s", what,
                       least, most, w->word);
    return SS_OK;
}

ss_status ss_expect_whole(ss_words *w, const char *what, int least, int most, int *value)
{
    double number;
    SS_TRY(ss_expect_within(w, what, least, most, &number));
    *value = (int)number;
    if (number != floor(number))
        return SS_FAIL(w->err, SS_BAD_DATA, "%s must be a whole number, not %.40s", what, w->word);
    return SS_OK;
}

ss_status ss_expect_keyword(ss_words *w, const char *keyword)
{
    if (!ss_next_token(w, true))
        return SS_FAIL(w->err, SS_BAD_DATA, "the file is cut short before '%s'", keyword);
    if (strcmp(w->word, keyword) != 0)
        return SS_FAIL(w->err, SS_BAD_DATA, "'%s' should come here, not '%.40s'", keyword, w->word);
    return SS_OK;
}

ss_status ss_expect_either(ss_words *w, const char *first, const char *second, bool *is_first)
{
    SS_TRY(ss_expect_word(w, true));
    *is_first = strcmp(w->word, first) == 0;
    if (!*is_first && strcmp(w->word, second) != 0)
        return SS_FAIL(w->err, SS_BAD_DATA, "'%s' or '%s' should come here, not '%.40s'", first,
                       second, w->word);
    return SS_OK;
}

ss_status ss_expect_count(ss_words *w, const char *keyword, int least, int most, size_t *count)
{
    int value;
    SS_TRY(ss_expect_keyword(w, keyword));
    SS_TRY(ss_expect_whole(w, keyword, least, most, &value));
    *count = (size_t)value;
    return SS_OK;
}

ss_status ss_expect_named(ss_words *w, const char *keyword, double least, double most,
                          double *value)
{
    SS_TRY(ss_expect_keyword(w, keyword));
    return ss_expect_within(w, keyword, least, most, value);
}
