#include "core/marks.h"

void ss_make_word(char word[SS_WORD_SIZE], const char *text)
{
    size_t n = 0;
    for (const unsigned char *c = (const unsigned char *)(*text ? text : "_");
         *c && n + 1 < SS_WORD_SIZE; c++)
        word[n++] = (char)(*c <= ' ' || *c == 0x7f ? '_' : *c);
    word[n] = '\0';
}

size_t ss_marks_count(const ss_marks *marks)
{
    return marks ? marks->count : 0;
}

const char *ss_mark_name(const ss_marks *marks, size_t index)
{
    return index < ss_marks_count(marks) ? marks->mark[index].name : NULL;
}

const char *ss_mark_word(const ss_marks *marks, size_t index, double value)
{
    const ss_mark *mark = index < ss_marks_count(marks) ? &marks->mark[index] : NULL;
    return mark && value >= 0 && value < (double)mark->words ? mark->word[(size_t)value] : NULL;
}
