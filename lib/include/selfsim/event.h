/* Packets, or any other events that have a time and a size, such as requests. */
#ifndef SELFSIM_EVENT_H
#define SELFSIM_EVENT_H

#include <selfsim/base.h>

SS_BEGIN_DECLS

#define SS_MOST_MARKS 6
#define SS_SERVICE_MARK "service"

/* A mark is anything else that is known of a packet, such as its direction. */
typedef struct {
    int64_t time; /* in nanoseconds */
    uint32_t size;
    double mark[SS_MOST_MARKS]; /* a number, or the place of a word among its mark's words */
} ss_packet;

/* A transfer of so many bytes from one host to another. */
typedef struct {
    int64_t time; /* of its start, in nanoseconds */
    uint64_t size, source, destination;
} ss_flow;

/* Says what the marks of some packets are. NULL stands for none. */
typedef struct ss_marks ss_marks;

/* Returns how many marks each packet has. */
size_t ss_marks_count(const ss_marks *marks);

/* Returns the name of one of them. It lasts as long as the marks do. */
const char *ss_mark_name(const ss_marks *marks, size_t index);

/* Returns the word that a value of that mark stands for, or NULL if the mark is a number. */
const char *ss_mark_word(const ss_marks *marks, size_t index, double value);

SS_END_DECLS
#endif
