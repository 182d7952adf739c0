/* A batch of events: their times and their named columns, which are the size and any marks. */
#pragma once

#include "core/base.h"
#include "data/ticks.h"

#include <selfsim/event.h>

enum { SS_MOST_WORDS = 64, SS_WORD_SIZE = 48 };

/* A mark must fit single precision, in which trees compare it. */
#define SS_LARGEST_MARK 1e30

#define SS_NANOSECONDS 1e9

/* More than this comes of a wrong unit, and would fill a disk. */
#define SS_MOST_PACKETS_A_SLOT 1e8

/* A name or a word is not empty, and has no blanks or control characters. */
typedef struct {
    char name[SS_WORD_SIZE];
    size_t words; /* 0 for a number */
    char word[SS_MOST_WORDS][SS_WORD_SIZE];
} ss_mark;

struct ss_marks {
    size_t count;
    bool is_verbatim; /* each event has its own words, which are those that were read */
    ss_mark mark[SS_MOST_MARKS];
};

/* Copies as much of a text as fits, with _ for what a word cannot have. */
void ss_make_word(char word[SS_WORD_SIZE], const char *text);

/* Each column is an array of its own, so that a loop reads only those that it needs. A zeroed batch
 * is empty, and has no marks. */
typedef struct {
    size_t count, capacity;
    const ss_marks *marks; /* or NULL */
    ss_ticks *time;
    uint64_t *place; /* the line, or the record, that each came from */
    double *size, *mark[SS_MOST_MARKS];
    char (*word[SS_MOST_MARKS])[SS_WORD_SIZE]; /* in place of marks that are verbatim */
} ss_events;

/* Makes room for so many events in all. */
ss_status ss_events_reserve(ss_events *e, size_t count, ss_error *err);
void ss_events_release(ss_events *e);

/* Moves `count` events to another place in the batch, as memmove() does. */
void ss_events_move(ss_events *e, size_t to, size_t from, size_t count);

typedef enum { SS_BY_TIME, SS_BY_PLACE } ss_event_key;

/* Sorts the events from `first` up to `end`, and keeps the order of ties. It is quick for those
 * that are mostly in order. */
ss_status ss_events_sort(ss_events *e, size_t first, size_t end, ss_event_key key, ss_error *err);

/* One event as callers see it, at this time in nanoseconds. */
static inline void ss_events_packet(const ss_events *e, size_t index, int64_t time,
                                    ss_packet *packet)
{
    *packet = (ss_packet){.time = time, .size = (uint32_t)e->size[index]};
    for (size_t m = 0; m < SS_MOST_MARKS && e->mark[m]; m++)
        packet->mark[m] = e->mark[m][index];
}

/* Why a reader has stopped: it has given what was asked, or its input has stalled or ended. */
typedef enum { SS_SUPPLIED, SS_STALLED, SS_ENDED } ss_supply;

/* A reader is asked to add events to a batch, which has room for them. */
typedef struct {
    ss_events *events;
    size_t first, end; /* the places that are to be filled */
    bool wait;         /* for the first event, if none has arrived */
    ss_supply state;
} ss_event_request;

static inline bool ss_wants_more(const ss_event_request *r)
{
    return r->events->count < r->end;
}

static inline bool ss_may_wait(const ss_event_request *r)
{
    return r->wait && r->events->count == r->first;
}

static inline void ss_add_event(ss_events *e, ss_ticks time, double size, uint64_t place)
{
    e->time[e->count] = time;
    e->size[e->count] = size;
    e->place[e->count++] = place;
}

/* A trace ends within its last slot, so that is left out as an outlier, unless it is already above
 * the mean of the slots before it and would add over 1% to them. */
static inline bool ss_last_slot_counts(double last, double mean, double slots)
{
    return slots > 0 && last > mean * fmax(1, slots / 100);
}
