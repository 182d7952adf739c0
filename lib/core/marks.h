/* The names and words of marks, which pass from a reader through a model to a writer. */
#ifndef SS_CORE_MARKS_H
#define SS_CORE_MARKS_H

#include <selfsim/event.h>

enum { SS_MOST_WORDS = 64, SS_WORD_SIZE = 48 };

/* A mark must fit single precision, in which trees compare it. */
#define SS_LARGEST_MARK 1e30

#define SS_NANOSECONDS 1e9

/* A name or a word is not empty, and has no blanks or control characters. */
typedef struct {
    char name[SS_WORD_SIZE];
    size_t words; /* 0 for a number */
    char word[SS_MOST_WORDS][SS_WORD_SIZE];
} ss_mark;

struct ss_marks {
    size_t count;
    ss_mark mark[SS_MOST_MARKS];
};

/* Copies as much of a text as fits, with _ for what a word cannot have. */
void ss_make_word(char word[SS_WORD_SIZE], const char *text);

#endif
