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

typedef struct {
    void *array; /* the address of its pointer */
    size_t size; /* of an item */
} event_column;

enum { MOST_COLUMNS = 3 + SS_MOST_MARKS };

#define COLUMN(member) ((event_column){&(member), sizeof *(member)})

static size_t list_columns(ss_events *e, event_column list[MOST_COLUMNS])
{
    size_t n = 0;
    list[n++] = COLUMN(e->time);
    list[n++] = COLUMN(e->place);
    list[n++] = COLUMN(e->size);
    for (size_t m = 0; m < ss_marks_count(e->marks); m++)
        list[n++] = e->marks->is_verbatim ? COLUMN(e->word[m]) : COLUMN(e->mark[m]);
    return n;
}

static char *item(event_column c, size_t index)
{
    char *array;
    memcpy(&array, c.array, sizeof array);
    return array + index * c.size;
}

ss_status ss_events_reserve(ss_events *e, size_t count, ss_error *err)
{
    event_column list[MOST_COLUMNS];
    size_t room = e->capacity;
    for (size_t c = count > room ? list_columns(e, list) : 0; c-- > 0;) {
        room = e->capacity;
        SS_TRY(ss_reserve(list[c].array, &room, count, list[c].size, err));
    }
    e->capacity = room;
    return SS_OK;
}

void ss_events_release(ss_events *e)
{
    free(e->time);
    free(e->place);
    free(e->size);
    for (size_t m = 0; m < SS_MOST_MARKS; m++) {
        free(e->mark[m]);
        free(e->word[m]);
    }
}

void ss_events_move(ss_events *e, size_t to, size_t from, size_t count)
{
    event_column list[MOST_COLUMNS];
    for (size_t c = list_columns(e, list); c-- > 0;)
        memmove(item(list[c], to), item(list[c], from), count * list[c].size);
}

static bool precedes(const ss_events *e, ss_event_key key, size_t a, size_t b)
{
    return key == SS_BY_TIME ? e->time[a] < e->time[b] : e->place[a] < e->place[b];
}

/* Merges the sorted runs index[0..middle) and index[middle..n). */
static void merge(const ss_events *e, ss_event_key key, size_t *index, size_t middle, size_t n,
                  size_t *spare)
{
    memcpy(spare, index, middle * sizeof *index);
    for (size_t left = 0, right = middle; left < middle;) {
        size_t to = left + right - middle;
        bool takes_right = right < n && precedes(e, key, index[right], spare[left]);
        index[to] = takes_right ? index[right++] : spare[left++];
    }
}

/* A size that the compiler knows makes each copy one instruction. */
static inline void gather(char *to, const char *from, const size_t *index, size_t n, size_t size)
{
    for (size_t i = 0; i < n; i++)
        memcpy(to + i * size, from + index[i] * size, size);
}

ss_status ss_events_sort(ss_events *e, size_t first, size_t end, ss_event_key key, ss_error *err)
{
    SS_AUTO void *spare = NULL;
    event_column list[MOST_COLUMNS];
    size_t n = end - first, columns = list_columns(e, list);
    SS_SCRATCH(size_t, index, n, err);
    if (!(spare = ss_alloc(n, ss_max(sizeof *e->time, list[columns - 1].size), err)))
        return SS_NO_MEMORY;
    for (size_t i = 0; i < n; i++)
        index[i] = first + i;
    for (size_t run = 1; run < n; run *= 2)
        for (size_t i = 0; i + run < n; i += 2 * run)
            if (precedes(e, key, index[i + run], index[i + run - 1]))
                merge(e, key, index + i, run, ss_min(2 * run, n - i), spare);
    for (const event_column *c = list; c < list + columns; c++) {
        if (c->size == sizeof(double))
            gather(spare, item(*c, 0), index, n, sizeof(double));
        else
            gather(spare, item(*c, 0), index, n, c->size);
        memcpy(item(*c, first), spare, n * c->size);
    }
    return SS_OK;
}
