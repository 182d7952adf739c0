#include "data/events.h"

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

ss_status ss_events_reserve(ss_events *e, size_t count, ss_error *err)
{
    size_t room = e->capacity;
    SS_RESERVE(e->place, room, count, err);
    room = e->capacity;
    SS_RESERVE(e->size, room, count, err);
    for (size_t m = 0; m < ss_marks_count(e->marks); m++) {
        room = e->capacity;
        SS_RESERVE(e->mark[m], room, count, err);
    }
    SS_RESERVE(e->time, e->capacity, count, err);
    return SS_OK;
}

void ss_events_release(ss_events *e)
{
    free(e->time);
    free(e->place);
    free(e->size);
    for (size_t m = 0; m < SS_MOST_MARKS; m++)
        free(e->mark[m]);
}

void ss_events_move(ss_events *e, size_t to, size_t from, size_t count)
{
    memmove(e->time + to, e->time + from, count * sizeof *e->time);
    memmove(e->place + to, e->place + from, count * sizeof *e->place);
    memmove(e->size + to, e->size + from, count * sizeof *e->size);
    for (size_t m = 0; m < ss_marks_count(e->marks); m++)
        memmove(e->mark[m] + to, e->mark[m] + from, count * sizeof *e->mark[m]);
}

void ss_events_insert(ss_events *e, size_t to, size_t from)
{
    ss_ticks time = e->time[from];
    uint64_t place = e->place[from];
    double size = e->size[from];
    for (size_t i = from; i > to; i--) {
        e->time[i] = e->time[i - 1];
        e->place[i] = e->place[i - 1];
        e->size[i] = e->size[i - 1];
    }
    e->time[to] = time;
    e->place[to] = place;
    e->size[to] = size;
    for (size_t m = 0; m < ss_marks_count(e->marks); m++) {
        double mark = e->mark[m][from];
        memmove(e->mark[m] + to + 1, e->mark[m] + to, (from - to) * sizeof mark);
        e->mark[m][to] = mark;
    }
}
